//! Shapes that stand inside a cell.
//!
//! Rays and bodies both meet them here, so collision matches the picture.

use std::f64::consts::TAU;

use glam::{DVec2, IVec2};

use super::{SurfaceId, physique::SLACK, trig, walk::Ray};
use crate::level::{Face, tiles::Along};

/// Closes the crack that rounding would leave where two shapes meet.
const OVERLAP: f64 = 1e-9;
/// This much of a panel's end is where rounding can put a ray on either side of it.
pub const TIP: f64 = 1e-8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fixture {
    pub shape: Shape,
    pub finish: Finish,
    pub surface: SurfaceId,
    /// The height of the floor that it stands on, at the middle of the cell.
    pub foot: f64,
    /// Without one, it reaches its cell's ceiling height.
    pub top: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finish {
    Opaque,
    SeeThrough,
    Mirror,
}

/// Positions are measured from the cell's north-west corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// A sheet across the cell, of which the fraction `slid` has moved aside.
    Panel {
        along: Along,
        slid: f64,
    },
    Pillar {
        radius: f64,
    },
    /// The part of a moving unit block that is in this cell.
    Block {
        corner: DVec2,
    },
}

/// Where a ray meets a shape.
#[derive(Clone, Copy, Debug)]
pub struct Strike {
    pub depth: f64,
    /// Where the ray would come out again.
    pub exit_depth: f64,
    /// Points back at the viewer.
    pub normal: DVec2,
    pub u: f64,
}

/// Whether a circle overlaps a cell.
pub fn touches(cell: IVec2, at: DVec2, radius: f64) -> bool {
    Shape::WHOLE_CELL.clearance(cell, at).0 < radius - SLACK
}

/// The ends of a panel that has slid aside by `slid`.
fn panel_ends(along: Along, slid: f64) -> (DVec2, DVec2) {
    let (from, to) = match along {
        Along::EastWest => (DVec2::new(0.0, 0.5), DVec2::new(1.0, 0.5)),
        Along::NorthSouth => (DVec2::new(0.5, 0.0), DVec2::new(0.5, 1.0)),
        Along::Slash => (DVec2::Y, DVec2::X),
        Along::Backslash => (DVec2::ZERO, DVec2::ONE),
    };
    (from.lerp(to, slid), to)
}

/// How far along a block's face a point is, from the viewer's left.
///
/// `local` is measured from the block's corner.
#[inline]
pub fn face_u(face: Face, local: DVec2) -> f64 {
    // In the order of `Face`: east, south, west, north.
    let by_face = [1.0 - local.y, local.x, local.y, 1.0 - local.x];
    by_face[face as usize].clamp(0.0, 1.0 - f64::EPSILON)
}

impl Shape {
    pub const WHOLE_CELL: Self = Self::Block { corner: DVec2::ZERO };

    /// Where a ray first meets the shape in `cell`, if that is no nearer than the depth `from`.
    ///
    /// `entry` is the face by which the ray came into the cell, at that depth.
    #[inline]
    pub fn strike(self, cell: IVec2, ray: Ray, from: f64, entry: Option<Face>) -> Option<Strike> {
        let ray = Ray { origin: ray.origin - cell.as_dvec2(), ..ray };
        let strike = match self {
            Self::Panel { along, slid } => {
                let strike = strike_panel(ray, along, slid)?;
                // A ray that comes in at a diagonal's very tip can seem, by rounding, to strike the
                // side that is turned away from its entry. It has in fact passed the panel by.
                let is_past_tip = strike.depth > from + TIP;
                let faces_entry = |face: Face| face.normal().dot(strike.normal) >= 0.0;
                (is_past_tip || entry.is_none_or(faces_entry)).then_some(strike)
            }
            Self::Pillar { radius } => strike_pillar(ray, radius),
            Self::Block { corner } => strike_block(ray, corner),
        };
        strike.filter(|strike| strike.depth >= from - OVERLAP)
    }

    /// Where a ray that is inside the shape at the depth `from` comes out of it.
    pub fn exit_from_inside(self, cell: IVec2, ray: Ray, from: f64) -> Option<f64> {
        let strike = self.strike(cell, ray, f64::NEG_INFINITY, None)?;
        (strike.depth..strike.exit_depth).contains(&from).then_some(strike.exit_depth)
    }

    /// How far `point` is from the shape, negative inside it, and the way out.
    pub fn clearance(self, cell: IVec2, point: DVec2) -> (f64, DVec2) {
        let local = point - cell.as_dvec2();
        let from = |nearest: DVec2| {
            let away = (local - nearest).normalize_or(DVec2::X);
            (local.distance(nearest), away)
        };
        match self {
            Self::Panel { slid: 1.0.., .. } => (f64::INFINITY, DVec2::X),
            Self::Panel { along, slid } => {
                let (start, end) = panel_ends(along, slid);
                let (distance, away) = from(nearest_on_segment(start, end, local));
                (distance, if distance > 0.0 { away } else { (end - start).perp().normalize() })
            }
            Self::Pillar { radius } => {
                let (distance, away) = from(DVec2::splat(0.5));
                (distance - radius, away)
            }
            Self::Block { corner } => match local.clamp(corner, corner + 1.0) {
                nearest if nearest != local => from(nearest),
                _ => {
                    let off_centre = local - corner - 0.5;
                    (off_centre.abs().max_element() - 0.5, Face::towards(off_centre).normal())
                }
            },
        }
    }

    /// The ends of what is left of a panel, on the map.
    pub fn segment(self, cell: IVec2) -> Option<[DVec2; 2]> {
        let Self::Panel { along, slid } = self else { return None };
        let (start, end) = panel_ends(along, slid);
        Some([start + cell.as_dvec2(), end + cell.as_dvec2()])
    }
}

pub fn nearest_on_segment(start: DVec2, end: DVec2, point: DVec2) -> DVec2 {
    let run = end - start;
    let fraction = (point - start).dot(run) / run.length_squared().max(f64::MIN_POSITIVE);
    start + run * fraction.clamp(0.0, 1.0)
}

fn strike_panel(ray: Ray, along: Along, slid: f64) -> Option<Strike> {
    let (start, end) = panel_ends(along, 0.0);
    let run = end - start;
    let to_start = start - ray.origin;
    // Solves `origin + direction * depth = start + run * across`.
    let facing = ray.direction.perp_dot(run);
    let depth = to_start.perp_dot(run) / facing;
    let across = to_start.perp_dot(ray.direction) / facing;
    if slid >= 1.0 || !(slid - OVERLAP..=1.0 + OVERLAP).contains(&across) {
        return None;
    }
    // From behind, the panel runs right to left.
    let u = if facing > 0.0 { across - slid } else { 1.0 - across + slid };
    let normal = run.perp().normalize() * facing.signum();
    Some(Strike { depth, exit_depth: depth, normal, u: u.clamp(0.0, 1.0 - f64::EPSILON) })
}

fn strike_pillar(ray: Ray, radius: f64) -> Option<Strike> {
    let to_centre = DVec2::splat(0.5) - ray.origin;
    let speed_squared = ray.direction.length_squared();
    // The ray passes nearest to the centre at the depth `closest`, halfway through the pillar.
    let closest = to_centre.dot(ray.direction) / speed_squared;
    let inside_squared = radius * radius - (ray.direction * closest - to_centre).length_squared();
    (inside_squared >= 0.0).then(|| {
        let half_chord = (inside_squared / speed_squared).sqrt();
        let depth = closest - half_chord;
        let normal = (ray.at(depth) - 0.5) / radius;
        // A whole number of repeats, so that the texture closes without a seam.
        let turns = (0.5 - trig::to_angle(normal) / TAU) * (TAU * radius).round().max(1.0);
        Strike { depth, exit_depth: closest + half_chord, normal, u: turns.fract() }
    })
}

/// The slab test: a ray is in the block while it is between its sides in both x and y.
fn strike_block(ray: Ray, corner: DVec2) -> Option<Strike> {
    let low = (corner.max(DVec2::ZERO) - ray.origin) / ray.direction;
    let high = ((corner + 1.0).min(DVec2::ONE) - ray.origin) / ray.direction;
    let enter = low.min(high);
    let depth = enter.max_element();
    let exit_depth = low.max(high).min_element();
    (depth <= exit_depth + OVERLAP).then(|| {
        let axis = if enter.x > enter.y { DVec2::X } else { DVec2::Y };
        let face = Face::towards(-ray.direction * axis);
        Strike { depth, exit_depth, normal: face.normal(), u: face_u(face, ray.at(depth) - corner) }
    })
}
