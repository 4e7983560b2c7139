//! Passing messages, and the report of a level that will not load.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts, EguiPrimaryContextPass,
    egui::{self, RichText},
};

use super::{Mode, Show, Viewport, theme};
use crate::{
    engine::Notice,
    level::{Report, tell},
    window::{bindings::Action, loading::Loader, settings::Settings},
};

const SECONDS: f32 = 2.5;
const WARNING_SECONDS: f32 = 9.0;
const MOST_SHOWN: usize = 4;
const ERROR_BOX: &str = "level error";

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Notices>().add_systems(EguiPrimaryContextPass, show_notices.in_set(Show::Marks));
}

/// What only the game's own window shows. Another game shows the engine's notices in its own way.
pub(super) fn game_plugin(app: &mut App) {
    let show_error = show_error.run_if(not(in_state(Mode::Editing)));
    app.add_systems(EguiPrimaryContextPass, (take_notices.before(show_notices), show_error).in_set(Show::Marks));
}

fn take_notices(mut messages: MessageReader<Notice>, mut notices: ResMut<Notices>) {
    for Notice(text) in messages.read() {
        notices.say(text);
    }
}

/// Each line with the seconds that it has left.
#[derive(Resource, Default)]
pub struct Notices(Vec<(String, f32)>);

impl Notices {
    pub fn say(&mut self, text: impl Into<String>) {
        self.show(text.into(), SECONDS);
    }

    /// Stays long enough to be read with care.
    pub fn explain(&mut self, text: String) {
        self.show(text, WARNING_SECONDS);
    }

    /// The same, and goes to the terminal too.
    pub fn warn(&mut self, text: String) {
        tell(&text);
        self.explain(text);
    }

    /// Shows the first problem, and prints them all.
    pub fn report(&mut self, report: &Report) {
        tell(report);
        self.show(report.first_cause().into(), WARNING_SECONDS);
    }

    pub fn report_kept(&mut self, kept: &[Report]) {
        for report in kept {
            tell(report);
            let cause = report.first_cause();
            self.warn(format!("{} cannot be read, and has been left as it is: {cause}", report.file));
        }
    }

    fn show(&mut self, text: String, seconds: f32) {
        self.0.retain(|(other, _)| *other != text);
        self.0.push((text, seconds));
        self.0.drain(..self.0.len().saturating_sub(MOST_SHOWN));
    }
}

fn show_notices(
    mut contexts: EguiContexts,
    mut notices: ResMut<Notices>,
    time: Res<Time<Virtual>>,
    viewport: Res<Viewport>,
    mode: Option<Res<State<Mode>>>,
) -> Result {
    let egui = contexts.ctx_mut()?;
    let painter = egui.layer_painter(egui::LayerId::new(egui::Order::Tooltip, "notices".into()));
    let is_editing = mode.is_some_and(|mode| *mode == Mode::Editing);
    let area = if is_editing { egui.content_rect() } else { viewport.area };
    let mut top = area.center_top() + egui::vec2(0.0, if is_editing { 68.0 } else { 48.0 });
    let error_layer = egui::LayerId::new(egui::Order::Foreground, ERROR_BOX.into());
    let error_box =
        egui.memory(|memory| memory.area_rect(ERROR_BOX).filter(|_| memory.areas().is_visible(&error_layer)));
    if let Some(error_box) = error_box {
        top.y = top.y.max(error_box.bottom() + 8.0);
    }
    notices.0.retain_mut(|(text, left)| {
        *left -= time.delta_secs();
        // Our lettering has only capitals, which would misspell a path.
        let font = if text.contains(['/', '\\']) { egui::FontId::proportional(15.0) } else { theme::lettering(19.0) };
        top.y =
            theme::plaque(&painter, top, area.width() * 0.5, text, font, (*left * 3.0).clamp(0.0, 1.0)).bottom() + 4.0;
        *left > 0.0
    });
    Ok(())
}

fn show_error(
    mut contexts: EguiContexts,
    loader: Res<Loader>,
    settings: Res<Settings>,
    mut text: Local<(Report, String)>,
) -> Result {
    let Some(report) = &loader.error else { return Ok(()) };
    if text.0 != *report {
        *text = (report.clone(), report.to_string());
    }
    let egui = contexts.ctx_mut()?;
    let room = egui.content_rect().size() * egui::vec2(0.68, 0.5);
    egui::Area::new(ERROR_BOX.into()).order(egui::Order::Foreground).fixed_pos((12.0, 44.0)).show(egui, |ui| {
        theme::card().stroke((1.5, theme::EMBER)).show(ui, |ui| {
            ui.set_max_size(room);
            ui.label(
                RichText::new("Mend the file and save it, and the level will load")
                    .font(theme::lettering(19.0))
                    .color(theme::EMBER),
            );
            ui.label(format!("Or press {} to try it in the editor.", settings.bindings.label(Action::Editor)));
            egui::ScrollArea::both().show(ui, |ui| {
                ui.add(egui::Label::new(RichText::new(&text.1).monospace().color(theme::PARCHMENT)).extend());
            });
        });
    });
    Ok(())
}
