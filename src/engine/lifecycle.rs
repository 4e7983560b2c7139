//! Starting, pausing, ending and changing the level.

use bevy_app::{App, FixedUpdate, PreStartup, PreUpdate};
use bevy_ecs::{prelude::*, schedule::ScheduleLabel};
use bevy_reflect::prelude::*;
use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::{
    Clock, CurrentLevel, FixedStep, InLevel, LevelEnded, LevelProblem, LevelStarted, Player, Pose, PreviousPose, Save,
    TICK, components, mechanisms, optics, player, things,
};
use crate::{
    render::Lens,
    world::{Level, TileKind, cell_of},
};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Paused>().init_resource::<Outcome>().init_resource::<AfterLevel>();
    app.register_type::<Paused>().register_type::<Outcome>().register_type::<AfterLevel>();
    app.init_resource::<Requests>().init_resource::<StepsSinceEnd>();
    app.add_systems(PreStartup, (obey_requests, start_blank_level).chain());
    app.add_systems(PreUpdate, obey_requests);
    app.add_systems(FixedUpdate, (follow_outcome, obey_requests).chain().after(FixedStep::RunTick));
}

/// Runs whenever a level starts, once its things are spawned. Add to them here, and reset your resources.
///
/// On a hot reload the player is already back where they stood. It runs for a loaded game too.
/// The save is then laid over what it made.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct SpawnLevel;

/// While this is `true`, no [`Tick`](super::Tick) runs and the mouse is free. The picture stays.
///
/// A change of level leaves it as it is.
#[derive(Resource, Reflect, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[reflect(Resource, Default)]
pub struct Paused(pub bool);

/// How the level stands. Set it to end the level: the ticks stop, and [`AfterLevel`] says what comes next.
#[derive(Resource, Reflect, Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[reflect(Resource, Default)]
pub enum Outcome {
    /// It is not over.
    #[default]
    Playing,
    /// The player has won.
    Finished,
    /// The player has lost.
    Dead,
}

/// What happens once the level is over. By default it restarts after two seconds.
#[derive(Resource, Reflect, Clone, Copy, Debug, PartialEq)]
#[reflect(Resource, Default)]
#[non_exhaustive]
pub enum AfterLevel {
    /// It starts again after this many seconds, unless you start another first.
    RestartAfter(f64),
    /// Nothing, until you start a level or load a game.
    Wait,
}

impl Default for AfterLevel {
    fn default() -> Self {
        Self::RestartAfter(2.0)
    }
}

/// Changes of level, from any system. Each takes effect between two ticks, by the next frame at the latest.
pub trait LevelCommands {
    /// Starts a level from its beginning.
    fn start_level(&mut self, level: Level);

    /// Starts a level as soon as it has loaded, and again whenever Bevy reloads it. See [`LevelHandle`](super::LevelHandle).
    #[cfg(feature = "bevy")]
    fn load_level(&mut self, level: bevy::asset::Handle<Level>);

    /// Starts the current level from its beginning.
    fn restart_level(&mut self);

    /// Goes on from a save. If that cannot be done, a [`LevelProblem`] says why and play goes on as it was.
    fn load_game(&mut self, save: Save);
}

impl LevelCommands for Commands<'_, '_> {
    fn start_level(&mut self, level: Level) {
        self.queue(Request::Start(level));
    }

    #[cfg(feature = "bevy")]
    fn load_level(&mut self, level: bevy::asset::Handle<Level>) {
        self.insert_resource(super::LevelHandle(level));
    }

    fn restart_level(&mut self) {
        self.queue(Request::Restart);
    }

    fn load_game(&mut self, save: Save) {
        self.queue(Request::Load(Box::new(save)));
    }
}

/// It waits its turn, as the rest of a tick must not run on another level than its start did.
pub(crate) enum Request {
    Start(Level),
    Restart,
    Load(Box<Save>),
}

#[derive(Resource, Default)]
struct Requests(Vec<Request>);

impl Command for Request {
    type Out = ();

    fn apply(self, ecs: &mut World) {
        ecs.resource_mut::<Requests>().0.push(self);
    }
}

fn obey_requests(ecs: &mut World) {
    for request in std::mem::take(&mut ecs.resource_mut::<Requests>().0) {
        match request {
            Request::Start(level) => start_level(ecs, level),
            Request::Restart => start_level(ecs, ecs.resource::<CurrentLevel>().level.clone()),
            Request::Load(save) => {
                if let Err(report) = save.restore(ecs) {
                    ecs.write_message(LevelProblem(report));
                }
            }
        }
    }
}

/// So that a game's systems can count on the level's resources and the player being there.
fn start_blank_level(ecs: &mut World) {
    if !ecs.contains_resource::<CurrentLevel>() {
        spawn_level(ecs, Level::blank());
    }
}

/// Replaces whatever is being played with a fresh start of `level`, at once. In a system, use [`LevelCommands`].
pub fn start_level(ecs: &mut World, level: Level) {
    spawn_level(ecs, level);
    ecs.write_message(LevelStarted::Fresh);
}

/// Starts a new version of the level, and leaves the player where they are if there is still room.
pub(crate) fn reload_level(ecs: &mut World, level: Level) {
    let player = ecs.query::<(&Pose, &Player)>().single(ecs).ok();
    let here = player.map(|(pose, player)| Placement {
        at: Some(pose.at),
        storey: ecs.get_resource::<CurrentLevel>().map(|current| current.storey_of(pose)),
        facing: Some(pose.facing),
        pitch: Some(player.pitch),
        elevation: None,
    });
    spawn_entities(ecs, level);
    place_player(ecs, here.unwrap_or_default());
    finish_spawning(ecs);
    ecs.write_message(LevelStarted::Reloaded);
}

pub(super) fn spawn_level(ecs: &mut World, level: Level) {
    let is_blank = level.is_blank();
    spawn_entities(ecs, level);
    if !is_blank {
        finish_spawning(ecs);
    }
}

/// Lets the game add to the level, and then has the beams ready for the first picture.
fn finish_spawning(ecs: &mut World) {
    ecs.run_schedule(SpawnLevel);
    _ = ecs.run_system_cached(optics::shine);
}

/// The engine's part of a start: all that is there before [`SpawnLevel`] runs.
fn spawn_entities(ecs: &mut World, level: Level) {
    let old: Vec<Entity> = ecs.query_filtered::<Entity, With<InLevel>>().iter(ecs).collect();
    for entity in old {
        // A child has gone with its parent already.
        _ = ecs.try_despawn(entity);
    }
    ecs.insert_resource(CurrentLevel::new(level.clone()));
    ecs.insert_resource(Clock::default());
    ecs.insert_resource(Outcome::Playing);
    ecs.insert_resource(optics::SteadyBeams::default());
    ecs.insert_resource(StepsSinceEnd::default());
    player::spawn(ecs);
    mechanisms::spawn(ecs);
    let things = things::spawn(ecs, &level);
    components::insert(ecs, &level, &things);
}

/// Where to put the player, in place of the level's own start.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Placement {
    pub at: Option<DVec2>,
    pub storey: Option<u8>,
    pub facing: Option<f64>,
    pub pitch: Option<f64>,
    /// Of the eye.
    pub elevation: Option<f64>,
}

/// Moves the player, unless that would put them in a wall or the void.
pub(crate) fn place_player(ecs: &mut World, placement: Placement) {
    ecs.resource_scope(|ecs, level: Mut<CurrentLevel>| {
        let mut players = ecs.query::<(&mut Pose, &mut PreviousPose, &mut Player)>();
        let Ok((mut pose, mut previous, mut player)) = players.single_mut(ecs) else { return };
        let world = &level.world;
        let storey = placement.storey.unwrap_or(level.level.file.player.storey);
        let at = world.off_the_wall(storey, placement.at.unwrap_or(pose.at));
        let eye_height = Lens::default().eye_height;
        let feet = match placement.elevation {
            Some(eye) => world.floor_below(at.extend(eye - eye_height / 2.0)),
            None => world.floor_from(storey, at),
        };
        let is_in_wall = world.tile_on(storey, cell_of(at)).kind == TileKind::Block { height: None };
        let has_floor = world.gap_at(at.extend(feet)).is_some() && (!is_in_wall || placement.elevation.is_some());
        if has_floor && (placement.at.is_some() || placement.storey.is_some()) {
            *pose = Pose { at, elevation: feet, ..*pose };
        }
        *pose = pose.facing(placement.facing.unwrap_or(pose.facing));
        if let Some(eye) = placement.elevation {
            pose.elevation = pose.elevation.max(eye - eye_height);
        }
        player.pitch = placement.pitch.unwrap_or(0.0).clamp(-Player::MOST_PITCH, Player::MOST_PITCH);
        previous.clear();
    });
}

/// Whether ticks are being run.
pub(crate) fn is_running(paused: Res<Paused>, outcome: Res<Outcome>, level: Res<CurrentLevel>) -> bool {
    !paused.0 && *outcome == Outcome::Playing && !level.level.is_blank()
}

#[derive(Resource, Default)]
struct StepsSinceEnd(u32);

fn follow_outcome(
    mut commands: Commands,
    outcome: Res<Outcome>,
    paused: Res<Paused>,
    after: Res<AfterLevel>,
    mut steps: ResMut<StepsSinceEnd>,
    mut endings: MessageWriter<LevelEnded>,
) {
    if *outcome == Outcome::Playing {
        steps.0 = 0;
    } else if steps.0 == 0 {
        steps.0 = 1;
        endings.write(LevelEnded(*outcome));
    } else if !paused.0 {
        steps.0 = steps.0.saturating_add(1);
        if matches!(*after, AfterLevel::RestartAfter(seconds) if f64::from(steps.0) * TICK > seconds) {
            commands.restart_level();
        }
    }
}
