//! One ray in three dimensions, taken a cell at a time in `f64`.

use glam::{DVec2, DVec3, IVec2};

use super::{
    flat::Flat,
    ray::{Meeting, Ray, SKY, Seen, first},
    solids::Solids,
    stacked::Stacked,
};
use crate::{level::LevelFile, render::Camera, world::look::Billboard};

/// Past this many mirrors and portals, the picture is black.
pub const MOST_BOUNCES: u8 = 8;
/// No sprite reaches this many cells beyond the map.
const MARGIN: i32 = 4;

/// What one ray finds in the cells that it passes.
pub trait Way<'a>: Copy {
    fn floor_under(&self, camera: &Camera) -> f64;

    /// The first thing but a sprite that the ray meets before it leaves its cell, at the time `exit`.
    fn meet(&mut self, ray: &Ray, exit: f64) -> Option<(f64, Meeting<'a>)>;

    /// Whether a thin wall, a door or a thin mirror in a level ray's cell stops it before the time 1.
    fn is_screened(&self, level: &Ray) -> bool;

    /// Notes that the ray has just left a thin mirror or a pane of glass, which it must not meet again.
    fn leave_panel(&mut self);

    /// Takes the ray over the edge of its cell, unless a step, a lintel or a wall is there.
    fn cross(&mut self, ray: &mut Ray, step: IVec2) -> Option<Seen<'a>>;
}

#[derive(Clone, Copy)]
enum AnyWay<'a> {
    Flat(Flat<'a>),
    Stacked(Stacked<'a, 'a>),
}

/// A ray, and the air that it has got to.
#[derive(Clone, Copy)]
pub struct Traveller<'a> {
    pub ray: Ray,
    way: AnyWay<'a>,
    /// How many mirrors have turned it. The rest of its bounces were portals.
    pub mirrors: u8,
}

/// Why a traveller stopped.
#[derive(Clone, Copy)]
pub enum Stop<'a> {
    Surface(Seen<'a>),
    /// It can go on through these two.
    Glass(Seen<'a>),
    Sprite(Seen<'a>, &'a Billboard),
    Sky,
    OutOfTime,
    TooManyBounces,
}

pub struct Tracer<'a> {
    file: &'a LevelFile,
    size: IVec2,
    /// Each is a square.
    pub sprites: &'a [Billboard],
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

    /// The ray of a point of the screen.
    pub fn launch(&self, camera: &Camera, size: DVec2, pixel: DVec2) -> Traveller<'_> {
        let way = match &self.solids {
            Some(solids) => AnyWay::Stacked(Stacked::new(solids)),
            None => AnyWay::Flat(Flat::new(self.file, self.progress, camera)),
        };
        let floor = match way {
            AnyWay::Flat(way) => way.floor_under(camera),
            AnyWay::Stacked(way) => way.floor_under(camera),
        };
        Traveller { ray: Ray::launch(camera, size, pixel, floor), way, mirrors: 0 }
    }

    /// Takes a traveller to the next thing that it meets, or until it has `travelled` as long as `until`.
    ///
    /// In each cell the ray is bent by `wobble`, which stands in for rounding.
    pub fn travel<'s>(
        &self,
        traveller: &mut Traveller<'s>,
        sprites: &'s [Billboard],
        until: f64,
        wobble: impl FnMut() -> DVec2,
    ) -> Stop<'s> {
        let Traveller { ray, way, mirrors } = traveller;
        match way {
            AnyWay::Flat(way) => self.follow((ray, way, mirrors), sprites, until, wobble),
            AnyWay::Stacked(way) => self.follow((ray, way, mirrors), sprites, until, wobble),
        }
    }

    fn follow<'s>(
        &self,
        (ray, way, mirrors): (&mut Ray, &mut impl Way<'s>, &mut u8),
        sprites: &'s [Billboard],
        until: f64,
        mut wobble: impl FnMut() -> DVec2,
    ) -> Stop<'s> {
        while ray.cell.cmpge(IVec2::splat(-MARGIN)).all() && ray.cell.cmplt(self.size + MARGIN).all() {
            if ray.bounces > MOST_BOUNCES {
                return Stop::TooManyBounces;
            }
            ray.step += wobble().extend(0.0);
            let (exit, step) = ray.exit();
            let limit = exit.min(until - ray.travelled);
            let is_shown = |&(time, sprite, _): &(f64, &Billboard, Seen)| {
                (0.0..=limit).contains(&time) && !is_cut_off(way, sprite, ray.after(time))
            };
            let sprite = ray.sprites(sprites).filter(is_shown).min_by(|one, other| one.0.total_cmp(&other.0));
            let meeting = first(way.meet(ray, exit).into_iter(), sprite.map_or(limit, |sprite| sprite.0));
            let time = meeting.as_ref().map(|meeting| meeting.0).or(sprite.map(|sprite| sprite.0)).unwrap_or(limit);
            ray.at = ray.after(time);
            ray.travelled += time;
            let before = *ray;
            let seen = match (meeting, sprite) {
                (Some((_, Meeting::Surface(seen))), _) => Some(seen),
                (Some((_, Meeting::Glass(seen))), _) => {
                    way.leave_panel();
                    return Stop::Glass(seen);
                }
                (Some((_, Meeting::Mirror(normal))), _) => {
                    ray.reflect(normal);
                    way.leave_panel();
                    None
                }
                (None, Some((_, sprite, seen))) => return Stop::Sprite(seen, sprite),
                (None, None) if limit < exit => return Stop::OutOfTime,
                (None, None) => way.cross(ray, step),
            };
            *mirrors += u8::from(ray.bounces > before.bounces && ray.at == before.at);
            match seen {
                _ if ray.bounces > MOST_BOUNCES => return Stop::TooManyBounces,
                Some(Seen { surface: SKY, .. }) => break,
                Some(seen) => return Stop::Surface(seen),
                None => {}
            }
        }
        Stop::Sky
    }
}

/// Whether a screen stands between a point of a sprite's picture and the sprite's middle.
fn is_cut_off<'a>(way: &impl Way<'a>, sprite: &Billboard, point: DVec3) -> bool {
    let at = sprite.at.extend(point.z);
    let level = Ray {
        at,
        step: point - at,
        facing: DVec2::X,
        travelled: 0.0,
        cell: IVec2::ZERO,
        came: IVec2::ZERO,
        bounces: 0,
    };
    let [low, high] = [at.min(point), at.max(point)].map(|corner| corner.truncate().floor().as_ivec2());
    (low.y..=high.y).any(|y| (low.x..=high.x).any(|x| way.is_screened(&Ray { cell: IVec2::new(x, y), ..level })))
}
