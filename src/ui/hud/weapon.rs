//! The weapon in the player's hand.

use std::f64::consts::PI;

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Color32, Rect, vec2},
};

use crate::{
    game::{
        Clock, Player, TICK,
        combat::weapons::{Arms, Weapon},
        player::STRIDE,
    },
    ui::pictures::{Pictures, WHOLE},
    window::{screen::Viewport, settings::Settings},
};

/// In seconds.
const FLASH: f64 = 0.12;
const RECOIL: f64 = 0.3;

pub(super) fn show(
    mut contexts: EguiContexts,
    (viewport, settings, clock): (Res<Viewport>, Res<Settings>, Res<Clock>),
    player: Single<(&Player, &Arms)>,
    mut pictures: Local<Pictures>,
) -> Result {
    let (egui, (player, arms)) = (contexts.ctx_mut()?, *player);
    let (painter, scale) = super::canvas(egui, &viewport);
    let since_shot = arms.fired.map_or(f64::INFINITY, |fired| clock.ticks.saturating_sub(fired) as f64 * TICK);
    let names = if arms.weapon == Weapon::Lantern { ["lantern", "lantern_fire"] } else { ["prism", "prism_fire"] };
    // Both are asked for, so that the first shot does not wait for its picture.
    let textures = names.map(|name| pictures.hud(egui, name));

    let (phase, pace) = (player.walked / STRIDE * PI, if settings.view_bob { player.pace.min(1.3) } else { 0.0 });
    let sway = vec2((phase.cos() * 12.0 * pace) as f32, ((1.0 - phase.sin().abs()) * 10.0 * pace) as f32);
    let kick = vec2(14.0, 24.0) * (1.0 - since_shot / RECOIL).max(0.0).powi(2) as f32;
    let corner = viewport.area.center_bottom() + (vec2(70.0, -296.0) + sway + kick) * scale;
    if let Some(texture) = textures[usize::from(since_shot < FLASH)] {
        painter.image(texture, Rect::from_min_size(corner, egui::Vec2::splat(300.0 * scale)), WHOLE, Color32::WHITE);
    }
    Ok(())
}
