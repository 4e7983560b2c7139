//! The player, and the intent that keys, gamepads and replays all write.

use bevy_app::App;
use bevy_ecs::prelude::*;
use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::{
    Arena, Cue, Id, Phase, Pose, Sound, TICK, Tick,
    motion::{Body, Solid, collision::Footing},
};
pub use crate::world::physique::{CROUCHED, HEIGHT, RADIUS, RUN_SPEED};
use crate::world::{heading, physique::JUMP_SPEED, wrap_degrees};

/// In cells a second.
pub const WALK_SPEED: f64 = 2.6;
const CROUCH_SPEED: f64 = 1.4;
/// Shearing looks wrong beyond this many degrees.
pub const MOST_PITCH: f64 = 35.0;
/// Cells from one footfall to the next.
pub const STRIDE: f64 = 1.15;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Tick, steer.in_set(Phase::Steer));
}

/// What the player wants during one tick.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq)]
pub struct Intent {
    /// From -1 to 1.
    pub forward: f64,
    /// From -1 to 1; right is positive.
    pub strafe: f64,
    /// Degrees a second, clockwise.
    pub turn: f64,
    /// Degrees a second, upwards.
    pub look: f64,
    pub run: bool,
    pub crouch: bool,
    pub fire: bool,
    /// These three are presses, true for one tick.
    pub jump: bool,
    pub interact: bool,
    pub swap: bool,
}

#[derive(Component, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[require(Intent)]
pub struct Player {
    /// Degrees above the horizon.
    pub pitch: f64,
    /// 1 standing, down to [`CROUCHED`].
    pub stance: f64,
    /// Cells walked, which set the rhythm of footsteps and the view's bob.
    pub walked: f64,
    /// Speed on the ground as a fraction of walking speed, smoothed.
    pub pace: f64,
}

pub(super) fn spawn(ecs: &mut World) {
    let arena = ecs.resource::<Arena>();
    let start = arena.level.file.player;
    let pose = Pose::on_floor(&arena.world, arena.world.off_the_wall(start.at), start.facing);
    let player = Player { pitch: 0.0, stance: 1.0, walked: 0.0, pace: 0.0 };
    let body = Body { takes_portals: true, ..Body::default() };
    ecs.spawn((Id::PLAYER, player, pose, body, Solid { radius: RADIUS, height: HEIGHT }));
}

fn steer(
    arena: Res<Arena>,
    player: Single<(&Intent, &mut Player, &mut Pose, &mut Body, &mut Solid)>,
    mut cues: MessageWriter<Cue>,
) {
    let (intent, mut player, mut pose, mut body, mut solid) = player.into_inner();
    pose.facing = wrap_degrees(pose.facing + intent.turn * TICK);
    player.pitch = (player.pitch + intent.look * TICK).clamp(-MOST_PITCH, MOST_PITCH);

    let headroom = Footing::find(&arena.world, &pose, *solid).ceiling - pose.elevation;
    let stance = player.stance + if intent.crouch { -4.0 } else { 4.0 } * TICK;
    player.stance = stance.min(headroom / HEIGHT).clamp(CROUCHED, 1.0);
    solid.height = HEIGHT * player.stance;

    let stride = if body.is_grounded { body.moved } else { 0.0 };
    if ((player.walked + stride) / STRIDE).floor() > (player.walked / STRIDE).floor() {
        cues.write(Sound::Step.here());
    }
    player.walked += stride;
    player.pace += (stride / TICK / WALK_SPEED - player.pace) * 0.15;
    // Settling exactly lets a still view go without repainting.
    player.pace = if player.pace < 1e-3 { 0.0 } else { player.pace };

    let speed = match intent.run {
        _ if player.stance < 0.8 => CROUCH_SPEED,
        true => RUN_SPEED,
        false => WALK_SPEED,
    };
    body.velocity =
        heading(pose.facing).rotate(DVec2::new(intent.forward, intent.strafe).clamp_length_max(1.0)) * speed;
    if intent.jump && body.is_grounded {
        (body.rise, body.is_grounded) = (JUMP_SPEED, false);
        cues.write(Sound::Jump.here());
    }
}
