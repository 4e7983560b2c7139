//! Replay scripts: reading, playing and recording them.

use super::harness::*;
use crate::{
    engine::{Difficulty, Intent, Outcome, player::WALK_SPEED, replay::Replay},
    session::Session,
    testing::{Plan, assert_near, for_seeds, one_of},
};

fn parse(script: &str) -> Replay {
    Replay::parse("script.ron", script).unwrap()
}

fn play(plan: &Plan, script: &str) -> Game {
    Game(Session::play(&plan.level(), &parse(script)))
}

#[test]
fn steps_that_end_inside_a_tick_get_their_exact_share() {
    let mut game =
        play(&corridor("@...."), "[(seconds: 0.333, forward: 1), (seconds: 0.05), (seconds: 0.411, turn: 100)]");
    assert_near(game.at().x, 1.5 + 0.333 * WALK_SPEED, 1e-9);
    assert_near(game.pose().facing, 41.1, 1e-9);
}

#[test]
fn a_second_goes_equally_far_in_ten_steps_or_two_hundred_and_forty() {
    for rate in [1, 10, 144, 240] {
        let step = format!("(seconds: {}, forward: 1),", 1.0 / rate as f64);
        let mut game = play(&corridor("@...."), &format!("[{}]", step.repeat(rate)));
        assert_near(game.at().x, 1.5 + WALK_SPEED, 1e-6);
        assert_eq!(game.tally().seconds, 1.0);
    }
}

#[test]
fn a_press_happens_once_at_the_start_of_its_step_however_short() {
    let pressed = |script| parse(script).intents.iter().map(|intent| intent.interact).collect::<Vec<_>>();
    assert_eq!(pressed("[(seconds: 0.05, interact: true)]"), [true, false, false]);
    assert_eq!(pressed("[(seconds: 0.05), (seconds: 0, interact: true)]"), [false, false, false, true]);
    assert_eq!(parse("[]"), Replay::default());
}

#[test]
fn a_script_stops_when_its_level_ends() {
    let mut game = play(&corridor("@.......").things("Exit(at: (3.5, 1.5))"), "[(seconds: 30, forward: 1)]");
    assert_eq!(game.outcome(), Outcome::Finished);
    assert!(game.at().x < 3.5 && game.tally().seconds < 1.0);
}

#[test]
fn a_faulty_script_says_what_is_wrong_and_where() {
    for (step, complaint) in [
        ("(seconds: 1, forwards: 1)", "forward"),
        ("(forward: 1)", "seconds"),
        ("(seconds: -1)", "`seconds` must be"),
        ("(seconds: NaN)", "finite"),
        ("(seconds: inf)", "finite"),
        ("(seconds: 1, strafe: 1.5)", "from -1 to 1"),
        ("(seconds: 1, turn: inf)", "finite"),
        ("(seconds: 1, difficulty: Hard)", "first step"),
        ("(seconds: 3600)", "limit of 3600 seconds"),
        ("(seconds: 1e300)", "limit of 3600 seconds"),
    ] {
        let message = Replay::parse("script.ron", &format!("[(seconds: 1),\n{step}]")).unwrap_err().to_string();
        assert!(message.contains(complaint) && message.contains("script.ron:2:"), "{message}");
    }
}

#[test]
fn a_script_from_a_newer_release_is_refused() {
    let message = Replay::parse("script.ron", "[(seconds: 0, version: 2)]").unwrap_err().to_string();
    assert!(message.contains("version"), "{message}");
}

#[test]
fn the_longest_recording_can_be_read_back() {
    let replay = Replay { difficulty: Difficulty::Normal, intents: vec![WALK; Replay::MOST_TICKS] };
    assert!(parse(&replay.to_script()) == replay);
}

#[test]
fn a_recording_reads_back_as_the_very_same_intents() {
    for_seeds(20, |rng| {
        let difficulty = one_of(rng, &[Difficulty::Easy, Difficulty::Normal, Difficulty::Hard]);
        let intents = [random_intents(rng, 600), vec![USE; 3], vec![Intent { turn: 1e-300, ..REST }, REST]].concat();
        let replay = Replay { difficulty, intents };
        assert_eq!(parse(&replay.to_script()), replay);
    });
}
