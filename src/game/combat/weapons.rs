//! The lantern, which fires one far beam, and the prism, which splits it into a fan of shards.

use bevy_ecs::prelude::*;
use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::shots::{self, Missile, Shootable, Shot};
use crate::{
    game::{Arena, Clock, Cue, Intent, Player, Pose, Sound, TICK, motion::Solid},
    world::{World, heading},
};

pub const FULL_CHARGE: f64 = 100.0;
/// The lantern rekindles up to this by itself, so that no puzzle is ever out of reach.
pub const RESERVE: f64 = 30.0;
/// Charge a second.
const REKINDLING: f64 = 7.0;
/// Above the feet, when standing.
pub const MUZZLE_HEIGHT: f64 = 0.42;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Weapon {
    Lantern,
    Prism,
}

struct Make {
    missile: Missile,
    /// Each shot's angle from the facing, in degrees.
    fan: &'static [f64],
    cost: f64,
    seconds: f64,
    sound: Sound,
}

impl Weapon {
    fn make(self) -> Make {
        match self {
            Self::Lantern => Make { missile: Missile::Beam, fan: &[0.0], cost: 4.0, seconds: 0.36, sound: Sound::Beam },
            Self::Prism => {
                let fan = &[-9.0, -5.5, -2.5, 0.0, 2.5, 5.5, 9.0];
                Make { missile: Missile::Shard, fan, cost: 11.0, seconds: 0.8, sound: Sound::Prism }
            }
        }
    }
}

#[derive(Component, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Arms {
    pub weapon: Weapon,
    pub has_prism: bool,
    pub charge: f64,
    /// Seconds until it can fire again.
    pub cooldown: f64,
    /// The tick of the last shot.
    pub fired: Option<u64>,
}

impl Arms {
    pub fn new(has_prism: bool) -> Self {
        Self { weapon: Weapon::Lantern, has_prism, charge: 60.0, cooldown: 0.0, fired: None }
    }
}

pub(super) fn fire(
    mut commands: Commands,
    arena: Res<Arena>,
    mut clock: ResMut<Clock>,
    player: Single<(&Intent, &Player, &Pose, &mut Arms)>,
    targets: Query<(&Pose, &Solid), (Shootable, Without<Player>)>,
    mut cues: MessageWriter<Cue>,
) {
    let (intent, player, pose, mut arms) = player.into_inner();
    arms.cooldown = (arms.cooldown - TICK).max(0.0);
    arms.charge = arms.charge.max((arms.charge + REKINDLING * TICK).min(RESERVE));
    if intent.swap && arms.has_prism {
        arms.weapon = if arms.weapon == Weapon::Lantern { Weapon::Prism } else { Weapon::Lantern };
        arms.cooldown = arms.cooldown.max(0.2);
        cues.write(Sound::Menu.here());
    }
    if !intent.fire || arms.cooldown > 0.0 {
        return;
    }
    let make = arms.weapon.make();
    if arms.charge < make.cost {
        arms.cooldown = 0.3;
        cues.write(Sound::Empty.here());
        return;
    }
    (arms.charge, arms.cooldown, arms.fired) = (arms.charge - make.cost, make.seconds, Some(clock.ticks));
    cues.write(make.sound.here());

    let muzzle = (pose.at, pose.elevation + MUZZLE_HEIGHT * player.stance);
    let slope = assisted_slope(&arena.world, muzzle, heading(pose.facing), targets);
    for &aside in make.fan {
        let shot =
            Shot::new(make.missile, heading(pose.facing + aside), slope.unwrap_or(player.pitch.to_radians().tan()));
        shots::launch(&mut commands, &mut clock, muzzle, shot, aside == 0.0);
    }
}

/// Aims up or down at the nearest target dead ahead, so that the game can be played without looking up.
fn assisted_slope<'a>(
    world: &World,
    muzzle: (DVec2, f64),
    direction: DVec2,
    targets: impl IntoIterator<Item = (&'a Pose, &'a Solid)>,
) -> Option<f64> {
    let aim = |(pose, solid): (&Pose, &Solid)| {
        let (offset, middle) = (pose.at - muzzle.0, pose.elevation + solid.height * 0.6);
        let (ahead, slope) = (offset.dot(direction), (middle - muzzle.1) / offset.length());
        let is_ahead = ahead > 0.0 && offset.perp_dot(direction).abs() < solid.radius + shots::WIDTH;
        (is_ahead && slope.abs() < 1.0 && world.in_sight(muzzle, (pose.at, middle))).then_some((ahead, slope))
    };
    targets.into_iter().filter_map(aim).min_by_key(|(ahead, slope)| (ahead.to_bits(), slope.to_bits())).map(|aim| aim.1)
}
