//! Paints walls, sprites and the sky: one column of a texture, stretched down one of the frame.
//!
//! The lanes are sixteen rows of the frame. The mip level is chosen so that no pixel covers more
//! than one texel down, so a block needs at most sixteen neighbouring texels. That is one load and
//! one shuffle, where any other layout would need a gather.
//!
//! Places in the strip are fixed point, so that stepping is an exact addition and repeating is
//! free:
//!
//! | Number | Unit | Layout |
//! | --- | --- | --- |
//! | `v` at a block's top row | Strips | `u64`, 16.48. The whole part, the repeats, is ignored. |
//! | The same place | Texels | `u64`, 32.32. The whole part says where to load from. |
//! | Each lane's place from there | Texels | `u32`, 8.24. The whole part is its shuffle index. |

use super::{
    simd::{Simd, Words, prefetch},
    tint::{EACH_BYTE, GAIN_ONE, OPAQUE, Tint, UNITY},
};
use crate::{
    render::{
        frame::{Block, LANES},
        span::Rows,
    },
    world::texture::{Strip, WRAP},
};

/// How `v` runs down a column: its value at the centre of row 0, and its change from row to row.
#[derive(Clone, Copy)]
pub struct VMapping {
    pub v_at_top: f64,
    pub v_step: f64,
}

impl VMapping {
    /// Which repeat of the picture a row shows, and the first row that shows a later one.
    #[inline(always)]
    pub fn repeat_at(self, row: u32) -> (i32, u32) {
        /// Makes any `v` positive, so that a cast rounds it down.
        const OFFSET: f64 = 65536.0;
        let repeat = (self.v_at_top + self.v_step * f64::from(row) + NUDGE + OFFSET) as i32 - OFFSET as i32;
        let last_row = (f64::from(repeat) + 1.0 - NUDGE - self.v_at_top) / self.v_step;
        (repeat, (last_row as u32).max(row).saturating_add(1))
    }
}

/// The rows of one column of the frame that are to be painted.
pub struct Target<'a> {
    pub column: &'a mut [Block],
    pub rows: Rows,
    /// Whether whole blocks may be written past the cache.
    pub streams: bool,
}

/// Calls `pixels` with the index and contents of each block in turn, and writes what it returns.
#[inline(always)]
fn fill<W: Words>(target: Target, mut pixels: impl FnMut(usize, &Block) -> W) {
    let Target { column, rows, streams } = target;
    debug_assert!(!rows.is_empty(), "empty spans are dropped before painting");
    debug_assert!(rows.blocks().end <= column.len(), "the rows lie in the column");
    let first = rows.blocks().start;
    let last = rows.blocks().end - 1;
    // The same rows are likely to be painted two columns from now.
    let two_columns = 2 * column.len();
    prefetch(&column[first], two_columns);
    prefetch(&column[last], two_columns);

    // Only the first and last blocks can be shared with other spans, so only they need a mask.
    let [head, middle @ .., tail] = &mut column[first..=last] else {
        let only = &mut column[first];
        pixels(first, only).store_masked(rows.lanes_in(first), only);
        return;
    };
    pixels(first, head).store_masked(rows.lanes_in(first), head);
    for (index, block) in (first + 1..).zip(middle) {
        pixels(index, block).put(block, streams, two_columns);
    }
    pixels(last, tail).store_masked(rows.lanes_in(last), tail);
}

/// Paints a strip as if it were opaque.
#[cfg_attr(optimised, inline(always))]
pub fn paint<S: Simd>(target: Target, strip: &Strip, mapping: VMapping, tint: Tint) {
    let Target { column, rows, streams } = target;
    let mut reader = Reader::<S::Words>::new(strip, mapping, rows);
    tint.specialise(
        #[inline(always)]
        |tint| {
            fill(
                Target { column, rows, streams },
                #[inline(always)]
                |block, _| tint.apply(block, reader.next()) | S::Words::splat(OPAQUE),
            )
        },
    );
}

/// Lays a strip over what is already painted.
///
/// Texels have their alpha multiplied in, so a pixel becomes `texel + behind * (1 - alpha)`.
#[cfg_attr(optimised, inline(always))]
pub fn blend<S: Simd>(column: &mut [Block], rows: Rows, strip: &Strip, mapping: VMapping, tint: Tint, opacity: f64) {
    let word = S::Words::splat;
    let mut reader = Reader::<S::Words>::new(strip, mapping, rows);
    let opacity = (opacity.min(1.0) * f64::from(GAIN_ONE)) as u32 * EACH_BYTE;
    fill(
        Target { column, rows, streams: false },
        #[inline(always)]
        |block, behind| {
            let mut texels = reader.next();
            // Most of a grate, a frame or a window's highlights is clear.
            if texels.all_zero() {
                return S::Words::load(&behind.0);
            }
            if opacity != UNITY {
                texels = texels.scale_bytes(word(opacity));
            }
            // Alpha, from 0 to 255, as a gain from 0 to 128 in every byte.
            let cover = (texels.shr(24) + word(1)).shr(1) * word(EACH_BYTE);
            let lit = match tint.at::<S::Words>(block) {
                // What is behind has its own haze already, so only the covered share gets more.
                Some((gain, haze)) => texels.scale_bytes(gain).add_bytes(haze.scale_bytes(cover)),
                None => texels,
            };
            S::Words::load(&behind.0).scale_bytes(word(UNITY) - cover).add_bytes(lit) | word(OPAQUE)
        },
    );
}

/// Lays one colour over what is already painted, as thickly as a strip's alpha says.
///
/// [`blend`] could do this, but halos are large, and this takes half the multiplications.
#[cfg_attr(optimised, inline(always))]
pub fn wash<S: Simd>(column: &mut [Block], rows: Rows, strip: &Strip, mapping: VMapping, color: [u8; 3], opacity: f32) {
    let word = S::Words::splat;
    let mut reader = Reader::<S::Words>::new(strip, mapping, rows);
    let [red, green, blue] = color.map(|channel| (f32::from(channel) / 255.0 * opacity * GAIN_ONE + 0.5) as u8);
    // The alpha byte is halved as well, which makes a gain of it.
    let gain = u32::from_le_bytes([red, green, blue, (opacity * GAIN_ONE / 2.0 + 0.5) as u8]);
    fill(
        Target { column, rows, streams: false },
        #[inline(always)]
        |_, behind| {
            let texels = reader.next().scale_bytes(word(gain));
            let cover = texels.shr(24) * word(EACH_BYTE);
            S::Words::load(&behind.0).scale_bytes(word(UNITY) - cover).add_bytes(texels) | word(OPAQUE)
        },
    );
}

/// Keeps a pixel centre exactly on the top edge from wrapping round to the bottom texel.
const NUDGE: f64 = 1e-6;
/// The fraction bits of `v`.
const V_BITS: u32 = 48;
/// The fraction bits of a lane's place.
const LANE_BITS: u32 = 24;

/// Reads a strip down a column, a block at a time.
struct Reader<'a, W> {
    texels: &'a [u32],
    height: u64,
    upcoming: usize,
    /// At the next block's top row.
    v: u64,
    v_per_block: u64,
    /// Each lane's distance from lane 0, in texels.
    lanes: W,
    /// That of lane 8.
    middle: u32,
}

impl<'a, W: Words> Reader<'a, W> {
    #[cfg_attr(optimised, inline(always))]
    fn new(strip: &Strip<'a>, mapping: VMapping, rows: Rows) -> Self {
        let VMapping { v_at_top, v_step } = mapping;
        debug_assert!(v_step >= 0.0, "a strip is read downwards");
        debug_assert_eq!(strip.texels.len(), strip.height as usize + WRAP);
        // By way of `i64`, so that a negative `v` wraps round instead of becoming 0.
        let fixed = |v: f64| (v * (1_u64 << V_BITS) as f64) as i64 as u64;
        let first_row = f64::from(rows.top / LANES as u32 * LANES as u32);
        let height = u64::from(strip.height);
        let v_per_block = fixed(v_step * LANES as f64);
        // Dropping 28 bits divides by the 16 lanes and leaves 24 fraction bits; 12 go first to make
        // room for the product. Only in a strip one texel high can the step be more than a
        // texel, and there any step shows the same.
        let texel_step = ((v_per_block >> 12).wrapping_mul(height) >> 16).min(1 << LANE_BITS);
        Self {
            texels: strip.texels,
            height,
            upcoming: strip.upcoming,
            v: fixed(v_at_top + v_step * first_row + NUDGE),
            v_per_block,
            lanes: W::lane_numbers() * W::splat(texel_step as u32),
            middle: 8 * texel_step as u32,
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn next(&mut self) -> W {
        // The cast to `u32` drops the repeats and keeps the top 32 bits of the fraction.
        let place = u64::from((self.v >> (V_BITS - 32)) as u32) * self.height;
        self.v = self.v.wrapping_add(self.v_per_block);
        let rest = &self.texels[(place >> 32) as usize..];
        let window: &[u32; LANES] = rest.first_chunk().expect("a strip ends with its wrap");
        prefetch(&window[0], self.upcoming);

        let fraction = place as u32 >> (32 - LANE_BITS);
        let indices = (self.lanes + W::splat(fraction)).shr(LANE_BITS);
        debug_assert!(indices.all_below(LANES as u32), "a block's texels lie in one load");
        indices.lookup_rising(window, (self.middle + fraction) >> LANE_BITS)
    }
}
