//! The rows of the properties panel: a name, and a widget for the field's type.

use std::{fmt::Debug, ops::RangeInclusive};

use bevy::math::DVec2;
use bevy_egui::egui::{self, Color32, ComboBox, DragValue, TextEdit, Ui, vec2};

use crate::{
    app::pictures::Pictures,
    level::{
        Color, LevelFile,
        kinds::{BuiltInName, KindName},
        library, limits,
    },
    world::Art,
};

pub struct Form<'a> {
    pub ui: &'a mut Ui,
    pub file: &'a LevelFile,
    pub pictures: &'a mut Pictures,
    pub art: &'a Art,
}

fn drag(ui: &mut Ui, value: &mut f64, range: RangeInclusive<f64>) -> bool {
    let speed = if *range.end() >= 360.0 && *range.end() != *limits::COORDINATE.end() { 1.0 } else { 0.01 };
    // Merely showing a field must not change it.
    let mut shown = *value;
    let changed = ui
        .add(DragValue::new(&mut shown).range(range).clamp_existing_to_range(false).speed(speed).max_decimals(2))
        .changed();
    *value = if changed && shown.is_finite() { shown } else { *value };
    changed
}

fn drag_point(ui: &mut Ui, point: &mut DVec2) {
    drag(ui, &mut point.x, limits::COORDINATE);
    drag(ui, &mut point.y, limits::COORDINATE);
}

impl Form<'_> {
    pub fn row(&mut self, name: &str, widgets: impl FnOnce(&mut Ui)) {
        self.ui.label(name);
        self.ui.horizontal(widgets);
        self.ui.end_row();
    }

    pub fn required(&mut self, name: &str, value: &mut f64, range: RangeInclusive<f64>) {
        self.row(name, |ui| _ = drag(ui, value, range));
    }

    /// A field that is left out of the file until it is ticked or changed.
    pub fn optional<T>(
        &mut self,
        name: &str,
        value: &mut Option<T>,
        usual: T,
        widget: impl FnOnce(&mut Ui, &mut T) -> bool,
    ) {
        self.row(name, |ui| {
            let mut is_given = value.is_some();
            ui.checkbox(&mut is_given, "");
            let mut shown = value.take().unwrap_or(usual);
            ui.set_opacity(if is_given { 1.0 } else { 0.5 });
            *value = (widget(ui, &mut shown) || is_given).then_some(shown);
        });
    }

    pub fn number(&mut self, name: &str, value: &mut Option<f64>, usual: f64, range: RangeInclusive<f64>) {
        self.optional(name, value, usual, |ui, value| drag(ui, value, range));
    }

    pub fn point(&mut self, name: &str, point: &mut DVec2) {
        self.row(name, |ui| drag_point(ui, point));
    }

    /// A row for each point. A new one starts a cell east of the last, or of `start`.
    pub fn path(&mut self, name: &str, start: DVec2, points: &mut Vec<DVec2>) {
        self.row(name, |ui| {
            if ui.button("Add a point").clicked() {
                points.push(points.last().unwrap_or(&start) + DVec2::X);
            }
        });
        points.retain_mut(|point| {
            let mut stays = true;
            self.row("", |ui| {
                drag_point(ui, point);
                stays = !ui.button("×").on_hover_text("Remove this point").clicked();
            });
            stays
        });
    }

    pub fn color(&mut self, name: &str, value: &mut Option<Color>, usual: Color) {
        self.optional(name, value, usual, |ui, color| {
            let mut rgb = [color.0[0], color.0[1], color.0[2]];
            let changed = ui.color_edit_button_srgb(&mut rgb).changed();
            *color = if changed { Color::rgb(rgb[0], rgb[1], rgb[2]) } else { *color };
            changed
        });
    }

    pub fn text(&mut self, name: &str, value: &mut String) {
        self.row(name, |ui| _ = ui.add(TextEdit::singleline(value).desired_width(160.0)));
    }

    pub fn name(&mut self, name: &str, value: &mut Option<String>) {
        let mut text = value.clone().unwrap_or_default();
        self.text(name, &mut text);
        if text != value.as_deref().unwrap_or_default() {
            *value = (!text.is_empty()).then_some(text);
        }
    }

    /// One of `options`; with a word for `none`, also none of them.
    pub fn choice<T: Copy + Debug + PartialEq>(
        &mut self,
        name: &str,
        value: &mut Option<T>,
        options: &[T],
        none: Option<&str>,
    ) {
        let label = |option: Option<T>| option.map_or(none.unwrap_or_default().into(), |option| format!("{option:?}"));
        self.row(name, |ui| {
            ComboBox::from_id_salt(name).selected_text(label(*value)).show_ui(ui, |ui| {
                for option in none.map(|_| None).into_iter().chain(options.iter().copied().map(Some)) {
                    ui.selectable_value(value, option, label(option));
                }
            });
        });
    }

    /// One of the kinds with these `names`; with a word for `none`, also none of them.
    pub fn kind<'n, B: BuiltInName>(
        &mut self,
        name: &str,
        value: &mut Option<KindName<B>>,
        names: impl Iterator<Item = &'n String>,
        none: Option<&str>,
    ) {
        let before = value.as_ref().map(KindName::name);
        let mut chosen = before;
        self.row(name, |ui| {
            ComboBox::from_id_salt(name).selected_text(before.or(none).unwrap_or_default()).show_ui(ui, |ui| {
                if let Some(none) = none {
                    ui.selectable_value(&mut chosen, None, none);
                }
                for name in names {
                    ui.selectable_value(&mut chosen, Some(name), name);
                }
            });
        });
        if chosen != before {
            *value = chosen.map(KindName::new);
        }
    }

    /// A surface, typed or picked from thumbnails.
    pub fn surface(&mut self, name: &str, value: &mut Option<String>) {
        let Self { ui, file, pictures, art } = self;
        ui.label(name);
        ui.horizontal(|ui| {
            let mut text = value.clone().unwrap_or_default();
            if ui.add(TextEdit::singleline(&mut text).desired_width(110.0).hint_text("not set")).changed() {
                *value = (!text.is_empty()).then_some(text);
            }
            ui.menu_button("Pick", |ui| {
                ui.set_width(340.0);
                ui.horizontal_wrapped(|ui| {
                    ui.spacing_mut().item_spacing = vec2(2.0, 2.0);
                    let built_in =
                        library::surface_names().filter(|surface| library::is_sky(surface) == (name == "sky"));
                    for surface in built_in.map(String::from).chain(file.surfaces.keys().cloned()) {
                        let Some(texture) = pictures.surface(ui.ctx(), art, &surface) else { continue };
                        let image = egui::Image::new((texture, vec2(if name == "sky" { 108.0 } else { 40.0 }, 40.0)))
                            .bg_fill(Color32::BLACK);
                        if ui.add(egui::Button::image(image).frame(false)).on_hover_text(&surface).clicked() {
                            *value = Some(surface);
                        }
                    }
                });
            });
        });
        ui.end_row();
    }
}
