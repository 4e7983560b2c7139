//! A level, a camera and a frame, and short ways to measure the picture.

use std::sync::Arc;

use glam::{DVec3, UVec2};

use crate::{
    render::{
        Camera, Frame, Lens, Projection, Renderer, Scene,
        sightline::{Hit, Sightline},
    },
    testing::Plan,
    world::{
        Level, Sheet, World, heading,
        light::Lamp,
        look::{Billboard, Ribbon},
        texture::Texture,
    },
};

/// The colours of [`Plan`]'s tiles, and of a level with no sky.
pub const WALL: [u8; 3] = [200; 3];
pub const FLOOR: [u8; 3] = [100; 3];
pub const SKY: [u8; 3] = [0x5b, 0x7f, 0xb0];
pub const RED: [u8; 3] = [255, 0, 0];

pub struct Studio {
    pub level: Level,
    pub camera: Camera,
    pub size: UVec2,
    /// Shown along with the level's own things.
    pub sprites: Vec<Billboard>,
    pub beams: Vec<Ribbon>,
    pub lantern: Option<Lamp>,
    pub seconds: f64,
    pub renderer: Renderer,
}

impl Studio {
    /// At the level's start, 320 x 200, with side shading off so that colours can be compared as
    /// they are.
    pub fn new(plan: &Plan) -> Self {
        let level = plan.level();
        let lens = Lens { side_shading: false, ..Lens::default() };
        let camera = Camera { lens, ..Camera::at_start(&level) };
        let renderer = Renderer::with_threads(1);
        Self {
            level,
            camera,
            size: UVec2::new(320, 200),
            sprites: Vec::new(),
            beams: Vec::new(),
            lantern: None,
            seconds: 0.0,
            renderer,
        }
    }

    pub fn lens(mut self, change: impl FnOnce(&mut Lens)) -> Self {
        change(&mut self.camera.lens);
        self
    }

    pub fn sized(self, width: u32, height: u32) -> Self {
        Self { size: UVec2::new(width, height), ..self }
    }

    pub fn world(&mut self) -> &mut World {
        Arc::make_mut(&mut self.level.world)
    }

    /// Gives a surface another picture. A name that the level does not use stands for its sky.
    pub fn repaint(&mut self, surface: &str, sheet: Sheet) {
        let art = Arc::get_mut(&mut self.world().art).expect("no other level shares the art");
        let index = art.id(surface).index();
        art.surfaces[index] = Arc::new(sheet);
    }

    /// Stands a square sprite on the floor.
    pub fn add_sprite(&mut self, sheet: Sheet, x: f64, y: f64, side: f64) -> &mut Billboard {
        let at = (x, y).into();
        let sprite = Billboard::new(Arc::new(sheet), at, self.level.world.floor_on(0, at), 0.0);
        self.sprites.push_mut(Billboard { scale: side, ..sprite })
    }

    /// Draws the level without the viewer's own body.
    pub fn draw(&mut self) -> Frame {
        let mut scene = Scene::at_rest(&self.level, &self.camera, self.seconds);
        let mut frame = Frame::new(self.size.x, self.size.y);
        scene.sprites.retain(|sprite| !sprite.is_viewer);
        scene.sprites.extend_from_slice(&self.sprites);
        scene.beams.clone_from(&self.beams);
        scene.lantern = self.lantern;
        self.renderer.draw(&self.level.world, &scene, &self.camera, &mut frame);
        frame
    }

    pub fn projection(&self) -> Projection {
        Projection::new(&self.camera, &self.level.world, self.size)
    }

    pub fn sightline(&self, column: u32) -> Sightline {
        Sightline::new(&self.level.world, &self.projection(), column)
    }

    pub fn hit(&self, column: u32) -> Hit {
        self.sightline(column).hits[0]
    }

    pub fn focal_length(&self) -> f64 {
        f64::from(self.size.x) / 2.0 / (self.camera.lens.fov / 2.0).to_radians().tan()
    }

    /// How far right of the facing a column's centre lies, at depth 1.
    pub fn offset(&self, column: u32) -> f64 {
        (f64::from(column) + 0.5 - f64::from(self.size.x) / 2.0) / self.focal_length()
    }

    /// Draws, and reads the pixel where a correct lens at height 0.5 shows a point of the level.
    pub fn color_at(&mut self, x: f64, y: f64, z: f64) -> [u8; 3] {
        let offset = DVec3::new(x, y, z) - self.camera.at.extend(0.5);
        let facing = heading(self.camera.facing);
        let [ahead, right] = [facing, facing.perp()].map(|axis| offset.truncate().dot(axis));
        let pixel = self.size.as_dvec2() / 2.0 + glam::DVec2::new(right, -offset.z) * self.focal_length() / ahead;
        assert!(ahead > 0.0 && pixel.min_element() >= 0.0, "the point is out of view");
        self.draw().pixel(pixel.x as u32, pixel.y as u32).expect("the point is in view")
    }
}

/// The rows of a column that show a colour.
pub fn rows_of(frame: &Frame, x: u32, color: [u8; 3]) -> Vec<u32> {
    (0..frame.height()).filter(|&y| frame.pixel(x, y) == Some(color)).collect()
}

/// The columns that show a colour anywhere.
pub fn columns_of(frame: &Frame, color: [u8; 3]) -> Vec<u32> {
    (0..frame.width()).filter(|&x| !rows_of(frame, x, color).is_empty()).collect()
}

pub fn pixels(frame: &Frame) -> Vec<[u8; 3]> {
    (0..frame.width()).flat_map(|x| (0..frame.height()).filter_map(move |y| frame.pixel(x, y))).collect()
}

pub fn plain([red, green, blue]: [u8; 3]) -> Sheet {
    Sheet::single(Texture::new(1, 1, |_, _| [red, green, blue, 255]))
}

/// A picture whose red is `u` and whose green is `v`, at each texel's centre and in 256ths.
pub fn chart(blue: u8) -> Sheet {
    Sheet::single(Texture::new(32, 32, |x, y| [x as u8 * 8 + 4, y as u8 * 8 + 4, blue, 255]))
}

/// A long straight wall, `depth` cells ahead of a viewer who faces it.
pub fn facing_a_wall(depth: f64) -> Plan {
    Plan::new(&["........#"; 41]).start(8.0 - depth, 20.5, 0.0)
}

#[track_caller]
pub fn assert_color(found: [u8; 3], expected: [f64; 3], tolerance: f64) {
    let miss = |channel: usize| (f64::from(found[channel]) - expected[channel]).abs();
    let is_near = (0..3).all(|channel| miss(channel) <= tolerance);
    assert!(is_near, "{found:?} is not within {tolerance} of {expected:?}");
}
