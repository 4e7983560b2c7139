//! What the player has chosen, and its file format.

use std::ops::RangeInclusive;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::bindings::Bindings;
use crate::{
    engine::Difficulty,
    level::{Place, Problem, Report, limits, parse},
    render::{Lens, Quality},
};

const VERSION: u32 = 2;

#[derive(Resource, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    version: u32,
    pub difficulty: Difficulty,
    pub sensitivity: f64,
    pub invert_look: bool,
    /// How far a gamepad's stick may tilt and count as at rest.
    pub dead_zone: f64,
    /// Of all but the music.
    pub volume: f64,
    pub music_volume: f64,
    /// Whether sounds are written out too.
    pub captions: bool,
    pub fov: f64,
    /// The frame's size as a fraction of the window's.
    pub render_scale: f64,
    /// Whether the frame shrinks below that when it takes too long to paint.
    pub holds_frame_rate: bool,
    pub quality: Quality,
    pub fullscreen: bool,
    pub view_bob: bool,
    /// Whether the minimap and projection panel are showing.
    pub overlay: bool,
    /// The controls stay on screen until they have been used for a while.
    pub knows_controls: bool,
    pub bindings: Bindings,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: VERSION,
            difficulty: Difficulty::Normal,
            sensitivity: 1.0,
            invert_look: false,
            dead_zone: 0.25,
            volume: 0.7,
            music_volume: 0.6,
            captions: false,
            fov: Lens::default().fov,
            render_scale: 1.0,
            holds_frame_rate: true,
            quality: Quality::default(),
            fullscreen: false,
            view_bob: true,
            overlay: true,
            knows_controls: false,
            bindings: Bindings::default(),
        }
    }
}

impl Settings {
    pub const SENSITIVITY: RangeInclusive<f64> = 0.1..=5.0;
    pub const DEAD_ZONE: RangeInclusive<f64> = 0.0..=0.6;
    pub const RENDER_SCALE: RangeInclusive<f64> = 0.1..=1.0;

    pub fn parse(file: &str, text: &str) -> Result<Self, Report> {
        // Version 1 lacks only some fields, and those take their defaults.
        let settings = Self { version: VERSION, ..parse::strictly(file, text, VERSION)? };
        let numbers = [
            ("sensitivity", settings.sensitivity, Self::SENSITIVITY),
            ("dead_zone", settings.dead_zone, Self::DEAD_ZONE),
            ("volume", settings.volume, limits::FRACTION),
            ("music_volume", settings.music_volume, limits::FRACTION),
            ("fov", settings.fov, Lens::FOV),
            ("render_scale", settings.render_scale, Self::RENDER_SCALE),
        ];
        let fault = |(field, value, range)| {
            Some(Problem::error(Place::field(field), limits::within(&format!("`{field}`"), value, range).err()?))
        };
        match numbers.into_iter().filter_map(fault).collect::<Vec<_>>() {
            problems if problems.is_empty() => Ok(settings),
            problems => Err(Report::new(file, text, problems)),
        }
    }
}
