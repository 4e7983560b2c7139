//! From the steps to a goal, to the point that a body should walk towards just now.

use glam::{DVec2, DVec3};

use super::{
    choices::Choice,
    field::Field,
    graph::{Exit, Graph, Node, NodeId},
    lattice::Points,
    lifts::LiftCalls,
};
use crate::world::{
    World, cell_of, centre_of, nearest_on_segment,
    parts::{Part, PartKind},
    physique::{SLACK, STEP},
};

/// Past this many goals, the searches that were kept are dropped.
const MOST_FIELDS: usize = 512;
/// In cells: how far apart a straight line is tried, and near enough to a point to wait there.
const PROBE: f64 = 0.05;
const THERE: f64 = 0.08;
/// Near enough to the line from one point to the next.
const ON_TRACK: f64 = 1e-4;
/// It comes back to that line this far further on, so that one who overshoots it still gets somewhere.
const REJOINS_AHEAD: f64 = 0.02;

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
    pub lifts: LiftCalls,
}

/// One body's look at one field.
pub(super) struct Pilot<'a> {
    pub graph: &'a mut Graph,
    field: &'a mut Field,
    pub world: &'a World,
    pub feet: DVec3,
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
        let mut pilot = Pilot { graph: self, field: &mut field, world, feet, request };
        let stride = pilot.stride().map(|stride| pilot.clear_of_lifts(stride));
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
        let mut own = self.graph.locate(self.world, self.feet);
        // It is not in a pit that it leans over, if that is too narrow to drop into.
        own.retain(|&(id, _)| !self.is_hanging(id) || self.node(id).lift.is_some() || self.unsupported(id) != 0);
        let is_off_the_floor = own.iter().all(|&(id, _)| self.height_above(id) > STEP);
        let reachable = own.into_iter().filter_map(|(id, point)| Some((self.steps(id, u32::MAX)?, id, point)));
        let Some((steps, here, point)) = reachable.min_by_key(|&(steps, ..)| steps) else {
            // It does not fit where it is, or it leans out over a pit and can still step back.
            if !is_off_the_floor {
                return None;
            }
            let around = self.graph.around(self.world, self.feet);
            let (id, point) = around.into_iter().find(|&(id, _)| self.steps(id, u32::MAX).is_some())?;
            return Some(self.stride_to(id, self.graph.point(id, point)));
        };
        if !self.is_ready(here) {
            return Some(self.wait_in(here, point, here));
        }
        let mut choices = self.choices(here, steps);
        if self.request.flees {
            choices.retain(|choice| choice.steps > steps);
        }
        if self.must_get_down(here, choices.last()) {
            return Some(Stride { waits: false, ..self.wait_in(here, point, here) });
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
        let lifts = LiftCalls { own: self.node(here).lift, ..stride.lifts };
        Some(Stride { door: stride.door.or(shut_here), lifts, ..stride })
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
            let is_cluttered =
                |node: &Node| node.clutter >> self.graph.lattice.nearest(place - node.cell.as_dvec2()) & 1 == 1;
            node.is_none_or(|node| !is_cluttered(node) && !self.is_tight(node, place))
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
            return if stride.waits { stride } else { Stride { lifts: LiftCalls::default(), ..stride } };
        }
        if !self.is_ready(next) {
            return self.wait_in(here, point, next);
        }
        let passed = choice.exit.and_then(|exit| self.lift_across(here, &exit));
        let lifts = LiftCalls { next: self.node(next).lift, own: None, passed: passed.map(|barrier| barrier.call) };
        if passed.is_some_and(|barrier| barrier.bars_now) {
            return Stride { lifts, ..self.wait_in(here, point, here) };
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
        Stride { arrival, is_last, lifts, ..self.stride_to(next, towards) }
    }

    /// Picks a way among the clutter of its own cell to one of `targets`, and on from there to `beyond`.
    fn thread(&self, here: NodeId, from: u32, targets: Points, beyond: impl Fn(DVec2) -> DVec2) -> DVec2 {
        let node = self.node(here);
        let way = node.patch.way(from, targets);
        let is_free = |place: DVec2| {
            let nearest = self.graph.lattice.nearest(place - node.cell.as_dvec2());
            node.patch.points >> nearest & 1 == 1 && !self.is_tight(node, place)
        };
        let places = way[1..].iter().map(|&point| self.graph.point(here, point));
        if let Some(furthest) = places.rev().find(|&place| self.line_to(place, 0.0).all(is_free)) {
            return furthest;
        }
        let start = self.graph.point(here, from);
        let end = way.get(1).map_or_else(|| beyond(start), |&next| self.graph.point(here, next));
        let at = self.feet.truncate();
        let on_track = nearest_on_segment(start, end, at);
        let has_strayed = self.is_tight(node, at) && on_track.distance(at) > ON_TRACK;
        if has_strayed { on_track.move_towards(end, REJOINS_AHEAD) } else { end }
    }

    /// Whether a place of a node is next to a point that is barred.
    ///
    /// A body slides round a wall or a pillar that it grazes. But the side of a ramp is a wall that ends in a step,
    /// and sliding never quite gets it there. So near one it keeps strictly to the links between free points.
    fn is_tight(&self, node: &Node, place: DVec2) -> bool {
        node.barred != 0 && node.barred & self.graph.lattice.around(place - node.cell.as_dvec2()) != 0
    }

    /// Goes to the middle of its own node, clear of every edge, and there waits for `next`.
    fn wait_in(&self, here: NodeId, point: u32, next: NodeId) -> Stride {
        let Node { cell, patch, clutter, lift, .. } = *self.node(here);
        let lattice = &self.graph.lattice;
        // What is in the way up on a ledge is not known, so it gets down by the shortest way.
        let below = if lift.is_none() && self.height_above(here) > SLACK { self.unsupported(here) } else { 0 };
        let roomiest = if clutter == 0 { patch.points } else { patch.core() };
        let middle = lattice.nearest_of(below, self.feet.truncate() - cell.as_dvec2());
        let middle = middle.or_else(|| lattice.nearest_of(roomiest, DVec2::splat(0.5))).unwrap_or(point);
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
            lifts: LiftCalls { next: *lift, ..LiftCalls::default() },
        }
    }
}
