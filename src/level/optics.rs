//! The pieces of a puzzle of light: what makes a steady beam, what steers it, and what wants it.

use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::{format::is_ground, things::Components};

/// It stands in the middle of the cell that holds `at`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Optic {
    pub kind: OpticKind,
    pub at: DVec2,
    #[serde(default, skip_serializing_if = "is_ground")]
    pub storey: u8,
    /// The way that a beam leaves it or, for a pane, the way that one of its sides looks.
    pub facing: Option<f64>,
    pub color: Option<BeamColor>,
    pub handling: Option<Handling>,
    /// An emitter shines only while this name is powered.
    pub when: Option<String>,
    #[serde(default)]
    pub targets: Vec<String>,
    #[serde(default)]
    pub components: Components,
}

impl Optic {
    pub fn new(kind: OpticKind, at: DVec2) -> Self {
        Self {
            kind,
            at,
            storey: 0,
            facing: kind.is_pane().then_some(45.0),
            color: (kind == OpticKind::Filter).then_some(BeamColor::Red),
            handling: None,
            when: None,
            targets: Vec::new(),
            components: Components::new(),
        }
    }

    /// The surface of a pane, or of a mirror's frame.
    pub fn surface(&self) -> Option<&'static str> {
        self.kind.surface(self.color.unwrap_or_default(), self.handling)
    }
}

/// What an optic does to a steady beam.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum OpticKind {
    /// Shines one.
    Emitter,
    /// Reflects it, as it does the picture, shots and lamplight.
    Mirror,
    /// Both reflects it and lets it through.
    Splitter,
    /// Lets only its own colour through.
    Filter,
    /// Hands it up or down to the other periscope of its cell, which sends it the way that it faces.
    Periscope,
    /// Is a switch that is on while the beams that reach it add up to just its colour.
    Receiver,
}

impl OpticKind {
    pub(crate) const ALL: [Self; 6] =
        [Self::Emitter, Self::Mirror, Self::Splitter, Self::Filter, Self::Periscope, Self::Receiver];

    /// Whether it is a sheet across its cell, and not something on a stand.
    pub fn is_pane(self) -> bool {
        matches!(self, Self::Mirror | Self::Splitter | Self::Filter)
    }

    /// Its name in small letters, such as `mirror`.
    pub fn name(self) -> &'static str {
        ["emitter", "mirror", "splitter", "filter", "periscope", "receiver"][self as usize]
    }

    pub(crate) fn has_color(self) -> bool {
        matches!(self, Self::Emitter | Self::Filter | Self::Receiver)
    }

    /// The ways in which the player may be let move it.
    pub(crate) fn handlings(self) -> &'static [Handling] {
        match self {
            Self::Receiver => &[],
            Self::Emitter | Self::Periscope => &[Handling::Turn],
            Self::Mirror | Self::Splitter | Self::Filter => &[Handling::Turn, Handling::Carry, Handling::Push],
        }
    }

    /// The sprite of one on a stand. An emitter is lit while it shines, and a receiver while it is on.
    pub(crate) fn sprite(self, is_lit: bool) -> Option<&'static str> {
        match self {
            Self::Emitter => Some(if is_lit { "emitter" } else { "emitter_dark" }),
            Self::Receiver => Some(if is_lit { "receiver_lit" } else { "receiver" }),
            Self::Periscope => Some("periscope"),
            Self::Mirror | Self::Splitter | Self::Filter => None,
        }
    }

    pub(crate) fn surface(self, color: BeamColor, handling: Option<Handling>) -> Option<&'static str> {
        const FILTERS: [&str; 7] =
            ["filter_red", "filter_green", "filter_yellow", "filter_blue", "filter_magenta", "filter_cyan", "glass"];
        match (self, handling) {
            (Self::Mirror, None) => Some("mirror_frame"),
            (Self::Mirror, Some(Handling::Turn)) => Some("mirror_turn"),
            (Self::Mirror, Some(Handling::Carry)) => Some("mirror_carry"),
            (Self::Mirror, Some(Handling::Push)) => Some("mirror_push"),
            (Self::Splitter, None) => Some("splitter"),
            (Self::Splitter, Some(Handling::Turn)) => Some("splitter_turn"),
            (Self::Splitter, Some(Handling::Carry)) => Some("splitter_carry"),
            (Self::Splitter, Some(Handling::Push)) => Some("splitter_push"),
            (Self::Filter, _) => Some(FILTERS[color as usize - 1]),
            (Self::Emitter | Self::Periscope | Self::Receiver, _) => None,
        }
    }
}

/// How the player may move an optic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Handling {
    /// By quarter turns, where it stands.
    Turn,
    /// To any free cell with the legend character of the one that it stands on, turned either way.
    Carry,
    /// Away from them, a cell at a time, over cells with that character.
    Push,
}

/// A mix of red, green and blue light.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[allow(missing_docs, reason = "the names say it")]
pub enum BeamColor {
    // Each number has one bit for each primary.
    Red = 1,
    Green = 2,
    Yellow = 3,
    Blue = 4,
    Magenta = 5,
    Cyan = 6,
    #[default]
    White = 7,
}

impl BeamColor {
    pub(crate) const ALL: [Self; 7] =
        [Self::Red, Self::Green, Self::Yellow, Self::Blue, Self::Magenta, Self::Cyan, Self::White];

    /// What the two make together.
    #[must_use]
    pub fn mixed_with(self, other: Self) -> Self {
        Self::ALL[(self as usize | other as usize) - 1]
    }

    /// What is left of it behind a filter, if anything.
    pub fn through(self, filter: Self) -> Option<Self> {
        Some(Self::ALL[(self as usize & filter as usize).checked_sub(1)?])
    }

    /// The sprites of its shapes, which tell it from the others without its hue.
    pub(crate) fn glyphs(self) -> &'static [&'static str] {
        match self {
            Self::Red => &["glyph_red"],
            Self::Green => &["glyph_green"],
            Self::Blue => &["glyph_blue"],
            Self::Yellow => &["glyph_red", "glyph_green"],
            Self::Magenta => &["glyph_red", "glyph_blue"],
            Self::Cyan => &["glyph_green", "glyph_blue"],
            Self::White => &["glyph_white"],
        }
    }

    /// How it is drawn: red, green and blue, each from 0 to 1.
    pub fn fractions(self) -> glam::Vec3 {
        glam::Vec3::from(match self {
            Self::Red => [1.0, 0.12, 0.08],
            Self::Green => [0.1, 1.0, 0.25],
            Self::Blue => [0.15, 0.38, 1.0],
            Self::Yellow => [1.0, 0.88, 0.05],
            Self::Magenta => [1.0, 0.15, 0.95],
            Self::Cyan => [0.05, 0.95, 1.0],
            Self::White => [1.0, 0.95, 0.8],
        })
    }
}
