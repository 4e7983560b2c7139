//! The editor's operations, without a window.

mod arranging;
mod building;
mod files;

use std::{fs, path::PathBuf};

use fastrand::Rng;
use glam::{DVec2, IVec2};

use super::{
    Draft, Unsaved,
    building::Piece,
    flights::Flight,
    map::Characters,
    parts::Part,
    selection::{Motion, Selection, Turn},
    shapes::{Region, line, rectangle},
};
use crate::{
    level::{
        Face, LevelFile, Origin, PortalEnd, library,
        things::{Lever, Light, Thing},
        tiles::{Door, Lift, TileSpec},
    },
    world::Compiled,
};

const CRAMPED: &str =
    "Level(version:1,legend:{'#':Wall(height:Some(2)),'.':Open()/*a*/},map:[\"###\",\"#.\"],player:(at:(1.5,1.5)))";

fn on_disk(bytes: &[u8]) -> (tempfile::TempDir, PathBuf, Draft) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("level.ron");
    fs::write(&path, bytes).unwrap();
    let draft = Draft::open(&Origin::File(path.clone())).unwrap();
    (folder, path, draft)
}

fn starter() -> &'static str {
    library::level("starter").unwrap()
}

fn cell(x: i32, y: i32) -> IVec2 {
    IVec2::new(x, y)
}

fn area(one: IVec2, other: IVec2) -> Region {
    rectangle(one, other, true).into_iter().collect()
}

fn draft_of(text: &str) -> Draft {
    Draft::new(&Origin::File("test.ron".into()), text.into()).unwrap()
}

fn change(draft: &mut Draft, change: impl FnOnce(&mut LevelFile)) {
    draft.edit(false, change).unwrap();
}

/// What `rayhold check` says, which includes an exit that cannot be reached.
fn problems(draft: &Draft) -> String {
    Compiled::new(draft.origin().clone(), draft.text()).report.to_string()
}

fn random_edit(file: &mut LevelFile, rng: &mut Rng) {
    let size = file.size();
    let [one, other] = [(); 2].map(|()| IVec2::new(rng.i32(-1..=size.x), rng.i32(-1..=size.y)));
    let key = rng.choice(file.legend.keys().copied().collect::<Vec<_>>()).unwrap_or(' ');
    let face = Face::ALL[rng.usize(..4)];
    let thing = rng.usize(..file.things.len().max(1));
    let at = one.as_dvec2() + 0.25;
    let storey = rng.u8(file.all_storeys());
    let selection = Selection::of_cells(file, storey, rng.bool(), area(one, other));
    let origin = Origin::File("test.ron".into());
    match rng.u8(..27) {
        0 => file.paint(storey, &line(one, other).into_iter().collect(), key),
        1 => file.paint(storey, &selection.cells, if rng.bool() { key } else { ' ' }),
        2 => file.paint(storey, &Characters::of(file, storey).region(one), key),
        3 => _ = file.resize(face, rng.i32(-2..=3)),
        14 => file.draw_room(storey, one, other, None),
        15 => file.raise(storey, &selection.cells, rng.choice([Part::Whole, Part::Ceiling, Part::Top]).unwrap(), 0.25),
        16 => _ = file.build_flight(rng.choice([Flight::Stair, Flight::Ramp]).unwrap(), storey, one, other),
        17 => _ = file.build_bridge(storey, one, other),
        18 => file.rearrange(&selection, Motion::turn(Turn::Clockwise, [one.min(other), one.max(other)])),
        19 => file.delete(&selection),
        20 => file.copy(&origin, &selection).into_iter().for_each(|clip| _ = file.paste(&origin, &clip, storey, one)),
        21 => file.set_surface(storey, &selection.cells, rng.choice([Part::Floor, Part::Face(face)]).unwrap(), "ice"),
        22 => file.build(storey, &area(one, one), &rng.choice([Piece::Step, Piece::Lift, Piece::Door(None)]).unwrap()),
        23 => _ = file.add_storey(file.next_base()),
        24 => file.remove_storey(storey),
        25 => _ = file.surfaces.insert(format!("own{thing}"), Default::default()),
        4 => file.things.push(Thing::Lever(Lever { at, ..Lever::default() })),
        5 => file.things.insert(thing, Thing::Light(Light { at, path: vec![DVec2::ONE], ..Light::default() })),
        6 if !file.things.is_empty() => _ = file.things.remove(thing),
        7 => file.things.get_mut(thing).into_iter().for_each(|thing| *thing.at_mut() = at),
        8 => file.link_portal(PortalEnd { cell: one, face, storey: 0 }, PortalEnd { cell: other, face, storey: 0 }),
        9 => _ = file.link_switch(thing, storey, one),
        10 => _ = file.add_tile(TileSpec::Door(Door::default())),
        11 => match file.legend.get_mut(&key) {
            Some(TileSpec::Wall(wall)) => {
                (wall.height, wall.texture) = (rng.bool().then_some(1.5), rng.bool().then(|| "x\"y".into()))
            }
            Some(TileSpec::Open(open)) => open.lift = rng.bool().then(Lift::default),
            _ => {}
        },
        12 if file.legend.len() > 1 && !file.used_keys().contains(&key) => _ = file.legend.remove(&key),
        13 => {
            for thing in &mut file.things {
                if let Thing::Light(light) = thing {
                    light.path.resize(rng.usize(..4), at);
                }
            }
        }
        _ => (file.player.facing, file.sky) = (rng.i32(0..360).into(), rng.bool().then(|| "night".into())),
    }
}

#[test]
fn random_edits_keep_every_comment_save_whole_and_undo_to_the_start() {
    for seed in 0..90 {
        let original = [starter(), CRAMPED, library::level("lab").unwrap()][seed as usize % 3];
        let (_folder, path, mut draft) = on_disk(original.as_bytes());
        let mut rng = Rng::with_seed(seed);
        for _ in 0..40 {
            let continues = rng.u8(..4) == 0;
            let before = draft.text().to_owned();
            draft
                .edit(continues, |file| random_edit(file, &mut rng))
                .unwrap_or_else(|error| panic!("seed {seed}: {error}\n{before}"));
        }
        let edited = draft.text().to_owned();
        for comment in original.lines().filter_map(|line| Some(line.split_once("//")?.1)) {
            assert!(edited.contains(comment), "seed {seed} lost{comment}");
        }
        draft.save(false).unwrap();
        assert_eq!(Draft::open(&Origin::File(path)).unwrap().file(), draft.file());

        while draft.can_undo() {
            draft.undo();
        }
        assert_eq!(draft.text(), original);
        while draft.can_redo() {
            draft.redo();
        }
        assert_eq!(draft.text(), edited);
    }
}

#[test]
fn one_painted_cell_changes_one_character_in_any_encoding() {
    let text = starter().replace("Starter", "Café");
    let windows = text.replace('\n', "\r\n");
    for bytes in [
        text.clone().into_bytes(),
        format!("\u{feff}{windows}").into_bytes(),
        format!("\u{feff}{windows}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        encoding_rs::WINDOWS_1252.encode(&windows).0.into(),
    ] {
        let (_folder, path, mut draft) = on_disk(&bytes);
        draft.edit(false, |file| file.paint(0, &area(cell(2, 2), cell(2, 2)), '#')).unwrap();
        draft.save(false).unwrap();
        let saved = fs::read(path).unwrap();
        assert_eq!((saved.len(), saved.iter().zip(&bytes).filter(|(new, old)| new != old).count()), (bytes.len(), 1));
    }
}

#[test]
fn storeys_stay_over_their_ground_when_the_map_grows_and_their_tiles_count_as_used() {
    let mut draft = Draft::open(&Origin::BuiltIn("viaduct".into())).unwrap();
    let before = draft.file().clone();
    for edge in Face::ALL {
        draft.resize(false, edge, 2).unwrap();
    }
    let after = draft.file();
    let used = after.used_keys();
    assert_eq!(after.size(), before.size() + 4);
    for storey in before.all_storeys() {
        for (cell, character) in before.cells(storey).filter(|&(_, character)| character != ' ') {
            assert_eq!(after.character(storey, cell + 2), character, "at {cell} of storey {storey}");
            assert!(used.contains(&character));
        }
    }
}

#[test]
fn a_new_thing_is_one_new_line() {
    let mut draft = Draft::open(&Origin::BuiltIn("starter".into())).unwrap();
    draft
        .edit(false, |file| file.things.push(Thing::Lever(Lever { at: DVec2::splat(2.5), ..Lever::default() })))
        .unwrap();
    assert_eq!(draft.text().replace("        Lever(at: (2.5, 2.5)),\n", ""), starter());
}

#[test]
fn a_file_that_changed_on_disk_is_overwritten_only_when_told() {
    let (_folder, path, mut draft) = on_disk(starter().as_bytes());
    fs::write(&path, "theirs").unwrap();
    assert_eq!(draft.save(false), Err(Unsaved::ChangedOnDisk));
    assert_eq!(fs::read_to_string(&path).unwrap(), "theirs");
    draft.save(true).unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), starter());
}

#[test]
fn a_built_in_level_is_saved_as_a_copy() {
    let (_folder, path, _) = on_disk(CRAMPED.as_bytes());
    let mut draft = Draft::open(&Origin::BuiltIn("starter".into())).unwrap();
    assert_eq!((draft.save(true), draft.save_as(&path, false)), (Err(Unsaved::NeedsPath), Err(Unsaved::Exists)));
    draft.save_as(&path, true).unwrap();
    assert_eq!(draft.origin(), &Origin::File(path));
}

#[test]
fn growing_the_map_north_and_west_keeps_everything_on_its_cell() {
    let mut file = Draft::open(&Origin::BuiltIn("starter".into())).unwrap().file().clone();
    file.resize(Face::West, 2);
    file.resize(Face::North, 1);
    assert_eq!(
        (file.size(), file.player.at, file.things[0].at()),
        (IVec2::new(15, 7), DVec2::new(3.5, 4.5), DVec2::new(6.6, 3.4))
    );
    assert_eq!(file.character(0, cell(7, 4)), 'D');
}

#[test]
fn wiring_a_lever_names_only_that_door_and_unwiring_frees_it() {
    let mut draft = draft_of(starter());
    change(&mut draft, |file| {
        file.things = vec![Thing::Lever(Lever::default())];
        file.paint(0, &area(cell(5, 2), cell(5, 2)), 'D');
    });
    let unwired = draft.text().to_owned();
    change(&mut draft, |file| file.link_switch(0, 0, cell(5, 3)).unwrap());
    let name_at = |y| draft.file().tile_at(cell(5, y)).unwrap().name();
    assert_eq!(draft.file().things[0].targets(), ["link"]);
    assert_eq!([name_at(3), name_at(2)], [Some("link"), None]);

    change(&mut draft, |file| file.link_switch(0, 0, cell(5, 3)).unwrap());
    assert_eq!(draft.text(), unwired.replace("(0.0, 0.0))", "(0.0, 0.0), targets: [])"));
}

#[test]
fn a_tile_is_in_use_on_the_map_or_under_another() {
    let mut file = Draft::open(&Origin::BuiltIn("starter".into())).unwrap().file().clone();
    let ground = file.add_tile(TileSpec::Open(Default::default())).unwrap();
    assert_eq!(['#', ground].map(|key| file.used_keys().contains(&key)), [true, false]);
    file.place(0, [(cell(2, 2), TileSpec::Door(Door { on: Some(ground), ..Door::default() }))]);
    assert!(file.used_keys().contains(&ground));
}

#[test]
fn a_line_has_no_diagonal_gap() {
    let cells = line(IVec2::new(5, -1), IVec2::new(-2, 3));
    assert_eq!((cells.len(), cells[11]), (12, IVec2::new(-2, 3)));
    assert!(cells.windows(2).all(|pair| pair[0].manhattan_distance(pair[1]) == 1));
}
