//! The compiled grid, its textures and light, and the one ray walk.

mod art;
mod build;
mod cells;
mod clip;
pub(crate) mod contact;
pub(crate) mod daylight;
pub(crate) mod finders;
mod fixture;
mod formulas;
mod grid;
mod level;
pub(crate) mod light;
pub(crate) mod look;
pub(crate) mod parts;
pub(crate) mod physique;
mod portal;
mod reach;
pub(crate) mod shadow;
mod sheet;
#[cfg(test)]
mod tests;
pub(crate) mod texture;
mod tile;
pub(crate) mod walk;

use std::sync::Arc;

use glam::{DVec2, IVec2};

pub(crate) use art::{Art, SurfaceId};
pub use cells::CellError;
pub(crate) use clip::Clip;
pub(crate) use fixture::{Finish, Fixture, Shape, face_u, nearest_on_segment};
pub(crate) use grid::{Grid, cells_between};
pub(crate) use level::Compiled;
pub use level::Level;
pub(crate) use portal::Portal;
pub(crate) use sheet::Sheet;
pub(crate) use tile::{Side, Slot, Tile, TileId, TileKind};

/// A level in the form that rays and bodies meet. Doors, lifts and pushwalls change it as they move.
#[derive(Clone)]
pub(crate) struct World {
    pub grid: Grid,
    pub tiles: Vec<Tile>,
    pub portals: Vec<Portal>,
    pub parts: Vec<parts::Part>,
    pub art: Arc<Art>,
    pub atmosphere: Arc<light::Atmosphere>,
    /// Nothing reaches above this, so a ray that has risen past it sees only sky.
    pub highest: f64,
    pub changes: parts::Changes,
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
    DVec2::from_angle(degrees.to_radians())
}

/// The angle of a direction, in degrees clockwise from east, from 0 up to 360.
pub fn bearing(direction: DVec2) -> f64 {
    wrap_degrees(direction.to_angle().to_degrees())
}

pub(crate) fn wrap_degrees(degrees: f64) -> f64 {
    // A tiny negative angle rounds to 360 the first time.
    degrees.rem_euclid(360.0) % 360.0
}

impl World {
    #[inline]
    pub fn tile(&self, cell: IVec2) -> &Tile {
        &self.tiles[self.grid.tile(cell).index()]
    }

    /// The height of whatever something at `point` would stand on.
    pub fn floor_at(&self, point: DVec2) -> f64 {
        Some(self.tile(cell_of(point)).gap().0).filter(|floor| floor.is_finite()).unwrap_or(0.0)
    }

    /// Moves a point that lies exactly on a wall's face, or the map's edge, a hair into the open cell beside it.
    pub fn off_the_wall(&self, point: DVec2) -> DVec2 {
        const HAIR: f64 = 1e-9;
        let nudged = [DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::ONE].map(|back| point - back * HAIR);
        nudged.into_iter().find(|&near| self.tile(cell_of(near)).kind == TileKind::Open).unwrap_or(point)
    }
}
