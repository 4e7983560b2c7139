//! The sun, and light that passes mirrors, portals, grates and glass.

use super::harness::*;
use crate::testing::Plan;

const BLACK: [u8; 3] = [0; 3];

fn in_the_dark(plan: Plan) -> Studio {
    Studio::new(&plan.with(r##"ambient: "#000000""##)).lens(|lens| lens.fov = 110.0)
}

fn by_sun(plan: Plan, azimuth: f64, elevation: f64) -> Studio {
    in_the_dark(plan.with(&format!(r##"sun: (azimuth: {azimuth}, elevation: {elevation}, color: "#ffffff")"##)))
}

fn by_lamp(plan: Plan, x: f64, y: f64) -> Studio {
    in_the_dark(plan.things(&format!(r##"Light(at: ({x}, {y}), color: "#ffffff", radius: 10)"##)))
}

#[test]
fn a_shadow_falls_away_from_the_sun_and_is_as_long_as_its_elevation_says() {
    // The wall's west face is at 5, and it is 1 high.
    for (elevation, length) in [(45.0, 1.0), (26.565, 2.0), (18.435, 3.0)] {
        let mut studio = by_sun(Plan::new(&[".....#"; 5]).start(0.2, 2.5, 0.0), 0.0, elevation);
        assert_eq!(studio.color_at(5.15 - length, 2.5, 0.0), BLACK);
        let lit = 100.0 * f64::sqrt(f64::sin(f64::to_radians(elevation)));
        assert_color(studio.color_at(4.85 - length, 2.5, 0.0), [lit; 3], 2.0);
    }
}

#[test]
fn the_sun_adds_to_the_ambient_light_and_may_stand_anywhere() {
    for (elevation, expected) in [(90, 75.0), (0, 25.0)] {
        let fields = format!(r##"ambient: "#404040", sun: (azimuth: 0, elevation: {elevation}, color: "#808080")"##);
        assert_color(Studio::new(&facing_a_wall(6.0).with(&fields)).color_at(5.0, 20.5, 0.0), [expected; 3], 1.0);
    }
}

#[test]
fn sunlight_comes_in_by_a_window_and_glass_colours_it_and_bars_stripe_it() {
    let floor_behind = |window: &str| {
        let plan = Plan::new(&["____#.", "____#.", "____W.", "____#.", "____#."]).start(0.5, 2.5, 0.0);
        let mut studio = by_sun(plan.tile('W', window), 0.0, 20.0);
        assert_eq!(studio.color_at(3.2, 1.5, 0.0), BLACK, "beside the shaft");
        (0..12).map(|step| studio.color_at(3.2, 2.2 + f64::from(step) * 0.05, 0.0)).collect::<Vec<_>>()
    };
    assert!(floor_behind(r##"Glass(texture: "#ffffff00", on: '_')"##).iter().all(|color| color[2] > 50));
    assert!(
        floor_behind(r##"Glass(texture: "#ff0000a0", on: '_')"##).iter().all(|&[red, _, blue]| red > 35 && blue < 3)
    );
    let barred = floor_behind(r#"Grate(texture: "grate", on: '_')"#);
    let reds = || barred.iter().map(|color| color[0]);
    assert!(reds().max() > Some(25) && reds().min() < reds().max().map(|most| most - 10), "{barred:?}");
}

#[test]
fn a_mirror_throws_a_lamp_round_a_wall_and_stops_when_it_turns_away() {
    let map = ["########", "#____m_#", "#####_##", "#####_##", "#####_##", "########"];
    let plan = Plan::new(&map).tile('m', r##"Mirror(frame: "#00000000", along: Backslash, name: "m", on: '_')"##);
    let mut studio = by_lamp(plan.start(5.5, 2.2, 90.0), 1.5, 1.5);
    assert!(studio.color_at(5.5, 5.0, 0.5)[0] > 15);
    studio.world().move_part(0, 1.0);
    assert_eq!(studio.color_at(5.5, 5.0, 0.5), BLACK);
}

#[test]
fn a_mirror_throws_the_sun_back_on_a_wall_in_shade() {
    let shaded_wall = |east: char| {
        let plan = Plan::new(&vec![format!("#...{east}"); 5]).tile('M', r##"Mirror(frame: "#00000000", height: 4)"##);
        by_sun(plan.tile('W', "Wall(height: 4)").start(3.5, 2.5, 180.0), 180.0, 30.0).color_at(1.0, 2.5, 0.5)
    };
    assert!(shaded_wall('M')[0] > 120 && shaded_wall('W') == BLACK);
}

#[test]
fn a_lamp_lights_the_room_beyond_a_portal_as_it_would_through_a_doorway() {
    let doorway = Plan::new(&["#########", "#___#####", "#_______#", "#___#####", "#########"]);
    let portal = Plan::new(&[
        "#########",
        "#___#####",
        "#___#####",
        "#___#####",
        "######_##",
        "######_##",
        "######_##",
        "######_##",
        "#########",
    ]);
    let portal = portal.portals(&[[(4, 2, "West"), (6, 3, "South")]]);
    let direct = by_lamp(doorway.start(1.2, 2.5, 0.0), 6.5, 2.5).color_at(3.0, 2.5, 0.0);
    let carried = by_lamp(portal.start(1.2, 2.5, 0.0), 6.5, 6.5).color_at(3.0, 2.5, 0.0);
    assert!(direct[0] > 30);
    assert_color(carried, direct.map(f64::from), 1.0);
}

#[test]
fn no_light_leaks_round_anything_that_shuts_a_room() {
    let shutters = [
        "Thin(along: NorthSouth)",
        "Thin(along: NorthSouth, on: '.', height: 5)",
        "Door()",
        "Thin(along: Slash, on: '_')",
        "Thin(along: Backslash, on: '_')",
        r##"Mirror(frame: "#00000000", along: NorthSouth)"##,
        "Pushwall()",
    ];
    let lights = [r##"skylight: "#ffffff""##, "things: [Light(at: (5.3, 2.5), intensity: 8)]"];
    for (shutter, light, is_stacked) in shutters.into_iter().flat_map(|shutter| {
        lights.into_iter().flat_map(move |light| [false, true].map(|is_stacked| (shutter, light, is_stacked)))
    }) {
        let mut plan = Plan::new(&["#######", "#___#.#", "#___X.#", "#___#.#", "#######"]).tile('X', shutter);
        if is_stacked {
            plan = plan.storey(5.0, &["."]);
        }
        // Black, since a gap in the roof shows it.
        let plan = plan.with(light).with(r##"sky: "#000000""##);
        for (x, y, facing) in [(1.5, 2.5, 0.0), (3.4, 1.6, 45.0), (3.6, 3.3, -60.0)] {
            let frame = in_the_dark(plan.clone().start(x, y, facing)).sized(960, 540).draw();
            assert!(pixels(&frame).iter().all(|&pixel| pixel == BLACK), "{shutter} by {light}, {is_stacked}, from {x}");
        }
    }
}

#[test]
fn a_low_wall_indoors_gets_no_daylight_and_nor_does_a_sprite_on_it() {
    let plan = Plan::new(&["#######", "#_ww__#", "#_ww__#", "#######"]).tile('w', "Wall(height: 0.25)");
    let fields = r##"skylight: "#ffffff", sun: (azimuth: 0, elevation: 60)"##;
    let mut studio = in_the_dark(plan.with(fields).start(1.1, 2.0, 0.0));
    studio.add_sprite(plain(RED), 3.1, 2.0, 0.5);
    assert!(pixels(&studio.draw()).iter().all(|&pixel| pixel == BLACK));
}
