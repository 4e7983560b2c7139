//! Effects, placed left and right and fading with distance, each level's ambience, and its water.

use std::time::Duration;

use bevy::{
    audio::{AddAudioSource, AudioPlugin, ChannelCount, SampleRate, Source, Volume},
    math::DVec2,
    prelude::*,
};

use super::{
    music::{Music, Theme},
    settings::Settings,
};
use crate::{
    engine::{CurrentLevel, PlaySound, Player, Pose},
    level::Ambience,
    world::{self, Clip, cell_of, cells_between, centre_of},
};

/// A sound is half as loud this many cells away.
const HALF_LOUD: f64 = 5.0;
const AMBIENCE_VOLUME: f64 = 0.5;
/// Water is heard lapping from this many cells away.
const WATER_RANGE: i32 = 6;
const MOST_VOICES: usize = 24;

pub(super) fn plugin(app: &mut App) {
    if app.is_plugin_added::<AudioPlugin>() {
        app.add_audio_source::<Panned>().add_systems(Update, (play_effects, end_voices, play_ambience));
    }
}

/// A clip, and how loud it is in each ear. Bevy's own spatial audio never takes the far ear below half volume.
#[derive(Asset, TypePath, Clone)]
struct Panned {
    clip: Clip,
    ears: [f32; 2],
    /// How many samples have been played, left and right in turn.
    played: usize,
}

impl Iterator for Panned {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        let sample = self.clip.samples.get(self.played / 2)? * self.ears[self.played % 2];
        self.played += 1;
        Some(sample)
    }
}

impl Source for Panned {
    fn current_span_len(&self) -> Option<usize> {
        None
    }

    fn channels(&self) -> ChannelCount {
        ChannelCount::MIN.saturating_add(1)
    }

    fn sample_rate(&self) -> SampleRate {
        SampleRate::new(self.clip.rate).unwrap_or(SampleRate::MIN)
    }

    fn total_duration(&self) -> Option<Duration> {
        Some(Duration::from_secs_f64(self.clip.seconds()))
    }
}

impl Decodable for Panned {
    type Decoder = Self;

    fn decoder(&self) -> Self {
        self.clone()
    }
}

/// With no sound card nothing ever finishes playing, so an effect is also ended by the clock.
#[derive(Component)]
struct Voice(Timer);

#[derive(Component)]
struct Loop(&'static str);

/// How loud a sound at `source` is in the left ear and the right.
fn loudness(listener: &Pose, source: Option<DVec2>) -> [f64; 2] {
    let offset = source.map_or(DVec2::ZERO, |source| source - listener.at);
    let rightness = 0.8 * offset.dot(listener.forward().perp()) / offset.length().max(1.0);
    let nearness = 1.0 / (1.0 + offset.length_squared() / (HALF_LOUD * HALF_LOUD));
    [1.0 - rightness, 1.0 + rightness].map(|share| (share / 2.0).sqrt() * nearness)
}

fn play_effects(
    mut commands: Commands,
    mut sounds: MessageReader<PlaySound>,
    level: Res<CurrentLevel>,
    listener: Single<&Pose, With<Player>>,
    settings: Res<Settings>,
    voices: Query<(), With<Voice>>,
    mut sources: ResMut<Assets<Panned>>,
) {
    let mut started: Vec<&str> = Vec::new();
    for PlaySound { name, at } in sounds.read() {
        let ears = loudness(&listener, *at).map(|ear| (ear * settings.volume) as f32);
        let is_heard = ears[0] + ears[1] > 0.02;
        if !is_heard || started.contains(&name.as_str()) || voices.count() + started.len() >= MOST_VOICES {
            continue;
        }
        let Some(clip) = level.world.art.sound(name) else {
            warn_once!("there is no sound `{name}`: `rayhold list sounds` names the built-in ones");
            continue;
        };
        started.push(name);
        let voice = Voice(Timer::from_seconds(clip.seconds() as f32 + 1.0, TimerMode::Once));
        commands.spawn((AudioPlayer(sources.add(Panned { clip, ears, played: 0 })), PlaybackSettings::DESPAWN, voice));
    }
}

fn end_voices(mut commands: Commands, time: Res<Time<Real>>, mut voices: Query<(Entity, &mut Voice)>) {
    for (entity, mut voice) in &mut voices {
        if voice.0.tick(time.delta()).is_finished() {
            commands.entity(entity).try_despawn();
        }
    }
}

/// How loud the nearest water is, from 0 to 1.
fn water_nearby(world: &world::World, listener: &Pose) -> f64 {
    let own = cell_of(listener.at);
    let is_water = |&at: &DVec2| world.art.is_water(world.surface_below(at.extend(listener.elevation)));
    let water = cells_between(own - WATER_RANGE, own + WATER_RANGE).map(centre_of).filter(is_water);
    water.map(|at| 1.0 - at.distance(listener.at) / f64::from(WATER_RANGE)).fold(0.0, f64::max)
}

fn play_ambience(
    mut commands: Commands,
    (level, music): (Res<CurrentLevel>, Res<Music>),
    listener: Single<&Pose, With<Player>>,
    settings: Res<Settings>,
    global_volume: Res<GlobalVolume>,
    mut playing: Query<(Entity, &Loop, Option<&mut AudioSink>)>,
    mut sources: ResMut<Assets<Panned>>,
) {
    let file = &level.level.file;
    let behind = match file.ambience.unwrap_or(if file.sky.is_some() { Ambience::Wind } else { Ambience::Halls }) {
        // The halls drone in a minor key, and the ending is in the major.
        Ambience::Halls if music.0 == Some(Theme::Ending) => None,
        Ambience::Halls => Some("halls"),
        Ambience::Wind => Some("wind"),
        Ambience::Silence => None,
    };
    let loudnesses = [behind.map(|name| (name, 1.0)), Some(("water", water_nearby(&level.world, &listener)))];
    let mut wanted: Vec<_> = loudnesses.into_iter().flatten().filter(|&(_, loudness)| loudness > 0.0).collect();
    let volume = |loudness: f64| Volume::Linear((settings.volume * AMBIENCE_VOLUME * loudness) as f32);
    for (entity, Loop(name), sink) in &mut playing {
        match (wanted.extract_if(.., |(other, _)| other == name).next(), sink) {
            (None, _) => commands.entity(entity).despawn(),
            (Some((_, loudness)), Some(mut sink)) => sink.set_volume(volume(loudness) * global_volume.volume),
            (Some(_), None) => {}
        }
    }
    for (name, loudness) in wanted {
        let Some(clip) = Clip::built_in(name) else { continue };
        let player = AudioPlayer(sources.add(Panned { clip, ears: [1.0; 2], played: 0 }));
        commands.spawn((player, PlaybackSettings::LOOP.with_volume(volume(loudness)), Loop(name)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn water_is_heard_louder_the_nearer_it_is_and_the_loops_have_no_padding() {
        let level = crate::world::Level::from_text(
            r#"Level(version: 1, legend: {'.': Open(), '~': Open(floor: "water")}, map: ["~........."], player: (at: (1.5, 0.5)))"#,
        );
        assert_eq!([0.5, 3.5, 8.5].map(|x| water_nearby(&level.world, &Pose::new(x, 0.5))), [1.0, 0.5, 0.0]);
        let samples = ["wind", "halls", "water"].map(|name| Clip::built_in(name).unwrap().samples.len());
        assert_eq!(samples, [246_960, 246_960, 132_300]);
    }

    #[test]
    fn a_sound_to_the_right_is_louder_in_the_right_ear_and_fades_with_distance() {
        let facing_east = Pose::new(0.0, 0.0);
        let energy = |source: DVec2| {
            let ears = loudness(&facing_east, Some(source)).map(|ear| ear as f32);
            let decoder = Panned { clip: Clip::built_in("enemy_hit").unwrap(), ears, played: 0 }.decoder();
            assert_eq!(decoder.channels().get(), 2);
            decoder.enumerate().fold([0.0; 2], |mut ears, (index, sample)| {
                ears[index % 2] += sample * sample;
                ears
            })
        };
        let [left, right] = energy(DVec2::new(0.0, 2.0));
        let [_, far_right] = energy(DVec2::new(0.0, 12.0));
        assert!(right > 5.0 * left && left > 0.0);
        assert!(right > 10.0 * far_right && far_right > 0.0);
    }
}
