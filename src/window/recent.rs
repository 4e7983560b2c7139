//! The levels that the user has edited, latest first.

use std::path::PathBuf;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::storage::Storage;
use crate::level::{Origin, Report, disk, parse};

const VERSION: u32 = 1;
const MOST_KEPT: usize = 100;

#[derive(Resource, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RecentLevels {
    version: u32,
    #[serde(default)]
    levels: Vec<PathBuf>,
}

impl Default for RecentLevels {
    fn default() -> Self {
        Self { version: VERSION, levels: Vec::new() }
    }
}

impl RecentLevels {
    pub fn parse(file: &str, text: &str) -> Result<Self, Report> {
        parse::strictly(file, text, VERSION)
    }

    /// Those that are there now. One on a drive that is unplugged stays in the list.
    pub fn present(&self) -> impl Iterator<Item = &PathBuf> {
        self.levels.iter().filter(|path| disk::is_file(path))
    }

    /// Puts a level first, in the list as it is on disk: another window may have added to that.
    pub fn note(&mut self, storage: &Storage, level: &Origin) {
        // RON cannot hold a path that is not Unicode.
        let Some(path) = level.path().filter(|path| disk::is_file(path) && path.to_str().is_some()) else { return };
        if let Some(stored) = storage.recent_levels().value {
            *self = stored;
        }
        self.levels.retain(|other| other != path);
        self.levels.insert(0, path.into());
        self.levels.truncate(MOST_KEPT);
        // The list is a convenience, and a full disk is told of where it matters.
        _ = storage.store_recent_levels(self);
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn the_latest_level_comes_first_once_and_one_that_has_gone_is_not_offered() {
        let folder = tempfile::tempdir().unwrap();
        let storage = Storage::in_folder(folder.path());
        let [one, two, three] = ["one.ron", "two.ron", "three.ron"].map(|name| folder.path().join(name));
        for path in [&one, &two, &three, &one] {
            fs::write(path, "").unwrap();
            RecentLevels::default().note(&storage, &Origin::File(path.clone()));
        }
        fs::remove_file(three).unwrap();
        assert_eq!(Vec::from_iter(storage.recent_levels().value.unwrap().present()), [&one, &two]);
    }
}
