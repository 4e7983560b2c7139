//! Lays reflections over the floors that show them.
//!
//! They have been painted upside down into a picture of their own, which is a few columns wider than the band. Ripples
//! are pixels of that picture taken from a little to one side.

use glam::Vec2;

use super::{
    Context,
    simd::{Floats, Simd, Words},
    tint::{EACH_BYTE, GAIN_ONE, OPAQUE, UNITY},
};
use crate::render::{
    cast::Reflection,
    frame::{Block, LANES},
    span::Leg,
};

/// Each wave's crests in a cell eastwards and in one southwards, and how many pass in a second.
const WAVES: [(Vec2, f64); 2] = [(Vec2::new(4.3, 2.1), 0.55), (Vec2::new(-2.6, 5.9), 0.8)];
/// Ripples are half as strong at this depth, and die away beyond it, where they would be finer than the rows.
const CALM: f32 = 5.0;

/// The reflections of a band.
#[derive(Clone, Copy, Default)]
pub struct Mirrored<'a> {
    /// Column after column. A pixel that nothing was painted in has no alpha.
    pub blocks: &'a [Block],
    /// The blocks in each of its columns.
    pub stride: usize,
    /// How many columns it has on each side besides the band's.
    pub apron: usize,
}

/// Blends the reflection of the band's column `index` into that column.
#[cfg_attr(optimised, inline(always))]
pub fn blend<S: Simd>(
    context: &Context,
    mirrored: Mirrored,
    index: usize,
    column: &mut [Block],
    leg: &Leg,
    reflection: &Reflection,
) {
    let word = S::Words::splat;
    let stride = mirrored.stride;
    // Shifting by this divides by `shrink`.
    let shift = context.shrink.ilog2();
    let start = (mirrored.apron + (index >> shift)) * stride;
    let share = word((reflection.polish.reflects as f32 * GAIN_ONE + 0.5) as u32 * EACH_BYTE);
    let ripples = Ripples::new(context, mirrored, leg, reflection);
    let rows = reflection.rows();
    for block in rows.blocks() {
        let flipped = start + stride - 1 - (block >> shift);
        let row =
            word((stride * LANES - 1) as u32) - (word((block * LANES) as u32) + S::Words::lane_numbers()).shr(shift);
        let mut image = row.lookup(S::Words::load(&mirrored.blocks[flipped].0));
        if let Some(ripples) = &ripples {
            let [sideways, upwards] = ripples.shift::<S>(&context.rows[block]);
            // Rows are held within the column, so that no lane reads past the picture's ends.
            let row = (row + upwards).to_floats().clamp(0.0, (stride * LANES - 1) as f32).truncate();
            let mut indices = Block::default();
            (word((start * LANES) as u32) + sideways * word((stride * LANES) as u32) + row).store(&mut indices);
            let shifted = S::Words::gather(bytemuck::cast_slice(mirrored.blocks), &indices);
            image = shifted.select(image, shifted);
        }
        let floor = S::Words::load(&column[block].0).scale_bytes(word(UNITY) - share);
        let pixels = floor.add_bytes(image.scale_bytes(share)) | word(OPAQUE);
        pixels.store_masked(rows.lanes_in(block), &mut column[block]);
    }
}

/// The waves along one column's ray.
struct Ripples {
    /// See `Ground::depth_scale`.
    depth_scale: f32,
    /// Each wave's phase under the eye, and what it gains with each unit of depth. Both count crests.
    waves: [(f32, f32); 2],
    /// In pixels of the reflection.
    most_shift: f32,
}

impl Ripples {
    #[inline(always)]
    fn new(context: &Context, mirrored: Mirrored, leg: &Leg, reflection: &Reflection) -> Option<Self> {
        let most_shift = reflection.polish.ripples as f32 * mirrored.apron as f32;
        let along_ray = |(crests, rate): (Vec2, f64)| {
            let phase = crests.as_dvec2().dot(leg.ray.origin) + rate * context.scene.seconds;
            ((phase - phase as i64 as f64) as f32, crests.dot(leg.ray.direction.as_vec2()))
        };
        let depth_scale = ((leg.elevation - reflection.floor()) * context.projection.unit_height) as f32;
        (most_shift > 0.0).then(|| Self { depth_scale, waves: WAVES.map(along_ray), most_shift })
    }

    /// By how many columns, and how many rows, each row of a block is shifted.
    #[cfg_attr(optimised, inline(always))]
    fn shift<S: Simd>(&self, inverse_rows: &Block) -> [S::Words; 2] {
        let float = S::Floats::splat;
        let depth = (S::Floats::load(inverse_rows) * float(self.depth_scale)).clamp(0.0, 100.0);
        let first = wave(float(self.waves[0].0) + depth * float(self.waves[0].1));
        let second = wave(float(self.waves[1].0) + depth * float(self.waves[1].1));
        let size = float(self.most_shift * 0.5 * CALM * CALM) / (depth * depth + float(CALM * CALM));
        // Adding 64 makes it positive, so that cutting off the fraction rounds to the nearest.
        let sideways = ((first + second) * size + float(64.49)).truncate();
        let upwards = ((first - second) * size + float(64.49)).truncate();
        [sideways - S::Words::splat(64), upwards - S::Words::splat(64)]
    }
}

/// Much like a sine, from -1 to 1, with a crest for each whole number from -1024 on.
#[inline(always)]
pub fn wave<F: Floats>(phase: F) -> F
where
    F::Words: Words<Floats = F>,
{
    let float = F::splat;
    let phase = phase + float(1024.0);
    let slope = (phase - phase.truncate().to_floats()) * float(2.0) - float(1.0);
    slope * (float(1.0) - slope.max(float(0.0) - slope)) * float(4.0)
}
