//! The weapon in one of the player's hands, and any pane that they carry in the other.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, Color32, Rect, vec2},
};

use crate::{
    app::{
        Viewport,
        pictures::{Icons, WHOLE, draw_fitted},
        theme,
    },
    engine::{Clock, CurrentLevel, Player, TICK},
    game::{combat::weapons::Arms, handling::Hands},
    level::optics::OpticKind,
    window::screen::RaycastView,
    world::optics::PANE_HEIGHT,
};

const FLASH_SECONDS: f64 = 0.12;
const RECOIL_SECONDS: f64 = 0.3;
/// The charge of a firing that has the least kick.
const GENTLE_COST: f64 = 4.0;

pub(super) fn show(
    mut contexts: EguiContexts,
    viewport: Res<Viewport>,
    view: Res<RaycastView>,
    clock: Res<Clock>,
    current: Res<CurrentLevel>,
    (player, hands): (Single<(&Player, &Arms)>, Hands),
    mut icons: Local<Icons>,
) -> Result {
    let egui = contexts.ctx_mut()?;
    let (player, arms) = *player;
    let art = &current.world.art;
    let (painter, scale) = super::canvas(egui, &viewport);
    let sway = if view.view_bob { player.sway().as_vec2() } else { Vec2::ZERO };
    let sway = vec2(12.0 * sway.x, 10.0 * sway.y);
    if let Some((_, optic, _)) = hands.carried()
        && let Some(name) = optic.kind.surface(optic.color, optic.handling)
        && let Some(picture) = icons.surface(egui, art, name)
    {
        // Only a mirror's frame is a picture, and the top of any other pane's is empty.
        let is_mirror = optic.kind == OpticKind::Mirror;
        let shown = if is_mirror { WHOLE } else { WHOLE.with_min_y(1.0 - PANE_HEIGHT as f32) };
        let corner = viewport.area.center_bottom() + (vec2(-330.0, -176.0) + sway) * scale;
        let rect = Rect::from_min_size(corner, vec2(330.0, 176.0) * scale);
        if is_mirror {
            painter.add(theme::gradient(
                rect.shrink(8.0 * scale),
                Color32::from_rgb(196, 214, 232),
                theme::SLATE,
                true,
            ));
        }
        painter.image(picture.id(), rect, shown, Color32::WHITE);
    }

    let Some(weapon) = arms.held().and_then(|name| art.kinds.weapons.get(name)) else { return Ok(()) };
    // Both are asked for, so that the first shot does not wait for its picture.
    let [held, firing] = [&weapon.held, &weapon.firing].map(|name| icons.get(egui, art, name.as_ref()?).cloned());
    let since_shot = arms.fired().map_or(f64::INFINITY, |fired| clock.ticks.saturating_sub(fired) as f64 * TICK);
    let picture = if since_shot < FLASH_SECONDS { firing.or(held) } else { held };
    let Some(picture) = picture else { return Ok(()) };

    // A weapon that costs more kicks harder, and lights up the picture.
    let might = (weapon.cost / GENTLE_COST).clamp(1.0, 3.0) as f32;
    let recoil = (1.0 - since_shot / RECOIL_SECONDS).max(0.0).powi(2) as f32;
    painter.rect_filled(viewport.area, 0.0, Color32::WHITE.gamma_multiply(0.05 * (might - 1.0) * recoil));
    let offset = vec2(70.0, -296.0) + sway + vec2(14.0, 24.0) * might * recoil;
    let rect = Rect::from_min_size(viewport.area.center_bottom() + offset * scale, egui::Vec2::splat(300.0 * scale));
    draw_fitted(&painter, &picture, rect, Align2::CENTER_BOTTOM);
    Ok(())
}
