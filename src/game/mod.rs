//! Rayhold's own rules: weapons, enemies, pickups, moving optics, and the way out.
//!
//! This folder is a client of the engine like any other. It names the engine as `rayhold`, and tests/rules_as_a_client.rs
//! compiles it as a crate of its own, where nothing private can be reached.

pub mod chart;
pub mod checkpoints;
pub mod combat;
pub mod enemies;
pub mod handling;
pub mod pickups;
pub mod progress;
mod saves;

use bevy_app::{App, Plugin};

/// Rayhold's own rules: weapons, enemies, pickups, moving optics, checkpoints and the exit.
///
/// Without it, a level is only a place to walk in.
///
/// A death or the exit sets the [`Outcome`](rayhold::Outcome), and [`AfterLevel`](rayhold::AfterLevel) says what follows.
#[derive(Default)]
#[non_exhaustive]
pub struct RulesPlugin;

impl Plugin for RulesPlugin {
    fn build(&self, app: &mut App) {
        app.add_plugins((combat::plugin, enemies::plugin, pickups::plugin, progress::plugin, saves::plugin));
        app.add_plugins((handling::plugin, checkpoints::plugin, chart::plugin));
    }
}
