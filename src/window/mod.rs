//! Devices to intent, frame to texture, sound, and the files that the window keeps.

pub(crate) mod bindings;
pub(crate) mod cursor;
pub(crate) mod input;
pub(crate) mod launch;
pub(crate) mod loading;
pub(crate) mod recording;
pub(crate) mod screen;
pub(crate) mod settings;
#[cfg(any(feature = "devices", not(target_os = "linux")))]
pub(crate) mod sound;
pub(crate) mod storage;
mod upload;
mod watch;

use bevy::{core_pipeline::tonemapping::Tonemapping, prelude::*};
use bevy_egui::{EguiPlugin, EguiPrimaryContextPass};

use crate::{
    game::{self, Tick, progress::Outcome},
    world::Level,
};

/// Shows a level in the primary window, and lets the player walk through it.
///
/// It brings movement, collision, props, lights, doors and lifts, and spawns the window's camera. Add it after
/// Bevy's `DefaultPlugins`. Give any entity a [`Sprite`](crate::Sprite) and a [`Pose`](crate::Pose) to put it in the
/// picture. It runs the fixed timestep at 60 Hz.
pub struct RaycasterPlugin {
    level: Level,
}

impl RaycasterPlugin {
    /// Starts in this level.
    pub fn new(level: Level) -> Self {
        Self { level }
    }
}

/// Rayhold's own rules: weapons, enemies, pickups and the exit. Without it, a level is only a place to walk in.
#[derive(Default)]
#[non_exhaustive]
pub struct RulesPlugin;

impl Plugin for RulesPlugin {
    fn build(&self, app: &mut App) {
        game::rules_plugin(app);
    }
}

/// The part of a frame that follows the simulation's ticks, at a glance.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Show {
    Begin,
    /// Panels come before painting, so that a change shows in the frame that it is made in.
    Panels,
    Paint,
    /// What is drawn over the picture.
    Marks,
    End,
}

#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Simulation {
    #[default]
    Running,
    Paused,
}

/// One tick, with its intent handed over before it.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Step {
    Intend,
    Record,
    Run,
}

impl Plugin for RaycasterPlugin {
    fn build(&self, app: &mut App) {
        if !app.is_plugin_added::<EguiPlugin>() {
            app.add_plugins(EguiPlugin::default());
        }
        let sets = (Show::Begin, Show::Panels, Show::Paint, Show::Marks, Show::End);
        app.configure_sets(EguiPrimaryContextPass, sets.chain());
        app.add_plugins((simulation_plugin, cursor::plugin, screen::plugin, upload::plugin));

        let level = self.level.clone();
        app.add_systems(PreStartup, move |ecs: &mut World| {
            // The picture is finished when it arrives. Multisampling and tone mapping would only slow it down.
            ecs.spawn((Camera2d, Msaa::Off, Tonemapping::None));
            game::start_level(ecs, level.clone());
        });
    }
}

/// Input and the fixed timestep: all of the window that can run without one.
fn simulation_plugin(app: &mut App) {
    let is_undecided = |outcome: Option<Res<Outcome>>| outcome.is_none_or(|outcome| *outcome == Outcome::Playing);
    let steps = (Step::Intend, Step::Record, Step::Run).chain();
    app.insert_resource(Time::<Fixed>::from_hz(game::TICKS_PER_SECOND))
        .init_state::<Simulation>()
        .init_resource::<settings::Settings>()
        .add_plugins((game::world_plugin, input::plugin))
        .configure_sets(FixedUpdate, steps.run_if(in_state(Simulation::Running)).run_if(is_undecided))
        .add_systems(FixedUpdate, (|ecs: &mut World| ecs.run_schedule(Tick)).in_set(Step::Run));
}

#[cfg(test)]
mod tests;
