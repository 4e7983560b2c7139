//! A short cut: neighbouring rays skip together over the open floor in front of the eye.
//!
//! Only the two outer rays of a bundle walk that part. The picture is the same without this.

use glam::IVec2;

use super::Caster;
use crate::world::walk::{Dda, Finder, Walk};

/// So many neighbouring rays share one look at the floor ahead.
pub const BUNDLE: u32 = 16;

/// No part of a cell is further than this from any other part.
const DIAGONAL: f64 = 1.5;

impl Caster<'_> {
    /// A depth up to which every ray between two columns stays on the tile of the eye's `cell`.
    ///
    /// While the two rays are less than a cell apart, no other cell can get between them without
    /// crossing one of them.
    pub(super) fn clear_depth(&self, cell: IVec2, columns: [u32; 2]) -> f64 {
        if !self.projection.has_even_rays() || self.projection.lens.skew != 0.0 {
            return 0.0;
        }
        let grid = &self.world.grid;
        let open_until = |ray| {
            let crossing = Dda.start(ray, cell, 0.0).leave(grid, ray, grid.tile(cell));
            crossing.map_or(0.0, |crossing| crossing.depth)
        };
        let [left, right] = columns.map(|column| self.projection.ray(column));
        let one_cell_apart = left.direction.distance(right.direction).recip();
        open_until(left).min(open_until(right)).min(one_cell_apart) - DIAGONAL
    }
}
