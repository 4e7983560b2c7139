//! A level's light: what is everywhere, what comes from the sky, and what comes from a point.

use std::collections::HashSet;

use glam::{DVec2, DVec3, Vec3};

use super::{Art, World, heading, look, trig};
use crate::level::{Color, LevelFile, SpriteLight, Sun};

/// The ambient light of a level that has lights but names no `ambient`.
const DIM: Color = Color::rgb(84, 84, 96);
const TORCHLIGHT: Color = Color::rgb(255, 200, 140);
const SUNLIGHT: Color = Color::rgb(255, 240, 214);

#[derive(Default)]
pub struct Atmosphere {
    /// 1 shows a texture as it is.
    pub ambient: Vec3,
    pub skylight: Option<Vec3>,
    pub sun: Option<Sunlight>,
    pub fog: Option<Haze>,
    /// Whether the level has a sun, a skylight or a lamp. Without any, it gets no dark corners or halos either.
    pub is_lit: bool,
    /// The level's own lamps, as they start.
    standing: HashSet<[u64; 6]>,
}

#[derive(Clone, Copy)]
pub struct Sunlight {
    /// A unit vector.
    pub towards: DVec3,
    pub color: Vec3,
}

#[derive(Clone, Copy)]
pub struct Haze {
    pub color: Vec3,
    /// The depth at which it hides half of a surface.
    pub distance: f32,
}

pub fn has_lights(file: &LevelFile, art: &Art) -> bool {
    let has_lamps = file.things.iter().any(|thing| look::own_lamp(thing, art).is_some());
    has_lamps || file.skylight.is_some() || file.sun.is_some()
}

impl Atmosphere {
    pub fn new(file: &LevelFile, world: &World) -> Self {
        let is_lit = has_lights(file, &world.art);
        let mut atmosphere = Self {
            ambient: file.ambient.or(is_lit.then_some(DIM)).map_or(Vec3::ONE, Color::fractions),
            skylight: file.skylight.map(Color::fractions),
            sun: file.sun.map(Sunlight::new),
            fog: file.fog.map(|fog| Haze { color: fog.color.fractions(), distance: fog.distance as f32 }),
            is_lit,
            standing: HashSet::new(),
        };
        for thing in file.things.iter().filter(|thing| is_lit && thing.path().is_empty()) {
            let light = look::lamp(thing, &world.art, &atmosphere).map(|lamp| lamp.shine(thing.at(), 0.0));
            atmosphere.standing.extend(light.as_ref().map(PointLight::identity));
        }
        atmosphere
    }

    /// Whether the level shows its textures as they are.
    pub fn is_plain(&self) -> bool {
        self.ambient == Vec3::ONE
    }

    /// Whether a light is one of the level's own, where the level put it. Such a light is likely to stay.
    pub fn is_standing(&self, light: &PointLight) -> bool {
        self.standing.contains(&light.identity())
    }
}

impl Sunlight {
    fn new(sun: Sun) -> Self {
        let (rise, run) = trig::sin_cos(sun.elevation.to_radians());
        Self { towards: (heading(sun.azimuth) * run).extend(rise), color: sun.color.unwrap_or(SUNLIGHT).fractions() }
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
    /// The share of it that goes at the bottom of a flicker.
    pub flicker: f64,
}

impl PointLight {
    /// Its place on the map, its radius and its colour, as bits that can be hashed.
    pub fn identity(&self) -> [u64; 6] {
        let color = self.color.as_dvec3();
        [self.at.x, self.at.y, self.radius, color.x, color.y, color.z].map(f64::to_bits)
    }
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

    /// Its light, when its thing stands at `at` with its base at `base`.
    pub fn shine(&self, at: DVec2, base: f64) -> PointLight {
        let Self { color, radius, height, flicker } = *self;
        PointLight { at, elevation: base + height, color, radius, flicker }
    }
}
