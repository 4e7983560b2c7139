//! Records the runs in tests/replays by playing the routes in tests/routes, with nothing but a player's controls.
//!
//! `scripts/record-runs [NAME...]` runs it. Levels, puzzles and routes are read from disk.

mod fight;
mod optics;
mod pilot;
mod route;
mod survey;

use std::fs;

use bevy_ecs::system::RunSystemOnce;

use super::{
    harness::{chosen_levels, levels_named_in_environment},
    puzzles::book,
    recorded_runs::{difficulties_of, replay_path},
};
use crate::{
    engine::{Difficulty, Outcome, replay::Replay},
    game::progress::Scorer,
    level::parse,
    session::Session,
    world::Level,
};
pub use pilot::Pilot;
pub use route::Order;

#[test]
#[ignore = "rewrites tests/replays; run it through scripts/record-runs"]
fn record_runs() {
    let names = levels_named_in_environment().unwrap_or_else(|| {
        let routes = fs::read_dir("tests/routes").expect("the current folder is the repository's root");
        routes.filter_map(|route| Some(route.ok()?.path().file_stem()?.to_str()?.into())).collect()
    });
    let runs = names.iter().flat_map(|name| difficulties_of(name).iter().map(move |&difficulty| (name, difficulty)));
    let fail = |(name, difficulty)| Some(format!("{name} on {difficulty:?}: {}", record(name, difficulty).err()?));
    let failures: Vec<_> = runs.filter_map(|(name, difficulty)| fail((name.as_str(), difficulty))).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// It aims as well as ever and solves every puzzle, but fights with its feet still and the trigger held.
#[test]
fn a_player_who_stands_still_in_fights_dies_in_every_level_of_the_campaign() {
    for name in chosen_levels() {
        let mut pilot = Pilot::new(&open(&name).unwrap(), Difficulty::Normal);
        pilot.is_nimble = false;
        let ending = follow_route(&mut pilot, &name);
        assert_eq!(pilot.session.outcome(), Outcome::Dead, "{name}: {ending:?}, {}", pilot.status());
    }
}

fn open(name: &str) -> Result<Level, String> {
    Level::open(format!("levels/{name}.ron")).map_err(|report| report.to_string())
}

fn follow_route(pilot: &mut Pilot, name: &str) -> Result<(), String> {
    let path = format!("tests/routes/{name}.ron");
    let route = fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?;
    let orders: Vec<Order> = parse::options().from_str(&route).map_err(|error| format!("{path}:{error}"))?;
    if orders.iter().any(|order| matches!(order, Order::Solve(_))) {
        pilot.puzzles = book::read(name)?;
    }
    for (number, order) in (1..).zip(orders) {
        let result = pilot.obey(&order);
        println!("{number:3} {:24} {}", format!("{order:?}"), pilot.status());
        match (pilot.session.outcome(), result) {
            (Outcome::Finished, _) => return Ok(()),
            (_, Err(why)) => return Err(format!("{why} in order {number}, {order:?}: {}", pilot.status())),
            _ => {}
        }
    }
    Err(format!("the route ends before the exit: {}", pilot.status()))
}

/// Writes the script, once it has been read back and has finished the level again.
fn record(name: &str, difficulty: Difficulty) -> Result<(), String> {
    let level = open(name)?;
    let mut pilot = Pilot::new(&level, difficulty);
    follow_route(&mut pilot, name)?;

    let path = replay_path(name, difficulty);
    let script = pilot.replay.to_script();
    let mut session = Session::play(&level, &Replay::parse(&path, &script).map_err(|report| report.to_string())?);
    if session.outcome() != Outcome::Finished {
        return Err("the script does not play back as it was recorded".into());
    }
    let tally = session.ecs.run_system_once(|scorer: Scorer| scorer.tally()).map_err(|error| error.to_string())?;
    println!("{path}: {} steps, {tally:.1?}", script.lines().count() - 2);
    fs::write(&path, script).map_err(|error| format!("{path}: {error}"))
}
