//! Tests that take a level from its file to a compiled world.

mod examples;
mod files;
mod images;
mod kinds;
mod mazes;
mod packs;
mod reach;
mod sounds;
mod storeys;
mod textures;

use std::{fs, path::Path};

use super::Compiled;
use crate::level::Origin;

fn compile(text: &str) -> Compiled {
    Compiled::new(Origin::File("test.ron".into()), text)
}

/// Saves a level in `folder` and reads it back.
fn save_and_read(folder: &Path, bytes: impl AsRef<[u8]>) -> Compiled {
    let path = folder.join("ma forêt.ron");
    fs::write(&path, bytes).unwrap();
    Compiled::read(Origin::File(path))
}
