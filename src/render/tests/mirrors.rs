//! Mirrors and portals, beyond their geometry.

use glam::IVec2;

use super::harness::*;
use crate::{
    level::limits::BOUNCES,
    render::{Frame, Renderer},
    testing::{Plan, assert_near},
    world::{bearing, cells_between},
};

#[test]
fn facing_mirrors_fade_to_black_by_the_bounce_limit() {
    let mut studio = Studio::new(&Plan::new(&["M@.M"])).sized(41, 200).lens(|lens| lens.fov = 5.0);
    let floors: Vec<u8> =
        (1..=BOUNCES + 1).map(|bounces| studio.color_at(2.0 + 2.0 * f64::from(bounces), 0.5, 0.0)[0]).collect();
    for (floor, expected) in floors.into_iter().zip([100, 100, 100, 100, 80, 60, 40, 20, 0]) {
        assert_near(floor.into(), expected.into(), 1.0);
    }
}

#[test]
fn the_viewer_shows_in_a_mirror_at_twice_its_distance_and_nowhere_else() {
    let body_in = |row: &str| {
        let mut studio = Studio::new(&Plan::new(&[row]));
        let mut frame = Frame::new(320, 200);
        Renderer::with_threads(1).render(&studio.level, &studio.camera, &mut frame);
        let without = studio.draw();
        let rows = (0..200).filter(|&y| (0..320).any(|x| frame.pixel(x, y) != without.pixel(x, y)));
        (rows.collect::<Vec<_>>(), studio.focal_length())
    };
    assert_eq!(body_in("#@.#").0, [0; 0]);
    let (rows, focal_length) = body_in("#@.M");
    assert_near(f64::from(rows[rows.len() - 1]), 100.0 + 0.5 * focal_length / 3.0, 3.0);
    assert_near(rows.len() as f64, 0.6 * focal_length / 3.0, 4.0);
}

#[test]
fn a_ray_aimed_at_a_diagonal_mirrors_tip_shows_nothing_that_the_mirror_hides() {
    let map = ["@........", "..S...S..", ".Em...nW.", ".........", ".........", ".En...mW.", "..N...N..", "........."];
    let mut plan = Plan::new(&map);
    for (key, face) in [('N', "north"), ('S', "south"), ('E', "east"), ('W', "west")] {
        plan = plan.tile(key, &format!(r##"Wall(texture: "#c8c8c8", {face}: "#ff0000")"##));
    }
    for (key, along) in [('m', "Slash"), ('n', "Backslash")] {
        plan = plan.tile(key, &format!(r##"Mirror(frame: "#00000000", along: {along})"##));
    }
    let mut studio = Studio::new(&plan).sized(1, 1);
    let tips = [(3, 2), (2, 3), (6, 2), (7, 3), (2, 5), (3, 6), (7, 5), (6, 6)].map(|tip| IVec2::from(tip).as_dvec2());
    let eyes = cells_between(IVec2::ZERO, IVec2::new(8, 7))
        .filter(|cell| map[cell.y as usize].as_bytes()[cell.x as usize] == b'.');
    for (eye, tip) in eyes.flat_map(|cell| tips.map(|tip| (cell.as_dvec2() + 0.5, tip))) {
        // A ray that runs along a mirror is on neither side of it.
        if (tip - eye).x.abs() != (tip - eye).y.abs() {
            studio.camera = studio.camera.at(eye.x, eye.y).facing(bearing(tip - eye));
            assert_ne!(studio.draw().pixel(0, 0), Some(RED), "from {eye} to {tip}");
        }
    }
}

#[test]
fn a_mirrors_frame_lies_over_the_reflection() {
    let mut studio = Studio::new(&Plan::new(&["#@.M"]).tile('M', r##"Mirror(frame: "#ff000080")"##));
    assert_color(studio.color_at(3.0, 0.5, 0.5), [228.0, 100.0, 100.0], 1.0);
}

#[test]
fn a_corridor_cut_by_a_portal_looks_exactly_like_the_whole_one() {
    let picture = |plan: Plan, sprite: (f64, f64)| {
        let plan = plan.tile('#', r#"Wall(texture: "xor")"#).with(r##"fog: (color: "#405060", distance: 5)"##);
        let plan = plan.tile('b', r##"Open(floor: "#646464", ceiling: "#323264", floor_height: 2)"##);
        let mut studio = Studio::new(&plan.start(1.3, 1.37, 4.0));
        studio.add_sprite(chart(0), sprite.0, sprite.1, 0.6);
        pixels(&studio.draw())
    };
    let whole = picture(Plan::new(&["########", "#______#", "########"]), (5.5, 1.5));
    // The far part runs south, two units higher up.
    let cut = Plan::new(&["########", "#___##b#", "######b#", "     #b#", "     ###"]);
    let cut = picture(cut.portals(&[[(4, 1, "West"), (6, 0, "South")]]), (6.5, 2.5));
    assert_eq!(whole.iter().zip(&cut).filter(|(whole, cut)| whole != cut).count(), 0);
}
