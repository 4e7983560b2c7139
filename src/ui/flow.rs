//! Going from one place to another: title, levels, saves, the lab, the editor and the way out.

use bevy::{prelude::*, window::WindowCloseRequested};

use super::{
    Mode, Placing,
    editor::{self, Editor},
    menus::{Menus, Page},
    notices::Notices,
};
use crate::{
    game::{
        self, Arena, Difficulty, Player, Pose, campaign::Campaign, motion::PreviousPose, player::MOST_PITCH, save::Save,
    },
    level::Origin,
    render::{Camera, Lens},
    window::{
        Simulation,
        bindings::{Action, Controls},
        loading::{Arrived, Loader},
        recording::Recorder,
        screen::{Optics, Tripod},
        settings::Settings,
        storage::{Slot, Storage},
    },
    world::{Level, TileKind, cell_of, wrap_degrees},
};

const BACKDROP: &str = "showcase";
pub const LAB: &str = "lab";

pub(super) fn plugin(app: &mut App) {
    app.add_message::<Order>().insert_resource(Mode::Title);
    let sway = sway_behind_title.run_if(resource_equals(Mode::Title));
    app.add_systems(Update, (press_keys, obey_orders, receive_levels, sway, pause_or_run).chain());
}

#[derive(Message, Clone, Debug, PartialEq)]
pub enum Order {
    Title,
    /// Opens a level and plays it.
    Play(Origin, Placing),
    /// Starts the level that is loaded afresh.
    Restart(Placing),
    /// Goes to a place in the lab level, keeping the game to come back to.
    VisitLab(Placing),
    LeaveLab,
    QuickSave,
    /// The newer of the saves, or only the one in a slot.
    Load(Option<Slot>),
    Edit,
    Quit,
}

#[derive(Resource)]
pub struct Flow {
    pub campaign: Campaign,
    /// From the command line; it stands in for the settings.
    pub difficulty: Option<Difficulty>,
    /// Where the player goes when the awaited level arrives.
    placing: Placing,
    /// The game that was left for the lab.
    pub set_aside: Option<(Save, Level)>,
}

impl Flow {
    pub fn new(campaign: Campaign, difficulty: Option<Difficulty>) -> Self {
        Self { campaign, difficulty, placing: Placing::default(), set_aside: None }
    }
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
    let (lab, current) = (Origin::BuiltIn(LAB.into()), ecs.resource::<Arena>().level.clone());
    match order {
        Order::Title => {
            enter(ecs, Mode::Title);
            ecs.resource_mut::<Menus>().open(Page::Title);
            open(ecs, &Origin::BuiltIn(BACKDROP.into()), Placing::default());
        }
        Order::Play(origin, placing) => {
            enter(ecs, Mode::Play);
            open(ecs, &origin, placing);
        }
        Order::Restart(placing) => {
            enter(ecs, Mode::Play);
            start(ecs, current, placing);
        }
        Order::VisitLab(placing) if current.origin == lab && *ecs.resource::<Mode>() == Mode::Play => {
            place(ecs, placing)
        }
        Order::VisitLab(placing) => {
            let is_in_game = *ecs.resource::<Mode>() == Mode::Play && !ecs.resource::<Loader>().is_waiting;
            let game = is_in_game.then(|| (Save::capture(ecs), current));
            ecs.resource_mut::<Menus>().close();
            ecs.insert_resource(Mode::Play);
            open(ecs, &lab, placing);
            ecs.resource_mut::<Flow>().set_aside = game;
        }
        Order::LeaveLab => {
            ecs.resource_mut::<Flow>().set_aside.take().into_iter().for_each(|(save, level)| restore(ecs, save, level))
        }
        Order::QuickSave => {
            let is_alive = *ecs.resource::<game::progress::Outcome>() == game::progress::Outcome::Playing;
            if *ecs.resource::<Mode>() == Mode::Play
                && is_alive
                && !ecs.resource::<Loader>().is_waiting
                && save(ecs, Slot::Quick)
            {
                ecs.resource_mut::<Notices>().say("Saved");
            }
        }
        Order::Load(slot) => load(ecs, slot),
        Order::Edit if editor::open(ecs) => enter(ecs, Mode::Edit),
        Order::Edit => {}
        Order::Quit if ecs.get_resource_mut::<Editor>().is_some_and(|mut editor| editor.objects_to_quitting()) => {
            obey(ecs, Order::Edit)
        }
        Order::Quit => _ = ecs.write_message(AppExit::Success),
    }
}

fn enter(ecs: &mut World, mode: Mode) {
    // The lab's faults are left behind on the way out to the title.
    if std::mem::replace(&mut *ecs.resource_mut::<Mode>(), mode) != Mode::Title && mode == Mode::Title {
        let lens = Lens { fov: ecs.resource::<Settings>().fov, ..Lens::default() };
        ecs.insert_resource(Optics { lens, ..default() });
        super::overlay::fold(ecs);
    }
    ecs.resource_mut::<Menus>().close();
}

fn open(ecs: &mut World, origin: &Origin, placing: Placing) {
    let server = ecs.resource::<AssetServer>().clone();
    ecs.resource_mut::<Loader>().open(origin, &server);
    let mut flow = ecs.resource_mut::<Flow>();
    (flow.placing, flow.set_aside) = (placing, None);
}

fn receive_levels(ecs: &mut World) {
    for Arrived { level, is_reload } in ecs.resource_mut::<Messages<Arrived>>().drain().collect::<Vec<_>>() {
        let (mode, placing) = (*ecs.resource::<Mode>(), ecs.resource::<Flow>().placing);
        if mode == Mode::Edit {
            editor::files_changed(ecs);
        } else if is_reload {
            let (pose, player) =
                ecs.query::<(&Pose, &Player)>().single(ecs).map(|(&pose, &player)| (pose, player)).ok().unzip();
            let here = Placing {
                at: pose.map(|it| it.at),
                facing: pose.map(|it| it.facing),
                pitch: player.map(|it| it.pitch),
                elevation: None,
            };
            start(ecs, level, here);
            ecs.resource_mut::<Menus>().close_endings();
            ecs.resource_mut::<Notices>().say("Reloaded");
        } else {
            let is_in_campaign = ecs.resource::<Flow>().campaign.position(&level.origin).is_some();
            start(ecs, level, placing);
            if mode == Mode::Play && is_in_campaign && placing == Placing::default() {
                save(ecs, Slot::Auto);
            }
        }
    }
}

fn cut_recording(ecs: &mut World, is_fresh_start: bool) {
    ecs.get_resource_mut::<Recorder>().into_iter().for_each(|mut recorder| recorder.cut(is_fresh_start));
}

pub fn start(ecs: &mut World, level: Level, placing: Placing) {
    cut_recording(ecs, true);
    ecs.insert_resource(ecs.resource::<Flow>().difficulty.unwrap_or(ecs.resource::<Settings>().difficulty));
    game::start_level(ecs, level);
    game::enemies::preload(ecs.resource());
    if placing != Placing::default() {
        place(ecs, placing);
    }
}

/// Moves the player, unless that would put them in a wall or the void.
fn place(ecs: &mut World, placing: Placing) {
    cut_recording(ecs, false);
    ecs.resource_scope(|ecs, arena: Mut<Arena>| {
        let world = &arena.world;
        let Ok((mut pose, mut previous, mut player)) =
            ecs.query::<(&mut Pose, &mut PreviousPose, &mut Player)>().single_mut(ecs)
        else {
            return;
        };
        let is_open =
            |at: &_| world.tile(cell_of(*at)).kind != TileKind::Void && world.tile(cell_of(*at)).gap().0.is_finite();
        let at = placing.at.map(|at| world.off_the_wall(at)).filter(is_open).unwrap_or(pose.at);
        *pose = Pose::on_floor(world, at, placing.facing.unwrap_or(pose.facing));
        pose.elevation =
            placing.elevation.map_or(pose.elevation, |eye| (eye - Lens::default().eye_height).max(pose.elevation));
        (player.pitch, previous.0) = (placing.pitch.unwrap_or(0.0).clamp(-MOST_PITCH, MOST_PITCH), None);
    });
}

fn save(ecs: &mut World, slot: Slot) -> bool {
    let save = Save::capture(ecs);
    let result = ecs.resource::<Storage>().store_save(slot, &save);
    let mut notices = ecs.resource_mut::<Notices>();
    result
        .map(|kept| notices.report_kept(&kept))
        .map_err(|cause| notices.warn(format!("The game was not saved: {cause}")))
        .is_ok()
}

fn load(ecs: &mut World, only: Option<Slot>) {
    let slots = [Slot::Auto, Slot::Quick].into_iter().filter(|&slot| only.is_none_or(|only| only == slot));
    let found: Vec<_> = slots.map(|slot| ecs.resource::<Storage>().save(slot)).collect();
    found.iter().for_each(|found| ecs.resource_mut::<Notices>().report_kept(&found.kept));
    match found.into_iter().max_by_key(|found| found.modified()).and_then(|found| found.value) {
        Some((save, level)) => {
            enter(ecs, Mode::Play);
            ecs.resource_mut::<Flow>().set_aside = None;
            restore(ecs, save, level);
        }
        None => ecs.resource_mut::<Notices>().say("There is no saved game to load"),
    }
}

fn restore(ecs: &mut World, save: Save, level: Level) {
    cut_recording(ecs, false);
    ecs.resource_mut::<Loader>().follow(&level.origin, &level.images);
    save.restore(ecs, level);
    game::enemies::preload(ecs.resource());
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
