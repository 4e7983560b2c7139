//! Paints sloped floors and ceilings.
//!
//! Along one ray, a slope is a level floor whose horizon lies higher or lower by the slope's climb.
//! That horizon differs from column to column, so each column has its own table of rows, and is
//! then painted as a patch of [`super::ground`] that is one column wide.

use glam::DVec2;

use super::{
    Context, WHOLE_TEXTURE,
    ground::{Fetch, Ground, Patch},
    shading::Shader,
    simd::{Floats, Simd, Words},
    strips::Target,
};
use crate::render::{
    frame::{Block, LANES},
    span::{Leg, Plane},
};

#[derive(Default)]
pub struct Slopes {
    /// As `RowTable`, for one column.
    inverse_rows: Vec<Block>,
    fetches: Vec<Fetch>,
}

impl Slopes {
    #[cfg_attr(optimised, inline(always))]
    pub fn paint<S: Simd>(
        &mut self,
        context: &Context,
        shader: &mut Shader,
        target: Target,
        leg: &Leg,
        (plane, slope): (&Plane, DVec2),
    ) {
        let float = S::Floats::splat;
        let Target { column, rows, .. } = target;
        let projection = context.projection;
        let horizon = projection.horizon - slope.dot(leg.ray.direction) * projection.unit_height;
        self.inverse_rows.resize(column.len(), Block::default());
        let lanes = S::Words::lane_numbers().to_floats();
        for block in rows.blocks() {
            // The block nearest to the horizon must lose nothing to the size of the other numbers.
            let nearest = (horizon - (block * LANES) as f64).clamp(0.0, LANES as f64) as u32;
            let below_horizon = (block * LANES) as f64 + f64::from(nearest) + 0.5 - horizon;
            let below_horizon = (lanes - float(nearest as f32)) + float(below_horizon as f32);
            (float(1.0) / below_horizon).clamp(-1e6, 1e6).store(&mut self.inverse_rows[block]);
        }

        let height = plane.height + slope.dot(leg.ray.origin);
        let ground = Ground {
            texture: context.surface(plane.surface).texture.for_ground(),
            depth_scale: (leg.elevation - height) * projection.unit_height,
            column_width: if context.is_flat { WHOLE_TEXTURE } else { projection.column_width } as f32,
            // On a steep slope, the next column is further along the ray than the next row is.
            ray_length: context.ray_length * slope.perp_dot(leg.facing).abs().max(1.0) as f32,
            inverse_rows: &self.inverse_rows,
            streams: false,
        };
        let tint = shader.slope::<S>(context, rows, leg, plane, slope);
        Patch::new(0, rows, leg, plane).paint::<S>(column, &ground, tint, &mut self.fetches);
    }
}
