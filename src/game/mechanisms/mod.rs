//! Doors, lifts, pushwalls and turning mirrors, and the switches that work them.

mod doors;
pub mod interaction;
pub mod lifts;
mod pushwalls;
pub mod wiring;

use bevy_app::App;
use bevy_ecs::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Arena, Id, Phase, Populate, Pose, TICK, Tick, motion::Solid};
use crate::{
    level::Face,
    world::{World, parts::PartKind},
};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Populate, (spawn_mechanisms, wiring::spawn_switches).chain());
    let systems = (
        interaction::interact,
        wiring::run_down,
        wiring::show_switches,
        wiring::power,
        doors::run,
        lifts::run,
        lifts::carry,
        pushwalls::run,
    );
    app.add_systems(Tick, systems.chain().in_set(Phase::Mechanisms));
}

/// The state of one of the world's moving parts.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Mechanism {
    /// An index into the world's parts.
    pub part: usize,
    /// From 0 at rest to 1; for a pushwall, the cells it has gone.
    pub progress: f64,
    /// Whether it is making for its other position.
    pub is_active: bool,
    /// Seconds until it may act again.
    pub wait: f64,
    /// The way that a pushwall was pushed.
    pub towards: Option<Face>,
    /// A lift has taken its rider, and stays until they step off.
    pub has_rider: bool,
}

impl Mechanism {
    /// Its progress after one more tick, if a whole journey takes `seconds`.
    fn next_progress(&self, seconds: f64) -> f64 {
        (self.progress + if self.is_active { TICK } else { -TICK } / seconds).clamp(0.0, 1.0)
    }

    fn is_at_an_end(&self) -> bool {
        self.progress == 0.0 || self.progress == 1.0
    }

    fn move_to(&mut self, progress: f64, world: &mut World) {
        self.progress = progress;
        world.move_part(self.part, progress);
    }
}

/// Everything that a moving part must not crush.
type Occupants<'w, 's> = Query<'w, 's, (&'static Pose, &'static Solid)>;

fn spawn_mechanisms(mut commands: Commands, arena: Res<Arena>) {
    let mechanism = |part| (Id(Id::PARTS.0 + part as u64), Mechanism { part, ..Mechanism::default() });
    commands.spawn_batch((0..arena.world.parts.len()).map(mechanism).collect::<Vec<_>>());
}

/// Brings a fresh world into line with mechanisms that were loaded from a save.
pub(super) fn restore(world: &mut World, mechanisms: &[Mechanism]) {
    // One pushwall may now stand where another started, so all leave before any arrives.
    mechanisms.iter().for_each(|mechanism| world.remove_pushwall(mechanism.part));
    for &Mechanism { part, progress, towards, .. } in mechanisms {
        match world.parts[part].kind {
            PartKind::Pushwall { .. } => world.place_pushwall(part, towards.unwrap_or(Face::East), progress),
            _ => world.move_part(part, progress),
        }
    }
}
