//! Walking on the flat: speed, sliding, and never being where a wall is.

use glam::DVec2;

use super::harness::*;
use crate::{
    engine::{
        Intent, Pose, Solid,
        motion::{STEP, collision::Walker},
        player::{HEIGHT, RADIUS, RUN_SPEED, WALK_SPEED},
    },
    testing::{Plan, assert_near, between, for_seeds, one_of, put, scatter},
    world::heading,
};

const ROOM: [&str; 5] = ["##########", "#........#", "#@.......#", "#........#", "##########"];

/// The distance from a point to the nearest thing in the way, read from the map's characters alone.
fn clearance(map: &[String], point: DVec2) -> f64 {
    let mut nearest = f64::INFINITY;
    for step in (0..9).map(|index| DVec2::new(f64::from(index % 3 - 1), f64::from(index / 3 - 1))) {
        let cell = (point.floor() + step).as_ivec2();
        let local = point - cell.as_dvec2() - 0.5;
        let panel = |x: f64, y: f64| {
            let half = DVec2::new(x, y);
            local.distance(half * (local.dot(half) / half.length_squared()).clamp(-1.0, 1.0))
        };
        nearest = nearest.min(match map.get(cell.y as usize).and_then(|row| row.chars().nth(cell.x as usize)) {
            Some('.') => f64::INFINITY,
            Some('o') => local.length() - 0.35,
            Some('|' | 'x' | 'g') => panel(0.0, 0.5),
            Some('-') => panel(0.5, 0.0),
            Some('/') => panel(0.5, -0.5),
            Some('`') => panel(0.5, 0.5),
            _ => (local.abs() - 0.5).max(DVec2::ZERO).length(),
        });
    }
    nearest
}

#[test]
fn walking_running_and_strafing_keep_their_speeds() {
    for (intent, travel) in [
        (WALK, DVec2::X * WALK_SPEED),
        (RUN, DVec2::X * RUN_SPEED),
        (Intent { strafe: 1.0, ..REST }, DVec2::Y * WALK_SPEED),
        (Intent { forward: 0.5, ..REST }, DVec2::X * WALK_SPEED / 2.0),
        (Intent { strafe: -1.0, ..WALK }, heading(-45.0) * WALK_SPEED),
    ] {
        let mut game = Game::new(&Plan::new(&ROOM));
        game.hold(intent, 0.25);
        assert_near(game.at().distance(DVec2::new(1.5, 2.5) + travel / 4.0), 0.0, 1e-9);
    }
}

#[test]
fn a_body_stops_one_radius_from_whatever_is_drawn() {
    for (row, surface) in [("@.#", 3.0), ("@. ", 3.0), ("@.M", 3.0), ("@.P", 3.0), ("@.o.", 3.15)]
        .into_iter()
        .chain(["@.|.", "@.x.", "@.g.", "@.D."].map(|row| (row, 3.5)))
    {
        let mut game = Game::new(&corridor(row));
        game.hold(RUN, 2.0);
        assert_near(game.at().x, surface - RADIUS, 1e-6);
    }
}

#[test]
fn a_body_slides_along_a_wall_without_catching_on_its_joins() {
    for wall in ["##########", "----------", "#M#P#M# ##"] {
        let touching = if wall.starts_with('-') { 0.5 } else { 1.0 } + RADIUS;
        let mut game = Game::new(&Plan::new(&[wall, ".........."]).start(0.5, touching, 330.0));
        game.hold(WALK, 3.0);
        assert_near(game.at().x, 0.5 + 3.0 * WALK_SPEED * heading(30.0).x, 1e-6);
        assert_near(game.at().y, touching, 1e-6);
    }
}

#[test]
fn the_view_is_still_when_running_and_strafing_into_a_corner() {
    let square = (["####", "#..#", "#..#", "####"], 225.0);
    let sharp = (["####", "#`.#", "#.`#", "####"], 205.0);
    let by_a_pillar = (["####", "#o.#", "#..#", "####"], 195.0);
    for ((map, into_it), start) in [(square, (2.0, 2.0)), (sharp, (2.5, 1.4)), (by_a_pillar, (2.5, 1.4))] {
        for_seeds(20, |rng| {
            let facing = into_it - 45.0 + between(rng, -10.0, 10.0);
            let mut game = Game::new(&Plan::new(&map).start(start.0, start.1, facing));
            let pressing = Intent { strafe: 1.0, ..RUN };
            game.hold(pressing, 2.0);
            let settled = game.at();
            for _ in 0..30 {
                game.tick(pressing);
                assert!(game.at().distance(settled) < 1e-6, "{map:?}: moved from {settled} to {}", game.at());
            }
        });
    }
}

#[test]
fn random_play_never_overlaps_a_wall_a_panel_a_pillar_or_the_void() {
    for_seeds(60, |rng| {
        let mut map = scatter(rng, (7, 7), "..............## Mo|-/`xg");
        put(&mut map, (3, 3), '.');
        let mut game = Game::new(&Plan::new(&map).start(3.5, 3.5, 0.0));
        for intent in random_intents(rng, 400) {
            game.tick(Intent { fire: false, ..intent });
            assert!(clearance(&map, game.at()) > RADIUS - 1e-5, "at {} in {map:#?}", game.at());
        }
    });
}

#[test]
fn no_speed_carries_a_body_out_of_a_pen() {
    // Each pen says whether a point, measured from its middle, is inside it.
    let [square, fenced, diamond]: [fn(DVec2) -> bool; 3] =
        [|at| at.abs().max_element() < 1.0, |at| at.abs().max_element() < 1.5, |at| at.abs().element_sum() < 2.0];
    for (map, holds) in [
        (["......", "..##..", ".#..#.", ".#..#.", "..##..", "......"], square),
        (["......", "..  ..", ". .. .", ". .. .", "..  ..", "......"], square),
        (["......", ".#--#.", ".|..x.", ".|..g.", ".#--#.", "......"], fenced),
        (["......", ".oooo.", ".o..o.", ".o..o.", ".oooo.", "......"], fenced),
        (["......", "../`..", "./..`.", ".`../.", "..`/..", "......"], diamond),
    ] {
        let map = map.map(String::from);
        let level = Plan::new(&map).start(3.0, 3.0, 0.0).level();
        let solid = Solid { radius: RADIUS, height: HEIGHT };
        let walker = Walker { world: &level.world, obstacles: &[], solid, step: STEP, takes_portals: true };
        let mut pose = Pose::new(3.0, 3.0);
        for_seeds(400, |rng| {
            let angle = if rng.bool() { between(rng, 0.0, 360.0) } else { f64::from(rng.u8(..8)) * 45.0 };
            walker.slide(&mut pose, heading(angle) * one_of(rng, &[0.01, 0.1, 1.0, 5.0, 60.0]));
            assert!(holds(pose.at - 3.0), "at {} in {map:#?}", pose.at);
            assert!(clearance(&map, pose.at) > RADIUS - 1e-5, "at {} in {map:#?}", pose.at);
        });
    }
}

#[test]
fn a_start_against_or_inside_something_walks_free_and_never_through_the_wall() {
    for_seeds(300, |rng| {
        let tile = one_of(rng, &['.', 'o', 'O', '|', '-', '/', '`', 'D']);
        let map = [".....", ".####", &format!(".#{tile}.."), ".#...", ".#..."];
        let [x, y] = [rng.f64(), rng.f64()].map(|anywhere| 2.0 + one_of(rng, &[0.0, 0.5, 0.5, anywhere]));
        let plan = Plan::new(&map).tile('O', r#"Pillar(texture: "xor", radius: 0.5)"#);
        let mut game = Game::new(&plan.start(x, y, f64::from(rng.u8(..8)) * 45.0));
        let mut furthest: f64 = 0.0;
        for intent in [RUN; 10].into_iter().chain(random_intents(rng, 60)).chain([Intent { turn: 180.0, ..RUN }; 120]) {
            game.tick(intent);
            assert!(game.at().min_element() >= 2.0, "from {x}, {y} in `{tile}` to {}", game.at());
            furthest = furthest.max(game.at().distance(DVec2::new(x, y)));
        }
        assert!(furthest > 0.1, "stuck at {x}, {y} in `{tile}`");
    });
}

#[test]
fn a_solid_prop_stops_a_body_and_a_glancing_one_slides_round_it() {
    let plan = Plan::new(&ROOM).things(r#"Prop(sprite: "barrel", at: (3.5, 2.5), radius: 0.3)"#);
    let mut game = Game::new(&plan);
    game.hold(RUN, 1.0);
    assert_near(game.at().x, 3.5 - 0.3 - RADIUS, 1e-6);

    for_seeds(60, |rng| {
        let mut game = Game::new(&plan.clone().start(1.5, 2.5 + between(rng, 0.1, 0.5), 0.0));
        for _ in 0..90 {
            game.tick(RUN);
            assert!(game.at().distance(DVec2::new(3.5, 2.5)) > 0.3 + RADIUS - 1e-5);
        }
        assert!(game.at().x > 5.0, "caught at {}", game.at());
    });
}
