//! Compiles src/game/ as a crate of its own. If our rules reached for anything private, this would not build.

#[allow(dead_code, reason = "the HUD and the menus use the rest")]
#[path = "../src/game/mod.rs"]
mod game;

use bevy_app::App;
use rayhold::{EnginePlugin, Intent, Level, Outcome, Tick};

#[test]
fn our_rules_play_a_level_on_the_public_engine_alone() {
    let level = r#"Level(
        version: 1, legend: {'.': Open()}, map: ["......"], player: (at: (0.5, 0.5)),
        things: [Enemy(kind: Scuttler, at: (3.5, 0.5)), Exit(at: (5.5, 0.5))],
    )"#;
    let mut app = App::new();
    app.add_plugins((EnginePlugin::default(), game::RulesPlugin));
    let world = app.world_mut();
    rayhold::start_level(world, Level::parse("level.ron", level).unwrap());
    let mut intent = world.query::<&mut Intent>().single_mut(world).unwrap();
    intent.forward = 1.0;
    intent.fire = true;
    for _ in 0..120 {
        world.run_schedule(Tick);
    }
    assert_eq!(*world.resource::<Outcome>(), Outcome::Finished);
    assert!(world.query::<&game::enemies::Enemy>().single(world).unwrap().is_dead());
}
