//! Weapons, shots, wounds and sparks.

pub mod aim;
pub mod shots;
pub mod sparks;
mod trails;
pub mod weapons;

use bevy_app::App;
use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use rayhold::{
    Body, Clock, CurrentLevel, DVec2, Difficulty, PlaySound, Player, Pose, SaveApp, SpawnLevel, TICKS_PER_SECOND, Tick,
    TickSystems,
};
use serde::{Deserialize, Serialize};

use super::enemies::Enemy;

pub const FULL_HEALTH: f64 = 100.0;
/// A floor that hurts does so in this many bites a second.
const BURNS_PER_SECOND: u64 = 3;

pub(super) fn plugin(app: &mut App) {
    app.save_component::<Health>("health")
        .save_component::<weapons::Arms>("arms")
        .save_component::<shots::Shot>("shot")
        .save_component::<sparks::Spark>("spark")
        .save_component::<trails::Trail>("beam_trail");
    app.add_message::<Wounded>().add_message::<Killed>().add_message::<shots::Struck>();
    app.register_type::<Wounded>().register_type::<Killed>();
    app.add_systems(SpawnLevel, (arm_player, weapons::light_the_way).chain());
    let systems = (weapons::fire, weapons::light_the_way, shots::fly, sparks::drift, trails::fade, burn, apply_wounds);
    app.add_systems(Tick, systems.chain().in_set(TickSystems::Combat));
}

/// What the player and enemies can lose. Give it to a `Solid` of your own, and shots wound that too.
#[derive(Component, Reflect, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Serialize, Deserialize)]
pub struct Health {
    /// The player has up to 100. At 0 its owner is dead.
    pub points: f64,
    /// Damage that its owner has yet to feel, and where the last of it came from.
    wound: Option<(f64, DVec2)>,
}

impl Health {
    /// With this many points.
    pub fn new(points: f64) -> Self {
        Self { points, wound: None }
    }

    /// Deals damage from a place on the map. It is felt within a tick, as the difficulty and any shield make it.
    pub fn hurt(&mut self, damage: f64, from: DVec2) {
        let earlier = self.wound.map_or(0.0, |(damage, _)| damage);
        self.wound = Some((earlier + damage, from));
    }

    pub(super) fn is_wounded(&self) -> bool {
        self.wound.is_some()
    }

    pub(super) fn take_wound(&mut self) -> Option<(f64, DVec2)> {
        self.wound.take()
    }
}

/// Something has lost [`Health`].
#[derive(Message, Reflect, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Wounded {
    /// Who was wounded.
    pub entity: Entity,
    /// The points lost.
    pub damage: f64,
    /// Where on the map it came from.
    pub from: DVec2,
}

/// Something has lost the last of its [`Health`].
#[derive(Message, Reflect, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Killed {
    /// Who died. The entity is still there.
    pub entity: Entity,
}

fn arm_player(mut commands: Commands, level: Res<CurrentLevel>, player: Single<Entity, With<Player>>) {
    commands.entity(*player).insert((Health::new(FULL_HEALTH), weapons::Arms::new(level.level().starting_weapons())));
}

fn burn(level: Res<CurrentLevel>, clock: Res<Clock>, player: Single<(&Pose, &Body, &mut Health), With<Player>>) {
    let (pose, body, mut health) = player.into_inner();
    let is_due = clock.ticks().is_multiple_of(TICKS_PER_SECOND as u64 / BURNS_PER_SECOND);
    let damage = level.floor_damage(pose);
    if is_due && damage > 0.0 && body.is_grounded() {
        health.hurt(damage / BURNS_PER_SECOND as f64, pose.at);
    }
}

/// Enemies have a system of their own for this, as they flinch and block.
fn apply_wounds(
    difficulty: Res<Difficulty>,
    mut victims: Query<(Entity, &mut Health, Has<Player>), Without<Enemy>>,
    mut wounds: MessageWriter<Wounded>,
    mut deaths: MessageWriter<Killed>,
    mut sounds: MessageWriter<PlaySound>,
) {
    let severity = match *difficulty {
        Difficulty::Easy => 0.5,
        Difficulty::Normal => 1.0,
        Difficulty::Hard => 1.6,
    };
    for (entity, mut health, is_player) in victims.iter_mut().filter(|(_, health, _)| health.is_wounded()) {
        let Some((damage, from)) = health.take_wound() else { continue };
        let damage = if is_player { damage * severity } else { damage };
        let was_alive = health.points > 0.0;
        health.points = (health.points - damage).max(0.0);
        wounds.write(Wounded { entity, damage, from });
        if is_player {
            sounds.write(PlaySound::here("hurt"));
        }
        if was_alive && health.points == 0.0 {
            deaths.write(Killed { entity });
        }
    }
}
