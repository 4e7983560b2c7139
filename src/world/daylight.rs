//! How much of the sky each part of the map sees.

use glam::{IVec2, Vec3};

use super::{Grid, Tile, TileKind, cells_between};
use crate::level::Face;

/// Daylight keeps this much of itself, out of 256, for each cell that it goes indoors.
const SPILL: u32 = 140;
const SPILL_CELLS: usize = 4;

pub struct Daylight {
    pub color: Vec3,
    /// For each cell, row by row, the exposure of its corners as four bytes: north-west, north-east, south-west and
    /// south-east. One load then serves a bilinear sample.
    pub corners: Vec<u32>,
}

impl Daylight {
    pub fn new(color: Vec3, grid: &Grid, tiles: &[Tile]) -> Self {
        let tile = |cell| &tiles[grid.tile(cell).index()];
        let cells = || cells_between(IVec2::ZERO, grid.size() - 1);
        let is_open = |cell| tile(cell).kind == TileKind::Open;
        let under_sky = |cell| is_open(cell) && !tile(cell).slot.is_roofed();
        let mut exposure: Vec<u32> = cells().map(|cell| if under_sky(cell) { 255 } else { 0 }).collect();
        let at = |exposure: &[u32], cell| grid.index(cell).map_or(0, |index| exposure[index]);

        for _ in 0..SPILL_CELLS {
            let spilt = |cell: IVec2| {
                let brightest = Face::ALL.map(|face| at(&exposure, cell + face.outward())).into_iter().max();
                at(&exposure, cell).max(if is_open(cell) { brightest.unwrap_or(0) * SPILL / 256 } else { 0 })
            };
            exposure = cells().map(spilt).collect();
        }

        // A corner takes the mean of the open cells that touch it, so that walls do not darken it.
        let corner = |corner: IVec2| {
            let touching = cells_between(corner - 1, corner).filter(|&cell| is_open(cell));
            let (sum, count) = touching.fold((0, 0), |(sum, count), cell| (sum + at(&exposure, cell), count + 1));
            sum.checked_div(count).unwrap_or(255) as u8
        };
        let steps = [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE];
        Self { color, corners: cells().map(|cell| u32::from_le_bytes(steps.map(|step| corner(cell + step)))).collect() }
    }
}
