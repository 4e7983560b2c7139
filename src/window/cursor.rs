//! Who has the mouse: a click on the picture takes it, and Esc, a menu or another window frees it.
//! When play goes on after a menu, a player who uses the mouse has it again, unless the panel is showing.

use bevy::{
    prelude::*,
    window::{CursorGrabMode, CursorOptions, PrimaryWindow, WindowFocused},
};
use bevy_egui::{EguiContexts, EguiInput, EguiPreUpdateSet, EguiPrimaryContextPass, egui};

use super::{Show, Simulation, bindings::Focus, settings::Settings};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        PreUpdate,
        keep_from_panels.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass),
    );
    app.add_systems(EguiPrimaryContextPass, take_or_free.in_set(Show::End));
    app.add_systems(OnEnter(Simulation::Running), take_again);
}

fn take_again(mut focus: ResMut<Focus>, settings: Res<Settings>, window: Single<&Window, With<PrimaryWindow>>) {
    focus.is_grabbed = focus.has_grabbed && window.focused && !settings.overlay;
}

/// While the cursor is taken it still has a position, and must not press what lies there.
fn keep_from_panels(focus: Res<Focus>, mut inputs: Query<&mut EguiInput>) {
    use egui::Event::*;
    for mut input in &mut inputs {
        if focus.is_armed {
            input.events.retain(|event| !matches!(event, PointerMoved(_) | PointerButton { .. } | MouseWheel { .. }));
            input.events.push(PointerGone);
        }
        // Tab shows the overlay. Left to egui, it would hand the keyboard to a widget.
        input.events.retain(|event| focus.is_typing || !matches!(event, Key { key: egui::Key::Tab, .. }));
    }
}

fn take_or_free(
    mut contexts: EguiContexts,
    (keys, buttons): (Res<ButtonInput<KeyCode>>, Res<ButtonInput<MouseButton>>),
    simulation: Res<State<Simulation>>,
    mut focus_changes: MessageReader<WindowFocused>,
    mut focus: ResMut<Focus>,
    mut cursor: Single<&mut CursorOptions, With<PrimaryWindow>>,
) -> Result {
    let egui = contexts.ctx_mut()?;
    let is_on_picture = |at| egui.layer_id_at(at).is_none_or(|layer| layer == egui::LayerId::background());
    let is_clicked = egui
        .input(|input| input.pointer.interact_pos().filter(|_| input.pointer.primary_pressed()))
        .is_some_and(is_on_picture);
    let has_left = focus_changes.read().last().is_some_and(|change| !change.focused);
    let is_freed = has_left || keys.just_pressed(KeyCode::Escape) || **simulation != Simulation::Running;

    focus.is_typing = egui.egui_wants_keyboard_input();
    focus.is_grabbed = (focus.is_grabbed || is_clicked) && !is_freed;
    focus.has_grabbed |= focus.is_grabbed;
    focus.is_armed = focus.is_grabbed && (focus.is_armed || !is_clicked && !buttons.pressed(MouseButton::Left));
    if cursor.visible == focus.is_grabbed {
        cursor.visible = !focus.is_grabbed;
        // Bevy falls back to confining the cursor where the platform cannot lock it.
        cursor.grab_mode = if focus.is_grabbed { CursorGrabMode::Locked } else { CursorGrabMode::None };
    }
    Ok(())
}
