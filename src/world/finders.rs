//! The two other classic ways to find a wall, for the projection lab.

use glam::{DVec2, IVec2};

use super::{
    cell_of,
    walk::{Crossing, Finder, Ray, Walk},
};
use crate::level::Face;

/// Follows the horizontal and the vertical grid lines separately, and keeps the nearer meeting.
#[derive(Clone, Copy)]
pub struct Intersections;

pub struct IntersectionsWalk {
    ray: Ray,
    cell: IVec2,
    pub vertical: Lines,
    pub horizontal: Lines,
}

/// The points at which a ray meets one family of grid lines.
pub struct Lines {
    pub next: DVec2,
    /// One cell across the lines, and the angle's tangent (or its inverse) along them.
    pub increment: DVec2,
    face: Face,
}

impl Lines {
    /// `across` is the unit vector square to the lines.
    fn new(ray: Ray, cell: IVec2, across: DVec2) -> Self {
        let speed = ray.direction.dot(across);
        let forwards = if speed < 0.0 { -across } else { across };
        // A ray that runs along the lines meets them as good as never.
        let increment = ray.direction / speed.abs().max(1e-100);
        let first_line = (cell.as_dvec2() + 0.5 + forwards / 2.0 - ray.origin).dot(forwards);
        let next = ray.origin + increment * first_line;
        Self { next, increment, face: Face::towards(-forwards) }
    }

    fn depth(&self, ray: Ray) -> f64 {
        (self.next - ray.origin).dot(ray.direction) / ray.direction.length_squared()
    }
}

impl Finder for Intersections {
    type Walk = IntersectionsWalk;

    fn start(self, ray: Ray, cell: IVec2, _depth: f64) -> IntersectionsWalk {
        let vertical = Lines::new(ray, cell, DVec2::X);
        let horizontal = Lines::new(ray, cell, DVec2::Y);
        IntersectionsWalk { ray, cell, vertical, horizontal }
    }
}

impl Walk for IntersectionsWalk {
    fn step(&mut self) -> Crossing {
        let is_vertical = self.vertical.depth(self.ray) < self.horizontal.depth(self.ray);
        let nearer = if is_vertical { &mut self.vertical } else { &mut self.horizontal };
        let depth = nearer.depth(self.ray);
        nearer.next += nearer.increment;
        self.cell -= nearer.face.outward();
        Crossing { depth, cell: self.cell, face: nearer.face }
    }
}

/// Advances by a fixed step and looks where it landed.
///
/// Wrong on purpose: it overshoots walls and skips corners.
#[derive(Clone, Copy)]
pub struct March {
    /// In cells, along the ray.
    pub step: f64,
}

pub struct MarchWalk {
    ray: Ray,
    depth: f64,
    /// The depth that one step adds.
    stride: f64,
}

impl Finder for March {
    type Walk = MarchWalk;

    fn start(self, ray: Ray, _cell: IVec2, depth: f64) -> MarchWalk {
        debug_assert!(self.step > 0.0, "a march that stands still never ends");
        MarchWalk { ray, depth, stride: self.step / ray.direction.length() }
    }
}

impl Walk for MarchWalk {
    #[inline]
    fn step(&mut self) -> Crossing {
        self.depth += self.stride;
        let point = self.ray.at(self.depth);
        let direction = self.ray.direction;
        let cell = cell_of(point);
        // The face is the grid line that lies nearest behind the point.
        let local = point - cell.as_dvec2();
        let past = DVec2::select(direction.cmplt(DVec2::ZERO), 1.0 - local, local);
        let speed = direction.abs();
        let is_vertical = past.x * speed.y < past.y * speed.x || speed.y == 0.0;
        let face = Face::towards(-direction * if is_vertical { DVec2::X } else { DVec2::Y });
        Crossing { depth: self.depth, cell, face }
    }
}
