//! Turns beams into slices. A beam is a soft ribbon, which a column's ray crosses at one depth.

use std::ops::RangeInclusive;

use glam::{DVec2, Vec2};

use super::{
    Projection,
    span::{Column, Content, Leg, Picture, Slice, Span},
    stage::Stroke,
};
use crate::world::Airspace;

/// A beam that runs up the screen needs taller slices to look as thick. They get no more than this much taller.
const MOST_STRETCH: f64 = 6.0;
/// A beam that is nearer than this is left out.
const NEAREST: f64 = 0.05;
/// The cosine of the widest wedge that is narrow, and how far the depths within one can stray from those of its edges.
const NARROW: f64 = 0.95;
const SLACK: f64 = 1.05;

impl Stroke {
    /// Whether it crosses the wedge between two directions from `origin`, or the wedge opposite.
    pub fn crosses(&self, origin: DVec2, edges: [DVec2; 2]) -> bool {
        let mut sides = edges.iter().flat_map(|edge| self.ends.map(|end| edge.perp_dot(end.truncate() - origin) > 0.0));
        let first = sides.next();
        sides.any(|side| Some(side) != first)
    }

    /// Whether a narrow wedge meets its line only outside some depths: behind the eye, a mirror or a wall.
    pub fn is_beyond(&self, origin: DVec2, edges: [DVec2; 2], depths: RangeInclusive<f64>) -> bool {
        let [from, to] = self.ends.map(|end| end.truncate());
        let squareness = edges.map(|edge| edge.perp_dot(to - from));
        let [one, other] = squareness.map(|squareness| (from - origin).perp_dot(to - from) / squareness);
        // The rays between the edges then meet the line at about the depths between theirs.
        let is_narrow = edges[0].dot(edges[1]) > NARROW * edges[0].length() * edges[1].length();
        let is_between = is_narrow && squareness[0] * squareness[1] > 0.0;
        is_between && (one.max(other) * SLACK < *depths.start() || one.min(other) > depths.end() * SLACK)
    }

    /// Adds the spans in which it shows on one leg of a column. `order` decides which of two strokes is in front.
    pub fn slice(&self, order: u32, leg: (u32, &Leg), column: &Column, projection: &Projection, spans: &mut Vec<Span>) {
        let (index, &Leg { ray, elevation, .. }) = leg;
        let [from, to] = self.ends;
        let run = to - from;
        let to_start = from.truncate() - ray.origin;
        let squareness = ray.direction.perp_dot(run.truncate());
        let depth = to_start.perp_dot(run.truncate()) / squareness;
        let along = to_start.perp_dot(ray.direction) / squareness;
        if !(0.0..1.0).contains(&along) || depth < NEAREST {
            return;
        }
        let middle = from.z + run.z * along;
        // On the screen, it rises by this much for each step sideways.
        let recession = run.truncate().dot(ray.direction) / ray.direction.length_squared();
        let steepness = (run.z - recession * (middle - elevation) / depth) / squareness;
        let half_height = self.radius * (steepness * steepness + 1.0).sqrt().min(MOST_STRETCH);
        let slice = Slice {
            picture: Picture::Glow(self.glow),
            depth,
            u: 0.5,
            u_step: 0.0,
            top: middle + half_height,
            v_scale: 0.5 / half_height,
            normal: Vec2::ZERO,
            face_id: order,
            air: Airspace::default(),
        };
        for clip in column.sprite_clips.iter().filter(|clip| clip.holds(index, depth)) {
            let rows = clip.rows_between(leg.1, depth, (middle - half_height, slice.top), projection);
            if !rows.is_empty() {
                spans.push(Span { rows, leg: index, content: Content::Slice(slice) });
            }
        }
    }
}
