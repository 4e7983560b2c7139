//! The player, and the intent that keys, gamepads and replays all write.

use std::f64::consts::PI;

use bevy_app::{App, Last};
use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use glam::{DVec2, DVec3};
use serde::{Deserialize, Serialize};

use super::{
    Body, CurrentLevel, Footstep, Housekeeping, Id, Keyring, PlaySound, Pose, SaveApp, Solid, TICK, Tick,
    lifecycle::is_running, motion::collision::Footing,
};
pub use crate::world::physique::{CROUCHED, HEIGHT, RADIUS, RUN_SPEED};
use crate::world::trig;
use crate::{
    render::Lens,
    world::{physique::JUMP_SPEED, wrap_degrees},
};

/// In cells a second.
pub const WALK_SPEED: f64 = 2.6;
/// Cells from one footfall to the next.
pub const STRIDE: f64 = 1.15;
/// Of their height, each second.
const CROUCHING_RATE: f64 = 4.0;

pub(super) fn plugin(app: &mut App) {
    app.register_type::<Intent>().save_component::<Player>("player").save_component::<Gait>("gait");
    app.add_systems(Tick, (count_strides, steer).chain().in_set(Housekeeping::Steer));
    app.add_systems(Tick, release_presses.in_set(Housekeeping::End));
    app.add_systems(Last, release_presses.run_if(not(is_running)));
}

/// What the player wants to do. It is a component of the player, and all that input has to write.
///
/// The three presses are taken back at the end of each tick. So set one with `|=` from any schedule, and it happens
/// once, however many frames pass before that tick. One that is made during a pause is dropped.
#[derive(Component, Reflect, Clone, Copy, Debug, Default, PartialEq)]
#[reflect(Component, Default)]
#[non_exhaustive]
pub struct Intent {
    /// From -1 to 1.
    pub forward: f64,
    /// From -1 to 1; right is positive.
    pub strafe: f64,
    /// Degrees a second, clockwise.
    pub turn: f64,
    /// Degrees a second, upwards.
    pub look: f64,
    /// Held.
    pub run: bool,
    /// Held.
    pub crouch: bool,
    /// Held. What it does is up to the game's rules.
    pub fire: bool,
    /// A press.
    pub jump: bool,
    /// A press: opens a door, pulls a lever, pushes a wall, or uses an [`Interactable`](super::Interactable).
    pub interact: bool,
    /// A press. What it does is up to the game's rules.
    pub swap: bool,
}

/// Marks the player, who also has a [`Pose`], [`Body`], [`Solid`], [`Intent`], [`Gait`] and [`Keyring`].
///
/// There is always one. Each start of a level spawns a new one.
#[derive(Component, Reflect, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Serialize, Deserialize)]
#[require(Intent, Gait, Keyring)]
pub struct Player {
    /// Degrees above the horizon that they look, from -35 to 35.
    pub pitch: f64,
    /// 1 standing, down to [`CROUCHED`].
    pub(crate) stance: f64,
    /// Cells walked, which set the rhythm of footsteps and the view's bob.
    pub(crate) walked: f64,
    /// Speed on the ground as a fraction of walking speed, smoothed.
    pub(crate) pace: f64,
}

impl Player {
    /// Shearing looks wrong beyond this many degrees.
    pub(crate) const MOST_PITCH: f64 = 35.0;

    /// Their height as a fraction of their full height: 1 standing, and 0.55 crouched.
    pub fn stance(&self) -> f64 {
        self.stance
    }

    /// Whether they are low enough to go at a crouch's speed.
    pub fn is_crouching(&self) -> bool {
        self.stance < 0.8
    }

    /// The ray through the middle of the picture: their eye, and a unit direction. The view's bob is left out.
    pub fn gaze(&self, pose: &Pose, lens: &Lens) -> (DVec3, DVec3) {
        let slope = trig::tan(self.pitch.to_radians()) / lens.wall_height;
        (pose.point(lens.eye_height * self.stance), pose.forward().extend(slope).normalize())
    }

    /// How far something that they hold swings with their stride: right and down, each up to about 1.
    pub fn sway(&self) -> DVec2 {
        let (sin, cos) = trig::sin_cos(self.walked / STRIDE * PI);
        DVec2::new(cos, 1.0 - sin.abs()) * self.pace.min(1.3)
    }
}

/// How fast the player moves, in cells a second. `rayhold check` reckons with the defaults.
#[derive(Component, Reflect, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Gait {
    /// 2.6 by default.
    pub walk: f64,
    /// 4.2 by default.
    pub run: f64,
    /// 1.4 by default.
    pub crouch: f64,
    /// Upwards as they leave the ground: 2.8 by default. At 0 they cannot jump.
    pub jump: f64,
}

impl Default for Gait {
    fn default() -> Self {
        Self { walk: WALK_SPEED, run: RUN_SPEED, crouch: 1.4, jump: JUMP_SPEED }
    }
}

pub(super) fn spawn(ecs: &mut World) {
    let CurrentLevel { level, world, .. } = ecs.resource();
    let start = &level.file.player;
    let pose = Pose::on_floor(world, start.storey, world.off_the_wall(start.storey, start.at), start.facing);
    let player = Player { pitch: 0.0, stance: 1.0, walked: 0.0, pace: 0.0 };
    let body = Body { takes_portals: true, ..Body::default() };
    ecs.spawn((Id::PLAYER, player, pose, body, Solid::new(RADIUS, HEIGHT)));
}

type Steered<'a> = (&'a Intent, &'a Gait, &'a mut Player, &'a mut Pose, &'a mut Body, &'a mut Solid);

fn steer(level: Res<CurrentLevel>, player: Single<Steered>, mut sounds: MessageWriter<PlaySound>) {
    let (intent, gait, mut player, mut pose, mut body, mut solid) = player.into_inner();
    if !pose.is_sound() {
        return;
    }
    let finite = |amount: f64| if amount.is_finite() { amount } else { 0.0 };
    pose.facing = wrap_degrees(pose.facing + finite(intent.turn) * TICK);
    player.pitch = (finite(player.pitch) + finite(intent.look) * TICK).clamp(-Player::MOST_PITCH, Player::MOST_PITCH);

    let footing = Footing::find(&level.world, &pose, solid.for_walking());
    let headroom = footing.ceiling - pose.elevation;
    let rate = if intent.crouch { -CROUCHING_RATE } else { CROUCHING_RATE };
    player.stance = (player.stance + rate * TICK).min(headroom / HEIGHT).clamp(CROUCHED, 1.0);
    solid.height = HEIGHT * player.stance;

    let speed = if player.is_crouching() {
        gait.crouch
    } else if intent.run {
        gait.run
    } else {
        gait.walk
    };
    let wish = DVec2::new(finite(intent.forward), finite(intent.strafe)).clamp_length_max(1.0);
    body.velocity = pose.forward().rotate(wish) * speed;
    if intent.jump && body.is_grounded && gait.jump > 0.0 && !footing.is_steep() {
        body.rise = gait.jump;
        body.is_grounded = false;
        sounds.write(PlaySound::here("jump"));
    }
}

fn count_strides(
    level: Res<CurrentLevel>,
    player: Single<(&mut Player, &Pose, &Body)>,
    mut footsteps: MessageWriter<Footstep>,
    mut sounds: MessageWriter<PlaySound>,
) {
    let (mut player, pose, body) = player.into_inner();
    let stride = if body.is_grounded { body.moved } else { 0.0 };
    if ((player.walked + stride) / STRIDE).floor() > (player.walked / STRIDE).floor() {
        footsteps.write(Footstep { at: pose.at, speed: stride / TICK });
        sounds.write(PlaySound::here(level.world.art.footstep(level.world.surface_below(pose.point(0.0)))));
    }
    player.walked += stride;
    player.pace += (stride / TICK / WALK_SPEED - player.pace) * 0.15;
    // Settling exactly lets a still view go without repainting.
    if player.pace < 1e-3 {
        player.pace = 0.0;
    }
}

fn release_presses(mut intent: Single<&mut Intent>) {
    intent.jump = false;
    intent.interact = false;
    intent.swap = false;
}
