//! Which keys and buttons do what. Keys are bound by position, so WASD is ZQSD on an AZERTY keyboard.

use std::collections::BTreeMap;

use bevy::{ecs::system::SystemParam, prelude::*, reflect::Typed};
use serde::{Deserialize, Serialize};

use super::{
    settings::Settings,
    touch::{Role, Touchpad},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Action {
    Forward,
    Back,
    StrafeLeft,
    StrafeRight,
    TurnLeft,
    TurnRight,
    LookUp,
    LookDown,
    Run,
    Jump,
    Crouch,
    Use,
    Fire,
    Swap,
    Map,
    Overlay,
    Editor,
    QuickSave,
    QuickLoad,
    Screenshot,
}

/// With W, Ctrl closes a browser's tab. With an arrow, on macOS it opens Mission Control.
const FIRE_KEYS: &[&str] = if cfg!(any(browser, target_os = "macos")) {
    &["MouseLeft", "KeyF"]
} else {
    &["MouseLeft", "KeyF", "ControlLeft"]
};
/// What makes other keys shortcuts, as this system calls it.
pub const COMMAND_KEY: &str = if cfg!(target_os = "macos") { "Cmd" } else { "Ctrl" };

/// Each action with its name, its usual keys and its gamepad button.
pub const ACTIONS: [(Action, &str, &[&str], Option<GamepadButton>); 20] = [
    (Action::Forward, "Forward", &["KeyW", "ArrowUp"], Some(GamepadButton::DPadUp)),
    (Action::Back, "Back", &["KeyS", "ArrowDown"], Some(GamepadButton::DPadDown)),
    (Action::StrafeLeft, "Step left", &["KeyA"], None),
    (Action::StrafeRight, "Step right", &["KeyD"], None),
    (Action::TurnLeft, "Turn left", &["ArrowLeft"], Some(GamepadButton::DPadLeft)),
    (Action::TurnRight, "Turn right", &["ArrowRight"], Some(GamepadButton::DPadRight)),
    (Action::LookUp, "Look up", &["PageUp"], None),
    (Action::LookDown, "Look down", &["PageDown"], None),
    (Action::Run, "Run", &["ShiftLeft", "ShiftRight"], Some(GamepadButton::LeftTrigger2)),
    (Action::Jump, "Jump", &["Space"], Some(GamepadButton::South)),
    (Action::Crouch, "Crouch", &["KeyC"], Some(GamepadButton::East)),
    (Action::Use, "Use", &["KeyE"], Some(GamepadButton::West)),
    (Action::Fire, "Fire", FIRE_KEYS, Some(GamepadButton::RightTrigger2)),
    (Action::Swap, "Swap weapon", &["KeyQ", "MouseRight"], Some(GamepadButton::North)),
    (Action::Map, "Map", &["KeyM"], Some(GamepadButton::LeftTrigger)),
    (Action::Overlay, "Projection panel", &["Tab"], Some(GamepadButton::Select)),
    (Action::Editor, "Editor", &["F2"], None),
    (Action::QuickSave, "Quick save", &["F5"], None),
    (Action::QuickLoad, "Quick load", &["F9"], None),
    (Action::Screenshot, "Screenshot", &["F12"], None),
];

/// A key, by the name of its position on a US keyboard (`KeyW`), or a mouse button (`MouseLeft`).
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Input(String);

impl Input {
    pub fn key(key: KeyCode) -> Option<Self> {
        format!("{key:?}").try_into().ok()
    }

    pub fn button(button: MouseButton) -> Option<Self> {
        format!("Mouse{button:?}").try_into().ok()
    }

    fn is_function_key(&self) -> bool {
        self.0.strip_prefix('F').is_some_and(|number| number.parse::<u8>().is_ok())
    }

    /// As a player would say it.
    pub fn label(&self) -> String {
        let name = self.0.as_str();
        let plain = ["Key", "Digit", "Arrow"].iter().find_map(|prefix| name.strip_prefix(prefix));
        match name {
            "MouseLeft" => "Click".into(),
            "MouseRight" => "Right click".into(),
            "ShiftLeft" => "Shift".into(),
            "ControlLeft" => "Ctrl".into(),
            _ => plain.unwrap_or(name).into(),
        }
    }
}

impl TryFrom<String> for Input {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let (kind, variant) = name
            .strip_prefix("Mouse")
            .map_or((KeyCode::type_info(), &*name), |button| (MouseButton::type_info(), button));
        match kind.as_enum().is_ok_and(|kind| kind.contains_variant(variant)) {
            true => Ok(Self(name)),
            false => Err(format!("`{name}` is not a key: write names such as KeyW, ArrowUp, Space or MouseLeft")),
        }
    }
}

impl From<Input> for String {
    fn from(input: Input) -> Self {
        input.0
    }
}

/// The bindings that the player has changed. Every other action has its usual keys.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Bindings(BTreeMap<Action, Vec<Input>>);

impl Bindings {
    pub fn inputs(&self, action: Action) -> Vec<Input> {
        let usual = || ACTIONS[action as usize].2.iter().map(|&name| Input(name.into())).collect();
        self.0.get(&action).cloned().unwrap_or_else(usual)
    }

    /// The name of an action's first key.
    pub fn label(&self, action: Action) -> String {
        self.inputs(action).first().map_or("(no key)".into(), Input::label)
    }

    /// Makes `input` the action's first key. Another action that had it loses it, and takes the old key in exchange
    /// if it would otherwise have none. Returns a sentence for each such action.
    pub fn bind(&mut self, action: Action, input: &Input) -> Vec<String> {
        let mut moves = Vec::new();
        let mut own = self.inputs(action);
        let replaced =
            own.iter().position(|key| key == input).or((!own.is_empty()).then_some(0)).map(|at| own.remove(at));
        for (other, name, ..) in ACTIONS {
            let mut keys = self.inputs(other);
            if other != action && keys.contains(input) {
                keys.retain(|key| key != input);
                self.0.insert(other, if keys.is_empty() { replaced.iter().cloned().collect() } else { keys });
                moves.push(format!("{} was {name}, which is now {}", input.label(), self.label(other)));
            }
        }
        own.insert(0, input.clone());
        self.0.insert(action, own);
        moves
    }
}

/// Who has the keyboard and the mouse.
#[derive(Resource, Default)]
pub struct Focus {
    /// A panel is being typed in.
    pub is_typing: bool,
    /// A click would go to a panel.
    pub is_pointer_on_panel: bool,
    /// A panel is showing that the player may want the pointer for.
    pub is_panel_showing: bool,
    /// The cursor is taken, and moving the mouse turns the view.
    pub is_grabbed: bool,
    /// The click that took the cursor is over, so the next one is the game's.
    pub is_armed: bool,
    /// The cursor has been taken before, so this player uses the mouse.
    pub has_grabbed: bool,
    /// In this frame a browser has taken the cursor back. It keeps the Esc that did so to itself.
    pub is_freed_by_browser: bool,
}

/// Asks about actions, whatever device they come from. What is meant for a panel never shows here.
#[derive(SystemParam)]
pub struct Controls<'w, 's> {
    pub settings: Res<'w, Settings>,
    pub focus: Res<'w, Focus>,
    keys: Res<'w, ButtonInput<KeyCode>>,
    buttons: Res<'w, ButtonInput<MouseButton>>,
    pub gamepads: Query<'w, 's, &'static Gamepad>,
    pub touchpad: Res<'w, Touchpad>,
}

impl Controls<'_, '_> {
    pub fn just_pressed(&self, action: Action) -> bool {
        let on_gamepad = |button| self.gamepads.iter().any(|gamepad| gamepad.just_pressed(button));
        self.includes(action, self.keys.get_just_pressed(), self.buttons.get_just_pressed())
            || ACTIONS[action as usize].3.is_some_and(on_gamepad)
            || self.touchpad.just_pressed(Role::Button(action))
    }

    /// A tap that began and ended within one frame counts too.
    pub fn held(&self, action: Action) -> bool {
        let on_gamepad = |button| self.gamepads.iter().any(|gamepad| gamepad.pressed(button));
        self.includes(action, self.keys.get_pressed(), self.buttons.get_pressed())
            || ACTIONS[action as usize].3.is_some_and(on_gamepad)
            || self.touchpad.is_held(Role::Button(action))
            || self.just_pressed(action)
    }

    /// Whether the key at a position was struck, whatever it types.
    pub fn just_struck(&self, key: KeyCode) -> bool {
        self.keys.just_pressed(key)
    }

    /// Whether any of these keys was down at some time in this frame. In a slow one, a whole Ctrl+S can come and go.
    pub fn was_down(&self, keys: &[KeyCode]) -> bool {
        keys.iter().any(|&key| self.keys.pressed(key) || self.keys.just_released(key))
    }

    /// Whether Ctrl or Command makes other keys shortcuts.
    pub fn is_commanding(&self) -> bool {
        self.was_down(&[KeyCode::ControlLeft, KeyCode::ControlRight, KeyCode::SuperLeft, KeyCode::SuperRight])
    }

    pub fn axis(&self, negative: Action, positive: Action) -> f64 {
        f64::from(i8::from(self.held(positive)) - i8::from(self.held(negative)))
    }

    fn includes<'a>(
        &self,
        action: Action,
        keys: impl Iterator<Item = &'a KeyCode>,
        buttons: impl Iterator<Item = &'a MouseButton>,
    ) -> bool {
        let keys = keys.filter_map(|&key| Input::key(key)).filter(|key| !self.focus.is_typing || key.is_function_key());
        let buttons = buttons.filter(|_| self.focus.is_armed).filter_map(|&button| Input::button(button));
        keys.chain(buttons).any(|input| self.settings.bindings.inputs(action).contains(&input))
    }
}
