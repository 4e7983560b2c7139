//! Ways across a level for a body of some size.
//!
//! 1. [`lattice`] lays 8 x 8 points over a cell, and [`footing`] finds those where the body fits.
//! 2. [`graph`] makes a node of each patch of such points, and [`crossing`] joins those of neighbouring cells.
//!    An empty cell is one node, and a thin wall or a row of barrels cuts it in two.
//! 3. [`field`] counts the steps from each node to a goal. One count serves any number of chasers.
//! 4. [`choices`] ranks the next nodes, and [`steering`] picks the point to walk towards.
//!
//! All of it is worked out when first wanted, and kept until something near it changes. What is
//! kept never alters an answer, so a loaded game goes on exactly as the saved one would have.

mod choices;
mod crossing;
mod field;
mod footing;
mod graph;
mod lattice;
mod ledges;
mod lifts;
mod locating;
mod steering;
mod surroundings;

use std::collections::HashSet;

use glam::{DVec2, DVec3, IVec2};

use super::{
    World, cell_of,
    parts::{Part, PartKind},
};
use graph::Graph;
pub use lifts::LiftCalls;
pub use steering::{Request, Stride};

/// Past this many sizes of body, all that was kept is dropped.
const MOST_GRAPHS: usize = 64;

/// Who a way is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gauge {
    pub radius: f64,
    pub height: f64,
    pub flies: bool,
    pub takes_portals: bool,
    pub calls_lifts: bool,
    pub avoids_props: bool,
    /// Whether bodies that stand still are in its way.
    pub avoids_bodies: bool,
}

impl Gauge {
    /// Whether it can have this part, a lift, at whichever end it likes.
    fn calls(&self, part: &Part) -> bool {
        self.calls_lifts && !self.flies && matches!(part.kind, PartKind::Lift { .. }) && part.name.is_none()
    }
}

/// An upright cylinder.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Obstacle {
    pub feet: DVec3,
    pub radius: f64,
    pub height: f64,
}

impl Obstacle {
    fn bits(&self) -> [u64; 5] {
        [self.feet.x, self.feet.y, self.feet.z, self.radius, self.height].map(f64::to_bits)
    }

    fn at(&self) -> DVec2 {
        self.feet.truncate()
    }

    /// The first and the last cell in which a body of this radius could touch it.
    fn reach(&self, radius: f64) -> (IVec2, IVec2) {
        (cell_of(self.at() - self.radius - radius), cell_of(self.at() + self.radius + radius))
    }
}

/// As much of a moving part's state as a way depends on: where it has settled, and a pushwall's cells.
type Settled = (f64, [Option<IVec2>; 2]);

/// Where a part is taken to be. Anyone can open a plain door, and any other is a wall until it is fully open.
fn settled_progress(part: &Part) -> f64 {
    match part.kind {
        PartKind::Door { .. } => f64::from(part.is_plain_door() || part.progress >= 1.0),
        _ => f64::from(part.progress >= 0.5),
    }
}

fn settled(part: &Part) -> Settled {
    let cells = if let PartKind::Pushwall { covered, .. } = &part.kind { &covered[..] } else { &[] };
    (settled_progress(part), [0, 1].map(|index| Some(cells.get(index)?.0)))
}

#[derive(Default)]
pub struct Ways {
    graphs: Vec<Graph>,
    props: Vec<Obstacle>,
    standing: Vec<Obstacle>,
    parts: Vec<Settled>,
    /// The world's latest change when its parts were last looked at.
    checked: u64,
}

impl Ways {
    /// Takes the props, and the bodies that stand still, as they now are.
    pub fn set_obstacles(&mut self, world: &World, props: Vec<Obstacle>, standing: Vec<Obstacle>) {
        for (old, new, are_bodies) in [(&mut self.props, props, false), (&mut self.standing, standing, true)] {
            let avoids = |gauge: Gauge| if are_bodies { gauge.avoids_bodies } else { gauge.avoids_props };
            let mut affected = self.graphs.iter_mut().filter(|graph| avoids(graph.gauge)).peekable();
            if affected.peek().is_some() && *old != new {
                let gone = missing_from(&new, old);
                let come = missing_from(old, &new);
                affected.for_each(|graph| graph.move_obstacles(world, &gone, &come));
            }
            *old = new;
        }
    }

    /// Drops what depended on a cell that has been given another tile.
    pub fn reshape(&mut self, world: &World, cell: IVec2) {
        self.graphs.iter_mut().for_each(|graph| graph.reshape(world, cell, cell));
    }

    fn follow_parts(&mut self, world: &World) {
        if std::mem::replace(&mut self.checked, world.changes.latest) == world.changes.latest {
            return;
        }
        let now: Vec<Settled> = world.parts.iter().map(settled).collect();
        for ((part, new), old) in world.parts.iter().zip(&now).zip(&self.parts).filter(|((_, new), old)| new != old) {
            for graph in self.graphs.iter_mut().filter(|graph| !graph.gauge.calls(part)) {
                graph.reshape(world, part.first, part.last);
                new.1.iter().chain(&old.1).flatten().for_each(|&cell| graph.reshape(world, cell, cell));
            }
        }
        self.parts = now;
    }

    /// The next stride of a request, for a body whose feet are at `feet`. `None` if there is no way.
    pub fn stride(&mut self, world: &World, gauge: Gauge, feet: DVec3, request: Request) -> Option<Stride> {
        self.follow_parts(world);
        self.graphs.retain(|graph| !graph.is_overgrown());
        let index = self.graphs.iter().position(|graph| graph.gauge == gauge).unwrap_or_else(|| {
            if self.graphs.len() == MOST_GRAPHS {
                self.graphs.clear();
            }
            let mut graph = Graph::new(gauge);
            if gauge.avoids_props {
                graph.move_obstacles(world, &[], &self.props);
            }
            if gauge.avoids_bodies {
                graph.move_obstacles(world, &[], &self.standing);
            }
            self.graphs.push(graph);
            self.graphs.len() - 1
        });
        self.graphs[index].stride(world, feet, request)
    }
}

/// Those of `wanted` that are not in `list`.
fn missing_from(list: &[Obstacle], wanted: &[Obstacle]) -> Vec<Obstacle> {
    let known: HashSet<_> = list.iter().map(Obstacle::bits).collect();
    wanted.iter().filter(|obstacle| !known.contains(&obstacle.bits())).copied().collect()
}
