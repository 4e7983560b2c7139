//! Where one light reaches, sampled on a fine grid around it.
//!
//! Each sample holds the range of heights that the light reaches there, so one flat map can shade
//! floors, ceilings, walls and sprites, and a low wall can shade just the foot of a high one.
//! Among storeys there is a map for each deck, and a sample also holds the band of shadow that a slab
//! throws across its range.

use glam::{DVec2, IVec2, Vec2};

use super::{
    Finish, Incline, Layer, World, cell_of, cells_between, centre_of,
    light::PointLight,
    offset_in_cell,
    walk::{Dda, Finder, Ray, Walk},
};
use crate::level::Face;

/// Samples along one side of a cell. None lies on a grid line or on a door, so light does not leak
/// through either.
pub const SAMPLES: i32 = 4;
/// Each sample looks at the light from this far to either side, which softens a shadow's edge.
const PENUMBRA: f64 = 0.07;
/// A shadow that falls on a wall fades in over this much height.
pub const SOFTNESS: f32 = 0.2;

const NEIGHBOURS: [(i32, i32); 8] = [(-1, -1), (0, -1), (1, -1), (-1, 0), (1, 0), (-1, 1), (0, 1), (1, 1)];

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
    /// The heights among those that are in shadow after all, and how deeply. Empty if there are none anywhere.
    bands: Vec<LitHeights>,
    /// Whether the light gets to none of it.
    pub is_dark: bool,
    /// How lit the floor is, from 0 to 255, as a quad for each sample. From the lowest byte, a quad
    /// holds the sample itself and those to its east, south and south-east, so that one load serves
    /// a bilinear sample. The quads of the last row and column are incomplete, and are never read.
    pub floor: Vec<u32>,
    /// The same for the ceiling.
    pub ceiling: Vec<u32>,
}

/// The light above one point.
#[derive(Clone, Copy, Default)]
struct Sample {
    heights: LitHeights,
    band: LitHeights,
    /// How lit the floor and the ceiling are there, from 0 to 1.
    planes: Vec2,
}

impl Sample {
    fn mean(samples: impl Iterator<Item = Self> + Clone) -> Self {
        let weight = (samples.clone().count().max(1) as f32).recip();
        Self {
            heights: LitHeights::blend(samples.clone().map(|sample| (sample.heights, weight))),
            band: LitHeights::blend(samples.clone().map(|sample| (sample.band, weight))),
            planes: samples.map(|sample| sample.planes * weight).sum(),
        }
    }
}

impl ShadowMap {
    pub fn new(world: &World, light: &PointLight, deck: u8) -> Self {
        let density = f64::from(SAMPLES);
        // The half keeps samples off the grid lines, and the four leaves a dark rim all round.
        let corner = (cell_of((light.at - light.radius) * density).as_dvec2() - 0.5) / density;
        let side = (2.0 * light.radius * density) as i32 + 4;
        let places = || cells_between(IVec2::ZERO, IVec2::splat(side - 1));
        let mut shine = Shine { world, light, deck, pending: Vec::new(), arrived: Vec::new() };
        let found: Vec<_> = places().map(|place| shine.sample(corner + place.as_dvec2() / density)).collect();

        // A slab is lit right to its edge, so the samples just past it repeat those on it.
        let found_at = |place: IVec2| {
            let is_inside = place.min_element() >= 0 && place.max_element() < side;
            if is_inside { found[(place.y * side + place.x) as usize] } else { None }
        };
        let or_neighbours = |(place, sample): (IVec2, &Option<Sample>)| match sample {
            Some(sample) => *sample,
            None if world.is_flat() => Sample::default(),
            None => Sample::mean(NEIGHBOURS.iter().filter_map(|&step| found_at(place + IVec2::from(step)))),
        };
        let samples: Vec<Sample> = places().zip(&found).map(or_neighbours).collect();

        let [floor, ceiling] = [0, 1].map(|plane| {
            let lit: Vec<u8> = samples.iter().map(|sample| (sample.planes[plane] * 255.0) as u8).collect();
            pack_quads(&lit, side as usize)
        });
        let has_bands = samples.iter().any(|sample| sample.band.strength > 0.0);
        Self {
            corner,
            side,
            heights: samples.iter().map(|sample| sample.heights).collect(),
            bands: if has_bands { samples.iter().map(|sample| sample.band).collect() } else { Vec::new() },
            is_dark: samples.iter().all(|sample| sample.heights.strength == 0.0),
            floor,
            ceiling,
        }
    }

    /// The lit heights at any point.
    #[inline(always)]
    pub fn lit_heights(&self, point: DVec2) -> LitHeights {
        self.blend_at(&self.heights, point)
    }

    /// The band of shadow across them, if there is one.
    #[inline(always)]
    pub fn band(&self, point: DVec2) -> Option<LitHeights> {
        if self.bands.is_empty() {
            return None;
        }
        Some(self.blend_at(&self.bands, point)).filter(|band| band.strength > 0.0)
    }

    /// Blends the four samples around a point.
    #[inline(always)]
    fn blend_at(&self, samples: &[LitHeights], point: DVec2) -> LitHeights {
        let last = DVec2::splat((self.side - 2).into());
        let place = ((point - self.corner) * f64::from(SAMPLES)).clamp(DVec2::ZERO, last);
        let sample = place.as_ivec2();
        debug_assert!(sample.max_element() + 1 < self.side, "all four samples lie in the map");
        let Vec2 { x, y } = (place - sample.as_dvec2()).as_vec2();
        let at = |step: i32| samples[(sample.y * self.side + sample.x + step) as usize];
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

/// Follows a light to points of one deck.
struct Shine<'a> {
    world: &'a World,
    light: &'a PointLight,
    deck: u8,
    /// Fans that have split off at the edge of a slab, and have yet to be followed.
    pending: Vec<Fan<'a>>,
    /// The lowest and highest edge of each fan that has got to the point.
    arrived: Vec<(f64, f64)>,
}

/// The rays, one above another, that are still on their way from the light to over a point.
#[derive(Clone, Copy)]
struct Fan<'a> {
    /// Its edges, as heights above the light where they reach the point, at depth 1.
    lowest: f64,
    highest: f64,
    layer: &'a Layer,
    cell: IVec2,
    depth: f64,
    entry: Option<Face>,
}

impl Fan<'_> {
    /// Keeps the rays that pass between two heights above the light at `depth`, and says whether there are any.
    #[inline(always)]
    fn narrow(&mut self, (bottom, top): (f64, f64), depth: f64) -> bool {
        let nearness = depth.max(1e-6).recip();
        self.lowest = self.lowest.max(bottom * nearness);
        self.highest = self.highest.min(top * nearness);
        self.lowest < self.highest
    }
}

impl Shine<'_> {
    /// The mean of two looks at the light, from either side of `point`. `None` where the deck is not.
    fn sample(&mut self, point: DVec2) -> Option<Sample> {
        let light = self.light;
        if point.distance_squared(light.at) > light.radius * light.radius {
            return Some(Sample::default());
        }
        let layer = self.world.layer_on_deck(cell_of(point), self.deck)?;
        let aside = (point - light.at).normalize_or(DVec2::X).perp() * PENUMBRA;
        let looks = [point + aside, point - aside].map(|point| self.look(point));
        let heights = LitHeights::blend(looks.map(|(heights, _)| (heights, 0.5)));
        if heights.strength == 0.0 {
            return Some(Sample::default());
        }
        let mut band = LitHeights::blend(looks.map(|(_, band)| (band, 0.5)));
        band.strength /= heights.strength;
        let lit = |plane: Incline| {
            let height = plane.at(offset_in_cell(point));
            let is_in_band = (band.bottom..band.top).contains(&(height as f32));
            heights.strength_at(height) * if is_in_band { 1.0 - band.strength } else { 1.0 }
        };
        Some(Sample { heights, band, planes: Vec2::new(lit(layer.floor()), lit(layer.ceiling())) })
    }

    /// The heights that the light reaches over a point, and the band of shadow among them.
    fn look(&mut self, point: DVec2) -> (LitHeights, LitHeights) {
        let PointLight { at, elevation, radius, .. } = *self.light;
        let cell = cell_of(at);
        let first = self.world.layer_in(cell, at, elevation);
        let mut next =
            first.map(|layer| Fan { lowest: -radius, highest: radius, layer, cell, depth: 0.0, entry: None });
        self.arrived.clear();
        while let Some(fan) = next {
            let arrival = follow(self.world, self.light, point, fan, &mut self.pending);
            self.arrived.extend(arrival.filter(|fan| fan.layer.deck == self.deck).map(|fan| (fan.lowest, fan.highest)));
            next = self.pending.pop();
        }
        let between = |bottom: f64, top: f64| LitHeights {
            strength: 1.0,
            bottom: (elevation + bottom) as f32,
            top: (elevation + top) as f32,
        };
        self.arrived.sort_unstable_by(|one, other| one.0.total_cmp(&other.0));
        match self.arrived[..] {
            [] => Default::default(),
            [(bottom, top)] => (between(bottom, top), LitHeights::default()),
            // Any slivers of light between the outermost two are lost.
            [lowest, .., highest] => (between(lowest.0, highest.1), between(lowest.1, highest.0)),
        }
    }
}

/// Takes a fan to `point`, if any of it gets there. Each floor, ceiling and fixture on the way narrows it.
#[inline(always)]
fn follow<'a>(
    world: &'a World,
    light: &PointLight,
    point: DVec2,
    mut fan: Fan<'a>,
    pending: &mut Vec<Fan<'a>>,
) -> Option<Fan<'a>> {
    let ray = Ray { origin: light.at, direction: point - light.at };
    let gap = |layer: &Layer, cell: IVec2, depth: f64| {
        let (floor, ceiling) = layer.gap(ray.at(depth) - centre_of(cell));
        (floor - light.elevation, ceiling - light.elevation)
    };
    let mut walk = Dda.start(ray, fan.cell, fan.depth);
    loop {
        let Fan { layer, cell, .. } = fan;
        if let Some(fixture) = &layer.fixture
            && fixture.finish != Finish::SeeThrough
            && let Some(strike) = fixture.shape.strike(cell, ray, fan.depth, fan.entry)
            && strike.depth <= 1.0
        {
            // The only way past a fixture is over its top.
            let over = (layer.top_of(fixture) - light.elevation, gap(layer, cell, strike.depth).1);
            if !fan.narrow(over, strike.depth) {
                return None;
            }
        }
        let crossing = match layer.is_featureless() {
            true => walk.leave(&world.grid, ray, world.grid.tile(cell)),
            false => Some(walk.leave_cell(cell)),
        };
        let Some(crossing) = crossing.filter(|crossing| crossing.depth <= 1.0) else { return Some(fan) };
        let depth = crossing.depth;
        if !fan.narrow(gap(layer, cell, depth), depth) {
            return None;
        }
        let mut parts = world.layers(crossing.cell).iter().filter_map(|layer| {
            let mut part = Fan { layer, cell: crossing.cell, depth, entry: Some(crossing.face), ..fan };
            part.narrow(gap(layer, crossing.cell, depth), depth).then_some(part)
        });
        let first = parts.next()?;
        parts.for_each(|part| pending.push(part));
        fan = first;
    }
}
