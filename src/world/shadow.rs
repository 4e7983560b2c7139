//! Where one light reaches, sampled on a fine grid around it.
//!
//! Each sample holds the range of heights that the light reaches there, so one flat map can shade
//! floors, ceilings, walls and sprites, and a low wall can shade just the foot of a high one.

use glam::{DVec2, IVec2, Vec2};

use super::{
    Tile, World, cell_of, cells_between,
    contact::{Course, Threshold},
    light::PointLight,
    walk::Dda,
};

/// Samples along one side of a cell. None lies on a grid line or on a door, so light does not leak
/// through either.
pub const SAMPLES: i32 = 4;
/// Each sample looks at the light from this far to either side, which softens a shadow's edge.
const PENUMBRA: f64 = 0.07;
/// A shadow that falls on a wall fades in over this much height.
pub const SOFTNESS: f32 = 0.2;

/// The heights that the light reaches above one point.
#[derive(Clone, Copy, Default)]
pub struct LitHeights {
    /// How much of the light gets here at all, from 0 to 1.
    pub strength: f32,
    pub bottom: f32,
    pub top: f32,
}

impl LitHeights {
    /// A mean in which the brighter samples have more say about the heights.
    #[inline(always)]
    fn blend(weighted: impl IntoIterator<Item = (Self, f32)>) -> Self {
        let mut sum = Self::default();
        for (heights, weight) in weighted {
            let strength = heights.strength * weight;
            sum.strength += strength;
            sum.bottom += heights.bottom * strength;
            sum.top += heights.top * strength;
        }
        let total = sum.strength.max(f32::MIN_POSITIVE);
        Self { bottom: sum.bottom / total, top: sum.top / total, ..sum }
    }

    fn strength_at(self, height: f64) -> f32 {
        let inside = (height as f32 - self.bottom).min(self.top - height as f32);
        self.strength * (1.0 + inside / SOFTNESS).clamp(0.0, 1.0)
    }
}

/// A square of samples, row by row, that covers one light's radius.
pub struct ShadowMap {
    /// Where the first sample lies.
    pub corner: DVec2,
    /// Samples along each side.
    pub side: i32,
    heights: Vec<LitHeights>,
    /// How lit the floor is, from 0 to 255, as a quad for each sample. From the lowest byte, a quad
    /// holds the sample itself and those to its east, south and south-east, so that one load serves
    /// a bilinear sample. The quads of the last row and column are incomplete, and are never read.
    pub floor: Vec<u32>,
    /// The same for the ceiling.
    pub ceiling: Vec<u32>,
}

impl ShadowMap {
    pub fn new(world: &World, light: &PointLight) -> Self {
        let density = f64::from(SAMPLES);
        // The half keeps samples off the grid lines, and the four leaves a dark rim all round.
        let corner = (cell_of((light.at - light.radius) * density).as_dvec2() - 0.5) / density;
        let side = (2.0 * light.radius * density) as i32 + 4;
        let points = || {
            let samples = cells_between(IVec2::ZERO, IVec2::splat(side - 1));
            samples.map(move |sample| corner + sample.as_dvec2() / density)
        };
        let heights: Vec<_> = points().map(|point| soft_lit_heights(world, light, point)).collect();

        let quads_at = |height_in: fn(&Tile) -> f64| {
            let byte = |(point, heights): (DVec2, &LitHeights)| {
                if heights.strength == 0.0 {
                    return 0;
                }
                (heights.strength_at(height_in(world.tile(cell_of(point)))) * 255.0) as u8
            };
            let lit: Vec<u8> = points().zip(&heights).map(byte).collect();
            pack_quads(&lit, side as usize)
        };
        let floor = quads_at(|tile| tile.gap().0);
        let ceiling = quads_at(|tile| tile.gap().1);
        Self { corner, side, heights, floor, ceiling }
    }

    /// The lit heights at any point, blended from the four samples around it.
    #[inline(always)]
    pub fn lit_heights(&self, point: DVec2) -> LitHeights {
        let last = DVec2::splat((self.side - 2).into());
        let place = ((point - self.corner) * f64::from(SAMPLES)).clamp(DVec2::ZERO, last);
        let sample = place.as_ivec2();
        debug_assert!(sample.max_element() + 1 < self.side, "all four samples lie in the map");
        let Vec2 { x, y } = (place - sample.as_dvec2()).as_vec2();
        let at = |step: i32| self.heights[(sample.y * self.side + sample.x + step) as usize];
        LitHeights::blend([
            (at(0), (1.0 - x) * (1.0 - y)),
            (at(1), x * (1.0 - y)),
            (at(self.side), (1.0 - x) * y),
            (at(self.side + 1), x * y),
        ])
    }
}

/// Turns a square of bytes into the quads that [`ShadowMap::floor`] describes.
fn pack_quads(bytes: &[u8], side: usize) -> Vec<u32> {
    debug_assert_eq!(bytes.len(), side * side);
    let byte = |index: usize| bytes.get(index).copied().unwrap_or(0);
    let quad = |index| [index, index + 1, index + side, index + side + 1].map(byte);
    (0..bytes.len()).map(quad).map(u32::from_le_bytes).collect()
}

/// The mean of two looks at the light, from either side of `point`.
fn soft_lit_heights(world: &World, light: &PointLight, point: DVec2) -> LitHeights {
    let out_of_reach = point.distance_squared(light.at) > light.radius * light.radius;
    if out_of_reach || world.tile(cell_of(point)).gap().0 == f64::INFINITY {
        return LitHeights::default();
    }
    let aside = (point - light.at).normalize_or(DVec2::X).perp() * PENUMBRA;
    let looks = [point + aside, point - aside];
    LitHeights::blend(looks.map(|point| (hard_lit_heights(world, light, point), 0.5)))
}

/// Each threshold on the way narrows the fan of heights that the light can still reach.
fn hard_lit_heights(world: &World, light: &PointLight, point: DVec2) -> LitHeights {
    // The fan's edges, as heights above the light where they reach `point`, at depth 1.
    let mut lowest = -light.radius;
    let mut highest = light.radius;
    let narrows_to_nothing = |threshold: Threshold| {
        let nearness = threshold.depth.max(1e-6).recip();
        lowest = lowest.max((threshold.bottom - light.elevation) * nearness);
        highest = highest.min((threshold.top - light.elevation) * nearness);
        lowest >= highest
    };
    let course = Course::new(light.at, point - light.at);
    if world.follow(Dda, course, 1.0, narrows_to_nothing).is_some() {
        return LitHeights::default();
    }
    let bottom = (light.elevation + lowest) as f32;
    let top = (light.elevation + highest) as f32;
    LitHeights { strength: 1.0, bottom, top }
}
