//! Works out the light and fog on a surface, every few rows down one column.

use glam::{DVec2, Vec2, Vec3};

use super::{
    Context,
    bilinear::Quads,
    simd::{Floats, Simd, Words},
    tint::UNITY,
};
use crate::{
    render::{
        View,
        frame::{Block, LANES},
        span::{Leg, Picture, Plane, Rows, Slice},
    },
    world::{
        cell_of,
        daylight::Daylight,
        light::{Haze, PointLight},
        shadow::{SAMPLES, SOFTNESS},
    },
};

/// The share of a light that reaches a surface however it is turned, standing in for light that has bounced.
const SCATTERED: f32 = 0.45;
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

#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Plane(&'a Plane),
    Slice(&'a Slice),
}

#[derive(Clone, Copy)]
pub struct Brightness {
    /// Scales ambient light and daylight.
    pub shade: f32,
    /// The least light that the surface shows.
    pub glow: f32,
    /// Scales everything.
    pub fade: f32,
}

/// Scratch space for the samples down one column.
#[derive(Default)]
pub struct Lighting {
    samples: Vec<Samples>,
}

/// Sixteen samples, as floats: the depth of each on a plane or its height on an upright, and its light so far.
#[derive(Clone, Copy, Default)]
struct Samples {
    place: Block,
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
            (F::load(&self.light[channel]) + amount * F::splat(color[channel])).store(&mut self.light[channel]);
        }
    }

    /// The least and the greatest place.
    #[inline(always)]
    fn range(&self) -> (f32, f32) {
        let (one, other) = (f32::from_bits(self.place.0[0]), f32::from_bits(self.place.0[LANES - 1]));
        if one < other { (one, other) } else { (other, one) }
    }
}

/// How far below the horizon the `index`th sixteen samples of `rows` are. None lies outside those rows.
#[inline(always)]
fn sample_rows<S: Simd>(context: &Context, rows: Rows, index: usize) -> S::Floats {
    let (float, spacing, horizon) = (S::Floats::splat, context.light_rows as f32, context.projection.horizon as f32);
    let first = ((rows.blocks().start + index * context.light_rows) * LANES) as u32 as f32 + spacing / 2.0;
    let centres = S::Words::lane_numbers().to_floats() * float(spacing) + float(first);
    centres.max(float(rows.top as f32 + 0.5)).min(float(rows.bottom as f32 - 0.5)) - float(horizon)
}

impl Lighting {
    /// Fills `tints` with a gain and a haze for each block of `rows`.
    #[inline(always)]
    pub fn light<S: Simd>(
        &mut self,
        context: &Context,
        leg: &Leg,
        subject: Subject,
        exposure: Brightness,
        rows: Rows,
        tints: &mut [[Block; 2]],
    ) {
        let shift = context.light_rows.trailing_zeros();
        let count = (tints.len() + context.light_rows - 1) >> shift;
        if self.samples.len() < count {
            self.samples.resize(count, Samples::default());
        }
        let samples = &mut self.samples[..count];
        match subject {
            Subject::Plane(plane) => light_plane::<S>(context, leg, plane, rows, samples),
            Subject::Slice(slice) => light_slice::<S>(context, leg, slice, exposure.shade, rows, samples),
        }

        // Fog goes by distance along the ray, so that it does not change as the view turns.
        let fog = context
            .world
            .atmosphere
            .fog
            .map(|fog| Haze { distance: fog.distance / leg.ray.direction.as_vec2().length(), ..fog });
        for (index, samples) in samples.iter().enumerate() {
            let depth = match subject {
                Subject::Plane(_) => S::Floats::load(&samples.place),
                Subject::Slice(slice) => S::Floats::splat(slice.depth as f32),
            };
            let (gain, haze) = match context.projection.lens.view {
                View::Depth => depth_tint::<S>(depth),
                _ => tint::<S>(samples, depth, exposure, fog),
            };
            let mut rows = S::Words::lane_numbers();
            for [gains, hazes] in tints[index << shift..].iter_mut().take(context.light_rows) {
                rows.shr(shift).lookup(gain).store(gains);
                rows.shr(shift).lookup(haze).store(hazes);
                rows = rows + S::Words::splat(LANES as u32);
            }
        }
    }
}

#[inline(always)]
fn light_plane<S: Simd>(context: &Context, leg: &Leg, plane: &Plane, rows: Rows, samples: &mut [Samples]) {
    let (world, ray, float) = (context.world, leg.ray, S::Floats::splat);
    let depth_scale = ((leg.elevation - plane.height) * context.projection.unit_height) as f32;
    let (is_floor, direction) = (depth_scale > 0.0, ray.direction.as_vec2());
    for (index, samples) in samples.iter_mut().enumerate() {
        let depth = (float(depth_scale) / sample_rows::<S>(context, rows, index)).min(float(FARTHEST)).max(float(0.0));
        samples.start(depth, world.atmosphere.ambient);
        if let Some(daylight) = &world.atmosphere.daylight {
            let size = world.grid.size();
            let corners = Quads { quads: &daylight.corners, width: size.x, last: size.as_vec2() - 0.001 };
            let exposure =
                if plane.is_roof { float(1.0) } else { corners.along::<S>(ray.origin.as_vec2(), direction, depth) };
            samples.add(exposure, daylight.color * if is_floor { 1.0 } else { DAYLIGHT_FROM_BELOW });
        }
    }
    if plane.is_roof {
        return;
    }

    let (first, last) = (samples[0].range(), samples[samples.len() - 1].range());
    let (near, far) = (first.0.min(last.0), first.1.max(last.1));
    let (speed_squared, slowness_squared) = (direction.length_squared(), direction.length_squared().recip());
    for source in context.lights.near(ray.at(near.into()), ray.at(far.into())) {
        let PointLight { at, elevation, color, radius } = source.light;
        let rise = ((elevation - plane.height) * if is_floor { 1.0 } else { -1.0 }) as f32;
        let (offset, radius_squared) = ((ray.origin - at).as_vec2(), (radius * radius) as f32);
        // The ray passes nearest to the light at the depth `closest`.
        let closest = -offset.dot(direction) * slowness_squared;
        let miss_squared = (offset + direction * closest).length_squared() + rise * rise;
        let reaches = |(near, far): (f32, f32)| {
            (closest.max(near).min(far) - closest).powi(2) * speed_squared + miss_squared < radius_squared
        };
        if !reaches((near, far)) {
            continue;
        }
        let shadow = source.shadow(world);
        let quads = if is_floor { &shadow.floor } else { &shadow.ceiling };
        let quads = Quads { quads, width: shadow.side, last: Vec2::splat(shadow.side as f32 - 2.0) };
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
fn light_slice<S: Simd>(context: &Context, leg: &Leg, slice: &Slice, shade: f32, rows: Rows, samples: &mut [Samples]) {
    let (world, float) = (context.world, S::Floats::splat);
    let (point, stand_off) = match slice.picture {
        Picture::Sprite(index, _) => (context.scene.sprites[index as usize].at, 0.0),
        Picture::Surface(_) => (leg.ray.at(slice.depth), STAND_OFF),
    };
    let probe = point + slice.normal.as_dvec2() * stand_off;
    let daylight =
        world.atmosphere.daylight.as_ref().map_or(Vec3::ZERO, |light| light.color * exposure_at(context, light, probe));
    let row_height = float(context.projection.row_height(slice.depth) as f32);
    for (index, samples) in samples.iter_mut().enumerate() {
        let height = float(leg.elevation as f32) - sample_rows::<S>(context, rows, index) * row_height;
        samples.start(height, (world.atmosphere.ambient + daylight) * shade);
    }

    for source in context.lights.near(point, point) {
        let PointLight { at, elevation, color, radius } = source.light;
        let (offset, radius_squared) = ((at - point).as_vec2(), (radius * radius) as f32);
        if offset.length_squared() >= radius_squared {
            continue;
        }
        let lit_heights = source.shadow(world).lit_heights(probe);
        if lit_heights.strength == 0.0 {
            continue;
        }
        let facing = match slice.picture {
            // A sprite stands for something round, which always turns some of itself to the light.
            Picture::Sprite(..) => 0.55 * offset.length() + 0.3 * offset.dot(slice.normal),
            Picture::Surface(_) => offset.dot(slice.normal),
        };
        for samples in samples.iter_mut() {
            let height = S::Floats::load(&samples.place);
            let inside = (height - float(lit_heights.bottom)).min(float(lit_heights.top) - height);
            let lit = (float(1.0) + inside * float(SOFTNESS.recip())).max(float(0.0)).min(float(1.0));
            let rise = height - float(elevation as f32);
            let distance_squared = rise * rise + float(offset.length_squared());
            samples.add(falloff(distance_squared, radius_squared, facing) * lit, color * lit_heights.strength);
        }
    }
}

/// The gain and haze of some samples.
#[inline(always)]
fn tint<S: Simd>(samples: &Samples, depth: S::Floats, exposure: Brightness, fog: Option<Haze>) -> (S::Words, S::Words) {
    let float = S::Floats::splat;
    let (fog_color, thickness) = fog.map_or((Vec3::ZERO, 0.0), |fog| (fog.color, fog.distance.recip()));
    let fogginess = depth * float(thickness);
    let clear = float(exposure.fade) / (float(1.0) + fogginess * fogginess);
    let (mut gain, mut haze) = (S::Words::splat(UNITY << 24), S::Words::splat(0));
    for channel in 0..3 {
        let light = S::Floats::load(&samples.light[channel]).max(float(exposure.glow)).min(float(1.99));
        gain = gain | (light * clear * float(128.0) + float(0.5)).truncate().shl(8 * channel as u32);
        let mist = (float(exposure.fade) - clear) * float(fog_color[channel] * 255.0);
        haze = haze | mist.truncate().shl(8 * channel as u32);
    }
    (gain, haze)
}

#[inline(always)]
fn depth_tint<S: Simd>(depth: S::Floats) -> (S::Words, S::Words) {
    let float = S::Floats::splat;
    let grey = float(255.0 * HALF_DARK) / (depth.max(float(0.0)) + float(HALF_DARK));
    (S::Words::splat(UNITY << 24), grey.truncate() * S::Words::splat(0x01_0101))
}

/// How much of a light arrives. `facing` is the light's distance in front of the surface.
#[inline(always)]
fn falloff<F: Floats>(distance_squared: F, radius_squared: f32, facing: f32) -> F {
    let remaining = (F::splat(1.0) - distance_squared * F::splat(radius_squared.recip())).max(F::splat(0.0));
    let direct = F::splat(facing.max(0.0) * DIRECT) / (distance_squared + F::splat(FLAME)).sqrt();
    remaining * remaining * remaining * (direct + F::splat(SCATTERED))
}

#[inline(always)]
fn exposure_at(context: &Context, daylight: &Daylight, point: DVec2) -> f32 {
    let cell = cell_of(point);
    let Some(index) = context.world.grid.index(cell) else { return 1.0 };
    let [north_west, north_east, south_west, south_east] = daylight.corners[index].to_le_bytes().map(f32::from);
    let (x, y) = (point - cell.as_dvec2()).as_vec2().into();
    let (north, south) = (north_west + (north_east - north_west) * x, south_west + (south_east - south_west) * x);
    (north + (south - north) * y) / 255.0
}
