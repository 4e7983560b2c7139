//! The orders that a route is made of, and how each is carried out.

use bevy_ecs::system::RunSystemOnce;
use glam::{DVec2, DVec3};
use serde::Deserialize;

use super::{
    pilot::{BEAT, Pilot, Progress},
    survey::{Goal, Survey},
};
use crate::{
    engine::{Doors, InReach, Intent, Player, Power, Usable},
    game::combat::weapons::Arms,
    playtests::puzzles::book::Move,
    world::{bearing, heading},
};

/// Near enough to a place to have arrived.
const ARRIVED: f64 = 0.16;
/// Seconds to wait for a lift or a door to make a way.
const PATIENCE: f64 = 10.0;
/// Seconds after which one order is taken to be going in circles.
const LONGEST_ORDER: f64 = 180.0;

#[derive(Clone, Debug, Deserialize)]
pub enum Order {
    /// Finds a way there: through doors and portals, up steps and off ledges. Waits a while if there is none yet.
    Go(f64, f64),
    /// Walks there in a straight line, or until a portal has been passed.
    Walk(f64, f64),
    /// Runs there in a straight line, and jumps at the first gap or ledge.
    Leap(f64, f64),
    /// Turns to this many degrees.
    Face(f64),
    /// Looks this many degrees above the horizon.
    Look(f64),
    /// Faces a lever, door or pushwall, and works it.
    Use(f64, f64),
    /// Fires once towards a point.
    Shoot(f64, f64),
    /// Stands guard for this many seconds.
    Wait(f64),
    /// Stands guard until a name is powered.
    Until(String),
    /// Makes one move of a puzzle.
    Make(Move),
    /// Makes all the moves of the puzzle of this name.
    Solve(String),
    /// The storey that the places of the next orders are on. Until it is given, any will do.
    Storey(u8),
    Jump,
    Swap,
    /// These three hold until they are given again. A route starts walking upright, and fighting what it sees.
    Run(bool),
    Crouch(bool),
    Fight(bool),
}

impl Pilot {
    pub fn obey(&mut self, order: &Order) -> Progress {
        let still = Intent::default();
        match *order {
            Order::Go(x, y) => {
                let at = DVec2::new(x, y);
                self.go(Goal::At(at, self.storey.map(|storey| self.world().floor_on(storey, at))))?;
            }
            Order::Walk(x, y) => self.walk(DVec2::new(x, y), false)?,
            Order::Leap(x, y) => self.walk(DVec2::new(x, y), true)?,
            Order::Face(degrees) => self.face(degrees)?,
            Order::Look(degrees) => {
                let look = ((degrees - self.session.player::<Player>().pitch) / (4.0 * BEAT)).round();
                (0..4).try_for_each(|_| self.hold(Intent { look, ..still }))?;
            }
            Order::Use(x, y) => {
                self.face_point(DVec2::new(x, y))?;
                self.hold(Intent { interact: true, ..still })?;
            }
            Order::Shoot(x, y) => self.shoot(DVec2::new(x, y))?,
            Order::Wait(seconds) => {
                let end = self.seconds() + seconds;
                while self.seconds() < end {
                    self.fight()?;
                    self.hold(still)?;
                }
            }
            Order::Until(ref name) => self.wait_until(name, LONGEST_ORDER)?,
            Order::Make(made) => self.make(made)?,
            Order::Solve(ref name) => {
                let puzzle =
                    self.puzzles.iter().find(|puzzle| puzzle.name == *name).ok_or("there is no such puzzle")?;
                puzzle.solution.clone().into_iter().try_for_each(|made| self.make(made))?;
                self.wait_until(name, PATIENCE)?;
            }
            Order::Storey(storey) => self.storey = Some(storey),
            Order::Jump => self.hold(Intent { jump: true, ..still })?,
            Order::Swap => self.hold(Intent { swap: true, ..still })?,
            Order::Run(runs) => self.runs = runs,
            Order::Crouch(crouches) => {
                self.crouches = crouches;
                (0..2).try_for_each(|_| self.hold(still))?;
            }
            Order::Fight(fights) => self.fights = fights,
        }
        Ok(())
    }

    fn wait_until(&mut self, name: &str, patience: f64) -> Progress {
        let mut waited = 0.0;
        while !self.session.ecs.resource::<Power>().is_on(name) {
            self.obey(&Order::Wait(BEAT))?;
            waited += BEAT;
            if waited > patience {
                return Err(format!("`{name}` is still not powered"));
            }
        }
        Ok(())
    }

    fn face(&mut self, degrees: f64) -> Progress {
        while self.angle_to(degrees).abs() > 0.15 {
            let turn = self.turn_to(degrees);
            self.hold(Intent { turn, ..Intent::default() })?;
        }
        Ok(())
    }

    pub fn face_point(&mut self, point: DVec2) -> Progress {
        let at = self.pose().at;
        self.face(bearing(point - at))
    }

    fn shoot(&mut self, point: DVec2) -> Progress {
        self.face_point(point)?;
        let before = self.session.player::<Arms>().fired();
        while self.session.player::<Arms>().fired() == before {
            self.hold(Intent { fire: true, ..Intent::default() })?;
        }
        Ok(())
    }

    pub fn go(&mut self, goal: Goal) -> Progress {
        let started = self.seconds();
        let mut blocked = 0.0;
        while !goal.holds(self.pose(), self.world(), ARRIVED) {
            let survey = Survey::with_doors_open(&mut self.session);
            let pose = self.pose();
            let way = survey.way(pose, goal);
            match &way {
                Some(way) => self.follow(&survey, way)?,
                None => self.obey(&Order::Wait(0.5))?,
            }
            blocked = if self.pose().at.distance(pose.at) < 0.1 { blocked + 0.5 } else { 0.0 };
            if blocked > PATIENCE || self.seconds() > started + LONGEST_ORDER {
                return Err(if way.is_some() { "got stuck" } else { "found no way" }.into());
            }
        }
        Ok(())
    }

    /// Cuts the corners of a way, until its end or anything that calls for a new one.
    fn follow(&mut self, survey: &Survey, mut way: &[DVec3]) -> Progress {
        let mut stalled = 0.0;
        while stalled < 1.2 && !self.fight()? {
            let pose = self.pose();
            // A way may double back over or under itself.
            let arrives = |point: &DVec3| {
                survey.straight_to(pose, point.truncate()).is_some_and(|end| (end - point.z).abs() < 0.4)
            };
            let in_reach = way.iter().take(24).rposition(arrives);
            way = &way[in_reach.unwrap_or(0)..];
            if pose.at.distance(way[0].truncate()) <= ARRIVED {
                way = &way[1..];
            }
            let Some(point) = way.first().map(|point| point.truncate()) else { break };
            let intent = Intent { interact: self.is_at_a_shut_door(point), ..self.stride_to(point) };
            self.hold(intent)?;
            match self.pose().at.distance(pose.at) {
                1.0.. => break,
                0.03.. => stalled = 0.0,
                _ => stalled += BEAT,
            }
        }
        Ok(())
    }

    fn is_at_a_shut_door(&mut self, bound_for: DVec2) -> bool {
        let pose = self.pose();
        let storey = self.level().storey_of(&pose);
        let ecs = &mut self.session.ecs;
        // A lever takes the press before a door does.
        let Ok(Some(Usable::Door(cell))) = ecs.run_system_once(|in_reach: InReach| in_reach.get()) else {
            return false;
        };
        let is_shut = move |doors: Doors| doors.get_on(storey, cell).is_some_and(|door| !door.is_opening);
        let is_shut = ecs.run_system_once(is_shut);
        is_shut.unwrap_or(false) && !Survey::new(&mut self.session).is_straight(pose, bound_for)
    }

    fn walk(&mut self, goal: DVec2, mut jumps: bool) -> Progress {
        let runs = self.runs;
        let end = self.seconds() + PATIENCE;
        self.runs |= jumps;
        self.face_point(goal)?;
        while self.pose().at.distance(goal) > ARRIVED {
            let pose = self.pose();
            let ahead = pose.at + heading(pose.facing) * 0.45;
            let rise_at = |at: DVec2| self.world().floor_below(at.extend(pose.elevation + 0.5)) - pose.elevation;
            let jump = jumps && (rise_at(ahead) > 0.3 || rise_at(pose.at.midpoint(ahead)) < -0.3);
            jumps &= !jump;
            let intent = Intent { jump, interact: self.is_at_a_shut_door(goal), ..self.stride_to(goal) };
            self.hold(intent)?;
            if self.pose().at.distance(pose.at) > 1.0 {
                break;
            } else if self.seconds() > end {
                return Err("got stuck".into());
            }
        }
        self.runs = runs;
        Ok(())
    }
}
