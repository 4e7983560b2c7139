//! Gives each wall and roof one height, from the rooms around it. docs/storeys.md has the rules.
//!
//! A flat level needs none of this: there, a wall is as high as the cell that it is seen from says.

use glam::{DVec2, IVec2};

use super::storey::{Builder, Entry};
use crate::{
    level::tiles::{Mirror, TileSpec, Wall},
    world::{Tile, TileKind, cells_between, tile::Reach},
};

/// A wall looks this many cells away for rooms.
pub const ROOM_REACH: i32 = 16;

fn directions() -> impl Iterator<Item = IVec2> {
    cells_between(IVec2::NEG_ONE, IVec2::ONE).filter(|&step| step != IVec2::ZERO)
}

/// For each cell, row by row, the `Open` entry whose ceiling it has.
#[derive(Default)]
pub struct Ceilings {
    of_rooms: Vec<Option<Entry>>,
    /// Those too that walls with a height have taken from a room.
    of_all: Vec<Option<Entry>>,
}

impl Builder<'_> {
    pub(super) fn find_ceilings(&mut self) {
        let room = |cell| match self.spec(cell)? {
            TileSpec::Open(_) => self.entry(cell),
            TileSpec::Wall(_) | TileSpec::Mirror(Mirror { along: None, .. }) => None,
            spec => Some(self.ground(cell, spec)),
        };
        self.ceilings.of_rooms = self.all_cells().map(room).collect();
        let any = |cell| self.room(cell).or_else(|| self.borrowed_ceiling(cell));
        self.ceilings.of_all = self.all_cells().map(any).collect();
    }

    fn room(&self, cell: IVec2) -> Option<Entry> {
        self.ceilings.of_rooms[self.index(cell)?]
    }

    fn nearest_rooms(&self, cell: IVec2) -> impl Iterator<Item = Entry> {
        let ring = move |distance: i32| directions().filter_map(move |step| self.room(cell + step * distance));
        (1..=ROOM_REACH).find(|&distance| ring(distance).next().is_some()).into_iter().flat_map(ring)
    }

    fn ceiling_height(&self, room: Entry) -> f64 {
        self.plain(room).ceiling().highest()
    }

    /// The room whose ceiling goes on over a wall with a height.
    fn borrowed_ceiling(&self, cell: IVec2) -> Option<Entry> {
        let (TileSpec::Wall(Wall { height: Some(_), .. }) | TileSpec::Mirror(Mirror { height: Some(_), .. })) =
            self.spec(cell)?
        else {
            return None;
        };
        let top = self.plain(self.entry(cell)?).gap().0;
        let roofed = self.nearest_rooms(cell).filter(|&room| self.plain(room).slot.is_roofed());
        let highest = roofed.max_by(|&one, &other| self.ceiling_height(one).total_cmp(&self.ceiling_height(other)));
        highest.filter(|&room| self.ceiling_height(room) > top)
    }

    /// Completes the tile of a cell with how high it, or its roof, reaches.
    pub(super) fn with_heights(&self, cell: IVec2, mut tile: Tile) -> Tile {
        let Some(index) = self.index(cell).filter(|_| self.is_stacked) else { return tile };
        if tile.kind == TileKind::Open {
            tile.relief.roof = tile.above.unwrap_or(tile.slot.ceiling_surface);
        } else if let Some(room) = self.ceilings.of_all[index] {
            let lender = self.plain(room);
            tile.slot.ceiling = self.ceiling_height(room);
            tile.slot.ceiling_surface = lender.slot.ceiling_surface;
            tile.relief.ceiling_slope = DVec2::ZERO;
            tile.relief.roof = lender.above.unwrap_or(lender.slot.ceiling_surface);
        }

        if tile.kind == (TileKind::Block { height: None }) {
            let base = tile.relief.base;
            let open = self.reach_of(self.nearest_rooms(cell), f64::NEG_INFINITY).open;
            let covered =
                self.reach_of(directions().filter_map(|step| self.room(cell + step)), f64::NEG_INFINITY).covered;
            let or = |height: f64, otherwise: f64| if height.is_finite() { height } else { otherwise };
            tile.relief.reach = Reach { open: or(open, base + 1.0), covered: or(covered, base) };
        } else if tile.slot.is_roofed() {
            let around = cells_between(cell - 1, cell + 1).filter_map(|near| self.ceilings.of_all[self.index(near)?]);
            tile.relief.reach = self.reach_of(around, tile.ceiling().highest());
        }
        tile
    }

    /// The highest ceiling height among some rooms, and `least`.
    fn reach_of(&self, rooms: impl Iterator<Item = Entry>, least: f64) -> Reach {
        let mut reach = Reach { open: least, covered: least };
        for room in rooms {
            let height = self.ceiling_height(room);
            reach.open = reach.open.max(height);
            if self.plain(room).slot.is_roofed() {
                reach.covered = reach.covered.max(height);
            }
        }
        reach
    }
}
