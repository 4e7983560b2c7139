//! Levers and crystals. A name is powered while everything that targets it is on.

use std::collections::HashMap;

use bevy_ecs::prelude::*;
use glam::Vec3;
use serde::{Deserialize, Serialize};

use super::Mechanism;
use crate::{
    game::{
        Arena, Cue, Id, Pose, Sound, TICK,
        scenery::{Glow, Sprite, spawn_thing},
    },
    level::things::Thing,
    world::light::Lamp,
};

const CRYSTAL_LIGHT: Lamp = Lamp::steady(Vec3::new(0.35, 1.1, 1.3), 4.5, 0.5);

/// Something that powers the names that its thing targets.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Switch {
    pub is_on: bool,
    /// Seconds until it goes off again.
    pub remaining: Option<f64>,
}

#[derive(Component, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lever;

/// Wakes when a shot strikes it.
#[derive(Component, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Crystal {
    pub seconds: Option<f64>,
}

pub(super) fn spawn_switches(mut commands: Commands, arena: Res<Arena>) {
    for (id, thing) in arena.things() {
        match thing {
            Thing::Lever(_) => _ = spawn_thing(&mut commands, &arena, thing).insert((id, Switch::default(), Lever)),
            Thing::Crystal(crystal) => {
                let crystal = Crystal { seconds: crystal.seconds };
                spawn_thing(&mut commands, &arena, thing).insert((id, Switch::default(), crystal));
            }
            _ => {}
        }
    }
}

type LeversAndCrystals = Or<(With<Lever>, With<Crystal>)>;
type Shown<'a> = (Entity, &'a Pose, &'a mut Switch, &'a mut Sprite, Has<Lever>);

pub(super) fn show_switches(
    mut commands: Commands,
    mut switches: Query<Shown, LeversAndCrystals>,
    mut cues: MessageWriter<Cue>,
) {
    for (entity, pose, mut switch, mut sprite, is_lever) in &mut switches {
        if let Some(remaining) = switch.remaining.map(|remaining| remaining - TICK) {
            *switch =
                if remaining > 0.0 { Switch { remaining: Some(remaining), ..*switch } } else { Switch::default() };
        }
        let (name, sound) = match (is_lever, switch.is_on) {
            (true, true) => ("lever_on", Sound::Lever),
            (true, false) => ("lever_off", Sound::Lever),
            (false, true) => ("crystal_lit", Sound::Crystal),
            (false, false) => ("crystal", Sound::Empty),
        };
        if sprite.name != name {
            *sprite = Sprite { playback: sprite.playback, ..Sprite::named(name) };
            cues.write(sound.at(pose.at));
            commands.entity(entity).remove::<Glow>().insert_if(Glow(CRYSTAL_LIGHT), || sound == Sound::Crystal);
        }
    }
}

pub(super) fn power(arena: Res<Arena>, switches: Query<(&Id, &Switch)>, mut mechanisms: Query<&mut Mechanism>) {
    let mut powered: HashMap<&str, bool> = HashMap::new();
    for (id, switch) in &switches {
        for name in arena.level.file.things.get(id.0 as usize).into_iter().flat_map(Thing::targets) {
            *powered.entry(name).or_insert(true) &= switch.is_on;
        }
    }
    for mut mechanism in &mut mechanisms {
        if let Some(name) = &arena.world.parts[mechanism.part].name {
            mechanism.is_active = powered.get(name.as_str()) == Some(&true);
        }
    }
}
