//! Secrets, the exit, death, and the tally.

use bevy_app::App;
use bevy_ecs::{prelude::*, system::SystemParam};
use bevy_reflect::prelude::*;
use rayhold::{
    Clock, CurrentLevel, LevelThing, Notice, Outcome, PlaySound, Player, Pose, Pushwalls, SaveApp, SpawnLevel, Sprite,
    StopsPushwalls, Tick, TickSystems, show_thing,
};
use serde::{Deserialize, Serialize};

use super::{combat::Health, enemies::Enemy, pickups::Satchel};

pub(super) fn plugin(app: &mut App) {
    app.save_component::<Secret>("secret").init_resource::<TreasureInLevel>();
    app.add_systems(SpawnLevel, (spawn_goals, count_treasure));
    app.add_systems(Tick, (find_secrets, judge).chain().in_set(TickSystems::Judge));
}

#[derive(Component)]
#[require(StopsPushwalls)]
struct Exit;

#[derive(Component, Reflect, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Serialize, Deserialize)]
pub struct Secret {
    is_found: bool,
}

/// What lies about as the level starts, and what its enemies will drop.
#[derive(Resource, Default)]
pub struct TreasureInLevel(usize);

fn spawn_goals(mut commands: Commands, things: Query<(Entity, &LevelThing)>) {
    for (entity, thing) in &things {
        match thing {
            LevelThing::Exit => _ = commands.entity(entity).insert(Exit).queue(show_thing),
            LevelThing::Secret => _ = commands.entity(entity).insert(Secret { is_found: false }),
            _ => {}
        }
    }
}

fn count_treasure(level: Res<CurrentLevel>, things: Query<&LevelThing>, mut treasure: ResMut<TreasureInLevel>) {
    let kinds = level.level().kinds();
    let pickups = things.iter().filter_map(|thing| match thing {
        LevelThing::Pickup { kind, .. } => Some(kind),
        LevelThing::Enemy { kind, .. } => kinds.enemies.get(kind)?.drop.as_ref(),
        _ => None,
    });
    treasure.0 = pickups.filter_map(|name| kinds.pickups.get(name)).map(|kind| usize::from(kind.treasure)).sum();
}

fn find_secrets(
    level: Res<CurrentLevel>,
    player: Single<&Pose, With<Player>>,
    mut secrets: Query<(&mut Secret, &Pose)>,
    mut notices: MessageWriter<Notice>,
    mut sounds: MessageWriter<PlaySound>,
) {
    for (mut secret, pose) in &mut secrets {
        if !secret.is_found && level.is_touching(&player, pose) {
            secret.is_found = true;
            sounds.write(PlaySound::here("secret"));
            notices.write(Notice("A secret!".into()));
        }
    }
}

fn judge(
    mut commands: Commands,
    level: Res<CurrentLevel>,
    player: Single<(&Pose, &Health), With<Player>>,
    exits: Query<(Entity, &Pose), With<Exit>>,
    mut outcome: ResMut<Outcome>,
    mut sounds: MessageWriter<PlaySound>,
) {
    let (pose, health) = *player;
    if let Some((exit, _)) = exits.iter().find(|(_, exit)| level.is_touching(pose, exit)) {
        // From this near, it would fill the view behind the tally.
        commands.entity(exit).remove::<Sprite>();
        *outcome = Outcome::Finished;
        sounds.write(PlaySound::here("exit"));
    } else if health.points <= 0.0 {
        *outcome = Outcome::Dead;
        sounds.write(PlaySound::here("death"));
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
    clock: Res<'w, Clock>,
    treasure: Res<'w, TreasureInLevel>,
    enemies: Query<'w, 's, &'static Enemy>,
    secrets: Query<'w, 's, &'static Secret>,
    pushwalls: Pushwalls<'w, 's>,
    satchel: Query<'w, 's, &'static Satchel>,
}

impl Scorer<'_, '_> {
    pub fn tally(&self) -> Tally {
        let killed = self.enemies.iter().filter(|enemy| enemy.is_dead()).count();
        let found = self.secrets.iter().filter(|secret| secret.is_found).count();
        let carried = self.satchel.iter().map(|satchel| satchel.treasure as usize).sum();
        Tally {
            seconds: self.clock.seconds(),
            enemies: [killed, self.enemies.count()],
            secrets: [found + self.pushwalls.pushed(), self.secrets.count() + self.pushwalls.total()],
            treasure: [carried, self.treasure.0],
        }
    }
}
