//! Fills spans with pixels. Nothing here knows about maps.

mod kernels;
mod lighting;
mod shading;
mod simd;

use super::{
    Projection, Scene, View,
    frame::{Block, LANES},
    lights::Lights,
    sightline,
    span::{Band, Leg, Picture, Plane, Rows, Shows, Span, Upright},
    sprites::Sightings,
};
use crate::world::{SurfaceId, World, texture::Texture};
use kernels::{Canvas, Ground, Run, Tint};
use shading::Shader;
pub use simd::InstructionSet;
use simd::{Kernel, Simd};

/// The sky is a cylinder. Its image spans this much of `tan(elevation)`, three quarters of it above the horizon.
const SKY_HEIGHT: f64 = std::f64::consts::FRAC_PI_2;
const SKY_ABOVE_HORIZON: f64 = 0.75;
/// So large a footprint picks a texture's last mip level: its mean colour.
const ALL_OF_IT: f64 = 1e9;

/// All that a frame is painted from.
#[derive(Clone, Copy)]
pub struct Stage<'a> {
    pub world: &'a World,
    pub scene: &'a Scene,
    pub projection: &'a Projection,
    pub lights: &'a Lights,
    pub rows: &'a RowTable,
}

/// `1 / (rows below the horizon)` for each row, so that a floor's depth costs a multiplication.
#[derive(Default)]
pub struct RowTable(Vec<Block>);

impl RowTable {
    pub fn update(&mut self, projection: &Projection) {
        let inverse = |row: usize| ((row as f64 + 0.5 - projection.horizon) as f32).recip().clamp(-1e6, 1e6).to_bits();
        let block = |block: usize| Block(std::array::from_fn(|lane| inverse(block * LANES + lane)));
        self.0.clear();
        self.0.extend((0..(projection.size.y as usize).div_ceil(LANES)).map(block));
    }
}

/// One thread's buffers.
#[derive(Default)]
pub struct Brushes {
    shader: Shader,
    overlays: Vec<Span>,
}

/// One band of columns to paint.
pub struct Job<'a> {
    pub stage: &'a Stage<'a>,
    pub band: &'a Band,
    pub sightings: &'a Sightings,
    pub brushes: &'a mut Brushes,
    pub first: u32,
    pub blocks: &'a mut [Block],
}

impl Kernel for Job<'_> {
    #[inline(always)]
    fn run<S: Simd>(self) {
        let Self { stage, band, sightings, brushes: Brushes { shader, overlays }, first, blocks } = self;
        let projection = stage.projection;
        for (index, blocks) in blocks.chunks_exact_mut(stage.rows.0.len()).enumerate() {
            let (x, column) = (first + index as u32, band.column(index));
            let mut steps = 0;
            if projection.lens.view == View::Steps {
                sightline::for_each_step(stage.world, projection, x, |_| steps += 1);
            }
            shader.start_column(stage, x, index == 0, steps);

            overlays.clear();
            overlays.extend_from_slice(column.veils);
            sightings.slice(band, &column, projection, overlays);
            overlays.sort_unstable_by_key(painting_order);

            let mut painter = Painter { stage, shader, canvas: Canvas(blocks) };
            let opaque = column.spans.iter().map(|span| (span, false));
            for (span, blends) in opaque.chain(overlays.iter().map(|span| (span, true))) {
                let leg = &band.legs[span.leg as usize];
                match &span.shows {
                    Shows::Sky => painter.sky::<S>(span.rows, leg),
                    Shows::Plane(plane) => painter.plane::<S>(span.rows, leg, plane),
                    Shows::Upright(upright) => painter.upright::<S>(span.rows, leg, upright, blends),
                }
            }
        }
    }
}

/// Far to near, and the same way in every column where two are equally far.
fn painting_order(span: &Span) -> (std::cmp::Reverse<u64>, u32) {
    match span.shows {
        Shows::Upright(upright) => (std::cmp::Reverse(upright.depth.abs().to_bits()), upright.identity),
        _ => (std::cmp::Reverse(0), 0),
    }
}

struct Painter<'a> {
    stage: &'a Stage<'a>,
    shader: &'a mut Shader,
    canvas: Canvas<'a>,
}

impl<'a> Stage<'a> {
    #[inline(always)]
    fn surface(&self, id: SurfaceId) -> &'a Texture {
        self.world.art.surface(id).picture(self.scene.surface_frames[id.index()], 0)
    }

    #[inline(always)]
    fn is_flat(&self) -> bool {
        self.projection.lens.view == View::Flat
    }
}

impl Painter<'_> {
    #[inline(always)]
    fn plane<S: Simd>(&mut self, rows: Rows, leg: &Leg, plane: &Plane) {
        let (stage, projection) = (self.stage, self.stage.projection);
        let ground = Ground {
            origin: (leg.ray.origin - leg.ray.origin.as_ivec2().as_dvec2() + 1.0).as_vec2(),
            direction: leg.ray.direction.as_vec2(),
            depth_scale: ((leg.elevation - plane.height) * projection.unit_height) as f32,
            column_width: if stage.is_flat() { ALL_OF_IT } else { projection.focal_length.recip() } as f32,
            inverse_rows: &stage.rows.0,
        };
        let tint = self.shader.plane::<S>(stage, rows, leg, plane);
        self.canvas.ground::<S>(rows, stage.surface(plane.surface), &ground, tint);
    }

    #[inline(always)]
    fn upright<S: Simd>(&mut self, mut rows: Rows, leg: &Leg, upright: &Upright, blends: bool) {
        let (stage, projection) = (self.stage, self.stage.projection);
        let (texture, opacity) = match upright.picture {
            Picture::Surface(surface) => (stage.surface(surface), 1.0),
            Picture::Sprite(index, side) => {
                let sprite = &stage.scene.sprites[index as usize];
                (sprite.sheet.picture(sprite.frame, side.into()), sprite.opacity)
            }
        };
        let slice_height = projection.slice_height(upright.depth);
        let (top, v_step) = (upright.top - leg.elevation, (slice_height * upright.repeat).recip());
        let u_step = if stage.is_flat() && !blends { ALL_OF_IT } else { upright.u_step.into() };
        let strip = texture.strip(upright.u, (u_step, v_step));
        if let Picture::Sprite(..) = upright.picture {
            let texel_height = upright.repeat / f64::from(strip.height);
            let [first, end] =
                strip.inked.map(|texel| projection.row(top - f64::from(texel) * texel_height, slice_height));
            rows = rows.between(first, end);
        }
        if rows.is_empty() || blends && strip.inked[1] == 0 {
            return;
        }
        let run = Run { v_at_top: (0.5 - projection.horizon + top * slice_height) * v_step, v_step };
        let tint = self.shader.upright::<S>(stage, rows, leg, upright);
        match blends {
            true => self.canvas.blend_strip::<S>(rows, &strip, run, tint, opacity),
            false => self.canvas.strip::<S>(rows, &strip, run, tint),
        }
    }

    #[inline(always)]
    fn sky<S: Simd>(&mut self, mut rows: Rows, leg: &Leg) {
        let (stage, projection, direction) = (self.stage, self.stage.projection, leg.ray.direction);
        let u = (f64::from(direction.as_vec2().to_angle()) / std::f64::consts::TAU + 1.0).fract();
        // The sky is infinitely far, so the wall height does not stretch it.
        let image_height = SKY_HEIGHT * direction.length() * projection.unit_height / projection.lens.wall_height;
        let v_step = image_height.recip();
        let u_step =
            if stage.is_flat() { ALL_OF_IT } else { (projection.focal_length * std::f64::consts::TAU).recip() };
        let strip = stage.surface(SurfaceId::SKY).strip(u, (u_step, v_step));
        let tint: Tint = self.shader.sky(stage, leg);

        // Beyond the image, its first and last rows go on.
        let half_texel = 0.5 / f64::from(strip.height);
        let above = rows.take_above(projection.row(SKY_ABOVE_HORIZON - half_texel, image_height));
        let below = rows.take_below(projection.row(SKY_ABOVE_HORIZON - 1.0 + half_texel, image_height));
        let within = Run { v_at_top: (0.5 - projection.horizon) * v_step + SKY_ABOVE_HORIZON, v_step };
        let held_at = |v_at_top| Run { v_at_top, v_step: 0.0 };
        for (rows, run) in [(above, held_at(half_texel)), (rows, within), (below, held_at(1.0 - half_texel))] {
            if !rows.is_empty() {
                self.canvas.strip::<S>(rows, &strip, run, tint);
            }
        }
    }
}
