//! Bodies: walking, sliding along walls, climbing steps and falling.

pub mod collision;

use bevy_app::App;
use bevy_ecs::prelude::*;
use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::{Arena, Cue, Phase, Sound, TICK, Tick};
use crate::world::{
    World,
    physique::{GRAVITY, LEDGE},
    wrap_degrees,
};
use collision::{Footing, Obstacle, Walker};

/// The highest step that a body walks up.
pub const STEP: f64 = 0.3;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Tick, (remember_poses.in_set(Phase::Begin), (walk, fall).chain().in_set(Phase::Move)));
}

/// Where an entity stands in the level, and which way it faces.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[require(PreviousPose)]
pub struct Pose {
    pub(crate) at: DVec2,
    /// The height of its feet.
    pub(crate) elevation: f64,
    /// Degrees clockwise from east.
    pub(crate) facing: f64,
}

impl Pose {
    /// At `x` cells east and `y` cells south, at height 0, facing east.
    pub fn new(x: f64, y: f64) -> Self {
        Self { at: DVec2::new(x, y), ..Self::default() }
    }

    /// The same pose, facing `degrees` clockwise from east.
    #[must_use]
    pub fn facing(self, degrees: f64) -> Self {
        Self { facing: wrap_degrees(degrees), ..self }
    }

    /// The same pose, with its feet at this height.
    #[must_use]
    pub fn elevation(self, height: f64) -> Self {
        Self { elevation: height, ..self }
    }

    /// Cells east and cells south.
    pub fn position(&self) -> (f64, f64) {
        self.at.into()
    }

    pub(crate) fn on_floor(world: &World, at: DVec2, facing: f64) -> Self {
        Self { at, elevation: world.floor_at(at), facing: wrap_degrees(facing) }
    }
}

/// The pose a tick ago, from which the view interpolates. `None` after a jump in place, such as a portal.
#[derive(Component, Clone, Copy, Default)]
pub struct PreviousPose(pub Option<Pose>);

/// An upright cylinder that bodies cannot enter.
#[derive(Component, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solid {
    pub radius: f64,
    pub height: f64,
}

#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Body {
    /// What it tries for, in cells a second.
    pub velocity: DVec2,
    /// How far it really went in the last tick.
    pub moved: f64,
    /// Upward speed, in cells a second.
    pub rise: f64,
    pub is_grounded: bool,
    pub takes_portals: bool,
    /// How far its feet have lately been lifted by steps. The eye follows them smoothly.
    pub stepped: f64,
}

fn remember_poses(mut poses: Query<(&Pose, &mut PreviousPose), With<super::Id>>) {
    for (pose, mut previous) in &mut poses {
        previous.0 = Some(*pose);
    }
}

type Walkers<'a> = (Entity, &'a mut Pose, &'a Solid, Option<(&'a mut Body, &'a mut PreviousPose)>);

fn walk(arena: Res<Arena>, mut solids: Query<Walkers>, mut cues: MessageWriter<Cue>) {
    // Everyone meets the others where they stood as the tick began, so it does not matter who goes first.
    let standing: Vec<_> = solids.iter().map(|(entity, &pose, &solid, _)| (entity, Obstacle { pose, solid })).collect();
    for (entity, mut pose, &solid, moving) in &mut solids {
        let Some((mut body, mut previous)) = moving else { continue };
        body.moved = 0.0;
        if body.velocity == DVec2::ZERO {
            continue;
        }
        let travel = body.velocity * TICK;
        let is_near = |other: &Obstacle| {
            other.pose.at.distance(pose.at) < other.solid.radius + 2.0 * solid.radius + travel.length()
        };
        let mut obstacles: Vec<_> =
            standing.iter().filter(|(other, it)| *other != entity && is_near(it)).map(|it| it.1).collect();
        obstacles.sort_by_key(|other| other.pose.at.to_array().map(f64::to_bits));
        let step = if body.is_grounded { STEP } else { LEDGE };
        let walker =
            Walker { world: &arena.world, obstacles: &obstacles, solid, step, takes_portals: body.takes_portals };
        let walked = walker.slide(&mut pose, travel);
        body.moved = walked.distance;
        if walked.through_portal {
            previous.0 = None;
            cues.write(Sound::Portal.here());
        }
    }
}

fn fall(arena: Res<Arena>, mut bodies: Query<(&mut Pose, &mut Body, &Solid)>, mut cues: MessageWriter<Cue>) {
    for (mut pose, mut body, &solid) in &mut bodies {
        let Footing { floor, ceiling } = Footing::find(&arena.world, &pose, solid);
        body.stepped -= body.stepped.clamp(-2.2 * TICK, 2.2 * TICK);
        // A walker keeps to the ground down a stair, as up one.
        if body.is_grounded && pose.elevation - floor <= STEP + 1e-9 || body.rise <= 0.0 && pose.elevation <= floor {
            if body.rise < -2.0 {
                cues.write(Sound::Land.at(pose.at));
            }
            // A lift is smooth already.
            if (floor - pose.elevation).abs() > 0.03 {
                body.stepped = (body.stepped + floor - pose.elevation).clamp(-STEP, STEP);
            }
            (pose.elevation, body.rise, body.is_grounded) = (floor, 0.0, true);
        } else {
            body.is_grounded = false;
            body.rise -= GRAVITY * TICK;
            pose.elevation += body.rise * TICK;
            if pose.elevation > ceiling - solid.height {
                (pose.elevation, body.rise) = (ceiling - solid.height, body.rise.min(0.0));
            }
            pose.elevation = pose.elevation.max(floor);
        }
    }
}
