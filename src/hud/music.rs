//! Chooses the theme that suits the moment.

use bevy::prelude::*;

use crate::{
    app::{
        Mode,
        flow::{Flow, is_lab},
    },
    engine::{CurrentLevel, LevelStarted, Outcome, PlaySound, Player, Pose},
    game::enemies::Enemy,
    window::music::{Music, Theme},
};

/// An enemy that knows of the player makes it a fight from this near, in cells.
const FIGHT_RANGE: f64 = 14.0;
/// The fight's theme goes on for this many seconds after one, so that a lull does not end it.
const LULL_SECONDS: f32 = 4.0;
/// The sound that starts the ending's theme.
const KINDLING: &str = "kindle";

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Mood>().add_systems(Update, (follow_play, choose).chain());
}

#[derive(Resource, Default)]
struct Mood {
    /// Seconds left of the fight's theme.
    fighting: f32,
    is_kindled: bool,
}

fn follow_play(
    mut mood: ResMut<Mood>,
    time: Res<Time<Virtual>>,
    player: Single<&Pose, With<Player>>,
    enemies: Query<(&Enemy, &Pose)>,
    mut starts: MessageReader<LevelStarted>,
    mut sounds: MessageReader<PlaySound>,
) {
    if starts.read().count() > 0 {
        *mood = Mood::default();
    }
    let is_fight = enemies.iter().any(|(enemy, pose)| enemy.is_alert() && pose.at.distance(player.at) < FIGHT_RANGE);
    mood.fighting = if is_fight { LULL_SECONDS } else { mood.fighting - time.delta_secs() };
    mood.is_kindled |= sounds.read().filter(|sound| sound.name == KINDLING).count() > 0;
}

fn choose(
    mood: Res<Mood>,
    mode: Res<State<Mode>>,
    flow: Res<Flow>,
    current: Res<CurrentLevel>,
    outcome: Res<Outcome>,
    mut music: ResMut<Music>,
) {
    let is_last = flow.campaign.levels.last() == Some(&current.level.origin);
    music.0 = match (**mode, *outcome) {
        (Mode::Title, _) => Some(Theme::Title),
        (Mode::Editing, _) | (_, Outcome::Dead) => None,
        _ if is_lab(&current.level) => None,
        _ if mood.is_kindled => Some(Theme::Ending),
        (_, Outcome::Finished) => Some(if is_last { Theme::Ending } else { Theme::Title }),
        _ if mood.fighting > 0.0 => Some(Theme::Fighting),
        _ => Some(Theme::Exploring),
    };
}
