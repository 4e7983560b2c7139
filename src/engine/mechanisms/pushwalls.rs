//! Secret walls that slide away when pushed, once.

use bevy_ecs::{prelude::*, system::SystemParam};

use super::{Mechanism, Occupants};
use crate::{
    engine::{CurrentLevel, Id, Notice, PlaySound, TICK, motion::collision::touches},
    world::{centre_of, parts::PartKind},
};

/// In cells a second.
const SPEED: f64 = 0.9;

/// Counts the level's pushwalls.
#[derive(SystemParam)]
pub struct Pushwalls<'w, 's> {
    level: Res<'w, CurrentLevel>,
    mechanisms: Query<'w, 's, &'static Mechanism>,
}

impl Pushwalls<'_, '_> {
    /// How many there are.
    pub fn total(&self) -> usize {
        self.all().count()
    }

    /// How many have been pushed.
    pub fn pushed(&self) -> usize {
        self.all().filter(|wall| wall.progress > 0.0).count()
    }

    fn all(&self) -> impl Iterator<Item = &Mechanism> {
        let parts = &self.level.world.parts;
        self.mechanisms.iter().filter(|wall| matches!(parts[wall.part].kind, PartKind::Pushwall { .. }))
    }
}

pub(super) fn run(
    mut level: ResMut<CurrentLevel>,
    mut mechanisms: Query<(&Id, &mut Mechanism)>,
    occupants: Occupants,
    mut notices: MessageWriter<Notice>,
    mut sounds: MessageWriter<PlaySound>,
) {
    let mut pushed: Vec<_> =
        mechanisms.iter_mut().filter(|(_, wall)| wall.is_active && wall.towards.is_some()).collect();
    pushed.sort_by_key(|(id, _)| **id);
    for (_, mut wall) in pushed {
        let world = &level.world;
        let index = wall.part;
        let part = &world.parts[index];
        let PartKind::Pushwall { distance, .. } = part.kind else { continue };
        let Some(towards) = wall.towards else { continue };
        let cells_gone = wall.progress.floor();
        let start = centre_of(part.first);
        let ahead = part.first + towards.outward() * (cells_gone as i32 + 1);
        let is_occupied = occupants.iter().any(|(pose, solid)| touches(ahead, pose.at, solid.radius));

        if wall.progress == cells_gone {
            let has_room = world.has_room_for_pushwall(ahead, world.floor_under_pushwall(index));
            if cells_gone >= distance.into() || !has_room || is_occupied && cells_gone == 0.0 {
                wall.is_active = false;
                // One that never started can be tried again, from any side.
                if cells_gone == 0.0 {
                    wall.towards = None;
                }
                continue;
            }
        }
        if is_occupied {
            continue;
        }
        if wall.progress == 0.0 {
            sounds.write_batch([PlaySound::at("pushwall", start), PlaySound::here("secret")]);
            notices.write(Notice("A secret!".into()));
        }
        wall.progress = (wall.progress + SPEED * TICK).min(cells_gone + 1.0);
        level.world.remove_pushwall(index);
        level.world.place_pushwall(index, towards, wall.progress);
    }
}
