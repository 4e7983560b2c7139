//! The air of a cell between one floor and the next thing over it.

use glam::DVec2;

use super::{Fixture, Slot, physique};

/// Heights that differ by less than this are the same height, but for rounding.
pub const LEVEL: f64 = 1e-8;

/// A floor, ceiling or underside within one cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Incline {
    /// Its height at the middle of the cell.
    pub middle: f64,
    /// The height that it gains in a cell eastwards, and in one southwards.
    pub slope: DVec2,
}

impl Incline {
    pub const fn level(height: f64) -> Self {
        Self { middle: height, slope: DVec2::ZERO }
    }

    /// Its height at `offset` from the middle of the cell.
    #[inline(always)]
    pub fn at(self, offset: DVec2) -> f64 {
        self.middle + self.slope.dot(offset)
    }

    pub fn lowest(self) -> f64 {
        self.middle - self.slope.abs().element_sum() / 2.0
    }

    pub fn highest(self) -> f64 {
        self.middle + self.slope.abs().element_sum() / 2.0
    }

    /// How far it lies above another.
    pub fn above(self, other: Self) -> Self {
        Self { middle: self.middle - other.middle, slope: self.slope - other.slope }
    }
}

/// What a layer's floor is to a body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ground {
    Floor,
    /// Of a wall with a height, or of a roof.
    Top,
    /// Of a wall with no height. Such a wall is meant as a barrier, so it is never walked up.
    Sheer,
    /// Nobody can enter.
    Void,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layer {
    /// Its heights at the middle of the cell, and its surfaces.
    pub slot: Slot,
    pub floor_slope: DVec2,
    pub ceiling_slope: DVec2,
    pub ground: Ground,
    pub fixture: Option<Fixture>,
    /// The lift that is its floor, or the door, mirror or pushwall that is its fixture.
    pub part: Option<u16>,
    pub hurts: f64,
    /// The storey of the tile that gives it its floor.
    pub storey: u8,
    /// Tells a cell's layers apart, and is the same for neighbouring cells of one floor. Light is worked out deck by
    /// deck. Each storey has [`DECKS`]: its floors, the tops of its walls, and its roofs.
    pub deck: u8,
}

pub const DECKS: u8 = 3;

impl Layer {
    /// Level air with nothing in it.
    pub const fn bare(slot: Slot, ground: Ground) -> Self {
        let level = DVec2::ZERO;
        Self {
            slot,
            floor_slope: level,
            ceiling_slope: level,
            ground,
            fixture: None,
            part: None,
            hurts: 0.0,
            storey: 0,
            deck: 0,
        }
    }

    #[inline(always)]
    pub fn floor(&self) -> Incline {
        Incline { middle: self.slot.floor, slope: self.floor_slope }
    }

    /// Infinitely high under the sky.
    #[inline(always)]
    pub fn ceiling(&self) -> Incline {
        let middle = if self.slot.is_roofed() { self.slot.ceiling } else { f64::INFINITY };
        Incline { middle, slope: self.ceiling_slope }
    }

    /// The heights of its floor and its ceiling at `offset` from the middle of the cell.
    #[inline(always)]
    pub fn gap(&self, offset: DVec2) -> (f64, f64) {
        (self.floor().at(offset), self.ceiling().at(offset))
    }

    pub fn raised(self, rise: f64) -> Self {
        Self { slot: self.slot.raised(rise), ..self }
    }

    /// How much air it has in common with another layer, where each is at the given offset in its cell.
    pub fn overlap(&self, offset: DVec2, other: &Self, other_offset: DVec2) -> f64 {
        let (floor, ceiling) = self.gap(offset);
        let (other_floor, other_ceiling) = other.gap(other_offset);
        ceiling.min(other_ceiling) - floor.max(other_floor)
    }

    #[inline(always)]
    pub fn is_level(&self) -> bool {
        self.floor_slope == DVec2::ZERO && self.ceiling_slope == DVec2::ZERO
    }

    /// Whether a ray finds the same in every cell of a run of these, and so need not look at each.
    #[inline(always)]
    pub fn is_featureless(&self) -> bool {
        self.fixture.is_none() && self.is_level()
    }

    /// Whether its floor is too steep to walk up.
    pub fn is_steep(&self) -> bool {
        physique::is_steep(self.floor_slope)
    }

    #[inline(always)]
    pub fn top_of(&self, fixture: &Fixture) -> f64 {
        fixture.top.unwrap_or(self.slot.ceiling)
    }
}
