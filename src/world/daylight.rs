//! How much of the sky each part of the map sees.

use glam::{DVec2, IVec2, Vec2, Vec3};

use super::{Grid, Tile, TileKind, cell_of, cells_between};
use crate::level::Face;

/// Daylight keeps this much of itself, out of 256, for each cell that it goes indoors.
const SPILL: u32 = 140;
/// It goes no further indoors than this many cells.
const SPILL_CELLS: usize = 4;

pub struct Daylight {
    pub color: Vec3,
    /// A quad for each cell, row by row: the exposure of its corners, from 0 for none of the sky to
    /// 255 for all of it. From the lowest byte, they are north-west, north-east, south-west and
    /// south-east. One load then serves a bilinear sample.
    pub corners: Vec<u32>,
}

impl Daylight {
    pub fn new(color: Vec3, grid: &Grid, tiles: &[Tile]) -> Self {
        let tile = |cell| &tiles[grid.tile(cell).index()];
        let cells = || cells_between(IVec2::ZERO, grid.size() - 1);
        let is_open = |cell| tile(cell).kind == TileKind::Open;
        let under_sky = |cell| is_open(cell) && !tile(cell).slot.is_roofed();
        let direct = |cell| if under_sky(cell) { 255 } else { 0 };
        let mut exposure: Vec<u32> = cells().map(direct).collect();
        let at = |exposure: &[u32], cell| grid.index(cell).map_or(0, |index| exposure[index]);

        for _ in 0..SPILL_CELLS {
            let spilt = |cell: IVec2| {
                if !is_open(cell) {
                    return 0;
                }
                let around = Face::ALL.map(|face| at(&exposure, cell + face.outward()));
                let brightest = around.into_iter().fold(0, u32::max);
                at(&exposure, cell).max(brightest * SPILL / 256)
            };
            exposure = cells().map(spilt).collect();
        }

        // A corner takes the mean of the open cells that touch it, so that walls do not darken it.
        let corner = |corner: IVec2| {
            let mut sum = 0;
            let mut count = 0;
            for cell in [corner - 1, corner - IVec2::Y, corner - IVec2::X, corner] {
                if is_open(cell) {
                    sum += at(&exposure, cell);
                    count += 1;
                }
            }
            let mean = u32::checked_div(sum, count).unwrap_or(255);
            debug_assert!(mean <= 255, "an exposure fits in a byte");
            mean as u8
        };
        let steps = [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE];
        let quad = |cell: IVec2| u32::from_le_bytes(steps.map(|step| corner(cell + step)));
        Self { color, corners: cells().map(quad).collect() }
    }

    /// How much of the sky one point sees, from 0 to 1. Beyond the map, it sees all of it.
    #[inline(always)]
    pub fn exposure_at(&self, grid: &Grid, point: DVec2) -> f32 {
        let cell = cell_of(point);
        let Some(index) = grid.index(cell) else { return 1.0 };
        let quad = self.corners[index].to_le_bytes().map(f32::from);
        let [north_west, north_east, south_west, south_east] = quad;
        let Vec2 { x, y } = (point - cell.as_dvec2()).as_vec2();
        let north = north_west + (north_east - north_west) * x;
        let south = south_west + (south_east - south_west) * x;
        (north + (south - north) * y) / 255.0
    }
}
