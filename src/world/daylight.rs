//! How much of the sky each part of the map sees.

use glam::{DVec2, IVec2, Vec2, Vec3};

use super::{Ground, Layer, World, cell_of, cells_between, layer::LEVEL};
use crate::level::Face;

/// Daylight keeps this much of itself, out of 256, for each cell that it goes indoors.
const SPILL: u32 = 140;
/// It goes no further indoors than this many cells.
const SPILL_CELLS: usize = 4;

pub struct Daylight {
    pub color: Vec3,
    /// By deck.
    pub decks: Vec<Exposure>,
}

/// The daylight of one deck, from the map's north-west corner as far as that deck has cells.
pub struct Exposure {
    pub size: IVec2,
    /// A quad for each cell, row by row: the exposure of its corners, from 0 for none of the sky to
    /// 255 for all of it. From the lowest byte, they are north-west, north-east, south-west and
    /// south-east. One load then serves a bilinear sample.
    pub corners: Vec<u32>,
}

/// How much of the sky each cell of one deck sees. `None` where daylight has no layer to be in.
struct Cells {
    size: IVec2,
    values: Vec<Option<u8>>,
}

fn index_in(size: IVec2, cell: IVec2) -> Option<usize> {
    (cell.cmpge(IVec2::ZERO) & cell.cmplt(size)).all().then(|| (cell.y * size.x + cell.x) as usize)
}

impl Cells {
    fn get(&self, cell: IVec2) -> Option<u8> {
        self.values[index_in(self.size, cell)?]
    }

    fn set(&mut self, cell: IVec2, value: u8) {
        self.values[(cell.y * self.size.x + cell.x) as usize] = Some(value);
    }

    /// A corner takes the mean of the open cells that touch it, so that walls do not darken it.
    fn corners(&self) -> Exposure {
        let corner = |corner: IVec2| {
            let around = [corner - 1, corner - IVec2::Y, corner - IVec2::X, corner].map(|cell| self.get(cell));
            let sum: u32 = around.into_iter().flatten().map(u32::from).sum();
            sum.checked_div(around.into_iter().flatten().count() as u32).unwrap_or(255) as u8
        };
        let steps = [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE];
        let quad = |cell: IVec2| u32::from_le_bytes(steps.map(|step| corner(cell + step)));
        Exposure { size: self.size, corners: cells_between(IVec2::ZERO, self.size - 1).map(quad).collect() }
    }
}

impl Daylight {
    pub fn new(color: Vec3, world: &World) -> Self {
        // A flat level has one deck, so the tops of its walls take the light of the floors around them.
        let is_open =
            |layer: &&Layer| layer.ground == Ground::Floor || !world.is_flat() && layer.ground != Ground::Void;
        let open_layers = |cell: IVec2| world.layers(cell).iter().filter(is_open);
        let all_layers = || {
            let cells = cells_between(IVec2::ZERO, world.grid.size() - 1);
            cells.flat_map(|cell| open_layers(cell).map(move |layer| (cell, layer)))
        };

        let mut sizes = vec![IVec2::ONE; world.decks()];
        sizes[0] = world.grid.size();
        for (cell, layer) in all_layers() {
            let size = &mut sizes[usize::from(layer.deck)];
            *size = size.max(cell + 1);
        }
        let empty = |size: IVec2| Cells { size, values: vec![None; size.element_product() as usize] };
        let mut decks: Vec<Cells> = sizes.into_iter().map(empty).collect();
        for (cell, layer) in all_layers() {
            decks[usize::from(layer.deck)].set(cell, if layer.slot.is_roofed() { 0 } else { 255 });
        }

        // It spreads a cell at a time, from under the sky to each layer that it has not yet got to.
        let mut spill = |from: &mut dyn Iterator<Item = (IVec2, &Layer)>, exposure: u8| {
            let mut reached = Vec::new();
            for (cell, layer) in from {
                for face in Face::ALL {
                    let next = cell + face.outward();
                    let edge = face.normal() / 2.0;
                    for other in open_layers(next).filter(|other| other.slot.is_roofed()) {
                        let deck = &mut decks[usize::from(other.deck)];
                        if layer.overlap(edge, other, -edge) > LEVEL && deck.get(next) == Some(0) {
                            deck.set(next, exposure);
                            reached.push((next, other));
                        }
                    }
                }
            }
            reached
        };
        let dimmed = |exposure: u8| (u32::from(exposure) * SPILL / 256) as u8;
        let mut exposure = dimmed(255);
        let mut reached = spill(&mut all_layers().filter(|(_, layer)| !layer.slot.is_roofed()), exposure);
        for _ in 1..SPILL_CELLS {
            exposure = dimmed(exposure);
            reached = spill(&mut reached.into_iter(), exposure);
        }
        Self { color, decks: decks.iter().map(Cells::corners).collect() }
    }
}

impl Exposure {
    /// How much of the sky one point sees, from 0 to 1. Beyond the map, it sees all of it.
    #[inline(always)]
    pub fn at(&self, point: DVec2) -> f32 {
        let cell = cell_of(point);
        let Some(index) = index_in(self.size, cell) else { return 1.0 };
        let quad = self.corners[index].to_le_bytes().map(f32::from);
        let [north_west, north_east, south_west, south_east] = quad;
        let Vec2 { x, y } = (point - cell.as_dvec2()).as_vec2();
        let north = north_west + (north_east - north_west) * x;
        let south = south_west + (south_east - south_west) * x;
        (north + (south - north) * y) / 255.0
    }
}
