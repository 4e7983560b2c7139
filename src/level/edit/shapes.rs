//! Sets of cells: lines, rectangles, and regions of any shape.

use std::collections::BTreeSet;

use glam::{DVec2, IVec2};

use crate::level::{Face, cells_between};

/// The cells of a straight line, with no diagonal gap for a ray to slip through.
pub fn line(from: IVec2, to: IVec2) -> Vec<IVec2> {
    let run = (to - from).abs().as_i64vec2();
    let step = (to - from).signum();
    let mut cells = vec![from];
    for _ in 0..run.element_sum() {
        let here = cells[cells.len() - 1];
        let gone = (here - from).abs().as_i64vec2();
        cells.push(here + step * if (2 * gone.x + 1) * run.y < (2 * gone.y + 1) * run.x { IVec2::X } else { IVec2::Y });
    }
    cells
}

/// The cells of a rectangle, or only of its edge.
pub fn rectangle(one: IVec2, other: IVec2, is_filled: bool) -> Vec<IVec2> {
    let first = one.min(other);
    let last = one.max(other);
    cells_between(first, last).filter(|cell| is_filled || (cell.cmpeq(first) | cell.cmpeq(last)).any()).collect()
}

/// The first and the last cell of the smallest rectangle around some cells.
pub fn bounds(cells: impl IntoIterator<Item = IVec2>) -> Option<[IVec2; 2]> {
    let around = |[first, last]: [IVec2; 2], [low, high]: [IVec2; 2]| [first.min(low), last.max(high)];
    cells.into_iter().map(|cell| [cell; 2]).reduce(around)
}

/// The cell that holds a point. A level with errors can hold any number, so it is kept to where sums cannot overflow.
pub fn cell_under(point: DVec2) -> IVec2 {
    point.floor().as_ivec2().clamp(IVec2::splat(-1 << 20), IVec2::splat(1 << 20))
}

/// Rounds away the dust that adding decimals leaves, and the sign of a zero.
pub fn without_dust(point: DVec2) -> DVec2 {
    (point * 1e9).round() / 1e9 + 0.0
}

/// Any cells, in the order in which a map is read.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Region(BTreeSet<(i32, i32)>);

impl Region {
    pub fn contains(&self, cell: IVec2) -> bool {
        self.0.contains(&(cell.y, cell.x))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = IVec2> {
        self.0.iter().map(|&(y, x)| IVec2::new(x, y))
    }

    /// Those of its cells that lie in a rectangle.
    pub fn within(&self, first: IVec2, last: IVec2) -> impl Iterator<Item = IVec2> {
        let row = move |y| self.0.range((y, first.x)..=(y, last.x.max(first.x)));
        (first.y..=last.y).flat_map(row).map(|&(y, x)| IVec2::new(x, y))
    }

    /// The cells outside it, once for each side that they share with it.
    pub fn neighbours(&self) -> impl Iterator<Item = IVec2> {
        let beside = |cell: IVec2| Face::ALL.map(|face| cell + face.outward());
        self.iter().flat_map(beside).filter(|&cell| !self.contains(cell))
    }
}

impl FromIterator<IVec2> for Region {
    fn from_iter<I: IntoIterator<Item = IVec2>>(cells: I) -> Self {
        Self(cells.into_iter().map(|cell| (cell.y, cell.x)).collect())
    }
}
