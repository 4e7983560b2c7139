//! Which of a cell's airs a surface is seen from, and so lit from.

use glam::IVec2;

use super::{Ground, Layer, Slot, SurfaceId, TileKind, World};

/// Among storeys this is a deck. In a flat level it is the ceiling that a ray comes from under: a low wall has the
/// room's ceiling over it when seen from indoors, and the sky when seen from outside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Airspace {
    /// The bits of an `f32`, which can be hashed as a float cannot.
    ceiling: u32,
    pub deck: u8,
    is_roofed: bool,
    on_roof: bool,
}

impl Airspace {
    #[inline(always)]
    pub fn flat(slot: &Slot) -> Self {
        Self { ceiling: (slot.ceiling as f32).to_bits(), deck: 0, is_roofed: slot.is_roofed(), on_roof: slot.on_roof }
    }

    #[inline(always)]
    pub fn on_deck(deck: u8) -> Self {
        Self { deck, ..Self::default() }
    }

    /// A number that differs for any other airspace.
    #[inline(always)]
    pub fn bits(self) -> u64 {
        let flags = u64::from(self.is_roofed) << 1 | u64::from(self.on_roof);
        u64::from(self.ceiling) << 16 | u64::from(self.deck) << 8 | flags
    }

    fn slot(self) -> Slot {
        let ceiling = f32::from_bits(self.ceiling).into();
        // Any surface but the sky makes a ceiling.
        let ceiling_surface = SurfaceId(SurfaceId::SKY.0 + u16::from(self.is_roofed));
        Slot { ceiling, ceiling_surface, on_roof: self.on_roof, ..Slot::VOID }
    }
}

impl World {
    pub fn airspace_of(&self, layer: &Layer) -> Airspace {
        if self.is_flat() { Airspace::flat(&layer.slot) } else { Airspace::on_deck(layer.deck) }
    }

    /// The air of `cell` in an airspace, if it has any there.
    pub fn air_in(&self, airspace: Airspace, cell: IVec2) -> Option<Layer> {
        if !self.is_flat() {
            return self.layer_on_deck(cell, airspace.deck).copied();
        }
        let layer = self.flat_layer(airspace.slot().enter(self.tile_on(0, cell)), cell);
        (layer.slot.floor < layer.ceiling().middle).then_some(layer)
    }

    /// A slot that a ray has found in a cell of a flat level, with what stands in it.
    #[inline]
    pub(super) fn flat_layer(&self, slot: Slot, cell: IVec2) -> Layer {
        let tile = self.tile_on(0, cell);
        let ground = if tile.kind == TileKind::Void { Ground::Void } else { Ground::Floor };
        Layer { fixture: if slot.on_roof { None } else { tile.fixture }, ..Layer::bare(slot, ground) }
    }
}
