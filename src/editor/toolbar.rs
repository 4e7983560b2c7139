//! The tools, the history, saving, and their keys.

use bevy::input::keyboard::KeyCode;
use bevy_egui::egui::{self, Button, Key, RichText, Ui};

use super::{Editor, Selection, Tool, files, questions::Question};
use crate::{
    app::{flow::Navigate, theme},
    engine::lifecycle::Placement,
    window::bindings::{Action, COMMAND_KEY, Controls},
    world::Level,
};

const TOOLS: [(Tool, KeyCode, &str); 8] = [
    (
        Tool::Select,
        KeyCode::Digit1,
        "Click a thing or a cell to edit it. Drag a thing to move it, R turns it, Delete removes it.",
    ),
    (Tool::Paint, KeyCode::Digit2, "Click or drag to paint with the chosen tile."),
    (Tool::Line, KeyCode::Digit3, "Drag to draw a line."),
    (Tool::Rectangle, KeyCode::Digit4, "Drag to fill a rectangle; with Shift, only its edge."),
    (Tool::Fill, KeyCode::Digit5, "Click to repaint all touching cells of one tile."),
    (Tool::Pick, KeyCode::Digit6, "Click a cell to paint with its tile."),
    (Tool::Place, KeyCode::Digit7, "Click to place the chosen thing."),
    (
        Tool::Link,
        KeyCode::Digit8,
        "Click two wall faces for a portal, or a lever, crystal, area or enemy and then a door, lift or mirror.",
    ),
];

impl Tool {
    pub fn help(self) -> &'static str {
        TOOLS[self as usize].2
    }
}

pub fn show(ui: &mut Ui, editor: &mut Editor, controls: &Controls, waiting: Option<&Level>) -> Option<Navigate> {
    let is_listening = !ui.ctx().egui_wants_keyboard_input() && editor.question.is_none();
    let is_struck = |ui: &Ui, key| ui.input(|input| input.key_pressed(key));
    let pressed = |ui: &Ui, key| is_listening && !controls.is_commanding() && is_struck(ui, key);
    let command = |ui: &Ui, key| is_listening && controls.is_commanding() && is_struck(ui, key);
    let is_shifted = controls.was_down(&[KeyCode::ShiftLeft, KeyCode::ShiftRight]);
    let shortcut = |letter: char| format!("{COMMAND_KEY}+{letter}");
    let mut request = None;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        for (number, (tool, key, help)) in (1..).zip(TOOLS) {
            let button = ui.add(Button::new(format!("{tool:?}")).selected(editor.tool == tool));
            // By position: on AZERTY the row of digits types other signs.
            let is_chosen = is_listening && !controls.is_commanding() && controls.just_struck(key);
            if button.on_hover_text(format!("{help} (key {number})")).clicked() || is_chosen {
                editor.tool = tool;
                editor.link = None;
            }
        }
        ui.separator();
        let redo_key = is_shifted && command(ui, Key::Z) || command(ui, Key::Y);
        let undo = ui.add_enabled(editor.draft.can_undo(), Button::new("Undo")).on_hover_text(shortcut('Z')).clicked()
            || !is_shifted && command(ui, Key::Z);
        let redo = ui.add_enabled(editor.draft.can_redo(), Button::new("Redo")).on_hover_text(shortcut('Y')).clicked()
            || redo_key;
        if undo || redo {
            if undo {
                editor.draft.undo()
            } else {
                editor.draft.redo()
            }
            editor.is_stale = true;
            editor.is_mid_gesture = false;
            editor.link = None;
        }
        if ui
            .add(Button::new("Level").selected(editor.selection == Selection::Level))
            .on_hover_text("Name, sky, light and size")
            .clicked()
        {
            editor.selection = Selection::Level;
        }
        ui.separator();
        let save_key = editor.question.is_none() && controls.is_commanding() && is_struck(ui, Key::S);
        if ui.button("Save").on_hover_text(shortcut('S')).clicked() || save_key {
            editor.save(false, None);
        }
        files::page_buttons(ui, editor);
        let label = format!("Play from here ({})", controls.settings.bindings.label(Action::Editor));
        // The key that opened the editor is still down in its first frame, which is also a stale one.
        if ui.button(label).clicked()
            || editor.question.is_none() && !editor.is_stale && controls.just_pressed(Action::Editor)
        {
            let here = Placement { at: Some(editor.eye.at), facing: Some(editor.eye.facing), ..Placement::default() };
            let is_untouched =
                waiting.is_some_and(|level| *level.text == *editor.draft.text()) && editor.eye == editor.first_eye;
            match editor.report.has_errors() {
                true => editor.status = "Mend the errors before playing".into(),
                false => request = Some(if is_untouched { Navigate::Resume } else { Navigate::TryDraft(here) }),
            }
        }
        if ui.button("Close").clicked() {
            // A game whose level has been changed since is not the game that its author wants to see.
            let is_current =
                |level: &Level| level.origin != *editor.draft.origin() || *level.text == *editor.draft.saved_text();
            let then = if waiting.is_some_and(is_current) { Navigate::Resume } else { Navigate::Title };
            editor.question = (!editor.draft.is_saved()).then(|| Question::Unsaved(then.clone()));
            request = editor.question.is_none().then_some(then);
        }
        let (state, color) = if editor.draft.is_saved() { ("", theme::FADED) } else { (" (unsaved)", theme::BRASS) };
        let path = editor.draft.origin().to_string();
        let name = path.rsplit(['/', '\\']).next().unwrap_or_default();
        ui.add(egui::Label::new(RichText::new(format!("{name}{state}")).color(color)).extend()).on_hover_text(&path);
    });

    if pressed(ui, Key::Delete) || pressed(ui, Key::Backspace) {
        editor.delete_selection();
    }
    if pressed(ui, Key::Escape) {
        editor.link = None;
    }
    if pressed(ui, Key::R) {
        let selection = editor.selection;
        let turned = |facing: f64| crate::world::wrap_degrees(facing + 45.0);
        editor.edit(|file| match selection {
            Selection::Player => file.player.facing = turned(file.player.facing),
            Selection::Thing(index) => {
                let facing = file.things.get_mut(index).and_then(|thing| thing.facing_mut());
                if let Some(facing) = facing {
                    *facing = Some(turned(facing.unwrap_or(0.0)));
                }
            }
            _ => {}
        });
    }
    request
}
