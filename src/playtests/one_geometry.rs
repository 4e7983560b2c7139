//! The picture, shots, sight and paths, held to each other on random levels that use every feature.

use std::{
    collections::{HashSet, VecDeque},
    sync::Arc,
};

use bevy_ecs::{prelude::*, system::RunSystemOnce};
use fastrand::Rng;
use glam::{DVec2, DVec3, IVec2};

use super::harness::*;
use crate::{
    engine::{
        Body, Clock, CurrentLevel, Difficulty, FlightEnd, Player, Pose, Projectile, Solid,
        motion::{
            STEP,
            collision::{Footing, Obstacle, Walker, layer_around},
        },
    },
    game::{
        combat::{
            Health,
            aim::aim,
            shots::{Shootable, WIDTH},
            weapons::Arms,
        },
        enemies::spawn_enemy,
    },
    level::Face,
    render::{Camera, Frame, Lens, Renderer, Scene, View, middle_of_picture},
    session::Session,
    testing::{between, for_seeds, random_level, random_plan},
    world::{
        Sheet, World as Geometry, cell_of, centre_of, heading, look::Billboard, offset_in_cell, parts::PartKind,
        texture::Texture,
    },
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

/// Where a body can get to, found by walking it with the game's own collision and nothing of the paths.
struct Explorer {
    /// With every plain door open, and every lift that has no name at one end and at the other.
    worlds: [Geometry; 2],
    props: Vec<Obstacle>,
    solid: Solid,
}

impl Explorer {
    const HOP: f64 = 1.0 / 6.0;

    fn new(game: &mut Game, solid: Solid) -> Self {
        let mut props = game.ecs.query_filtered::<(&Pose, &Solid), Without<Body>>();
        let props = props.iter(&game.ecs).map(|(&pose, &solid)| Obstacle { pose, solid }).collect();
        let worlds = [0.0, 1.0].map(|end| {
            let mut world = game.level().world.clone();
            for (index, part) in game.level().world.parts.iter().enumerate() {
                match part.kind {
                    PartKind::Lift { .. } if part.name.is_none() => world.move_part(index, end),
                    _ if part.is_plain_door() => world.move_part(index, 1.0),
                    _ => {}
                }
            }
            world
        });
        Self { worlds, props, solid }
    }

    /// The floor under the body's middle, if it stands there and not on the edge of something else.
    fn floor(&self, world: &Geometry, pose: &Pose) -> Option<f64> {
        let layer = layer_around(world, pose, self.solid).filter(|layer| !layer.is_steep())?;
        let (floor, ceiling) = layer.gap(offset_in_cell(pose.at));
        let footing = Footing::find(world, pose, self.solid);
        let has_room = footing.floor + self.solid.height <= ceiling.min(footing.ceiling);
        (has_room && (0.0..=STEP).contains(&(footing.floor - floor + 1e-9))).then_some(floor)
    }

    fn is_at_fixture(&self, world: &Geometry, pose: &Pose) -> bool {
        let fixture = layer_around(world, pose, self.solid).and_then(|layer| layer.fixture);
        fixture.is_some_and(|it| it.shape.clearance(cell_of(pose.at), pose.at).0 < self.solid.radius)
    }

    /// Walks towards a side until the body stands on a floor again, as it does at once unless it leaves a ledge.
    fn hop(&self, world: &Geometry, mut pose: Pose, face: Face) -> Option<Pose> {
        let walker = Walker { world, obstacles: &self.props, solid: self.solid, step: STEP, takes_portals: true };
        pose.facing = 0.0;
        for _ in 0..4 {
            let before = pose;
            let travel = heading(pose.facing).rotate(face.normal() * Self::HOP);
            if !walker.slide(&mut pose, travel).through_portal && pose.at.distance(before.at + travel) > 1e-6 {
                return None;
            }
            if let Some(floor) = self.floor(world, &pose) {
                // It has landed only if it is clear of everything down there too.
                let mut landed = pose.elevation(floor);
                walker.slide(&mut landed, DVec2::ZERO);
                let is_clear = self.props.iter().all(|prop| prop.overlap(pose.at, floor, self.solid).0 == 0.0);
                return (landed.at == pose.at && is_clear && self.floor(world, &landed).is_some()).then_some(landed);
            }
            // A way never leads along the top of a fence.
            if self.is_at_fixture(world, &pose) {
                return None;
            }
        }
        None
    }

    /// Every pose that it can get to, nearest first, with the hops that it takes.
    fn explore(&self, start: Pose) -> Vec<(Pose, usize)> {
        let key = |pose: &Pose| (cell_of(pose.at / Self::HOP), (pose.elevation * 100.0).round() as i64);
        let mut seen: HashSet<(IVec2, i64)> = HashSet::from([key(&start)]);
        let mut pending = VecDeque::from([(start, 0)]);
        let mut found = Vec::new();
        while let Some((pose, hops)) = pending.pop_front() {
            found.push((pose, hops));
            for (index, world) in self.worlds.iter().enumerate() {
                if self.floor(world, &pose).is_none_or(|floor| (floor - pose.elevation).abs() > 1e-6) {
                    continue;
                }
                let walks = Face::ALL.into_iter().filter_map(|face| self.hop(world, pose, face));
                let next = walks.chain(self.ride(index, pose)).filter(|next| seen.insert(key(next)));
                pending.extend(next.map(|next| (next, hops + 1)));
            }
        }
        found
    }

    /// The other end of the lift whose middle it stands on, if there is room for it all the way.
    fn ride(&self, from: usize, pose: Pose) -> Option<Pose> {
        let (here, there) = (&self.worlds[from], &self.worlds[1 - from]);
        let layer =
            layer_around(here, &pose, self.solid).filter(|_| pose.at.distance(centre_of(cell_of(pose.at))) < 0.15)?;
        let end = there.layers(cell_of(pose.at)).iter().find(|end| end.part.is_some() && end.part == layer.part)?;
        let has_room = end.overlap(DVec2::ZERO, layer, DVec2::ZERO) >= self.solid.height;
        let is_bare = self.props.iter().all(|prop| prop.pose.at.distance(pose.at) > 1.5);
        (has_room && is_bare).then(|| pose.elevation(end.slot.floor))
    }
}

#[test]
fn an_enemy_reaches_any_player_that_a_body_of_its_size_could_reach() {
    /// The explorer is this much wider, since a way between two round things needs room to spare.
    const SPARE: f64 = 0.065;
    let mut far = 0;
    for_seeds(700, |rng| {
        let solid = Solid::new(between(rng, 0.1, 0.4), between(rng, 0.3, 0.95));
        let Solid { radius, height } = solid;
        let kind = format!(r#""own": Enemy(like: "scuttler", radius: {radius}, height: {height})"#);
        let mut game = Game::new(&random_plan(rng).kinds(&kind));
        let enemies: Vec<Entity> =
            game.ecs.query_filtered::<Entity, (With<Body>, Without<Player>)>().iter(&game.ecs).collect();
        enemies.into_iter().for_each(|enemy| _ = game.ecs.despawn(enemy));
        game.make_player_immortal();
        game.wait(3.0);

        let explorer = Explorer::new(&mut game, Solid::new(radius + SPARE, height));
        let here = game.pose();
        let start = Pose { at: (cell_of(here.at / Explorer::HOP).as_dvec2() + 0.5) * Explorer::HOP, ..here };
        let world = &game.level().world;
        let is_firm = |pose: &Pose| {
            let is_fixed = layer_around(world, pose, solid).is_some_and(|layer| layer.part.is_none());
            is_fixed && !explorer.is_at_fixture(world, pose) && explorer.floor(world, pose) == Some(pose.elevation)
        };
        let Some(start) = Face::ALL.into_iter().find_map(|face| explorer.hop(world, start, face)).filter(is_firm)
        else {
            return;
        };
        let has_headroom = |pose: &Pose| Footing::find(world, pose, Solid::default()).ceiling - pose.elevation > 0.62;
        let places: Vec<_> =
            explorer.explore(start).into_iter().filter(|(pose, _)| is_firm(pose) && has_headroom(pose)).collect();
        let Some(&(goal, hops)) = places.get(places.len().saturating_sub(1 + rng.usize(..=places.len() / 4))) else {
            return;
        };

        game.edit(|pose: &mut Pose| *pose = goal);
        let spawn = move |mut commands: Commands, mut clock: ResMut<Clock>, level: Res<CurrentLevel>| {
            spawn_enemy(&mut commands, &mut clock, &level, "own", start).unwrap()
        };
        let enemy = game.ecs.run_system_once(spawn).unwrap();
        game.alert_enemies(1);
        let has_arrived = (0..60 * 120).any(|_| {
            let has_bitten = heard(&game.tick(REST), "bite") > 0;
            has_bitten || game.ecs.get::<Pose>(enemy).unwrap().point(0.0).distance(goal.point(0.0)) < 0.8
        });
        let stopped = game.ecs.get::<Pose>(enemy);
        assert!(
            has_arrived,
            "{solid:?} from {start:?} to {goal:?} stopped at {stopped:?}\n{}",
            game.level().level().text
        );
        far += usize::from(hops > 30);
    });
    assert!(far > 60, "only {far} had far to go");
}
