use super::compile;
use crate::{
    engine::{Difficulty, Intent, Outcome, Pose},
    level::library,
    session::Session,
};

const LEGEND: &str = r##"
    '#': Wall(texture: "#888888"), '.': Open(floor: "#444444"), 'P': Pushwall(texture: "#888888"),
    'G': Door(texture: "#888888", key: Gold, on: 'r'), 'S': Door(texture: "#888888", key: Silver, on: 'r'),
    'N': Door(texture: "#888888", name: "gate", on: 'r'), 'r': Open(floor: "#444444", ceiling: "#444444"),
    '|': Thin(texture: "#888888", along: NorthSouth), '-': Thin(texture: "#888888", along: EastWest),
    '/': Thin(texture: "#888888", along: Slash), ':': Grate(texture: "#888888", along: NorthSouth),
    'f': Grate(texture: "#888888", along: NorthSouth, height: 0.4), 'w': Wall(texture: "#888888", height: 0.4),
    '1': Open(floor: "#444444", floor_height: 0.5), '2': Open(floor: "#444444", floor_height: 1.0),
    'h': Open(floor: "#444444", floor_height: 0.6), 'v': Open(floor: "#444444", floor_height: -5),
    'c': Open(floor: "#444444", ceiling: "#444444", ceiling_height: 0.35),
    'x': Open(floor: "#444444", ceiling: "#444444", ceiling_height: 0.3),
    'L': Open(floor: "#444444", lift: (to: 1.0)), 'B': Open(floor: "#444444", floor_height: -5, lift: (to: 0, name: "gate")),
"##;

/// The player starts in the first cell, and the exit is in the last cell of the first row.
fn level(rows: &[&str], things: &str, more: &str) -> String {
    let exit = format!("Exit(at: ({}.5, 0.5))", rows[0].len() - 1);
    format!(
        "(version: 1, legend: {{{LEGEND}}}, map: {rows:?}, player: (at: (0.5, 0.5)), things: [{exit}, {things}], {more})"
    )
}

fn out_of_reach(text: &str) -> Vec<String> {
    let report = compile(text).report;
    assert!(!report.has_errors(), "{report}");
    let names = report.problems.iter().filter_map(|it| it.message.strip_suffix(" cannot be reached from the start"));
    names.map(|name| name.replace("this ", "")).collect()
}

#[track_caller]
fn assert_ways(things: &str, open: &[&[&str]], shut: &[&[&str]]) {
    open.iter().for_each(|rows| assert_eq!(out_of_reach(&level(rows, things, "")), [""; 0], "{rows:?}"));
    shut.iter().for_each(|rows| assert_eq!(out_of_reach(&level(rows, things, "")), ["exit"], "{rows:?}"));
}

#[test]
fn walls_and_the_void_stop_the_player() {
    assert_ways("", &[&["..."], &[".#.", "..."], &[".w."]], &[&[".#."], &[". ."], &[".#.", "..#"]]);
}

#[test]
fn a_thin_wall_divides_its_cell() {
    let open: [&[&str]; 4] = [&[".-."], &[".f."], &[".|.", "..."], &[".#.", "--."]];
    assert_ways("", &open, &[&[".|."], &[".:."], &["./."], &[".|.", "#|#"], &[".#.", "-#.", "..."]]);
}

#[test]
fn steps_jumps_drops_and_crawls() {
    let open: [&[&str]; 7] = [&[".12"], &[".vv."], &[".vvvv"], &[".c."], &[".L2"], &[".12.2"], &[".v."]];
    assert_ways("", &open, &[&[".h."], &[".22"], &[".vvvv.."], &[".x."], &[".1c."], &["..12....22"]]);
    assert_ways("", &[&[".vv.", "#v.#"], &[".#.", "v#.", "v.."]], &[]);
}

#[test]
fn a_pushwall_needs_room_behind_it() {
    assert_ways("", &[&[".P...", "##..."]], &[&[".P#.", "#..."]]);
}

#[test]
fn a_pushwall_that_comes_to_rest_in_the_only_way_shuts_it() {
    assert_ways("", &[&[".P...", "##.#.", "##..."]], &[&[".P..."], &[".P...", "###.#"]]);
}

#[test]
fn a_pushwall_stops_short_of_a_key_and_may_still_seal_it_in() {
    let key = "Pickup(kind: GoldKey, at: (0.5, 3.5))";
    assert_eq!(out_of_reach(&level(&["..", "P#", ".#", ".#"], key, "")), ["gold key"]);
    assert_eq!(out_of_reach(&level(&["..#", "P##", "...", "...", "###"], key, "")), ["gold key"]);
    assert_eq!(out_of_reach(&level(&["..#", "P.#", "..#", "..#"], key, "")), [""; 0]);
}

#[test]
fn a_portal_leads_on() {
    let portal = "portals: [(from: (cell: (1, 0), face: West), to: (cell: (2, 0), face: East))]";
    assert_eq!(out_of_reach(&level(&[".##2"], "", portal)), [""; 0]);
}

#[test]
fn keys_come_before_their_doors() {
    let keys = |gold, silver| {
        format!("Pickup(kind: GoldKey, at: ({gold}, 0.5)), Pickup(kind: SilverKey, at: ({silver}, 0.5))")
    };
    let lost = |gold, silver| out_of_reach(&level(&["..G.S.."], &keys(gold, silver), ""));
    assert_eq!(lost(1.5, 3.5), [""; 0]);
    assert_eq!(lost(1.5, 5.5), ["exit", "silver key"]);
    assert_eq!(lost(3.5, 1.5), ["exit", "gold key"]);
    assert!(compile(&level(&[".G."], "", "")).report.to_string().contains("needs the gold key"));
}

#[test]
fn a_name_needs_every_one_of_its_switches() {
    let lever = |x| format!("Lever(at: ({x}, 0.5), targets: [\"gate\"]),");
    assert_ways(&lever(1.5), &[&["..N.."], &["..BBBBB."]], &[]);
    assert_ways(&lever(7.5), &[], &[&["..N....."], &[".BBBBB.."]]);
    assert_ways(&(lever(1.5) + &lever(4.5)), &[], &[&["..N..."]]);
}

#[test]
fn crystals_and_enemies_are_shot_through_grates_and_across_pits() {
    for switch in ["Crystal(", "Enemy(kind: Scuttler, "] {
        let switch = format!("{switch}at: (0.5, 2.5), targets: [\"gate\"])");
        let open: [&[&str]; 2] = [&["...N.", "##.##", ".:.##"], &["...N.", "v####", "2####"]];
        assert_ways(&switch, &open, &[&["...N.", "#####", ".####"], &["...N.", "##.##", ".N.##"]]);
    }
}

#[test]
fn no_built_in_level_is_warned_about() {
    for name in library::level_names() {
        assert_eq!(compile(library::level(name).unwrap()).report.to_string(), "", "{name}");
    }
}

/// Whether the game lets a player reach the exit who runs east and jumps, or crouches, at some point on the way.
fn can_be_run(text: &str) -> bool {
    let level = compile(text).level.unwrap();
    (0..=14).any(|attempt| {
        let mut session = Session::new(&level, Difficulty::Normal);
        (0..400).any(|_| {
            let jump = attempt > 0 && session.player::<Pose>().at.x > 1.5 + f64::from(attempt) * 0.05;
            session.tick(Intent { forward: 1.0, run: true, jump, crouch: attempt == 0, ..Intent::default() });
            session.outcome() == Outcome::Finished
        })
    })
}

#[test]
fn the_search_agrees_with_the_game() {
    for row in ["..11", "..hh", "..vv..", "..vvvv..", "..c.", "..x.", "..f.", "..:.", "..w."] {
        let text = level(&[row], "", "");
        assert_eq!(out_of_reach(&text).is_empty(), can_be_run(&text), "{row}");
    }
}
