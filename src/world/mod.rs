//! The compiled grid, its textures and light, the one ray walk, and paths.

mod airspace;
mod art;
pub(crate) mod beams;
mod build;
mod cells;
pub(crate) mod changes;
mod clip;
pub(crate) mod contact;
pub(crate) mod finders;
mod fixture;
mod formulas;
mod grid;
pub(crate) mod halo;
pub(crate) mod images;
pub(crate) mod layer;
mod level;
pub(crate) mod light;
pub(crate) mod look;
pub(crate) mod optics;
pub(crate) mod packing;
pub(crate) mod parts;
pub(crate) mod physique;
mod portal;
mod reach;
mod sheet;
pub(crate) mod sound;
mod spot;
pub(crate) mod stack;
mod storeys;
#[cfg(test)]
mod tests;
pub(crate) mod texture;
mod tile;
pub(crate) mod trace;
pub(crate) mod trig;
pub(crate) mod walk;
pub(crate) mod ways;

use std::sync::Arc;

use glam::{DVec2, IVec2};

pub(crate) use airspace::Airspace;
pub(crate) use art::{Art, Polish, SurfaceId};
pub use cells::CellError;
pub(crate) use clip::Clip;
pub(crate) use fixture::{Finish, Fixture, Shape, face_u, nearest_on_segment, touches};
pub(crate) use grid::Grid;
pub(crate) use layer::{Ground, Incline, Layer};
pub(crate) use level::Compiled;
pub use level::Level;
pub(crate) use portal::Portal;
pub(crate) use sheet::Sheet;
pub(crate) use storeys::{nearest_offset, offset_in_cell};
pub(crate) use tile::{Side, Slot, Tile, TileId, TileKind};

pub(crate) use crate::level::cells_between;

/// A level in the form that rays and bodies meet. Doors, lifts and pushwalls change it as they move.
#[derive(Clone)]
pub(crate) struct World {
    pub grid: Grid,
    pub stacks: stack::Stacks,
    pub tiles: Vec<Tile>,
    /// The height that each storey counts from, the ground first.
    pub bases: Vec<f64>,
    pub portals: Vec<Portal>,
    pub parts: Vec<parts::Part>,
    pub panes: optics::Panes,
    pub art: Arc<Art>,
    pub atmosphere: Arc<light::Atmosphere>,
    /// Nothing reaches above this, so a ray that has risen past it sees only sky.
    pub highest: f64,
    /// The surface of the commonest wall.
    pub usual_wall: Option<SurfaceId>,
    pub changes: changes::Changes,
}

/// The cell that holds a point.
#[inline]
pub fn cell_of(point: DVec2) -> IVec2 {
    // `floor` is a library call on baseline x86-64.
    let floor = |value: f64| (value as i32).saturating_sub((value < f64::from(value as i32)).into());
    IVec2::new(floor(point.x), floor(point.y))
}

/// The middle of a cell.
pub fn centre_of(cell: IVec2) -> DVec2 {
    cell.as_dvec2() + 0.5
}

/// The unit vector that points `degrees` clockwise from east.
pub fn heading(degrees: f64) -> DVec2 {
    trig::from_angle(degrees.to_radians())
}

/// The angle of a direction, in degrees clockwise from east, from 0 up to 360.
pub fn bearing(direction: DVec2) -> f64 {
    wrap_degrees(trig::to_angle(direction).to_degrees())
}

pub(crate) fn wrap_degrees(degrees: f64) -> f64 {
    // A tiny negative angle rounds to 360 the first time.
    degrees.rem_euclid(360.0) % 360.0
}
