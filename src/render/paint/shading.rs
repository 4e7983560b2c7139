//! Chooses each span's tint, and shares light between neighbouring columns.
//!
//! Light changes slowly across the screen, so it is worked out for the first column of a group that sees a surface,
//! and the rest of the group reuses it. Edges stay sharp, because each surface has its own.

use glam::Vec3;

use super::{
    Context,
    lighting::{Brightness, Lighting, Subject},
    simd::Simd,
    tint::{Tint, UNITY},
};
use crate::{
    level::limits::BOUNCES,
    render::{
        View,
        frame::{Block, LANES},
        span::{Leg, Picture, Plane, Rows, Slice, hash_combine},
    },
};

/// The light of this many faces is kept for a group; any more take turns.
const MOST_FACES: usize = 64;
/// The picture fades to black over this many of the last bounces.
const FADING_BOUNCES: f32 = 5.0;
/// The brightness of north and south faces.
const SIDE_SHADE: f32 = 0.7;
const FLAT_SIDE_SHADE: f32 = 0.5;
/// Sets floors and ceilings apart from walls of much the same colour.
const FLAT_GROUND_SHADE: f32 = 0.7;
/// The heat map is hottest at this many steps.
const HOTTEST: f32 = 64.0;

#[derive(Default)]
pub struct Shader {
    /// The faces that this group has seen.
    known: Vec<Known>,
    /// Columns tend to show the same faces in the same order, so the search starts after the last find.
    next: usize,
    /// The tints of the known faces, one after another.
    tints: Vec<[Block; 2]>,
    used: usize,
    lighting: Lighting,
    steps: u32,
}

#[derive(Clone, Copy)]
struct Known {
    key: u64,
    rows: Rows,
    /// Where its tints begin.
    start: usize,
}

impl Shader {
    #[inline(always)]
    pub fn start_group(&mut self, steps: u32) {
        self.known.clear();
        (self.used, self.steps) = (0, steps);
    }

    /// The tint of the sky and of highlights, which take neither light nor fog.
    #[inline(always)]
    pub fn self_lit(&self, context: &Context, leg: &Leg) -> Tint<'static> {
        match context.projection.lens.view {
            View::Textured | View::Flat if leg.bounces == 0 => Tint::None,
            View::Textured | View::Flat => even(Vec3::splat(fade(leg))),
            View::Depth => plain(Vec3::ZERO),
            View::Steps => plain(heat(self.steps) * 0.3),
        }
    }

    #[inline(always)]
    pub fn plane<S: Simd>(&mut self, context: &Context, rows: Rows, leg: &Leg, plane: &Plane) -> Tint<'_> {
        let shade = if context.is_flat { FLAT_GROUND_SHADE } else { 1.0 };
        let exposure = Brightness { shade, glow: context.surface(plane.surface).glow, fade: fade(leg) };
        if !context.is_shaded {
            return self.unlit(context, exposure, 0.55);
        }
        self.light::<S>(context, leg, Subject::Plane(plane), exposure, rows);
        Tint::PerRow { first: rows.blocks().start, tints: &self.tints[self.used..] }
    }

    #[inline(always)]
    pub fn slice<S: Simd>(&mut self, context: &Context, rows: Rows, leg: &Leg, slice: &Slice) -> Tint<'_> {
        if !context.is_shaded {
            let exposure = exposure(context, leg, slice);
            return self.unlit(context, exposure, exposure.shade);
        }
        let picture = if let Picture::Surface(surface) = slice.picture { surface.0.into() } else { 1 << 16 };
        let key = hash_combine(leg.route, u64::from(slice.face_id) << 17 | picture);
        let serves = |&index: &usize| {
            let known: &Known = &self.known[index];
            known.key == key && known.rows.top <= rows.top && rows.bottom <= known.rows.bottom
        };
        let next = self.next.min(self.known.len());
        let index = match (next..self.known.len()).chain(0..next).find(serves) {
            Some(index) => index,
            None => {
                if self.known.len() == MOST_FACES {
                    self.start_group(self.steps);
                }
                // A little more than is wanted now, because the next columns' slices may be taller.
                let (top, bottom) = (rows.top.saturating_sub(LANES as u32), rows.bottom + LANES as u32);
                let rows = Rows { top: top - top % LANES as u32, bottom: bottom.next_multiple_of(LANES as u32) };
                self.light::<S>(context, leg, Subject::Slice(slice), exposure(context, leg, slice), rows);
                self.known.push(Known { key, rows, start: self.used });
                self.used += rows.blocks().len();
                self.known.len() - 1
            }
        };
        self.next = index + 1;
        Tint::PerRow { first: self.known[index].rows.blocks().start, tints: &self.tints[self.known[index].start..] }
    }

    /// Puts the tints of `rows` after those in use.
    #[inline(always)]
    fn light<S: Simd>(&mut self, context: &Context, leg: &Leg, subject: Subject, exposure: Brightness, rows: Rows) {
        let wanted = self.used..self.used + rows.blocks().len();
        if self.tints.len() < wanted.end {
            self.tints.resize(wanted.end, Default::default());
        }
        let (lighting, tints) = (&mut self.lighting, &mut self.tints[wanted]);
        S::out_of_line(
            #[inline(always)]
            || lighting.light::<S>(context, leg, subject, exposure, rows, tints),
        );
    }

    #[inline(always)]
    fn unlit(&self, context: &Context, Brightness { shade, glow, fade }: Brightness, warmth: f32) -> Tint<'static> {
        match context.projection.lens.view {
            View::Steps => plain(heat(self.steps) * warmth),
            View::Flat => even(Vec3::splat(shade * fade)),
            _ => even((context.world.atmosphere.ambient * shade).max(Vec3::splat(glow)) * fade),
        }
    }
}

#[inline(always)]
fn exposure(context: &Context, leg: &Leg, slice: &Slice) -> Brightness {
    let (glow, shade) = match slice.picture {
        Picture::Sprite(index, _) => (context.scene.sprites[index as usize].sheet.glow(), 1.0),
        Picture::Surface(surface) => {
            let darkest = if context.is_flat { FLAT_SIDE_SHADE } else { SIDE_SHADE };
            let northness = if context.projection.lens.side_shading { slice.normal.y.powi(2) } else { 0.0 };
            (context.surface(surface).glow, 1.0 + (darkest - 1.0) * northness)
        }
    };
    Brightness { shade, glow, fade: fade(leg) }
}

#[inline(always)]
fn fade(leg: &Leg) -> f32 {
    (f32::from(BOUNCES + 1 - leg.bounces) * FADING_BOUNCES.recip()).min(1.0)
}

#[inline(always)]
fn bytes(values: Vec3) -> u32 {
    u32::from_le_bytes([values.x as u8, values.y as u8, values.z as u8, 0])
}

#[inline(always)]
fn even(light: Vec3) -> Tint<'static> {
    match bytes(light * 128.0 + 0.5) | UNITY << 24 {
        UNITY => Tint::None,
        gain => Tint::Uniform { gain, haze: 0 },
    }
}

/// One colour, whatever the texture.
fn plain(color: Vec3) -> Tint<'static> {
    Tint::Uniform { gain: UNITY << 24, haze: bytes(color * 255.0) }
}

/// From deep blue for one step, through red, to pale yellow, on a logarithmic scale.
#[cold]
fn heat(steps: u32) -> Vec3 {
    const STOPS: [[f32; 3]; 5] =
        [[0.1, 0.1, 0.5], [0.5, 0.15, 0.6], [0.9, 0.25, 0.3], [1.0, 0.65, 0.1], [1.0, 1.0, 0.75]];
    let place = (steps.max(1) as f32).log(HOTTEST).min(0.9999) * (STOPS.len() - 1) as f32;
    Vec3::from(STOPS[place as usize]).lerp(STOPS[place as usize + 1].into(), place.fract())
}
