//! Going from one place to another: title, levels, saves, the lab, the editor and the way out.

mod levels;
mod saving;

use bevy::{prelude::*, window::WindowCloseRequested};

use super::{
    Mode, Placing,
    editor::{self, Editor},
    menus::{Menus, Page},
};
use crate::{
    game::{Arena, Difficulty, campaign::Campaign, save::Save},
    level::Origin,
    render::{Camera, Lens},
    window::{
        Simulation,
        bindings::{Action, Controls},
        loading::Loader,
        screen::{Optics, Tripod},
        settings::Settings,
        storage::Slot,
    },
    world::{Level, wrap_degrees},
};
pub use levels::start;

const BACKDROP: &str = "showcase";
const LAB: &str = "lab";

pub(super) fn plugin(app: &mut App) {
    app.add_message::<Order>().insert_resource(Mode::Title);
    let sway = sway_behind_title.run_if(resource_equals(Mode::Title));
    app.add_systems(Update, (press_keys, obey_orders, levels::receive, sway, pause_or_run).chain());
}

#[derive(Message, Clone, Debug, PartialEq)]
pub enum Order {
    Title,
    NewGame,
    /// Opens a level and plays it.
    Play(Origin, Placing),
    /// Starts the level that is loaded afresh.
    Restart,
    /// These two set the game aside.
    VisitLab(Placing),
    Edit,
    /// Plays the editor's draft.
    TryDraft(Placing),
    /// Goes back to the game that was set aside.
    Resume,
    QuickSave,
    /// The newer of the saves, or only the one in a slot.
    Load(Option<Slot>),
    Quit,
}

/// Why the loaded level is being played.
#[derive(Clone, Copy, PartialEq)]
enum Errand {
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
    placing: Placing,
    errand: Errand,
    /// The game that was left for the lab or the editor.
    set_aside: Option<(Save, Level)>,
    /// The level in the quick save, once that has been written or loaded.
    pub quick_saved: Option<Origin>,
}

impl Flow {
    pub fn new(campaign: Campaign, difficulty: Option<Difficulty>) -> Self {
        Self {
            campaign,
            difficulty,
            placing: Placing::default(),
            errand: Errand::Game,
            set_aside: None,
            quick_saved: None,
        }
    }

    /// The level of the game that [`Order::Resume`] goes back to.
    pub fn waiting_level(&self) -> Option<&Level> {
        self.set_aside.as_ref().map(|(_, level)| level)
    }
}

pub fn is_lab(level: &Level) -> bool {
    matches!(&level.origin, Origin::BuiltIn(name) if name == LAB)
}

fn is_playing(ecs: &World) -> bool {
    *ecs.resource::<Mode>() == Mode::Play && !ecs.resource::<Loader>().is_waiting
}

fn press_keys(
    controls: Controls,
    (mode, menus): (Res<Mode>, Res<Menus>),
    mut closings: MessageReader<WindowCloseRequested>,
    mut orders: MessageWriter<Order>,
) {
    orders.write_batch(closings.read().map(|_| Order::Quit));
    let keys = [
        (Action::QuickSave, Order::QuickSave),
        (Action::QuickLoad, Order::Load(Some(Slot::Quick))),
        (Action::Editor, Order::Edit),
    ];
    if *mode != Mode::Edit && !menus.is_rebinding() {
        orders.write_batch(keys.into_iter().filter(|key| controls.just_pressed(key.0)).map(|key| key.1));
    }
}

fn obey_orders(ecs: &mut World) {
    for order in ecs.resource_mut::<Messages<Order>>().drain().collect::<Vec<_>>() {
        obey(ecs, order);
    }
}

fn obey(ecs: &mut World, order: Order) {
    let current = ecs.resource::<Arena>().level.clone();
    match order {
        Order::Title => {
            enter(ecs, Mode::Title, Errand::Game);
            ecs.resource_mut::<Menus>().open(Page::Title);
            levels::open(ecs, &Origin::BuiltIn(BACKDROP.into()), Placing::default());
        }
        Order::NewGame => {
            enter(ecs, Mode::Play, Errand::NewGame);
            let first = ecs.resource::<Flow>().campaign.levels[0].clone();
            levels::open(ecs, &first, Placing::default());
        }
        Order::Play(origin, placing) => {
            enter(ecs, Mode::Play, Errand::Game);
            levels::open(ecs, &origin, placing);
        }
        Order::Restart => {
            ecs.resource_mut::<Menus>().close();
            start(ecs, current, Placing::default());
        }
        Order::VisitLab(placing) if is_lab(&current) && is_playing(ecs) => levels::place(ecs, placing),
        Order::VisitLab(placing) => {
            enter(ecs, Mode::Play, Errand::Detour);
            levels::open(ecs, &Origin::BuiltIn(LAB.into()), placing);
        }
        Order::Edit if editor::open(ecs) => enter(ecs, Mode::Edit, Errand::Detour),
        Order::Edit => {}
        Order::TryDraft(placing) => {
            enter(ecs, Mode::Play, Errand::Detour);
            start(ecs, current, placing);
        }
        Order::Resume => {
            if let Some((save, level)) = ecs.resource_mut::<Flow>().set_aside.take() {
                saving::restore(ecs, save, level);
            }
        }
        Order::QuickSave => saving::quick_save(ecs),
        Order::Load(slot) => saving::load(ecs, slot),
        Order::Quit if ecs.get_resource_mut::<Editor>().is_some_and(|mut editor| editor.objects_to_quitting()) => {
            obey(ecs, Order::Edit)
        }
        Order::Quit => _ = ecs.write_message(AppExit::Success),
    }
}

fn enter(ecs: &mut World, mode: Mode, errand: Errand) {
    let was_in_game = is_playing(ecs) && ecs.resource::<Flow>().errand != Errand::Detour;
    if errand != Errand::Detour {
        ecs.resource_mut::<Flow>().set_aside = None;
    } else if was_in_game {
        let game = (Save::capture(ecs), ecs.resource::<Arena>().level.clone());
        ecs.resource_mut::<Flow>().set_aside = Some(game);
    }
    ecs.resource_mut::<Flow>().errand = errand;
    // The lab's faults are left behind on the way out to the title.
    if std::mem::replace(&mut *ecs.resource_mut::<Mode>(), mode) != Mode::Title && mode == Mode::Title {
        let lens = Lens { fov: ecs.resource::<Settings>().fov, ..Lens::default() };
        ecs.insert_resource(Optics { lens, ..default() });
        super::overlay::fold(ecs);
    }
    ecs.resource_mut::<Menus>().close();
}

fn sway_behind_title(arena: Res<Arena>, time: Res<Time<Real>>, mut tripod: ResMut<Tripod>) {
    let start = Camera::at_start(&arena.level);
    tripod.0 =
        Some(Camera { facing: wrap_degrees(start.facing + 12.0 * (time.elapsed_secs_f64() * 0.15).sin()), ..start });
}

fn pause_or_run(
    (mode, menus, loader): (Res<Mode>, Res<Menus>, Res<Loader>),
    simulation: Res<State<Simulation>>,
    mut next: ResMut<NextState<Simulation>>,
    mut tripod: ResMut<Tripod>,
) {
    let is_playing = *mode == Mode::Play && !loader.is_waiting;
    if is_playing {
        tripod.0 = None;
    }
    let wanted = if is_playing && !menus.is_open() { Simulation::Running } else { Simulation::Paused };
    if **simulation != wanted {
        next.set(wanted);
    }
}
