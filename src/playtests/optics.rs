//! Steady beams, and the optics that steer them.

use glam::{DVec2, DVec3, IVec2};

use super::harness::{Cue, FIRE, Game, REST, USE, WALK, corridor, heard, random_intents};
use crate::{
    engine::{CurrentLevel, Difficulty, Intent, Lifted, Pose, Power, Save, SteadyBeams},
    level::{Origin, optics::BeamColor},
    render::{Camera, Frame, Renderer, Scene},
    session::Session,
    world::{CellError, Compiled, Level},
};

const TURN_IN_HAND: Intent = Intent { swap: true, ..REST };

/// A room of 7 x 5 with two sockets and a rail. A white beam runs east along its second row.
fn text(things: &str, more: &str) -> String {
    format!(
        r#"Level(
            version: 2,
            legend: {{'W': Wall(), '.': Open(), 'o': Open(floor: "socket"), '=': Open(floor: "rail_ew")}},
            map: ["WWWWWWWWW", "W.......W", "W...o...W", "W.o.....W", "W..===..W", "W.......W", "WWWWWWWWW"],
            player: (at: (1.5, 5.5)),
            things: [{things}, Optic(kind: Emitter, at: (1.5, 2.5))],
            logic: {{"lit": External}},
            {more}
        )"#
    )
}

fn room(things: &str) -> Game {
    room_with(things, "")
}

fn room_with(things: &str, more: &str) -> Game {
    let mut game = Game(Session::new(&Level::from_text(&text(things, more)), Difficulty::Normal));
    game.wait(1.0);
    game
}

fn receiver(x: f64, y: f64, color: &str) -> String {
    format!(r#"Optic(kind: Receiver, at: ({x}, {y}), color: {color}, targets: ["lit"])"#)
}

fn is_lit(game: &Game) -> bool {
    game.ecs.resource::<Power>().is_on("lit")
}

/// Where each stretch ends, to a hundredth of a cell, with its colour.
fn ends(game: &Game) -> Vec<([f64; 3], BeamColor)> {
    let stretches = game.ecs.resource::<SteadyBeams>().stretches().iter();
    stretches.map(|stretch| (((stretch.to * 100.0).round() / 100.0).to_array(), stretch.color)).collect()
}

#[test]
fn a_turned_mirror_steers_the_beam_the_picture_and_shots_alike() {
    let mirror = "Optic(kind: Mirror, at: (4.2, 2.9), facing: 45, handling: Turn)";
    let mut game = room(&format!("{mirror}, {}", receiver(4.5, 5.5, "White")));
    assert_eq!(ends(&game), [([4.5, 2.5, 0.36], BeamColor::White), ([4.5, 1.0, 0.36], BeamColor::White)]);
    assert!(!is_lit(&game));

    game.move_to(3.0, 2.5, 0.0);
    let cues = game.press(USE, 1.0);
    assert!(is_lit(&game) && heard(&cues, "mirror_turn") == 1 && heard(&cues, "receiver_on") == 1);
    let hit = game.level().cast_ray(DVec3::new(3.0, 2.5, 0.5), DVec3::X, 9.0).unwrap();
    assert!(hit.onward.unwrap().1.abs_diff_eq(DVec3::Y, 1e-9));
    assert_eq!(heard(&game.press(FIRE, 0.5), "bounce"), 1);

    game.press(USE, 0.1);
    assert!(!is_lit(&game), "a receiver is on only while it is lit");
}

#[test]
fn a_beam_that_slips_through_a_closing_door_wakes_nothing() {
    let plan = corridor("@..N.").tile('N', r#"Door(name: "shutter")"#).with(r#"logic: {"lit": External}"#);
    let mut game = Game::new(&plan.things(&format!(
        r#"Optic(kind: Emitter, at: (2.5, 1.5), when: "shine"), {},
        Lever(at: (1.5, 1.2), targets: ["shutter", "shine"])"#,
        receiver(5.5, 1.5, "White")
    )));
    game.ecs.resource_mut::<Power>().set("shutter", true);
    game.wait(1.0);
    game.ecs.resource_mut::<Power>().set("shutter", false);
    game.ecs.resource_mut::<Power>().set("shine", true);
    game.wait(0.1);
    assert!(ends(&game)[0].0[0] > 5.0, "the beam is on the receiver");
    assert_eq!(heard(&game.wait(2.0), "receiver_on"), 0);
}

#[test]
fn no_shot_wakes_a_receiver() {
    let mut game = room(&receiver(4.5, 5.5, "White"));
    for _ in 0..120 {
        game.tick(FIRE);
        assert!(!is_lit(&game));
    }
}

#[test]
fn filters_take_colours_away_and_a_receiver_wants_just_its_own() {
    let filter = |x: f64, color: &str| format!("Optic(kind: Filter, at: ({x}, 2.5), color: {color}),");
    for (filters, wanted, lights) in [
        (String::new(), "Red", false),
        (filter(3.5, "Red"), "Red", true),
        (filter(3.5, "Red"), "White", false),
        (filter(3.5, "Yellow") + &filter(5.5, "Cyan"), "Green", true),
        (filter(3.5, "Red") + &filter(5.5, "Blue"), "Magenta", false),
    ] {
        assert_eq!(is_lit(&room(&format!("{filters} {}", receiver(7.5, 2.5, wanted)))), lights, "{filters} {wanted}");
    }
}

#[test]
fn beams_that_meet_on_a_receiver_add_up() {
    let red = "Optic(kind: Filter, at: (3.5, 2.5), color: Red)";
    let blue = "Optic(kind: Emitter, at: (7.5, 5.5), facing: 270, color: Blue)";
    assert!(is_lit(&room(&format!("{red}, {blue}, {}", receiver(7.5, 2.5, "Magenta")))));
    assert!(!is_lit(&room(&format!("{red}, {blue}, {}", receiver(7.5, 2.5, "Red")))));
}

#[test]
fn a_splitter_sends_a_beam_both_ways_and_a_ring_of_them_comes_to_an_end() {
    let splitter = "Optic(kind: Splitter, at: (4.5, 2.5), facing: 135)";
    assert!(is_lit(&room(&format!("{splitter}, {}, {}", receiver(7.5, 2.5, "White"), receiver(4.5, 5.5, "White")))));

    let corners = [(3.5, 2.5, 45), (6.5, 2.5, 135), (6.5, 5.5, 45), (3.5, 5.5, 135)];
    let ring = corners.map(|(x, y, facing)| format!("Optic(kind: Splitter, at: ({x}, {y}), facing: {facing})"));
    let stretches = ends(&room(&ring.join(","))).len();
    assert_eq!(stretches, 9, "one in, four round the ring, and one out of each corner");
}

#[test]
fn a_beam_goes_through_a_portal_and_up_a_periscope() {
    let portal = "portals: [(from: (cell: (8, 2), face: West), to: (cell: (6, 0), face: South))],";
    assert!(is_lit(&room_with(&receiver(6.5, 5.5, "White"), portal)));

    let things = r#"Optic(kind: Periscope, at: (4.5, 2.5), facing: 180),
        Optic(kind: Periscope, at: (4.5, 2.5), storey: 1, facing: 90),
        Optic(kind: Receiver, at: (4.5, 4.5), storey: 1, targets: ["lit"])"#;
    let game = room_with(things, r#"storeys: [(base: 2, map: ["", "", "", "", "    ."])],"#);
    assert!(is_lit(&game));
    assert!(ends(&game).contains(&([4.5, 2.5, 2.36], BeamColor::White)));
}

#[test]
fn a_carried_mirror_is_turned_in_the_hand_and_stands_only_on_a_socket() {
    let mirror = "Optic(kind: Mirror, at: (2.5, 3.5), facing: 45, handling: Carry)";
    let mut game = room(&format!("{mirror}, {}", receiver(4.5, 5.5, "White")));
    game.move_to(2.5, 4.7, 270.0);
    game.press(USE, 0.1);
    assert!(game.all::<Lifted>().len() == 1 && game.level().has_room_for_pane(0, IVec2::new(2, 3)));

    game.move_to(6.5, 5.5, 0.0);
    let cues = game.press(USE, 0.1);
    assert!(cues.contains(&Cue::Notice("The mirror needs a socket like its own".into())));
    game.press(TURN_IN_HAND, 0.1);
    game.move_to(6.0, 2.5, 180.0);
    game.press(USE, 1.0);
    assert!(game.all::<Lifted>().is_empty() && is_lit(&game));
    let refusal = game.ecs.resource_mut::<CurrentLevel>().set_cell(IVec2::new(4, 2), 'W');
    assert_eq!(refusal, Err(CellError::InUse(IVec2::new(4, 2))));
}

#[test]
fn a_pushed_mirror_keeps_to_its_rails_and_stops_a_body() {
    let mut game = room("Optic(kind: Mirror, at: (3.5, 4.5), facing: 0, handling: Push)");
    game.move_to(2.5, 4.5, 0.0);
    for x in [4.5, 5.5, 5.5] {
        game.press(USE, 0.1);
        game.hold(WALK, 1.0);
        assert_eq!(game.thing::<Pose>(0).at, DVec2::new(x, 4.5));
        assert!((game.at().x - (x - 0.2)).abs() < 1e-3);
    }
}

#[test]
fn a_game_with_optics_plays_on_from_any_save_as_it_would_have() {
    let things = format!(
        "Optic(kind: Mirror, at: (2.5, 3.5), facing: 45, handling: Carry), {},
        Optic(kind: Splitter, at: (4.5, 4.5), facing: 45, handling: Push),
        Optic(kind: Mirror, at: (6.5, 2.5), facing: 45, handling: Turn), Checkpoint(at: (6.5, 5.5))",
        receiver(6.5, 1.5, "White")
    );
    let mut straight = room(&things);
    let mut resumed = room(&things);
    let mut handlings = 0;
    for intents in random_intents(&mut fastrand::Rng::with_seed(3), 6000).chunks(97) {
        resumed = Game(Session::resume(&Save::parse("save", &resumed.save()).unwrap()).unwrap());
        assert_eq!(ends(&resumed), ends(&straight));
        for &intent in intents {
            let cues = straight.tick(intent);
            handlings += ["mirror_turn", "mirror_lift", "mirror_push"].map(|it| heard(&cues, it)).iter().sum::<usize>();
            resumed.tick(intent);
        }
        assert_eq!(resumed.save(), straight.save());
    }
    assert!(handlings > 3, "{handlings}");
}

#[test]
fn a_still_picture_has_the_same_beams_as_the_game_and_an_upright_one_shows() {
    let things = "Optic(kind: Periscope, at: (4.5, 2.5)), Optic(kind: Periscope, at: (4.5, 2.5), storey: 1)";
    let level = Level::from_text(&text(things, "storeys: [(base: 3, map: [])],"));
    let camera = Camera::at_start(&level).at(4.5, 5.5).facing(270.0).pitch(20.0);
    let mut in_game = Scene::default();
    Session::new(&level, Difficulty::Normal).look(&camera, 0.0, &mut in_game);
    let still = Scene::at_rest(&level, &camera, 0.0);
    assert!(in_game.beams == still.beams && in_game.sprites == still.sprites && in_game.lights == still.lights);

    let mut frame = Frame::new(321, 200);
    let bare = Scene { sprites: Vec::new(), ..still };
    Renderer::default().draw(&level.world, &bare, &camera, &mut frame);
    for row in (20..120).step_by(10) {
        let red = frame.pixel(160, row).unwrap()[0];
        assert!(red > 220, "row {row} has {red}");
    }
}

#[test]
fn mistakes_in_an_optic_are_named() {
    for (optic, complaint) in [
        ("kind: Filter", "a filter needs a `color`"),
        ("kind: Mirror, color: Red", "only an emitter, a filter or a receiver has a `color`"),
        ("kind: Receiver, handling: Turn", "`Turn` is not for this receiver"),
        (r#"kind: Mirror, targets: ["lit"]"#, "only a receiver has `targets`"),
        (r#"kind: Emitter, when: "lot""#, "nothing powers `lot`"),
        ("kind: Periscope", "a periscope needs another"),
        ("kind: Miror", "Mirror"),
    ] {
        let text = text(&format!("Optic({optic}, at: (4.5, 2.5))"), "");
        let report = Compiled::new(Origin::File("test.ron".into()), &text).report.to_string();
        assert!(report.contains(complaint), "{optic}: {report}");
    }
}
