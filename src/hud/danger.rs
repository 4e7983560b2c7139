//! What colours the whole picture: low health, a death and an exit. Also the health of an enemy that has a title.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, Color32, Painter, Rect, vec2},
};

use crate::{
    app::{Viewport, flow::Curtain, theme},
    engine::{Clock, CurrentLevel, Outcome, PlaySound, Player},
    game::{combat::Health, enemies::Enemy},
};

pub(super) const LOW_HEALTH: f64 = 30.0;
const HEARTBEAT_SECONDS: f64 = 0.95;
const BLOOD: Color32 = Color32::from_rgb(150, 6, 6);

/// A colour that is strongest at the picture's edges, and gone `reach` of the way to the other side.
fn vignette(painter: &Painter, area: Rect, color: Color32, reach: f32) {
    let clear = Color32::TRANSPARENT;
    let inner = area.shrink2(area.size() * reach);
    painter.add(theme::gradient(area.with_max_x(inner.left()), color, clear, false));
    painter.add(theme::gradient(area.with_min_x(inner.right()), clear, color, false));
    painter.add(theme::gradient(area.with_max_y(inner.top()), color, clear, true));
    painter.add(theme::gradient(area.with_min_y(inner.bottom()), clear, color, true));
}

/// From 1 at each beat of the heart, down to 0 before the next.
pub(super) fn pulse(clock: &Clock) -> f32 {
    (1.0 - (clock.seconds() / HEARTBEAT_SECONDS).fract() as f32).powi(2)
}

pub(super) fn warn_of_low_health(
    mut contexts: EguiContexts,
    viewport: Res<Viewport>,
    clock: Res<Clock>,
    health: Single<&Health, With<Player>>,
    mut sounds: MessageWriter<PlaySound>,
    mut last_pulse: Local<f32>,
) -> Result {
    let pulse = pulse(&clock);
    let is_new_beat = pulse > std::mem::replace(&mut *last_pulse, pulse);
    if health.points > LOW_HEALTH {
        return Ok(());
    }
    if is_new_beat {
        sounds.write(PlaySound::here("heartbeat"));
    }
    let (painter, _) = super::canvas(contexts.ctx_mut()?, &viewport);
    vignette(&painter, viewport.area, BLOOD.gamma_multiply(0.3 + 0.3 * pulse), 0.2);
    Ok(())
}

pub(super) fn show_curtain(mut contexts: EguiContexts, viewport: Res<Viewport>, curtain: Res<Curtain>) -> Result {
    let Some((outcome, seconds)) = curtain.0 else { return Ok(()) };
    let (painter, _) = super::canvas(contexts.ctx_mut()?, &viewport);
    let area = viewport.area;
    let settled = (seconds as f32 / 1.6).min(1.0);
    let (flash, rim) = match outcome {
        Outcome::Dead => (BLOOD, Color32::BLACK.gamma_multiply(0.9 * settled)),
        _ => (Color32::from_rgb(255, 226, 160), theme::BRASS.gamma_multiply(0.3)),
    };
    painter.rect_filled(area, 0.0, flash.gamma_multiply(0.06 + 0.7 * (1.0 - settled).powi(2)));
    vignette(&painter, area, rim, 0.2 + 0.2 * settled);
    Ok(())
}

pub(super) fn show_titled_enemy(
    mut contexts: EguiContexts,
    viewport: Res<Viewport>,
    current: Res<CurrentLevel>,
    enemies: Query<(&Enemy, &Health)>,
) -> Result {
    let kinds = &current.level.kinds().enemies;
    let mut titled = enemies.iter().filter(|(enemy, _)| enemy.is_alert()).filter_map(|(enemy, health)| {
        let kind = kinds.get(&enemy.kind)?;
        Some((kind.title.as_ref()?, health.points / kind.health, kind.stages.len() + 1))
    });
    let Some((title, share, stages)) = titled.next() else { return Ok(()) };
    let (painter, scale) = super::canvas(contexts.ctx_mut()?, &viewport);
    let bar = Rect::from_center_size(viewport.area.lerp_inside(vec2(0.5, 0.19)), vec2(420.0, 10.0) * scale);
    super::draw_bar(&painter, bar, share, theme::EMBER);
    for stage in 1..stages {
        let x = egui::lerp(bar.x_range(), stage as f32 / stages as f32);
        painter.vline(x, bar.y_range(), (2.0, theme::PARCHMENT));
    }
    theme::inscribe(&painter, bar.center_top(), Align2::CENTER_BOTTOM, title, 22.0 * scale, theme::PARCHMENT);
    Ok(())
}
