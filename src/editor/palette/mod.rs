//! What can be taken in hand: tiles, things, surfaces, and the level's own definitions.

mod entries;
mod own;
mod swatch;

use bevy_egui::egui::{self, Button, RichText, TextEdit, Ui, vec2};

use super::Editor;
use crate::{app::theme, window::bindings::COMMAND_KEY, world::Art};
pub use entries::PIECES;
use entries::{Choice, Entry};

/// The id of the search field.
pub const SEARCH: &str = "palette search";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shelf {
    Tiles,
    Things,
    Surfaces,
    Own,
}

impl Shelf {
    const ALL: [Self; 4] = [Self::Tiles, Self::Things, Self::Surfaces, Self::Own];
}

pub fn show(ui: &mut Ui, editor: &mut Editor, art: &Art) {
    ui.spacing_mut().item_spacing = vec2(4.0, 4.0);
    ui.horizontal_wrapped(|ui| {
        for shelf in Shelf::ALL {
            let is_shown = editor.shelf == shelf && editor.search.is_empty();
            if ui.add(Button::new(format!("{shelf:?}")).selected(is_shown)).clicked() {
                editor.shelf = shelf;
                editor.search.clear();
            }
        }
    });
    let field = TextEdit::singleline(&mut editor.search).id(SEARCH.into()).desired_width(f32::INFINITY);
    let field = ui.add(field.hint_text(format!("Search everything ({COMMAND_KEY}+F)")));
    let takes_first = field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));

    if field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Escape)) {
        editor.search.clear();
    }

    let wanted = editor.search.trim().to_lowercase().replace('_', " ");
    let shelves = if wanted.is_empty() { vec![editor.shelf] } else { Shelf::ALL[..3].to_vec() };
    let survey = editor.survey();
    let mut groups: Vec<_> =
        shelves.iter().flat_map(|&shelf| entries::on(shelf, editor.draft.file(), &survey, &art.kinds)).collect();
    groups.iter_mut().for_each(|(_, entries)| entries.retain(|entry| entry.matches(&wanted)));
    groups.retain(|(_, entries)| !entries.is_empty());

    let mut chosen: Option<&Entry> = None;
    if takes_first && !wanted.is_empty() {
        let all = groups.iter().flat_map(|(_, entries)| entries);
        chosen = all.min_by_key(|entry| entry.label.to_lowercase() != wanted);
    }
    egui::ScrollArea::vertical().id_salt(format!("{shelves:?}")).auto_shrink(false).show(ui, |ui| {
        if shelves == [Shelf::Own] {
            own::buttons(ui, editor, &art.kinds);
        } else if groups.is_empty() {
            ui.weak("Nothing has that in its name.");
        }
        for (heading, entries) in &groups {
            ui.label(RichText::new(*heading).size(12.0).color(theme::FADED));
            ui.horizontal_wrapped(|ui| {
                for entry in entries {
                    if swatch::show(ui, entry, editor, art).clicked() {
                        chosen = Some(entry);
                    }
                }
            });
        }
    });
    if let Some(entry) = chosen {
        choose(editor, entry.choice.clone());
    }
    if takes_first && chosen.is_some() {
        editor.search.clear();
    }
}

fn choose(editor: &mut Editor, choice: Choice) {
    match choice {
        Choice::Tool(tool) => editor.take_tool(tool),
        Choice::Own(role, name) => editor.take_up_own(role, &name),
        Choice::Brush(brush) => editor.choose(brush),
    }
}
