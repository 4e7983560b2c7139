//! What the editor asks before it drops work or overwrites a file.

use std::path::Path;

use bevy_egui::egui::{self, RichText};

use super::Editor;
use crate::{
    level::edit::Unsaved,
    ui::{flow::Order, theme},
};

/// An order in a question is what goes ahead once the work is safe.
#[derive(Clone, Debug, PartialEq)]
pub enum Question {
    Unsaved(Order),
    ChangedOnDisk(Option<Order>),
    CopyTo { path: String, exists: bool, then: Option<Order> },
}

impl Editor {
    /// Saves, or asks what it must know first. Returns `then` if it saved.
    pub(super) fn save(&mut self, overwrite: bool, then: Option<Order>) -> Option<Order> {
        let result = self.draft.save(overwrite);
        self.after_saving(result, format!("{}-copy.ron", self.draft.origin()), then)
    }

    fn after_saving(&mut self, result: Result<(), Unsaved>, path: String, then: Option<Order>) -> Option<Order> {
        self.question = match result {
            Ok(()) => {
                (self.status, self.question, self.is_stale) = (format!("Saved {}", self.draft.origin()), None, true);
                return then;
            }
            Err(Unsaved::ChangedOnDisk) => Some(Question::ChangedOnDisk(then)),
            Err(Unsaved::NeedsPath) => Some(Question::CopyTo { path, exists: false, then }),
            Err(Unsaved::Exists) => Some(Question::CopyTo { path, exists: true, then }),
            Err(Unsaved::Failed(cause)) => {
                self.status = cause;
                None
            }
        };
        None
    }
}

pub fn show(egui: &egui::Context, editor: &mut Editor) -> Option<Order> {
    let mut question = editor.question.take()?;
    let modal = egui::Modal::new("question".into()).frame(theme::card().inner_margin(16.0)).show(egui, |ui| {
        ui.set_width(340.0);
        let (title, choices): (_, &[&str]) = match &question {
            Question::Unsaved(_) => ("Save your changes?", &["Save", "Discard"]),
            Question::ChangedOnDisk(_) => ("The file has changed on disk", &["Overwrite it"]),
            Question::CopyTo { exists: true, .. } => ("That file exists already", &["Overwrite it"]),
            Question::CopyTo { .. } => ("Save a copy of this built-in level", &["Save"]),
        };
        ui.label(RichText::new(title).font(theme::lettering(22.0)).color(theme::BRASS));
        match &mut question {
            Question::CopyTo { path, exists, .. } => {
                *exists &= !ui.add(egui::TextEdit::singleline(path).desired_width(f32::INFINITY)).changed();
                ui.weak(std::path::absolute(&*path).unwrap_or_default().display().to_string());
            }
            Question::ChangedOnDisk(_) => _ = ui.label("Overwriting loses what the other program wrote."),
            Question::Unsaved(_) => _ = ui.label(editor.draft.origin().to_string()),
        }
        ui.add_space(8.0);
        // Enter saves, but never overwrites.
        let entered = (choices[0] == "Save" && ui.input(|input| input.key_pressed(egui::Key::Enter))).then_some("Save");
        ui.horizontal(|ui| {
            choices.iter().chain(&["Cancel"]).filter(|&&choice| ui.button(choice).clicked()).copied().last()
        })
        .inner
        .or(entered)
    });
    match (modal.inner, question) {
        (Some("Cancel"), _) => None,
        (None, question) => {
            editor.question = (!modal.should_close()).then_some(question);
            None
        }
        (Some("Discard"), Question::Unsaved(then)) => Some(then),
        (_, Question::Unsaved(then)) => editor.save(false, Some(then)),
        (_, Question::ChangedOnDisk(then)) => editor.save(true, then),
        (_, Question::CopyTo { path, exists, then }) => {
            let result = editor.draft.save_as(Path::new(path.trim()), exists);
            editor.after_saving(result, path, then)
        }
    }
}
