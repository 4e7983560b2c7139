//! Smooth samples of a shadow map or of the daylight, along a ray.

use glam::Vec2;

use super::simd::{Floats, Simd, Words};
use crate::render::frame::Block;

/// A grid of bytes, in which each entry holds the four corners of its square.
pub struct Quads<'a> {
    pub quads: &'a [u32],
    pub width: i32,
    /// Positions are clamped to this.
    pub last: Vec2,
}

impl Quads<'_> {
    /// Bilinear samples, from 0 to 1, at `origin + direction * depth`.
    #[inline(always)]
    pub fn along<S: Simd>(&self, origin: Vec2, direction: Vec2, depth: S::Floats) -> S::Floats {
        let (float, word) = (S::Floats::splat, S::Words::splat);
        let x = (float(origin.x) + float(direction.x) * depth).max(float(0.0)).min(float(self.last.x));
        let y = (float(origin.y) + float(direction.y) * depth).max(float(0.0)).min(float(self.last.y));
        let (column, row) = (x.truncate(), y.truncate());
        let (x, y) = (x - column.to_floats(), y - row.to_floats());
        let mut indices = Block::default();
        (row * word(self.width as u32) + column).store(&mut indices);
        let quads = S::Words::gather(self.quads, &indices);
        let north_west = (quads & word(0xff)).to_floats();
        let north_east = (quads.shr(8) & word(0xff)).to_floats();
        let south_west = (quads.shr(16) & word(0xff)).to_floats();
        let south_east = quads.shr(24).to_floats();
        let (north, south) = (north_west + (north_east - north_west) * x, south_west + (south_east - south_west) * x);
        (north + (south - north) * y) * float(1.0 / 255.0)
    }
}
