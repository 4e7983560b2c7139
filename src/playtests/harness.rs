//! A game, and short ways to play it and look at it.

use std::ops::{Deref, DerefMut};

use bevy_ecs::{prelude::*, system::RunSystemOnce};
use fastrand::Rng;
use glam::DVec2;

use crate::{
    engine::{
        CurrentLevel, Difficulty, Id, Intent, Notice, PlaySound, Pose, Save, TICKS_PER_SECOND, mechanisms::Mechanism,
    },
    game::{
        combat::{Health, shots::Struck},
        enemies::{Enemy, State},
        progress::{Scorer, Tally},
    },
    level::{Origin, campaign::Campaign},
    session::Session,
    testing::{Plan, between, one_of},
};

pub const REST: Intent = Intent {
    forward: 0.0,
    strafe: 0.0,
    turn: 0.0,
    look: 0.0,
    run: false,
    crouch: false,
    fire: false,
    jump: false,
    interact: false,
    swap: false,
};
pub const WALK: Intent = Intent { forward: 1.0, ..REST };
pub const RUN: Intent = Intent { run: true, ..WALK };
pub const FIRE: Intent = Intent { fire: true, ..REST };
pub const USE: Intent = Intent { interact: true, ..REST };

/// What there was to see and hear in a tick.
#[derive(Clone, Debug, PartialEq)]
pub enum Cue {
    Sound(String),
    Notice(String),
    Struck,
}

pub struct Game(pub Session);

impl Deref for Game {
    type Target = Session;

    fn deref(&self) -> &Session {
        &self.0
    }
}

impl DerefMut for Game {
    fn deref_mut(&mut self) -> &mut Session {
        &mut self.0
    }
}

impl Game {
    pub fn new(plan: &Plan) -> Self {
        Self(Session::new(&plan.level(), Difficulty::Normal))
    }

    pub fn tick(&mut self, intent: Intent) -> Vec<Cue> {
        self.0.tick(intent);
        let mut cues: Vec<Cue> = self.messages::<PlaySound>().into_iter().map(|sound| Cue::Sound(sound.name)).collect();
        cues.extend(self.messages().into_iter().map(|Notice(text)| Cue::Notice(text)));
        cues.extend(self.messages().into_iter().map(|Struck| Cue::Struck));
        cues
    }

    /// Takes the messages of one kind from the last two ticks.
    pub fn messages<M: Message>(&mut self) -> Vec<M> {
        self.ecs.resource_mut::<Messages<M>>().drain().collect()
    }

    /// The messages of one kind from holding `intent` for a while.
    pub fn messages_during<M: Message>(&mut self, intent: Intent, seconds: f64) -> Vec<M> {
        let ticks = 0..(seconds * TICKS_PER_SECOND).round() as u32;
        ticks
            .flat_map(|_| {
                self.tick(intent);
                self.messages()
            })
            .collect()
    }

    pub fn level(&self) -> &CurrentLevel {
        self.ecs.resource()
    }

    pub fn hold(&mut self, intent: Intent, seconds: f64) -> Vec<Cue> {
        (0..(seconds * TICKS_PER_SECOND).round() as u32).flat_map(|_| self.tick(intent)).collect()
    }

    pub fn wait(&mut self, seconds: f64) -> Vec<Cue> {
        self.hold(REST, seconds)
    }

    /// One tick of `intent`, and then a wait for what comes of it.
    pub fn press(&mut self, intent: Intent, seconds: f64) -> Vec<Cue> {
        [self.tick(intent), self.wait(seconds)].concat()
    }

    /// How many seconds pass before `sound` is heard, if it is within `patience`.
    pub fn seconds_until(&mut self, sound: &str, patience: f64) -> Option<f64> {
        let mut ticks = 1..=(patience * TICKS_PER_SECOND) as u32;
        ticks.find(|_| heard(&self.tick(REST), sound) > 0).map(|ticks| f64::from(ticks) / TICKS_PER_SECOND)
    }

    pub fn pose(&mut self) -> Pose {
        self.player()
    }

    pub fn at(&mut self) -> DVec2 {
        self.pose().at
    }

    pub fn health(&mut self) -> f64 {
        self.player::<Health>().points
    }

    /// Changes one of the player's components.
    pub fn edit<C: Component + Clone>(&mut self, change: impl FnOnce(&mut C)) {
        let player = self.player_entity();
        let mut component = self.player::<C>();
        change(&mut component);
        self.ecs.entity_mut(player).insert(component);
    }

    pub fn make_player_immortal(&mut self) {
        self.edit(|health: &mut Health| health.points = 1e9);
    }

    /// Sets the first few enemies hunting.
    pub fn alert_enemies(&mut self, count: usize) {
        for (_, mut enemy) in self.ecs.query::<(&Id, &mut Enemy)>().iter_mut(&mut self.ecs).sort::<&Id>().take(count) {
            enemy.state = State::Hunt;
        }
    }

    pub fn move_to(&mut self, x: f64, y: f64, facing: f64) {
        self.edit(|pose: &mut Pose| (pose.at, pose.facing) = (DVec2::new(x, y), facing));
    }

    /// Every component of a kind, in the order of their entities' ids.
    pub fn all<C: Component + Clone>(&mut self) -> Vec<C> {
        self.ecs.query::<(&Id, &C)>().iter(&self.ecs).sort::<&Id>().map(|(_, component)| component.clone()).collect()
    }

    /// A component of the level's thing at `index`.
    pub fn thing<C: Component + Clone>(&mut self, index: u64) -> C {
        let mut query = self.ecs.query::<(&Id, &C)>();
        query.iter(&self.ecs).find(|(id, _)| id.0 == index).expect("the thing has that component").1.clone()
    }

    /// How far the map's first moving part has gone.
    pub fn progress(&mut self) -> f64 {
        self.all::<Mechanism>()[0].progress
    }

    pub fn tally(&mut self) -> Tally {
        self.ecs.run_system_once(|scorer: Scorer| scorer.tally()).unwrap()
    }

    pub fn save(&mut self) -> String {
        Save::capture(&self.ecs).unwrap().text().into()
    }
}

/// The levels that `RAYHOLD_LEVELS` names, for an author who is at work on some.
pub fn levels_named_in_environment() -> Option<Vec<String>> {
    let names: Vec<_> = std::env::var("RAYHOLD_LEVELS").ok()?.split_whitespace().map(String::from).collect();
    (!names.is_empty()).then_some(names)
}

pub fn campaign_levels() -> Vec<String> {
    Campaign::built_in().levels.iter().map(Origin::stem).collect()
}

/// Those levels, or else all of the campaign's.
pub fn chosen_levels() -> Vec<String> {
    levels_named_in_environment().unwrap_or_else(campaign_levels)
}

/// How many times a sound is among the cues.
pub fn heard(cues: &[Cue], sound: &str) -> usize {
    cues.iter().filter(|cue| matches!(cue, Cue::Sound(other) if other == sound)).count()
}

/// A corridor that runs east, with walls all round `row`.
pub fn corridor(row: &str) -> Plan {
    let wall = "#".repeat(row.len() + 2);
    Plan::new(&[wall.clone(), format!("#{row}#"), wall])
}

/// Someone at the keys, who holds each choice for a moment.
pub fn random_intents(rng: &mut Rng, ticks: usize) -> Vec<Intent> {
    let mut intents = Vec::new();
    while intents.len() < ticks {
        let [turn, look] = [400.0, 60.0].map(|most| if rng.bool() { between(rng, -most, most) } else { 0.0 });
        let forward = one_of(rng, &[1.0, 1.0, 1.0, 0.3, 0.0, -1.0]);
        let strafe = one_of(rng, &[0.0, 0.0, 1.0, -1.0]);
        let [run, crouch, fire, jump, interact, swap] = [2, 6, 3, 4, 2, 8].map(|odds| rng.u8(..odds) == 0);
        let held = Intent { forward, strafe, turn, look, run, crouch, fire, ..REST };
        intents.push(Intent { jump, interact, swap, ..held });
        intents.extend(std::iter::repeat_n(held, rng.usize(..30)));
    }
    intents.truncate(ticks);
    intents
}
