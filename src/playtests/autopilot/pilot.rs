//! The hands on the controls: they change what they do ten times a second, and turn no faster than a person.

use bevy_ecs::prelude::Entity;
use glam::DVec2;

use crate::{
    engine::{
        Clock, CurrentLevel, Difficulty, Intent, Outcome, Pose, TICK,
        player::{RUN_SPEED, WALK_SPEED},
        replay::Replay,
    },
    game::combat::{Health, weapons::Arms},
    playtests::puzzles::book::Puzzle,
    session::Session,
    world::{Level, World, bearing, heading, wrap_degrees},
};

const TICKS_PER_BEAT: u32 = 6;
/// Seconds for which an intent is held.
pub const BEAT: f64 = TICKS_PER_BEAT as f64 * TICK;
/// Degrees a second.
const FASTEST_TURN: f64 = 220.0;

/// The error says why the run cannot go on.
pub type Progress<T = ()> = Result<T, String>;

pub struct Pilot {
    pub session: Session,
    pub replay: Replay,
    pub runs: bool,
    pub crouches: bool,
    pub fights: bool,
    /// Whether it dodges, waits for a shield to drop, and banks its shots. If not, it stands and holds the trigger.
    pub is_nimble: bool,
    /// The storey that the places of its orders are on, if it has been told.
    pub storey: Option<u8>,
    pub puzzles: Vec<Puzzle>,
    /// Enemies that could not be hurt, each with the second at which to try it again.
    pub spared: Vec<(Entity, f64)>,
}

impl Pilot {
    pub fn new(level: &Level, difficulty: Difficulty) -> Self {
        Self {
            session: Session::new(level, difficulty),
            replay: Replay { difficulty, intents: Vec::new() },
            runs: false,
            crouches: false,
            fights: true,
            is_nimble: true,
            storey: None,
            puzzles: Vec::new(),
            spared: Vec::new(),
        }
    }

    pub fn pose(&mut self) -> Pose {
        self.session.player()
    }

    pub fn level(&self) -> &CurrentLevel {
        self.session.ecs.resource()
    }

    pub fn world(&self) -> &World {
        &self.level().world
    }

    pub fn seconds(&self) -> f64 {
        self.session.ecs.resource::<Clock>().seconds()
    }

    pub fn status(&mut self) -> String {
        let Pose { at, elevation, facing } = self.pose();
        let seconds = self.seconds();
        let health = self.session.player::<Health>().points;
        let charge = self.session.player::<Arms>().charge;
        format!(
            "{seconds:5.1} s, at {at:.1} up {elevation:.2} facing {facing:.0}, health {health:.0}, charge {charge:.0}"
        )
    }

    /// Plays and records one beat.
    pub fn hold(&mut self, intent: Intent) -> Progress {
        let mut intent = Intent { crouch: self.crouches, ..intent };
        for _ in 0..TICKS_PER_BEAT {
            self.replay.intents.push(intent);
            self.session.tick(intent);
            match self.session.outcome() {
                Outcome::Finished => return Err("finished".into()),
                Outcome::Dead => return Err("died".into()),
                Outcome::Playing if self.replay.intents.len() >= Replay::MOST_TICKS => {
                    return Err("ran out of time".into());
                }
                Outcome::Playing => {
                    intent.jump = false;
                    intent.interact = false;
                    intent.swap = false;
                }
            }
        }
        Ok(())
    }

    /// Degrees clockwise from the facing, from -180 to 180.
    pub fn angle_to(&mut self, degrees: f64) -> f64 {
        wrap_degrees(degrees - self.pose().facing + 180.0) - 180.0
    }

    /// The rate of turn for the next beat.
    pub fn turn_to(&mut self, degrees: f64) -> f64 {
        (self.angle_to(degrees) / BEAT).clamp(-FASTEST_TURN, FASTEST_TURN).round()
    }

    /// The controls that move along `direction`, which is at most 1 long, whichever way the pilot faces.
    pub fn step_along(&mut self, direction: DVec2) -> Intent {
        let own = (heading(-self.pose().facing).rotate(direction) * 10.0).round() / 10.0;
        Intent { forward: own.x, strafe: own.y, ..Intent::default() }
    }

    /// Turns towards a point, and walks once it is in view.
    pub fn stride_to(&mut self, point: DVec2) -> Intent {
        let offset = point - self.pose().at;
        let stride = BEAT * if self.runs { RUN_SPEED } else { WALK_SPEED };
        let turn = self.turn_to(bearing(offset));
        let travel = (offset / stride).clamp_length_max(1.0);
        let step = self.step_along(travel);
        match self.angle_to(bearing(offset)).abs() {
            _ if offset.length() < stride => Intent { run: self.runs, ..step },
            60.0.. => Intent { turn, ..Intent::default() },
            22.0.. => Intent { turn, run: self.runs, ..step },
            2.5.. => Intent { turn, forward: 1.0, run: self.runs, ..Intent::default() },
            _ => Intent { forward: 1.0, run: self.runs, ..Intent::default() },
        }
    }
}
