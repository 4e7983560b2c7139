//! Smooth samples of a shadow map or of the daylight, along a ray.
//!
//! The lanes are sixteen points on the ray. A bilinear sample needs the four corners of the square
//! that its point lies in, and each fetch is dear. So the grid stores all four in one `u32`, a
//! *quad*, at the price of holding every value four times:
//!
//! | Bits | 0 to 7 | 8 to 15 | 16 to 23 | 24 to 31 |
//! | --- | --- | --- | --- | --- |
//! | Corner | North-west | North-east | South-west | South-east |
//!
//! Each byte runs from 0 for dark to 255 for fully lit.

use glam::Vec2;

use super::simd::{Floats, Simd, Words};
use crate::render::frame::Block;

/// A grid of quads, row by row. Each square is one unit wide.
pub struct Quads<'a> {
    pub quads: &'a [u32],
    pub width: i32,
    /// Positions are clamped to between zero and this.
    pub last: Vec2,
}

impl Quads<'_> {
    /// Bilinear samples, from 0 to 1, at `origin + direction * depth`.
    #[inline(always)]
    pub fn along<S: Simd>(&self, origin: Vec2, direction: Vec2, depth: S::Floats) -> S::Floats {
        let float = S::Floats::splat;
        let word = S::Words::splat;
        let x = (float(origin.x) + float(direction.x) * depth).clamp(0.0, self.last.x);
        let y = (float(origin.y) + float(direction.y) * depth).clamp(0.0, self.last.y);
        let column = x.truncate();
        let row = y.truncate();
        debug_assert!(column.all_below(self.width as u32), "a sample stays in its row");
        let eastwards = x - column.to_floats();
        let southwards = y - row.to_floats();

        let mut indices = Block::default();
        (row * word(self.width as u32) + column).store(&mut indices);
        let quads = S::Words::gather(self.quads, &indices);
        let north_west = (quads & word(0xff)).to_floats();
        let north_east = (quads.shr(8) & word(0xff)).to_floats();
        let south_west = (quads.shr(16) & word(0xff)).to_floats();
        let south_east = quads.shr(24).to_floats();

        let north = north_west + (north_east - north_west) * eastwards;
        let south = south_west + (south_east - south_west) * eastwards;
        (north + (south - north) * southwards) * float(1.0 / 255.0)
    }
}
