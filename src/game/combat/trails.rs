//! The line of light that a beam leaves, from the muzzle on and bounce by bounce. It touches nothing.

use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use rayhold::{Beam, Clock, DVec3, Flight, TICK, kinds::ShotKind};
use serde::{Deserialize, Serialize};

use super::shots::Shot;

const SECONDS: f64 = 0.34;
const WIDTH: f64 = 0.07;
/// A shot flies from under the middle of the eye, but the weapon is drawn this far to its right.
const MUZZLE_RIGHT: f64 = 0.07;
/// The line joins the shot's own way after this many cells.
const JOINS: f64 = 6.0;
/// It starts this many cells out, which on the screen is behind the weapon.
const STARTS: f64 = 0.35;

/// A piece of such a line, which fades away.
#[derive(Component, Reflect, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Serialize, Deserialize)]
pub struct Trail {
    seconds_left: f64,
}

/// Draws the first `length` of a flight. `shot` is as it was before that flight.
pub fn leave(
    commands: &mut Commands,
    clock: &mut Clock,
    (shot, kind): (&Shot, &ShotKind),
    flight: &Flight,
    length: f64,
) {
    let flown = shot.projectile.flown;
    let is_from_hand = !shot.is_hostile && shot.projectile.bounces == 0;
    let start = if is_from_hand { (STARTS - flown).max(0.0) } else { 0.0 };
    if start >= length {
        return;
    }
    let muzzle = (flight.direction.perp() * MUZZLE_RIGHT).extend(0.0);
    let aside = |along: f64| if is_from_hand { muzzle * (1.0 - (flown + along) / JOINS).max(0.0) } else { DVec3::ZERO };
    let [from, to] = [start, length].map(|along| flight.at(along) + aside(along));
    let mut beam = Beam::new(from, to, shot.color(kind));
    // Thin at the hand, where it is so much nearer to the eye.
    beam.width = if is_from_hand { WIDTH * (0.25 + flown / 3.0).min(1.0) } else { WIDTH };
    commands.spawn((clock.next_id(), beam, Trail { seconds_left: SECONDS }));
}

pub(super) fn fade(mut commands: Commands, mut trails: Query<(Entity, &mut Trail, &mut Beam)>) {
    for (entity, mut trail, mut beam) in &mut trails {
        trail.seconds_left -= TICK;
        beam.opacity = (1.5 * trail.seconds_left / SECONDS).clamp(0.0, 1.0);
        if trail.seconds_left <= 0.0 {
            commands.entity(entity).despawn();
        }
    }
}
