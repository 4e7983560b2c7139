//! Following one line through the world to what stops it.

use glam::{DVec2, IVec2};

use super::{
    Finish, Side, World, cell_of, cells_between, face_u,
    fixture::TIP,
    walk::{Dda, Finder, Ray, Walk},
};
use crate::level::Face;

/// A ray, and how far along it we are.
#[derive(Clone, Copy, Debug)]
pub struct Course {
    pub ray: Ray,
    pub cell: IVec2,
    pub depth: f64,
    /// The face of `cell` that it has just come through, if any.
    pub entry: Option<Face>,
}

impl Course {
    pub fn new(origin: DVec2, direction: DVec2) -> Self {
        Self { ray: Ray { origin, direction }, cell: cell_of(origin), depth: 0.0, entry: None }
    }
}

/// A place where the air along a ray narrows or widens.
#[derive(Clone, Copy, Debug)]
pub struct Threshold {
    pub depth: f64,
    /// The ray passes if it is between these heights.
    pub bottom: f64,
    pub top: f64,
    /// A block, door, panel or pillar, as against a step or a lintel.
    pub is_wall: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Contact {
    pub depth: f64,
    pub cell: IVec2,
    /// The cell that the ray was in as it struck.
    pub front: IVec2,
    pub normal: DVec2,
    pub u: f64,
    pub side: Side,
}

/// After a bounce, a ray starts this much further on, so that it does not strike the same panel again.
pub const CLEAR_OF_MIRROR: f64 = 1e-7;
const ROUNDING: f64 = 1e-10;

impl World {
    /// Walks `course` as far as the depth `reach`, until `stops` says that a threshold is in the way.
    /// Grates and glass are never thresholds.
    #[inline]
    pub fn follow(
        &self,
        finder: impl Finder,
        course: Course,
        reach: f64,
        mut stops: impl FnMut(Threshold) -> bool,
    ) -> Option<Contact> {
        let Course { ray, mut cell, mut depth, mut entry } = course;
        let mut walk = finder.start(ray, cell, depth);
        loop {
            let tile = self.tile(cell);
            if let Some(fixture) = tile.fixture.filter(|fixture| fixture.finish != Finish::SeeThrough)
                && let Some(strike) =
                    fixture.shape.strike(cell, ray, depth, entry).filter(|strike| strike.depth <= reach)
            {
                let bottom = fixture.top.unwrap_or(tile.slot.ceiling);
                if stops(Threshold { depth: strike.depth, bottom, top: tile.gap().1, is_wall: true }) {
                    let side = if fixture.finish == Finish::Mirror { Side::Mirror } else { Side::Solid };
                    return Some(Contact {
                        depth: strike.depth,
                        cell,
                        front: cell,
                        normal: strike.normal,
                        u: strike.u,
                        side,
                    });
                }
            }
            let crossing = match tile.fixture {
                Some(_) => walk.leave_cell(cell),
                None => walk.leave(&self.grid, ray, self.grid.tile(cell))?,
            };
            (cell, depth, entry) = (crossing.cell, crossing.depth, Some(crossing.face));
            if depth > reach {
                return None;
            }
            let (next, face) = (self.tile(cell), crossing.face);
            let (bottom, top) = (tile.gap().0.max(next.gap().0), tile.gap().1.min(next.gap().1));
            if stops(Threshold { depth, bottom, top, is_wall: next.is_block() }) {
                let (front, u) = (cell + face.outward(), face_u(face, ray.at(depth) - cell.as_dvec2()));
                return Some(Contact { depth, cell, front, normal: face.normal(), u, side: next.sides[face as usize] });
            }
        }
    }

    /// Where a ray goes on from a mirror or portal, and how much higher it is there.
    pub fn onward(&self, ray: Ray, contact: &Contact) -> Option<(Course, f64)> {
        let (ray, cell, entry, rise) = match contact.side {
            Side::Solid => return None,
            Side::Mirror if contact.front == contact.cell => {
                // From its very tip, the ray could leave the cell by a face that lies behind the mirror.
                let (ray, corner) = (ray.reflected(contact.depth, contact.normal), contact.cell.as_dvec2());
                let point = ray.at(contact.depth);
                let origin = ray.origin + (point.clamp(corner + TIP, corner + 1.0 - TIP) - point);
                (Ray { origin, ..ray }, contact.cell, None, 0.0)
            }
            Side::Mirror => {
                (ray.reflected(contact.depth, contact.normal), contact.front, Some(Face::towards(-contact.normal)), 0.0)
            }
            Side::Portal(index) => {
                let portal = &self.portals[usize::from(index)];
                (portal.carry_ray(ray), portal.exit.front(), Some(portal.exit.face.opposite()), portal.rise)
            }
        };
        let depth = contact.depth + CLEAR_OF_MIRROR;
        // From the very end of a mirror a ray can run along a grid line, and rounding must not put it on the far side.
        let (point, runs_along) = (ray.at(depth), ray.direction.abs().cmplt(DVec2::splat(ROUNDING)));
        let inside = point.clamp(cell.as_dvec2() + ROUNDING, cell.as_dvec2() + 1.0 - ROUNDING);
        let origin = ray.origin + DVec2::select(runs_along, inside - point, DVec2::ZERO);
        Some((Course { ray: Ray { origin, ..ray }, cell, depth, entry }, rise))
    }

    /// Whether a straight line joins two points, each given with its height.
    pub fn in_sight(&self, (from, from_height): (DVec2, f64), (to, to_height): (DVec2, f64)) -> bool {
        let blocks = |threshold: Threshold| {
            let height = from_height + (to_height - from_height) * threshold.depth;
            height < threshold.bottom || height > threshold.top
        };
        from.distance_squared(to) < 1e-12 || self.follow(Dda, Course::new(from, to - from), 1.0, blocks).is_none()
    }

    /// Whether a grate or a pane stands between two points near each other. Sight passes these; a hand does not.
    pub fn is_barred(&self, from: DVec2, to: DVec2) -> bool {
        let ray = Ray { origin: from, direction: to - from };
        cells_between(cell_of(from.min(to)), cell_of(from.max(to))).any(|cell| {
            let fixture = self.tile(cell).fixture.filter(|fixture| fixture.finish == Finish::SeeThrough);
            fixture
                .and_then(|fixture| fixture.shape.strike(cell, ray, 0.0, None))
                .is_some_and(|strike| strike.depth < 1.0)
        })
    }
}
