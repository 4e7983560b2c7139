//! What stands between things: doors and thin walls for shots and sound, and props in the way of moving parts.

use super::harness::*;
use crate::{
    engine::{Outcome, Pose, Switch},
    game::enemies::Enemy,
    testing::{Plan, assert_near},
};

/// A corridor with a ceiling.
fn indoors(row: &str) -> Plan {
    corridor(row).tile('.', r#"Open(floor: "xor", ceiling: "xor")"#)
}

fn notices(cues: &[Cue]) -> Vec<&str> {
    cues.iter().filter_map(|cue| if let Cue::Notice(text) = cue { Some(text.as_str()) } else { None }).collect()
}

#[test]
fn nothing_is_hit_or_woken_through_a_door_or_a_thin_wall_however_near_it_stands() {
    for (tile, is_open) in [('|', false), ('/', false), ('D', false), ('m', false), ('x', true), ('g', true)] {
        for x in [3.55, 3.7, 3.75] {
            let plan = || indoors(&format!("@.{tile}.")).tile('m', "Mirror(along: NorthSouth)");
            let mut game = Game::new(&plan().things(&format!("Crystal(at: ({x}, 1.5))")));
            game.hold(FIRE, 1.0);
            assert_eq!(game.thing::<Switch>(0).is_on, is_open, "a crystal at {x} behind {tile}");

            let mut game =
                Game::new(&plan().start(3.2, 1.25, 0.0).things(&format!("Enemy(kind: Warden, at: ({x}, 1.5))")));
            game.hold(FIRE, 1.0);
            assert_eq!(game.thing::<Enemy>(0).is_alert(), is_open, "an enemy at {x} behind {tile}");
        }
    }
}

#[test]
fn what_shows_over_a_yard_wall_or_a_roof_can_be_shot_and_shoots_back() {
    for between in ["#", "#_#", "w"] {
        let plan =
            corridor(&format!("@...{between}.^")).tile('^', "Open(floor_height: 2.2)").tile('w', "Wall(height: 1)");
        let plan =
            plan.things(&format!("Enemy(kind: Sentinel, at: ({}, 1.5), facing: 180)", 6.25 + between.len() as f64));
        let plan = plan.kinds(r#""sentinel": Enemy(like: "sentinel", speed: 0.1)"#);
        assert!(Game::new(&plan).seconds_until("hurt", 5.0).is_some(), "over {between}");
        let mut game = Game::new(&plan);
        game.hold(FIRE, 3.0);
        assert_eq!(game.tally().enemies, [1, 1], "over {between}");
    }
}

#[test]
fn what_the_eye_sees_over_a_wall_is_hit_though_the_muzzle_is_below_its_top() {
    let plan = corridor("@w...").tile('w', "Wall(height: 0.47)").things("Enemy(kind: Warden, at: (5.5, 1.5))");
    assert!(Game::new(&plan).hold(FIRE, 1.0).contains(&Cue::Struck));
}

#[test]
fn a_shot_is_heard_past_whatever_leaves_the_air_open() {
    let roofed = |fields: &str| format!(r#"Open(ceiling: "xor", {fields})"#);
    for (tile, is_heard) in [
        ("Pillar(radius: 0.1)".into(), true),
        ("Grate(along: NorthSouth)".into(), true),
        ("Wall(height: 0.7)".into(), true),
        ("Thin(along: NorthSouth, height: 0.7)".into(), true),
        (roofed("floor_height: 0.6"), true),
        (roofed("floor_height: -1.5"), true),
        (roofed("ceiling_height: 0.1"), true),
        (roofed("floor_height: 1, ceiling_height: 2"), false),
        ("Thin(along: NorthSouth)".into(), false),
        ("Door()".into(), false),
        ("Pushwall()".into(), false),
    ] {
        let plan = indoors("@.?...").tile('?', &tile).start(1.5, 1.5, 180.0);
        let mut game = Game::new(&plan.things("Enemy(kind: Sentinel, at: (6.5, 1.5))"));
        assert_eq!(heard(&game.press(FIRE, 0.1), "alert") > 0, is_heard, "past {tile}");
    }
}

#[test]
fn a_shot_is_heard_through_a_portal() {
    let plan = indoors("@#####..").portals(&[[(2, 1, "West"), (6, 1, "East")]]).start(1.5, 1.5, 180.0);
    let mut game = Game::new(&plan.things("Enemy(kind: Sentinel, at: (8.6, 1.5))"));
    assert_eq!(heard(&game.press(FIRE, 0.1), "alert"), 1);
}

#[test]
fn neither_a_prop_nor_a_sleeper_jams_a_lift() {
    for thing in [
        r#"Prop(sprite: "barrel", at: (2.85, 1.25))"#,
        r#"Prop(sprite: "barrel", at: (3.1, 1.1), scale: 6, radius: 0.1)"#,
        r#"Enemy(kind: "dozer", at: (2.85, 1.25))"#,
    ] {
        let plan = indoors("..L^^").tile('L', r#"Open(ceiling: "xor", ceiling_height: 3, lift: (to: 1.5))"#);
        let plan = plan.tile('^', "Open(floor_height: 1.5)").kinds(r#""dozer": Enemy(like: "sentinel", sight: 0.1)"#);
        let mut game = Game::new(&plan.start(3.6, 1.5, 0.0).things(&format!("{thing}, Exit(at: (5.5, 1.5))")));
        game.wait(5.0);
        game.hold(WALK, 1.0);
        assert_eq!(game.outcome(), Outcome::Finished, "with {thing}");
    }
}

#[test]
fn what_stands_beyond_a_portal_stops_a_body_before_it() {
    for (tile, things, stops_at) in [
        ("Pillar(radius: 0.4)", "", 2.9),
        ("Pillar(radius: 0.5)", "", 2.8),
        ("Open()", r#"Prop(sprite: "barrel", at: (7.2, 1.5), radius: 0.3)"#, 2.7),
    ] {
        let plan = indoors("@.####?...").tile('?', tile).portals(&[[(3, 1, "West"), (6, 1, "East")]]);
        let mut game = Game::new(&plan.things(things));
        game.hold(WALK, 3.0);
        assert_near(game.at().x, stops_at, 1e-3);
    }
}

#[test]
fn a_pushwall_stops_short_of_what_it_would_bury_and_says_so() {
    for thing in ["Pickup(kind: GoldKey,", "Exit(", "Lever(", "Crystal(", r#"Prop(sprite: "barrel","#] {
        for cells in [0.0, 1.0] {
            let mut game = Game::new(&corridor("@P...").things(&format!("{thing} at: ({}, 1.5))", 3.5 + cells)));
            let cues = game.press(USE, 4.0);
            assert_eq!(game.progress(), cells, "before {thing}");
            assert_eq!(notices(&cues).iter().filter(|text| text.contains("holds it")).count(), 1, "before {thing}");
        }
    }
}

#[test]
fn a_pushwall_wakes_a_sleeper_and_shoves_it_as_far_as_there_is_room() {
    for (row, cells) in [("@P...", 2.0), ("@P..", 1.0), ("@P.", 0.0)] {
        let mut game = Game::new(&corridor(row).things("Enemy(kind: Scuttler, at: (3.5, 1.5))"));
        let cues = game.wait(0.1);
        assert_eq!(heard(&cues, "alert"), 0);
        let cues = game.press(USE, 6.0);
        assert_eq!((heard(&cues, "alert"), game.progress()), (1, cells), "in {row}");
        assert_eq!(notices(&cues).iter().any(|text| text.contains("holds it")), cells < 2.0, "in {row}");
        assert!(game.thing::<Pose>(0).at.x > 3.0 + cells);
    }
}
