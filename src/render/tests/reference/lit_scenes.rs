//! Random scenes in plain colours, held to the reference's [`colors`](super::colors).

use fastrand::Rng;
use glam::{DVec2, DVec3};

use super::{
    super::harness::{Studio, plain},
    colors::{Painter, Range},
    ray::SKY,
    tracer::Tracer,
};
use crate::testing::{Plan, between, for_seeds, one_of, put, random_portals, scatter};

/// In levels of 255: gains have 128 steps, and bytes are rounded.
const ROUNDING: f64 = 3.0;
/// The share of pixels that may be blurred with a sliver of light or shadow which the reference's random points miss.
const SLIVERS: f64 = 1e-4;

/// Dark enough that no light here is rolled off.
const LEGEND: [(char, &str); 18] = [
    ('#', r##"Wall(texture: "#787060", top: "#607078")"##),
    ('w', r##"Wall(texture: "#706078", height: 0.4)"##),
    ('t', r##"Wall(texture: "#607860", height: 2.5)"##),
    ('.', r##"Open(floor: "#786c70", EDGES, floor_height: 0, ceiling_height: 1)"##),
    ('_', r##"Open(floor: "#6c7870", EDGES, floor_height: 0, ceiling_height: 1, ceiling: "#707878")"##),
    ('a', r##"Open(floor: "#70786c", EDGES, floor_height: 0.3, ceiling_height: 2)"##),
    ('p', r##"Open(floor: "#305078", EDGES, floor_height: 0, ceiling_height: 1, reflects: 0.5)"##),
    ('q', r##"Open(floor: "#783050", EDGES, floor_height: -0.2, ceiling_height: 1, ceiling: "#707878", reflects: 1)"##),
    ('|', r##"Thin(texture: "#787878", along: NorthSouth, on: '.')"##),
    ('/', r##"Thin(texture: "#787878", along: Slash, on: '_')"##),
    ('D', r##"Door(texture: "#785030", along: EastWest, on: '_')"##),
    ('o', r##"Pillar(texture: "#707078", radius: 0.3, on: '.')"##),
    ('O', r##"Pillar(texture: "#687078", radius: 0.3, height: 0.15, on: 'p')"##),
    ('P', r##"Open(floor: "#305078", EDGES, floor_height: 0, ceiling_height: 2, ceiling: "#707878", reflects: 0.5)"##),
    ('g', r##"Glass(texture: "#78301890", along: NorthSouth, on: '.')"##),
    ('G', r##"Glass(texture: "#20407850", along: Backslash, on: 'p')"##),
    ('M', r##"Mirror(frame: "#00000000")"##),
    ('m', r##"Mirror(frame: "#00000000", along: Slash, on: '.')"##),
];
const RAMP: &str =
    r##"Open(floor: "#787858", EDGES, floor_height: 0, slope: (towards: East, rise: 0.5), ceiling_height: 1.6)"##;

#[derive(Clone, Copy)]
enum Light {
    Sun,
    Lamps,
    Fog,
}

fn studio(rng: &mut Rng, tiles: &str, light: Light) -> Studio {
    const SIDE: usize = 8;
    let is_stacked = rng.bool();
    let mut map = scatter(rng, (SIDE, SIDE), &format!("{tiles}{}", if is_stacked { "rr" } else { "" }));
    let [start, one, other] = [(); 3].map(|()| (rng.usize(..SIDE), rng.usize(..SIDE)));
    [start, one, other].into_iter().for_each(|cell| put(&mut map, cell, '.'));
    let mut plan = Plan::new(&map).with(&format!("sky: {SKY:?}"));
    for (key, tile) in LEGEND.into_iter().chain(is_stacked.then_some(('r', RAMP))) {
        plan = plan.tile(key, &tile.replace("EDGES", r##"side: "#686878", above: "#786868""##));
    }
    if is_stacked {
        plan = plan.storey(2.8, &scatter(rng, (SIDE, SIDE), "      ."));
    }
    if tiles.contains('M') {
        plan = plan.portals(&random_portals(rng, &map, "t", "#wtM "));
    }
    let mut within = |(x, y): (usize, usize)| (x as f64 + between(rng, 0.2, 0.8), y as f64 + between(rng, 0.2, 0.8));
    let [start, one, other] = [start, one, other].map(&mut within);
    let lamp = |at, color, height| format!(r##"Light(at: {at:?}, color: "{color}", radius: 6, height: {height})"##);
    let [azimuth, elevation] = [between(rng, 0.0, 360.0), between(rng, 10.0, 70.0)];
    let plan = match light {
        Light::Sun => plan.with(&format!(r##"sun: (azimuth: {azimuth}, elevation: {elevation}, color: "#a09078")"##)),
        Light::Lamps => plan.things(&format!("{}, {}", lamp(one, "#806040", 0.6), lamp(other, "#406080", 0.8))),
        Light::Fog => plan.with(r##"fog: (color: "#4060a0", distance: 5)"##),
    };
    let ambient = if matches!(light, Light::Fog) { "#ffe0c0" } else { "#000000" };
    let plan = plan.with(&format!("ambient: {ambient:?}")).start(start.0, start.1, between(rng, 0.0, 360.0));
    let mut studio = Studio::new(&plan).sized(96, 60).lens(|lens| lens.fov = 90.0);
    if matches!(light, Light::Fog) && !tiles.contains('M') {
        for _ in 0..8 {
            let [x, y] = [(); 2].map(|()| between(rng, 0.0, SIDE as f64));
            studio.add_sprite(plain([0, 0, 2]), x, y, 0.7).opacity = one_of(rng, &[1.0, 0.5, 0.25]);
        }
    }
    studio
}

fn holds([least, most]: Range, color: [u8; 3]) -> bool {
    let color = DVec3::from(color.map(f64::from));
    (least - ROUNDING).cmple(color).all() && color.cmple(most + ROUNDING).all()
}

/// Compares some random frames, and returns the share of their pixels that lay outside the reference's range.
fn share_outside(count: u64, tiles: &str, light: Light) -> f64 {
    let [mut all, mut exact, mut bright, mut outside] = [0.0; 4];
    for_seeds(count, |rng| {
        let mut studio = studio(rng, tiles, light);
        let doors = one_of(rng, &[0.0, 0.4]);
        for part in 0..studio.world().parts.len() {
            studio.world().move_part(part, doors);
        }
        let frame = studio.draw();
        let tracer = Tracer::new(&studio.level.file, &studio.sprites, doors);
        for (x, y) in (0..frame.width()).flat_map(|x| (0..frame.height()).map(move |y| (x, y))) {
            let color = frame.pixel(x, y).unwrap();
            let centre = DVec2::new(x.into(), y.into()) + 0.5;
            let traveller = tracer.launch(&studio.camera, studio.size.as_dvec2(), centre);
            let range =
                |neighbours| Painter { tracer: &tracer, file: &studio.level.file, neighbours }.color(traveller, false);
            let is_exact = holds(range(0), color);
            if !is_exact && !holds(range(80), color) {
                outside += 1.0;
            }
            all += 1.0;
            exact += f64::from(is_exact);
            bright += f64::from(color.iter().any(|&channel| channel > 16));
        }
    });
    assert!(bright > all / 8.0 && exact > all * 0.75, "too few pixels were lit, or needed no allowance");
    outside / all
}

#[test]
fn fog_glass_and_see_through_sprites_match_the_reference() {
    assert_eq!(share_outside(60, "............__##wta|/Dogggg", Light::Fog), 0.0);
}

#[test]
fn polished_floors_match_the_reference() {
    assert_eq!(share_outside(60, "......pppppPPOqqq__##wta|/DogG", Light::Fog), 0.0);
    assert_eq!(share_outside(60, "......pppppqqq__##wtta|/DogGMm", Light::Fog), 0.0);
}

#[test]
fn sunlight_and_its_shadows_match_the_reference() {
    assert!(share_outside(60, "....................___##wta|/Do", Light::Sun) < SLIVERS);
}

#[test]
fn lamplight_and_its_shadows_match_the_reference() {
    assert!(share_outside(60, "....................___##wta|/Do", Light::Lamps) < SLIVERS);
}
