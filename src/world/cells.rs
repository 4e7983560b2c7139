//! Changing a cell of a world in play.

use glam::IVec2;

use super::{Side, Tile, TileId, World, build};
use crate::level::{
    Face, LevelFile, VOID,
    tiles::{Mirror, Open, TileSpec},
};

/// Why a cell was not changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CellError {
    /// The cell is not on the map, or the level has no such storey.
    #[error("cell {0} is outside the map")]
    OutsideMap(IVec2),
    /// The level's legend has no such character.
    #[error("the level's legend has no {0:?}")]
    UnknownTile(char),
    /// The character stands for a door, lift, pushwall or turning mirror.
    #[error("{0:?} is a door, lift, pushwall or turning mirror, and those cannot be added in play")]
    MovingTile(char),
    /// The cell holds a door, lift, pushwall, turning mirror or optic's pane, or it holds or faces a portal.
    #[error("cell {0} belongs to a door, lift, pushwall, turning mirror, pane or portal")]
    InUse(IVec2),
    /// The level has as many different tiles as it can hold.
    #[error("the level has reached the limit of 65,535 different tiles")]
    TooManyTiles,
}

impl World {
    /// Gives a cell the tile of a legend character. `file` is the level that this world was built from.
    pub fn set_cell(&mut self, file: &LevelFile, storey: u8, cell: IVec2, character: char) -> Result<(), CellError> {
        if self.grid.index(cell).is_none() || storey > self.top_storey() {
            return Err(CellError::OutsideMap(cell));
        }
        if self.is_in_use(storey, cell) {
            return Err(CellError::InUse(cell));
        }
        let id = match file.legend.get(&character) {
            None if character == VOID => TileId::VOID,
            None => return Err(CellError::UnknownTile(character)),
            Some(
                TileSpec::Door(_)
                | TileSpec::Pushwall(_)
                | TileSpec::Open(Open { lift: Some(_), .. })
                | TileSpec::Mirror(Mirror { name: Some(_), .. }),
            ) => return Err(CellError::MovingTile(character)),
            Some(_) => self.tile_for(file, storey, cell, character).ok_or(CellError::TooManyTiles)?,
        };
        if self.set_tile(storey, cell, id) { Ok(()) } else { Err(CellError::TooManyTiles) }
    }

    fn is_in_use(&self, storey: u8, cell: IVec2) -> bool {
        let is_portal = |side: Side| matches!(side, Side::Portal(_));
        let faces_portal =
            |face: Face| is_portal(self.tile_on(storey, cell + face.outward()).sides[face.opposite() as usize]);
        let tile = self.tile_on(storey, cell);
        tile.part.is_some()
            || tile.sides.into_iter().any(is_portal)
            || Face::ALL.into_iter().any(faces_portal)
            || self.panes.contains_key(&(storey, cell.x, cell.y))
            || self.parts.iter().any(|part| part.covers(storey, cell))
    }

    fn tile_for(&mut self, file: &LevelFile, storey: u8, cell: IVec2, character: char) -> Option<TileId> {
        self.id_of(build::lone_tile(file, self, storey, cell, character)?)
    }

    /// The id of a tile, which is added to the world if it is new. `None` if there is no room for it.
    pub(super) fn id_of(&mut self, tile: Tile) -> Option<TileId> {
        self.highest = self.highest.max(tile.highest());
        // A sliding pushwall's own tiles change as it goes, so none of them can be shared.
        let is_sliding = |index: usize| self.parts.iter().any(|part| part.owns(TileId(index as u16)));
        let known = (0..self.tiles.len()).find(|&index| self.tiles[index] == tile && !is_sliding(index));
        if known.is_none() {
            if self.tiles.len() >= usize::from(u16::MAX) {
                return None;
            }
            self.tiles.push(tile);
        }
        Some(TileId(known.unwrap_or(self.tiles.len() - 1) as u16))
    }
}
