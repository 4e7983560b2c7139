//! Packs: all of a game goes in, and nothing outside one can be reached from it.

use std::{
    fs,
    path::{Path, PathBuf},
};

use fastrand::Rng;
use tempfile::TempDir;

use crate::{
    level::{
        Origin,
        campaign::Campaign,
        edit::Draft,
        library, limits,
        pack::{self, Pack},
    },
    world::{Compiled, Level, packing},
};

const MANIFEST: (&str, &[u8]) = ("rayhold-pack.ron", b"Pack(version: 1, start: \"level.ron\")");

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

fn pack_of(path: &Path) -> Result<Vec<u8>, String> {
    let origin = Origin::of_argument(path);
    Ok(packing::pack(&origin, &origin.read().unwrap()).map_err(|report| report.to_string())?.bytes)
}

/// Puts a pack in an empty folder, under a name that does not say what it is.
fn saved(bytes: &[u8]) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("handed on");
    fs::write(&path, bytes).unwrap();
    (folder, path)
}

fn with_wall(texture: &str) -> String {
    library::level("starter").unwrap().replacen("\"ashlar\"", &format!("\"{texture}\""), 1)
}

fn refusal(bytes: &[u8]) -> String {
    let (_folder, path) = saved(bytes);
    Level::open(path).err().expect("it is refused").to_string()
}

/// Changes the length that a zip's list claims for its last file.
fn claiming(mut zip: Vec<u8>, length: u32) -> Vec<u8> {
    let record = zip.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
    zip[record + 24..][..4].copy_from_slice(&length.to_le_bytes());
    zip
}

#[test]
fn a_campaign_opens_from_its_pack_alone_as_does_the_first_version_of_that_pack() {
    let (_folder, fresh) = saved(&pack_of(&fixture("game/campaign.ron")).unwrap());
    for path in [fresh, fixture("pack_v1.rayhold")] {
        let names: Vec<_> = Pack::open(&path).unwrap().contents().unwrap().into_keys().collect();
        let expected = ["art/green.png", "art/ogre.png", "campaign.ron", "kinds.ron", "levels/cellar.ron", "tone.ogg"];
        assert_eq!(names, expected);
        let campaign = Campaign::open(&Origin::of_argument(&path)).unwrap();
        let cellar = Origin::Packed(path.clone(), "levels/cellar.ron".into());
        assert_eq!(campaign.levels, [cellar.clone(), Origin::BuiltIn("starter".into())]);
        assert_eq!(Origin::named(cellar.to_string().as_ref()), cellar);
        let level = Level::open(&path).unwrap();
        assert!(level.kinds().enemies.contains_key("ogre") && level.world.art.sound("../tone.ogg").is_some());
    }
}

#[test]
fn names_work_in_a_pack_however_they_were_spelled() {
    for name in ["wall.png", "./é/../wall.png", "..\\maps\\wall.png", "../../up here.png", "é/no extension"] {
        let folder = tempfile::tempdir().unwrap();
        let level = Origin::File(folder.path().join("game/maps/level.ron"));
        fs::create_dir_all(level.resolve("é")).unwrap();
        fs::copy(fixture("game/art/green.png"), level.resolve(name)).unwrap();
        fs::write(level.path().unwrap(), with_wall(name)).unwrap();
        let bytes = pack_of(level.path().unwrap()).unwrap();
        drop(folder);
        let (_folder, path) = saved(&bytes);
        assert_eq!(*Level::open(&path).unwrap().dependencies, [name.replace('\\', "/")]);
        assert_eq!(pack_of(&path), Ok(bytes));
    }
}

#[test]
fn a_level_that_is_broken_or_names_a_whole_path_is_not_packed() {
    let whole = std::path::absolute(fixture("game/art/green.png")).unwrap().display().to_string();
    for (texture, cause) in [("gone.png", "cannot load the image"), (&whole, "which a pack cannot hold")] {
        let (_folder, path) = saved(with_wall(texture).as_bytes());
        assert!(pack_of(&path).unwrap_err().contains(cause), "{texture}");
    }
}

#[test]
fn nothing_outside_a_pack_can_be_named_from_it() {
    let (folder, path) = saved(b"");
    let secret = folder.path().join("secret.png");
    fs::copy(fixture("game/art/green.png"), &secret).unwrap();
    let whole = secret.display().to_string();
    for name in ["../secret.png", "a/../../secret.png", "..\\secret.png", "C:secret.png", "\\\\host\\a.png", &whole] {
        let campaign = format!("Campaign(version: 1, name: \"\", levels: [{name:?}])");
        let including = with_wall("ashlar").replace("version: 1,", &format!("version: 2, include: [{name:?}],"));
        for text in [with_wall(name), including, campaign] {
            fs::write(&path, pack::zip(&[MANIFEST, ("level.ron", text.as_bytes())]).unwrap()).unwrap();
            let origin = Origin::of_argument(&path);
            let report = if Campaign::is_one(&text) { Campaign::open(&origin).err() } else { Level::open(&path).err() };
            assert!(report.unwrap().to_string().contains("outside the pack"), "{name}");
        }
        assert!(refusal(&pack::zip(&[MANIFEST, (name, b"")]).unwrap()).contains("lies outside it"), "{name}");
    }
}

#[test]
fn a_pack_past_a_limit_or_at_fault_is_refused_by_name() {
    let level = ("level.ron", library::level("starter").unwrap().as_bytes());
    let sound = pack::zip(&[MANIFEST, level]).unwrap();
    let names: Vec<_> = (0..limits::PACK_FILES).map(|number| number.to_string()).collect();
    let crowd: Vec<_> = names.iter().map(|name| (name.as_str(), &[][..])).chain([MANIFEST]).collect();
    for (bytes, cause) in [
        (claiming(sound.clone(), 300 << 20), "pack size limit of 256 MiB"),
        (claiming(sound.clone(), 17 << 20), "file size limit of 16 MiB"),
        (claiming(sound.clone(), 10), "damaged"),
        (claiming(sound.clone(), 1 << 20), "damaged"),
        (sound[..sound.len() / 2].into(), "cut short"),
        (pack::zip(&crowd).unwrap(), "limit of 4096 files"),
        (pack::zip(&[MANIFEST, level, ("./level.ron", b"")]).unwrap(), "twice"),
        (pack::zip(&[level]).unwrap(), "no rayhold-pack.ron"),
        (pack::zip(&[MANIFEST]).unwrap(), "which is not in it"),
        (pack::zip(&[(MANIFEST.0, b"Pack(version: 2, start: 0)"), level]).unwrap(), "newer"),
    ] {
        assert!(refusal(&bytes).contains(cause), "{cause}: {}", refusal(&bytes));
    }
}

#[test]
fn a_pack_with_any_bytes_changed_gives_the_same_files_or_an_error() {
    let bytes = pack_of(&fixture("game/campaign.ron")).unwrap();
    let contents = Pack::from_bytes(bytes.clone()).unwrap().contents().unwrap();
    let mut rng = Rng::with_seed(1);
    let mut refused = 0;
    for _ in 0..5000 {
        let mut changed = bytes.clone();
        for _ in 0..rng.u8(1..4) {
            // Half of the changes fall in the list of files, which is at the end.
            let reach = if rng.bool() { 500 } else { bytes.len() };
            let from_end = rng.usize(..reach);
            changed[bytes.len() - 1 - from_end] = [0, 255, rng.u8(..)][rng.usize(..3)];
        }
        match Pack::from_bytes(changed).and_then(|pack| pack.contents()) {
            Ok(found) => assert!(found.values().all(|bytes| contents.values().any(|known| known == bytes))),
            Err(_) => refused += 1,
        }
    }
    assert!(refused > 2500, "{refused}");
}

#[test]
fn a_level_that_is_edited_in_its_pack_keeps_its_art() {
    let (folder, path) = saved(&pack_of(&fixture("game/campaign.ron")).unwrap());
    let mut draft = Draft::open(&Origin::named(&path)).unwrap();
    for (name, path) in [("In place", path), ("A copy", folder.path().join("copy.rayhold"))] {
        draft.edit(false, |file| file.name = name.into()).unwrap();
        if path.exists() { draft.save(false) } else { draft.save_as(&path, false) }.unwrap();
        assert_eq!(Level::open(&path).unwrap().name(), name);
        assert!(Compiled::read(draft.origin().clone()).level.is_some() && !draft.has_changed_on_disk());
    }
}
