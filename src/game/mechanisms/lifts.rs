//! Floors that rise and sink. A lift with no name comes to the player, and takes them to its other end.

use bevy_ecs::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Mechanism, Occupants};
use crate::{
    game::{
        Arena, Cue, Player, Pose, Sound, TICK,
        motion::{
            Body,
            collision::{Footing, touches},
        },
    },
    world::{
        World, cell_of, cells_between, centre_of,
        parts::{Part, PartKind},
    },
};

/// In cells a second.
const SPEED: f64 = 0.8;
const BOARDING_SECONDS: f64 = 0.5;
const CALL_DISTANCE: f64 = 3.0;

pub(super) fn run(
    mut arena: ResMut<Arena>,
    mut mechanisms: Query<&mut Mechanism>,
    player: Single<(&Pose, &Body), With<Player>>,
    occupants: Occupants,
    mut cues: MessageWriter<Cue>,
) {
    for mut lift in &mut mechanisms {
        let (world, part) = (&arena.world, &arena.world.parts[lift.part]);
        let PartKind::Lift { from, to } = part.kind else { continue };
        if part.name.is_none() && player.1.is_grounded {
            attend(&mut lift, world, part, player.0, (from, to));
        }
        let progress = lift.next_progress((to - from).abs().max(1e-3) / SPEED);
        if progress == lift.progress {
            continue;
        }
        let (floor, next_floor) = (from + (to - from) * lift.progress, from + (to - from) * progress);
        let would_crush = occupants.iter().any(|(pose, solid)| {
            let mut under = cells_between(cell_of(pose.at - solid.radius), cell_of(pose.at + solid.radius));
            under.any(|cell| world.grid.tile(cell) == part.tile && touches(cell, pose.at, solid.radius))
                && next_floor + solid.height > Footing::find(world, pose, *solid).ceiling
        });
        if next_floor < floor || !would_crush {
            if lift.is_at_an_end() {
                cues.write(Sound::Lift.at(centre_of(part.first)));
            }
            lift.move_to(progress, &mut arena.world);
        }
    }
}

fn attend(lift: &mut Mechanism, world: &World, part: &Part, player: &Pose, (from, to): (f64, f64)) {
    let cell = cell_of(player.at);
    if world.grid.tile(cell) == part.tile {
        lift.wait = (lift.wait - TICK).max(0.0);
        if !lift.has_rider && lift.wait == 0.0 && lift.is_at_an_end() {
            (lift.is_active, lift.has_rider) = (lift.progress == 0.0, true);
        }
    } else {
        (lift.has_rider, lift.wait) = (false, BOARDING_SECONDS);
        if centre_of(cell.clamp(part.first, part.last)).distance(player.at) < CALL_DISTANCE {
            let floor = world.floor_at(player.at);
            lift.is_active = (floor - to).abs() < (floor - from).abs();
        }
    }
}

/// Keeps something that has no body of its own this far above the lift that it stands on.
#[derive(Component, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cargo(pub f64);

pub fn carry(arena: Res<Arena>, mut cargo: Query<(&mut Pose, &Cargo), Without<Body>>) {
    for (mut pose, Cargo(height)) in &mut cargo {
        pose.elevation = arena.world.floor_at(pose.at) + height;
    }
}
