//! Whether a pixel shows the right texel of a chart, and from a mip level that is sharp enough.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::DVec2;

use super::{
    ray::{Ray, SKY, SPRITE, Seen},
    tracer::{MOST_BOUNCES, Stop, Tracer},
};
use crate::{
    level::Color,
    render::{Camera, Scale},
};

/// A point this near to a texel's edge, in cells, may show its neighbour: the painter works in
/// `f32` and fixed point.
const TEXEL_EDGE: f64 = 1e-4;
/// The side of a chart's smallest texel.
const FINEST: f64 = 1.0 / 32.0;
/// A floor's mip level is chosen for a whole row, by a long ray, and leans to the smoother side.
const FLOOR_SLACK: f64 = 3.2;

/// What the reference says of one pixel.
#[derive(Clone, Copy, Debug)]
pub struct Expected<'a> {
    pub seen: Seen<'a>,
    /// The widest and the tallest that its texel may be, as fractions of the chart.
    coarsest: DVec2,
    /// What is left of its brightness after many mirrors and portals.
    fade: f64,
}

/// The share of its brightness that the picture keeps.
pub fn fade(bounces: u8) -> f64 {
    (f64::from(MOST_BOUNCES + 1 - bounces) / 5.0).min(1.0)
}

impl<'a> Expected<'a> {
    pub fn at(tracer: &'a Tracer, camera: &Camera, size: DVec2, pixel: DVec2, wobble: impl FnMut() -> DVec2) -> Self {
        let mut traveller = tracer.launch(camera, size, pixel);
        let seen = match tracer.travel(&mut traveller, tracer.sprites, f64::INFINITY, wobble) {
            Stop::Surface(seen) | Stop::Glass(seen) | Stop::Sprite(seen, _) => seen,
            Stop::Sky | Stop::TooManyBounces => traveller.ray.sky(camera),
            Stop::OutOfTime => unreachable!("it has for ever"),
        };
        let coarsest = (2.0 * footprint(camera, size, &traveller.ray, &seen)).max(DVec2::splat(FINEST)) * 1.001;
        Self { seen, coarsest, fade: fade(traveller.ray.bounces) }
    }

    pub fn allows(&self, [red, green, blue]: [u8; 3]) -> bool {
        let Ok(Color([_, _, own_blue, _])) = self.seen.surface.parse() else {
            panic!("a chart is named by its colour")
        };
        if self.fade < 1.0 {
            let is_texel =
                |value: u8, axis: usize| (1..=255).any(|full| self.fades_to(full, value) && self.covers(full, axis));
            return self.fades_to(own_blue, blue) && is_texel(red, 0) && is_texel(green, 1);
        }
        blue == own_blue && self.covers(red, 0) && self.covers(green, 1)
    }

    /// A gain has 128 steps, and a byte is rounded.
    fn fades_to(&self, full: u8, faded: u8) -> bool {
        (f64::from(full) * (self.fade * 128.0).round() / 128.0 - f64::from(faded)).abs() <= 1.0
    }

    /// Whether the texel with this value is fine enough, and holds the point.
    fn covers(&self, value: u8, axis: usize) -> bool {
        // Each mip level doubles a texel's side, and its centre is an odd multiple of half of that.
        let side = 2.0 * f64::from(value & value.wrapping_neg()) / 256.0;
        let miss = (f64::from(value) / 256.0 - self.seen.uv[axis] + 0.5).rem_euclid(1.0) - 0.5;
        side <= self.coarsest[axis] && miss.abs() <= side / 2.0 + TEXEL_EDGE
    }

    pub fn is_sharp(&self) -> bool {
        self.coarsest.max_element() < 8.0 * FINEST
    }
}

/// How much of the chart one pixel covers, across and down, from the ray and the surface alone.
fn footprint(camera: &Camera, size: DVec2, ray: &Ray, seen: &Seen) -> DVec2 {
    let lens = camera.lens;
    let focal_length = size.x / 2.0 / (lens.fov.to_radians() / 2.0).tan();
    let unit_height = lens.wall_height * if lens.scale == Scale::Screen { size.y } else { focal_length };
    let pixel = DVec2::new(ray.travelled / focal_length, ray.travelled / unit_height) / seen.size;
    let squareness = ray.step.dot(seen.normal).abs();
    match seen.surface {
        SKY => {
            let down = lens.wall_height / (FRAC_PI_2 * ray.step.truncate().length() * unit_height);
            DVec2::splat(down.max(0.5 / (TAU * focal_length)))
        }
        SPRITE => DVec2::splat(pixel.y.max(pixel.x / 2.0)),
        _ if seen.normal.z == 0.0 => DVec2::new(pixel.x / squareness, pixel.y),
        _ => DVec2::splat(FLOOR_SLACK / 2.0 * (pixel.y / squareness).max(pixel.x)),
    }
}
