//! The one plugin that puts a level in a Bevy app.

use bevy::prelude::*;

use crate::{
    engine::{EnginePlugin, LevelHandle, lifecycle::Request},
    window,
    world::Level,
};

/// Shows a level in the primary window, and lets the player walk through it. Add it after Bevy's `DefaultPlugins`.
///
/// It brings the [`EnginePlugin`], the picture, keyboard, mouse and gamepad controls, and with the `sound` feature
/// sound. It runs the fixed timestep at 60 Hz.
///
/// The picture is the background of the window's `Camera2d`, so Bevy UI, sprites and egui all lie over it. If you have
/// spawned no such camera by the end of `Startup`, it spawns one. [`RaycastView`](crate::RaycastView) sets the lens, and
/// can send the picture to an `Image` instead.
///
/// By default there is no level until you start one with [`LevelCommands`](crate::LevelCommands).
#[derive(Default)]
pub struct RaycasterPlugin {
    start: Start,
    has_own_input: bool,
}

#[derive(Default)]
enum Start {
    #[default]
    Nowhere,
    Level(Level),
    Asset(String),
}

impl RaycasterPlugin {
    /// Starts in this level.
    pub fn new(level: Level) -> Self {
        Self { start: Start::Level(level), ..default() }
    }

    /// Starts in the level at this asset path, such as `levels/vault.ron`, once it has loaded.
    pub fn load(path: impl Into<String>) -> Self {
        Self { start: Start::Asset(path.into()), ..default() }
    }

    /// Leaves the keyboard, mouse, gamepad and cursor alone. Write the player's [`Intent`](crate::Intent) yourself.
    #[must_use]
    pub fn without_input(self) -> Self {
        Self { has_own_input: true, ..self }
    }
}

impl Plugin for RaycasterPlugin {
    fn build(&self, app: &mut App) {
        if !app.is_plugin_added::<EnginePlugin>() {
            app.add_plugins(EnginePlugin);
        }
        app.add_plugins((window::output_plugin, window::warnings::plugin));
        if !self.has_own_input {
            app.add_plugins(window::input_plugin);
        }
        #[cfg(feature = "lab")]
        app.add_plugins(crate::app::focus::plugin);

        match &self.start {
            Start::Nowhere => {}
            Start::Level(level) => Request::Start(level.clone()).apply(app.world_mut()),
            Start::Asset(path) => {
                let path = path.clone();
                app.add_systems(PreStartup, move |mut commands: Commands, server: Res<AssetServer>| {
                    commands.insert_resource(LevelHandle(server.load(&path)));
                });
            }
        }
    }
}
