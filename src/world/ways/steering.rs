//! From the steps to a goal, to the point that a body should walk towards just now.

use glam::{DVec2, DVec3};

use super::{
    choices::Choice,
    field::Field,
    graph::{Exit, Graph, Node, NodeId},
    lattice::Points,
};
use crate::world::{
    World, cell_of, centre_of,
    parts::{Part, PartKind},
    physique::{LEDGE, STEP},
};

/// Past this many goals, the searches that were kept are dropped.
const MOST_FIELDS: usize = 512;
/// In cells: how far apart a straight line is tried, and near enough to a point to wait there.
const PROBE: f64 = 0.05;
const THERE: f64 = 0.08;

/// What a body wants of a goal.
#[derive(Clone, Copy)]
pub struct Request {
    pub goal: DVec3,
    /// To get further from it.
    pub flees: bool,
    /// How many nodes the search may take in.
    pub budget: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Stride {
    /// The point to walk towards. Through a portal, it is as far inside the wall as it is beyond the other end.
    pub towards: DVec2,
    /// The feet of a body that has got there.
    pub arrival: DVec3,
    /// The floor and the ceiling of the cell that it is making for.
    pub gap: (f64, f64),
    /// The body is where it must be, until a lift has come or it has risen or sunk far enough.
    pub waits: bool,
    /// The point is the goal, or as near as the body can get.
    pub is_last: bool,
    /// A plain door that must be open.
    pub door: Option<usize>,
    /// A lift, and the progress that it must be at.
    pub lift: Option<(usize, f64)>,
}

/// One body's look at one field.
pub(super) struct Pilot<'a> {
    pub graph: &'a mut Graph,
    field: &'a mut Field,
    pub world: &'a World,
    feet: DVec3,
    pub request: Request,
}

impl Graph {
    pub fn stride(&mut self, world: &World, feet: DVec3, request: Request) -> Option<Stride> {
        let goals = self.goals(world, request.goal);
        let known = self.fields.iter().rposition(|field| field.goals == goals && field.budget == request.budget);
        if self.fields.len() > MOST_FIELDS && known.is_none() {
            self.fields.clear();
        }
        let mut field = known.map_or_else(|| Field::new(goals, request.budget), |index| self.fields.swap_remove(index));
        let stride = Pilot { graph: self, field: &mut field, world, feet, request }.stride();
        self.fields.push(field);
        stride
    }
}

impl Pilot<'_> {
    pub fn steps(&mut self, node: NodeId, most: u32) -> Option<u32> {
        self.field.steps(self.graph, self.world, node, most)
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.graph.nodes[id]
    }

    fn stride(&mut self) -> Option<Stride> {
        let own = self.graph.locate(self.world, self.feet);
        if own.is_empty() {
            let around = self.graph.around(self.world, self.feet);
            let (id, point) = around.into_iter().find(|&(id, _)| self.steps(id, u32::MAX).is_some())?;
            return Some(self.stride_to(id, self.graph.point(id, point)));
        }
        let reachable = own.into_iter().filter_map(|(id, point)| Some((self.steps(id, u32::MAX)?, id, point)));
        let (steps, here, point) = reachable.min_by_key(|&(steps, ..)| steps)?;
        if !self.is_ready(here) {
            return Some(self.wait_in(here, point, here));
        }
        // Going on could keep it on the edge of a ledge for good, except in the open on a flat level.
        if self.is_hanging(here) && !(self.world.is_flat() && self.node(here).clutter == 0 && steps > 0) {
            return Some(Stride { waits: false, ..self.wait_in(here, point, here) });
        }

        let mut choices = self.choices(here, steps);
        if self.request.flees {
            choices.retain(|choice| choice.steps > steps);
        }
        let stride = loop {
            let choice = choices.pop()?;
            let direct = self.direct(here, choice);
            if direct.is_some() || choice.sides.is_none() {
                break self.make_for(here, point, choice, direct);
            }
        };
        let door = |id| self.world.part_in(&self.node(id).layer).filter(|(_, part)| part.is_plain_door());
        let shut_here = door(here).filter(|(_, part)| part.progress == 0.0).map(|(index, _)| index);
        Some(Stride { door: stride.door.or(shut_here), lift: stride.lift.or(self.node(here).lift), ..stride })
    }

    /// Whether it has stepped off a ledge, and is not yet down.
    fn is_hanging(&self, here: NodeId) -> bool {
        !self.graph.gauge.flies && self.feet.z > self.graph.feet_at(here, self.feet.truncate()).z + STEP + LEDGE
    }

    /// Whether a node is there just now: if it is one end of a lift, the lift is at that end.
    pub fn is_ready(&self, id: NodeId) -> bool {
        self.node(id).lift.is_none_or(|(part, end)| self.world.parts[part].progress == end)
    }

    fn is_goal(&self, choice: Choice) -> bool {
        let has_door = |(_, part): (usize, &Part)| matches!(part.kind, PartKind::Door { .. });
        let is_doorway = self.world.part_in(&self.node(choice.node).layer).is_some_and(has_door);
        // One who makes straight for a goal just inside a doorway would catch on the jamb.
        let is_on_the_way = choice.exit.is_some_and(|exit| is_doorway || exit.is_portal);
        self.field.goals.contains(&choice.node) && !self.request.flees && !is_on_the_way
    }

    /// The middle of the chosen cell, or the goal in it, if the body can simply walk there.
    fn direct(&self, here: NodeId, choice: Choice) -> Option<DVec2> {
        let target = match choice.exit {
            Some(exit) if !self.is_even(here, &exit) => return None,
            _ if self.is_goal(choice) => self.request.goal.truncate(),
            Some(Exit { face: Some(face), .. }) => centre_of(self.node(here).cell + face.outward()),
            _ => centre_of(self.node(choice.node).cell),
        };
        let [left, right] = choice.sides.unwrap_or([here; 2]);
        let passed = [here, choice.node, left, right].map(|id| self.node(id));
        if passed.iter().all(|node| node.clutter == 0) {
            return Some(target);
        }
        // Whoever is at the goal may be smaller, and stand nearer to the clutter.
        let short_of = if self.is_goal(choice) { self.graph.gauge.radius } else { 0.0 };
        let is_clear = |place: DVec2| {
            let node = passed.iter().find(|node| node.cell == cell_of(place));
            node.is_none_or(|node| node.clutter >> self.graph.lattice.nearest(place - node.cell.as_dvec2()) & 1 == 0)
        };
        self.line_to(target, short_of).all(is_clear).then_some(target)
    }

    /// Points along the straight line to `target`.
    fn line_to(&self, target: DVec2, short_of: f64) -> impl Iterator<Item = DVec2> + use<> {
        let at = self.feet.truncate();
        let count = ((at.distance(target) - short_of) / PROBE) as u32;
        (1..=count).map(move |probe| at.move_towards(target, f64::from(probe) * PROBE))
    }

    fn make_for(&self, here: NodeId, point: u32, choice: Choice, direct: Option<DVec2>) -> Stride {
        let next = choice.node;
        if let Some(Exit { face: None, .. }) = choice.exit {
            // The lift is sent off only once its rider is clear of the edges.
            let stride = self.wait_in(here, point, next);
            return if stride.waits { stride } else { Stride { lift: self.node(here).lift, ..stride } };
        }
        if !self.is_ready(next) {
            return self.wait_in(here, point, next);
        }
        if self.is_at_wrong_height(here, choice) {
            let stride = self.wait_in(here, point, next);
            return Stride { waits: stride.waits && self.graph.gauge.flies, ..stride };
        }
        let towards = direct.unwrap_or_else(|| match choice.exit {
            Some(Exit { face: Some(face), points, .. }) => {
                self.thread(here, point, points, |end| end + face.normal() * 0.3)
            }
            _ => {
                let Node { cell, patch, .. } = self.node(here);
                let goal = self.request.goal.truncate();
                let nearest = self.graph.lattice.nearest_of(patch.points, goal - cell.as_dvec2()).unwrap_or(point);
                self.thread(here, point, 1 << nearest, |_| goal)
            }
        });

        let own = self.node(here);
        let face = choice.exit.filter(|exit| exit.is_portal).and_then(|exit| exit.face);
        let portal = face.and_then(|face| self.world.portal_beside(own.cell, &own.layer, face));
        let has_left = cell_of(towards) != own.cell;
        let arrival = match portal {
            Some(portal) if has_left => self.graph.feet_at(next, portal.carry(towards)),
            _ => self.graph.feet_at(if has_left { next } else { here }, towards),
        };
        let is_last = towards == self.request.goal.truncate() && self.is_goal(choice);
        Stride { arrival, is_last, ..self.stride_to(next, towards) }
    }

    /// Among storeys, a body that sets off too high or too low would come into another layer of the next cell.
    fn is_at_wrong_height(&self, here: NodeId, choice: Choice) -> bool {
        let Some(exit) = choice.exit else { return false };
        if exit.is_portal {
            return self.is_hanging(here);
        }
        let Node { cell, layer, .. } = self.node(choice.node);
        let at_edge = (self.feet.truncate() - centre_of(*cell)).clamp(DVec2::splat(-0.5), DVec2::splat(0.5));
        let (floor, ceiling) = layer.gap(at_edge);
        let is_aloft = self.world.gap_at(self.feet).is_some_and(|(under, _)| self.feet.z > under + 1e-6);
        let is_too_high = is_aloft && self.feet.z + self.graph.gauge.height > ceiling + 1e-6;
        let is_too_low = self.graph.gauge.flies && self.feet.z < floor - LEDGE;
        self.world.layers(*cell).len() > 1 && (is_too_high || is_too_low)
    }

    /// Picks a way among the clutter of its own cell to one of `targets`, and on from there to `beyond`.
    fn thread(&self, here: NodeId, from: u32, targets: Points, beyond: impl Fn(DVec2) -> DVec2) -> DVec2 {
        let Node { cell, patch, .. } = self.node(here);
        let way = patch.way(from, targets);
        if let [only] = way[..] {
            return beyond(self.graph.point(here, only));
        }
        let is_free = |place: DVec2| patch.points >> self.graph.lattice.nearest(place - cell.as_dvec2()) & 1 == 1;
        let places = way[1..].iter().map(|&point| self.graph.point(here, point));
        let furthest = places.rev().find(|&place| self.line_to(place, 0.0).all(is_free));
        // A point on the cell's edge is approached from just inside, so that it still counts as this cell's.
        furthest.unwrap_or_else(|| self.graph.point(here, way[1])).max(cell.as_dvec2() + 1e-6)
    }

    /// Goes to the middle of its own node, clear of every edge, and there waits for `next`.
    fn wait_in(&self, here: NodeId, point: u32, next: NodeId) -> Stride {
        let Node { patch, clutter, .. } = *self.node(here);
        let roomiest = if clutter == 0 { patch.points } else { patch.core() };
        let middle = self.graph.lattice.nearest_of(roomiest, DVec2::splat(0.5)).unwrap_or(point);
        let waits = self.feet.truncate().distance(self.graph.point(here, middle)) < THERE;
        let towards = self.thread(here, point, 1 << middle, |end| end);
        let height = self.node(next).layer.slot.floor;
        Stride { waits, arrival: towards.extend(height), ..self.stride_to(next, towards) }
    }

    fn stride_to(&self, id: NodeId, towards: DVec2) -> Stride {
        let Node { layer, lift, .. } = self.node(id);
        Stride {
            towards,
            arrival: self.graph.feet_at(id, towards),
            gap: (layer.floor().highest(), layer.ceiling().lowest()),
            waits: false,
            is_last: false,
            door: self.world.part_in(layer).filter(|(_, part)| part.is_plain_door()).map(|(index, _)| index),
            lift: *lift,
        }
    }
}
