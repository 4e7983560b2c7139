//! The fields of whatever is selected. Each form edits a copy, and answers with the change that stores it.

mod definitions;
mod fields;
mod kinds;
mod level;
mod logic;
mod selection;
mod things;
mod tiles;

use bevy_egui::egui::{self, RichText, Ui};

use super::{Editor, state::Subject, symbols};
use crate::{
    app::theme,
    level::{LevelFile, edit::names::Role, parse},
    world::Art,
};
use fields::Form;

/// What a form asks of the editor.
type Change = Box<dyn FnOnce(&mut Editor)>;

fn act(action: impl FnOnce(&mut Editor) + 'static) -> Option<Change> {
    Some(Box::new(action))
}

fn edit(change: impl FnOnce(&mut LevelFile) + 'static) -> Option<Change> {
    act(|editor| _ = editor.edit(change))
}

/// Compared as text, in which NaN is equal to itself.
fn differ<T: serde::Serialize>(one: &T, other: &T) -> bool {
    let text = |value| parse::options().to_string(value).ok();
    text(one) != text(other)
}

/// A change that stores `edited`, if the widgets have made it differ from `original`.
fn store<T: serde::Serialize + 'static>(
    original: &T,
    edited: T,
    put: impl FnOnce(&mut LevelFile, T) + 'static,
) -> Option<Change> {
    if differ(original, &edited) { edit(|file| put(file, edited)) } else { None }
}

/// `None` for a subject that has gone.
fn title(editor: &Editor) -> Option<String> {
    let file = editor.draft.file();
    match &editor.subject {
        Subject::Level => None,
        Subject::Logic => Some("Logic".into()),
        Subject::Selection => selection::title(file, &editor.selection),
        Subject::Tile(key) => file.legend.get(key).map(|tile| format!("Every '{key}': {}", symbols::tile_word(tile))),
        Subject::Named(role, name) => {
            (*role == Role::Surface || file.defines(*role, name)).then(|| format!("{role:?} {name}"))
        }
    }
}

pub fn show(ui: &mut Ui, editor: &mut Editor, art: &Art) {
    let title = title(editor);
    let subject = if title.is_some() { editor.subject.clone() } else { Subject::Level };
    let title = title.unwrap_or("Level".into());
    ui.add(egui::Label::new(RichText::new(&title).size(16.0).color(theme::BRASS)).truncate());

    let Editor { draft, pictures, selection, .. } = editor;
    let file = draft.file();
    let form = |ui: &mut Ui| {
        let form = &mut Form { ui, file, pictures, art };
        match &subject {
            Subject::Level => level::show(form),
            Subject::Logic => logic::show(form),
            Subject::Selection => selection::show(form, selection),
            Subject::Tile(key) => tiles::show_entry(form, *key),
            Subject::Named(role, name) => definitions::show(form, *role, name),
        }
    };
    // A new grid is unseen for a frame while it is measured, so every subject shares one.
    let grid = egui::Grid::new("fields").num_columns(2).min_col_width(84.0);
    let scroll = egui::ScrollArea::vertical().auto_shrink(false);
    if let Some(change) = scroll.show(ui, |ui| grid.show(ui, form).inner).inner {
        change(editor);
    }
}
