//! Where one light reaches, sampled on a fine grid around it.

use glam::{DVec2, IVec2};

use super::{
    World, cell_of, cells_between,
    contact::{Course, Threshold},
    light::PointLight,
    walk::Dda,
};

/// Samples along one side of a cell. None lies on a grid line or on a door, so light does not leak through either.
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
    /// A mean in which the brighter shafts have more say about the heights.
    #[inline(always)]
    fn blend(shafts: impl IntoIterator<Item = (Self, f32)>) -> Self {
        let mut sum = Self::default();
        for (lit_heights, weight) in shafts {
            let strength = lit_heights.strength * weight;
            sum.strength += strength;
            sum.bottom += lit_heights.bottom * strength;
            sum.top += lit_heights.top * strength;
        }
        let total = sum.strength.max(f32::MIN_POSITIVE);
        Self { bottom: sum.bottom / total, top: sum.top / total, ..sum }
    }

    fn strength_at(self, height: f64) -> f32 {
        let inside = (height as f32 - self.bottom).min(self.top - height as f32);
        self.strength * (1.0 + inside / SOFTNESS).clamp(0.0, 1.0)
    }
}

pub struct ShadowMap {
    /// Where the first sample lies.
    pub corner: DVec2,
    /// Samples along each side.
    pub side: i32,
    shafts: Vec<LitHeights>,
    /// How lit the floor is at each sample and at the three east and south of it, as four bytes.
    pub floor: Vec<u32>,
    pub ceiling: Vec<u32>,
}

impl ShadowMap {
    pub fn new(world: &World, light: &PointLight) -> Self {
        let density = f64::from(SAMPLES);
        let corner = (cell_of((light.at - light.radius) * density).as_dvec2() - 0.5) / density;
        let side = (2.0 * light.radius * density) as i32 + 4;
        let samples = || cells_between(IVec2::ZERO, IVec2::splat(side - 1));
        let point = |sample: IVec2| corner + sample.as_dvec2() / density;
        let shafts: Vec<LitHeights> = samples().map(|sample| soft_shaft(world, light, point(sample))).collect();

        let quads = |height: fn((f64, f64)) -> f64| {
            let lit = samples().zip(&shafts).map(|(sample, lit_heights)| match lit_heights.strength {
                0.0 => 0,
                _ => (lit_heights.strength_at(height(world.tile(cell_of(point(sample))).gap())) * 255.0) as u8,
            });
            let (lit, side): (Vec<u8>, _) = (lit.collect(), side as usize);
            let quad = |index| [0, 1, side, side + 1].map(|step| lit.get(index + step).copied().unwrap_or(0));
            (0..lit.len()).map(|index| u32::from_le_bytes(quad(index))).collect()
        };
        Self { corner, side, floor: quads(|gap| gap.0), ceiling: quads(|gap| gap.1), shafts }
    }

    /// The shaft at any point, blended from the four samples around it.
    #[inline(always)]
    pub fn lit_heights(&self, point: DVec2) -> LitHeights {
        let place =
            ((point - self.corner) * f64::from(SAMPLES)).clamp(DVec2::ZERO, DVec2::splat((self.side - 2).into()));
        let sample = place.as_ivec2();
        let (x, y) = (place - sample.as_dvec2()).as_vec2().into();
        let at = |step: i32| self.shafts[(sample.y * self.side + sample.x + step) as usize];
        LitHeights::blend([
            (at(0), (1.0 - x) * (1.0 - y)),
            (at(1), x * (1.0 - y)),
            (at(self.side), (1.0 - x) * y),
            (at(self.side + 1), x * y),
        ])
    }
}

fn soft_shaft(world: &World, light: &PointLight, point: DVec2) -> LitHeights {
    let out_of_reach = point.distance_squared(light.at) > light.radius * light.radius;
    if out_of_reach || world.tile(cell_of(point)).gap().0 == f64::INFINITY {
        return LitHeights::default();
    }
    let aside = (point - light.at).normalize_or(DVec2::X).perp() * PENUMBRA;
    LitHeights::blend([point + aside, point - aside].map(|point| (lit_heights(world, light, point), 0.5)))
}

/// Each threshold on the way narrows the fan of heights that the light can still reach.
fn lit_heights(world: &World, light: &PointLight, point: DVec2) -> LitHeights {
    let (mut below, mut above) = (-light.radius, light.radius);
    let narrows_to_nothing = |threshold: Threshold| {
        let nearness = threshold.depth.max(1e-6).recip();
        below = below.max((threshold.bottom - light.elevation) * nearness);
        above = above.min((threshold.top - light.elevation) * nearness);
        below >= above
    };
    match world.follow(Dda, Course::new(light.at, point - light.at), 1.0, narrows_to_nothing) {
        Some(_) => LitHeights::default(),
        None => LitHeights {
            strength: 1.0,
            bottom: (light.elevation + below) as f32,
            top: (light.elevation + above) as f32,
        },
    }
}
