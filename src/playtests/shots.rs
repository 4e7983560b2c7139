//! The weapons, and where their shots go.

use glam::DVec2;

use super::harness::*;
use crate::{
    engine::{Beam, Intent, Lantern, Pose, Switch},
    game::combat::{
        FULL_HEALTH,
        shots::Shot,
        sparks::Spark,
        weapons::{Arms, RESERVE},
    },
    level::limits::BOUNCES,
    testing::{Plan, assert_near, between, for_seeds},
};

/// Whether one shot from the start wakes a crystal at `x`, `y`.
fn reaches(plan: Plan, x: f64, y: f64) -> bool {
    let mut game = Game::new(&plan.things(&format!("Crystal(at: ({x}, {y}))")));
    game.press(FIRE, 1.5);
    game.thing::<Switch>(0).is_on
}

#[test]
fn a_shot_passes_glass_grates_void_and_low_walls() {
    for row in ["@...", "@g..", "@x..", "@ ..", "@w.."] {
        assert!(reaches(corridor(row).tile('w', r#"Wall(texture: "xor", height: 0.3)"#), 4.5, 1.5), "{row}");
    }
}

#[test]
fn a_shot_stops_at_anything_opaque() {
    for row in ["@#..", "@D..", "@|..", "@/..", "@o..", "@P..", "@s..", "@c.."] {
        let plan = corridor(row).tile('s', r#"Open(floor: "xor", floor_height: 0.6)"#);
        assert!(
            !reaches(plan.tile('c', r#"Open(floor: "xor", ceiling: "xor", ceiling_height: 0.2)"#), 4.5, 1.5),
            "{row}"
        );
    }
}

#[test]
fn a_shot_leaves_a_mirror_at_the_angle_that_it_came() {
    let plan = || Plan::new(&["MMMMM", ".....", "..#..", "....."]).start(0.5, 3.0, 315.0);
    assert!(reaches(plan(), 4.5, 3.0));
    assert!(!reaches(plan(), 4.5, 2.2));
}

#[test]
fn a_shot_leaves_an_unbroken_beam_by_way_of_a_mirror_which_then_fades() {
    let mut game = Game::new(&Plan::new(&["MMMMM", "....#", "....#", "....#"]).start(0.5, 3.0, 315.0));
    game.press(FIRE, 0.28);
    let mut beams = game.all::<Beam>();
    beams.sort_by(|one, other| one.from.x.total_cmp(&other.from.x));
    assert!(beams[0].from.truncate().distance(game.at()) < 0.5, "{beams:?}");
    assert!(beams.windows(2).all(|pair| pair[0].to.distance(pair[1].from) < 0.06), "{beams:?}");
    assert!(beams.iter().any(|beam| beam.to.y > beam.from.y), "none came back from the mirror");
    game.wait(1.5);
    assert_eq!(game.all::<Beam>(), []);
}

#[test]
fn the_player_carries_the_light_of_the_weapon_in_hand() {
    let mut game = Game::new(&corridor("@..."));
    game.wait(0.1);
    assert!(game.player::<Lantern>().color.min_element() > 0.0);
}

#[test]
fn a_shot_is_turned_and_raised_by_a_portal() {
    let plan = Plan::new(&["@.#.#", "###.b", "###.b"]).tile('b', r#"Open(floor: "xor", floor_height: 3)"#);
    assert!(reaches(plan.portals(&[[(2, 0, "West"), (4, 0, "South")]]), 4.5, 2.5));
}

#[test]
fn a_mirror_that_hangs_right_in_front_of_a_portal_sends_a_shot_back_through_it() {
    for (tile, comes_back) in [("M", true), ("#", false)] {
        let plan = Plan::new(&["..# #."]).start(1.5, 0.5, 0.0).storey(0.3, &[format!("     {tile}")]);
        assert_eq!(reaches(plan.portals(&[[(2, 0, "West"), (4, 0, "East")]]), 0.5, 0.5), comes_back, "{tile}");
    }
}

#[test]
fn a_shot_between_two_mirrors_ends_at_the_bounce_limit_and_spares_the_player() {
    let mut game = Game::new(&corridor("M@.M"));
    let cues = game.press(FIRE, 3.0);
    assert_eq!((heard(&cues, "bounce"), heard(&cues, "impact")), (BOUNCES.into(), 1));
    assert_eq!((game.health(), game.all::<Shot>(), game.all::<Spark>()), (FULL_HEALTH, vec![], vec![]));
}

#[test]
fn no_shot_escapes_a_room_of_mirrors() {
    let plan = Plan::new(&[".....", ".MMM.", ".M.M.", ".MMM.", "....."]);
    for_seeds(100, |rng| {
        let facing = if rng.bool() { f64::from(rng.u8(..8)) * 45.0 } else { between(rng, 0.0, 360.0) };
        let mut game = Game::new(&plan.clone().start(2.5, 2.5, facing));
        game.tick(FIRE);
        while !game.all::<Shot>().is_empty() {
            let at = game.all::<Pose>()[1].at;
            assert!((at - DVec2::splat(2.5)).abs().max_element() <= 0.5 + 1e-6, "at {at}, facing {facing}");
            game.tick(REST);
        }
    });
}

#[test]
fn a_shot_into_the_void_runs_out() {
    let mut game = Game::new(&Plan::new(&["@"]));
    game.press(FIRE, 1.0);
    assert_eq!(game.all::<Shot>().len(), 1);
    game.wait(4.0);
    assert_eq!(game.all::<Shot>(), []);
}

#[test]
fn the_aim_rises_to_a_target_on_a_ledge() {
    assert!(reaches(corridor("@....s").tile('s', r#"Open(floor: "xor", floor_height: 1.5)"#), 6.3, 1.5));
}

#[test]
fn a_shot_at_the_floor_ends_there() {
    let mut game = Game::new(&corridor("@........."));
    game.hold(Intent { look: -30.0, ..REST }, 1.0);
    game.tick(FIRE);
    assert!(game.seconds_until("impact", 1.0).unwrap() < 0.1);
}

#[test]
fn the_lantern_runs_dry_and_rekindles_to_its_reserve() {
    let mut game = Game::new(&corridor("@."));
    assert!(heard(&game.hold(FIRE, 20.0), "empty") > 0);
    assert!(game.player::<Arms>().charge >= 0.0);
    game.wait(10.0);
    assert_near(game.player::<Arms>().charge, RESERVE, 1e-9);
}

#[test]
fn the_prism_fires_a_fan_and_can_be_swapped_for_only_once_found() {
    let swap = Intent { swap: true, ..REST };
    let mut game = Game::new(&corridor("@.......").things("Pickup(kind: Prism, at: (3.0, 1.5))"));
    game.tick(swap);
    assert_eq!(game.player::<Arms>().held(), Some("lantern"));
    game.hold(WALK, 0.6);
    game.tick(FIRE);
    assert_eq!(game.all::<Shot>().into_iter().map(|shot| shot.kind).collect::<Vec<_>>(), ["shard"; 7]);
    game.tick(swap);
    assert_eq!(game.player::<Arms>().held(), Some("lantern"));
}
