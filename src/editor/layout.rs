//! Divides the window between the panels and the two views, and shows each.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Label, Rect, RichText, Ui},
};

use super::{
    Editor,
    files::{self, menu::Known},
    keys::{self, Held},
    palette, properties, toolbar,
    views::{perspective::Perspective, plan, scene},
};
use crate::{
    app::{Viewport, flow::Flow, map_view::MapView, theme},
    engine::CurrentLevel,
    level::{Report, edit::Presence},
    window::{bindings::Controls, recent::RecentLevels, screen::RaycastView},
    world::centre_of,
};

const PALETTE_WIDTH: f32 = 262.0;
const STATUS_HEIGHT: f32 = 46.0;
const MOST_PROBLEMS_LISTED: usize = 4;

/// Which view is the large one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Plan,
    Scene,
    /// The 3D view, with no panels beside it.
    Full,
}

impl Editor {
    pub fn set_layout(&mut self, layout: Layout) {
        self.layout = layout;
        self.drag = None;
    }
}

pub fn show(
    mut contexts: EguiContexts,
    mut editor: ResMut<Editor>,
    current: Res<CurrentLevel>,
    (flow, recent): (Res<Flow>, Res<RecentLevels>),
    controls: Controls,
    mut viewport: ResMut<Viewport>,
    picture: Res<RaycastView>,
) -> Result {
    let egui = &*contexts.ctx_mut()?;
    let editor = &mut *editor;
    let art = &*current.world.art;
    let window = viewport.area;
    let (bar, rest) = window.split_top_bottom_at_y(window.top() + editor.toolbar_height);
    let (body, footer) = rest.split_top_bottom_at_y(rest.bottom() - STATUS_HEIGHT);
    let (left, rest) = body.split_left_right_at_x(body.left() + PALETTE_WIDTH.min(window.width() * 0.25));
    let (middle, right) = rest.split_left_right_at_x(rest.right() - (window.width() * 0.3).clamp(270.0, 560.0));
    let (small, lower) = right.split_top_bottom_at_y(right.top() + (right.width() * 0.625).min(right.height() * 0.45));
    let (plan_area, scene_area, main_area) = match editor.layout {
        Layout::Plan => (Some(middle), small, middle),
        Layout::Scene => (Some(small), middle, middle),
        Layout::Full => (None, body, body),
    };
    viewport.area = scene_area;
    // The small plan is at half the scale of the large one, and keeps the eye in view.
    let scale = |layout| if layout == Layout::Plan { 1.0 } else { 0.5 };
    editor.plan.zoom *= scale(editor.layout) / scale(std::mem::replace(&mut editor.shown_layout, editor.layout));
    let has_moved = std::mem::replace(&mut editor.shown_eye, editor.eye.at) != editor.eye.at;
    let is_out_of_view = !small.shrink(12.0).contains(MapView { rect: small, ..editor.plan }.to_screen(editor.eye.at));
    if editor.layout == Layout::Scene && is_out_of_view && (has_moved || editor.plan.rect != small) {
        editor.plan.centre = editor.eye.at;
    }

    let focused = egui.memory(egui::Memory::focused);
    let has_focus_moved = std::mem::replace(&mut editor.focused, focused) != focused;
    editor.is_mid_gesture &= !has_focus_moved && !egui.input(|input| input.pointer.any_pressed());
    editor.held = Held::read(egui, &controls, editor.is_asking());

    // The properties come first, so that a name which is being typed is taken before a click selects something else.
    if plan_area.is_some() {
        theme::dock(egui, "properties", lower, |ui| properties::show(ui, editor, art));
        theme::dock(egui, "palette", left, |ui| palette::show(ui, editor, art));
    }
    let known = Known { recent: &recent, drafts: &flow.drafts, waiting: flow.waiting_level() };
    theme::dock(egui, "toolbar", bar, |ui| toolbar::show(ui, editor, &controls, &known));
    keys::obey(egui, editor, &controls, &known);

    let mut pointed = None;
    if let Some(area) = plan_area.filter(Rect::is_positive) {
        pointed = pane(egui, "plan", area, |ui| plan::show(ui, editor, art));
    }
    let (_, picture_area) = viewport.fit(&picture);
    if picture_area.is_positive() {
        let perspective = Perspective::new(&current, &editor.eye, picture.lens, picture_area);
        pointed = pointed.or(pane(egui, "scene", picture_area, |ui| scene::show(ui, editor, &perspective)));
    }
    list_problems(egui, main_area, editor);
    theme::dock(egui, "status", footer, |ui| status(ui, editor, pointed));
    files::questions::show(egui, editor);
    files::dialog::show(egui, editor);

    let is_typing = egui.egui_wants_keyboard_input() && !egui.input(|input| input.key_pressed(egui::Key::Enter));
    editor.is_mid_gesture &= is_typing || egui.input(|input| input.pointer.any_down());
    editor.is_opening = false;
    Ok(())
}

/// An area with no frame and no background.
fn pane<T>(egui: &egui::Context, name: &str, rect: Rect, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let area = egui::Area::new(egui::Id::new(name)).order(egui::Order::Background).fixed_pos(rect.min);
    let contents = |ui: &mut Ui| {
        ui.set_clip_rect(rect);
        contents(ui)
    };
    area.constrain(false).fade_in(false).show(egui, contents).inner
}

fn list_problems(egui: &egui::Context, rect: Rect, editor: &mut Editor) {
    let Editor { report, plan, .. } = editor;
    let mut problems = report.by_file().flat_map(Report::shown).take(MOST_PROBLEMS_LISTED).peekable();
    if problems.peek().is_none() {
        return;
    }
    let area = egui::Area::new("problems".into()).pivot(egui::Align2::LEFT_BOTTOM).constrain(false).fade_in(false);
    area.fixed_pos(rect.left_bottom() + egui::vec2(6.0, -6.0)).show(egui, |ui| {
        ui.set_max_width((rect.width() - 12.0).max(1.0));
        for problem in problems {
            let color = if problem.is_error() { theme::EMBER } else { theme::BRASS };
            let button = egui::Button::new(RichText::new(&problem.message).color(color)).fill(theme::NIGHT).truncate();
            let is_clicked = ui.add(button).on_hover_text(problem.help.as_ref().unwrap_or(&problem.message)).clicked();
            if let Some(cell) = problem.cell.filter(|_| is_clicked) {
                plan.centre = centre_of(cell);
            }
        }
    });
}

/// Two lines: what has just happened or what the tool does, and what the pointer is on.
fn status(ui: &mut Ui, editor: &Editor, pointed: Option<String>) {
    ui.spacing_mut().item_spacing.y = 1.0;
    let first = match editor.status.as_str() {
        "" if editor.pasting.is_some() => RichText::new("Click to paste. R turns it, X and Y flip it, Esc drops it."),
        "" => RichText::new(editor.tool.help(&editor.brush)),
        status => RichText::new(status).color(theme::BRASS),
    };
    let gone = (editor.draft.presence() == Presence::Gone)
        .then(|| format!("{} has been deleted or renamed. Save writes it again.", editor.draft.origin()));
    let second = match editor.recovery_fault.clone().or(gone) {
        Some(trouble) => RichText::new(trouble).color(theme::EMBER),
        None => RichText::new(pointed.unwrap_or_default()).color(theme::FADED),
    };
    ui.add(Label::new(first).truncate());
    ui.add(Label::new(second).truncate());
}
