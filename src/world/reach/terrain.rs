//! The map as places to be: a cell, or one side of the panel that divides it.

use glam::{DVec2, IVec2};

use crate::{
    level::Face,
    world::{Side, Tile, World, cell_of, centre_of, parts::PartKind},
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Spot {
    pub cell: IVec2,
    pub is_behind: bool,
}

impl Spot {
    pub fn at(world: &World, point: DVec2) -> Self {
        let cell = cell_of(point);
        let panel = world.tile(cell).fixture.and_then(|fixture| fixture.shape.segment(cell));
        Self { cell, is_behind: panel.is_some_and(|[from, to]| (to - from).perp_dot(point - from) > 0.0) }
    }

    pub fn across_panel(self) -> Self {
        Self { is_behind: !self.is_behind, ..self }
    }

    pub fn index(self, world: &World) -> Option<usize> {
        Some(2 * world.grid.index(self.cell)? + usize::from(self.is_behind))
    }

    /// The spots next to this one on a side, each with how much higher a portal makes everything there.
    pub fn neighbours(self, world: &World, face: Face) -> [Option<(Self, f64)>; 2] {
        let cell = self.cell + face.outward();
        let beside = world.tile(self.cell + face.outward());
        let portal = match beside.sides[face.opposite() as usize] {
            Side::Portal(index) => world.portals.get(usize::from(index)),
            _ => None,
        };
        if portal.is_none() && beside.fixture.is_none() && world.tile(self.cell).fixture.is_none() {
            return [Some((Self { cell, is_behind: false }, 0.0)), None];
        }
        // A panel may end at the middle of the side, so each half is tried.
        let [left, right] = [-0.25, 0.25].map(|along| {
            let edge = centre_of(self.cell) + face.normal() / 2.0 + face.normal().perp() * along;
            let before = edge - face.normal() * 0.1;
            let beyond = edge + face.normal() * 0.1;
            let (beyond, rise) = portal.map_or((beyond, 0.0), |portal| (portal.carry(beyond), portal.rise));
            (Self::at(world, before) == self).then(|| (Self::at(world, beyond), rise))
        });
        [left, right.filter(|_| right != left)]
    }
}

/// A cell's tile, or the one that shows once its pushwall has gone.
pub fn ground(world: &World, cell: IVec2) -> &Tile {
    let tile = world.tile(cell);
    match part_kind(world, tile) {
        Some(PartKind::Pushwall { covered, .. }) => covered.first().map_or(tile, |under| &world.tiles[under.1.index()]),
        _ => tile,
    }
}

/// Whether `cell` holds a pushwall that has nowhere to go when pushed towards `face`.
pub fn is_stuck(world: &World, cell: IVec2, face: Face) -> bool {
    let is_pushwall = |cell| matches!(part_kind(world, world.tile(cell)), Some(PartKind::Pushwall { .. }));
    let behind = cell + face.outward();
    is_pushwall(cell) && !is_pushwall(behind) && !world.has_room_for_pushwall(behind, world.tile(cell).slot.floor)
}

pub fn part_kind<'a>(world: &'a World, tile: &Tile) -> Option<&'a PartKind> {
    Some(&world.parts[usize::from(tile.part?)].kind)
}
