//! A sound, decoded from a WAV, FLAC, Ogg Vorbis or MP3 file.

use std::{
    collections::HashMap,
    io::{Cursor, ErrorKind},
    sync::{Arc, LazyLock, OnceLock},
};

use symphonia::core::{audio::SampleBuffer, errors::Error, formats::FormatOptions, io::MediaSourceStream};

use crate::level::{library, limits};

/// In samples a second.
const RATES: std::ops::RangeInclusive<u32> = 1000..=384_000;
/// How each kind of file starts. The last is an MP3's tags.
const SIGNATURES: [&[u8]; 4] = [b"RIFF", b"fLaC", b"OggS", b"ID3"];

/// One channel, as the game sets each sound left or right itself. Cloning it is cheap.
#[derive(Clone, Debug)]
pub struct Clip {
    /// From -1 to 1.
    pub samples: Arc<[f32]>,
    /// Samples a second.
    pub rate: u32,
}

impl Clip {
    /// A built-in sound. Each is decoded once, when it is first wanted.
    pub fn built_in(name: &str) -> Option<Self> {
        static CLIPS: LazyLock<HashMap<&str, OnceLock<Option<Clip>>>> =
            LazyLock::new(|| library::sound_names().map(|name| (name, OnceLock::new())).collect());
        let decode = || Self::decode(library::asset(&format!("sounds/{name}.ogg"))?.into()).ok();
        CLIPS.get(name)?.get_or_init(decode).clone()
    }

    /// The contents decide the format, whatever the file's name says.
    pub fn decode(bytes: Vec<u8>) -> Result<Self, String> {
        let is_bare_mp3 = matches!(bytes[..], [0xff, 0xe0..=0xff, ..]);
        if !is_bare_mp3 && !SIGNATURES.iter().any(|signature| bytes.starts_with(signature)) {
            return Err("it is not a WAV, FLAC, Ogg or MP3 file".into());
        }
        // The decoder divides by the rate, and panics if that is 0.
        if wav_rate(&bytes).is_some_and(|rate| !RATES.contains(&rate)) {
            return Err(bad_rate());
        }
        // It may do the same for damage that we do not foresee.
        std::panic::catch_unwind(|| decode(bytes)).unwrap_or_else(|_| Err("it is damaged".into()))
    }

    pub fn seconds(&self) -> f64 {
        self.samples.len() as f64 / f64::from(self.rate)
    }
}

/// The sample rate that a WAV file's format chunk states.
fn wav_rate(bytes: &[u8]) -> Option<u32> {
    let mut chunks = bytes.strip_prefix(b"RIFF")?.get(8..)?;
    let number_at = |bytes: &[u8], at: usize| Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?));
    while !chunks.starts_with(b"fmt ") {
        let length = (number_at(chunks, 4)? as usize).checked_next_multiple_of(2)?;
        chunks = chunks.get(8..)?.get(length..)?;
    }
    number_at(chunks, 12)
}

fn bad_rate() -> String {
    format!("its sample rate must be from {} to {} Hz", RATES.start(), RATES.end())
}

fn explain(error: Error) -> String {
    match error {
        Error::Unsupported(_) => "it is damaged, or not PCM, ADPCM, FLAC, Vorbis or MP3: export it again".into(),
        error => format!("it is damaged ({error})"),
    }
}

fn decode(bytes: Vec<u8>) -> Result<Clip, String> {
    let stream = MediaSourceStream::new(Box::new(Cursor::new(bytes)), Default::default());
    let probe = symphonia::default::get_probe();
    // Without the encoder's padding, a loop has no gap.
    let gapless = FormatOptions { enable_gapless: true, ..FormatOptions::default() };
    let probed = probe.format(&Default::default(), stream, &gapless, &Default::default());
    let mut reader = probed.map_err(explain)?.format;
    let track = reader.default_track().ok_or("it holds no sound")?.clone();
    let codecs = symphonia::default::get_codecs();
    let mut decoder = codecs.make(&track.codec_params, &Default::default()).map_err(explain)?;
    let rate = track.codec_params.sample_rate.filter(|rate| RATES.contains(rate)).ok_or_else(bad_rate)?;

    let mut samples = Vec::new();
    loop {
        let packet = match reader.next_packet() {
            Ok(packet) if packet.track_id() == track.id => packet,
            Ok(_) => continue,
            // This is how the reader says that the file has ended.
            Err(Error::IoError(error)) if error.kind() == ErrorKind::UnexpectedEof => break,
            Err(error) => return Err(explain(error)),
        };
        let decoded = decoder.decode(&packet).map_err(explain)?;
        if decoded.frames() == 0 {
            continue;
        }
        let channels = decoded.spec().channels.count().max(1);
        let mut interleaved = SampleBuffer::<f32>::new(decoded.frames() as u64, *decoded.spec());
        interleaved.copy_interleaved_ref(decoded);
        let mix = |frame: &[f32]| frame.iter().sum::<f32>() / channels as f32;
        let tame = |sample: f32| if sample.is_nan() { 0.0 } else { sample.clamp(-1.0, 1.0) };
        samples.extend(interleaved.samples().chunks(channels).map(mix).map(tame));
        if samples.len() > limits::SOUND_SECONDS * rate as usize {
            return Err(format!("it is longer than the sound length limit of {} seconds", limits::SOUND_SECONDS));
        }
    }
    if samples.is_empty() {
        return Err("it holds no sound".into());
    }
    Ok(Clip { samples: samples.into(), rate })
}
