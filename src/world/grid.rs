//! Which tile each cell holds, and how far around it the cells hold the same one.
//!
//! In a level with storeys or slopes, each number stands for a whole stack of tiles.

use glam::IVec2;

use super::TileId;
use crate::level::cells_between;

/// The longest leap. It also bounds how many cells [`Grid::set`] has to revisit.
const MOST_CLEARANCE: i32 = 63;

#[derive(Clone, Copy)]
pub struct Cell {
    pub tile: TileId,
    /// Every cell this many steps away or fewer, diagonals included, holds the same tile. A ray can
    /// leap that far without looking.
    pub clearance: u8,
}

#[derive(Clone)]
pub struct Grid {
    size: IVec2,
    cells: Vec<Cell>,
}

impl Grid {
    /// `tiles` runs row by row.
    pub fn new(size: IVec2, tiles: &[TileId]) -> Self {
        debug_assert_eq!(tiles.len(), size.element_product() as usize, "each cell has a tile");
        let clearance = MOST_CLEARANCE as u8;
        let cells = tiles.iter().map(|&tile| Cell { tile, clearance }).collect();
        let mut grid = Self { size, cells };
        // A distance transform: one sweep from the north-west and one from the south-east.
        let behind = [IVec2::NEG_X, IVec2::NEG_ONE, IVec2::NEG_Y, IVec2::new(1, -1)];
        let ahead = behind.map(|step| -step);
        for y in 0..size.y {
            for x in 0..size.x {
                grid.limit_clearance(IVec2::new(x, y), behind);
            }
        }
        for y in (0..size.y).rev() {
            for x in (0..size.x).rev() {
                grid.limit_clearance(IVec2::new(x, y), ahead);
            }
        }
        grid
    }

    /// Holds a cell's clearance to one more than each neighbour's, or to 0 beside another tile.
    fn limit_clearance(&mut self, cell: IVec2, steps: [IVec2; 4]) {
        let Some(index) = self.index(cell) else { return };
        for step in steps {
            let allowed = match self.get(cell + step) {
                Some(other) if other.tile == self.cells[index].tile => other.clearance + 1,
                _ => 0,
            };
            self.cells[index].clearance = self.cells[index].clearance.min(allowed);
        }
    }

    pub fn size(&self) -> IVec2 {
        self.size
    }

    /// A cell's place in any array that runs row by row over the map.
    #[inline(always)]
    pub fn index(&self, cell: IVec2) -> Option<usize> {
        // As a `u32`, a negative number is huge, so one comparison checks both ends.
        let inside = (cell.x as u32) < self.size.x as u32 && (cell.y as u32) < self.size.y as u32;
        inside.then(|| cell.y as usize * self.size.x as usize + cell.x as usize)
    }

    #[inline(always)]
    pub fn get(&self, cell: IVec2) -> Option<Cell> {
        self.index(cell).map(|index| self.cells[index])
    }

    #[inline(always)]
    pub fn tile(&self, cell: IVec2) -> TileId {
        self.get(cell).map_or(TileId::VOID, |cell| cell.tile)
    }

    /// Changes one cell, and shortens the leaps that would have passed over it.
    pub fn set(&mut self, cell: IVec2, tile: TileId) {
        let Some(index) = self.index(cell) else { return };
        self.cells[index].tile = tile;
        for near in cells_between(cell - MOST_CLEARANCE, cell + MOST_CLEARANCE) {
            if let Some(index) = self.index(near) {
                let allowed = (near.chebyshev_distance(cell) as u8).saturating_sub(1);
                self.cells[index].clearance = self.cells[index].clearance.min(allowed);
            }
        }
    }
}
