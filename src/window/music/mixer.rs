//! Fades the wanted theme in, and the others out.

use bevy::{
    audio::{AddAudioSource, AudioPlugin, Volume},
    prelude::*,
};

use super::{Music, Theme, sampler::Performance};
use crate::window::settings::Settings;

const FADE_SECONDS: f32 = 2.0;

pub fn plugin(app: &mut App) {
    if app.is_plugin_added::<AudioPlugin>() {
        app.add_audio_source::<Performance>().add_systems(Update, (start_theme, fade).chain());
    }
}

/// A theme that has been started. Once it has faded out it waits, and so goes on from where it was.
#[derive(Component)]
struct Track {
    theme: Theme,
    /// From 0 to 1.
    level: f32,
}

impl Track {
    /// Moves towards being heard or not, and returns its gain. Two that cross keep their loudness between them.
    fn fade(&mut self, music: Music, seconds: f32) -> f32 {
        let way = if music.0 == Some(self.theme) { 1.0 } else { -1.0 };
        self.level = (self.level + way * seconds / FADE_SECONDS).clamp(0.0, 1.0);
        self.level.sqrt()
    }
}

fn start_theme(
    mut commands: Commands,
    music: Res<Music>,
    tracks: Query<&Track>,
    mut sources: ResMut<Assets<Performance>>,
) {
    if let Some(theme) = music.0.filter(|&theme| tracks.iter().all(|track| track.theme != theme)) {
        let player = AudioPlayer(sources.add(Performance::new(theme)));
        commands.spawn((player, PlaybackSettings::ONCE.with_volume(Volume::SILENT), Track { theme, level: 0.0 }));
    }
}

fn fade(
    music: Res<Music>,
    settings: Res<Settings>,
    time: Res<Time<Real>>,
    mut tracks: Query<(&mut Track, &mut AudioSink)>,
) {
    for (mut track, mut sink) in &mut tracks {
        let gain = track.fade(*music, time.delta_secs()) * settings.music_volume as f32;
        sink.set_volume(Volume::Linear(gain));
        if gain > 0.0 { sink.play() } else { sink.pause() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_theme_fades_into_another_at_an_even_loudness() {
        let mut tracks = [Track { theme: Theme::Exploring, level: 1.0 }, Track { theme: Theme::Fighting, level: 0.0 }];
        let mut step = || tracks.each_mut().map(|track| track.fade(Music(Some(Theme::Fighting)), FADE_SECONDS / 4.0));
        for _ in 0..3 {
            let [old, new] = step();
            assert!(old > 0.0 && new > 0.0 && (old * old + new * new - 1.0).abs() < 1e-6);
        }
        assert_eq!(step(), [0.0, 1.0]);
    }
}
