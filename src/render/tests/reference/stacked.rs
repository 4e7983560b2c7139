//! A ray's way through a level with storeys or slopes: it is tried against every solid of each cell.

use glam::{DVec2, DVec3, IVec2};

use super::{
    ground,
    plane::{HAIR, Plane},
    ray::{Meeting, Ray, Seen, first},
    solids::{Column, Sides, Solids},
    tracer::Way,
};
use crate::{
    level::{Face, PortalEnd},
    render::Camera,
};

/// A mirror or a pane that is met this soon after another is the one that the ray has just left.
const AT_ONCE: f64 = 1e-9;

#[derive(Clone, Copy)]
pub struct Stacked<'s, 'a> {
    solids: &'s Solids<'a>,
    is_on_a_panel: bool,
}

impl<'s, 'a> Stacked<'s, 'a> {
    pub fn new(solids: &'s Solids<'a>) -> Self {
        Self { solids, is_on_a_panel: false }
    }

    /// The floor before a portal, at the middle of the edge that they share, with lifts at rest.
    fn threshold(&self, end: PortalEnd) -> f64 {
        let floor = self.solids.site(end.storey, end.front()).floor(0.0).expect("a portal looks onto a room");
        floor.at(end.face.normal() / -2.0)
    }

    /// Shows the face of the wall or mirror that `step` leads into, or sends the ray on from it.
    fn meet_block(&mut self, ray: &mut Ray, step: IVec2, storey: u8) -> Option<Seen<'a>> {
        let file = self.solids.file;
        let cell = ray.cell + step;
        let face = Face::towards(-step.as_dvec2());
        let block = ground::block(file, storey, cell, face).expect("the solid is a block");
        let base = file.base(storey);
        let foot = block.above.map_or(base, |_| self.solids.site(storey, ray.cell).foot(self.solids.progress));
        let entry = PortalEnd { cell, face, storey };
        match (block.above, ground::portal_from(file, entry), block.face) {
            (Some(above), ..) if ray.at.z > foot + 1.0 => Some(side(ray, step, above, base)),
            (_, Some(exit), _) => {
                ray.jump(step, exit, self.threshold(exit) - self.threshold(entry));
                self.cross(ray, exit.face.outward())
            }
            (.., Some(surface)) => Some(side(ray, step, surface, foot)),
            (.., None) => {
                ray.reflect(step.as_dvec2());
                None
            }
        }
    }
}

impl<'a> Way<'a> for Stacked<'_, 'a> {
    fn floor_under(&self, camera: &Camera) -> f64 {
        self.solids.floor_at(camera.storey, camera.at)
    }

    fn meet(&mut self, ray: &Ray, exit: f64) -> Option<(f64, Meeting<'a>)> {
        let is_on_a_panel = std::mem::take(&mut self.is_on_a_panel);
        let progress = self.solids.progress;
        let column = self.solids.column(ray.cell);
        let fixtures = column.standing.iter().filter_map(|standing| {
            let (time, meeting) = standing.fixture.meet(ray, progress)?;
            let point = within(ray.cell, ray.after(time));
            let is_just_left = is_on_a_panel && time < AT_ONCE && !matches!(meeting, Meeting::Surface(_));
            // A pillar's top that is flush with a roof or a floor does not show.
            (standing.spans(point) && !column.buries(point) && !is_just_left).then_some((time, meeting))
        });
        first(top(column, ray, exit).into_iter().chain(bottom(column, ray, exit)).chain(fixtures), exit)
    }

    fn is_screened(&self, level: &Ray) -> bool {
        let column = self.solids.column(level.cell);
        column.standing.iter().filter(|standing| standing.fixture.is_a_screen()).any(|standing| {
            standing.fixture.meet(level, self.solids.progress).is_some_and(|(time, _)| {
                let point = within(level.cell, level.after(time));
                (0.0..1.0).contains(&time) && standing.spans(point) && !column.buries(point)
            })
        })
    }

    fn leave_panel(&mut self) {
        self.is_on_a_panel = true;
    }

    fn cross(&mut self, ray: &mut Ray, step: IVec2) -> Option<Seen<'a>> {
        let solids = self.solids;
        let cell = ray.cell + step;
        let point = within(cell, ray.at);
        let met = solids.column(cell).solids.iter().filter(|solid| solid.holds(point, 0.0));
        let Some(solid) = met.max_by_key(|solid| solid.rank()) else {
            ray.enter(step);
            return None;
        };
        match solid.sides {
            Sides::Plain(surface) => Some(side(ray, step, surface, solids.file.base(solid.storey))),
            Sides::Pushwall(surface) => Some(side(ray, step, surface, 0.0)),
            Sides::Block => self.meet_block(ray, step, solid.storey),
        }
    }
}

/// A point with its x and y counted from the middle of a cell.
fn within(cell: IVec2, point: DVec3) -> DVec3 {
    point - (cell.as_dvec2() + 0.5).extend(0.0)
}

/// The point of an upright face that a ray is at. The face's picture stands on `foot`.
fn side<'a>(ray: &Ray, step: IVec2, surface: &'a str, foot: f64) -> Seen<'a> {
    Seen::new(surface, DVec2::new(ray.across(step), foot - ray.at.z), -step.as_dvec2().extend(0.0))
}

/// How fast a ray gains height over a plane.
fn climb(ray: &Ray, plane: Plane) -> f64 {
    ray.step.z - plane.gradient.dot(ray.step.truncate())
}

fn time_to(ray: &Ray, plane: Plane) -> f64 {
    let point = within(ray.cell, ray.at);
    (plane.at(point.truncate()) - point.z) / climb(ray, plane)
}

/// Whether a ray is on a plane at a time.
fn is_on(ray: &Ray, time: f64, plane: Plane) -> bool {
    let point = within(ray.cell, ray.after(time));
    (plane.at(point.truncate()) - point.z).abs() <= HAIR
}

fn lying<'a>(ray: &Ray, time: f64, surface: &'a str, plane: Plane) -> (f64, Meeting<'a>) {
    let normal = (-plane.gradient).extend(1.0).normalize() * -climb(ray, plane).signum();
    (time, Meeting::Surface(Seen::new(surface, ray.after(time).truncate(), normal)))
}

/// The first top that a ray comes down on. Of several that coincide, the highest storey's shows.
fn top<'a>(column: &Column<'a>, ray: &Ray, exit: f64) -> Option<(f64, Meeting<'a>)> {
    let facing = || column.solids.iter().filter(|solid| climb(ray, solid.top) < 0.0);
    let (time, nearest) = first(facing().map(|solid| (time_to(ray, solid.top), solid)), exit)?;
    let shown = facing().filter(|solid| is_on(ray, time, solid.top)).max_by_key(|solid| solid.rank());
    Some(lying(ray, time, shown.unwrap_or(nearest).top_surface, nearest.top))
}

/// The first ceiling or underside that a ray comes up to. Of several that coincide, the lowest storey's shows.
fn bottom<'a>(column: &Column<'a>, ray: &Ray, exit: f64) -> Option<(f64, Meeting<'a>)> {
    let facing = || column.solids.iter().filter(|solid| climb(ray, solid.bottom) > 0.0);
    let (time, nearest) = first(facing().map(|solid| (time_to(ray, solid.bottom), solid)), exit)?;
    let shown = facing().filter(|solid| is_on(ray, time, solid.bottom)).min_by_key(|solid| solid.storey);
    Some(lying(ray, time, shown.unwrap_or(nearest).bottom_surface, nearest.bottom))
}
