//! Keeps what is meant for an egui panel from the game, and the other way round. Without egui, none of it runs.

use bevy::prelude::*;
use bevy_egui::{EguiContexts, EguiInput, EguiPostUpdateSet, EguiPreUpdateSet, EguiPrimaryContextPass, egui};

use super::Show;
use crate::{engine::view::ReadScene, window::bindings::Focus};

pub fn plugin(app: &mut App) {
    app.configure_sets(PostUpdate, ReadScene.after(EguiPostUpdateSet::EndPass));
    let filter = keep_from_panels.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass);
    app.add_systems(PreUpdate, filter);
    app.add_systems(EguiPrimaryContextPass, keep_from_game.in_set(Show::End));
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

fn keep_from_game(mut contexts: EguiContexts, mut focus: ResMut<Focus>) -> Result {
    let egui = contexts.ctx_mut()?;
    let layer = egui.input(|input| input.pointer.interact_pos()).and_then(|at| egui.layer_id_at(at));
    focus.is_pointer_on_panel = layer.is_some_and(|layer| layer != egui::LayerId::background());
    focus.is_typing = egui.egui_wants_keyboard_input();
    Ok(())
}
