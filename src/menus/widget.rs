//! Draws a menu down the left of the picture.

use bevy_egui::egui::{self, Align2, Color32, Rect, Sense, Stroke, pos2, vec2};

use super::{Act, navigation::Press, pages::Content};
use crate::app::theme;

/// Rows are never squeezed below this height: a longer list scrolls.
const LEAST_ROW: f32 = 19.0;
/// A row that a finger can hit, in logical pixels.
const FINGER_ROW: f32 = 34.0;

/// Moves the selection with the pointer, and says what it pressed.
pub fn show(
    egui: &egui::Context,
    area: Rect,
    content: &Content,
    selected: &mut usize,
    age: f32,
    is_touched: bool,
) -> Option<Press> {
    // Upright, as on a phone, the menu has the whole width.
    let widest = if area.height() > area.width() { 540.0 } else { 900.0 };
    let scale = (area.height() / 720.0).min(area.width() / widest).clamp(0.5, 4.0);
    let left = area.left() + 64.0 * scale;
    let width = 420.0 * scale;
    let layer = egui::Area::new("menu".into())
        .order(egui::Order::Background)
        .fixed_pos(area.min)
        .constrain(false)
        .fade_in(false);
    let shown = layer.show(egui, |ui| {
        ui.set_min_size(area.size());
        let painter = ui.painter_at(area);
        let shade = theme::NIGHT.gamma_multiply(0.93 * (0.7 + age * 2.0).min(1.0));
        let reach =
            if content.rows.iter().any(|row| !row.value.is_empty()) || content.title.len() > 8 { 1.0 } else { 0.4 };
        let (solid, fading) = area.with_max_x(left + width * (reach + 0.8)).split_left_right_at_x(left + width * reach);
        painter.rect_filled(solid, 0.0, shade);
        painter.add(theme::gradient(fading, shade, Color32::TRANSPARENT, false));

        let is_long = content.rows.len() > 10 || is_touched && area.width() > area.height();
        let title_size = if content.title.len() < 8 && !is_long { 84.0 } else { 46.0 } * scale;
        let top = area.top() + if is_long { 48.0 } else { 110.0 * scale };
        let mut y =
            theme::inscribe(&painter, pos2(left, top), Align2::LEFT_TOP, &content.title, title_size, theme::BRASS)
                .bottom();
        painter.add(theme::gradient(
            Rect::from_min_size(pos2(left, y), vec2(width, 1.5)),
            theme::BRASS,
            Color32::TRANSPARENT,
            false,
        ));
        y += 10.0 * scale;
        if !content.subtitle.is_empty() {
            let galley =
                painter.layout(content.subtitle.clone(), theme::lettering(24.0 * scale), theme::PARCHMENT, width * 1.1);
            painter.galley(pos2(left, y), galley.clone(), theme::PARCHMENT);
            y += galley.size().y + 30.0 * scale;
        }
        for (name, value) in &content.facts {
            theme::inscribe(&painter, pos2(left, y), Align2::LEFT_TOP, name, 26.0 * scale, theme::FADED);
            theme::inscribe(
                &painter,
                pos2(left + width * 0.7, y),
                Align2::RIGHT_TOP,
                value,
                26.0 * scale,
                theme::PARCHMENT,
            );
            y += 36.0 * scale;
        }
        y += if content.facts.is_empty() { 0.0 } else { 24.0 * scale };
        rows(
            ui,
            Rect::from_x_y_ranges(left..=left + width, y..=area.bottom() - 16.0),
            content,
            selected,
            scale,
            is_touched,
        )
    });
    shown.inner
}

fn rows(
    ui: &egui::Ui,
    room: Rect,
    content: &Content,
    selected: &mut usize,
    scale: f32,
    is_touched: bool,
) -> Option<Press> {
    let least = if is_touched { FINGER_ROW / ui.ctx().zoom_factor() } else { LEAST_ROW };
    let height = (room.height() / content.rows.len() as f32).min(44.0 * scale).max(least);
    let places = ((room.height() / height + 0.01) as usize).max(2);
    // A list that does not fit ends in a row that turns the page.
    let has_pages = content.rows.len() > places;
    let fitting = places - usize::from(has_pages);
    let first = *selected / fitting * fitting;
    let painter = ui.painter();
    let size = (height * 0.66).min(29.04 * scale).max(15.0);
    let mut press = None;
    for (index, row) in content.rows.iter().enumerate().skip(first).take(fitting) {
        let rect =
            Rect::from_min_size(room.min + vec2(0.0, (index - first) as f32 * height), vec2(room.width(), height));
        let response = ui.interact(rect, ui.id().with(index), Sense::CLICK);
        if response.clicked() || response.hovered() && ui.input(|input| input.pointer.delta() != egui::Vec2::ZERO) {
            *selected = index;
        }
        let color = if *selected == index { theme::BRASS } else { theme::PARCHMENT };
        if *selected == index {
            let at = rect.left_center() - vec2(18.0 * scale, 0.0);
            let diamond = [vec2(0.0, -1.0), vec2(0.7, 0.0), vec2(0.0, 1.0), vec2(-0.7, 0.0)]
                .map(|corner| at + corner * size * 0.26);
            painter.add(egui::Shape::convex_polygon(diamond.into(), color, Stroke::NONE));
        }
        theme::inscribe(painter, rect.left_center(), Align2::LEFT_CENTER, &row.label, size, color);
        let is_dial = matches!(row.act, Act::Adjust(_));
        let value = if is_dial { format!("<  {}  >", row.value) } else { row.value.clone() };
        let value = theme::inscribe(painter, rect.right_center(), Align2::RIGHT_CENTER, &value, size * 0.85, color);
        if response.clicked()
            && let Some(pointer) = response.interact_pointer_pos()
        {
            let is_left_half = (value.left() - size..value.center().x).contains(&pointer.x);
            press = Some(if is_dial && is_left_half { Press::Left } else { Press::Accept });
        }
    }
    if has_pages {
        let rect = Rect::from_min_size(room.min + vec2(0.0, fitting as f32 * height), vec2(room.width(), height));
        theme::inscribe(painter, rect.left_center(), Align2::LEFT_CENTER, "More...", size, theme::FADED);
        if ui.interact(rect, ui.id().with("more"), Sense::CLICK).clicked() {
            *selected = if first + fitting < content.rows.len() { first + fitting } else { 0 };
        }
    }
    press
}
