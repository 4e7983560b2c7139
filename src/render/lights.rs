//! A frame's lights with their shadows. A shadow is worked out when first seen, and kept until something near moves.

use std::{collections::HashMap, sync::OnceLock};

use glam::DVec2;

use super::buckets::Buckets;
use crate::world::{World, cell_of, light::PointLight, shadow::ShadowMap};

#[derive(Default)]
pub struct Lights {
    lights: Vec<ShadowedLight>,
    buckets: Buckets,
    /// The world's latest change when the shadows were last checked.
    checked: u64,
    /// The sources of the frame before, while they are matched to this frame's.
    spare: HashMap<[u64; 4], ShadowedLight>,
}

pub struct ShadowedLight {
    pub light: PointLight,
    /// The latest change around the light that its shadow accounts for.
    stamp: u64,
    shadow: OnceLock<ShadowMap>,
}

impl ShadowedLight {
    #[inline]
    pub fn shadow(&self, world: &World) -> &ShadowMap {
        self.shadow.get_or_init(|| ShadowMap::new(world, &self.light))
    }
}

/// What a shadow depends on. Flicker and colour are not part of it.
fn placing(light: &PointLight) -> [u64; 4] {
    [light.at.x, light.at.y, light.elevation, light.radius].map(f64::to_bits)
}

impl Lights {
    pub fn update(&mut self, world: &World, lights: &[PointLight]) {
        let stamp_of = |light: &PointLight| {
            world.changes.latest_in(cell_of(light.at - light.radius), cell_of(light.at + light.radius))
        };
        let world_changed = std::mem::replace(&mut self.checked, world.changes.latest) != world.changes.latest;
        if !world_changed && self.lights.iter().map(|source| placing(&source.light)).eq(lights.iter().map(placing)) {
            // Only their colours can differ.
            return self.lights.iter_mut().zip(lights).for_each(|(source, &light)| source.light = light);
        }
        self.spare.extend(self.lights.drain(..).map(|source| (placing(&source.light), source)));
        for &light in lights {
            let kept =
                self.spare.remove(&placing(&light)).filter(|old| !world_changed || old.stamp == stamp_of(&light));
            self.lights.push(match kept {
                Some(old) => ShadowedLight { light, ..old },
                None => ShadowedLight { light, stamp: stamp_of(&light), shadow: OnceLock::new() },
            });
        }
        self.spare.clear();
        self.buckets.fill(world.grid.size(), lights.iter().map(|light| (light.at, light.radius)));
    }

    pub fn is_empty(&self) -> bool {
        self.lights.is_empty()
    }

    /// The lights that reach some point of a segment, and a few more.
    #[inline(always)]
    pub fn near(&self, from: DVec2, to: DVec2) -> impl Iterator<Item = &ShadowedLight> {
        self.buckets.near(from, to, 0.0).map(|index| &self.lights[index])
    }
}
