//! The levels that ship are sound, and the campaign can be finished.

use std::path::Path;

use super::harness::campaign_levels;
use crate::{
    engine::{Difficulty, Outcome, replay::Replay},
    level::{Origin, library},
    session::Session,
    world::Compiled,
};

pub fn difficulties_of(level: &str) -> &'static [Difficulty] {
    match campaign_levels().iter().any(|name| name == level) {
        true => &[Difficulty::Normal, Difficulty::Easy, Difficulty::Hard],
        false => &[Difficulty::Normal],
    }
}

pub fn replay_path(level: &str, difficulty: Difficulty) -> String {
    let suffix = [".easy", "", ".hard"][difficulty as usize];
    format!("tests/replays/{level}{suffix}.ron")
}

#[test]
fn every_built_in_level_compiles_with_no_warning() {
    for name in library::level_names() {
        let report = Compiled::read(Origin::BuiltIn(name.into())).report;
        assert!(report.problems.is_empty(), "{report}");
    }
}

#[test]
fn the_campaign_on_every_difficulty_and_the_other_levels_with_an_exit_each_have_a_run_that_finishes() {
    for name in campaign_levels().into_iter().chain(["showcase", "starter", "viaduct"].map(String::from)) {
        let level = Compiled::read(Origin::BuiltIn(name.clone())).into_level().unwrap();
        for &difficulty in difficulties_of(&name) {
            let script = Origin::File(Path::new(env!("CARGO_MANIFEST_DIR")).join(replay_path(&name, difficulty)));
            let replay = Replay::parse(&name, &script.read().unwrap()).unwrap();
            assert_eq!(replay.difficulty, difficulty, "{name}");
            let outcome = Session::play(&level, &replay).outcome();
            assert_eq!(
                outcome,
                Outcome::Finished,
                "if the level or the rules changed, run `scripts/record-runs {name}`"
            );
        }
    }
}
