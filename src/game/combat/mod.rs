//! Weapons, shots, wounds and sparks.

pub mod shots;
pub mod sparks;
pub mod weapons;

use bevy_app::App;
use bevy_ecs::prelude::*;
use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::{Arena, Clock, Cue, Difficulty, Phase, Player, Populate, Pose, Sound, Tick, motion::Body};
use crate::world::cell_of;

pub const FULL_HEALTH: f64 = 100.0;
/// A floor that hurts does so in this many bites a second.
const BURNS_PER_SECOND: u64 = 3;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Populate, arm_player);
    let systems = (weapons::fire, shots::fly, sparks::drift, burn, feel_wounds);
    app.add_systems(Tick, systems.chain().in_set(Phase::Fight));
}

#[derive(Component, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Health {
    pub points: f64,
    /// Damage that its owner has yet to feel, and where the last of it came from.
    pub wound: Option<(f64, DVec2)>,
}

impl Health {
    pub fn new(points: f64) -> Self {
        Self { points, wound: None }
    }

    pub fn hurt(&mut self, damage: f64, from: DVec2) {
        self.wound = Some((self.wound.map_or(0.0, |wound| wound.0) + damage, from));
    }
}

fn arm_player(mut commands: Commands, arena: Res<Arena>, player: Single<Entity, With<Player>>) {
    let has_prism = arena.level.file.player.prism == Some(true);
    commands.entity(*player).insert((Health::new(FULL_HEALTH), weapons::Arms::new(has_prism)));
}

fn burn(arena: Res<Arena>, clock: Res<Clock>, player: Single<(&Pose, &Body, &mut Health), With<Player>>) {
    let (pose, body, mut health) = player.into_inner();
    let tile = arena.world.tile(cell_of(pose.at));
    let is_due = clock.ticks.is_multiple_of(super::TICKS_PER_SECOND as u64 / BURNS_PER_SECOND);
    if is_due && tile.hurts > 0.0 && body.is_grounded && pose.elevation <= tile.slot.floor {
        health.hurt(tile.hurts / BURNS_PER_SECOND as f64, pose.at);
    }
}

fn feel_wounds(
    difficulty: Res<Difficulty>,
    mut health: Single<&mut Health, With<Player>>,
    mut cues: MessageWriter<Cue>,
) {
    if let Some((damage, from)) = health.wound.take() {
        let severity = match *difficulty {
            Difficulty::Easy => 0.5,
            Difficulty::Normal => 1.0,
            Difficulty::Hard => 1.6,
        };
        health.points = (health.points - damage * severity).max(0.0);
        cues.write_batch([Sound::Hurt.here(), Cue::Wounded(from)]);
    }
}
