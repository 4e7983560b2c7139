//! The editor's operations, without a window.

use std::{fs, path::PathBuf};

use fastrand::Rng;
use glam::{DVec2, IVec2};

use super::{
    Draft, Unsaved,
    operations::{Characters, line, rectangle},
};
use crate::level::{
    Face, LevelFile, Origin, PortalEnd, library,
    things::{Lever, Light, Thing},
    tiles::{Door, Lift, TileSpec},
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

fn random_edit(file: &mut LevelFile, rng: &mut Rng) {
    let size = file.size();
    let [one, other] = [(); 2].map(|()| IVec2::new(rng.i32(-1..=size.x), rng.i32(-1..=size.y)));
    let (key, face) = (rng.choice(file.legend.keys().copied().collect::<Vec<_>>()).unwrap(), Face::ALL[rng.usize(..4)]);
    let thing = rng.usize(..file.things.len().max(1));
    let at = one.as_dvec2() + 0.25;
    match rng.u8(..15) {
        0 => file.paint(&line(one, other), key),
        1 => file.paint(&rectangle(one, other, rng.bool()), if rng.bool() { key } else { ' ' }),
        2 => file.paint(&Characters::of(file).region(one), key),
        3 => file.resize(face, rng.i32(-2..=3)),
        4 => file.things.push(Thing::Lever(Lever { at, ..Lever::default() })),
        5 => file.things.insert(thing, Thing::Light(Light { at, path: vec![DVec2::ONE], ..Light::default() })),
        6 if !file.things.is_empty() => _ = file.things.remove(thing),
        7 => file.things.get_mut(thing).into_iter().for_each(|thing| *thing.at_mut() = at),
        8 => file.link_portal(PortalEnd { cell: one, face, storey: 0 }, PortalEnd { cell: other, face, storey: 0 }),
        9 => _ = file.link_switch(thing, one),
        10 => _ = file.add_tile(TileSpec::Door(Door::default())),
        11 => match file.legend.get_mut(&key) {
            Some(TileSpec::Wall(wall)) => {
                (wall.height, wall.texture) = (rng.bool().then_some(1.5), rng.bool().then(|| "x\"y".into()))
            }
            Some(TileSpec::Open(open)) => open.lift = rng.bool().then(Lift::default),
            _ => {}
        },
        12 if file.legend.len() > 1 && !file.uses_tile(key) => _ = file.legend.remove(&key),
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
    for seed in 0..40 {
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
        draft.edit(false, |file| file.paint(&[IVec2::new(2, 2)], '#')).unwrap();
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
        draft.edit(false, |file| file.resize(edge, 2)).unwrap();
    }
    let after = draft.file();
    assert_eq!(after.size(), before.size() + 4);
    for storey in before.all_storeys() {
        for (cell, character) in before.cells(storey).filter(|&(_, character)| character != ' ') {
            assert_eq!(after.character(storey, cell + 2), character, "at {cell} of storey {storey}");
            assert!(after.uses_tile(character));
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
    assert_eq!(Characters::of(&file).get(IVec2::new(7, 4)), Some('D'));
}

#[test]
fn wiring_a_lever_names_only_that_door_and_unwiring_frees_it() {
    let mut file = Draft::open(&Origin::BuiltIn("starter".into())).unwrap().file().clone();
    file.things = vec![Thing::Lever(Lever::default())];
    file.link_switch(0, IVec2::new(5, 3)).unwrap();
    assert_eq!(
        (file.things[0].targets(), file.tile_at(IVec2::new(5, 3)).unwrap().name()),
        (&["link1".to_owned()][..], Some("link1"))
    );
    assert_eq!(file.legend[&'D'].name(), None);

    file.link_switch(0, IVec2::new(5, 3)).unwrap();
    assert!(file.things[0].targets().is_empty() && file.legend.values().all(|tile| tile.name().is_none()));
}

#[test]
fn a_tile_is_in_use_on_the_map_or_under_another() {
    let mut file = Draft::open(&Origin::BuiltIn("starter".into())).unwrap().file().clone();
    let ground = file.add_tile(TileSpec::Open(Default::default())).unwrap();
    assert_eq!([file.uses_tile('#'), file.uses_tile(ground)], [true, false]);
    file.add_tile(TileSpec::Door(Door { on: Some(ground), ..Door::default() }));
    assert!(file.uses_tile(ground));
}

#[test]
fn a_line_has_no_diagonal_gap() {
    let cells = line(IVec2::new(5, -1), IVec2::new(-2, 3));
    assert_eq!((cells.len(), cells[11]), (12, IVec2::new(-2, 3)));
    assert!(cells.windows(2).all(|pair| pair[0].manhattan_distance(pair[1]) == 1));
}
