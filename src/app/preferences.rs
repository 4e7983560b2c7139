//! Reads the settings at start-up, applies them, and writes them back when they change.

use std::time::Duration;

use bevy::{prelude::*, window::WindowMode};

use super::notices::Notices;
use crate::{
    render::Quality,
    window::{page::Page, screen::RaycastView, settings::Settings, storage::Storage},
};

/// A slider that is being dragged is not written on every frame.
const WRITE_INTERVAL: Duration = Duration::from_millis(500);

pub fn plugin(app: &mut App) {
    let found = app.world().resource::<Storage>().settings();
    app.world_mut().resource_mut::<Notices>().report_kept(&found.kept);
    let is_first_run = found.value.is_none();
    let mut settings = found.value.unwrap_or_default();
    // On a phone the panel would cover the menu.
    settings.overlay &= !(is_first_run && Page::current().is_some_and(Page::prefers_touch));
    // A page fills the screen only when asked to.
    settings.fullscreen &= Page::current().is_none();
    app.insert_resource(Stored(settings.clone())).insert_resource(settings);
    let recent = app.world().resource::<Storage>().recent_levels();
    app.insert_resource(recent.value.unwrap_or_default());
    app.add_systems(Update, (set_fullscreen, share_with_view, share_quality)).add_systems(Last, store);
}

/// The settings as their file has them.
#[derive(Resource)]
struct Stored(Settings);

/// The render scale is set in the settings menu, and in the lab's panel too. Whichever has changed it wins.
fn share_with_view(mut settings: ResMut<Settings>, mut view: ResMut<RaycastView>, mut agreed: Local<Option<f64>>) {
    if *agreed == Some(settings.render_scale) {
        settings.render_scale = view.render_scale;
    }
    *agreed = Some(settings.render_scale);
    view.render_scale = settings.render_scale;
    view.view_bob = settings.view_bob;
    view.holds_frame_rate = settings.holds_frame_rate;
}

/// Only when the setting changes, so that `--quality` and the lab's panel hold until then.
fn share_quality(settings: Res<Settings>, mut view: ResMut<RaycastView>, mut last: Local<Option<Quality>>) {
    if last.replace(settings.quality).is_some_and(|last| last != settings.quality) {
        view.quality = settings.quality;
    }
}

fn set_fullscreen(settings: Res<Settings>, mut window: Single<&mut Window>, mut was_on: Local<bool>) {
    if let Some(page) = Page::current() {
        if std::mem::replace(&mut *was_on, settings.fullscreen) != settings.fullscreen {
            page.set_fullscreen(settings.fullscreen);
        }
        return;
    }
    let mode = if settings.fullscreen {
        WindowMode::BorderlessFullscreen(MonitorSelection::Current)
    } else {
        WindowMode::Windowed
    };
    if window.mode != mode {
        window.mode = mode;
    }
}

fn store(
    settings: Res<Settings>,
    storage: Res<Storage>,
    time: Res<Time<Real>>,
    mut stored: ResMut<Stored>,
    mut notices: ResMut<Notices>,
    exits: MessageReader<AppExit>,
    mut next_write: Local<Duration>,
) {
    if *settings != stored.0 && (time.elapsed() >= *next_write || !exits.is_empty()) {
        stored.0 = settings.clone();
        *next_write = time.elapsed() + WRITE_INTERVAL;
        if let Err(cause) = storage.store_settings(&settings) {
            notices.warn(format!("The settings were not saved: {cause}"));
        }
    }
}
