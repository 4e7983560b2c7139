//! Works out the light and fog on a surface, row by row down one column.

use std::ops::Range;

use glam::{DVec2, Vec2, Vec3};

use super::{
    Stage,
    kernels::UNITY,
    simd::{Floats, Simd, Words},
};
use crate::{
    render::{
        View,
        frame::{Block, LANES},
        span::{Leg, Picture, Plane, Upright},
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
    Upright(&'a Upright),
}

#[derive(Clone, Copy)]
pub struct Exposure {
    /// Scales ambient light and daylight.
    pub shade: f32,
    /// The least light that the surface shows.
    pub glow: f32,
    /// Scales everything.
    pub fade: f32,
}

/// Scratch space: the depth of each row and its red, green and blue light, as floats.
#[derive(Default)]
pub struct Lighting {
    depths: Vec<Block>,
    sums: Vec<[Block; 3]>,
}

impl Lighting {
    /// Fills in the gain and haze of `blocks`.
    #[inline(always)]
    pub fn light<S: Simd>(
        &mut self,
        stage: &Stage,
        leg: &Leg,
        subject: Subject,
        exposure: Exposure,
        blocks: Range<usize>,
        tints: &mut [[Block; 2]],
    ) {
        self.depths.resize(tints.len(), Block::default());
        self.sums.resize(tints.len(), Default::default());
        match subject {
            Subject::Plane(plane) => self.light_plane::<S>(stage, leg, plane, blocks.clone()),
            Subject::Upright(upright) => self.light_upright::<S>(stage, leg, upright, exposure.shade, blocks.clone()),
        }
        let fog = stage.world.atmosphere.fog;
        match stage.projection.lens.view {
            View::Depth => self.show_depth::<S>(blocks, tints),
            _ => self.pack::<S>(exposure, fog, leg.ray.direction.length() as f32, blocks, tints),
        }
    }

    #[inline(always)]
    fn start<F: Floats>(&mut self, block: usize, depth: F, light: Vec3) {
        depth.store(&mut self.depths[block]);
        for (sum, channel) in self.sums[block].iter_mut().zip(light.to_array()) {
            F::splat(channel).store(sum);
        }
    }

    #[inline(always)]
    fn add<F: Floats>(&mut self, block: usize, amount: F, color: Vec3) {
        for (sum, channel) in self.sums[block].iter_mut().zip(color.to_array()) {
            (F::load(sum) + amount * F::splat(channel)).store(sum);
        }
    }

    #[inline(always)]
    fn light_plane<S: Simd>(&mut self, stage: &Stage, leg: &Leg, plane: &Plane, blocks: Range<usize>) {
        let (world, ray, float) = (stage.world, leg.ray, S::Floats::splat);
        let depth_scale = ((leg.elevation - plane.height) * stage.projection.unit_height) as f32;
        let is_floor = depth_scale > 0.0;
        for block in blocks.clone() {
            // Rows beyond the horizon come out negative, and count as the farthest.
            let inverse_depth = S::Floats::load(&stage.rows.0[block]) * float(depth_scale.signum());
            let depth = float(depth_scale.abs()) * inverse_depth;
            let depth = depth.max(depth * float(-1e9)).min(float(FARTHEST));
            self.start(block, depth, world.atmosphere.ambient);
        }
        let depths_in = |depths: &Block| {
            let [one, other] = [depths.0[0], depths.0[LANES - 1]].map(f32::from_bits);
            (one.min(other), one.max(other))
        };

        if let Some(daylight) = &world.atmosphere.daylight {
            let color = daylight.color * if is_floor { 1.0 } else { DAYLIGHT_FROM_BELOW };
            let size = world.grid.size();
            let corners = Samples { quads: &daylight.corners, width: size.x, last: size.as_vec2() - 0.001 };
            for block in blocks.clone() {
                let depth = S::Floats::load(&self.depths[block]);
                let exposure = match plane.is_roof {
                    true => float(1.0),
                    false => corners.along::<S>(ray.origin.as_vec2(), ray.direction.as_vec2(), depth),
                };
                self.add(block, exposure, color);
            }
        }
        if plane.is_roof {
            return;
        }

        let [first, last] = [blocks.start, blocks.end - 1].map(|block| depths_in(&self.depths[block]));
        let (near, far) = (ray.at(first.0.min(last.0).into()), ray.at(first.1.max(last.1).into()));
        for source in stage.lights.touching(near, far) {
            let PointLight { at, elevation, color, radius } = source.light;
            let rise = ((elevation - plane.height) * if is_floor { 1.0 } else { -1.0 }) as f32;
            let (offset, direction) = ((ray.origin - at).as_vec2(), ray.direction.as_vec2());
            let (radius_squared, speed_squared) = ((radius * radius) as f32, direction.length_squared());
            // The ray is inside the light's sphere for `half_chord` either side of the depth `closest`.
            let closest = -offset.dot(direction) / speed_squared;
            let miss_squared = (offset + direction * closest).length_squared() + rise * rise;
            if miss_squared >= radius_squared {
                continue;
            }
            let half_chord = ((radius_squared - miss_squared) / speed_squared).sqrt();
            let shadow = source.shadow(world);
            let quads = if is_floor { &shadow.floor } else { &shadow.ceiling };
            let samples = Samples { quads, width: shadow.side, last: Vec2::splat(shadow.side as f32 - 2.0) };
            let origin = ((ray.origin - shadow.corner) * f64::from(SAMPLES)).as_vec2();
            for block in blocks.clone() {
                let (nearest, farthest) = depths_in(&self.depths[block]);
                if nearest < closest + half_chord && farthest > closest - half_chord {
                    let depth = S::Floats::load(&self.depths[block]);
                    let past = depth - float(closest);
                    let distance_squared = past * past * float(speed_squared) + float(miss_squared);
                    let lit = samples.along::<S>(origin, direction * SAMPLES as f32, depth);
                    self.add(block, falloff(distance_squared, radius_squared, rise) * lit, color);
                }
            }
        }
    }

    #[inline(always)]
    fn light_upright<S: Simd>(
        &mut self,
        stage: &Stage,
        leg: &Leg,
        upright: &Upright,
        shade: f32,
        blocks: Range<usize>,
    ) {
        let (world, projection, float) = (stage.world, stage.projection, S::Floats::splat);
        let (point, probe, is_sprite) = match upright.picture {
            Picture::Sprite(index, _) => {
                (stage.scene.sprites[index as usize].at, stage.scene.sprites[index as usize].at, true)
            }
            Picture::Surface(_) => {
                let point = leg.ray.at(upright.depth);
                (point, point + upright.normal.as_dvec2() * STAND_OFF, false)
            }
        };
        let daylight = world
            .atmosphere
            .daylight
            .as_ref()
            .map_or(Vec3::ZERO, |light| light.color * exposure_at(stage, light, probe));
        for block in blocks.clone() {
            self.start(block, float(upright.depth as f32), (world.atmosphere.ambient + daylight) * shade);
        }

        let row_height = projection.slice_height(upright.depth).recip();
        let lanes = S::Words::lane_numbers().to_floats() * float(row_height as f32);
        for source in stage.lights.touching(point, point) {
            let PointLight { at, elevation, color, radius } = source.light;
            let offset = (at - point).as_vec2();
            // A sprite stands for something round, which always turns some of itself to the light.
            let facing = if is_sprite {
                0.55 * offset.length() + 0.3 * offset.dot(upright.normal)
            } else {
                offset.dot(upright.normal)
            };
            let shaft = source.shadow(world).shaft(probe);
            if shaft.strength == 0.0 {
                continue;
            }
            let (bottom, top) = (shaft.bottom - elevation as f32, shaft.top - elevation as f32);
            for block in blocks.clone() {
                let rows_above_horizon = projection.horizon - 0.5 - (block * LANES) as f64;
                let rise = float((leg.elevation - elevation + rows_above_horizon * row_height) as f32) - lanes;
                let inside = (rise - float(bottom)).min(float(top) - rise);
                let lit = (float(1.0) + inside * float(SOFTNESS.recip())).max(float(0.0)).min(float(1.0));
                let distance_squared = rise * rise + float(offset.length_squared());
                self.add(
                    block,
                    falloff(distance_squared, (radius * radius) as f32, facing) * lit,
                    color * shaft.strength,
                );
            }
        }
    }

    /// `stride` is the length of one unit of depth along the ray, so that fog does not change as the view turns.
    #[inline(always)]
    fn pack<S: Simd>(
        &self,
        exposure: Exposure,
        fog: Option<Haze>,
        stride: f32,
        blocks: Range<usize>,
        tints: &mut [[Block; 2]],
    ) {
        let float = S::Floats::splat;
        let (fog_color, thickness) = fog.map_or((Vec3::ZERO, 0.0), |fog| (fog.color, stride / fog.distance));
        for block in blocks {
            let fogginess = S::Floats::load(&self.depths[block]) * float(thickness);
            let clear = float(exposure.fade) / (float(1.0) + fogginess * fogginess);
            let (mut gain, mut haze) = (S::Words::splat(UNITY << 24), S::Words::splat(0));
            for channel in 0..3 {
                let light = S::Floats::load(&self.sums[block][channel]).max(float(exposure.glow)).min(float(1.99));
                gain = gain | (light * clear * float(128.0) + float(0.5)).truncate().shl(8 * channel as u32);
                let mist = (float(exposure.fade) - clear) * float(fog_color[channel] * 255.0);
                haze = haze | mist.truncate().shl(8 * channel as u32);
            }
            gain.store(&mut tints[block][0]);
            haze.store(&mut tints[block][1]);
        }
    }

    #[inline(always)]
    fn show_depth<S: Simd>(&self, blocks: Range<usize>, tints: &mut [[Block; 2]]) {
        let float = S::Floats::splat;
        for block in blocks {
            let grey =
                float(255.0 * HALF_DARK) / (S::Floats::load(&self.depths[block]).max(float(0.0)) + float(HALF_DARK));
            S::Words::splat(UNITY << 24).store(&mut tints[block][0]);
            (grey.truncate() * S::Words::splat(0x01_0101)).store(&mut tints[block][1]);
        }
    }
}

/// How much of a light arrives. `facing` is the light's distance in front of the surface.
#[inline(always)]
fn falloff<F: Floats>(distance_squared: F, radius_squared: f32, facing: f32) -> F {
    let remaining = (F::splat(1.0) - distance_squared * F::splat(radius_squared.recip())).max(F::splat(0.0));
    let direct = F::splat(facing.max(0.0) * DIRECT) / (distance_squared + F::splat(FLAME)).sqrt();
    remaining * remaining * remaining * (direct + F::splat(SCATTERED))
}

fn exposure_at(stage: &Stage, daylight: &Daylight, point: DVec2) -> f32 {
    let cell = cell_of(point);
    let Some(index) = stage.world.grid.index(cell) else { return 1.0 };
    let [north_west, north_east, south_west, south_east] = daylight.corners[index].to_le_bytes().map(f32::from);
    let (x, y) = (point - cell.as_dvec2()).as_vec2().into();
    let (north, south) = (north_west + (north_east - north_west) * x, south_west + (south_east - south_west) * x);
    (north + (south - north) * y) / 255.0
}

/// A grid of bytes, in which each entry holds the four corners of its square.
struct Samples<'a> {
    quads: &'a [u32],
    width: i32,
    /// Positions are clamped to this.
    last: Vec2,
}

impl Samples<'_> {
    /// Bilinear samples, from 0 to 1, at `origin + direction * depth`.
    #[inline(always)]
    fn along<S: Simd>(&self, origin: Vec2, direction: Vec2, depth: S::Floats) -> S::Floats {
        let (float, word) = (S::Floats::splat, S::Words::splat);
        let x = (float(origin.x) + float(direction.x) * depth).max(float(0.0)).min(float(self.last.x));
        let y = (float(origin.y) + float(direction.y) * depth).max(float(0.0)).min(float(self.last.y));
        let (column, row) = (x.truncate(), y.truncate());
        let (x, y) = (x - column.to_floats(), y - row.to_floats());
        let quads = (row * word(self.width as u32) + column).gather_from(self.quads);
        let north_west = (quads & word(0xff)).to_floats();
        let north_east = (quads.shr(8) & word(0xff)).to_floats();
        let south_west = (quads.shr(16) & word(0xff)).to_floats();
        let south_east = quads.shr(24).to_floats();
        let (north, south) = (north_west + (north_east - north_west) * x, south_west + (south_east - south_west) * x);
        (north + (south - north) * y) * float(1.0 / 255.0)
    }
}
