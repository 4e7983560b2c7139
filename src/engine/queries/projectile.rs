//! Things in flight. They take the same walk as the picture's rays: off mirrors, through portals, glass and grates.

use bevy_reflect::prelude::*;
use glam::{DVec2, DVec3};
use serde::{Deserialize, Serialize};

use crate::{
    engine::{CurrentLevel, Pose, Solid, motion::is_in_bounds},
    level::limits::BOUNCES,
    world::trace::{Approach, End, Line, StoredApproach},
};

/// How far short of a wall a flight ends, so that its flash is in front of it.
const SHORT_OF_WALL: f64 = 0.06;

/// A solid is struck at least this far inside its top and its bottom, which may touch a slab.
const SKIN: f64 = 1e-3;

/// The course of something that flies straight, bounces off mirrors and passes portals, up to 8 in all.
#[derive(Reflect, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Projectile {
    /// A unit vector on the map.
    pub direction: DVec2,
    /// Height gained for each cell.
    pub slope: f64,
    /// Cells so far, on the map.
    pub flown: f64,
    /// Mirrors and portals so far.
    pub bounces: u8,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) approach: Option<StoredApproach>,
}

/// One straight part of a [`Projectile`]'s flight.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Flight {
    from: DVec3,
    slope: f64,
    approach: Option<Approach>,
    /// A unit vector on the map.
    pub direction: DVec2,
    /// In cells, on the map.
    pub length: f64,
    /// Why it ended.
    pub end: FlightEnd,
}

/// Why a [`Flight`] ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FlightEnd {
    /// It went as far as was asked.
    Open,
    /// A mirror or a portal has turned the projectile, which can fly on.
    Turned,
    /// It struck the level, or sank out of it.
    Stopped,
}

impl Projectile {
    /// Along a unit vector on the map, gaining `slope` in height for each cell.
    pub fn new(direction: DVec2, slope: f64) -> Self {
        Self { direction, slope, flown: 0.0, bounces: 0, approach: None }
    }

    /// Moves `place` on by `reach` cells or to the next thing in the way, and turns there if it may.
    pub fn fly(&mut self, level: &CurrentLevel, place: &mut DVec3, reach: f64) -> Flight {
        let Self { direction, slope, approach, .. } = *self;
        let approach = approach.map(Approach::from_stored);
        let mut flight = Flight { from: *place, slope, approach, direction, length: 0.0, end: FlightEnd::Stopped };
        if !is_in_bounds(*place) || !self.direction.is_normalized() || !(reach + slope).is_finite() {
            return flight;
        }
        let line = flight.line();
        let traced = level.world.trace(&line, reach.max(0.0));
        flight.length = traced.depth;
        *place = flight.at(flight.length);
        self.flown += flight.length;
        self.approach = traced.approach.map(Approach::stored);

        let onward = level.world.line_onward(&line, &traced).filter(|_| self.bounces < BOUNCES);
        match (traced.end, onward) {
            (End::Open, _) => flight.end = FlightEnd::Open,
            (_, Some(onward)) => {
                *place = onward.from;
                self.direction = onward.direction.truncate();
                self.approach = onward.approach.map(Approach::stored);
                self.bounces += 1;
                flight.end = FlightEnd::Turned;
            }
            (End::Face(contact), _) => *place += (contact.normal * SHORT_OF_WALL).extend(0.0),
            (End::Plane { normal, .. }, _) => *place += normal * SHORT_OF_WALL,
            (End::Lost | End::Buried, _) => {}
        }
        flight
    }
}

impl Flight {
    fn line(&self) -> Line {
        Line { approach: self.approach, ..Line::new(self.from, self.direction.extend(self.slope)) }
    }

    /// The point `distance` cells along it.
    pub fn at(&self, distance: f64) -> DVec3 {
        (self.from.truncate() + self.direction * distance).extend(self.from.z + self.slope * distance)
    }

    /// How far along it strikes a solid, if it does. It strikes what it passes within `margin` of.
    ///
    /// That is judged level with the solid's middle, where its sprite stands. So whatever the picture hides is safe,
    /// even if the solid pokes through a door.
    #[inline]
    pub fn strikes(&self, level: &CurrentLevel, pose: &Pose, solid: &Solid, margin: f64) -> Option<f64> {
        let (enters, abreast) = self.passes(pose, solid, margin)?;
        let is_struck = self.gets_at(level, pose, solid, margin, abreast.max(0.0));
        (is_struck && !self.was_screened(level, pose, solid, abreast)).then_some(enters)
    }

    /// Whether it gets as far as `abreast`, at the solid's height, and with nothing between it and the solid.
    fn gets_at(&self, level: &CurrentLevel, pose: &Pose, solid: &Solid, margin: f64, abreast: f64) -> bool {
        let passing = self.at(abreast);
        let above_feet = passing.z - pose.elevation;
        if !(-margin..solid.height + margin).contains(&above_feet) || !pose.is_sound() {
            return false;
        }
        let world = &level.world;
        let traced = world.trace(&self.line(), abreast);
        let inside = pose.point(above_feet.min(solid.height - SKIN).max(SKIN));
        let inwards = Line { approach: traced.approach, ..Line::new(passing, inside - passing) };
        matches!(traced.end, End::Open) && world.is_clear(&inwards)
    }

    /// Whether it came past the solid's middle before this flight began, and something stood between them then.
    fn was_screened(&self, level: &CurrentLevel, pose: &Pose, solid: &Solid, abreast: f64) -> bool {
        let passing = self.at(abreast);
        let inside = pose.point((passing.z - pose.elevation).min(solid.height - SKIN).max(SKIN));
        abreast < 0.0 && level.world.in_sight(self.from, passing) && !level.world.in_sight(passing, inside)
    }

    /// Where on the map it comes within `margin` of a solid's circle, and where it is nearest to the middle.
    #[inline]
    fn passes(&self, pose: &Pose, solid: &Solid, margin: f64) -> Option<(f64, f64)> {
        let offset = pose.at - self.from.truncate();
        let inside_squared = (solid.radius + margin).powi(2) - offset.perp_dot(self.direction).powi(2);
        let half_chord = (inside_squared >= 0.0).then(|| inside_squared.sqrt())?;
        let nearest = offset.dot(self.direction);
        let is_passed = nearest - half_chord <= self.length && nearest + half_chord >= 0.0;
        is_passed.then(|| ((nearest - half_chord).max(0.0), nearest))
    }

    /// How far along it first comes within `margin` of a solid, whether or not a wall is between them.
    pub fn meets(&self, pose: &Pose, solid: &Solid, margin: f64) -> Option<f64> {
        let (enters, _) = self.passes(pose, solid, margin)?;
        (-margin..solid.height + margin).contains(&(self.at(enters).z - pose.elevation)).then_some(enters)
    }
}
