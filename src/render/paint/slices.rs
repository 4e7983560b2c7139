//! Chooses the strip of a texture that a slice or the sky shows, and how it lies down the column.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::{
    Context, WHOLE_TEXTURE,
    shading::{self, Shader},
    simd::Simd,
    strips::{self, Target, VMapping},
};
use crate::{
    render::{
        span::{Leg, Picture, Slice},
        stage::{GLOW, Look},
    },
    world::{SurfaceId, texture::tile_at, trig},
};

/// The sky is a cylinder. Its image spans this much of `tan(elevation)`.
const SKY_HEIGHT: f64 = FRAC_PI_2;
/// The part of the sky's image that lies above the horizon.
const SKY_ABOVE_HORIZON: f64 = 0.75;

/// Paints an opaque slice or, with `BLENDS`, lays a translucent one over what is there.
#[cfg_attr(optimised, inline(always))]
pub fn paint_slice<S: Simd, const BLENDS: bool>(
    context: &Context,
    shader: &mut Shader,
    target: Target,
    leg: &Leg,
    slice: &Slice,
) {
    let projection = context.projection;
    let v_step = projection.row_height(slice.depth) * slice.v_scale;
    let v_at_top = (0.5 - projection.horizon) * v_step + (slice.top - leg.elevation) * slice.v_scale;
    let mapping = VMapping { v_at_top, v_step };
    match slice.picture {
        Picture::Surface(id) => paint_surface::<S, BLENDS>(context, shader, target, leg, slice, id, mapping),
        _ if BLENDS => paint_figure::<S>(context, shader, target, leg, slice, mapping),
        _ => unreachable!("only a surface is opaque"),
    }
}

#[cfg_attr(optimised, inline(always))]
fn paint_surface<S: Simd, const BLENDS: bool>(
    context: &Context,
    shader: &mut Shader,
    target: Target,
    leg: &Leg,
    slice: &Slice,
    id: SurfaceId,
    mapping: VMapping,
) {
    let Target { column, rows: mut rest, streams } = target;
    let surface = context.surface(id);
    let u_step = if context.is_flat && !BLENDS { WHOLE_TEXTURE } else { slice.u_step.into() };
    let v_step = if context.is_flat && !BLENDS { WHOLE_TEXTURE } else { mapping.v_step };
    let unlit = shader.self_lit(context, leg);
    if BLENDS && surface.highlights.is_none() && surface.texture.sharp_strip(0, slice.u, (u_step, v_step)).is_clear() {
        return;
    }
    let tint = shader.slice::<S>(context, rest, leg, slice);
    while !rest.is_empty() {
        // Each repeat down a tall wall is a tile of its own.
        let mut tile = 0;
        let mut end = rest.bottom;
        if surface.texture.variant_stride != 0 {
            let (repeat, next_row) = mapping.repeat_at(rest.top);
            tile = tile_at(slice.face_id, repeat as u32);
            end = next_row;
        }
        let rows = rest.take_above(end);
        let strip = surface.texture.sharp_strip(tile, slice.u, (u_step, v_step));
        if BLENDS {
            strips::blend::<S>(column, rows, &strip, mapping, tint, 1.0);
        } else {
            let streams = streams && surface.highlights.is_none();
            strips::paint::<S>(Target { column, rows, streams }, &strip, mapping, tint);
        }
        if let Some(highlights) = surface.highlights
            && let strip = highlights.sharp_strip(tile, slice.u, (u_step, v_step))
            && !strip.is_clear()
        {
            strips::blend::<S>(column, rows, &strip, mapping, unlit, 1.0);
        }
    }
}

/// Paints a sprite, a halo or a beam.
#[cfg_attr(optimised, inline(always))]
fn paint_figure<S: Simd>(
    context: &Context,
    shader: &mut Shader,
    target: Target,
    leg: &Leg,
    slice: &Slice,
    mapping: VMapping,
) {
    let projection = context.projection;
    let (texture, opacity) = match slice.picture {
        Picture::Sprite(index, side) if let Look::Sprite(sprite) = context.stage.figures[index as usize].look => {
            let sprite = &context.scene.sprites[sprite as usize];
            (sprite.sheet.picture(sprite.frame, side.into()), sprite.opacity)
        }
        _ => (&*GLOW, 1.0),
    };
    let strip = texture.strip(slice.u, (slice.u_step.into(), mapping.v_step));

    // Its picture does not repeat, so its clear top and bottom can be left out.
    let texel_height = (slice.v_scale * f64::from(strip.height)).recip();
    let slice_height = projection.row_height(slice.depth).recip();
    let row = |texel| projection.row(slice.top - leg.elevation - f64::from(texel) * texel_height, slice_height);
    let [first, end] = strip.visible_rows().map(row);
    let rows = target.rows.between(first, end);
    if rows.is_empty() || strip.is_clear() {
        return;
    }
    if let Picture::Glow(glow) = slice.picture {
        let opacity = shading::glow_opacity(context, leg, slice.depth, glow);
        return strips::wash::<S>(target.column, rows, &strip, mapping, glow.color, opacity);
    }
    let tint = shader.slice::<S>(context, rows, leg, slice);
    strips::blend::<S>(target.column, rows, &strip, mapping, tint, opacity);
}

#[cfg_attr(optimised, inline(always))]
pub fn paint_sky<S: Simd>(context: &Context, shader: &Shader, target: Target, leg: &Leg) {
    let Target { column, mut rows, streams } = target;
    let projection = context.projection;
    let direction = leg.ray.direction;
    let turn = f64::from(trig::atan2_f32(direction.y as f32, direction.x as f32)) / TAU;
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
