//! Finding a cell's tiles and layers, by storey or by height.

use glam::{DVec2, DVec3, IVec2};

use super::{
    Side, SurfaceId, Tile, TileId, TileKind, World, cell_of, centre_of,
    layer::{LEVEL, Layer},
    stack::Stack,
};
use crate::level::Face;

/// Something that stands on a floor is looked for this far above its feet, which may be a hair inside that floor.
const ANKLE: f64 = 0.015;

impl World {
    /// Whether it has neither storeys nor slopes. How high its walls are then depends on where they are seen from.
    #[inline(always)]
    pub fn is_flat(&self) -> bool {
        self.stacks.is_flat()
    }

    /// The number of the highest storey.
    pub fn top_storey(&self) -> u8 {
        self.bases.len() as u8 - 1
    }

    pub fn base(&self, storey: u8) -> f64 {
        self.bases[usize::from(storey.min(self.top_storey()))]
    }

    #[inline(always)]
    pub fn stack(&self, cell: IVec2) -> &Stack {
        self.stacks.get(self.grid.tile(cell))
    }

    #[inline(always)]
    pub fn layers(&self, cell: IVec2) -> &[Layer] {
        &self.stack(cell).layers
    }

    /// The layer of `cell` that holds a height at `point`, or else the next one up. `None` in a flat level's full wall.
    #[inline]
    pub fn layer_in(&self, cell: IVec2, point: DVec2, height: f64) -> Option<&Layer> {
        let stack = self.stack(cell);
        Some(&stack.layers[stack.layer_index(point - centre_of(cell), height)?])
    }

    /// The layer that something is in, given where its feet are.
    #[inline]
    pub fn layer_at(&self, feet: DVec3) -> Option<&Layer> {
        self.layer_in(cell_of(feet.truncate()), feet.truncate(), feet.z + ANKLE)
    }

    #[inline]
    pub fn layer_on_deck(&self, cell: IVec2, deck: u8) -> Option<&Layer> {
        self.layers(cell).iter().find(|layer| layer.deck == deck)
    }

    /// The heights of the floor and the ceiling around some feet. `None` in the void, or in a flat level's full wall.
    pub fn gap_at(&self, feet: DVec3) -> Option<(f64, f64)> {
        let layer = self.layer_at(feet).filter(|layer| layer.ground != super::Ground::Void)?;
        Some(layer.gap(offset_in_cell(feet.truncate())))
    }

    /// The height of what some feet stand on, or would fall to. Where there is nothing, it is 0.
    pub fn floor_below(&self, feet: DVec3) -> f64 {
        self.gap_at(feet).map_or(0.0, |(floor, _)| floor)
    }

    /// The surface that some feet stand on, or would fall to.
    pub fn surface_below(&self, feet: DVec3) -> SurfaceId {
        self.layer_at(feet).map_or(SurfaceId::SKY, |layer| layer.slot.floor_surface)
    }

    /// The storey that some feet are on: that of the floor under them.
    ///
    /// A lift, a fall or a jump passes from one storey to another, and there it goes by their bases.
    pub fn storey_at(&self, feet: DVec3) -> u8 {
        const NEARLY: f64 = 0.25;
        let by_height = self.bases.iter().rposition(|&base| base <= feet.z + NEARLY).unwrap_or(0) as u8;
        let Some(layer) = self.layer_at(feet) else { return by_height };
        let is_lift = self.tile_on(layer.storey, cell_of(feet.truncate())).relief.is_lift;
        let floor = layer.floor().at(offset_in_cell(feet.truncate()));
        let is_aloft = feet.z > floor + 0.5 + NEARLY && self.base(by_height) > floor;
        if is_lift || is_aloft { by_height } else { layer.storey }
    }

    #[inline]
    pub fn tile_id(&self, storey: u8, cell: IVec2) -> TileId {
        self.stack(cell).tiles.get(usize::from(storey)).copied().unwrap_or(TileId::VOID)
    }

    #[inline]
    pub fn tile_on(&self, storey: u8, cell: IVec2) -> &Tile {
        &self.tiles[self.tile_id(storey, cell).index()]
    }

    /// Gives one storey of a cell another tile. Returns `false` if the world has no room for another kind of stack.
    pub fn set_tile(&mut self, storey: u8, cell: IVec2, id: TileId) -> bool {
        let mut ids = self.stack(cell).tiles.clone();
        ids.resize(ids.len().max(usize::from(storey) + 1), TileId::VOID);
        ids[usize::from(storey)] = id;
        let Some(stack) = self.stacks.find_or_add(ids, &self.tiles) else { return false };
        self.grid.set(cell, stack);
        self.changes.touch(cell, cell);
        true
    }

    /// The height of a storey's floor, or of the top of its wall, at a point. Where it has neither, it is the base.
    pub fn floor_on(&self, storey: u8, point: DVec2) -> f64 {
        let tile = self.tile_on(storey, cell_of(point));
        match tile.kind {
            TileKind::Open => tile.floor().at(offset_in_cell(point)),
            TileKind::Block { height: Some(height) } => height,
            _ => self.base(storey),
        }
    }

    /// The same, but where the storey has a space, of the first one under it that has not.
    pub fn floor_from(&self, storey: u8, point: DVec2) -> f64 {
        self.floor_on(self.first_storey_down(storey, cell_of(point)).unwrap_or(0), point)
    }

    /// The first storey, from this one down, that holds something in `cell`.
    pub fn first_storey_down(&self, storey: u8, cell: IVec2) -> Option<u8> {
        (0..=storey).rfind(|&storey| self.tile_on(storey, cell).kind != TileKind::Void)
    }

    /// The height that a face of `cell` stands on, in a world that is not flat.
    pub fn foot_of(&self, storey: u8, cell: IVec2, face: Face) -> f64 {
        self.floor_on(storey, centre_of(cell + face.outward()))
    }

    /// What a face of `cell` does at a height, and the storey that it belongs to there.
    pub fn side_at(&self, cell: IVec2, face: Face, point: DVec2, height: f64) -> (Side, u8) {
        if self.is_flat() {
            let tile = self.tile_on(0, cell);
            return (if height <= tile.gap().0 { tile.sides[face as usize] } else { Side::Solid }, 0);
        }
        let Some(piece) = self.stack(cell).piece_at(point - centre_of(cell), height) else { return (Side::Solid, 0) };
        let tile = &self.tiles[piece.tile.index()];
        let storey = tile.relief.storey;
        let side = tile.sides[face as usize];
        let is_in_opening = || !piece.is_roof && height <= tile.opening_top(self.foot_of(storey, cell, face)) + LEVEL;
        (if side != Side::Solid && is_in_opening() { side } else { Side::Solid }, storey)
    }

    /// Moves a point that lies exactly on a wall's face, or the map's edge, a hair into the open cell beside it.
    pub fn off_the_wall(&self, storey: u8, point: DVec2) -> DVec2 {
        const HAIR: f64 = 1e-9;
        let nudged = [DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::ONE].map(|back| point - back * HAIR);
        nudged.into_iter().find(|&near| self.tile_on(storey, cell_of(near)).kind == TileKind::Open).unwrap_or(point)
    }
}

/// How far a point is from the middle of its cell.
#[inline]
pub fn offset_in_cell(point: DVec2) -> DVec2 {
    point - centre_of(cell_of(point))
}

/// How far from the middle of `cell` that part of it is which is nearest to a point.
#[inline]
pub fn nearest_offset(cell: IVec2, point: DVec2) -> DVec2 {
    (point - centre_of(cell)).clamp(DVec2::splat(-0.5), DVec2::splat(0.5))
}
