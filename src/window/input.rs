//! Keys, mouse, gamepad and fingers to the player's intent.

use bevy::{input::mouse::AccumulatedMouseMotion, math::DVec2, prelude::*};

use super::bindings::{Action, Controls};
use crate::engine::{FixedStep, Intent, TICKS_PER_SECOND, lifecycle::is_running};

/// In degrees a second.
const KEY_TURN: DVec2 = DVec2::new(130.0, 70.0);
const STICK_TURN: DVec2 = DVec2::new(190.0, 90.0);
/// In degrees for each count of the mouse, at sensitivity 1.
const MOUSE_TURN: f64 = 0.1;
/// In degrees for each logical pixel that a finger is dragged.
const TOUCH_TURN: f64 = 0.3;
const TOUCH_DEAD_ZONE: f64 = 0.12;

pub(super) fn plugin(app: &mut App) {
    let systems = (gather.run_if(is_running), forget.run_if(not(is_running))).chain();
    app.add_systems(RunFixedMainLoop, systems.in_set(RunFixedMainLoopSystems::BeforeFixedMainLoop));
    app.add_systems(FixedUpdate, hand_over.in_set(FixedStep::WriteIntent));
}

/// What the player has asked for since the last tick.
#[derive(Resource, Default)]
pub struct Pending {
    intent: Intent,
    /// Fire was pressed, though it may be up again by the next tick.
    has_tapped_fire: bool,
    /// Degrees right and up. The view shows these at once, without waiting for the tick.
    pub turn: DVec2,
}

/// A stick's tilt, counted from the edge of the circle in which it may rest.
pub(super) fn past_dead_zone(tilt: Vec2, dead_zone: f64) -> DVec2 {
    let tilt = tilt.as_dvec2();
    tilt.normalize_or_zero() * ((tilt.length() - dead_zone) / (1.0 - dead_zone)).clamp(0.0, 1.0)
}

fn gather(
    controls: Controls,
    mouse: Res<AccumulatedMouseMotion>,
    time: Res<Time<Virtual>>,
    mut pending: ResMut<Pending>,
) {
    let stick = |read: fn(&Gamepad) -> Vec2| {
        let tilts = controls.gamepads.iter().map(|gamepad| past_dead_zone(read(gamepad), controls.settings.dead_zone));
        tilts.sum::<DVec2>()
    };
    let walk = stick(Gamepad::left_stick) + past_dead_zone(controls.touchpad.tilt(), TOUCH_DEAD_ZONE);
    let aim = stick(Gamepad::right_stick);
    let Pending { intent, has_tapped_fire, turn } = &mut *pending;
    intent.forward = (controls.axis(Action::Back, Action::Forward) + walk.y).clamp(-1.0, 1.0);
    intent.strafe = (controls.axis(Action::StrafeLeft, Action::StrafeRight) + walk.x).clamp(-1.0, 1.0);
    intent.run = controls.held(Action::Run);
    intent.crouch = controls.held(Action::Crouch);
    intent.fire = controls.held(Action::Fire);
    *has_tapped_fire |= controls.just_pressed(Action::Fire);
    intent.jump |= controls.just_pressed(Action::Jump);
    intent.interact |= controls.just_pressed(Action::Use);
    intent.swap |= controls.just_pressed(Action::Swap);

    let keys =
        DVec2::new(controls.axis(Action::TurnLeft, Action::TurnRight), controls.axis(Action::LookDown, Action::LookUp));
    let mouse = if controls.focus.is_armed { mouse.delta.as_dvec2() * DVec2::new(1.0, -1.0) } else { DVec2::ZERO };
    let finger = controls.touchpad.look.as_dvec2() * DVec2::new(1.0, -1.0);
    // Squaring the stick leaves room for fine aim near its centre.
    let analogue = mouse * MOUSE_TURN + finger * TOUCH_TURN + aim * aim.length() * STICK_TURN * time.delta_secs_f64();
    let inversion = DVec2::new(1.0, if controls.settings.invert_look { -1.0 } else { 1.0 });
    *turn += keys * KEY_TURN * time.delta_secs_f64() + analogue * inversion * controls.settings.sensitivity;
}

fn forget(mut pending: ResMut<Pending>) {
    *pending = Pending::default();
}

fn hand_over(mut pending: ResMut<Pending>, mut intent: Single<&mut Intent>) {
    let rate = std::mem::take(&mut pending.turn).clamp_length_max(3600.0) * TICKS_PER_SECOND;
    let fire = std::mem::take(&mut pending.has_tapped_fire) || pending.intent.fire;
    **intent = Intent { turn: rate.x, look: rate.y, fire, ..pending.intent };
    pending.intent = Intent { jump: false, interact: false, swap: false, ..pending.intent };
}
