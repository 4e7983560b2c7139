//! Asks for a file, and does with it what it was asked for.

#[cfg_attr(browser, path = "browser.rs")]
#[cfg_attr(not(browser), path = "desktop.rs")]
mod system;

use std::path::{Path, PathBuf};

use bevy_egui::egui;

use super::Next;
use crate::{
    editor::Editor,
    level::{Origin, disk, link::SITE_FOLDER, pack},
};
use system::Picker;

#[derive(Clone, Debug, PartialEq)]
pub enum Purpose {
    Open,
    /// With what goes ahead once the work is safe.
    SaveAs(Option<Next>),
    Import,
    Image,
}

pub struct Dialog {
    purpose: Purpose,
    picker: Picker,
    /// It was opened in this frame, perhaps by an Enter that must not answer it too.
    is_new: bool,
}

enum Answer {
    Cancelled,
    /// `may_replace` if the user has agreed to replace any file that is there.
    Picked {
        path: PathBuf,
        may_replace: bool,
    },
}

impl Editor {
    /// The level's folder, or else the working one.
    pub fn folder(&self) -> PathBuf {
        let own = self.draft.origin().path().and_then(Path::parent);
        own.filter(|folder| !folder.starts_with(SITE_FOLDER)).map_or(disk::absolute(Path::new(".")), Path::to_owned)
    }

    /// A level from a pack is saved as that whole pack.
    fn extension(&self) -> &'static str {
        if matches!(self.draft.origin(), Origin::Packed(..)) { pack::EXTENSION } else { "ron" }
    }

    pub fn ask_for_file(&mut self, purpose: Purpose) {
        let folder = self.folder();
        let picker = match purpose {
            Purpose::Open => Picker::to_open("Open a level", &folder, &["ron", pack::EXTENSION]),
            Purpose::Import => Picker::to_open("Import a map", &folder, &[]),
            Purpose::Image => Picker::to_open("Add an image", &folder, &["png", "jpg", "jpeg"]),
            Purpose::SaveAs(_) => {
                let own = self.draft.origin().path();
                let stem = own.map_or(self.draft.origin().stem(), |path| Origin::File(path.into()).stem());
                let copy = if own.is_none_or(disk::exists) { "-copy" } else { "" };
                Picker::to_save(&folder, &format!("{stem}{copy}.{}", self.extension()))
            }
        };
        self.dialog = Some(Dialog { purpose, picker, is_new: true });
    }
}

pub fn show(egui: &egui::Context, editor: &mut Editor) {
    let Some(dialog) = &mut editor.dialog else { return };
    if std::mem::take(&mut dialog.is_new) {
        return;
    }
    let Some(answer) = dialog.picker.show(egui) else { return };
    let (Some(Dialog { purpose, .. }), Answer::Picked { path, may_replace }) = (editor.dialog.take(), answer) else {
        return;
    };
    match purpose {
        Purpose::Open => editor.go(Next::Open(Origin::named(&path))),
        Purpose::Import => editor.go(Next::Import(path)),
        Purpose::Image => editor.add_image(&path),
        Purpose::SaveAs(then) => {
            let extension = editor.extension();
            let has_extension = path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension));
            let path = if has_extension { path } else { path.with_added_extension(extension) };
            editor.save_as(path, may_replace && has_extension, then);
        }
    }
}
