//! A zoomed and panned view of the map, shared by the minimap and the editor.

use bevy::math::{DVec2, IVec2};
use bevy_egui::egui::{self, Color32, Painter, Pos2, Rect, Response, Shape, Stroke};

use crate::world::{cell_of, heading};

#[derive(Clone, Copy)]
pub struct MapView {
    /// The map point in the middle of `rect`.
    pub centre: DVec2,
    /// Points for each cell.
    pub zoom: f32,
    pub rect: Rect,
}

impl MapView {
    const ZOOM: (f32, f32) = (3.0, 200.0);

    pub fn new(zoom: f32) -> Self {
        Self { centre: DVec2::ZERO, zoom, rect: Rect::ZERO }
    }

    pub fn to_screen(self, point: DVec2) -> Pos2 {
        let offset = ((point - self.centre) * f64::from(self.zoom)).as_vec2();
        self.rect.center() + egui::vec2(offset.x, offset.y)
    }

    pub fn to_map(self, position: Pos2) -> DVec2 {
        let offset = (position - self.rect.center()) / self.zoom;
        self.centre + DVec2::new(offset.x.into(), offset.y.into())
    }

    /// The rectangle from the cell `first` to the cell `last`.
    pub fn cells(self, first: IVec2, last: IVec2) -> Rect {
        Rect::from_min_max(self.to_screen(first.as_dvec2()), self.to_screen(last.as_dvec2() + 1.0))
    }

    /// The first and last cell in view, of a map of this size.
    pub fn visible(self, size: IVec2) -> (IVec2, IVec2) {
        (cell_of(self.to_map(self.rect.min)).max(IVec2::ZERO), cell_of(self.to_map(self.rect.max)).min(size - 1))
    }

    pub fn pan(&mut self, by: egui::Vec2) {
        self.centre = self.to_map(self.rect.center() - by);
    }

    pub fn zoom_by(&mut self, factor: f32, about: Pos2) {
        let anchor = self.to_map(about);
        self.zoom = (self.zoom * factor).clamp(Self::ZOOM.0, Self::ZOOM.1);
        self.centre += anchor - self.to_map(about);
    }

    /// The wheel or a pinch zooms about the pointer, or about the middle.
    pub fn scroll(&mut self, response: &Response, about_pointer: bool) {
        if let Some(pointer) = response.hover_pos() {
            let factor = response.ctx.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 300.0).exp());
            self.zoom_by(factor, if about_pointer { pointer } else { self.rect.center() });
        }
    }

    /// Shows all of the rectangle between two points.
    pub fn frame(&mut self, one: DVec2, other: DVec2, most_zoom: f32) {
        let extent = ((one - other).abs() + 1.5).as_vec2();
        self.centre = (one + other) / 2.0;
        self.zoom = (self.rect.size() / egui::vec2(extent.x, extent.y)).min_elem().clamp(Self::ZOOM.0, most_zoom);
    }

    /// The lines between the cells of a map of this size.
    pub fn grid(self, painter: &Painter, size: IVec2, color: Color32) {
        let (first, last) = self.visible(size);
        let map = self.cells(first, last);
        let corner = |line: i32| self.to_screen(DVec2::splat(line.into()));
        (first.x..=last.x).for_each(|x| _ = painter.vline(corner(x).x, map.y_range(), (1.0, color)));
        (first.y..=last.y).for_each(|y| _ = painter.hline(map.x_range(), corner(y).y, (1.0, color)));
    }

    /// An arrowhead at `at`, `size` points long, facing `degrees`.
    pub fn arrow(self, painter: &Painter, at: DVec2, degrees: f64, size: f32, color: Color32) {
        let corner = |turn: f64| {
            self.to_screen(
                at + heading(degrees + turn) * f64::from(size / self.zoom) * if turn == 0.0 { 0.7 } else { 0.55 },
            )
        };
        painter.add(Shape::convex_polygon(
            [0.0, 135.0, -135.0].map(corner).into(),
            color,
            Stroke::new(1.0, Color32::BLACK),
        ));
    }
}
