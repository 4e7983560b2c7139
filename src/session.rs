//! The whole game in an app with no window, stepped by hand.

use bevy_app::App;
use bevy_ecs::{message::message_update_system, prelude::*};

use crate::{
    engine::{self, Difficulty, EnginePlugin, Intent, Outcome, Player, Save, Tick, replay::Replay, view::SceneQuery},
    game::RulesPlugin,
    level::Report,
    render::{Camera, Scene},
    world::Level,
};

pub struct Session {
    pub ecs: World,
}

impl Session {
    /// The engine and our rules, with no level yet.
    fn empty() -> Self {
        let mut app = App::empty();
        app.add_plugins((EnginePlugin, RulesPlugin));
        Self { ecs: std::mem::take(app.world_mut()) }
    }

    pub fn new(level: &Level, difficulty: Difficulty) -> Self {
        let mut session = Self::empty();
        session.ecs.insert_resource(difficulty);
        engine::start_level(&mut session.ecs, level.clone());
        session
    }

    pub fn resume(save: &Save) -> Result<Self, Report> {
        let mut session = Self::empty();
        save.restore(&mut session.ecs)?;
        Ok(session)
    }

    /// Plays a replay from the start of a level.
    pub fn play(level: &Level, replay: &Replay) -> Self {
        let mut session = Self::new(level, replay.difficulty);
        session.play_on(&replay.intents);
        session
    }

    /// Plays until the intents end, or the level does.
    pub fn play_on(&mut self, intents: &[Intent]) {
        for &intent in intents {
            if self.outcome() != Outcome::Playing {
                return;
            }
            self.tick(intent);
        }
    }

    pub fn tick(&mut self, intent: Intent) {
        // An app does this in each frame. Without it, messages would pile up.
        _ = self.ecs.run_system_cached(message_update_system);
        let player = self.player_entity();
        self.ecs.entity_mut(player).insert(intent);
        self.ecs.run_schedule(Tick);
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
        fn look((In(camera), In(seconds), InMut(scene)): (In<Camera>, In<f64>, InMut<Scene>), query: SceneQuery) {
            query.fill(scene, &camera, seconds, 1.0);
        }
        self.ecs.run_system_cached_with(look, (*camera, seconds, scene)).expect("a level has been started");
    }
}
