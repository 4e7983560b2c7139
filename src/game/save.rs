//! A game at one moment, as versioned RON. It carries its level's text, so it outlives changes to that level.

use bevy_ecs::prelude::*;
use serde::{Deserialize, Serialize};

use super::{
    Arena, Clock, Difficulty, Id, Player, Pose,
    combat::{Health, shots::Shot, sparks::Spark, weapons::Arms},
    enemies::Enemy,
    mechanisms::{
        self, Mechanism,
        lifts::{self, Cargo},
        wiring::{Crystal, Lever, Switch},
    },
    motion::{Body, Solid},
    pickups::{Pickup, Satchel},
    progress::{Outcome, Secret},
    scenery::{Glow, Sprite},
};
use crate::{
    level::{Origin, Problem, Report, limits, outline::Node, parse, write},
    world::{Compiled, Level},
};

const VERSION: u32 = 1;

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Save {
    version: u32,
    pub origin: Origin,
    difficulty: Difficulty,
    outcome: Outcome,
    clock: Clock,
    entities: Vec<SavedEntity>,
    /// The level's text, line by line.
    level: Vec<String>,
}

/// Lists every component that play can change. Their fields are the save format: changing one needs a migration.
macro_rules! saved_components {
    ($($field:ident: $component:ty),* $(,)?) => {
        #[derive(Clone, Serialize, Deserialize)]
        #[serde(deny_unknown_fields)]
        struct SavedEntity {
            id: Id,
            $($field: Option<$component>,)*
        }

        impl SavedEntity {
            fn new(id: Id, entity: EntityRef) -> Self {
                Self { id, $($field: entity.get::<$component>().cloned(),)* }
            }

            fn spawn(self, ecs: &mut World) {
                let mut entity = ecs.spawn(self.id);
                $(if let Some(component) = self.$field {
                    entity.insert(component);
                })*
            }
        }
    };
}

saved_components! {
    pose: Pose, body: Body, solid: Solid, sprite: Sprite, glow: Glow, cargo: Cargo,
    player: Player, health: Health, arms: Arms, satchel: Satchel,
    mechanism: Mechanism, switch: Switch, lever: Lever, crystal: Crystal,
    enemy: Enemy, shot: Shot, spark: Spark, pickup: Pickup, secret: Secret,
}

impl Save {
    pub fn capture(ecs: &mut World) -> Self {
        let mut query = ecs.query::<(&Id, EntityRef)>();
        let entities = query.iter(ecs).sort::<&Id>().map(|(&id, entity)| SavedEntity::new(id, entity)).collect();
        let level = &ecs.resource::<Arena>().level;
        Self {
            version: VERSION,
            origin: level.origin.absolute(),
            difficulty: *ecs.resource(),
            outcome: *ecs.resource(),
            clock: *ecs.resource(),
            entities,
            level: level.text.lines().map(String::from).collect(),
        }
    }

    pub fn to_text(&self) -> String {
        write::document(self)
    }

    /// Reads a save and compiles its level.
    pub fn parse(file: &str, text: &str) -> Result<(Self, Level), Report> {
        let save: Self = parse::strictly(file, text, VERSION)?;
        if let Some(problem) = non_finite_number(text) {
            return Err(Report::new(file, text, vec![problem]));
        }
        let level = Compiled::new(save.origin.clone(), &(save.level.join("\n") + "\n")).into_level()?;
        match save.fault(&level) {
            Some(fault) => Err(Report::about(file, format!("the save is damaged: {fault}"))),
            None => Ok((save, level)),
        }
    }

    /// What the systems rely on, and a damaged file could break.
    fn fault(&self, level: &Level) -> Option<&'static str> {
        let all = || self.entities.iter();
        let is_whole_player = |it: &SavedEntity| {
            it.pose.is_some()
                && it.body.is_some()
                && it.solid.is_some()
                && it.health.is_some()
                && it.arms.is_some()
                && it.satchel.is_some()
                // Any of these would have a system take the player away.
                && (it.enemy, it.shot, it.spark, it.pickup) == (None, None, None, None)
        };
        let is_sound = |it: &SavedEntity| {
            it.pose.is_none_or(|pose| pose.at.abs().max_element() <= 2.0 * limits::COORDINATE.end())
                && it.solid.is_none_or(|solid| solid.radius <= 16.0 && (it.body.is_none() || solid.radius >= 0.05))
                && it.body.is_none_or(|body| body.velocity.length() <= 100.0)
                && it.sprite.as_ref().is_none_or(|sprite| limits::FRACTION.contains(&sprite.opacity))
                && it.glow.is_none_or(|glow| limits::LIGHT_RADIUS.contains(&glow.0.radius))
                && it.shot.is_none_or(|shot| (shot.direction.length() - 1.0).abs() < 1e-3)
                && it
                    .mechanism
                    .is_none_or(|it| it.part < level.world.parts.len() && (0.0..=16.0).contains(&it.progress))
        };
        match all().filter(|it| it.player.is_some()).collect::<Vec<_>>()[..] {
            [player] if is_whole_player(player) => (!all().all(is_sound)).then_some("a value is out of range"),
            _ => Some("it does not hold one whole player"),
        }
    }

    /// Replaces whatever is being played. `level` is the one that came with this save.
    pub fn restore(self, ecs: &mut World, level: Level) {
        ecs.insert_resource(self.difficulty);
        super::start_level(ecs, level);
        super::despawn_all::<Id>(ecs);
        ecs.insert_resource(self.clock);
        ecs.insert_resource(self.outcome);
        let moved: Vec<Mechanism> = self.entities.iter().filter_map(|entity| entity.mechanism).collect();
        mechanisms::restore(&mut ecs.resource_mut::<Arena>().world, &moved);
        self.entities.into_iter().for_each(|entity| entity.spawn(ecs));
        // Props are not saved, and so are back where their lifts began.
        ecs.run_system_cached(lifts::carry).expect("a level has been started");
    }
}

fn non_finite_number(text: &str) -> Option<Problem> {
    let mut found = None;
    Node::scan(text).ok()?.visit(&mut |node| {
        if text[node.range.clone()].parse::<f64>().is_ok_and(|number| !number.is_finite()) {
            found.get_or_insert_with(|| {
                Problem::at_bytes(node.range.clone(), "the save is damaged: this number is not finite")
            });
        }
    });
    found
}
