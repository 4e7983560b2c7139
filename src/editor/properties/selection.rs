//! What is selected: buttons for all of it, and the fields of its one thing, or of its one kind of tile.

use super::{Change, Form, act, differ, edit, store, things, tiles};
use crate::{
    editor::symbols,
    level::{
        Face, LevelFile, PortalEnd,
        edit::{
            heights::STEP,
            parts::Part,
            selection::{Selection, Turn},
        },
    },
};

/// To keep each frame quick, the cells of a larger selection are not compared.
const MOST_COMPARED: usize = 4096;

pub fn title(file: &LevelFile, selection: &Selection) -> Option<String> {
    let counted =
        |count: usize, noun: &str| (count > 0).then(|| format!("{count} {noun}{}", if count > 1 { "s" } else { "" }));
    let things = match selection.things.len() {
        1 => selection.things_in(file).next().map(symbols::thing_name),
        count => counted(count, "thing"),
    };
    let cells = match selection.cells.iter().next().filter(|_| selection.cells.len() == 1) {
        Some(cell) => Some(format!("cell ({}, {})", cell.x, cell.y)),
        None => counted(selection.cells.len(), "cell"),
    };
    let parts: Vec<String> =
        [cells, things, selection.has_start.then(|| "the start".into())].into_iter().flatten().collect();
    (!parts.is_empty()).then(|| format!("Selected: {}", parts.join(", ")))
}

pub fn show(form: &mut Form, selection: &Selection) -> Option<Change> {
    let buttons = buttons(form, selection);
    let fields = match (selection.things.first(), selection.things.len(), selection.has_start) {
        _ if !selection.cells.is_empty() => portal(form, selection).or(cells(form, selection)),
        (Some(&index), 1, false) => things::show(form, index),
        (None, _, true) => things::show_start(form),
        _ => None,
    };
    buttons.or(fields)
}

fn buttons(form: &mut Form, selection: &Selection) -> Option<Change> {
    let mut change = None;
    let has_cells = !selection.cells.is_empty();
    form.row("arrange", |ui| {
        let turns = [
            ("Turn", "R, or with Shift the other way", Turn::Clockwise),
            ("Flip ↔", "X", Turn::FlipEastWest),
            ("Flip ↕", "Y", Turn::FlipNorthSouth),
        ];
        for (label, keys, turn) in turns {
            if ui.button(label).on_hover_text(keys).clicked() {
                change = act(move |editor| editor.turn(turn));
            }
        }
        if ui.button("Delete").on_hover_text("Delete").clicked() {
            change = act(|editor| editor.delete_selection());
        }
    });
    form.row("clipboard", |ui| {
        let egui = ui.ctx().clone();
        let [copies, cuts, pastes] = ["Copy", "Cut", "Paste"].map(|label| ui.button(label).clicked());
        if copies {
            change = act(move |editor| editor.copy(&egui));
        } else if cuts {
            change = act(move |editor| editor.cut(&egui));
        } else if pastes {
            change = act(move |editor| editor.start_pasting(&egui));
        }
    });
    for (name, part, keys) in
        [("height", Part::Whole, ""), ("ceiling", Part::Ceiling, "Shift and ")].into_iter().filter(|_| has_cells)
    {
        form.row(name, |ui| {
            for (label, key, by) in [("Raise", '+', STEP), ("Lower", '-', -STEP)] {
                if ui.button(label).on_hover_text(format!("{keys}{key}")).clicked() {
                    change = act(move |editor| editor.raise_selection(part, by));
                }
            }
        });
    }
    if has_cells && (selection.has_start || !selection.things.is_empty()) {
        form.row("keep only", |ui| {
            if ui.button("The cells").clicked() {
                let cells = Selection { things: Default::default(), has_start: false, ..selection.clone() };
                change = act(|editor| editor.select(cells));
            }
            if ui.button("The things").clicked() {
                let things = Selection { cells: Default::default(), ..selection.clone() };
                change = act(|editor| editor.select(things));
            }
        });
    }
    let mut has_upper_storeys = selection.has_upper_storeys;
    if has_cells
        && selection.storey < form.file.top_storey()
        && form.row("storeys", |ui| ui.checkbox(&mut has_upper_storeys, "With those above").changed())
    {
        let wider = Selection::of_cells(form.file, selection.storey, has_upper_storeys, selection.cells.clone());
        change = act(|editor| editor.select(wider));
    }
    change
}

/// The frame of each portal that ends on the one selected cell.
fn portal(form: &mut Form, selection: &Selection) -> Option<Change> {
    let cell = selection.cells.iter().next().filter(|_| selection.cells.len() == 1)?;
    let mut change = None;
    for end in Face::ALL.map(|face| PortalEnd { cell, face, storey: selection.storey }) {
        let Some(index) = form.file.portal_at(end) else { continue };
        let before = &form.file.portals[index].frame;
        let mut frame = before.clone();
        if form.button(&format!("{} portal", end.face.name()), "Remove") {
            change = edit(move |file| file.unlink_portal(end));
        }
        form.surface("  frame", &mut frame);
        change = change.or(store(before, frame, move |file, frame| file.portals[index].frame = frame));
    }
    change
}

/// A change here is to these cells alone.
fn cells(form: &mut Form, selection: &Selection) -> Option<Change> {
    let file = form.file;
    let storey = selection.storey;
    let key = file.character(storey, selection.cells.iter().next()?);
    if selection.cells.len() > MOST_COMPARED || selection.cells.iter().any(|cell| file.character(storey, cell) != key) {
        return None;
    }
    let tile = file.legend.get(&key)?.clone();
    let mut edited = tile.clone();
    form.heading(&format!("'{key}': {}", symbols::tile_word(&tile)));
    tiles::show(form, &mut edited);
    if !differ(&tile, &edited) {
        return None;
    }
    let cells = selection.cells.clone();
    edit(move |file| {
        tiles::carry_wires(file, &tile, &edited);
        file.retile(storey, &cells, |tile| tile.clone_from(&edited));
    })
}
