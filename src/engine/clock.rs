//! Time in a level, and the ids of its entities.

use bevy_app::App;
use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Housekeeping, Tick};

/// How often a [`Tick`] runs.
pub const TICKS_PER_SECOND: f64 = 60.0;
/// The length of a [`Tick`], in seconds.
pub const TICK: f64 = 1.0 / TICKS_PER_SECOND;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Clock>().init_resource::<Difficulty>();
    app.register_type::<Clock>().register_type::<Difficulty>().register_type::<Id>().register_type::<InLevel>();
    app.add_systems(Tick, count_tick.in_set(Housekeeping::Begin));
}

fn count_tick(mut clock: ResMut<Clock>) {
    clock.ticks = clock.ticks.saturating_add(1);
}

/// The time since the level started. It stops while the game is paused, and is saved with it.
#[derive(Resource, Reflect, Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[reflect(Resource)]
pub struct Clock {
    pub(crate) ticks: u64,
    /// How many ids have been handed out since the level started.
    spawned: u64,
}

impl Clock {
    /// How many ticks have begun.
    pub fn ticks(&self) -> u64 {
        self.ticks
    }

    /// The same, in seconds.
    pub fn seconds(&self) -> f64 {
        self.ticks as f64 * TICK
    }

    /// An id for an entity that you spawn in play, which has it saved with the game.
    pub fn next_id(&mut self) -> Id {
        self.spawned = self.spawned.wrapping_add(1);
        Id(self.spawned.wrapping_add(Id::PLAYER.0))
    }

    /// A number from 0 up to 1 that depends only on the tick and `salt`, so a loaded game rolls the same.
    pub fn roll(&self, salt: u64) -> f64 {
        let stir = |bits: u64| (bits ^ bits >> 31).wrapping_mul(0xd6e8_feb8_6659_fd93);
        let bits = stir(stir(stir(self.ticks).wrapping_add(salt)));
        // The top 53 bits, which is as many as a float holds exactly.
        (bits >> 11) as f64 / (1_u64 << 53) as f64
    }
}

/// How hard the game is. Saves and replays keep it, and what it means is up to the game's rules.
#[derive(Resource, Reflect, Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[reflect(Resource)]
#[allow(missing_docs, reason = "the names say it, and the command line would show a comment as help")]
pub enum Difficulty {
    Easy,
    #[default]
    Normal,
    Hard,
}

/// Marks an entity to be despawned when its level is left or restarted.
#[derive(Component, Reflect, Clone, Copy, Debug, Default)]
#[reflect(Component, Default)]
pub struct InLevel;

/// Marks an entity that is saved with the game, and names it in a way that outlasts a save. An `Entity` does not.
///
/// The player and everything in the level's file have one. Get one for an entity of your own from
/// [`Clock::next_id`]. Where the order of entities matters, sort by it, and a loaded game plays on the same.
#[derive(Component, Reflect, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[reflect(Component, Serialize, Deserialize)]
#[require(InLevel)]
pub struct Id(pub(crate) u64);

impl Id {
    /// The level's things count up from 0, and its moving parts from here.
    pub(super) const PARTS: Self = Self(1 << 20);
    /// Whatever is spawned in play counts up from here.
    pub(super) const PLAYER: Self = Self(1 << 21);

    /// The id as a number, such as [`Clock::roll`] takes. A thing's is its position in the level's `things`.
    pub fn number(self) -> u64 {
        self.0
    }
}
