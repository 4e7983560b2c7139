//! The keep's colours and lettering.

use std::num::NonZeroUsize;

use bevy::{asset::AssetEventSystems, prelude::*};
use bevy_egui::{
    EguiContext, EguiPostUpdateSet, EguiPreUpdateSet,
    egui::{
        self, Align2, Color32, FontFamily, FontId, Painter, Pos2, Rect, Stroke,
        epaint::text::{FontData, FontDefinitions},
    },
};

use crate::level::library;

pub const NIGHT: Color32 = Color32::from_rgb(17, 19, 29);
pub const SLATE: Color32 = Color32::from_rgb(42, 46, 63);
pub const PARCHMENT: Color32 = Color32::from_rgb(236, 226, 204);
pub const FADED: Color32 = Color32::from_rgb(160, 160, 172);
pub const BRASS: Color32 = Color32::from_rgb(232, 182, 92);
pub const CRYSTAL: Color32 = Color32::from_rgb(104, 220, 240);
pub const EMBER: Color32 = Color32::from_rgb(240, 96, 80);
pub const VIOLET: Color32 = Color32::from_rgb(196, 140, 255);
pub const MOSS: Color32 = Color32::from_rgb(130, 220, 130);

/// Below this size the panels shrink with the window.
const COMFORTABLE: Vec2 = Vec2::new(800.0, 600.0);

pub fn plugin(app: &mut App) {
    app.add_systems(PreUpdate, dress.after(EguiPreUpdateSet::InitContexts).before(EguiPreUpdateSet::ProcessInput));
    // Otherwise the font's atlas can reach the GPU a frame after the text that needs its new glyphs.
    app.configure_sets(PostUpdate, EguiPostUpdateSet::PostProcessOutput.before(AssetEventSystems));
}

fn dress(mut context: Single<&mut EguiContext>, window: Single<&Window>, mut is_dressed: Local<bool>) {
    let egui = context.get_mut();
    egui.set_zoom_factor(((window.size() / COMFORTABLE).min_element().clamp(0.6, 1.0) * 10.0).floor() / 10.0);
    if std::mem::replace(&mut *is_dressed, true) {
        return;
    }
    let mut fonts = FontDefinitions::default();
    fonts
        .font_data
        .insert("keep".into(), FontData::from_static(library::asset("fonts/keep.ttf").unwrap_or_default()).into());
    // Our typeface is ASCII only, so egui's own stand behind it.
    let family = ["keep".to_owned()].into_iter().chain(fonts.families[&FontFamily::Proportional].clone()).collect();
    fonts.families.insert(FontFamily::Name("keep".into()), family);
    egui.set_fonts(fonts);
    egui.options_mut(|options| {
        options.zoom_with_keyboard = false;
        // To size a new grid egui would run our systems twice in a frame, and each key would act twice.
        options.max_passes = NonZeroUsize::MIN;
    });

    egui.set_theme(egui::Theme::Dark);
    egui.all_styles_mut(set_style);
}

pub fn set_style(style: &mut egui::Style) {
    style.visuals = egui::Visuals::dark();
    let visuals = &mut style.visuals;
    visuals.panel_fill = NIGHT;
    visuals.window_fill = NIGHT;
    visuals.extreme_bg_color = Color32::from_rgb(9, 10, 16);
    visuals.selection.bg_fill = Color32::from_rgb(112, 82, 34);
    visuals.selection.stroke.color = Color32::WHITE;
    visuals.slider_trailing_fill = true;
    visuals.widgets.noninteractive.fg_stroke.color = Color32::from_gray(200);
    visuals.widgets.noninteractive.bg_stroke.color = SLATE;
    let inactive = &mut visuals.widgets.inactive;
    inactive.bg_fill = SLATE;
    inactive.weak_bg_fill = SLATE;
    inactive.fg_stroke.color = PARCHMENT;
    style.interaction.selectable_labels = false;
    style.spacing.item_spacing.y = 5.0;
}

pub fn lettering(size: f32) -> FontId {
    // Whole sizes, so that resizing the window does not fill the glyph atlas.
    FontId::new(size.round().max(6.0), FontFamily::Name("keep".into()))
}

/// In another app, egui does not have our typeface.
pub fn or_plain(painter: &Painter, font: FontId) -> FontId {
    let is_there = painter.fonts(|fonts| fonts.definitions().families.contains_key(&font.family));
    if is_there { font } else { FontId::proportional(font.size) }
}

/// Lettering with a shadow, which reads over any picture.
pub fn inscribe(painter: &Painter, at: Pos2, anchor: Align2, text: &str, size: f32, color: Color32) -> Rect {
    let font = or_plain(painter, lettering(size));
    let shadow = Color32::from_black_alpha((f32::from(color.a()) * 0.85) as u8);
    painter.text(at + egui::Vec2::splat((size / 16.0).clamp(1.0, 3.0)), anchor, text, font.clone(), shadow);
    painter.text(at, anchor, text, font, color)
}

/// Wrapped lettering on a dark plate, centred below `top`. Returns the plate.
pub fn plaque(painter: &Painter, top: Pos2, width: f32, text: &str, font: FontId, opacity: f32) -> Rect {
    let font = or_plain(painter, font);
    let size = font.size;
    let mut job = egui::text::LayoutJob::simple(text.into(), font, PARCHMENT.gamma_multiply(opacity), width);
    job.halign = egui::Align::Center;
    let galley = painter.layout_job(job);
    let margin = egui::vec2(size * 0.8, size * 0.35);
    let plate = galley.rect.translate(top.to_vec2() + egui::vec2(0.0, margin.y)).expand2(margin);
    painter.rect_filled(plate, 4.0, NIGHT.gamma_multiply(0.9 * opacity));
    painter.galley(top + egui::vec2(0.0, margin.y), galley, PARCHMENT);
    plate
}

pub fn card() -> egui::Frame {
    egui::Frame::new().fill(NIGHT).stroke(Stroke::new(1.0, SLATE)).inner_margin(8.0)
}

/// A panel that fills `rect` exactly, and keeps the pointer from the game.
pub fn dock(egui: &egui::Context, name: &str, rect: Rect, contents: impl FnOnce(&mut egui::Ui)) {
    egui::Area::new(egui::Id::new(name)).fixed_pos(rect.min).constrain(false).fade_in(false).show(egui, |ui| {
        set_style(ui.style_mut());
        ui.set_clip_rect(rect);
        card().show(ui, |ui| {
            let inner = (rect.size() - card().total_margin().sum()).max(egui::Vec2::splat(1.0));
            ui.set_width(inner.x);
            ui.set_height(inner.y);
            contents(ui);
        });
    });
}

/// A rectangle whose colour changes from `from` to `to`, rightwards or downwards.
pub fn gradient(rect: Rect, from: Color32, to: Color32, is_downwards: bool) -> egui::Mesh {
    let mut mesh = egui::Mesh::default();
    let (right_top, left_bottom) = if is_downwards { (from, to) } else { (to, from) };
    for (corner, color) in [
        (rect.left_top(), from),
        (rect.right_top(), right_top),
        (rect.left_bottom(), left_bottom),
        (rect.right_bottom(), to),
    ] {
        mesh.colored_vertex(corner, color);
    }
    mesh.indices.extend([0, 1, 2, 2, 1, 3]);
    mesh
}

pub fn texel_color(texel: u32) -> Color32 {
    let [red, green, blue, alpha] = texel.to_le_bytes();
    Color32::from_rgba_premultiplied(red, green, blue, alpha)
}
