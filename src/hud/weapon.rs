//! The weapon in the player's hand.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, Rect, vec2},
};

use crate::{
    app::{
        Viewport,
        pictures::{Icons, draw_fitted},
    },
    engine::{Clock, CurrentLevel, Player, TICK},
    game::combat::weapons::Arms,
    window::screen::RaycastView,
};

const FLASH_SECONDS: f64 = 0.12;
const RECOIL_SECONDS: f64 = 0.3;

pub(super) fn show(
    mut contexts: EguiContexts,
    viewport: Res<Viewport>,
    view: Res<RaycastView>,
    clock: Res<Clock>,
    current: Res<CurrentLevel>,
    player: Single<(&Player, &Arms)>,
    mut icons: Local<Icons>,
) -> Result {
    let egui = contexts.ctx_mut()?;
    let (player, arms) = *player;
    let art = &current.world.art;
    let Some(weapon) = arms.held().and_then(|name| art.kinds.weapons.get(name)) else { return Ok(()) };
    // Both are asked for, so that the first shot does not wait for its picture.
    let [held, firing] = [&weapon.held, &weapon.firing].map(|name| icons.get(egui, art, name.as_ref()?).cloned());
    let since_shot = arms.fired().map_or(f64::INFINITY, |fired| clock.ticks.saturating_sub(fired) as f64 * TICK);
    let picture = if since_shot < FLASH_SECONDS { firing.or(held) } else { held };
    let Some(picture) = picture else { return Ok(()) };

    let (painter, scale) = super::canvas(egui, &viewport);
    let sway = if view.view_bob { player.sway().as_vec2() } else { Vec2::ZERO };
    let kick = vec2(14.0, 24.0) * (1.0 - since_shot / RECOIL_SECONDS).max(0.0).powi(2) as f32;
    let offset = vec2(70.0, -296.0) + vec2(12.0 * sway.x, 10.0 * sway.y) + kick;
    let rect = Rect::from_min_size(viewport.area.center_bottom() + offset * scale, egui::Vec2::splat(300.0 * scale));
    draw_fitted(&painter, &picture, rect, Align2::CENTER_BOTTOM);
    Ok(())
}
