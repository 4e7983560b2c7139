//! The levels and assets that are built into the binary.

use std::{collections::BTreeMap, sync::LazyLock};

use include_dir::{Dir, include_dir};
use serde::de::DeserializeOwned;

use super::{SpriteSpec, SurfaceSpec, parse};

static ASSETS: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets");
static LEVELS: Dir = include_dir!("$CARGO_MANIFEST_DIR/levels");

pub static SURFACES: LazyLock<BTreeMap<String, SurfaceSpec>> = LazyLock::new(|| manifest("surfaces.ron"));
pub static SPRITES: LazyLock<BTreeMap<String, SpriteSpec>> = LazyLock::new(|| manifest("sprites.ron"));

/// The textures of the classic tutorials, which are computed and have no image.
pub const FORMULAS: [&str; 8] =
    ["xor", "xor_green", "cross", "gradient_grey", "gradient_yellow", "gradient_red", "red_bricks", "flat_grey"];

fn manifest<T: DeserializeOwned>(name: &str) -> T {
    let text = asset(name).and_then(|bytes| str::from_utf8(bytes).ok()).expect("the manifest is built in");
    parse::options().from_str(text).expect("the generator writes valid manifests")
}

/// A file of assets/, such as `sounds/door.wav`.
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

/// Whether a surface or sprite name is meant as a file.
pub fn is_image_path(name: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, extension)| {
        (3..=4).contains(&extension.len()) && extension.bytes().all(|byte| byte.is_ascii_alphabetic())
    })
}
