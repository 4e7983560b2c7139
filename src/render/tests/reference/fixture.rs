//! Where a ray meets a panel or a pillar.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::ray::{Meeting, Ray, Seen};
use crate::level::tiles::{Along, Door, Mirror, TileSpec};

/// A tile's panel or pillar, in the cell that the ray is in. It has no lower end: its floor hides the rest.
#[derive(Clone, Copy)]
pub struct Fixture<'a> {
    pub tile: &'a TileSpec,
    /// The height on which its picture stands.
    pub foot: f64,
    pub top: f64,
}

impl<'a> Fixture<'a> {
    /// `doors` is how far every door has slid.
    pub fn meet(self, ray: &Ray, doors: f64) -> Option<(f64, Meeting<'a>)> {
        let Self { tile, foot, top } = self;
        let surface = tile.main_surface();
        let at = ray.at.truncate() - ray.middle();
        let step = ray.step.truncate();
        let upright = |time: f64, u: f64, normal: DVec2| {
            let seen = Seen::new(surface, DVec2::new(u, foot - ray.after(time).z), normal.normalize().extend(0.0));
            (ray.after(time).z < top).then_some((time, seen))
        };
        let (along, slid) = match tile {
            TileSpec::Door(Door { along, .. }) => (along, doors),
            TileSpec::Thin(panel) | TileSpec::Grate(panel) | TileSpec::Glass(panel) => (&panel.along, 0.0),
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
                let lid = is_on_lid.then(|| (lid, Seen::new(surface, ray.after(lid).truncate(), DVec3::Z)));
                return upright(side, u, at + step * side).or(lid).map(|(time, seen)| (time, Meeting::Surface(seen)));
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
        let (time, seen) = upright(time, u, run.perp() * -step.dot(run.perp()).signum())?;
        let meeting = match tile {
            TileSpec::Mirror(_) => Meeting::Mirror(run.perp().normalize()),
            TileSpec::Glass(_) => Meeting::Glass(seen),
            _ => Meeting::Surface(seen),
        };
        Some((time, meeting))
    }

    /// Whether it is a panel that nothing can be seen through.
    pub fn is_a_screen(self) -> bool {
        matches!(self.tile, TileSpec::Door(_) | TileSpec::Thin(_) | TileSpec::Mirror(_))
    }
}
