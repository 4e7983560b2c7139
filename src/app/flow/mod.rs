//! Going from one place to another in the game's own window: title, levels, saves, the lab, the editor and the way out.

mod curtain;
mod levels;
mod opening;
mod saving;

use std::path::PathBuf;

use bevy::{prelude::*, window::WindowCloseRequested};

use super::{
    Mode, Panels,
    notices::{self, Notices},
};
use crate::{
    engine::{AfterLevel, CurrentLevel, Difficulty, Paused, Save, lifecycle::Placement},
    level::{Origin, campaign::Campaign},
    render::{Camera, Lens},
    window::{
        bindings::{Action, Controls},
        loading::Loader,
        screen::RaycastView,
        settings::Settings,
        storage::SaveSlot,
    },
    world::Level,
};
pub use curtain::Curtain;
pub use levels::start;
pub use opening::{Game, take_up};
pub use saving::SaveChoice;

const BACKDROP: &str = "showcase";
pub const LAB: &str = "lab";

pub fn plugin(app: &mut App) {
    app.init_state::<Mode>()
        .init_resource::<UnsavedDraft>()
        .init_resource::<Curtain>()
        .insert_resource(AfterLevel::Wait);
    let sway = sway_behind_title.run_if(in_state(Mode::Title));
    app.add_systems(Update, (press_keys, navigate_all, levels::receive, sway, curtain::run, pause_or_run).chain());
    app.add_plugins(notices::game_plugin);
}

/// Where a menu, a key or a panel asks to go.
#[derive(Message, Clone, Debug, PartialEq)]
pub enum Navigate {
    Title,
    NewGame,
    /// Opens a level and plays it.
    Play(Origin, Placement),
    /// Opens a file that was dropped or picked, as whatever it is.
    Open(PathBuf),
    /// Starts the level that is loaded afresh.
    Restart,
    /// These two set the game aside.
    VisitLab(Placement),
    /// By default, the level that is being played.
    Edit(Option<Origin>),
    /// Plays the editor's draft.
    TryDraft(Placement),
    /// Goes back to the game that was set aside.
    Resume,
    QuickSave,
    Load(SaveChoice),
    /// The player has reached one, so the game is saved.
    Checkpoint,
    BackToCheckpoint,
    Quit,
}

/// The window has gone somewhere, be it in the same mode as before.
#[derive(Event)]
pub struct Entered(pub Mode);

/// Asks the editor to open, which it does by calling [`enter`].
#[derive(Event)]
pub struct EditorRequested {
    /// By default, the level that is being played.
    pub level: Option<Origin>,
    /// The player wants to quit, and there is unsaved work to ask about.
    pub is_quitting: bool,
}

/// While editing, the level's file or one that it names was saved, by us or by another program.
#[derive(Event)]
pub struct FilesChanged;

/// A file was dropped on the editor, or picked for it.
#[derive(Event)]
pub enum FileOffered {
    Image(PathBuf),
    /// Anything that is not ours, which may hold a map to import.
    Foreign(PathBuf),
}

/// An image was dropped on the lab.
#[derive(Event)]
pub struct ScreenshotOffered(pub PathBuf);

/// Asks the lab to unfold.
#[derive(Event)]
pub struct LabRequested;

/// The origin and the text of the editor's draft, while that differs from its file.
#[derive(Resource, Default)]
pub struct UnsavedDraft(pub Option<(Origin, String)>);

/// Why the loaded level is being played.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    NewGame,
    Game,
    /// The lab, or a draft. It is not saved, and it does not displace the game.
    Detour,
}

#[derive(Resource)]
pub struct Flow {
    pub campaign: Campaign,
    /// From the command line; it stands in for the settings.
    pub difficulty: Option<Difficulty>,
    /// Where the player goes when the awaited level arrives.
    placement: Placement,
    purpose: Purpose,
    /// The game that was left for the lab or the editor.
    set_aside: Option<(Save, Level)>,
    /// The player's own lens, while the lab's stands in for it, and whether the picture was retro.
    own_lens: Option<(Lens, bool)>,
    /// The level in the quick save, once that has been written or loaded.
    pub quick_saved: Option<Origin>,
    /// The game as it was at the last checkpoint.
    checkpoint: Option<Save>,
    /// The slot and the level of each save, the newest first.
    saves: Vec<(SaveSlot, Origin)>,
    /// The levels on which unsaved work has been left, the latest first.
    pub drafts: Vec<Origin>,
}

impl Default for Flow {
    fn default() -> Self {
        Self {
            campaign: Campaign::built_in(),
            difficulty: None,
            placement: Placement::default(),
            purpose: Purpose::Game,
            set_aside: None,
            own_lens: None,
            quick_saved: None,
            checkpoint: None,
            saves: Vec::new(),
            drafts: Vec::new(),
        }
    }
}

impl Flow {
    /// Whether the campaign is a pack's: someone else's game, with its own title.
    pub fn is_pack(&self) -> bool {
        matches!(self.campaign.levels[0], Origin::Packed(..))
    }

    /// Whether the lab or a draft is being played, and not a game.
    pub fn is_detour(&self) -> bool {
        self.purpose == Purpose::Detour
    }

    /// Keeps the player's lens, to give it back when they leave the lab.
    pub fn keep_lens(&mut self, view: &RaycastView) {
        self.own_lens.get_or_insert((view.lens, view.is_retro));
    }

    /// The level of the game that [`Navigate::Resume`] goes back to.
    pub fn waiting_level(&self) -> Option<&Level> {
        self.set_aside.as_ref().map(|(_, level)| level)
    }
}

pub fn is_lab(level: &Level) -> bool {
    matches!(&level.origin, Origin::BuiltIn(name) if name == LAB)
}

pub fn mode(ecs: &World) -> Mode {
    **ecs.resource::<State<Mode>>()
}

fn is_playing(ecs: &World) -> bool {
    mode(ecs) == Mode::Playing && !ecs.resource::<Loader>().is_waiting
}

/// Triggers an event, and has all that its observers ask for done before it returns.
fn announce<'a>(ecs: &mut World, event: impl Event<Trigger<'a>: Default>) {
    ecs.trigger(event);
    ecs.flush();
}

fn press_keys(
    controls: Controls,
    mode: Res<State<Mode>>,
    panels: Res<Panels>,
    mut closings: MessageReader<WindowCloseRequested>,
    mut requests: MessageWriter<Navigate>,
) {
    requests.write_batch(closings.read().map(|_| Navigate::Quit));
    if *mode == Mode::Editing || panels.is_rebinding {
        return;
    }
    for (action, request) in [
        (Action::QuickSave, Navigate::QuickSave),
        (Action::QuickLoad, Navigate::Load(SaveChoice::Quick)),
        (Action::Editor, Navigate::Edit(None)),
    ] {
        if controls.just_pressed(action) {
            requests.write(request);
        }
    }
}

fn navigate_all(ecs: &mut World) {
    for request in ecs.resource_mut::<Messages<Navigate>>().drain().collect::<Vec<_>>() {
        navigate(ecs, request);
    }
}

fn navigate(ecs: &mut World, request: Navigate) {
    let current = ecs.resource::<CurrentLevel>().level.clone();
    match request {
        Navigate::Title => {
            enter(ecs, Mode::Title, Purpose::Game);
            let flow = ecs.resource::<Flow>();
            let backdrop =
                if flow.is_pack() { flow.campaign.levels[0].clone() } else { Origin::BuiltIn(BACKDROP.into()) };
            levels::open(ecs, &backdrop, Placement::default());
        }
        Navigate::NewGame => {
            enter(ecs, Mode::Playing, Purpose::NewGame);
            let first = ecs.resource::<Flow>().campaign.levels[0].clone();
            levels::open(ecs, &first, Placement::default());
        }
        Navigate::Play(origin, placement) => {
            enter(ecs, Mode::Playing, Purpose::Game);
            levels::open(ecs, &origin, placement);
        }
        Navigate::Open(path) => opening::open(ecs, &path),
        Navigate::Restart => {
            announce(ecs, Entered(Mode::Playing));
            start(ecs, current, Placement::default());
        }
        Navigate::VisitLab(placement) if is_lab(&current) && is_playing(ecs) => levels::place(ecs, placement),
        Navigate::VisitLab(placement) => {
            ecs.resource_scope(|ecs, mut flow: Mut<Flow>| flow.keep_lens(ecs.resource()));
            enter(ecs, Mode::Playing, Purpose::Detour);
            levels::open(ecs, &Origin::BuiltIn(LAB.into()), placement);
        }
        Navigate::Edit(level) => announce(ecs, EditorRequested { level, is_quitting: false }),
        Navigate::TryDraft(placement) => {
            enter(ecs, Mode::Playing, Purpose::Detour);
            start(ecs, current, placement);
            let key = ecs.resource::<Settings>().bindings.label(Action::Editor);
            ecs.resource_mut::<Notices>().say(format!("{key} goes back to the editor"));
        }
        Navigate::Resume => {
            if let Some((save, _)) = ecs.resource_mut::<Flow>().set_aside.take() {
                saving::restore(ecs, &save);
            }
        }
        Navigate::QuickSave => saving::quick_save(ecs),
        Navigate::Load(choice) => saving::load(ecs, choice),
        Navigate::Checkpoint => saving::pass_checkpoint(ecs),
        Navigate::BackToCheckpoint => {
            if let Some(save) = ecs.resource::<Flow>().checkpoint.clone() {
                saving::restore(ecs, &save);
            }
        }
        Navigate::Quit if ecs.resource::<UnsavedDraft>().0.is_some() => {
            announce(ecs, EditorRequested { is_quitting: true, level: None })
        }
        Navigate::Quit => _ = ecs.write_message(AppExit::Success),
    }
}

pub fn enter(ecs: &mut World, next: Mode, purpose: Purpose) {
    let was_in_game = is_playing(ecs) && !ecs.resource::<Flow>().is_detour();
    if purpose != Purpose::Detour {
        ecs.resource_mut::<Flow>().set_aside = None;
        if let Some((lens, is_retro)) = ecs.resource_mut::<Flow>().own_lens.take() {
            let mut view = ecs.resource_mut::<RaycastView>();
            view.reset_to(lens);
            view.is_retro = is_retro;
        }
    } else if was_in_game {
        let level = ecs.resource::<CurrentLevel>().level.clone();
        ecs.resource_mut::<Flow>().set_aside = saving::capture(ecs).map(|save| (save, level));
    }
    ecs.resource_mut::<Flow>().purpose = purpose;
    if mode(ecs) != next {
        // The lab's faults are left behind on the way out to the title.
        if next == Mode::Title {
            let lens = Lens { fov: ecs.resource::<Settings>().fov, ..Lens::default() };
            ecs.resource_mut::<RaycastView>().reset_to(lens);
        }
        // At once, as the next request of this frame must find the new mode.
        ecs.resource_mut::<NextState<Mode>>().set(next);
        ecs.run_schedule(StateTransition);
    }
    announce(ecs, Entered(next));
}

fn sway_behind_title(current: Res<CurrentLevel>, time: Res<Time<Virtual>>, mut view: ResMut<RaycastView>) {
    let start = Camera::at_start(&current.level);
    view.camera = Some(start.facing(start.facing + 12.0 * (time.elapsed_secs_f64() * 0.15).sin()));
}

fn pause_or_run(
    mode: Res<State<Mode>>,
    panels: Res<Panels>,
    loader: Res<Loader>,
    curtain: Res<Curtain>,
    mut paused: ResMut<Paused>,
    mut view: ResMut<RaycastView>,
) {
    let is_playing = *mode == Mode::Playing && !loader.is_waiting && curtain.0.is_none();
    if is_playing {
        view.camera = None;
    }
    paused.set_if_neq(Paused(!is_playing || panels.is_menu_open || panels.is_map_open));
}
