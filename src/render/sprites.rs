//! Turns billboards into slices, clipped by what the cast left open at their depth.

use std::f64::consts::TAU;

use glam::DVec2;

use super::{
    Projection,
    buckets::Buckets,
    span::{Band, Column, Content, Leg, Picture, Slice, Span},
};
use crate::world::{heading, look::Billboard};

/// A sprite nearer than this is behind the eye's own nose.
const NEAREST: f64 = 0.02;

/// The sprites that one band of columns may see.
#[derive(Default)]
pub struct VisibleSprites {
    fans: Vec<Frustum>,
    seen: Vec<ProjectedSprite>,
}

/// All of a band's legs that came by one route.
struct Frustum {
    first: Leg,
    last_direction: DVec2,
    near: f64,
    far: f64,
    seen: std::ops::Range<usize>,
}

/// A sprite as one route sees it: a flat picture, square to that route's facing.
struct ProjectedSprite {
    picture: Picture,
    index: u32,
    /// From the eye, along the facing and to its right.
    ahead: f64,
    left_edge: f64,
    width: f64,
    top: f64,
    height: f64,
}

impl VisibleSprites {
    pub fn find(&mut self, band: &Band, sprites: &[Billboard], buckets: &Buckets) {
        self.fans.clear();
        self.seen.clear();
        for stretch in &band.sprite_clips {
            let leg = &band.legs[stretch.leg as usize];
            match self.fans.iter_mut().find(|fan| fan.first.route == leg.route) {
                Some(fan) => {
                    (fan.near, fan.far) = (fan.near.min(stretch.near), fan.far.max(stretch.far));
                    fan.last_direction = leg.ray.direction;
                }
                None => self.fans.push(Frustum {
                    first: *leg,
                    last_direction: leg.ray.direction,
                    near: stretch.near,
                    far: stretch.far,
                    seen: 0..0,
                }),
            }
        }
        for fan in &mut self.fans {
            let (ray, start) = (fan.first.ray, self.seen.len());
            let spread = ray.direction.distance(fan.last_direction) * fan.far;
            let near = buckets.near(ray.at(fan.near), ray.at(fan.far), spread);
            self.seen.extend(near.filter_map(|index| fan.sight(index as u32, &sprites[index])));
            fan.seen = start..self.seen.len();
        }
    }

    pub fn is_empty(&self) -> bool {
        self.seen.is_empty()
    }

    /// Adds a slice to `slices` for each sprite that shows in `column`.
    #[inline(always)]
    pub fn slice(&self, band: &Band, column: &Column, projection: &Projection, slices: &mut Vec<Span>) {
        if self.is_empty() {
            return;
        }
        for (index, leg) in column.legs.clone().zip(&band.legs[column.legs.clone()]) {
            let Some(fan) = self.fans.iter().find(|fan| fan.first.route == leg.route) else { continue };
            let depth_per_cell = leg.ray.direction.dot(leg.facing).recip();
            let drift = leg.ray.direction.dot(leg.facing.perp());
            for sighting in &self.seen[fan.seen.clone()] {
                let depth = sighting.ahead * depth_per_cell;
                let across = drift * depth - sighting.left_edge;
                if (0.0..sighting.width).contains(&across) {
                    let open = column.sprite_clips.iter().filter(|stretch| stretch.leg == index as u32);
                    for stretch in open.filter(|stretch| (stretch.near..stretch.far).contains(&depth)) {
                        let slice_height = projection.slice_height(depth);
                        let row = |height: f64| projection.row(height - leg.elevation, slice_height);
                        let bottom = (sighting.top - sighting.height).max(stretch.floor);
                        let rows = stretch.rows.between(row(sighting.top.min(stretch.ceiling)), row(bottom));
                        if !rows.is_empty() {
                            let content = Content::Slice(sighting.slice(leg, depth, across, projection));
                            slices.push(Span { rows, leg: index as u32, content });
                        }
                    }
                }
            }
        }
    }
}

impl Frustum {
    fn sight(&self, index: u32, sprite: &Billboard) -> Option<ProjectedSprite> {
        let Leg { ray, facing, bounces, .. } = self.first;
        let offset = sprite.at - ray.origin;
        let ahead = offset.dot(facing);
        if ahead < NEAREST || sprite.is_viewer && bounces == 0 {
            return None;
        }
        let (width, height) = sprite.sheet.extent();
        let (width, height) = (width * sprite.scale, height * sprite.scale);
        let left_edge = offset.dot(facing.perp()) - width / 2.0;
        let edges = [ray.direction, self.last_direction];
        let [one, other] = edges.map(|edge| ahead * edge.dot(facing.perp()) / edge.dot(facing));
        let [one_depth, other_depth] = edges.map(|edge| ahead / edge.dot(facing));
        let is_aside = one.max(other) < left_edge || one.min(other) > left_edge + width;
        // With a wide view and a skewed plane, an edge ray can point behind the eye and says nothing.
        if is_aside && one_depth > 0.0 && other_depth > 0.0 {
            return None;
        }
        let sides = f64::from(sprite.sheet.sides());
        let side = (heading(sprite.facing).angle_to(-offset) / TAU * sides + sides + 0.5) as u32 % sprite.sheet.sides();
        let picture = Picture::Sprite(index, side as u8);
        Some(ProjectedSprite { picture, index, ahead, left_edge, width, top: sprite.base + height, height })
    }
}

impl ProjectedSprite {
    fn slice(&self, leg: &Leg, depth: f64, across: f64, projection: &Projection) -> Slice {
        Slice {
            picture: self.picture,
            depth,
            u: across / self.width,
            u_step: (depth * projection.column_width / self.width) as f32,
            top: self.top,
            v_scale: self.height.recip(),
            normal: -leg.facing.as_vec2(),
            face_id: self.index,
        }
    }
}
