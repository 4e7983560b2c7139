//! The picture, shots and sight, held to each other on random levels that use every feature.

use std::sync::Arc;

use bevy_ecs::prelude::*;
use fastrand::Rng;
use glam::DVec3;

use super::harness::*;
use crate::{
    engine::{Difficulty, FlightEnd, Player, Pose, Projectile, Solid},
    game::combat::{
        Health,
        aim::aim,
        shots::{Shootable, WIDTH},
        weapons::Arms,
    },
    render::{Camera, Frame, Lens, Renderer, Scene, View, middle_of_picture},
    session::Session,
    testing::{between, for_seeds, random_level},
    world::{Sheet, World as Geometry, look::Billboard, texture::Texture},
};

/// A game that has been played a little, so that doors are ajar and lifts under way, with nothing in it to shoot.
fn game_in_play(rng: &mut Rng) -> Game {
    let mut game = Game(Session::new(&random_level(rng), Difficulty::Easy));
    let targets: Vec<Entity> =
        game.ecs.query_filtered::<Entity, (Shootable, Without<Player>)>().iter(&game.ecs).collect();
    targets.into_iter().for_each(|target| _ = game.ecs.despawn(target));
    game.make_player_immortal();
    for intent in random_intents(rng, 200) {
        game.tick(intent);
    }
    game.wait(4.5);
    game
}

/// Turns the player at random, and gives their eye. `None` if it is inside something, as after a bad start.
fn look_somewhere(rng: &mut Rng, game: &mut Game) -> Option<Camera> {
    let facing = between(rng, 0.0, 360.0);
    let pitch = between(rng, -35.0, 35.0) * rng.f64();
    game.edit(|pose: &mut Pose| pose.facing = facing);
    game.edit(|player: &mut Player| player.pitch = pitch);
    let (eye, gaze) = game.player::<Player>().gaze(&game.pose(), &Lens::default());
    let is_free = |direction| game.level().cast_ray(eye, direction, 0.01).is_none();
    let camera = Camera::at_start(game.level().level()).at(eye.x, eye.y).elevation(eye.z).facing(facing).pitch(pitch);
    (is_free(gaze) && is_free(-gaze)).then_some(camera)
}

#[test]
fn a_shot_ends_where_the_pictures_ray_does() {
    let mut compared = 0;
    for_seeds(300, |rng| {
        let mut game = game_in_play(rng);
        for _ in 0..40 {
            let Some(camera) = look_somewhere(rng, &mut game) else { continue };
            let (player, pose) = (game.player::<Player>(), game.pose());
            let level = game.level();
            let (mut place, slope) = aim(level, &player, &pose, []);
            // In short hops, as it flies in the game.
            let mut shot = Projectile::new(pose.forward(), slope);
            let end = loop {
                let flight = shot.fly(level, &mut place, 17.0 / 60.0);
                if flight.end == FlightEnd::Stopped || shot.flown > 64.0 {
                    break flight.at(flight.length);
                }
            };
            match middle_of_picture(&level.world, &camera) {
                Some((point, distance)) if distance < 60.0 => {
                    assert!(end.distance(point) < 2e-3, "{end} is not {point}\n{camera:?}\n{}", level.level().text);
                    compared += 1;
                }
                Some(_) => {}
                None => {
                    let (eye, gaze) = player.gaze(&pose, &Lens::default());
                    let hit = level.cast_ray(eye, gaze, 1e3);
                    assert!(
                        hit.is_none_or(|hit| hit.onward.is_some()),
                        "{hit:?} is sky\n{camera:?}\n{}",
                        level.level().text
                    );
                }
            }
        }
    });
    assert!(compared > 5000, "{compared}");
}

/// The pixels that differ once an opaque sprite of this size stands at `feet`.
fn pixels_showing(world: &Geometry, camera: &Camera, size: u32, feet: DVec3, (width, height): (f64, f64)) -> usize {
    let texels = |cells: f64| (cells * 100.0).round() as u32;
    let sheet = Sheet::single(Texture::new(texels(width), texels(height), |_, _| [255, 0, 255, 255]));
    let sprite = Billboard { scale: height, ..Billboard::new(Arc::new(sheet), feet.truncate(), feet.z, 0.0) };
    // The flat view shows a sprite whatever the light is.
    let camera = Camera { lens: Lens { view: View::Flat, ..camera.lens }, ..*camera };
    let [without, with] = [vec![], vec![sprite]].map(|sprites| {
        let mut scene = Scene::default();
        scene.restart(world, 0.0);
        scene.sprites = sprites;
        let mut frame = Frame::new(size, size);
        Renderer::with_threads(1).draw(world, &scene, &camera, &mut frame);
        frame
    });
    (0..size * size)
        .filter(|index| with.pixel(index % size, index / size) != without.pixel(index % size, index / size))
        .count()
}

#[test]
fn a_target_that_the_picture_hides_is_never_hit_and_one_in_its_middle_always_is() {
    let [mut hidden, mut shown] = [0, 0];
    for_seeds(300, |rng| {
        let mut game = game_in_play(rng);
        for _ in 0..6 {
            let Some(camera) = look_somewhere(rng, &mut game) else { continue };
            // Near the first thing that the eye meets, so that it often pokes through that.
            let (eye, gaze) = game.player::<Player>().gaze(&game.pose(), &Lens::default());
            let wall = game.level().cast_ray(eye, gaze, 8.0).map_or(4.0, |hit| hit.distance);
            let aside = DVec3::new(between(rng, -0.4, 0.4), between(rng, -0.4, 0.4), between(rng, -0.7, 0.2));
            let feet = eye + gaze * (wall + between(rng, -0.5, 0.5)) + aside;
            if feet.truncate().distance(eye.truncate()) < 0.5 {
                continue;
            }
            let solid = Solid::new(0.25, 0.5);
            let pose = Pose::new(feet.x, feet.y).elevation(feet.z);
            let world = game.level().world.clone();
            // A shot has a width, so what it must not hit is hidden by that much all round.
            let padded = (2.0 * (solid.radius + WIDTH), solid.height + 2.0 * WIDTH);
            let is_hidden = pixels_showing(&world, &camera.fov(120.0), 301, feet - DVec3::Z * WIDTH, padded) == 0;
            let is_in_middle = pixels_showing(&world, &camera, 1, feet, (2.0 * solid.radius, solid.height)) == 1;
            // A sprite is flat, and its edge can show while the thing itself is behind a wall.
            let passing = eye + gaze * (feet - eye).truncate().dot(gaze.truncate()) / gaze.truncate().length_squared();
            let is_whole = game.level().line_of_sight(eye, passing)
                && game.level().line_of_sight(passing, pose.at.extend(passing.z));

            let target = game.ecs.spawn((pose, solid, Health::new(1000.0))).id();
            game.edit(|arms: &mut Arms| arms.charge = 100.0);
            game.press(FIRE, 0.7);
            let is_hit = game.ecs.get::<Health>(target).unwrap().points < 1000.0;
            game.ecs.despawn(target);
            game.wait(3.5);
            if game.level().world.changes.latest == world.changes.latest {
                let story = || format!("{pose:?}\n{camera:?}\n{}", game.level().level().text);
                assert!(!(is_hidden && is_hit), "hidden, and hit: {}", story());
                assert!(!(is_in_middle && is_whole) || is_hit, "seen, and missed: {}", story());
                hidden += usize::from(is_hidden);
                shown += usize::from(is_in_middle && is_whole);
            }
        }
    });
    assert!(hidden > 100 && shown > 50, "{hidden} were hidden and {shown} shown");
}
