//! What goes wrong in other raycasters' pictures.

use super::harness::*;
use crate::{
    render::FinderKind,
    testing::{Plan, assert_near},
    world::heading,
};

#[test]
fn a_long_corridor_has_straight_edges_at_a_wide_angle() {
    let corridor = Plan::new(&["#", ".", "#"].map(|tile| tile.repeat(500))).start(0.5, 1.5, 0.0);
    for fov in [66.0, 120.0, 170.0] {
        let frame = Studio::new(&corridor).lens(|lens| lens.fov = fov).sized(200, 201).draw();
        // Seen from the middle of a square corridor, its edges are the screen's diagonals, whatever
        // the lens.
        for x in 0..200 {
            assert_near(rows_of(&frame, x, WALL).len() as f64, 2.0 * (f64::from(x) - 99.5).abs(), 1.0);
        }
    }
}

#[test]
fn a_cube_is_square_in_a_window_of_any_shape() {
    let plan = Plan::new(&["@......#"]);
    for (width, height) in [(1280, 360), (90, 400), (333, 77), (64, 64), (1, 1)] {
        let mut studio = Studio::new(&plan).sized(width, height);
        let frame = studio.draw();
        let side = studio.focal_length() / 6.5;
        assert_near(columns_of(&frame, WALL).len() as f64, side, 1.0);
        assert_near(rows_of(&frame, width / 2, WALL).len() as f64, side, 1.0);
    }
}

#[test]
fn no_ray_slips_between_walls_along_an_axis_or_through_a_corner() {
    let pens = [[" ## ", "#__#", "#__#", " ## "], [" /` ", "/__`", "`__/", " `/ "]];
    for (pen, finder) in pens.into_iter().flat_map(|pen| [(pen, FinderKind::Dda), (pen, FinderKind::Intersections)]) {
        let studio = Studio::new(&Plan::new(&pen)).lens(|lens| lens.fov = 90.0);
        let mut studio = studio.lens(|lens| lens.finder = finder);
        studio.size = (9, 9).into();
        // Every half cell, the faces of the walls included.
        for (x, y, turn) in (0..200).map(|index| (index % 5, index / 5 % 5, index / 25)) {
            let x = 1.0 + f64::from(x) / 2.0;
            let y = 1.0 + f64::from(y) / 2.0;
            let is_on_a_panel = pen[0].contains('/') && (x - 2.0).abs() + (y - 2.0).abs() == 2.0;
            studio.camera = studio.camera.at(x, y).facing(f64::from(turn) * 45.0);
            assert!(is_on_a_panel || columns_of(&studio.draw(), SKY).is_empty(), "{pen:?} {:?}", studio.camera);
        }
    }
}

#[test]
fn an_eye_against_a_wall_sees_only_the_wall() {
    for (x, y, facing) in [(2.0, 1.5, 0.0), (1.5, 2.0, 90.0), (1.0, 1.5, 180.0), (1.5, 1.0, 270.0)] {
        let mut studio = Studio::new(&Plan::new(&["###", "#@#", "###"]));
        studio.camera = studio.camera.at(x, y).facing(facing);
        assert!(pixels(&studio.draw()).iter().all(|&pixel| pixel == WALL), "facing {facing}");
    }
}

#[test]
fn lettering_reads_left_to_right_and_top_to_bottom_from_every_side() {
    let tiles = [r#"Wall(texture: "xor")"#, r#"Pushwall(texture: "xor")"#, r#"Pillar(texture: "xor", radius: 0.15)"#];
    let panels = [(r#"Door(texture: "xor", along: NorthSouth)"#, 0), (r#"Thin(texture: "xor", along: EastWest)"#, 90)];
    for (tile, facing) in tiles.into_iter().flat_map(|tile| [(tile, 0), (tile, 90)]).chain(panels) {
        for facing in [facing, facing + 180].map(f64::from) {
            let at = 2.5 - heading(facing) * 2.0;
            let plan = Plan::new(&[".....", ".....", "..T..", ".....", "....."]).tile('T', tile);
            let mut studio = Studio::new(&plan.start(at.x, at.y, facing));
            studio.repaint("xor", chart(7));
            let frame = studio.draw();
            let [left, right, top, bottom] =
                [(163, 100), (172, 100), (160, 60), (160, 140)].map(|(x, y)| frame.pixel(x, y).unwrap());
            assert!(left[2] == 7 && left[0] < right[0] && top[1] < bottom[1], "{tile} facing {facing}");
        }
    }
}

#[test]
fn a_sprite_over_the_screens_edge_reaches_its_first_or_last_column() {
    for (y, columns) in [(18.5, 0..40), (22.5, 280..320)] {
        let mut studio = Studio::new(&facing_a_wall(6.0)).lens(|lens| lens.fov = 90.0);
        studio.add_sprite(plain(RED), 4.0, y, 1.0);
        assert_eq!(columns_of(&studio.draw(), RED), columns.collect::<Vec<_>>());
    }
}

#[test]
fn a_sprite_half_behind_a_wall_is_cut_at_the_walls_edge() {
    let mut studio = Studio::new(&Plan::new(&["..#..", "....."]).start(0.0, 1.0, 0.0)).lens(|lens| lens.fov = 90.0);
    studio.add_sprite(plain(RED), 4.0, 1.0, 1.0);
    assert_eq!(columns_of(&studio.draw(), RED), (160..180).collect::<Vec<_>>());
}

#[test]
fn a_sprite_at_the_eye_is_left_out_and_one_just_ahead_fills_the_view() {
    for (ahead, columns) in [(-0.1, 0), (0.0, 0), (1e-9, 0), (0.05, 320)] {
        let mut studio = Studio::new(&facing_a_wall(6.0));
        studio.add_sprite(plain(RED), 2.0 + ahead, 20.5, 1.0);
        assert_eq!(pixels(&studio.draw()).iter().filter(|&&pixel| pixel == RED).count(), columns * 200);
    }
}
