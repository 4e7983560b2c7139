//! Chooses each span's tint, and shares light between neighbouring columns.
//!
//! Light changes slowly across the screen. It is worked out for every row, but only for the first column of a narrow
//! group that sees a surface; the rest of the group reuses it. Edges stay sharp, because each surface has its own.

use std::ops::Range;

use glam::Vec3;

use super::{
    Stage,
    kernels::{Tint, UNITY, blocks_of},
    lighting::{Exposure, Lighting, Subject},
    simd::Simd,
};
use crate::{
    level::limits::BOUNCES,
    render::{
        View,
        frame::Block,
        span::{Leg, Picture, Plane, Rows, Upright, mix},
    },
};

/// Light is sampled in about this many groups of columns across the frame.
const GROUPS: u32 = 240;
const MOST_SURFACES: usize = 64;
/// The picture fades to black over this many of the last bounces.
const FADING_BOUNCES: f32 = 5.0;
/// The brightness of north and south faces.
const SIDE_SHADE: f32 = 0.7;
const FLAT_SIDE_SHADE: f32 = 0.5;
/// The heat map is hottest at this many steps.
const HOTTEST: f32 = 64.0;

#[derive(Default)]
pub struct Shader {
    /// The surfaces that this group of columns has seen, and the blocks that have their light.
    known: Vec<(u64, Range<usize>)>,
    tints: Vec<Vec<[Block; 2]>>,
    lighting: Lighting,
    /// Whether light varies down a span, anywhere in this frame.
    varies: bool,
    heat: Vec3,
}

impl Shader {
    #[inline(always)]
    pub fn start_column(&mut self, stage: &Stage, x: u32, starts_band: bool, steps: u32) {
        let (atmosphere, view) = (&stage.world.atmosphere, stage.projection.lens.view);
        let group = 1 << (stage.projection.size.x / GROUPS).clamp(1, 16).ilog2();
        if starts_band || x.is_multiple_of(group) {
            self.known.clear();
        }
        let is_lit = !stage.lights.is_empty() || atmosphere.fog.is_some() || atmosphere.daylight.is_some();
        self.varies = view == View::Depth || view == View::Textured && is_lit;
        if view == View::Steps {
            self.heat = heat(steps);
        }
    }

    #[inline(always)]
    pub fn sky(&self, stage: &Stage, leg: &Leg) -> Tint<'static> {
        match stage.projection.lens.view {
            View::Textured | View::Flat => even(Vec3::splat(fade(leg))),
            View::Depth => plain(Vec3::ZERO),
            View::Steps => plain(self.heat * 0.3),
        }
    }

    #[inline(always)]
    pub fn plane<S: Simd>(&mut self, stage: &Stage, rows: Rows, leg: &Leg, plane: &Plane) -> Tint<'_> {
        let key = mix(plane.height.to_bits(), u64::from(plane.surface.0) << 1 | u64::from(plane.is_roof));
        let exposure = Exposure { shade: 1.0, glow: stage.world.art.surface(plane.surface).glow(), fade: fade(leg) };
        self.tint::<S>(stage, rows, leg, key, Subject::Plane(plane), exposure)
    }

    #[inline(always)]
    pub fn upright<S: Simd>(&mut self, stage: &Stage, rows: Rows, leg: &Leg, upright: &Upright) -> Tint<'_> {
        let (picture, glow, shade) = match upright.picture {
            Picture::Sprite(index, _) => (1 << 16, stage.scene.sprites[index as usize].sheet.glow(), 1.0),
            Picture::Surface(surface) => {
                let darkest = if stage.is_flat() { FLAT_SIDE_SHADE } else { SIDE_SHADE };
                let northness = if stage.projection.lens.side_shading { upright.normal.y.powi(2) } else { 0.0 };
                (surface.0.into(), stage.world.art.surface(surface).glow(), 1.0 + (darkest - 1.0) * northness)
            }
        };
        let key = mix(mix(1, upright.identity.into()), picture);
        self.tint::<S>(stage, rows, leg, key, Subject::Upright(upright), Exposure { shade, glow, fade: fade(leg) })
    }

    #[inline(always)]
    fn tint<S: Simd>(
        &mut self,
        stage: &Stage,
        rows: Rows,
        leg: &Leg,
        key: u64,
        subject: Subject,
        exposure: Exposure,
    ) -> Tint<'_> {
        if !self.varies {
            let Exposure { shade, glow, fade } = exposure;
            return match (stage.projection.lens.view, subject) {
                (View::Steps, Subject::Plane(_)) => plain(self.heat * 0.55),
                (View::Steps, _) => plain(self.heat * shade),
                (View::Flat, _) => even(Vec3::splat(shade * fade)),
                _ => even((stage.world.atmosphere.ambient * shade).max(Vec3::splat(glow)) * fade),
            };
        }
        let (key, wanted) = (mix(leg.route, key), blocks_of(rows));
        let index = self.known.iter().rposition(|(known, _)| *known == key).unwrap_or_else(|| {
            if self.known.len() == MOST_SURFACES {
                self.known.clear();
            }
            self.known.push((key, wanted.start..wanted.start));
            self.tints.resize_with(self.tints.len().max(self.known.len()), Vec::new);
            self.tints[self.known.len() - 1].resize(stage.rows.0.len(), Default::default());
            self.known.len() - 1
        });
        let (done, tints) = (&mut self.known[index].1, &mut self.tints[index]);
        if wanted.start < done.start || wanted.end > done.end {
            for missing in [wanted.start..done.start, done.end..wanted.end] {
                if !missing.is_empty() {
                    self.lighting.light::<S>(stage, leg, subject, exposure, missing, tints);
                }
            }
            *done = done.start.min(wanted.start)..done.end.max(wanted.end);
        }
        Tint::Rows(tints)
    }
}

#[inline(always)]
fn fade(leg: &Leg) -> f32 {
    (f32::from(BOUNCES + 1 - leg.bounces) / FADING_BOUNCES).min(1.0)
}

#[inline(always)]
fn bytes(values: Vec3) -> u32 {
    u32::from_le_bytes([values.x as u8, values.y as u8, values.z as u8, 0])
}

#[inline(always)]
fn even(light: Vec3) -> Tint<'static> {
    match bytes(light * 128.0 + 0.5) | UNITY << 24 {
        UNITY => Tint::None,
        gain => Tint::Even { gain, haze: 0 },
    }
}

/// One colour, whatever the texture.
fn plain(color: Vec3) -> Tint<'static> {
    Tint::Even { gain: UNITY << 24, haze: bytes(color * 255.0) }
}

/// From deep blue for one step, through red, to pale yellow, on a logarithmic scale.
fn heat(steps: u32) -> Vec3 {
    const STOPS: [[f32; 3]; 5] =
        [[0.1, 0.1, 0.5], [0.5, 0.15, 0.6], [0.9, 0.25, 0.3], [1.0, 0.65, 0.1], [1.0, 1.0, 0.75]];
    let place = (steps.max(1) as f32).log(HOTTEST).min(0.9999) * (STOPS.len() - 1) as f32;
    Vec3::from(STOPS[place as usize]).lerp(STOPS[place as usize + 1].into(), place.fract())
}
