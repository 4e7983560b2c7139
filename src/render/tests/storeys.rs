//! Storeys and slopes, in worked cases: their shapes, their light, and their rays in plain numbers.

use super::harness::*;
use crate::testing::{Plan, assert_near};

const BLACK: [u8; 3] = [0; 3];
const TOP: [u8; 3] = [0, 200, 0];
const EDGE: [u8; 3] = [0, 0, 200];
const SLAB: &str = r##"Open(floor: "#00c800", side: "#0000c8", underside: "#ff0000")"##;

/// A yard with a bridge across it from north to south, over the fifth column, and a high wall at its east end.
fn bridge(base: f64) -> Plan {
    let plan = Plan::new(&[".......W"; 7]).storey(base, &["    b"; 7]).start(0.5, 3.5, 0.0);
    plan.tile('b', SLAB).tile('W', r##"Wall(texture: "#c8c8c8", height: 4)"##)
}

fn by_one_lamp(plan: Plan, lamp: &str) -> Studio {
    let lamp = format!(r##"Light({lamp}, color: "#ffffff", radius: 10)"##);
    Studio::new(&plan.with(r##"ambient: "#000000""##).things(&lamp)).lens(|lens| lens.fov = 110.0)
}

#[test]
fn a_slab_shows_its_edge_and_its_underside_and_the_view_goes_on_over_and_under_it() {
    let mut studio = Studio::new(&bridge(1.2));
    assert_eq!(studio.color_at(4.0, 3.5, 1.1), EDGE);
    assert_eq!(studio.color_at(4.5, 3.5, 1.0), RED);
    assert_eq!(studio.color_at(7.0, 3.5, 0.6), WALL);
    assert_eq!(studio.color_at(7.0, 3.5, 2.0), WALL);
    assert_eq!(studio.color_at(4.5, 3.5, 0.0), FLOOR);
    assert_eq!(Studio::new(&bridge(0.3)).color_at(4.5, 3.5, 0.3), TOP);
}

#[test]
fn a_slab_shades_the_floor_under_it_and_throws_a_band_of_shadow_on_a_wall() {
    let mut studio = by_one_lamp(bridge(1.2), "at: (4.5, 3.5), height: 1, storey: 1");
    assert_eq!(studio.color_at(4.5, 3.5, 0.0), BLACK);
    assert_eq!(studio.color_at(4.5, 3.5, 1.0), BLACK);
    assert_ne!(studio.color_at(2.5, 3.5, 0.0), BLACK);

    // From a lamp level with the slab, its shadow is twice its thickness on the wall, with light on both sides.
    let mut studio = by_one_lamp(bridge(1.2).start(5.5, 3.5, 0.0), "at: (2.5, 3.5), height: 1.1");
    let [under, behind, over] = [0.4, 1.1, 1.7].map(|height| studio.color_at(7.0, 3.5, height)[0]);
    assert!(under > 60 && behind == 0 && over > 60, "{under}, {behind}, {over}");
}

#[test]
fn a_lamp_in_one_room_does_not_light_the_room_over_it_or_a_sprite_there() {
    let tower = Plan::new(&["#####", "#...#", "#####"]).storey(1.2, &["#####", "#...#", "#####"]);
    let tower = tower.storey(2.4, &["....."; 3]).start(1.2, 1.5, 0.0);
    for (storey, is_lit) in [(0, true), (1, false)] {
        let mut studio = by_one_lamp(tower.clone().start_on(storey), "at: (2.5, 1.5)");
        studio.add_sprite(plain(RED), 3.0, 1.5, 0.3).base = 1.2 * f64::from(storey);
        let frame = studio.draw();
        let is_black = (0..200).all(|y| (0..320).all(|x| frame.pixel(x, y) == Some(BLACK)));
        assert_eq!(!is_black, is_lit, "on storey {storey}");
    }
}

#[test]
fn daylight_is_dimmer_under_a_bridge_and_absent_from_the_room_under_a_roof() {
    let daylit = |plan: Plan| Studio::new(&plan.with(r##"ambient: "#000000", skylight: "#ffffff""##));
    let mut studio = daylit(bridge(1.2));
    assert!(studio.color_at(4.5, 3.5, 0.0)[0] < studio.color_at(2.5, 3.5, 0.0)[0] - 15);

    let hut = Plan::new(&["#####", "#...#", "#####"]).storey(1.2, &["....."; 3]).start(1.2, 1.5, 0.0);
    assert_eq!(daylit(hut.clone()).color_at(3.5, 1.5, 0.0), BLACK);
    assert_eq!(daylit(hut.start_on(1)).draw().pixel(160, 190), Some(FLOOR));
}

#[test]
fn a_slope_that_faces_a_lamp_is_brighter_than_one_that_is_turned_away() {
    let brightness = |towards: &str| {
        let slope = format!(r##"Open(floor: "#c8c8c8", floor_height: -0.2, slope: (towards: {towards}, rise: 0.4))"##);
        let plan = Plan::new(&["..r."; 3]).tile('r', &slope).start(1.5, 1.5, 0.0);
        by_one_lamp(plan, "at: (0.5, 1.5), height: 1.5").color_at(2.5, 1.5, 0.0)[0]
    };
    assert!(brightness("East") > brightness("North") + 10 && brightness("North") > brightness("West") + 10);
}

#[test]
fn a_sightline_takes_the_walls_of_its_own_storey_and_those_level_with_the_eye() {
    let plan = Plan::new(&["..#..W"]).storey(1.2, &["...w  "]).tile('W', "Wall(height: 4)").start(0.5, 0.5, 0.0);
    let first = |plan: &Plan| Studio::new(plan).sized(1, 1).hit(0);
    let low = first(&plan.clone().tile('w', "Wall(height: 0.2)"));
    assert_eq!((low.cell.x, low.storey), (2, 0));
    let high = first(&plan.clone().tile('w', "Wall(height: 0.2)").start_on(1));
    assert_eq!((high.cell.x, high.storey), (3, 1));
    let far = first(&plan.tile('w', "Open()").start_on(1));
    assert_eq!((far.cell.x, far.storey), (5, 0));
    assert_near(far.depth, 4.5, 1e-9);
}
