//! Sorts a frame's sprites or lights by place, so that a ray asks only about those near it.

use glam::{DVec2, IVec2};

/// However large the map, it is cut into at most this many buckets a side.
const MOST_BUCKETS: i32 = 64;

#[derive(Default)]
pub struct Buckets {
    count: IVec2,
    /// In cells.
    side: f64,
    per_cell: f64,
    /// No item extends further than this from its centre.
    reach: f64,
    /// Where each bucket's items begin, row by row.
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Buckets {
    /// Sorts items, each given by its centre and its radius.
    pub fn fill(&mut self, map: IVec2, items: impl ExactSizeIterator<Item = (DVec2, f64)> + Clone) {
        let side = if items.len() < 8 { map.max_element() } else { (map.max_element() / MOST_BUCKETS).max(3) } + 1;
        (self.count, self.side, self.reach) = (map / side + 1, side.into(), 0.0);
        self.per_cell = self.side.recip();
        self.starts.clear();
        self.starts.resize(self.count.element_product() as usize + 1, 0);
        self.items.resize(items.len(), 0);
        for (centre, radius) in items.clone() {
            let bucket = self.bucket(centre);
            self.starts[bucket] += 1;
            self.reach = self.reach.max(radius);
        }
        let mut total = 0;
        for start in &mut self.starts {
            total += *start;
            *start = total;
        }
        for (index, (centre, _)) in items.enumerate() {
            let bucket = self.bucket(centre);
            self.starts[bucket] -= 1;
            self.items[self.starts[bucket] as usize] = index as u32;
        }
    }

    /// What lies outside the map goes in the buckets at its edge.
    #[inline(always)]
    fn place(&self, point: DVec2) -> IVec2 {
        (point * self.per_cell).as_ivec2().clamp(IVec2::ZERO, self.count - 1)
    }

    fn bucket(&self, point: DVec2) -> usize {
        let place = self.place(point);
        (place.y * self.count.x + place.x) as usize
    }

    /// Every item that comes within `margin` of a segment, and a few more.
    #[inline(always)]
    pub fn near(&self, from: DVec2, to: DVec2, margin: f64) -> impl Iterator<Item = usize> {
        let (margin, run) = (margin + self.reach, to - from);
        let (first, last) = (self.place(from.min(to) - margin).y, self.place(from.max(to) + margin).y);
        (first..last + 1).flat_map(move |row| {
            // The part of the segment that passes this row of buckets.
            let fraction = |y: f64| ((y - from.y) / run.y).clamp(0.0, 1.0);
            let whole = run.y.abs() < self.side || row == 0 || row == self.count.y - 1;
            let edges = [f64::from(row) * self.side - margin, f64::from(row + 1) * self.side + margin];
            let [one, other] = if whole { [from, to] } else { edges.map(|y| from + run * fraction(y)) };
            let (west, east) = (self.place(one.min(other) - margin).x, self.place(one.max(other) + margin).x);
            let [start, end] = [west, east + 1].map(|x| self.starts[(row * self.count.x + x) as usize] as usize);
            self.items[start..end].iter().map(|&index| index as usize)
        })
    }
}
