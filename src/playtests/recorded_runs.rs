//! The levels that ship are sound, and the campaign can be finished.

use std::path::Path;

use crate::{
    engine::{Difficulty, Outcome, replay::Replay},
    level::{Origin, campaign::Campaign, library},
    session::Session,
    world::Compiled,
};

#[test]
fn every_built_in_level_compiles_with_no_warning() {
    for name in library::level_names() {
        let report = Compiled::read(Origin::BuiltIn(name.into())).report;
        assert!(report.problems.is_empty(), "{report}");
    }
}

#[test]
fn the_campaign_and_the_other_levels_with_an_exit_each_have_a_run_that_finishes() {
    let others = ["showcase", "starter", "viaduct"].map(|name| Origin::BuiltIn(name.into()));
    for origin in Campaign::built_in().levels.into_iter().chain(others) {
        let Origin::BuiltIn(name) = &origin else { panic!("{origin} is not built in") };
        let script = Origin::File(Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/replays/{name}.ron")));
        let replay = Replay::parse(name, &script.read().unwrap()).unwrap();
        assert_eq!(replay.difficulty, Difficulty::Normal, "{name}");
        let level = Compiled::read(origin.clone()).into_level().unwrap();
        let outcome = Session::play(&level, &replay).outcome();
        assert_eq!(outcome, Outcome::Finished, "if the level or the rules changed, run `scripts/record-runs {name}`");
    }
}
