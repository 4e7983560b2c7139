//! The parts of a world that move: doors, lifts, turning mirrors and pushwalls.

use std::borrow::Cow;

use glam::IVec2;

use super::{Incline, Layer, Shape, Tile, TileId, TileKind, World};
use crate::level::{Face, tiles::Along};

#[derive(Clone, Debug)]
pub struct Part {
    pub kind: PartKind,
    pub name: Option<String>,
    pub storey: u8,
    /// The corners of the rectangle of cells that it starts in.
    pub first: IVec2,
    pub last: IVec2,
    /// A tile that no other part shares.
    pub tile: TileId,
    /// More of them, for the cells of a lift whose roofs differ in height.
    pub twins: Vec<TileId>,
    /// How far a door, lift or mirror is on its way, from 0 to 1.
    pub progress: f64,
}

#[derive(Clone, Debug)]
pub enum PartKind {
    Door {
        key: Option<String>,
    },
    Lift {
        from: f64,
        to: f64,
    },
    Mirror {
        along: Along,
    },
    /// The two tiles after its own are spare, for the cells that it straddles as it slides.
    Pushwall {
        distance: u8,
        /// The cells that it now stands in, with the tiles that they show once it has gone.
        covered: Vec<(IVec2, TileId)>,
    },
}

impl Part {
    /// Whether it is a door that opens to anyone: it has no key and no name.
    pub fn is_plain_door(&self) -> bool {
        matches!(self.kind, PartKind::Door { key: None }) && self.name.is_none()
    }

    /// Whether it is a door that is not quite shut.
    pub fn is_ajar(&self) -> bool {
        matches!(self.kind, PartKind::Door { .. }) && self.progress > 0.0
    }

    /// Whether it is a pushwall that stands in `cell`, wholly or partly.
    pub fn covers(&self, storey: u8, cell: IVec2) -> bool {
        storey == self.storey
            && matches!(&self.kind, PartKind::Pushwall { covered, .. } if covered.iter().any(|&(under, _)| under == cell))
    }

    /// Its tile as it is `progress` of the way to its other position.
    pub fn moved(&self, mut tile: Tile, progress: f64) -> Tile {
        match (&self.kind, tile.fixture.as_mut().map(|fixture| &mut fixture.shape)) {
            (PartKind::Door { .. }, Some(Shape::Panel { slid, .. })) => *slid = progress,
            (PartKind::Mirror { along: rest }, Some(Shape::Panel { along, .. })) => {
                *along = if progress < 0.5 { *rest } else { rest.quarter_turned() };
            }
            (PartKind::Lift { from, to }, _) => tile.slot.floor = from + (to - from) * progress,
            _ => {}
        }
        tile
    }

    /// Whether it changes this tile as it moves.
    pub fn owns(&self, tile: TileId) -> bool {
        let spares = if matches!(self.kind, PartKind::Pushwall { .. }) { 2 } else { 0 };
        (self.tile.index()..=self.tile.index() + spares).contains(&tile.index())
    }
}

impl World {
    /// The moving part in a cell of a storey, with its index.
    pub fn part_on(&self, storey: u8, cell: IVec2) -> Option<(usize, &Part)> {
        let index = usize::from(self.tile_on(storey, cell).part?);
        Some((index, &self.parts[index]))
    }

    /// The moving part of a layer: its floor, or its fixture.
    pub fn part_in(&self, layer: &Layer) -> Option<(usize, &Part)> {
        let index = usize::from(layer.part?);
        Some((index, &self.parts[index]))
    }

    /// Sets a door, lift or mirror `progress` of the way, from 0 to 1, to its other position.
    pub fn move_part(&mut self, index: usize, progress: f64) {
        let part = &mut self.parts[index];
        part.progress = progress;
        for &id in [part.tile].iter().chain(&part.twins) {
            self.tiles[id.index()] = part.moved(self.tiles[id.index()], progress);
            self.stacks.refresh(id, &self.tiles);
        }
        self.changes.touch(part.first, part.last);
    }

    /// The layers of a cell, had each part in it got as far as `progress` says.
    pub fn layers_with(&self, cell: IVec2, progress: impl Fn(&Part) -> f64) -> Cow<'_, [Layer]> {
        let stack = self.stack(cell);
        if !stack.has_parts {
            return Cow::Borrowed(&stack.layers);
        }
        let moved = |id: TileId| {
            let tile = self.tiles[id.index()];
            let part = tile.part.map(|part| &self.parts[usize::from(part)]);
            part.map_or(tile, |part| part.moved(tile, progress(part)))
        };
        Cow::Owned(self.stacks.rebuilt(self.grid.tile(cell), moved).layers)
    }

    /// Whether a pushwall could slide into `cell`, bodies and things aside.
    pub fn has_room_for_pushwall(&self, wall: &Part, cell: IVec2) -> bool {
        let tile = self.tile_on(wall.storey, cell);
        let is_level = tile.floor() == Incline::level(self.floor_under_pushwall(wall));
        tile.kind == TileKind::Open && tile.fixture.is_none() && tile.part.is_none() && is_level
    }

    /// The height of the floor that a pushwall slides on.
    pub fn floor_under_pushwall(&self, wall: &Part) -> f64 {
        self.tiles[wall.tile.index()].slot.floor
    }

    /// Takes a pushwall off the map, until [`Self::place_pushwall`].
    pub fn remove_pushwall(&mut self, index: usize) {
        let Part { kind: PartKind::Pushwall { covered, .. }, storey, .. } = &mut self.parts[index] else { return };
        let storey = *storey;
        for (cell, ground) in std::mem::take(covered) {
            self.set_tile(storey, cell, ground);
        }
    }

    /// Puts a pushwall `travel` cells from its start, towards the side `towards`.
    pub fn place_pushwall(&mut self, index: usize, towards: Face, travel: f64) {
        let Part { storey, first, tile: own, .. } = self.parts[index];
        let wall = self.tiles[own.index()];
        let surface = wall.fixture.map_or(wall.faces[0], |block| block.surface);
        let step = towards.outward();
        let between = travel.fract();
        let behind = first + step * travel as i32;
        let cells = [(behind, between), (behind + step, between - 1.0)];
        for (spare, (cell, offset)) in (1..).zip(cells).take(if between == 0.0 { 1 } else { 2 }) {
            let ground = self.tile_id(storey, cell);
            let mut id = own;
            // Among storeys it is a fixture even at rest, so that the cell keeps its own slab and ceiling.
            if between != 0.0 || !self.is_flat() {
                id.0 += spare;
                let part = if between == 0.0 { wall.part } else { None };
                let tile = self.tiles[ground.index()].with_pushwall(towards.normal() * offset, surface);
                self.tiles[id.index()] = Tile { part, ..tile };
                self.stacks.refresh(id, &self.tiles);
            }
            self.set_tile(storey, cell, id);
            if let PartKind::Pushwall { covered, .. } = &mut self.parts[index].kind {
                covered.push((cell, ground));
            }
        }
    }
}
