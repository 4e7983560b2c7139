//! How much time a frame may spend on its looks.

use bevy_reflect::Reflect;
use clap::ValueEnum;
use serde::{Deserialize, Serialize};

/// How finely light is drawn. Walls, floors and sprites are in the same pixels at every quality.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Reflect, ValueEnum, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Quality {
    /// Coarse light, and no reflections in floors, halos or contact shadows
    Low,
    /// All but ripples, with light and reflections half as fine as on high
    Medium,
    /// Everything
    #[default]
    High,
}

impl Quality {
    pub(crate) const ALL: [Self; 3] = [Self::Low, Self::Medium, Self::High];

    pub(crate) fn name(self) -> &'static str {
        ["Low", "Medium", "High"][self as usize]
    }

    /// Light is sampled in about this many groups of columns across the frame.
    pub(super) fn lit_groups(self) -> usize {
        [60, 120, 240][self as usize]
    }

    /// In a taller frame, reflections are painted smaller and then enlarged.
    pub(super) fn most_reflected_rows(self) -> u32 {
        if self == Self::High { 720 } else { 360 }
    }
}
