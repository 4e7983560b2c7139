//! Sound files as authors bring them.

use fastrand::Rng;

use crate::{level::library, world::Clip};

/// A quarter of a second of 440 Hz at half of full scale, in stereo at 22,050 samples a second.
const OGG: &[u8] = include_bytes!("../../../tests/fixtures/game/tone.ogg");
/// The same tone.
const FLAC: &[u8] = include_bytes!("../../../tests/fixtures/tone.flac");
const MP3: &[u8] = include_bytes!("../../../tests/fixtures/tone.mp3");

/// A WAV file with a chunk of an editor's own before its samples.
fn wav(format: u16, channels: u16, rate: u32, bits: u16, samples: &[u8]) -> Vec<u8> {
    let frame = channels * bits / 8;
    let chunk = |name: &[u8], body: &[u8]| [name, &(body.len() as u32).to_le_bytes(), body].concat();
    let header: [&[u8]; 6] = [
        &format.to_le_bytes(),
        &channels.to_le_bytes(),
        &rate.to_le_bytes(),
        &(rate * u32::from(frame)).to_le_bytes(),
        &frame.to_le_bytes(),
        &bits.to_le_bytes(),
    ];
    let chunks = [chunk(b"fmt ", &header.concat()), chunk(b"JUNK", &[0; 28]), chunk(b"data", samples)];
    chunk(b"RIFF", &[b"WAVE", &chunks.concat()[..]].concat())
}

#[test]
fn every_usual_kind_of_wav_file_gives_the_same_samples() {
    let half = 0.5_f32.to_le_bytes();
    for (format, channels, bits, frame) in [
        (1, 1, 8, vec![192]),
        (1, 1, 16, vec![0, 64]),
        (1, 2, 16, vec![0, 96, 0, 32]),
        (1, 1, 24, vec![0, 0, 64]),
        (3, 2, 32, [half, half].concat()),
    ] {
        let clip = Clip::decode(wav(format, channels, 8000, bits, &frame.repeat(4000))).unwrap();
        assert!(clip.seconds() == 0.5 && clip.samples.iter().all(|&sample| sample == 0.5), "{bits} bits");
    }
}

#[test]
fn a_compressed_file_keeps_its_pitch_and_its_loudness() {
    for file in [OGG, FLAC, MP3] {
        let clip = Clip::decode(file.into()).unwrap();
        let cycles = clip.samples.windows(2).filter(|pair| pair[0] < 0.25 && pair[1] >= 0.25).count();
        let peak = clip.samples.iter().copied().fold(0.0, f32::max);
        assert!(clip.rate == 22_050 && cycles.abs_diff(110) <= 3 && (0.45..0.6).contains(&peak), "{cycles}, {peak}");
    }
}

#[test]
fn every_built_in_sound_decodes() {
    assert!(library::sound_names().count() > 30 && library::sound_names().all(|name| Clip::built_in(name).is_some()));
}

#[test]
fn a_bad_sound_is_refused_with_its_cause() {
    for (bytes, cause) in [
        (b"MThd, a MIDI file".to_vec(), "not a WAV, FLAC, Ogg or MP3"),
        (wav(1, 1, 8000, 16, &[]), "holds no sound"),
        (wav(1, 1, 0, 16, &[0; 4]), "sample rate"),
        (wav(85, 1, 8000, 16, &[0; 4]), "not PCM"),
        (wav(1, 1, 1000, 8, &[0; 31_000]), "limit of 30 seconds"),
        (OGG[..40].to_vec(), "damaged"),
    ] {
        let message = Clip::decode(bytes).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_damaged_sound_is_refused_or_is_safe_to_play() {
    let mut rng = Rng::with_seed(3);
    for whole in [OGG.to_vec(), FLAC.to_vec(), MP3.to_vec(), wav(1, 2, 8000, 16, &[7; 400])] {
        for _ in 0..1000 {
            let mut bytes = whole.clone();
            let at = rng.usize(..if rng.clone().bool() { 80 } else { bytes.len() });
            bytes[at] = [0, 255, rng.u8(..)][rng.usize(..3)];
            assert!(Clip::decode(bytes).ok().is_none_or(|clip| clip.samples.iter().all(|sample| sample.abs() <= 1.0)));
        }
    }
}
