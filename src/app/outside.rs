//! What comes from outside the game's own window: dropped files, the web page's events, and going out of sight.

use bevy::{prelude::*, window::FileDragAndDrop};

use super::{
    Mode,
    flow::{Flow, Navigate},
    notices::Notices,
};
use crate::window::{
    bindings::Focus,
    loading::Loader,
    page::{Page, PageEvent},
    settings::Settings,
};

pub fn plugin(app: &mut App) {
    app.add_systems(PreUpdate, (open_dropped_files, hear_page, uncover_page, rest_in_background));
}

fn open_dropped_files(mut drops: MessageReader<FileDragAndDrop>, mut requests: MessageWriter<Navigate>) {
    for drop in drops.read() {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = drop {
            requests.write(Navigate::Open(path_buf.clone()));
        }
    }
}

fn hear_page(
    mut focus: ResMut<Focus>,
    mut settings: ResMut<Settings>,
    mut notices: ResMut<Notices>,
    mut requests: MessageWriter<Navigate>,
) {
    focus.is_freed_by_browser = false;
    while let Some(event) = Page::current().and_then(Page::take_event) {
        match event {
            PageEvent::Opened(path) => _ = requests.write(Navigate::Open(path.into())),
            PageEvent::Warning(text) => notices.warn(text),
            PageEvent::PointerFreed => focus.is_freed_by_browser = true,
            PageEvent::PointerRefused => focus.is_grabbed = false,
            PageEvent::Fullscreen(is_on) => settings.fullscreen = is_on,
        }
    }
}

/// The progress bar stays until there is a picture to show, or a reason why not.
fn uncover_page(loader: Res<Loader>, flow: Res<Flow>, mut is_done: Local<bool>) {
    let Some(page) = Page::current().filter(|_| !*is_done) else { return };
    if loader.origin().is_some() && (!loader.is_waiting || loader.error.is_some()) {
        page.show(if flow.is_pack() { &flow.campaign.name } else { "Rayhold" });
        *is_done = true;
    }
}

/// With the clock stopped, the title's picture stays the same, and so is not painted again.
fn rest_in_background(window: Single<&Window>, mode: Res<State<Mode>>, mut time: ResMut<Time<Virtual>>) {
    if *mode == Mode::Title && !window.focused && Page::current().is_none() {
        time.pause();
    } else {
        time.unpause();
    }
}
