//! Lifts that a way passes by, over or under, and that have to be at the right end for that.

use glam::{DVec3, IVec2};

use super::{
    graph::{Exit, NodeId},
    lattice, settled_progress,
    steering::{Pilot, Stride},
};
use crate::world::{Layer, cell_of, cells_between, nearest_offset, parts::Part, touches};

/// A lift is sent away when the body is this near to touching its shaft, in cells.
const WARNING: f64 = 0.3;

/// A lift, and the progress that it must be at.
pub type Call = (usize, f64);

/// The lifts that one stride depends on.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LiftCalls {
    /// The one that the body is about to board, or to ride.
    pub next: Option<Call>,
    /// The one that it is leaving, which has to stay until it has.
    pub own: Option<Call>,
    /// One that would bar its way at the other end.
    pub passed: Option<Call>,
}

impl LiftCalls {
    /// The most urgent first: of two calls to one lift, only the first counts.
    pub fn each(self) -> impl Iterator<Item = Call> {
        [self.next, self.own, self.passed].into_iter().flatten()
    }
}

/// A lift that lets a body by at one end only.
#[derive(Clone, Copy)]
pub struct Barrier {
    /// To that end.
    pub call: Call,
    pub bars_now: bool,
}

impl Pilot<'_> {
    /// The same stride, with a call to any lift that it would brush against.
    pub fn clear_of_lifts(&self, stride: Stride) -> Stride {
        if stride.waits || stride.lifts.passed.is_some() || !self.graph.gauge.calls_lifts {
            return stride;
        }
        let radius = self.graph.gauge.radius;
        let ahead = self.feet.truncate().move_towards(stride.towards, WARNING);
        let cells = cells_between(cell_of(ahead - radius), cell_of(ahead + radius));
        let shafts = cells.filter(|&cell| self.world.stack(cell).has_parts && touches(cell, ahead, radius));
        let barriers = shafts.filter_map(|cell| self.barrier(cell, ahead.extend(self.feet.z), None));
        let passed = barriers.max_by_key(|barrier| barrier.bars_now).map(|barrier| barrier.call);
        Stride { lifts: LiftCalls { passed, ..stride.lifts }, ..stride }
    }

    /// A lift that passes through the floor on either side of an exit, or comes down over it.
    pub fn lift_across(&self, here: NodeId, exit: &Exit) -> Option<Barrier> {
        let is_shaft = |id: &NodeId| self.node(*id).lift.is_none() && self.has_lift(*id);
        let mut shafts = [exit.to, here].into_iter().filter(|_| !exit.is_portal).filter(is_shaft);
        shafts.find_map(|id| {
            let edge = self.graph.point(here, lattice::each(exit.points).next()?);
            let feet = self.graph.feet_at(here, edge).max(self.graph.feet_at(exit.to, edge));
            self.barrier(self.node(id).cell, feet, Some(self.node(id).layer.deck))
        })
    }

    /// Whether a lift that the body can call runs in the cell of a node.
    pub fn has_lift(&self, id: NodeId) -> bool {
        self.lifts_in(self.node(id).cell).next().is_some()
    }

    fn lifts_in(&self, cell: IVec2) -> impl Iterator<Item = usize> {
        let world = self.world;
        let stack = world.stack(cell);
        let tiles = if stack.has_parts { &stack.tiles[..] } else { &[] };
        let parts = tiles.iter().filter_map(|id| world.tiles[id.index()].part).map(usize::from);
        parts.filter(|&part| self.graph.gauge.calls(&world.parts[part]))
    }

    /// A lift of `cell` that can keep a body out of it, or out of one of its decks.
    fn barrier(&self, cell: IVec2, feet: DVec3, deck: Option<u8>) -> Option<Barrier> {
        let world = self.world;
        let offset = nearest_offset(cell, feet.truncate());
        let stance = self.graph.survey(world).stance(feet.z, f64::INFINITY);
        let is_wanted = |layer: &&Layer| deck.is_none_or(|deck| layer.deck == deck);
        let admits = |layers: &[Layer]| layers.iter().filter(is_wanted).any(|layer| stance.fits(layer, offset));
        self.lifts_in(cell).find_map(|lift| {
            let admits_at = |end: f64| {
                let progress =
                    |part: &Part| if part.tile == world.parts[lift].tile { end } else { settled_progress(part) };
                admits(&world.layers_with(cell, progress))
            };
            let [at_start, at_end] = [0.0, 1.0].map(admits_at);
            let bars_now = !admits(world.layers(cell));
            (at_start != at_end).then_some(Barrier { call: (lift, f64::from(at_end)), bars_now })
        })
    }
}
