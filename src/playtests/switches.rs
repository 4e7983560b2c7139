//! Levers, crystals, and what they are wired to.

use super::harness::*;
use crate::{
    engine::{Light, Switch, mechanisms::Mechanism},
    testing::{Plan, assert_near},
};

const LEVER: &str = r#"Lever(at: (2.4, 1.5), targets: ["gate"])"#;

fn wired(row: &str, things: &str) -> Plan {
    corridor(row).tile('N', r#"Door(texture: "xor", name: "gate")"#).things(things)
}

#[test]
fn a_lever_works_every_part_of_its_name_both_ways() {
    let plan = wired("@..N.N.L", LEVER).tile('L', r#"Open(floor: "xor", lift: (to: 1, name: "gate"))"#);
    let mut game = Game::new(&plan);
    for expected in [1.0, 0.0] {
        assert_eq!(heard(&game.press(USE, 8.0), "lever"), 1);
        assert_eq!(game.all::<Mechanism>().iter().map(|part| part.progress).collect::<Vec<_>>(), [expected; 3]);
    }
}

#[test]
fn a_switch_that_is_not_enough_by_itself_says_how_many_are_on() {
    let notices = |cues: Vec<Cue>| cues.into_iter().filter(|cue| matches!(cue, Cue::Notice(_))).collect::<Vec<_>>();
    let mut game = Game::new(&wired("@....N.", &format!(r#"{LEVER}, Crystal(at: (4.5, 1.5), targets: ["gate"])"#)));
    let first = || vec![Cue::Notice("That is 1 of 2".into())];
    for (intent, expected) in [(USE, first()), (USE, vec![]), (USE, first()), (FIRE, vec![])] {
        assert_eq!(notices(game.press(intent, 2.0)), expected);
    }
    assert_eq!(game.progress(), 1.0);
}

#[test]
fn a_hint_gives_way_while_its_name_is_powered() {
    let hints = r#"Hint(at: (1.5, 1.5), text: "Pull", until: "gate"), Hint(at: (2.5, 1.5), text: "Go on")"#;
    let mut game = Game::new(&wired("@..N.", &format!("{LEVER}, {hints}")));
    for expected in ["Pull", "Go on", "Pull"] {
        let at = game.at();
        assert_eq!(game.level().hint_at(at, game.ecs.resource()), Some(expected));
        assert_eq!(game.level().hint_at(at + 3.0, game.ecs.resource()), None);
        game.press(USE, 2.0);
    }
}

#[test]
fn a_named_door_does_not_open_by_hand() {
    let mut game = Game::new(&wired("@N.", ""));
    assert_eq!(heard(&game.press(USE, 1.0), "locked"), 1);
    assert_eq!(game.progress(), 0.0);
}

#[test]
fn a_lever_is_not_pulled_through_a_grate_or_a_thin_wall() {
    for row in ["@x..N", "@|..N", "@g..N"] {
        let mut game = Game::new(&wired(row, r#"Lever(at: (2.8, 1.5), targets: ["gate"])"#).start(2.2, 1.5, 0.0));
        game.press(USE, 0.1);
        assert!(!game.thing::<Switch>(0).is_on);
    }
}

#[test]
fn a_shot_wakes_a_crystal_for_good_and_it_shines() {
    let mut game = Game::new(&wired("@....N.", r#"Crystal(at: (4.5, 1.5), targets: ["gate"])"#));
    assert_eq!(heard(&game.press(FIRE, 10.0), "crystal"), 1);
    assert_eq!(game.progress(), 1.0);
    assert!(game.thing::<Light>(0).radius > 0.0);
}

#[test]
fn a_timed_crystal_sleeps_again_and_another_shot_winds_it_back() {
    let mut game = Game::new(&wired("@....N.", r#"Crystal(at: (2.5, 1.5), targets: ["gate"], seconds: 2)"#));
    game.press(FIRE, 1.5);
    assert_eq!(game.progress(), 1.0);
    game.tick(FIRE);
    assert_near(game.seconds_until("door", 5.0).unwrap(), 2.0, 0.1);
    game.wait(1.0);
    assert_eq!((game.progress(), game.all::<Light>()), (0.0, vec![]));
}

#[test]
fn a_name_is_powered_only_while_all_its_switches_are_on() {
    let things = format!(r#"{LEVER}, Crystal(at: (4.5, 1.5), targets: ["gate"])"#);
    let mut game = Game::new(&wired("@....N.", &things));
    for (press, expected) in [(USE, 0.0), (FIRE, 1.0), (USE, 0.0)] {
        game.press(press, 2.0);
        assert_eq!(game.progress(), expected);
    }
}

#[test]
fn an_enemys_death_powers_its_targets() {
    let mut game = Game::new(&wired("@....N.", r#"Enemy(kind: Sentinel, at: (4.5, 1.5), targets: ["gate"])"#));
    game.press(FIRE, 0.5);
    assert_eq!(game.progress(), 0.0);
    game.hold(FIRE, 3.0);
    assert_eq!(game.progress(), 1.0);
}

#[test]
fn a_turned_mirror_sends_a_shot_the_other_way() {
    let plan = Plan::new(&[".....", ".....", "@...m", ".....", "....."])
        .tile('m', r##"Mirror(frame: "#00000000", along: Slash, name: "turn")"##)
        .things(r#"Crystal(at: (4.5, 0.5)), Crystal(at: (4.5, 4.5)), Lever(at: (1.4, 2.5), targets: ["turn"])"#);
    for (pulls, woken) in [(0, [true, false]), (1, [false, true]), (2, [true, false])] {
        let mut game = Game::new(&plan);
        (0..pulls).for_each(|_| _ = game.press(USE, 0.1));
        game.press(FIRE, 1.0);
        assert_eq!([0, 1].map(|crystal| game.thing::<Switch>(crystal).is_on), woken);
    }
}
