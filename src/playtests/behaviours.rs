//! Enemies that an author puts together from behaviours.

use glam::DVec2;

use super::{
    harness::*,
    saves::{assert_same, load},
};
use crate::{
    engine::{Intent, Keyring, Pose, Sprite},
    game::{
        combat::{FULL_HEALTH, Health},
        enemies::Enemy,
    },
    testing::{Plan, assert_near, for_seeds},
};

/// With one enemy that is like a `base`, but for `fields`.
fn with_own(plan: Plan, base: &str, fields: &str, placed: &str) -> Game {
    let plan = plan.kinds(&format!(r#""own": Enemy(like: "{base}", {fields})"#));
    Game::new(&plan.things(&format!(r#"Enemy(kind: "own", {placed})"#)))
}

fn enemy_at(game: &mut Game) -> DVec2 {
    game.thing::<Pose>(0).at
}

/// Where the enemy is in each tick.
fn track(game: &mut Game, seconds: usize) -> Vec<DVec2> {
    let step = |_| {
        game.tick(REST);
        enemy_at(game)
    };
    (0..60 * seconds).map(step).collect()
}

#[test]
fn one_with_no_chase_stands_and_fires() {
    let mut game = with_own(corridor("@......"), "sentinel", "chase: None", "at: (7.5, 1.5), facing: 180");
    assert!(game.seconds_until("hurt", 5.0).is_some());
    assert_eq!(enemy_at(&mut game), DVec2::new(7.5, 1.5));
}

#[test]
fn a_patrol_visits_its_points_in_turn_round_corners_and_through_doors() {
    let plan = Plan::new(&["@#######", "##...D.#", "##.###.#", "########"]);
    let placed = "at: (2.5, 2.5), path: [(4.5, 1.5), (6.5, 2.5)]";
    let mut game = with_own(plan, "sentinel", "patrol: (speed: 2, wait: 0.5)", placed);
    let track = track(&mut game, 15);
    let mut from = 0;
    for point in [(4.5, 1.5), (6.5, 2.5), (2.5, 2.5), (4.5, 1.5)].map(DVec2::from) {
        from += track[from..].iter().position(|at| at.distance(point) < 0.11).expect("it gets there");
    }
    assert!(!game.thing::<Enemy>(0).is_alert());
}

#[test]
fn a_patrol_with_no_path_paces_between_a_wall_and_a_drop() {
    let plan = corridor("@#....pp").tile('p', r#"Open(floor: "xor", floor_height: -0.8)"#);
    let mut game = with_own(plan, "sentinel", "patrol: (speed: 2, wait: 0.2)", "at: (4.5, 1.5)");
    let xs: Vec<f64> = track(&mut game, 10).iter().map(|at| at.x).collect();
    assert_near(xs.iter().copied().fold(9.0, f64::min), 3.22, 0.05);
    assert_near(xs.iter().copied().fold(0.0, f64::max), 6.8, 0.05);
    assert_eq!(game.thing::<Pose>(0).elevation, 0.0);
}

#[test]
fn a_guard_attacks_within_its_radius_and_then_goes_back_and_forgets() {
    let mut game = with_own(corridor(".#@......."), "scuttler", "guard: (radius: 3)", "at: (9.5, 1.5), facing: 180");
    game.wait(4.0);
    assert_eq!((enemy_at(&mut game).x, game.health()), (9.5, FULL_HEALTH));
    game.move_to(7.0, 1.5, 0.0);
    assert!(game.seconds_until("hurt", 4.0).is_some());
    game.move_to(1.5, 1.5, 0.0);
    game.wait(4.0);
    assert_near(enemy_at(&mut game).x, 9.5, 0.11);
    assert!(!game.thing::<Enemy>(0).is_alert() && game.thing::<Pose>(0).facing == 180.0);
}

#[test]
fn one_that_flees_does_so_when_hurt_and_fights_when_cornered() {
    let mut game = with_own(corridor("@......."), "sentinel", "flee: (below: 0.7)", "at: (3.5, 1.5), facing: 180");
    game.wait(0.2);
    assert_eq!(enemy_at(&mut game).x, 3.5);
    game.press(FIRE, 0.2);
    assert_eq!(heard(&game.wait(3.0), "enemy_shot"), 0);
    assert!(game.seconds_until("enemy_shot", 5.0).is_some());
    assert!(enemy_at(&mut game).x >= 8.0);
}

#[test]
fn a_charge_comes_after_a_warning_and_can_be_stepped_aside_from() {
    let fields = "attack: None, chase: None, charge: (range: 7, speed: 5, damage: 25)";
    let start =
        || with_own(Plan::new(&["........", ".@......", "........"]), "warden", fields, "at: (6.5, 1.5), facing: 180");
    let mut game = start();
    game.seconds_until("warn", 2.0).unwrap();
    assert_near(game.seconds_until("hurt", 3.0).unwrap(), 0.9 + (5.0 - 0.68) / 5.0, 0.08);
    assert_eq!(game.health(), FULL_HEALTH - 25.0);

    let mut game = start();
    game.seconds_until("warn", 2.0).unwrap();
    game.wait(1.0);
    game.hold(Intent { strafe: 1.0, ..REST }, 1.2);
    assert!(game.health() == FULL_HEALTH && enemy_at(&mut game).x < 1.0);
}

#[test]
fn only_a_flier_crosses_a_pit_and_a_wall_and_it_ducks_through_a_door() {
    let plan = corridor("@.D..w.pp..").tile('p', r#"Open(floor: "xor", floor_height: -3)"#);
    let plan = plan.tile('w', r#"Wall(texture: "xor", height: 1.5)"#).tile('D', r#"Door(texture: "xor", height: 0.9)"#);
    let plan = plan.tile('.', r#"Open(floor: "xor", ceiling_height: 3)"#).start(10.5, 1.5, 0.0);
    for (fields, arrives) in [("fly: (height: 0.6), attack: Bite(range: 0.95)", true), ("fly: None", false)] {
        let mut game = with_own(plan.clone(), "scuttler", fields, "at: (11.5, 1.5), facing: 180");
        game.tick(REST);
        game.move_to(1.5, 1.5, 0.0);
        assert_eq!(game.seconds_until("hurt", 20.0).is_some(), arrives, "it is at {:?}", game.thing::<Pose>(0));
    }
}

#[test]
fn a_high_flier_comes_down_to_bite_and_can_then_be_shot() {
    let mut game = with_own(corridor("@..."), "scuttler", "fly: (height: 5)", "at: (2.3, 1.5), facing: 180");
    game.seconds_until("warn", 5.0).unwrap();
    assert!(game.thing::<Pose>(0).elevation < 0.6);
    game.hold(FIRE, 1.5);
    assert!(game.thing::<Enemy>(0).is_dead());
}

#[test]
fn a_chaser_comes_near_enough_for_its_attack_whatever_it_is_like() {
    let mut game = with_own(corridor("@....."), "sentinel", "attack: Bite(range: 0.7)", "at: (6.5, 1.5), facing: 180");
    assert!(game.seconds_until("hurt", 8.0).is_some());
}

#[test]
fn a_shield_stops_its_share_from_the_front_and_nothing_from_behind_or_while_it_attacks() {
    for (blocks, facing, left) in [(1.0, 180, 50.0), (0.5, 180, 40.0), (1.0, 0, 30.0), (1.0, 90, 30.0)] {
        let fields = format!("shield: (arc: 120, blocks: {blocks}), sight: 0, chase: None");
        let mut game = with_own(corridor("@..."), "sentinel", &fields, &format!("at: (4.5, 1.5), facing: {facing}"));
        game.press(FIRE, 0.3);
        assert_eq!(game.thing::<Health>(0).points, left, "blocks {blocks}, facing {facing}");
    }
    let mut game = with_own(corridor("@..."), "sentinel", "shield: ()", "at: (3.5, 1.5), facing: 180");
    game.seconds_until("warn", 2.0).unwrap();
    game.press(FIRE, 0.2);
    assert_eq!(game.thing::<Health>(0).points, 30.0);
}

#[test]
fn what_it_drops_can_be_picked_up_and_counts_as_treasure() {
    let mut game = with_own(corridor("@..."), "sentinel", r#"health: 1, drop: "gold_key""#, "at: (3.5, 1.5)");
    game.press(FIRE, 0.5);
    game.hold(WALK, 1.0);
    assert!(game.player::<Keyring>().0.contains("gold"));

    let mut game = with_own(corridor("@..."), "sentinel", r#"health: 1, drop: "coins""#, "at: (3.5, 1.5)");
    assert_eq!(game.tally().treasure, [0, 1]);
    game.press(FIRE, 0.5);
    game.hold(WALK, 1.0);
    assert_eq!(game.tally().treasure, [1, 1]);
}

#[test]
fn one_sprite_is_enough_and_without_one_for_death_it_vanishes() {
    let mut game = with_own(corridor("@....."), "scuttler", r#"sprites: (idle: "urn"), scale: 2"#, "at: (5.5, 1.5)");
    game.press(FIRE, 0.7);
    let sprite = game.thing::<Sprite>(0);
    assert_eq!((sprite.name.as_str(), sprite.scale), ("urn", 2.0));
    game.hold(FIRE, 1.0);
    assert!(game.thing::<Enemy>(0).is_dead() && game.all::<Sprite>().iter().all(|sprite| sprite.name != "urn"));
}

#[test]
fn any_mix_of_behaviours_plays_on_from_a_save_as_it_would_have() {
    let behaviours = [
        "patrol: ()",
        "guard: ()",
        "flee: (below: 0.9)",
        "charge: ()",
        "fly: ()",
        "shield: ()",
        "chase: None",
        r#"drop: "oil""#,
    ];
    let plan = Plan::new(&["#########", "#@..o...#", "#..s....#", "#...##D##", "#.......#", "#########"]);
    let plan = plan.tile('s', r#"Open(floor: "xor", floor_height: 0.5)"#);
    for_seeds(30, |rng| {
        let mut kind = |name: &str, like: &str| {
            let chosen: Vec<&str> = behaviours.into_iter().filter(|_| rng.bool()).collect();
            format!(r#""{name}": Enemy(like: "{like}", {}),"#, chosen.join(", "))
        };
        let plan = plan.clone().kinds(&(kind("a", "sentinel") + &kind("b", "scuttler"))).things(
            r#"Enemy(kind: "a", at: (6.5, 1.5), path: [(7.5, 4.5)]), Enemy(kind: "b", at: (6.5, 2.5), facing: 180)"#,
        );
        let [mut straight, mut resumed] = [(); 2].map(|()| Game::new(&plan));
        for _ in 0..3 {
            resumed = load(&resumed.save()).unwrap();
            for intent in random_intents(rng, 200) {
                straight.tick(intent);
                resumed.tick(intent);
            }
            assert_same(&mut straight, &mut resumed);
        }
    });
}
