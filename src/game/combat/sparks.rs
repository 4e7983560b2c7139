//! Flashes, sparks and the trail of a beam. They touch nothing.

use std::f64::consts::TAU;

use bevy_ecs::prelude::*;
use glam::{DVec2, DVec3};
use serde::{Deserialize, Serialize};

use super::shots::{Flight, Missile};
use crate::{
    game::{
        Clock, Pose, TICK,
        scenery::{Glow, Sprite},
    },
    world::{light::Lamp, physique::GRAVITY},
};

#[derive(Component, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Spark {
    /// In cells a second. A spark that moves also falls.
    velocity: DVec3,
    /// Seconds left. It fades over the last few tenths.
    life: f64,
}

fn spawn<'a>(
    commands: &'a mut Commands,
    clock: &mut Clock,
    at: DVec2,
    base: f64,
    sprite: Sprite,
    spark: Spark,
) -> EntityCommands<'a> {
    commands.spawn((clock.next_id(), Pose { at, elevation: base, facing: 0.0 }, sprite, spark))
}

/// The flash where a shot ends.
pub fn burst(commands: &mut Commands, clock: &mut Clock, place: (DVec2, f64), missile: Missile, shines: bool) {
    let scale = if shines { 1.0 } else { 0.5 };
    let (sprite, half_height) = (Sprite { scale, ..Sprite::once("burst", clock.seconds()) }, 0.175 * scale);
    let mut flash =
        spawn(commands, clock, place.0, place.1 - half_height, sprite, Spark { velocity: DVec3::ZERO, life: 0.28 });
    flash.insert_if(Glow(Lamp::steady(missile.ballistics().color, 3.0, half_height)), || shines);
    scatter(commands, clock, place, if shines { 7 } else { 2 });
}

pub fn scatter(commands: &mut Commands, clock: &mut Clock, (at, height): (DVec2, f64), count: u32) {
    for _ in 0..count {
        let [angle, speed, rise] = [0, 1, 2].map(|salt| clock.roll(clock.spawned.wrapping_mul(3).wrapping_add(salt)));
        let velocity = (DVec2::from_angle(angle * TAU) * (0.3 + speed)).extend(0.6 + rise * 1.8);
        spawn(commands, clock, at, height, Sprite::named("spark"), Spark { velocity, life: 0.3 + speed * 0.3 });
    }
}

/// Motes that hang where a beam has passed, and show the way it went.
pub fn trail(commands: &mut Commands, clock: &mut Clock, flight: &Flight, slope: f64) {
    for along in [0.0, 0.5].map(|fraction| fraction * flight.length) {
        let (at, base) = (flight.from.0 + flight.direction * along, flight.from.1 + slope * along - 0.03);
        let sprite = Sprite { scale: 1.5, ..Sprite::named("spark") };
        spawn(commands, clock, at, base, sprite, Spark { velocity: DVec3::ZERO, life: 0.4 });
    }
}

pub(super) fn drift(
    mut commands: Commands,
    mut sparks: Query<(Entity, &mut Spark, &mut Pose, &mut Sprite, Option<&mut Glow>)>,
) {
    for (entity, mut spark, mut pose, mut sprite, glow) in &mut sparks {
        spark.life -= TICK;
        if spark.velocity != DVec3::ZERO {
            spark.velocity.z -= GRAVITY * TICK;
            pose.at += spark.velocity.truncate() * TICK;
            pose.elevation += spark.velocity.z * TICK;
        }
        sprite.opacity = (spark.life / 0.2).clamp(0.0, 1.0);
        if let Some(mut glow) = glow {
            glow.0.color *= 0.86;
        }
        if spark.life <= 0.0 {
            commands.entity(entity).despawn();
        }
    }
}
