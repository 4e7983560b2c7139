//! The player's weapons, which all draw on one charge.

use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use rayhold::{Clock, CurrentLevel, Intent, Lantern, PlaySound, Player, Pose, Solid, TICK, Vec3, heading};
use serde::{Deserialize, Serialize};

use super::{
    aim,
    shots::{Salvo, Shootable},
};

pub const FULL_CHARGE: f64 = 100.0;
/// The charge comes back up to this by itself, so that no puzzle is ever out of reach.
pub const RESERVE: f64 = 30.0;
/// Charge a second.
const RECHARGE: f64 = 7.0;
const SWAP_SECONDS: f64 = 0.2;
const MISFIRE_SECONDS: f64 = 0.3;
const FLAME: Vec3 = Vec3::new(1.0, 0.8, 0.55);
/// A weapon's light reaches this many cells.
const LIGHT_RADIUS: f64 = 5.5;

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

    let (from, slope) = aim::aim(&level, player, pose, targets);
    let salvo = Salvo { kind: &weapon.shot, is_hostile: false, from, slope, fan: &weapon.fan };
    salvo.launch(&mut commands, &mut clock, &level, |aside| heading(pose.facing + aside));
}

/// Gives the player the light of the weapon in their hand. A lantern that another game gave them is left alone.
pub(super) fn light_the_way(
    mut commands: Commands,
    level: Res<CurrentLevel>,
    player: Single<(Entity, &Arms, Option<&Lantern>)>,
) {
    let (entity, arms, lantern) = *player;
    let weapons = &level.level().kinds().weapons;
    let light_of = |name: &str| {
        let weapon = weapons.get(name).filter(|weapon| weapon.light > 0.0)?;
        Some(Lantern::new(FLAME * weapon.light as f32, LIGHT_RADIUS))
    };
    let wanted = arms.held().and_then(light_of);
    let is_ours = || lantern.is_none() || weapons.keys().any(|name| light_of(name).as_ref() == lantern);
    if wanted.as_ref() != lantern && is_ours() {
        match wanted {
            Some(wanted) => commands.entity(entity).insert(wanted),
            None => commands.entity(entity).remove::<Lantern>(),
        };
    }
}
