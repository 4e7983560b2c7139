//! Fills spans with pixels. Nothing here knows about maps.

mod bilinear;
mod context;
mod ground;
mod lighting;
mod shading;
mod simd;
mod strips;
mod tint;

use std::{
    cmp::Reverse,
    f64::consts::{FRAC_PI_2, TAU},
};

use super::{
    View,
    frame::Block,
    sightline,
    span::{Band, Content, Leg, Picture, Rows, Slice, Span},
    sprites::VisibleSprites,
};
use crate::world::SurfaceId;
pub use context::{Context, RowTable};
use ground::{Ground, Patches};
use shading::Shader;
pub use simd::InstructionSet;
use simd::{Kernel, Simd};
use strips::VMapping;

/// The sky is a cylinder. Its image spans this much of `tan(elevation)`, three quarters of it above the horizon.
const SKY_HEIGHT: f64 = FRAC_PI_2;
const SKY_ABOVE_HORIZON: f64 = 0.75;
/// So large a footprint picks a texture's last mip level: its mean colour.
const ALL_OF_IT: f64 = 1e9;

/// A larger frame does not stay in the cache, so reading its lines only to overwrite them would be wasted.
const MOST_CACHED_PIXELS: u32 = 3_000_000;

/// One thread's buffers.
#[derive(Default)]
pub struct Scratch {
    shader: Shader,
    patches: Patches,
    overlays: Vec<Span>,
}

/// One band of columns to paint.
pub struct Job<'a> {
    pub context: &'a Context<'a>,
    pub band: &'a Band,
    pub visible_sprites: &'a VisibleSprites,
    pub scratch: &'a mut Scratch,
    pub first: u32,
    pub blocks: &'a mut [Block],
}

impl Kernel for Job<'_> {
    #[inline(always)]
    fn run<S: Simd>(self) {
        let Self { context, band, visible_sprites, scratch: Scratch { shader, patches, overlays }, first, blocks } =
            self;
        let (stride, projection) = (context.rows.len(), context.projection);
        // What will be blended over has to stay in the cache.
        let is_large = projection.size.element_product() > MOST_CACHED_PIXELS;
        let streams = is_large && band.translucent.is_empty() && visible_sprites.is_empty();
        for (start, group) in (0..).step_by(context.group).zip(blocks.chunks_mut(context.group * stride)) {
            // The heat map's groups are one column wide.
            let mut steps = 0;
            if projection.lens.view == View::Steps {
                sightline::for_each_step(context.world, projection, first + start as u32, |_| steps += 1);
            }
            shader.start_group(steps);

            for (index, column) in group.chunks_exact_mut(stride).enumerate() {
                for Span { rows, leg, content } in band.column(start + index).spans {
                    let leg = &band.legs[*leg as usize];
                    match content {
                        Content::Sky => paint_sky::<S>(context, shader, column, *rows, leg, streams),
                        Content::Plane(plane) => patches.add(index, *rows, leg, plane),
                        Content::Slice(slice) => {
                            paint_slice::<S, false>(context, shader, column, *rows, leg, slice, streams)
                        }
                    }
                }
            }
            S::out_of_line(
                #[inline(always)]
                || paint_patches::<S>(context, shader, group, patches, streams),
            );

            for (index, column) in group.chunks_exact_mut(stride).enumerate() {
                let cast = band.column(start + index);
                overlays.clear();
                overlays.extend(cast.translucent);
                visible_sprites.slice(band, &cast, projection, overlays);
                if overlays.len() > 1 {
                    overlays.sort_unstable_by_key(painting_order);
                }
                for span in &*overlays {
                    if let Content::Slice(slice) = &span.content {
                        paint_slice::<S, true>(
                            context,
                            shader,
                            column,
                            span.rows,
                            &band.legs[span.leg as usize],
                            slice,
                            false,
                        );
                    }
                }
            }
        }
    }
}

/// Far to near, and the same way in every column where two are equally far.
fn painting_order(span: &Span) -> Option<(Reverse<u64>, u32)> {
    let Content::Slice(slice) = span.content else { return None };
    Some((Reverse(slice.depth.abs().to_bits()), slice.face_id))
}

#[inline(always)]
fn paint_patches<S: Simd>(
    context: &Context,
    shader: &mut Shader,
    group: &mut [Block],
    patches: &mut Patches,
    streams: bool,
) {
    for patch in &patches.list {
        let ground = Ground {
            texture: context.surface(patch.plane.surface).texture,
            depth_scale: (patch.leg.elevation - patch.plane.height) * context.projection.unit_height,
            column_width: if context.is_flat { ALL_OF_IT } else { context.projection.column_width } as f32,
            ray_length: context.ray_length,
            inverse_rows: context.rows,
            streams,
        };
        patch.paint::<S>(
            group,
            &ground,
            shader.plane::<S>(context, patch.outer, &patch.leg, &patch.plane),
            &mut patches.fetches,
        );
    }
    patches.list.clear();
}

#[inline(always)]
fn paint_slice<S: Simd, const BLENDS: bool>(
    context: &Context,
    shader: &mut Shader,
    column: &mut [Block],
    mut rows: Rows,
    leg: &Leg,
    slice: &Slice,
    streams: bool,
) {
    let projection = context.projection;
    let (texture, highlights, opacity) = match slice.picture {
        Picture::Surface(surface) => (context.surface(surface).texture, context.surface(surface).highlights, 1.0),
        Picture::Sprite(index, side) => {
            let sprite = &context.scene.sprites[index as usize];
            (sprite.sheet.picture(sprite.frame, side.into()), None, sprite.opacity)
        }
    };
    let (top, row_height) = (slice.top - leg.elevation, projection.row_height(slice.depth));
    let v_step = row_height * slice.v_scale;
    let strip =
        texture.strip(slice.u, (if context.is_flat && !BLENDS { ALL_OF_IT } else { slice.u_step.into() }, v_step));
    if BLENDS {
        if let Picture::Sprite(..) = slice.picture {
            let (texel_height, slice_height) = ((slice.v_scale * f64::from(strip.height)).recip(), row_height.recip());
            let [first, end] =
                strip.visible_rows().map(|texel| projection.row(top - f64::from(texel) * texel_height, slice_height));
            rows = rows.between(first, end);
        }
        if rows.is_empty() || strip.visible_rows()[1] == 0 {
            return;
        }
    }
    let run = VMapping { v_at_top: (0.5 - projection.horizon) * v_step + top * slice.v_scale, v_step };
    let tint = shader.slice::<S>(context, rows, leg, slice);
    if BLENDS {
        strips::blend::<S>(column, rows, &strip, run, tint, opacity);
    } else {
        strips::paint::<S>(column, rows, &strip, run, tint, streams && highlights.is_none());
    }
    if let Some(highlights) = highlights
        && let strip = highlights.strip(slice.u, (slice.u_step.into(), v_step))
        && strip.visible_rows()[1] > 0
    {
        strips::blend::<S>(column, rows, &strip, run, shader.self_lit(context, leg), 1.0);
    }
}

#[inline(always)]
fn paint_sky<S: Simd>(
    context: &Context,
    shader: &Shader,
    column: &mut [Block],
    mut rows: Rows,
    leg: &Leg,
    streams: bool,
) {
    let (projection, direction) = (context.projection, leg.ray.direction);
    let turn = f64::from(direction.as_vec2().to_angle()) / TAU;
    // The sky is infinitely far, so the wall height does not stretch it.
    let image_height = SKY_HEIGHT * direction.length() * projection.unit_height / projection.lens.wall_height;
    let (u_step, v_step) =
        (if context.is_flat { ALL_OF_IT } else { projection.column_width / TAU }, image_height.recip());
    let strip =
        context.surface(SurfaceId::SKY).texture.strip(if turn < 0.0 { turn + 1.0 } else { turn }, (u_step, v_step));
    let tint = shader.self_lit(context, leg);

    // Beyond the image, its first and last rows go on.
    let half_texel = 0.5 / f64::from(strip.height);
    let above = rows.take_above(projection.row(SKY_ABOVE_HORIZON - half_texel, image_height));
    let below = rows.take_below(projection.row(SKY_ABOVE_HORIZON - 1.0 + half_texel, image_height));
    let within = VMapping { v_at_top: (0.5 - projection.horizon) * v_step + SKY_ABOVE_HORIZON, v_step };
    let held_at = |v_at_top| VMapping { v_at_top, v_step: 0.0 };
    for &(rows, run) in &[(above, held_at(half_texel)), (rows, within), (below, held_at(1.0 - half_texel))] {
        if !rows.is_empty() {
            strips::paint::<S>(column, rows, &strip, run, tint, streams);
        }
    }
}
