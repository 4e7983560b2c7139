//! Asking for a level, and starting it when it arrives or changes.

use bevy::prelude::*;

use super::{FilesChanged, Flow, UnsavedDraft, announce, saving};
use crate::{
    app::{Mode, notices::Notices},
    engine::lifecycle::{self, Placement},
    level::Origin,
    window::{
        loading::{Arrived, Loader},
        recording::Recorder,
        settings::Settings,
    },
    world::{Compiled, Level},
};

pub fn open(ecs: &mut World, origin: &Origin, placement: Placement) {
    ecs.resource_mut::<Loader>().open(origin);
    ecs.resource_mut::<Flow>().placement = placement;
}

pub fn receive(ecs: &mut World) {
    let mode = super::mode(ecs);
    if mode == Mode::Editing && ecs.resource_mut::<Loader>().error.take().is_some() {
        announce(ecs, FilesChanged);
    }
    for Arrived { level, is_reload } in ecs.resource_mut::<Messages<Arrived>>().drain().collect::<Vec<_>>() {
        if mode == Mode::Editing {
            announce(ecs, FilesChanged);
        } else if is_reload {
            reload(ecs, level);
        } else {
            let placement = ecs.resource::<Flow>().placement;
            start(ecs, level, placement);
            if mode == Mode::Playing && placement == Placement::default() {
                saving::autosave(ecs);
            }
        }
    }
}

fn reload(ecs: &mut World, level: Level) {
    // A draft that is being tried takes its new images, and keeps its own text.
    let draft = ecs.resource::<UnsavedDraft>().0.as_ref().filter(|(origin, _)| *origin == level.origin);
    let level = draft.and_then(|(origin, text)| Compiled::new(origin.clone(), text).level).unwrap_or(level);
    cut_recording(ecs, false);
    set_difficulty(ecs);
    lifecycle::reload_level(ecs, level);
    ecs.resource_mut::<Notices>().say("Reloaded");
}

pub fn cut_recording(ecs: &mut World, is_fresh_start: bool) {
    if let Some(mut recorder) = ecs.get_resource_mut::<Recorder>() {
        recorder.cut(is_fresh_start);
    }
}

fn set_difficulty(ecs: &mut World) {
    ecs.insert_resource(ecs.resource::<Flow>().difficulty.unwrap_or(ecs.resource::<Settings>().difficulty));
}

pub fn start(ecs: &mut World, level: Level, placement: Placement) {
    cut_recording(ecs, true);
    if !ecs.resource::<Flow>().is_detour() {
        ecs.resource_mut::<Flow>().checkpoint = None;
    }
    set_difficulty(ecs);
    lifecycle::start_level(ecs, level);
    if placement != Placement::default() {
        place(ecs, placement);
    }
}

pub fn place(ecs: &mut World, placement: Placement) {
    cut_recording(ecs, false);
    lifecycle::place_player(ecs, placement);
}
