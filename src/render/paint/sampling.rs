//! Finds the lightmap under each of sixteen samples, and reads it.

use glam::{DVec2, IVec2};

use super::{
    Context,
    lighting::{Samples, Subject},
    simd::{Floats, Simd, Words},
};
use crate::{
    render::{
        frame::{Block, LANES},
        light::{Bakery, Facet, FacetKind, Lightmap, Range, Set},
        span::{Leg, Picture, Slice},
        stage::Look,
    },
    world::{Airspace, cell_of, centre_of, contact::Contact, walk::Ray},
};

/// Sprites take their light from level sheets that are this far apart.
const SHEETS_APART: f64 = 0.5;

/// The surface under a column's samples.
pub struct Trail {
    /// Where on the map a sample of each depth takes its light from.
    pub ray: Ray,
    eye: DVec2,
    elevation: f64,
    air: Airspace,
    shape: Shape,
}

#[derive(Clone, Copy)]
enum Shape {
    /// With its height at the map's corner, and what it gains in a cell east and south.
    Flat(FacetKind, f64, DVec2),
    /// With its cell, its `u`, and what that would be on a pillar.
    Upright(FacetKind, IVec2, f32, f32),
    Sprite,
}

impl Trail {
    #[inline(always)]
    pub fn new(context: &Context, leg: &Leg, subject: Subject) -> Self {
        let Leg { ray, elevation, .. } = *leg;
        match subject {
            Subject::Plane(plane, slope) => {
                let is_floor = elevation > plane.height + slope.dot(ray.origin);
                let kind = if is_floor { FacetKind::Floor } else { FacetKind::Ceiling };
                Self { ray, eye: ray.origin, elevation, air: plane.air, shape: Shape::Flat(kind, plane.height, slope) }
            }
            Subject::Slice(slice @ Slice { picture: Picture::Sprite(index, _), .. }) => {
                Self::of_sprite(context, *index, slice.air, leg)
            }
            Subject::Slice(slice) => {
                let (cell, face, is_fixture) = Contact::face_of(slice.face_id);
                let along = face.normal().perp();
                let u = 0.5 + (ray.at(slice.depth) - centre_of(cell)).dot(along) as f32;
                let round_u = 0.5 + 0.5 * slice.normal.dot(along.as_vec2()) / slice.normal.dot(face.normal().as_vec2());
                let shape = match is_fixture {
                    true => Shape::Upright(FacetKind::Fixture(face), cell, u, round_u),
                    false => Shape::Upright(FacetKind::Wall(face), cell + face.outward(), u, u),
                };
                Self { ray, eye: ray.origin, elevation, air: slice.air, shape }
            }
        }
    }

    /// All of a sprite is lit as its middle is, and a double beyond a portal as the sprite itself.
    fn of_sprite(context: &Context, index: u32, seen_in: Airspace, leg: &Leg) -> Self {
        let world = context.world;
        let figure = &context.stage.figures[index as usize];
        let Look::Sprite(sprite) = figure.look else { unreachable!("a glow takes no light") };
        let sprite = &context.scene.sprites[sprite as usize];
        let rise = figure.portal.map_or(0.0, |index| world.portals[usize::from(index)].rise);
        let layer = match world.is_flat() {
            true => world.air_in(seen_in, cell_of(sprite.at)),
            false => world.layer_at(sprite.at.extend(sprite.base)).copied(),
        };
        let air = layer.map_or(seen_in, |layer| world.airspace_of(&layer));
        Self {
            ray: Ray { origin: sprite.at, direction: DVec2::ZERO },
            eye: leg.ray.origin,
            elevation: leg.elevation - rise,
            air,
            shape: Shape::Sprite,
        }
    }

    #[inline(always)]
    pub fn at(&self, depth: f64) -> DVec2 {
        self.ray.at(depth)
    }
}

pub struct Sampler<'a> {
    pub context: &'a Context<'a>,
    pub set: Set,
    pub bakery: &'a mut Bakery,
}

/// Sixteen numbers, as whole parts and fractions. A fraction counts 65536ths.
struct Split {
    whole: Block,
    fraction: Block,
}

/// A number from 0 to 1, in 65536ths.
#[inline(always)]
fn to_fraction(value: f32) -> u16 {
    (value * 65536.0) as u16
}

impl Split {
    /// Of `start + step * values`.
    #[cfg_attr(optimised, inline(always))]
    fn new<S: Simd>(start: f64, step: f64, values: &Block) -> Self {
        let float = S::Floats::splat;
        // Only the start's fraction goes into the sum, since in an `f32` a small number is a precise one.
        let base = start as i32;
        let sum = float((start - f64::from(base)) as f32) + S::Floats::load(values) * float(step as f32);
        let cut = sum.truncate();
        // Below zero, cutting off the fraction has rounded up.
        let whole = cut - ((sum - cut.to_floats()).to_bits()).shr(31);
        let mut split = Self { whole: Block::default(), fraction: Block::default() };
        ((sum - whole.to_floats()) * float(65536.0)).clamp(0.0, 65535.0).truncate().store(&mut split.fraction);
        (whole + S::Words::splat(base as u32)).store(&mut split.whole);
        split
    }

    #[inline(always)]
    fn whole(&self, lane: usize) -> i32 {
        self.whole.0[lane] as i32
    }

    #[inline(always)]
    fn fraction(&self, lane: usize) -> u16 {
        self.fraction.0[lane] as u16
    }
}

impl Sampler<'_> {
    #[inline(always)]
    fn lightmap(&mut self, facet: Facet) -> &Lightmap {
        self.context.lights.lightmap(self.context.world, self.set, facet, self.bakery)
    }

    /// The red, green and blue at some samples, and the share of that which flickers.
    #[cfg_attr(optimised, inline(always))]
    pub fn read<S: Simd>(&mut self, trail: &Trail, samples: &Samples) -> [S::Floats; 4] {
        let Trail { ray, eye, elevation, air, shape } = *trail;
        // By the cell and not the sample, so that all the samples of a cell read one lightmap.
        let range_of = |cell: IVec2| Range::at(centre_of(cell).distance_squared(eye));
        let mut light = [[0.0; 4]; LANES];
        let [first, last] = samples.lanes;
        let end = LANES.min(last + 1);
        let mut lane = first;
        match shape {
            Shape::Flat(kind, height, slope) => {
                let x = Split::new::<S>(ray.origin.x, ray.direction.x, &samples.depth);
                let y = Split::new::<S>(ray.origin.y, ray.direction.y, &samples.depth);
                let cell_at = |lane: usize| IVec2::new(x.whole(lane), y.whole(lane));
                while lane < end {
                    let cell = cell_at(lane);
                    let middle = height + slope.dot(centre_of(cell));
                    let lightmap = self.lightmap(Facet::new(cell, air, kind, middle, range_of(cell)));
                    while lane < end && cell_at(lane) == cell {
                        light[lane] = lightmap.at([x.fraction(lane), y.fraction(lane)]).to_array();
                        lane += 1;
                    }
                }
            }
            Shape::Upright(kind, cell, u, round_u) => {
                let height = Split::new::<S>(elevation, 1.0, &samples.rise);
                while lane < end {
                    let band = height.whole(lane);
                    let lightmap = self.lightmap(Facet::new(cell, air, kind, band.into(), range_of(cell)));
                    let u = to_fraction(if lightmap.is_round { round_u } else { u });
                    while lane < end && height.whole(lane) == band {
                        light[lane] = lightmap.at([u, height.fraction(lane)]).to_array();
                        lane += 1;
                    }
                }
            }
            Shape::Sprite => {
                let cell = cell_of(ray.origin);
                let uv = (ray.origin - cell.as_dvec2()).as_vec2().to_array().map(to_fraction);
                let height = Split::new::<S>(elevation / SHEETS_APART, SHEETS_APART.recip(), &samples.rise);
                while lane < end {
                    let sheet = height.whole(lane);
                    let [under, over] = [sheet, sheet.saturating_add(1)].map(|sheet| {
                        let height = f64::from(sheet) * SHEETS_APART;
                        self.lightmap(Facet::new(cell, air, FacetKind::Air, height, range_of(cell))).at(uv)
                    });
                    while lane < end && height.whole(lane) == sheet {
                        light[lane] = under.lerp(over, f32::from(height.fraction(lane)) / 65536.0).to_array();
                        lane += 1;
                    }
                }
            }
        }
        // From a colour for each sample to a vector for each colour.
        let mut starts = Block::default();
        S::Words::lane_numbers()
            .to_floats()
            .clamp(first as u8 as f32, last as u8 as f32)
            .truncate()
            .shl(2)
            .store(&mut starts);
        let [red, green, blue, flickering] = S::Words::gather_fours(bytemuck::cast_slice(&light), &starts);
        [
            S::Floats::from_bits(red),
            S::Floats::from_bits(green),
            S::Floats::from_bits(blue),
            S::Floats::from_bits(flickering),
        ]
    }
}
