//! A floor, a ceiling or an underside: a height for each point of one cell.

use glam::DVec2;

use crate::level::tiles::Slope;

/// Heights this near to each other coincide: a compiled level rounds them.
pub const HAIR: f64 = 1e-8;

#[derive(Clone, Copy, Debug)]
pub struct Plane {
    /// The height at the cell's middle.
    pub middle: f64,
    /// The rise for each cell east and south.
    pub gradient: DVec2,
}

impl Plane {
    pub const fn level(height: f64) -> Self {
        Self { middle: height, gradient: DVec2::ZERO }
    }

    /// `edge` is the height of the edge that the slope starts from.
    pub fn sloping(edge: f64, slope: Option<&Slope>) -> Self {
        let Some(slope) = slope else { return Self::level(edge) };
        Self { middle: edge + slope.rise / 2.0, gradient: slope.towards.normal() * slope.rise }
    }

    pub fn raised(self, rise: f64) -> Self {
        Self { middle: self.middle + rise, ..self }
    }

    /// The height at `offset` from the cell's middle.
    pub fn at(self, offset: DVec2) -> f64 {
        self.middle + self.gradient.dot(offset)
    }

    pub fn highest(self) -> f64 {
        self.at(self.gradient.signum() / 2.0)
    }

    pub fn lowest(self) -> f64 {
        self.at(self.gradient.signum() / -2.0)
    }

    /// Whether it is over the other anywhere in the cell.
    pub fn rises_over(self, other: Self) -> bool {
        Self { middle: self.middle - other.middle, gradient: self.gradient - other.gradient }.highest() > HAIR
    }

    pub fn cuts(self, other: Self) -> bool {
        self.rises_over(other) && other.rises_over(self)
    }
}
