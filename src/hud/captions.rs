//! Sounds in words, each with an arrow to where it came from.

use std::{collections::BTreeMap, sync::LazyLock};

use bevy::{math::DVec2, prelude::*};
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, Rect, Stroke, vec2},
};

use crate::{
    app::{Viewport, theme},
    engine::{PlaySound, Player, Pose},
    level::library,
    window::settings::Settings,
};

const SECONDS: f32 = 2.5;
const MOST_SHOWN: usize = 5;
/// A sound from further than this many cells is too faint to mention.
const EARSHOT: f64 = 24.0;

static CAPTIONS: LazyLock<BTreeMap<String, String>> = LazyLock::new(|| library::manifest("captions.ron"));

pub(super) struct Caption {
    text: &'static str,
    at: Option<DVec2>,
    seconds_left: f32,
}

pub(super) fn show(
    mut contexts: EguiContexts,
    viewport: Res<Viewport>,
    settings: Res<Settings>,
    time: Res<Time<Virtual>>,
    pose: Single<&Pose, With<Player>>,
    mut sounds: MessageReader<PlaySound>,
    mut captions: Local<Vec<Caption>>,
) -> Result {
    for sound in sounds.read().filter(|sound| sound.at.is_none_or(|at| at.distance(pose.at) < EARSHOT)) {
        let Some(text) = CAPTIONS.get(&sound.name).filter(|_| settings.captions) else { continue };
        let caption = Caption { text, at: sound.at, seconds_left: SECONDS };
        // One that is repeated keeps its line, so that the list holds still.
        match captions.iter().position(|other| other.text == text) {
            Some(index) => captions[index] = caption,
            None => captions.push(caption),
        }
    }
    captions.iter_mut().for_each(|caption| caption.seconds_left -= time.delta_secs());
    captions.retain(|caption| caption.seconds_left > 0.0);

    let (painter, scale) = super::canvas(contexts.ctx_mut()?, &viewport);
    let mut corner = viewport.area.left_bottom() + vec2(12.0, -168.0) * scale;
    for caption in captions.iter().rev().take(MOST_SHOWN) {
        let opacity = (caption.seconds_left * 2.0).min(1.0);
        let color = theme::PARCHMENT.gamma_multiply(opacity);
        let galley = painter.layout_no_wrap(caption.text.into(), theme::lettering(17.0 * scale), color);
        let plate = Rect::from_min_size(corner, vec2(galley.size().x + 42.0 * scale, 26.0 * scale));
        painter.rect_filled(plate, 4.0, theme::NIGHT.gamma_multiply(0.88 * opacity));
        let start = plate.left_center() + vec2(32.0 * scale, 0.0);
        painter.galley(Align2::LEFT_CENTER.anchor_size(start, galley.size()).min, galley, color);
        if let Some(towards) = caption.at.and_then(|at| (at - pose.at).try_normalize()) {
            let arrow = egui::Vec2::angled(super::screen_angle(&pose, towards)) * 16.0 * scale;
            let tail = plate.left_center() + vec2(16.0 * scale, 0.0) - arrow / 2.0;
            painter.arrow(tail, arrow, Stroke::new(2.0 * scale, theme::BRASS.gamma_multiply(opacity)));
        }
        corner.y -= 29.0 * scale;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_built_in_sound_has_a_caption_but_the_player_s_own_and_the_loops() {
        let own =
            ["step", "mirror_", "jump", "land", "beam", "prism", "great_prism", "impact", "hurt", "death", "exit"];
        let shown_otherwise = ["pickup", "key", "treasure", "secret", "menu", "wind", "halls", "water"];
        for name in library::sound_names() {
            let needs_none = own.iter().chain(&shown_otherwise).any(|start| name.starts_with(start));
            assert_ne!(CAPTIONS.contains_key(name), needs_none, "{name}");
        }
        assert!(CAPTIONS.keys().all(|name| library::sound_names().any(|known| known == name)));
    }
}
