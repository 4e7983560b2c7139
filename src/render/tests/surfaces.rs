//! Floors, sky, mipmaps, animation and things seen through.

use super::harness::*;
use crate::{
    level::Face,
    render::{Frame, Renderer, Scene, View},
    testing::{Plan, assert_near},
    world::{Sheet, heading, texture::Texture},
};

#[test]
fn a_floor_and_a_ceiling_have_their_top_left_in_the_north_west_from_every_side() {
    for facing in [0.0, 90.0, 180.0, 270.0] {
        let at = 2.5 - heading(facing) * 1.5;
        let plan = Plan::new(&["_____"; 5]).tile('_', r#"Open(floor: "xor", ceiling: "xor")"#);
        let mut studio = Studio::new(&plan.start(at.x, at.y, facing)).sized(400, 400);
        studio.repaint("xor", chart(0));
        for (u, v, z) in [(0.2, 0.2, 0.0), (0.8, 0.3, 0.0), (0.3, 0.8, 1.0), (0.8, 0.3, 1.0)] {
            assert_color(studio.color_at(2.0 + u, 2.0 + v, z), [u * 256.0, v * 256.0, 0.0], 10.0);
        }
    }
}

#[test]
fn a_doors_lintel_is_the_stone_of_the_wall_beside_it_unless_it_has_its_own() {
    for (above, expected) in [("", WALL), (r##", above: "#ff0000""##, RED)] {
        let plan = Plan::new(&["aaaa#a", "aaaaDa", "aaaa#a"])
            .tile('a', r##"Open(floor: "#646464", ceiling_height: 2)"##)
            .tile('#', r##"Wall(texture: "#c8c8c8", east: "#00ff00", top: "#0000ff")"##)
            .tile('D', &format!(r##"Door(texture: "#c86400"{above})"##));
        assert_eq!(Studio::new(&plan.start(0.5, 1.5, 0.0)).color_at(4.0, 1.5, 1.4), expected);
    }
}

#[test]
fn the_sky_wraps_once_round_without_a_seam() {
    let mut studio = Studio::new(&Plan::new(&["@"]).with(r#"sky: "xor""#)).sized(161, 20);
    // A picture that tiles: its red rises for half the way round and falls for the rest.
    studio.repaint("xor", Sheet::single(Texture::new(256, 64, |x, _| [(x.min(255 - x) * 2) as u8, 0, 0, 255])));
    for facing in (0..360).step_by(30) {
        studio.camera = studio.camera.facing(facing.into());
        let frame = studio.draw();
        for x in 0..161 {
            let angle = (f64::from(facing) + studio.offset(x).atan().to_degrees()).rem_euclid(360.0);
            assert_near(frame.pixel(x, 5).unwrap()[0].into(), angle.min(360.0 - angle) / 180.0 * 255.0, 4.0);
        }
    }
}

#[test]
fn a_fine_chequerboard_is_sharp_nearby_and_an_even_grey_afar() {
    let chequerboard =
        || Sheet::single(Texture::new(64, 64, |x, y| if (x + y) % 2 == 0 { [255; 4] } else { [0, 0, 0, 255] }));
    let plan = facing_a_wall(1.0).tile('#', r#"Wall(texture: "xor")"#).tile('.', r#"Open(floor: "xor")"#);
    let mut studio = Studio::new(&plan).sized(320, 400);
    studio.repaint("xor", chequerboard());
    assert!(pixels(&studio.draw()).iter().all(|pixel| [[0; 3], [255; 3], SKY].contains(pixel)));

    studio.camera = studio.camera.at(0.5, 20.5);
    let frame = studio.draw();
    // The wall, and the floor from there to two cells away.
    assert!((0..320).all(|x| (185..260).all(|y| frame.pixel(x, y) == Some([128; 3]))));
}

#[test]
fn with_no_light_north_and_south_faces_are_darker_and_by_half_in_the_flat_view() {
    for (view, shade) in [(View::Textured, 0.7), (View::Flat, 0.5)] {
        for (facing, shade) in [(0.0, 1.0), (90.0, shade), (180.0, 1.0), (270.0, shade)] {
            let plan = Plan::new(&["###", "#.#", "###"]).start(1.5, 1.5, facing);
            let frame = Studio::new(&plan).lens(|lens| lens.view = view).lens(|lens| lens.side_shading = true).draw();
            assert_color(frame.pixel(160, 100).unwrap(), [200.0 * shade; 3], 1.0);
        }
    }
}

#[test]
fn the_flat_view_gives_a_textured_wall_one_colour() {
    let plan = facing_a_wall(0.5).tile('#', r#"Wall(texture: "red_bricks")"#);
    let all = pixels(&Studio::new(&plan).lens(|lens| lens.view = View::Flat).draw());
    assert!(all.iter().all(|&pixel| pixel == all[0]) && all[0][0] > 2 * all[0][1]);
}

#[test]
fn glass_tints_what_is_behind_it_and_a_grate_shows_it_through_its_holes() {
    let mut studio = Studio::new(&Plan::new(&["@.g#"]));
    assert_color(studio.color_at(3.0, 0.5, 0.5), [100.0, 100.0, 228.0], 1.0);

    let mut studio = Studio::new(&Plan::new(&["@.x#"]).tile('x', r#"Grate(texture: "xor", along: NorthSouth)"#));
    studio.repaint("xor", Sheet::single(Texture::new(2, 1, |x, _| [255, 0, 0, 255 * x as u8])));
    assert_eq!([0.3, 0.7].map(|y| studio.color_at(2.5, y, 0.5)), [WALL, RED]);
}

#[test]
fn a_sliding_pushwall_is_drawn_where_it_has_got_to() {
    let mut studio = Studio::new(&Plan::new(&["@.P..."]).tile('P', r##"Pushwall(texture: "#ff0000")"##));
    for travel in [0.0, 0.3, 1.0, 1.75] {
        studio.world().remove_pushwall(0);
        studio.world().place_pushwall(0, Face::East, travel);
        let frame = studio.draw();
        let side = studio.focal_length() / (1.5 + travel);
        assert_near(rows_of(&frame, 160, RED).len() as f64, side, 1.0);
        assert_near(columns_of(&frame, RED).len() as f64, side, 1.0);
    }
}

#[test]
fn an_animated_surface_changes_with_time_and_a_still_one_does_not() {
    for (surface, changes) in [("water", true), ("xor", false)] {
        let Studio { level, camera, .. } =
            Studio::new(&facing_a_wall(1.0).tile('#', &format!("Wall(texture: {surface:?})")));
        let [before, after] = [0.0, 0.3].map(|seconds| {
            let scene = Scene::at_rest(&level, &camera, seconds);
            let mut frame = Frame::new(64, 64);
            Renderer::with_threads(1).draw(&level.world, &scene, &camera, &mut frame);
            frame
        });
        assert_eq!(before != after, changes);
    }
}
