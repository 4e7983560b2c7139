//! The fast path against a slow one, on random maps, for every pixel: the same surface, and the
//! same texel of it.
//!
//! Every surface is a [`chart`] with a blue of its own, so a pixel says which texel of which
//! surface it came from.
//! Two allowances are made, both for rounding: [`EDGE`] and [`TEXEL_EDGE`].

mod ground;
mod tracer;

use fastrand::Rng;
use glam::DVec2;

use super::harness::{Studio, chart};
use crate::{
    level::Color,
    render::{Camera, Distance, FinderKind, Lens, Scale, Spacing},
    testing::{Plan, between, for_seeds, one_of, put, random_portals, scatter},
};
use tracer::{SKY, SPRITE, Seen, Tracer};

/// A pixel whose centre is this near to an edge, in pixels, may show what is on either side.
const EDGE: f64 = 1e-4;
/// A point this near to a texel's edge, in cells, may show its neighbour: the painter works in
/// `f32` and fixed point.
const TEXEL_EDGE: f64 = 1e-4;
/// Of a frame with more pixels than this, this many are picked at random.
const MOST_PIXELS: u32 = 8000;

/// Each `?` becomes a surface of its own, and each `~` a random height.
const LEGEND: [(char, &str); 20] = [
    ('#', "Wall(texture: STONE, north: ?, east: ?, west: ?, top: ?)"),
    ('w', "Wall(texture: STONE, south: ?, top: ?, height: ~)"),
    ('t', "Wall(texture: STONE, west: ?, above: ?, height: 2.5)"),
    ('P', "Pushwall(texture: ?)"),
    ('.', "Open(floor: ?, side: ?, above: ?, floor_height: 0, ceiling_height: 1)"),
    ('_', "Open(floor: ?, side: ?, above: ?, floor_height: 0, ceiling_height: 1, ceiling: ?)"),
    ('a', "Open(floor: ?, side: ?, above: ?, floor_height: ~, ceiling_height: 2.75)"),
    ('b', "Open(floor: ?, side: ?, above: ?, floor_height: ~, ceiling_height: 2.6, ceiling: ?)"),
    ('c', "Open(floor: ?, side: ?, above: ?, floor_height: 0.3, ceiling_height: 0.8, ceiling: ?)"),
    ('D', "Door(texture: ?, along: NorthSouth, on: '_')"),
    ('d', "Door(texture: ?, along: EastWest, on: '.')"),
    ('|', "Thin(texture: ?, along: NorthSouth, on: 'a')"),
    ('/', "Thin(texture: ?, along: Slash, height: ~, on: '.')"),
    ('`', "Grate(texture: ?, along: Backslash, on: 'b')"),
    ('o', "Pillar(texture: ?, radius: 0.4, on: '_')"),
    ('O', "Pillar(texture: ?, radius: 0.2, height: ~, on: '.')"),
    ('M', "Mirror(frame: CLEAR)"),
    ('N', "Mirror(frame: CLEAR, above: ?, height: 2)"),
    ('m', "Mirror(frame: CLEAR, along: Slash, on: '.')"),
    ('n', "Mirror(frame: CLEAR, along: EastWest, height: ~, on: 'b')"),
];

const FLAT: &str = "......##P";
const HEIGHTS: &str = "......__aaabbbc# wwt";
const SHAPES: &str = "........____aabb##wDd|/`oO";
const EVERYTHING: &str = "..........____aaabbbc### wwtDd|/`oOMNmn";

/// What a random scene may hold.
#[derive(Clone, Copy, Default)]
struct Recipe {
    tiles: &'static str,
    has_portals: bool,
    most_sprites: usize,
    has_faults: bool,
    /// Wide enough for the painter to take its columns in groups.
    is_large: bool,
}

const CROWDED: Recipe =
    Recipe { tiles: EVERYTHING, has_portals: true, most_sprites: 20, has_faults: false, is_large: false };

/// A level of charts, seen from a cell that holds nothing.
fn random_studio(rng: &mut Rng, recipe: Recipe) -> Studio {
    let size = (rng.usize(2..13), rng.usize(2..13));
    let mut map = scatter(rng, size, recipe.tiles);
    let start = (rng.usize(..size.0), rng.usize(..size.1));
    let footing: Vec<char> = recipe.tiles.chars().filter(|&tile| "._ab".contains(tile)).collect();
    put(&mut map, start, one_of(rng, &footing));
    let portals = if recipe.has_portals { random_portals(rng, &map, "#wt", "#wtPMN ") } else { Vec::new() };
    let mut plan = Plan::new(&map).portals(&portals).with(&format!("sky: {SKY:?}"));

    let name = |blue: u8| format!("#0000{blue:02x}");
    let mut blue = 3;
    for (key, tile) in LEGEND {
        let mut tile = tile.replace("STONE", &format!("{:?}", name(3))).replace("CLEAR", r##""#00000000""##);
        while tile.contains('?') {
            blue += 1;
            tile = tile.replacen('?', &format!("{:?}", name(blue)), 1);
        }
        plan = plan.tile(key, &tile.replace('~', &between(rng, -0.6, 1.5).to_string()));
    }

    // One pose in four is the kind that people type, whose rays run along grid lines and through
    // corners.
    let (x, y, facing) = match rng.u8(..4) {
        0 => (one_of(rng, &[0.0, 0.5]), one_of(rng, &[0.0, 0.5]), f64::from(rng.u8(..8)) * 45.0),
        _ => (rng.f64(), rng.f64(), between(rng, 0.0, 360.0)),
    };
    let mut studio = Studio::new(&plan.start(start.0 as f64 + x, start.1 as f64 + y, facing));
    for blue in (3..=blue).chain([1]) {
        studio.repaint(&name(blue), chart(blue));
    }
    for _ in 0..rng.usize(..=recipe.most_sprites) {
        let x = between(rng, 0.0, size.0 as f64);
        let y = between(rng, 0.0, size.1 as f64);
        studio.add_sprite(chart(2), x, y, between(rng, 0.2, 1.8)).base += between(rng, -0.3, 0.6);
    }
    studio.camera.pitch = if rng.bool() { 0.0 } else { between(rng, -40.0, 40.0) };
    let (widths, heights) = if recipe.is_large { (480..4200, 200..900) } else { (1..90, 1..70) };
    studio.sized(rng.u32(widths), rng.u32(heights)).lens(|lens| vary(rng, lens, recipe.has_faults))
}

fn vary(rng: &mut Rng, lens: &mut Lens, has_faults: bool) {
    let usual = between(rng, 50.0, 110.0);
    let any = between(rng, 1.0, 179.0);
    lens.fov = one_of(rng, &[66.0, 90.0, usual, any]);
    lens.wall_height = if rng.bool() { 1.0 } else { between(rng, 0.3, 3.0) };
    lens.eye_height = if rng.bool() { 0.5 } else { between(rng, 0.02, 0.98) };
    lens.finder = one_of(rng, &[FinderKind::Dda, FinderKind::Dda, FinderKind::Intersections]);
    if has_faults {
        lens.distance = one_of(rng, &[Distance::Perpendicular, Distance::Euclidean]);
        lens.spacing = one_of(rng, &[Spacing::Plane, Spacing::Angle]);
        lens.scale = one_of(rng, &[Scale::Plane, Scale::Screen]);
        lens.skew = if rng.bool() { 0.0 } else { between(rng, -60.0, 60.0) };
    }
}

/// Half the width of the texel that a chart's value came from, in 256ths. Each mip level doubles
/// it, and a texel's centre is an odd multiple of it.
fn half_texel(value: u8) -> f64 {
    f64::from(value & value.wrapping_neg())
}

fn agrees([red, green, blue]: [u8; 3], seen: Seen) -> bool {
    let covers = |value: u8, coordinate: f64| {
        let miss = (f64::from(value) / 256.0 - coordinate + 0.5).rem_euclid(1.0) - 0.5;
        miss.abs() <= half_texel(value) / 256.0 + TEXEL_EDGE
    };
    seen.surface.parse() == Ok(Color::rgb(0, 0, blue)) && covers(red, seen.uv.x) && covers(green, seen.uv.y)
}

/// Whether a ray that differs from a pixel's own by no more than rounding shows its colour.
fn is_on_an_edge(tracer: &Tracer, studio: &Studio, centre: DVec2, color: [u8; 3]) -> bool {
    let mut rng = Rng::with_seed(0);
    let mut nudge = |most: f64| DVec2::new(between(&mut rng, -most, most), between(&mut rng, -most, most));
    (0..2000).any(|_| {
        // One ray can graze several corners and pass each on either side, so the eye moves and the
        // ray bends too.
        let camera = Camera { at: studio.camera.at + nudge(EDGE / 1000.0), ..studio.camera };
        let pixel = centre + nudge(EDGE);
        let seen = tracer.trace(&camera, studio.size.as_dvec2(), pixel, || nudge(EDGE / 100.0));
        camera.at.floor() == studio.camera.at.floor() && seen.is_none_or(|seen| agrees(color, seen))
    })
}

/// Compares `count` random frames, and returns the share of their pixels that showed a sprite.
fn compare(count: u64, recipe: Recipe) -> f64 {
    let [mut all, mut sharp, mut at_an_edge, mut on_sprites] = [0.0; 4];
    for_seeds(count, |rng| {
        let mut studio = random_studio(rng, recipe);
        let doors = one_of(rng, &[0.0, 0.37, 1.0]);
        for part in 0..studio.world().parts.len() {
            studio.world().move_part(part, doors);
        }
        let frame = studio.draw();
        let tracer = Tracer { file: &studio.level.file, sprites: &studio.sprites, doors };
        let width = frame.width();
        let area = frame.width() * frame.height();
        for index in 0..area.min(MOST_PIXELS) {
            let index = if area <= MOST_PIXELS { index } else { rng.u32(..area) };
            let x = index % width;
            let y = index / width;
            let color = frame.pixel(x, y).unwrap();
            let centre = DVec2::new(x.into(), y.into()) + 0.5;
            let Some(seen) = tracer.trace(&studio.camera, studio.size.as_dvec2(), centre, || DVec2::ZERO) else {
                continue;
            };
            if !agrees(color, seen) {
                assert!(
                    is_on_an_edge(&tracer, &studio, centre, color),
                    "pixel {x}, {y} of {} is {color:?}, not {seen:?}\n{:?}\n{}",
                    studio.size,
                    studio.camera,
                    studio.level.text
                );
                at_an_edge += 1.0;
            }
            all += 1.0;
            sharp += f64::from(half_texel(color[0]) <= 8.0);
            on_sprites += f64::from(seen.surface == SPRITE);
        }
    });
    assert!(sharp > all / 2.0, "only {sharp} of {all} pixels came from the two sharpest mip levels");
    assert!(at_an_edge < all / 500.0, "{at_an_edge} of {all} pixels were on an edge");
    on_sprites / all
}

#[test]
fn flat_maps_match_the_reference() {
    compare(150, Recipe { tiles: FLAT, ..Recipe::default() });
    compare(100, Recipe { tiles: "______##", ..Recipe::default() });
}

#[test]
fn open_maps_with_void_and_roofs_match_the_reference() {
    compare(200, Recipe { tiles: ".....___#  ", ..Recipe::default() });
}

#[test]
fn steps_pits_windows_low_walls_and_towers_match_the_reference() {
    compare(300, Recipe { tiles: HEIGHTS, ..Recipe::default() });
}

#[test]
fn doors_thin_walls_diagonals_and_pillars_match_the_reference() {
    compare(300, Recipe { tiles: SHAPES, ..Recipe::default() });
}

#[test]
fn mirrors_and_portals_match_the_reference() {
    compare(150, Recipe { tiles: "......##Mm", has_portals: true, ..Recipe::default() });
    compare(300, Recipe { tiles: EVERYTHING, has_portals: true, ..Recipe::default() });
}

#[test]
fn sprites_among_steps_windows_mirrors_and_portals_match_the_reference() {
    assert!(compare(150, Recipe { tiles: HEIGHTS, most_sprites: 12, ..Recipe::default() }) > 0.02);
    assert!(compare(300, CROWDED) > 0.02);
}

#[test]
fn the_labs_faults_bend_floors_sky_and_sprites_as_they_bend_walls() {
    assert!(compare(300, Recipe { has_faults: true, ..CROWDED }) > 0.02);
}

#[test]
fn large_frames_match_the_reference() {
    compare(25, Recipe { tiles: FLAT, is_large: true, ..Recipe::default() });
    compare(50, Recipe { is_large: true, ..CROWDED });
    compare(25, Recipe { is_large: true, has_faults: true, ..CROWDED });
}
