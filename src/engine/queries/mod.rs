//! What a game can ask about the level: rays, sight, floors and paths.

mod paths;
mod projectile;

use glam::{DVec2, DVec3, IVec2};

use super::{CurrentLevel, Pose, Solid, motion::is_in_bounds};
use crate::world::{
    cell_of,
    contact::{Contact, Course, Threshold},
    physique::TOUCH,
    walk::Dda,
};
pub use paths::{Paths, Traveller};
pub use projectile::{Flight, FlightEnd, Projectile};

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
    /// The first wall, door, pillar, floor, ceiling, mirror or portal within `reach` cells along a ray.
    ///
    /// Grates and glass let it through. It does not meet entities: ask those with [`Solid::ray_distance`].
    pub fn cast_ray(&self, from: DVec3, direction: DVec3, reach: f64) -> Option<RayHit> {
        let direction = direction.try_normalize()?;
        if !is_in_bounds(from) || reach.is_nan() || reach < 0.0 {
            return None;
        }
        let reach = reach.min(LONGEST_RAY);
        let height = |distance: f64| from.z + direction.z * distance;
        let is_outside = |bottom: f64, top: f64, distance: f64| !(bottom..=top).contains(&height(distance));
        let course = Course::new(from.truncate(), direction.truncate());
        let first_floor = self.floor_or_top(course.ray.origin);
        if is_outside(first_floor, self.world.tile(course.cell).gap().1, 0.0) {
            return Some(RayHit { point: from, normal: -direction, distance: 0.0, cell: course.cell, onward: None });
        }

        // The heights of the tops that it passes over, any of which it may come down on.
        let mut tops = vec![first_floor];
        let stops = |threshold: Threshold| {
            tops.extend(threshold.is_wall.then_some(threshold.bottom));
            is_outside(threshold.bottom, threshold.top, threshold.depth)
        };
        let contact = self.world.follow(Dda, course, reach, stops);
        let distance = contact.map_or(reach, |contact| contact.depth.max(0.0));
        let on_plane = |plane: f64, normal: DVec3| {
            let distance = (plane - from.z) / direction.z;
            let at = course.ray.at(distance);
            RayHit { point: at.extend(plane), normal, distance, cell: cell_of(at), onward: None }
        };
        let is_landing = |hit: &RayHit| {
            (0.0..=distance).contains(&hit.distance) && self.floor_or_top(hit.point.truncate()) == hit.point.z
        };
        let landings = tops.into_iter().map(|top| on_plane(top, DVec3::Z)).filter(is_landing);
        if direction.z < 0.0
            && let Some(hit) = landings.min_by(|one, other| one.distance.total_cmp(&other.distance))
        {
            return Some(hit);
        }

        // The walk looks only where the tile changes, so the ray may have met the last tile's floor or ceiling first.
        let last_cell = contact.map_or(cell_of(course.ray.at(distance)), |contact| contact.front);
        let (floor, ceiling) = self.world.tile(last_cell).gap();
        if direction.z != 0.0 && is_outside(floor, ceiling, distance) {
            return Some(if direction.z < 0.0 { on_plane(floor, DVec3::Z) } else { on_plane(ceiling, DVec3::NEG_Z) });
        }

        let contact = contact?;
        let point = from + direction * distance;
        let onward = self.onward(course, &contact, point.z);
        let onward = onward.map(|(start, along)| (start, along.extend(direction.z)));
        Some(RayHit { point, normal: contact.normal.extend(0.0), distance, cell: contact.cell, onward })
    }

    /// The start and the map direction with which a ray goes on from a mirror or portal that it met at `height`.
    fn onward(&self, course: Course, contact: &Contact, height: f64) -> Option<(DVec3, DVec2)> {
        let floor = self.world.tile(contact.front).gap().0;
        let is_in_opening = contact.front == contact.cell || height <= self.world.tile(contact.cell).opening_top(floor);
        let (onward, rise) = self.world.onward(course.ray, contact).filter(|_| is_in_opening)?;
        Some((onward.ray.at(onward.depth).extend(height + rise), onward.ray.direction))
    }

    /// Whether a straight line joins two points. It passes grates, glass and entities, but not mirrors or portals.
    pub fn line_of_sight(&self, from: DVec3, to: DVec3) -> bool {
        is_in_bounds(from) && is_in_bounds(to) && self.world.in_sight((from.truncate(), from.z), (to.truncate(), to.z))
    }

    /// Whether a hand could get from one point to another near it: as sight, but grates and glass stop it.
    pub fn line_of_touch(&self, from: DVec3, to: DVec3) -> bool {
        self.line_of_sight(from, to) && !self.world.is_barred(from.truncate(), to.truncate())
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
        let floor = self.floor_or_top(point.truncate());
        (point.truncate().is_finite() && floor.is_finite() && floor <= point.z).then_some(floor)
    }

    /// Infinitely high in a full wall, and infinitely low in the void.
    fn floor_or_top(&self, at: DVec2) -> f64 {
        let tile = self.world.tile(cell_of(at));
        match tile.fixture {
            Some(fixture) if fixture.shape.clearance(cell_of(at), at).0 < 0.0 => {
                fixture.top.unwrap_or(tile.slot.ceiling)
            }
            _ => tile.gap().0,
        }
    }

    /// A pose that stands on the floor at a point of the map, facing east. Where there is no floor, it is at height 0.
    pub fn pose_at(&self, at: DVec2) -> Pose {
        Pose::on_floor(&self.world, at, 0.0)
    }

    /// The `hurts` of the floor that a pose stands on, or 0 if it is above that floor.
    pub fn floor_damage(&self, pose: &Pose) -> f64 {
        let tile = self.world.tile(cell_of(pose.at));
        if pose.elevation <= tile.slot.floor { tile.hurts } else { 0.0 }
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
