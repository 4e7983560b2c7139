//! Adds up the light on one facet.

use glam::{DVec2, DVec3, Vec3A, Vec4};

use super::{
    Set,
    daylight::{Daylight, SPILL_CELLS},
    facet::{Facet, FacetKind, Site, Spot, panel_normal},
    grain::{AT_CORNERS, Grain},
    lattice::Shadow,
    lightmap::{Lightmap, Texels},
    occlusion::Surroundings,
    optics::Optics,
    rays::{Passage, Rays, reach_above},
    sources::{Source, Sources},
    visited::Visited,
};
use crate::world::{World, centre_of, light::Sunlight, trace::Approach};

/// The share of a lamp that reaches a surface however it is turned, as bounced light would.
pub const SCATTERED: f32 = 0.45;
/// The further share that reaches a surface which faces it squarely.
pub const DIRECT: f32 = 1.0;
/// A flame has a size, so even a surface that touches it is this far from its middle, squared.
pub const FLAME: f32 = 0.06;
/// A sprite stands for something round, which always turns this much of itself to a light.
pub const ROUNDED: f32 = 0.6;
/// Ceilings get this much of the daylight that the floor below does.
const DAYLIGHT_FROM_BELOW: f32 = 0.55;
/// The brightness of north and south faces.
const SIDE_SHADE: f32 = 0.7;
/// A corner takes this much less from lamps than from the ambient light.
const LAMPS_IN_CORNERS: f32 = 0.3;
/// A lamp that adds less than this to a facet is faint there.
const FAINT: f32 = 0.1;
/// And one that adds less than this changes no pixel.
const UNSEEN: f32 = 0.002;
/// In a crowd of lamps and their images, only the brightest light a facet, and fewer still cast shadows with an edge.
const MOST_LAMPS: usize = 64;
const MOST_SHADOWS: usize = 10;
/// No point of a facet is further than this from its middle, unless it is steep.
const HALF_DIAGONAL: f64 = 0.9;

pub struct Baker<'a> {
    pub world: &'a World,
    pub set: Set,
    pub sources: &'a Sources,
    pub side_shading: bool,
    pub optics: &'a Optics,
    pub daylight: &'a mut Daylight,
}

/// A light that gets to some of a facet.
enum Shine<'a> {
    Lamp(&'a Source),
    /// With the way in which it is seen, which a mirror or portal may have turned.
    Sun(Sunlight),
}

/// How bright the ambient light leaves a surface whose unit normal points this much to the south.
#[inline(always)]
pub fn side_shade(southwards: f32) -> f32 {
    1.0 + (SIDE_SHADE - 1.0) * southwards * southwards
}

impl<'a> Baker<'a> {
    pub fn bake(mut self, facet: Facet) -> Lightmap {
        let atmosphere = &self.world.atmosphere;
        let is_standing = self.set == Set::Standing;
        let visited = Visited::around(facet.cell);
        let Some(site) = Site::new(self.world, facet) else {
            let light = if is_standing { atmosphere.ambient.extend(0.0) } else { Vec4::ZERO };
            return Lightmap::new(Texels::even(light), None, false, visited);
        };
        let grain = Grain::of(facet, self.set);
        let mut rays = Rays { world: self.world, approach: Approach::of(site.layer.slot), visited };
        let texels = self.bake_side(&site, 1.0, grain, &mut rays);
        let behind = site.divide().map(|divide| (divide, self.bake_side(&site, -1.0, grain, &mut rays)));
        Lightmap::new(texels, behind, site.is_round(), rays.visited)
    }

    /// The texels for one side of the cell's panel, or for all of a facet that has none.
    fn bake_side(&mut self, site: &Site, side: f64, grain: Grain, rays: &mut Rays) -> Texels {
        let shines = self.shines(site, side, grain, rays);
        if shines.is_empty() && self.set == Set::Passing {
            return Texels::even(Vec4::ZERO);
        }
        let gaps_for = |(_, shadow): &(Shine, Shadow)| match *shadow {
            Shadow::Even(_) => grain.smooth,
            Shadow::Uneven(..) => grain.sharp,
            Shadow::Patterned(gaps, _) => gaps.max(grain.sharp),
        };
        let gaps = shines.iter().map(gaps_for).max().unwrap_or(grain.smooth);
        let surroundings = (self.set == Set::Standing && grain.smooth > 1).then(|| Surroundings::new(self.world, site));
        let skylight = self.skylight(site, side, &mut rays.visited);

        let mut values = Vec::with_capacity((gaps + 1).pow(2));
        for (x, y) in (0..=gaps).flat_map(|y| (0..=gaps).map(move |x| (x, y))) {
            let spot = site.spot(DVec2::new(x as f64, y as f64) / gaps as f64, side);
            let openness = surroundings.as_ref().map_or(1.0, |surroundings| surroundings.openness(spot.point));
            let mut light = self.ambient(site, spot, skylight) * openness;
            let mut flickering = 0.0;
            for (shine, shadow) in &shines {
                let share = shadow.at(x, y, gaps);
                match shine {
                    Shine::Sun(sun) => light += Vec3A::from(sun.color) * share * sunlit(spot, sun.towards),
                    Shine::Lamp(source) => {
                        let amount = falloff(spot, source) * (openness + (1.0 - openness) * LAMPS_IN_CORNERS);
                        let own = source.color * share * amount;
                        light += own;
                        flickering += own.element_sum() * source.flicker;
                    }
                }
            }
            values.push(light.extend(flickering / light.element_sum().max(1e-6)));
        }
        Texels::new(gaps, values)
    }

    /// Every light that gets to the facet, with its shadow.
    fn shines(&self, site: &Site, side: f64, grain: Grain, rays: &mut Rays) -> Vec<(Shine<'a>, Shadow)> {
        let mut shines = Vec::new();
        let middle = site.spot(DVec2::splat(0.5), side);
        // On a pillar the normal turns, so its middle does not speak for the rest.
        let is_turned_away = |direction: DVec3| !site.is_round() && middle.normal.dot(direction) < -1e-9;
        let margin = HALF_DIAGONAL + site.plane.slope.length();
        let lamps = self.sources.around(middle.point, margin).into_iter();
        let lamps = lamps.filter(|source| !is_turned_away(source.image - middle.point));
        let mut lamps: Vec<_> = lamps.map(|source| (source.most_within(middle.point, margin), source)).collect();
        lamps.retain(|&(most, _)| most >= UNSEEN);
        lamps.sort_by(|one, other| other.0.total_cmp(&one.0));
        for (rank, (most, source)) in lamps.into_iter().take(MOST_LAMPS).enumerate() {
            let look = |uv| rays.reach_lamp(site.spot(uv, side).point, source);
            let detail = match rank {
                MOST_SHADOWS.. => AT_CORNERS,
                _ if most < FAINT => grain.faint_lamp,
                _ => grain.lamp,
            };
            shines.push((Shine::Lamp(source), Shadow::find(detail, look)));
        }
        let sun = self.world.atmosphere.sun.filter(|_| self.set == Set::Standing);
        for (sun, towards) in sun.into_iter().flat_map(|sun| ways_to(sun).map(move |towards| (sun, towards))) {
            if !is_turned_away(towards) && (towards == sun.towards || self.may_turn(middle.point, margin, towards)) {
                let look = |uv| match site.spot(uv, side) {
                    spot if spot.normal.dot(towards) < 0.0 => Passage::SHUT,
                    spot => rays.reach_sun(spot.point, towards, sun.towards),
                };
                shines.push((Shine::Sun(Sunlight { towards, ..sun }), Shadow::find(grain.sun, look)));
            }
        }
        shines.retain(|(_, shadow)| !shadow.is_dark());
        shines
    }

    /// Whether the rays from within `margin` of a point may meet a mirror or a portal.
    fn may_turn(&self, point: DVec3, margin: f64, towards: DVec3) -> bool {
        let reach = reach_above(self.world, point.z - margin, towards);
        self.optics.lie_along(point.truncate(), (point + towards * reach).truncate())
    }

    /// The skylight at the corners of the facet's cell. `visited` grows to hold the cells that it depends on.
    fn skylight(&mut self, site: &Site, side: f64, visited: &mut Visited) -> [Vec3A; 4] {
        let Some(color) = self.world.atmosphere.skylight.filter(|_| self.set == Set::Standing) else {
            return [Vec3A::ZERO; 4];
        };
        let towards = match site.kind {
            FacetKind::Fixture(face) => face.normal(),
            _ => panel_normal(&site.layer).unwrap_or_default() * side,
        };
        let share = if site.kind == FacetKind::Ceiling { DAYLIGHT_FROM_BELOW } else { 1.0 };
        let corners = self.daylight.corners(self.world, site.cell, site.layer, towards);
        let reach = if corners == [1.0; 4] { 2 } else { i32::from(SPILL_CELLS) + 1 };
        visited.add_nearby(site.cell, reach);
        corners.map(|exposure| Vec3A::from(color) * share * exposure)
    }

    /// The light that comes from no one direction.
    fn ambient(&self, site: &Site, spot: Spot, [north_west, north_east, south_west, south_east]: [Vec3A; 4]) -> Vec3A {
        if self.set == Set::Passing {
            return Vec3A::ZERO;
        }
        let place = (spot.point.truncate() - centre_of(site.cell) + 0.5).as_vec2();
        let north = north_west + (north_east - north_west) * place.x;
        let south = south_west + (south_east - south_west) * place.x;
        let shade = if self.side_shading { side_shade(spot.normal.y as f32) } else { 1.0 };
        (Vec3A::from(self.world.atmosphere.ambient) + north + (south - north) * place.y) * shade
    }
}

/// Mirrors and portals turn a ray by quarters or flip it, so the sun can seem to be in at most eight directions.
fn ways_to(sun: Sunlight) -> impl Iterator<Item = DVec3> {
    let DVec3 { x, y, z } = sun.towards;
    let ways = [(x, y), (-x, y), (x, -y), (-x, -y), (y, x), (-y, x), (y, -x), (-y, -x)];
    let ways = ways.map(|(x, y)| DVec3::new(x, y, z));
    let is_new = move |&index: &usize| ways[..index].iter().all(|way| way.distance_squared(ways[index]) > 1e-9);
    (0..ways.len()).filter(is_new).map(move |index| ways[index])
}

/// How much of the sun a surface takes.
///
/// Light goes by the cosine, but a pixel's value goes by about the square root of its light.
fn sunlit(spot: Spot, towards: DVec3) -> f32 {
    if spot.normal == DVec3::ZERO { ROUNDED } else { spot.normal.dot(towards).max(0.0) as f32 }.sqrt()
}

/// How much of a lamp arrives. It falls smoothly to nothing at the lamp's radius, so that lamps further off can be skipped.
fn falloff(spot: Spot, source: &Source) -> f32 {
    let offset = (source.image - spot.point).as_vec3();
    let distance_squared = offset.length_squared();
    let remaining = (1.0 - distance_squared / (source.radius * source.radius) as f32).max(0.0);
    let facing = match spot.normal {
        DVec3::ZERO => ROUNDED * distance_squared.sqrt(),
        normal => offset.dot(normal.as_vec3()).max(0.0),
    };
    remaining.powi(3) * (DIRECT * facing / (distance_squared + FLAME).sqrt() + SCATTERED)
}
