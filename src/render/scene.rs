//! What stands and shines in a world during one frame.

use super::Camera;
use crate::{
    level::things::Thing,
    world::{
        Level, Sheet, World,
        light::PointLight,
        look::{self, Billboard, Proportions},
    },
};

#[derive(Clone, Default, PartialEq)]
pub struct Scene {
    pub sprites: Vec<Billboard>,
    pub lights: Vec<PointLight>,
    /// The animation frame of each of the world's surfaces.
    pub surface_frames: Vec<u32>,
}

impl Scene {
    /// Empties the scene, and sets its surfaces to the moment `seconds` into the level.
    pub fn restart(&mut self, world: &World, seconds: f64) {
        self.sprites.clear();
        self.lights.clear();
        self.surface_frames.clear();
        self.surface_frames.extend(world.art.surfaces.iter().map(|surface| surface.frame_at(seconds)));
    }

    /// A level `seconds` after its start, had nobody touched anything, with the player standing at the camera.
    pub fn at_rest(level: &Level, camera: &Camera, seconds: f64) -> Self {
        let world = &*level.world;
        let mut scene = Self::default();
        scene.restart(world, seconds);
        for thing in &level.file.things {
            scene.add_thing(world, thing, seconds);
        }
        scene.add_viewer(camera, camera.floor_in(world), None, 1.0);
        scene
    }

    fn add_thing(&mut self, world: &World, thing: &Thing, seconds: f64) {
        let at = look::position(thing, seconds);
        let Proportions { height, scale, opacity } = look::proportions(thing, &world.art);
        let base = world.floor_on(thing.storey(), at) + height;
        self.lights.extend(look::lamp(thing, world).map(|lamp| lamp.shine(at, base, seconds)));
        if let Some(sheet) = world.art.sprite_of(thing) {
            let frame = sheet.frame_at(seconds + look::phase(thing.at()));
            self.sprites.push(Billboard { frame, scale, opacity, ..Billboard::new(sheet, at, base, thing.facing()) });
        }
    }

    /// Adds the body that the viewer sees in mirrors: standing, or at a frame of its walk.
    pub fn add_viewer(&mut self, camera: &Camera, feet: f64, walking: Option<u32>, scale: f64) {
        let sheet = Sheet::built_in(if walking.is_some() { "keeper_walk" } else { "keeper_idle" });
        let body = sheet.map(|sheet| Billboard::new(sheet, camera.at, feet, camera.facing));
        self.sprites.extend(body.map(|body| Billboard { frame: walking.unwrap_or(0), scale, is_viewer: true, ..body }));
    }
}
