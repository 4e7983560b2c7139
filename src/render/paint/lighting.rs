//! Works out the light and fog on a surface, every few rows down one column.
//!
//! The lanes are sixteen samples, `Context::light_rows` rows apart, so one vector serves that many
//! blocks. Light is added up in `f32`, a vector for each of red, green and blue, where 1 shows a
//! texture as it is: many faint lamps would round away to nothing in bytes. Only at the end is each
//! sample packed into the gain and haze of [`super::tint`], and copied to the rows that it serves.

use glam::{DVec2, Vec2, Vec3};

use super::{
    Context,
    bilinear::Quads,
    simd::{Floats, Simd, Words},
    tint::{GAIN_ONE, KEEP_ALPHA},
};
use crate::{
    render::{
        View,
        frame::{Block, LANES},
        span::{Leg, Picture, Plane, Rows, Slice},
    },
    world::{
        daylight::Exposure,
        light::{Haze, PointLight},
        shadow::{SAMPLES, SOFTNESS},
    },
};

/// The share of a light that reaches a surface however it is turned, as bounced light would.
const SCATTERED: f32 = 0.45;
/// The further share that reaches a surface which faces it squarely.
const DIRECT: f32 = 1.0;
/// A flame has a size, so even a surface that touches it is this far from its middle, squared.
const FLAME: f32 = 0.06;
/// A wall's shadows are read this far in front of it, where the first samples lie.
const STAND_OFF: f64 = 0.5 / SAMPLES as f64;
/// Ceilings get this much of the daylight that the floor below does.
const DAYLIGHT_FROM_BELOW: f32 = 0.55;
/// The depth view is mid-grey here.
const HALF_DARK: f32 = 5.0;
/// Rows at the horizon look this far, in cells: beyond any map.
const FARTHEST: f32 = 16384.0;
/// The most light that a byte of gain can hold.
const BRIGHTEST: f32 = 1.99;

/// What is being lit.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    /// With the height that it gains in a cell eastwards, and in one southwards.
    Plane(&'a Plane, DVec2),
    Slice(&'a Slice),
}

/// How a surface takes its light.
#[derive(Clone, Copy)]
pub struct Brightness {
    /// Scales ambient light and daylight.
    pub shade: f32,
    /// The least light that the surface shows.
    pub glow: f32,
    /// Scales everything, to fade out the last few bounces.
    pub fade: f32,
}

/// Where down a column light is wanted.
#[derive(Clone, Copy)]
pub struct Sampling {
    pub first_block: usize,
    /// Samples are kept within these, because beyond them a plane may already have ended.
    pub rows: Rows,
}

/// Scratch space for the samples down one column.
#[derive(Default)]
pub struct Lighting {
    samples: Vec<Samples>,
}

/// Sixteen samples. Each block holds the bits of sixteen `f32`.
#[derive(Clone, Copy, Default)]
struct Samples {
    /// The depth of each on a plane, or its height on a slice.
    place: Block,
    /// The red, green and blue that have reached each so far.
    light: [Block; 3],
}

impl Samples {
    #[inline(always)]
    fn start<F: Floats>(&mut self, place: F, light: Vec3) {
        place.store(&mut self.place);
        F::splat(light.x).store(&mut self.light[0]);
        F::splat(light.y).store(&mut self.light[1]);
        F::splat(light.z).store(&mut self.light[2]);
    }

    #[inline(always)]
    fn add<F: Floats>(&mut self, amount: F, color: Vec3) {
        for channel in 0..3 {
            let sum = F::load(&self.light[channel]) + amount * F::splat(color[channel]);
            sum.store(&mut self.light[channel]);
        }
    }

    /// The least and the greatest place. Places run one way down a column, so these are the ends.
    #[inline(always)]
    fn range(&self) -> (f32, f32) {
        let first = f32::from_bits(self.place.0[0]);
        let last = f32::from_bits(self.place.0[LANES - 1]);
        if first < last { (first, last) } else { (last, first) }
    }
}

/// How far below the horizon the `index`th sixteen samples are.
#[inline(always)]
fn sample_rows<S: Simd>(context: &Context, Sampling { first_block, rows }: Sampling, index: usize) -> S::Floats {
    let float = S::Floats::splat;
    let spacing = context.light_rows as f32;
    let first_block = first_block + index * context.light_rows;
    let first = (first_block * LANES) as u32 as f32 + spacing / 2.0;
    let centres = S::Words::lane_numbers().to_floats() * float(spacing) + float(first);
    let centres = centres.clamp(rows.top as f32 + 0.5, rows.bottom as f32 - 0.5);
    centres - float(context.projection.horizon as f32)
}

impl Lighting {
    /// Fills `tints` with a gain and a haze for each block from the first.
    #[inline(always)]
    pub fn light<S: Simd>(
        &mut self,
        context: &Context,
        leg: &Leg,
        subject: Subject,
        brightness: Brightness,
        sampling: Sampling,
        tints: &mut [[Block; 2]],
    ) {
        debug_assert!(!sampling.rows.is_empty() && sampling.first_block + tints.len() >= sampling.rows.blocks().end);
        // Shifting by this divides by `light_rows`, which is a power of two.
        let shift = context.light_rows.trailing_zeros();
        let count = (tints.len() + context.light_rows - 1) >> shift;
        if self.samples.len() < count {
            self.samples.resize(count, Samples::default());
        }
        let samples = &mut self.samples[..count];
        let shade = brightness.shade;
        match subject {
            Subject::Plane(plane, slope) => light_plane::<S>(context, leg, plane, slope, shade, sampling, samples),
            Subject::Slice(slice) => light_slice::<S>(context, leg, slice, shade, sampling, samples),
        }

        // Fog goes by distance along the ray, so that it does not change as the view turns.
        let mut fog = context.world.atmosphere.fog;
        if let Some(fog) = &mut fog {
            fog.distance /= leg.ray.direction.as_vec2().length();
        }
        for (index, samples) in samples.iter().enumerate() {
            let depth = match subject {
                Subject::Plane(..) => S::Floats::load(&samples.place),
                Subject::Slice(slice) => S::Floats::splat(slice.depth as f32),
            };
            let (gain, haze) = match context.projection.lens.view {
                View::Depth => depth_tint::<S>(depth),
                _ => tint::<S>(samples, depth, brightness, fog),
            };
            // Row `n` of the blocks that these samples serve takes sample `n / light_rows`.
            let mut rows = S::Words::lane_numbers();
            for [gains, hazes] in tints[index << shift..].iter_mut().take(context.light_rows) {
                let sample = rows.shr(shift);
                debug_assert!(sample.all_below(LANES as u32));
                sample.lookup(gain).store(gains);
                sample.lookup(haze).store(hazes);
                rows = rows + S::Words::splat(LANES as u32);
            }
        }
    }
}

#[inline(always)]
fn light_plane<S: Simd>(
    context: &Context,
    leg: &Leg,
    plane: &Plane,
    slope: DVec2,
    shade: f32,
    sampling: Sampling,
    samples: &mut [Samples],
) {
    let float = S::Floats::splat;
    let world = context.world;
    let ray = leg.ray;
    let direction = ray.direction.as_vec2();
    let unit_height = context.projection.unit_height;
    // The plane's height under the eye, and what it gains with each unit of depth.
    let height = plane.height + slope.dot(ray.origin);
    let climb = slope.dot(ray.direction);
    let depth_scale = ((leg.elevation - height) * unit_height) as f32;
    let is_floor = depth_scale > 0.0;
    for (index, samples) in samples.iter_mut().enumerate() {
        let depth =
            float(depth_scale) / (sample_rows::<S>(context, sampling, index) + float((climb * unit_height) as f32));
        // `min` comes first so that 0 / 0, on the horizon, counts as far.
        let depth = depth.min(float(FARTHEST)).max(float(0.0));
        samples.start(depth, world.atmosphere.ambient * shade);
        if let Some(daylight) = &world.atmosphere.daylight {
            let Exposure { size, ref corners } = daylight.decks[usize::from(plane.deck)];
            let last = size.as_vec2() - 0.001;
            let corners = Quads { quads: corners, width: size.x, last };
            let origin = ray.origin.as_vec2();
            let exposure = if plane.is_roof {
                // A roof sees the whole sky, however dark the room under it.
                float(1.0)
            } else {
                corners.along::<S>(origin, direction, depth)
            };
            let share = if is_floor { 1.0 } else { DAYLIGHT_FROM_BELOW };
            samples.add(exposure, daylight.color * share * shade);
        }
    }
    if plane.is_roof {
        return;
    }

    let first = samples[0].range();
    let last = samples[samples.len() - 1].range();
    let near = first.0.min(last.0);
    let far = first.1.max(last.1);
    let along = direction.extend(climb as f32);
    let speed_squared = along.length_squared();
    let upness = slope.extend(1.0).length_recip();
    let slowness_squared = speed_squared.recip();
    for source in context.lights.near(ray.at(near.into()), ray.at(far.into())) {
        let PointLight { at, elevation, color, radius } = source.light;
        // How far the light is in front of the plane: above a floor, or below a ceiling.
        let rise = ((elevation - plane.height - slope.dot(at)) * if is_floor { upness } else { -upness }) as f32;
        let offset = (ray.origin - at).extend(height - elevation).as_vec3();
        let radius_squared = (radius * radius) as f32;
        // The ray passes nearest to the light at the depth `closest`, and misses it by `miss`.
        let closest = -offset.dot(along) * slowness_squared;
        let miss_squared = (offset + along * closest).length_squared();
        let reaches = |(near, far): (f32, f32)| {
            let past = closest.max(near).min(far) - closest;
            past.powi(2) * speed_squared + miss_squared < radius_squared
        };
        if !reaches((near, far)) {
            continue;
        }
        let shadow = source.shadow(world, plane.deck);
        if shadow.is_dark {
            continue;
        }
        let quads = if is_floor { &shadow.floor } else { &shadow.ceiling };
        let last = Vec2::splat(shadow.side as f32 - 2.0);
        let quads = Quads { quads, width: shadow.side, last };
        let origin = ((ray.origin - shadow.corner) * f64::from(SAMPLES)).as_vec2();
        for samples in samples.iter_mut() {
            if reaches(samples.range()) {
                let depth = S::Floats::load(&samples.place);
                let past = depth - float(closest);
                let distance_squared = past * past * float(speed_squared) + float(miss_squared);
                let lit = quads.along::<S>(origin, direction * SAMPLES as f32, depth);
                samples.add(falloff(distance_squared, radius_squared, rise) * lit, color);
            }
        }
    }
}

#[inline(always)]
fn light_slice<S: Simd>(
    context: &Context,
    leg: &Leg,
    slice: &Slice,
    shade: f32,
    sampling: Sampling,
    samples: &mut [Samples],
) {
    let float = S::Floats::splat;
    let world = context.world;
    let (point, stand_off, deck) = match slice.picture {
        Picture::Sprite(index, _) => {
            let sprite = &context.scene.sprites[index as usize];
            let layer = if world.is_flat() { None } else { world.layer_at(sprite.at.extend(sprite.base)) };
            (sprite.at, 0.0, layer.map_or(0, |layer| layer.deck))
        }
        Picture::Surface(_) => (leg.ray.at(slice.depth), STAND_OFF, slice.deck),
    };
    let probe = point + slice.normal.as_dvec2() * stand_off;
    let daylight = match &world.atmosphere.daylight {
        Some(daylight) => daylight.color * daylight.decks[usize::from(deck)].at(probe),
        None => Vec3::ZERO,
    };
    let row_height = float(context.projection.row_height(slice.depth) as f32);
    for (index, samples) in samples.iter_mut().enumerate() {
        let below_eye = sample_rows::<S>(context, sampling, index) * row_height;
        let height = float(leg.elevation as f32) - below_eye;
        samples.start(height, (world.atmosphere.ambient + daylight) * shade);
    }

    for source in context.lights.near(point, point) {
        let PointLight { at, elevation, color, radius } = source.light;
        let offset = (at - point).as_vec2();
        let radius_squared = (radius * radius) as f32;
        if offset.length_squared() >= radius_squared {
            continue;
        }
        // Among storeys, most of the lights that are near on the map are far above or below.
        let is_level = |samples: &Samples| {
            let (lowest, highest) = samples.range();
            lowest < (elevation + radius) as f32 && highest > (elevation - radius) as f32
        };
        if !samples.iter().any(is_level) {
            continue;
        }
        let shadow = source.shadow(world, deck);
        let heights = shadow.lit_heights(probe);
        if heights.strength == 0.0 {
            continue;
        }
        let band = shadow.band(probe);
        let facing = match slice.picture {
            // A sprite stands for something round, which always turns some of itself to the light.
            Picture::Sprite(..) => 0.55 * offset.length() + 0.3 * offset.dot(slice.normal),
            Picture::Surface(_) => offset.dot(slice.normal),
        };
        for samples in samples.iter_mut() {
            let height = S::Floats::load(&samples.place);
            let inside = (height - float(heights.bottom)).min(float(heights.top) - height);
            let mut lit = (float(1.0) + inside * float(SOFTNESS.recip())).clamp(0.0, 1.0);
            if let Some(band) = band {
                let inside = (height - float(band.bottom)).min(float(band.top) - height);
                let shaded = (float(0.5) + inside * float(SOFTNESS.recip())).clamp(0.0, 1.0);
                lit = lit * (float(1.0) - shaded * float(band.strength));
            }
            let rise = height - float(elevation as f32);
            let distance_squared = rise * rise + float(offset.length_squared());
            let amount = falloff(distance_squared, radius_squared, facing) * lit;
            samples.add(amount, color * heights.strength);
        }
    }
}

/// Packs some samples into their gains and hazes.
#[inline(always)]
fn tint<S: Simd>(
    samples: &Samples,
    depth: S::Floats,
    brightness: Brightness,
    fog: Option<Haze>,
) -> (S::Words, S::Words) {
    let float = S::Floats::splat;
    let fog_color = fog.map_or(Vec3::ZERO, |fog| fog.color);
    let fogginess = depth * float(fog.map_or(0.0, |fog| fog.distance.recip()));
    // The share of the surface that shows through the fog.
    let clear = float(brightness.fade) / (float(1.0) + fogginess * fogginess);
    let mut gain = S::Words::splat(KEEP_ALPHA);
    let mut haze = S::Words::splat(0);
    for channel in 0..3 {
        let light = S::Floats::load(&samples.light[channel]).clamp(brightness.glow, BRIGHTEST);
        let gain_byte = (light * clear * float(GAIN_ONE) + float(0.5)).truncate();
        let mist = (float(brightness.fade) - clear) * float(fog_color[channel] * 255.0);
        let haze_byte = mist.truncate();
        debug_assert!((gain_byte | haze_byte).all_below(256), "no channel spills into the next");
        gain = gain | gain_byte.shl(8 * channel as u32);
        haze = haze | haze_byte.shl(8 * channel as u32);
    }
    (gain, haze)
}

/// For the depth view: a gain that blacks out the texture, and a grey haze that darkens with depth.
#[inline(always)]
fn depth_tint<S: Simd>(depth: S::Floats) -> (S::Words, S::Words) {
    let float = S::Floats::splat;
    let grey = (float(255.0 * HALF_DARK) / (depth.max(float(0.0)) + float(HALF_DARK))).truncate();
    debug_assert!(grey.all_below(256), "no channel spills into the next");
    (S::Words::splat(KEEP_ALPHA), grey * S::Words::splat(0x01_0101))
}

/// How much of a light arrives. `facing` is the light's distance in front of the surface.
///
/// It falls smoothly to nothing at the light's radius, so that lights further off can be skipped.
#[inline(always)]
fn falloff<F: Floats>(distance_squared: F, radius_squared: f32, facing: f32) -> F {
    let float = F::splat;
    let remaining = (float(1.0) - distance_squared * float(radius_squared.recip())).max(float(0.0));
    let direct = float(facing.max(0.0) * DIRECT) / (distance_squared + float(FLAME)).sqrt();
    remaining * remaining * remaining * (direct + float(SCATTERED))
}
