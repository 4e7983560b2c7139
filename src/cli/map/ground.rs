//! The cells of a plan: pale floors, dark walls, and the edges and shadows that show their heights.

use glam::{DVec2, IVec2, Vec3};

use super::{
    INK, PAPER,
    canvas::{Canvas, from_texel, sample},
};
use crate::{
    level::Face,
    world::{Shape, SurfaceId, Tile, World, cells_between, centre_of, layer::LEVEL, parts::PartKind},
};

/// With fewer pixels to a cell than these, there is no room for edges, and for figures.
const EDGED_SCALE: f64 = 6.0;
const FIGURED_SCALE: f64 = 24.0;
/// How much of the storeys below is hidden, where one sees through to them.
const FAINTNESS: f32 = 0.8;
const HARM: Vec3 = Vec3::new(0.85, 0.15, 0.1);

pub fn draw(canvas: &mut Canvas, world: &World, storey: u8) {
    let cells = || cells_between(IVec2::ZERO, world.grid.size() - 1);
    for cell in cells() {
        let Some(shown) = world.first_storey_down(storey, cell) else {
            continue;
        };
        paint(canvas, world, shown, cell);
        if shown < storey {
            canvas.fill(cell.as_dvec2(), cell.as_dvec2() + 1.0, |_| PAPER.extend(1.0) * FAINTNESS);
        }
    }
    if canvas.scale >= EDGED_SCALE {
        cells().for_each(|cell| outline(canvas, world, storey, cell));
    }
    if canvas.scale >= FIGURED_SCALE {
        label_heights(canvas, world, storey);
    }
}

/// The colour of a surface's inked parts, seen from afar.
pub fn color_of(world: &World, surface: SurfaceId) -> Vec3 {
    let mean = from_texel(world.art.surface(surface).picture(0, 0).mean());
    mean.truncate() / mean.w.max(0.01)
}

/// Above its storey's base.
fn height(tile: &Tile) -> f64 {
    if is_block(tile) && !tile.is_block() { f64::INFINITY } else { tile.gap().0 - tile.relief.base }
}

/// Among storeys, a pushwall is an open tile with a block on it.
fn is_block(tile: &Tile) -> bool {
    tile.is_block() || tile.fixture.is_some_and(|fixture| fixture.shape == Shape::WHOLE_CELL)
}

/// How much higher the next cell is at the middle of the edge that they share.
fn step_up(world: &World, storey: u8, cell: IVec2, face: Face) -> f64 {
    let at_edge = |tile: &Tile, face: Face| height(tile) + tile.relief.floor_slope.dot(face.normal() / 2.0);
    at_edge(world.tile_on(storey, cell + face.outward()), face.opposite()) - at_edge(world.tile_on(storey, cell), face)
}

fn paint(canvas: &mut Canvas, world: &World, storey: u8, cell: IVec2) {
    let tile = world.tile_on(storey, cell);
    let corner = cell.as_dvec2();
    let scale = canvas.scale;
    let surface = if is_block(tile) {
        tile.fixture.map_or(tile.faces[0], |block| block.surface)
    } else {
        tile.slot.floor_surface
    };
    let texture = world.art.surface(surface).picture(0, 0);
    let mean = color_of(world, surface);
    // Light falls from the north-west, and a higher neighbour throws a longer shadow.
    let shadow = |face: Face| step_up(world, storey, cell, face).clamp(0.0, 1.0).sqrt() * 0.3;
    let shadows = DVec2::new(shadow(Face::West), shadow(Face::North));
    // Higher floors are paler, and higher walls darker.
    let rise = (height(tile) as f32).tanh();
    canvas.fill(corner, corner + 1.0, |point| {
        let local = point - corner;
        let mut color = mean.lerp(sample(texture, local, scale).truncate(), 0.55);
        color = if is_block(tile) { color * (1.0 - 0.38 * rise.max(0.0)) } else { color.lerp(PAPER, 0.5 + 0.2 * rise) };
        if scale >= EDGED_SCALE && !is_block(tile) {
            let shade = (1.0 - local / shadows.max(DVec2::splat(1e-9))).max_element().max(0.0) as f32;
            let is_on_grid = local.min_element() * scale < 1.0;
            color *= (1.0 - 0.4 * shade) * if is_on_grid { 0.92 } else { 1.0 };
        }
        let is_hatched = tile.hurts > 0.0 && (local.element_sum() * 3.0).fract() < 0.25;
        color.lerp(HARM, if is_hatched { 0.6 } else { 0.0 }).extend(1.0)
    });
}

/// A heavy line round the walls, and a fine one at each step and at the edge of the map.
fn outline(canvas: &mut Canvas, world: &World, storey: u8, cell: IVec2) {
    let tile = world.tile_on(storey, cell);
    if let Some(uphill) = tile.relief.floor_slope.try_normalize() {
        let tip = centre_of(cell) + uphill * 0.4;
        for side in [-0.25, 0.25] {
            canvas.line([tip, tip - uphill * 0.18 + uphill.perp() * side], 0.6 / canvas.scale, INK);
        }
    }
    for face in Face::ALL.into_iter().filter(|&face| step_up(world, storey, cell, face) < -LEVEL) {
        let radius = if is_block(tile) { canvas.at_least(0.025, 0.5) } else { 0.5 / canvas.scale };
        canvas.line(side(cell, face), radius, INK);
    }
}

/// The ends of one side of a cell.
pub fn side(cell: IVec2, face: Face) -> [DVec2; 2] {
    [-0.5, 0.5].map(|along| centre_of(cell) + face.normal() / 2.0 + face.normal().perp() * along)
}

/// Writes the height of each stretch of raised or sunken ground once, and both heights of a lift.
fn label_heights(canvas: &mut Canvas, world: &World, storey: u8) {
    let mut is_labelled = vec![false; world.grid.size().element_product() as usize];
    let figure = |height: f64| ((height * 100.0).round() / 100.0 + 0.0).to_string();
    let size = (canvas.scale * 0.2).max(7.0);
    for first in cells_between(IVec2::ZERO, world.grid.size() - 1) {
        let tile = world.tile_on(storey, first);
        let mut pending = vec![first];
        let mut stretch = Vec::new();
        while let Some(cell) = pending.pop() {
            let is_alike = |other: &Tile| (height(other), other.part) == (height(tile), tile.part);
            let index = world.grid.index(cell).filter(|_| is_alike(world.tile_on(storey, cell)));
            if index.is_some_and(|index| !std::mem::replace(&mut is_labelled[index], true)) {
                stretch.push(cell);
                pending.extend(Face::ALL.map(|face| cell + face.outward()));
            }
        }
        let Some(&cell) = stretch.iter().find(|&&cell| world.tile_on(storey, cell).fixture.is_none()) else { continue };
        let color = if world.tile_on(storey, cell).is_block() { PAPER } else { INK };
        let mut write = |height, below| canvas.number(&figure(height), centre_of(cell) + DVec2::Y * below, size, color);
        match tile.part.map(|part| &world.parts[usize::from(part)].kind) {
            Some(&PartKind::Lift { from, to }) => {
                write(from.max(to) - tile.relief.base, -0.2);
                write(from.min(to) - tile.relief.base, 0.2);
            }
            _ if height(tile).is_finite() && height(tile) != 0.0 => write(height(tile), 0.0),
            _ => {}
        }
    }
}
