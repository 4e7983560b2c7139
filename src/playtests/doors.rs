//! Doors, keys and pushwalls.

use super::harness::*;
use crate::{
    engine::{Intent, player::RADIUS},
    testing::{Plan, assert_near},
};

#[test]
fn a_door_opens_to_a_press_and_later_closes_by_itself() {
    let mut game = Game::new(&corridor("@D.."));
    assert_eq!(heard(&game.press(USE, 1.0), "door"), 1);
    assert_eq!(game.progress(), 1.0);
    game.hold(WALK, 1.0);
    assert!(game.at().x > 4.0);
    assert_eq!(heard(&game.wait(5.0), "door"), 1);
    assert_eq!(game.progress(), 0.0);
}

#[test]
fn a_door_is_out_of_reach_from_afar_from_behind_a_wall_or_grate_and_with_ones_back_to_it() {
    for plan in ["@..D.", "@#D.", "@xD.", "@|D.", ".D@."].map(corridor) {
        let mut game = Game::new(&plan);
        game.press(USE, 1.0);
        assert_eq!(game.progress(), 0.0);
    }
}

#[test]
fn a_door_waits_for_a_body_in_its_way() {
    let mut game = Game::new(&corridor("@D.."));
    game.press(USE, 1.0);
    game.hold(WALK, 0.4);
    let standing = game.at();
    assert_eq!(heard(&game.wait(10.0), "door"), 0);
    assert_eq!((game.progress(), game.at()), (1.0, standing));
    game.hold(WALK, 2.0);
    assert_eq!(game.progress(), 0.0);
}

#[test]
fn a_locked_door_names_its_key_opens_only_to_that_and_stays_open() {
    let plan = corridor("..@G.").tile('G', r#"Door(texture: "xor", key: Gold)"#);
    let mut game =
        Game::new(&plan.things("Pickup(kind: SilverKey, at: (3.5, 1.5)), Pickup(kind: GoldKey, at: (1.5, 1.5))"));
    game.wait(0.1);
    assert!(game.press(USE, 1.0).contains(&Cue::Notice("You need the gold key".into())));
    assert_eq!(game.progress(), 0.0);
    game.hold(Intent { forward: -1.0, ..REST }, 1.0);
    game.hold(WALK, 0.8);
    game.press(USE, 10.0);
    assert_eq!(game.progress(), 1.0);
}

#[test]
fn a_pushwall_slides_its_distance_once_and_counts_as_a_secret() {
    let mut game = Game::new(&corridor("@P...."));
    assert_eq!(game.tally().secrets, [0, 1]);
    assert_eq!(heard(&game.press(USE, 3.0), "pushwall"), 1);
    assert_eq!((game.progress(), game.tally().secrets), (2.0, [1, 1]));
    game.hold(WALK, 2.0);
    assert_near(game.at().x, 4.0 - RADIUS, 1e-6);
    assert_eq!(heard(&game.press(USE, 3.0), "pushwall"), 0);
    assert_eq!(game.progress(), 2.0);
}

#[test]
fn a_body_follows_a_moving_pushwall_and_never_enters_it() {
    let mut game = Game::new(&corridor("@P...."));
    game.tick(USE);
    for _ in 0..180 {
        game.tick(RUN);
        assert!(game.at().x <= 2.0 + game.progress() - RADIUS + 1e-6);
    }
    assert_near(game.at().x, 4.0 - RADIUS, 1e-6);
}

#[test]
fn a_pushwall_with_no_room_neither_moves_nor_sounds() {
    let by_a_step = corridor("@Ps.").tile('s', r#"Open(floor: "xor", floor_height: 0.2)"#);
    let by_a_step = by_a_step.tile('P', r#"Pushwall(texture: "xor", on: '.')"#);
    for plan in ["@P#.", "@P .", "@PP.", "@PD.", "@Po."].map(corridor).into_iter().chain([by_a_step]) {
        let mut game = Game::new(&plan);
        assert_eq!(game.press(USE, 1.0), []);
        assert_eq!((game.progress(), game.tally().secrets[0]), (0.0, 0));
    }
}

#[test]
fn a_pushwall_that_was_blocked_can_be_pushed_another_way_and_stops_at_a_wall() {
    let mut game = Game::new(&Plan::new(&["...", "@P#", "...", "###"]));
    game.press(USE, 0.5);
    game.move_to(1.5, 0.5, 90.0);
    game.press(USE, 3.0);
    assert_eq!(game.progress(), 1.0);
}
