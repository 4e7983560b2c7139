//! Draws the draft from above. It reads the file, not the compiled world, so that it shows a level with errors too.

use bevy::math::{DVec2, IVec2};
use bevy_egui::egui::{self, Align2, Color32, FontId, Painter, Rect, Shape, Stroke, StrokeKind, vec2};

use super::{Editor, Selection};
use crate::{
    app::{
        map_view::MapView,
        pictures::{Pictures, WHOLE, draw_fitted},
        theme,
    },
    level::{
        Color, Face, LevelFile, PortalEnd,
        edit::operations::Characters,
        things::Thing,
        tiles::{Along, Mirror, TileSpec},
    },
    world::{Art, cells_between, centre_of},
};

/// Floors are dimmed, so that walls stand out.
const FLOOR_TINT: Color32 = Color32::from_gray(125);
/// Below this many points a cell, a cell is only a colour.
const DETAIL_ZOOM: f32 = 7.0;

/// `usual` is the way that a panel runs if its tile does not say.
pub fn draw_tile(painter: &Painter, rect: Rect, tile: &TileSpec, usual: Along, pictures: &mut Pictures, art: &Art) {
    let mut picture = |rect: Rect, tint| match pictures.surface(painter.ctx(), art, tile.main_surface()) {
        Some(texture) => painter.image(texture, rect, WHOLE, tint),
        None => painter.rect_filled(rect, 0.0, theme::EMBER.gamma_multiply(0.4)),
    };
    let (along, color) = match tile {
        TileSpec::Open(open) => {
            picture(rect, FLOOR_TINT);
            let height = open.heights().0;
            let text = open
                .lift
                .as_ref()
                .map(|lift| format!("{height}\n{}", lift.to))
                .or((height != 0.0).then(|| height.to_string()));
            if rect.width() >= 22.0
                && let Some(text) = text
            {
                painter.text(rect.center(), Align2::CENTER_CENTER, text, FontId::proportional(9.0), theme::PARCHMENT);
            }
            return;
        }
        TileSpec::Wall(_) => {
            picture(rect, Color32::WHITE);
            return;
        }
        TileSpec::Pushwall(_) => {
            picture(rect, Color32::WHITE);
            painter.rect_stroke(rect.shrink(rect.width() * 0.25), 0.0, (1.5, theme::BRASS), StrokeKind::Middle);
            return;
        }
        TileSpec::Mirror(Mirror { along: None, .. }) => {
            painter.rect(rect, 0.0, theme::CRYSTAL.gamma_multiply(0.45), (2.0, theme::CRYSTAL), StrokeKind::Inside);
            return;
        }
        TileSpec::Pillar(pillar) => {
            painter.rect_filled(rect, 0.0, theme::SLATE);
            painter.circle_filled(
                rect.center(),
                pillar.radius.unwrap_or(0.25).clamp(0.0, 0.5) as f32 * rect.width(),
                theme::PARCHMENT,
            );
            return;
        }
        TileSpec::Door(door) => match door.key.as_ref().and_then(|key| art.kinds.keys.get(key.name())) {
            _ if door.name.is_some() => (door.along, Color32::from_rgb(40, 170, 160)),
            Some(key) => (door.along, opaque(key.color)),
            None => (door.along, Color32::from_rgb(190, 112, 56)),
        },
        TileSpec::Mirror(mirror) => (mirror.along, theme::CRYSTAL),
        TileSpec::Thin(panel) => (panel.along, theme::PARCHMENT),
        TileSpec::Grate(panel) | TileSpec::Glass(panel) => (panel.along, Color32::from_rgb(110, 140, 200)),
    };
    painter.rect_filled(rect, 0.0, theme::SLATE);
    let ends = crate::world::Shape::Panel { along: along.unwrap_or(usual), slid: 0.0 }
        .segment(IVec2::ZERO)
        .unwrap_or_default();
    painter
        .line_segment(ends.map(|end| rect.lerp_inside(vec2(end.x as f32, end.y as f32))), (rect.width() * 0.16, color));
}

fn opaque(Color([red, green, blue, _]): Color) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

pub fn draw_thing(painter: &Painter, rect: Rect, thing: &Thing, pictures: &mut Pictures, art: &Art) {
    if let Some(picture) = thing.sprite(&art.kinds).and_then(|name| pictures.sprite(painter.ctx(), art, name)) {
        draw_fitted(painter, picture, rect, Align2::CENTER_CENTER);
    } else if let Thing::Light(light) = thing {
        let color = light.color.map_or(theme::BRASS, opaque);
        painter.circle(rect.center(), rect.width() * 0.2, color, (rect.width() * 0.2, color.gamma_multiply(0.35)));
    } else {
        let sign = match thing {
            Thing::Hint(_) => "i",
            Thing::Area(_) => "A",
            Thing::Marker(_) => "M",
            _ => "?",
        };
        painter.circle(rect.center(), rect.width() * 0.35, theme::NIGHT, (1.5, theme::VIOLET));
        painter.text(
            rect.center(),
            Align2::CENTER_CENTER,
            sign,
            FontId::monospace((rect.width() * 0.5).round()),
            theme::VIOLET,
        );
    }
}

/// The middle of a wall's face.
pub fn face_middle(end: PortalEnd) -> DVec2 {
    centre_of(end.cell) + end.face.normal() / 2.0
}

pub fn draw(painter: &Painter, editor: &mut Editor, map: &Characters, art: &Art) {
    let Editor { draft, pictures, view, .. } = editor;
    let file = draft.file();
    let view = *view;
    draw_cells(painter, view, file, map, pictures, art);
    draw_links(painter, view, file, map);

    let size = (view.zoom * 0.85).clamp(8.0, 64.0);
    for thing in file.things.iter().filter(|thing| view.rect.expand(size).contains(view.to_screen(thing.at()))) {
        draw_thing(
            painter,
            Rect::from_center_size(view.to_screen(thing.at()), egui::Vec2::splat(size)),
            thing,
            pictures,
            art,
        );
        if matches!(thing, Thing::Enemy(_)) || thing.facing() != 0.0 {
            view.arrow(
                painter,
                thing.at() + crate::world::heading(thing.facing()) * 0.5,
                thing.facing(),
                size * 0.3,
                theme::PARCHMENT,
            );
        }
    }
    view.arrow(painter, file.player.at, file.player.facing, size, theme::MOSS);
    let eye = editor.eye;
    for aside in [-33.0, 33.0] {
        let ends = [eye.at, eye.at + crate::world::heading(eye.facing + aside) * 1.8];
        painter.line_segment(ends.map(|end| view.to_screen(end)), (1.5, Color32::WHITE));
    }
    painter.circle_filled(view.to_screen(eye.at), 3.5, Color32::WHITE);

    let selected = match editor.selection {
        Selection::Player => Some(file.player.at),
        Selection::Thing(index) => file.things.get(index).map(Thing::at),
        _ => None,
    };
    if let Some(at) = selected {
        painter.circle_stroke(view.to_screen(at), size * 0.7, (2.0, theme::BRASS));
    }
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
    let tile_at = |cell| file.legend.get(&map.get(cell)?);
    painter.rect(
        view.cells(IVec2::ZERO, map.size() - 1),
        0.0,
        Color32::BLACK,
        (1.0, theme::FADED),
        StrokeKind::Outside,
    );
    let mut cells: Vec<(char, IVec2)> =
        cells_between(first, last).filter_map(|cell| Some((map.get(cell)?, cell))).collect();
    // egui starts a new batch at each change of texture.
    cells.sort_by_key(|cell| cell.0);
    let mut plain = egui::Mesh::default();
    for (key, cell) in cells {
        let is_block = |face: Face| tile_at(cell + face.outward()).is_some_and(TileSpec::is_block);
        match file.legend.get(&key) {
            Some(tile) if view.zoom < DETAIL_ZOOM => plain
                .add_colored_rect(view.cells(cell, cell), if tile.is_block() { theme::FADED } else { theme::SLATE }),
            Some(tile) => {
                let is_panel = !tile.is_block() && !matches!(tile, TileSpec::Open(_));
                let walls = |faces: [Face; 2]| faces.into_iter().filter(|&face| is_block(face)).count();
                let is_north_south = is_panel && walls([Face::North, Face::South]) > walls([Face::East, Face::West]);
                draw_tile(
                    painter,
                    view.cells(cell, cell),
                    tile,
                    if is_north_south { Along::NorthSouth } else { Along::EastWest },
                    pictures,
                    art,
                );
            }
            None if key == crate::level::VOID => {}
            None => plain.add_colored_rect(view.cells(cell, cell), theme::EMBER),
        }
    }
    painter.add(plain);
    if view.zoom >= DETAIL_ZOOM {
        view.grid(painter, map.size(), Color32::from_black_alpha(90));
    }
}

fn draw_links(painter: &Painter, view: MapView, file: &LevelFile, map: &Characters) {
    let dashes = |ends: [DVec2; 2], color| {
        let [from, to] = ends.map(|end| view.to_screen(end));
        // A dash for each few points, but not millions for a thing that is far off the map.
        let dash = (from.distance(to) / 200.0).max(5.0);
        painter.extend(if dash.is_finite() {
            Shape::dashed_line(&[from, to], Stroke::new(1.5, color), dash, dash)
        } else {
            Vec::new()
        });
    };
    for portal in &file.portals {
        dashes([portal.from, portal.to].map(face_middle), theme::VIOLET);
        for end in [portal.from, portal.to] {
            let posts = [-0.5, 0.5].map(|side| view.to_screen(face_middle(end) + end.face.normal().perp() * side));
            painter.line_segment(posts, (4.0, theme::VIOLET));
        }
    }
    for thing in &file.things {
        thing.legs().take(256).for_each(|leg| dashes(leg, theme::BRASS));
        if let Thing::Area(area) = thing {
            let corners = area.corners().map(|corner| view.to_screen(corner));
            painter.add(Shape::closed_line(corners.into(), (1.5, theme::CRYSTAL)));
        }
    }
    let (first, last) = view.visible(map.size());
    let is_named = |key: &char| file.legend.get(key).and_then(TileSpec::name);
    let named: Vec<_> =
        cells_between(first, last).filter_map(|cell| Some((is_named(&map.get(cell)?)?, cell))).take(256).collect();
    for thing in file.things.iter().filter(|thing| !thing.targets().is_empty()) {
        let wired = named.iter().filter(|(name, _)| thing.targets().iter().any(|target| target == name));
        wired.for_each(|&(_, cell)| dashes([thing.at(), centre_of(cell)], theme::CRYSTAL));
    }
}
