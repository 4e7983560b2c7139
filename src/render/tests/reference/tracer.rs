//! One ray in three dimensions for one pixel, taken a cell at a time in `f64`.

use glam::{DVec2, IVec2};

use super::{
    flat::Flat,
    ray::{Meeting, Ray, SKY, Seen, first},
    solids::Solids,
    stacked::Stacked,
};
use crate::{level::LevelFile, render::Camera, world::look::Billboard};

/// After this many mirrors and portals, the picture starts to fade.
const CLEAR_BOUNCES: u8 = 4;
/// No sprite reaches this many cells beyond the map.
const MARGIN: i32 = 4;

/// What one ray finds in the cells that it passes.
pub trait Way<'a> {
    fn floor_under(&self, camera: &Camera) -> f64;

    /// The first thing but a sprite that the ray meets before it leaves its cell, at the time `exit`.
    fn meet(&mut self, ray: &Ray, exit: f64) -> Option<(f64, Meeting<'a>)>;

    /// Notes that the ray has just bounced off a thin mirror, which it must not meet again.
    fn leave_mirror(&mut self);

    /// Takes the ray over the edge of its cell, unless a step, a lintel or a wall is there.
    fn cross(&mut self, ray: &mut Ray, step: IVec2) -> Option<Seen<'a>>;
}

pub struct Tracer<'a> {
    file: &'a LevelFile,
    size: IVec2,
    /// Each is an opaque square.
    sprites: &'a [Billboard],
    /// How far every door and lift has gone.
    progress: f64,
    /// `None` in a level with neither storeys nor slopes.
    solids: Option<Solids<'a>>,
}

impl<'a> Tracer<'a> {
    pub fn new(file: &'a LevelFile, sprites: &'a [Billboard], progress: f64) -> Self {
        let solids = file.is_stacked().then(|| Solids::new(file, progress));
        Self { file, size: file.size(), sprites, progress, solids }
    }

    /// What shows at a point of the screen. `None` where the picture is fading, which has its own
    /// test.
    /// In each cell the ray is bent by `wobble`, which stands in for rounding.
    pub fn trace(&self, camera: &Camera, size: DVec2, pixel: DVec2, wobble: impl FnMut() -> DVec2) -> Option<Seen<'a>> {
        match &self.solids {
            Some(solids) => self.follow(Stacked::new(solids), camera, size, pixel, wobble),
            None => self.follow(Flat::new(self.file, self.progress, camera), camera, size, pixel, wobble),
        }
    }

    fn follow(
        &self,
        mut way: impl Way<'a>,
        camera: &Camera,
        size: DVec2,
        pixel: DVec2,
        mut wobble: impl FnMut() -> DVec2,
    ) -> Option<Seen<'a>> {
        let mut ray = Ray::launch(camera, size, pixel, way.floor_under(camera));
        while ray.cell.cmpge(IVec2::splat(-MARGIN)).all() && ray.cell.cmplt(self.size + MARGIN).all() {
            if ray.bounces > CLEAR_BOUNCES {
                return None;
            }
            ray.step += wobble().extend(0.0);
            let (exit, step) = ray.exit();
            let meeting = first(ray.sprites(self.sprites).chain(way.meet(&ray, exit)), exit);
            let time = meeting.as_ref().map_or(exit, |meeting| meeting.0);
            ray.at = ray.after(time);
            ray.travelled += time;
            let seen = match meeting {
                Some((_, Meeting::Surface(seen))) => Some(seen),
                Some((_, Meeting::Mirror(normal))) => {
                    ray.reflect(normal);
                    way.leave_mirror();
                    None
                }
                None => way.cross(&mut ray, step),
            };
            match seen {
                Some(Seen { surface: SKY, .. }) => break,
                Some(seen) => return (ray.bounces <= CLEAR_BOUNCES).then_some(seen),
                None => {}
            }
        }
        (ray.bounces <= CLEAR_BOUNCES).then_some(ray.sky(camera))
    }
}
