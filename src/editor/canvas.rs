//! What the pointer does on the plan, with each tool.

use bevy::math::{DVec2, IVec2};
use bevy_egui::egui::{self, Color32, Painter, PointerButton, Response, RichText, Sense, StrokeKind, Ui};

use super::{Editor, LinkStart, Selection, Tool, plan};
use crate::{
    app::theme,
    level::{
        Face, LevelFile, PortalEnd, Report,
        edit::operations::{Characters, line, rectangle},
        things::Thing,
        tiles::TileSpec,
    },
    world::{Art, bearing, cell_of, centre_of},
};

/// Things snap to this fraction of a cell.
const SNAP: f64 = 0.25;
const MOST_PROBLEMS_LISTED: usize = 4;

pub fn show(ui: &mut Ui, editor: &mut Editor, art: &Art) {
    let (rect, footer) = ui.max_rect().split_top_bottom_at_y(ui.max_rect().bottom() - 52.0);
    let response = ui.allocate_rect(rect, Sense::CLICK | Sense::DRAG);
    let map = Characters::of(editor.draft.file());
    editor.view.rect = rect;
    if editor.view.zoom == 0.0 {
        editor.view.frame(DVec2::ZERO, map.size().as_dvec2(), 44.0);
    }
    editor.view.scroll(&response, true);
    let is_panning = ui.input(|input| input.pointer.middle_down() || input.key_down(egui::Key::Space));
    if is_panning && response.dragged() {
        editor.view.pan(response.drag_delta());
    }

    let painter = ui.painter_at(rect);
    plan::draw(&painter, editor, &map, art);
    let pointer = response.interact_pointer_pos().or(response.hover_pos()).map(|pointer| editor.view.to_map(pointer));
    if !is_panning && let Some(point) = pointer {
        aim_preview(ui, &response, editor, point);
        use_tool(ui, &response, &painter, editor, &map, point);
    }
    list_problems(ui, rect, editor);

    let place = pointer.map_or(String::new(), |point| format!("Cell {}.  ", cell_of(point)));
    let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(footer.with_min_y(footer.top() + 4.0)));
    ui.spacing_mut().item_spacing.y = 1.0;
    match editor.status.as_str() {
        "" => ui.label(format!("{place}{}", editor.tool.help())),
        status => ui.colored_label(theme::BRASS, status),
    };
    ui.add(
        egui::Label::new(
            RichText::new("Wheel zooms. Middle or Space drags. Right drag or WASD moves the eye.").color(theme::FADED),
        )
        .truncate(),
    );
}

fn list_problems(ui: &mut Ui, rect: egui::Rect, editor: &mut Editor) {
    let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(rect).layout(egui::Layout::bottom_up(egui::Align::Min)));
    for problem in editor.report.by_file().flat_map(Report::shown).take(MOST_PROBLEMS_LISTED) {
        let text = RichText::new(&problem.message).color(if problem.is_error() { theme::EMBER } else { theme::BRASS });
        let button = ui
            .add(egui::Button::new(text).fill(theme::NIGHT).truncate())
            .on_hover_text(problem.help.as_ref().unwrap_or(&problem.message));
        if button.clicked()
            && let Some(cell) = problem.cell
        {
            editor.view.centre = centre_of(cell);
        }
    }
}

/// Whether `button` went down on the plan in this frame.
fn is_pressed(ui: &Ui, response: &Response, button: PointerButton) -> bool {
    response.contains_pointer()
        && (response.is_pointer_button_down_on() || response.clicked_by(button))
        && ui.input(|input| input.pointer.button_pressed(button))
}

/// The right button puts the eye down, and dragging turns it.
fn aim_preview(ui: &Ui, response: &Response, editor: &mut Editor, point: DVec2) {
    if is_pressed(ui, response, PointerButton::Secondary) {
        editor.eye.at = point;
    } else if response.dragged_by(PointerButton::Secondary) && point.distance(editor.eye.at) > 0.2 {
        editor.eye.facing = bearing(point - editor.eye.at);
    }
}

fn use_tool(ui: &Ui, response: &Response, painter: &Painter, editor: &mut Editor, map: &Characters, point: DVec2) {
    let cell = cell_of(point);
    let pressed = is_pressed(ui, response, PointerButton::Primary);
    let snapped = (point / SNAP).round() * SNAP;
    match editor.tool {
        Tool::Paint | Tool::Line | Tool::Rectangle => return draw_stroke(ui, painter, editor, cell, pressed),
        Tool::Link => return link(painter, editor, point, pressed),
        Tool::Select if response.dragged_by(PointerButton::Primary) && !pressed => {
            let selection = editor.selection;
            editor.edit(|file| match selection {
                Selection::Player => file.player.at = snapped,
                Selection::Thing(index) => {
                    if let Some(thing) = file.things.get_mut(index) {
                        *thing.at_mut() = snapped;
                    }
                }
                _ => {}
            });
        }
        _ if !pressed => {}
        Tool::Select => {
            editor.selection =
                thing_at(editor, point).or(map.get(cell).map(Selection::Tile)).unwrap_or(Selection::Level)
        }
        Tool::Fill => {
            let brush = editor.brush;
            editor.edit(|file| file.paint(&map.region(cell), brush));
        }
        Tool::Pick => {
            if let Some(key) = map.get(cell) {
                editor.choose_tile(key);
            }
        }
        Tool::Place => {
            let mut thing = editor.stamp.clone();
            *thing.at_mut() = snapped;
            editor.selection = Selection::Thing(editor.draft.file().things.len());
            editor.edit(|file| file.things.push(thing));
        }
    }
    painter.rect_stroke(editor.view.cells(cell, cell), 0.0, (1.0, Color32::WHITE), StrokeKind::Inside);
}

/// The player or the thing under the pointer.
fn thing_at(editor: &Editor, point: DVec2) -> Option<Selection> {
    let file = editor.draft.file();
    let things = file.things.iter().enumerate().map(|(index, thing)| (thing.at(), Selection::Thing(index)));
    let reach = f64::from(8.0 / editor.view.zoom).max(0.4);
    let near = things.chain([(file.player.at, Selection::Player)]).filter(|(at, _)| at.distance(point) < reach);
    near.min_by_key(|(at, _)| at.distance(point).to_bits()).map(|found| found.1)
}

/// A stroke is shown while the button is down, and painted as one step when it comes up.
fn draw_stroke(ui: &Ui, painter: &Painter, editor: &mut Editor, cell: IVec2, pressed: bool) {
    if pressed {
        editor.stroke = vec![cell];
    } else if let Some(&last) = editor.stroke.last() {
        editor.stroke.extend(line(last, cell).into_iter().skip(1));
    }
    let cells = match (editor.tool, editor.stroke.first()) {
        (_, None) => vec![cell],
        (Tool::Line, Some(&start)) => line(start, cell),
        (Tool::Rectangle, Some(&start)) => rectangle(start, cell, !ui.input(|input| input.modifiers.shift)),
        _ => editor.stroke.clone(),
    };
    let mut mesh = egui::Mesh::default();
    cells
        .iter()
        .for_each(|&cell| mesh.add_colored_rect(editor.view.cells(cell, cell), theme::BRASS.gamma_multiply(0.45)));
    painter.add(mesh);
    if !editor.stroke.is_empty() && !ui.input(|input| input.pointer.primary_down()) {
        let brush = editor.brush;
        editor.stroke.clear();
        editor.edit(|file| file.paint(&cells, brush));
    }
}

/// The wall face nearest to `point` that looks onto an open cell, from either side of it.
fn face_at(file: &LevelFile, point: DVec2) -> Option<PortalEnd> {
    let cell = cell_of(point);
    let is_face = |end: &PortalEnd| {
        matches!(file.tile_at(end.cell), Some(TileSpec::Wall(_)))
            && file.tile_at(end.front()).is_some_and(|tile| !tile.is_block())
    };
    let both_sides = |face: Face| {
        [
            PortalEnd { cell, face, storey: 0 },
            PortalEnd { cell: cell + face.outward(), face: face.opposite(), storey: 0 },
        ]
    };
    Face::ALL
        .into_iter()
        .flat_map(both_sides)
        .filter(is_face)
        .min_by_key(|&end| plan::face_middle(end).distance(point).to_bits())
}

fn link(painter: &Painter, editor: &mut Editor, point: DVec2, pressed: bool) {
    let file = editor.draft.file();
    let is_source = |index: usize| {
        matches!(file.things[index], Thing::Lever(_) | Thing::Crystal(_) | Thing::Enemy(_) | Thing::Area(_))
    };
    let under = match thing_at(editor, point) {
        Some(Selection::Thing(index)) if is_source(index) => Some(LinkStart::Switch(index)),
        _ => face_at(file, point).map(LinkStart::Portal),
    };
    let place = |end: LinkStart| match end {
        LinkStart::Portal(end) => plan::face_middle(end),
        LinkStart::Switch(index) => file.things.get(index).map_or(point, Thing::at),
    };
    let is_wiring = matches!(editor.link, Some(LinkStart::Switch(_)));
    let tip = editor.view.to_screen(if is_wiring { point } else { under.map_or(point, place) });
    painter.circle_stroke(tip, 6.0, (2.0, Color32::WHITE));
    editor
        .link
        .into_iter()
        .for_each(|start| _ = painter.line_segment([editor.view.to_screen(place(start)), tip], (2.0, Color32::WHITE)));
    if !pressed {
        return;
    }
    match (editor.link.take(), under) {
        (None, under) => {
            editor.link = under;
            editor.status =
                if under.is_some() { "Now click the other end. The same face again removes its portal." } else { "" }
                    .into();
        }
        (Some(LinkStart::Portal(from)), Some(LinkStart::Portal(to))) if from == to => {
            editor.edit(|file| file.unlink_portal(from))
        }
        (Some(LinkStart::Portal(from)), Some(LinkStart::Portal(to))) => editor.edit(|file| file.link_portal(from, to)),
        (Some(LinkStart::Portal(_)), _) => editor.status = "A portal ends on the face of a wall".into(),
        (Some(LinkStart::Switch(index)), _) => {
            let mut result = Ok(());
            editor.edit(|file| result = file.link_switch(index, cell_of(point)));
            editor.status = result.err().unwrap_or_default().into();
        }
    }
}
