//! Where a ray meets something upright, and how it goes on from a mirror or a portal.

use glam::{DVec2, IVec2};

use super::{
    Finish, Fixture, Side, World, cell_of, face_u,
    fixture::{Strike, TIP},
    walk::Ray,
};
use crate::level::{
    Face,
    limits::{MAP_SIDE, STOREYS},
};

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

/// Where a ray meets a cell's side, or a fixture inside the cell.
#[derive(Clone, Copy, Debug)]
pub struct Contact {
    pub depth: f64,
    pub cell: IVec2,
    /// The cell that the ray was in as it struck. At a fixture, this is `cell` itself.
    pub front: IVec2,
    pub storey: u8,
    pub normal: DVec2,
    pub u: f64,
    pub side: Side,
}

impl Contact {
    /// With the face by which a ray comes into `cell` at `depth`.
    #[inline(always)]
    pub fn with_side(ray: Ray, depth: f64, cell: IVec2, face: Face, storey: u8, side: Side) -> Self {
        let u = face_u(face, ray.at(depth) - cell.as_dvec2());
        Self { depth, cell, front: cell + face.outward(), storey, normal: face.normal(), u, side }
    }

    #[inline]
    pub fn with_fixture(cell: IVec2, storey: u8, fixture: &Fixture, strike: &Strike) -> Self {
        let Strike { depth, normal, u, .. } = *strike;
        let side = if fixture.finish == Finish::Mirror { Side::Mirror } else { Side::Solid };
        Self { depth, cell, front: cell, storey, normal, u, side }
    }

    /// A number that is the same for every contact with one face, and differs for any other face.
    ///
    /// | Bits | Hold |
    /// | --- | --- |
    /// | 0 to 1 | The [`Face`] that the normal is nearest to |
    /// | 2 | 1 on a fixture inside the cell, 0 on the cell's own side |
    /// | 3 to 13 | The cell's row |
    /// | 14 to 24 | The cell's column |
    /// | 25 to 31 | The storey |
    #[inline(always)]
    pub fn face_id(&self) -> u32 {
        const { assert!(MAP_SIDE <= 1 << 11 && STOREYS < 1 << 7, "each part fits in its bits") };
        let cell = self.cell.as_uvec2();
        debug_assert!(cell.max_element() < MAP_SIDE as u32, "nothing outside the map has a face");
        let face = Face::towards(self.normal) as u32;
        let is_fixture = u32::from(self.front == self.cell);
        u32::from(self.storey) << 25 | cell.x << 14 | cell.y << 3 | is_fixture << 2 | face
    }

    /// The cell and the face of a [`Self::face_id`], and whether it is on a fixture.
    #[inline(always)]
    pub fn face_of(id: u32) -> (IVec2, Face, bool) {
        let cell = IVec2::new((id >> 14) as i32, (id >> 3) as i32) & 0x7ff;
        (cell, Face::ALL[id as usize % 4], id & 4 != 0)
    }
}

/// After a bounce, a ray starts this much further on, so as not to strike the same panel again.
pub const CLEAR_OF_MIRROR: f64 = 1e-7;
/// A distance, or a component of a direction, that is smaller than this may be rounding alone.
const ROUNDING: f64 = 1e-10;

impl World {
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
}

/// The shortest move that takes `point` at least `margin` inside `cell`.
fn nudge_into(cell: IVec2, point: DVec2, margin: f64) -> DVec2 {
    let corner = cell.as_dvec2();
    point.clamp(corner + margin, corner + 1.0 - margin) - point
}
