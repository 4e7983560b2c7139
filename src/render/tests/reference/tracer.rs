//! One ray in three dimensions for one pixel, taken a cell at a time in `f64`.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DVec2, DVec3, IVec2};

use super::ground::{self, Room};
use crate::{
    level::{
        Face, LevelFile, PortalEnd,
        tiles::{Along, Door, Mirror, Panel, TileSpec},
    },
    render::{Camera, Distance, Scale, Spacing},
    world::look::Billboard,
};

pub const SKY: &str = "#000001";
pub const SPRITE: &str = "#000002";
/// After this many mirrors and portals, the picture starts to fade.
const CLEAR_BOUNCES: u8 = 4;

/// A point of a surface. Whole repeats of the texture do not matter.
#[derive(Clone, Copy, Debug)]
pub struct Seen<'a> {
    pub surface: &'a str,
    pub uv: DVec2,
}

pub struct Tracer<'a> {
    pub file: &'a LevelFile,
    /// Each is an opaque square.
    pub sprites: &'a [Billboard],
    /// How far every door has slid.
    pub doors: f64,
}

/// The space that a ray is in.
#[derive(Clone, Copy)]
struct Air<'a> {
    floor: f64,
    /// Under the sky, how high the walls around reach.
    ceiling: f64,
    ground: &'a str,
    roof: Option<&'a str>,
    is_over_roofs: bool,
}

const VOID: Air = Air { floor: 0.0, ceiling: 1.0, ground: SKY, roof: None, is_over_roofs: false };

impl<'a> From<Room<'a>> for Air<'a> {
    fn from(Room { floor, ceiling, ground, roof, .. }: Room<'a>) -> Self {
        Self { floor, ceiling, ground, roof, is_over_roofs: false }
    }
}

#[derive(Clone, Copy)]
struct Ray<'a> {
    at: DVec3,
    step: DVec3,
    /// Sprites stand square to this.
    facing: DVec2,
    travelled: f64,
    cell: IVec2,
    /// The step by which it came into its cell, until it meets something there.
    came: IVec2,
    air: Air<'a>,
    bounces: u8,
}

enum Meeting<'a> {
    Surface(Seen<'a>),
    Mirror(DVec2),
}

impl Ray<'_> {
    fn after(&self, time: f64) -> DVec3 {
        self.at + self.step * time
    }

    fn reflect(&mut self, normal: DVec2) {
        self.step = self.step.reflect(normal.extend(0.0));
        self.facing = self.facing.reflect(normal);
        self.came = IVec2::ZERO;
        self.bounces += 1;
    }

    fn middle(&self) -> DVec2 {
        self.cell.as_dvec2() + 0.5
    }

    /// When it leaves its cell, and the step to the next.
    fn exit(&self) -> (f64, IVec2) {
        let at = self.at.truncate();
        let step = self.step.truncate();
        let times = (self.middle() + step.signum() / 2.0 - at).abs() / step.abs();
        let axis = if times.x < times.y || step.y == 0.0 { DVec2::X } else { DVec2::Y };
        (times.min_element(), (axis * step.signum()).as_ivec2())
    }
}

impl<'a> Tracer<'a> {
    /// What shows at a point of the screen. `None` where the picture is fading, which has its own
    /// test.
    /// In each cell the ray is bent by `wobble`, which stands in for rounding.
    pub fn trace(
        &self,
        camera: &Camera,
        size: DVec2,
        pixel: DVec2,
        mut wobble: impl FnMut() -> DVec2,
    ) -> Option<Seen<'a>> {
        let mut ray = self.launch(camera, size, pixel);
        let bounds = self.file.size() + 4;
        let mut is_on_a_mirror = false;
        while ray.cell.cmpge(IVec2::splat(-4)).all() && ray.cell.cmplt(bounds).all() {
            if ray.bounces > CLEAR_BOUNCES {
                return None;
            }
            ray.step += wobble().extend(0.0);
            let (exit, step) = ray.exit();
            let mut fixture = self.fixture(&ray);
            if fixture.is_some() && is_on_a_mirror {
                fixture = None;
                is_on_a_mirror = false;
            }
            let meetings =
                self.sprites(&ray).chain(planes(&ray)).chain(fixture).filter(|(time, _)| (0.0..=exit).contains(time));
            let first = meetings.min_by(|one, other| one.0.total_cmp(&other.0));
            let time = first.as_ref().map_or(exit, |first| first.0);
            ray.at = ray.after(time);
            ray.travelled += time;
            let seen = match first {
                Some((_, Meeting::Surface(seen))) => Some(seen),
                Some((_, Meeting::Mirror(normal))) => {
                    ray.reflect(normal);
                    is_on_a_mirror = true;
                    None
                }
                None => self.cross(&mut ray, step),
            };
            match seen {
                Some(Seen { surface: SKY, .. }) => break,
                Some(seen) => return (ray.bounces <= CLEAR_BOUNCES).then_some(seen),
                None => {}
            }
        }
        // The sky is a cylinder whose image is a quarter of its circumference high, three quarters
        // above the horizon.
        let tangent = ray.step.z * camera.lens.wall_height / ray.step.truncate().length();
        let uv = DVec2::new(ray.step.truncate().to_angle() / TAU, (0.75 - tangent / FRAC_PI_2).clamp(0.001, 0.999));
        (ray.bounces <= CLEAR_BOUNCES).then_some(Seen { surface: SKY, uv })
    }

    fn launch(&self, camera: &Camera, size: DVec2, pixel: DVec2) -> Ray<'a> {
        let lens = camera.lens;
        let half_fov = camera.lens.fov.to_radians() / 2.0;
        let across = 2.0 * pixel.x / size.x - 1.0;
        let offset = if lens.spacing == Spacing::Angle { (across * half_fov).tan() } else { across * half_fov.tan() };
        let facing = DVec2::from_angle(camera.facing.to_radians());
        let direction = facing + DVec2::from_angle((camera.facing + lens.skew + 90.0).to_radians()) * offset;
        let direction = if lens.distance == Distance::Euclidean { direction.normalize() } else { direction };
        let focal_length = if lens.scale == Scale::Screen { size.y } else { size.x / 2.0 / half_fov.tan() };
        let rise = (size.y / 2.0 - pixel.y) / focal_length + camera.pitch.to_radians().tan();

        let cell = camera.at.floor().as_ivec2();
        let air = ground::room(self.file, cell).map_or(VOID, Air::from);
        let at = camera.at.extend(air.floor + lens.eye_height);
        let step = direction.extend(rise / lens.wall_height);
        Ray { at, step, facing, travelled: 0.0, cell, came: IVec2::ZERO, air, bounces: 0 }
    }

    fn sprites(&self, ray: &Ray) -> impl Iterator<Item = (f64, Meeting<'a>)> {
        const TOO_NEAR: f64 = 0.02;
        self.sprites.iter().filter_map(move |sprite| {
            let speed = ray.step.truncate().dot(ray.facing);
            let time = (sprite.at - ray.at.truncate()).dot(ray.facing) / speed;
            let offset = (ray.after(time) - sprite.at.extend(sprite.base)) / sprite.scale;
            let uv = DVec2::new(0.5 + offset.truncate().dot(ray.facing.perp()), 1.0 - offset.z);
            let shows =
                uv.min_element() >= 0.0 && uv.max_element() <= 1.0 && (ray.travelled + time) * speed >= TOO_NEAR;
            shows.then_some((time, Meeting::Surface(Seen { surface: SPRITE, uv })))
        })
    }

    /// Where a ray meets the panel or pillar of its cell.
    fn fixture(&self, ray: &Ray<'a>) -> Option<(f64, Meeting<'a>)> {
        if ray.air.is_over_roofs {
            return None;
        }
        let tile = self.file.tile_at(ray.cell)?;
        let surface = tile.main_surface();
        let top = tile.height().unwrap_or(ray.air.ceiling);
        let at = ray.at.truncate() - ray.middle();
        let step = ray.step.truncate();
        let upright = |time: f64, u: f64| {
            let seen = Seen { surface, uv: DVec2::new(u, ray.air.floor - ray.after(time).z) };
            (ray.after(time).z < top).then_some((time, Meeting::Surface(seen)))
        };
        let (along, slid) = match tile {
            TileSpec::Door(Door { along, .. }) => (along, self.doors),
            TileSpec::Thin(Panel { along, .. }) | TileSpec::Grate(Panel { along, .. }) => (along, 0.0),
            TileSpec::Mirror(Mirror { along, .. }) => (along, 0.0),
            TileSpec::Pillar(pillar) => {
                let radius = pillar.radius?;
                let a = step.length_squared();
                let b = at.dot(step);
                let c = at.length_squared() - radius * radius;
                let side = (-b - (b * b - a * c).sqrt()) / a;
                let lid = (top - ray.at.z) / ray.step.z;
                let u = (0.5 - (at + step * side).to_angle() / TAU) * (TAU * radius).round().max(1.0);
                let is_on_lid = ray.step.z < 0.0 && (at + step * lid).length() < radius;
                let lid = is_on_lid.then(|| (lid, Meeting::Surface(Seen { surface, uv: ray.after(lid).truncate() })));
                return upright(side, u).or(lid);
            }
            _ => return None,
        };
        let run = match (*along)? {
            Along::EastWest => DVec2::X,
            Along::NorthSouth => DVec2::Y,
            Along::Slash => DVec2::new(1.0, -1.0),
            Along::Backslash => DVec2::ONE,
        };
        let time = -at.dot(run.perp()) / step.dot(run.perp());
        let from_its_middle = (at + step * time).dot(run) / run.length_squared() - slid;
        let is_left_to_right = step.perp().dot(run) > 0.0;
        let u = 0.5 + if is_left_to_right { from_its_middle } else { -from_its_middle };
        // Even at its very tip, a diagonal is met only from the side on which the ray came in.
        let is_behind = time == 0.0 && ray.came.as_dvec2().dot(run.perp()) * step.dot(run.perp()) < 0.0;
        let is_on_the_panel = from_its_middle.abs() <= 0.5;
        if !is_on_the_panel || is_behind {
            return None;
        }
        let (time, meeting) = upright(time, u)?;
        Some((
            time,
            if matches!(tile, TileSpec::Mirror(_)) { Meeting::Mirror(run.perp().normalize()) } else { meeting },
        ))
    }

    /// Takes a ray over the edge of its cell, unless a step, a lintel or a wall is there.
    fn cross(&self, ray: &mut Ray<'a>, step: IVec2) -> Option<Seen<'a>> {
        let cell = ray.cell + step;
        let air = ray.air;
        let z = ray.at.z;
        let face = Face::ALL.into_iter().find(|face| face.outward() == -step)?;
        let u = 0.5 + (ray.at.truncate() - cell.as_dvec2() - 0.5).dot(step.as_dvec2().perp());
        let shows = |surface, foot: f64| Some(Seen { surface, uv: DVec2::new(u, foot - z) });

        if let Some(block) = ground::block(self.file, cell, face) {
            let top = block.height.unwrap_or(air.ceiling);
            if z < top {
                match (block.above, self.portal_from(PortalEnd { cell, face }), block.face) {
                    (Some(above), ..) if air.is_over_roofs || z > air.floor + 1.0 => return shows(above, 0.0),
                    (_, Some(exit), _) => return self.jump(ray, step, exit),
                    (above, _, Some(surface)) => return shows(surface, above.map_or(0.0, |_| air.floor)),
                    (.., None) => ray.reflect(step.as_dvec2()),
                }
                return None;
            }
            let is_over_roofs = air.is_over_roofs || block.height.is_none();
            ray.air = Air { floor: top, ground: block.top, is_over_roofs, ..air };
        } else if let Some(room) = ground::room(self.file, cell) {
            // From outside, a building is as high as the walls around the viewer, or its own
            // ceiling if that is higher.
            let eaves = air.ceiling.max(room.ceiling);
            ray.air = match room.roof {
                Some(_) if air.roof.is_none() && z > eaves => {
                    Air { floor: eaves, ceiling: eaves, ground: room.above, roof: None, is_over_roofs: true }
                }
                Some(_) if z > room.ceiling || air.is_over_roofs => return shows(room.above, 0.0),
                _ if z < room.floor => return shows(room.side, 0.0),
                _ => room.into(),
            };
        } else {
            ray.air = Air { floor: air.floor.min(0.0), ceiling: air.ceiling, ..VOID };
        }
        ray.cell = cell;
        ray.came = step;
        None
    }

    fn portal_from(&self, entry: PortalEnd) -> Option<PortalEnd> {
        let mut links =
            self.file.portals.iter().flat_map(|portal| [(portal.from, portal.to), (portal.to, portal.from)]);
        links.find(|link| link.0 == entry).map(|link| link.1)
    }

    /// Moves a ray that was about to take `step` to the far end of a portal, and over its
    /// threshold.
    fn jump(&self, ray: &mut Ray<'a>, step: IVec2, exit: PortalEnd) -> Option<Seen<'a>> {
        let inwards = step.as_dvec2();
        let outwards = exit.face.normal();
        let turn = DVec2::new(inwards.dot(outwards), inwards.perp_dot(outwards));
        let rise = ground::room(self.file, exit.front())?.floor - ground::room(self.file, ray.cell)?.floor;
        let aside = turn.rotate(ray.at.truncate() - ray.middle() - inwards / 2.0);
        ray.cell = exit.cell;
        ray.at = (ray.middle() + outwards / 2.0 + aside).extend(ray.at.z + rise);
        ray.step = turn.rotate(ray.step.truncate()).extend(ray.step.z);
        ray.facing = turn.rotate(ray.facing);
        ray.air.floor += rise;
        ray.air.ceiling += rise;
        ray.bounces += 1;
        self.cross(ray, exit.face.outward())
    }
}

/// Where a ray would meet its floor or its ceiling, if they went on for ever.
fn planes<'a>(ray: &Ray<'a>) -> Option<(f64, Meeting<'a>)> {
    let Air { floor, ceiling, ground, roof, .. } = ray.air;
    let (height, surface) = if ray.step.z < 0.0 { (floor, ground) } else { (ceiling, roof?) };
    let time = (height - ray.at.z) / ray.step.z;
    Some((time, Meeting::Surface(Seen { surface, uv: ray.after(time).truncate() })))
}
