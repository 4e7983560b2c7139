//! Enemies' ways, held to what a body can really walk, on random levels that use every feature.
//!
//! Ways are planned on a lattice, so a longer search does find some that are missed: see `docs/limits.md`.

use std::collections::{HashSet, VecDeque};

use bevy_ecs::{prelude::*, system::RunSystemOnce};
use glam::{DVec2, IVec2};

use super::harness::*;
use crate::{
    engine::{
        Body, Clock, CurrentLevel, Player, Pose, Solid,
        motion::{
            STEP,
            collision::{Footing, Obstacle, Walker, cells_under, layer_around},
        },
    },
    game::enemies::spawn_enemy,
    level::Face,
    testing::{between, for_seeds, random_plan},
    world::{Shape, World as Geometry, cell_of, centre_of, heading, offset_in_cell, parts::PartKind},
};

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

    /// A body that starts inside a pillar may walk on through it, which no other body can.
    fn is_in_pillar(&self, world: &Geometry, pose: &Pose) -> bool {
        cells_under(pose.at, self.solid.radius).any(|cell| {
            let layer = world.layer_in(cell, pose.at, pose.elevation + STEP);
            let blocking = layer.and_then(|layer| layer.fixture.filter(|it| layer.top_of(it) > pose.elevation + STEP));
            let pillar = blocking.map(|it| it.shape).filter(|shape| matches!(shape, Shape::Pillar { .. }));
            pillar.is_some_and(|shape| shape.clearance(cell, pose.at).0 < self.solid.radius - 1e-6)
        })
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
                let is_firm = self.floor(world, &landed).is_some() && !self.is_in_pillar(world, &landed);
                return (landed.at == pose.at && is_clear && is_firm).then_some(landed);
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

/// Whether a body is next to a goal, which may be just beyond a portal.
fn is_beside(world: &Geometry, pose: &Pose, solid: Solid, goal: &Pose) -> bool {
    let portal = |face| world.portal_beside(cell_of(pose.at), layer_around(world, pose, solid)?, face);
    let portals = Face::ALL.into_iter().filter_map(portal).filter(|portal| portal.is_beyond(goal.at));
    let beyond = portals.map(|portal| portal.carry(pose.at).extend(pose.elevation + portal.rise));
    beyond.chain([pose.point(0.0)]).any(|feet| feet.distance(goal.point(0.0)) < 0.8)
}

#[test]
fn an_enemy_reaches_any_player_that_a_body_of_its_size_could_reach() {
    /// The explorer is this much wider, since a way between two round things needs room to spare.
    const SPARE: f64 = 0.065;
    let mut far = 0;
    for_seeds(4000, |rng| {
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
            has_bitten || is_beside(&game.level().world, game.ecs.get::<Pose>(enemy).unwrap(), solid, &goal)
        });
        let stopped = game.ecs.get::<Pose>(enemy);
        assert!(
            has_arrived,
            "{solid:?} from {start:?} to {goal:?} stopped at {stopped:?}\n{}",
            game.level().level().text
        );
        far += usize::from(hops > 30);
    });
    assert!(far > 340, "only {far} had far to go");
}
