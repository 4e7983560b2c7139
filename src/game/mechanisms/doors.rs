//! Sliding doors, and mirrors that turn.

use bevy_ecs::prelude::*;

use super::{Mechanism, Occupants};
use crate::{
    game::{Arena, Cue, Sound, TICK, motion::collision::touches},
    world::{centre_of, parts::PartKind},
};

const SLIDE_SECONDS: f64 = 0.7;
const STAY_OPEN_SECONDS: f64 = 4.0;

impl Mechanism {
    /// Opens a door that nothing else controls, for a while.
    pub fn open(&mut self) {
        (self.is_active, self.wait) = (true, SLIDE_SECONDS + STAY_OPEN_SECONDS);
    }
}

pub(super) fn run(
    mut arena: ResMut<Arena>,
    mut mechanisms: Query<&mut Mechanism>,
    occupants: Occupants,
    mut cues: MessageWriter<Cue>,
) {
    for mut door in &mut mechanisms {
        let part = &arena.world.parts[door.part];
        let cell = part.first;
        let (progress, sound) = match part.kind {
            PartKind::Mirror { .. } => (f64::from(u8::from(door.is_active)), Sound::Bounce),
            // A door that has been unlocked stays open.
            PartKind::Door { key } => {
                if door.is_active && part.name.is_none() && key.is_none() {
                    door.wait = (door.wait - TICK).max(0.0);
                    door.is_active = door.wait > 0.0;
                }
                let progress = door.next_progress(SLIDE_SECONDS);
                if progress < door.progress
                    && occupants.iter().any(|(pose, solid)| touches(cell, pose.at, solid.radius))
                {
                    continue;
                }
                (progress, Sound::Door)
            }
            _ => continue,
        };
        if progress != door.progress {
            if door.is_at_an_end() {
                cues.write(sound.at(centre_of(cell)));
            }
            door.move_to(progress, &mut arena.world);
        }
    }
}
