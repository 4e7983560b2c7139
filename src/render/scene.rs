//! What stands and shines in a world during one frame.

use super::Camera;
use crate::{
    level::things::Thing,
    world::{
        Level, Sheet, World,
        beams::Shining,
        light::{Lamp, PointLight},
        look::{self, Billboard, Proportions, Ribbon},
        optics::Placed,
    },
};

#[derive(Clone, Default, PartialEq)]
pub struct Scene {
    pub sprites: Vec<Billboard>,
    pub lights: Vec<PointLight>,
    pub beams: Vec<Ribbon>,
    /// The light that the viewer carries.
    pub lantern: Option<Lamp>,
    /// The moment that flames and ripples have reached. It stays 0 if there are none, so that still scenes are equal.
    pub seconds: f64,
    /// The animation frame of each of the world's surfaces.
    pub surface_frames: Vec<u32>,
}

impl Scene {
    /// Empties the scene, and sets its surfaces to the moment `seconds` into the level.
    pub fn restart(&mut self, world: &World, seconds: f64) {
        self.sprites.clear();
        self.lights.clear();
        self.beams.clear();
        self.lantern = None;
        self.seconds = if world.art.polishes().any(|polish| polish.ripples > 0.0) { seconds } else { 0.0 };
        self.surface_frames.clear();
        self.surface_frames.extend(world.art.surfaces.iter().map(|surface| surface.frame_at(seconds)));
    }

    /// A level `seconds` after its start, had nobody touched anything, with the player standing at the camera.
    pub fn at_rest(level: &Level, camera: &Camera, seconds: f64) -> Self {
        let world = &*level.world;
        let mut scene = Self::default();
        scene.restart(world, seconds);
        for thing in
            level.file.things.iter().filter(|thing| thing.when().is_none() && !matches!(thing, Thing::Optic(_)))
        {
            scene.add_thing(world, thing, seconds);
        }
        let optics = Placed::all_at_start(&level.file, world);
        scene.add_optics(&world.art, &optics, &Shining::new(world, &optics, &[]), seconds);
        scene.add_viewer(camera, camera.floor_in(world), None, 1.0);
        scene
    }

    fn add_thing(&mut self, world: &World, thing: &Thing, seconds: f64) {
        let at = look::position(thing, seconds);
        let Proportions { height, scale, opacity } = look::proportions(thing, &world.art);
        let base = world.floor_on(thing.storey(), at) + height;
        if let Some(lamp) = look::lamp(thing, &world.art, &world.atmosphere) {
            self.add_light(lamp.shine(at, base), seconds);
        }
        if let Some(sheet) = world.art.sprite_of(thing) {
            let frame = sheet.frame_at(seconds + look::phase(thing.at()));
            self.sprites.push(Billboard { frame, scale, opacity, ..Billboard::new(sheet, at, base, thing.facing()) });
        }
    }

    pub fn add_light(&mut self, light: PointLight, seconds: f64) {
        self.lights.push(light);
        if light.flicker > 0.0 {
            self.seconds = seconds;
        }
    }

    /// Adds the body that the viewer sees in mirrors: standing, or at a frame of its walk.
    pub fn add_viewer(&mut self, camera: &Camera, feet: f64, walking: Option<u32>, scale: f64) {
        let sheet = Sheet::built_in(if walking.is_some() { "keeper_walk" } else { "keeper_idle" });
        let body = sheet.map(|sheet| Billboard::new(sheet, camera.at, feet, camera.facing));
        self.sprites.extend(body.map(|body| Billboard { frame: walking.unwrap_or(0), scale, is_viewer: true, ..body }));
    }
}
