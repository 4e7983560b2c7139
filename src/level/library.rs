//! The levels and assets that are built into the binary.

use std::{collections::BTreeMap, sync::LazyLock};

use include_dir::{Dir, include_dir};
use serde::de::DeserializeOwned;

use super::{SpriteSpec, SurfaceSpec, parse};

static ASSETS: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets");
static LEVELS: Dir = include_dir!("$CARGO_MANIFEST_DIR/levels");

pub static SURFACES: LazyLock<BTreeMap<String, SurfaceSpec>> = LazyLock::new(|| manifest("surfaces.ron"));
pub static SPRITES: LazyLock<BTreeMap<String, SpriteSpec>> = LazyLock::new(|| manifest("sprites.ron"));

/// Each sound of a step, with the surfaces that make it.
static FOOTSTEPS: LazyLock<BTreeMap<String, Vec<String>>> = LazyLock::new(|| manifest("footsteps.ron"));

/// The textures of the classic tutorials, which are computed and have no image.
pub const FORMULAS: [&str; 8] =
    ["xor", "xor_green", "cross", "gradient_grey", "gradient_yellow", "gradient_red", "red_bricks", "flat_grey"];

/// A RON file of assets/.
pub fn manifest<T: DeserializeOwned>(name: &str) -> T {
    let text = asset(name).and_then(|bytes| str::from_utf8(bytes).ok()).expect("the manifest is built in");
    parse::options().from_str(text).expect("the built-in manifests are tested")
}

/// A file of assets/, such as `sounds/door.ogg`.
pub fn asset(path: &str) -> Option<&'static [u8]> {
    ASSETS.get_file(path).map(|file| file.contents())
}

/// The text of a built-in level.
pub fn level(name: &str) -> Option<&'static str> {
    LEVELS.get_file(format!("{name}.ron"))?.contents_utf8()
}

pub fn level_names() -> Vec<&'static str> {
    let mut names: Vec<_> = LEVELS.files().filter_map(|file| file.path().to_str()?.strip_suffix(".ron")).collect();
    names.sort_unstable();
    names
}

/// Every built-in surface, skies and formulas included.
pub fn surface_names() -> impl Iterator<Item = &'static str> {
    SURFACES.keys().map(String::as_str).chain(FORMULAS)
}

pub fn is_sky(name: &str) -> bool {
    SURFACES.get(name).is_some_and(|surface| surface.image.starts_with("skies/"))
}

/// The names of the files in a folder of assets/, without their extensions.
fn names_in(folder: &str) -> impl Iterator<Item = &'static str> {
    let files = ASSETS.get_dir(folder).into_iter().flat_map(Dir::files);
    files.filter_map(|file| file.path().file_stem()?.to_str())
}

pub fn sound_names() -> impl Iterator<Item = &'static str> {
    names_in("sounds")
}

/// The sound of a step on a built-in surface, unless it is that of stone.
pub fn footstep(surface: &str) -> Option<&'static str> {
    let found = FOOTSTEPS.iter().find(|(_, surfaces)| surfaces.iter().any(|other| other == surface));
    found.map(|(sound, _)| sound.as_str())
}

/// The pictures of weapons in the hand and of icons, as sprites named `hud/lantern` and so on.
pub static HUD_SPRITES: LazyLock<BTreeMap<String, SpriteSpec>> = LazyLock::new(|| {
    let entry =
        |name| (format!("hud/{name}"), SpriteSpec { image: format!("hud/{name}.png"), ..SpriteSpec::default() });
    names_in("hud").map(entry).collect()
});

pub fn sprite(name: &str) -> Option<&'static SpriteSpec> {
    SPRITES.get(name).or_else(|| HUD_SPRITES.get(name))
}

/// Whether a built-in surface or sprite has this name.
pub fn has_picture(name: &str) -> bool {
    surface_names().any(|known| known == name) || sprite(name).is_some()
}

/// Whether the name of a surface, sprite or sound is meant as a file.
pub fn is_file_path(name: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, extension)| {
        (3..=4).contains(&extension.len()) && extension.bytes().all(|byte| byte.is_ascii_alphabetic())
    })
}
