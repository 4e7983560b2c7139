//! Things in flight. They take the same walk as the picture's rays: off mirrors, through portals, glass and grates.

use bevy_reflect::prelude::*;
use glam::{DVec2, DVec3};
use serde::{Deserialize, Serialize};

use crate::{
    engine::{CurrentLevel, Pose, Solid, motion::is_in_bounds},
    level::limits::BOUNCES,
    world::{
        cell_of,
        contact::{Course, Threshold},
        walk::Dda,
    },
};

/// How far short of a wall a flight ends, so that its flash is in front of it.
const SHORT_OF_WALL: f64 = 0.06;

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
}

/// One straight part of a [`Projectile`]'s flight.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Flight {
    from: DVec3,
    slope: f64,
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
    /// It struck the level.
    Stopped,
}

impl Projectile {
    /// Along a unit vector on the map, gaining `slope` in height for each cell.
    pub fn new(direction: DVec2, slope: f64) -> Self {
        Self { direction, slope, flown: 0.0, bounces: 0 }
    }

    /// Moves `place` on by `reach` cells or to the next thing in the way, and turns there if it may.
    pub fn fly(&mut self, level: &CurrentLevel, place: &mut DVec3, reach: f64) -> Flight {
        let mut flight =
            Flight { from: *place, slope: self.slope, direction: self.direction, length: 0.0, end: FlightEnd::Stopped };
        if !is_in_bounds(*place) || !self.direction.is_normalized() || !reach.is_finite() {
            return flight;
        }
        let world = &level.world;
        let course = Course::new(place.truncate(), self.direction);
        let stops = |threshold: Threshold| !(threshold.bottom..=threshold.top).contains(&flight.at(threshold.depth).z);
        let contact = world.follow(Dda, course, reach, stops);
        flight.length = contact.map_or(reach, |contact| contact.depth.max(0.0));
        *place = flight.at(flight.length);
        self.flown += flight.length;

        let (floor, ceiling) = world.tile(contact.map_or(cell_of(place.truncate()), |contact| contact.front)).gap();
        let is_airborne = (floor..=ceiling).contains(&place.z);
        let Some(contact) = contact else {
            return Flight { end: if is_airborne { FlightEnd::Open } else { FlightEnd::Stopped }, ..flight };
        };
        let may_go_on = is_airborne && self.bounces < BOUNCES;
        if may_go_on && let Some((start, direction)) = level.onward(course, &contact, place.z) {
            *place = start;
            self.direction = direction;
            self.bounces += 1;
            flight.end = FlightEnd::Turned;
        } else {
            *place += (contact.normal * SHORT_OF_WALL).extend(0.0);
        }
        flight
    }
}

impl Flight {
    /// The point `distance` cells along it.
    pub fn at(&self, distance: f64) -> DVec3 {
        (self.from.truncate() + self.direction * distance).extend(self.from.z + self.slope * distance)
    }

    /// How far along it first comes within `margin` of a solid, if it does.
    pub fn meets(&self, pose: &Pose, solid: &Solid, margin: f64) -> Option<f64> {
        let offset = pose.at - self.from.truncate();
        let half_chord = ((solid.radius + margin).powi(2) - offset.perp_dot(self.direction).powi(2)).sqrt();
        let enters = offset.dot(self.direction) - half_chord;
        let leaves = offset.dot(self.direction) + half_chord;
        let above_feet = self.at(enters.max(0.0)).z - pose.elevation;
        let is_met = enters <= self.length && leaves >= 0.0 && (-margin..solid.height + margin).contains(&above_feet);
        is_met.then_some(enters.max(0.0))
    }
}
