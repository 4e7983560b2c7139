//! Where the player can walk, found by trying it with the game's own collision.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, HashMap},
};

use bevy_ecs::prelude::Without;
use glam::{DVec2, DVec3, IVec2};

use crate::{
    engine::{
        Body, CurrentLevel, Keyring, Pose, Solid,
        motion::{
            STEP,
            collision::{Footing, Obstacle, Walker},
        },
    },
    session::Session,
    world::{World, cell_of, cells_between, heading, parts::PartKind},
};

/// Ways join points of a lattice this many to a cell. It is odd, so that they take in cells' centres.
const FINENESS: f64 = 3.0;
/// Ways keep this much clear of everything, since steering is not exact.
const MARGIN: f64 = 0.04;
/// What a drop or a step onto a floor that hurts adds to a way's length.
const RELUCTANCE: f64 = 6.0;

pub struct Survey {
    world: World,
    props: Vec<Obstacle>,
    solid: Solid,
}

#[derive(Clone, Copy)]
pub enum Goal {
    /// A point, with the height of its floor if that matters.
    At(DVec2, Option<f64>),
    /// Anywhere that is no further than this from a piece of a puzzle, outside its cell, and from which a hand gets to it.
    Beside(Pose, f64),
}

impl Goal {
    /// Whether someone is there, give or take `slack`.
    pub fn holds(self, pose: Pose, world: &World, slack: f64) -> bool {
        let is_level = |floor: f64| (floor - pose.elevation).abs() < 0.55;
        match self {
            Self::At(at, floor) => pose.at.distance(at) <= slack && floor.is_none_or(is_level),
            Self::Beside(piece, within) => {
                let near_side = piece.point(0.3).move_towards(pose.point(0.3), 0.1);
                (0.78 - slack..within + slack).contains(&pose.at.distance(piece.at))
                    && is_level(piece.elevation)
                    && world.in_touch(pose.point(0.3), near_side)
            }
        }
    }
}

struct Hop {
    to: Pose,
    through_portal: bool,
    is_risky: bool,
}

impl Survey {
    pub fn new(session: &mut Session) -> Self {
        let solid = session.player::<Solid>();
        let ecs = &mut session.ecs;
        let mut props = ecs.query_filtered::<(&Pose, &Solid), Without<Body>>();
        let props = props.iter(ecs).map(|(&pose, &solid)| Obstacle { pose, solid }).collect();
        Self { world: ecs.resource::<CurrentLevel>().world.clone(), props, solid }
    }

    /// As if every door that the player could open by hand stood open.
    pub fn with_doors_open(session: &mut Session) -> Self {
        let mut survey = Self::new(session);
        let keys = session.player::<Keyring>().0;
        for index in 0..survey.world.parts.len() {
            let part = &survey.world.parts[index];
            if let (PartKind::Door { key }, None) = (&part.kind, &part.name)
                && key.as_ref().is_none_or(|key| keys.contains(key))
            {
                survey.world.move_part(index, 1.0);
            }
        }
        survey
    }

    /// Walks straight along `travel`. `None` if anything is in the way.
    fn hop(&self, from: Pose, travel: DVec2, margin: f64) -> Option<Hop> {
        let is_near = |prop: &Obstacle| prop.pose.at.distance(from.at) < travel.length() + prop.solid.radius + 0.5;
        let obstacles: Vec<_> = self.props.iter().copied().filter(is_near).collect();
        let solid = Solid { radius: self.solid.radius + margin, ..self.solid };
        let walker = Walker { world: &self.world, obstacles: &obstacles, solid, step: STEP, takes_portals: true };
        let strides = (travel.length() / 0.12).ceil().max(1.0);
        let mut hop = Hop { to: Pose { facing: 0.0, ..from }, through_portal: false, is_risky: false };
        for _ in 0..strides as u32 {
            // Only a portal changes the facing, so the facing says how far portals have turned the travel.
            let before = hop.to;
            let stride = heading(hop.to.facing).rotate(travel / strides);
            let through_portal = walker.slide(&mut hop.to, stride).through_portal;
            if !through_portal && hop.to.at.distance(before.at + stride) > 1e-4 {
                return None;
            }
            let floor = Footing::find(&self.world, &hop.to, self.solid).floor;
            let hurts = self.world.layer_at(hop.to.at.extend(floor)).is_some_and(|layer| layer.hurts > 0.0);
            hop.is_risky |= floor < hop.to.elevation - STEP - 1e-6 || hurts;
            hop.to.elevation = floor;
            hop.through_portal = hop.through_portal || through_portal;
        }
        Some(hop)
    }

    /// Whether a straight walk reaches `point`, with no drop and no harm.
    pub fn is_straight(&self, from: Pose, point: DVec2) -> bool {
        self.straight_to(from, point).is_some()
    }

    /// The height at which such a walk ends.
    pub fn straight_to(&self, from: Pose, point: DVec2) -> Option<f64> {
        let hop = self.hop(from, point - from.at, 0.0).filter(|hop| !hop.is_risky && !hop.through_portal)?;
        Some(hop.to.elevation)
    }

    /// The points of the shortest way to `goal`, as far as the first portal on it.
    pub fn way(&self, start: Pose, goal: Goal) -> Option<Vec<DVec3>> {
        struct Visit {
            pose: Pose,
            /// The visit before, and the point that was walked towards from there.
            from: Option<(usize, DVec2)>,
            through_portal: bool,
        }
        let mut visits = vec![Visit { pose: start, from: None, through_portal: false }];
        // One point of the lattice is another place on each storey.
        let key = |at: DVec2, elevation: f64| (cell_of(at * FINENESS), self.world.storey_at(at.extend(elevation)));
        let mut shortest: HashMap<(IVec2, u8), f64> = HashMap::new();
        // The bits of a positive number sort as it does.
        let mut pending = BinaryHeap::from([Reverse((0.0_f64.to_bits(), 0))]);
        while let Some(Reverse((length, index))) = pending.pop() {
            let length = f64::from_bits(length);
            let pose = visits[index].pose;
            let end = match goal {
                Goal::At(at, _) if goal.holds(pose, &self.world, 0.4) => self.hop(pose, at - pose.at, 0.0).map(|_| at),
                Goal::Beside(..) if goal.holds(pose, &self.world, 0.0) => Some(pose.at),
                _ => None,
            };
            if let Some(end) = end {
                let mut way = vec![end.extend(pose.elevation)];
                let mut visit = &visits[index];
                while let Some((before, point)) = visit.from {
                    if visit.through_portal {
                        way = vec![(point + (point - visits[before].pose.at)).extend(visits[before].pose.elevation)];
                    }
                    way.push(point.extend(visit.pose.elevation));
                    visit = &visits[before];
                }
                way.reverse();
                return Some(way);
            }
            let node = cell_of(pose.at * FINENESS);
            for point in cells_between(node - 1, node + 1).map(|next| (next.as_dvec2() + 0.5) / FINENESS) {
                let is_known = |key, length| shortest.get(&key).is_some_and(|&it| it <= length);
                let length = length + point.distance(pose.at);
                let margin = if index == 0 { 0.0 } else { MARGIN };
                let Some(hop) = (!is_known(key(point, pose.elevation), length))
                    .then(|| self.hop(pose, point - pose.at, margin))
                    .flatten()
                else {
                    continue;
                };
                let length = length + if hop.is_risky { RELUCTANCE } else { 0.0 };
                let arrival = key(hop.to.at, hop.to.elevation);
                if !is_known(arrival, length) {
                    shortest.insert(arrival, length);
                    pending.push(Reverse((length.to_bits(), visits.len())));
                    visits.push(Visit { pose: hop.to, from: Some((index, point)), through_portal: hop.through_portal });
                }
            }
        }
        None
    }
}
