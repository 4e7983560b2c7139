//! How finely a facet is baked. Most of those in view are far off, where few samples will do.

use super::{
    Set,
    facet::{Facet, FacetKind},
    lattice::Detail,
};

/// How far a facet is from the eye.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Range {
    Near,
    Middle,
    Far,
    Horizon,
}

impl Range {
    /// In cells: where each of the first three ends.
    const ENDS: [f64; 3] = [9.0, 20.0, 64.0];

    #[inline(always)]
    pub fn at(distance_squared: f64) -> Self {
        let is_past = |index: usize| usize::from(distance_squared > Self::ENDS[index] * Self::ENDS[index]);
        [Self::Near, Self::Middle, Self::Far, Self::Horizon][is_past(0) + is_past(1) + is_past(2)]
    }
}

/// The numbers are counts of gaps along a facet's side.
#[derive(Clone, Copy)]
pub struct Grain {
    /// Of a lightmap with no shadow's edge on it, and of one with.
    pub smooth: usize,
    pub sharp: usize,
    pub sun: Detail,
    pub lamp: Detail,
    /// Of a lamp whose shadows hardly show.
    pub faint_lamp: Detail,
}

const fn detail(coarse: usize, fine: usize, blurs: usize) -> Detail {
    Detail { coarse, fine, blurs }
}

pub const AT_CORNERS: Detail = detail(1, 1, 0);

const FINE: Grain =
    Grain { smooth: 8, sharp: 16, sun: detail(4, 32, 3), lamp: detail(4, 16, 2), faint_lamp: detail(2, 8, 0) };
const MEDIUM: Grain =
    Grain { smooth: 4, sharp: 8, sun: detail(4, 8, 1), lamp: detail(2, 8, 1), faint_lamp: detail(1, 4, 0) };
const ROUGH: Grain =
    Grain { smooth: 4, sharp: 4, sun: detail(2, 4, 0), lamp: detail(2, 4, 0), faint_lamp: detail(1, 2, 0) };
const ROUGHER: Grain =
    Grain { smooth: 2, sharp: 4, sun: detail(2, 4, 0), lamp: detail(1, 2, 0), faint_lamp: AT_CORNERS };
const CORNERS: Grain = Grain { smooth: 1, sharp: 1, sun: AT_CORNERS, lamp: AT_CORNERS, faint_lamp: AT_CORNERS };

impl Grain {
    pub fn of(facet: Facet, set: Set) -> Self {
        let is_quick = set == Set::Passing || facet.kind == FacetKind::Air;
        match facet.range {
            Range::Near if is_quick => ROUGH,
            Range::Near => FINE,
            Range::Middle if !is_quick => MEDIUM,
            Range::Middle | Range::Far => ROUGHER,
            Range::Horizon => CORNERS,
        }
    }
}
