//! What any raycast game needs: levels, bodies, mechanisms, queries and saves.
//!
//! It is headless and deterministic. Only [`Intent`] reaches it from outside, once in each [`Tick`].

#[cfg(feature = "bevy")]
pub(crate) mod asset;
mod clock;
mod components;
mod current_level;
pub(crate) mod lifecycle;
pub(crate) mod mechanisms;
mod messages;
pub(crate) mod motion;
pub(crate) mod optics;
pub(crate) mod player;
mod queries;
pub(crate) mod replay;
mod save;
mod scenery;
mod things;
pub(crate) mod view;

use bevy_app::{App, FixedUpdate, Plugin};
use bevy_ecs::{
    prelude::*,
    schedule::{ScheduleLabel, SingleThreadedExecutor},
};

#[cfg(feature = "bevy")]
pub use asset::LevelHandle;
pub use clock::{Clock, Difficulty, Id, InLevel, TICK, TICKS_PER_SECOND};
pub use current_level::CurrentLevel;
pub use lifecycle::{AfterLevel, LevelCommands, Outcome, Paused, SpawnLevel, start_level};
pub use mechanisms::{
    Area, Crystal, Door, Doors, InReach, Interactable, Keyring, Lever, OnFloor, Power, Pushwalls, StopsPushwalls,
    Switch, Targets, Usable,
};
pub use messages::*;
pub use motion::{Body, Pose, PreviousPose, Solid};
pub use optics::{Lifted, Optic, SteadyBeams, StopsBeams};
pub use player::{Gait, Intent, Player};
pub use queries::{Earshot, Flight, FlightEnd, Glimpse, Paths, Projectile, RayHit, Traveller, Views, Waypoint};
pub use save::{Save, SaveApp, SavedEntity};
pub use scenery::{Beam, Lantern, Light, Sprite};
pub use things::{LevelThing, show_thing};

/// The simulation alone, with no picture and no input: for tests, servers and tools.
///
/// `RaycasterPlugin` adds it. It runs a [`Tick`] in each of Bevy's fixed steps. To step it by hand, call
/// [`start_level`] and then `world.run_schedule(Tick)`.
#[derive(Default)]
#[non_exhaustive]
pub struct EnginePlugin;

/// One step of the simulation, 60 times a second. It does not run while the game is [`Paused`] or the level is over.
///
/// Put your rules here, in one of the [`TickSystems`]. They then pause and play the same at any frame rate.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tick;

/// The parts of a [`Tick`], in the order in which they run.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash, bevy_reflect::Reflect)]
#[non_exhaustive]
pub enum TickSystems {
    /// The last chance to write the player's [`Intent`], which steers them straight afterwards.
    Input,
    /// Creatures decide what to do, and set their [`Body::velocity`].
    Think,
    /// Bodies walk and fall.
    Move,
    /// The player uses things, names are powered, and doors, lifts and pushwalls move.
    Mechanisms,
    /// Weapons fire and shots fly.
    Combat,
    /// The player picks things up.
    Collect,
    /// The level is won or lost, by setting the [`Outcome`].
    Judge,
}

/// The parts of a tick that are the engine's alone.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
enum Housekeeping {
    Begin,
    Steer,
    End,
}

/// The parts of one of Bevy's fixed steps.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum FixedStep {
    WriteIntent,
    Record,
    RunTick,
}

impl Plugin for EnginePlugin {
    fn build(&self, app: &mut App) {
        use Housekeeping::{Begin, End, Steer};
        use TickSystems::{Collect, Combat, Input, Judge, Mechanisms, Move, Think};

        app.init_resource::<AppTypeRegistry>().register_type::<TickSystems>();
        app.configure_sets(Tick, (Begin, Input, Steer, Think, Move, Mechanisms, Combat, Collect, Judge, End).chain());
        let steps = (FixedStep::WriteIntent, FixedStep::Record, FixedStep::RunTick);
        app.configure_sets(FixedUpdate, steps.chain().run_if(lifecycle::is_running));
        app.add_systems(FixedUpdate, run_tick.in_set(FixedStep::RunTick));
        app.add_plugins((messages::plugin, clock::plugin, lifecycle::plugin));
        app.add_plugins((motion::plugin, player::plugin, scenery::plugin, things::plugin, mechanisms::plugin));
        app.add_plugins(optics::plugin);
        #[cfg(feature = "bevy")]
        app.insert_resource(bevy::time::Time::<bevy::time::Fixed>::from_hz(TICKS_PER_SECOND));
        #[cfg(feature = "bevy")]
        asset::register(app);

        // A tick is a few microseconds of work: less than handing it to other threads would cost.
        app.edit_schedule(Tick, |schedule| _ = schedule.set_executor(SingleThreadedExecutor::new()));
        app.edit_schedule(SpawnLevel, |schedule| _ = schedule.set_executor(SingleThreadedExecutor::new()));
    }

    /// In case Bevy's asset plugin was added after this one.
    #[cfg(feature = "bevy")]
    fn finish(&self, app: &mut App) {
        asset::register(app);
    }
}

fn run_tick(ecs: &mut World) {
    ecs.run_schedule(Tick);
}
