//! A map, over the whole picture, of what the player has seen.

use bevy::{ecs::system::SystemParam, math::DVec2, prelude::*};
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, Color32, Painter, Rect, vec2},
};

use crate::{
    app::{
        Mode, Panels, Viewport,
        map_view::MapView,
        pictures::{Icons, draw_fitted},
        plan, theme,
    },
    engine::{CurrentLevel, LevelThing, Outcome, Player, Pose, Sprite, SteadyBeams},
    game::{chart::Chart, progress::Scorer},
    level::cells_between,
    window::bindings::{Action, Controls},
    world::cell_of,
};

/// Points for each cell, when little has been seen.
const MOST_ZOOM: f32 = 34.0;
/// The map shows this many cells to each side of the player, at most.
const REACH: i32 = 128;

pub(super) fn toggle(controls: Controls, mode: Res<State<Mode>>, outcome: Res<Outcome>, mut panels: ResMut<Panels>) {
    let may_show = *mode == Mode::Playing && !panels.is_menu_open && *outcome == Outcome::Playing;
    panels.is_map_open = may_show && panels.is_map_open != controls.just_pressed(Action::Map);
}

#[derive(SystemParam)]
pub(super) struct Seen<'w, 's> {
    current: Res<'w, CurrentLevel>,
    chart: Res<'w, Chart>,
    beams: Res<'w, SteadyBeams>,
    pose: Single<'w, 's, &'static Pose, With<Player>>,
    things: Query<'w, 's, (&'static LevelThing, &'static Pose, &'static Sprite)>,
}

impl Seen<'_, '_> {
    fn storey(&self) -> u8 {
        self.current.storey_of(&self.pose)
    }

    fn has(&self, cell: IVec2) -> bool {
        (0..=self.current.top_storey()).any(|storey| self.chart.has_seen(storey, cell))
    }

    /// Whether a thing's cell has been seen from its own storey.
    fn has_thing(&self, storey: u8, at: DVec2) -> bool {
        storey == self.storey() && self.chart.has_seen(storey, cell_of(at))
    }

    fn view(&self, rect: Rect) -> MapView {
        let own = cell_of(self.pose.at);
        let around = cells_between((own - REACH).max(IVec2::ZERO), (own + REACH).min(self.current.size() - 1));
        let corners = |(first, last): (IVec2, IVec2), cell| (first.min(cell), last.max(cell));
        let (first, last) = around.filter(|&cell| self.has(cell)).fold((own, own), corners);
        let mut view = MapView { rect, ..MapView::new(MOST_ZOOM) };
        view.frame(first.as_dvec2(), last.as_dvec2() + 1.0, MOST_ZOOM);
        view
    }

    /// The parts of the beams that lie in cells which have been seen.
    fn draw_beams(&self, painter: &Painter, view: MapView) {
        let on_storey = |point: bevy::math::DVec3| self.current.world.storey_at(point) == self.storey();
        for stretch in self.beams.stretches().iter().filter(|stretch| on_storey(stretch.from)) {
            let [red, green, blue] = (stretch.color.fractions() * 255.0).to_array().map(|channel| channel as u8);
            let [from, to] = [stretch.from.truncate(), stretch.to.truncate()];
            let pieces = (from.distance(to) * 2.0).ceil();
            for piece in 0..pieces as u32 {
                let ends = [piece, piece + 1].map(|end| from.lerp(to, f64::from(end) / pieces));
                if self.has(cell_of(ends[0].midpoint(ends[1]))) {
                    painter
                        .line_segment(ends.map(|end| view.to_screen(end)), (2.0, Color32::from_rgb(red, green, blue)));
                }
            }
        }
    }

    /// The place and the sprite of all that is worth coming back for.
    fn marks(&self) -> Vec<(DVec2, &str)> {
        use LevelThing::{Checkpoint, Crystal, Exit, Lever, Pickup};
        let mut marks = Vec::new();
        for (thing, pose, sprite) in &self.things {
            let is_marked = matches!(thing, Exit | Checkpoint | Lever | Crystal | Pickup { .. });
            if is_marked && self.has_thing(self.current.storey_of(pose), pose.at) {
                marks.push((pose.at, sprite.name.as_str()));
            }
        }
        for (index, optic) in self.beams.optics.iter().enumerate() {
            let at = optic.feet.truncate();
            if self.has_thing(optic.storey, at) {
                marks.extend(optic.kind.sprite(self.beams.shining.is_lit(index, optic)).map(|sprite| (at, sprite)));
                let glyphs = optic.color.glyphs().iter().filter(|_| optic.kind.has_color());
                marks.extend(
                    (0..).zip(glyphs).map(|(row, &glyph)| (at + DVec2::new(0.55, 0.5 * f64::from(row) - 0.4), glyph)),
                );
            }
        }
        marks
    }
}

pub(super) fn show(
    mut contexts: EguiContexts,
    viewport: Res<Viewport>,
    seen: Seen,
    scorer: Scorer,
    controls: Controls,
    mut icons: Local<Icons>,
) -> Result {
    let egui = contexts.ctx_mut()?;
    let (painter, scale) = super::canvas(egui, &viewport);
    let area = viewport.area;
    let world = &seen.current.world;
    painter.rect_filled(area, 0.0, Color32::from_rgb(8, 9, 15));

    let view = seen.view(area.shrink2(vec2(24.0, 84.0) * scale));
    let inside = painter.with_clip_rect(view.rect);
    plan::draw(&inside, view, world, seen.storey(), |cell| seen.has(cell));
    seen.draw_beams(&inside, view);
    for (at, sprite) in seen.marks() {
        let side = view.zoom.max(14.0) * if sprite.starts_with("glyph") { 0.5 } else { 1.1 };
        if let Some(picture) = icons.get(egui, &world.art, sprite) {
            let rect = Rect::from_center_size(view.to_screen(at), egui::Vec2::splat(side));
            draw_fitted(&inside, picture, rect, Align2::CENTER_CENTER);
        }
    }
    view.arrow(&inside, seen.pose.at, seen.pose.facing, view.zoom.max(18.0), theme::MOSS);

    let tally = scorer.tally();
    let counts = [("Treasure", tally.treasure), ("Secrets", tally.secrets), ("Enemies", tally.enemies)];
    let counts = counts.into_iter().filter(|(_, [_, all])| *all > 0);
    let mut footer: Vec<_> = counts.map(|(name, [done, all])| format!("{name} {done} of {all}")).collect();
    footer.extend((world.top_storey() > 0).then(|| format!("Storey {}", seen.storey())));
    footer.extend(
        (!controls.touchpad.is_in_use).then(|| format!("[{}] Close", controls.settings.bindings.label(Action::Map))),
    );
    let top = area.center_top() + vec2(0.0, 58.0 * scale);
    let bottom = area.center_bottom() - vec2(0.0, 44.0 * scale);
    theme::inscribe(&painter, top, Align2::CENTER_CENTER, seen.current.level.name(), 34.0 * scale, theme::BRASS);
    theme::inscribe(&painter, bottom, Align2::CENTER_CENTER, &footer.join("      "), 20.0 * scale, theme::PARCHMENT);
    Ok(())
}
