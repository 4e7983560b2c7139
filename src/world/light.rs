//! A level's light: what is everywhere, and what comes from a point.

use glam::{DVec2, Vec3};

use super::{World, daylight::Daylight, look};
use crate::level::{Color, LevelFile, SpriteLight};

/// The ambient light of a level that has lights but names no `ambient`.
const DIM: Color = Color::rgb(84, 84, 96);
const TORCHLIGHT: Color = Color::rgb(255, 200, 140);

#[derive(Default)]
pub struct Atmosphere {
    /// 1 shows a texture as it is.
    pub ambient: Vec3,
    pub daylight: Option<Daylight>,
    pub fog: Option<Haze>,
}

#[derive(Clone, Copy)]
pub struct Haze {
    pub color: Vec3,
    /// The depth at which it hides half of a surface.
    pub distance: f32,
}

impl Atmosphere {
    pub fn new(file: &LevelFile, world: &World) -> Self {
        let has_lights =
            file.skylight.is_some() || file.things.iter().any(|thing| look::own_lamp(thing, &world.art).is_some());
        Self {
            ambient: file.ambient.or(has_lights.then_some(DIM)).map_or(Vec3::ONE, Color::fractions),
            daylight: file.skylight.map(|color| Daylight::new(color.fractions(), world)),
            fog: file.fog.map(|fog| Haze { color: fog.color.fractions(), distance: fog.distance as f32 }),
        }
    }

    /// Whether the level shows its textures as they are.
    pub fn is_plain(&self) -> bool {
        self.ambient == Vec3::ONE
    }
}

/// A light as it is in one frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PointLight {
    pub at: DVec2,
    pub elevation: f64,
    /// Colour times intensity.
    pub color: Vec3,
    /// It fades to nothing here.
    pub radius: f64,
}

/// A light as it is carried by some thing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lamp {
    pub color: Vec3,
    pub radius: f64,
    /// Above the thing's base.
    pub height: f64,
    pub flicker: f64,
}

impl Lamp {
    pub fn new(spec: SpriteLight) -> Self {
        Self {
            color: spec.color.unwrap_or(TORCHLIGHT).fractions() * spec.intensity.unwrap_or(1.0) as f32,
            radius: spec.radius.unwrap_or(5.0),
            height: spec.height.unwrap_or(0.6),
            flicker: spec.flicker.unwrap_or(0.0),
        }
    }

    pub const fn steady(color: Vec3, radius: f64, height: f64) -> Self {
        Self { color, radius, height, flicker: 0.0 }
    }

    /// Its light at a moment, when its thing stands at `at` with its base at `base`.
    pub fn shine(&self, at: DVec2, base: f64, seconds: f64) -> PointLight {
        // Two triangle waves that never fall into step, offset by place so that no two torches agree.
        let wave = |rate: f64| ((seconds * rate + at.dot(DVec2::new(0.37, 0.61))).fract().abs() * 2.0 - 1.0).abs();
        let strength = 1.0 - self.flicker * (0.6 * wave(1.31) + 0.4 * wave(4.73));
        PointLight { at, elevation: base + self.height, color: self.color * strength as f32, radius: self.radius }
    }
}
