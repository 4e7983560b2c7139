//! Saving, loading, and files that are not what was saved.

use super::harness::*;
use crate::{
    engine::{CurrentLevel, Difficulty, Intent, Keyring, Pose, Save, mechanisms::Mechanism},
    game::enemies::{Enemy, State},
    render::{Camera, Frame, Renderer, Scene},
    session::Session,
    testing::{for_seeds, one_of, random_level},
};

/// Written by the first release. It must load for as long as there is a game.
const VERSION_1: &str = include_str!("../../tests/fixtures/save_v1.ron");
/// So must this, which has kinds, logic, an area and a patrol.
const VERSION_2: &str = include_str!("../../tests/fixtures/save_v2.ron");

/// Loads a save over a game of some other level.
pub fn load(text: &str) -> Result<Game, String> {
    let save = Save::parse("save.ron", text).map_err(|report| report.to_string())?;
    let mut game = Game::new(&corridor("@D.").things("Exit(at: (1.5, 1.5)), Lever(at: (3.5, 1.5))"));
    save.restore(&mut game.ecs).map_err(|report| report.to_string())?;
    Ok(game)
}

#[track_caller]
pub fn assert_same(one: &mut Game, other: &mut Game) {
    let one = one.save();
    let other = other.save();
    one.lines().zip(other.lines()).for_each(|(one, other)| assert_eq!(one, other));
    assert_eq!(one.len(), other.len());
}

#[test]
fn saving_loading_and_playing_on_equals_playing_straight_through() {
    for_seeds(40, |rng| {
        let level = random_level(rng);
        let difficulty = one_of(rng, &[Difficulty::Easy, Difficulty::Hard]);
        let [mut straight, mut resumed] = [(); 2].map(|()| Game(Session::new(&level, difficulty)));
        for _ in 0..4 {
            let ticks = rng.usize(..200);
            for intent in random_intents(rng, ticks) {
                straight.tick(intent);
                resumed.tick(intent);
            }
            resumed = load(&resumed.save()).unwrap();
            assert_same(&mut straight, &mut resumed);
        }
    });
}

#[test]
fn a_prop_on_a_raised_lift_is_in_the_way_from_the_first_tick_after_loading() {
    let plan = corridor("lll").tile('l', r#"Open(floor: "xor", lift: (to: 2))"#);
    let mut straight = Game::new(&plan.things(r#"Prop(sprite: "barrel", at: (2.5, 1.5))"#));
    straight.hold(WALK, 4.0);
    let mut resumed = load(&straight.save()).unwrap();
    straight.tick(WALK);
    resumed.tick(WALK);
    assert_same(&mut straight, &mut resumed);
}

#[test]
fn a_pushwall_saved_on_its_way_arrives_and_leaves_its_floor_behind() {
    let mut straight = Game::new(&corridor("@P..P"));
    straight.press(USE, 1.5);
    let mut resumed = load(&straight.save()).unwrap();
    straight.hold(WALK, 2.0);
    resumed.hold(WALK, 2.0);
    assert_same(&mut straight, &mut resumed);
    assert!(resumed.at().x > 3.7);
}

#[test]
fn a_save_from_the_first_release_still_loads_and_plays() {
    let mut game = load(VERSION_1).unwrap();
    assert_eq!(*game.ecs.resource::<Difficulty>(), Difficulty::Hard);
    assert!(game.player::<Keyring>().0.contains("gold"));
    assert_eq!((game.thing::<Enemy>(1).state, game.progress()), (State::Dead, 1.0));
    game.hold(FIRE, 4.0);
    assert_eq!((game.tally().enemies, game.all::<Mechanism>()[2].progress), ([2, 2], 1.0));
}

#[test]
fn a_save_of_version_2_still_loads_and_plays() {
    let mut game = load(VERSION_2).unwrap();
    assert!(game.player::<Keyring>().0.contains("jade"));
    assert_eq!(game.at().x, 4.3);
    game.wait(1.0);
    assert!((game.thing::<Pose>(2).at.x - 0.85).abs() < 1e-9, "the patrol goes on");
    assert_eq!(game.progress(), 0.0);
    game.wait(60.0);
    assert_eq!(game.progress(), 1.0, "the delay runs out");
}

#[test]
fn a_damaged_or_newer_save_is_refused_with_its_reason() {
    for (from, to, complaint) in [
        ("version: 1", "version: 3", "version"),
        ("player: (pitch: 0.0", "player: (pitch: NaN", "not finite"),
        ("mechanism: (part: 0", "mechanism: (part: 99", "out of range"),
        ("solid: (radius: 0.2,", "solid: (radius: 0.0,", "out of range"),
        ("player: (pitch", "pickup: (Oil), player: (pitch", "whole player"),
        ("opacity: 1.0", "opacity: 3.0", "out of range"),
        ("difficulty: Hard", "difficulty: Herd", "Hard"),
    ] {
        assert!(VERSION_1.contains(from), "{from}");
        let message = load(&VERSION_1.replacen(from, to, 1)).err().expect(to);
        assert!(message.contains(complaint), "{message}");
    }
    for length in (0..VERSION_1.len() - 2).step_by(97) {
        assert!(load(&VERSION_1[..length]).is_err());
    }
}

#[test]
fn a_mutated_save_is_refused_or_else_can_be_played_and_drawn() {
    let is_numeric = |c: char| c.is_ascii_digit() || c == '.' || c == '-';
    let mut renderer = Renderer::with_threads(1);
    let mut scene = Scene::default();
    let mut frame = Frame::new(24, 16);
    let mut outcomes = [0, 0];
    for_seeds(1200, |rng| {
        let sample = one_of(rng, &[VERSION_1, VERSION_2]);
        let state = &sample[..sample.find("level: [").unwrap()];
        let mut text = sample.to_owned();
        let start = rng.usize(..state.len());
        match (rng.u8(..5), state[start..].find(is_numeric)) {
            (0, _) => text.replace_range(start..start + rng.usize(1..40), ""),
            (1, _) => {
                let line = one_of(rng, &state.split_inclusive('\n').collect::<Vec<_>>());
                text = text.replacen(line, &line.repeat(one_of(rng, &[0, 2])), 1);
            }
            (_, offset) => {
                let start = state[..start + offset.unwrap_or(0)].trim_end_matches(is_numeric).len();
                let end = text.len() - text[start..].trim_start_matches(is_numeric).len();
                let values =
                    ["0", "-1", "3", "15.5", "255", "1e9", "1e308", "-1e308", "1e-308", "18446744073709551615"];
                text.replace_range(start..end, one_of(rng, &values));
            }
        }
        let loaded = load(&text);
        outcomes[usize::from(loaded.is_ok())] += 1;
        let Ok(mut game) = loaded else { return };
        for intent in [REST, Intent { fire: true, ..RUN }] {
            game.hold(intent, 0.1);
            let level = game.ecs.resource::<CurrentLevel>().level.clone();
            let at = game.at();
            let camera = Camera::at_start(&level).at(at.x, at.y);
            game.look(&camera, 1.0, &mut scene);
            renderer.draw(&game.ecs.resource::<CurrentLevel>().world, &scene, &camera, &mut frame);
        }
    });
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
}
