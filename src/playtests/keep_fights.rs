//! The campaign's enemies: each is beaten by moving and aiming well, and none by standing still with fire held.

use super::{
    autopilot::{Order, Pilot},
    harness::{FIRE, Game, heard},
};
use crate::{
    engine::{Difficulty, Outcome, Pose},
    game::{combat::Health, enemies::Enemy},
    session::Session,
    world::Level,
};

/// A hall with a mirror for its east wall, and a portal in each of its long walls.
fn hall(weapon: &str, things: &str) -> Level {
    Level::from_text(&format!(
        r#"Level(
            version: 2,
            legend: {{'W': Wall(), '.': Open(ceiling: "beams", ceiling_height: 2), 'M': Mirror()}},
            map: [
                "WWWWWWWWWWWW", "W..........M", "W..........M", "W..........M", "W..........M", "W..........M",
                "W..........M", "W..........M", "W..........M", "W..........M", "WWWWWWWWWWWW",
            ],
            portals: [(from: (cell: (3, 0), face: South), to: (cell: (3, 10), face: North))],
            player: (at: (3.0, 5.5), weapons: ["{weapon}"]),
            things: [{things}],
        )"#
    ))
}

fn pack(kind: &str, count: usize) -> String {
    let places = [(8.5, 5.5), (8.5, 2.5), (8.5, 8.5), (10.0, 4.0)];
    places[..count].iter().map(|at| format!("Enemy(kind: {kind:?}, at: {at:?}, facing: 180),")).collect()
}

/// How the fight ends, and how many enemies are left standing.
fn fight(level: &Level, is_nimble: bool) -> (Outcome, usize) {
    let mut pilot = Pilot::new(level, Difficulty::Normal);
    pilot.is_nimble = is_nimble;
    _ = pilot.obey(&Order::Wait(60.0));
    println!("nimble: {is_nimble}, {}", pilot.status());
    let mut game = Game(pilot.session);
    (game.outcome(), game.all::<Enemy>().iter().filter(|enemy| !enemy.is_dead()).count())
}

#[test]
fn standing_still_with_fire_held_loses_however_good_the_aim_and_moving_wins() {
    for (kind, count) in [("keep_warden", 1), ("keep_sentinel", 3), ("keep_scuttler", 4), ("moth", 4), ("stalker", 2)] {
        println!("{kind}");
        let level = hall("lantern", &pack(kind, count));
        assert_eq!(fight(&level, false).0, Outcome::Dead, "{kind}");
        assert_eq!(fight(&level, true), (Outcome::Playing, 0), "{kind}");
    }
    for kind in ["keep_warden", "shieldbearer", "regent"] {
        assert_eq!(fight(&hall("great_prism", &pack(kind, 1)), false), (Outcome::Dead, 1), "{kind}");
    }
}

#[test]
fn a_mirror_shield_sends_a_straight_shot_back_and_falls_to_one_off_a_mirror() {
    let level = hall("lantern", &pack("shieldbearer", 1));
    let mut game = Game(Session::new(&level, Difficulty::Normal));
    let cues = game.press(FIRE, 0.9);
    assert_eq!((heard(&cues, "deflect"), heard(&cues, "hurt")), (1, 1));
    assert_eq!((game.thing::<Health>(0).points, game.health()), (80.0, 93.0));

    let mut pilot = Pilot::new(&level, Difficulty::Normal);
    for order in [Order::Go(4.5, 8.0), Order::Wait(20.0)] {
        pilot.obey(&order).unwrap();
    }
    assert!(Game(pilot.session).thing::<Enemy>(0).is_dead());
}

#[test]
fn only_a_steady_beam_hurts_the_regent_and_its_stages_power_their_names_in_turn() {
    let level = Level::from_text(
        r#"Level(
            version: 2,
            kinds: {"boss": Enemy(like: "regent", attack: None, stages: ["first", "second"])},
            legend: {'.': Open()},
            map: ["........", "........", "........"],
            player: (at: (0.5, 2.5), facing: 341),
            things: [Enemy(kind: "boss", at: (6.5, 0.5)), Optic(kind: Emitter, at: (0.5, 0.5), when: "shine")],
            logic: {"first": External, "second": External, "go": External, "on": Not("second"), "shine": All(["go", "on"])},
        )"#,
    );
    let mut game = Game(Session::new(&level, Difficulty::Normal));
    assert!(heard(&game.hold(FIRE, 2.0), "deflect") > 0);
    assert_eq!(game.thing::<Health>(0).points, 600.0);
    game.ecs.resource_mut::<crate::engine::Power>().set("go", true);
    let changes = game.messages_during::<crate::engine::PowerChanged>(super::harness::REST, 10.0);
    let stages: Vec<_> =
        changes.iter().map(|it| it.name.as_str()).filter(|it| ["first", "second"].contains(it)).collect();
    assert_eq!(stages, ["first", "second"]);
    assert_eq!(game.thing::<Health>(0).points, 196.0, "the second stage puts the beam out");
}

#[test]
fn a_stalker_comes_out_of_the_portal_that_is_nearest_to_the_player() {
    let mut game = Game(Session::new(&hall("lantern", &pack("stalker", 1)), Difficulty::Normal));
    game.move_to(3.0, 7.5, 0.0);
    assert!(game.seconds_until("blink", 0.1).is_some());
    assert!(game.thing::<Pose>(0).at.distance((3.5, 9.5).into()) < 0.1);
    assert!(game.seconds_until("hurt", 3.0).is_some_and(|seconds| seconds > 0.8), "there is time to turn round");
}

#[test]
fn one_blast_of_the_great_prism_fells_what_takes_the_lantern_five_shots() {
    let after_one_shot = |weapon| {
        let things = r#"Enemy(kind: "keep_sentinel", at: (5.0, 5.5), facing: 180)"#;
        let mut game = Game(Session::new(&hall(weapon, things), Difficulty::Normal));
        game.press(FIRE, 0.25);
        game
    };
    assert!(after_one_shot("great_prism").thing::<Enemy>(0).is_dead());
    assert_eq!(after_one_shot("lantern").thing::<Health>(0).points, 80.0);
}
