//! Ways across the level, and how far a sound carries.

use std::sync::PoisonError;

use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use glam::{DVec2, DVec3, IVec2};

use crate::{
    engine::{Body, CurrentLevel, Player, Pose, Solid},
    world::{
        World, cell_of, physique,
        sound::Audible,
        ways::{Gauge, LiftCalls, Obstacle, Request, Stride},
    },
};

/// How many cells a search may take in: one that all chasers share, and one for a single way.
const SHARED_SEARCH: usize = 20_000;
const OWN_SEARCH: usize = 1_000_000;

/// Who a way is for.
#[derive(Reflect, Clone, Copy, Debug, PartialEq)]
#[reflect(Default)]
#[non_exhaustive]
pub struct Traveller {
    /// The headroom that they need: 0.62 by default, as the player.
    pub height: f64,
    /// Whether they cross ledges and low walls of any height.
    pub flies: bool,
    /// Half the gap that they need: 0.2 by default, as the player. It is taken as from 0.07 to 4.
    pub radius: f64,
    /// Whether their [`Body`] takes portals. Not by default.
    pub takes_portals: bool,
    /// Whether they call lifts, with [`Body::call_lift`]. Not by default: a lift is then a floor where it now is.
    pub calls_lifts: bool,
    /// Whether they plan their way round props: yes by default. If not, they slide round those that they can.
    pub avoids_props: bool,
    /// Whether they plan it round other bodies that stand still. Not by default.
    pub avoids_bodies: bool,
}

impl Default for Traveller {
    fn default() -> Self {
        Self::walking(physique::HEIGHT)
    }
}

impl Traveller {
    /// Someone of this height, on foot.
    pub fn walking(height: f64) -> Self {
        let radius = physique::RADIUS;
        Self {
            height,
            flies: false,
            radius,
            takes_portals: false,
            calls_lifts: false,
            avoids_props: true,
            avoids_bodies: false,
        }
    }

    /// Someone of this height whose [`Body`] hovers.
    pub fn flying(height: f64) -> Self {
        Self { flies: true, ..Self::walking(height) }
    }

    fn gauge(self) -> Option<Gauge> {
        let Self { height, flies, radius, takes_portals, calls_lifts, avoids_props, avoids_bodies } = self;
        let radius = radius.clamp(0.07, 4.0);
        (height + radius).is_finite().then_some(Gauge {
            radius,
            height,
            flies,
            takes_portals,
            calls_lifts,
            avoids_props,
            avoids_bodies,
        })
    }
}

/// What to do in this tick, to get along a way.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Waypoint {
    /// The point to walk towards. At a portal, it lies inside the wall.
    pub at: DVec2,
    /// Whether to stand still instead: for a lift, or for a flier to get to its height.
    pub waits: bool,
    /// The heights of the floor and the ceiling where it leads. A flier must get between them.
    pub gap: (f64, f64),
    /// The storey and the cell of a door to open.
    pub door: Option<(u8, IVec2)>,
    pub(crate) lifts: LiftCalls,
}

impl Waypoint {
    fn new(world: &World, Stride { towards, waits, gap, door, lifts, .. }: Stride) -> Self {
        let door = door.map(|index| (world.parts[index].storey, world.parts[index].first));
        Self { at: towards, waits, gap, door, lifts }
    }
}

/// The ways to one goal, so that one search serves any number of chasers. It takes in up to 20,000 cells.
pub struct Paths<'a> {
    level: &'a CurrentLevel,
    traveller: Traveller,
    goal: Pose,
}

/// The places that one sound gets to. See [`CurrentLevel::sound_from`].
pub struct Earshot<'a> {
    world: &'a World,
    audible: Option<Audible>,
}

impl Earshot<'_> {
    /// Whether someone at `pose` hears it.
    pub fn reaches(&self, pose: &Pose) -> bool {
        pose.is_sound() && self.audible.as_ref().is_some_and(|audible| audible.reaches(self.world, pose.point(0.0)))
    }
}

impl CurrentLevel {
    /// The shortest way between two poses, as points to walk to in turn. The last is `to` itself.
    ///
    /// A way goes wherever the traveller fits: up steps and slopes, off ledges, between pillars and round props, and
    /// through doors that are open or that have no key and no name. Open those with [`Doors`](crate::Doors) as you
    /// come to them. The search takes in up to a million cells.
    ///
    /// A list cannot say when to wait for a lift, so this calls none. For that, use [`Self::next_waypoint`].
    pub fn path(&self, from: &Pose, to: &Pose, traveller: Traveller) -> Option<Vec<DVec2>> {
        let traveller = Traveller { calls_lifts: false, ..traveller };
        let mut way = Vec::new();
        let mut feet = from.point(0.0);
        while way.len() < OWN_SEARCH {
            let stride =
                self.stride(feet, Request { goal: to.point(0.0), flees: false, budget: OWN_SEARCH }, traveller)?;
            let has_stalled = stride.arrival == feet && way.last() == Some(&stride.towards);
            if stride.is_last || has_stalled {
                way.push(to.at);
                return stride.is_last.then_some(way);
            }
            if way.last() != Some(&stride.towards) {
                way.push(stride.towards);
            }
            feet = stride.arrival;
        }
        None
    }

    /// The first point of [`Self::path`]. Ask again in each tick, and walk towards it.
    pub fn next_point(&self, from: &Pose, to: &Pose, traveller: Traveller) -> Option<DVec2> {
        Some(self.next_waypoint(from, to, traveller)?.at)
    }

    /// The same, with the doors and lifts that it needs.
    pub fn next_waypoint(&self, from: &Pose, to: &Pose, traveller: Traveller) -> Option<Waypoint> {
        let request = Request { goal: to.point(0.0), flees: false, budget: OWN_SEARCH };
        Some(Waypoint::new(&self.world, self.stride(from.point(0.0), request, traveller)?))
    }

    /// The ways to one goal from all around it.
    pub fn paths_to(&self, goal: &Pose, traveller: Traveller) -> Paths<'_> {
        Paths { level: self, traveller, goal: *goal }
    }

    /// Where a sound that is made at `source` is heard, if it carries for so many steps from cell to cell, up to 256.
    ///
    /// It goes through open air: round corners, past pillars, grates and glass, over pits and low walls, and through
    /// portals. A shut door stops it, as does a thin wall, a slab, or a wall as high as the room.
    pub fn sound_from(&self, source: &Pose, steps: u32) -> Earshot<'_> {
        let audible = source.is_sound().then(|| Audible::new(&self.world, source.point(0.0), steps));
        Earshot { world: &self.world, audible }
    }

    fn stride(&self, feet: DVec3, request: Request, traveller: Traveller) -> Option<Stride> {
        let is_on_map = |point: DVec3| point.is_finite() && self.world.grid.index(cell_of(point.truncate())).is_some();
        if !is_on_map(feet) || !is_on_map(request.goal) {
            return None;
        }
        let mut ways = self.ways.lock().unwrap_or_else(PoisonError::into_inner);
        ways.stride(&self.world, traveller.gauge()?, feet, request)
    }
}

impl Paths<'_> {
    fn waypoint(&self, pose: &Pose, flees: bool) -> Option<Waypoint> {
        let request = Request { goal: self.goal.point(0.0), flees, budget: SHARED_SEARCH };
        Some(Waypoint::new(&self.level.world, self.level.stride(pose.point(0.0), request, self.traveller)?))
    }

    /// What to do at `pose` to get nearer to the goal, if there is a way from there.
    pub fn next_waypoint(&self, pose: &Pose) -> Option<Waypoint> {
        self.waypoint(pose, false)
    }

    /// What to do at `pose` to get further from the goal. `None` in a dead end.
    pub fn waypoint_away(&self, pose: &Pose) -> Option<Waypoint> {
        self.waypoint(pose, true)
    }

    /// The point of [`Self::next_waypoint`].
    pub fn next_point(&self, pose: &Pose) -> Option<DVec2> {
        Some(self.next_waypoint(pose)?.at)
    }

    /// The point of [`Self::waypoint_away`].
    pub fn point_away(&self, pose: &Pose) -> Option<DVec2> {
        Some(self.waypoint_away(pose)?.at)
    }

    /// Whether a sound at the goal is heard at `pose`. For many listeners, use [`CurrentLevel::sound_from`].
    pub fn carries_sound(&self, pose: &Pose, steps: u32) -> bool {
        self.level.sound_from(&self.goal, steps).reaches(pose)
    }
}

/// Tells the ways what stands in them, as a tick begins.
pub(in crate::engine) fn note_obstacles(
    level: Res<CurrentLevel>,
    solids: Query<(&Pose, &Solid, Option<&Body>), Without<Player>>,
) {
    let mut props = Vec::new();
    let mut standing = Vec::new();
    for (pose, solid, body) in &solids {
        let obstacle = Obstacle { feet: pose.point(0.0), radius: solid.radius.min(16.0), height: solid.height };
        match body {
            _ if !(pose.is_sound() && solid.radius > 0.0 && solid.height > 0.0) => {}
            None => props.push(obstacle),
            Some(body) if body.velocity == DVec2::ZERO && body.moved == 0.0 => standing.push(obstacle),
            Some(_) => {}
        }
    }
    level.ways.lock().unwrap_or_else(PoisonError::into_inner).set_obstacles(&level.world, props, standing);
}
