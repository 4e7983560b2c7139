//! Levers and crystals.

use std::cell::LazyCell;

use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use glam::Vec3;
use serde::{Deserialize, Serialize};

use super::{
    Interactable, StopsPushwalls, Targets,
    power::{Circuit, Switches, circuits},
};
use crate::engine::{Light, Notice, PlaySound, Pose, Sprite, TICK};

/// Dim, and bluer than the crystal, so that it stands out from the wall behind it.
const CRYSTAL_LIGHT: Light = Light::new(Vec3::new(0.04, 0.14, 0.42), 4.0).height(0.5);

/// Something that is on or off. With [`Targets`], it powers names.
#[derive(Component, Reflect, Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Switch {
    /// Whether it is on.
    pub is_on: bool,
    /// Seconds until it goes off by itself.
    pub remaining: Option<f64>,
}

/// A [`Switch`] that the player turns on and off by hand.
#[derive(Component, Reflect, Clone, Copy, Debug, Default, PartialEq)]
#[reflect(Component, Default)]
#[require(Switch, Interactable, StopsPushwalls)]
pub struct Lever;

/// A [`Switch`] that shines while it is on. What wakes it is up to the game's rules: in ours, a shot.
#[derive(Component, Reflect, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Serialize, Deserialize)]
#[require(Switch, StopsPushwalls)]
pub struct Crystal {
    pub(in crate::engine) seconds: Option<f64>,
}

impl Crystal {
    /// Turns its switch on, for as long as the level says.
    pub fn wake(&self, switch: &mut Switch) {
        *switch = Switch { is_on: true, remaining: self.seconds };
    }
}

pub(super) fn run_down(mut switches: Query<&mut Switch>) {
    for mut switch in &mut switches {
        let Some(remaining) = switch.remaining else { continue };
        if remaining - TICK > 0.0 {
            switch.remaining = Some(remaining - TICK);
        } else {
            *switch = Switch::default();
        }
    }
}

type LeversAndCrystals = Or<(With<Lever>, With<Crystal>)>;
type Shown<'a> = (Entity, &'a Pose, &'a Switch, Option<&'a Targets>, &'a mut Sprite, Has<Lever>);

pub(super) fn show(
    mut commands: Commands,
    mut shown: Query<Shown, LeversAndCrystals>,
    switches: Switches,
    mut notices: MessageWriter<Notice>,
    mut sounds: MessageWriter<PlaySound>,
) {
    let circuits = LazyCell::new(|| circuits(&switches));
    for (entity, pose, switch, targets, mut sprite, is_lever) in &mut shown {
        let (name, sound) = match (is_lever, switch.is_on) {
            (true, true) => ("lever_on", "lever"),
            (true, false) => ("lever_off", "lever"),
            (false, true) => ("crystal_lit", "crystal"),
            (false, false) => ("crystal", "empty"),
        };
        if sprite.name == name {
            continue;
        }
        sprite.name = name.into();
        sounds.write(PlaySound::at(sound, pose.at));
        if !is_lever {
            commands.entity(entity).remove::<Light>().insert_if(CRYSTAL_LIGHT, || switch.is_on);
        }
        // A switch that is not enough by itself would seem broken.
        let mut own = targets.iter().flat_map(|targets| &targets.0).map(|name| circuits[name.as_str()]);
        if switch.is_on
            && let Some(Circuit { on, all }) = own.find(|circuit| !circuit.is_powered())
        {
            notices.write(Notice(format!("That is {on} of {all}")));
        }
    }
}
