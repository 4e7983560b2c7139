//! The tools that put something down: tiles, surfaces, things, rooms, stairs, ramps and bridges.

use bevy::math::{DVec2, IVec2};
use bevy_egui::egui::Painter;

use super::{Brush, Drag, Tool};
use crate::{
    app::theme,
    editor::{
        Editor,
        views::{Object, Pointer, View},
    },
    level::{
        LevelFile, VOID,
        edit::{
            building::Piece,
            flights::Flight,
            parts::Part,
            shapes::{Region, bounds, cell_under, line, rectangle},
        },
        kinds::{KindName, Kinds},
        things::{Pickup, Thing},
        tiles::TileSpec,
    },
};

/// Things snap to this fraction of a cell.
const SNAP: f64 = 0.25;

/// The nearest point of the fine grid that does not touch a wall or the void from outside.
pub fn snap(file: &LevelFile, storey: u8, point: DVec2) -> DVec2 {
    let snapped = (point / SNAP).round() * SNAP;
    let is_free = |near: DVec2| file.tile_on(storey, cell_under(snapped + near)).is_some_and(|tile| !tile.is_block());
    if [(-0.1, -0.1), (-0.1, 0.1), (0.1, -0.1), (0.1, 0.1)].into_iter().all(|near| is_free(near.into())) {
        return snapped;
    }
    snapped.max(point.floor() + SNAP).min(point.floor() + 1.0 - SNAP)
}

pub fn place(editor: &mut Editor, pointer: Pointer) {
    let file = editor.draft.file();
    let storey = editor.storey;
    let at = snap(file, storey, pointer.point);
    let placed = if let Brush::Thing(mut thing) = editor.brush.clone() {
        let shift = at - thing.at();
        thing.path_mut().into_iter().flatten().for_each(|point| *point += shift);
        *thing.at_mut() = at;
        *thing.storey_mut() = storey;
        let index = file.things.len();
        editor.edit(|file| file.things.push(*thing));
        Object::Thing(index)
    } else {
        editor.edit(|file| {
            file.player.at = at;
            file.player.storey = storey;
        });
        Object::Start
    };
    editor.select(placed.alone(storey));
}

pub fn pick(editor: &mut Editor, pointer: Pointer) {
    let file = editor.draft.file();
    let key = file.character(pointer.storey, pointer.cell);
    let brush = match pointer.object {
        Some(Object::Thing(index)) => file.things.get(index).map(|thing| Brush::Thing(thing.clone().into())),
        Some(Object::Start) => Some(Brush::Start),
        None if pointer.part != Part::Whole => pointer.surface(file).map(Brush::Surface),
        None => Some(if file.legend.contains_key(&key) { Brush::Tile(key) } else { Brush::Eraser }),
    };
    let Some(brush) = brush else { return };
    let status = match &brush {
        Brush::Surface(name) => format!("Took up `{name}`"),
        _ => String::new(),
    };
    editor.choose(brush);
    editor.status = status;
}

pub fn fill(editor: &mut Editor, pointer: Pointer) {
    let cells = editor.survey().map.region(pointer.cell);
    // A run of walls has faces every way round.
    let part = if matches!(pointer.part, Part::Face(_)) { Part::Whole } else { part_to_paint(editor, pointer) };
    paint(editor, &cells, part);
}

fn part_to_paint(editor: &Editor, pointer: Pointer) -> Part {
    match pointer.part {
        Part::Whole if editor.held.shift && editor.tool != Tool::Rectangle => Part::Ceiling,
        Part::Face(_) if editor.held.shift => Part::Whole,
        part => part,
    }
}

/// In the 3D view a surface goes on at once, face by face, wherever the pointer passes.
fn is_coating(editor: &Editor, drag: &Drag) -> bool {
    !drag.is_on_plan && editor.tool == Tool::Paint && matches!(editor.brush, Brush::Surface(_))
}

pub fn follow(editor: &mut Editor, drag: &mut Drag) {
    if is_coating(editor, drag) {
        editor.storey = drag.end.storey.min(editor.draft.file().top_storey());
        return paint(editor, &Region::from_iter([drag.end.cell]), part_to_paint(editor, drag.end));
    }
    let last = drag.trail.last().copied().unwrap_or(drag.end.cell);
    drag.trail.extend(line(last, drag.end.cell).into_iter().skip(1));
}

fn cells_of(editor: &Editor, drag: &Drag) -> Vec<IVec2> {
    let from = drag.start.cell;
    let to = drag.end.cell;
    match editor.tool {
        Tool::Paint => drag.trail.clone(),
        Tool::Line => line(from, to),
        Tool::Room => rectangle(from, to, false),
        Tool::Rectangle => rectangle(from, to, !editor.held.shift),
        _ => rectangle(from, to, true),
    }
}

pub fn mark(painter: &Painter, editor: &Editor, view: &View, drag: &Drag) {
    if is_coating(editor, drag) {
        return;
    }
    view.tint(painter, editor.storey, cells_of(editor, drag), theme::BRASS.gamma_multiply(0.45));
    if editor.tool != Tool::Paint {
        view.mark_size(painter, editor.storey, drag.start.cell, drag.end.cell);
    }
}

pub fn release(editor: &mut Editor, drag: &Drag) {
    let from = drag.start.cell;
    let to = drag.end.cell;
    match editor.tool {
        _ if is_coating(editor, drag) => {}
        Tool::Room => room(editor, from.min(to), from.max(to)),
        Tool::Stair | Tool::Ramp | Tool::Bridge => flight(editor, from, to),
        _ => paint(editor, &cells_of(editor, drag).into_iter().collect(), part_to_paint(editor, drag.start)),
    }
}

fn paint(editor: &mut Editor, cells: &Region, part: Part) {
    let storey = editor.storey;
    let brush = editor.brush.clone();
    let Some(bounds) = bounds(cells.iter()) else { return };
    let adds_cells = matches!(brush, Brush::Tile(_) | Brush::Piece(_));
    let Some(shift) = (if adds_cells { editor.make_room(bounds) } else { Some(IVec2::ZERO) }) else { return };
    let cells: Region = cells.iter().map(|cell| cell + shift).collect();
    editor.edit(|file| match &brush {
        Brush::Tile(key) => file.paint(storey, &cells, *key),
        Brush::Piece(piece) => file.build(storey, &cells, piece),
        Brush::Eraser => file.paint(storey, &cells, VOID),
        Brush::Surface(name) => file.set_surface(storey, &cells, part, name),
        Brush::Thing(_) | Brush::Start => {}
    });
    if let Brush::Piece(Piece::Door(Some(key))) = &brush {
        offer_key(editor, key);
    }
}

/// A locked door is no use without its key, so if the level has none, that comes next.
fn offer_key(editor: &mut Editor, key: &str) {
    let kinds = Kinds::built_in();
    let file = editor.draft.file();
    let pickup = kinds.pickups.iter().find(|(_, kind)| kind.key.as_deref() == Some(key));
    if let Some((name, _)) = pickup.filter(|_| file.things.iter().all(|thing| thing.key(kinds) != Some(key))) {
        editor.take_brush(Brush::Thing(Thing::Pickup(Pickup::new(KindName::new(name), DVec2::ZERO)).into()));
        editor.status = format!("Now click where the {key} key lies.");
    }
}

fn room(editor: &mut Editor, first: IVec2, last: IVec2) {
    if (last - first).min_element() < 2 {
        editor.status = "A room takes at least 3 cells each way, with its walls. Drag from corner to corner.".into();
        return;
    }
    let file = editor.draft.file();
    let chosen: Option<TileSpec> = match &editor.brush {
        Brush::Tile(key) => file.legend.get(key).cloned(),
        Brush::Piece(Piece::Yard) => Some(file.sample(&Piece::Yard)),
        _ => None,
    };
    let is_first = file.is_blank();
    let corner = if is_first { -first } else { IVec2::ZERO };
    let Some(grown) = editor.make_room([first + corner, last + corner]) else { return };
    let shift = corner + grown;
    let storey = editor.storey;
    if editor.edit(|file| file.draw_room(storey, first + shift, last + shift, chosen.as_ref())) && is_first {
        editor.begin_at_corner(corner);
    }
    let file = editor.draft.file();
    if let Some(ceiling) = file.ceiling_in_the_way(storey, &rectangle(first + shift, last + shift, true)) {
        let base = file.base(storey);
        editor.status =
            format!("This storey starts at {base}, under a ceiling at {ceiling}. Add a storey for this room.");
    }
}

fn flight(editor: &mut Editor, from: IVec2, to: IVec2) {
    let Some(shift) = editor.make_room([from.min(to), from.max(to)]) else { return };
    let Editor { storey, tool, .. } = *editor;
    let mut outcome = String::new();
    let is_built = editor.edit(|file| {
        outcome = match tool {
            Tool::Bridge => file.build_bridge(storey, from + shift, to + shift),
            Tool::Ramp => file.build_flight(Flight::Ramp, storey, from + shift, to + shift),
            _ => file.build_flight(Flight::Stair, storey, from + shift, to + shift),
        };
    });
    if is_built {
        editor.status = outcome;
    }
}
