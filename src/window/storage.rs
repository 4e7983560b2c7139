//! Settings and saves in the user's folders, or in the browser. A file that cannot be read is reported, and never overwritten.

use std::{
    cmp::Reverse,
    path::{Path, PathBuf},
};

use bevy::prelude::*;

use super::{recent::RecentLevels, settings::Settings};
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

/// Of one slot. Each level outside the campaign has a quick save of its own.
const MOST_SAVES: usize = 1000;

fn numbered(folder: &Path, name: &str, number: usize) -> PathBuf {
    folder.join(if number == 1 { format!("{name}.ron") } else { format!("{name}-{number}.ron") })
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
            let path = numbered(folder, name, number);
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

    pub fn recent_levels(&self) -> Found<RecentLevels> {
        Found::search(self.data.as_deref(), "recent", RecentLevels::parse)
    }

    pub fn store_recent_levels(&self, levels: &RecentLevels) -> Result<(), String> {
        self.recent_levels().replace(&write::document(levels))
    }

    /// Whether the slot's first file is there, readable or not.
    pub fn has_save(&self, slot: SaveSlot) -> bool {
        self.saves().is_some_and(|folder| disk::exists(&numbered(&folder, slot.name(), 1)))
    }

    /// The files of a slot that are there, and the first that is free.
    fn series(&self, slot: SaveSlot) -> (Vec<PathBuf>, Option<PathBuf>) {
        let Some(folder) = self.saves() else { return (Vec::new(), None) };
        let listed = disk::list(&folder);
        let all = (1..=MOST_SAVES).map(|number| numbered(&folder, slot.name(), number));
        let (taken, free): (Vec<_>, Vec<_>) = all.partition(|path| listed.contains(path));
        (taken, free.into_iter().next())
    }

    /// Every save that can be read, the newest first, and what is wrong with the others.
    pub fn all_saves(&self) -> (Vec<(SaveSlot, Save)>, Vec<Report>) {
        let of_slot = |slot| self.series(slot).0.into_iter().map(move |path| (slot, path));
        let mut files: Vec<_> = of_slot(SaveSlot::Quick).chain(of_slot(SaveSlot::Auto)).collect();
        files.sort_by_cached_key(|(_, path)| Reverse(disk::stamp(path).map(|stamp| stamp.modified)));
        let mut unreadable = Vec::new();
        let read = |(slot, path)| Some((slot, Save::open(path).map_err(|report| unreadable.push(report)).ok()?));
        (files.into_iter().filter_map(read).collect(), unreadable)
    }

    /// The first save of a slot whose level is wanted, and that the game in `ecs` could load.
    pub fn save(&self, slot: SaveSlot, is_wanted: impl Fn(&Origin) -> bool, ecs: &World) -> Found<Save> {
        let (taken, free) = self.series(slot);
        let mut kept = Vec::new();
        for path in taken {
            match Save::open(&path).and_then(|save| is_wanted(save.origin()).then(|| save.checked(ecs)).transpose()) {
                Ok(None) => {}
                Ok(value) => return Found { path: Some(path), value, kept },
                Err(report) => kept.push(report),
            }
        }
        Found { path: free, value: None, kept }
    }

    /// Writes over the save whose level `replaces` picks, or else a new file.
    ///
    /// Returns what is wrong with any files that it had to leave alone.
    pub fn store_save(
        &self,
        slot: SaveSlot,
        save: &Save,
        replaces: impl Fn(&Origin) -> bool,
        ecs: &World,
    ) -> Result<Vec<Report>, String> {
        let found = self.save(slot, replaces, ecs);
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

/// A name that any file system takes. Two that look alike differ in the checksum of `identity`.
pub fn safe_name(name: &str, identity: &str) -> String {
    let letters: String = name.chars().filter(|c| c.is_alphanumeric()).take(32).collect();
    format!("{letters}-{:08x}", rawzip::crc32(identity.as_bytes()))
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
