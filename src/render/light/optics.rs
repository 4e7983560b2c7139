//! Where a level's mirrors and portals are, so that the sun's images are looked for only in their direction.

use std::collections::BTreeSet;

use glam::{DVec2, IVec2};

use crate::{
    render::buckets::Buckets,
    world::{World, cells_between, centre_of, changes::Region, nearest_on_segment},
};

/// A facet and a cell each reach less than half this far from their middles.
const REACH: f64 = 1.5;

#[derive(Default)]
pub struct Optics {
    cells: BTreeSet<[i32; 2]>,
    middles: Vec<DVec2>,
    buckets: Buckets,
}

impl Optics {
    pub fn of(world: &World) -> Self {
        let mut optics = Self::default();
        optics.update(world, &[Region { first: IVec2::ZERO, last: world.grid.size() - 1 }]);
        optics
    }

    /// Looks again at some regions, and returns whether any mirror or portal has come or gone.
    pub fn update(&mut self, world: &World, changed: &[Region]) -> bool {
        if changed.is_empty() || world.atmosphere.sun.is_none() || !world.has_optics() {
            return false;
        }
        let mut is_different = false;
        for cell in changed.iter().flat_map(|region| cells_between(region.first, region.last)) {
            is_different |= match world.has_optics_in(cell) {
                true => self.cells.insert(cell.to_array()),
                false => self.cells.remove(&cell.to_array()),
            };
        }
        if is_different {
            self.middles = self.cells.iter().map(|&cell| centre_of(cell.into())).collect();
            self.buckets.fill(world.grid.size(), self.middles.iter().map(|&middle| (middle, REACH)));
        }
        is_different
    }

    /// Whether the rays of a facet may meet one, if they run beside this segment.
    pub fn lie_along(&self, from: DVec2, to: DVec2) -> bool {
        let is_near = |middle: DVec2| nearest_on_segment(from, to, middle).distance(middle) < REACH;
        !self.middles.is_empty() && self.buckets.near(from, to, 0.0).any(|index| is_near(self.middles[index]))
    }
}
