//! Light and fog, as they are applied to texels.

use super::simd::Words;
use crate::render::frame::Block;

/// As a gain, this leaves each of a texel's four bytes as it is.
pub const UNITY: u32 = 0x8080_8080;
pub const OPAQUE: u32 = 0xff00_0000;

/// A texel becomes `texel * gain + haze`, byte by byte.
#[derive(Clone, Copy)]
pub enum Tint<'a> {
    None,
    Uniform {
        gain: u32,
        haze: u32,
    },
    /// A gain and a haze for each block of the column, from the block `first` on.
    PerRow {
        first: usize,
        tints: &'a [[Block; 2]],
    },
}

impl Tint<'_> {
    /// Has an `#[inline(always)]` closure compiled once for each kind of tint, so that its loop need not ask which.
    #[inline(always)]
    pub fn specialise(self, mut work: impl FnMut(Self)) {
        match self {
            Self::None => work(Self::None),
            Self::Uniform { gain, haze } => work(Self::Uniform { gain, haze }),
            Self::PerRow { first, tints } => work(Self::PerRow { first, tints }),
        }
    }

    #[inline(always)]
    pub fn at<W: Words>(self, block: usize) -> Option<(W, W)> {
        match self {
            Self::None => None,
            Self::Uniform { gain, haze } => Some((W::splat(gain), W::splat(haze))),
            Self::PerRow { first, tints } => {
                let [gain, haze] = &tints[block - first];
                Some((W::load(&gain.0), W::load(&haze.0)))
            }
        }
    }

    #[inline(always)]
    pub fn apply<W: Words>(self, block: usize, texels: W) -> W {
        match self.at::<W>(block) {
            Some((gain, haze)) => texels.scale_bytes(gain).add_bytes(haze),
            None => texels,
        }
    }
}
