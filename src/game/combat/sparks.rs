//! Flashes and sparks. They touch nothing.

use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use rayhold::{Clock, DVec3, Light, Pose, Sprite, TICK, heading};
use serde::{Deserialize, Serialize};

/// In cells a second, each second.
const GRAVITY: f64 = 9.0;
const FADE_SECONDS: f64 = 0.2;

#[derive(Component, Reflect, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Serialize, Deserialize)]
pub struct Spark {
    /// In cells a second. A spark that moves also falls.
    velocity: DVec3,
    /// Seconds left.
    life: f64,
}

impl Spark {
    fn still(life: f64) -> Self {
        Self { velocity: DVec3::ZERO, life }
    }
}

/// The pose of a sprite whose bottom edge lies `drop` below `point`.
fn below(point: DVec3, drop: f64) -> Pose {
    Pose::new(point.x, point.y).elevation(point.z - drop)
}

/// The flash where a shot ends. It is smaller if the shot shed no light.
pub fn burst(commands: &mut Commands, clock: &mut Clock, place: DVec3, light: Option<Light>) {
    let scale = if light.is_some() { 1.0 } else { 0.5 };
    let half_height = 0.175 * scale;
    let sprite = Sprite::named("burst").once(clock).scale(scale);
    let mut flash = commands.spawn((clock.next_id(), below(place, half_height), sprite, Spark::still(0.28)));
    if let Some(light) = light {
        flash.insert(light.height(half_height));
    }
    scatter(commands, clock, place, if light.is_some() { 7 } else { 2 });
}

pub fn scatter(commands: &mut Commands, clock: &mut Clock, place: DVec3, count: u32) {
    for _ in 0..count {
        let id = clock.next_id();
        let [angle, speed, rise] = [0, 1, 2].map(|salt| clock.roll(id.number().wrapping_mul(3).wrapping_add(salt)));
        let velocity = (heading(angle * 360.0) * (0.3 + speed)).extend(0.6 + rise * 1.8);
        commands.spawn((id, below(place, 0.0), Sprite::named("spark"), Spark { velocity, life: 0.3 + speed * 0.3 }));
    }
}

pub(super) fn drift(
    mut commands: Commands,
    mut sparks: Query<(Entity, &mut Spark, &mut Pose, &mut Sprite, Option<&mut Light>)>,
) {
    for (entity, mut spark, mut pose, mut sprite, light) in &mut sparks {
        spark.life -= TICK;
        if spark.velocity != DVec3::ZERO {
            spark.velocity.z -= GRAVITY * TICK;
            pose.at += spark.velocity.truncate() * TICK;
            pose.elevation += spark.velocity.z * TICK;
        }
        sprite.opacity = (spark.life / FADE_SECONDS).clamp(0.0, 1.0);
        if let Some(mut light) = light {
            light.color *= 0.86;
        }
        if spark.life <= 0.0 {
            commands.entity(entity).despawn();
        }
    }
}
