//! The light on one facet, as a small grid of colours.

use std::sync::atomic::{AtomicU32, Ordering};

use glam::{Vec3, Vec4};

use super::visited::Visited;

/// A point of a facet. Its side is 65536 long.
pub type Uv = [u16; 2];

#[inline(always)]
fn to_float(fraction: u16) -> f32 {
    f32::from(fraction) / 65536.0
}

pub struct Lightmap {
    texels: Texels,
    /// Where a thin wall or door crosses the facet, each side has its own texels, so that no light blends across. These
    /// are for the points whose `u`, `v` and 1 have a negative dot product with the vector.
    behind: Option<(Vec3, Texels)>,
    /// It lies on a pillar, where `u` goes by the normal and not by the place.
    pub is_round: bool,
    pub depends_on: Visited,
    last_frame: AtomicU32,
}

/// A square of samples, row by row, whose outermost lie on the facet's edges. Each holds red, green and blue, and then
/// the share of them that goes at the bottom of a flicker.
pub struct Texels {
    /// The gaps between the samples of a row.
    gaps: u8,
    values: Box<[Vec4]>,
}

impl Texels {
    pub fn new(gaps: usize, values: Vec<Vec4>) -> Self {
        debug_assert_eq!(values.len(), (gaps + 1).pow(2));
        // Most of an open field is like this, and so takes little memory.
        if values.iter().all(|&value| value == values[0]) {
            return Self::even(values[0]);
        }
        Self { gaps: gaps as u8, values: values.into() }
    }

    pub fn even(value: Vec4) -> Self {
        Self { gaps: 1, values: [value; 4].into() }
    }

    /// A bilinear sample.
    #[inline(always)]
    fn at(&self, uv: Uv) -> Vec4 {
        let [across, down] = [usize::from(uv[0]) * usize::from(self.gaps), usize::from(uv[1]) * usize::from(self.gaps)];
        let stride = usize::from(self.gaps) + 1;
        let square = &self.values[(down >> 16) * stride + (across >> 16)..][..stride + 2];
        let [across, down] = [to_float(across as u16), to_float(down as u16)];
        let first = square[0] + (square[1] - square[0]) * across;
        let second = square[stride] + (square[stride + 1] - square[stride]) * across;
        first + (second - first) * down
    }
}

impl Lightmap {
    pub fn new(texels: Texels, behind: Option<(Vec3, Texels)>, is_round: bool, depends_on: Visited) -> Self {
        Self { texels, behind, is_round, depends_on, last_frame: AtomicU32::new(0) }
    }

    #[inline(always)]
    pub fn at(&self, uv: Uv) -> Vec4 {
        match &self.behind {
            Some((divide, texels)) if divide.dot(Vec3::new(to_float(uv[0]), to_float(uv[1]), 1.0)) < 0.0 => {
                texels.at(uv)
            }
            _ => self.texels.at(uv),
        }
    }

    pub fn bytes(&self) -> usize {
        let behind = self.behind.as_ref().map_or(0, |(_, texels)| size_of_val(&*texels.values));
        2 * size_of::<Self>() + size_of_val(&*self.texels.values) + behind + self.depends_on.bytes()
    }

    #[inline(always)]
    pub fn use_in(&self, frame: u32) {
        // A write would take the cache line from the other threads, so it is made only once.
        if !self.was_used_in(frame) {
            self.last_frame.store(frame, Ordering::Relaxed);
        }
    }

    #[inline(always)]
    pub fn was_used_in(&self, frame: u32) -> bool {
        self.last_frame.load(Ordering::Relaxed) == frame
    }
}
