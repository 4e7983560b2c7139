//! How far a sound carries: from cell to cell through open air, round corners and through portals.

use std::collections::HashSet;

use glam::DVec3;

use super::{Finish, Ground, Layer, Shape, World, layer::LEVEL, spot::Spot};
use crate::level::Face;

/// No sound carries further than this many steps.
const LOUDEST: u32 = 256;

/// The places that one sound gets to.
pub struct Audible {
    spots: HashSet<Spot>,
}

impl Audible {
    /// `source` is where the feet of whatever made it are. A step is one cell along, or one up or down after the first.
    pub fn new(world: &World, source: DVec3, steps: u32) -> Self {
        let mut spots = HashSet::new();
        let mut by_steps: Vec<Vec<(Spot, &Layer)>> = vec![Vec::new(); steps.min(LOUDEST) as usize + 1];
        by_steps[0].extend(world.layer_at(source).map(|layer| (Spot::new(layer, source.truncate()), layer)));
        for step in 0..by_steps.len() {
            while let Some((spot, layer)) = by_steps[step].pop() {
                if !spots.insert(spot) {
                    continue;
                }
                if passes_panel(layer) {
                    by_steps[step].push((spot.across_panel(), layer));
                }
                for face in Face::ALL {
                    for passage in spot.passages(world, layer, face) {
                        for next in world.layers(passage.cell()) {
                            let lowered = next.raised(-passage.rise);
                            let climb = (lowered.slot.floor - layer.slot.floor).abs() - 1.0;
                            let cost = if climb.is_finite() { 1 + climb as usize } else { 1 };
                            if passes_between(layer, face, &lowered, passage.entry)
                                && let Some(later) = by_steps.get_mut(step + cost)
                            {
                                later.push((Spot::new(next, passage.point), next));
                            }
                        }
                    }
                }
            }
        }
        Self { spots }
    }

    /// Whether it is heard by someone whose feet are here.
    pub fn reaches(&self, world: &World, feet: DVec3) -> bool {
        world.layer_at(feet).is_some_and(|layer| self.spots.contains(&Spot::new(layer, feet.truncate())))
    }
}

/// Whether a layer's panel is open-work, ajar, or lower than the room.
fn passes_panel(layer: &Layer) -> bool {
    layer.fixture.is_some_and(|fixture| match fixture.shape {
        Shape::Panel { slid, .. } => {
            fixture.finish == Finish::SeeThrough || slid > 0.0 || layer.top_of(&fixture) < layer.slot.ceiling - LEVEL
        }
        _ => false,
    })
}

fn passes_between(from: &Layer, exit: Face, to: &Layer, entry: Face) -> bool {
    let is_filled = to.fixture.is_some_and(|fixture| matches!(fixture.shape, Shape::Block { .. }));
    // Even under the sky, a wall that is as high as the room is meant to shut it off.
    let is_walled_off = matches!(to.ground, Ground::Top | Ground::Sheer) && to.slot.floor >= from.slot.ceiling - LEVEL;
    let has_air = [-0.5, 0.5].into_iter().any(|along| {
        let here = exit.normal() / 2.0 + exit.normal().perp() * along;
        let there = entry.normal() / 2.0 - entry.normal().perp() * along;
        from.overlap(here, to, there) > LEVEL
    });
    has_air && !is_filled && !is_walled_off
}
