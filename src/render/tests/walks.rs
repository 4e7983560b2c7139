//! The short cuts, against the long ways round: finders, leaps and buckets.

use fastrand::Rng;
use glam::{DVec2, IVec2};

use crate::{
    level::Face,
    render::{Camera, FinderKind, Lens, Projection, buckets::Buckets, sightline::Sightline},
    testing::{Plan, assert_near, between, for_seeds, one_of, put, random_level, scatter},
    world::{
        World, cell_of, heading, nearest_on_segment,
        walk::{Dda, Finder, Ray, Walk},
    },
};

fn point_on(rng: &mut Rng, size: IVec2, margin: f64) -> DVec2 {
    size.to_array().map(|side| between(rng, -margin, f64::from(side) + margin)).into()
}

#[test]
fn dda_and_intersections_find_the_same_walls() {
    let mut hits = 0;
    for_seeds(150, |rng| {
        let level = random_level(rng);
        let at = point_on(rng, level.world.grid.size(), 1.0);
        let camera = Camera::at_start(&level).at(at.x, at.y).facing(f64::from(rng.u8(..24)) * 15.0);
        for column in 0..41 {
            let [dda, lines] = [FinderKind::Dda, FinderKind::Intersections].map(|finder| {
                let camera = Camera { lens: Lens { finder, fov: 120.0, ..camera.lens }, ..camera };
                Sightline::new(&level.world, &Projection::new(&camera, &level.world, (41, 20).into()), column).hits
            });
            assert_eq!(dda.len(), lines.len());
            for (dda, lines) in dda.iter().zip(lines) {
                assert_eq!((dda.cell, dda.face), (lines.cell, lines.face));
                assert_near(dda.depth, lines.depth, 1e-9);
                assert_near(dda.u, lines.u, 1e-9);
                hits += 1;
            }
        }
    });
    assert!(hits > 1000);
}

/// Sends random rays across the world, leaping and stepping, and holds them to the same changes of
/// tile.
fn assert_leaps_match_steps(rng: &mut Rng, world: &World) {
    let grid = &world.grid;
    for _ in 0..200 {
        let angle = if rng.u8(..5) == 0 { f64::from(rng.u8(..8)) * 45.0 } else { between(rng, 0.0, 360.0) };
        let ray = Ray { origin: point_on(rng, grid.size(), 3.0), direction: heading(angle) * between(rng, 0.2, 9.0) };
        let [mut leaping, mut stepping] = [(); 2].map(|()| Dda.start(ray, cell_of(ray.origin), 0.0));
        let mut tile = grid.tile(cell_of(ray.origin));
        loop {
            let stepped = (0..400).map(|_| stepping.step()).find(|crossing| grid.tile(crossing.cell) != tile);
            let leapt = leaping.leave(grid, ray, tile);
            assert_eq!(leapt.map(|it| (it.cell, it.face)), stepped.map(|it| (it.cell, it.face)), "{ray:?}");
            let Some((leapt, stepped)) = leapt.zip(stepped) else { break };
            assert_near(leapt.depth, stepped.depth, 1e-9);
            tile = grid.tile(leapt.cell);
        }
    }
}

#[test]
fn leaps_over_open_ground_meet_what_single_steps_do() {
    for_seeds(20, |rng| {
        let tiles = one_of(rng, &[".", "_", " "]).repeat(one_of(rng, &[30, 300, 3000])) + "#_ o";
        let size = (rng.usize(5..160), rng.usize(5..160));
        let mut map = scatter(rng, size, &tiles);
        put(&mut map, (1, 1), '.');
        assert_leaps_match_steps(rng, &Plan::new(&map).level().world);
    });
}

#[test]
fn leaps_stop_at_a_pushwall_wherever_it_has_slid() {
    for_seeds(12, |rng| {
        let mut map = vec![".".repeat(40); 40];
        put(&mut map, (20, 20), 'P');
        let mut world = (*Plan::new(&map).level().world).clone();
        let towards = one_of(rng, &Face::ALL);
        for travel in [0.4, 1.0, 7.5, 16.0] {
            world.remove_pushwall(0);
            world.place_pushwall(0, towards, travel);
            assert_leaps_match_steps(rng, &world);
        }
    });
}

#[test]
fn buckets_give_every_item_near_a_segment_exactly_once() {
    for_seeds(300, |rng| {
        let map = IVec2::new(rng.i32(1..400), rng.i32(1..400));
        let mut buckets = Buckets::default();
        let items: Vec<_> = (0..rng.usize(..300)).map(|_| (point_on(rng, map, 20.0), between(rng, 0.0, 6.0))).collect();
        buckets.fill(map, items.iter().copied());
        let from = point_on(rng, map, 30.0);
        let to = point_on(rng, map, 30.0);
        let margin = between(rng, 0.0, 9.0);
        let found: Vec<usize> = buckets.near(from, to, margin).collect();
        for (index, &(centre, radius)) in items.iter().enumerate() {
            let is_near = nearest_on_segment(from, to, centre).distance(centre) < radius + margin;
            assert!((usize::from(is_near)..=1).contains(&found.iter().filter(|&&other| other == index).count()));
        }
    });
}
