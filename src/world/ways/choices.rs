//! The nodes that a body could make for next: those beside its own, and those that lie diagonally.

use super::{
    graph::{Exit, NodeId},
    lattice,
    steering::Pilot,
};
use crate::{
    level::Face,
    world::{centre_of, physique::STEP},
};

/// A node to make for.
#[derive(Clone, Copy)]
pub struct Choice {
    pub node: NodeId,
    pub steps: u32,
    /// `None` for the body's own node, or one that lies diagonally.
    pub exit: Option<Exit>,
    /// The two nodes that a diagonal passes between.
    pub sides: Option<[NodeId; 2]>,
}

impl Pilot<'_> {
    /// Its own node and those around it that lead to the goal, with the best one last.
    pub fn choices(&mut self, here: NodeId, steps: u32) -> Vec<Choice> {
        let mut choices = Vec::with_capacity(9);
        choices.push(Choice { node: here, steps, exit: None, sides: None });
        let mut level_with: [Option<NodeId>; 4] = [None; 4];
        for &exit in self.graph.exits(self.world, here).iter() {
            let Some(from_there) = self.steps(exit.to, steps + 1) else { continue };
            // The way by this exit, less the one step that any exit costs.
            let by_exit = if self.request.flees { from_there } else { from_there + exit.cost - 1 };
            choices.push(Choice { node: exit.to, steps: by_exit, exit: Some(exit), sides: None });
            if let Some(face) = exit.face.filter(|_| self.is_simple(here, &exit)) {
                level_with[face as usize] = Some(exit.to);
            }
        }
        for (one, other) in Face::ALL.into_iter().zip([Face::South, Face::West, Face::North, Face::East]) {
            let (Some(left), Some(right)) = (level_with[one as usize], level_with[other as usize]) else { continue };
            // A corner is nearer to the goal only by way of a side that is.
            let leads_on = |side: NodeId| choices.iter().any(|choice| choice.node == side && choice.steps <= steps);
            if !(self.request.flees || leads_on(left) || leads_on(right)) {
                continue;
            }
            let (Some(corner), by_right) = (self.beyond(left, other), self.beyond(right, one)) else { continue };
            let rise = self.node(corner).layer.slot.floor - self.node(here).layer.slot.floor;
            let is_one_step = rise <= STEP + 1e-9 || self.graph.gauge.flies || !self.node(corner).layer.is_level();
            if by_right == Some(corner)
                && is_one_step
                && let Some(steps) = self.steps(corner, steps + 2)
            {
                choices.push(Choice { node: corner, steps, exit: None, sides: Some([left, right]) });
            }
        }
        let goal = self.request.goal.truncate();
        choices.sort_by_key(|choice| {
            let cell = self.node(choice.node).cell;
            // Where it is already is no way on, however near it is, unless it is the goal.
            let is_idle = choice.node == here && steps > 0;
            (choice.steps, is_idle, centre_of(cell).distance(goal).to_bits(), cell.y, cell.x)
        });
        if !self.request.flees {
            choices.reverse();
        }
        choices
    }

    /// Whether a diagonal may cut across an exit.
    fn is_simple(&self, from: NodeId, exit: &Exit) -> bool {
        // Among storeys, a flier or one who drops has to come into each cell at the right height.
        let drop = self.node(from).layer.floor().lowest() - self.node(exit.to).layer.floor().highest();
        let keeps_its_height = self.world.is_flat() || !self.graph.gauge.flies && drop <= STEP;
        // Nor would it call a lift that it only brushes.
        let has_lift = self.has_lift(from) && !self.world.is_flat() || self.has_lift(exit.to);
        exit.cost == 1 && !exit.is_portal && keeps_its_height && !has_lift && self.is_even(from, exit)
    }

    /// Whether it does not matter, clutter aside, where along its side an exit is taken.
    pub fn is_even(&self, from: NodeId, exit: &Exit) -> bool {
        let is_level = !exit.is_portal && self.node(from).layer.is_level() && self.node(exit.to).layer.is_level();
        is_level || exit.face.is_some_and(|face| exit.points == self.node(from).patch.points & lattice::edge(face))
    }

    fn beyond(&mut self, from: NodeId, face: Face) -> Option<NodeId> {
        let exits = self.graph.exits(self.world, from);
        exits.iter().rfind(|exit| exit.face == Some(face) && self.is_simple(from, exit)).map(|exit| exit.to)
    }
}
