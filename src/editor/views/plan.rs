//! The plan. It draws the file, not the compiled world, so that it shows a level with errors too.

use bevy::math::{DVec2, IVec2};
use bevy_egui::egui::{
    self, Align2, Color32, FontId, Painter, PointerButton, Rect, Response, Sense, Shape, Stroke, StrokeKind, Ui,
};

use super::{Object, View};
use crate::{
    app::{map_view::MapView, pictures::Pictures, theme},
    editor::{Editor, symbols, tools},
    level::{
        Face, LevelFile, PortalEnd, VOID,
        edit::map::Characters,
        things::Thing,
        tiles::{Along, TileSpec},
    },
    world::{Art, bearing, cells_between, centre_of, heading},
};

/// Below this many points a cell, a cell is only a colour.
const DETAIL_ZOOM: f32 = 7.0;
/// A small map is not blown up beyond this, so that there is room to draw around it.
const FRAMING_ZOOM: f32 = 30.0;
const BACKGROUND: Color32 = Color32::from_rgb(10, 11, 18);

/// Returns a line about what the pointer is on, if it is on the plan.
pub fn show(ui: &mut Ui, editor: &mut Editor, art: &Art) -> Option<String> {
    let rect = ui.clip_rect();
    let response = ui.allocate_rect(rect, Sense::CLICK | Sense::DRAG);
    // Until it is zoomed or panned, the whole map stays in view as the window finds its size.
    let is_resized = std::mem::replace(&mut editor.plan.rect, rect) != rect;
    if editor.plan.zoom == 0.0 || is_resized && editor.fitted == (editor.plan.centre, editor.plan.zoom) {
        editor.plan.frame(DVec2::ZERO, editor.draft.file().size().as_dvec2(), FRAMING_ZOOM);
        editor.fitted = (editor.plan.centre, editor.plan.zoom);
    }
    editor.plan.scroll(&response, true);
    let is_panning = ui.input(|input| input.pointer.middle_down() || input.key_down(egui::Key::Space));
    if is_panning && response.dragged() {
        editor.plan.pan(response.drag_delta());
    }
    aim_eye(&response, editor);

    let painter = ui.painter_at(rect);
    draw(&painter, editor, art);
    let view = View::Plan { map: editor.plan, art };
    let pointer = if is_panning { None } else { tools::work(&response, &painter, editor, &view) };
    let help = "The wheel zooms, middle or Space drag pans, F shows all. Right drag or WASD moves the eye.";
    pointer.map(|pointer| format!("{}   {help}", pointer.describe(editor.draft.file())))
}

/// The right button puts the eye down, and dragging turns it.
fn aim_eye(response: &Response, editor: &mut Editor) {
    if let Some(position) = tools::press_on(response, editor, PointerButton::Secondary) {
        editor.eye.at = editor.plan.to_map(position);
        editor.eye.pitch = 0.0;
        editor.go_to_storey(editor.storey);
    }
    let dragged_to = response.interact_pointer_pos().filter(|_| response.dragged_by(PointerButton::Secondary));
    if let Some(ahead) = dragged_to.map(|position| editor.plan.to_map(position) - editor.eye.at)
        && ahead.length() > 0.2
    {
        editor.eye.facing = bearing(ahead);
    }
}

/// The middle of a wall's face.
pub fn face_middle(end: PortalEnd) -> DVec2 {
    centre_of(end.cell) + end.face.normal() / 2.0
}

fn faint(painter: &Painter, opacity: f32) -> Painter {
    let mut faint = painter.clone();
    faint.set_opacity(opacity);
    faint
}

fn draw(painter: &Painter, editor: &mut Editor, art: &Art) {
    let survey = editor.survey();
    let Editor { draft, pictures, plan: view, storey, .. } = editor;
    let file = draft.file();
    let view = *view;
    painter.rect_filled(view.rect, 0.0, BACKGROUND);
    draw_grid(painter, view, Color32::from_white_alpha(10));
    draw_cells(&faint(painter, 0.3), view, file, &survey.below, pictures, art);
    draw_cells(painter, view, file, &survey.map, pictures, art);
    draw_grid(painter, view, Color32::from_black_alpha(70));
    painter.rect_stroke(view.cells(IVec2::ZERO, file.size() - 1), 0.0, (1.0, theme::SLATE), StrokeKind::Outside);

    let (first, last) = view.visible(file.size());
    let is_covered = |cell| survey.above.get(cell) != VOID;
    let covered = cells_between(first, last).filter(|&cell| is_covered(cell));
    draw_edge(painter, view, covered, is_covered, Stroke::new(1.0, Color32::from_white_alpha(150)));
    draw_links(painter, view, file, *storey, &survey.map);
    draw_things(painter, view, file, *storey, pictures, art);
    if file.player.storey == *storey {
        view.arrow(painter, file.player.at, file.player.facing, thing_size(view), theme::MOSS);
    }
    draw_selection(painter, editor);
    draw_eye_and_problems(painter, editor);
}

/// A clip that is about to be pasted.
pub fn draw_ghost(painter: &Painter, view: MapView, clip: &LevelFile, pictures: &mut Pictures, art: &Art) {
    let painter = &faint(painter, 0.75);
    draw_cells(painter, view, clip, &Characters::of(clip, 0), pictures, art);
    draw_things(painter, view, clip, 0, pictures, art);
}

/// It goes on past the map's edge, as painting does.
fn draw_grid(painter: &Painter, view: MapView, color: Color32) {
    if view.zoom < DETAIL_ZOOM {
        return;
    }
    let corner = view.to_screen(view.to_map(view.rect.min).floor());
    let lines =
        |start: f32, end: f32| (0..).map(move |line| start + line as f32 * view.zoom).take_while(move |&at| at < end);
    lines(corner.x, view.rect.right()).for_each(|x| _ = painter.vline(x, view.rect.y_range(), (1.0, color)));
    lines(corner.y, view.rect.bottom()).for_each(|y| _ = painter.hline(view.rect.x_range(), y, (1.0, color)));
}

/// The outline of a set of cells.
fn draw_edge(
    painter: &Painter,
    view: MapView,
    cells: impl Iterator<Item = IVec2>,
    holds: impl Fn(IVec2) -> bool,
    stroke: Stroke,
) {
    for cell in cells {
        for face in Face::ALL.into_iter().filter(|face| !holds(cell + face.outward())) {
            painter.line_segment(side_on_screen(view, cell, face), stroke);
        }
    }
}

fn side_on_screen(view: MapView, cell: IVec2, face: Face) -> [egui::Pos2; 2] {
    [-0.5, 0.5].map(|side| view.to_screen(centre_of(cell) + face.normal() / 2.0 + face.normal().perp() * side))
}

fn thing_size(view: MapView) -> f32 {
    (view.zoom * 0.85).clamp(8.0, 64.0)
}

fn draw_things(painter: &Painter, view: MapView, file: &LevelFile, storey: u8, pictures: &mut Pictures, art: &Art) {
    let size = thing_size(view);
    let is_shown =
        |thing: &&Thing| thing.storey() == storey && view.rect.expand(size).contains(view.to_screen(thing.at()));
    for thing in file.things.iter().filter(is_shown) {
        let rect = Rect::from_center_size(view.to_screen(thing.at()), egui::Vec2::splat(size));
        symbols::thing(painter, rect, thing, pictures, art);
        if matches!(thing, Thing::Enemy(_)) || thing.facing() != 0.0 {
            view.arrow(
                painter,
                thing.at() + heading(thing.facing()) * 0.5,
                thing.facing(),
                size * 0.3,
                theme::PARCHMENT,
            );
        }
    }
}

fn draw_selection(painter: &Painter, editor: &Editor) {
    let Editor { selection, plan: view, .. } = editor;
    let file = editor.draft.file();
    let (first, last) = view.visible(file.size());
    if selection.storeys(file).contains(&editor.storey) {
        let mut mesh = egui::Mesh::default();
        for cell in selection.cells.within(first, last) {
            mesh.add_colored_rect(view.cells(cell, cell), theme::CRYSTAL.gamma_multiply(0.15));
        }
        painter.add(mesh);
        let holds = |cell| selection.cells.contains(cell);
        draw_edge(painter, *view, selection.cells.within(first, last), holds, Stroke::new(2.0, theme::CRYSTAL));
    }
    for (storey, at) in
        Object::all(file).filter(|object| object.is_in(selection)).filter_map(|object| object.place(file))
    {
        if storey == editor.storey {
            painter.circle_stroke(view.to_screen(at), thing_size(*view) * 0.7, (2.0, theme::CRYSTAL));
        }
    }
}

fn draw_eye_and_problems(painter: &Painter, editor: &Editor) {
    let Editor { eye, plan: view, .. } = editor;
    for aside in [-33.0, 33.0] {
        let ends = [eye.at, eye.at + heading(eye.facing + aside) * 1.8];
        painter.line_segment(ends.map(|end| view.to_screen(end)), (1.5, Color32::WHITE));
    }
    painter.circle_filled(view.to_screen(eye.at), 3.5, Color32::WHITE);

    for (problem, cell) in editor.report.shown().iter().filter_map(|problem| Some((problem, problem.cell?))) {
        let rect = view.cells(cell, cell);
        let color = if problem.is_error() { theme::EMBER } else { theme::BRASS };
        painter.rect_stroke(rect, 2.0, (2.5, color), StrokeKind::Outside);
        painter.circle_filled(rect.right_top(), 7.0, color);
        painter.text(rect.right_top(), Align2::CENTER_CENTER, "!", FontId::monospace(12.0), Color32::BLACK);
    }
}

fn draw_cells(
    painter: &Painter,
    view: MapView,
    file: &LevelFile,
    map: &Characters,
    pictures: &mut Pictures,
    art: &Art,
) {
    let (first, last) = view.visible(map.size());
    let written = cells_between(first, last).map(|cell| (map.get(cell), cell)).filter(|&(key, _)| key != VOID);
    let mut cells: Vec<(char, IVec2)> = written.collect();
    // egui starts a new batch at each change of texture.
    cells.sort_by_key(|&(key, _)| key);
    let mut plain = egui::Mesh::default();
    for (key, cell) in cells {
        let rect = view.cells(cell, cell);
        match file.legend.get(&key) {
            Some(tile) if view.zoom < DETAIL_ZOOM => {
                plain.add_colored_rect(rect, if tile.is_block() { theme::FADED } else { theme::SLATE });
            }
            Some(tile) => {
                let is_panel = !tile.is_block() && !matches!(tile, TileSpec::Open(_));
                let is_wall =
                    |face: &Face| file.legend.get(&map.get(cell + face.outward())).is_some_and(TileSpec::is_block);
                let walls = |faces: [Face; 2]| faces.into_iter().filter(is_wall).count();
                let is_north_south = is_panel && walls([Face::North, Face::South]) > walls([Face::East, Face::West]);
                let usual = if is_north_south { Along::NorthSouth } else { Along::EastWest };
                symbols::tile(painter, rect, tile, usual, pictures, art);
            }
            None => plain.add_colored_rect(rect, theme::EMBER),
        }
    }
    painter.add(plain);
}

fn draw_links(painter: &Painter, view: MapView, file: &LevelFile, storey: u8, map: &Characters) {
    let dashes = |ends: [DVec2; 2], color| {
        let [from, to] = ends.map(|end| view.to_screen(end));
        // A dash for each few points, but not millions for a thing that is far off the map.
        let dash = (from.distance(to) / 200.0).max(5.0);
        if dash.is_finite() {
            painter.extend(Shape::dashed_line(&[from, to], Stroke::new(1.5, color), dash, dash));
        }
    };
    for portal in file.portals.iter().filter(|portal| portal.from.storey == storey || portal.to.storey == storey) {
        dashes([portal.from, portal.to].map(face_middle), theme::VIOLET);
        for end in [portal.from, portal.to].into_iter().filter(|end| end.storey == storey) {
            painter.line_segment(side_on_screen(view, end.cell, end.face), (4.0, theme::VIOLET));
        }
    }
    for thing in file.things.iter().filter(|thing| thing.storey() == storey) {
        thing.legs().take(256).for_each(|leg| dashes(leg, theme::BRASS));
        if let Thing::Area(area) = thing {
            let corners = area.corners().map(|corner| view.to_screen(corner));
            painter.add(Shape::closed_line(corners.into(), (1.5, theme::CRYSTAL)));
        }
    }
    let (first, last) = view.visible(map.size());
    let name_at = |cell| Some((file.legend.get(&map.get(cell))?.name()?, cell));
    let named: Vec<_> = cells_between(first, last).filter_map(name_at).take(256).collect();
    for thing in file.things.iter().filter(|thing| !thing.targets().is_empty()) {
        let wired = named.iter().filter(|(name, _)| thing.targets().iter().any(|target| target == name));
        wired.for_each(|&(_, cell)| dashes([thing.at(), centre_of(cell)], theme::CRYSTAL));
    }
}
