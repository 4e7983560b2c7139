//! A ray's way through a level with neither storeys nor slopes, where each cell holds one stretch of air.

use glam::{DVec2, DVec3, IVec2};

use super::{
    fixture::Fixture,
    ground::{self, Room},
    ray::{Meeting, Ray, SKY, Seen, first},
    tracer::Way,
};
use crate::{
    level::{Face, LevelFile, PortalEnd},
    render::Camera,
};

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
pub struct Flat<'a> {
    file: &'a LevelFile,
    doors: f64,
    air: Air<'a>,
    is_on_a_panel: bool,
}

impl<'a> Flat<'a> {
    pub fn new(file: &'a LevelFile, doors: f64, camera: &Camera) -> Self {
        let air = ground::room(file, camera.at.floor().as_ivec2()).map_or(VOID, Air::from);
        Self { file, doors, air, is_on_a_panel: false }
    }

    /// Where a ray would meet its floor or its ceiling, if they went on for ever.
    fn planes(&self, ray: &Ray) -> Option<(f64, Meeting<'a>)> {
        let Air { floor, ceiling, ground, roof, .. } = self.air;
        let (height, surface) = if ray.step.z < 0.0 { (floor, ground) } else { (ceiling, roof?) };
        let time = (height - ray.at.z) / ray.step.z;
        Some((time, Meeting::Surface(Seen::new(surface, ray.after(time).truncate(), DVec3::Z * -ray.step.z.signum()))))
    }

    fn fixture(&self, ray: &Ray) -> Option<(f64, Meeting<'a>)> {
        if self.air.is_over_roofs {
            return None;
        }
        let tile = self.file.tile_at(ray.cell)?;
        let top = tile.height().unwrap_or(self.air.ceiling);
        Fixture { tile, foot: self.air.floor, top }.meet(ray, self.doors)
    }

    /// Takes a ray through a portal, and over its far threshold.
    fn jump(&mut self, ray: &mut Ray, step: IVec2, exit: PortalEnd) -> Option<Seen<'a>> {
        let floor = |cell| ground::room(self.file, cell).expect("a portal looks onto a room").floor;
        let rise = floor(exit.front()) - floor(ray.cell);
        ray.jump(step, exit, rise);
        self.air.floor += rise;
        self.air.ceiling += rise;
        self.cross(ray, exit.face.outward())
    }
}

impl<'a> Way<'a> for Flat<'a> {
    fn floor_under(&self, _: &Camera) -> f64 {
        self.air.floor
    }

    fn meet(&mut self, ray: &Ray, exit: f64) -> Option<(f64, Meeting<'a>)> {
        let mut fixture = self.fixture(ray);
        if fixture.is_some() && self.is_on_a_panel {
            fixture = None;
            self.is_on_a_panel = false;
        }
        first(self.planes(ray).into_iter().chain(fixture), exit)
    }

    fn is_screened(&self, level: &Ray) -> bool {
        let (Some(tile), Some(room)) = (self.file.tile_at(level.cell), ground::room(self.file, level.cell)) else {
            return false;
        };
        let fixture = Fixture { tile, foot: room.floor, top: tile.height().unwrap_or(room.ceiling) };
        let top = if room.roof.is_some() { room.ceiling } else { f64::INFINITY };
        let is_met = fixture.meet(level, self.doors).is_some_and(|(time, _)| (0.0..1.0).contains(&time));
        fixture.is_a_screen() && is_met && (room.floor..top).contains(&level.at.z)
    }

    fn leave_panel(&mut self) {
        self.is_on_a_panel = true;
    }

    fn cross(&mut self, ray: &mut Ray, step: IVec2) -> Option<Seen<'a>> {
        let cell = ray.cell + step;
        let air = self.air;
        let z = ray.at.z;
        let face = Face::ALL.into_iter().find(|face| face.outward() == -step)?;
        let u = ray.across(step);
        let shows = |surface, foot: f64| Some(Seen::new(surface, DVec2::new(u, foot - z), face.normal().extend(0.0)));

        if let Some(block) = ground::block(self.file, 0, cell, face) {
            let top = block.height.unwrap_or(air.ceiling);
            if z < top {
                match (block.above, ground::portal_from(self.file, PortalEnd { cell, face, storey: 0 }), block.face) {
                    (Some(above), ..) if air.is_over_roofs || z > air.floor + 1.0 => return shows(above, 0.0),
                    (_, Some(exit), _) => return self.jump(ray, step, exit),
                    (above, _, Some(surface)) => return shows(surface, above.map_or(0.0, |_| air.floor)),
                    (.., None) => ray.reflect(step.as_dvec2()),
                }
                return None;
            }
            let is_over_roofs = air.is_over_roofs || block.height.is_none();
            self.air = Air { floor: top, ground: block.top, is_over_roofs, ..air };
        } else if let Some(room) = ground::room(self.file, cell) {
            // From outside, a building is as high as the walls around the viewer, or its own
            // ceiling if that is higher.
            let eaves = air.ceiling.max(room.ceiling);
            self.air = match room.roof {
                Some(_) if air.roof.is_none() && z > eaves => {
                    Air { floor: eaves, ceiling: eaves, ground: room.above, roof: None, is_over_roofs: true }
                }
                Some(_) if z > room.ceiling || air.is_over_roofs => return shows(room.above, 0.0),
                _ if z < room.floor => return shows(room.side, 0.0),
                _ => room.into(),
            };
        } else {
            self.air = Air { floor: air.floor.min(0.0), ceiling: air.ceiling, ..VOID };
        }
        ray.enter(step);
        None
    }
}
