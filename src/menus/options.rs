//! The rows of the settings page.

use std::ops::RangeInclusive;

use crate::{engine::Difficulty, render::Quality, window::settings::Settings};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Difficulty,
    Sensitivity,
    InvertLook,
    DeadZone,
    Volume,
    MusicVolume,
    Captions,
    Fov,
    Quality,
    RenderScale,
    HoldFrameRate,
    Fullscreen,
    ViewBob,
}

impl Setting {
    /// Each setting with its name and its value in words.
    pub fn all(settings: &Settings) -> [(Self, &'static str, String); 13] {
        let on_or_off = |is_on: bool| if is_on { "On" } else { "Off" }.to_owned();
        let percent = |fraction: f64| format!("{:.0}%", fraction * 100.0);
        [
            (Self::Difficulty, "Difficulty", format!("{:?}", settings.difficulty)),
            (Self::Sensitivity, "Sensitivity", format!("{:.1}", settings.sensitivity)),
            (Self::InvertLook, "Invert look", on_or_off(settings.invert_look)),
            (Self::DeadZone, "Stick dead zone", percent(settings.dead_zone)),
            (Self::Volume, "Sound volume", percent(settings.volume)),
            (Self::MusicVolume, "Music volume", percent(settings.music_volume)),
            (Self::Captions, "Captions", on_or_off(settings.captions)),
            (Self::Fov, "Field of view", format!("{:.0}", settings.fov)),
            (Self::Quality, "Quality", settings.quality.name().into()),
            (Self::RenderScale, "Render scale", percent(settings.render_scale)),
            (Self::HoldFrameRate, "Hold frame rate", on_or_off(settings.holds_frame_rate)),
            (Self::Fullscreen, "Fullscreen", on_or_off(settings.fullscreen)),
            (Self::ViewBob, "View bob", on_or_off(settings.view_bob)),
        ]
    }

    /// Moves the setting one notch; `way` is -1 or 1.
    pub fn adjust(self, settings: &mut Settings, way: i8) {
        let notch = |value: &mut f64, per_unit: f64, range: RangeInclusive<f64>| {
            *value = (((*value * per_unit).round() + f64::from(way)) / per_unit).clamp(*range.start(), *range.end());
        };
        match self {
            Self::Difficulty => {
                let index = (settings.difficulty as i8 + way).rem_euclid(3);
                settings.difficulty = [Difficulty::Easy, Difficulty::Normal, Difficulty::Hard][index as usize];
            }
            Self::Sensitivity => notch(&mut settings.sensitivity, 10.0, Settings::SENSITIVITY),
            Self::DeadZone => notch(&mut settings.dead_zone, 20.0, Settings::DEAD_ZONE),
            Self::Volume => notch(&mut settings.volume, 10.0, 0.0..=1.0),
            Self::MusicVolume => notch(&mut settings.music_volume, 10.0, 0.0..=1.0),
            Self::Captions => settings.captions ^= true,
            Self::Fov => notch(&mut settings.fov, 0.5, 40.0..=130.0),
            Self::RenderScale => notch(&mut settings.render_scale, 10.0, Settings::RENDER_SCALE),
            Self::Quality => settings.quality = Quality::ALL[(settings.quality as i8 + way).rem_euclid(3) as usize],
            Self::HoldFrameRate => settings.holds_frame_rate ^= true,
            Self::InvertLook => settings.invert_look ^= true,
            Self::Fullscreen => settings.fullscreen ^= true,
            Self::ViewBob => settings.view_bob ^= true,
        }
    }
}
