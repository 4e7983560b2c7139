//! What a game can ask about the level: rays, sight, floors and paths.

mod paths;
mod projectile;
mod sight;

use glam::{DVec2, DVec3, IVec2};

use super::{CurrentLevel, Pose, Solid, motion::is_in_bounds};
use crate::world::{
    Layer, cell_of,
    layer::LEVEL,
    offset_in_cell,
    physique::TOUCH,
    trace::{End, Line},
};
pub(super) use paths::note_obstacles;
pub use paths::{Earshot, Paths, Traveller, Waypoint};
pub use projectile::{Flight, FlightEnd, Projectile};
pub use sight::{Glimpse, Views};

/// Longer than any map's diagonal.
const LONGEST_RAY: f64 = 32_768.0;
/// Above the feet.
pub(super) const HAND_HEIGHT: f64 = 0.3;

/// Where a ray met the level.
#[derive(Clone, Copy, Debug, PartialEq, bevy_reflect::Reflect)]
#[non_exhaustive]
pub struct RayHit {
    /// x east, y south and z up.
    pub point: DVec3,
    /// A unit vector out of the surface: `DVec3::Z` on a floor.
    pub normal: DVec3,
    /// From the ray's start, in cells.
    pub distance: f64,
    /// The cell that the surface belongs to.
    pub cell: IVec2,
    /// On a mirror or a portal, the start and the direction with which the ray would go on.
    pub onward: Option<(DVec3, DVec3)>,
}

impl CurrentLevel {
    /// The first wall, door, pillar, floor, slope, ceiling, roof, mirror or portal within `reach` cells along a ray.
    ///
    /// It ends where the picture's ray would. Grates and glass let it through. It does not meet entities: ask those with [`Solid::ray_distance`].
    pub fn cast_ray(&self, from: DVec3, direction: DVec3, reach: f64) -> Option<RayHit> {
        let direction = direction.try_normalize()?;
        if !is_in_bounds(from) || reach.is_nan() || reach < 0.0 {
            return None;
        }
        let line = Line::new(from, direction);
        let traced = self.world.trace(&line, reach.min(LONGEST_RAY));
        let is_in_fixture = self.top_around(from).is_some_and(|top| from.z < top);
        let (distance, normal, cell) = match traced.end {
            _ if is_in_fixture => (0.0, -direction, cell_of(from.truncate())),
            End::Open | End::Lost => return None,
            End::Buried => (0.0, -direction, cell_of(from.truncate())),
            End::Plane { cell, normal } => (traced.depth, normal, cell),
            End::Face(contact) => (traced.depth, contact.normal.extend(0.0), contact.cell),
        };
        let onward = self.world.line_onward(&line, &traced).filter(|_| !is_in_fixture);
        let onward = onward.map(|onward| (onward.from, onward.direction));
        Some(RayHit { point: line.at(distance), normal, distance, cell, onward })
    }

    /// Whether a straight line joins two points. It passes grates, glass and entities, but not mirrors or portals.
    ///
    /// For those, see [`Self::views_of`].
    pub fn line_of_sight(&self, from: DVec3, to: DVec3) -> bool {
        is_in_bounds(from) && is_in_bounds(to) && self.world.in_sight(from, to)
    }

    /// Whether a hand could get from one point to another near it: as sight, but grates and glass stop it.
    pub fn line_of_touch(&self, from: DVec3, to: DVec3) -> bool {
        is_in_bounds(from) && is_in_bounds(to) && self.world.in_touch(from, to)
    }

    /// Whether someone at `pose` is near enough to pick up something at `other`, with nothing in between.
    pub fn is_touching(&self, pose: &Pose, other: &Pose) -> bool {
        let (reach, rise) = TOUCH;
        pose.at.distance(other.at) < reach
            && (pose.elevation - other.elevation).abs() < rise
            && self.line_of_touch(pose.point(HAND_HEIGHT), other.point(HAND_HEIGHT))
    }

    /// The height of the floor, or of the top of a wall or pillar, that lies under a point.
    ///
    /// `None` over the void, inside a wall, and under the ground.
    pub fn floor_under(&self, point: DVec3) -> Option<f64> {
        let (floor, _) = self.world.gap_at(point).filter(|_| point.truncate().is_finite())?;
        Some(self.top_around(point).map_or(floor, |top| top.max(floor))).filter(|&floor| floor <= point.z)
    }

    /// The top of the pillar or pushwall that a point is in or over.
    fn top_around(&self, point: DVec3) -> Option<f64> {
        let at = point.truncate();
        let layer = self.world.layer_at(point)?;
        let fixture = layer.fixture.filter(|fixture| fixture.shape.clearance(cell_of(at), at).0 < 0.0)?;
        Some(layer.top_of(&fixture))
    }

    /// A pose that stands on the ground at a point of the map, facing east. Where there is no floor, it is at height 0.
    pub fn pose_at(&self, at: DVec2) -> Pose {
        self.pose_on(0, at)
    }

    /// The same on any storey. Where that has no floor, it is at the storey's base.
    pub fn pose_on(&self, storey: u8, at: DVec2) -> Pose {
        Pose::on_floor(&self.world, storey, at, 0.0)
    }

    /// The storey that a pose is on: that of the floor under it. On a lift or high in the air, it goes by their bases.
    pub fn storey_of(&self, pose: &Pose) -> u8 {
        self.world.storey_at(pose.point(0.0))
    }

    /// The `hurts` of the floor that a pose stands on, or 0 if it is above that floor.
    pub fn floor_damage(&self, pose: &Pose) -> f64 {
        let is_stood_on = |layer: &&Layer| pose.elevation <= layer.floor().at(offset_in_cell(pose.at)) + LEVEL;
        self.world.layer_at(pose.point(0.0)).filter(is_stood_on).map_or(0.0, |layer| layer.hurts)
    }
}

impl Solid {
    /// How far along a ray it meets this cylinder, standing at `pose`. It is 0 if the ray starts inside.
    pub fn ray_distance(&self, pose: &Pose, from: DVec3, direction: DVec3) -> Option<f64> {
        const ALWAYS: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);
        let direction = direction.try_normalize()?;
        let offset = pose.point(0.0) - from;

        // Where the ray enters and leaves the circle, and then the band of heights.
        let across = direction.truncate();
        let (enters, leaves) = if across == DVec2::ZERO {
            (offset.truncate().length() <= self.radius).then_some(ALWAYS)?
        } else {
            let closest = offset.truncate().dot(across) / across.length_squared();
            let inside_squared = self.radius.powi(2) - offset.truncate().distance_squared(across * closest);
            let half_chord = (inside_squared >= 0.0).then(|| (inside_squared / across.length_squared()).sqrt())?;
            (closest - half_chord, closest + half_chord)
        };
        let (low, high) = if direction.z == 0.0 {
            (0.0..=self.height).contains(&-offset.z).then_some(ALWAYS)?
        } else {
            let ends = [offset.z, offset.z + self.height].map(|rise| rise / direction.z);
            (ends[0].min(ends[1]), ends[0].max(ends[1]))
        };
        let distance = enters.max(low).max(0.0);
        (distance <= leaves.min(high)).then_some(distance)
    }
}
