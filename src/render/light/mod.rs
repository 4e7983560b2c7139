//! The light on every surface, worked out when it is first seen and kept until something near it changes.
//!
//! A level is cut into [`facet`]s, each a cell's worth of floor, ceiling or wall. Each gets a small [`lightmap`], which
//! the painter reads as it reads a texture. [`bake`] fills one in, to a [`grain`] that suits its distance, from:
//!
//! - the sun and the lamps of [`sources`]. A texel looks back at each along [`rays`], which are the same as a shot's,
//!   so shadows agree with the picture. [`lattice`] spends those rays where a shadow has an edge.
//! - the [`daylight`] that spills in from under the sky.
//! - the [`occlusion`] that darkens corners.
//!
//! There are two sets of lightmaps. The *standing* set holds all that seldom changes, in fine detail. The *passing* set
//! holds shots, flashes and wandering lamps, coarsely, so that it is cheap to redo on every frame.

mod bake;
mod daylight;
mod facet;
mod grain;
mod lattice;
mod lightmap;
mod occlusion;
mod optics;
mod rays;
mod sources;
mod visited;

use std::collections::HashMap;

use foldhash::fast::FixedState;
use glam::DVec2;

use crate::world::{World, changes::Region, light::PointLight};
use bake::Baker;
pub use bake::{DIRECT, FLAME, ROUNDED, SCATTERED, side_shade};
use daylight::Daylight;
pub use facet::{Facet, FacetKind};
pub use grain::Range;
pub use lightmap::Lightmap;
use optics::Optics;
use sources::Sources;

/// Past this, a set drops the lightmaps that the last frame did not use.
const MOST_BYTES: usize = 16 << 20;
/// With more changes than this, starting afresh is quicker than finding what they touch.
const MOST_REGIONS: usize = 128;

type Lightmaps = HashMap<Facet, Lightmap, FixedState>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Set {
    Standing,
    Passing,
}

#[derive(Default)]
pub struct Lights {
    /// By [`Set`].
    sets: [Kept; 2],
    /// The world's latest change when the lightmaps were last checked.
    checked: u64,
    side_shading: bool,
    optics: Optics,
    frame: u32,
}

#[derive(Default)]
struct Kept {
    lightmaps: Lightmaps,
    bytes: usize,
    sources: Sources,
}

/// What one thread has baked during a frame. The threads share it only afterwards, so that none waits for another.
#[derive(Default)]
pub struct Bakery {
    fresh: [Lightmaps; 2],
    daylight: Daylight,
}

impl Lights {
    /// Takes a new frame's lights, and drops each lightmap that is no longer right.
    pub fn update(&mut self, world: &World, lights: &[PointLight], side_shading: bool) {
        let changed = world.changes.since(self.checked).filter(|_| side_shading == self.side_shading);
        if changed.is_none() {
            self.optics = Optics::of(world);
        }
        if changed.as_ref().is_none_or(|changed| self.optics.update(world, changed)) {
            self.sets = Default::default();
        }
        let changed = changed.unwrap_or_default();
        for (kept, is_standing) in self.sets.iter_mut().zip([true, false]) {
            let own = lights.iter().filter(|light| world.atmosphere.is_standing(light) == is_standing);
            let relit = kept.sources.update(world, own.copied().collect(), &changed);
            kept.drop_stale(&changed, &relit);
            if kept.bytes > MOST_BYTES {
                kept.retain(|_, lightmap| lightmap.was_used_in(self.frame));
            }
        }
        self.checked = world.changes.latest;
        self.side_shading = side_shading;
        self.frame = self.frame.wrapping_add(1);
    }

    /// Keeps what a thread has baked.
    pub fn collect(&mut self, bakery: &mut Bakery) {
        for (kept, fresh) in self.sets.iter_mut().zip(&mut bakery.fresh) {
            for (facet, lightmap) in fresh.drain() {
                kept.bytes += lightmap.bytes();
                kept.bytes -= kept.lightmaps.insert(facet, lightmap).map_or(0, |twin| twin.bytes());
            }
        }
        bakery.daylight.forget();
    }

    pub fn has_passing(&self) -> bool {
        !self.sets[Set::Passing as usize].sources.is_empty()
    }

    /// Whether a passing light may reach some point of a segment.
    #[inline]
    pub fn is_passing_near(&self, from: DVec2, to: DVec2) -> bool {
        self.has_passing() && self.sets[Set::Passing as usize].sources.reach(from, to)
    }

    /// A facet's lightmap, which is baked now if nobody has it.
    #[inline]
    pub fn lightmap<'a>(&'a self, world: &World, set: Set, facet: Facet, bakery: &'a mut Bakery) -> &'a Lightmap {
        let lightmap = match self.sets[set as usize].lightmaps.get(&facet) {
            Some(lightmap) => lightmap,
            None => self.fresh(world, set, facet, bakery),
        };
        lightmap.use_in(self.frame);
        lightmap
    }

    #[inline(never)]
    fn fresh<'a>(&self, world: &World, set: Set, facet: Facet, bakery: &'a mut Bakery) -> &'a Lightmap {
        let Self { side_shading, ref optics, .. } = *self;
        let Bakery { fresh, daylight } = bakery;
        let sources = &self.sets[set as usize].sources;
        let bake = || Baker { world, set, sources, side_shading, optics, daylight }.bake(facet);
        fresh[set as usize].entry(facet).or_insert_with(bake)
    }
}

impl Kept {
    /// Drops the lightmaps whose rays went where the world has `changed`, and those that lie where it is `relit`.
    fn drop_stale(&mut self, changed: &[Region], relit: &[Region]) {
        match changed.len() + relit.len() {
            0 => {}
            1..=MOST_REGIONS => self.retain(|facet, lightmap| {
                let is_reshaped = changed.iter().any(|&region| lightmap.depends_on.overlaps(region));
                !is_reshaped && !relit.iter().any(|region| region.overlaps(Region::of(facet.cell).grown(1)))
            }),
            _ => self.retain(|_, _| false),
        }
    }

    fn retain(&mut self, keeps: impl Fn(&Facet, &Lightmap) -> bool) {
        self.lightmaps.retain(|facet, lightmap| keeps(facet, lightmap));
        self.bytes = self.lightmaps.values().map(Lightmap::bytes).sum();
    }
}
