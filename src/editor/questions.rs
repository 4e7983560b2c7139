//! What the editor asks before it drops work or overwrites a file.

use std::path::Path;

use bevy_egui::egui::{self, RichText};

use super::Editor;
use crate::{
    app::{flow::Navigate, theme},
    level::{
        Origin, disk,
        edit::{Draft, Unsaved},
        link, pack,
    },
};

/// A request in a question is what goes ahead once the work is safe.
#[derive(Clone, Debug, PartialEq)]
pub enum Question {
    Unsaved(Navigate),
    ChangedOnDisk(Option<Navigate>),
    CopyTo { path: String, why: Unsaved, then: Option<Navigate> },
}

#[derive(Clone, Copy, PartialEq)]
enum Answer {
    Save,
    Overwrite,
    Copy,
    Discard,
    Cancel,
}

impl Editor {
    /// Saves, or asks what it must know first. Returns `then` if it saved.
    pub(super) fn save(&mut self, overwrite: bool, then: Option<Navigate>) -> Option<Navigate> {
        let result = self.draft.save(overwrite);
        self.after_saving(result, self.name_for_copy(), then)
    }

    /// Beside the original, where its images still are.
    fn name_for_copy(&self) -> String {
        let beside = |path: &Path, extension: &str| {
            let path = path.strip_prefix(link::SITE_FOLDER).unwrap_or(path);
            format!("{}-copy.{extension}", path.with_extension("").display())
        };
        match self.draft.origin() {
            Origin::BuiltIn(name) | Origin::Asset(name) => format!("{name}-copy.ron"),
            Origin::File(path) => beside(path, "ron"),
            Origin::Packed(path, _) => beside(path, pack::EXTENSION),
        }
    }

    fn after_saving(&mut self, result: Result<(), Unsaved>, path: String, then: Option<Navigate>) -> Option<Navigate> {
        self.question = Some(match result {
            Ok(()) => {
                self.status = format!("Saved {}", self.draft.origin());
                self.download_file();
                self.question = None;
                self.is_stale = true;
                return then;
            }
            Err(Unsaved::ChangedOnDisk) => Question::ChangedOnDisk(then),
            Err(why) => Question::CopyTo { path, why, then },
        });
        None
    }
}

fn ask(ui: &mut egui::Ui, question: &mut Question, origin: &Origin) -> Option<Answer> {
    ui.set_width(380.0);
    let (title, answers): (_, &[_]) = match question {
        Question::Unsaved(_) => ("Save your changes?", &[("Save", Answer::Save), ("Discard", Answer::Discard)]),
        Question::ChangedOnDisk(_) => (
            "The file has changed on disk",
            &[
                ("Save mine as a copy", Answer::Copy),
                ("Overwrite it", Answer::Overwrite),
                ("Discard mine", Answer::Discard),
            ],
        ),
        Question::CopyTo { why: Unsaved::Exists, .. } => ("Save a copy", &[("Overwrite it", Answer::Overwrite)]),
        Question::CopyTo { .. } => ("Save a copy", &[("Save", Answer::Save)]),
    };
    ui.label(RichText::new(title).font(theme::lettering(22.0)).color(theme::BRASS));
    if let Question::CopyTo { path, why, .. } = question {
        ui.label(why.to_string());
        if ui.add(egui::TextEdit::singleline(path).desired_width(f32::INFINITY)).changed() {
            *why = Unsaved::NeedsPath;
        }
        ui.weak(disk::absolute(Path::new(path)).display().to_string());
    } else {
        ui.label(origin.to_string());
    }
    ui.add_space(8.0);
    // Enter saves, but never overwrites.
    let mut answer = Some(answers[0].1)
        .filter(|&first| first == Answer::Save && ui.input(|input| input.key_pressed(egui::Key::Enter)));
    ui.horizontal(|ui| {
        for &(label, meaning) in answers.iter().chain(&[("Cancel", Answer::Cancel)]) {
            answer = if ui.button(label).clicked() { Some(meaning) } else { answer };
        }
    });
    answer
}

pub fn show(egui: &egui::Context, editor: &mut Editor) -> Option<Navigate> {
    let mut question = editor.question.take()?;
    let modal = egui::Modal::new("question".into()).frame(theme::card().inner_margin(16.0));
    let modal = modal.show(egui, |ui| ask(ui, &mut question, editor.draft.origin()));
    let Some(answer) = modal.inner else {
        editor.question = (!modal.should_close()).then_some(question);
        return None;
    };
    match (answer, question) {
        (Answer::Cancel, _) => None,
        (Answer::Discard, Question::Unsaved(then)) => Some(then),
        (_, Question::Unsaved(then)) => editor.save(false, Some(then)),
        (Answer::Discard, Question::ChangedOnDisk(then)) => {
            match Draft::open(editor.draft.origin()) {
                Ok(theirs) => {
                    editor.draft = theirs;
                    editor.is_stale = true;
                    editor.status = "Reloaded".into();
                }
                Err(_) => editor.status = "The file on disk does not parse, so your version stays".into(),
            }
            then
        }
        (Answer::Copy, Question::ChangedOnDisk(then)) => {
            editor.after_saving(Err(Unsaved::NeedsPath), editor.name_for_copy(), then)
        }
        (_, Question::ChangedOnDisk(then)) => editor.save(true, then),
        (_, Question::CopyTo { path, then, .. }) => {
            let result = editor.draft.save_as(Path::new(path.trim()), answer == Answer::Overwrite);
            editor.after_saving(result, path, then)
        }
    }
}
