//! Fills spans with pixels. Nothing here knows about maps.
//!
//! The frame is stored column by column. A [`Block`] is sixteen pixels, one above another, and the
//! kernels work on a block at a time: lane 0 is its top row. A pixel is a `u32` whose bytes, from
//! the lowest, are red, green, blue and alpha.
//!
//! A band is painted in groups of up to sixteen columns, which share floor texels and light. Each
//! group takes three passes:
//!
//! 1. Walls and sky, column by column, with [`strips`], and slopes with [`slopes`].
//! 2. Floors and ceilings, all the columns together, with [`ground`].
//! 3. Sprites, grates and glass, blended over those from far to near, with [`strips`] again.
//!
//! Each pass gets its light and fog from [`shading`], as a [`tint`].

mod bilinear;
mod context;
mod ground;
mod lighting;
mod shading;
mod simd;
mod slopes;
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
    span::{Band, Content, Leg, Picture, Slice, Span},
    sprites::VisibleSprites,
};
use crate::world::SurfaceId;
pub use context::{Context, RowTable};
use ground::{Ground, Patches};
use shading::Shader;
pub use simd::InstructionSet;
use simd::{Kernel, Simd};
use slopes::Slopes;
use strips::{Target, VMapping};

/// The sky is a cylinder. Its image spans this much of `tan(elevation)`.
const SKY_HEIGHT: f64 = FRAC_PI_2;
/// The part of the sky's image that lies above the horizon.
const SKY_ABOVE_HORIZON: f64 = 0.75;
/// So large a footprint picks a texture's last mip level, its mean colour, for the flat view.
const WHOLE_TEXTURE: f64 = 1e9;

/// A larger frame does not stay in the cache, so it is streamed: written without being read first.
const MOST_CACHED_PIXELS: u32 = 3_000_000;

/// One thread's buffers.
#[derive(Default)]
pub struct Scratch {
    shader: Shader,
    patches: Patches,
    slopes: Slopes,
    overlays: Vec<Span>,
}

/// One band of columns to paint.
pub struct Job<'a> {
    pub context: &'a Context<'a>,
    pub band: &'a Band,
    pub visible_sprites: &'a VisibleSprites,
    pub scratch: &'a mut Scratch,
    /// The band's first column in the frame.
    pub first: u32,
    /// The band's columns, one after another.
    pub blocks: &'a mut [Block],
}

impl Kernel for Job<'_> {
    #[inline(always)]
    fn run<S: Simd>(self) {
        let Self { context, band, visible_sprites, scratch, first, blocks } = self;
        let Scratch { shader, patches, slopes, overlays } = scratch;
        let projection = context.projection;
        let stride = context.rows.len();
        debug_assert!(blocks.len().is_multiple_of(stride), "a band is whole columns");
        // What will be blended over has to stay in the cache.
        let is_large = projection.size.element_product() > MOST_CACHED_PIXELS;
        let streams = is_large && band.translucent.is_empty() && visible_sprites.is_empty();

        patches.start_band();
        let groups = blocks.chunks_mut(context.group * stride);
        for (start, group) in (0..).step_by(context.group).zip(groups) {
            // The heat map's groups are one column wide.
            let mut steps = 0;
            if projection.lens.view == View::Steps {
                let column = first + start as u32;
                sightline::for_each_step(context.world, projection, column, |_| steps += 1);
            }
            shader.start_group(steps);

            for (index, blocks) in group.chunks_exact_mut(stride).enumerate() {
                for &Span { rows, leg, ref content } in band.column(start + index).spans {
                    let leg = &band.legs[leg as usize];
                    let target = Target { column: blocks, rows, streams };
                    match content {
                        Content::Sky => paint_sky::<S>(context, shader, target, leg),
                        Content::Plane(plane) => patches.add(index, rows, leg, plane),
                        Content::Slope(plane, slope) => S::out_of_line(
                            #[inline(always)]
                            || slopes.paint::<S>(context, shader, target, leg, (plane, *slope)),
                        ),
                        Content::Slice(slice) => {
                            paint_slice::<S, false>(context, shader, target, leg, slice);
                        }
                    }
                }
            }

            S::out_of_line(
                #[inline(always)]
                || paint_patches::<S>(context, shader, group, patches, streams),
            );

            for (index, blocks) in group.chunks_exact_mut(stride).enumerate() {
                let cast = band.column(start + index);
                overlays.clear();
                overlays.extend(cast.translucent);
                visible_sprites.slice(band, &cast, projection, overlays);
                if overlays.len() > 1 {
                    overlays.sort_unstable_by_key(painting_order);
                }
                for span in &*overlays {
                    if let Content::Slice(slice) = &span.content {
                        let leg = &band.legs[span.leg as usize];
                        let target = Target { column: blocks, rows: span.rows, streams: false };
                        paint_slice::<S, true>(context, shader, target, leg, slice);
                    }
                }
            }
        }
    }
}

/// Far to near, and the same way in every column where two are equally far.
fn painting_order(span: &Span) -> Option<(Reverse<u64>, u32)> {
    let Content::Slice(slice) = span.content else { return None };
    // The bits of floats that are not negative sort as their values do.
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
    let projection = context.projection;
    let column_width = if context.is_flat { WHOLE_TEXTURE } else { projection.column_width };
    for patch in &patches.list {
        let ground = Ground {
            texture: context.surface(patch.plane.surface).texture,
            depth_scale: (patch.leg.elevation - patch.plane.height) * projection.unit_height,
            column_width: column_width as f32,
            ray_length: context.ray_length,
            inverse_rows: context.rows,
            streams,
        };
        let tint = shader.plane::<S>(context, patch.outer, &patch.leg, &patch.plane);
        patch.paint::<S>(group, &ground, tint, &mut patches.fetches);
    }
    patches.list.clear();
}

/// Paints an opaque slice or, with `BLENDS`, lays a translucent one over what is there.
#[inline(always)]
fn paint_slice<S: Simd, const BLENDS: bool>(
    context: &Context,
    shader: &mut Shader,
    target: Target,
    leg: &Leg,
    slice: &Slice,
) {
    let Target { column, mut rows, streams } = target;
    let projection = context.projection;
    let (texture, highlights, opacity) = match slice.picture {
        Picture::Surface(id) => {
            let surface = context.surface(id);
            (surface.texture, surface.highlights, 1.0)
        }
        Picture::Sprite(index, side) => {
            let sprite = &context.scene.sprites[index as usize];
            (sprite.sheet.picture(sprite.frame, side.into()), None, sprite.opacity)
        }
    };
    let top = slice.top - leg.elevation;
    let row_height = projection.row_height(slice.depth);
    let v_step = row_height * slice.v_scale;
    let u_step = if context.is_flat && !BLENDS { WHOLE_TEXTURE } else { slice.u_step.into() };
    let strip = texture.strip(slice.u, (u_step, v_step));
    if BLENDS {
        // A sprite's picture does not repeat, so its clear top and bottom can be left out.
        if let Picture::Sprite(..) = slice.picture {
            let texel_height = (slice.v_scale * f64::from(strip.height)).recip();
            let slice_height = row_height.recip();
            let row = |texel| projection.row(top - f64::from(texel) * texel_height, slice_height);
            let [first, end] = strip.visible_rows().map(row);
            rows = rows.between(first, end);
        }
        if rows.is_empty() || strip.is_clear() {
            return;
        }
    }

    let v_at_top = (0.5 - projection.horizon) * v_step + top * slice.v_scale;
    let mapping = VMapping { v_at_top, v_step };
    let tint = shader.slice::<S>(context, rows, leg, slice);
    if BLENDS {
        strips::blend::<S>(column, rows, &strip, mapping, tint, opacity);
    } else {
        let streams = streams && highlights.is_none();
        strips::paint::<S>(Target { column, rows, streams }, &strip, mapping, tint);
    }
    if let Some(highlights) = highlights
        && let strip = highlights.strip(slice.u, (slice.u_step.into(), v_step))
        && !strip.is_clear()
    {
        strips::blend::<S>(column, rows, &strip, mapping, shader.self_lit(context, leg), 1.0);
    }
}

#[inline(always)]
fn paint_sky<S: Simd>(context: &Context, shader: &Shader, target: Target, leg: &Leg) {
    let Target { column, mut rows, streams } = target;
    let projection = context.projection;
    let direction = leg.ray.direction;
    let turn = f64::from(direction.as_vec2().to_angle()) / TAU;
    let u = if turn < 0.0 { turn + 1.0 } else { turn };
    // The sky is infinitely far, so the wall height does not stretch it.
    let stretched_height = SKY_HEIGHT * direction.length() * projection.unit_height;
    let image_height = stretched_height / projection.lens.wall_height;
    let u_step = if context.is_flat { WHOLE_TEXTURE } else { projection.column_width / TAU };
    let v_step = image_height.recip();
    let strip = context.surface(SurfaceId::SKY).texture.strip(u, (u_step, v_step));
    let tint = shader.self_lit(context, leg);

    // Above and below the image, its first and last rows go on.
    let half_texel = 0.5 / f64::from(strip.height);
    let above = rows.take_above(projection.row(SKY_ABOVE_HORIZON - half_texel, image_height));
    let below = rows.take_below(projection.row(SKY_ABOVE_HORIZON - 1.0 + half_texel, image_height));
    let v_at_top = (0.5 - projection.horizon) * v_step + SKY_ABOVE_HORIZON;
    let first_row = VMapping { v_at_top: half_texel, v_step: 0.0 };
    let image = VMapping { v_at_top, v_step };
    let last_row = VMapping { v_at_top: 1.0 - half_texel, v_step: 0.0 };
    for &(rows, mapping) in &[(above, first_row), (rows, image), (below, last_row)] {
        if !rows.is_empty() {
            strips::paint::<S>(Target { column, rows, streams }, &strip, mapping, tint);
        }
    }
}
