//! The ray walk. The picture, the minimap, `trace`, shots, sight and shadows all cross the grid
//! this way.

use glam::{DVec2, IVec2};

use super::{Grid, TileId};
use crate::level::Face;

/// The points `origin + direction * depth`.
///
/// A camera's ray is `facing + plane * s`, one unit long when measured along the facing. Its
/// parameter is therefore the perpendicular depth, and the fisheye never arises.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Ray {
    pub origin: DVec2,
    pub direction: DVec2,
}

impl Ray {
    #[inline]
    pub fn at(self, depth: f64) -> DVec2 {
        self.origin + self.direction * depth
    }

    /// The ray after a mirror at `depth`. It starts from the eye's image, so that depth runs on
    /// unbroken.
    pub fn reflected(self, depth: f64, normal: DVec2) -> Self {
        let direction = self.direction.reflect(normal);
        Self { origin: self.at(depth) - direction * depth, direction }
    }
}

/// A ray arriving in a cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Crossing {
    pub depth: f64,
    pub cell: IVec2,
    /// The face of `cell` that it came through.
    pub face: Face,
}

/// A way to find, in order, the cells that a ray passes.
pub trait Walk {
    /// Moves on to the next crossing. Depths never go back, but for rounding.
    fn step(&mut self) -> Crossing;

    /// Skips crossings, staying within `cells` cells of the current one. This only saves time, so
    /// by default it does nothing and the walk takes every step.
    fn leap(&mut self, _cells: u8) {}

    /// Skips the crossings up to about `depth`, and none past it. Like `leap`, it may do nothing.
    fn skip_to(&mut self, _depth: f64) {}

    /// Walks on to the first cell that does not hold `tile`.
    ///
    /// `None` once the ray has left the map for good.
    #[inline(always)]
    fn leave(&mut self, grid: &Grid, ray: Ray, tile: TileId) -> Option<Crossing> {
        loop {
            let crossing = self.step();
            match grid.get(crossing.cell) {
                Some(cell) if cell.tile != tile => return Some(crossing),
                // A shorter leap would cost more than the steps that it saves.
                Some(cell) if cell.clearance > 2 => self.leap(cell.clearance),
                Some(_) => {}
                None if tile != TileId::VOID => return Some(crossing),
                None if is_departing(grid, ray, crossing.cell) => return None,
                None => {}
            }
        }
    }

    /// Walks on to the cell after `cell`.
    #[inline]
    fn leave_cell(&mut self, cell: IVec2) -> Crossing {
        loop {
            let crossing = self.step();
            if crossing.cell != cell {
                return crossing;
            }
        }
    }
}

/// Whether `cell` is off one side of the map, and the ray is not heading back towards that side.
fn is_departing(grid: &Grid, ray: Ray, cell: IVec2) -> bool {
    let before = cell.cmplt(IVec2::ZERO) & !ray.direction.cmpgt(DVec2::ZERO);
    let beyond = cell.cmpge(grid.size()) & !ray.direction.cmplt(DVec2::ZERO);
    (before | beyond).any()
}

/// Starts a walk. The projection lab has three kinds; everything else uses [`Dda`].
pub trait Finder: Copy {
    type Walk: Walk;

    /// The walk of a ray that is in `cell` at `depth`.
    fn start(self, ray: Ray, cell: IVec2, depth: f64) -> Self::Walk;
}

/// The digital differential analyser: the depths of the next x and y grid lines race, and the
/// nearer wins.
#[derive(Clone, Copy)]
pub struct Dda;

pub struct DdaWalk {
    pub x: Axis,
    pub y: Axis,
}

/// A walk's progress along x or along y.
pub struct Axis {
    cell: i32,
    /// 1 or -1: which way `cell` goes at each line.
    step: i32,
    /// The depth at which the ray meets this axis's next grid line.
    pub next: f64,
    /// The depth between one line and the next.
    gap: f64,
    /// The inverse of `gap`: lines crossed for each unit of depth.
    speed: f64,
    /// The face by which the ray enters a cell across these lines.
    face: Face,
}

impl Axis {
    #[inline]
    fn new(origin: f64, direction: f64, cell: i32, [forwards, backwards]: [Face; 2]) -> Self {
        let speed = direction.abs();
        // Finite even for a zero component, which then loses every race and needs no special case.
        let gap = 1.0 / speed.max(1e-200);
        let is_backwards = direction < 0.0;
        let step = if is_backwards { -1 } else { 1 };
        let face = if is_backwards { backwards } else { forwards };
        let low_line = f64::from(cell);
        let to_line = if is_backwards { origin - low_line } else { low_line + 1.0 - origin };
        Self { cell, step, next: to_line * gap, gap, speed, face }
    }

    #[inline]
    fn advance(&mut self, lines: i32) {
        debug_assert!(lines >= 0, "a walk never goes back");
        self.cell += self.step * lines;
        self.next += self.gap * f64::from(lines);
    }
}

impl Finder for Dda {
    type Walk = DdaWalk;

    #[inline]
    fn start(self, ray: Ray, cell: IVec2, _depth: f64) -> DdaWalk {
        DdaWalk {
            x: Axis::new(ray.origin.x, ray.direction.x, cell.x, [Face::West, Face::East]),
            y: Axis::new(ray.origin.y, ray.direction.y, cell.y, [Face::North, Face::South]),
        }
    }
}

impl Walk for DdaWalk {
    #[inline(always)]
    fn step(&mut self) -> Crossing {
        let cross = |axis: &mut Axis| {
            let depth = axis.next;
            axis.advance(1);
            (depth, axis.face)
        };
        let x_wins = self.x.next < self.y.next;
        let (depth, face) = if x_wins { cross(&mut self.x) } else { cross(&mut self.y) };
        Crossing { depth, cell: IVec2::new(self.x.cell, self.y.cell), face }
    }

    #[inline(always)]
    fn leap(&mut self, cells: u8) {
        let edge = |axis: &Axis| axis.next + axis.gap * f64::from(cells);
        self.skip_to(edge(&self.x).min(edge(&self.y)));
    }

    #[inline(always)]
    fn skip_to(&mut self, depth: f64) {
        for axis in [&mut self.x, &mut self.y] {
            // Adding 0.999 rounds up, but never so far as to cross a line at `depth` itself.
            // Counting one line too few is harmless: the next step crosses it.
            axis.advance(((depth - axis.next) * axis.speed + 0.999) as i32);
        }
    }
}
