//! All that a frame is painted from, worked out once for all its threads.

use super::ground::WIDEST_GROUP;
use crate::{
    render::{
        Projection, Quality, Scene, View,
        frame::{Block, LANES},
        light::Lights,
        stage::Stage,
    },
    world::{SurfaceId, World, light::Lamp, texture::Texture},
};

/// A larger frame does not stay in the cache, so it is streamed: written without being read first.
const MOST_CACHED_PIXELS: u32 = 3_000_000;
/// The strongest ripples shift a reflection by one part in this many of the frame's width.
const RIPPLE_SHARE: u32 = 480;
/// A reflection is painted at most this many times smaller than the frame.
const MOST_SHRINK: u32 = 4;
/// A reflection with less than this share hides its pixels better.
const FAINT: f64 = 0.3;

#[derive(Clone)]
pub struct Context<'a> {
    pub world: &'a World,
    pub scene: &'a Scene,
    pub projection: &'a Projection,
    pub stage: &'a Stage,
    pub lights: &'a Lights,
    pub lantern: Option<Lamp>,
    /// See [`RowTable`].
    pub rows: &'a [Block],
    /// How many neighbouring columns share their floor texels and their light. A power of two.
    pub group: usize,
    /// The length of a typical ray. It is one for all columns, so that a floor's mip level changes
    /// only from row to row.
    pub ray_length: f32,
    /// Scales the footprint by which a floor's mip level is chosen.
    pub ground_blur: f32,
    pub is_flat: bool,
    /// Whether the tint can change down a span.
    pub is_shaded: bool,
    /// Whether polished floors reflect.
    pub reflects: bool,
    /// A pixel of a reflection serves this many columns, and as many rows. A power of two.
    pub shrink: u32,
    /// By how many of its own columns a ripple can shift a reflection.
    pub apron: u32,
    /// Whether whole blocks may be written past the cache.
    pub may_stream: bool,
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
        stage: &'a Stage,
        lights: &'a Lights,
        (projection, rows): (&'a Projection, &'a RowTable),
        quality: Quality,
    ) -> Self {
        let view = projection.lens.view;
        let atmosphere = &world.atmosphere;
        let varies = atmosphere.is_lit || lights.has_passing() || atmosphere.fog.is_some();
        let is_shaded = view == View::Depth || view == View::Textured && varies;
        let lit_columns = (projection.size.x as usize / quality.lit_groups()).clamp(1, WIDEST_GROUP);
        let lit_group = 1 << lit_columns.ilog2();
        let group: usize = match view {
            View::Depth | View::Steps => 1,
            _ if is_shaded => lit_group,
            _ => WIDEST_GROUP,
        };
        debug_assert!(group.is_power_of_two() && group <= WIDEST_GROUP);
        debug_assert_eq!(rows.0.len(), (projection.size.y as usize).div_ceil(LANES));
        let strongest = world.art.polishes().map(|polish| polish.reflects).fold(0.0, f64::max);
        let shrink = shrink(projection.size.y, quality, strongest);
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
            stage,
            lights,
            lantern: scene.lantern.filter(|_| atmosphere.is_lit),
            rows: &rows.0,
            group: if projection.has_even_rays() { group } else { 1 },
            ray_length: glam::Vec2::new(projection.half_plane as f32 * 0.7, 1.0).length().min(2.5),
            ground_blur: 1.0,
            is_flat: view == View::Flat,
            is_shaded,
            reflects: view == View::Textured && quality > Quality::Low && strongest > 0.0,
            shrink,
            apron: if quality == Quality::High { projection.size.x.div_ceil(RIPPLE_SHARE * shrink) } else { 0 },
            may_stream: projection.size.element_product() > MOST_CACHED_PIXELS,
            surfaces: scene.surface_frames.iter().enumerate().map(surface).collect(),
        }
    }

    /// For painting reflections.
    pub fn upside_down(&self, projection: &'a Projection, rows: &'a RowTable) -> Self {
        // Their floors and ceilings lose little by larger texels, of which fewer are fetched.
        let ground_blur = if self.shrink > 1 { 2.0 } else { 1.0 };
        Self { projection, rows: &rows.0, ground_blur, reflects: false, may_stream: false, ..self.clone() }
    }

    #[inline(always)]
    pub fn surface(&self, id: SurfaceId) -> Surface<'a> {
        self.surfaces[id.index()]
    }
}

/// How many times smaller than the frame reflections are painted, if none has a greater share than `strongest`.
fn shrink(rows: u32, quality: Quality, strongest: f64) -> u32 {
    let shrink = rows.div_ceil(quality.most_reflected_rows()).next_power_of_two();
    (if shrink > 1 && strongest < FAINT { 2 * shrink } else { shrink }).min(MOST_SHRINK)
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
