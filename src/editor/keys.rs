//! The editor's keys.

use bevy::input::keyboard::KeyCode;
use bevy_egui::egui::{self, Key};

use super::{
    Editor,
    files::{Next, Template, dialog::Purpose, menu::Known},
    layout::Layout,
    tools::TOOLS,
};
use crate::{
    level::edit::{
        Draft,
        heights::STEP,
        parts::Part,
        selection::{Selection, Turn},
    },
    window::bindings::{Action, Controls},
};

/// What changes the meaning of a click or a key in this frame.
#[derive(Clone, Copy, Default)]
pub struct Held {
    pub shift: bool,
    pub alt: bool,
    pub command: bool,
    /// A menu or a question was open as the frame began, so a click or a key is for that.
    pub is_blocked: bool,
}

impl Held {
    pub fn read(egui: &egui::Context, controls: &Controls, is_asking: bool) -> Self {
        Self {
            shift: controls.was_down(&[KeyCode::ShiftLeft, KeyCode::ShiftRight]),
            alt: controls.was_down(&[KeyCode::AltLeft]),
            command: controls.is_commanding(),
            is_blocked: is_asking || egui::Popup::is_any_open(egui),
        }
    }
}

pub fn obey(egui: &egui::Context, editor: &mut Editor, controls: &Controls, known: &Known) {
    if editor.is_asking() || editor.is_opening {
        return;
    }
    let struck = |event: &egui::Event| match event {
        egui::Event::Key { key, pressed: true, .. } => Some(*key),
        _ => None,
    };
    let keys: Vec<Key> = egui.input(|input| input.events.iter().filter_map(struck).collect());
    if controls.just_pressed(Action::Editor) {
        editor.play(known.game_to_resume(editor).is_some() && !editor.held.shift);
    }
    if editor.held.command {
        keys.iter().for_each(|&key| file_key(editor, key));
    }
    // Esc and Enter have taken the keyboard from a field by now, and are not meant for us.
    if egui.egui_wants_keyboard_input() || controls.focus.is_typing || editor.held.is_blocked {
        return;
    }
    if editor.held.command {
        keys.iter().for_each(|&key| command_key(egui, editor, key));
    } else {
        keys.iter().for_each(|&key| plain_key(editor, key));
        keys_by_position(editor, controls);
    }
}

fn file_key(editor: &mut Editor, key: Key) {
    match key {
        Key::S if editor.held.shift => editor.ask_for_file(Purpose::SaveAs(None)),
        Key::S => editor.save(false, None),
        Key::N => editor.go(Next::New(Template::Empty)),
        Key::O => editor.ask_for_file(Purpose::Open),
        Key::I => editor.ask_for_file(Purpose::Import),
        _ => {}
    }
}

fn command_key(egui: &egui::Context, editor: &mut Editor, key: Key) {
    match key {
        Key::Y => editor.travel(Draft::redo),
        Key::Z if editor.held.shift => editor.travel(Draft::redo),
        Key::Z => editor.travel(Draft::undo),
        Key::A => editor.select_all(),
        Key::C => editor.copy(egui),
        Key::X => editor.cut(egui),
        Key::V => editor.start_pasting(egui),
        Key::F => egui.memory_mut(|memory| memory.request_focus(super::palette::SEARCH.into())),
        _ => {}
    }
}

fn plain_key(editor: &mut Editor, key: Key) {
    match key {
        Key::Delete | Key::Backspace => editor.delete_selection(),
        Key::R => editor.turn(if editor.held.shift { Turn::Anticlockwise } else { Turn::Clockwise }),
        Key::X => editor.turn(Turn::FlipEastWest),
        Key::Y => editor.turn(Turn::FlipNorthSouth),
        Key::F => editor.plan.zoom = 0.0,
        Key::PageUp => editor.go_to_storey(editor.storey + 1),
        Key::PageDown => editor.go_to_storey(editor.storey.saturating_sub(1)),
        Key::Escape => cancel(editor),
        _ => {}
    }
}

/// On AZERTY the row of digits types other signs, and Shift changes them on any keyboard.
fn keys_by_position(editor: &mut Editor, controls: &Controls) {
    for (tool, key, _) in TOOLS {
        if controls.just_struck(key) {
            editor.take_tool(tool);
        }
    }
    let part = if editor.held.shift { Part::Ceiling } else { Part::Whole };
    let keys =
        [(KeyCode::Equal, STEP), (KeyCode::NumpadAdd, STEP), (KeyCode::Minus, -STEP), (KeyCode::NumpadSubtract, -STEP)];
    for (key, by) in keys {
        if controls.just_struck(key) {
            editor.raise_selection(part, by);
        }
    }
    if controls.just_struck(KeyCode::Tab) && !editor.held.alt {
        editor.set_layout(match editor.layout {
            Layout::Plan => Layout::Scene,
            Layout::Scene => Layout::Full,
            Layout::Full => Layout::Plan,
        });
    }
}

/// Drops what is under way, or else the selection.
fn cancel(editor: &mut Editor) {
    let was_busy = editor.drag.take().is_some() | editor.link.take().is_some() | editor.pasting.take().is_some();
    if !was_busy {
        editor.select(Selection::default());
    }
    editor.status.clear();
}
