//! Saving, and what the editor asks before it drops work or overwrites a file.

use std::path::{Component, PathBuf};

use bevy_egui::egui::{self, RichText};

use super::{Next, dialog::Purpose};
use crate::{
    app::theme,
    editor::Editor,
    level::{
        Origin, disk,
        edit::{Draft, Presence, Unsaved},
        limits,
    },
    window::page::Page,
};

/// The [`Next`] in a question is what goes ahead once the work is safe.
#[derive(Clone, Debug, PartialEq)]
pub enum Question {
    Unsaved(Next),
    ChangedOnDisk(Option<Next>),
    Exists(PathBuf, Option<Next>),
    Failed(String, Option<Next>),
}

#[derive(Clone, Copy, PartialEq)]
enum Answer {
    Save,
    Overwrite,
    Elsewhere,
    Discard,
    Cancel,
}

impl Editor {
    /// Leaves this level, after asking about any unsaved work.
    pub fn go(&mut self, next: Next) {
        self.is_unkept |= self.draft.look_for_file();
        match next {
            Next::Open(level) if level.absolute() == *self.draft.origin() => self.status = "It is open already".into(),
            _ if self.draft.is_saved() => self.next = Some(next),
            _ => self.question = Some(Question::Unsaved(next)),
        }
    }

    /// Saves, or asks what it must know first.
    pub fn save(&mut self, overwrite: bool, then: Option<Next>) {
        let result = self.draft.save(overwrite);
        self.after_saving(result, PathBuf::new(), then);
    }

    pub fn save_as(&mut self, path: PathBuf, overwrite: bool, then: Option<Next>) {
        let has_dots = path.components().any(|part| part == Component::ParentDir);
        let path = if has_dots { disk::real(&path) } else { path };
        // A new level is named for its file, until its author names it.
        if self.draft.presence() == Presence::New && self.draft.file().name == self.draft.origin().title() {
            self.edit(|file| file.name = Origin::File(path.clone()).title());
        }
        let result = self.draft.save_as(&path, overwrite);
        self.after_saving(result, path, then);
    }

    fn after_saving(&mut self, result: Result<(), Unsaved>, path: PathBuf, then: Option<Next>) {
        match result {
            Ok(()) => {
                self.follow_draft();
                self.status = format!("Saved {}", self.draft.origin());
                self.download_file();
                self.next = then;
            }
            Err(Unsaved::NeedsPath) => self.ask_for_file(Purpose::SaveAs(then)),
            Err(Unsaved::ChangedOnDisk) => self.question = Some(Question::ChangedOnDisk(then)),
            Err(Unsaved::Exists) => self.question = Some(Question::Exists(path, then)),
            Err(Unsaved::Failed(why)) => self.question = Some(Question::Failed(why, then)),
        }
    }

    /// A browser may clear what a page keeps, so there a saved file is downloaded too.
    fn download_file(&self) {
        let (Some(page), Some(path)) = (Page::current(), self.draft.origin().path()) else { return };
        if let Ok(bytes) = disk::read(path, limits::PACK_BYTES) {
            page.download(&path.file_name().unwrap_or_default().display().to_string(), &bytes);
        }
    }
}

fn ask(ui: &mut egui::Ui, question: &Question, draft: &Draft) -> Option<Answer> {
    ui.set_width(400.0);
    let level = draft.origin().to_string();
    let save_or_discard = [("Save", Answer::Save), ("Discard", Answer::Discard)];
    let (title, detail, answers): (_, _, &[_]) = match question {
        Question::Unsaved(_) if draft.presence() == Presence::Gone => {
            ("This may be the last copy", format!("{level} has been deleted or renamed."), &save_or_discard)
        }
        Question::Unsaved(_) => ("Save your changes?", level, &save_or_discard),
        Question::ChangedOnDisk(_) => (
            "The file has changed on disk",
            level,
            &[
                ("Save mine as a copy", Answer::Elsewhere),
                ("Overwrite it", Answer::Overwrite),
                ("Discard mine", Answer::Discard),
            ],
        ),
        Question::Exists(path, _) => (
            "That file exists already",
            path.display().to_string(),
            &[("Choose another name", Answer::Elsewhere), ("Overwrite it", Answer::Overwrite)],
        ),
        Question::Failed(why, _) => {
            ("The level was not saved", why.clone(), &[("Save somewhere else", Answer::Elsewhere)])
        }
    };
    ui.label(RichText::new(title).font(theme::lettering(22.0)).color(theme::BRASS));
    ui.label(detail);
    ui.add_space(8.0);
    // Enter takes the first answer, which never loses anything.
    let mut answer = ui.input(|input| input.key_pressed(egui::Key::Enter)).then_some(answers[0].1);
    ui.horizontal(|ui| {
        for &(label, meaning) in answers.iter().chain(&[("Cancel", Answer::Cancel)]) {
            if ui.button(label).clicked() {
                answer = Some(meaning);
            }
        }
    });
    answer
}

pub fn show(egui: &egui::Context, editor: &mut Editor) {
    let Some(question) = editor.question.take() else { return };
    let modal = egui::Modal::new("question".into()).frame(theme::card().inner_margin(16.0));
    let modal = modal.show(egui, |ui| ask(ui, &question, &editor.draft));
    let Some(answer) = modal.inner else {
        editor.question = (!modal.should_close()).then_some(question);
        return;
    };
    match (answer, question) {
        (Answer::Cancel, _) => {}
        (Answer::Discard, Question::Unsaved(then)) => editor.next = Some(then),
        (_, Question::Unsaved(then)) => editor.save(false, Some(then)),
        (Answer::Elsewhere, Question::ChangedOnDisk(then) | Question::Exists(_, then))
        | (_, Question::Failed(_, then)) => {
            editor.ask_for_file(Purpose::SaveAs(then));
        }
        (Answer::Discard, Question::ChangedOnDisk(then)) => {
            match Draft::open(editor.draft.origin()) {
                Ok(theirs) => {
                    editor.replace_draft(theirs);
                    editor.status = "Reloaded".into();
                }
                Err(_) => editor.status = "The file on disk does not parse, so your version stays".into(),
            }
            editor.next = then;
        }
        (_, Question::ChangedOnDisk(then)) => editor.save(true, then),
        (_, Question::Exists(path, then)) => editor.save_as(path, true, then),
    }
}
