//! The fast path against a slow one, on random maps, for every pixel: the same surface, and the
//! same texel of it.
//!
//! Every surface is a [chart](super::harness::chart) with a blue of its own, so a pixel says which texel of which
//! surface it came from.
//! Two allowances are made, both for rounding: [`EDGE`], and one in [`texels`].
//!
//! [`colors`] does the same for light, shadow, fog, glass and reflections.

mod colors;
mod fixture;
mod flat;
mod ground;
mod heights;
mod lit_scenes;
mod plane;
mod ray;
mod scenes;
mod solids;
mod stacked;
mod stacked_scenes;
mod texels;
mod tracer;

use fastrand::Rng;
use glam::{DVec2, IVec2};

use super::harness::Studio;
use crate::{
    render::Camera,
    testing::{between, for_seeds, one_of},
    world::{centre_of, look::Billboard},
};
use ray::SPRITE;
use scenes::{PROGRESS, Recipe, Stack, flat_studio};
use stacked_scenes::stacked_studio;
use texels::Expected;
use tracer::Tracer;

/// A pixel whose centre is this near to an edge, in pixels, may show what is on either side.
const EDGE: f64 = 1e-4;
/// Of a frame with more pixels than this, this many are picked at random.
const MOST_PIXELS: u32 = 8000;

const FLAT: &str = "......##P";
const HEIGHTS: &str = "......__aaabbbc# wwt";
const SHAPES: &str = "........____aabb##wDd|/`oO";
const EVERYTHING: &str = "..........____aaabbbc### wwtDd|/`oOMNmn";

const CROWDED: Recipe =
    Recipe { tiles: EVERYTHING, stack: None, has_portals: true, most_sprites: 20, has_faults: false, is_large: false };

const SLOPES: &str = "......rrrssszZa# w";
const SLOPED_ROOMS: &str = "......__rsuuvvyyabc##wt ";
const SLOPED_EVERYTHING: &str = "............____rrsszZuvyabc### wwtlLDdE|/`eGoOiIPpQMNmnj";

/// Slopes, with nothing over the ground.
const NO_STOREYS: Stack = Stack { tiles: " ", fewest: 0, most: 0 };
/// Half of it is spaces, so that one storey can be seen from another.
const CROWDED_STOREYS: Stack = Stack {
    tiles: "                                             ........__krszZuvyabc###wwtlLDdE|/`eGoOiIPpQMNmnj",
    fewest: 1,
    most: 3,
};
const CROWDED_STACK: Recipe = Recipe { tiles: SLOPED_EVERYTHING, stack: Some(CROWDED_STOREYS), ..CROWDED };

fn slopes(tiles: &'static str) -> Recipe {
    Recipe { tiles, stack: Some(NO_STOREYS), ..Recipe::default() }
}

/// One to three storeys of `upper` over a ground of `tiles`.
fn storeys(tiles: &'static str, upper: &'static str) -> Recipe {
    Recipe { tiles, stack: Some(Stack { tiles: upper, fewest: 1, most: 3 }), ..Recipe::default() }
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
        camera.at.floor() == studio.camera.at.floor()
            && Expected::at(tracer, &camera, studio.size.as_dvec2(), pixel, || nudge(EDGE / 100.0)).allows(color)
    })
}

/// Compares `count` random frames, and returns the share of their pixels that showed a sprite.
fn compare(count: u64, recipe: Recipe) -> f64 {
    let [mut all, mut sharp, mut at_an_edge, mut on_sprites] = [0.0; 4];
    for_seeds(count, |rng| {
        let mut studio = match recipe.stack {
            Some(stack) => stacked_studio(rng, recipe, stack),
            None => flat_studio(rng, recipe),
        };
        let doors = one_of(rng, &PROGRESS);
        for part in 0..studio.world().parts.len() {
            studio.world().move_part(part, doors);
        }
        // What reaches into a portal has a test of its own, against a real doorway.
        let ends: Vec<_> = studio.level.file.portals.iter().flat_map(|portal| [portal.from, portal.to]).collect();
        let reaches = |sprite: &Billboard, cell: IVec2| {
            (sprite.at - centre_of(cell)).abs().max_element() <= 0.5 + sprite.scale / 2.0
        };
        studio.sprites.retain(|sprite| !ends.iter().any(|end| reaches(sprite, end.cell)));
        let frame = studio.draw();
        let tracer = Tracer::new(&studio.level.file, &studio.sprites, doors);
        let width = frame.width();
        let area = frame.width() * frame.height();
        for index in 0..area.min(MOST_PIXELS) {
            let index = if area <= MOST_PIXELS { index } else { rng.u32(..area) };
            let x = index % width;
            let y = index / width;
            let color = frame.pixel(x, y).unwrap();
            let centre = DVec2::new(x.into(), y.into()) + 0.5;
            let expected = Expected::at(&tracer, &studio.camera, studio.size.as_dvec2(), centre, || DVec2::ZERO);
            if !expected.allows(color) {
                assert!(
                    is_on_an_edge(&tracer, &studio, centre, color),
                    "pixel {x}, {y} of {} is {color:?}, not {expected:?}\n{:?}\n{}",
                    studio.size,
                    studio.camera,
                    studio.level.text
                );
                at_an_edge += 1.0;
            }
            all += 1.0;
            sharp += f64::from(expected.is_sharp());
            on_sprites += f64::from(expected.seen.surface == SPRITE);
        }
    });
    assert!(sharp > all / 2.0, "only {sharp} of {all} pixels had to come from the three sharpest mip levels");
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

#[test]
fn ramps_match_the_reference() {
    compare(300, slopes(SLOPES));
}

#[test]
fn sloped_ceilings_and_their_roofs_match_the_reference() {
    compare(300, slopes(SLOPED_ROOMS));
}

#[test]
fn everything_that_stands_on_a_slope_matches_the_reference() {
    compare(200, slopes(SLOPED_EVERYTHING));
    assert!(compare(200, Recipe { stack: Some(NO_STOREYS), ..CROWDED_STACK }) > 0.01);
}

#[test]
fn bridges_and_sloped_slabs_match_the_reference() {
    compare(150, storeys("........a# ", "      ...ak"));
    compare(300, storeys(SLOPES, "          ...akrrsszZ"));
}

#[test]
fn arches_upper_rooms_and_gables_match_the_reference() {
    compare(200, storeys("......___b##wt ", "          ...___bck###wt"));
    compare(300, storeys(SLOPED_ROOMS, "              ...__bckrszZuvy###wt"));
}

#[test]
fn doors_panels_pillars_and_pushwalls_on_storeys_match_the_reference() {
    compare(300, storeys("..........___abr##DdE|/`eGoOiIPpQ", "                      ......__rzk##DdE|/`eGoOiIPpQ"));
}

#[test]
fn lifts_among_storeys_match_the_reference() {
    compare(200, storeys("......__r##tlllLL", "            ...._r#tlllLL"));
}

#[test]
fn mirrors_and_portals_between_storeys_match_the_reference() {
    compare(200, Recipe { has_portals: true, ..storeys("........rl###tMNm", "            ......rl###tMNmj") });
    compare(300, Recipe { most_sprites: 0, ..CROWDED_STACK });
}

#[test]
fn sprites_on_storeys_match_the_reference() {
    assert!(compare(150, Recipe { most_sprites: 20, ..storeys(SLOPES, "        ...akrs#") }) > 0.01);
    assert!(compare(300, CROWDED_STACK) > 0.01);
}

#[test]
fn sixteen_storeys_match_the_reference() {
    compare(150, Recipe { stack: Some(Stack { fewest: 16, most: 16, ..CROWDED_STOREYS }), ..CROWDED_STACK });
}

#[test]
fn the_labs_faults_bend_storeys_and_slopes_as_they_bend_walls() {
    compare(150, Recipe { has_faults: true, ..slopes(SLOPED_ROOMS) });
    assert!(compare(300, Recipe { has_faults: true, ..CROWDED_STACK }) > 0.01);
}

#[test]
fn large_frames_of_storeys_and_slopes_match_the_reference() {
    compare(25, Recipe { is_large: true, ..slopes(SLOPED_ROOMS) });
    compare(50, Recipe { is_large: true, ..CROWDED_STACK });
    compare(25, Recipe { is_large: true, has_faults: true, ..CROWDED_STACK });
}
