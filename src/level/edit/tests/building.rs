//! Rooms, heights, stairs, ramps, bridges and surfaces, and the legend that they leave.

use glam::{DVec2, DVec3};

use super::{area, cell, change, draft_of, problems, starter};
use crate::level::{
    Face,
    edit::{
        Draft,
        building::{Piece, empty_level},
        flights::Flight,
        heights::rounded,
        parts::Part,
    },
    things::{Spot, Thing},
    tiles::{Open, TileSpec},
};
use crate::world::Level;

/// A room with 12 by 3 cells of floor under a ceiling 2 high, and the start at its west end.
fn hall() -> Draft {
    let mut draft = draft_of(&empty_level("Hall"));
    change(&mut draft, |file| {
        file.draw_room(0, cell(0, 0), cell(13, 4), None);
        file.player.at = DVec2::new(1.5, 2.5);
    });
    draft
}

fn open(draft: &Draft, storey: u8, x: i32) -> &Open {
    match draft.file().tile_on(storey, cell(x, 2)) {
        Some(TileSpec::Open(open)) => open,
        other => panic!("{other:?} at {x} in\n{}", draft.text()),
    }
}

fn floors(draft: &Draft, columns: std::ops::RangeInclusive<i32>) -> Vec<f64> {
    columns.map(|x| open(draft, 0, x).heights().0).collect()
}

fn add_exit(draft: &mut Draft, storey: u8, x: f64) {
    change(draft, |file| file.things.push(Thing::Exit(Spot { storey, ..Spot::new(DVec2::new(x, 2.5)) })));
}

#[test]
fn rooms_share_a_wall_grow_into_each_other_and_are_joined_by_a_door() {
    let mut draft = draft_of(&empty_level("Rooms"));
    change(&mut draft, |file| file.draw_room(0, cell(0, 0), cell(4, 3), None));
    change(&mut draft, |file| file.draw_room(0, cell(7, 0), cell(10, 3), None));
    change(&mut draft, |file| file.build(0, &area(cell(4, 1), cell(4, 1)), &Piece::Door(Some("gold".into()))));
    change(&mut draft, |file| file.draw_room(0, cell(1, 1), cell(3, 5), None));
    let expected = ["###########", "#...G.....#", "#...####..#", "##.##  ####", " #.#", " ###"];
    assert_eq!(draft.file().map, expected);
    assert_eq!(problems(&draft), "");
    assert!(draft.text().contains("        'G': Door(key: Gold),\n"), "{}", draft.text());
}

#[test]
fn raising_and_lowering_again_leaves_the_text_as_it_was() {
    for (text, part) in [(starter(), Part::Whole), (starter(), Part::Ceiling), (hall().text(), Part::Whole)] {
        let mut draft = draft_of(text);
        let entries = draft.file().legend.len();
        for by in [[0.25; 7], [-0.25; 7]].concat() {
            change(&mut draft, |file| file.raise(0, &area(cell(2, 1), cell(3, 2)), part, by));
            assert!(draft.file().legend.len() <= entries + 1);
            assert_eq!(problems(&draft), "");
        }
        assert_eq!(draft.text(), text);
    }
}

#[test]
fn a_stair_that_is_raised_keeps_every_step() {
    let mut draft = hall();
    change(&mut draft, |file| _ = file.build_flight(Flight::Stair, 0, cell(3, 1), cell(6, 3)));
    assert_eq!(draft.file().map[2], "#..1234......#");
    change(&mut draft, |file| file.raise(0, &area(cell(3, 1), cell(6, 3)), Part::Whole, 0.25));
    assert_eq!(floors(&draft, 2..=7), [0.0, 0.5, 0.75, 1.0, 1.25, 0.0]);
}

#[test]
fn a_step_indoors_keeps_the_roof_and_the_next_one_is_higher() {
    let mut draft = draft_of(starter());
    for x in [2, 3] {
        change(&mut draft, |file| file.build(0, &area(cell(x, 2), cell(x, 2)), &Piece::Step));
        assert_eq!(open(&draft, 0, x).ceiling.as_deref(), Some("beams"));
    }
    assert_eq!([2, 3].map(|x| open(&draft, 0, x).heights()), [(0.25, 1.25), (0.5, 1.5)]);
}

#[test]
fn stairs_and_ramps_meet_a_platform_whichever_way_they_are_dragged() {
    for flight in [Flight::Stair, Flight::Ramp] {
        for (from, to) in [(4, 7), (4, 9), (7, 4), (9, 4)] {
            let mut draft = hall();
            change(&mut draft, |file| file.raise(0, &area(cell(8, 1), cell(12, 3)), Part::Whole, 1.25));
            add_exit(&mut draft, 0, 11.5);
            assert!(problems(&draft).contains("reach"));
            change(&mut draft, |file| _ = file.build_flight(flight, 0, cell(from, 2), cell(to, 2)));
            assert_eq!(problems(&draft), "", "{flight:?} from {from} to {to}");
            let expected =
                if flight == Flight::Stair { [0.25, 0.5, 0.75, 1.0, 1.25] } else { [0.0, 0.31, 0.63, 0.94, 1.25] };
            assert_eq!(floors(&draft, 4..=8), expected);
        }
    }
}

#[test]
fn a_stair_that_is_too_short_says_how_long_it_must_be() {
    let mut draft = hall();
    change(&mut draft, |file| {
        file.raise(0, &area(cell(8, 1), cell(12, 3)), Part::Whole, 1.5);
        assert!(file.build_flight(Flight::Stair, 0, cell(6, 2), cell(7, 2)).ends_with("drag 5 cells."));
    });
    assert_eq!(floors(&draft, 6..=7), [0.25, 0.5]);
}

#[test]
fn a_flight_to_the_storey_above_opens_its_floor_and_keeps_its_ceiling() {
    for flight in [Flight::Stair, Flight::Ramp] {
        let mut draft = hall();
        change(&mut draft, |file| _ = file.add_storey(file.next_base()));
        change(&mut draft, |file| file.draw_room(1, cell(0, 0), cell(13, 4), None));
        add_exit(&mut draft, 1, 1.5);
        assert!(problems(&draft).contains("reach"));
        change(&mut draft, |file| _ = file.build_flight(flight, 0, cell(3, 2), cell(10, 2)));
        assert_eq!(problems(&draft), "");

        let world = Level::from_text(draft.text()).world;
        let gap = |x, y, z| world.gap_at(DVec3::new(x, y, z)).map(|(floor, ceiling)| [floor, ceiling].map(rounded));
        assert_eq!([gap(6.5, 1.5, 1.0), gap(6.5, 1.5, 3.0)], [Some([0.0, 2.0]), Some([2.2, 4.2])]);
        assert_eq!(gap(6.5, 2.5, 2.1).unwrap()[1], 4.2);
        let lines = ["    storeys: [", "        (base: 2.2, map: [", "            \"##############\",\n"];
        assert!(draft.text().contains(&lines.join("\n")) && draft.text().contains("version: 2"), "{}", draft.text());
    }
}

#[test]
fn a_bridge_juts_out_from_one_bank_and_is_no_ground_or_storey_to_build_on() {
    let mut draft = hall();
    change(&mut draft, |file| file.raise(0, &area(cell(1, 1), cell(3, 3)), Part::Whole, 0.5));
    change(&mut draft, |file| _ = file.build_bridge(0, cell(3, 2), cell(6, 2)));
    let file = draft.file();
    assert_eq!((file.rows(1)[2].as_str(), file.base(1)), ("    ===", 0.5));
    assert_eq!((file.sample(&Piece::Yard).main_surface(), file.next_base()), ("grass", 2.2));
    assert_eq!(file.ceiling_in_the_way(1, &[cell(9, 2)]), Some(2.0));
}

#[test]
fn a_bridge_spans_a_pit_at_the_height_of_its_banks() {
    for (from, to) in [(3, 10), (5, 8), (9, 4)] {
        let mut draft = hall();
        change(&mut draft, |file| file.raise(0, &area(cell(5, 1), cell(8, 3)), Part::Whole, -2.0));
        add_exit(&mut draft, 0, 12.5);
        assert!(problems(&draft).contains("reach"));
        change(&mut draft, |file| _ = file.build_bridge(0, cell(from, 2), cell(to, 2)));
        assert_eq!((draft.file().rows(1)[2].as_str(), draft.file().base(1)), ("     ====", 0.0));
        assert_eq!(problems(&draft), "");
    }
}

#[test]
fn a_bridge_over_level_ground_is_reached_by_a_stair_and_walked_under() {
    let mut draft = hall();
    change(&mut draft, |file| _ = file.build_bridge(0, cell(8, 2), cell(11, 2)));
    change(&mut draft, |file| _ = file.build_flight(Flight::Stair, 0, cell(4, 2), cell(7, 2)));
    add_exit(&mut draft, 1, 11.5);
    add_exit(&mut draft, 0, 10.5);
    assert_eq!(problems(&draft), "");
    assert_eq!(open(&draft, 0, 9).heights(), (0.0, 2.25));
}

#[test]
fn a_surface_goes_on_one_face_or_under_one_door_and_comes_off_without_trace() {
    for (at, part, old) in [(cell(2, 0), Part::Face(Face::South), "ashlar"), (cell(2, 2), Part::Ceiling, "beams")] {
        let mut draft = draft_of(starter());
        change(&mut draft, |file| file.set_surface(0, &area(at, at), part, "ice"));
        let surface = |x| draft.file().tile_at(cell(x, at.y)).unwrap().surface_of(part);
        assert_eq!([surface(2), surface(3)], [Some("ice"), Some(old)]);
        change(&mut draft, |file| file.set_surface(0, &area(at, at), part, old));
        assert_eq!(draft.text(), starter());
    }
    let mut draft = draft_of(starter());
    change(&mut draft, |file| file.set_surface(0, &area(cell(5, 3), cell(5, 3)), Part::Floor, "ice"));
    let door = draft.file().tile_at(cell(5, 3)).unwrap();
    assert_eq!((door.main_surface(), draft.file().legend[&door.on().unwrap()].main_surface()), ("oak", "ice"));
}

#[test]
fn an_entry_goes_with_its_last_cell_unless_it_has_a_comment_or_was_never_on_the_map() {
    let mut draft = draft_of(&starter().replace("'M': Mirror(),", "'M': Mirror(),\n        'Z': Pillar(),"));
    change(&mut draft, |file| file.paint(0, &area(cell(0, 0), cell(5, 5)), '.'));
    assert_eq!(String::from_iter(draft.legend_order()), "#BZ.,s");
}

#[test]
fn a_locked_door_shows_its_lock() {
    let file = hall().file().clone();
    let surface = |key: Option<&str>| file.sample(&Piece::Door(key.map(String::from))).main_surface().to_owned();
    let keys = [None, Some("gold"), Some("silver"), Some("bone")];
    assert_eq!(keys.map(surface), ["oak", "gold_door", "silver_door", "iron_door"]);
}
