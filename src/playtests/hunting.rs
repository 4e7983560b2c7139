//! Enemies finding their way to the player, by their own size and the real shapes.

use super::harness::*;
use crate::{
    engine::{Pose, Solid},
    game::enemies::Enemy,
    testing::Plan,
};

/// Whether the first thing, once it is hunting, hurts the player in time.
fn gets_there(plan: &Plan, seconds: f64) -> bool {
    let mut game = Game::new(plan);
    game.alert_enemies(1);
    game.seconds_until("hurt", seconds).is_some()
}

fn scuttler(x: f64, y: f64) -> String {
    format!("Enemy(kind: Scuttler, at: ({x}, {y}), facing: 180),")
}

fn with_high_walls(map: &[&str]) -> Plan {
    Plan::new(map).tile('#', r#"Wall(texture: "xor", height: 9)"#)
}

#[test]
fn a_hunter_passes_each_gap_that_it_fits_and_no_other() {
    let roofed = |fields: &str| format!(r#"Open(ceiling: "xor", {fields})"#);
    for (tile, passes) in [
        ("Pillar(radius: 0.05)".into(), true),
        ("Pillar(radius: 0.07)".into(), false),
        ("Pillar(radius: 0.5, height: 0.25)".into(), true),
        ("Thin(along: EastWest)".into(), true),
        ("Thin(along: Slash)".into(), false),
        ("Wall(height: 0.3)".into(), true),
        ("Wall(height: 0.35)".into(), false),
        (roofed("floor_height: 0.15"), true),
        (roofed("ceiling_height: 0.43"), true),
        (roofed("ceiling_height: 0.41"), false),
    ] {
        let plan = corridor("@..?...").tile('?', &tile).things(&scuttler(7.5, 1.5));
        assert_eq!(gets_there(&plan, 8.0), passes, "at {tile}");
    }
}

#[test]
fn each_kind_goes_between_pillars_only_if_it_is_narrow_enough() {
    for (kind, radius, passes) in [(0.22, 0.25, true), (0.22, 0.3, false), (0.1, 0.38, true), (0.45, 0.1, false)] {
        let plan = with_high_walls(&["#######", "#..o..#", "#@.o..#", "#..o..#", "#######"]);
        let plan = plan.tile('o', &format!("Pillar(radius: {radius})")).things(r#"Enemy(kind: "own", at: (5.5, 2.5))"#);
        let plan = plan.kinds(&format!(r#""own": Enemy(like: "scuttler", radius: {kind})"#));
        assert_eq!(gets_there(&plan, 8.0), passes, "{kind} wide between {radius}");
    }
}

#[test]
fn a_hunter_goes_the_long_way_round_a_prop_a_grate_or_one_who_stands_in_the_way() {
    let map =
        |tile: char| ["#########", &format!("#@.{tile}....#"), "#.#####.#", "#.......#", "#########"].map(String::from);
    for (tile, thing) in [
        ('.', r#"Prop(sprite: "barrel", at: (3.5, 1.5))"#),
        ('.', r#"Enemy(kind: "statue", at: (3.5, 1.5))"#),
        ('x', ""),
    ] {
        let plan = Plan::new(&map(tile)).kinds(r#""statue": Enemy(like: "sentinel", sight: 0.1)"#);
        assert!(gets_there(&plan.things(&(scuttler(6.5, 1.5) + thing)), 15.0), "round {tile} and {thing}");
    }
}

#[test]
fn one_who_bites_does_not_stop_at_a_grate_that_the_player_stands_behind() {
    let plan = Plan::new(&["######", "#.x..#", "#....#", "######"]).start(2.25, 1.3, 0.0);
    assert!(gets_there(&plan.things(&scuttler(4.5, 1.5)), 6.0));
}

#[test]
fn a_hunter_takes_a_ramp_to_a_bridge_and_drops_off_one_to_come_back_under_it() {
    let yard = with_high_walls(&["#########", "#.......#", "#....Rr.#", "#.......#", "#########"])
        .tile('r', "Open(slope: (towards: West, rise: 0.6))")
        .tile('R', "Open(floor_height: 0.6, slope: (towards: West, rise: 0.6))");
    let bridge = yard.clone().storey(1.2, &["", "", " ...."]).start(1.5, 2.5, 0.0);
    assert!(gets_there(&bridge.clone().start_on(1).things(&scuttler(1.5, 2.5)), 12.0));

    let loft = yard.storey(1.2, &["", " ...", " ...", " ..."]).start(1.5, 2.5, 0.0);
    assert!(gets_there(&loft.things("Enemy(kind: Scuttler, at: (1.5, 2.5), storey: 1)"), 8.0));
}

#[test]
fn a_hunter_calls_a_lift_from_under_the_players_nose_and_rides_it_up_or_down() {
    for (player, enemy) in [(1, 0), (0, 1)] {
        for (ground, upper) in [('l', ' '), ('.', 'L')] {
            let plan = with_high_walls(&["######", &format!("#...{ground}#"), "######"]);
            let plan = plan.storey(2.4, &["", &format!(" ...{upper}")]).start(2.5, 1.5, 0.0).start_on(player);
            let plan = plan.tile('l', "Open(lift: (to: 2.4))").tile('L', "Open(lift: (to: -2.4))");
            let plan = plan.things(&format!("Enemy(kind: Scuttler, at: (1.5, 1.5), storey: {enemy})"));
            assert!(gets_there(&plan, 15.0), "from storey {enemy} by {ground}{upper}");
        }
    }
}

#[test]
fn a_hunter_sends_away_a_lift_that_has_come_up_through_its_floor() {
    // The player is nearer in height to the lift's top, which brings it up.
    let plan = with_high_walls(&["#######", "#..l..#", "#######"]).tile('l', "Open(lift: (to: 1.6))");
    let plan = plan.storey(1.0, &["", " ....."]).start(1.5, 1.5, 0.0).start_on(1);
    let mut game = Game::new(&plan.things("Enemy(kind: Scuttler, at: (5.5, 1.5), storey: 1)"));
    game.wait(3.0);
    assert_eq!(game.progress(), 1.0);
    game.alert_enemies(1);
    assert!(game.seconds_until("hurt", 10.0).is_some());
}

#[test]
fn a_flier_goes_up_through_a_hole_and_down_through_one() {
    for (player, enemy) in [(1, 0), (0, 1)] {
        let plan = with_high_walls(&["#######", "#.....#", "#######"]).storey(2.0, &["", " ... ."]);
        let plan = plan.kinds(r#""bat": Enemy(like: "scuttler", fly: (height: 0.5))"#).start_on(player);
        assert!(gets_there(&plan.things(&format!(r#"Enemy(kind: "bat", at: (1.5, 1.5), storey: {enemy})"#)), 12.0));
    }
}

#[test]
fn an_enemy_sees_the_player_through_a_portal_and_comes_or_shoots_through_it() {
    for kind in ["Scuttler", "Sentinel"] {
        let plan = corridor("@.####^^^").tile('^', "Open(floor_height: 3)").tile('#', "Wall(height: 9)");
        let plan = plan.portals(&[[(3, 1, "West"), (6, 1, "East")]]);
        let mut game = Game::new(&plan.things(&format!("Enemy(kind: {kind}, at: (9.5, 1.5), facing: 180)")));
        assert!(game.seconds_until("hurt", 8.0).is_some(), "{kind}");
    }
}

#[test]
fn a_player_who_blocks_a_portal_is_bitten_through_it() {
    let plan = corridor("..####...").portals(&[[(3, 1, "West"), (6, 1, "East")]]).start(2.9, 1.5, 180.0);
    assert!(Game::new(&plan.things(&scuttler(9.5, 1.5))).seconds_until("hurt", 4.0).is_some());
}

#[test]
fn an_enemy_sees_the_player_in_a_mirror_and_banks_a_shot_off_it() {
    for (corner, sees) in [("Mirror(along: Backslash)", true), ("Thin(along: Backslash)", false)] {
        let plan = Plan::new(&["#####", "#@.?#", "###x#", "###.#", "###.#", "#####"]).tile('?', corner);
        let plan =
            plan.tile('x', "Grate(along: EastWest)").things("Enemy(kind: Sentinel, at: (3.5, 4.5), facing: 270)");
        assert_eq!(Game::new(&plan).seconds_until("hurt", 4.0).is_some(), sees, "by {corner}");
    }
}

#[test]
fn enemies_never_merge_even_if_they_start_on_one_spot() {
    let plan = Plan::new(&["#########", "#.......#", "#@..#...#", "#.......#", "#########"]);
    let mut game = Game::new(&plan.things(&scuttler(6.5, 2.5).repeat(8)));
    game.alert_enemies(8);
    game.make_player_immortal();
    game.wait(1.0);
    for _ in 0..300 {
        game.tick(REST);
        let bodies: Vec<_> =
            game.ecs.query::<(&Enemy, &Pose, &Solid)>().iter(&game.ecs).map(|it| (it.1.at, it.2.radius)).collect();
        for (index, (at, radius)) in bodies.iter().enumerate() {
            let nearest = bodies[..index].iter().map(|other| other.0.distance(*at)).fold(f64::INFINITY, f64::min);
            assert!(nearest > 1.5 * radius, "two are {nearest} apart");
        }
    }
}
