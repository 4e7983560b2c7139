//! The player's size and strength. The game moves them by these, and `check` reckons what they can reach by them.
//! Lengths are in cells, and speeds in cells a second.

use glam::DVec2;

use super::{Ground, Layer};

pub const RADIUS: f64 = 0.2;
pub const HEIGHT: f64 = 0.62;
/// Their height when crouching, as a fraction.
pub const CROUCHED: f64 = 0.55;
pub const RUN_SPEED: f64 = 4.2;
pub const JUMP_SPEED: f64 = 2.8;
pub const GRAVITY: f64 = 9.0;
/// The highest step that a body walks up.
pub const STEP: f64 = 0.3;
/// The highest ledge that a body catches in mid-air.
pub const LEDGE: f64 = 0.12;
/// How far away, and how far above or below their feet, they can touch a pickup and work a lever.
pub const TOUCH: (f64, f64) = (0.55, 0.6);
pub const LEVER_REACH: (f64, f64) = (1.4, 0.7);
/// Overlaps smaller than this are rounding, not contact.
pub const SLACK: f64 = 1e-6;

/// A body belongs to the layer that holds this point above its feet: over any step, and under its head.
pub fn knee_height(height: f64) -> f64 {
    (STEP + SLACK).min(0.9 * height)
}

/// Whether a slope is steeper than 1 in 1, so that a body slides down it.
pub fn is_steep(slope: DVec2) -> bool {
    slope.abs().max_element() > 1.0 + SLACK
}

/// A body, as far as the heights of a neighbouring cell go. Walking and finding a way both ask this.
#[derive(Clone, Copy)]
pub struct Stance {
    pub feet: f64,
    pub height: f64,
    /// The highest rise that it can get onto. For one who flies there is no limit.
    pub step: f64,
    /// The ceiling that it is under now.
    pub headroom: f64,
}

impl Stance {
    /// Whether it can move into a layer, at `offset` from the middle of that layer's cell.
    pub fn fits(&self, layer: &Layer, offset: DVec2) -> bool {
        let (floor, ceiling) = layer.gap(offset);
        self.fits_between(floor, ceiling, layer.ground)
    }

    pub fn fits_between(&self, floor: f64, ceiling: f64, ground: Ground) -> bool {
        let step = if ground == Ground::Sheer && self.step.is_finite() { 0.0 } else { self.step };
        ground != Ground::Void
            && floor <= self.feet + step + SLACK
            && floor.max(self.feet) + self.height <= ceiling.min(self.headroom) + SLACK
    }
}
