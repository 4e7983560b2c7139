//! Sorts a frame's sprites or lights by place, so that a ray asks only about those near it.

use glam::{DVec2, IVec2};

/// However large the map, it is cut into at most this many buckets a side.
const MOST_BUCKETS: i32 = 64;

/// Fewer items than this are quicker to try one by one, so they all go in one bucket.
const FEW_ITEMS: usize = 8;

#[derive(Default)]
pub struct Buckets {
    /// Buckets across and down the map.
    count: IVec2,
    /// The side of a bucket in cells, and its inverse.
    side: f64,
    per_cell: f64,
    /// No item extends further than this from its centre.
    reach: f64,
    /// Where each bucket begins in `items`, row by row, and then where the last one ends.
    starts: Vec<u32>,
    /// The items' indices, bucket after bucket.
    items: Vec<u32>,
}

impl Buckets {
    /// Sorts items, each given by its centre and its radius.
    pub fn fill(&mut self, map: IVec2, items: impl ExactSizeIterator<Item = (DVec2, f64)> + Clone) {
        let longest = map.max_element();
        let is_few = items.len() < FEW_ITEMS;
        let side = 1 + if is_few { longest } else { (longest / MOST_BUCKETS).max(3) };
        self.count = map / side + 1;
        self.side = side.into();
        self.reach = 0.0;
        self.per_cell = self.side.recip();
        self.starts.clear();
        self.starts.resize(self.count.element_product() as usize + 1, 0);
        self.items.resize(items.len(), 0);

        // A counting sort: count each bucket, add up to its end, then fill it backwards.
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
        debug_assert!(self.starts[0] == 0 && self.starts.is_sorted(), "buckets lie end to end");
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
        let margin = margin + self.reach;
        let run = to - from;
        let north = self.place(from.min(to) - margin).y;
        let south = self.place(from.max(to) + margin).y;
        (north..south + 1).flat_map(move |row| {
            // Only the part of the segment that passes this row matters. The outer rows also hold
            // what lies beyond the map, so they take all of it.
            let is_whole = run.y.abs() < self.side || row == 0 || row == self.count.y - 1;
            let point_at = |y: f64| from + run * ((y - from.y) / run.y).clamp(0.0, 1.0);
            let top = f64::from(row) * self.side - margin;
            let bottom = f64::from(row + 1) * self.side + margin;
            let [one, other] = if is_whole { [from, to] } else { [top, bottom].map(point_at) };

            let west = self.place(one.min(other) - margin).x;
            let east = self.place(one.max(other) + margin).x;
            let start_of = |x: i32| self.starts[(row * self.count.x + x) as usize] as usize;
            self.items[start_of(west)..start_of(east + 1)].iter().map(|&index| index as usize)
        })
    }
}
