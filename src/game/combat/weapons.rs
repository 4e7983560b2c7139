//! The player's weapons, which all draw on one charge.

use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use rayhold::{Clock, CurrentLevel, DVec2, DVec3, Intent, PlaySound, Player, Pose, Solid, TICK, heading};
use serde::{Deserialize, Serialize};

use super::shots::{self, Salvo, Shootable};

pub const FULL_CHARGE: f64 = 100.0;
/// The charge comes back up to this by itself, so that no puzzle is ever out of reach.
pub const RESERVE: f64 = 30.0;
/// Charge a second.
const RECHARGE: f64 = 7.0;
/// Above the feet, when standing.
pub const MUZZLE_HEIGHT: f64 = 0.42;
const SWAP_SECONDS: f64 = 0.2;
const MISFIRE_SECONDS: f64 = 0.3;

/// The player's weapons.
#[derive(Component, Reflect, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Serialize, Deserialize)]
pub struct Arms {
    /// The kinds that they carry, in the order in which they swap.
    pub weapons: Vec<String>,
    held: usize,
    /// What all the weapons draw on, up to 100.
    pub charge: f64,
    /// Seconds until they can fire again.
    cooldown: f64,
    fired: Option<u64>,
}

impl Arms {
    pub(super) fn new(weapons: Vec<String>) -> Self {
        Self { weapons, held: 0, charge: 60.0, cooldown: 0.0, fired: None }
    }

    /// The kind of the weapon in their hand.
    pub fn held(&self) -> Option<&str> {
        self.weapons.get(self.held).map(String::as_str)
    }

    /// The tick of the last shot.
    pub fn fired(&self) -> Option<u64> {
        self.fired
    }

    /// Puts a weapon in their hand, and adds it to those that they carry if it is new.
    pub fn take_up(&mut self, weapon: &str) {
        self.held = self.weapons.iter().position(|other| other == weapon).unwrap_or(self.weapons.len());
        if self.held == self.weapons.len() {
            self.weapons.push(weapon.into());
        }
    }
}

pub(super) fn fire(
    mut commands: Commands,
    level: Res<CurrentLevel>,
    mut clock: ResMut<Clock>,
    player: Single<(&Intent, &Player, &Pose, &mut Arms)>,
    targets: Query<(&Pose, &Solid), (Shootable, Without<Player>)>,
    mut sounds: MessageWriter<PlaySound>,
) {
    let (intent, player, pose, mut arms) = player.into_inner();
    arms.cooldown = (arms.cooldown - TICK).max(0.0);
    arms.charge = arms.charge.max((arms.charge + RECHARGE * TICK).min(RESERVE));
    if intent.swap && arms.weapons.len() > 1 {
        arms.held = arms.held.wrapping_add(1) % arms.weapons.len();
        arms.cooldown = arms.cooldown.max(SWAP_SECONDS);
        sounds.write(PlaySound::here("menu"));
    }
    if !intent.fire || arms.cooldown > 0.0 {
        return;
    }
    let Some(weapon) = arms.held().and_then(|name| level.level().kinds().weapons.get(name)) else { return };
    if arms.charge < weapon.cost {
        arms.cooldown = MISFIRE_SECONDS;
        sounds.write(PlaySound::here("empty"));
        return;
    }
    arms.charge -= weapon.cost;
    arms.cooldown = weapon.cooldown;
    arms.fired = Some(clock.ticks());
    sounds.write(PlaySound::here(&weapon.sound));

    let muzzle = pose.point(MUZZLE_HEIGHT * player.stance());
    let slope = assisted_slope(&level, muzzle, pose.forward(), targets).unwrap_or(player.pitch.to_radians().tan());
    let salvo = Salvo { kind: &weapon.shot, is_hostile: false, from: muzzle, slope, fan: &weapon.fan };
    salvo.launch(&mut commands, &mut clock, &level, |aside| heading(pose.facing + aside));
}

/// Aims up or down at the nearest target dead ahead, so that the game can be played without looking up.
fn assisted_slope<'a>(
    level: &CurrentLevel,
    muzzle: DVec3,
    direction: DVec2,
    targets: impl IntoIterator<Item = (&'a Pose, &'a Solid)>,
) -> Option<f64> {
    let aim = |(pose, solid): (&Pose, &Solid)| {
        let offset = pose.at - muzzle.truncate();
        let middle = pose.point(solid.height * 0.6);
        let ahead = offset.dot(direction);
        let slope = (middle.z - muzzle.z) / offset.length();
        let is_ahead = ahead > 0.0 && offset.perp_dot(direction).abs() < solid.radius + shots::WIDTH;
        (is_ahead && slope.abs() < 1.0 && level.line_of_sight(muzzle, middle)).then_some((ahead, slope))
    };
    let nearest = targets.into_iter().filter_map(aim).min_by_key(|(ahead, slope)| (ahead.to_bits(), slope.to_bits()));
    nearest.map(|(_, slope)| slope)
}
