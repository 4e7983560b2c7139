//! Finds a light's shadow on a facet with few rays: first on a coarse lattice, and then finely where that shows an edge.

use glam::{DVec2, Vec3A};

use super::rays::Passage;

/// How finely a shadow is looked for. Each number is a count of gaps along a facet's side, and a power of two.
#[derive(Clone, Copy)]
pub struct Detail {
    /// Where nothing has been found yet.
    pub coarse: usize,
    /// Along an edge.
    pub fine: usize,
    /// How many times the result is softened.
    pub blurs: usize,
}

pub enum Shadow {
    /// This share of the light gets to the whole facet.
    Even(Vec3A),
    /// The shares at the points of a lattice with so many gaps along a side, row by row.
    Uneven(usize, Vec<Vec3A>),
    /// The same, behind a grate or glass, where there is fine detail all over.
    Patterned(usize, Vec<Vec3A>),
}

impl Shadow {
    pub fn find(detail: Detail, look: impl FnMut(DVec2) -> Passage) -> Self {
        let Detail { coarse, fine, blurs } = detail;
        let mut look = look;
        let uv = |index: usize| DVec2::new((index % (coarse + 1)) as f64, (index / (coarse + 1)) as f64);
        let first_look: Vec<_> = (0..(coarse + 1).pow(2)).map(|index| look(uv(index) / coarse as f64)).collect();
        if is_plain(&first_look) {
            return Self::Even(first_look[0].share);
        }

        let points = (fine + 1).pow(2);
        let mut lattice = Lattice { gaps: fine, look, seen: vec![None; points], shares: vec![Vec3A::ZERO; points] };
        let step = fine / coarse;
        for (index, passage) in first_look.into_iter().enumerate() {
            lattice.seen[(index / (coarse + 1) * (fine + 1) + index % (coarse + 1)) * step] = Some(passage);
        }
        // The tip of a shadow can poke between the first points, so a facet that has any gets a closer look all over.
        let step = (step / 2).max(1);
        for y in (0..fine).step_by(step) {
            for x in (0..fine).step_by(step) {
                lattice.refine(x, y, step);
            }
        }
        let is_patterned = lattice.seen.iter().flatten().any(|passage| passage.is_patterned);
        let known = |(seen, guess): (Option<Passage>, Vec3A)| seen.map_or(guess, |seen| seen.share);
        let mut shares: Vec<_> = lattice.seen.into_iter().zip(lattice.shares).map(known).collect();
        for _ in 0..if is_patterned { blurs.min(1) } else { blurs } {
            blur(&mut shares, fine + 1, 1, fine + 1);
            blur(&mut shares, fine + 1, fine + 1, 1);
        }
        if is_patterned { Self::Patterned(fine, shares) } else { Self::Uneven(fine, shares) }
    }

    /// At a point of a lattice with `gaps` gaps.
    #[inline(always)]
    pub fn at(&self, x: usize, y: usize, gaps: usize) -> Vec3A {
        match self {
            Self::Even(share) => *share,
            Self::Uneven(own, shares) | Self::Patterned(own, shares) if gaps <= *own => {
                shares[(y * (own + 1) + x) << (own.ilog2() - gaps.ilog2())]
            }
            Self::Uneven(own, shares) | Self::Patterned(own, shares) => {
                let step = gaps / own;
                let past = |place: usize| (place % step) as f32 / step as f32;
                let row = |y: usize| &shares[y * (own + 1)..];
                let in_row = |y: usize| row(y)[x / step].lerp(row(y)[x.div_ceil(step)], past(x));
                in_row(y / step).lerp(in_row(y.div_ceil(step)), past(y))
            }
        }
    }

    pub fn is_dark(&self) -> bool {
        matches!(self, Self::Even(share) if *share == Vec3A::ZERO)
    }
}

/// Whether what lies between some points can be taken to be like them.
fn is_plain(passages: &[Passage]) -> bool {
    passages.iter().all(|passage| *passage == passages[0] && !passage.is_patterned)
}

struct Lattice<F> {
    gaps: usize,
    look: F,
    seen: Vec<Option<Passage>>,
    /// For the points that are not looked at.
    shares: Vec<Vec3A>,
}

impl<F: FnMut(DVec2) -> Passage> Lattice<F> {
    fn passage(&mut self, x: usize, y: usize) -> Passage {
        let uv = DVec2::new(x as f64, y as f64) / self.gaps as f64;
        *self.seen[y * (self.gaps + 1) + x].get_or_insert_with(|| (self.look)(uv))
    }

    /// Fills a square if its corners agree, and otherwise does the same for each quarter of it.
    fn refine(&mut self, x: usize, y: usize, side: usize) {
        let corners = [(0, 0), (side, 0), (0, side), (side, side)];
        let passages = corners.map(|(right, down)| self.passage(x + right, y + down));
        if side == 1 {
            return;
        }
        if is_plain(&passages) {
            for row in y..=y + side {
                self.shares[row * (self.gaps + 1) + x..][..=side].fill(passages[0].share);
            }
        } else {
            for (right, down) in corners {
                self.refine(x + right / 2, y + down / 2, side / 2);
            }
        }
    }
}

/// Mixes each point with those `along` before and after it, in each of the lines that start `apart` from each other.
///
/// The ends of a line stay as they are, since the next facet has the same points and must agree about them.
fn blur(shares: &mut [Vec3A], count: usize, along: usize, apart: usize) {
    for line in 0..count {
        let mut before = shares[line * apart];
        for index in (1..count - 1).map(|point| line * apart + point * along) {
            let own = shares[index];
            shares[index] = (before + shares[index + along]) * 0.25 + own * 0.5;
            before = own;
        }
    }
}
