//! What goes with the player through a level: checkpoints, the chart, footsteps, and things that appear.

use glam::IVec2;

use super::harness::{Game, REST, USE, WALK, corridor, heard};
use crate::{
    engine::{Pose, Save},
    game::{
        chart::Chart,
        checkpoints::CheckpointReached,
        combat::{Health, weapons::Arms},
    },
    render::{Camera, Frame, Renderer, Scene},
    session::Session,
    testing::Plan,
};

fn reloaded(game: &mut Game) -> Game {
    Game(Session::resume(&Save::parse("save", &game.save()).unwrap()).unwrap())
}

fn scene_of(game: &mut Game) -> (Camera, Scene) {
    let Pose { at, facing, .. } = game.pose();
    let camera = Camera::at_start(game.level().level()).at(at.x, at.y).facing(facing);
    let mut scene = Scene::default();
    let seconds = game.tally().seconds;
    game.look(&camera, seconds, &mut scene);
    (camera, scene)
}

#[test]
fn a_checkpoint_lights_once_not_through_a_wall_and_tops_the_player_up() {
    let mut game = Game::new(&corridor("@....|.").things("Checkpoint(at: (4.5, 1.5)), Checkpoint(at: (7.5, 1.5))"));
    game.edit(|health: &mut Health| health.points = 5.0);
    assert_eq!(game.messages_during::<CheckpointReached>(WALK, 3.0).len(), 1);
    assert_eq!((game.health(), game.player::<Arms>().charge), (70.0, 70.0));
    assert_eq!(reloaded(&mut game).messages_during::<CheckpointReached>(REST, 0.5), []);
}

#[test]
fn the_chart_holds_what_has_been_in_view_and_outlasts_a_save() {
    let mut game = Game::new(&corridor("....@..D.."));
    let seen = |game: &Game| [1, 6, 8, 10].map(|x| game.ecs.resource::<Chart>().has_seen(0, IVec2::new(x, 1)));
    game.wait(0.3);
    assert_eq!(seen(&game), [false, true, true, false]);
    game.hold(WALK, 0.5);
    game.press(USE, 1.0);
    assert_eq!(seen(&reloaded(&mut game)), [false, true, true, true]);
}

#[test]
fn a_step_sounds_like_the_floor_that_it_falls_on() {
    for (floor, sound) in [
        (r#"floor: "flagstone""#, "step"),
        (r#"floor: "planks", reflects: 0.2"#, "step_wood"),
        (r#"floor: "drift""#, "step_snow"),
        (r##"floor: "#204060", reflects: 0.5, ripples: 1"##, "step_water"),
    ] {
        let plan =
            corridor("ffff").tile('f', &format!("Open({floor})")).with(r#"surfaces: {"drift": (image: "snow")}"#);
        assert_eq!(heard(&Game::new(&plan).hold(WALK, 1.0), sound), 2, "{floor}");
    }
}

#[test]
fn props_and_lights_come_and_go_with_a_name() {
    let mut game = Game::new(&corridor("@...").things(
        r#"Lever(at: (2.5, 1.5), targets: ["lit"]), Light(at: (3.5, 1.5), when: "lit"),
        Prop(sprite: "village", at: (4.5, 1.5), until: "lit"),
        Prop(sprite: "village_lit", at: (4.5, 1.5), when: "lit", sound: "bell")"#,
    ));
    let shown = |game: &mut Game| {
        let (_, scene) = scene_of(game);
        let villages = scene.sprites.iter().filter(|sprite| sprite.at.x == 4.5);
        (villages.map(|sprite| sprite.sheet.spec.image.clone()).collect::<Vec<_>>(), scene.lights.len())
    };
    assert_eq!(shown(&mut game), (vec!["sprites/village.png".into()], 0));
    assert_eq!(heard(&game.press(USE, 0.5), "bell"), 1);
    assert_eq!(shown(&mut reloaded(&mut game)), (vec!["sprites/village_lit.png".into()], 1));
}

#[test]
fn whatever_bites_is_in_the_middle_of_the_picture_as_it_does() {
    for kind in ["scuttler", "keep_scuttler", "stalker"] {
        let plan = Plan::new(&["#######", "#@....#", "#######"]);
        let mut game = Game::new(&plan.things(&format!(r#"Enemy(kind: "{kind}", at: (5.5, 1.5), facing: 180)"#)));
        game.seconds_until("bite", 5.0).unwrap();
        game.wait(0.05);
        let (camera, scene) = scene_of(&mut game);
        let [with, without] = [scene.clone(), Scene { sprites: Vec::new(), ..scene }].map(|scene| {
            let mut frame = Frame::new(160, 90);
            Renderer::default().draw(&game.level().world, &scene, &camera, &mut frame);
            frame
        });
        let middle = (60..100).flat_map(|x| (30..60).map(move |y| (x, y)));
        let covered = middle.filter(|&(x, y)| with.pixel(x, y) != without.pixel(x, y)).count();
        assert!(covered > 300, "{kind} covers {covered} of 1200 pixels");
    }
}
