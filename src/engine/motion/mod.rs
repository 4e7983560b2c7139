//! Bodies: where they are, how much room they take, and how they mean to move.

pub mod collision;
mod vertical;
mod walking;

use bevy_app::App;
use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use glam::{DVec2, DVec3};
use serde::{Deserialize, Serialize};

use super::{Housekeeping, Id, SaveApp, Tick, TickSystems, Waypoint, queries::note_obstacles};
pub use crate::world::physique::STEP;
use crate::world::ways::LiftCalls;
use crate::{
    level::limits,
    world::{World, heading, physique, wrap_degrees},
};

pub(super) fn plugin(app: &mut App) {
    app.save_component::<Pose>("pose").save_component::<Solid>("solid").save_component::<Body>("body");
    app.register_type::<PreviousPose>();
    app.add_systems(Tick, (remember_poses, note_obstacles).in_set(Housekeeping::Begin));
    app.add_systems(Tick, (walking::walk, vertical::rise_and_fall).chain().in_set(TickSystems::Move));
}

/// Where an entity stands in the level, and which way it faces.
#[derive(Component, Reflect, Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Default, Serialize, Deserialize)]
#[require(PreviousPose)]
#[non_exhaustive]
pub struct Pose {
    /// Cells east and cells south.
    pub at: DVec2,
    /// The height of its feet.
    pub elevation: f64,
    /// Degrees clockwise from east.
    pub facing: f64,
}

impl Pose {
    /// At `x` cells east and `y` cells south, at height 0, facing east.
    pub fn new(x: f64, y: f64) -> Self {
        Self { at: DVec2::new(x, y), ..Self::default() }
    }

    /// The same pose, facing `degrees` clockwise from east.
    #[must_use]
    pub fn facing(self, degrees: f64) -> Self {
        Self { facing: wrap_degrees(degrees), ..self }
    }

    /// The same pose, with its feet at this height.
    #[must_use]
    pub fn elevation(self, height: f64) -> Self {
        Self { elevation: height, ..self }
    }

    /// Cells east and cells south.
    pub fn position(&self) -> (f64, f64) {
        self.at.into()
    }

    /// The unit vector on the map that it faces along.
    pub fn forward(&self) -> DVec2 {
        heading(self.facing)
    }

    /// The point `height` above its feet, as rays and sight take it: x east, y south and z up.
    pub fn point(&self, height: f64) -> DVec3 {
        self.at.extend(self.elevation + height)
    }

    pub(crate) fn on_floor(world: &World, storey: u8, at: DVec2, facing: f64) -> Self {
        Self { at, elevation: world.floor_on(storey, at), facing: wrap_degrees(facing) }
    }

    /// Whether it is finite and anywhere near a map. An entity with any other pose is neither moved nor drawn.
    pub(super) fn is_sound(&self) -> bool {
        is_in_bounds(self.point(0.0)) && self.facing.is_finite()
    }
}

/// Whether a point is finite and anywhere near a map.
pub(super) fn is_in_bounds(point: DVec3) -> bool {
    point.abs().cmple(DVec3::splat(2.0 * limits::COORDINATE.end())).all()
}

/// The [`Pose`] a tick ago. The picture glides from there, for every entity that has an [`Id`].
#[derive(Component, Reflect, Clone, Copy, Debug, Default)]
#[reflect(Component, Default)]
pub struct PreviousPose(pub(super) Option<Pose>);

impl PreviousPose {
    /// Call this after a teleport, so that the entity is not seen on its way.
    pub fn clear(&mut self) {
        self.0 = None;
    }
}

/// An upright cylinder that bodies cannot enter. By default it is the player's size.
#[derive(Component, Reflect, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Default, Serialize, Deserialize)]
#[require(Pose)]
#[non_exhaustive]
pub struct Solid {
    /// In cells. One that has a [`Body`] moves as if it were from 0.05 to 16.
    pub radius: f64,
    /// In cells.
    pub height: f64,
}

impl Default for Solid {
    fn default() -> Self {
        Self::new(physique::RADIUS, physique::HEIGHT)
    }
}

impl Solid {
    /// A cylinder of this size.
    pub const fn new(radius: f64, height: f64) -> Self {
        Self { radius, height }
    }

    /// A body takes strides in proportion to its radius, so a point would never arrive.
    pub(super) fn for_walking(self) -> Self {
        Self { radius: if self.radius > 0.05 { self.radius.min(16.0) } else { 0.05 }, ..self }
    }
}

/// Makes a [`Solid`] move: it slides along walls and other solids, walks up steps and slopes, falls, and rides lifts.
#[derive(Component, Reflect, Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Default, Serialize, Deserialize)]
#[require(Solid)]
pub struct Body {
    /// What it tries for, up to 100 cells a second. It stays as you set it; the player's follows their intent.
    pub velocity: DVec2,
    pub(crate) moved: f64,
    pub(crate) rise: f64,
    pub(crate) is_grounded: bool,
    /// Whether it walks through portals. To any other body they are walls.
    pub takes_portals: bool,
    /// How far its feet have lately been lifted by steps. The eye follows them smoothly.
    pub(crate) stepped: f64,
    /// With this, it flies this far above the floor, and rises over ledges and low walls.
    pub hover: Option<f64>,
    /// The lifts that it wants in this tick.
    #[serde(skip)]
    #[reflect(ignore, clone)]
    pub(crate) called_lifts: LiftCalls,
}

impl Body {
    const FASTEST: f64 = 100.0;

    /// A body that flies this far above the floor.
    pub fn hovering(height: f64) -> Self {
        Self { hover: Some(height), ..Self::default() }
    }

    /// How far it really went in the last tick, in cells.
    pub fn moved(&self) -> f64 {
        self.moved
    }

    /// Whether it stands on something.
    pub fn is_grounded(&self) -> bool {
        self.is_grounded
    }

    /// Calls any lifts that a waypoint needs, and holds them there. Do so in every tick.
    pub fn call_lift(&mut self, waypoint: &Waypoint) {
        self.called_lifts = waypoint.lifts;
    }

    /// Throws it upwards at `speed` cells a second.
    pub fn launch(&mut self, speed: f64) {
        if speed > 0.0 {
            self.rise = speed.min(Self::FASTEST);
            self.is_grounded = false;
        }
    }
}

fn remember_poses(mut poses: Query<(&Pose, &mut PreviousPose), With<Id>>) {
    for (pose, mut previous) in &mut poses {
        previous.0 = Some(*pose);
    }
}
