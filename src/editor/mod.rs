//! The level editor: a plan to draw on, beside the live first-person view.

mod canvas;
mod fields;
mod files;
mod palette;
mod plan;
mod properties;
mod questions;
mod toolbar;

use bevy::{math::DVec2, prelude::*};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass, egui};

use crate::{
    app::{
        Mode, Show, Viewport,
        flow::{self, Flow, Navigate, UnsavedDraft},
        map_view::MapView,
        pictures::Pictures,
        theme,
    },
    engine::{CurrentLevel, Pose, lifecycle::Placement},
    level::{LevelFile, PortalEnd, Report, VOID, edit::Draft, things::Thing},
    render::Camera,
    window::{
        bindings::{Action, Controls},
        loading::Loader,
        recovery::Recovery,
        screen::RaycastView,
    },
    world::{Art, Compiled, heading, wrap_degrees},
};
use questions::Question;

/// The preview's speeds, in cells and degrees a second.
const FLY_SPEED: f64 = 4.0;
const TURN_SPEED: f64 = 130.0;

pub fn plugin(app: &mut App) {
    app.add_plugins(files::plugin);
    let systems = (show, fly, compile).chain().distributive_run_if(is_editing);
    app.add_systems(EguiPrimaryContextPass, systems.in_set(Show::Panels));
}

fn is_editing(mode: Res<State<Mode>>, editor: Option<Res<Editor>>) -> bool {
    *mode == Mode::Editing && editor.is_some()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tool {
    Select,
    Paint,
    Line,
    Rectangle,
    Fill,
    Pick,
    Place,
    Link,
}

/// What the properties panel shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Selection {
    Level,
    Tile(char),
    Player,
    Thing(usize),
}

/// The first end of a link that is being made.
#[derive(Clone, Copy, Debug, PartialEq)]
enum LinkStart {
    Portal(PortalEnd),
    Switch(usize),
}

/// It outlives a test play, and goes only when the editor is closed.
#[derive(Resource)]
struct Editor {
    draft: Draft,
    /// What is wrong with the draft. While that includes an error, the preview shows the last good version.
    report: Report,
    is_stale: bool,
    recovery: Recovery,
    /// The draft has changed since the recovery file was written.
    is_unkept: bool,
    tool: Tool,
    brush: char,
    stamp: Thing,
    selection: Selection,
    /// The cells that the pointer has been dragged over.
    stroke: Vec<IVec2>,
    link: Option<LinkStart>,
    /// A drag is one step of the history, however many changes it makes.
    is_mid_gesture: bool,
    /// Where the preview looks from.
    eye: Pose,
    first_eye: Pose,
    /// The widget that was being typed in during the last frame.
    focused: Option<egui::Id>,
    view: MapView,
    pictures: Pictures,
    question: Option<Question>,
    /// The outcome of the last action.
    status: String,
}

impl Editor {
    fn new(draft: Draft, eye: Option<Pose>) -> Self {
        let start = draft.file().player.clone();
        let brush = draft.file().legend.keys().next().copied().unwrap_or(VOID);
        let eye = eye.unwrap_or(Pose { at: start.at, elevation: 0.0, facing: start.facing });
        Self {
            draft,
            report: Report::default(),
            is_stale: true,
            recovery: Recovery::default(),
            is_unkept: false,
            tool: Tool::Paint,
            brush,
            stamp: Thing::Light(default()),
            selection: Selection::Tile(brush),
            stroke: Vec::new(),
            link: None,
            is_mid_gesture: false,
            eye,
            first_eye: eye,
            focused: None,
            view: MapView::new(0.0),
            pictures: Pictures::default(),
            question: None,
            status: String::new(),
        }
    }

    fn edit(&mut self, change: impl FnOnce(&mut LevelFile)) {
        match self.draft.edit(self.is_mid_gesture, change) {
            Ok(false) => {}
            Ok(true) => {
                self.is_stale = true;
                self.is_mid_gesture = true;
                self.status = String::new();
            }
            Err(cause) => self.status = format!("Not changed: {cause}"),
        }
    }

    fn delete_selection(&mut self) {
        let file = self.draft.file();
        match self.selection {
            Selection::Thing(index) if index < file.things.len() => self.edit(|file| _ = file.things.remove(index)),
            Selection::Tile(key) if !file.uses_tile(key) => self.edit(|file| _ = file.legend.remove(&key)),
            _ => return,
        }
        self.selection = Selection::Level;
        self.link = None;
    }
}

fn show(
    mut contexts: EguiContexts,
    mut editor: ResMut<Editor>,
    current: Res<CurrentLevel>,
    flow: Res<Flow>,
    controls: Controls,
    mut viewport: ResMut<Viewport>,
    mut commands: Commands,
) -> Result {
    let (egui, editor, art): (_, _, &Art) = (contexts.ctx_mut()?, &mut *editor, &current.world.art);
    let window = viewport.area;
    let (bar, body) = window.split_top_bottom_at_y(window.top() + if window.width() < 1000.0 { 62.0 } else { 38.0 });
    let (left, rest) = body.split_left_right_at_x(body.left() + 160.0);
    let (middle, right) = rest.split_left_right_at_x(rest.right() - (window.width() * 0.32).clamp(270.0, 640.0));
    let (preview, lower) = right.split_top_bottom_at_y(right.top() + (right.width() * 0.625).min(right.height() * 0.5));
    viewport.area = preview;

    let focused = egui.memory(egui::Memory::focused);
    editor.is_mid_gesture &=
        std::mem::replace(&mut editor.focused, focused) == focused && !egui.input(|input| input.pointer.any_pressed());

    // Deleting a tile, undoing and reloading can all take the brush's tile away.
    let legend = &editor.draft.file().legend;
    if editor.brush != VOID && !legend.contains_key(&editor.brush) {
        editor.brush = legend.keys().next().copied().unwrap_or(VOID);
    }

    let mut request = None;
    theme::dock(egui, "toolbar", bar, |ui| request = toolbar::show(ui, editor, &controls, flow.waiting_level()));
    theme::dock(egui, "palette", left, |ui| palette::show(ui, editor, art));
    theme::dock(egui, "properties", lower, |ui| properties::show(ui, editor, art));
    theme::dock(egui, "canvas", middle, |ui| canvas::show(ui, editor, art));
    if let Some(request) = questions::show(egui, editor).or(request) {
        // Anything but a test play is the end of this draft; the question has been asked.
        if !matches!(request, Navigate::TryDraft(_)) {
            editor.recovery.discard();
            editor.is_unkept = false;
            commands.remove_resource::<Editor>();
            commands.insert_resource(UnsavedDraft(None));
        }
        commands.write_message(request);
    }
    editor.is_mid_gesture &= egui.input(|input| input.pointer.any_down())
        || egui.egui_wants_keyboard_input() && !egui.input(|input| input.key_pressed(egui::Key::Enter));
    Ok(())
}

/// The walking keys move the preview, through walls too.
fn fly(mut editor: ResMut<Editor>, controls: Controls, time: Res<Time<Virtual>>) {
    if !controls.is_commanding() {
        let wish = DVec2::new(
            controls.axis(Action::Back, Action::Forward),
            controls.axis(Action::StrafeLeft, Action::StrafeRight),
        );
        let Pose { at, facing, .. } = &mut editor.eye;
        *facing = wrap_degrees(
            *facing + controls.axis(Action::TurnLeft, Action::TurnRight) * TURN_SPEED * time.delta_secs_f64(),
        );
        *at += heading(*facing).rotate(wish) * FLY_SPEED * time.delta_secs_f64();
    }
}

fn compile(ecs: &mut World) {
    ecs.resource_scope(|ecs, mut editor: Mut<Editor>| {
        if std::mem::take(&mut editor.is_stale) {
            editor.is_unkept = true;
            let Editor { draft, report, pictures, .. } = &mut *editor;
            let compiled = Compiled::new(draft.origin().clone(), draft.text());
            ecs.resource_mut::<Loader>().follow(draft.origin(), &compiled.dependencies);
            let unsaved = (!draft.is_saved()).then(|| (draft.origin().clone(), draft.text().to_owned()));
            ecs.insert_resource(UnsavedDraft(unsaved));
            pictures.forget_own(draft.file());
            *report = compiled.report;
            if let Some(level) = compiled.level {
                flow::start(ecs, level, Placement::default());
            }
        }
        // A level with errors can hold any number.
        let camera = Camera::at_start(&ecs.resource::<CurrentLevel>().level)
            .storey(0)
            .at(editor.eye.at.x, editor.eye.at.y)
            .facing(editor.eye.facing);
        editor.eye.at = camera.at;
        editor.eye.facing = camera.facing;
        ecs.resource_mut::<RaycastView>().camera = Some(camera);
    });
}
