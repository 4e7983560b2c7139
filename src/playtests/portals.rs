//! Walking through portals.

use glam::DVec2;

use super::harness::*;
use crate::{
    engine::{
        Intent, TICK,
        player::{RADIUS, RUN_SPEED, WALK_SPEED},
    },
    testing::{Plan, assert_near, between, for_seeds},
    world::{cell_of, heading},
};

fn two_rooms() -> Plan {
    Plan::new(&["#######", "#@.#bb#", "#..#bb#", "#######"]).tile('b', r#"Open(floor: "xor")"#)
}

#[test]
fn a_portal_turns_the_walker_and_loses_no_ground() {
    for (exit, from, facing) in [
        ((3, 2, "East"), DVec2::new(4.0, 2.4), 0.0),
        ((4, 0, "South"), DVec2::new(4.6, 1.0), 90.0),
        ((6, 1, "West"), DVec2::new(6.0, 1.6), 180.0),
        ((5, 3, "North"), DVec2::new(5.4, 3.0), 270.0),
    ] {
        let mut game = Game::new(&two_rooms().start(1.5, 1.4, 0.0).portals(&[[(3, 1, "West"), exit]]));
        assert_eq!(heard(&game.hold(WALK, 1.0), "portal"), 1);
        assert_near(game.pose().facing, facing, 1e-9);
        assert_near(game.at().distance(from + heading(facing) * (WALK_SPEED - 1.5)), 0.0, 1e-9);

        game.hold(Intent { forward: -1.0, ..REST }, 1.0);
        assert_near(game.at().distance(DVec2::new(1.5, 1.4)), 0.0, 1e-9);
    }
}

#[test]
fn a_portal_to_a_higher_floor_is_walked_as_if_level() {
    let plan = two_rooms().tile('b', r#"Open(floor: "xor", floor_height: 5)"#);
    let mut game = Game::new(&plan.portals(&[[(3, 1, "West"), (3, 1, "East")]]));
    for _ in 0..60 {
        game.tick(WALK);
        assert_eq!(game.pose().elevation, if game.at().x < 3.5 { 0.0 } else { 5.0 });
    }
    assert_near(game.at().x, 2.5 + WALK_SPEED, 1e-9);
}

fn two_wide() -> Plan {
    two_rooms().portals(&[[(3, 1, "West"), (3, 1, "East")], [(3, 2, "West"), (3, 2, "East")]])
}

#[test]
fn a_portal_two_cells_wide_has_no_post_in_its_middle_at_any_angle() {
    let level = two_wide();
    for_seeds(200, |rng| {
        let facing = if rng.u8(..10) == 0 { 0.0 } else { between(rng, -50.0, 50.0) };
        let start = DVec2::new(3.0, 2.0) - heading(facing) * between(rng, 0.25, 0.5);
        let mut game = Game::new(&level.clone().start(start.x, start.y, facing));
        game.hold(RUN, 12.0 * TICK);
        let straight_on = start + DVec2::X + heading(facing) * RUN_SPEED * 12.0 * TICK;
        assert_near(game.at().distance(straight_on), 0.0, 1e-9);
    });
}

#[test]
fn random_play_among_portals_never_ends_in_a_wall() {
    let turned = two_rooms().portals(&[
        [(3, 1, "West"), (5, 0, "South")],
        [(3, 2, "West"), (4, 0, "South")],
        [(2, 0, "South"), (2, 3, "North")],
        [(0, 1, "East"), (6, 2, "West")],
    ]);
    for plan in [two_wide(), turned] {
        let level = plan.level();
        let mut passages = 0;
        for_seeds(20, |rng| {
            let mut game = Game::new(&plan);
            for intent in random_intents(rng, 900) {
                passages += heard(&game.tick(Intent { fire: false, ..intent }), "portal");
                assert!(!level.world.tile_on(0, cell_of(game.at())).is_block(), "at {}", game.at());
            }
        });
        assert!(passages > 20);
    }
}

#[test]
fn a_portal_to_a_space_too_low_for_the_walker_is_a_wall() {
    let plan = two_rooms().tile('b', r#"Open(floor: "xor", ceiling: "xor", ceiling_height: 0.2)"#);
    let mut game = Game::new(&plan.portals(&[[(3, 1, "West"), (3, 1, "East")]]));
    game.hold(RUN, 1.0);
    assert_near(game.at().x, 3.0 - RADIUS, 1e-6);
}
