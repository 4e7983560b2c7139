//! Puts optics and their steady beams in a scene.
//!
//! Each colour has its shapes, which drift along its beams and hang over its receivers, so no hue has to be told apart.

use glam::DVec3;

use super::Scene;
use crate::{
    level::optics::OpticKind,
    world::{
        Art,
        beams::{BEAM_HEIGHT, Shining, Stretch},
        light::Lamp,
        look::{Billboard, Ribbon},
        optics::Placed,
        trig,
    },
};

const BEAM_WIDTH: f64 = 0.1;
/// Shapes follow each other along a beam this many cells apart, at this many cells a second.
const GLYPH_SPACING: f64 = 1.25;
const GLYPH_SPEED: f64 = 0.9;
const GLYPH_SCALE: f64 = 0.42;
/// Only so many cells of a stretch get shapes. The rest is too far off to show them.
const GLYPH_REACH: f64 = 24.0;
/// Of a glyph's sprite.
const GLYPH_HEIGHT: f64 = 0.2;
/// The shapes that a receiver wants hang from here up, above its feet.
const OVER_RECEIVER: f64 = 0.58;
/// The light at the end of a beam hangs this far before it, so that it is outside the wall.
const SPOT_BEFORE_END: f64 = 0.25;

impl Scene {
    pub fn add_optics(&mut self, art: &Art, optics: &[Placed], shining: &Shining, seconds: f64) {
        for (index, optic) in optics.iter().enumerate() {
            let is_lit = shining.is_lit(index, optic);
            let Some(sheet) = optic.kind.sprite(is_lit).and_then(|name| art.sprite(name)) else { continue };
            let frame = sheet.frame_at(seconds);
            self.sprites
                .push(Billboard { frame, ..Billboard::new(sheet, optic.feet.truncate(), optic.feet.z, optic.facing) });
            if optic.kind == OpticKind::Receiver {
                let is_refusing = shining.on_optics[index].is_some() && !is_lit;
                self.add_wish(art, optic, is_refusing, seconds);
            }
        }
        for stretch in &shining.stretches {
            self.add_stretch(art, stretch, seconds);
        }
    }

    /// Shows what a receiver wants. Its shapes throb while it gets another colour.
    fn add_wish(&mut self, art: &Art, receiver: &Placed, is_refusing: bool, seconds: f64) {
        let scale = if is_refusing { 1.0 + 0.25 * trig::sin_cos(seconds * 9.0).0 } else { 1.0 };
        for (row, glyph) in (0..).zip(receiver.color.glyphs()) {
            let middle = receiver.feet + DVec3::Z * (OVER_RECEIVER + (f64::from(row) + 0.5) * GLYPH_HEIGHT);
            self.add_glyph(art, glyph, middle, scale);
        }
    }

    fn add_stretch(&mut self, art: &Art, stretch: &Stretch, seconds: f64) {
        let Stretch { from, to, color, is_stopped } = *stretch;
        self.beams.push(Ribbon { ends: [from, to], color: color.fractions(), width: BEAM_WIDTH, opacity: 1.0 });

        let (direction, length) = (to - from).normalize_and_length();
        let glyphs = color.glyphs();
        let spacing = GLYPH_SPACING / glyphs.len() as f64;
        for (index, glyph) in glyphs.iter().enumerate() {
            let mut along = (seconds * GLYPH_SPEED + index as f64 * spacing) % GLYPH_SPACING;
            while along < length.min(GLYPH_REACH) {
                self.add_glyph(art, glyph, from + direction * along, GLYPH_SCALE);
                along += GLYPH_SPACING;
            }
        }
        if is_stopped {
            let spot = to - direction * SPOT_BEFORE_END.min(length);
            let lamp = Lamp::steady(color.fractions() * 1.3, 1.8, BEAM_HEIGHT);
            self.add_light(lamp.shine(spot.truncate(), spot.z - BEAM_HEIGHT), seconds);
        }
    }

    fn add_glyph(&mut self, art: &Art, name: &str, middle: DVec3, scale: f64) {
        let base = middle.z - GLYPH_HEIGHT * scale / 2.0;
        let glyph = art.sprite(name).map(|sheet| Billboard::new(sheet, middle.truncate(), base, 0.0));
        self.sprites.extend(glyph.map(|glyph| Billboard { scale, ..glyph }));
    }
}
