//! Things that the player walks over and keeps.

use bevy_app::App;
use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use rayhold::{
    Clock, CurrentLevel, Id, Keyring, LevelThing, Notice, OnFloor, PlaySound, Player, Pose, SaveApp, SpawnLevel,
    Sprite, StopsPushwalls, Tick, TickSystems, kinds::PickupKind, show_thing,
};
use serde::{Deserialize, Serialize};

use super::combat::{
    FULL_HEALTH, Health,
    weapons::{Arms, FULL_CHARGE},
};

pub(super) fn plugin(app: &mut App) {
    app.save_component::<Pickup>("pickup").save_component::<Satchel>("satchel");
    app.add_message::<Collected>().register_type::<Collected>();
    app.add_systems(SpawnLevel, spawn_pickups);
    app.add_systems(Tick, collect.in_set(TickSystems::Collect));
}

#[derive(Component, Reflect, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Serialize, Deserialize)]
#[require(StopsPushwalls)]
pub struct Pickup {
    pub kind: String,
}

#[derive(Component, Reflect, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Serialize, Deserialize)]
pub struct Satchel {
    /// Pieces of treasure.
    pub treasure: u32,
}

/// The player has picked something up.
#[derive(Message, Reflect, Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Collected {
    /// The pickup's kind.
    pub kind: String,
}

fn spawn_pickups(mut commands: Commands, things: Query<(Entity, &LevelThing)>, player: Single<Entity, With<Player>>) {
    commands.entity(*player).insert(Satchel::default());
    for (entity, thing) in &things {
        if let LevelThing::Pickup { kind, .. } = thing {
            commands.entity(entity).insert(Pickup { kind: kind.clone() }).queue(show_thing);
        }
    }
}

/// Puts a pickup on the floor at `pose`. Returns `None` if the level has no such kind.
pub fn spawn_pickup(
    commands: &mut Commands,
    clock: &mut Clock,
    level: &CurrentLevel,
    kind: &str,
    pose: Pose,
) -> Option<Entity> {
    let sprite = Sprite::named(&level.level().kinds().pickups.get(kind)?.sprite);
    Some(commands.spawn((clock.next_id(), pose, OnFloor(0.0), sprite, Pickup { kind: kind.into() })).id())
}

/// What would only restore health or charge is left for later while those are full.
fn is_wanted(kind: &PickupKind, health: &Health, arms: &Arms) -> bool {
    let restores = kind.health > 0.0 || kind.charge > 0.0;
    let is_kept = kind.treasure > 0 || kind.key.is_some() || kind.weapon.is_some();
    let is_needed = kind.health > 0.0 && health.points < FULL_HEALTH || kind.charge > 0.0 && arms.charge < FULL_CHARGE;
    is_kept || is_needed || !restores
}

fn collect(
    mut commands: Commands,
    level: Res<CurrentLevel>,
    player: Single<(&Pose, &mut Health, &mut Arms, &mut Keyring, &mut Satchel)>,
    pickups: Query<(Entity, &Id, &Pickup, &Pose)>,
    mut collected: MessageWriter<Collected>,
    mut notices: MessageWriter<Notice>,
    mut sounds: MessageWriter<PlaySound>,
) {
    let (pose, mut health, mut arms, mut keyring, mut satchel) = player.into_inner();
    let mut touched: Vec<_> = pickups.iter().filter(|(.., other)| level.is_touching(pose, other)).collect();
    touched.sort_by_key(|&(_, id, ..)| id);
    for (entity, _, Pickup { kind: name }, _) in touched {
        let kind = level.level().kinds().pickups.get(name);
        let Some(kind) = kind.filter(|kind| is_wanted(kind, &health, &arms)) else { continue };
        health.points = (health.points + kind.health).min(FULL_HEALTH).max(health.points);
        arms.charge = (arms.charge + kind.charge).min(FULL_CHARGE).max(arms.charge);
        satchel.treasure = satchel.treasure.saturating_add(kind.treasure.into());
        keyring.0.extend(kind.key.clone());
        if let Some(weapon) = &kind.weapon {
            arms.take_up(weapon);
        }
        sounds.write(PlaySound::here(&kind.sound));
        notices.write(Notice(kind.notice.clone().unwrap_or_else(|| name.replace('_', " "))));
        collected.write(Collected { kind: name.clone() });
        commands.entity(entity).despawn();
    }
}
