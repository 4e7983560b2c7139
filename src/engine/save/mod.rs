//! A game at one moment, as versioned RON. It carries its level's text, so it outlives changes to that level.

mod capture;
mod checks;
mod registry;
mod restore;
mod version_1;

use std::{collections::BTreeMap, path::Path};

use bevy_ecs::prelude::*;
use glam::IVec2;
use serde::{Deserialize, Serialize};

use super::{Clock, Difficulty, Id, Outcome};
use crate::{
    level::{Origin, Report, disk, parse, text, things::Components},
    world::Level,
};
pub use registry::{SaveApp, SavedEntity};

const VERSION: u32 = 2;

/// A game at one moment: the level's text, its changed cells, and every entity that has an [`Id`].
///
/// Of each entity it keeps the engine's components, those that the level names on any of its things, and those given
/// to [`SaveApp::save_component`]. Images and sounds are read from their files again.
#[derive(Clone)]
pub struct Save {
    /// What to call it in a report.
    name: String,
    text: String,
    file: SaveFile,
    /// Its level, if that is compiled already.
    level: Option<Level>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SaveFile {
    version: u32,
    origin: Origin,
    difficulty: Difficulty,
    outcome: Outcome,
    clock: Clock,
    #[serde(default)]
    cells: Vec<(IVec2, char)>,
    /// The changed cells above the ground, each with its storey first.
    #[serde(default)]
    upper_cells: Vec<(u8, IVec2, char)>,
    #[serde(default)]
    resources: Components,
    /// The components that were being saved. An entity that lacks one of these has lost it in play.
    types: Vec<String>,
    entities: Vec<EntityEntry>,
    /// The level's text, line by line.
    level: Vec<String>,
    /// The same of each file that it includes.
    #[serde(default)]
    included: BTreeMap<String, Vec<String>>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct EntityEntry {
    id: Id,
    #[serde(default)]
    components: Components,
}

impl Save {
    /// The game as it stands. A system can take `&World` as its only parameter, or queue a command that calls this.
    ///
    /// # Errors
    /// If a saved component holds something that cannot be written, such as a `Handle`, or the save would be too large.
    pub fn capture(ecs: &World) -> Result<Self, Report> {
        capture::capture(ecs).map_err(|cause| Report::about("save", format!("the game cannot be saved: {cause}")))
    }

    /// The save as RON.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Reads a save of this or any earlier release. `name` is what to call it in a report.
    ///
    /// # Errors
    /// If the text is not a save, or is from a later release.
    pub fn parse(name: &str, text: &str) -> Result<Self, Report> {
        let text = text::decode(text.as_bytes());
        let file = match parse::version(&text) {
            Some(1) => version_1::read(name, &text)?,
            _ => parse::strictly(name, &text, VERSION)?,
        };
        Ok(Self { name: name.into(), text, file, level: None })
    }

    /// Reads a save from a file.
    ///
    /// # Errors
    /// If the file cannot be read, is not a save, or is from a later release.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Report> {
        let name = path.as_ref().display().to_string();
        let text =
            text::read(path.as_ref()).map_err(|cause| Report::about(&name, format!("cannot read {name}: {cause}")))?;
        Self::parse(&name, &text)
    }

    /// Writes the save to a file in one step, so that a crash leaves the old contents or the new.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> std::io::Result<()> {
        disk::write_atomically(path.as_ref(), self.text.as_bytes())
    }

    /// Replaces whatever is being played, at once. In a system, use [`load_game`](super::LevelCommands::load_game).
    ///
    /// # Errors
    /// If the save is damaged, holds a component that this game does not save, or its level no longer compiles.
    /// Nothing has changed then.
    pub fn restore(&self, ecs: &mut World) -> Result<(), Report> {
        restore::Decoded::new(self, ecs)?.apply(self, ecs);
        Ok(())
    }

    /// The same save with its level compiled, if [`Self::restore`] would succeed.
    pub(crate) fn checked(self, ecs: &World) -> Result<Self, Report> {
        let level = restore::Decoded::new(&self, ecs)?.level;
        Ok(Self { level: Some(level), ..self })
    }

    pub(crate) fn origin(&self) -> &Origin {
        &self.file.origin
    }
}
