//! Turns billboards into slices, clipped by what the cast left open at their depth.

use std::{f64::consts::TAU, ops::Range};

use glam::DVec2;

use super::{
    Projection,
    buckets::Buckets,
    span::{Band, Column, Content, Leg, Picture, Rows, Slice, Span, SpriteClip},
};
use crate::world::{heading, look::Billboard};

/// The near clipping distance: a sprite closer than this is left out.
const NEAREST: f64 = 0.02;

/// The sprites that one band of columns may see.
#[derive(Default)]
pub struct VisibleSprites {
    frustums: Vec<Frustum>,
    projected: Vec<ProjectedSprite>,
}

/// The wedge of the map that a band sees by one route: directly, or by certain mirrors and portals.
struct Frustum {
    /// The leg of its first column, and the direction of its last.
    first: Leg,
    last_direction: DVec2,
    near: f64,
    far: f64,
    /// Its part of the projected sprites.
    sprites: Range<usize>,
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
    /// Finds the sprites in a band's view once, so that each of its columns has few to try.
    pub fn find(&mut self, band: &Band, sprites: &[Billboard], buckets: &Buckets) {
        self.frustums.clear();
        self.projected.clear();
        for clip in &band.sprite_clips {
            let leg = &band.legs[clip.leg as usize];
            match self.frustums.iter_mut().find(|frustum| frustum.first.route == leg.route) {
                Some(frustum) => {
                    frustum.near = frustum.near.min(clip.near);
                    frustum.far = frustum.far.max(clip.far);
                    frustum.last_direction = leg.ray.direction;
                }
                None => self.frustums.push(Frustum {
                    first: *leg,
                    last_direction: leg.ray.direction,
                    near: clip.near,
                    far: clip.far,
                    sprites: 0..0,
                }),
            }
        }
        for frustum in &mut self.frustums {
            let ray = frustum.first.ray;
            let far_width = ray.direction.distance(frustum.last_direction) * frustum.far;
            let nearby = buckets.near(ray.at(frustum.near), ray.at(frustum.far), far_width);
            let in_view = nearby.filter_map(|index| frustum.project(index as u32, &sprites[index]));
            let start = self.projected.len();
            self.projected.extend(in_view);
            frustum.sprites = start..self.projected.len();
        }
    }

    pub fn is_empty(&self) -> bool {
        self.projected.is_empty()
    }

    /// Adds a span to `spans` for each part of a sprite that shows in `column`.
    #[inline(always)]
    pub fn slice(&self, band: &Band, column: &Column, projection: &Projection, spans: &mut Vec<Span>) {
        if self.is_empty() {
            return;
        }
        for (index, leg) in column.legs.clone().zip(&band.legs[column.legs.clone()]) {
            let same_route = |frustum: &&Frustum| frustum.first.route == leg.route;
            let Some(frustum) = self.frustums.iter().find(same_route) else { continue };
            let depth_per_cell = leg.ray.direction.dot(leg.facing).recip();
            // How far the ray goes to the right for each unit of depth.
            let drift = leg.ray.direction.dot(leg.facing.perp());
            for sprite in &self.projected[frustum.sprites.clone()] {
                let depth = sprite.ahead * depth_per_cell;
                let across = drift * depth - sprite.left_edge;
                if !(0.0..sprite.width).contains(&across) {
                    continue;
                }
                for clip in column.sprite_clips {
                    if clip.leg != index as u32 || !(clip.near..clip.far).contains(&depth) {
                        continue;
                    }
                    let rows = sprite.rows(clip, leg, depth, projection);
                    if !rows.is_empty() {
                        let content = Content::Slice(sprite.slice(leg, depth, across, projection));
                        spans.push(Span { rows, leg: clip.leg, content });
                    }
                }
            }
        }
    }
}

impl Frustum {
    /// `None` if the sprite is behind the eye or to one side of the frustum.
    fn project(&self, index: u32, sprite: &Billboard) -> Option<ProjectedSprite> {
        let Leg { ray, facing, bounces, .. } = self.first;
        let offset = sprite.at - ray.origin;
        let ahead = offset.dot(facing);
        if ahead < NEAREST || sprite.is_viewer && bounces == 0 {
            return None;
        }
        let extent = sprite.sheet.extent();
        let width = extent.0 * sprite.scale;
        let height = extent.1 * sprite.scale;
        let left_edge = offset.dot(facing.perp()) - width / 2.0;

        // Where the frustum's two edge rays cross the sprite's plane.
        let edges = [ray.direction, self.last_direction];
        let [one, other] = edges.map(|edge| ahead * edge.dot(facing.perp()) / edge.dot(facing));
        let [one_depth, other_depth] = edges.map(|edge| ahead / edge.dot(facing));
        let is_aside = one.max(other) < left_edge || one.min(other) > left_edge + width;
        // With a wide view and a skewed plane, an edge ray can point away from the sprite's plane.
        // Its crossing then lies behind the eye, and cannot rule the sprite out.
        if is_aside && one_depth > 0.0 && other_depth > 0.0 {
            return None;
        }

        // Adding a whole turn keeps the number positive, and adding a half picks the nearest side.
        let sides = f64::from(sprite.sheet.sides());
        let turns = heading(sprite.facing).angle_to(-offset) / TAU;
        let side = (turns * sides + sides + 0.5) as u32 % sprite.sheet.sides();
        let picture = Picture::Sprite(index, side as u8);
        let top = sprite.base + height;
        Some(ProjectedSprite { picture, index, ahead, left_edge, width, top, height })
    }
}

impl ProjectedSprite {
    /// The rows that it covers at `depth`, of those that `clip` leaves open.
    #[inline(always)]
    fn rows(&self, clip: &SpriteClip, leg: &Leg, depth: f64, projection: &Projection) -> Rows {
        let slice_height = projection.slice_height(depth);
        let row = |height: f64| projection.row(height - leg.elevation, slice_height);
        let top = self.top.min(clip.ceiling + clip.climb.y * depth);
        let bottom = (self.top - self.height).max(clip.floor + clip.climb.x * depth);
        clip.rows.between(row(top), row(bottom))
    }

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
            deck: 0,
        }
    }
}
