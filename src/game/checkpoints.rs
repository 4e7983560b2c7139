//! Wayside lamps. One lights as the player comes near, and gives them strength enough to go on from there.

use bevy_app::App;
use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use rayhold::{
    CurrentLevel, LevelThing, Light, Notice, PlaySound, Player, Pose, SaveApp, SpawnLevel, Sprite, Tick, TickSystems,
    Vec3, show_thing,
};

use super::combat::{Health, weapons::Arms};

/// In cells.
const REACH: f64 = 2.2;
const RISE: f64 = 0.8;
/// Health and charge are brought up to this, so that no checkpoint is a hopeless one.
const RESTORES_TO: f64 = 70.0;
const FLAME: Light = Light::new(Vec3::new(0.55, 0.7, 0.9), 3.0).height(0.5);

pub(super) fn plugin(app: &mut App) {
    app.save_component::<Unlit>("unlit_checkpoint");
    app.add_message::<CheckpointReached>().register_type::<CheckpointReached>();
    app.add_systems(SpawnLevel, spawn_checkpoints);
    app.add_systems(Tick, light_checkpoints.in_set(TickSystems::Collect));
}

/// The player has lit a checkpoint. Saving the game is up to whoever reads this.
#[derive(Message, Reflect, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CheckpointReached;

#[derive(Component, Reflect, Clone, Copy, Debug)]
#[reflect(Component)]
struct Unlit;

fn spawn_checkpoints(mut commands: Commands, things: Query<(Entity, &LevelThing)>) {
    for (entity, _) in things.iter().filter(|(_, thing)| **thing == LevelThing::Checkpoint) {
        commands.entity(entity).insert(Unlit).queue(show_thing);
    }
}

fn light_checkpoints(
    mut commands: Commands,
    level: Res<CurrentLevel>,
    player: Single<(&Pose, &mut Health, &mut Arms), With<Player>>,
    mut checkpoints: Query<(Entity, &Pose, &mut Sprite), With<Unlit>>,
    mut reached: MessageWriter<CheckpointReached>,
    mut notices: MessageWriter<Notice>,
    mut sounds: MessageWriter<PlaySound>,
) {
    let (own, mut health, mut arms) = player.into_inner();
    for (entity, pose, mut sprite) in &mut checkpoints {
        let is_near = own.at.distance(pose.at) < REACH && (own.elevation - pose.elevation).abs() < RISE;
        if !is_near || health.points <= 0.0 || !level.line_of_touch(own.point(0.4), pose.point(0.4)) {
            continue;
        }
        commands.entity(entity).remove::<Unlit>().insert(FLAME);
        sprite.name = "checkpoint_lit".into();
        health.points = health.points.max(RESTORES_TO);
        arms.charge = arms.charge.max(RESTORES_TO);
        reached.write(CheckpointReached);
        notices.write(Notice("Checkpoint".into()));
        sounds.write(PlaySound::here("checkpoint"));
    }
}
