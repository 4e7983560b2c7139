//! Records the runs in tests/replays by playing the routes in tests/routes, with nothing but a player's controls.
//!
//! `scripts/record-runs [NAME...]` runs it. Levels and routes are read from disk, so they need no rebuild.

mod fight;
mod pilot;
mod route;
mod survey;

use std::{env, fs};

use bevy_ecs::system::RunSystemOnce;

use crate::{
    engine::{Outcome, replay::Replay},
    game::progress::Scorer,
    level::parse,
    session::Session,
    world::Level,
};
use pilot::Pilot;
use route::Order;

#[test]
#[ignore = "rewrites tests/replays; run it through scripts/record-runs"]
fn record_runs() {
    let mut names: Vec<_> =
        env::var("RAYHOLD_RECORD").unwrap_or_default().split_whitespace().map(String::from).collect();
    if names.is_empty() {
        let routes = fs::read_dir("tests/routes").expect("the current folder is the repository's root");
        names.extend(routes.filter_map(|route| Some(route.ok()?.path().file_stem()?.to_str()?.into())));
        names.sort();
    }
    let failures: Vec<_> = names.iter().filter_map(|name| Some(format!("{name}: {}", record(name).err()?))).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn record(name: &str) -> Result<(), String> {
    let level = Level::open(format!("levels/{name}.ron")).map_err(|report| report.to_string())?;
    let path = format!("tests/routes/{name}.ron");
    let route = fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?;
    let orders: Vec<Order> = parse::options().from_str(&route).map_err(|error| format!("{path}:{error}"))?;

    let mut pilot = Pilot::new(&level);
    for (number, order) in (1..).zip(orders) {
        let result = pilot.obey(order);
        println!("{number:3} {:24} {}", format!("{order:?}"), pilot.status());
        match (pilot.session.outcome(), result) {
            (Outcome::Finished, _) => return save(name, &level, &pilot.replay),
            (_, Err(why)) => return Err(format!("{why} in order {number}, {order:?}: {}", pilot.status())),
            _ => {}
        }
    }
    Err(format!("the route ends before the exit: {}", pilot.status()))
}

/// Writes the script, once it has been read back and has finished the level again.
fn save(name: &str, level: &Level, replay: &Replay) -> Result<(), String> {
    let path = format!("tests/replays/{name}.ron");
    let script = replay.to_script();
    let mut session = Session::play(level, &Replay::parse(&path, &script).map_err(|report| report.to_string())?);
    if session.outcome() != Outcome::Finished {
        return Err("the script does not play back as it was recorded".into());
    }
    let tally = session.ecs.run_system_once(|scorer: Scorer| scorer.tally()).map_err(|error| error.to_string())?;
    println!("{path}: {} steps, {tally:.1?}", script.lines().count() - 2);
    fs::write(&path, script).map_err(|error| format!("{path}: {error}"))
}
