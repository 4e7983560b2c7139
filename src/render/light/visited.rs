//! The cells that a lightmap was worked out from. It is right until one of them changes.

use std::f64::consts::FRAC_1_SQRT_2;

use glam::{DVec3, IVec2};

use crate::world::{cell_of, centre_of, changes::Region, nearest_on_segment};

/// Neighbouring rays join the same cells, so looking this far back finds most repeats.
const RECENT: usize = 16;

pub struct Visited {
    /// All of these cells, round the facet.
    nearby: Region,
    /// And those along its rays, which each join two cells.
    paths: Vec<[IVec2; 2]>,
    /// Holds both, and rules most changes out quickly.
    bounds: Region,
}

impl Visited {
    pub fn around(cell: IVec2) -> Self {
        let nearby = Region::of(cell).grown(1);
        Self { nearby, paths: Vec::new(), bounds: nearby }
    }

    pub fn add_nearby(&mut self, cell: IVec2, reach: i32) {
        for corner in [cell - reach, cell + reach] {
            self.nearby.include(corner);
            self.bounds.include(corner);
        }
    }

    pub fn add_path(&mut self, from: DVec3, to: DVec3) {
        let path = [cell_of(from.truncate()), cell_of(to.truncate())];
        if !self.paths.iter().rev().take(RECENT).any(|&known| known == path) {
            self.paths.push(path);
            path.into_iter().for_each(|cell| self.bounds.include(cell));
        }
    }

    pub fn overlaps(&self, region: Region) -> bool {
        let is_crossed = |&[from, to]: &[IVec2; 2]| {
            let middle = centre_of(region.first).midpoint(centre_of(region.last));
            // A ray can start anywhere in its cell, and so stray from the line between their middles.
            let reach = (region.last - region.first + 1).as_dvec2().length() / 2.0 + FRAC_1_SQRT_2 + 0.01;
            nearest_on_segment(centre_of(from), centre_of(to), middle).distance_squared(middle) < reach * reach
        };
        // A ray that ends on a wall ends in the cell before it.
        self.bounds.overlaps(region.grown(1)) && (self.nearby.overlaps(region) || self.paths.iter().any(is_crossed))
    }

    pub fn bytes(&self) -> usize {
        self.paths.capacity() * size_of::<[IVec2; 2]>()
    }
}
