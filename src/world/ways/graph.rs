//! The places where a body of one size fits, and the ways from each to the next.

use std::{collections::HashMap, ops::Range, sync::Arc};

use glam::{DVec2, DVec3, IVec2};

use super::{
    Gauge, Obstacle,
    field::Field,
    footing::{Footing, Survey},
    lattice::{self, Lattice, Patch, Points},
};
use crate::{
    level::Face,
    world::{Ground, Layer, Side, World, cells_between, parts::PartKind},
};

const RIDE_COST: u32 = 4;
/// A graph with more nodes than this, in use or dropped, is started afresh.
const MOST_NODES: usize = 200_000;

pub type NodeId = usize;
/// A node that leads to another, and the cost in steps.
type Entry = (NodeId, u32);

/// A patch of one layer of one cell, anywhere in which the body can walk to anywhere else.
pub struct Node {
    pub cell: IVec2,
    pub layer: Layer,
    pub patch: Patch,
    pub clutter: Points,
    pub occupied: Points,
    pub barred: Points,
    /// The points of its own patch and of the layer's others.
    pub free: Points,
    /// A lift that the body can call, and the progress at which that is here.
    pub lift: Option<(usize, f64)>,
    exits: Option<Arc<[Exit]>>,
}

#[derive(Clone, Copy)]
pub struct Exit {
    pub to: NodeId,
    /// `None` for a ride on a lift.
    pub face: Option<Face>,
    /// The points from which the body steps across.
    pub points: Points,
    pub is_portal: bool,
    /// In steps.
    pub cost: u32,
}

pub struct Graph {
    pub gauge: Gauge,
    pub lattice: Lattice,
    pub nodes: Vec<Node>,
    /// For each node, those that lead to it. A search reads only this, so it lies apart.
    entries: Vec<Option<Box<[Entry]>>>,
    pub fields: Vec<Field>,
    /// The latest goal, the world's latest change then, and the nodes that counted as that goal.
    pub last_goal: Option<(DVec3, u64, Vec<NodeId>)>,
    cells: HashMap<IVec2, Range<NodeId>>,
    obstacles: HashMap<IVec2, Vec<Obstacle>>,
}

impl Graph {
    pub fn new(gauge: Gauge) -> Self {
        let lattice = Lattice::new(gauge.radius);
        Self {
            gauge,
            lattice,
            nodes: Vec::new(),
            entries: Vec::new(),
            fields: Vec::new(),
            last_goal: None,
            cells: HashMap::new(),
            obstacles: HashMap::new(),
        }
    }

    pub fn is_overgrown(&self) -> bool {
        self.nodes.len() > MOST_NODES + 2 * self.cells.len()
    }

    pub fn survey<'a>(&'a self, world: &'a World) -> Survey<'a> {
        Survey { world, gauge: &self.gauge, lattice: &self.lattice, obstacles: &self.obstacles }
    }

    pub fn move_obstacles(&mut self, world: &World, gone: &[Obstacle], come: &[Obstacle]) {
        for (obstacles, has_come) in [(gone, false), (come, true)] {
            for obstacle in obstacles {
                let (first, last) = obstacle.reach(self.gauge.radius);
                let first = first.max(IVec2::ZERO);
                let last = last.min(world.grid.size() - 1);
                for cell in cells_between(first, last) {
                    let near = self.obstacles.entry(cell).or_default();
                    if has_come {
                        near.push(*obstacle);
                    } else {
                        near.retain(|other| other != obstacle);
                    }
                }
                self.forget(first, last);
            }
        }
        self.unlink_portals(world);
    }

    /// Drops all that depended on the shape of a rectangle of cells.
    pub fn reshape(&mut self, world: &World, first: IVec2, last: IVec2) {
        let reach = self.gauge.radius.ceil() as i32;
        self.forget(first - reach, last + reach);
        self.unlink_portals(world);
    }

    fn forget(&mut self, first: IVec2, last: IVec2) {
        let mut was_known = false;
        for cell in cells_between(first, last) {
            was_known |= self.cells.remove(&cell).is_some();
        }
        if was_known {
            cells_between(first - 1, last + 1).for_each(|cell| self.unlink(cell));
            self.fields.clear();
            self.last_goal = None;
        }
    }

    fn unlink_portals(&mut self, world: &World) {
        world.portals.iter().for_each(|portal| self.unlink(portal.entry.front()));
    }

    fn unlink(&mut self, cell: IVec2) {
        for id in self.cells.get(&cell).cloned().unwrap_or_default() {
            self.nodes[id].exits = None;
            self.entries[id] = None;
        }
    }

    pub fn nodes_in(&mut self, world: &World, cell: IVec2) -> Range<NodeId> {
        if let Some(known) = self.cells.get(&cell) {
            return known.clone();
        }
        let survey = self.survey(world);
        let mut found = Vec::new();
        for layer in survey.layers(cell).iter().filter(|layer| layer.ground != Ground::Void) {
            let footing = survey.footing(cell, layer, layer.floor());
            let lift = world.part_in(layer).and_then(|(index, part)| match part.kind {
                PartKind::Lift { from, .. } if self.gauge.calls(part) => {
                    Some((index, f64::from(layer.slot.floor != from)))
                }
                _ => None,
            });
            let Footing { clutter, occupied, barred, .. } = footing;
            let free = footing.patch.points;
            let node = |patch| Node { cell, layer: *layer, patch, clutter, occupied, barred, free, lift, exits: None };
            found.extend(footing.patch.split().map(node));
        }
        let range = self.nodes.len()..self.nodes.len() + found.len();
        self.nodes.append(&mut found);
        self.entries.resize(self.nodes.len(), None);
        self.cells.insert(cell, range.clone());
        range
    }

    pub fn exits(&mut self, world: &World, id: NodeId) -> Arc<[Exit]> {
        if let Some(known) = &self.nodes[id].exits {
            return known.clone();
        }
        let Node { cell, layer, lift, patch, .. } = self.nodes[id];
        let mut exits = Vec::new();
        for face in Face::ALL.into_iter().filter(|&face| patch.points & lattice::edge(face) != 0) {
            // Along a slope, one side can be a portal low down and the top of its wall further up.
            let portal = self.survey(world).portal(cell, &layer, face).copied();
            let is_plain_too = portal.is_none() || !layer.is_level();
            for portal in portal.iter().map(Some).chain(is_plain_too.then_some(None)) {
                for to in self.nodes_in(world, portal.map_or(cell + face.outward(), |portal| portal.exit.front())) {
                    exits.extend(self.exit(world, id, (face, portal), to));
                }
            }
        }
        for to in self.nodes_in(world, cell) {
            let other = &self.nodes[to];
            let is_other_end = lift.zip(other.lift).is_some_and(|(own, other)| own.0 == other.0 && own.1 != other.1);
            let points = patch.points & other.patch.points;
            let has_room = layer.overlap(DVec2::ZERO, &other.layer, DVec2::ZERO) >= self.gauge.height;
            if is_other_end && has_room && points != 0 {
                exits.push(Exit { to, face: None, points, is_portal: false, cost: RIDE_COST });
            }
        }
        self.nodes[id].exits.insert(exits.into()).clone()
    }

    #[inline]
    pub fn entries(&mut self, world: &World, id: NodeId) -> &[Entry] {
        if self.entries[id].is_none() {
            self.entries[id] = Some(self.find_entries(world, id).into());
        }
        self.entries[id].as_deref().unwrap_or_default()
    }

    fn find_entries(&mut self, world: &World, id: NodeId) -> Vec<Entry> {
        let cell = self.nodes[id].cell;
        let mut sources = vec![cell];
        for face in Face::ALL {
            sources.push(cell + face.outward());
            for tile in &world.stack(cell + face.outward()).tiles {
                if let Side::Portal(index) = world.tiles[tile.index()].sides[face.opposite() as usize] {
                    sources.push(world.portals[usize::from(index)].exit.front());
                }
            }
        }
        let mut entries = Vec::new();
        for source in sources {
            for from in self.nodes_in(world, source) {
                entries
                    .extend(self.exits(world, from).iter().filter(|exit| exit.to == id).map(|exit| (from, exit.cost)));
            }
        }
        entries
    }
}
