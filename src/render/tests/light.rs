//! Ambient light, point lights and their shadows, fog and glow.

use super::harness::*;
use crate::testing::Plan;

const BLACK: [u8; 3] = [0; 3];

/// A level with no light but one white lamp.
fn by_one_lamp(plan: Plan, x: f64, y: f64) -> Studio {
    let lamp = format!(r##"Light(at: ({x}, {y}), color: "#ffffff", radius: 8)"##);
    Studio::new(&plan.with(r##"ambient: "#000000""##).things(&lamp)).lens(|lens| lens.fov = 100.0)
}

#[test]
fn ambient_light_multiplies_each_channel() {
    let mut studio = Studio::new(&facing_a_wall(3.0).with(r##"ambient: "#ff8040""##));
    assert_color(studio.color_at(8.0, 20.5, 0.5), [200.0, 100.0, 50.0], 1.0);
    assert_color(studio.color_at(7.5, 20.5, 0.0), [100.0, 50.0, 25.0], 1.0);
}

#[test]
fn a_light_has_its_colour_and_fades_smoothly_to_nothing_at_its_radius() {
    let plan = facing_a_wall(6.0).with(r##"ambient: "#000000""##);
    let mut studio = Studio::new(&plan.things(r##"Light(at: (7, 20.5), color: "#ff8000", radius: 3)"##));
    let [red, green, blue] = studio.color_at(8.0, 20.5, 0.5);
    assert!(red > 100 && red.abs_diff(2 * green) <= 4 && blue == 0);
    assert_eq!(studio.color_at(8.0, 23.5, 0.5), BLACK);

    let frame = studio.draw();
    let row: Vec<u8> = (160..320).map(|x| frame.pixel(x, 100).unwrap()[0]).collect();
    assert!(row.is_sorted_by(|&nearer, &further| nearer >= further && nearer - further <= 5), "{row:?}");
}

#[test]
fn whatever_is_opaque_casts_a_shadow_on_floors_walls_and_sprites_and_glass_does_not() {
    for (tile, is_opaque) in [('#', true), ('o', true), ('-', true), ('.', false), ('g', false)] {
        let map = ["#######", ".......", &format!("...{tile}..."), ".......", "......."];
        let plan = Plan::new(&map).tile('g', r##"Glass(texture: "#ffffff20", along: EastWest)"##);
        let mut studio = by_one_lamp(plan.start(0.5, 1.7, 350.0), 3.5, 4.5);
        assert_eq!(studio.color_at(3.5, 1.4, 0.0) == BLACK, is_opaque, "the floor behind `{tile}`");
        assert_eq!(studio.color_at(3.5, 1.0, 0.5) == BLACK, is_opaque, "the wall behind `{tile}`");
        assert_ne!(studio.color_at(1.7, 1.6, 0.0), BLACK);
        studio.add_sprite(plain(RED), 3.5, 1.5, 0.5);
        assert_eq!(studio.color_at(3.5, 1.5, 0.25) == BLACK, is_opaque, "a sprite behind `{tile}`");
    }
}

#[test]
fn a_low_wall_shades_the_foot_of_the_wall_behind_it_and_not_its_top() {
    let plan = Plan::new(&["...w..#"; 5]).tile('w', r#"Wall(texture: "xor", height: 0.6)"#);
    let mut studio = by_one_lamp(plan.start(4.2, 2.5, 0.0), 1.5, 2.5);
    assert_eq!(studio.color_at(6.0, 2.5, 0.2), BLACK);
    assert_ne!(studio.color_at(6.0, 2.5, 0.9), BLACK);
}

#[test]
fn light_spills_through_a_door_as_it_opens_and_goes_as_it_shuts() {
    let mut studio = by_one_lamp(Plan::new(&["#######", "....#..", "@...D..", "....#..", "#######"]), 6.0, 2.5);
    let spills = [0.0, 0.3, 0.6, 1.0, 0.0].map(|slid| {
        studio.world().move_part(0, slid);
        let frame = studio.draw();
        // These rows show only the near side of the door.
        (0..320)
            .flat_map(|x| (122..200).map(move |y| (x, y)))
            .map(|(x, y)| u32::from(frame.pixel(x, y).unwrap()[0]))
            .sum::<u32>()
    });
    assert!(spills[0] == 0 && spills[..4].is_sorted_by(|less, more| less < more) && spills[4] == 0, "{spills:?}");
}

#[test]
fn skylight_falls_outdoors_and_dies_away_indoors() {
    let plan = Plan::new(&["...________"; 5]).with(r##"ambient: "#000000", skylight: "#ffffff""##);
    let mut studio = Studio::new(&plan.start(0.0, 2.5, 0.0));
    let floor = [1.5, 3.5, 4.5, 9.0].map(|x| studio.color_at(x, 2.5, 0.0)[0]);
    assert!(floor[0] == FLOOR[0] && floor.is_sorted_by(|outer, inner| outer > inner) && floor[3] == 0, "{floor:?}");
}

#[test]
fn fog_hides_half_at_its_distance_whichever_way_the_viewer_turns() {
    for facing in [0.0, 25.0, -25.0] {
        let plan = facing_a_wall(4.0).with(r##"fog: (color: "#0000ff", distance: 4)"##);
        let mut studio = Studio::new(&plan.start(4.0, 20.5, facing));
        assert_color(studio.color_at(8.0, 20.5, 0.5), [100.0, 100.0, 227.5], 2.0);
        assert_color(studio.color_at(6.0, 20.5, 0.0), [80.0, 80.0, 131.0], 2.0);
    }
}

#[test]
fn a_glowing_surface_shows_in_the_dark() {
    let mut studio = Studio::new(&facing_a_wall(3.0).with(r##"ambient: "#000000""##));
    let mut embers = plain(WALL);
    embers.spec.glow = Some(0.5);
    studio.repaint("#c8c8c8", embers);
    assert_eq!([studio.color_at(8.0, 20.5, 0.5), studio.color_at(7.5, 20.5, 0.0)], [[100; 3], BLACK]);
}
