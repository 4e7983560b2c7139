//! Following one line through the world to what stops it.

use glam::{DVec2, IVec2};

use super::{
    Finish, Fixture, Side, World, cell_of, cells_between, face_u,
    fixture::{Strike, TIP},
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

/// Where a ray meets a cell's side, or a fixture inside the cell.
#[derive(Clone, Copy, Debug)]
pub struct Contact {
    pub depth: f64,
    pub cell: IVec2,
    /// The cell that the ray was in as it struck. At a fixture, this is `cell` itself.
    pub front: IVec2,
    pub normal: DVec2,
    pub u: f64,
    pub side: Side,
}

impl Contact {
    #[inline]
    pub fn with_fixture(cell: IVec2, fixture: &Fixture, strike: &Strike) -> Self {
        let Strike { depth, normal, u, .. } = *strike;
        let side = if fixture.finish == Finish::Mirror { Side::Mirror } else { Side::Solid };
        Self { depth, cell, front: cell, normal, u, side }
    }
}

/// After a bounce, a ray starts this much further on, so as not to strike the same panel again.
pub const CLEAR_OF_MIRROR: f64 = 1e-7;
/// A distance, or a component of a direction, that is smaller than this may be rounding alone.
const ROUNDING: f64 = 1e-10;

impl World {
    /// Walks `course` as far as the depth `reach`, until `stops` says that a threshold is in the
    /// way.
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
            if let Some(fixture) = &tile.fixture
                && fixture.finish != Finish::SeeThrough
                && let Some(strike) = fixture.shape.strike(cell, ray, depth, entry)
                && strike.depth <= reach
            {
                // The only way past a fixture is over its top.
                let bottom = fixture.top.unwrap_or(tile.slot.ceiling);
                let top = tile.gap().1;
                if stops(Threshold { depth: strike.depth, bottom, top, is_wall: true }) {
                    return Some(Contact::with_fixture(cell, fixture, &strike));
                }
            }
            let crossing = match tile.fixture {
                Some(_) => walk.leave_cell(cell),
                None => walk.leave(&self.grid, ray, self.grid.tile(cell))?,
            };
            let face = crossing.face;
            cell = crossing.cell;
            depth = crossing.depth;
            entry = Some(face);
            if depth > reach {
                return None;
            }
            let next = self.tile(cell);
            let bottom = tile.gap().0.max(next.gap().0);
            let top = tile.gap().1.min(next.gap().1);
            if stops(Threshold { depth, bottom, top, is_wall: next.is_block() }) {
                let front = cell + face.outward();
                let u = face_u(face, ray.at(depth) - cell.as_dvec2());
                let side = next.sides[face as usize];
                return Some(Contact { depth, cell, front, normal: face.normal(), u, side });
            }
        }
    }

    /// Where a ray goes on from a mirror or portal, and how much higher it is there.
    pub fn onward(&self, ray: Ray, contact: &Contact) -> Option<(Course, f64)> {
        let depth = contact.depth + CLEAR_OF_MIRROR;
        let mut rise = 0.0;
        let mut course = match contact.side {
            Side::Solid => return None,
            Side::Mirror if contact.front == contact.cell => {
                // From a thin mirror's very tip, the ray could leave the cell by a face that lies
                // behind the mirror. So it is moved a hair into the cell.
                let mut ray = ray.reflected(contact.depth, contact.normal);
                ray.origin += nudge_into(contact.cell, ray.at(contact.depth), TIP);
                Course { ray, cell: contact.cell, depth, entry: None }
            }
            Side::Mirror => {
                let ray = ray.reflected(contact.depth, contact.normal);
                let entry = Some(Face::towards(-contact.normal));
                Course { ray, cell: contact.front, depth, entry }
            }
            Side::Portal(index) => {
                let portal = &self.portals[usize::from(index)];
                let entry = Some(portal.exit.face.opposite());
                rise = portal.rise;
                Course { ray: portal.carry_ray(ray), cell: portal.exit.front(), depth, entry }
            }
        };
        // From the very end of a mirror a ray can run along a grid line, and rounding must not put
        // it on the far side.
        let runs_along = course.ray.direction.abs().cmplt(DVec2::splat(ROUNDING));
        let nudge = nudge_into(course.cell, course.ray.at(depth), ROUNDING);
        course.ray.origin += DVec2::select(runs_along, nudge, DVec2::ZERO);
        Some((course, rise))
    }

    /// Whether a straight line joins two points, each given with its height.
    pub fn in_sight(&self, (from, from_height): (DVec2, f64), (to, to_height): (DVec2, f64)) -> bool {
        if from.distance_squared(to) < 1e-12 {
            return true;
        }
        let blocks = |threshold: Threshold| {
            let height = from_height + (to_height - from_height) * threshold.depth;
            height < threshold.bottom || height > threshold.top
        };
        self.follow(Dda, Course::new(from, to - from), 1.0, blocks).is_none()
    }

    /// Whether a grate or a pane stands between two points near each other.
    ///
    /// Sight passes these; a hand does not.
    pub fn is_barred(&self, from: DVec2, to: DVec2) -> bool {
        let ray = Ray { origin: from, direction: to - from };
        cells_between(cell_of(from.min(to)), cell_of(from.max(to))).any(|cell| {
            let Some(Fixture { shape, finish, .. }) = self.tile(cell).fixture else { return false };
            let is_near = |strike: Strike| strike.depth < 1.0;
            finish == Finish::SeeThrough && shape.strike(cell, ray, 0.0, None).is_some_and(is_near)
        })
    }
}

/// The shortest move that takes `point` at least `margin` inside `cell`.
fn nudge_into(cell: IVec2, point: DVec2, margin: f64) -> DVec2 {
    let corner = cell.as_dvec2();
    point.clamp(corner + margin, corner + 1.0 - margin) - point
}
