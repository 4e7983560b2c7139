//! What is drawn over the picture in play.

mod captions;
mod danger;
mod guidance;
mod map;
mod music;
mod touch;
mod weapon;

use bevy::{ecs::system::SystemParam, math::DVec2, prelude::*};
use bevy_egui::{
    EguiContexts, EguiPrimaryContextPass,
    egui::{self, Align2, Color32, Painter, Rect, Stroke, vec2},
};

use crate::{
    app::{
        Mode, Panels, Show, Viewport,
        flow::{Curtain, is_lab},
        pictures::{Icons, draw_fitted},
        theme,
    },
    engine::{Clock, CurrentLevel, Keyring, Paused, Player, Pose},
    game::{
        combat::{
            FULL_HEALTH, Health, Wounded,
            shots::Struck,
            weapons::{Arms, FULL_CHARGE},
        },
        pickups::Collected,
        progress::Scorer,
    },
};

pub fn plugin(app: &mut App) {
    let weapon = weapon::show.run_if(|panels: Res<Panels>| !panels.is_lab_docked);
    let warnings = (danger::warn_of_low_health, danger::show_titled_enemy, captions::show);
    let in_play = (weapon, show_flashes, warnings, show_gauges).chain().run_if(is_in_play);
    let guidance = (guidance::show_prompts, guidance::show_controls).run_if(in_state(Mode::Playing));
    let guidance = guidance.run_if(|curtain: Res<Curtain>| curtain.0.is_none());
    let map = map::show.run_if(|panels: Res<Panels>| panels.is_map_open);
    let systems = (map::toggle, in_play, guidance, danger::show_curtain, map, guidance::show_keys);
    app.add_systems(EguiPrimaryContextPass, systems.chain().in_set(Show::Marks));
    app.add_plugins((touch::plugin, music::plugin));
}

/// The lab's own level has the picture to itself.
fn is_in_play(current: Res<CurrentLevel>, paused: Res<Paused>, panels: Res<Panels>) -> bool {
    !paused.0 && !is_lab(&current.level) && !panels.is_menu_open
}

/// The angle on the screen of a direction on the map, with straight ahead at the top.
fn screen_angle(pose: &Pose, towards: DVec2) -> f32 {
    pose.forward().angle_to(towards) as f32 - std::f32::consts::FRAC_PI_2
}

/// A gauge that is filled to `share`.
fn draw_bar(painter: &Painter, bar: Rect, share: f64, color: Color32) {
    let rim = (1.0, theme::BRASS.gamma_multiply(0.7));
    painter.rect(bar.expand(2.0), 3.0, theme::NIGHT.gamma_multiply(0.8), rim, egui::StrokeKind::Outside);
    let filled = bar.with_max_x(bar.left() + bar.width() * share.clamp(0.0, 1.0) as f32);
    painter.add(theme::gradient(filled, color, color.lerp_to_gamma(Color32::BLACK, 0.45), true));
}

/// A painter on the picture, and the scale of things on it: 1 at 720 points high.
fn canvas(egui: &egui::Context, viewport: &Viewport) -> (Painter, f32) {
    let scale = (viewport.area.height() / 720.0).min(viewport.area.width() / 960.0).clamp(0.6, 4.0);
    (egui.layer_painter(egui::LayerId::background()).with_clip_rect(viewport.area), scale)
}

/// Each fades from 1 to 0.
#[derive(Default)]
struct Flashes {
    wound: f32,
    wounded_from: DVec2,
    hit: f32,
    pickup: f32,
}

/// What sets off a flash.
#[derive(SystemParam)]
struct News<'w, 's> {
    wounds: MessageReader<'w, 's, Wounded>,
    strikes: MessageReader<'w, 's, Struck>,
    pickups: MessageReader<'w, 's, Collected>,
}

fn show_flashes(
    mut contexts: EguiContexts,
    viewport: Res<Viewport>,
    time: Res<Time<Virtual>>,
    player: Single<(Entity, &Pose), With<Player>>,
    mut news: News,
    mut flashes: Local<Flashes>,
) -> Result {
    let Flashes { wound, wounded_from, hit, pickup } = &mut *flashes;
    for (flash, seconds) in [(&mut *wound, 0.7), (&mut *hit, 0.25), (&mut *pickup, 0.35)] {
        *flash = (*flash - time.delta_secs() / seconds).max(0.0);
    }
    let (player, pose) = *player;
    if let Some(latest) = news.wounds.read().filter(|wound| wound.entity == player).last() {
        *wound = 1.0;
        *wounded_from = latest.from;
    }
    if news.strikes.read().count() > 0 {
        *hit = 1.0;
    }
    if news.pickups.read().count() > 0 {
        *pickup = 1.0;
    }

    let (painter, scale) = canvas(contexts.ctx_mut()?, &viewport);
    let area = viewport.area;
    let centre = viewport.area.center();
    for (color, strength) in [(Color32::from_rgb(190, 10, 10), 0.6 * *wound), (theme::BRASS, 0.25 * *pickup)] {
        if strength > 0.0 {
            let color = color.gamma_multiply(strength);
            let (left, right) = area.split_left_right_at_fraction(0.5);
            painter.add(theme::gradient(left, color, Color32::TRANSPARENT, false));
            painter.add(theme::gradient(right, Color32::TRANSPARENT, color, false));
        }
    }
    if *wound > 0.0
        && let Some(towards) = (*wounded_from - pose.at).try_normalize()
    {
        let angle = screen_angle(pose, towards);
        let arc = (-4..=4_i8).map(|step| centre + egui::Vec2::angled(angle + f32::from(step) * 0.09) * 90.0 * scale);
        painter.add(egui::Shape::line(arc.collect(), Stroke::new(5.0 * scale, theme::EMBER.gamma_multiply(*wound))));
    }

    painter.circle(centre, 1.0 + 2.0 * scale, Color32::WHITE, Stroke::new(1.5, Color32::BLACK));
    if *hit > 0.0 {
        for corner in [vec2(1.0, 1.0), vec2(1.0, -1.0), vec2(-1.0, 1.0), vec2(-1.0, -1.0)] {
            let stroke = Stroke::new(2.0 * scale, theme::BRASS.gamma_multiply(*hit));
            painter.line_segment([6.0, 13.0].map(|reach| centre + corner * reach * scale), stroke);
        }
    }
    Ok(())
}

fn show_gauges(
    mut contexts: EguiContexts,
    viewport: Res<Viewport>,
    current: Res<CurrentLevel>,
    player: Single<(&Health, &Arms, &Keyring)>,
    clock: Res<Clock>,
    scorer: Scorer,
    mut icons: Local<Icons>,
) -> Result {
    let egui = contexts.ctx_mut()?;
    let (health, arms, keyring) = *player;
    let (painter, scale) = canvas(egui, &viewport);
    let art = &current.world.art;
    let mut icon = |name: &str, centre: egui::Pos2| {
        if let Some(picture) = icons.get(egui, art, name) {
            let rect = Rect::from_center_size(centre, egui::Vec2::splat(36.0 * scale));
            draw_fitted(&painter, picture, rect, Align2::CENTER_CENTER);
        }
    };
    let corner = viewport.area.left_bottom();
    let plate = Rect::from_min_size(corner + vec2(12.0, -134.0) * scale, vec2(284.0, 122.0) * scale);
    painter.rect_filled(plate, 6.0, theme::NIGHT.gamma_multiply(0.9));
    let alarm = if health.points > danger::LOW_HEALTH { 0.0 } else { danger::pulse(&clock) };
    let gauges = [
        ("hud/health", health.points, FULL_HEALTH, Color32::from_rgb(200, 48, 52).lerp_to_gamma(Color32::WHITE, alarm)),
        ("hud/charge", arms.charge, FULL_CHARGE, theme::BRASS),
    ];
    for ((name, value, full, color), rise) in gauges.into_iter().zip([72.0, 34.0]) {
        let start = corner + vec2(36.0, -rise) * scale;
        let bar = Rect::from_min_size(start + vec2(24.0, -7.0) * scale, vec2(170.0, 14.0) * scale);
        draw_bar(&painter, bar, value / full, color);
        theme::inscribe(
            &painter,
            bar.right_center() + vec2(12.0 * scale, 0.0),
            Align2::LEFT_CENTER,
            &value.ceil().to_string(),
            24.0 * scale,
            theme::PARCHMENT,
        );
        icon(name, start);
    }

    let mut at = corner + vec2(36.0, -111.0) * scale;
    let tally = scorer.tally();
    for (name, [found, all]) in [("hud/treasure", tally.treasure), ("hud/secret", tally.secrets)] {
        if found + all > 0 {
            icon(name, at);
            let start = at + vec2(22.0 * scale, 0.0);
            let count = format!("{found}/{}", all.max(found));
            let text = theme::inscribe(&painter, start, Align2::LEFT_CENTER, &count, 20.0 * scale, theme::PARCHMENT);
            at.x = text.right() + 30.0 * scale;
        }
    }
    for key in keyring.0.iter().filter_map(|name| art.kinds.keys.get(name)) {
        icon(&key.icon, at);
        at.x += 40.0 * scale;
    }
    Ok(())
}
