//! Bodies going up and down: on steps, falling, and flying.

use bevy_ecs::prelude::*;
use glam::DVec2;

use super::{
    Body, Pose, STEP, Solid,
    collision::{Footing, Touch, cells_under},
};
use crate::{
    engine::{CurrentLevel, Landed, PlaySound, TICK},
    world::{Ground, World, physique::GRAVITY, touches},
};

/// In cells a second.
const EYE_CATCHES_UP: f64 = 2.2;
const LOUD_LANDING: f64 = 2.0;
const FLIER_CLIMBS: f64 = 2.0;
/// While it moves: slowly, so that it crosses a pit and does not drop into it.
const FLIER_SINKS: f64 = 0.6;
/// How far ahead a flier looks for what it must clear, in cells.
const FLIER_LOOKS_AHEAD: f64 = 0.3;

pub(super) fn rise_and_fall(
    level: Res<CurrentLevel>,
    mut bodies: Query<(Entity, &mut Pose, &mut Body, &Solid)>,
    mut landings: MessageWriter<Landed>,
    mut sounds: MessageWriter<PlaySound>,
) {
    for (entity, mut pose, mut body, solid) in &mut bodies {
        if !pose.is_sound() {
            continue;
        }
        let solid = solid.for_walking();
        let footing = Footing::find(&level.world, &pose, solid);
        body.stepped -= body.stepped.clamp(-EYE_CATCHES_UP * TICK, EYE_CATCHES_UP * TICK);
        // A walker keeps to the ground down a stair, as up one.
        let by_slope = footing.slope.length() * body.moved;
        let keeps_to_ground = body.is_grounded && pose.elevation - footing.floor <= STEP + by_slope + 1e-9;
        let has_landed = body.rise <= 0.0 && pose.elevation <= footing.floor;

        if let Some(hover) = body.hover.filter(|hover| hover.is_finite()) {
            let wanted = cruising_height(&level.world, &pose, &body, solid, &footing, hover);
            let sinks = if body.velocity == DVec2::ZERO { FLIER_CLIMBS } else { FLIER_SINKS };
            pose.elevation += (wanted - pose.elevation).clamp(-sinks * TICK, FLIER_CLIMBS * TICK);
            pose.elevation = pose.elevation.min(footing.ceiling - solid.height).max(footing.floor);
            body.rise = 0.0;
            body.is_grounded = false;
        } else if keeps_to_ground || has_landed {
            if body.rise < 0.0 {
                landings.write(Landed { entity, speed: -body.rise });
            }
            if body.rise < -LOUD_LANDING {
                let is_wet = level.world.art.is_water(level.world.surface_below(pose.at.extend(footing.floor)));
                sounds.write(PlaySound::at(if is_wet { "splash" } else { "land" }, pose.at));
            }
            stand(&mut pose, &mut body, footing.floor, by_slope);
        } else {
            fall(&mut pose, &mut body, solid, &footing);
        }
    }
}

fn stand(pose: &mut Pose, body: &mut Body, floor: f64, by_slope: f64) {
    // A lift and a slope are smooth already.
    if (floor - pose.elevation).abs() > 0.03 + by_slope {
        body.stepped = (body.stepped + floor - pose.elevation).clamp(-STEP, STEP);
    }
    pose.elevation = floor;
    body.rise = 0.0;
    body.is_grounded = true;
}

fn fall(pose: &mut Pose, body: &mut Body, solid: Solid, footing: &Footing) {
    body.is_grounded = false;
    body.rise -= GRAVITY * TICK;
    pose.elevation += body.rise * TICK;
    if pose.elevation > footing.ceiling - solid.height {
        pose.elevation = footing.ceiling - solid.height;
        body.rise = body.rise.min(0.0);
    }
    pose.elevation = pose.elevation.max(footing.floor);
}

/// The height that a flier makes for: `hover` above the floors under and before it, and beneath their ceilings.
fn cruising_height(world: &World, pose: &Pose, body: &Body, solid: Solid, footing: &Footing, hover: f64) -> f64 {
    let ahead = pose.at + body.velocity.normalize_or_zero() * FLIER_LOOKS_AHEAD;
    let mut floor = footing.floor;
    let mut ceiling = footing.ceiling;
    for cell in cells_under(ahead, solid.radius).filter(|&cell| touches(cell, ahead, solid.radius)) {
        let touch = Touch::new(world, &Pose { at: ahead, ..*pose }, solid, None, cell);
        let Some(Touch { layer, floor: bottom, ceiling: top }) = touch else { continue };
        let has_room =
            layer.ground != Ground::Void && bottom.max(footing.floor) + solid.height <= top.min(footing.ceiling);
        if has_room {
            floor = floor.max(bottom);
            ceiling = ceiling.min(top);
        }
    }
    (floor + hover).min(ceiling - solid.height)
}
