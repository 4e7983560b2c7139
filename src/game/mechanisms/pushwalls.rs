//! Secret walls that slide away when pushed, once.

use bevy_ecs::prelude::*;

use super::{Mechanism, Occupants};
use crate::{
    game::{Arena, Cue, Id, Sound, TICK, motion::collision::touches},
    world::{centre_of, parts::PartKind},
};

/// In cells a second.
const SPEED: f64 = 0.9;

pub(super) fn run(
    mut arena: ResMut<Arena>,
    mut mechanisms: Query<(&Id, &mut Mechanism)>,
    occupants: Occupants,
    mut cues: MessageWriter<Cue>,
) {
    let mut pushed: Vec<_> =
        mechanisms.iter_mut().filter(|(_, wall)| wall.is_active && wall.towards.is_some()).collect();
    pushed.sort_by_key(|(id, _)| **id);
    for (_, mut wall) in pushed {
        let (world, index) = (&arena.world, wall.part);
        let part = &world.parts[index];
        let (&PartKind::Pushwall { distance, .. }, Some(towards)) = (&part.kind, wall.towards) else { continue };
        let (cells_gone, start) = (wall.progress.floor(), centre_of(part.first));
        let ahead = part.first + towards.outward() * (cells_gone as i32 + 1);
        let is_occupied = occupants.iter().any(|(pose, solid)| touches(ahead, pose.at, solid.radius));

        if wall.progress == cells_gone {
            let has_room = world.has_room_for_pushwall(ahead, world.floor_under_pushwall(index));
            if cells_gone >= distance.into() || !has_room || is_occupied && cells_gone == 0.0 {
                // One that never started can be tried again, from any side.
                (wall.is_active, wall.towards) = (false, wall.towards.filter(|_| cells_gone > 0.0));
                continue;
            }
        }
        if is_occupied {
            continue;
        }
        if wall.progress == 0.0 {
            cues.write_batch([Sound::Pushwall.at(start), Sound::Secret.here(), Cue::Notice("A secret!".into())]);
        }
        wall.progress = (wall.progress + SPEED * TICK).min(cells_gone + 1.0);
        arena.world.remove_pushwall(index);
        arena.world.place_pushwall(index, towards, wall.progress);
    }
}
