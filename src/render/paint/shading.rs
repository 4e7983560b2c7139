//! Chooses each span's tint, and shares light between neighbouring columns.
//!
//! Light changes slowly across the screen, so it is worked out for the first column of a group that
//! sees a face, and the rest of the group reuses it. Edges stay sharp, because each face has its
//! own: [`cache_key`] tells them apart.

use glam::{DVec2, Vec3};

use super::{
    Context,
    ground::Patch,
    lighting::{Lighting, Sampling, Subject},
    simd::Simd,
    tint::{GAIN_ONE, KEEP_ALPHA, Tint, UNITY},
    tone::Brightness,
};
use crate::{
    level::limits::BOUNCES,
    render::{
        View,
        frame::{Block, LANES},
        light::{self, Bakery},
        span::{Leg, Picture, Plane, Rows, Slice, hash_combine},
        stage::{Glow, Look},
    },
    world::SurfaceId,
};

/// The cache is emptied when it has this many faces, so that searching it stays quick.
const MOST_FACES: usize = 64;
/// The picture fades to black over this many of the last bounces.
const FADING_BOUNCES: f32 = 5.0;
/// The brightest texels of a surface that glows fully count as this much dimmer.
const GLOW_HEADROOM: f32 = 0.4;
/// The brightness of north and south faces in the flat view.
const FLAT_SIDE_SHADE: f32 = 0.5;
/// Sets floors and ceilings apart from walls of much the same colour.
const FLAT_GROUND_SHADE: f32 = 0.7;
/// The brightness of floors and ceilings in the heat map.
const GROUND_HEAT: f32 = 0.55;
/// The heat map is hottest at this many steps.
const HOTTEST: f32 = 64.0;

#[derive(Default)]
pub struct Shader {
    /// The faces that this group has seen.
    cache: Vec<CachedFace>,
    /// Where the next search starts: columns tend to show the same faces in the same order.
    next: usize,
    /// The tints of the cached faces, one after another, and then scratch space.
    tints: Vec<[Block; 2]>,
    /// How many of `tints` belong to cached faces.
    used: usize,
    lighting: Lighting,
    /// How many steps this column's ray took, for the heat map.
    steps: u32,
}

#[derive(Clone, Copy)]
struct CachedFace {
    key: u64,
    rows: Rows,
    /// Those of its rows whose light was worked out. The rest are a margin.
    sampled: Rows,
    /// Where its tints begin.
    start: usize,
}

impl Shader {
    pub fn bakery(&mut self) -> &mut Bakery {
        &mut self.lighting.bakery
    }

    #[inline(always)]
    pub fn start_group(&mut self, steps: u32) {
        self.cache.clear();
        self.used = 0;
        self.steps = steps;
    }

    /// The tint of the sky and of highlights, which take neither light nor fog.
    #[inline(always)]
    pub fn self_lit(&self, context: &Context, leg: &Leg) -> Tint<'static> {
        match context.projection.lens.view {
            View::Textured | View::Flat if leg.bounces == 0 => Tint::None,
            View::Textured | View::Flat => uniform(Vec3::splat(fade(leg))),
            View::Depth => solid(Vec3::ZERO),
            View::Steps => solid(heat(self.steps) * 0.3),
        }
    }

    /// The tint of a floor or ceiling. It is not cached, because a patch is painted all at once.
    #[cfg_attr(optimised, inline(always))]
    pub fn plane<S: Simd>(&mut self, context: &Context, patch: &Patch) -> Tint<'_> {
        let Patch { plane, mut leg, outer: rows, tallest: (sampled, direction), .. } = *patch;
        leg.ray.direction = direction;
        let shade = if context.is_flat { FLAT_GROUND_SHADE } else { 1.0 };
        let brightness = surface_brightness(context, &leg, plane.surface, shade);
        if !context.is_shaded {
            return self.unlit(context, brightness, GROUND_HEAT);
        }
        self.light::<S>(context, &leg, Subject::Plane(&plane, DVec2::ZERO), brightness, rows, sampled);
        Tint::PerRow { first: rows.blocks().start, tints: &self.tints[self.used..] }
    }

    /// The tint of a wall or sprite, from the cache if an earlier column of the group saw it.
    #[cfg_attr(optimised, inline(always))]
    pub fn slice<S: Simd>(&mut self, context: &Context, rows: Rows, leg: &Leg, slice: &Slice) -> Tint<'_> {
        if !context.is_shaded {
            let brightness = brightness(context, leg, slice);
            return self.unlit(context, brightness, brightness.shade);
        }
        let brightness = || brightness(context, leg, slice);
        self.shared::<S>(context, rows, leg, Subject::Slice(slice), cache_key(leg, slice), brightness)
    }

    /// The tint of a slope, which is painted a column at a time, as a wall is.
    #[cfg_attr(optimised, inline(always))]
    pub fn slope<S: Simd>(
        &mut self,
        context: &Context,
        rows: Rows,
        leg: &Leg,
        plane: &Plane,
        slope: DVec2,
    ) -> Tint<'_> {
        let ground = if context.is_flat { FLAT_GROUND_SHADE } else { 1.0 };
        let shade = ground * side_shade(context, slope.extend(1.0).normalize().y as f32);
        let brightness = surface_brightness(context, leg, plane.surface, shade);
        if !context.is_shaded {
            return self.unlit(context, brightness, GROUND_HEAT);
        }
        // Its height is rounded, since each cell of a ramp works that out for itself.
        let shape = [(plane.height * 1e6).round(), slope.x, slope.y].map(f64::to_bits);
        let look = plane.air.bits() << 16 | u64::from(plane.surface.0);
        let key = shape.into_iter().fold(hash_combine(leg.route, look), hash_combine);
        self.shared::<S>(context, rows, leg, Subject::Plane(plane, slope), key, || brightness)
    }

    /// The tint that the group has under `key`, which is worked out now if none has these rows.
    #[cfg_attr(optimised, inline(always))]
    fn shared<S: Simd>(
        &mut self,
        context: &Context,
        rows: Rows,
        leg: &Leg,
        subject: Subject,
        key: u64,
        brightness: impl FnOnce() -> Brightness,
    ) -> Tint<'_> {
        let serves = |&index: &usize| {
            let face: &CachedFace = &self.cache[index];
            // Another part of the face, beyond what hides its middle, can lie all in the margin.
            let is_same_part = rows.top < face.sampled.bottom && face.sampled.top < rows.bottom;
            face.key == key && face.rows.top <= rows.top && rows.bottom <= face.rows.bottom && is_same_part
        };
        let next = self.next.min(self.cache.len());
        let index = match (next..self.cache.len()).chain(0..next).find(serves) {
            Some(index) => index,
            None => {
                if self.cache.len() == MOST_FACES {
                    self.start_group(self.steps);
                }
                // In the margin, the light at each end is only stretched.
                let sampled = rows;
                let rows = with_margin(rows);
                self.light::<S>(context, leg, subject, brightness(), rows, sampled);
                self.cache.push(CachedFace { key, rows, sampled, start: self.used });
                self.used += rows.blocks().len();
                self.cache.len() - 1
            }
        };
        self.next = index + 1;
        let face = &self.cache[index];
        debug_assert_eq!(face.rows.union(rows), face.rows, "every row of the slice has a tint");
        Tint::PerRow { first: face.rows.blocks().start, tints: &self.tints[face.start..] }
    }

    /// Puts the tints of `rows` after those in use.
    #[cfg_attr(optimised, inline(always))]
    fn light<S: Simd>(
        &mut self,
        context: &Context,
        leg: &Leg,
        subject: Subject,
        brightness: Brightness,
        rows: Rows,
        sampled: Rows,
    ) {
        let wanted = self.used..self.used + rows.blocks().len();
        if self.tints.len() < wanted.end {
            self.tints.resize(wanted.end, Default::default());
        }
        let lighting = &mut self.lighting;
        let tints = &mut self.tints[wanted];
        S::out_of_line(
            #[inline(always)]
            || {
                lighting.light::<S>(
                    context,
                    leg,
                    subject,
                    brightness,
                    Sampling { first_block: rows.blocks().start, rows: sampled },
                    tints,
                )
            },
        );
    }

    /// One tint for a whole span, where there is no lamp, daylight or fog to vary it.
    #[inline(always)]
    fn unlit(&self, context: &Context, brightness: Brightness, heat_scale: f32) -> Tint<'static> {
        let Brightness { shade, glow, fade, .. } = brightness;
        match context.projection.lens.view {
            View::Steps => solid(heat(self.steps) * heat_scale),
            View::Flat => uniform(Vec3::splat(shade * fade)),
            _ => uniform((context.world.atmosphere.ambient * shade).max(Vec3::splat(glow)) * fade),
        }
    }
}

/// Of a halo or a beam. Fog thins it, where it would colour anything else.
#[inline(always)]
pub fn glow_opacity(context: &Context, leg: &Leg, depth: f64, glow: Glow) -> f32 {
    let distance = (depth * leg.ray.direction.length()) as f32;
    let fogginess = context.world.atmosphere.fog.map_or(0.0, |fog| distance / fog.distance);
    f32::from(glow.opacity) / 255.0 * fade(leg) / (1.0 + fogginess * fogginess)
}

/// The same for slices that can share their light: those of one picture on one face, by one route.
///
/// The route and the airspace are hashed with these bits:
///
/// | Bits | Hold |
/// | --- | --- |
/// | 0 to 15 | The surface, since a face can have two; 0 for a sprite |
/// | 16 | 1 for a sprite, whose `face_id` may equal some wall's |
/// | 17 to 48 | The slice's `face_id` |
#[inline(always)]
fn cache_key(leg: &Leg, slice: &Slice) -> u64 {
    let picture = match slice.picture {
        Picture::Surface(surface) => u64::from(surface.0),
        Picture::Sprite(..) | Picture::Glow(_) => 1 << 16,
    };
    debug_assert!(picture < 1 << 17, "the picture stays clear of the face");
    hash_combine(hash_combine(leg.route, slice.air.bits()), u64::from(slice.face_id) << 17 | picture)
}

/// Whole blocks, and one more at each end, because the next columns' slices may be taller.
#[inline(always)]
fn with_margin(rows: Rows) -> Rows {
    let block = LANES as u32;
    let top = rows.top.saturating_sub(block);
    Rows { top: top - top % block, bottom: (rows.bottom + block).next_multiple_of(block) }
}

#[inline(always)]
fn brightness(context: &Context, leg: &Leg, slice: &Slice) -> Brightness {
    match slice.picture {
        Picture::Surface(surface) => surface_brightness(context, leg, surface, side_shade(context, slice.normal.y)),
        Picture::Sprite(index, _) if let Look::Sprite(sprite) = context.stage.figures[index as usize].look => {
            // By its first picture, so that its light does not jump as it moves and turns.
            let sheet = &context.scene.sprites[sprite as usize].sheet;
            Brightness { shade: 1.0, glow: sheet.glow(), fade: fade(leg), peak: sheet.pictures()[0].peak() }
        }
        _ => unreachable!("a glow takes no light"),
    }
}

#[inline(always)]
fn surface_brightness(context: &Context, leg: &Leg, surface: SurfaceId, shade: f32) -> Brightness {
    let glow = context.surface(surface).glow;
    let peak = if context.is_shaded { context.world.art.surface(surface).pictures()[0].peak() } else { Vec3::ONE };
    // The cracks of embers are at full brightness already, and must not keep all light off the crust.
    Brightness { shade, glow, fade: fade(leg), peak: peak * (1.0 - GLOW_HEADROOM * glow * glow) }
}

/// How bright a surface is whose unit normal points this much to the south.
#[inline(always)]
fn side_shade(context: &Context, southwards: f32) -> f32 {
    match context.projection.lens.side_shading {
        true if context.is_flat => 1.0 + (FLAT_SIDE_SHADE - 1.0) * southwards.powi(2),
        true => light::side_shade(southwards),
        false => 1.0,
    }
}

/// 1 for the first few bounces, and down to 0 for the one past the limit.
#[inline(always)]
fn fade(leg: &Leg) -> f32 {
    debug_assert!(leg.bounces <= BOUNCES + 1, "casting stops one bounce past the limit");
    (f32::from(BOUNCES + 1 - leg.bounces) * FADING_BOUNCES.recip()).min(1.0)
}

/// Red, green and blue, each held to between 0 and 255, as a word's three low bytes.
#[inline(always)]
fn pack(values: Vec3) -> u32 {
    u32::from_le_bytes([values.x as u8, values.y as u8, values.z as u8, 0])
}

/// The same light on every row.
#[inline(always)]
fn uniform(light: Vec3) -> Tint<'static> {
    match pack(light * GAIN_ONE + 0.5) | KEEP_ALPHA {
        UNITY => Tint::None,
        gain => Tint::Uniform { gain, haze: 0 },
    }
}

/// One colour, whatever the texture.
fn solid(color: Vec3) -> Tint<'static> {
    Tint::Uniform { gain: KEEP_ALPHA, haze: pack(color * 255.0) }
}

/// From deep blue for one step, through red, to pale yellow, on a logarithmic scale.
#[cold]
fn heat(steps: u32) -> Vec3 {
    const STOPS: [[f32; 3]; 5] =
        [[0.1, 0.1, 0.5], [0.5, 0.15, 0.6], [0.9, 0.25, 0.3], [1.0, 0.65, 0.1], [1.0, 1.0, 0.75]];
    let place = (steps.max(1) as f32).log(HOTTEST).min(0.9999) * (STOPS.len() - 1) as f32;
    Vec3::from(STOPS[place as usize]).lerp(STOPS[place as usize + 1].into(), place.fract())
}
