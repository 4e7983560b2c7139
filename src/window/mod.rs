//! Devices to intent, frame to screen, sound, and the files that the window keeps. None of it needs egui.

#[cfg(all(feature = "sound", target_os = "linux"))]
mod alsa;
pub(crate) mod bindings;
mod cursor;
mod input;
pub(crate) mod launch;
pub(crate) mod loading;
pub(crate) mod music;
mod pacer;
pub(crate) mod page;
mod present;
pub(crate) mod recent;
pub(crate) mod recording;
pub(crate) mod recovery;
pub(crate) mod screen;
pub(crate) mod settings;
#[cfg(any(feature = "sound", not(target_os = "linux")))]
mod sound;
pub(crate) mod storage;
pub(crate) mod touch;
pub(crate) mod viewpoint;
pub(crate) mod warnings;
mod watch;

use bevy::prelude::*;

/// The picture and the sound.
pub fn output_plugin(app: &mut App) {
    app.init_resource::<settings::Settings>().init_resource::<bindings::Focus>().init_resource::<input::Pending>();
    app.init_resource::<touch::Touchpad>().init_resource::<music::Music>();
    app.add_plugins((screen::plugin, present::plugin));
    #[cfg(any(feature = "sound", not(target_os = "linux")))]
    app.add_plugins((sound::plugin, music::plugin));
}

/// Keyboard, mouse and gamepad.
pub fn input_plugin(app: &mut App) {
    app.add_plugins((input::plugin, cursor::plugin));
}

#[cfg(test)]
mod tests;
