//! The 3D view: looking about, the wheel, and the marks over the picture.

use bevy_egui::egui::{self, Color32, MouseWheelUnit, Painter, PointerButton, Pos2, Response, Sense, StrokeKind, Ui};

use super::{Object, Pointer, View, eye::MOST_PITCH, perspective::Perspective};
use crate::{
    app::theme,
    editor::{Editor, symbols, tools},
    level::edit::{heights::STEP, selection::Selection, shapes::Region},
    world::wrap_degrees,
};

const FINE_STEP: f64 = 0.05;
/// A touchpad's scroll of this many points counts as a notch of the wheel.
const NOTCH: f32 = 50.0;

/// What the wheel is raising. It holds on to that until the pointer moves, though something else comes under it.
#[derive(Default)]
pub struct Wheel {
    held: Option<(Pos2, Pointer)>,
    notches: f32,
}

/// Returns a line about what the pointer is on, if it is on the view.
pub fn show(ui: &mut Ui, editor: &mut Editor, perspective: &Perspective) -> Option<String> {
    let response = ui.allocate_rect(perspective.rect, Sense::CLICK | Sense::DRAG);
    let painter = ui.painter_at(perspective.rect);
    let view = View::Scene(perspective);
    if response.dragged_by(PointerButton::Secondary) {
        let turn = response.drag_delta();
        let rate = perspective.degrees_per_point().max(0.2);
        editor.eye.facing = wrap_degrees(editor.eye.facing + f64::from(turn.x) * rate);
        editor.eye.pitch = (editor.eye.pitch - f64::from(turn.y) * rate).clamp(-MOST_PITCH, MOST_PITCH);
    }

    let [first, last] = view.visible_cells();
    for storey in editor.selection.storeys(editor.draft.file()) {
        view.tint(&painter, storey, editor.selection.cells.within(first, last), theme::CRYSTAL.gamma_multiply(0.4));
    }
    let pointer = tools::work(&response, &painter, editor, &view);
    mark_objects(&painter, editor, perspective, pointer.and_then(|pointer| pointer.object));
    if let Some(pointer) = pointer {
        turn_wheel(&response, editor, pointer);
    }
    let pointed = pointer.map(|pointer| pointer.describe(editor.draft.file())).unwrap_or_default();
    let help = "The wheel raises it, finely with Shift. Right drag looks, WASD flies, Q and E sink and rise.";
    (response.hovered() || pointer.is_some()).then(|| format!("{pointed}   {help}"))
}

/// Gives an icon to what shows nothing in play, and a frame to what is selected or pointed at.
fn mark_objects(painter: &Painter, editor: &mut Editor, perspective: &Perspective, pointed: Option<Object>) {
    let file = editor.draft.file();
    let art = &perspective.world.art;
    for object in Object::all(file) {
        let is_selected = object.is_in(&editor.selection);
        let is_unseen = match object {
            Object::Thing(index) => file.things[index].sprite(&art.kinds).is_none(),
            Object::Start => true,
        };
        if !is_selected && !is_unseen && pointed != Some(object) {
            continue;
        }
        let Some(rect) = perspective.rect_of(file, object) else { continue };
        match object {
            Object::Thing(index) if is_unseen => {
                symbols::thing(painter, rect, &file.things[index], &mut editor.pictures, art)
            }
            Object::Thing(_) => {}
            Object::Start => symbols::start(painter, rect),
        }
        if is_selected || pointed == Some(object) {
            let color = if is_selected { theme::CRYSTAL } else { Color32::WHITE };
            painter.rect_stroke(rect, 3.0, (1.5, color), StrokeKind::Outside);
        }
    }
}

fn turn_wheel(response: &Response, editor: &mut Editor, pointer: Pointer) {
    let Some(position) = response.hover_pos().filter(|_| editor.drag.is_none()) else { return };
    editor.wheel.held.take_if(|(at, _)| at.distance(position) > 3.0);
    // Some systems turn the wheel on its side while Shift is down.
    let notches = |event: &egui::Event| match *event {
        egui::Event::MouseWheel { unit: MouseWheelUnit::Point, delta, .. } => (delta.x + delta.y) / NOTCH,
        egui::Event::MouseWheel { delta, .. } => delta.x + delta.y,
        _ => 0.0,
    };
    // Systems differ in how many lines they report for a notch.
    let turned: f32 = response.ctx.input(|input| input.events.iter().map(notches).sum());
    editor.wheel.notches += turned.clamp(-1.0, 1.0);
    let whole = editor.wheel.notches.trunc();
    editor.wheel.notches -= whole;
    if whole == 0.0 {
        return;
    }

    let (_, pointer) = *editor.wheel.held.get_or_insert((position, pointer));
    let Pointer { storey, cell, .. } = pointer;
    let selection = match pointer.object {
        Some(object) if object.is_in(&editor.selection) && editor.selection.cells.is_empty() => {
            editor.selection.clone()
        }
        Some(object) => object.alone(storey),
        None if editor.selection.holds(storey, cell) => {
            Selection { storey, has_upper_storeys: false, ..editor.selection.clone() }
        }
        None => Selection { storey, cells: Region::from_iter([cell]), ..Selection::default() },
    };
    let step = if editor.held.shift || pointer.object.is_some() { FINE_STEP } else { STEP };
    editor.raise(&selection, pointer.part, f64::from(whole) * step);
}
