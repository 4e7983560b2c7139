//! The simulation as a whole: its plugins, its restarts, what it shows, and that no level breaks it.

use bevy_app::App;
use bevy_ecs::{prelude::*, system::RunSystemOnce};

use super::harness::*;
use crate::{
    engine::{
        CurrentLevel, Difficulty, EnginePlugin, InLevel, Outcome, Pose, TICK, player::WALK_SPEED, start_level,
        view::SceneQuery,
    },
    game::{combat::Health, enemies::Enemy},
    render::{Camera, Frame, Lens, Renderer, Scene},
    session::Session,
    testing::{assert_near, for_seeds, random_level},
    world::Level,
};

#[test]
fn the_engine_walks_and_opens_doors_without_the_rules() {
    let mut app = App::empty();
    app.add_plugins(EnginePlugin);
    app.add_message::<crate::game::combat::shots::Struck>();
    let mut game = Game(Session { ecs: std::mem::take(app.world_mut()) });
    start_level(&mut game.ecs, corridor("@D...").things("Enemy(kind: Warden, at: (4.5, 1.5))").level());
    game.press(USE, 1.0);
    game.hold(RUN, 2.0);
    assert!(game.at().x > 5.5);
    assert_eq!((game.all::<Enemy>(), game.all::<Health>()), (vec![], vec![]));
}

#[test]
fn nothing_of_the_old_level_remains_after_a_change_or_a_restart() {
    let count =
        |game: &mut Game| game.ecs.query_filtered::<(), Or<(With<Pose>, With<InLevel>)>>().iter(&game.ecs).count();
    for_seeds(20, |rng| {
        let old = random_level(rng);
        let new = if rng.bool() { old.clone() } else { random_level(rng) };
        let [mut used, mut fresh] = [&old, &new].map(|level| Game(Session::new(level, Difficulty::Normal)));
        random_intents(rng, 200).into_iter().for_each(|intent| _ = used.tick(intent));
        used.ecs.insert_resource(Outcome::Dead);
        start_level(&mut used.ecs, new);
        assert_eq!(count(&mut used), count(&mut fresh));
        for intent in random_intents(rng, 100) {
            assert_eq!(used.tick(intent).len(), fresh.tick(intent).len());
        }
        assert_eq!(used.save(), fresh.save());
    });
}

#[test]
fn the_games_first_frame_is_the_still_renderers() {
    let same_both_ways = |level: &Level| {
        let mut renderer = Renderer::with_threads(1);
        let camera = Camera::at_start(level);
        let mut scene = Scene::default();
        let [mut still, mut played] = [(); 2].map(|()| Frame::new(96, 60));
        renderer.render(level, &camera, &mut still);
        let mut session = Session::new(level, Difficulty::Normal);
        session.look(&camera, 0.0, &mut scene);
        // A still frame shows the level, and nobody holds a lantern in it.
        scene.lantern = None;
        renderer.draw(&session.ecs.resource::<CurrentLevel>().world, &scene, &camera, &mut played);
        still == played
    };
    assert!(same_both_ways(&Level::open("starter").unwrap()));
    for_seeds(100, |rng| assert!(same_both_ways(&random_level(rng))));
}

#[test]
fn the_view_moves_evenly_between_ticks_and_never_sweeps_across_a_portal() {
    let mut game = Game::new(&corridor("@#####...").portals(&[[(2, 1, "West"), (6, 1, "East")]]));
    let x_at = |game: &mut Game, progress: f64| {
        let camera = move |scene: SceneQuery| scene.camera(Lens::default(), progress, false);
        game.ecs.run_system_once(camera).unwrap().at.x
    };
    game.tick(WALK);
    for progress in [0.0, 0.25, 1.0] {
        assert_near(x_at(&mut game, progress), 1.5 + progress * WALK_SPEED * TICK, 1e-12);
    }
    for _ in 0..30 {
        game.tick(WALK);
        assert!(!(2.0..7.0).contains(&x_at(&mut game, 0.5)));
    }
}

#[test]
fn every_random_level_survives_random_play() {
    for_seeds(200, |rng| {
        let mut game = Game(Session::new(&random_level(rng), Difficulty::Easy));
        for intent in random_intents(rng, 400) {
            game.tick(intent);
            let pose = game.pose();
            let gap = game.level().world.gap_at(pose.point(0.1));
            assert!(
                gap.is_some_and(|(floor, _)| pose.elevation > floor - 0.02),
                "{pose:?} is not over the floor of {gap:?}"
            );
        }
        assert!(game.all::<Pose>().iter().all(|pose| pose.at.is_finite() && pose.elevation.is_finite()));
    });
}
