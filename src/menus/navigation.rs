//! Keys, buttons and sticks as the six presses that a menu knows. These are not rebindable, so nobody is locked out.

use bevy::{ecs::system::SystemParam, prelude::*};

use crate::window::{
    bindings::{Focus, Input},
    touch::{Role, Touchpad},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Press {
    Up,
    Down,
    Left,
    Right,
    Accept,
    Back,
}

const PRESSES: [(Press, &[KeyCode], &[GamepadButton], Vec2); 6] = [
    (Press::Up, &[KeyCode::ArrowUp, KeyCode::KeyW], &[GamepadButton::DPadUp], Vec2::Y),
    (Press::Down, &[KeyCode::ArrowDown, KeyCode::KeyS], &[GamepadButton::DPadDown], Vec2::NEG_Y),
    (Press::Left, &[KeyCode::ArrowLeft, KeyCode::KeyA], &[GamepadButton::DPadLeft], Vec2::NEG_X),
    (Press::Right, &[KeyCode::ArrowRight, KeyCode::KeyD], &[GamepadButton::DPadRight], Vec2::X),
    (Press::Accept, &[KeyCode::Enter, KeyCode::NumpadEnter, KeyCode::Space], &[GamepadButton::South], Vec2::ZERO),
    (Press::Back, &[KeyCode::Escape], &[GamepadButton::East, GamepadButton::Start], Vec2::ZERO),
];

/// A stick counts as pressed from this tilt.
const TILT: f32 = 0.6;

#[derive(SystemParam)]
pub struct Navigator<'w, 's> {
    keys: Res<'w, ButtonInput<KeyCode>>,
    buttons: Res<'w, ButtonInput<MouseButton>>,
    gamepads: Query<'w, 's, &'static Gamepad>,
    focus: Res<'w, Focus>,
    pub touchpad: Res<'w, Touchpad>,
    last_stick: Local<'s, Vec2>,
}

impl Navigator<'_, '_> {
    pub fn read(&mut self) -> Option<Press> {
        let stick = self.gamepads.iter().map(Gamepad::left_stick).sum();
        let before = std::mem::replace(&mut *self.last_stick, stick);
        let found = PRESSES.into_iter().find(|&(_, keys, buttons, way)| {
            !self.focus.is_typing && self.keys.any_just_pressed(keys.iter().copied())
                || self.gamepads.iter().any(|gamepad| gamepad.any_just_pressed(buttons.iter().copied()))
                || stick.dot(way) > TILT && before.dot(way) <= TILT
        });
        found.map(|press| press.0)
    }

    pub fn wants_menu(&self, is_escape_taken: bool) -> bool {
        let is_escaping =
            self.keys.just_pressed(KeyCode::Escape) || self.focus.is_freed_by_browser && self.focus.is_grabbed;
        is_escaping && !is_escape_taken && !self.focus.is_typing
            || self.touchpad.just_pressed(Role::Menu)
            || self.gamepads.iter().any(|gamepad| gamepad.just_pressed(GamepadButton::Start))
    }

    pub fn is_cancelling(&self) -> bool {
        self.keys.just_pressed(KeyCode::Escape)
            || self.gamepads.iter().any(|gamepad| gamepad.just_pressed(GamepadButton::East))
    }

    /// A key or mouse button to bind. A button counts as it is released, so that its click chooses no row.
    pub fn any_input(&self) -> Option<Input> {
        let key = self.keys.get_just_pressed().filter(|&&key| key != KeyCode::Escape).find_map(|&key| Input::key(key));
        key.or_else(|| self.buttons.get_just_released().find_map(|&button| Input::button(button)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gamepad_works_the_menus_one_press_at_a_time() {
        let mut ecs = World::new();
        ecs.init_resource::<ButtonInput<KeyCode>>();
        ecs.init_resource::<ButtonInput<MouseButton>>();
        ecs.init_resource::<Focus>();
        ecs.init_resource::<Touchpad>();
        let read = ecs.register_system(|mut navigator: Navigator| navigator.read());
        let gamepad = ecs.spawn(Gamepad::default()).id();
        ecs.get_mut::<Gamepad>(gamepad).unwrap().analog_mut().set(GamepadAxis::LeftStickY, -1.0);
        assert_eq!([(); 2].map(|()| ecs.run_system(read).unwrap()), [Some(Press::Down), None]);
        ecs.get_mut::<Gamepad>(gamepad).unwrap().digital_mut().press(GamepadButton::South);
        assert_eq!(ecs.run_system(read).unwrap(), Some(Press::Accept));
    }
}
