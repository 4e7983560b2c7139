//! Reads the settings at start-up, applies them, and writes them back when they change.

use std::time::Duration;

use bevy::{prelude::*, window::WindowMode};

use super::notices::Notices;
use crate::window::{settings::Settings, storage::Storage};

/// A slider that is being dragged is not written on every frame.
const WRITE_INTERVAL: Duration = Duration::from_millis(500);

pub(super) fn plugin(app: &mut App) {
    let storage = Storage::of_user();
    let found = storage.settings();
    app.world_mut().resource_mut::<Notices>().report_kept(&found.kept);
    let settings = found.value.unwrap_or_default();
    app.insert_resource(Stored(settings.clone())).insert_resource(settings).insert_resource(storage);
    app.add_systems(Update, set_fullscreen).add_systems(Last, store);
}

/// The settings as their file has them.
#[derive(Resource)]
struct Stored(Settings);

fn set_fullscreen(settings: Res<Settings>, mut window: Single<&mut Window>) {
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
    (settings, storage, time): (Res<Settings>, Res<Storage>, Res<Time<Real>>),
    mut stored: ResMut<Stored>,
    mut notices: ResMut<Notices>,
    exits: MessageReader<AppExit>,
    mut next_write: Local<Duration>,
) {
    if *settings != stored.0 && (time.elapsed() >= *next_write || !exits.is_empty()) {
        (stored.0, *next_write) = (settings.clone(), time.elapsed() + WRITE_INTERVAL);
        if let Err(cause) = storage.store_settings(&settings) {
            notices.warn(format!("The settings were not saved: {cause}"));
        }
    }
}
