//! Effects, placed left and right and fading with distance, and each level's ambience.

use bevy::{audio::Volume, math::DVec2, prelude::*};

use super::settings::Settings;
use crate::{
    game::{Arena, Cue, Player, Pose, Sound},
    level::{Ambience, library},
    world::heading,
};

/// A sound is half as loud this many cells away.
const HALF_LOUD: f64 = 5.0;
const AMBIENCE_VOLUME: f64 = 0.5;
const MOST_VOICES: usize = 24;
/// With no sound card nothing ever finishes playing, so a voice is also ended by the clock.
const LONGEST_SECONDS: f32 = 4.0;
/// The generator writes plain mono WAV files, whose samples start here.
const WAV_HEADER: usize = 44;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (play_cues, end_voices, play_ambience));
}

#[derive(Component)]
struct Voice(Timer);

#[derive(Component, PartialEq)]
struct Loop(Ambience);

/// The file of a sound or an ambience: `EnemyHit` is `sounds/enemy_hit.wav`.
fn wav(sound: impl std::fmt::Debug) -> Option<&'static [u8]> {
    let snake = format!("{sound:?}")
        .chars()
        .map(|c| if c.is_uppercase() { format!("_{c}") } else { c.into() })
        .collect::<String>();
    library::asset(&format!("sounds/{}.wav", snake[1..].to_lowercase()))
}

/// How loud a sound at `source` is in the left ear and the right.
fn loudness(listener: &Pose, source: Option<DVec2>) -> [f64; 2] {
    let offset = source.map_or(DVec2::ZERO, |source| source - listener.at);
    let rightness = 0.8 * offset.dot(heading(listener.facing).perp()) / offset.length().max(1.0);
    let nearness = 1.0 / (1.0 + offset.length_squared() / (HALF_LOUD * HALF_LOUD));
    [1.0 - rightness, 1.0 + rightness].map(|share| (share / 2.0).sqrt() * nearness)
}

/// A mono WAV file as a stereo one. Bevy's own spatial audio never takes the far ear below half volume.
fn panned(mono: &[u8], loudness: [f64; 2]) -> Vec<u8> {
    let (header, samples) = mono.split_at(WAV_HEADER);
    let mut stereo = header.to_vec();
    // The channel count, the bytes a second and the bytes a sample all double.
    for (at, bytes) in [(22, 2), (28, 4), (32, 2), (40, 4)] {
        let value = header[at..at + bytes].iter().rev().fold(0, |value, &byte| value << 8 | u32::from(byte));
        stereo[at..at + bytes].copy_from_slice(&(value * 2).to_le_bytes()[..bytes]);
    }
    stereo[4..8].copy_from_slice(&((WAV_HEADER - 8 + 2 * samples.len()) as u32).to_le_bytes());
    for &sample in samples.as_chunks().0 {
        stereo.extend(
            loudness.iter().flat_map(|ear| ((f64::from(i16::from_le_bytes(sample)) * ear) as i16).to_le_bytes()),
        );
    }
    stereo
}

fn play_cues(
    mut commands: Commands,
    mut cues: MessageReader<Cue>,
    listener: Single<&Pose, With<Player>>,
    settings: Res<Settings>,
    voices: Query<(), With<Voice>>,
    mut sources: ResMut<Assets<AudioSource>>,
) {
    let mut started: Vec<Sound> = Vec::new();
    for cue in cues.read() {
        let &Cue::Sound(sound, source) = cue else { continue };
        let loudness = loudness(&listener, source).map(|ear| ear * settings.volume);
        let is_heard = loudness[0] + loudness[1] > 0.02 && !started.contains(&sound) && voices.count() < MOST_VOICES;
        if let Some(mono) = wav(sound).filter(|_| is_heard) {
            started.push(sound);
            let player = AudioPlayer::new(sources.add(AudioSource { bytes: panned(mono, loudness).into() }));
            commands.spawn((
                player,
                PlaybackSettings::DESPAWN,
                Voice(Timer::from_seconds(LONGEST_SECONDS, TimerMode::Once)),
            ));
        }
    }
}

fn end_voices(mut commands: Commands, time: Res<Time<Real>>, mut voices: Query<(Entity, &mut Voice)>) {
    for (entity, mut voice) in &mut voices {
        if voice.0.tick(time.delta()).is_finished() {
            commands.entity(entity).try_despawn();
        }
    }
}

fn play_ambience(
    mut commands: Commands,
    (arena, settings): (Res<Arena>, Res<Settings>),
    playing: Option<Single<(Entity, &Loop, Option<&mut AudioSink>)>>,
    mut sources: ResMut<Assets<AudioSource>>,
) {
    let file = &arena.level.file;
    let wanted = file.ambience.unwrap_or(if file.sky.is_some() { Ambience::Wind } else { Ambience::Halls });
    let volume = Volume::Linear((settings.volume * AMBIENCE_VOLUME) as f32);
    match playing.map(Single::into_inner) {
        Some((entity, current, _)) if current.0 != wanted => commands.entity(entity).despawn(),
        Some((.., sink)) => sink.into_iter().for_each(|mut sink| sink.set_volume(volume)),
        None => {
            if let Some(bytes) = wav(wanted) {
                let player = AudioPlayer::new(sources.add(AudioSource { bytes: bytes.into() }));
                commands.spawn((player, PlaybackSettings::LOOP.with_volume(volume), Loop(wanted)));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use bevy::audio::{Decodable, Source};

    use super::*;

    #[test]
    fn a_sound_to_the_right_is_louder_in_the_right_ear_and_fades_with_distance() {
        let facing_east = Pose::new(0.0, 0.0);
        let energy = |source: DVec2| {
            let bytes = panned(wav(Sound::EnemyHit).unwrap(), loudness(&facing_east, Some(source))).into();
            let decoder = AudioSource { bytes }.decoder();
            assert_eq!(decoder.channels().get(), 2);
            decoder.enumerate().fold([0.0; 2], |mut ears, (index, sample)| {
                ears[index % 2] += sample * sample;
                ears
            })
        };
        let ([left, right], [_, far_right]) = (energy(DVec2::new(0.0, 2.0)), energy(DVec2::new(0.0, 12.0)));
        assert!(right > 5.0 * left && left > 0.0);
        assert!(right > 10.0 * far_right && far_right > 0.0);
    }
}
