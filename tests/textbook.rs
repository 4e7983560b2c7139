//! The textbook example, held to the numbers that the classic tutorials work out, and to Rayhold.
//!
//! Those tutorials that measure in 64ths of a cell have their numbers divided here.

#[path = "../examples/textbook.rs"]
#[expect(dead_code, reason = "the example's `main` is not called")]
mod textbook;

use image::RgbImage;
use rayhold::{Frame, Level, Renderer};
use textbook::{Camera, FLOOR, MAP, SKY, cast, render, wall_color};

/// A long straight wall whose west face is at x = 8.
const WALL_AHEAD: [&str; 41] = ["........W"; 41];

fn facing_the_wall(depth: f64, fov: f64) -> Camera {
    Camera::new([8.0 - depth, 20.5], 0.0, fov)
}

fn length([x, y]: [f64; 2]) -> f64 {
    x.hypot(y)
}

fn wall_rows(image: &RgbImage, column: u32) -> Vec<u32> {
    let is_wall = |&row: &u32| ![SKY, FLOOR].contains(&image.get_pixel(column, row).0);
    (0..image.height()).filter(is_wall).collect()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    let miss = (found - expected).abs();
    assert!(miss <= tolerance, "{found} is not within {tolerance} of {expected}");
}

#[test]
fn sixty_degrees_over_320_columns_is_a_focal_length_of_277() {
    assert_near(facing_the_wall(5.0, 60.0).focal_length(320), 277.1, 0.05);
}

#[test]
fn a_wall_330_away_is_54_pixels_high_from_row_73() {
    let image = render(&WALL_AHEAD, &facing_the_wall(330.0 / 64.0, 60.0), 320, 200);
    assert_eq!(wall_rows(&image, 160), (73..73 + 54).collect::<Vec<_>>());
    assert_eq!(image.get_pixel(160, 72).0, SKY);
    assert_eq!(image.get_pixel(160, 127).0, FLOOR);
}

#[test]
fn a_ray_sixty_degrees_north_of_east_meets_the_horizontal_lines_37_apart() {
    let camera = Camera::new([96.0 / 64.0, 224.0 / 64.0], -60.0, 60.0);
    // Each map has one wall: in cell (1, 2), and then in cell (2, 1).
    let maps = [["....", "....", ".W..", "...."], ["....", "..W.", "....", "...."]];
    let [first, second] = maps.map(|map| cast(&map, camera.eye, camera.facing).unwrap());
    assert!(first.faces_north_or_south && second.faces_north_or_south);
    assert_near((second.depth - first.depth) * camera.facing[0] * 64.0, 36.95, 0.005);
}

#[test]
fn at_ninety_degrees_the_edge_ray_is_7_07_long_and_every_slice_is_as_high() {
    let camera = facing_the_wall(5.0, 90.0);
    let edge = camera.ray(0, 2000);
    let hit = cast(&WALL_AHEAD, camera.eye, edge).unwrap();
    assert_near(hit.depth, 5.0, 1e-12);
    assert_near(hit.depth * length(edge), 7.07, 0.005);
    let image = render(&WALL_AHEAD, &camera, 2000, 220);
    for column in 0..2000 {
        assert_eq!(wall_rows(&image, column).len(), 200, "column {column}");
    }
}

#[test]
fn the_planes_length_follows_the_field_of_view() {
    let half_plane = |fov| length(Camera::new([0.0; 2], 25.0, fov).plane);
    assert_near(half_plane(66.8), 0.66, 1e-3);
    assert_near(half_plane(90.0), 1.0, 1e-12);
    assert_near(2.0 * 6.0 * half_plane(100.0), 14.3, 0.005);
}

#[test]
fn rays_pass_through_pixel_centres_so_the_view_is_symmetrical() {
    let camera = facing_the_wall(5.0, 60.0);
    assert_near(camera.ray(0, 320)[1], -camera.ray(319, 320)[1], 1e-12);
}

#[test]
fn a_ray_along_a_grid_line_finds_its_wall() {
    for ray in [[1.0, 0.0], [1.0, -0.0]] {
        assert_near(cast(&WALL_AHEAD, [3.0, 20.0], ray).unwrap().depth, 5.0, 1e-12);
    }
}

#[test]
fn a_ray_that_leaves_an_open_map_hits_nothing() {
    for ray in [[1.0, 0.2], [-1.0, 0.2], [0.2, 1.0], [0.2, -1.0]] {
        assert!(cast(&["..."; 3], [1.5, 1.5], ray).is_none());
    }
}

/// The example's map and colours as a Rayhold level.
fn as_a_level() -> Level {
    let hex = |[red, green, blue]: [u8; 3]| format!("\"#{red:02x}{green:02x}{blue:02x}\"");
    let mut legend = format!("'.': Open(floor: {})", hex(FLOOR));
    for tile in *b"WRGB" {
        legend += &format!(", '{}': Wall(texture: {})", char::from(tile), hex(wall_color(tile)));
    }
    let fields = format!("sky: {}, legend: {{{legend}}}, map: {MAP:?}", hex(SKY));
    let text = format!("Level(version: 1, {fields}, player: (at: (1.5, 1.5)))");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("textbook.ron");
    std::fs::write(&path, text).unwrap();
    Level::open(&path).unwrap()
}

/// What Rayhold shows for one of the example's colours. Where the example halves a north or south
/// face, Rayhold keeps 0.7 of it, which is 90 in 128.
fn in_rayhold(color: [u8; 3]) -> [u8; 3] {
    let walls = b"WRGB".map(wall_color);
    match walls.into_iter().find(|wall| wall.map(|channel| channel / 2) == color) {
        Some(wall) => wall.map(|channel| (u32::from(channel) * 90 / 128) as u8),
        None => color,
    }
}

#[test]
fn every_column_is_the_one_that_rayhold_draws() {
    let level = as_a_level();
    let mut renderer = Renderer::with_threads(1);
    // No pose aims a ray exactly at a corner, where either face would be right.
    for [x, y] in [[1.5, 3.7], [6.31, 3.17], [10.83, 1.29]] {
        for (fov, width, height) in [(66.0, 320, 200), (110.0, 201, 133), (30.0, 64, 300)] {
            for angle in (5..360).step_by(37).map(f64::from) {
                let image = render(&MAP, &Camera::new([x, y], angle, fov), width, height);
                let camera = rayhold::Camera::at_start(&level).at(x, y).facing(angle).fov(fov);
                let mut frame = Frame::new(width, height);
                renderer.render(&level, &camera, &mut frame);
                for column in 0..width {
                    let expected = (0..height).map(|row| in_rayhold(image[(column, row)].0));
                    let found = (0..height).map(|row| frame.pixel(column, row).unwrap());
                    assert!(found.eq(expected), "column {column} of {width}, from {camera:?}");
                }
            }
        }
    }
}
