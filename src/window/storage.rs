//! Settings and saves in the user's folders, or in the browser. A file that cannot be read is reported, and never overwritten.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use super::settings::Settings;
use crate::{
    engine::Save,
    level::{Origin, Report, disk, write},
};

#[derive(Resource, Clone)]
pub struct Storage {
    /// `None` for a user with no home folder.
    config: Option<PathBuf>,
    data: Option<PathBuf>,
    /// The name of the pack whose game is being played. It has saves of its own.
    pub pack: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SaveSlot {
    /// Written as each level of a campaign starts.
    Auto,
    Quick,
}

impl SaveSlot {
    fn name(self) -> &'static str {
        if self == Self::Auto { "autosave" } else { "quicksave" }
    }
}

/// The first file of a series (`NAME.ron`, `NAME-2.ron`, ...) that can be read, or else the first that is free.
pub struct Found<T> {
    path: Option<PathBuf>,
    pub value: Option<T>,
    /// What is wrong with the files that were passed over.
    pub kept: Vec<Report>,
}

impl<T> Found<T> {
    fn search(folder: Option<&Path>, name: &str, parse: impl Fn(&str, &str) -> Result<T, Report>) -> Self {
        let mut found = Self { path: None, value: None, kept: Vec::new() };
        let Some(folder) = folder else { return found };
        for number in 1..100 {
            let path = folder.join(if number == 1 { format!("{name}.ron") } else { format!("{name}-{number}.ron") });
            let origin = Origin::File(path.clone());
            match disk::exists(&path).then(|| parse(&origin.to_string(), &origin.read()?)).transpose() {
                Ok(value) => return Self { path: Some(path), value, ..found },
                Err(report) => found.kept.push(report),
            }
        }
        found
    }

    fn replace(&self, text: &str) -> Result<(), String> {
        store(self.path.as_deref(), text).map(drop)
    }

    pub fn modified(&self) -> Option<std::time::Duration> {
        Some(disk::stamp(self.value.as_ref().and(self.path.as_ref())?)?.modified)
    }
}

impl Storage {
    pub fn of_user() -> Self {
        if cfg!(browser) {
            return Self::in_folder(Path::new(".rayhold"));
        }
        let folders = directories::ProjectDirs::from("", "", "Rayhold");
        let (config, data) = folders.map(|folders| (folders.config_dir().into(), folders.data_dir().into())).unzip();
        Self { config, data, pack: None }
    }

    pub fn in_folder(folder: &Path) -> Self {
        Self { config: Some(folder.into()), data: Some(folder.into()), pack: None }
    }

    fn saves(&self) -> Option<PathBuf> {
        let data = self.data.as_ref()?;
        Some(self.pack.as_ref().map_or(data.clone(), |pack| data.join("packs").join(pack)))
    }

    /// Where the editor's unsaved work is kept.
    pub fn drafts(&self) -> Option<PathBuf> {
        Some(self.data.as_ref()?.join("drafts"))
    }

    pub fn settings(&self) -> Found<Settings> {
        Found::search(self.config.as_deref(), "settings", Settings::parse)
    }

    pub fn store_settings(&self, settings: &Settings) -> Result<(), String> {
        self.settings().replace(&write::document(settings))
    }

    /// Whether there is a file in the slot, readable or not.
    pub fn has_save(&self, slot: SaveSlot) -> bool {
        self.saves().is_some_and(|folder| disk::exists(&folder.join(slot.name()).with_extension("ron")))
    }

    /// A save counts only if the game in `ecs` could load it.
    pub fn save(&self, slot: SaveSlot, ecs: &World) -> Found<Save> {
        Found::search(self.saves().as_deref(), slot.name(), |name, text| Save::parse(name, text)?.checked(ecs))
    }

    /// Returns what is wrong with any files that it had to leave alone.
    pub fn store_save(&self, slot: SaveSlot, save: &Save, ecs: &World) -> Result<Vec<Report>, String> {
        let found = self.save(slot, ecs);
        found.replace(save.text()).map(|()| found.kept)
    }

    /// A name for a new screenshot, in the user's pictures if they have such a folder.
    pub fn screenshot_path(&self) -> Option<PathBuf> {
        let pictures = directories::UserDirs::new().and_then(|user| Some(user.picture_dir()?.to_owned()));
        let folder = pictures.or_else(|| Some(self.data.as_ref()?.join("screenshots")))?;
        free_path(&folder, "rayhold", "png")
    }

    /// Keeps a save for `rayhold render --save`, in a new file.
    pub fn store_frame(&self, save: &Save) -> Result<PathBuf, String> {
        let path = self.data.as_ref().and_then(|data| free_path(&data.join("frames"), "frame", "ron"));
        store(path.as_deref(), save.text()).map(Path::to_owned)
    }
}

fn free_path(folder: &Path, name: &str, extension: &str) -> Option<PathBuf> {
    (1..100_000).map(|number| folder.join(format!("{name}-{number}.{extension}"))).find(|path| !disk::exists(path))
}

fn store<'a>(path: Option<&'a Path>, text: &str) -> Result<&'a Path, String> {
    let path = path.ok_or("there is no user folder to write to")?;
    disk::write_atomically(path, text.as_bytes())
        .map_err(|cause| format!("cannot write {}: {cause}", path.display()))?;
    Ok(path)
}
