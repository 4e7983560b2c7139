//! The keep's clockwork: three kinds, one mind.

mod mind;
mod paths;

use bevy_app::App;
use bevy_ecs::prelude::*;
use serde::{Deserialize, Serialize};

use super::{
    Arena, Clock, Cue, Phase, Populate, Pose, Sound, Tick,
    combat::{Health, sparks},
    mechanisms::{lifts::Cargo, wiring::Switch},
    motion::{Body, Solid},
    scenery::{Sprite, spawn_thing},
};
use crate::level::things::{Foe, Thing};

const ANIMATIONS: [&str; 6] = ["idle", "walk", "warn", "attack", "flinch", "die"];
const FLINCH_SECONDS: f64 = 0.25;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Populate, spawn_enemies);
    app.add_systems(Tick, (feel_wounds, mind::think, animate).chain().in_set(Phase::Think));
}

#[derive(Component, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Enemy {
    pub kind: Foe,
    pub state: State,
    /// Seconds left in this state; while hunting, until it may attack.
    timer: f64,
    /// Seconds until a wound can make it flinch again, so that it cannot be held helpless.
    poise: f64,
    /// Seconds left of stepping round something in its way; the sign is the side.
    sidestep: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum State {
    Idle,
    Hunt,
    Warn,
    Attack,
    Flinch,
    Dead,
}

/// What sets one kind apart.
struct Build {
    health: f64,
    solid: Solid,
    /// In cells a second.
    speed: f64,
    /// It attacks from no further than this, and walks no nearer than `keeps_off`.
    range: f64,
    keeps_off: f64,
    /// In seconds.
    warning: f64,
    rest: f64,
    poise: f64,
    attack: Attack,
}

#[derive(Clone, Copy)]
enum Attack {
    Bite {
        damage: f64,
    },
    /// Bolts, at these angles from the player in degrees.
    Volley(&'static [f64]),
}

fn build(kind: Foe) -> Build {
    let (health, radius, height, speed, range, keeps_off, warning, rest, poise, attack) = match kind {
        Foe::Sentinel => (50.0, 0.22, 0.7, 1.3, 10.0, 3.0, 0.6, 1.4, 0.9, Attack::Volley(&[0.0])),
        Foe::Scuttler => (30.0, 0.22, 0.42, 2.7, 1.1, 0.9, 0.4, 0.55, 0.5, Attack::Bite { damage: 9.0 }),
        Foe::Warden => {
            (220.0, 0.33, 0.88, 0.85, 12.0, 2.5, 0.9, 1.7, 3.0, Attack::Volley(&[0.0, -11.0, 11.0, -22.0, 22.0]))
        }
    };
    Build { health, solid: Solid { radius, height }, speed, range, keeps_off, warning, rest, poise, attack }
}

fn spawn_enemies(mut commands: Commands, arena: Res<Arena>) {
    for (id, thing) in arena.things() {
        let Thing::Enemy(spec) = thing else { continue };
        let (kind, Build { health, solid, .. }) = (spec.kind, build(spec.kind));
        let enemy = Enemy { kind, state: State::Idle, timer: 0.0, poise: 0.0, sidestep: 0.0 };
        let mut entity = spawn_thing(&mut commands, &arena, thing);
        entity.insert((id, enemy, Health::new(health), solid, Body::default()));
        entity.insert_if(Switch::default(), || !spec.targets.is_empty());
    }
}

/// Decodes every picture that a level's enemies can show, so that none is decoded in the middle of a fight.
pub fn preload(arena: &Arena) {
    let is_present =
        |kind: &Foe| arena.things().any(|(_, thing)| matches!(thing, Thing::Enemy(enemy) if enemy.kind == *kind));
    for kind in Foe::ALL.into_iter().filter(is_present) {
        ANIMATIONS.iter().for_each(|animation| _ = arena.world.art.sprite(&kind.sprite(animation)));
    }
}

type Wounded<'a> = (Entity, &'a super::Id, &'a mut Enemy, &'a mut Health, &'a Pose, Option<&'a mut Switch>);

fn feel_wounds(
    mut commands: Commands,
    mut clock: ResMut<Clock>,
    mut enemies: Query<Wounded>,
    mut cues: MessageWriter<Cue>,
) {
    let mut wounded: Vec<_> = enemies.iter_mut().filter(|enemy| enemy.3.wound.is_some()).collect();
    wounded.sort_by_key(|enemy| *enemy.1);
    for (entity, _, mut enemy, mut health, pose, switch) in wounded {
        health.points -= health.wound.take().map_or(0.0, |wound| wound.0);
        if health.points <= 0.0 {
            enemy.state = State::Dead;
            switch.into_iter().for_each(|mut switch| switch.is_on = true);
            commands.entity(entity).remove::<(Health, Solid, Body)>().insert(Cargo(0.0));
            sparks::scatter(&mut commands, &mut clock, (pose.at, pose.elevation + 0.4), 24);
            cues.write(Sound::EnemyDie.at(pose.at));
        } else {
            if enemy.poise <= 0.0 {
                (enemy.state, enemy.timer, enemy.poise) = (State::Flinch, FLINCH_SECONDS, build(enemy.kind).poise);
            }
            cues.write(Sound::EnemyHit.at(pose.at));
        }
    }
}

fn animate(clock: Res<Clock>, mut enemies: Query<(&Enemy, Option<&Body>, &mut Sprite)>) {
    for (enemy, body, mut sprite) in &mut enemies {
        let is_still = body.is_none_or(|body| body.velocity == glam::DVec2::ZERO);
        let state = if enemy.state == State::Hunt && is_still { State::Idle } else { enemy.state };
        let animation = ANIMATIONS[state as usize];
        if !sprite.name.ends_with(animation) {
            let name = enemy.kind.sprite(animation);
            let plays_once = matches!(state, State::Attack | State::Dead);
            *sprite = if plays_once { Sprite::once(name, clock.seconds()) } else { Sprite::named(name) };
        }
    }
}
