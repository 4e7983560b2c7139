//! Saving somewhere else, a file that has gone, and renaming.

use std::fs;

use super::{cell, change, on_disk, problems, starter};
use crate::level::{
    Origin,
    edit::{Draft, Presence, names::Role, selection::Selection},
};

const WITH_FILES: &str = r#"Level(
    version: 2,
    sky: "art/mine.png",
    include: ["shared.ron"],
    surfaces: {"own.png": (image: "art/mine.png", variants: ["ice", "art\\mine.png"], decals: ["moss"])},
    sprites: {"post": (image: "art/mine.png")},
    kinds: {"gem": Pickup(sprite: "art/mine.png"), "ghost": Enemy(sprites: (idle: "post"), drop: "gem")},
    legend: {'#': Wall(texture: "art/mine.png", top: "own.png"), '.': Open(floor: "grass")}, // mine
    map: ["..#"],
    player: (at: (0.5, 0.5)),
    things: [Prop(sprite: "art/mine.png", at: (1.5, 0.5)), Enemy(kind: "ghost", at: (1.5, 0.5))],
)"#;

fn with_files() -> (tempfile::TempDir, Draft) {
    let (folder, _, draft) = on_disk(WITH_FILES.as_bytes());
    fs::create_dir(folder.path().join("art")).unwrap();
    image::RgbImage::new(2, 2).save(folder.path().join("art/mine.png")).unwrap();
    fs::write(folder.path().join("shared.ron"), "Kinds(version: 1)").unwrap();
    assert_eq!(problems(&draft), "");
    (folder, draft)
}

#[test]
fn saving_in_another_folder_rewrites_every_path_and_so_does_the_history() {
    let (folder, mut draft) = with_files();
    change(&mut draft, |file| file.sky = None);
    draft.save_as(&folder.path().join("levels/keep.ron"), false).unwrap();
    assert!(draft.is_saved());
    assert_eq!(problems(&Draft::open(draft.origin()).unwrap()), "");

    draft.undo();
    let expected = WITH_FILES.replace("art\\\\", "art/").replace("art/", "../art/").replace("shared", "../shared");
    assert_eq!(draft.text(), expected);
    draft.save_as(&folder.path().join("art/keep.ron"), false).unwrap();
    assert_eq!(draft.file().sky.as_deref(), Some("mine.png"));
    assert_eq!(problems(&draft), "");
}

#[test]
fn a_paste_into_a_level_in_another_folder_finds_its_images() {
    let (folder, source) = with_files();
    let all = Selection::of_everything(source.file());
    let clip = source.file().copy(source.origin(), &all).unwrap();
    let origin = Origin::File(folder.path().join("art/other.ron"));
    let mut draft = Draft::new(&origin, starter().into()).unwrap();
    change(&mut draft, |file| _ = file.paste(&origin, &clip, 0, cell(6, 4)));
    assert!(draft.text().contains("texture: \"mine.png\""), "{}", draft.text());
    assert_eq!(problems(&draft), "");
}

#[test]
fn a_rename_reaches_every_use() {
    let (_folder, mut draft) = with_files();
    for (role, old) in [(Role::Surface, "own.png"), (Role::Sprite, "post"), (Role::Kind, "gem"), (Role::Kind, "ghost")]
    {
        change(&mut draft, |file| file.rename(role, old, &format!("new {old}s")));
        assert!(!draft.text().contains(&format!("\"{old}\"")), "{}", draft.text());
        assert_eq!(problems(&draft), "");
    }
}

#[test]
fn a_level_whose_file_is_renamed_counts_as_unsaved_until_it_is_written_again() {
    let (folder, path, mut draft) = on_disk(starter().as_bytes());
    fs::rename(&path, folder.path().join("elsewhere.ron")).unwrap();
    assert!(draft.look_for_file());
    assert_eq!((draft.presence(), draft.is_saved()), (Presence::Gone, false));
    draft.save(false).unwrap();
    assert!(draft.is_saved());
    assert_eq!(fs::read_to_string(path).unwrap(), starter());
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_said_and_the_work_stays_unsaved() {
    use crate::level::edit::Unsaved;
    let mut draft = super::draft_of(starter());
    assert_eq!(draft.save(false), Err(Unsaved::NeedsPath));
    change(&mut draft, |file| file.name = "Mine".into());
    let Err(Unsaved::Failed(why)) = draft.save_as("/dev/full".as_ref(), true) else { panic!("it was saved") };
    assert!(why.contains("No space left"), "{why}");
    assert!(!draft.is_saved());
}
