//! Which node a body, or a goal, is in.

use glam::{DVec2, DVec3};

use super::{
    graph::{Graph, Node, NodeId},
    lattice,
};
use crate::world::{
    World, cell_of, cells_between, centre_of,
    physique::{LEDGE, STEP, knee_height},
    spot::Spot,
};

impl Graph {
    /// The node that a body is in, and its nearest point. On a lift under way, there is one for each end.
    pub fn locate(&mut self, world: &World, feet: DVec3) -> Vec<(NodeId, u32)> {
        let at = feet.truncate();
        let cell = cell_of(at);
        let Some(own) = world.layer_in(cell, at, feet.z + knee_height(self.gauge.height)) else { return Vec::new() };
        let mut found: Vec<(NodeId, u32)> = Vec::new();
        for id in self.nodes_in(world, cell) {
            let Node { layer, patch, lift, .. } = &self.nodes[id];
            let is_elsewhere = lift.is_some_and(|(part, end)| world.parts[part].progress == 1.0 - end);
            if layer.deck != own.deck || is_elsewhere {
                continue;
            }
            // A smaller body may stand nearer to a panel than any point on its own side of it.
            let is_divided = layer.fixture.is_some() && self.nodes[id].clutter != 0;
            let is_own_side = |point| Spot::new(layer, self.point(id, point)) == Spot::new(layer, at);
            let points = if is_divided { lattice::those(patch.points, is_own_side) } else { patch.points };
            found.extend(self.lattice.nearest_of(points, at - cell.as_dvec2()).map(|point| (id, point)));
        }
        found.sort_by_key(|&(id, point)| self.point(id, point).distance_squared(at).to_bits());
        let first = found.first().map(|&(id, _)| (id, self.nodes[id].lift));
        found.retain(|&(id, _)| first.is_some_and(|(first, lift)| id == first || self.nodes[id].lift != lift));
        found
    }

    /// For a body in a cell where it does not fit: the nodes next to it that it could touch, nearest first.
    pub fn around(&mut self, world: &World, feet: DVec3) -> Vec<(NodeId, u32)> {
        let at = feet.truncate();
        let knee = DVec3::Z * knee_height(self.gauge.height);
        let mut found = Vec::new();
        for cell in cells_between(cell_of(at) - 1, cell_of(at) + 1) {
            for id in self.nodes_in(world, cell) {
                let Some(point) = self.lattice.nearest_of(self.nodes[id].patch.points, at - cell.as_dvec2()) else {
                    continue;
                };
                let there = self.feet_at(id, self.point(id, point));
                if (there.z - feet.z).abs() <= STEP + LEDGE && world.in_touch(feet + knee, there + knee) {
                    found.push((id, point));
                }
            }
        }
        found.sort_by_key(|&(id, point)| self.point(id, point).distance_squared(at).to_bits());
        found
    }

    /// The nodes that count as a goal. Most chasers have the same one, so the latest is kept.
    pub fn goals(&mut self, world: &World, goal: DVec3) -> Vec<NodeId> {
        if let Some((_, _, known)) =
            self.last_goal.as_ref().filter(|last| (last.0, last.1) == (goal, world.changes.latest))
        {
            return known.clone();
        }
        let own = self.locate(world, goal);
        let found = if own.is_empty() { self.around(world, goal) } else { own };
        let mut goals: Vec<NodeId> = found.into_iter().map(|(id, _)| id).collect();
        // A door that has begun to open will not keep anyone from a goal in its doorway for long.
        if let Some(&Node { cell, layer, .. }) = goals.first().map(|&id| &self.nodes[id])
            && world.part_in(&layer).is_some_and(|(_, part)| part.is_ajar())
        {
            goals = self.nodes_in(world, cell).filter(|&id| self.nodes[id].layer.deck == layer.deck).collect();
        }
        goals.sort_unstable();
        self.last_goal = Some((goal, world.changes.latest, goals.clone()));
        goals
    }

    /// Where a point of a node is on the map.
    pub fn point(&self, id: NodeId, point: u32) -> DVec2 {
        self.nodes[id].cell.as_dvec2() + self.lattice.place(point)
    }

    pub fn feet_at(&self, id: NodeId, at: DVec2) -> DVec3 {
        let Node { cell, layer, .. } = &self.nodes[id];
        at.extend(layer.floor().at(at - centre_of(*cell)))
    }
}
