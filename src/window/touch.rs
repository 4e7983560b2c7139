//! Fingers as controls: one walks as a stick does, another looks about, and others hold buttons.

use std::collections::BTreeMap;

use bevy::prelude::*;

use super::bindings::Action;

/// A stick is fully tilted this many logical pixels from where its finger came down.
pub const STICK_REACH: f32 = 56.0;
/// A finger that goes this many times as far runs.
const RUNNING_REACH: f32 = 1.5;

/// What a finger does, which is settled as it comes down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Stick,
    Look,
    /// It looks about as well, so that one thumb can aim and fire.
    Button(Action),
    Menu,
}

struct Finger {
    role: Role,
    start: Vec2,
    at: Vec2,
}

/// It stays empty unless something gives the fingers their roles, as the game's own HUD does.
#[derive(Resource, Default)]
pub struct Touchpad {
    /// The screen was touched more lately than a key was struck.
    pub is_in_use: bool,
    fingers: BTreeMap<u64, Finger>,
    /// These two are of this frame alone. The drag is in logical pixels, right and down.
    pressed: Vec<Role>,
    pub look: Vec2,
}

impl Touchpad {
    pub fn begin_frame(&mut self) {
        self.pressed.clear();
        self.look = Vec2::ZERO;
    }

    pub fn press(&mut self, id: u64, at: Vec2, role: Role) {
        let role = if role == Role::Stick && self.stick().is_some() { Role::Look } else { role };
        self.fingers.insert(id, Finger { role, start: at, at });
        self.pressed.push(role);
    }

    pub fn drag(&mut self, id: u64, to: Vec2) {
        let Some(finger) = self.fingers.get_mut(&id) else { return };
        if matches!(finger.role, Role::Look | Role::Button(Action::Fire)) {
            self.look += to - finger.at;
        }
        finger.at = to;
    }

    pub fn lift(&mut self, id: u64) {
        self.fingers.remove(&id);
    }

    pub fn lift_all(&mut self) {
        self.fingers.clear();
    }

    /// The stick's centre, and how far its finger is from there.
    pub fn stick(&self) -> Option<(Vec2, Vec2)> {
        let finger = self.fingers.values().find(|finger| finger.role == Role::Stick)?;
        Some((finger.start, finger.at - finger.start))
    }

    /// Right and forward, up to 1 long.
    pub fn tilt(&self) -> Vec2 {
        self.stick()
            .map_or(Vec2::ZERO, |(_, offset)| (offset * Vec2::new(1.0, -1.0) / STICK_REACH).clamp_length_max(1.0))
    }

    pub fn just_pressed(&self, role: Role) -> bool {
        self.pressed.contains(&role)
    }

    pub fn is_held(&self, role: Role) -> bool {
        let is_running = || self.stick().is_some_and(|(_, offset)| offset.length() > RUNNING_REACH * STICK_REACH);
        self.fingers.values().any(|finger| finger.role == role) || role == Role::Button(Action::Run) && is_running()
    }
}
