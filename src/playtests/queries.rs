//! Rays, sight, floors and paths, as a game asks about them.

use std::collections::{HashMap, VecDeque};

use glam::{DVec2, DVec3, IVec2};

use super::harness::*;
use crate::{
    engine::{Body, Light, Player, Pose, Solid, Sprite, Traveller},
    level::Face,
    render::{Camera, Frame, Lens, Renderer, Scene},
    testing::{Plan, assert_near, between, for_seeds, one_of, put, random_level, scatter},
    world::{Layer, cell_of, centre_of, offset_in_cell},
};

const EYE: DVec3 = DVec3::new(1.5, 1.5, 0.5);

#[test]
fn the_players_gaze_follows_their_pitch_and_the_lens() {
    let mut game = Game::new(&corridor("@...."));
    game.edit(|player: &mut Player| player.pitch = (-0.5_f64).atan().to_degrees());
    for (wall_height, x) in [(1.0, 2.5), (2.0, 3.5)] {
        let lens = Lens { wall_height, eye_height: 0.5, ..Lens::default() };
        let (eye, direction) = game.player::<Player>().gaze(&game.pose(), &lens);
        let hit = game.level().cast_ray(eye, direction, 9.0).unwrap();
        assert!(hit.point.distance(DVec3::new(x, 1.5, 0.0)) < 1e-9, "{hit:?}");
    }
}

#[test]
fn a_ray_meets_walls_floors_ceilings_and_tops_exactly() {
    let game = Game::new(&corridor("_gw.").tile('w', r#"Wall(texture: "xor", height: 0.25)"#));
    for (direction, point, normal) in [
        (DVec3::X, DVec3::new(5.0, 1.5, 0.5), DVec3::NEG_X),
        (DVec3::NEG_Z, DVec3::new(1.5, 1.5, 0.0), DVec3::Z),
        (DVec3::Z, DVec3::new(1.5, 1.5, 1.0), DVec3::NEG_Z),
        (DVec3::new(1.2, 0.0, -0.5), DVec3::new(2.7, 1.5, 0.0), DVec3::Z),
        (DVec3::new(1.5, 0.0, -0.4), DVec3::new(3.0, 1.5, 0.1), DVec3::NEG_X),
        (DVec3::new(2.0, 0.0, -0.25), DVec3::new(3.5, 1.5, 0.25), DVec3::Z),
    ] {
        let hit = game.level().cast_ray(EYE, direction, f64::INFINITY).unwrap();
        assert!(hit.point.distance(point) < 1e-9 && hit.normal == normal && hit.onward.is_none(), "{hit:?}");
        assert_near(hit.distance, EYE.distance(point), 1e-9);
        assert_eq!(game.level().cast_ray(EYE, direction, hit.distance - 0.01), None);
    }
    assert_eq!(game.level().cast_ray(DVec3::new(4.5, 1.5, 0.5), DVec3::Z, 100.0), None);
}

#[test]
fn a_ray_from_above_meets_the_top_of_a_low_pillar() {
    let game = Game::new(&corridor("@o.").tile('o', r#"Pillar(texture: "xor", radius: 0.4, height: 0.3)"#));
    for from in [DVec3::new(1.5, 1.5, 0.9), DVec3::new(2.5, 1.5, 0.9)] {
        let top = DVec3::new(2.5, 1.5, 0.3);
        let hit = game.level().cast_ray(from, top - from, 10.0).unwrap();
        assert!(hit.point.distance(top) < 1e-9 && hit.normal == DVec3::Z, "{hit:?}");
    }
}

#[test]
fn a_ray_says_how_it_goes_on_from_a_mirror_or_a_portal() {
    let game = Game::new(&corridor("@M"));
    let (from, direction) = game.level().cast_ray(EYE, DVec3::X, 9.0).unwrap().onward.unwrap();
    assert!(from.distance(DVec3::new(2.0, 1.5, 0.5)) < 1e-6 && direction == DVec3::NEG_X);

    let plan = corridor("@#b").tile('b', r#"Open(floor: "xor", floor_height: 3)"#);
    let game = Game::new(&plan.portals(&[[(2, 1, "West"), (3, 0, "South")]]));
    let (from, direction) = game.level().cast_ray(EYE, DVec3::X, 9.0).unwrap().onward.unwrap();
    assert!(from.distance(DVec3::new(3.5, 1.0, 3.5)) < 1e-6 && direction == DVec3::Y);
}

#[test]
fn what_a_ray_meets_is_in_sight_and_a_point_short_of_it_is_in_the_open() {
    for_seeds(100, |rng| {
        let mut game = Game(crate::session::Session::new(&random_level(rng), Default::default()));
        let eye = game.pose().point(0.3);
        for _ in 0..50 {
            let direction = DVec3::new(between(rng, -1.0, 1.0), between(rng, -1.0, 1.0), between(rng, -0.4, 0.4));
            let Some(hit) = game.level().cast_ray(eye, direction, 50.0).filter(|hit| hit.distance > 0.01) else {
                continue;
            };
            let short = hit.point - direction.normalize() * 1e-6;
            let past = hit.point + direction.normalize() * 1e-6;
            assert!(game.level().line_of_sight(eye, short) && !game.level().line_of_sight(eye, past), "{hit:?}");
            // In a flat level a roof, and the top of a wall with no height, are open air to a ray alone.
            let world = &game.level().world;
            let tile = world.tile_on(0, cell_of(short.truncate()));
            let (floor, ceiling) = tile.gap();
            let is_over_roofs = floor == f64::INFINITY || tile.slot.is_roofed() && short.z > ceiling;
            let is_in_layer = |layer: &Layer| {
                let (floor, ceiling) = layer.gap(offset_in_cell(short.truncate()));
                (floor - 1e-9..=ceiling).contains(&short.z)
            };
            let is_in_air = world.layers(cell_of(short.truncate())).iter().any(is_in_layer);
            assert!(is_in_air || world.is_flat() && is_over_roofs, "{hit:?}");
            assert!(hit.normal.dot(direction) < 0.0, "{hit:?}");
        }
    });
}

#[test]
fn a_ray_meets_a_cylinder_at_its_side_or_its_top() {
    let meets = |from: (f64, f64, f64), direction| {
        Solid::new(0.5, 1.0).ray_distance(&Pose::new(3.0, 0.0), from.into(), direction)
    };
    assert_eq!(meets((0.0, 0.0, 0.5), DVec3::X * 7.0), Some(2.5));
    assert_eq!(meets((3.0, 0.2, 4.0), DVec3::NEG_Z), Some(3.0));
    assert_eq!(meets((3.0, 0.0, 0.5), DVec3::Y), Some(0.0));
    assert_eq!(
        [meets((0.0, 0.0, 1.1), DVec3::X), meets((0.0, 0.6, 0.5), DVec3::X), meets((4.0, 0.0, 0.5), DVec3::X)],
        [None; 3]
    );
}

#[test]
fn the_floor_under_a_point_is_a_floor_or_a_top_and_none_in_a_wall_or_the_void() {
    let plan = corridor("@sw o").tile('s', r#"Open(floor: "xor", floor_height: -2)"#);
    let plan = plan.tile('w', r#"Wall(texture: "xor", height: 0.4)"#).tile('o', r#"Pillar(height: 0.2, on: '.')"#);
    let game = Game::new(&plan);
    let under = |x, z| game.level().floor_under(DVec3::new(x, 1.5, z));
    let found = [0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 5.05].map(|x| under(x, 0.5));
    assert_eq!(found, [None, Some(0.0), Some(-2.0), Some(0.4), None, Some(0.2), Some(0.0)]);
    assert_eq!(under(3.5, 0.3), None);
}

#[test]
fn a_path_is_found_whenever_there_is_one_and_is_never_longer_than_the_shortest_by_steps() {
    for_seeds(100, |rng| {
        let mut map = scatter(rng, (70, 9), ".......###");
        put(&mut map, (0, 4), '.');
        let game = Game::new(&Plan::new(&map).start(0.5, 4.5, 0.0));
        let is_open = |cell| game.level().cell(cell) == Some('.');
        let mut steps = HashMap::from([(IVec2::new(0, 4), 0)]);
        let mut pending = VecDeque::from([IVec2::new(0, 4)]);
        while let Some(cell) = pending.pop_front() {
            for next in Face::ALL.map(|face| cell + face.outward()) {
                if is_open(next) && !steps.contains_key(&next) {
                    steps.insert(next, steps[&cell] + 1);
                    pending.push_back(next);
                }
            }
        }
        for _ in 0..10 {
            let goal = IVec2::new(rng.i32(1..70), rng.i32(0..9));
            let from = Pose::new(0.5, 4.5);
            let to = game.level().pose_at(centre_of(goal) + 0.2);
            let path = game.level().path(&from, &to, Traveller::default());
            assert_eq!(path.is_some(), steps.contains_key(&goal), "to {goal} in {map:#?}");
            let Some(path) = path else { continue };
            assert!(path.len() <= steps[&goal] && path.last() == Some(&to.at));
            assert_eq!(game.level().next_point(&from, &to, Traveller::default()), Some(path[0]));
            let is_clear = |leg: &[DVec2]| game.level().line_of_sight(leg[0].extend(0.5), leg[1].extend(0.5));
            assert!(path.windows(2).all(is_clear));
        }
    });
}

#[test]
fn no_number_that_a_game_writes_or_asks_about_panics_or_hangs() {
    const NUMBERS: [f64; 10] = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 1e300, -1e18, 1e-300, 0.0, -1.0, 1.5, 2.5];
    let mut renderer = Renderer::with_threads(1);
    for_seeds(400, |rng| {
        let mut number = || if rng.bool() { 1.5 } else { one_of(rng, &NUMBERS) };
        let mut game = Game::new(&corridor("@.D.l").tile('l', r#"Open(floor: "xor", lift: (to: 1))"#));
        let [pose, other] =
            [(); 2].map(|()| Pose { at: DVec2::new(number(), number()), elevation: number(), facing: number() });
        let level = game.level();
        let hit = level.cast_ray(pose.point(0.0), other.point(0.0), number());
        assert!(hit.is_none_or(|hit| hit.point.is_finite()));
        level.line_of_touch(pose.point(0.0), other.point(0.0));
        level.floor_under(pose.point(0.0));
        level.path(&pose, &other, Traveller::walking(number()));
        level.paths_to(&pose, Traveller::flying(number())).next_point(&other);

        let body = Body { velocity: DVec2::new(number(), number()), hover: Some(number()), ..Body::default() };
        let sprite = Sprite::named("urn").scale(number()).opacity(number());
        let light = Light::new(glam::Vec3::splat(number() as f32), number()).height(number());
        game.ecs.spawn((pose, body, Solid::new(number(), number()), sprite, light));
        game.edit(|own: &mut Pose| own.at.x = number());
        game.hold(crate::engine::Intent { forward: number(), turn: number(), interact: true, ..FIRE }, 0.1);
        let camera = Camera::at_start(game.level().level());
        let mut scene = Scene::default();
        game.look(&camera, 0.0, &mut scene);
        renderer.draw(&game.level().world, &scene, &camera, &mut Frame::new(24, 16));
    });
}
