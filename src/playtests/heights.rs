//! Steps, falls, jumps, crouching and lifts.

use super::harness::*;
use crate::{
    engine::{
        Intent, Player, Pose,
        player::{HEIGHT, RADIUS},
    },
    testing::{Plan, assert_near},
    world::physique::GRAVITY,
};

const JUMP: Intent = Intent { jump: true, ..REST };

fn ground(fields: &str) -> String {
    format!(r#"Open(floor: "xor", {fields})"#)
}

fn with_a_ledge(height: f64) -> Plan {
    corridor("@.sss").tile('s', &ground(&format!("floor_height: {height}")))
}

#[test]
fn a_step_of_three_tenths_is_climbed_and_a_higher_one_is_not() {
    let mut game = Game::new(&with_a_ledge(0.3));
    game.hold(WALK, 1.0);
    assert_eq!(game.pose().elevation, 0.3);

    let mut game = Game::new(&with_a_ledge(0.31));
    game.hold(WALK, 1.0);
    assert_near(game.at().x, 3.0 - RADIUS, 1e-6);
    assert_eq!(game.pose().elevation, 0.0);
}

#[test]
fn a_stair_is_walked_up_and_down_without_leaving_the_ground() {
    let plan = (1..5).fold(corridor("@1234"), |plan, step| {
        plan.tile(char::from(b'0' + step), &ground(&format!("floor_height: {}", f64::from(step * 3) / 10.0)))
    });
    let mut game = Game::new(&plan);
    game.hold(RUN, 1.5);
    assert_eq!(game.pose().elevation, 1.2);
    for _ in 0..90 {
        game.tick(Intent { forward: -1.0, ..RUN });
        assert!([0.0, 0.3, 0.6, 0.9, 1.2].contains(&game.pose().elevation));
    }
    assert_eq!(game.pose().elevation, 0.0);
}

#[test]
fn a_fall_takes_the_time_that_gravity_gives_it() {
    let mut game = Game::new(&with_a_ledge(-2.0));
    while game.pose().elevation == 0.0 {
        game.tick(WALK);
    }
    assert!(game.at().x > 3.0 + RADIUS - 1e-5, "the ledge holds a body until all of it is over");
    assert_near(game.seconds_until("land", 2.0).unwrap(), (2.0 * 2.0 / GRAVITY).sqrt(), 0.03);
    assert_eq!(game.pose().elevation, -2.0);
}

#[test]
fn a_jump_reaches_half_a_wall_but_not_three_quarters() {
    for (ledge, ends_on) in [(0.5, 0.5), (0.75, 0.0)] {
        let mut game = Game::new(&with_a_ledge(ledge));
        game.hold(WALK, 1.0);
        game.tick(JUMP);
        game.hold(WALK, 1.0);
        assert_eq!(game.pose().elevation, ends_on);
    }
}

#[test]
fn nobody_jumps_again_in_the_air_or_through_a_ceiling() {
    let mut game = Game::new(&corridor("@"));
    game.wait(0.1);
    assert_eq!(heard(&game.hold(JUMP, 0.5), "jump"), 1);

    let mut game = Game::new(&corridor("c").tile('c', &ground(r#"ceiling: "xor", ceiling_height: 0.8"#)));
    let highest = (0..60).map(|_| (game.tick(JUMP), game.pose().elevation).1).fold(0.0, f64::max);
    assert_near(highest, 0.8 - HEIGHT, 1e-9);
}

#[test]
fn only_a_crouch_passes_a_low_roof_and_lasts_until_the_roof_ends() {
    let mut game = Game::new(&corridor("@cc..").tile('c', &ground(r#"ceiling: "xor", ceiling_height: 0.4"#)));
    game.hold(WALK, 1.0);
    assert_near(game.at().x, 2.0 - RADIUS, 1e-6);
    game.hold(Intent { crouch: true, ..WALK }, 1.0);
    game.wait(1.0);
    assert!(game.at().x > 2.5);
    assert!(game.player::<Player>().stance * HEIGHT <= 0.4 + 1e-9);
    game.hold(WALK, 2.0);
    assert_eq!(game.player::<Player>().stance, 1.0);
}

#[test]
fn a_low_wall_and_a_low_pillar_can_be_stood_on() {
    for tile in [r#"Wall(texture: "xor", height: 0.25)"#, r#"Pillar(texture: "xor", height: 0.25)"#] {
        let mut game = Game::new(&corridor("@w.").tile('w', tile));
        game.hold(WALK, 0.4);
        assert_eq!(game.pose().elevation, 0.25);
        game.hold(WALK, 1.0);
        assert_eq!(game.pose().elevation, 0.0);
    }
}

#[test]
fn looking_up_and_down_has_a_limit() {
    let mut game = Game::new(&corridor("@"));
    for way in [1.0, -1.0] {
        game.hold(Intent { look: way * 100.0, ..REST }, 1.0);
        assert_eq!(game.player::<Player>().pitch, way * Player::MOST_PITCH);
    }
}

fn with_a_lift() -> Plan {
    corridor("@....lss").tile('l', &ground("lift: (to: 2)")).tile('s', &ground("floor_height: 2"))
}

#[test]
fn a_lift_takes_its_rider_up_waits_and_takes_them_down_again() {
    let mut game = Game::new(&with_a_lift());
    game.hold(WALK, 1.9);
    assert_eq!(heard(&game.wait(8.0), "lift"), 1);
    assert_eq!(game.pose().elevation, 2.0);
    game.hold(WALK, 0.5);
    game.hold(Intent { forward: -1.0, ..REST }, 0.5);
    game.wait(4.0);
    assert_eq!((game.pose().elevation, game.progress()), (0.0, 0.0));
}

#[test]
fn a_lift_comes_to_whoever_waits_at_its_other_end() {
    let mut game = Game::new(&with_a_lift().start(8.5, 1.5, 180.0));
    game.wait(3.0);
    assert_eq!(game.progress(), 1.0);
}

#[test]
fn a_lift_carries_what_stands_on_it() {
    let mut game = Game::new(&with_a_lift().start(8.5, 1.5, 180.0).things("Pickup(kind: Coins, at: (6.5, 1.5))"));
    game.wait(3.0);
    assert_eq!(game.thing::<Pose>(0).elevation, 2.0);
}

#[test]
fn a_lift_stops_short_of_crushing_its_rider() {
    let mut game = Game::new(&corridor("l").tile('l', &ground(r#"ceiling: "xor", lift: (to: 0.9)"#)));
    game.wait(4.0);
    assert!((0.3..=1.0 - HEIGHT).contains(&game.pose().elevation), "{:?}", game.pose());
}
