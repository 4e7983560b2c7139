//! Moving a body out of the way of a lift or a pushwall.

use glam::{DVec2, IVec2};

use crate::{
    engine::{
        Pose, Solid, TICK,
        motion::{STEP, collision::Walker},
    },
    world::{World, touches},
};

/// In cells a second.
const SPEED: f64 = 2.0;

/// Moves a body one tick along the first of `directions` that would take it clear of `cell`, if any would.
pub fn shove(world: &World, pose: &mut Pose, solid: Solid, cell: IVec2, directions: &[DVec2]) -> bool {
    let solid = solid.for_walking();
    let walker = Walker { world, obstacles: &[], solid, step: STEP, takes_portals: false };
    let frees = |direction: &&DVec2| {
        let mut trial = *pose;
        walker.slide(&mut trial, **direction * (1.0 + 2.0 * solid.radius));
        !touches(cell, trial.at, solid.radius)
    };
    let Some(&direction) = directions.iter().find(frees) else { return false };
    walker.slide(pose, direction * SPEED * TICK);
    true
}
