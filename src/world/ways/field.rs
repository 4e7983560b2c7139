//! The steps from each node to one goal: Dijkstra's search outwards from the goal, a ring at a time.

use std::collections::VecDeque;

use super::graph::{Graph, NodeId};
use crate::world::World;

const UNKNOWN: u32 = u32::MAX;

pub struct Field {
    /// The nodes that count as the goal.
    pub goals: Vec<NodeId>,
    /// No further ring is begun once it knows this many nodes.
    pub budget: usize,
    /// By node. Only counts below `next_ring` are final.
    steps: Vec<u32>,
    next_ring: u32,
    /// The nodes that may be in the next ring, in the one after it, and so on.
    rings: VecDeque<Vec<NodeId>>,
    known: usize,
}

impl Field {
    pub fn new(goals: Vec<NodeId>, budget: usize) -> Self {
        let mut field = Self { goals, budget, steps: Vec::new(), next_ring: 0, rings: VecDeque::new(), known: 0 };
        for goal in field.goals.clone() {
            field.offer(goal, 0);
        }
        field
    }

    fn offer(&mut self, node: NodeId, steps: u32) {
        if self.steps.len() <= node {
            self.steps.resize(node + 1, UNKNOWN);
        }
        if steps < self.steps[node] {
            self.steps[node] = steps;
            let ring = (steps - self.next_ring) as usize;
            if self.rings.len() <= ring {
                self.rings.resize(ring + 1, Vec::new());
            }
            self.rings[ring].push(node);
        }
    }

    /// Searches one step further, and says whether it could.
    fn widen(&mut self, graph: &mut Graph, world: &World) -> bool {
        let Some(ring) = self.rings.pop_front_if(|_| self.known < self.budget) else { return false };
        let steps = self.next_ring;
        self.next_ring += 1;
        for node in ring {
            if self.steps[node] == steps {
                self.known += 1;
                for &(from, cost) in graph.entries(world, node) {
                    self.offer(from, steps + cost);
                }
            }
        }
        true
    }

    /// The steps from a node to the goal, if there is a way of `most` or fewer.
    pub fn steps(&mut self, graph: &mut Graph, world: &World, node: NodeId, most: u32) -> Option<u32> {
        loop {
            if let Some(&steps) = self.steps.get(node).filter(|&&steps| steps < self.next_ring) {
                return (steps <= most).then_some(steps);
            }
            if self.next_ring > most || !self.widen(graph, world) {
                return None;
            }
        }
    }
}
