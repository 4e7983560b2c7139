//! Two rows of buttons: files, history and play, and then the tools and the storey.

use bevy_egui::egui::{self, Button, RichText, Ui};

use super::{
    Editor,
    files::{self, Next, menu::Known},
    layout::Layout,
    state::Subject,
    tools::TOOLS,
};
use crate::{
    app::{flow::Navigate, theme},
    level::edit::{Draft, Presence},
    window::bindings::{Action, COMMAND_KEY, Controls},
};

pub fn show(ui: &mut Ui, editor: &mut Editor, controls: &Controls, known: &Known) {
    ui.spacing_mut().item_spacing.x = 4.0;
    let first = ui.horizontal_wrapped(|ui| {
        files::menu::show(ui, editor, known);
        history(ui, editor);
        ui.separator();
        for (subject, help) in
            [(Subject::Level, "Name, sky, light, size and storeys"), (Subject::Logic, "Names that other names power")]
        {
            let button = Button::new(format!("{subject:?}")).selected(editor.subject == subject);
            if ui.add(button).on_hover_text(help).clicked() {
                editor.subject = subject;
                editor.set_layout(if editor.layout == Layout::Full { Layout::Scene } else { editor.layout });
            }
        }
        ui.separator();
        for (layout, label) in [(Layout::Plan, "Plan"), (Layout::Scene, "3D"), (Layout::Full, "Full 3D")] {
            if ui.add(Button::new(label).selected(editor.layout == layout)).on_hover_text("Tab").clicked() {
                editor.set_layout(layout);
            }
        }
        ui.separator();
        play(ui, editor, controls, known);
        name(ui, editor);
    });
    let second = ui.horizontal_wrapped(|ui| {
        for (tool, _, key) in TOOLS {
            let button = ui.add(Button::new(format!("{tool:?}")).selected(editor.tool == tool));
            if button.on_hover_text(format!("{} (key {key})", tool.help(&editor.brush))).clicked() {
                editor.take_tool(tool);
            }
        }
        ui.separator();
        storeys(ui, editor);
    });
    let height = second.response.rect.bottom() - first.response.rect.top();
    editor.toolbar_height = height + theme::card().total_margin().sum().y;
}

fn history(ui: &mut Ui, editor: &mut Editor) {
    if ui.add_enabled(editor.draft.can_undo(), Button::new("Undo")).on_hover_text(format!("{COMMAND_KEY}+Z")).clicked()
    {
        editor.travel(Draft::undo);
    }
    if ui.add_enabled(editor.draft.can_redo(), Button::new("Redo")).on_hover_text(format!("{COMMAND_KEY}+Y")).clicked()
    {
        editor.travel(Draft::redo);
    }
}

fn play(ui: &mut Ui, editor: &mut Editor, controls: &Controls, known: &Known) {
    let key = controls.settings.bindings.label(Action::Editor);
    let can_resume = known.game_to_resume(editor).is_some();
    if can_resume && ui.button(format!("Back to the game ({key})")).clicked() {
        editor.play(true);
    }
    if ui.button(if can_resume { "Play from here".into() } else { format!("Play from here ({key})") }).clicked() {
        editor.play(false);
    }
    if ui.button("Close").clicked() {
        // A game whose level has been changed since is not the game that its author wants to see.
        let draft = &editor.draft;
        let is_current =
            known.waiting.is_some_and(|it| it.origin != *draft.origin() || *it.text == *draft.saved_text());
        editor.go(Next::Leave(if is_current { Navigate::Resume } else { Navigate::Title }));
    }
}

fn name(ui: &mut Ui, editor: &Editor) {
    let (state, color) = match editor.draft.presence() {
        Presence::Gone => (" (its file has gone)", theme::EMBER),
        _ if !editor.draft.is_saved() => (" (unsaved)", theme::BRASS),
        Presence::New => (" (new)", theme::FADED),
        Presence::There => ("", theme::FADED),
    };
    let path = editor.draft.origin().to_string();
    let name = path.rsplit(['/', '\\']).next().unwrap_or_default();
    ui.add(egui::Label::new(RichText::new(format!(" {name}{state}")).color(color)).extend()).on_hover_text(&path);
}

fn storeys(ui: &mut Ui, editor: &mut Editor) {
    let top = editor.draft.file().top_storey();
    if ui.add_enabled(editor.storey > 0, Button::new("Down")).on_hover_text("Page Down").clicked() {
        editor.go_to_storey(editor.storey - 1);
    }
    let label = if editor.storey == 0 { "Ground".into() } else { format!("Storey {}", editor.storey) };
    ui.add_sized([56.0, 18.0], egui::Label::new(label));
    if ui.add_enabled(editor.storey < top, Button::new("Up")).on_hover_text("Page Up").clicked() {
        editor.go_to_storey(editor.storey + 1);
    }
    if ui.button("Add a storey").on_hover_text("On top of the others").clicked() {
        editor.edit(|file| _ = file.add_storey(file.next_base()));
        editor.go_to_storey(top + 1);
    }
}

impl Editor {
    /// Plays the draft from the eye, or goes on with the game that was left for the editor.
    pub fn play(&mut self, resumes: bool) {
        if resumes {
            self.next = Some(Next::Detour(Navigate::Resume));
        } else if self.report.has_errors() {
            self.status = "Mend the errors before playing".into();
        } else {
            self.next = Some(Next::Detour(Navigate::TryDraft(self.eye.placement())));
        }
    }
}
