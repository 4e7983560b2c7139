//! The numbers that the classic tutorials work out by hand. Those given in 64ths of a cell are
//! divided here.

use glam::{DVec2, IVec2};

use super::harness::*;
use crate::{
    level::Face,
    render::Spacing,
    testing::assert_near,
    world::{
        finders::Intersections,
        heading,
        walk::{Finder, Ray, Walk},
    },
};

#[test]
fn sixty_degrees_over_320_columns_is_a_focal_length_of_277() {
    let studio = Studio::new(&facing_a_wall(5.0)).lens(|lens| lens.fov = 60.0);
    let studio = studio.lens(|lens| lens.spacing = Spacing::Angle);
    assert_near(studio.projection().focal_length, 277.128, 1e-3);
    assert_near(studio.projection().vertical_fov(), 39.683, 1e-3);
    assert_near(studio.sightline(201).angle() - studio.sightline(200).angle(), 60.0 / 320.0, 1e-9);
}

#[test]
fn a_wall_330_away_is_54_pixels_high_from_row_73() {
    let mut studio = Studio::new(&facing_a_wall(330.0 / 64.0)).lens(|lens| lens.fov = 60.0);
    assert_near(studio.hit(160).height, 53.7, 0.05);
    assert_eq!(rows_of(&studio.draw(), 160, WALL), (73..73 + 54).collect::<Vec<_>>());
}

#[test]
fn a_ray_sixty_degrees_north_of_east_meets_the_horizontal_lines_37_apart() {
    let ray = Ray { origin: DVec2::new(96.0, 224.0) / 64.0, direction: heading(-60.0) };
    let mut walk = Intersections.start(ray, IVec2::new(1, 3), 0.0);
    assert_near(walk.horizontal.increment.x * 64.0, 36.95, 0.005);
    let crossings = std::iter::repeat_with(|| walk.step()).filter(|crossing| crossing.face == Face::South);
    assert_eq!(
        crossings.take(2).map(|crossing| <(i32, i32)>::from(crossing.cell)).collect::<Vec<_>>(),
        [(1, 2), (2, 1)]
    );
}

#[test]
fn at_ninety_degrees_the_edge_ray_is_7_07_long_and_every_slice_is_as_high() {
    let mut studio = Studio::new(&facing_a_wall(5.0)).lens(|lens| lens.fov = 90.0).sized(2000, 220);
    assert_near(studio.hit(0).distance, 7.07, 0.005);
    let frame = studio.draw();
    for x in 0..2000 {
        assert_near(studio.hit(x).depth, 5.0, 1e-12);
        assert_eq!(rows_of(&frame, x, WALL).len(), 200);
    }
}

#[test]
fn a_plane_6_away_is_14_3_wide_at_a_hundred_degrees() {
    let studio = Studio::new(&facing_a_wall(5.0)).lens(|lens| lens.fov = 100.0);
    let studio = studio.lens(|lens| lens.plane_distance = 6.0);
    assert_near(studio.projection().plane_width(), 14.3, 0.005);
}

#[test]
fn a_plane_of_0_66_is_66_8_degrees_and_a_plane_of_1_is_ninety() {
    for (fov, half_plane) in [(66.8, 0.66), (90.0, 1.0)] {
        assert_near(
            Studio::new(&facing_a_wall(5.0)).lens(|lens| lens.fov = fov).projection().half_plane,
            half_plane,
            1e-3,
        );
    }
}

#[test]
fn rays_pass_through_pixel_centres_so_the_view_is_symmetrical() {
    let studio = Studio::new(&facing_a_wall(5.0)).lens(|lens| lens.fov = 60.0);
    assert_near(studio.sightline(0).angle(), 330.078, 1e-3);
    assert_near(studio.sightline(319).angle(), 360.0 - 330.078, 1e-3);
    let hit = studio.hit(160);
    assert_eq!((hit.cell, hit.face), (IVec2::new(8, 20), Face::West));
    assert_near(hit.u, 0.5 + 5.0 * studio.offset(160), 1e-12);
}
