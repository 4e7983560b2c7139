//! What sets things in the world: dark corners, contact shadows, halos, water, highlights, variants and beams.

use glam::{DVec3, Vec3};

use super::harness::*;
use crate::{
    render::Quality,
    testing::Plan,
    world::{Level, light::Lamp, look::Ribbon},
};

fn daylit(plan: Plan) -> Studio {
    Studio::new(&plan.with(r##"ambient: "#000000", skylight: "#ffffff""##))
}

#[test]
fn the_foot_of_a_wall_darkens_in_a_lit_level_and_in_no_other() {
    let mut studio = daylit(facing_a_wall(3.0));
    assert_eq!([studio.color_at(7.0, 20.5, 0.0), studio.color_at(8.0, 20.5, 0.7)], [FLOOR, WALL]);
    assert!(studio.color_at(7.93, 20.5, 0.0)[0] < 75 && studio.color_at(8.0, 20.5, 0.05)[0] < 150);
    assert_eq!(Studio::new(&facing_a_wall(3.0)).color_at(7.93, 20.5, 0.0), FLOOR);
}

#[test]
fn a_sprite_has_a_contact_shadow_which_fades_as_it_rises_and_goes_at_low_quality() {
    let floor_at_its_feet = |base: f64, quality: Quality| {
        let mut studio = daylit(facing_a_wall(6.0));
        studio.renderer.set_quality(quality);
        studio.add_sprite(plain(RED), 4.0, 20.5, 0.5).base = base;
        studio.color_at(3.93, 20.5, 0.0)[0]
    };
    let shades = [0.0, 0.4, 1.5].map(|base| floor_at_its_feet(base, Quality::High));
    assert!(shades[0] < 55 && shades[0] < shades[1] && shades[2] == FLOOR[0], "{shades:?}");
    assert_eq!(floor_at_its_feet(0.0, Quality::Low), FLOOR[0]);
}

#[test]
fn a_bright_lamp_keeps_its_hue_and_never_burns_out() {
    let brightness = [0.5, 1.0, 4.0, 16.0].map(|intensity| {
        let lamp = format!(r##"Light(at: (7.5, 20.5), color: "#ff8040", intensity: {intensity})"##);
        let mut studio = Studio::new(&facing_a_wall(3.0).with(r##"ambient: "#000000""##).things(&lamp));
        let [red, green, blue] = studio.color_at(8.0, 20.5, 0.6).map(u32::from);
        assert!(red < 255 && red.abs_diff(2 * green) <= 4 && red.abs_diff(4 * blue) <= 6, "{red}, {green}, {blue}");
        red
    });
    assert!(brightness.is_sorted() && brightness[1] + 8 < brightness[2], "{brightness:?}");
}

#[test]
fn a_glowing_sprite_has_a_halo_of_its_own_colour_which_fades_outwards() {
    let mut studio = Studio::new(&facing_a_wall(6.0).with(r##"ambient: "#000000", skylight: "#000000""##));
    let mut ember = plain(RED);
    ember.spec.glow = Some(1.0);
    studio.add_sprite(ember, 4.0, 20.5, 0.2).base = 0.4;
    let halo = [0.11, 0.16, 0.4].map(|aside| studio.color_at(4.0, 20.5 + aside, 0.5));
    assert!(halo[0][0] > halo[1][0] && halo[1][0] > 0 && halo[2] == [0; 3] && halo[0][1] == 0, "{halo:?}");
}

#[test]
fn the_lantern_lights_what_is_near_in_a_lit_level_only() {
    let lantern = Some(Lamp::steady(Vec3::ONE, 4.0, 0.0));
    let wall = |depth: f64, fields: &str| {
        let mut studio = Studio::new(&facing_a_wall(depth).with(fields));
        studio.lantern = lantern;
        studio.color_at(8.0, 20.5, 0.5)[0]
    };
    let dark = r##"ambient: "#000000", skylight: "#000000""##;
    assert!(wall(1.0, dark) > wall(2.5, dark) && wall(2.5, dark) > 0 && wall(5.0, dark) == 0);
    assert_eq!(wall(1.0, r##"ambient: "#808080""##), 100);
}

fn pool(fields: &str) -> Studio {
    Studio::new(&facing_a_wall(4.0).tile('.', &format!(r##"Open(floor: "#646464", {fields})"##)))
}

#[test]
fn a_floor_mixes_in_its_share_of_the_wall_and_the_sky_upside_down() {
    for share in [0.25, 1.0] {
        let mut studio = pool(&format!("reflects: {share}"));
        let mixed = |color: [u8; 3]| color.map(|channel| 100.0 + (f64::from(channel) - 100.0) * share);
        assert_color(studio.color_at(8.0, 20.5, -0.95), mixed(WALL), 1.0);
        assert_color(studio.color_at(8.0, 20.5, -1.05), mixed(SKY), 1.0);
    }
}

#[test]
fn ripples_bend_a_reflection_and_move_and_show_nothing_that_is_not_in_it() {
    let draw = |seconds: f64| {
        let mut studio = pool("reflects: 1, ripples: 1").sized(1280, 720);
        studio.add_sprite(plain(RED), 7.0, 20.5, 0.8);
        studio.seconds = seconds;
        studio.draw()
    };
    let frame = draw(0.0);
    let left_edges: Vec<_> = (540..660).filter_map(|y| (0..1280).find(|&x| frame.pixel(x, y) == Some(RED))).collect();
    assert!(left_edges.iter().max().unwrap() - left_edges.iter().min().unwrap() >= 4);
    assert!(pixels(&frame).iter().all(|pixel| [RED, WALL, SKY].contains(pixel)));
    assert!(frame != draw(0.4));
}

#[test]
fn in_a_large_frame_a_reflection_is_painted_small_and_still_lies_where_it_should() {
    for (width, height, quality) in [(1921, 1083, Quality::High), (1920, 1080, Quality::Medium)] {
        let mut studio = pool("reflects: 1").sized(width, height);
        studio.renderer.set_quality(quality);
        studio.add_sprite(plain(RED), 7.0, 20.5, 0.4);
        let frame = studio.draw();
        assert!(pixels(&frame).iter().all(|pixel| [RED, WALL, SKY].contains(pixel)));
        let rows = rows_of(&frame, width / 2, RED);
        let unit = f64::from(width) / 2.0 / (studio.camera.lens.fov / 2.0).to_radians().tan() / 3.0;
        let lowest = f64::from(height) / 2.0 + (0.5 + 0.4) * unit;
        assert!((f64::from(*rows.last().unwrap()) - lowest).abs() <= 4.0, "{rows:?}");
        let first_red = |y: u32| (0..width).find(|&x| frame.pixel(x, y) == Some(RED)).unwrap();
        assert!(first_red(rows[4]).abs_diff(first_red(rows[rows.len() - 4])) <= 4);
    }
}

#[test]
fn water_hides_a_waders_feet() {
    let rows = ["depth: 0", "depth: 0.1", "depth: 1"].map(|depth| {
        let mut studio = pool(depth).sized(640, 400);
        studio.add_sprite(plain(RED), 6.0, 20.5, 0.6);
        rows_of(&studio.draw(), 320, RED)
    });
    assert!(rows.iter().all(|own| own.last() == rows[0].last()));
    let shares = rows.each_ref().map(|own| own.len() as f64 / rows[0].len() as f64);
    assert!((shares[1] - 5.0 / 6.0).abs() < 0.02 && (shares[2] - 0.75).abs() < 0.02, "{shares:?}");
}

#[test]
fn a_beam_is_one_unbroken_line_which_a_wall_hides_and_a_mirror_shows() {
    let beam = |from: [f64; 3], to: [f64; 3]| Ribbon {
        ends: [from, to].map(DVec3::from),
        color: Vec3::X,
        width: 0.1,
        opacity: 1.0,
    };
    let lit_columns = |end: char, beams: &[Ribbon]| {
        let mut studio = Studio::new(&Plan::new(&vec![format!("......{end}"); 9]).start(2.0, 4.5, 0.0));
        let without = studio.draw();
        studio.beams = beams.into();
        let with = studio.draw();
        (0..320).filter(|&x| (0..200).any(|y| with.pixel(x, y) != without.pixel(x, y))).collect::<Vec<_>>()
    };
    let joined = lit_columns('#', &[beam([3.0, 4.0, 0.3], [4.0, 4.5, 0.4]), beam([4.0, 4.5, 0.4], [5.0, 5.5, 0.5])]);
    assert!(joined.len() > 200 && joined.windows(2).all(|pair| pair[1] == pair[0] + 1));
    assert!(lit_columns('#', &[beam([8.0, 4.0, 0.5], [8.0, 5.0, 0.5])]).is_empty());
    let behind = [beam([1.0, 4.0, 0.5], [1.0, 5.0, 0.5])];
    assert!(lit_columns('#', &behind).is_empty() && lit_columns('M', &behind).len() > 20);
}

#[test]
fn variants_are_spread_over_floors_and_tall_walls_and_stay_where_they_are() {
    let surfaces = r##"surfaces: {"mixed": (image: "flagstone", variants: ["#ff0000"])}"##;
    let plan = Plan::new(&[".........#"; 20]).tile('.', r#"Open(floor: "mixed", ceiling_height: 4)"#);
    let plan = plan.tile('#', r#"Wall(texture: "mixed")"#).with(surfaces);
    let pattern = |x: f64, y: f64| {
        let mut studio = Studio::new(&plan.clone().start(x, y, 0.0)).lens(|lens| lens.fov = 120.0).sized(640, 640);
        let places = (0..24).map(|index| (f64::from(index / 6), 7.5 + f64::from(index % 6)));
        let both = places.flat_map(|(step, y)| [(4.5 + step, y, 0.0), (9.0, y, 0.5 + step)]);
        both.map(|(x, y, z)| studio.color_at(x, y, z) == RED).collect::<Vec<_>>()
    };
    let seen = pattern(2.2, 10.3);
    assert!((14..=34).contains(&seen.iter().filter(|&&is_red| is_red).count()), "{seen:?}");
    assert_eq!(seen, pattern(1.4, 9.1));
}

#[test]
fn the_panes_of_a_window_shine_and_the_stone_round_them_does_not() {
    let level = Plan::new(&["@#"]).tile('#', r#"Wall(texture: "window")"#).level();
    let art = &level.world.art;
    let shining = art.highlights[art.id("window").index()].as_ref().unwrap().picture(0, 0);
    let points = (0..128 * 128).map(|index| (f64::from(index % 128) / 128.0, f64::from(index / 128) / 128.0));
    let lit: Vec<_> = points.filter(|&(u, v)| shining.texel_at(u, v) != 0).collect();
    let is_in_a_pane = |&(u, v): &(f64, f64)| (u - 0.5).abs() < 0.18 && (0.16..0.77).contains(&v);
    assert!(lit.len() > 1000 && lit.iter().all(is_in_a_pane));
}

#[test]
fn mistakes_in_the_fields_of_light_are_named() {
    let problem = |plan: Plan, version: &str| {
        let text = plan.text().replace("version: 2", version).replace(", storey: 0", "");
        Level::parse("test.ron", &text).err().expect("it is refused").to_string()
    };
    let room = || Plan::new(&["@"]);
    let surface = |fields: &str| room().with(&format!(r#"surfaces: {{"mine": (image: "brick", {fields})}}"#));
    for (plan, words) in [
        (room().with("sun: (azimuth: 0, elevation: 91)"), "from 0 to 90"),
        (room().with("sun: (azimuth: NaN, elevation: 9)"), "finite"),
        (room().tile('.', "Open(reflects: 1.5)"), "from 0 to 1"),
        (surface(r#"decals: ["mos"]"#), "`moss`"),
        (surface(r#"variants: ["mine"]"#), "own surfaces"),
        (surface(r#"variants: ["missing.png"]"#), "missing.png"),
        (surface(&format!("decals: {:?}", ["moss"; 6])), "limit of 5"),
    ] {
        let report = problem(plan, "version: 2");
        assert!(report.contains(words), "{report}");
    }
    for plan in [
        room().with("sun: (azimuth: 0, elevation: 9)"),
        room().tile('.', "Open(reflects: 1)"),
        surface(r#"decals: ["moss"]"#),
    ] {
        assert!(problem(plan, "version: 1").contains("version: 2"));
    }
}
