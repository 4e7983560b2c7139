//! An author's own enemies, weapons, shots, pickups and keys, in play.

use std::fs;

use super::{harness::*, saves::load};
use crate::{
    engine::{Difficulty, Intent, Keyring},
    game::combat::{Health, shots::Shot, weapons::Arms},
    session::Session,
    world::Level,
};

#[test]
fn like_copies_a_kind_and_its_other_fields_override_it() {
    let kinds = r#""brute": Enemy(like: "sentinel", health: 400), "a": Enemy(like: "brute", speed: 2)"#;
    let mut game = Game::new(&corridor("@...").kinds(kinds).things(r#"Enemy(kind: "a", at: (4.5, 1.5))"#));
    assert_eq!(game.thing::<Health>(0).points, 400.0);
    let enemies = &game.level().level().kinds().enemies;
    let mut expected = enemies["sentinel"].clone();
    expected.health = 400.0;
    expected.speed = 2.0;
    assert_eq!(enemies["a"], expected);
}

#[test]
fn a_kind_of_a_built_in_name_takes_its_place_and_can_be_like_it() {
    let kinds = r#""sentinel": Enemy(like: "sentinel", health: 90), "beam": Shot(like: "beam", damage: 35)"#;
    let mut game = Game::new(&corridor("@...").kinds(kinds).things("Enemy(kind: Sentinel, at: (4.5, 1.5))"));
    game.press(FIRE, 0.5);
    assert_eq!(game.thing::<Health>(0).points, 55.0);
}

#[test]
fn an_own_weapon_is_picked_up_fires_its_own_shots_and_is_swapped_in_turn() {
    let kinds = r#"
        "dart": Shot(speed: 2, range: 1),
        "bow": Weapon(shot: "dart", fan: [-5, 5], cost: 25, cooldown: 1, sound: "bite"),
        "found_bow": Pickup(sprite: "urn", weapon: "bow")"#;
    let plan = corridor("@.....").kinds(kinds).things(r#"Pickup(kind: "found_bow", at: (1.5, 1.5))"#);
    let mut game = Game::new(&plan);
    assert!(game.wait(0.1).contains(&Cue::Notice("found bow".into())));
    assert_eq!(heard(&game.hold(FIRE, 0.4), "bite"), 1);
    assert_eq!(Vec::from_iter(game.all::<Shot>().into_iter().map(|shot| shot.kind)), ["dart"; 2]);
    assert_eq!(game.player::<Arms>().charge, 35.0);
    game.wait(0.2);
    assert_eq!(game.all::<Shot>(), []);
    for expected in ["lantern", "bow"] {
        game.tick(Intent { swap: true, ..REST });
        assert_eq!(game.player::<Arms>().held(), Some(expected));
    }
}

#[test]
fn a_player_can_start_with_no_weapon() {
    let text = corridor("@.").text().replace("facing: 0.0", "weapons: []");
    let mut game = Game(Session::new(&Level::from_text(&text), Difficulty::Normal));
    assert_eq!(game.hold(Intent { swap: true, ..FIRE }, 1.0), []);
}

#[test]
fn an_own_key_opens_its_own_door_and_no_other() {
    let kinds = r##""jade": Key(color: "#00ff80"), "jade_key": Pickup(like: "gold_key", key: "jade")"##;
    let plan = corridor(".@J.G").tile('J', r#"Door(texture: "xor", key: "jade")"#).tile('G', "Door(key: Gold)");
    let mut game = Game::new(&plan.kinds(kinds).things(r#"Pickup(kind: "jade_key", at: (1.5, 1.5))"#));
    assert!(game.press(USE, 0.1).contains(&Cue::Notice("You need the jade key".into())));
    game.hold(Intent { forward: -1.0, ..REST }, 0.4);
    game.hold(WALK, 0.6);
    game.press(USE, 1.0);
    game.hold(WALK, 1.5);
    assert_eq!(Vec::from_iter(game.player::<Keyring>().0), ["jade"]);
    assert!(game.press(USE, 0.1).contains(&Cue::Notice("You need the gold key".into())));
}

#[test]
fn a_save_keeps_the_included_kinds_that_it_was_made_with() {
    let folder = tempfile::tempdir().unwrap();
    let shared = folder.path().join("shared.ron");
    fs::write(&shared, r#"Kinds(version: 1, kinds: {"brute": Enemy(like: "warden", health: 999)})"#).unwrap();
    let plan = corridor("@...").with(r#"include: ["shared.ron"]"#).things(r#"Enemy(kind: "brute", at: (4.5, 1.5))"#);
    let level = Level::parse(folder.path().join("level.ron"), &plan.text()).unwrap();
    let save = Game(Session::new(&level, Difficulty::Normal)).save();
    fs::remove_file(shared).unwrap();
    assert_eq!(load(&save).unwrap().level().level().kinds().enemies["brute"].health, 999.0);
    assert!(load(&save.replacen("kind:\"brute\"", "kind:\"ogre\"", 1)).err().unwrap().contains("no kind `ogre`"));
}
