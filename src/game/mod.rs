//! The simulation: headless, deterministic, and driven by an [`Intent`] on a fixed timestep.
//!
//! [`world_plugin`] is what any raycaster game needs. [`rules_plugin`] is this game, and can be left out.

pub(crate) mod campaign;
pub(crate) mod combat;
mod cue;
pub(crate) mod enemies;
#[cfg(any(test, feature = "window"))]
pub(crate) mod hints;
pub(crate) mod mechanisms;
pub(crate) mod motion;
pub(crate) mod pickups;
pub(crate) mod player;
pub(crate) mod progress;
pub(crate) mod replay;
pub(crate) mod save;
pub(crate) mod scenery;
mod session;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod view;

use bevy_app::App;
use bevy_ecs::{
    prelude::*,
    schedule::{ScheduleLabel, SingleThreadedExecutor},
};
use serde::{Deserialize, Serialize};

use crate::world::{self, Level};
pub(crate) use cue::{Cue, Sound};
pub(crate) use motion::Pose;
pub(crate) use player::{Intent, Player};
pub(crate) use session::Session;

pub const TICKS_PER_SECOND: f64 = 60.0;
/// In seconds.
pub const TICK: f64 = 1.0 / TICKS_PER_SECOND;

/// One step of the simulation.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tick;

/// A tick at a glance. Each plugin has a set of its own, so the order never varies.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
enum Phase {
    Begin,
    Steer,
    Think,
    Move,
    Mechanisms,
    Fight,
    Collect,
    Judge,
}

/// Spawns a level's entities. Each plugin spawns the things that it looks after.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct Populate;

/// Walking, collision, props, lights, doors, lifts and switches.
pub fn world_plugin(app: &mut App) {
    use Phase::*;
    app.add_message::<Cue>().init_resource::<Difficulty>().init_schedule(Populate);
    app.configure_sets(Tick, (Begin, Steer, Think, Move, Mechanisms, Fight, Collect, Judge).chain());
    app.add_systems(Tick, (|mut clock: ResMut<Clock>| clock.ticks = clock.ticks.saturating_add(1)).in_set(Begin));
    app.add_plugins((player::plugin, motion::plugin, scenery::plugin, mechanisms::plugin));
    // A tick is a few microseconds of work: less than handing it to other threads would cost.
    app.edit_schedule(Tick, |schedule| _ = schedule.set_executor(SingleThreadedExecutor::new()));
    app.edit_schedule(Populate, |schedule| _ = schedule.set_executor(SingleThreadedExecutor::new()));
}

/// Weapons, enemies, pickups and the way out.
pub fn rules_plugin(app: &mut App) {
    app.add_plugins((combat::plugin, enemies::plugin, pickups::plugin, progress::plugin));
}

/// The level being played, and its world as it now stands.
#[derive(Resource)]
pub struct Arena {
    pub level: Level,
    pub world: world::World,
}

impl Arena {
    /// The level's things, each with the id of its entity.
    pub fn things(&self) -> impl Iterator<Item = (Id, &crate::level::things::Thing)> {
        (0..).map(Id).zip(&self.level.file.things)
    }
}

#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Clock {
    pub ticks: u64,
    /// How many ids have been handed out since the level started.
    spawned: u64,
}

impl Clock {
    pub fn seconds(&self) -> f64 {
        self.ticks as f64 * TICK
    }

    fn next_id(&mut self) -> Id {
        self.spawned = self.spawned.wrapping_add(1);
        Id(self.spawned.wrapping_add(Id::PLAYER.0))
    }

    /// A number from 0 to 1 that depends only on the tick and `salt`, so a loaded game rolls the same.
    fn roll(&self, salt: u64) -> f64 {
        let stir = |bits: u64| (bits ^ bits >> 31).wrapping_mul(0xd6e8_feb8_6659_fd93);
        (stir(stir(stir(self.ticks).wrapping_add(salt))) >> 11) as f64 / (1_u64 << 53) as f64
    }
}

#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum Difficulty {
    Easy,
    #[default]
    Normal,
    Hard,
}

/// Goes when its level does.
#[derive(Component, Default)]
pub struct InLevel;

/// Marks an entity that play can change, and so is saved. Systems whose order matters go through these in order.
/// A thing's id is its position in the level's list.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[require(InLevel)]
pub struct Id(pub u64);

impl Id {
    /// Moving parts count up from here.
    const PARTS: Self = Self(1 << 20);
    /// Whatever is spawned in play counts up from here.
    const PLAYER: Self = Self(1 << 21);
}

/// Replaces whatever is being played with a fresh start of `level`.
pub fn start_level(ecs: &mut World, level: Level) {
    despawn_all::<InLevel>(ecs);
    ecs.resource_mut::<Messages<Cue>>().clear();
    ecs.insert_resource(Arena { world: (*level.world).clone(), level });
    ecs.insert_resource(Clock::default());
    player::spawn(ecs);
    ecs.run_schedule(Populate);
}

fn despawn_all<C: Component>(ecs: &mut World) {
    for entity in ecs.query_filtered::<Entity, With<C>>().iter(ecs).collect::<Vec<_>>() {
        ecs.despawn(entity);
    }
}
