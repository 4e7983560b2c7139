//! Levers and crystals. A name is powered while everything that targets it is on.

use std::{cell::LazyCell, collections::HashMap};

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
type Shown<'a> = (Entity, &'a Id, &'a Pose, &'a Switch, &'a mut Sprite, Has<Lever>);
type Switches<'w, 's> = Query<'w, 's, (&'static Id, &'static Switch)>;

pub(super) fn run_down(mut switches: Query<&mut Switch>) {
    for mut switch in &mut switches {
        if let Some(remaining) = switch.remaining.map(|remaining| remaining - TICK) {
            *switch =
                if remaining > 0.0 { Switch { remaining: Some(remaining), ..*switch } } else { Switch::default() };
        }
    }
}

pub(super) fn show_switches(
    mut commands: Commands,
    arena: Res<Arena>,
    mut shown: Query<Shown, LeversAndCrystals>,
    switches: Switches,
    mut cues: MessageWriter<Cue>,
) {
    let circuits = LazyCell::new(|| circuits(&arena, &switches));
    for (entity, &id, pose, switch, mut sprite, is_lever) in &mut shown {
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
            // A switch that is not enough by itself would seem broken.
            let unfinished = targets(&arena, id).map(|name| circuits[name]).find(|circuit| !circuit.is_powered());
            if let Some(Circuit { on, all }) = unfinished.filter(|_| switch.is_on) {
                cues.write(Cue::Notice(format!("That is {on} of {all}")));
            }
        }
    }
}

/// A count of the switches that target one name.
#[derive(Clone, Copy, Default)]
struct Circuit {
    on: usize,
    all: usize,
}

impl Circuit {
    fn is_powered(&self) -> bool {
        self.on == self.all
    }
}

fn targets(arena: &Arena, id: Id) -> impl Iterator<Item = &str> {
    arena.level.file.things.get(id.0 as usize).into_iter().flat_map(Thing::targets).map(String::as_str)
}

fn circuits<'a>(arena: &'a Arena, switches: &Switches) -> HashMap<&'a str, Circuit> {
    let mut circuits: HashMap<&str, Circuit> = HashMap::new();
    for (&id, switch) in switches {
        for name in targets(arena, id) {
            let circuit = circuits.entry(name).or_default();
            circuit.on += usize::from(switch.is_on);
            circuit.all += 1;
        }
    }
    circuits
}

pub(super) fn power(arena: Res<Arena>, switches: Switches, mut mechanisms: Query<&mut Mechanism>) {
    let circuits = circuits(&arena, &switches);
    for mut mechanism in &mut mechanisms {
        if let Some(name) = &arena.world.parts[mechanism.part].name {
            mechanism.is_active = circuits.get(name.as_str()).is_some_and(Circuit::is_powered);
        }
    }
}
