//! Bodies, things and shots on slopes.

use glam::{DVec2, DVec3};

use super::harness::*;
use crate::{
    engine::{Body, Intent, Pose, Solid},
    testing::{Plan, assert_near},
    world::physique::HEIGHT,
};

/// A ramp in the third cell, from x = 3 to 4, and a landing beyond it.
fn ramp(rise: f64) -> Plan {
    let plan = corridor("@.r^^").tile('#', "Wall(height: 9)");
    let plan = plan.tile('r', &format!(r#"Open(floor: "xor", slope: (towards: East, rise: {rise}))"#));
    plan.tile('^', &format!(r#"Open(floor: "xor", floor_height: {rise})"#))
}

#[test]
fn a_body_is_on_a_ramp_in_every_tick_up_and_down_and_its_eye_never_lags() {
    for rise in [0.3, 0.8, 1.0, -1.0] {
        for pace in [WALK, RUN] {
            let mut game = Game::new(&ramp(rise));
            for (forward, end) in [(1.0, 5.8), (-1.0, 1.2)] {
                for _ in 0..150 {
                    game.tick(Intent { forward, ..pace });
                    let pose = game.pose();
                    assert_near(pose.elevation, (pose.at.x - 3.0).clamp(0.0, 1.0) * rise, 1e-9);
                    let body = game.player::<Body>();
                    assert!(body.is_grounded && body.stepped.abs() < 0.08, "{body:?} at {pose:?}");
                }
                assert_near(game.at().x, end, 1e-6);
            }
        }
    }
}

#[test]
fn a_slope_steeper_than_one_in_one_cannot_be_walked_or_jumped_up_and_bodies_slide_down_it() {
    for rise in [1.05, 2.0, 8.0] {
        let mut game = Game::new(&ramp(rise));
        game.hold(RUN, 2.0);
        assert!(game.at().x < 3.01, "{:?}", game.pose());
        for _ in 0..600 {
            game.tick(Intent { jump: true, ..RUN });
            assert!(game.pose().elevation < 0.6, "{:?}", game.pose());
        }

        let mut game = Game::new(&ramp(rise).start(3.8, 1.5, 0.0));
        game.wait(2.0);
        assert!(game.at().x <= 3.0 && game.pose().elevation == 0.0, "{:?}", game.pose());
    }
}

#[test]
fn the_side_of_a_ramp_is_a_step_where_it_is_low_and_a_wall_where_it_is_high() {
    for (x, gets_on) in [(1.2, true), (1.8, false)] {
        let plan = Plan::new(&["...", ".r.", "###"]).tile('r', "Open(slope: (towards: East, rise: 0.9))");
        let mut game = Game::new(&plan.start(x, 0.5, 90.0));
        game.hold(WALK, 0.5);
        assert_eq!(game.at().y > 1.0, gets_on, "{:?}", game.pose());
    }
}

#[test]
fn a_sloped_ceiling_stops_a_body_where_it_meets_its_head() {
    let attic = r#"Open(ceiling: "xor", ceiling_height: 1, ceiling_slope: (towards: East, rise: -1))"#;
    let mut game = Game::new(&corridor("@a").tile('a', attic));
    game.hold(WALK, 2.0);
    assert_near(game.at().x, 3.0 - HEIGHT, 0.05);
}

#[test]
fn a_body_under_a_sloped_slab_never_comes_up_through_it() {
    for rise in [-2.0, -8.0] {
        let plan = corridor("@..").tile('#', "Wall(height: 9)").storey(-rise, &["", "  r"]);
        let mut game = Game::new(&plan.tile('r', &format!("Open(slope: (towards: East, rise: {rise}))")));
        let small = (Pose::new(1.5, 1.2), Solid::new(0.1, 0.1), Body { velocity: DVec2::X * 9.0, ..Body::default() });
        let small = game.ecs.spawn(small).id();
        game.hold(Intent { crouch: true, ..WALK }, 2.0);
        for pose in [game.pose(), *game.ecs.get(small).unwrap()] {
            assert!(pose.elevation == 0.0 && pose.at.x < 3.0 + 0.2 / rise, "{pose:?}");
        }
    }
}

#[test]
fn things_stand_on_a_slope_and_a_ray_strikes_it_with_its_normal() {
    let mut game = Game::new(&ramp(0.8).things(r#"Prop(sprite: "urn", at: (3.25, 1.2)), Exit(at: (3.75, 1.5))"#));
    assert_near(game.thing::<Pose>(0).elevation, 0.2, 1e-12);
    assert_near(game.thing::<Pose>(1).elevation, 0.6, 1e-12);
    let hit = game.level().cast_ray(DVec3::new(1.5, 1.5, 0.4), DVec3::X, 9.0).unwrap();
    assert!(hit.point.distance(DVec3::new(3.5, 1.5, 0.4)) < 1e-9, "{hit:?}");
    assert!(hit.normal.distance(DVec3::new(-0.8, 0.0, 1.0).normalize()) < 1e-9, "{hit:?}");
}

#[test]
fn a_hill_shields_what_is_behind_it() {
    for (rise, wakes) in [(0.2, true), (0.9, false)] {
        let slope = |towards| format!("Open(slope: (towards: {towards}, rise: {rise}))");
        let plan = corridor("@.rl..").tile('r', &slope("East")).tile('l', &slope("West"));
        let mut game = Game::new(&plan.things("Crystal(at: (6.5, 1.5))"));
        assert_eq!(heard(&game.hold(FIRE, 1.0), "crystal") > 0, wakes);
    }
}

#[test]
fn a_wall_with_no_height_is_not_walked_up_from_a_ramp() {
    let mut game = Game::new(&ramp(0.8).tile('#', "Wall()"));
    game.hold(WALK, 3.0);
    assert_near(game.at().x, 5.8, 1e-6);
}

#[test]
fn a_wide_body_walks_up_a_ramp_into_a_portal_whatever_lies_on_top_of_its_wall() {
    for roof in [" ", "r"] {
        let plan = Plan::new(&["#.R#...#"]).tile('#', r#"Wall(texture: "xor", height: 2)"#).start(1.5, 0.5, 0.0);
        let plan = plan.tile('R', "Open(slope: (towards: East, rise: 1))");
        let plan = plan.tile('r', "Open(slope: (towards: East, rise: 2))").storey(2.0, &[format!("   {roof}")]);
        let mut game = Game::new(&plan.portals(&[[(3, 0, "West"), (7, 0, "West")]]));
        game.edit(|solid: &mut Solid| solid.radius = 0.35);
        game.hold(WALK, 1.2);
        assert!(game.at().x > 4.0, "under {roof:?} it stopped at {}", game.at());
    }
}
