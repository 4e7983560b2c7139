//! Changing, restarting, pausing and ending a level, in an app that is stepped one fixed step at a time.

use bevy_app::{App, FixedUpdate};
use bevy_ecs::prelude::*;

use super::harness::corridor;
use crate::{
    engine::*,
    game::{RulesPlugin, combat::Health},
    testing::Plan,
};

fn app(plan: &Plan) -> App {
    let mut app = App::new();
    app.add_plugins((RulesPlugin, EnginePlugin));
    app.world_mut().commands().start_level(plan.level());
    app.world_mut().flush();
    app.update();
    app
}

fn step(app: &mut App, steps: u32) -> u64 {
    for _ in 0..steps {
        app.world_mut().run_schedule(FixedUpdate);
    }
    app.world().resource::<Clock>().ticks()
}

fn drain<M: Message>(app: &mut App) -> Vec<M> {
    app.world_mut().resource_mut::<Messages<M>>().drain().collect()
}

fn deadly() -> Plan {
    corridor("h").tile('h', r#"Open(floor: "xor", hurts: 1000)"#)
}

#[test]
fn after_a_death_the_level_starts_again_by_itself() {
    let mut app = app(&deadly());
    assert_eq!(step(&mut app, 100), 20);
    assert_eq!(drain::<LevelEnded>(&mut app), [LevelEnded(Outcome::Dead)]);
    assert_eq!(step(&mut app, 50), 10);
    assert_eq!(drain::<LevelStarted>(&mut app), [LevelStarted::Fresh; 2]);
    assert_eq!(app.world_mut().query::<&Health>().single(app.world()).unwrap().points, 100.0);
}

#[test]
fn a_game_that_waits_after_the_end_goes_on_when_it_restarts() {
    let mut app = app(&deadly());
    app.insert_resource(AfterLevel::Wait);
    assert_eq!(step(&mut app, 1000), 20);
    app.world_mut().commands().restart_level();
    app.world_mut().flush();
    app.update();
    assert_eq!((step(&mut app, 5), *app.world().resource::<Outcome>()), (5, Outcome::Playing));
}

#[test]
fn no_tick_runs_while_paused() {
    let mut app = app(&corridor("@"));
    app.insert_resource(Paused(true));
    assert_eq!(step(&mut app, 10), 0);
    app.insert_resource(Paused(false));
    assert_eq!(step(&mut app, 10), 10);
}

#[test]
fn a_change_of_level_from_inside_a_tick_waits_for_its_end() {
    let mut app = app(&corridor("@"));
    let next = corridor("@.....").level();
    let leave = move |mut commands: Commands| commands.start_level(next.clone());
    let is_still_here = |level: Res<CurrentLevel>| assert_eq!(level.size().x, 3);
    app.add_systems(Tick, (leave.in_set(TickSystems::Think), is_still_here.in_set(TickSystems::Judge)));
    assert_eq!(step(&mut app, 1), 0);
    assert_eq!(app.world().resource::<CurrentLevel>().size().x, 8);
}

#[test]
fn before_any_level_there_is_a_player_and_no_tick() {
    let mut app = App::new();
    app.add_plugins((EnginePlugin, RulesPlugin));
    app.update();
    assert_eq!((step(&mut app, 5), app.world_mut().query::<&Player>().iter(app.world()).count()), (0, 1));
    assert!(drain::<LevelStarted>(&mut app).is_empty() && Save::capture(app.world()).is_err());
}

#[test]
fn a_press_that_a_game_writes_between_ticks_happens_once() {
    let mut app = app(&corridor("@.").things("Lever(at: (2.4, 1.5))"));
    app.world_mut().query::<&mut Intent>().single_mut(app.world_mut()).unwrap().interact = true;
    step(&mut app, 10);
    assert_eq!(drain::<Used>(&mut app).len(), 1);
}

#[test]
fn a_press_during_a_pause_is_dropped() {
    let mut app = app(&corridor("@.").things("Lever(at: (2.4, 1.5))"));
    app.insert_resource(Paused(true));
    app.world_mut().query::<&mut Intent>().single_mut(app.world_mut()).unwrap().interact = true;
    app.update();
    app.insert_resource(Paused(false));
    step(&mut app, 10);
    assert_eq!(drain::<Used>(&mut app), []);
}
