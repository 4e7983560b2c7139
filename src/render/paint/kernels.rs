//! The inner loops. Each runs down a column, sixteen pixels at a time.

use std::ops::Range;

use glam::Vec2;

use super::simd::{Floats, Simd, Words};
use crate::{
    render::{
        frame::{Block, LANES},
        span::Rows,
    },
    world::texture::{Strip, Texture, WRAP},
};

/// As a gain, this leaves each of a texel's four bytes as it is.
pub const UNITY: u32 = 0x8080_8080;
const OPAQUE: u32 = 0xff00_0000;

/// A texel becomes `texel * gain + haze`, byte by byte.
#[derive(Clone, Copy)]
pub enum Tint<'a> {
    None,
    Even {
        gain: u32,
        haze: u32,
    },
    /// A gain and a haze for each block of the column.
    Rows(&'a [[Block; 2]]),
}

impl Tint<'_> {
    #[inline(always)]
    fn at<W: Words>(self, block: usize) -> Option<(W, W)> {
        match self {
            Self::None => None,
            Self::Even { gain, haze } => Some((W::splat(gain), W::splat(haze))),
            Self::Rows(rows) => Some((W::load(&rows[block][0].0), W::load(&rows[block][1].0))),
        }
    }

    #[inline(always)]
    fn apply<W: Words>(self, block: usize, texels: W) -> W {
        match self.at::<W>(block) {
            Some((gain, haze)) => texels.scale_bytes(gain).add_bytes(haze),
            None => texels,
        }
    }
}

/// The blocks that some rows touch.
#[inline(always)]
pub fn blocks_of(rows: Rows) -> Range<usize> {
    rows.top as usize / LANES..(rows.bottom as usize).div_ceil(LANES)
}

/// How `v` runs down a column: its value at the centre of row 0, and its change from row to row.
#[derive(Clone, Copy)]
pub struct Run {
    pub v_at_top: f64,
    pub v_step: f64,
}

/// A floor or ceiling under one ray. A row's depth is `depth_scale` times its entry in `inverse_rows`.
pub struct Ground<'a> {
    /// Only the fraction matters, so this is kept small for precision.
    pub origin: Vec2,
    pub direction: Vec2,
    pub depth_scale: f32,
    /// The width of a column at depth 1.
    pub column_width: f32,
    pub inverse_rows: &'a [Block],
}

/// One column of the frame.
pub struct Canvas<'a>(pub &'a mut [Block]);

impl Canvas<'_> {
    /// Writes `pixels(block, what is there)` to some rows, which must not be empty.
    #[inline(always)]
    fn fill<W: Words>(&mut self, rows: Rows, mut pixels: impl FnMut(usize, &Block) -> W) {
        let blocks = blocks_of(rows);
        let (last, last_mask) = (blocks.end - 1, u16::MAX >> (rows.bottom.wrapping_neg() as usize % LANES));
        let mut mask = u16::MAX << (rows.top as usize % LANES);
        for (index, block) in blocks.clone().zip(&mut self.0[blocks]) {
            let pixels = pixels(index, block) | W::splat(OPAQUE);
            match if index == last { mask & last_mask } else { mask } {
                u16::MAX => pixels.store(block),
                mask => pixels.store_where(mask, block),
            }
            mask = u16::MAX;
        }
    }

    #[inline(always)]
    pub fn strip<S: Simd>(&mut self, rows: Rows, strip: &Strip, run: Run, tint: Tint) {
        let mut reader = StripReader::<S::Words>::new(strip, run, rows);
        self.fill(
            rows,
            #[inline(always)]
            |block, _| tint.apply(block, reader.next()),
        );
    }

    /// Lays a strip over what is already painted.
    #[inline(always)]
    pub fn blend_strip<S: Simd>(&mut self, rows: Rows, strip: &Strip, run: Run, tint: Tint, opacity: f64) {
        let mut reader = StripReader::<S::Words>::new(strip, run, rows);
        let (splat, opacity) = (S::Words::splat, (opacity * 128.0) as u32 * 0x0101_0101);
        self.fill(
            rows,
            #[inline(always)]
            |block, behind| {
                let texels = if opacity == UNITY { reader.next() } else { reader.next().scale_bytes(splat(opacity)) };
                let cover = (texels.shr(24) + splat(1)).shr(1) * splat(0x0101_0101);
                let lit = match tint.at::<S::Words>(block) {
                    Some((gain, haze)) => texels.scale_bytes(gain).add_bytes(haze.scale_bytes(cover)),
                    None => texels,
                };
                S::Words::load(&behind.0).scale_bytes(splat(UNITY) - cover).add_bytes(lit)
            },
        );
    }

    #[inline(always)]
    pub fn ground<S: Simd>(&mut self, rows: Rows, texture: &Texture, ground: &Ground, tint: Tint) {
        /// Texture coordinates are 16-bit fractions of a cell, so that they wrap by themselves.
        const CELL: f32 = 65536.0;
        /// Doubles the footprint so that its exponent's low bits are the mip level, and leans to the smoother one.
        const LEVEL_BIAS: f32 = 2.0 * 1.25;
        let (float, word) = (S::Floats::splat, S::Words::splat);
        let (sizes, offsets) = (S::Words::load(&texture.sizes), S::Words::load(&texture.offsets));
        let (width, height) = texture.size(0);

        let (origin, travel) = (ground.origin * CELL, ground.direction * ground.depth_scale * CELL);
        let texels_per_cell = width.max(height) as f32 * LEVEL_BIAS;
        let along = ground.direction.length() * ground.depth_scale.abs() * texels_per_cell;
        let across = ground.column_width * ground.depth_scale * texels_per_cell;
        self.fill(
            rows,
            #[inline(always)]
            |block, _| {
                let inverse = S::Floats::load(&ground.inverse_rows[block]);
                let x = (float(origin.x) + float(travel.x) * inverse).truncate();
                let y = (float(origin.y) + float(travel.y) * inverse).truncate();

                let footprint = (inverse * inverse * float(along)).max(inverse * float(across));
                let level = footprint.max(float(2.0)).min(float(65536.0)).to_bits().shr(23);
                let size = level.pick_from(sizes);

                let column_and_row = ((x & word(0xffff)) | y.shl(16)).mul_high_halves(size);
                let stride_and_one = size.shr(16) + word(WRAP as u32 | 1 << 16);
                let index = level.pick_from(offsets) + column_and_row.dot_halves(stride_and_one);
                tint.apply(block, index.gather_from(&texture.texels))
            },
        );
    }
}

/// Reads a strip down a column. A mip level never has more than a texel to a pixel, so sixteen pixels need only
/// sixteen neighbouring texels: one load and one shuffle, with no gather.
struct StripReader<'a, W> {
    strip: &'a Strip<'a>,
    /// In 48-bit fractions of the strip, which wrap by themselves.
    v: u64,
    v_per_block: u64,
    /// Each lane's distance from the first, in 24-bit fractions of a texel.
    lanes: W,
}

impl<'a, W: Words> StripReader<'a, W> {
    #[inline(always)]
    fn new(strip: &'a Strip<'a>, run: Run, rows: Rows) -> Self {
        /// Keeps a pixel centre that lies exactly on the top edge from rounding up into the bottom texel.
        const NUDGE: f64 = 1e-6;
        let fixed = |v: f64| (v * (1_u64 << 48) as f64) as i64 as u64;
        let first_row = (blocks_of(rows).start * LANES) as f64;
        let texel_step = ((run.v_step * f64::from(strip.height) * f64::from(1 << 24)) as u32).min(1 << 24);
        Self {
            strip,
            v: fixed(run.v_at_top + run.v_step * first_row + NUDGE),
            v_per_block: fixed(run.v_step * LANES as f64),
            lanes: W::lane_numbers() * W::splat(texel_step),
        }
    }

    #[inline(always)]
    fn next(&mut self) -> W {
        let texel = u64::from((self.v >> 16) as u32) * u64::from(self.strip.height);
        self.v = self.v.wrapping_add(self.v_per_block);
        let window = self.strip.texels[(texel >> 32) as usize..].first_chunk().expect("a strip ends with its wrap");
        (self.lanes + W::splat(texel as u32 >> 8)).shr(24).pick_from(W::load(window))
    }
}
