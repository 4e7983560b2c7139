//! The whole game in an app with no window, stepped by hand.

use bevy_app::App;
use bevy_ecs::prelude::*;

use super::{Cue, Difficulty, Intent, Player, Tick, progress::Outcome, replay::Replay, save::Save, view::Onlooker};
use crate::{
    render::{Camera, Scene},
    world::Level,
};

pub struct Session {
    pub ecs: World,
}

impl Session {
    pub fn new(level: &Level, difficulty: Difficulty) -> Self {
        let mut app = App::empty();
        app.add_plugins((super::world_plugin, super::rules_plugin)).insert_resource(difficulty);
        let mut ecs = std::mem::take(app.world_mut());
        super::start_level(&mut ecs, level.clone());
        Self { ecs }
    }

    /// `level` is the one that came with the save.
    pub fn resume(save: Save, level: Level) -> Self {
        let mut session = Self::new(&level, Difficulty::Normal);
        save.restore(&mut session.ecs, level);
        session
    }

    /// Plays a replay until it ends, or the level does.
    pub fn play(level: &Level, replay: &Replay) -> Self {
        let mut session = Self::new(level, replay.difficulty);
        for &intent in &replay.intents {
            if session.outcome() == Outcome::Playing {
                session.tick(intent);
            }
        }
        session
    }

    /// Runs one tick, and returns what there was to see and hear.
    pub fn tick(&mut self, intent: Intent) -> Vec<Cue> {
        let player = self.player_entity();
        self.ecs.entity_mut(player).insert(intent);
        self.ecs.run_schedule(Tick);
        self.ecs.resource_mut::<Messages<Cue>>().drain().collect()
    }

    pub fn player_entity(&mut self) -> Entity {
        self.ecs.query_filtered::<Entity, With<Player>>().single(&self.ecs).expect("a level has one player")
    }

    /// One of the player's components.
    pub fn player<C: Component + Clone>(&mut self) -> C {
        let player = self.player_entity();
        self.ecs.get::<C>(player).expect("the rules give the player all its components").clone()
    }

    pub fn outcome(&self) -> Outcome {
        *self.ecs.resource()
    }

    /// Fills `scene` as the window would, with animations at the moment `seconds`.
    pub fn look(&mut self, camera: &Camera, seconds: f64, scene: &mut Scene) {
        fn look((In(camera), In(seconds), InMut(scene)): (In<Camera>, In<f64>, InMut<Scene>), onlooker: Onlooker) {
            onlooker.fill(scene, &camera, seconds, 1.0);
        }
        self.ecs.run_system_cached_with(look, (*camera, seconds, scene)).expect("a level has been started");
    }
}
