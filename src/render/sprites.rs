//! Turns the figures and beams of a stage into slices, clipped by what the cast left open at their depth.

use std::{f64::consts::TAU, ops::Range};

use glam::DVec2;

use super::{
    Projection,
    cuts::{self, Cut},
    paint::Context,
    span::{Band, Column, Content, Leg, Picture, Rows, Slice, Span},
    stage::{Figure, Look, Stroke},
};
use crate::world::{Airspace, heading, look::Billboard, trig};

/// The near clipping distance: a sprite closer than this is left out.
const NEAREST: f64 = 0.02;

/// The sprites that one band of columns may see.
#[derive(Default)]
pub struct VisibleSprites {
    frustums: Vec<Frustum>,
    projected: Vec<ProjectedSprite>,
    cuts: Vec<Cut>,
    /// With their indices on the stage.
    strokes: Vec<(u32, Stroke)>,
}

/// The wedge of the map that a band sees by one route: directly, or by certain mirrors and portals.
struct Frustum {
    /// The leg of its first column, and the direction of its last.
    first: Leg,
    last_direction: DVec2,
    near: f64,
    far: f64,
    /// Its parts of the projected sprites, and of the strokes.
    sprites: Range<usize>,
    strokes: Range<usize>,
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
    /// Its part of the cuts.
    cuts: Range<usize>,
}

impl VisibleSprites {
    /// Finds the sprites in a band's view once, so that each of its columns has few to try.
    pub fn find(&mut self, band: &Band, context: &Context) {
        let Context { world, scene, stage, .. } = *context;
        self.frustums.clear();
        self.projected.clear();
        self.cuts.clear();
        self.strokes.clear();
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
                    strokes: 0..0,
                }),
            }
        }
        for frustum in &mut self.frustums {
            let ray = frustum.first.ray;
            let far_width = ray.direction.distance(frustum.last_direction) * frustum.far;
            let start = self.projected.len();
            for index in stage.figure_buckets.near(ray.at(frustum.near), ray.at(frustum.far), far_width) {
                let figure = &stage.figures[index];
                let Some(sprite) = frustum.project(index as u32, figure, &scene.sprites) else { continue };
                let first_cut = self.cuts.len();
                cuts::find(world, figure, frustum.first.facing.perp(), &mut self.cuts);
                self.projected.push(ProjectedSprite { cuts: first_cut..self.cuts.len(), ..sprite });
            }
            frustum.sprites = start..self.projected.len();

            let start = self.strokes.len();
            let edges = [ray.direction, frustum.last_direction];
            let strokes = (0..).zip(stage.strokes.iter().copied());
            let may_show = |stroke: &Stroke| {
                stroke.crosses(ray.origin, edges) && !stroke.is_beyond(ray.origin, edges, frustum.near..=frustum.far)
            };
            self.strokes.extend(strokes.filter(|(_, stroke)| may_show(stroke)));
            frustum.strokes = start..self.strokes.len();
        }
    }

    pub fn is_empty(&self) -> bool {
        self.projected.is_empty() && self.strokes.is_empty()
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
                for clip in column.sprite_clips.iter().filter(|clip| clip.holds(index as u32, depth)) {
                    let rows = clip.rows_between(leg, depth, (sprite.top - sprite.height, sprite.top), projection);
                    if rows.is_empty() {
                        continue;
                    }
                    let content = Content::Slice(sprite.slice(leg, clip.air, depth, across, projection));
                    let span = Span { rows, leg: clip.leg, content };
                    match &self.cuts[sprite.cuts.clone()] {
                        [] => spans.push(span),
                        cuts => {
                            let row = |height| projection.row(height - leg.elevation, projection.slice_height(depth));
                            push_uncut(span, cuts, across - sprite.width / 2.0, &row, spans);
                        }
                    }
                }
            }
            for (order, stroke) in &self.strokes[frustum.strokes.clone()] {
                stroke.slice(*order, (index as u32, leg), column, projection, spans);
            }
        }
    }
}

/// Adds what the cuts leave of a span that lies `across` from its sprite's middle.
fn push_uncut(span: Span, cuts: &[Cut], across: f64, row: &dyn Fn(f64) -> u32, spans: &mut Vec<Span>) {
    let Some(index) = cuts.iter().position(|cut| (cut.from..cut.to).contains(&across)) else {
        return spans.push(span);
    };
    let mut rows = span.rows;
    let parts: [Rows; 2] = [rows.take_above(row(cuts[index].top)), rows.take_below(row(cuts[index].bottom))];
    for rows in parts.into_iter().filter(|rows| !rows.is_empty()) {
        push_uncut(Span { rows, ..span }, &cuts[index + 1..], across, row, spans);
    }
}

impl Frustum {
    /// `None` if the sprite is behind the eye or to one side of the frustum.
    fn project(&self, index: u32, figure: &Figure, sprites: &[Billboard]) -> Option<ProjectedSprite> {
        let Leg { ray, facing, bounces, .. } = self.first;
        let offset = figure.at - ray.origin;
        let ahead = offset.dot(facing);
        if ahead < NEAREST || figure.is_viewer && bounces == 0 {
            return None;
        }
        let Figure { width, height, .. } = *figure;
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

        let picture = match figure.look {
            Look::Glow(glow) => Picture::Glow(glow),
            Look::Sprite(sprite) => {
                // Adding a whole turn keeps the number positive, and adding a half picks the nearest side.
                let sides = sprites[sprite as usize].sheet.sides();
                let turns = trig::angle_between(heading(figure.facing), -offset) / TAU;
                Picture::Sprite(index, (((turns + 1.0) * f64::from(sides) + 0.5) as u32 % sides) as u8)
            }
        };
        let top = figure.base + height;
        Some(ProjectedSprite { picture, index, ahead, left_edge, width, top, height, cuts: 0..0 })
    }
}

impl ProjectedSprite {
    fn slice(&self, leg: &Leg, air: Airspace, depth: f64, across: f64, projection: &Projection) -> Slice {
        Slice {
            picture: self.picture,
            depth,
            u: across / self.width,
            u_step: (depth * projection.column_width / self.width) as f32,
            top: self.top,
            v_scale: self.height.recip(),
            normal: -leg.facing.as_vec2(),
            face_id: self.index,
            air,
        }
    }
}
