//! Enemies that vanish, and step out of the portal that is nearest to the player.

use bevy_ecs::prelude::*;
use rayhold::{Clock, CurrentLevel, Id, PlaySound, Player, Pose, PreviousPose, TICK};

use super::{super::combat::sparks, Enemy, Post, State};

/// It comes out no nearer than this to the player, and does not vanish for a shorter way than this.
const ELBOW_ROOM: f64 = 1.2;
/// The player has this many seconds to turn round before it may attack.
const ARRIVING_SECONDS: f64 = 0.6;
/// Above the feet.
const EYE_HEIGHT: f64 = 0.45;

type Blinker<'a> = (&'a Id, &'a mut Enemy, &'a mut Pose, &'a mut PreviousPose, &'a Post);

pub(super) fn blink(
    mut commands: Commands,
    level: Res<CurrentLevel>,
    mut clock: ResMut<Clock>,
    player: Single<&Pose, With<Player>>,
    mut enemies: Query<Blinker, Without<Player>>,
    mut sounds: MessageWriter<PlaySound>,
) {
    // One portal lets out one of them at a time.
    let mut used = Vec::new();
    for (_, mut enemy, mut pose, mut previous, post) in enemies.iter_mut().sort::<&Id>() {
        let Some(kind) = level.level().kinds().enemies.get(&enemy.kind) else { continue };
        let Some(blink) = &kind.blink else { continue };
        enemy.blink_wait = (enemy.blink_wait - TICK).max(0.0);
        if enemy.blink_wait > 0.0 || !matches!(enemy.state, State::Idle | State::Hunt) {
            continue;
        }
        let is_usable = |mouth: &Pose| {
            (ELBOW_ROOM..blink.range).contains(&mouth.at.distance(player.at))
                && mouth.at.distance(pose.at) > ELBOW_ROOM
                && mouth.at.distance(post.pose.at) < kind.sight
                && level.line_of_touch(mouth.point(EYE_HEIGHT), player.point(EYE_HEIGHT))
        };
        let nearest =
            level.portal_mouths().filter(is_usable).min_by_key(|mouth| mouth.at.distance(player.at).to_bits());
        let Some(mouth) = nearest else { continue };
        if used.contains(&mouth) {
            enemy.blink_wait = blink.every / 2.0;
            continue;
        }
        used.push(mouth);

        for place in [*pose, mouth] {
            sparks::scatter(&mut commands, &mut clock, place.point(EYE_HEIGHT), 16);
        }
        *pose = mouth;
        previous.clear();
        enemy.blink_wait = blink.every;
        enemy.enter(State::Hunt, ARRIVING_SECONDS);
        sounds.write(PlaySound::at("blink", mouth.at));
    }
}
