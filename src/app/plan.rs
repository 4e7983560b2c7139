//! A level as it stands, seen from above: for the minimap and the player's map.

use bevy::math::{DVec2, IVec2};
use bevy_egui::egui::{self, Color32, Painter, Stroke, vec2};

use super::{map_view::MapView, theme};
use crate::{
    level::Face,
    world::{Finish, Shape, Side, Tile, TileKind, World, cells_between, centre_of, parts::PartKind, physique::STEP},
};

/// Draws those cells of a storey that `is_shown`.
pub fn draw(painter: &Painter, view: MapView, world: &World, storey: u8, is_shown: impl Fn(IVec2) -> bool) {
    draw_cells(painter, view, world, storey, &is_shown);
    draw_shapes(painter, view, world, storey, &is_shown);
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

fn draw_cells(painter: &Painter, view: MapView, world: &World, storey: u8, is_shown: impl Fn(IVec2) -> bool) {
    let (first, last) = view.visible(world.grid.size());
    let mut mesh = egui::Mesh::default();
    for y in first.y..=last.y {
        let row: Vec<IVec2> = (first.x..=last.x).map(|x| IVec2::new(x, y)).filter(|&cell| is_shown(cell)).collect();
        for run in row.chunk_by(|&one, &other| other.x == one.x + 1 && world.grid.tile(one) == world.grid.tile(other)) {
            mesh.add_colored_rect(view.cells(run[0], run[run.len() - 1]), cell_color(world, storey, run[0]));
        }
    }
    painter.add(mesh);
    if view.zoom > 10.0 {
        view.grid(painter, world.grid.size(), Color32::from_black_alpha(70));
    }
}

/// Mirrors, portals, doors, slopes and whatever else is thinner than a cell.
fn draw_shapes(painter: &Painter, view: MapView, world: &World, storey: u8, is_shown: impl Fn(IVec2) -> bool) {
    let (first, last) = view.visible(world.grid.size());
    let line = |ends: [DVec2; 2], color| {
        _ = painter.line_segment(ends.map(|end| view.to_screen(end)), Stroke::new((view.zoom * 0.16).max(1.5), color))
    };
    for (cell, tile) in
        cells_between(first, last).filter(|&cell| is_shown(cell)).map(|cell| (cell, world.tile_on(storey, cell)))
    {
        for face in Face::ALL.into_iter().filter(|face| !world.tile_on(storey, cell + face.outward()).is_block()) {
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
