//! Light and fog, as they are applied to texels: `texel * gain + haze`, byte by byte.
//!
//! A gain and a haze are each a `u32` laid out like a pixel: red in the lowest byte, then green,
//! blue and alpha. So one multiplication and one addition of bytes tint sixteen pixels.
//!
//! - A byte of gain is 1.7 fixed point. 128 changes nothing, and 255 nearly doubles, which lets a
//!   lamp make a wall brighter than its texture. The alpha byte is always 128.
//! - A byte of haze is the fog's colour times its thickness, from 0 to 255. The alpha byte is 0.
//!
//! Both steps stop at 255 instead of wrapping round. [`super::tone`] sees to it that they seldom get there.

use super::simd::Words;
use crate::render::frame::Block;

/// The byte of gain that multiplies by 1.
pub const GAIN_ONE: f32 = 128.0;
/// Multiplying a byte by this copies it to all four bytes of a word.
pub const EACH_BYTE: u32 = 0x0101_0101;
/// The gain that leaves each of a texel's four bytes as it is.
pub const UNITY: u32 = 0x8080_8080;
/// The gain that keeps a texel's alpha and makes it black. Gains for the colours are added to it.
pub const KEEP_ALPHA: u32 = 0x8000_0000;
/// A pixel's alpha byte, full.
pub const OPAQUE: u32 = 0xff00_0000;

/// The gain and haze of each row of a span.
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
    /// Calls `work` with this tint. If `work` is `#[inline(always)]`, it is compiled once for each
    /// kind of tint, which takes the `match` out of its loop.
    #[inline(always)]
    pub fn specialise(self, mut work: impl FnMut(Self)) {
        match self {
            Self::None => work(Self::None),
            Self::Uniform { gain, haze } => work(Self::Uniform { gain, haze }),
            Self::PerRow { first, tints } => work(Self::PerRow { first, tints }),
        }
    }

    /// The gains and hazes of one block of the column, unless they would change nothing.
    #[inline(always)]
    pub fn at<W: Words>(self, block: usize) -> Option<(W, W)> {
        match self {
            Self::None => None,
            Self::Uniform { gain, haze } => Some((W::splat(gain), W::splat(haze))),
            Self::PerRow { first, tints } => {
                debug_assert!(block >= first, "the tints begin at or above the span");
                let [gain, haze] = &tints[block - first];
                Some((W::load(&gain.0), W::load(&haze.0)))
            }
        }
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn apply<W: Words>(self, block: usize, texels: W) -> W {
        match self.at::<W>(block) {
            Some((gain, haze)) => texels.scale_bytes(gain).add_bytes(haze),
            None => texels,
        }
    }
}
