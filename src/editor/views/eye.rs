//! Where the 3D view looks from, and flying it about.

use bevy::{math::DVec2, prelude::*};

use crate::{
    editor::Editor,
    engine::{CurrentLevel, lifecycle::Placement},
    level::LevelFile,
    render::{Camera, Lens},
    window::{
        bindings::{Action, Controls, Input},
        screen::RaycastView,
    },
    world::{Level, heading, wrap_degrees},
};

/// In cells, and in degrees, a second.
const FLY_SPEED: f64 = 4.0;
const CLIMB_SPEED: f64 = 2.0;
const TURN_SPEED: f64 = 130.0;
/// The picture is sheared and not tilted, which beyond this stretches it past use.
pub const MOST_PITCH: f64 = 60.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Eye {
    pub at: DVec2,
    pub storey: u8,
    pub facing: f64,
    pub pitch: f64,
    /// Its height once it has left the floor. Until then it follows the floor of its storey.
    pub elevation: Option<f64>,
}

impl Eye {
    pub fn at_start(file: &LevelFile) -> Self {
        let start = &file.player;
        // A level with errors can hold any number.
        let at = if start.at.is_finite() { start.at } else { DVec2::ZERO };
        let facing = if start.facing.is_finite() { start.facing } else { 0.0 };
        Self { at, storey: start.storey.min(file.top_storey()), facing, pitch: 0.0, elevation: None }
    }

    pub fn camera(&self, level: &Level, lens: Lens) -> Camera {
        let camera = Camera::at_start(level).storey(self.storey).at(self.at.x, self.at.y);
        let camera = Camera { lens: lens.clamped(), ..camera.facing(self.facing).pitch(self.pitch) };
        self.elevation.map_or(camera, |elevation| camera.elevation(elevation))
    }

    pub fn placement(&self) -> Placement {
        Placement { at: Some(self.at), storey: Some(self.storey), facing: Some(self.facing), ..Placement::default() }
    }
}

/// The walking keys move the eye, through walls too, and the two beside the forward key sink and lift it.
pub fn fly(
    mut editor: ResMut<Editor>,
    controls: Controls,
    keys: Res<ButtonInput<KeyCode>>,
    current: Res<CurrentLevel>,
    time: Res<Time<Virtual>>,
    mut view: ResMut<RaycastView>,
) {
    if !controls.is_commanding() && !controls.focus.is_typing && !editor.is_asking() {
        let seconds = time.delta_secs_f64();
        let haste = if controls.held(Action::Run) { 3.0 } else { 1.0 };
        let eye = &mut editor.eye;
        eye.facing =
            wrap_degrees(eye.facing + controls.axis(Action::TurnLeft, Action::TurnRight) * TURN_SPEED * seconds);
        let ahead = controls.axis(Action::Back, Action::Forward);
        let aside = controls.axis(Action::StrafeLeft, Action::StrafeRight);
        eye.at += heading(eye.facing).rotate(DVec2::new(ahead, aside)) * FLY_SPEED * haste * seconds;

        let walks = |key| {
            let actions = [Action::Forward, Action::Back, Action::StrafeLeft, Action::StrafeRight];
            actions
                .into_iter()
                .flat_map(|action| controls.settings.bindings.inputs(action))
                .any(|it| Some(it) == Input::key(key))
        };
        let held = |key| f64::from(u8::from((keys.pressed(key) || keys.just_pressed(key)) && !walks(key)));
        let climb = held(KeyCode::KeyE) - held(KeyCode::KeyQ);
        if climb != 0.0 {
            let height = eye.camera(&current.level, view.lens).elevation_in(&current.world);
            eye.elevation = Some(height + climb * CLIMB_SPEED * haste * seconds);
        }
    }
    let camera = editor.eye.camera(&current.level, view.lens);
    editor.eye.at = camera.at;
    view.camera = Some(camera);
}
