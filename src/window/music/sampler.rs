//! Plays a score round and round. A note is its instrument's one sample, played faster or slower.

use std::{sync::Arc, time::Duration};

use bevy::{
    audio::{ChannelCount, SampleRate, Source},
    prelude::*,
};
use serde::Deserialize;

use super::Theme;
use crate::{level::library, world::Clip};

/// Frames a second, each of a left sample and a right one.
const RATE: u32 = 44_100;

/// As assets/music/ has it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Score {
    #[serde(rename = "version")]
    _version: u32,
    /// Beats a minute.
    tempo: f64,
    beats: f64,
    parts: Vec<Part>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Part {
    instrument: String,
    /// The MIDI pitch of the instrument's sample.
    pitch: f64,
    gain: f32,
    /// From -1 at the left to 1.
    pan: f32,
    /// Seconds in which a note dies away after its length.
    release: f64,
    /// The beat that each starts on, its length in beats, its MIDI pitch and its loudness.
    notes: Vec<(f64, f64, u8, f32)>,
}

/// Its times are in frames.
#[derive(Clone)]
struct Note {
    start: u32,
    held: u32,
    release: u32,
    samples: Arc<[f32]>,
    /// Samples of its instrument for each frame.
    speed: f64,
    ears: [f32; 2],
}

impl Note {
    /// Its level this many frames after its start, or `None` once it is over.
    fn level_at(&self, age: u32) -> Option<f32> {
        let fade = 1.0 - age.saturating_sub(self.held) as f32 / self.release as f32;
        let position = f64::from(age) * self.speed;
        let index = position as usize;
        let &[before, after] = self.samples.get(index..)?.first_chunk()?;
        let level = before + (after - before) * (position - index as f64) as f32;
        (fade > 0.0).then_some(level * fade)
    }
}

#[derive(Asset, TypePath, Clone)]
pub struct Performance {
    /// In the order of their starts.
    notes: Arc<[Note]>,
    frames: u32,
    frame: u32,
    next_note: usize,
    /// The index and the age of each note that is sounding.
    voices: Vec<(usize, u32)>,
    /// The second half of a frame, until it has been asked for.
    right: Option<f32>,
}

impl Performance {
    pub fn new(theme: Theme) -> Self {
        let score: Score = library::manifest(&format!("music/{theme:?}.ron").to_lowercase());
        let frames_in = |seconds: f64| (seconds * f64::from(RATE)).round() as u32;
        let frames_of = |beats: f64| frames_in(beats * 60.0 / score.tempo);
        let mut notes = Vec::new();
        for part in &score.parts {
            let bytes = library::asset(&format!("music/instruments/{}.ogg", part.instrument)).unwrap_or_default();
            let clip = Clip::decode(bytes.into()).expect("the built-in scores are tested");
            let ears = [1.0 - part.pan, 1.0 + part.pan].map(|share| (share / 2.0).sqrt() * part.gain);
            notes.extend(part.notes.iter().map(|&(beat, length, pitch, loudness)| Note {
                start: frames_of(beat),
                held: frames_of(length),
                release: frames_in(part.release).max(1),
                samples: clip.samples.clone(),
                speed: ((f64::from(pitch) - part.pitch) / 12.0).exp2() * f64::from(clip.rate) / f64::from(RATE),
                ears: ears.map(|ear| ear * loudness),
            }));
        }
        notes.sort_by_key(|note| note.start);
        let frames = frames_of(score.beats);
        Self { notes: notes.into(), frames, frame: 0, next_note: 0, voices: Vec::new(), right: None }
    }

    fn next_frame(&mut self) -> [f32; 2] {
        while self.notes.get(self.next_note).is_some_and(|note| note.start <= self.frame) {
            self.voices.push((self.next_note, 0));
            self.next_note += 1;
        }
        self.frame += 1;
        // The last notes ring on over the first.
        if self.frame == self.frames {
            self.frame = 0;
            self.next_note = 0;
        }

        let mut mix = [0.0; 2];
        self.voices.retain_mut(|(index, age)| {
            let note = &self.notes[*index];
            let Some(level) = note.level_at(*age) else { return false };
            mix[0] += level * note.ears[0];
            mix[1] += level * note.ears[1];
            *age += 1;
            true
        });
        mix
    }
}

impl Iterator for Performance {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        self.right.take().or_else(|| {
            let [left, right] = self.next_frame();
            self.right = Some(right);
            Some(left)
        })
    }
}

impl Source for Performance {
    fn current_span_len(&self) -> Option<usize> {
        None
    }

    fn channels(&self) -> ChannelCount {
        ChannelCount::MIN.saturating_add(1)
    }

    fn sample_rate(&self) -> SampleRate {
        const { SampleRate::new(RATE).unwrap() }
    }

    fn total_duration(&self) -> Option<Duration> {
        None
    }
}

impl Decodable for Performance {
    type Decoder = Self;

    fn decoder(&self) -> Self {
        self.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_theme_plays_for_about_a_minute_or_more_never_clips_and_goes_round_again() {
        for theme in [Theme::Title, Theme::Exploring, Theme::Fighting, Theme::Ending] {
            let performance = Performance::new(theme);
            let round = 2 * performance.frames as usize;
            let second = 2 * RATE as usize;
            assert!(round > 55 * second, "{theme:?}");
            let samples: Vec<f32> = performance.take(round + 12 * second).collect();
            assert!(samples.iter().all(|sample| sample.abs() < 0.9), "{theme:?}");
            let is_heard = |stretch: &[f32]| stretch.iter().any(|sample| sample.abs() > 0.02);
            assert!(samples.chunks_exact(6 * second).all(is_heard), "{theme:?}");
            let [first, again] = [0, round].map(|start| &samples[start + 10 * second..][..second]);
            assert!(first.iter().zip(again).all(|(one, other)| (one - other).abs() < 1e-5), "{theme:?}");
        }
    }

    #[test]
    fn a_note_an_octave_up_reads_its_sample_twice_as_fast_and_dies_away() {
        let samples = (0..100_u8).map(f32::from).collect();
        let note = Note { start: 0, held: 10, release: 10, samples, speed: 2.0, ears: [1.0; 2] };
        assert_eq!([5, 15, 20].map(|age| note.level_at(age)), [Some(10.0), Some(15.0), None]);
    }
}
