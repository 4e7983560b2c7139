//! Where a world has changed of late, so that light and frames are redone only where they must be.

use std::{
    collections::VecDeque,
    sync::atomic::{AtomicU64, Ordering},
};

use glam::{DVec2, IVec2};

use super::cell_of;

/// Whoever has missed more changes than this starts afresh.
const REMEMBERED: usize = 256;

/// A rectangle of cells, with both corners in it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Region {
    pub first: IVec2,
    pub last: IVec2,
}

impl Region {
    pub fn of(cell: IVec2) -> Self {
        Self { first: cell, last: cell }
    }

    /// The cells that a circle may touch.
    pub fn around(centre: DVec2, radius: f64) -> Self {
        Self { first: cell_of(centre - radius), last: cell_of(centre + radius) }
    }

    pub fn grown(self, cells: i32) -> Self {
        Self { first: self.first - cells, last: self.last + cells }
    }

    #[inline]
    pub fn include(&mut self, cell: IVec2) {
        self.first = self.first.min(cell);
        self.last = self.last.max(cell);
    }

    #[inline]
    pub fn overlaps(self, other: Self) -> bool {
        (self.first.cmple(other.last) & other.first.cmple(self.last)).all()
    }
}

#[derive(Clone)]
pub struct Changes {
    /// A stamp that no other world or change has had.
    pub latest: u64,
    /// Oldest first: the stamp that the world had before each change, and where the change was.
    recent: VecDeque<(u64, Region)>,
}

fn fresh_stamp() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Default for Changes {
    fn default() -> Self {
        Self { latest: fresh_stamp(), recent: VecDeque::new() }
    }
}

impl Changes {
    pub fn touch(&mut self, first: IVec2, last: IVec2) {
        if self.recent.len() == REMEMBERED {
            self.recent.pop_front();
        }
        self.recent.push_back((self.latest, Region { first, last }));
        self.latest = fresh_stamp();
    }

    /// Where the world has changed since it had this stamp. `None` if that was long ago, or another world.
    pub fn since(&self, stamp: u64) -> Option<Vec<Region>> {
        if stamp == self.latest {
            return Some(Vec::new());
        }
        let first = self.recent.iter().rposition(|&(before, _)| before == stamp)?;
        Some(self.recent.range(first..).map(|&(_, region)| region).collect())
    }
}
