//! Optics as they stand in a world. Their panes are fixtures of their cells, so all that asks the world meets them.

use std::collections::BTreeMap;

use glam::{DVec2, DVec3, IVec2};

use super::{Finish, Fixture, Shape, Tile, TileId, TileKind, World, cell_of, centre_of};
use crate::level::{
    LevelFile,
    optics::{BeamColor, Handling, Optic, OpticKind},
    things::Thing,
    tiles::Along,
};

/// Above its floor.
pub const PANE_HEIGHT: f64 = 0.75;

/// An optic, as it is at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placed {
    pub kind: OpticKind,
    pub color: BeamColor,
    pub handling: Option<Handling>,
    pub storey: u8,
    pub feet: DVec3,
    pub facing: f64,
    /// An emitter that is not switched on shines nothing.
    pub is_on: bool,
}

/// Each pane that is in place, by storey, column and row, with the tile that it stands on.
pub type Panes = BTreeMap<(u8, i32, i32), (Fixture, TileId)>;

impl Placed {
    pub fn at_start(optic: &Optic, world: &World) -> Self {
        let at = centre_of(cell_of(optic.at));
        Self {
            kind: optic.kind,
            color: optic.color.unwrap_or_default(),
            handling: optic.handling,
            storey: optic.storey,
            feet: at.extend(world.floor_on(optic.storey, at)),
            facing: optic.facing.unwrap_or(0.0),
            is_on: optic.when.is_none(),
        }
    }

    pub fn all_at_start(file: &LevelFile, world: &World) -> Vec<Self> {
        let placed = |thing: &Thing| match thing {
            Thing::Optic(optic) => Some(Self::at_start(optic, world)),
            _ => None,
        };
        file.things.iter().filter_map(placed).collect()
    }

    pub fn cell(&self) -> IVec2 {
        cell_of(self.feet.truncate())
    }

    /// A pane runs across its facing, to the nearest eighth of a turn.
    pub fn shape(&self) -> Shape {
        let eighths = (self.facing / 45.0).round().rem_euclid(4.0) as usize;
        let along = [Along::NorthSouth, Along::Slash, Along::EastWest, Along::Backslash][eighths % 4];
        Shape::Panel { along, slid: 0.0 }
    }

    fn fixture(&self, world: &World) -> Option<Fixture> {
        let surface = world.art.id(self.kind.surface(self.color, self.handling)?);
        let finish = if self.kind == OpticKind::Mirror { Finish::Mirror } else { Finish::SeeThrough };
        Some(Fixture { shape: self.shape(), finish, surface, foot: self.feet.z, top: Some(self.feet.z + PANE_HEIGHT) })
    }
}

impl World {
    /// Whether a cell is level floor with nothing on it.
    pub fn has_room_for_pane(&self, storey: u8, cell: IVec2) -> bool {
        let tile = self.tile_on(storey, cell);
        let is_level = tile.relief.floor_slope == DVec2::ZERO;
        tile.kind == TileKind::Open && tile.fixture.is_none() && tile.part.is_none() && is_level
    }

    /// Makes the world hold the panes of just these optics, where there is room. Returns the cells that changed.
    pub fn set_panes(&mut self, optics: &[Placed]) -> Vec<IVec2> {
        let entry = |optic: &Placed| Some(((optic.storey, optic.cell().x, optic.cell().y), optic.fixture(self)?));
        let wanted: BTreeMap<_, _> = optics.iter().filter_map(entry).collect();
        let mut changed = Vec::new();

        let gone: Vec<_> = self.panes.extract_if(.., |key, (pane, _)| wanted.get(key) != Some(pane)).collect();
        for ((storey, x, y), (_, ground)) in gone {
            self.set_tile(storey, IVec2::new(x, y), ground);
            changed.push(IVec2::new(x, y));
        }
        for ((storey, x, y), pane) in wanted {
            let cell = IVec2::new(x, y);
            if !self.has_room_for_pane(storey, cell) {
                continue;
            }
            let ground = self.tile_id(storey, cell);
            let tile = Tile { fixture: Some(pane), ..self.tiles[ground.index()] };
            if self.id_of(tile).is_some_and(|id| self.set_tile(storey, cell, id)) {
                self.panes.insert((storey, x, y), (pane, ground));
                changed.push(cell);
            }
        }
        changed
    }
}
