//! A page has no folders: a file to open comes from the browser's own picker, and one to save needs only a name.

use std::path::Path;

use bevy_egui::egui::{self, RichText};

use super::Answer;
use crate::{app::theme, window::page::Page};

/// The name that is being typed, if it is saving.
pub struct Picker(Option<String>);

impl Picker {
    /// The file arrives later, as one that is dropped does.
    pub fn to_open(_title: &str, _folder: &Path, _extensions: &[&str]) -> Self {
        Page::current().into_iter().for_each(Page::pick);
        Self(None)
    }

    pub fn to_save(folder: &Path, name: &str) -> Self {
        Self(Some(folder.join(name).display().to_string()))
    }

    pub fn show(&mut self, egui: &egui::Context) -> Option<Answer> {
        let Some(name) = &mut self.0 else { return Some(Answer::Cancelled) };
        let modal = egui::Modal::new("file name".into()).frame(theme::card().inner_margin(16.0)).show(egui, |ui| {
            ui.set_width(380.0);
            ui.label(RichText::new("Save the level").font(theme::lettering(22.0)).color(theme::BRASS));
            ui.add(egui::TextEdit::singleline(name).desired_width(f32::INFINITY));
            let [saves, cancels] = ui.horizontal(|ui| ["Save", "Cancel"].map(|label| ui.button(label).clicked())).inner;
            if cancels {
                ui.close();
            }
            saves || ui.input(|input| input.key_pressed(egui::Key::Enter))
        });
        if modal.inner && !name.trim().is_empty() {
            return Some(Answer::Picked { path: name.trim().into(), may_replace: false });
        }
        modal.should_close().then_some(Answer::Cancelled)
    }
}
