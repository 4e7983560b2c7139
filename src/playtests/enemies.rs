//! What each kind of enemy notices, and what it does about it.

use super::harness::*;
use crate::{
    engine::{Difficulty, Intent, Pose, Sprite, mechanisms::Mechanism},
    game::{
        combat::{FULL_HEALTH, Health},
        enemies::{Enemy, State},
    },
    level::{kinds::BuiltInName, things::Foe},
    session::Session,
    testing::{Plan, assert_near},
};

fn with_enemy(plan: Plan, kind: Foe, (x, y): (f64, f64), facing: f64) -> Plan {
    plan.things(&format!("Enemy(kind: {kind:?}, at: ({x}, {y}), facing: {facing})"))
}

/// An enemy that faces the player from the far end of a corridor.
fn duel(row: &str, kind: Foe) -> Plan {
    with_enemy(corridor(row), kind, (row.len() as f64 + 0.5, 1.5), 180.0)
}

fn state(game: &mut Game) -> State {
    game.thing::<Enemy>(0).state
}

#[test]
fn an_enemy_sees_through_glass_and_grates_but_not_walls_doors_or_far() {
    let far = format!("@{}", ".".repeat(16));
    for kind in Foe::ALL.iter().copied() {
        for (row, sees) in [("@....", 1), ("@.g..", 1), ("@.x..", 1), ("@.#..", 0), ("@.D..", 0), (&far, 0)] {
            assert_eq!(heard(&Game::new(&duel(row, kind)).wait(1.0), "alert"), sees, "{kind:?} in {row}");
        }
    }
}

#[test]
fn an_enemy_with_its_back_turned_notices_only_someone_close() {
    for kind in Foe::ALL.iter().copied() {
        let mut game = Game::new(&with_enemy(corridor("@....."), kind, (5.5, 1.5), 0.0));
        game.wait(1.0);
        assert_eq!(state(&mut game), State::Idle);
        assert_eq!(heard(&game.hold(WALK, 1.1), "alert"), 1);
    }
}

fn round_a_corner(between: char, kind: Foe) -> Plan {
    let map = ["#####", &format!("#@{between}.#"), "###.#", "#...#", "#####"];
    with_enemy(Plan::new(&map).start(1.5, 1.5, 180.0), kind, (1.5, 3.5), 180.0)
}

#[test]
fn an_enemy_hears_a_shot_round_corners_and_finds_its_way_there() {
    for kind in Foe::ALL.iter().copied() {
        let mut game = Game::new(&round_a_corner('.', kind));
        assert_eq!(heard(&game.wait(1.0), "alert"), 0);
        assert_eq!(heard(&game.press(FIRE, 0.1), "alert"), 1);
        assert!(game.seconds_until("hurt", 12.0).is_some(), "{kind:?} is at {:?}", game.thing::<Pose>(0));
    }
}

#[test]
fn a_shut_door_stops_the_sound_of_a_shot() {
    for kind in Foe::ALL.iter().copied() {
        assert_eq!(heard(&Game::new(&round_a_corner('D', kind)).press(FIRE, 1.0), "alert"), 0);
    }
}

#[test]
fn a_hunter_opens_a_plain_door_but_not_a_locked_or_wired_one() {
    for kind in Foe::ALL.iter().copied() {
        for (door, opens) in [("", true), ("key: Gold", false), (r#"name: "gate""#, false)] {
            let plan = duel("@.D......", kind).tile('D', &format!(r#"Door(texture: "xor", {door})"#));
            let mut game = Game::new(&plan.start(5.5, 1.5, 0.0));
            game.wait(0.1);
            game.move_to(1.5, 1.5, 0.0);
            assert_eq!(game.seconds_until("hurt", 15.0).is_some(), opens, "{kind:?} and Door({door})");
            assert_eq!(game.all::<Mechanism>()[0].progress > 0.0, opens);
        }
    }
}

#[test]
fn a_hunter_gets_round_a_barrel_and_up_a_step() {
    let plan = Plan::new(&["#########", "#ss.....#", "#ss.....#", "#ss.....#", "#########"])
        .tile('s', r#"Open(floor: "xor", floor_height: 0.25)"#)
        .things(r#"Enemy(kind: Scuttler, at: (7.5, 2.5), facing: 180), Prop(sprite: "barrel", at: (5.5, 2.5))"#);
    let mut game = Game::new(&plan.start(1.5, 2.5, 0.0));
    assert!(game.seconds_until("hurt", 6.0).is_some(), "it is at {:?}", game.thing::<Pose>(0));
}

#[test]
fn a_gate_that_opens_wakes_only_those_close_behind_it() {
    for (x, alerts) in [(6.5, 1), (8.5, 0)] {
        let things = format!(r#"Lever(at: (2.4, 1.5), targets: ["gate"]), Enemy(kind: Sentinel, at: ({x}, 1.5))"#);
        let plan = corridor("@..N.....").tile('N', r#"Door(texture: "xor", name: "gate")"#).things(&things);
        let mut game = Game::new(&plan);
        assert_eq!(heard(&game.wait(1.0), "alert"), 0);
        assert_eq!(heard(&game.press(USE, 2.0), "alert"), alerts);
    }
}

#[test]
fn a_scuttler_climbs_into_view_before_it_bites() {
    let plan = Plan::new(&["#########", "#ss.....#", "#ss.....#", "#ss.....#", "#########"])
        .tile('s', r#"Open(floor: "xor", floor_height: 0.25)"#);
    for x in [2.2, 2.5, 2.7] {
        let mut game = Game::new(&with_enemy(plan.clone().start(x, 2.5, 0.0), Foe::Scuttler, (6.5, 2.5), 180.0));
        assert!(game.seconds_until("warn", 6.0).is_some(), "it is at {:?}", game.thing::<Pose>(0));
        assert_eq!(game.thing::<Pose>(0).elevation, 0.25);
    }
}

#[test]
fn every_attack_comes_after_a_warning_long_enough_to_act_on() {
    for kind in Foe::ALL.iter().copied() {
        for difficulty in [Difficulty::Easy, Difficulty::Normal, Difficulty::Hard] {
            let mut game = Game(Session::new(&duel("@....", kind).level(), difficulty));
            let mut warned_at = None;
            let mut attacks = 0;
            for tick in 0..500 {
                let cues = game.tick(REST);
                warned_at = if heard(&cues, "warn") > 0 { Some(tick) } else { warned_at };
                if heard(&cues, "bite") + heard(&cues, "enemy_shot") > 0 {
                    assert!(tick - warned_at.take().expect("a warning") >= 20);
                    attacks += 1;
                }
            }
            assert!(attacks >= 1 && game.health() < FULL_HEALTH, "{kind:?} on {difficulty:?}");
        }
    }
}

#[test]
fn a_bite_misses_someone_who_backs_away_and_does_not_pass_a_grate() {
    let mut game = Game::new(&duel("....@..", Foe::Scuttler));
    game.seconds_until("warn", 5.0).unwrap();
    assert_eq!(heard(&game.hold(Intent { forward: -1.0, ..REST }, 0.6), "bite"), 1);
    assert_eq!(game.health(), FULL_HEALTH);

    let mut game = Game::new(&with_enemy(corridor(".x.").start(2.28, 1.5, 0.0), Foe::Scuttler, (2.75, 1.5), 180.0));
    game.wait(5.0);
    assert_eq!(game.health(), FULL_HEALTH);
}

#[test]
fn a_bolt_that_is_dodged_comes_back_off_a_mirror_and_strikes_its_owner() {
    let plan = with_enemy(Plan::new(&["M@...", "M...."]), Foe::Sentinel, (3.5, 0.5), 180.0);
    let mut game = Game::new(&plan);
    game.seconds_until("enemy_shot", 5.0).unwrap();
    game.move_to(1.5, 1.5, 0.0);
    assert!(game.seconds_until("enemy_hit", 1.5).is_some());
    assert_eq!(game.health(), FULL_HEALTH);
}

#[test]
fn a_wound_makes_an_enemy_flinch_but_not_twice_running() {
    for kind in Foe::ALL.iter().copied() {
        let mut game = Game::new(&with_enemy(corridor("@..."), kind, (3.5, 1.5), 0.0));
        let whole = game.thing::<Health>(0).points;
        assert!(game.press(FIRE, 0.15).contains(&Cue::Struck));
        assert_eq!((state(&mut game), game.thing::<Health>(0).points), (State::Flinch, whole - 20.0));
        game.wait(0.25);
        game.press(FIRE, 0.15);
        assert_ne!(state(&mut game), State::Flinch);
    }
}

#[test]
fn a_dead_enemy_is_counted_once_and_neither_fights_nor_blocks_the_way() {
    for kind in Foe::ALL.iter().copied() {
        let mut game = Game::new(&with_enemy(corridor("@....."), kind, (4.5, 1.5), 180.0));
        assert_eq!(heard(&game.hold(FIRE, 6.0), "enemy_die"), 1);
        assert_eq!((state(&mut game), game.tally().enemies), (State::Dead, [1, 1]));
        assert_eq!(game.thing::<Sprite>(0).name, format!("{}_die", kind.name()));
        assert_eq!(heard(&game.hold(WALK, 4.0), "warn"), 0);
        assert!(game.at().x > 6.5);
    }
}

#[test]
fn a_harder_game_strikes_sooner_and_wounds_more() {
    let first_blows = [Difficulty::Easy, Difficulty::Normal, Difficulty::Hard].map(|difficulty| {
        let mut game = Game(Session::new(&duel("@..", Foe::Sentinel).level(), difficulty));
        (game.seconds_until("hurt", 5.0).unwrap(), FULL_HEALTH - game.health())
    });
    assert!(first_blows.is_sorted_by(|easier, harder| easier.0 > harder.0 && easier.1 < harder.1), "{first_blows:?}");
    assert_near(first_blows[0].1 * 2.0, first_blows[1].1, 1e-9);
}
