//! A frame's lamps, and their images in mirrors and beyond portals.

use std::collections::HashMap;

use glam::{DVec2, DVec3, Vec3A};

use crate::{
    render::buckets::Buckets,
    world::{Shape, World, cell_of, changes::Region, light::PointLight, nearest_on_segment, offset_in_cell},
};

/// Among many mirrors, a lamp shines from only this many images: those by the fewest and nearest.
const MOST_IMAGES: usize = 12;
/// A lamp that is sunk this little into a floor or a ceiling is taken to be just outside it.
const SUNK: f64 = 0.25;
const JUST_OUTSIDE: f64 = 0.02;

/// A lamp as some surfaces see it: directly, or by so many mirrors and portals.
#[derive(Clone, Copy, PartialEq)]
pub struct Source {
    /// Where it seems to be.
    pub image: DVec3,
    pub lamp: DVec3,
    pub bounces: u8,
    /// A ray that gets this near has arrived.
    pub slack: f64,
    pub color: Vec3A,
    pub radius: f64,
    pub flicker: f32,
}

#[derive(Default)]
pub struct Sources {
    lights: Vec<PointLight>,
    /// Light by light, with each one's images after it.
    list: Vec<Source>,
    buckets: Buckets,
}

impl Source {
    /// About the most light that it gives within `margin` of a point.
    pub fn most_within(&self, point: DVec3, margin: f64) -> f32 {
        let nearest = (self.image.distance(point) - margin).max(0.0);
        self.color.max_element() * (1.0 - (nearest / self.radius).powi(2) as f32).powi(3)
    }

    pub fn region(&self) -> Region {
        Region::around(self.image.truncate(), self.radius)
    }
}

impl Sources {
    /// Takes a new frame's lights, and returns where they shine differently. The world has `changed` in some regions.
    pub fn update(&mut self, world: &World, lights: Vec<PointLight>, changed: &[Region]) -> Vec<Region> {
        let mut relit = Vec::new();
        if changed.is_empty() && lights == self.lights {
            return relit;
        }
        let key = |light: &PointLight| (light.identity(), light.elevation.to_bits(), light.flicker.to_bits());
        let old_list = std::mem::take(&mut self.list);
        let mut old: HashMap<_, Vec<&[Source]>> = HashMap::new();
        for (light, sources) in self.lights.iter().zip(old_list.chunk_by(|_, next| next.bounces > 0)) {
            old.entry(key(light)).or_default().push(sources);
        }
        let is_reshaped = |source: &Source| changed.iter().any(|region| region.overlaps(source.region()));
        for light in &lights {
            let before = old.get_mut(&key(light)).and_then(Vec::pop).unwrap_or_default();
            let is_stale = before.is_empty() || before.iter().any(is_reshaped);
            let now = if is_stale { sources_of(world, light) } else { before.to_vec() };
            if now != before {
                relit.extend(before.iter().chain(&now).map(Source::region));
            }
            self.list.extend(now);
        }
        relit.extend(old.into_values().flatten().flatten().map(Source::region));
        self.lights = lights;
        self.buckets.fill(world.grid.size(), self.list.iter().map(|source| (source.image.truncate(), source.radius)));
        relit
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// Those that shine within `margin` of a point, always in the same order.
    pub fn around(&self, point: DVec3, margin: f64) -> Vec<&Source> {
        if self.is_empty() {
            return Vec::new();
        }
        let reaches = |&index: &usize| self.list[index].image.distance(point) < self.list[index].radius + margin;
        let mut near: Vec<_> = self.buckets.near(point.truncate(), point.truncate(), margin).filter(reaches).collect();
        near.sort_unstable();
        near.into_iter().map(|index| &self.list[index]).collect()
    }

    /// Whether any shines over a segment of the map.
    pub fn reach(&self, from: DVec2, to: DVec2) -> bool {
        self.buckets.near(from, to, 0.0).any(|index| {
            let Source { image, radius, .. } = self.list[index];
            nearest_on_segment(from, to, image.truncate()).distance_squared(image.truncate()) < radius * radius
        })
    }
}

/// The light itself, and then its images.
fn sources_of(world: &World, light: &PointLight) -> Vec<Source> {
    let PointLight { at, mut elevation, color, radius, flicker } = *light;
    let mut slack = 1e-6;
    let cell = cell_of(at);
    for layer in world.layers(cell) {
        let (floor, ceiling) = layer.gap(offset_in_cell(at));
        if !(floor - SUNK..ceiling + SUNK).contains(&light.elevation) {
            continue;
        }
        elevation = light.elevation.min(ceiling - JUST_OUTSIDE).max(floor + JUST_OUTSIDE);
        // A pillar with a lamp inside is a lamp post, and does not hide it.
        if let Some(fixture) = layer.fixture.filter(|fixture| elevation < layer.top_of(fixture))
            && let Shape::Pillar { radius } = fixture.shape
            && fixture.shape.clearance(cell, at).0 < 0.0
        {
            slack = 2.0 * radius + 0.1;
        }
        if (floor..ceiling).contains(&light.elevation) {
            break;
        }
    }

    let lamp = at.extend(elevation);
    let direct = Source { image: lamp, lamp, bounces: 0, slack, color: color.into(), radius, flicker: flicker as f32 };
    let mut sources = vec![direct];
    for image in world.images(lamp, radius) {
        // A mirror that is several cells wide gives the same image in each.
        let is_known = |known: &Source| known.bounces > 0 && known.image.distance_squared(image.point) < 1e-12;
        if sources.len() <= MOST_IMAGES && !sources.iter().any(is_known) {
            sources.push(Source { image: image.point, bounces: image.bounces, ..direct });
        }
    }
    sources
}
