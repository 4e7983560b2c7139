//! Bodies, mechanisms and things on storeys.

use glam::{DVec2, DVec3, IVec2};

use super::{
    harness::*,
    saves::{assert_same, load},
};
use crate::{
    engine::{CurrentLevel, Intent, Outcome, Pose, Switch, mechanisms::Mechanism},
    testing::{Plan, assert_near},
    world::physique::{HEIGHT, RADIUS},
};

/// Two corridors that run east, one over the other, with a wall all round.
fn two_floors(lower: &str, upper: &str) -> Plan {
    corridor(lower).tile('#', r#"Wall(texture: "xor", height: 9)"#).storey(1.2, &["", &format!(" {upper}")])
}

#[test]
fn one_walks_under_a_bridge_and_over_it_and_falls_through_a_space() {
    let mut game = Game::new(&two_floors("@....", "...  "));
    game.hold(WALK, 2.0);
    assert_eq!((game.at().x, game.pose().elevation), (6.0 - RADIUS, 0.0));

    let mut game = Game::new(&two_floors("@....", "...  ").start_on(1));
    game.hold(WALK, 0.9);
    assert_eq!((game.pose().elevation, game.level().storey_of(&game.level().pose_on(1, DVec2::splat(1.5)))), (1.2, 1));
    game.hold(WALK, 2.0);
    assert_eq!(game.pose().elevation, 0.0);
}

#[test]
fn a_slab_stops_a_jump_and_a_low_one_must_be_crouched_under() {
    let mut game = Game::new(&two_floors("@..", "..."));
    for _ in 0..90 {
        game.tick(Intent { jump: true, ..REST });
        assert!(game.pose().elevation <= 1.0 - HEIGHT + 1e-9);
    }
    for (crouch, passes) in [(false, false), (true, true)] {
        let mut game = Game::new(&corridor("@...").tile('#', "Wall(height: 9)").storey(0.7, &["", "  ."]));
        game.hold(Intent { crouch, ..WALK }, 3.0);
        assert_eq!(game.at().x > 3.0, passes);
    }
}

#[test]
fn a_stair_of_ramps_climbs_sixteen_storeys_and_a_lift_runs_past_them_all() {
    let mut plan = corridor(&format!("@{}", ".".repeat(17))).tile('#', "Wall(height: 30)");
    for storey in 1..=16 {
        plan = plan.storey(f64::from(storey - 1), &[String::new(), format!("{}r", " ".repeat(storey as usize + 1))]);
    }
    let plan = plan.tile('r', "Open(slope: (towards: East, rise: 1))").things("Exit(at: (17.9, 1.5), storey: 16)");
    let mut game = Game::new(&plan);
    game.hold(WALK, 6.5);
    assert!(game.outcome() == Outcome::Finished && game.pose().elevation > 15.0, "{:?}", game.pose());

    let mut plan = corridor("l.").tile('#', "Wall(height: 30)").tile('l', "Open(lift: (to: 19.2))");
    for storey in 1..=16 {
        plan = plan.storey(1.2 * f64::from(storey), &["", "  ."]);
    }
    let mut game = Game::new(&plan);
    game.wait(26.0);
    game.hold(WALK, 1.0);
    let pose = game.pose();
    assert_eq!((pose.elevation, pose.at.x, game.level().storey_of(&pose)), (19.2, 3.0 - RADIUS, 16));
}

#[test]
fn a_lift_on_a_storey_carries_things_and_does_not_crush_whoever_is_under_it() {
    let plan = two_floors("@.", "l.").tile('l', r#"Open(lift: (to: -1.2, name: "down"))"#);
    let things = r#"Prop(sprite: "urn", at: (1.5, 1.5), storey: 1, radius: 0), Area(at: (2, 1.5), size: (4, 1), targets: ["down"])"#;
    let mut game = Game::new(&plan.things(things));
    game.wait(3.0);
    assert_near(game.thing::<Pose>(0).elevation, HEIGHT + 0.2, 0.02);
    game.hold(WALK, 3.0);
    assert_eq!(game.thing::<Pose>(0).elevation, 0.0);
}

#[test]
fn each_storeys_door_opens_to_its_own_storey_alone() {
    for storey in [0, 1] {
        let mut game = Game::new(&two_floors("@D.", ".D.").start_on(storey));
        game.press(USE, 1.0);
        let open: Vec<f64> = game.all::<Mechanism>().iter().map(|door| door.progress).collect();
        assert_eq!(open, [f64::from(1 - storey), f64::from(storey)]);
    }
}

#[test]
fn a_door_closes_though_someone_stands_over_it() {
    let mut game = Game::new(&two_floors("@D.", "..."));
    game.press(USE, 1.0);
    game.edit(|pose: &mut Pose| *pose = Pose::new(2.5, 1.5).elevation(1.2));
    game.wait(6.0);
    assert_eq!(game.progress(), 0.0);
}

#[test]
fn a_pushwall_slides_along_its_storey_and_leaves_the_one_below_alone() {
    let mut game = Game::new(&two_floors("@....", ".P...").start_on(1));
    game.press(USE, 3.0);
    game.hold(WALK, 2.0);
    assert_near(game.at().x, 4.0 - RADIUS, 1e-6);
    assert_eq!(game.pose().elevation, 1.2);
    assert!(game.level().line_of_sight(DVec3::new(1.5, 1.5, 0.5), DVec3::new(5.5, 1.5, 0.5)));
    assert_same(&mut load(&game.save()).unwrap(), &mut game);
}

#[test]
fn things_are_touched_and_noticed_only_from_their_own_storey() {
    let things = r#"Pickup(kind: Coins, at: (2.5, 1.5), storey: 1), Area(at: (2.5, 1.5), once: true, storey: 1),
        Hint(at: (3.5, 1.5), text: "Up", storey: 1)"#;
    for storey in [0, 1] {
        let mut game = Game::new(&two_floors("@..", "...").things(things).start_on(storey));
        game.hold(WALK, 1.0);
        let pose = game.pose();
        assert_eq!(game.tally().treasure[0], usize::from(storey));
        assert_eq!(game.thing::<Switch>(1).is_on, storey == 1);
        assert_eq!(game.level().hint_for(&pose, game.ecs.resource()).is_some(), storey == 1);
    }
}

#[test]
fn a_portal_joins_two_storeys() {
    let plan = Plan::new(&["#...#"]).storey(1.2, &["#...#"]).start(1.5, 0.5, 0.0);
    let portal = "portals: [(from: (cell: (4, 0), face: West), to: (cell: (0, 0), face: East, storey: 1))]";
    let mut game = Game::new(&plan.with(portal));
    game.hold(WALK, 4.0);
    assert_near(game.at().x, 4.0 - RADIUS, 1e-6);
    assert_eq!(game.pose().elevation, 1.2);
}

#[test]
fn a_cell_of_a_storey_can_be_changed_and_is_saved() {
    let mut game = Game::new(&two_floors("@..", "...").start_on(1));
    let mut level = game.ecs.resource_mut::<CurrentLevel>();
    assert!(level.set_cell_on(2, IVec2::ONE, '.').is_err());
    level.set_cell_on(1, IVec2::ONE, ' ').unwrap();
    let mut game = load(&game.save()).unwrap();
    assert_eq!([0, 1].map(|storey| game.level().cell_on(storey, IVec2::ONE)), [Some('.'), Some(' ')]);
    game.wait(1.0);
    assert_eq!(game.pose().elevation, 0.0);
}

#[test]
fn a_slab_stops_shots_sight_and_sound() {
    let enemy = "Enemy(kind: Sentinel, at: (2.5, 1.5), facing: 180, storey: 1)";
    let mut game = Game::new(&two_floors("@..", "...").things(enemy));
    let cues = game.hold(Intent { look: 30.0, ..FIRE }, 3.0);
    assert_eq!((heard(&cues, "alert"), cues.contains(&Cue::Struck)), (0, false));
}
