//! Asking for a level, and starting it when it arrives or changes.

use bevy::prelude::*;

use super::{Flow, saving};
use crate::{
    game::{self, Arena, Player, Pose, motion::PreviousPose, player::MOST_PITCH},
    level::Origin,
    render::Lens,
    ui::{
        Mode, Placing,
        editor::{self, Editor},
        menus::Menus,
        notices::Notices,
    },
    window::{
        loading::{Arrived, Loader},
        recording::Recorder,
        settings::Settings,
    },
    world::{Level, TileKind, cell_of},
};

pub fn open(ecs: &mut World, origin: &Origin, placing: Placing) {
    let server = ecs.resource::<AssetServer>().clone();
    ecs.resource_mut::<Loader>().open(origin, &server);
    ecs.resource_mut::<Flow>().placing = placing;
}

pub fn receive(ecs: &mut World) {
    let mode = *ecs.resource::<Mode>();
    if mode == Mode::Edit && ecs.resource_mut::<Loader>().error.take().is_some() {
        editor::files_changed(ecs);
    }
    for Arrived { level, is_reload } in ecs.resource_mut::<Messages<Arrived>>().drain().collect::<Vec<_>>() {
        if mode == Mode::Edit {
            editor::files_changed(ecs);
        } else if is_reload {
            reload(ecs, level);
        } else {
            let placing = ecs.resource::<Flow>().placing;
            start(ecs, level, placing);
            if mode == Mode::Play && placing == Placing::default() {
                saving::autosave(ecs);
            }
        }
    }
}

fn reload(ecs: &mut World, level: Level) {
    // A draft that is being tried takes its new images, and keeps its own text.
    let level = ecs.get_resource::<Editor>().and_then(|editor| editor.unsaved_version_of(&level)).unwrap_or(level);
    let here = ecs.query::<(&Pose, &Player)>().single(ecs).map_or(Placing::default(), |(pose, player)| Placing {
        at: Some(pose.at),
        facing: Some(pose.facing),
        pitch: Some(player.pitch),
        elevation: None,
    });
    start(ecs, level, here);
    ecs.resource_mut::<Menus>().close_endings();
    ecs.resource_mut::<Notices>().say("Reloaded");
}

pub fn cut_recording(ecs: &mut World, is_fresh_start: bool) {
    ecs.get_resource_mut::<Recorder>().into_iter().for_each(|mut recorder| recorder.cut(is_fresh_start));
}

pub fn start(ecs: &mut World, level: Level, placing: Placing) {
    cut_recording(ecs, true);
    ecs.insert_resource(ecs.resource::<Flow>().difficulty.unwrap_or(ecs.resource::<Settings>().difficulty));
    game::start_level(ecs, level);
    game::enemies::preload(ecs.resource());
    if placing != Placing::default() {
        place(ecs, placing);
    }
}

/// Moves the player, unless that would put them in a wall or the void.
pub fn place(ecs: &mut World, placing: Placing) {
    cut_recording(ecs, false);
    ecs.resource_scope(|ecs, arena: Mut<Arena>| {
        let world = &arena.world;
        let Ok((mut pose, mut previous, mut player)) =
            ecs.query::<(&mut Pose, &mut PreviousPose, &mut Player)>().single_mut(ecs)
        else {
            return;
        };
        let is_open =
            |at: &_| world.tile(cell_of(*at)).kind != TileKind::Void && world.tile(cell_of(*at)).gap().0.is_finite();
        let at = placing.at.map(|at| world.off_the_wall(at)).filter(is_open).unwrap_or(pose.at);
        *pose = Pose::on_floor(world, at, placing.facing.unwrap_or(pose.facing));
        pose.elevation =
            placing.elevation.map_or(pose.elevation, |eye| (eye - Lens::default().eye_height).max(pose.elevation));
        (player.pitch, previous.0) = (placing.pitch.unwrap_or(0.0).clamp(-MOST_PITCH, MOST_PITCH), None);
    });
}
