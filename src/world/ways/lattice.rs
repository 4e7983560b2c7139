//! 8 x 8 points of a cell, as the bits of a `u64`: bit `8 * row + column`.
//!
//! The lines are evenly spaced from edge to edge of the cell. Two of them in each direction are
//! shifted to where the body just clears a wall, so that a gap beside a wall is found however
//! tight it is. A gap between two round things needs a seventh of a cell to spare.

use glam::{DVec2, IVec2};

use crate::{level::Face, world::cells_between};

pub type Points = u64;

const WEST_EDGE: Points = 0x0101_0101_0101_0101;
const EAST_EDGE: Points = WEST_EDGE << 7;
/// The step to the point east, south-west, south and south-east of a point, and the points that have such a one.
const LINKS: [(u32, Points); 4] = [(1, !EAST_EDGE), (7, !WEST_EDGE), (8, !0), (9, !EAST_EDGE)];
/// A line keeps this much further from a wall than it must.
const LEEWAY: f64 = 1e-3;
/// The outer lines lie this far in, so that their points still count as this cell's.
const INSIDE: f64 = 1e-4;

pub struct Lattice {
    lines: [f64; 8],
    /// Halfway between each line and the next.
    borders: [f64; 7],
    /// Each cell around, and the points from which the body would overlap it.
    pub neighbours: Vec<(IVec2, Points)>,
}

/// The number of each point of a set.
pub fn each(mut points: Points) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let point = (points != 0).then(|| points.trailing_zeros())?;
        points &= points - 1;
        Some(point)
    })
}

/// Those of a set that pass a test.
pub fn those(points: Points, mut test: impl FnMut(u32) -> bool) -> Points {
    each(points).filter(|&point| test(point)).fold(0, |set, point| set | 1 << point)
}

/// The points nearest to one side of the cell.
pub fn edge(face: Face) -> Points {
    [EAST_EDGE, 0xff << 56, WEST_EDGE, 0xff][face as usize]
}

/// The next point towards a side, if the cell has one.
pub fn beside(point: u32, face: Face) -> Option<u32> {
    let step = face.outward();
    (edge(face) >> point & 1 == 0).then(|| point.wrapping_add_signed(step.y * 8 + step.x))
}

impl Lattice {
    pub fn new(radius: f64) -> Self {
        let mut lines: [f64; 8] = std::array::from_fn(|line| (line as f64 / 7.0).clamp(INSIDE, 1.0 - INSIDE));
        let clear = (radius + LEEWAY).fract();
        let clear = clear.min(1.0 - clear).clamp(0.02, 0.499);
        let line = ((clear * 7.0).round() as usize).clamp(1, 3);
        lines[line] = clear;
        lines[7 - line] = 1.0 - clear;

        let borders = std::array::from_fn(|line| lines[line].midpoint(lines[line + 1]));
        let mut lattice = Self { lines, borders, neighbours: Vec::new() };
        let reach = IVec2::splat(radius.ceil() as i32);
        for step in cells_between(-reach, reach).filter(|&step| step != IVec2::ZERO) {
            let is_near = |point| {
                let place = lattice.place(point);
                place.distance(place.clamp(step.as_dvec2(), step.as_dvec2() + 1.0)) < radius
            };
            let near = those(!0, is_near);
            lattice.neighbours.extend((near != 0).then_some((step, near)));
        }
        lattice
    }

    /// Where a point is, from the cell's north-west corner.
    pub fn place(&self, point: u32) -> DVec2 {
        DVec2::new(self.lines[point as usize % 8], self.lines[point as usize / 8])
    }

    /// The point nearest to a place in the cell.
    pub fn nearest(&self, place: DVec2) -> u32 {
        let line = |at: f64| self.borders.iter().map(|&border| u32::from(at > border)).sum::<u32>();
        line(place.y) * 8 + line(place.x)
    }

    /// The four points around a place in the cell.
    pub fn around(&self, place: DVec2) -> Points {
        let line_before = |at: f64| self.lines[1..7].iter().map(|&line| u32::from(at > line)).sum::<u32>();
        0x0303 << (line_before(place.y) * 8 + line_before(place.x))
    }

    /// The point of a set that is nearest to a place.
    pub fn nearest_of(&self, points: Points, place: DVec2) -> Option<u32> {
        let nearest = self.nearest(place);
        if points >> nearest & 1 == 1 {
            return Some(nearest);
        }
        each(points).min_by_key(|&point| self.place(point).distance_squared(place).to_bits())
    }
}

/// Some points, and which neighbours among them a body can pass between.
#[derive(Clone, Copy, Debug, Default)]
pub struct Patch {
    pub points: Points,
    /// For each of [`LINKS`], the points from which that step is open.
    links: [Points; 4],
}

impl Patch {
    /// Neighbouring points are linked, unless one of them is `doubtful` and `is_open` refuses the pair.
    pub fn new(points: Points, doubtful: Points, mut is_open: impl FnMut(u32, u32) -> bool) -> Self {
        let links = LINKS.map(|(step, able)| {
            let pairs = points & able & points >> step;
            let tried = pairs & (doubtful | doubtful >> step);
            pairs & !tried | those(tried, |point| is_open(point, point + step))
        });
        Self { points, links }
    }

    /// The same, with no diagonal link that cuts the corner of one of `points`.
    pub fn going_round(mut self, points: Points) -> Self {
        self.links[1] &= !(points << 1 | points >> 8);
        self.links[3] &= !(points >> 1 | points >> 8);
        self
    }

    /// Some points, with all that are one link from them.
    pub fn grow(&self, from: Points) -> Points {
        let both_ways = |(&(step, _), open): (&(u32, Points), Points)| (from & open) << step | (from >> step) & open;
        LINKS.iter().zip(self.links).map(both_ways).fold(from, |all, more| all | more)
    }

    /// Its points that are furthest from any that it lacks, or from the cell's edge.
    pub fn core(&self) -> Points {
        let shrink = |it: Points| it & (it << 1 & !WEST_EDGE) & (it >> 1 & !EAST_EDGE) & it << 8 & it >> 8;
        let mut core = self.points;
        while shrink(core) != 0 {
            core = shrink(core);
        }
        core
    }

    /// The parts of it that are not linked to each other.
    pub fn split(self) -> impl Iterator<Item = Self> {
        let mut left = self.points;
        std::iter::from_fn(move || {
            let mut points = 1 << each(left).next()?;
            while self.grow(points) != points {
                points = self.grow(points);
            }
            left &= !points;
            Some(Self { points, ..self })
        })
    }

    /// The points of a shortest way from one point to any of `targets`, both ends included.
    pub fn way(&self, from: u32, targets: Points) -> Vec<u32> {
        let mut rings = vec![targets & self.points];
        while let Some(&outer) = rings.last().filter(|&&outer| outer >> from & 1 == 0) {
            if self.grow(outer) == outer {
                return vec![from];
            }
            rings.push(self.grow(outer));
        }
        let mut way = vec![from];
        for ring in rings.into_iter().rev().skip(1) {
            let here = way[way.len() - 1];
            // A straight step, where there is one, keeps the way from wandering.
            let is_slanted = |&point: &u32| point % 8 != here % 8 && point / 8 != here / 8;
            way.extend(each(self.grow(1 << here) & ring).min_by_key(is_slanted));
        }
        way
    }
}
