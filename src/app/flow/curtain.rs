//! The moments after a level ends. The dead sink to the floor, and whoever reaches the exit rises and looks round.

use bevy::prelude::*;

use crate::{
    app::Mode,
    engine::{CurrentLevel, Outcome, Player, Pose},
    render::{Camera, Lens},
    window::{loading::Loader, screen::RaycastView},
};

/// Seconds before a menu opens.
const SECONDS: f64 = 2.0;
const FALL_SECONDS: f64 = 0.9;
const RISE_SECONDS: f64 = 7.0;
/// In cells.
const FALLEN_EYE: f64 = 0.07;
const RISE: f64 = 2.5;
const UNDER_CEILING: f64 = 0.25;

/// How the level ended, and how many seconds ago. `None` while it is being played.
#[derive(Resource, Default)]
pub struct Curtain(pub Option<(Outcome, f64)>);

impl Curtain {
    pub fn is_ready_for_menu(&self) -> bool {
        self.0.is_some_and(|(_, seconds)| seconds >= SECONDS)
    }
}

/// From 0 to 1, with a soft start and end.
fn eased(fraction: f64) -> f64 {
    let fraction = fraction.clamp(0.0, 1.0);
    fraction * fraction * (3.0 - 2.0 * fraction)
}

pub(super) fn run(
    mode: Res<State<Mode>>,
    (outcome, loader, current): (Res<Outcome>, Res<Loader>, Res<CurrentLevel>),
    time: Res<Time<Virtual>>,
    player: Single<(&Player, &Pose)>,
    mut curtain: ResMut<Curtain>,
    mut view: ResMut<RaycastView>,
) {
    if *mode != Mode::Playing || loader.is_waiting || *outcome == Outcome::Playing {
        curtain.0 = None;
        return;
    }
    let seconds = curtain.0.map_or(0.0, |(_, seconds)| seconds + time.delta_secs_f64());
    curtain.0 = Some((*outcome, seconds));

    let (player, pose) = *player;
    let eye = pose.elevation + Lens::default().eye_height * player.stance();
    let (floor, ceiling) = current.world.gap_at(pose.point(0.0)).unwrap_or((pose.elevation, eye));
    let (last_eye, last_pitch, duration, degrees_a_second) = match *outcome {
        Outcome::Dead => (floor + FALLEN_EYE, 16.0, FALL_SECONDS, -3.0),
        _ => ((eye + RISE).min(ceiling - UNDER_CEILING).max(eye), -4.0, RISE_SECONDS, 12.0),
    };
    let progress = eased(seconds / duration);
    let camera = Camera::at_start(&current.level)
        .at(pose.at.x, pose.at.y)
        .facing(pose.facing + (degrees_a_second * seconds * eased(seconds / SECONDS)) % 360.0)
        .pitch(player.pitch.lerp(last_pitch, progress))
        .elevation(eye.lerp(last_eye, progress));
    view.camera = Some(Camera { storey: current.storey_of(pose), ..camera });
}
