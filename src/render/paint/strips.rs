//! Paints walls, sprites and the sky: one column of a texture, stretched down one column of the frame.

use super::{
    simd::{Simd, Words, prefetch},
    tint::{OPAQUE, Tint, UNITY},
};
use crate::{
    render::{
        frame::{Block, LANES},
        span::Rows,
    },
    world::texture::Strip,
};

/// How `v` runs down a column: its value at the centre of row 0, and its change from row to row.
#[derive(Clone, Copy)]
pub struct VMapping {
    pub v_at_top: f64,
    pub v_step: f64,
}

/// Writes `pixels(block, what is there)` to some rows, which must not be empty.
#[inline(always)]
fn fill<W: Words>(column: &mut [Block], rows: Rows, streams: bool, mut pixels: impl FnMut(usize, &Block) -> W) {
    let (first, last) = (rows.blocks().start, rows.blocks().end - 1);
    let two_columns = 2 * column.len();
    prefetch(&column[first], two_columns);
    prefetch(&column[last], two_columns);
    let [head, middle @ .., tail] = &mut column[first..=last] else {
        let only = &mut column[first];
        return pixels(first, only).store_masked(rows.lanes_in(first), only);
    };
    pixels(first, head).store_masked(rows.lanes_in(first), head);
    for (index, block) in (first + 1..).zip(middle) {
        pixels(index, block).put(block, streams, two_columns);
    }
    pixels(last, tail).store_masked(rows.lanes_in(last), tail);
}

#[inline(always)]
pub fn paint<S: Simd>(column: &mut [Block], rows: Rows, strip: &Strip, run: VMapping, tint: Tint, streams: bool) {
    let mut reader = Reader::<S::Words>::new(strip, run, rows);
    tint.specialise(
        #[inline(always)]
        |tint| {
            fill(
                column,
                rows,
                streams,
                #[inline(always)]
                |block, _| tint.apply(block, reader.next()) | S::Words::splat(OPAQUE),
            )
        },
    );
}

/// Lays a strip over what is already painted.
#[inline(always)]
pub fn blend<S: Simd>(column: &mut [Block], rows: Rows, strip: &Strip, run: VMapping, tint: Tint, opacity: f64) {
    let mut reader = Reader::<S::Words>::new(strip, run, rows);
    let (word, opacity) = (S::Words::splat, (opacity.min(1.0) * 128.0) as u32 * 0x0101_0101);
    fill(
        column,
        rows,
        false,
        #[inline(always)]
        |block, behind| {
            let texels = reader.next();
            // Most of a grate, a frame or a window's highlights is clear.
            if !(texels | (word(0) - texels)).any_negative() {
                return S::Words::load(&behind.0);
            }
            let texels = if opacity == UNITY { texels } else { texels.scale_bytes(word(opacity)) };
            let cover = (texels.shr(24) + word(1)).shr(1) * word(0x0101_0101);
            let lit = match tint.at::<S::Words>(block) {
                Some((gain, haze)) => texels.scale_bytes(gain).add_bytes(haze.scale_bytes(cover)),
                None => texels,
            };
            S::Words::load(&behind.0).scale_bytes(word(UNITY) - cover).add_bytes(lit) | word(OPAQUE)
        },
    );
}

/// Reads a strip down a column. A mip level never has more than a texel to a pixel, so sixteen pixels need only
/// sixteen neighbouring texels: one load and one shuffle, with no gather.
struct Reader<'a, W> {
    texels: &'a [u32],
    height: u64,
    upcoming: usize,
    /// In 48-bit fractions of the strip, which wrap by themselves.
    v: u64,
    v_per_block: u64,
    /// Each lane's distance from the first, in 24-bit fractions of a texel.
    lanes: W,
}

impl<'a, W: Words> Reader<'a, W> {
    #[inline(always)]
    fn new(strip: &Strip<'a>, run: VMapping, rows: Rows) -> Self {
        /// Keeps a pixel centre that lies exactly on the top edge from rounding up into the bottom texel.
        const NUDGE: f64 = 1e-6;
        let fixed = |v: f64| (v * (1_u64 << 48) as f64) as i64 as u64;
        let (first_row, height) = (f64::from(rows.top / LANES as u32 * LANES as u32), u64::from(strip.height));
        let v_per_block = fixed(run.v_step * LANES as f64);
        let texel_step = ((v_per_block >> 12).wrapping_mul(height) >> 16).min(1 << 24);
        Self {
            texels: strip.texels,
            height,
            upcoming: strip.upcoming,
            v: fixed(run.v_at_top + run.v_step * first_row + NUDGE),
            v_per_block,
            lanes: W::lane_numbers() * W::splat(texel_step as u32),
        }
    }

    #[inline(always)]
    fn next(&mut self) -> W {
        let texel = u64::from((self.v >> 16) as u32) * self.height;
        self.v = self.v.wrapping_add(self.v_per_block);
        let window: &[u32; LANES] =
            self.texels[(texel >> 32) as usize..].first_chunk().expect("a strip ends with its wrap");
        prefetch(&window[0], self.upcoming);
        (self.lanes + W::splat(texel as u32 >> 8)).shr(24).lookup(W::load(window))
    }
}
