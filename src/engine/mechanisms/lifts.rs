//! Floors that rise and sink. A lift with no name comes to whoever wants it, and takes them to its other end.

use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use glam::IVec2;
use serde::{Deserialize, Serialize};

use super::{Mechanism, shoving::shove};
use crate::{
    engine::{
        Body, CurrentLevel, Id, PlaySound, Player, Pose, Solid, TICK,
        motion::collision::{Footing, cells_under, layer_around},
    },
    level::Face,
    world::{
        World, cell_of, centre_of,
        parts::{Part, PartKind},
        physique::{SLACK, STEP},
        touches,
        ways::LiftCalls,
    },
};

/// In cells a second.
const SPEED: f64 = 0.8;
const BOARDING_SECONDS: f64 = 0.5;
const CALL_DISTANCE: f64 = 3.0;

type Bodies<'w, 's> =
    Query<'w, 's, (Option<&'static Id>, &'static mut Pose, &'static Solid, &'static mut Body, Has<Player>)>;

pub(super) fn run(
    mut level: ResMut<CurrentLevel>,
    mut mechanisms: Query<(&Id, &mut Mechanism)>,
    mut bodies: Bodies,
    mut sounds: MessageWriter<PlaySound>,
) {
    let calls = take_calls(&level.world, &mut bodies);
    let player = bodies.iter().find(|(_, pose, _, body, is_player)| *is_player && body.is_grounded && pose.is_sound());
    let player = player.map(|(_, &pose, &solid, ..)| (pose, solid));
    let is_lift =
        |(_, lift): &(&Id, Mut<Mechanism>)| matches!(level.world.parts[lift.part].kind, PartKind::Lift { .. });
    let mut lifts: Vec<_> = mechanisms.iter_mut().filter(is_lift).collect();
    lifts.sort_by_key(|(id, _)| **id);
    for (_, mut lift) in lifts {
        let world = &level.world;
        let part = &world.parts[lift.part];
        let PartKind::Lift { from, to } = part.kind else { continue };
        if part.name.is_none() {
            if let Some((pose, solid)) = player {
                attend(&mut lift, world, &pose, solid, (from, to));
            }
            // The player comes first only once they are aboard, or nobody else could use a lift near them.
            let has_player = player.is_some_and(|(pose, solid)| is_aboard(world, lift.part, &pose, solid));
            if let Some(&(_, end)) = calls.iter().find(|call| call.0 == lift.part && !has_player) {
                lift.is_active = end == 1.0;
            }
        }
        let progress = lift.next_progress((to - from).abs().max(1e-3) / SPEED);
        if progress != lift.progress
            && make_room(world, lift.part, (to - from) * (progress - lift.progress), &mut bodies)
        {
            if lift.is_at_an_end() {
                sounds.write(PlaySound::at("lift", centre_of(part.first)));
            }
            lift.move_to(progress, &mut level);
        }
    }
}

/// The lifts that bodies have called in this tick, each with the progress that is wanted. Riders come first.
fn take_calls(world: &World, bodies: &mut Bodies) -> Vec<(usize, f64)> {
    let mut calls = Vec::new();
    for (id, pose, &solid, mut body, _) in
        bodies.iter_mut().filter(|(.., body, _)| body.called_lifts != LiftCalls::default())
    {
        for (part, end) in std::mem::take(&mut body.called_lifts).each() {
            calls.push((!is_aboard(world, part, &pose, solid), id.copied(), (part, end)));
        }
    }
    calls.sort_by_key(|&(is_waiting, id, _)| (is_waiting, id));
    calls.into_iter().map(|(.., call)| call).collect()
}

fn is_aboard(world: &World, part: usize, pose: &Pose, solid: Solid) -> bool {
    layer_around(world, pose, solid).is_some_and(|layer| layer.part == Some(part as u16))
}

/// Whether a lift can go up by `rise` and crush nobody. Anyone but the player who is only over its edge is moved off.
///
/// A prop is not asked: one that is too tall for the shaft would stop it for good.
fn make_room(world: &World, index: usize, rise: f64, bodies: &mut Bodies) -> bool {
    let part = &world.parts[index];
    let tile = &world.tiles[part.tile.index()];
    let mut has_room = true;
    for (_, mut pose, solid, _, is_player) in bodies.iter_mut().filter(|(_, pose, ..)| pose.is_sound()) {
        let solid = solid.for_walking();
        let is_shaft =
            |&cell: &IVec2| world.tile_on(part.storey, cell).part == tile.part && touches(cell, pose.at, solid.radius);
        let Some(cell) = cells_under(pose.at, solid.radius).find(is_shaft) else { continue };
        let floor = tile.slot.floor;
        let is_under = pose.elevation + STEP < floor;
        let is_crushed = match is_under {
            true => rise < 0.0 && part.storey > 0 && tile.underside().middle + rise < pose.elevation + solid.height,
            false => {
                let is_carried = world.is_flat() || pose.elevation < floor + rise + SLACK;
                rise > 0.0 && is_carried && floor + rise + solid.height > Footing::find(world, &pose, solid).ceiling
            }
        };
        has_room &= !is_crushed;
        if is_crushed && !is_player && (is_under || !is_aboard(world, index, &pose, solid)) {
            let away = Face::towards(pose.at - centre_of(cell)).normal();
            shove(world, &mut pose, solid, cell, &[away, away.perp(), -away.perp(), -away]);
        }
    }
    has_room
}

/// Sends a lift to a player who comes near, and to its other end once they have stepped on.
fn attend(lift: &mut Mechanism, world: &World, player: &Pose, solid: Solid, (from, to): (f64, f64)) {
    let Part { first, last, .. } = world.parts[lift.part];
    if is_aboard(world, lift.part, player, solid) {
        lift.wait = (lift.wait - TICK).max(0.0);
        if !lift.has_rider && lift.wait == 0.0 && lift.is_at_an_end() {
            lift.is_active = lift.progress == 0.0;
            lift.has_rider = true;
        }
    } else {
        lift.has_rider = false;
        lift.wait = BOARDING_SECONDS;
        if centre_of(cell_of(player.at).clamp(first, last)).distance(player.at) < CALL_DISTANCE {
            let floor = world.floor_below(player.point(0.0));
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
        pose.elevation = level.world.floor_below(pose.point(-height)) + height;
    }
}
