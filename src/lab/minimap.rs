//! The world from above, with the rays that the picture is cast from.

use bevy::math::DVec2;
use bevy_egui::egui::{self, Color32, Painter, Rect, Response, Stroke, Ui, vec2};

use super::{Lab, inspector::Inspector};
use crate::{
    app::{map_view::MapView, plan, theme},
    render::{Projection, Scene, sightline::Sightline},
    world::{Side, World, bearing},
};

/// More lines than this would merge into one fan.
const MOST_RAYS_SHOWN: u32 = 48;

pub struct Minimap {
    view: MapView,
    follows: bool,
}

impl Default for Minimap {
    fn default() -> Self {
        Self { view: MapView::new(12.0), follows: true }
    }
}

impl Minimap {
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, response: &Response, lab: &Lab, inspector: Option<&mut Inspector>) {
        let world = &lab.viewpoint.scene.level.world;
        let projection = lab.picture().0;
        self.view.rect = rect;
        self.view.scroll(response, !self.follows);
        if response.dragged() {
            self.follows = false;
            self.view.pan(response.drag_delta());
        }
        if self.follows {
            // The player sits a little back from the middle, to leave room for the rays.
            self.view.centre = projection.eye + projection.facing * f64::from(rect.height() * 0.22 / self.view.zoom);
        }

        let painter = ui.painter_at(rect);
        let mut view = self.view;
        if let Some(held) = inspector.as_ref().filter(|inspector| inspector.is_pinned && self.follows) {
            let line = Sightline::new(world, &projection, held.column(&projection));
            view.frame(projection.eye, line.hits.first().map_or(line.ray.at(8.0), |hit| hit.point), 48.0);
        }
        painter.rect_filled(rect, 0.0, Color32::from_rgb(9, 10, 16));
        let storey = world.storey_at(projection.eye.extend(projection.floor));
        plan::draw(&painter, view, world, storey, |_| true);
        draw_things(&painter, view, &lab.screen.scene, world, storey);
        draw_rays(&painter, view, world, &projection, if inspector.is_some() { 0.3 } else { 0.6 });
        if let Some(inspector) = inspector {
            inspector.on_minimap(&painter, view, response, world, &projection);
        }
        view.arrow(&painter, projection.eye, bearing(projection.facing), 11.0, Color32::WHITE);
        if world.top_storey() > 0 {
            let name = format!("Storey {storey}");
            let text = painter.layout_no_wrap(name, egui::FontId::proportional(12.0), Color32::WHITE);
            let corner = rect.left_top() + vec2(6.0, 5.0);
            painter.rect_filled(
                Rect::from_min_size(corner, text.size()).expand(3.0),
                3.0,
                Color32::from_black_alpha(190),
            );
            painter.galley(corner, text, Color32::WHITE);
        }
        self.buttons(ui, rect, world);
    }

    fn buttons(&mut self, ui: &mut Ui, rect: Rect, world: &World) {
        let layout = egui::Layout::right_to_left(egui::Align::Max);
        let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(rect.shrink(3.0)).layout(layout));
        ui.spacing_mut().item_spacing.x = 2.0;
        self.follows ^= ui.add(egui::Button::new("Follow").small().selected(self.follows)).clicked();
        if ui.small_button("All").clicked() {
            self.follows = false;
            self.view.frame(DVec2::ZERO, world.grid.size().as_dvec2(), 40.0);
        }
        for (label, factor) in [("+", 1.4), ("−", 1.0 / 1.4)] {
            if ui.add(egui::Button::new(label).small().min_size(vec2(18.0, 0.0))).clicked() {
                self.view.zoom_by(factor, rect.center());
            }
        }
    }
}

fn draw_things(painter: &Painter, view: MapView, scene: &Scene, world: &World, storey: u8) {
    let shows =
        |at: DVec2, height: f64| view.rect.contains(view.to_screen(at)) && world.storey_at(at.extend(height)) == storey;
    for sprite in scene.sprites.iter().filter(|sprite| !sprite.is_viewer && shows(sprite.at, sprite.base)) {
        let radius = (sprite.sheet.extent().0 * sprite.scale * 0.4) as f32 * view.zoom;
        let color = theme::texel_color(sprite.sheet.picture(0, 0).mean()).to_opaque();
        painter.circle_filled(
            view.to_screen(sprite.at),
            radius.clamp(1.0, view.zoom * 0.4),
            color.lerp_to_gamma(Color32::WHITE, 0.25),
        );
    }
    for light in scene.lights.iter().filter(|light| shows(light.at, light.elevation)) {
        let [red, green, blue] =
            (light.color / light.color.max_element().max(0.01) * 255.0).to_array().map(|channel| channel as u8);
        painter.circle_stroke(
            view.to_screen(light.at),
            (view.zoom * 0.3).max(2.0),
            (1.0, Color32::from_rgb(red, green, blue).gamma_multiply(0.7)),
        );
    }
}

fn draw_rays(painter: &Painter, view: MapView, world: &World, projection: &Projection, opacity: f32) {
    let shown = projection.ray_count().min(MOST_RAYS_SHOWN);
    for column in (0..shown).map(|ray| (2 * ray + 1) * projection.size.x / (2 * shown)) {
        let line = Sightline::new(world, projection, column);
        draw_sightline(painter, view, &line, Stroke::new(1.0, theme::BRASS.gamma_multiply(opacity)));
        if let Some(hit) = line.hits.last().filter(|hit| hit.side == Side::Solid) {
            painter.circle_filled(view.to_screen(hit.point), 1.4, theme::EMBER);
        }
    }
    let middle = projection.eye + projection.facing * projection.lens.plane_distance;
    let half = projection.plane_width() / 2.0;
    let plane = [-half, half].map(|reach| view.to_screen(middle + projection.across * reach));
    painter.line_segment(plane, Stroke::new(2.0, theme::MOSS));
}

/// A ray in `stroke`, which takes on the colour of each mirror or portal that it passes.
pub fn draw_sightline(painter: &Painter, view: MapView, line: &Sightline, mut stroke: Stroke) {
    let opacity = f32::from(stroke.color.a()) / 255.0;
    for hit in &line.hits {
        painter.line_segment([hit.from, hit.point].map(|point| view.to_screen(point)), stroke);
        stroke.color = if hit.side == Side::Mirror { theme::CRYSTAL } else { theme::VIOLET }.gamma_multiply(opacity);
    }
    if let Some((from, direction)) = line.escape {
        let far = from.distance(view.centre) + f64::from(view.rect.size().length() / view.zoom);
        painter.line_segment([from, from + direction * far].map(|point| view.to_screen(point)), stroke);
    }
}
