//! How tiles and things are drawn from above, and what they are called.

use bevy::math::IVec2;
use bevy_egui::egui::{self, Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, StrokeKind, vec2};

use crate::{
    app::{
        pictures::{Pictures, WHOLE, draw_fitted},
        theme,
    },
    level::{
        Color, Face,
        edit::heights::rounded,
        optics::OpticKind,
        things::Thing,
        tiles::{Along, Mirror, Open, TileSpec},
    },
    world::{Art, Shape, heading},
};

/// A cell needs this many points to hold a figure.
const LEAST_FOR_FIGURES: f32 = 22.0;

pub fn opaque(Color([red, green, blue, _]): Color) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

/// A surface that cannot be found shows red.
pub fn surface(painter: &Painter, rect: Rect, name: &str, tint: Color32, pictures: &mut Pictures, art: &Art) {
    match pictures.surface(painter.ctx(), art, name) {
        Some(texture) => painter.image(texture, rect, WHOLE, tint),
        None => painter.rect_filled(rect, 0.0, theme::EMBER.gamma_multiply(0.4)),
    };
}

/// Text on a dark plate.
pub fn badge(painter: &Painter, at: Pos2, anchor: Align2, text: &str, font: FontId, color: Color32) {
    let galley = painter.layout_no_wrap(text.into(), font, color);
    let plate = anchor.anchor_size(at, galley.size() + vec2(4.0, 0.0));
    painter.rect_filled(plate, 2.0, theme::NIGHT.gamma_multiply(0.85));
    painter.galley(plate.min + vec2(2.0, 0.0), galley, color);
}

/// The height that sets a tile apart, if one does.
pub fn figure(tile: &TileSpec) -> Option<String> {
    let TileSpec::Open(open) = tile else { return tile.height().map(|height| height.to_string()) };
    let (floor, _) = open.heights();
    match &open.lift {
        Some(lift) => Some(format!("{floor}\n{}", lift.to)),
        None => (floor != 0.0).then(|| floor.to_string()),
    }
}

/// `usual` is the way that a panel runs if its tile does not say.
pub fn tile(painter: &Painter, rect: Rect, tile: &TileSpec, usual: Along, pictures: &mut Pictures, art: &Art) {
    let mut picture = |rect, name: &str, tint| surface(painter, rect, name, tint, pictures, art);
    let panel = |along: Option<Along>, color: Color32| {
        painter.rect_filled(rect, 0.0, theme::SLATE);
        let ends = Shape::Panel { along: along.unwrap_or(usual), slid: 0.0 }.segment(IVec2::ZERO).unwrap_or_default();
        let ends = ends.map(|end| rect.lerp_inside(vec2(end.x as f32, end.y as f32)));
        painter.line_segment(ends, (rect.width() * 0.2, color));
    };
    match tile {
        TileSpec::Open(open) => {
            // Floors are dimmed, so that walls stand out, and the higher ones less.
            let shade = (105.0 + 45.0 * open.heights().0).clamp(55.0, 175.0);
            picture(rect, tile.main_surface(), Color32::from_gray(shade as u8));
            slope_arrow(painter, rect, open);
        }
        TileSpec::Wall(wall) => {
            picture(rect, tile.main_surface(), Color32::WHITE);
            for face in Face::ALL {
                let outward = vec2(face.normal().x as f32, face.normal().y as f32);
                if let Some(name) = wall.face(face) {
                    picture(rect.intersect(rect.translate(outward * rect.width() * 0.65)), name, Color32::WHITE);
                }
            }
        }
        TileSpec::Pushwall(_) => {
            picture(rect, tile.main_surface(), Color32::WHITE);
            painter.rect_stroke(rect.shrink(rect.width() * 0.25), 0.0, (1.5, theme::BRASS), StrokeKind::Middle);
        }
        TileSpec::Mirror(Mirror { along: None, .. }) => {
            painter.rect(rect, 0.0, theme::CRYSTAL.gamma_multiply(0.45), (2.0, theme::CRYSTAL), StrokeKind::Inside);
        }
        TileSpec::Pillar(pillar) => {
            let radius = pillar.radius.unwrap_or(0.25).clamp(0.0, 0.5) as f32;
            painter.rect_filled(rect, 0.0, theme::SLATE);
            painter.circle_filled(rect.center(), radius * rect.width(), theme::PARCHMENT);
        }
        TileSpec::Door(door) => match door.key.as_ref().and_then(|key| art.kinds.keys.get(key.name())) {
            _ if door.name.is_some() => panel(door.along, Color32::from_rgb(40, 170, 160)),
            Some(key) => panel(door.along, opaque(key.color)),
            None => panel(door.along, Color32::from_rgb(190, 112, 56)),
        },
        TileSpec::Mirror(mirror) => panel(mirror.along, theme::CRYSTAL),
        TileSpec::Thin(thin) => panel(thin.along, theme::PARCHMENT),
        TileSpec::Grate(thin) | TileSpec::Glass(thin) => panel(thin.along, Color32::from_rgb(110, 140, 200)),
    }
    let is_floor = matches!(tile, TileSpec::Open(open) if open.slope.is_none());
    if let Some(text) = figure(tile).filter(|_| is_floor && rect.width() >= LEAST_FOR_FIGURES) {
        painter.text(rect.center(), Align2::CENTER_CENTER, text, FontId::proportional(10.0), Color32::WHITE);
    }
}

/// A chevron that points up a slope.
pub fn slope_arrow(painter: &Painter, rect: Rect, open: &Open) {
    let Some(slope) = open.slope.filter(|slope| slope.rise.abs() > 0.0) else { return };
    let up = slope.towards.normal() * slope.rise.signum();
    let up = vec2(up.x as f32, up.y as f32) * rect.height() * 0.16;
    for side in [-1.5, 1.5] {
        painter.line_segment([rect.center() - up + up.rot90() * side, rect.center() + up], (1.5, Color32::WHITE));
    }
}

pub fn thing(painter: &Painter, rect: Rect, thing: &Thing, pictures: &mut Pictures, art: &Art) {
    if let Some(picture) = thing.sprite(&art.kinds).and_then(|name| pictures.sprite(painter.ctx(), art, name)) {
        return draw_fitted(painter, picture, rect, Align2::CENTER_CENTER);
    }
    if let Thing::Optic(optic) = thing {
        let half = heading(thing.facing()).perp().as_vec2() * rect.size().min_elem() * 0.6;
        let [red, green, blue] = (optic.color.unwrap_or_default().fractions() * 255.0).to_array().map(|it| it as u8);
        let color = if optic.kind == OpticKind::Mirror { theme::CRYSTAL } else { Color32::from_rgb(red, green, blue) };
        painter.line_segment([-1.0, 1.0].map(|side| rect.center() + vec2(half.x, half.y) * side), (4.0, color));
        return;
    }
    let size = rect.size().min_elem();
    let sign = match thing {
        Thing::Light(light) => {
            let color = light.color.map_or(theme::BRASS, opaque);
            painter.circle(rect.center(), size * 0.2, color, (size * 0.2, color.gamma_multiply(0.35)));
            return;
        }
        Thing::Hint(_) => "i",
        Thing::Area(_) => "A",
        Thing::Marker(_) => "M",
        _ => "?",
    };
    painter.circle(rect.center(), size * 0.35, theme::NIGHT, (1.5, theme::VIOLET));
    painter.text(rect.center(), Align2::CENTER_CENTER, sign, FontId::monospace((size * 0.5).round()), theme::VIOLET);
}

/// The player's start, where its facing cannot be shown.
pub fn start(painter: &Painter, rect: Rect) {
    let corners = [(0.0, -0.4), (0.35, 0.35), (-0.35, 0.35)].map(|(x, y)| rect.center() + vec2(x, y) * rect.height());
    painter.add(egui::Shape::convex_polygon(corners.into(), theme::MOSS, Stroke::new(1.0, Color32::BLACK)));
}

/// The word that the file has for it.
pub fn tile_word(tile: &TileSpec) -> &'static str {
    match tile {
        TileSpec::Wall(_) => "Wall",
        TileSpec::Open(_) => "Open",
        TileSpec::Door(_) => "Door",
        TileSpec::Mirror(_) => "Mirror",
        TileSpec::Thin(_) => "Thin",
        TileSpec::Grate(_) => "Grate",
        TileSpec::Glass(_) => "Glass",
        TileSpec::Pillar(_) => "Pillar",
        TileSpec::Pushwall(_) => "Pushwall",
    }
}

/// A tile in a few words.
pub fn describe(tile: &TileSpec) -> String {
    let surface = tile.main_surface();
    let mut words = match tile {
        TileSpec::Open(open) => {
            let (floor, ceiling) = open.heights();
            let sort = if open.lift.is_some() { "lift" } else { "floor" };
            let rise = open.slope.map(|slope| format!(" to {}", rounded(floor + slope.rise))).unwrap_or_default();
            let above = open.ceiling.as_ref().map_or("the sky".into(), |name| format!("{name} at {ceiling}"));
            format!("{surface} {sort} at {floor}{rise}, under {above}")
        }
        TileSpec::Mirror(_) => "mirror".into(),
        _ => format!("{surface} {}", tile_word(tile).to_lowercase()),
    };
    words.extend(tile.height().map(|height| format!(", {height} high")));
    words.extend(tile.name().map(|name| format!(", wired to `{name}`")));
    words
}

pub fn thing_name(thing: &Thing) -> String {
    let name = match thing {
        Thing::Prop(prop) => &prop.sprite,
        Thing::Pickup(pickup) => pickup.kind.name(),
        Thing::Enemy(enemy) => enemy.kind.name(),
        Thing::Light(_) => "light",
        Thing::Lever(_) => "lever",
        Thing::Crystal(_) => "crystal",
        Thing::Exit(_) => "exit",
        Thing::Secret(_) => "secret",
        Thing::Hint(_) => "hint",
        Thing::Area(_) => "area",
        Thing::Marker(_) => "marker",
        Thing::Optic(optic) => optic.kind.name(),
        Thing::Checkpoint(_) => "checkpoint",
    };
    name.replace('_', " ")
}
