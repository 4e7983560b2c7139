//! Moving, turning, copying and deleting, and the wires and portals that follow.

use glam::DVec2;

use super::{area, cell, change, draft_of, problems, starter};
use crate::level::{
    Face, LevelFile, VERSION,
    edit::{
        Draft,
        building::empty_level,
        selection::{Motion, Selection, Turn},
    },
    library, parse,
    things::Thing,
    write,
};

const WIRED: &str = r#######"Level(
    version: 2,
    kinds: {"brute": Enemy(like: "warden", drop: "gem"), "gem": Pickup(like: "coins"), "idle": Key()},
    surfaces: {"glowing": (image: "runes", glow: 1), "spare": (image: "ice")},
    legend: {
        '#': Wall(),
        'B': Wall(south: "glowing"),
        '.': Open(),
        '>': Open(slope: (towards: East, rise: 0.2)),
        'D': Door(name: "vault", along: NorthSouth),
    },
    map: [
        "#B####", // north
        "#>.D.#", // middle
        "######", // south
    ],
    player: (at: (2.5, 1.5)),
    portals: [(from: (cell: (0, 1), face: East), to: (cell: (5, 1), face: West))],
    things: [
        Lever(at: (2.5, 1.25), facing: 90, targets: ["vault"]), // one
        Light(at: (1.5, 1.5)), // two
        Enemy(kind: "brute", at: (4.5, 1.5)), // three
        Exit(at: (4.5, 1.5)), // four
    ],
)"#######;

fn all_of(draft: &Draft) -> Selection {
    Selection::of_cells(draft.file(), 0, true, area(cell(0, 0), draft.file().size() - 1))
}

/// Through the clipboard's text, as between two windows.
fn copy(draft: &Draft, selection: &Selection) -> LevelFile {
    parse::strictly("", &write::level(&draft.file().copy(draft.origin(), selection).unwrap()), VERSION).unwrap()
}

fn paste(draft: &mut Draft, clip: &LevelFile, x: i32, y: i32) {
    let origin = draft.origin().clone();
    change(draft, |file| _ = file.paste(&origin, clip, 0, cell(x, y)));
}

#[test]
fn a_turn_takes_faces_slopes_doors_facings_and_portals_along() {
    let mut draft = draft_of(WIRED);
    let all = all_of(&draft);
    let motion = Motion::turn(Turn::Clockwise, [cell(0, 0), cell(5, 2)]).then(Motion::shift(DVec2::new(-1.0, 1.0)));
    change(&mut draft, |file| file.rearrange(&all, motion));
    let file = draft.file();
    assert_eq!(Vec::from_iter(file.map.iter().map(|row| row.trim_end())), ["###", "#>B", "#.#", "#D#", "#.#", "###"]);
    for turned in ["Wall(west: \"glowing\")", "towards: South", "along: EastWest", "(1, 0), face: South", "facing: 180"]
    {
        assert!(draft.text().contains(turned), "{turned} in {}", draft.text());
    }
    assert_eq!((file.player.at, file.player.facing), (DVec2::new(1.5, 2.5), 90.0));
    assert_eq!(problems(&draft), "");
}

#[test]
fn every_built_in_level_passes_check_turned_and_flipped_and_comes_back_whole() {
    for name in library::level_names() {
        let mut draft = draft_of(library::level(name).unwrap());
        let original = draft.file().clone();
        for turn in [Turn::Clockwise, Turn::FlipEastWest, Turn::FlipEastWest, Turn::Anticlockwise] {
            let all = all_of(&draft);
            let bounds = [cell(0, 0), original.size() - 1];
            let bounds = if draft.file().player.at == original.player.at {
                bounds
            } else {
                [bounds[0], cell(bounds[1].y, bounds[1].x)]
            };
            let motion = Motion::turn(turn, bounds);
            let motion = motion.then(Motion::shift(-motion.bounds(bounds)[0].as_dvec2()));
            change(&mut draft, |file| file.rearrange(&all, motion));
            assert_eq!(problems(&draft), "", "{name} after {turn:?}");
        }
        let file = draft.file();
        assert_eq!(file.portals, original.portals, "{name}");
        assert!(
            file.things.iter().zip(&original.things).all(|(now, then)| now.at().distance(then.at()) < 0.02),
            "{name}"
        );
        for storey in original.all_storeys() {
            let is_same = |(at, _)| file.tile_on(storey, at) == original.tile_on(storey, at);
            assert!(original.cells(storey).all(is_same), "{name}");
        }
    }
}

#[test]
fn a_copy_has_wires_and_portals_of_its_own() {
    let mut draft = draft_of(WIRED);
    let clip = copy(&draft, &all_of(&draft));
    paste(&mut draft, &clip, 0, 4);
    let file = draft.file();
    assert_eq!([1, 5].map(|y| file.tile_at(cell(3, y)).unwrap().name()), [Some("vault"), Some("vault2")]);
    assert_eq!([0, 4].map(|index| &file.things[index].targets()[0]), ["vault", "vault2"]);
    assert_eq!([file.portals[1].from.cell, file.portals[1].to.cell], [cell(0, 5), cell(5, 5)]);
    assert_eq!(file.legend.len(), 6);
}

#[test]
fn a_paste_into_another_level_brings_what_it_needs_and_no_loose_wire() {
    let source = draft_of(WIRED);
    let mut draft = draft_of(starter());
    paste(&mut draft, &copy(&source, &all_of(&source)), 0, 7);
    assert_eq!(
        Vec::from_iter(draft.file().kinds.keys().chain(draft.file().surfaces.keys())),
        ["brute", "gem", "glowing"]
    );
    assert!(
        draft.text().contains("\n        \"brute\": Enemy(like: \"warden\", drop: \"gem\"),\n"),
        "{}",
        draft.text()
    );
    assert!(!problems(&draft).contains("error"), "{}", problems(&draft));

    for (x, things) in [(2, 6), (3, 5)] {
        let mut draft = draft_of(starter());
        let one_end = Selection::of_cells(source.file(), 0, false, area(cell(x, 1), cell(x, 1)));
        paste(&mut draft, &copy(&source, &one_end), 2, 2);
        assert_eq!((draft.file().things.len(), draft.file().wire_names().len()), (things, 0));
        assert_eq!(problems(&draft), "");
    }
}

#[test]
fn a_blank_level_takes_the_start_of_what_is_pasted_and_shrinks_when_a_paste_is_deleted() {
    let source = draft_of(WIRED);
    let clip = copy(&source, &all_of(&source));
    let mut draft = draft_of(&empty_level("New"));
    paste(&mut draft, &clip, 0, 0);
    assert_eq!((&draft.file().map, draft.file().player.at), (&source.file().map, source.file().player.at));
    assert_eq!(problems(&draft), "");

    paste(&mut draft, &clip, 4, 6);
    change(&mut draft, |file| file.delete(&Selection::of_cells(file, 0, false, area(cell(4, 6), cell(9, 8)))));
    assert_eq!(draft.file().map, source.file().map);
}

#[test]
fn deleting_either_end_of_a_wire_or_a_portal_takes_it_away() {
    let mut draft = draft_of(WIRED);
    change(&mut draft, |file| file.delete(&Selection { cells: area(cell(3, 1), cell(3, 1)), ..Selection::default() }));
    assert_eq!((draft.file().map[1].as_str(), draft.file().things[0].targets().len()), ("#>.#.#", 0));
    draft.undo();
    change(&mut draft, |file| file.delete(&Selection { things: [0].into(), ..Selection::default() }));
    assert_eq!(draft.file().tile_at(cell(3, 1)).unwrap().name(), None);
    change(&mut draft, |file| file.paint(0, &area(cell(5, 1), cell(5, 1)), '.'));
    assert!(draft.file().portals.is_empty());
    assert_eq!(problems(&draft), "");
}

#[test]
fn comments_stay_beside_their_things_and_rows() {
    let mut draft = draft_of(WIRED);
    change(&mut draft, |file| file.delete(&Selection { things: [0, 2].into(), ..Selection::default() }));
    for edge in [Face::North, Face::West] {
        draft.resize(false, edge, 1).unwrap();
    }
    for line in ["Light(at: (2.5, 2.5)), // two", "Exit(at: (5.5, 2.5)), // four", "\" #B####\", // north"] {
        assert!(draft.text().contains(line), "{line} in {}", draft.text());
    }
    assert_eq!(draft.anchor(), cell(1, 1));
    draft.undo();
    assert_eq!(draft.anchor(), cell(0, 1));
}

#[test]
fn what_is_moved_leaves_its_surroundings_closed_and_can_move_on_without_harm() {
    let mut draft = draft_of(starter());
    let before = draft.file().clone();
    let steps = Selection::of_cells(&before, 0, false, area(cell(10, 2), cell(11, 3)));
    for shift in [-6.0, -3.0] {
        let motion = Motion::shift(DVec2::X * shift);
        draft.edit_from(Some(&before), false, |file| file.rearrange(&steps, motion)).unwrap();
    }
    assert_eq!(draft.file().map[3], "#....D,ss,,,#");
    assert!(matches!(&draft.file().things[4], Thing::Exit(exit) if exit.at == DVec2::new(8.0, 3.0)));
}
