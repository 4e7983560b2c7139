//! Doors, lifts, pushwalls and turning mirrors, and the switches and names that work them.

mod areas;
mod doors;
pub(crate) mod interaction;
mod lifts;
mod power;
mod pushwalls;
mod shoving;
mod switches;

use bevy_app::App;
use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use glam::IVec2;
use serde::{Deserialize, Serialize};

use super::{CurrentLevel, Id, Pose, SaveApp, Solid, TICK, Tick, TickSystems};
use crate::{
    level::Face,
    world::{self, parts::Part, touches},
};
pub use areas::Area;
pub use doors::{Door, Doors};
pub use interaction::{InReach, Interactable, Keyring, Usable};
pub use lifts::OnFloor;
pub(super) use lifts::carry;
pub use power::{Power, Targets};
pub use pushwalls::{Pushwalls, StopsPushwalls};
pub use switches::{Crystal, Lever, Switch};

pub(super) fn plugin(app: &mut App) {
    app.save_component::<Mechanism>("mechanism")
        .save_component::<OnFloor>("on_floor")
        .save_component::<Keyring>("keyring")
        .save_component::<Interactable>("interactable")
        .save_component::<Switch>("switch")
        .save_component::<Targets>("targets")
        .save_component::<Lever>("lever")
        .save_component::<Crystal>("crystal")
        .save_component::<Area>("area")
        .save_resource::<Power>("power")
        .register_type::<StopsPushwalls>();
    let systems = (
        interaction::interact,
        areas::watch,
        super::optics::work_receivers,
        switches::run_down,
        switches::show,
        power::update,
        power::work_mechanisms,
        doors::run,
        lifts::run,
        lifts::carry,
        pushwalls::run,
    );
    app.add_systems(Tick, systems.chain().in_set(TickSystems::Mechanisms));
}

/// The state of one of the world's moving parts.
#[derive(Component, Reflect, Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Serialize, Deserialize, opaque, Clone)]
pub struct Mechanism {
    /// An index into the world's parts.
    pub(crate) part: usize,
    /// From 0 at rest to 1; for a pushwall, the cells it has gone.
    pub(crate) progress: f64,
    /// Whether it is making for its other position.
    pub(crate) is_active: bool,
    /// Seconds until it may act again.
    wait: f64,
    /// The way that a pushwall was pushed.
    pub(super) towards: Option<Face>,
    /// A lift has taken its rider, and stays until they step off.
    has_rider: bool,
}

impl Mechanism {
    /// Its progress after one more tick, if a whole journey takes `seconds`.
    fn next_progress(&self, seconds: f64) -> f64 {
        let step = if self.is_active { TICK } else { -TICK };
        (self.progress + step / seconds).clamp(0.0, 1.0)
    }

    fn is_at_an_end(&self) -> bool {
        self.progress == 0.0 || self.progress == 1.0
    }

    fn move_to(&mut self, progress: f64, level: &mut CurrentLevel) {
        self.progress = progress;
        level.world.move_part(self.part, progress);
    }
}

/// Everything that a moving part must not crush.
type Occupants<'w, 's> = Query<'w, 's, (&'static Pose, &'static Solid)>;

/// Whether a solid overlaps a cell on the floor of a door or a pushwall, and not over or under it.
fn is_in_cell(world: &world::World, part: &Part, cell: IVec2, pose: &Pose, solid: &Solid) -> bool {
    let tile = &world.tiles[part.tile.index()];
    let is_level = pose.elevation < tile.ceiling().highest() && pose.elevation + solid.height > tile.floor().lowest();
    (is_level || world.is_flat()) && touches(cell, pose.at, solid.radius)
}

pub(super) fn spawn(ecs: &mut World) {
    let count = ecs.resource::<CurrentLevel>().world.parts.len();
    let mechanism = |part| (Id(Id::PARTS.0 + part as u64), Mechanism { part, ..Mechanism::default() });
    let entities: Vec<Entity> = ecs.spawn_batch((0..count).map(mechanism)).collect();
    let level = ecs.resource::<CurrentLevel>();
    let doors = doors::DoorIndex::new(&level.world.parts, &entities);
    let order = power::GateOrder::new(&level.level.file.logic);
    ecs.insert_resource(doors);
    ecs.insert_resource(order);
    ecs.insert_resource(Power::default());
}
