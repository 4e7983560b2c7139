//! Floors that rise and sink. A lift with no name comes to the player, and takes them to its other end.

use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Mechanism, Occupants};
use crate::{
    engine::{
        Body, CurrentLevel, PlaySound, Player, Pose, TICK,
        motion::collision::{Footing, cells_under, touches},
    },
    world::{
        World, cell_of, centre_of,
        parts::{Part, PartKind},
    },
};

/// In cells a second.
const SPEED: f64 = 0.8;
const BOARDING_SECONDS: f64 = 0.5;
const CALL_DISTANCE: f64 = 3.0;

pub(super) fn run(
    mut level: ResMut<CurrentLevel>,
    mut mechanisms: Query<&mut Mechanism>,
    player: Single<(&Pose, &Body), With<Player>>,
    occupants: Occupants,
    mut sounds: MessageWriter<PlaySound>,
) {
    let (player_pose, player_body) = *player;
    for mut lift in &mut mechanisms {
        let world = &level.world;
        let part = &world.parts[lift.part];
        let PartKind::Lift { from, to } = part.kind else { continue };
        if part.name.is_none() && player_body.is_grounded {
            attend(&mut lift, world, part, player_pose, (from, to));
        }
        let progress = lift.next_progress((to - from).abs().max(1e-3) / SPEED);
        if progress == lift.progress {
            continue;
        }
        let floor = from + (to - from) * lift.progress;
        let next_floor = from + (to - from) * progress;
        let would_crush = occupants.iter().any(|(pose, solid)| {
            pose.is_sound()
                && cells_under(pose.at, solid.for_walking().radius)
                    .any(|cell| world.grid.tile(cell) == part.tile && touches(cell, pose.at, solid.radius))
                && next_floor + solid.height > Footing::find(world, pose, solid.for_walking()).ceiling
        });
        if next_floor < floor || !would_crush {
            if lift.is_at_an_end() {
                sounds.write(PlaySound::at("lift", centre_of(part.first)));
            }
            lift.move_to(progress, &mut level);
        }
    }
}

/// Sends a lift to a player who comes near, and to its other end once they have stepped on.
fn attend(lift: &mut Mechanism, world: &World, part: &Part, player: &Pose, (from, to): (f64, f64)) {
    let cell = cell_of(player.at);
    if world.grid.tile(cell) == part.tile {
        lift.wait = (lift.wait - TICK).max(0.0);
        if !lift.has_rider && lift.wait == 0.0 && lift.is_at_an_end() {
            lift.is_active = lift.progress == 0.0;
            lift.has_rider = true;
        }
    } else {
        lift.has_rider = false;
        lift.wait = BOARDING_SECONDS;
        if centre_of(cell.clamp(part.first, part.last)).distance(player.at) < CALL_DISTANCE {
            let floor = world.floor_at(player.at);
            lift.is_active = (floor - to).abs() < (floor - from).abs();
        }
    }
}

/// Keeps an entity that has no [`Body`] this far above the floor, so that it rides a lift.
#[derive(Component, Reflect, Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Default, Serialize, Deserialize)]
#[require(Pose)]
pub struct OnFloor(pub f64);

pub fn carry(level: Res<CurrentLevel>, mut riders: Query<(&mut Pose, &OnFloor), Without<Body>>) {
    for (mut pose, OnFloor(height)) in &mut riders {
        pose.elevation = level.world.floor_at(pose.at) + height;
    }
}
