//! Who has the mouse: a click on the picture takes it, and Esc, a pause or another window frees it.
//! When play goes on after a pause, a player who uses the mouse has it again, unless a panel is showing.

use bevy::{
    prelude::*,
    window::{CursorGrabMode, CursorOptions, PrimaryWindow, WindowFocused},
};

use super::bindings::Focus;
use crate::engine::{Paused, view::ReadScene};

/// These systems pin a locked cursor where it is, which after a menu may be over another program.
const LOCKS_IN_PLACE: bool = cfg!(any(windows, target_os = "macos"));

pub(super) fn plugin(app: &mut App) {
    app.add_message::<WindowFocused>().add_systems(PostUpdate, take_or_free.in_set(ReadScene));
}

fn take_or_free(
    keys: Res<ButtonInput<KeyCode>>,
    buttons: Res<ButtonInput<MouseButton>>,
    paused: Res<Paused>,
    mut was_paused: Local<bool>,
    mut focus_changes: MessageReader<WindowFocused>,
    mut focus: ResMut<Focus>,
    window: Single<(&mut Window, &mut CursorOptions), With<PrimaryWindow>>,
) {
    let (mut window, mut cursor) = window.into_inner();
    let is_clicked = buttons.just_pressed(MouseButton::Left) && !focus.is_pointer_on_panel;
    let has_left = focus_changes.read().last().is_some_and(|change| !change.focused);
    let is_escaping = keys.just_pressed(KeyCode::Escape) || focus.is_freed_by_browser;
    if paused.0 {
        focus.is_grabbed = false;
    } else if *was_paused {
        focus.is_grabbed = focus.has_grabbed && window.focused && !focus.is_panel_showing;
    } else {
        focus.is_grabbed = (focus.is_grabbed || is_clicked) && !has_left && !is_escaping;
    }
    *was_paused = paused.0;

    focus.has_grabbed |= focus.is_grabbed;
    let is_button_up = !is_clicked && !buttons.pressed(MouseButton::Left);
    focus.is_armed = focus.is_grabbed && (focus.is_armed || is_button_up);
    if cursor.visible == focus.is_grabbed {
        if focus.is_grabbed && LOCKS_IN_PLACE {
            let centre = window.size() / 2.0;
            window.set_cursor_position(Some(centre));
        }
        cursor.visible = !focus.is_grabbed;
        // Bevy falls back to confining the cursor where the platform cannot lock it.
        cursor.grab_mode = if focus.is_grabbed { CursorGrabMode::Locked } else { CursorGrabMode::None };
    }
}
