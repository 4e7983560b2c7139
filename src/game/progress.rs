//! Secrets, the exit, death, and the tally.

use bevy_app::App;
use bevy_ecs::{prelude::*, system::SystemParam};
use serde::{Deserialize, Serialize};

use super::{
    Arena, Clock, Cue, Phase, Player, Populate, Pose, Sound, Tick,
    combat::Health,
    enemies::{Enemy, State},
    mechanisms::Mechanism,
    pickups::{Satchel, is_touching},
    scenery::{Listed, Sprite, spawn_thing},
};
use crate::{
    level::things::{Item, Thing},
    world::parts::PartKind,
};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Outcome>().add_systems(Populate, spawn_goals);
    app.add_systems(Tick, (find_secrets, judge).chain().in_set(Phase::Judge));
}

/// Whoever runs the ticks stops once this is no longer `Playing`.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Outcome {
    #[default]
    Playing,
    Finished,
    Dead,
}

#[derive(Component)]
struct Exit;

#[derive(Component, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Secret {
    is_found: bool,
}

fn spawn_goals(mut commands: Commands, arena: Res<Arena>, mut outcome: ResMut<Outcome>) {
    *outcome = Outcome::Playing;
    for (id, thing) in arena.things() {
        match thing {
            Thing::Exit(_) => spawn_thing(&mut commands, &arena, thing).insert((Exit, Listed(id))),
            Thing::Secret(_) => spawn_thing(&mut commands, &arena, thing).insert((id, Secret { is_found: false })),
            _ => continue,
        };
    }
}

fn find_secrets(
    arena: Res<Arena>,
    player: Single<&Pose, With<Player>>,
    mut secrets: Query<(&mut Secret, &Pose)>,
    mut cues: MessageWriter<Cue>,
) {
    for (mut secret, _) in
        secrets.iter_mut().filter(|(secret, pose)| !secret.is_found && is_touching(&arena, &player, pose))
    {
        secret.is_found = true;
        cues.write_batch([Sound::Secret.here(), Cue::Notice("A secret!".into())]);
    }
}

fn judge(
    mut commands: Commands,
    arena: Res<Arena>,
    player: Single<(&Pose, &Health), With<Player>>,
    exits: Query<(Entity, &Pose), With<Exit>>,
    mut outcome: ResMut<Outcome>,
    mut cues: MessageWriter<Cue>,
) {
    let (pose, health) = *player;
    if let Some((exit, _)) = exits.iter().find(|(_, exit)| is_touching(&arena, pose, exit)) {
        // From this near, it would fill the view behind the tally.
        commands.entity(exit).remove::<Sprite>();
        *outcome = Outcome::Finished;
        cues.write(Sound::Exit.here());
    } else if health.points <= 0.0 {
        *outcome = Outcome::Dead;
        cues.write(Sound::Death.here());
    }
}

/// Each count is how many were done, and how many there are.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Tally {
    pub seconds: f64,
    pub enemies: [usize; 2],
    pub secrets: [usize; 2],
    pub treasure: [usize; 2],
}

/// Counts the tally from the level as it stands.
#[derive(SystemParam)]
pub struct Scorer<'w, 's> {
    arena: Res<'w, Arena>,
    clock: Res<'w, Clock>,
    enemies: Query<'w, 's, &'static Enemy>,
    secrets: Query<'w, 's, &'static Secret>,
    mechanisms: Query<'w, 's, &'static Mechanism>,
    satchel: Query<'w, 's, &'static Satchel>,
}

impl Scorer<'_, '_> {
    pub fn tally(&self) -> Tally {
        let count = |done: Vec<bool>| [done.iter().filter(|&&done| done).count(), done.len()];
        let is_pushwall =
            |wall: &&Mechanism| matches!(self.arena.world.parts[wall.part].kind, PartKind::Pushwall { .. });
        let pushed = self.mechanisms.iter().filter(is_pushwall).map(|wall| wall.progress > 0.0);
        let is_treasure =
            |thing: &&Thing| matches!(thing, Thing::Pickup(it) if matches!(it.kind, Item::Coins | Item::Chalice));
        let carried = self.satchel.iter().map(|satchel| satchel.treasure as usize).sum();
        Tally {
            seconds: self.clock.seconds(),
            enemies: count(self.enemies.iter().map(|enemy| enemy.state == State::Dead).collect()),
            secrets: count(self.secrets.iter().map(|secret| secret.is_found).chain(pushed).collect()),
            treasure: [carried, self.arena.level.file.things.iter().filter(is_treasure).count()],
        }
    }
}
