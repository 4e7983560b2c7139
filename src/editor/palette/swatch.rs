//! Draws one entry of the palette: a picture, and its name below.

use bevy_egui::egui::{
    self, Align2, Color32, FontId, Painter, Rect, Response, Sense, StrokeKind, Ui, text::LayoutJob, vec2,
};

use super::entries::{Choice, Entry, Look};
use crate::{
    app::{
        pictures::{Pictures, draw_fitted},
        theme,
    },
    editor::{Editor, state::Subject, symbols, tools::Brush},
    level::{
        Face,
        tiles::{Along, Mirror, TileSpec},
        write,
    },
    world::Art,
};

const PICTURE: egui::Vec2 = vec2(57.0, 42.0);
const CAPTION_HEIGHT: f32 = 14.0;
const SKY: Color32 = Color32::from_rgb(96, 140, 210);

pub fn show(ui: &mut Ui, entry: &Entry, editor: &mut Editor, art: &Art) -> Response {
    let (whole, response) = ui.allocate_exact_size(PICTURE + vec2(0.0, CAPTION_HEIGHT), Sense::CLICK);
    // An image is decoded when it is first drawn.
    if !ui.is_rect_visible(whole) {
        return response;
    }
    let painter = ui.painter();
    let rect = Rect::from_min_size(whole.min, PICTURE);
    painter.rect_filled(rect, 2.0, theme::SLATE);
    draw(&painter.with_clip_rect(rect), rect, &entry.look, &mut editor.pictures, art);
    if let (Choice::Brush(Brush::Tile(key)), Look::Tile(tile)) = (&entry.choice, &entry.look) {
        symbols::badge(
            painter,
            rect.left_top(),
            Align2::LEFT_TOP,
            &key.to_string(),
            FontId::monospace(13.0),
            Color32::WHITE,
        );
        if let Some(figure) = symbols::figure(tile) {
            let figure = figure.replace('\n', " to ");
            symbols::badge(
                painter,
                rect.right_bottom(),
                Align2::RIGHT_BOTTOM,
                &figure,
                FontId::proportional(10.0),
                theme::BRASS,
            );
        }
    }

    let is_chosen = match &entry.choice {
        Choice::Brush(brush) => editor.brush == *brush && editor.tool.paints(),
        Choice::Tool(tool) => editor.tool == *tool,
        Choice::Own(role, name) => editor.subject == Subject::Named(*role, name.clone()),
    };
    let color = if is_chosen { theme::BRASS } else { theme::PARCHMENT };
    let mut caption = LayoutJob::simple_singleline(entry.label.clone(), FontId::proportional(10.5), color);
    caption.wrap = egui::text::TextWrapping::truncate_at_width(PICTURE.x + 3.0);
    let caption = painter.layout_job(caption);
    painter.galley(rect.center_bottom() + vec2(-caption.size().x / 2.0, 1.0), caption, color);
    if is_chosen || response.hovered() {
        painter.rect_stroke(rect, 2.0, (2.0, color), StrokeKind::Inside);
    }
    response.on_hover_ui(|ui| match (&entry.choice, &entry.look) {
        (Choice::Brush(Brush::Tile(_)), Look::Tile(tile)) => _ = ui.label(write::inline(tile)),
        (Choice::Tool(tool), _) => _ = ui.label(tool.help(&Brush::Eraser)),
        _ => _ = ui.label(&entry.label),
    })
}

fn draw(painter: &Painter, rect: Rect, look: &Look, pictures: &mut Pictures, art: &Art) {
    match look {
        Look::Tile(tile) => draw_tile(painter, rect, tile, pictures, art),
        Look::Surface(name) => symbols::surface(painter, rect, name, Color32::WHITE, pictures, art),
        Look::Thing(thing) => symbols::thing(painter, rect.shrink(2.0), thing, pictures, art),
        Look::Start => symbols::start(painter, rect.shrink(6.0)),
        Look::Sign(sign) => {
            painter.text(rect.center(), Align2::CENTER_CENTER, sign, FontId::proportional(26.0), theme::PARCHMENT);
        }
        Look::Sprite(name) => {
            if let Some(picture) = pictures.sprite(painter.ctx(), art, name) {
                draw_fitted(painter, picture, rect.shrink(2.0), Align2::CENTER_CENTER);
            }
        }
    }
}

/// A tile as it looks from the front, which tells more apart than the plan does.
fn draw_tile(painter: &Painter, rect: Rect, tile: &TileSpec, pictures: &mut Pictures, art: &Art) {
    let mut surface = |rect, name: &str| symbols::surface(painter, rect, name, Color32::WHITE, pictures, art);
    match tile {
        TileSpec::Open(open) => {
            let (ceiling, rest) = rect.split_top_bottom_at_fraction(0.22);
            let (air, floor) = rest.split_top_bottom_at_fraction(if open.heights().0 > 0.0 { 0.15 } else { 0.4 });
            match &open.ceiling {
                Some(name) => {
                    painter.rect_filled(air, 0.0, Color32::BLACK);
                    surface(ceiling, name);
                }
                None => _ = painter.rect_filled(ceiling.union(air), 0.0, SKY),
            }
            surface(floor, tile.main_surface());
            symbols::slope_arrow(painter, floor, open);
        }
        TileSpec::Wall(wall) => {
            surface(rect, tile.main_surface());
            if let Some(name) = Face::ALL.into_iter().find_map(|face| wall.face(face).as_ref()) {
                surface(rect.with_min_x(rect.right() - rect.height()), name);
            }
        }
        TileSpec::Mirror(Mirror { along: None, .. }) => {
            painter.rect_filled(rect, 0.0, theme::CRYSTAL.gamma_multiply(0.6));
            surface(rect, tile.main_surface());
        }
        TileSpec::Pillar(_) => surface(rect.shrink2(vec2(rect.width() * 0.33, 0.0)), tile.main_surface()),
        TileSpec::Mirror(_) | TileSpec::Pushwall(_) => {
            symbols::tile(painter, rect, tile, Along::EastWest, pictures, art)
        }
        _ => surface(rect.shrink2(vec2((rect.width() - rect.height()) / 2.0, 0.0)), tile.main_surface()),
    }
}
