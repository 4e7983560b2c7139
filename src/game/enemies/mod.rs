//! Enemies. They share one mind, and their kinds say which of its behaviours each has.

mod attacks;
mod blinking;
mod mind;
mod movement;
mod wounds;

use bevy_app::App;
use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use rayhold::{
    Body, Clock, CurrentLevel, DVec2, LevelThing, Pose, SaveApp, Solid, SpawnLevel, Sprite, StopsBeams, Switch,
    Targets, Tick, TickSystems, bearing,
    kinds::{EnemyKind, Shield},
    show_thing,
};
use serde::{Deserialize, Serialize};

use super::combat::Health;

pub(super) fn plugin(app: &mut App) {
    app.save_component::<Enemy>("enemy").save_component::<Post>("post");
    app.add_systems(SpawnLevel, spawn_enemies);
    app.add_systems(
        Tick,
        (wounds::scorch, wounds::apply, wounds::pass_stages, blinking::blink, mind::think, animate)
            .chain()
            .in_set(TickSystems::Think),
    );
    app.add_systems(Tick, mind::wake_the_shoved.in_set(TickSystems::Judge));
}

/// An enemy, alive or dead. While it lives it also has a `Body`, a `Solid` and [`Health`].
#[derive(Component, Reflect, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Serialize, Deserialize)]
#[require(StopsBeams)]
pub struct Enemy {
    /// Its name among the level's kinds.
    pub kind: String,
    pub(crate) state: State,
    /// Seconds left in this state; while hunting, until it may attack.
    timer: f64,
    /// Seconds until a wound can make it flinch again, so that it cannot be held helpless.
    poise: f64,
    /// Seconds left of stepping round something in its way; the sign is the side.
    sidestep: f64,
    /// How often it has been held up since it was last where it wanted to be.
    #[serde(default)]
    setbacks: u8,
    /// Seconds that it has been ready to attack, and has seen the player only in a mirror or through a portal.
    #[serde(default)]
    sighting: f64,
    /// Whether it circles the player to its own left.
    #[serde(default)]
    circles_left: bool,
    /// Seconds until it may come out of a portal again.
    #[serde(default)]
    blink_wait: f64,
}

impl Enemy {
    /// Whether it has been killed.
    pub fn is_dead(&self) -> bool {
        self.state == State::Dead
    }

    /// Whether it is alive and knows of the player.
    pub fn is_alert(&self) -> bool {
        !matches!(self.state, State::Idle | State::Dead)
    }

    /// Its shield, if that is raised against a blow from `from`.
    pub(crate) fn shield_against<'a>(&self, kind: &'a EnemyKind, pose: &Pose, from: DVec2) -> Option<&'a Shield> {
        let shield = kind.shield.as_ref()?;
        let is_raised = shield.mirror || matches!(self.state, State::Idle | State::Hunt | State::Flinch);
        let degrees_aside = turn_between(pose.facing, bearing(from - pose.at)).abs();
        (is_raised && from != pose.at && degrees_aside <= shield.arc / 2.0).then_some(shield)
    }

    fn enter(&mut self, state: State, seconds: f64) {
        self.state = state;
        self.timer = seconds;
    }
}

#[derive(Reflect, Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum State {
    /// It has not noticed the player.
    Idle,
    Hunt,
    Warn,
    /// It has just attacked, or charged.
    Attack,
    /// The warning before a charge.
    WindUp,
    Charge,
    Flinch,
    Dead,
}

/// Where an enemy was placed, and the points that it patrols from there.
#[derive(Component, Reflect, Clone, Debug, Serialize, Deserialize)]
#[reflect(Component, Serialize, Deserialize)]
struct Post {
    pose: Pose,
    path: Vec<DVec2>,
    /// The point of `path` that it is making for. One past the end stands for the post itself.
    next: usize,
}

fn parts_of(name: &str, kind: &EnemyKind, pose: Pose, path: &[DVec2]) -> impl Bundle + use<> {
    let enemy = Enemy {
        kind: name.into(),
        state: State::Idle,
        timer: 0.0,
        poise: 0.0,
        sidestep: 0.0,
        setbacks: 0,
        sighting: 0.0,
        circles_left: false,
        blink_wait: 0.0,
    };
    let body = kind.fly.as_ref().map_or(Body::default(), |fly| Body::hovering(fly.height));
    let post = Post { pose, path: path.into(), next: 0 };
    (enemy, body, post, Health::new(kind.health), Solid::new(kind.radius, kind.height))
}

fn spawn_enemies(
    mut commands: Commands,
    level: Res<CurrentLevel>,
    things: Query<(Entity, &LevelThing, &Pose, Has<Targets>)>,
) {
    for (entity, thing, &pose, has_targets) in &things {
        if let LevelThing::Enemy { kind: name, path, .. } = thing
            && let Some(kind) = level.level().kinds().enemies.get(name)
        {
            let mut enemy = commands.entity(entity);
            enemy.queue(show_thing).insert(parts_of(name, kind, pose, path));
            enemy.insert_if(Switch::default(), || has_targets);
        }
    }
}

/// Puts an enemy at `pose`. Returns `None` if the level has no such kind.
pub fn spawn_enemy(
    commands: &mut Commands,
    clock: &mut Clock,
    level: &CurrentLevel,
    kind: &str,
    pose: Pose,
) -> Option<Entity> {
    let found = level.level().kinds().enemies.get(kind)?;
    let sprite = Sprite::named(&found.sprites.idle).scale(found.scale);
    Some(commands.spawn((clock.next_id(), pose, sprite, parts_of(kind, found, pose, &[]))).id())
}

fn animate(level: Res<CurrentLevel>, clock: Res<Clock>, mut enemies: Query<(&Enemy, Option<&Body>, &mut Sprite)>) {
    for (enemy, body, mut sprite) in &mut enemies {
        let Some(kind) = level.level().kinds().enemies.get(&enemy.kind) else { continue };
        let is_moving = body.is_some_and(|body| body.velocity != DVec2::ZERO);
        let animation = match enemy.state {
            State::Idle | State::Hunt if !is_moving => &None,
            State::Idle | State::Hunt | State::Charge => &kind.sprites.walk,
            State::Warn | State::WindUp => &kind.sprites.warn,
            State::Attack => &kind.sprites.attack,
            State::Flinch => &kind.sprites.flinch,
            State::Dead => &kind.sprites.die,
        };
        let name = animation.as_ref().unwrap_or(&kind.sprites.idle);
        if sprite.name != *name {
            let looped = Sprite::named(name).scale(kind.scale);
            let plays_once = animation.is_some() && matches!(enemy.state, State::Attack | State::Dead);
            *sprite = if plays_once { looped.once(&clock) } else { looped };
        }
    }
}

/// The shorter turn from one facing to another, in degrees clockwise.
fn turn_between(from: f64, to: f64) -> f64 {
    (to - from + 180.0).rem_euclid(360.0) - 180.0
}
