//! A frame's lights with their shadows.
//!
//! A shadow map is worked out when it is first seen, and kept until something near it moves.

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
    /// The lights of the frame before, while they are matched to this frame's.
    spare: HashMap<ShadowKey, ShadowedLight>,
}

pub struct ShadowedLight {
    pub light: PointLight,
    /// The latest change around the light that its shadow accounts for.
    stamp: u64,
    /// By deck.
    shadows: Box<[OnceLock<ShadowMap>]>,
}

impl ShadowedLight {
    #[inline]
    pub fn shadow(&self, world: &World, deck: u8) -> &ShadowMap {
        self.shadows[usize::from(deck)].get_or_init(|| ShadowMap::new(world, &self.light, deck))
    }
}

/// What a shadow depends on: the bits of a light's x, y, elevation and radius. Bits, unlike floats,
/// can be hashed. Flicker and colour are not part of it.
type ShadowKey = [u64; 4];

fn shadow_key(light: &PointLight) -> ShadowKey {
    [light.at.x, light.at.y, light.elevation, light.radius].map(f64::to_bits)
}

impl Lights {
    /// Takes a new frame's lights, and keeps each shadow that is still right.
    pub fn update(&mut self, world: &World, lights: &[PointLight]) {
        let world_changed = self.checked != world.changes.latest;
        self.checked = world.changes.latest;

        let old_keys = self.lights.iter().map(|old| shadow_key(&old.light));
        if !world_changed && old_keys.eq(lights.iter().map(shadow_key)) {
            // Only their colours can differ.
            for (old, &light) in self.lights.iter_mut().zip(lights) {
                old.light = light;
            }
            return;
        }

        let stamp_of = |light: &PointLight| {
            let north_west = cell_of(light.at - light.radius);
            let south_east = cell_of(light.at + light.radius);
            world.changes.latest_in(north_west, south_east)
        };
        let unseen = || (0..world.decks()).map(|_| OnceLock::new()).collect();
        self.spare.extend(self.lights.drain(..).map(|old| (shadow_key(&old.light), old)));
        for &light in lights {
            let is_fresh = |old: &ShadowedLight| !world_changed || old.stamp == stamp_of(&light);
            self.lights.push(match self.spare.remove(&shadow_key(&light)) {
                Some(old) if is_fresh(&old) => ShadowedLight { light, ..old },
                _ => ShadowedLight { light, stamp: stamp_of(&light), shadows: unseen() },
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
