//! The title, pause and settings menus, and the screens that end a level. Mouse, keys and gamepad all work them.

mod navigation;
mod options;
mod pages;
mod widget;

use bevy::{prelude::*, window::WindowFocused};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};

use crate::{
    app::{
        Mode, Panels, Show, Viewport,
        flow::{Curtain, Entered, Flow, LabRequested, Navigate},
        notices::Notices,
    },
    engine::{Difficulty, LevelStarted, Outcome, PlaySound, lifecycle::Placement},
    game::checkpoints::CheckpointReached,
    window::{
        bindings::{Action, Focus},
        page,
        screen::RaycastView,
        settings::Settings,
    },
};
use navigation::{Navigator, Press};
use options::Setting;

pub fn plugin(app: &mut App) {
    app.init_resource::<Menus>().add_message::<Choice>().add_observer(follow_mode);
    let systems = (close_endings, pass_checkpoints, open_when_due, show, act, tell_others)
        .chain()
        .run_if(not(in_state(Mode::Editing)));
    app.add_systems(EguiPrimaryContextPass, systems.in_set(Show::Menus));
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Page {
    Title,
    NewGame,
    Levels,
    Settings,
    Controls,
    Pause,
    Death,
    Tally,
    Story,
    Ending,
}

/// What choosing a row does.
#[derive(Clone, Debug, PartialEq)]
enum Act {
    Navigate(Navigate),
    Open(Page),
    Back,
    NewGame(Difficulty),
    Lab,
    /// Asks the web page for a file.
    Pick,
    Adjust(Setting),
    Rebind(Action),
    ResetKeys,
}

/// An act, with the way it was pushed: -1 to the left, otherwise 1.
#[derive(Message)]
struct Choice(Act, i8);

#[derive(Resource, Default)]
pub struct Menus {
    /// The open pages, each with its selected row.
    stack: Vec<(Page, usize)>,
    /// The action that the next key will be bound to.
    rebinding: Option<Action>,
    /// Seconds since the top page opened.
    age: f32,
}

impl Menus {
    pub fn is_open(&self) -> bool {
        !self.stack.is_empty()
    }

    pub fn open(&mut self, page: Page) {
        // A new game suggests the middle difficulty.
        self.stack.push((page, usize::from(page == Page::NewGame)));
        self.age = 0.0;
    }

    pub fn close(&mut self) {
        *self = Self::default();
    }

    fn back(&mut self) {
        self.stack.pop_if(|(page, _)| !matches!(page, Page::Title | Page::Death | Page::Tally | Page::Ending));
    }
}

/// Going anywhere closes the menus, but the title is one.
fn follow_mode(entered: On<Entered>, mut menus: ResMut<Menus>, panels: ResMut<Panels>) {
    menus.close();
    if entered.0 == Mode::Title {
        menus.open(Page::Title);
    }
    tell_others(menus.into(), panels);
}

fn tell_others(menus: Res<Menus>, mut panels: ResMut<Panels>) {
    panels.is_menu_open = menus.is_open();
    panels.is_rebinding = menus.rebinding.is_some();
}

/// A level that is reloaded after its end is no longer over.
fn close_endings(mut starts: MessageReader<LevelStarted>, mut menus: ResMut<Menus>) {
    let is_reloaded = starts.read().filter(|start| **start == LevelStarted::Reloaded).count() > 0;
    if is_reloaded && menus.stack.first().is_some_and(|(page, _)| matches!(page, Page::Death | Page::Tally)) {
        menus.close();
    }
}

fn pass_checkpoints(mut reached: MessageReader<CheckpointReached>, mut requests: MessageWriter<Navigate>) {
    requests.write_batch(reached.read().map(|_| Navigate::Checkpoint));
}

fn open_when_due(
    mut menus: ResMut<Menus>,
    mut panels: ResMut<Panels>,
    curtain: Res<Curtain>,
    focus: Res<Focus>,
    settings: Res<Settings>,
    navigator: Navigator,
    mut focus_changes: MessageReader<WindowFocused>,
) {
    let has_left = focus_changes.read().last().is_some_and(|change| !change.focused) && focus.is_grabbed;
    // With the panel showing, the first Esc only frees the mouse for it.
    let wants_pause = navigator.wants_menu(focus.is_grabbed && settings.overlay) || has_left && !settings.overlay;
    match curtain.0 {
        _ if menus.is_open() => {}
        Some(_) if !curtain.is_ready_for_menu() && !wants_pause => {}
        Some((Outcome::Dead, _)) => menus.open(Page::Death),
        Some(_) => menus.open(Page::Tally),
        None if wants_pause && panels.is_map_open => panels.is_map_open = false,
        None if wants_pause => menus.open(Page::Pause),
        None => {}
    }
}

fn show(
    mut contexts: EguiContexts,
    mut menus: ResMut<Menus>,
    (writer, viewport, time): (pages::PageWriter, Res<Viewport>, Res<Time<Virtual>>),
    mut navigator: Navigator,
    mut choices: MessageWriter<Choice>,
    mut commands: Commands,
) -> Result {
    let Menus { stack, rebinding, age } = &mut *menus;
    let Some((page, selected)) = stack.last_mut() else { return Ok(()) };
    let content = writer.write(*page, *rebinding);
    // Whatever was being pressed as a page opened is not an answer to it.
    let is_listening = *age > if matches!(page, Page::Death | Page::Tally) { 0.6 } else { 0.0 };
    *age += time.delta_secs().max(1e-3);
    let before = *selected;
    let rows = content.rows.len();
    let press = navigator.read();
    let press = if is_listening && rebinding.is_none() { press } else { None };
    *selected = match press {
        Some(Press::Up) => before + rows - 1,
        Some(Press::Down) => before + 1,
        _ => before,
    } % rows;
    let clicked =
        widget::show(contexts.ctx_mut()?, viewport.area, &content, selected, *age, navigator.touchpad.is_in_use);
    if *selected != before {
        commands.write_message(PlaySound::here("menu"));
    }

    if let Some(action) = *rebinding {
        let input = navigator.any_input();
        if input.is_some() || navigator.is_cancelling() {
            commands.queue(move |ecs: &mut World| {
                if let Some(input) = &input {
                    for line in ecs.resource_mut::<Settings>().bindings.bind(action, input) {
                        ecs.resource_mut::<Notices>().explain(line);
                    }
                }
                ecs.resource_mut::<Menus>().rebinding = None;
            });
        }
        return Ok(());
    }
    let act = content.rows[*selected].act.clone();
    let press = if is_listening { clicked.or(press) } else { None };
    choices.write_batch(match press {
        Some(Press::Back) => Some(Choice(Act::Back, 1)),
        Some(Press::Accept) => Some(Choice(act, 1)),
        Some(Press::Left) if matches!(act, Act::Adjust(_)) => Some(Choice(act, -1)),
        Some(Press::Right) if matches!(act, Act::Adjust(_)) => Some(Choice(act, 1)),
        _ => None,
    });
    Ok(())
}

fn act(
    mut choices: MessageReader<Choice>,
    mut commands: Commands,
    mut menus: ResMut<Menus>,
    mut flow: ResMut<Flow>,
    mut settings: ResMut<Settings>,
    mut view: ResMut<RaycastView>,
    mut difficulty: ResMut<Difficulty>,
) {
    for Choice(act, way) in choices.read() {
        commands.write_message(PlaySound::here("menu"));
        match *act {
            Act::Navigate(ref request) => _ = commands.write_message(request.clone()),
            Act::Open(page) => menus.open(page),
            Act::Back => menus.back(),
            Act::NewGame(chosen) => {
                // The panel has been seen on the title, and the HUD says how to get it back.
                settings.difficulty = chosen;
                settings.overlay = false;
                flow.difficulty = None;
                commands.write_message(Navigate::NewGame);
            }
            Act::Lab => {
                settings.overlay = true;
                commands.trigger(LabRequested);
                commands.write_message(Navigate::VisitLab(Placement::default()));
                menus.close();
            }
            Act::Pick => page::Page::current().into_iter().for_each(page::Page::pick),
            Act::Adjust(setting) => {
                setting.adjust(&mut settings, *way);
                match setting {
                    Setting::Fov => view.lens.fov = settings.fov,
                    Setting::Difficulty => {
                        *difficulty = settings.difficulty;
                        flow.difficulty = None;
                    }
                    _ => {}
                }
            }
            Act::Rebind(action) => menus.rebinding = Some(action),
            Act::ResetKeys => settings.bindings = default(),
        }
    }
}
