//! The world from above, with the rays that the picture is cast from.

use bevy::math::{DVec2, IVec2};
use bevy_egui::egui::{self, Color32, Painter, Rect, Response, Stroke, Ui, vec2};

use super::{Lab, inspector::Inspector};
use crate::{
    app::{map_view::MapView, theme},
    render::{Projection, Scene, sightline::Sightline},
    world::{
        Finish, Shape, Side, Tile, TileKind, World, bearing, cells_between, centre_of, parts::PartKind, physique::STEP,
    },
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
        draw_cells(&painter, view, world, storey);
        draw_shapes(&painter, view, world, storey);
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

/// Walls are pale and floors dark, each with a tinge of its surface; a higher floor is lighter.
fn tile_color(world: &World, tile: &Tile) -> Color32 {
    let surface = theme::texel_color(world.art.surface(tile.slot.floor_surface).picture(0, 0).mean()).to_opaque();
    let height = |floor: f64| (floor as f32 * 0.09).clamp(-0.12, 0.22);
    match tile.kind {
        TileKind::Void => Color32::TRANSPARENT,
        TileKind::Block { height: None } => surface.lerp_to_gamma(Color32::from_gray(185), 0.55),
        TileKind::Block { height: Some(top) } => {
            surface.lerp_to_gamma(Color32::from_gray(150), 0.35 + height(top - tile.relief.base))
        }
        TileKind::Open => theme::NIGHT.lerp_to_gamma(surface, 0.3 + height(tile.slot.floor - tile.relief.base)),
    }
}

/// A cell of a storey. Through a space, the first storey below that holds something shows faintly.
fn cell_color(world: &World, storey: u8, cell: IVec2) -> Color32 {
    match world.first_storey_down(storey, cell).map(|shown| (storey - shown, world.tile_on(shown, cell))) {
        // A tall wall of a lower storey is in the way on this one too.
        Some((down, tile)) if down == 0 || tile.is_block() && tile.top() > world.base(storey) + STEP => {
            tile_color(world, tile)
        }
        Some((_, tile)) => tile_color(world, tile).gamma_multiply(0.35),
        None => Color32::TRANSPARENT,
    }
}

fn draw_cells(painter: &Painter, view: MapView, world: &World, storey: u8) {
    let (first, last) = view.visible(world.grid.size());
    let mut mesh = egui::Mesh::default();
    for y in first.y..=last.y {
        let row: Vec<IVec2> = (first.x..=last.x).map(|x| IVec2::new(x, y)).collect();
        for run in row.chunk_by(|&one, &other| world.grid.tile(one) == world.grid.tile(other)) {
            mesh.add_colored_rect(view.cells(run[0], run[run.len() - 1]), cell_color(world, storey, run[0]));
        }
    }
    painter.add(mesh);
    if view.zoom > 10.0 {
        view.grid(painter, world.grid.size(), Color32::from_black_alpha(70));
    }
}

/// Mirrors, portals, doors, slopes and whatever else is thinner than a cell.
fn draw_shapes(painter: &Painter, view: MapView, world: &World, storey: u8) {
    let (first, last) = view.visible(world.grid.size());
    let line = |ends: [DVec2; 2], color| {
        _ = painter.line_segment(ends.map(|end| view.to_screen(end)), Stroke::new((view.zoom * 0.16).max(1.5), color))
    };
    for (cell, tile) in cells_between(first, last).map(|cell| (cell, world.tile_on(storey, cell))) {
        for face in
            crate::level::Face::ALL.into_iter().filter(|face| !world.tile_on(storey, cell + face.outward()).is_block())
        {
            let ends = [-0.5, 0.5].map(|side| centre_of(cell) + face.normal() * 0.5 + face.normal().perp() * side);
            match tile.sides[face as usize] {
                Side::Solid => {}
                Side::Mirror => line(ends, theme::CRYSTAL),
                Side::Portal(_) => line(ends, theme::VIOLET),
            }
        }
        if let Some(uphill) = tile.relief.floor_slope.try_normalize() {
            let corner = |side: f64| view.to_screen(centre_of(cell) - uphill * 0.15 + uphill.perp() * side);
            let chevron = vec![corner(-0.28), view.to_screen(centre_of(cell) + uphill * 0.2), corner(0.28)];
            painter.line(chevron, Stroke::new(1.0, Color32::from_white_alpha(90)));
        }
        let Some(fixture) = tile.fixture else { continue };
        let is_door =
            tile.part.is_some_and(|part| matches!(world.parts[usize::from(part)].kind, PartKind::Door { .. }));
        let color = match fixture.finish {
            _ if is_door => Color32::from_rgb(214, 132, 60),
            Finish::Opaque => Color32::from_gray(175),
            Finish::SeeThrough => Color32::from_rgb(96, 120, 160),
            Finish::Mirror => theme::CRYSTAL,
        };
        match fixture.shape {
            Shape::Panel { .. } => {
                if let Some(ends) = fixture.shape.segment(cell) {
                    line(ends, color);
                }
            }
            Shape::Pillar { radius } => {
                _ = painter.circle_filled(view.to_screen(centre_of(cell)), radius as f32 * view.zoom, color)
            }
            Shape::Block { corner } => {
                let offset = corner.as_vec2() * view.zoom;
                painter.rect_filled(view.cells(cell, cell).translate(vec2(offset.x, offset.y)), 0.0, color);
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
