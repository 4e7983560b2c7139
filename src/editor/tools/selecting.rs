//! The Select tool: choosing things and cells, and dragging them.

use bevy::math::IVec2;
use bevy_egui::egui::{Painter, Pos2, Vec2};

use super::{Drag, Grip, Tool, painting::snap};
use crate::{
    app::theme,
    editor::{
        Editor,
        views::{Object, Pointer, View},
    },
    level::{
        VOID,
        edit::{
            selection::{Motion, Selection},
            shapes::{Region, rectangle},
        },
    },
};

impl Editor {
    pub fn select_all(&mut self) {
        let file = self.draft.file();
        let cells = rectangle(IVec2::ZERO, file.size() - 1, true).into_iter().collect();
        let selection = Selection::of_cells(file, self.storey, self.selection.has_upper_storeys, cells);
        self.take_tool(Tool::Select);
        self.select(selection);
    }
}

/// Selects the thing under the pointer, and says how the selection would be held if this becomes a drag.
pub fn press(editor: &mut Editor, view: &View, pointer: Pointer, position: Pos2) -> Option<Grip> {
    let Some(object) = pointer.object else {
        return (editor.selection.holds(pointer.storey, pointer.cell) && !editor.held.shift).then_some(Grip::Cells);
    };
    let is_selected = object.is_in(&editor.selection);
    if editor.held.shift || !is_selected {
        let fresh = || Selection { storey: editor.storey, ..Selection::default() };
        let mut selection = if editor.held.shift { editor.selection.clone() } else { fresh() };
        match object {
            Object::Start => selection.has_start = !is_selected,
            Object::Thing(index) if is_selected => _ = selection.things.remove(&index),
            Object::Thing(index) => _ = selection.things.insert(index),
        }
        editor.select(selection);
    }
    if !editor.selection.cells.is_empty() {
        return Some(Grip::Cells);
    }
    let (storey, at) = object.place(editor.draft.file())?;
    Some(Grip::Thing { at, offset: view.to_screen(storey, at).map_or(Vec2::ZERO, |foot| foot - position) })
}

/// Things go along with the pointer, so that their light does. Cells move when the button comes up.
pub fn follow(editor: &mut Editor, drag: &mut Drag) {
    let Some(Grip::Thing { at, .. }) = &mut drag.grip else { return };
    let target = snap(editor.draft.file(), editor.storey, drag.end.point);
    if drag.has_moved && target != *at && target.is_finite() {
        editor.move_selection(Motion::shift(target - *at));
        *at = target;
    }
}

pub fn mark(painter: &Painter, editor: &Editor, view: &View, drag: &Drag) {
    let color = theme::CRYSTAL.gamma_multiply(0.35);
    match drag.grip {
        Some(Grip::Thing { .. }) => {}
        Some(Grip::Cells) => {
            let shift = drag.end.cell - drag.start.cell;
            let [first, last] = view.visible_cells();
            let cells = editor.selection.cells.within(first - shift, last - shift);
            view.tint(painter, editor.storey, cells.map(|cell| cell + shift), color);
        }
        None => {
            view.tint(painter, editor.storey, rectangle(drag.start.cell, drag.end.cell, true), color);
            view.mark_size(painter, editor.storey, drag.start.cell, drag.end.cell);
        }
    }
}

pub fn release(editor: &mut Editor, drag: &Drag, is_double_click: bool) {
    let from = drag.start.cell;
    let to = drag.end.cell;
    let map = &editor.survey().map;
    let file = editor.draft.file();
    let storey = editor.storey;
    let mut chosen = match (drag.grip, drag.start.object) {
        (Some(Grip::Cells), _) if from != to => return editor.move_selection(Motion::shift((to - from).as_dvec2())),
        (_, Some(_)) if drag.has_moved || editor.held.shift => return,
        (_, Some(object)) => object.alone(storey),
        _ if from != to => {
            let cells = rectangle(from, to, true).into_iter().filter(|&cell| map.is_inside(cell));
            Selection::of_cells(file, storey, editor.selection.has_upper_storeys, cells.collect())
        }
        _ if map.get(from) == VOID => Selection::default(),
        _ => {
            let cells = if is_double_click { map.region(from) } else { Region::from_iter([from]) };
            Selection { storey, cells, ..Selection::default() }
        }
    };
    if editor.held.shift && (editor.selection.storey == storey || editor.selection.cells.is_empty()) {
        let old = &editor.selection;
        let is_taken_out = |cell| from == to && !is_double_click && cell == from && old.cells.contains(cell);
        chosen.cells = chosen.cells.iter().chain(old.cells.iter()).filter(|&cell| !is_taken_out(cell)).collect();
        chosen.things.extend(&old.things);
        chosen.has_start |= old.has_start;
        chosen.storey = storey;
    }
    editor.select(chosen);
}
