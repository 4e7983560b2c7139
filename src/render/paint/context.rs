//! All that a frame is painted from, worked out once for all its threads.

use super::ground::WIDEST_GROUP;
use crate::{
    render::{
        Projection, Scene, View,
        frame::{Block, LANES},
        lights::Lights,
    },
    world::{SurfaceId, World, texture::Texture},
};

/// Light is sampled in about this many groups of columns across the frame.
const LIT_GROUPS: usize = 240;

pub struct Context<'a> {
    pub world: &'a World,
    pub scene: &'a Scene,
    pub projection: &'a Projection,
    pub lights: &'a Lights,
    /// See [`RowTable`].
    pub rows: &'a [Block],
    /// How many neighbouring columns share their floor texels and their light. A power of two.
    pub group: usize,
    /// How many rows share one sample of light. A power of two.
    pub light_rows: usize,
    /// The length of a typical ray. It is one for all columns, so that a floor's mip level changes
    /// only from row to row.
    pub ray_length: f32,
    pub is_flat: bool,
    /// Whether the tint can change down a span.
    pub is_shaded: bool,
    surfaces: Vec<Surface<'a>>,
}

/// A surface at this frame of its animation.
#[derive(Clone, Copy)]
pub struct Surface<'a> {
    pub texture: &'a Texture,
    pub glow: f32,
    pub highlights: Option<&'a Texture>,
}

impl<'a> Context<'a> {
    pub fn new(
        world: &'a World,
        scene: &'a Scene,
        projection: &'a Projection,
        lights: &'a Lights,
        rows: &'a RowTable,
    ) -> Self {
        let view = projection.lens.view;
        let atmosphere = &world.atmosphere;
        let has_weather = atmosphere.fog.is_some() || atmosphere.daylight.is_some();
        let is_lit = !lights.is_empty() || has_weather;
        let is_shaded = view == View::Depth || view == View::Textured && is_lit;
        let lit_columns = (projection.size.x as usize / LIT_GROUPS).clamp(1, WIDEST_GROUP);
        let lit_group = 1 << lit_columns.ilog2();
        let group: usize = match view {
            View::Depth | View::Steps => 1,
            _ if is_shaded => lit_group,
            _ => WIDEST_GROUP,
        };
        debug_assert!(group.is_power_of_two() && group <= WIDEST_GROUP);
        debug_assert_eq!(rows.0.len(), (projection.size.y as usize).div_ceil(LANES));
        let surface = |(index, &frame): (usize, &u32)| {
            let sheet = &world.art.surfaces[index];
            let highlights = match &world.art.highlights[index] {
                Some(highlights) if view == View::Textured => Some(highlights.picture(frame, 0)),
                _ => None,
            };
            Surface { texture: sheet.picture(frame, 0), glow: sheet.glow(), highlights }
        };
        Self {
            world,
            scene,
            projection,
            lights,
            rows: &rows.0,
            group: if projection.has_even_rays() { group } else { 1 },
            light_rows: group.div_ceil(2),
            ray_length: (projection.half_plane as f32 * 0.7).hypot(1.0).min(2.5),
            is_flat: view == View::Flat,
            is_shaded,
            surfaces: scene.surface_frames.iter().enumerate().map(surface).collect(),
        }
    }

    #[inline(always)]
    pub fn surface(&self, id: SurfaceId) -> Surface<'a> {
        self.surfaces[id.index()]
    }
}

/// `1 / (rows below the horizon)` for each row, so that a floor's depth costs a multiplication.
///
/// The blocks hold the bits of `f32`, and line up with those of a column.
#[derive(Default)]
pub struct RowTable(Vec<Block>);

impl RowTable {
    pub fn update(&mut self, projection: &Projection) {
        let inverse = |row: usize| {
            let below_horizon = (row as f64 + 0.5 - projection.horizon) as f32;
            // A row's centre can lie exactly on the horizon.
            below_horizon.recip().clamp(-1e6, 1e6).to_bits()
        };
        let block = |block: usize| Block(std::array::from_fn(|lane| inverse(block * LANES + lane)));
        self.0.clear();
        self.0.extend((0..(projection.size.y as usize).div_ceil(LANES)).map(block));
    }
}
