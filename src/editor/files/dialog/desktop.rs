//! The file dialog of a desktop. It is drawn by egui, as a system's own needs a service that not every Linux runs.

use std::path::Path;

use bevy_egui::egui;
use egui_file_dialog::{DialogState, FileDialog, Filter};

use super::Answer;

pub struct Picker(Box<FileDialog>);

fn dialog(title: &str, folder: &Path) -> FileDialog {
    let folder = folder.ancestors().find(|folder| folder.is_dir()).unwrap_or(folder);
    let dialog = FileDialog::new().title(title).initial_directory(folder.into()).canonicalize_paths(false);
    dialog.anchor(egui::Align2::CENTER_CENTER, egui::Vec2::ZERO).default_size([720.0, 420.0])
}

impl Picker {
    /// With no `extensions`, it shows every file.
    pub fn to_open(title: &str, folder: &Path, extensions: &[&'static str]) -> Self {
        let mut dialog = dialog(title, folder);
        if !extensions.is_empty() {
            let name = extensions.join(", ");
            let extensions = extensions.to_vec();
            let fits = move |path: &Path| {
                path.extension().is_some_and(|found| extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
            };
            dialog = dialog.add_file_filter(&name, Filter::new(fits)).default_file_filter(&name);
        }
        dialog.pick_file();
        Self(Box::new(dialog))
    }

    pub fn to_save(folder: &Path, name: &str) -> Self {
        let mut dialog = dialog("Save the level", folder).default_file_name(name);
        dialog.save_file();
        Self(Box::new(dialog))
    }

    pub fn show(&mut self, egui: &egui::Context) -> Option<Answer> {
        match self.0.update(egui).state() {
            // Left to the dialog, the first Esc would only leave its text field.
            DialogState::Open if !egui.input(|input| input.key_pressed(egui::Key::Escape)) => None,
            DialogState::Picked(path) => Some(Answer::Picked { path: path.clone(), may_replace: true }),
            _ => Some(Answer::Cancelled),
        }
    }
}
