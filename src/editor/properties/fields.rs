//! The rows of the properties panel: a name, and a widget for the field's type.

use std::{fmt::Debug, ops::RangeInclusive};

use bevy::math::DVec2;
use bevy_egui::egui::{self, Color32, ComboBox, DragValue, RichText, TextEdit, Ui, vec2};

use crate::{
    app::{pictures::Pictures, theme},
    level::{
        Color, LevelFile,
        kinds::{BuiltInName, KindName},
        library, limits,
    },
    world::Art,
};

const TEXT_WIDTH: f32 = 150.0;

pub struct Form<'a> {
    pub ui: &'a mut Ui,
    pub file: &'a LevelFile,
    pub pictures: &'a mut Pictures,
    pub art: &'a Art,
}

pub fn drag(ui: &mut Ui, value: &mut f64, range: RangeInclusive<f64>) -> bool {
    let speed = if *range.end() >= 360.0 && *range.end() != *limits::COORDINATE.end() { 1.0 } else { 0.01 };
    // Merely showing a field must not change it.
    let mut shown = *value;
    let widget = DragValue::new(&mut shown).range(range).clamp_existing_to_range(false).speed(speed).max_decimals(3);
    let changed = ui.add(widget).changed();
    if changed && shown.is_finite() {
        *value = shown;
    }
    changed
}

fn drag_point(ui: &mut Ui, point: &mut DVec2) {
    drag(ui, &mut point.x, limits::COORDINATE);
    drag(ui, &mut point.y, limits::COORDINATE);
}

pub fn pick_color(ui: &mut Ui, color: &mut Color) -> bool {
    let mut rgb = [color.0[0], color.0[1], color.0[2]];
    let changed = ui.color_edit_button_srgb(&mut rgb).changed();
    if changed {
        *color = Color::rgb(rgb[0], rgb[1], rgb[2]);
    }
    changed
}

/// A text field that gives its new text only when typing is over, as half a name would break what uses it.
pub fn finished_text(ui: &mut Ui, current: &str) -> Option<String> {
    let id = ui.next_auto_id().with(current);
    let mut text = ui.data_mut(|data| data.remove_temp::<String>(id)).unwrap_or_else(|| current.into());
    let response = ui.add(TextEdit::singleline(&mut text).id(id).desired_width(TEXT_WIDTH));
    let is_leaving = ui.input(|input| {
        let is_saving = input.key_pressed(egui::Key::S) && !response.changed();
        input.pointer.any_pressed() && !response.contains_pointer() || input.key_pressed(egui::Key::F2) || is_saving
    });
    if response.has_focus() && !is_leaving {
        ui.data_mut(|data| data.insert_temp(id, text));
        return None;
    }
    (text != current).then_some(text)
}

/// A menu of `options`, which with a word for `none` also offers none of them.
pub fn combo<T: Clone + PartialEq>(
    ui: &mut Ui,
    value: &mut Option<T>,
    options: impl IntoIterator<Item = T>,
    none: Option<&str>,
    label: impl Fn(&T) -> String,
) {
    let label = |option: &Option<T>| option.as_ref().map_or(none.unwrap_or_default().into(), &label);
    ComboBox::from_id_salt(ui.next_auto_id()).selected_text(label(value)).show_ui(ui, |ui| {
        for option in none.map(|_| None).into_iter().chain(options.into_iter().map(Some)) {
            ui.selectable_value(value, option.clone(), label(&option));
        }
    });
}

impl Form<'_> {
    pub fn row<T>(&mut self, name: &str, widgets: impl FnOnce(&mut Ui) -> T) -> T {
        self.ui.label(name);
        let inner = self.ui.horizontal(widgets).inner;
        self.ui.end_row();
        inner
    }

    pub fn heading(&mut self, text: &str) {
        self.ui.label(RichText::new(text).color(theme::BRASS));
        self.ui.end_row();
    }

    pub fn button(&mut self, name: &str, label: &str) -> bool {
        self.row(name, |ui| ui.button(label).clicked())
    }

    pub fn required(&mut self, name: &str, value: &mut f64, range: RangeInclusive<f64>) {
        self.row(name, |ui| drag(ui, value, range));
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

    /// A field with fields of its own, which show once it is ticked.
    pub fn group<T>(&mut self, name: &str, value: &mut Option<T>, usual: T, fields: impl FnOnce(&mut Self, &mut T)) {
        self.optional(name, value, usual, |_, _| false);
        if let Some(value) = value {
            fields(self, value);
        }
    }

    pub fn number(&mut self, name: &str, value: &mut Option<f64>, usual: f64, range: RangeInclusive<f64>) {
        self.optional(name, value, usual, |ui, value| drag(ui, value, range));
    }

    pub fn count<T: egui::emath::Numeric>(
        &mut self,
        name: &str,
        value: &mut Option<T>,
        usual: T,
        range: RangeInclusive<T>,
    ) {
        let widget = |ui: &mut Ui, value: &mut T| {
            ui.add(DragValue::new(value).range(range).clamp_existing_to_range(false)).changed()
        };
        self.optional(name, value, usual, widget);
    }

    /// `true`, or left out.
    pub fn flag(&mut self, name: &str, value: &mut Option<bool>) {
        let mut is_on = *value == Some(true);
        if self.row(name, |ui| ui.checkbox(&mut is_on, "").changed()) {
            *value = is_on.then_some(true);
        }
    }

    pub fn point(&mut self, name: &str, point: &mut DVec2) {
        self.row(name, |ui| drag_point(ui, point));
    }

    /// A row for each point. A new one starts a cell east of the last, or of `start`.
    pub fn path(&mut self, name: &str, start: DVec2, points: &mut Vec<DVec2>) {
        if self.button(name, "Add a point") {
            points.push(points.last().unwrap_or(&start) + DVec2::X);
        }
        points.retain_mut(|point| {
            self.row("", |ui| {
                drag_point(ui, point);
                !ui.button("×").on_hover_text("Remove this point").clicked()
            })
        });
    }

    pub fn color(&mut self, name: &str, value: &mut Option<Color>, usual: Color) {
        self.optional(name, value, usual, pick_color);
    }

    pub fn text(&mut self, name: &str, value: &mut String) {
        self.row(name, |ui| ui.add(TextEdit::singleline(value).desired_width(TEXT_WIDTH)));
    }

    /// A name or a path, which is never empty.
    pub fn word(&mut self, name: &str, value: &mut String) {
        if let Some(text) = self.row(name, |ui| finished_text(ui, value)).filter(|text| !text.trim().is_empty()) {
            *value = text.trim().into();
        }
    }

    pub fn optional_word(&mut self, name: &str, value: &mut Option<String>) {
        if let Some(text) = self.row(name, |ui| finished_text(ui, value.as_deref().unwrap_or_default())) {
            *value = Some(text.trim().to_owned()).filter(|text| !text.is_empty());
        }
    }

    /// A list, typed with commas between. An element that cannot be read leaves the list as it was.
    pub fn list<T: ToString + std::str::FromStr>(&mut self, name: &str, values: &mut Vec<T>) {
        let written = values.iter().map(T::to_string).collect::<Vec<_>>().join(", ");
        let Some(text) = self.row(name, |ui| finished_text(ui, &written)) else { return };
        if let Ok(read) = text.split(',').map(str::trim).filter(|word| !word.is_empty()).map(str::parse).collect() {
            *values = read;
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
        self.row(name, |ui| combo(ui, value, options.iter().copied(), none, |option| format!("{option:?}")));
    }

    pub fn one_of<T: Copy + Debug + PartialEq>(&mut self, name: &str, value: &mut T, options: &[T]) {
        let mut chosen = Some(*value);
        self.choice(name, &mut chosen, options, None);
        *value = chosen.unwrap_or(*value);
    }

    /// The same for names.
    pub fn named<'n>(
        &mut self,
        name: &str,
        value: &mut Option<String>,
        names: impl IntoIterator<Item = &'n String>,
        none: Option<&str>,
    ) {
        self.row(name, |ui| combo(ui, value, names.into_iter().cloned(), none, String::clone));
    }

    pub fn one_named<'n>(&mut self, name: &str, value: &mut String, names: impl IntoIterator<Item = &'n String>) {
        let mut chosen = Some(std::mem::take(value));
        self.named(name, &mut chosen, names, None);
        *value = chosen.unwrap_or_default();
    }

    pub fn kind<'n, B: BuiltInName>(
        &mut self,
        name: &str,
        value: &mut Option<KindName<B>>,
        names: impl Iterator<Item = &'n String>,
        none: Option<&str>,
    ) {
        let before = value.as_ref().map(|kind| kind.name().to_owned());
        let mut chosen = before.clone();
        self.named(name, &mut chosen, names, none);
        if chosen != before {
            *value = chosen.as_deref().map(KindName::new);
        }
    }

    /// A surface, typed or picked from thumbnails.
    pub fn surface(&mut self, name: &str, value: &mut Option<String>) {
        let is_sky = name == "sky";
        let built_in = library::surface_names().filter(|surface| library::is_sky(surface) == is_sky);
        let own = self.file.surfaces.keys().map(String::as_str);
        let mut names: Vec<&str> = own.collect();
        built_in.for_each(|name| names.push(name));
        let size = vec2(if is_sky { 108.0 } else { 40.0 }, 40.0);
        let art = self.art;
        self.pictured(name, value, &names, |pictures, egui, name| Some((pictures.surface(egui, art, name)?, size)));
    }

    /// The same for a sprite.
    pub fn sprite(&mut self, name: &str, value: &mut Option<String>) {
        let all = self.file.sprites.keys().chain(library::SPRITES.keys()).chain(library::HUD_SPRITES.keys());
        let names: Vec<&str> = all.map(String::as_str).collect();
        let art = self.art;
        self.pictured(name, value, &names, |pictures, egui, name| {
            let picture = pictures.sprite(egui, art, name)?;
            Some((picture.id(), picture.size_vec2() * 40.0 / picture.size_vec2().max_elem()))
        });
    }

    pub fn required_sprite(&mut self, name: &str, value: &mut String) {
        let mut chosen = Some(value.clone());
        self.sprite(name, &mut chosen);
        if let Some(chosen) = chosen {
            *value = chosen;
        }
    }

    fn pictured(
        &mut self,
        name: &str,
        value: &mut Option<String>,
        names: &[&str],
        picture: impl Fn(&mut Pictures, &egui::Context, &str) -> Option<(egui::TextureId, egui::Vec2)>,
    ) {
        let Self { ui, pictures, .. } = self;
        ui.label(name);
        ui.horizontal(|ui| {
            if let Some(text) = finished_text(ui, value.as_deref().unwrap_or_default()) {
                *value = Some(text.trim().to_owned()).filter(|text| !text.is_empty());
            }
            ui.menu_button("Pick", |ui| {
                ui.set_width(380.0);
                ui.horizontal_wrapped(|ui| {
                    ui.spacing_mut().item_spacing = vec2(2.0, 2.0);
                    for &name in names {
                        let Some(picture) = picture(pictures, ui.ctx(), name) else { continue };
                        let image = egui::Image::new(picture).bg_fill(Color32::BLACK);
                        if ui.add(egui::Button::image(image).frame(false)).on_hover_text(name).clicked() {
                            *value = Some(name.into());
                        }
                    }
                });
            });
        });
        ui.end_row();
    }
}
