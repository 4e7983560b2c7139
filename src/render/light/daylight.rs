//! How much of the skylight gets indoors. It spreads from room to room through open air, and fades as it goes.

use std::collections::HashMap;

use foldhash::fast::FixedState;
use glam::{DVec2, IVec2};

use super::facet::panel_normal;
use crate::{
    level::Face,
    world::{Airspace, Finish, Ground, Layer, Shape, World, layer::LEVEL},
};

/// Daylight keeps this much of itself for each cell that it goes indoors.
const SPILL: f32 = 0.547;
/// It goes no further indoors than this many cells.
pub const SPILL_CELLS: u8 = 4;
/// A corner's light is not shared between floors that are further apart than this.
const SAME_FLOOR: f64 = 1.0;

/// A layer of a cell, or the half of one that a thin wall or a door shuts off.
#[derive(Clone, Copy)]
struct Room {
    cell: IVec2,
    layer: Layer,
    /// Points from the middle of the cell into this half. Zero if the room is the whole cell.
    side: DVec2,
}

/// Remembers each room's exposure, for each number of steps that the light may still take.
#[derive(Default)]
pub struct Daylight(HashMap<(IVec2, Airspace, IVec2, u8), f32, FixedState>);

impl Daylight {
    pub fn forget(&mut self) {
        self.0.clear();
    }

    /// How much of the sky a cell's corners see, from 0 to 1: north-west, north-east, south-west and south-east.
    ///
    /// `towards` points into the half of the cell that is meant.
    pub fn corners(&mut self, world: &World, cell: IVec2, layer: Layer, towards: DVec2) -> [f32; 4] {
        let room = Room::new(cell, layer, towards);
        if layer.slot.on_roof {
            return [1.0; 4];
        }
        [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE].map(|corner| self.corner(world, room, cell + corner))
    }

    /// The mean of the rooms that meet at a corner, as far as one can go round it through open air.
    fn corner(&mut self, world: &World, own: Room, corner: IVec2) -> f32 {
        let mut rooms = vec![own];
        let mut next = 0;
        while let Some(&room) = rooms.get(next) {
            let lid = room.lid(world);
            let offset = (corner - room.cell).as_dvec2() - 0.5;
            for face in [DVec2::X, DVec2::Y].map(|axis| Face::towards(offset * axis)) {
                room.for_each_across(world, face, (offset + face.normal() / 2.0) / 2.0, |other| {
                    let is_new = rooms.iter().all(|known| (known.cell, known.side) != (other.cell, other.side));
                    if is_new
                        && other.is_under(lid)
                        && (other.layer.slot.floor - own.layer.slot.floor).abs() <= SAME_FLOOR
                    {
                        rooms.push(other);
                    }
                });
            }
            next += 1;
        }
        rooms.iter().map(|&room| self.exposure(world, room, SPILL_CELLS)).sum::<f32>() / rooms.len() as f32
    }

    fn exposure(&mut self, world: &World, room: Room, steps: u8) -> f32 {
        let lid = room.lid(world);
        if !room.layer.slot.is_roofed() && lid.is_none() {
            return 1.0;
        }
        if steps == 0 {
            return 0.0;
        }
        let key = (room.cell, world.airspace_of(&room.layer), (room.side * 2.0).as_ivec2(), steps);
        if let Some(&known) = self.0.get(&key) {
            return known;
        }
        let mut brightest: f32 = 0.0;
        room.for_each_neighbour(world, |other| {
            if other.is_under(lid) {
                brightest = brightest.max(SPILL * self.exposure(world, other, steps - 1));
            }
        });
        if let Some(Shape::Panel { slid, .. }) = room.layer.fixture.map(|fixture| fixture.shape)
            && room.side != DVec2::ZERO
            && slid > 0.0
        {
            let other_half = Room { side: -room.side, ..room };
            brightest = brightest.max(slid as f32 * self.exposure(world, other_half, steps - 1));
        }
        self.0.insert(key, brightest);
        brightest
    }
}

/// Whether something that light cannot pass stands in a layer from its floor to its ceiling.
fn is_shut(layer: &Layer) -> bool {
    let is_whole = |top: f64| top >= layer.slot.ceiling - LEVEL;
    layer.fixture.is_some_and(|fixture| fixture.finish != Finish::SeeThrough && is_whole(layer.top_of(&fixture)))
}

impl Room {
    fn new(cell: IVec2, layer: Layer, towards: DVec2) -> Self {
        let normal = panel_normal(&layer).filter(|_| is_shut(&layer));
        Self { cell, layer, side: normal.map_or(DVec2::ZERO, |normal| normal * normal.dot(towards).signum()) }
    }

    /// A thin wall between a yard and a hall may stand on the yard's ground. The hall's ceiling then counts as
    /// covering its inner half too, and this is that ceiling's height.
    fn lid(&self, world: &World) -> Option<f64> {
        if self.layer.slot.is_roofed() || self.side == DVec2::ZERO {
            return None;
        }
        let mut lid = f64::NEG_INFINITY;
        let mut lowest_open = f64::INFINITY;
        self.for_each_neighbour(world, |other| match other.layer.slot {
            slot if slot.is_roofed() => lid = lid.max(slot.ceiling),
            slot if other.side == DVec2::ZERO => lowest_open = lowest_open.min(slot.floor),
            _ => {}
        });
        (lid.is_finite() && lowest_open >= lid - LEVEL).then_some(lid)
    }

    fn is_under(&self, lid: Option<f64>) -> bool {
        lid.is_none_or(|lid| self.layer.slot.floor < lid - LEVEL)
    }

    fn for_each_neighbour(&self, world: &World, mut visit: impl FnMut(Self)) {
        for face in Face::ALL {
            for along in [-0.25, 0.25] {
                self.for_each_across(world, face, face.normal() / 2.0 + face.normal().perp() * along, &mut visit);
            }
        }
    }

    /// The rooms that adjoin it at a point of one face, which is given from the middle of the cell.
    fn for_each_across(&self, world: &World, face: Face, offset: DVec2, mut visit: impl FnMut(Self)) {
        if self.side.dot(offset) < 0.0 {
            return;
        }
        let cell = self.cell + face.outward();
        let beyond = offset - face.normal();
        let mut try_layer = |layer: Layer| {
            let is_filled = is_shut(&layer) && layer.fixture.is_some_and(|fixture| fixture.shape == Shape::WHOLE_CELL);
            let is_air = layer.ground != Ground::Void && !layer.slot.on_roof && !is_filled;
            if is_air && self.layer.overlap(offset, &layer, beyond) > LEVEL {
                visit(Self::new(cell, layer, beyond));
            }
        };
        if world.is_flat() {
            world.air_in(world.airspace_of(&self.layer), cell).into_iter().for_each(try_layer);
        } else {
            world.layers(cell).iter().for_each(|&layer| try_layer(layer));
        }
    }
}
