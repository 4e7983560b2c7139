//! The editor's unsaved work, kept where the next run finds it. No system promises to say before it ends a program.

use std::{
    cmp::Reverse,
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};

use super::storage::{Storage, safe_name};
use crate::level::{
    Origin, disk,
    edit::{Draft, Presence},
    limits, parse, tell, text, write,
};

const VERSION: u32 = 2;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Draft", deny_unknown_fields)]
struct DraftFile {
    version: u32,
    origin: Origin,
    /// The level has never had a file. Version 1 lacks this.
    #[serde(default)]
    is_new: bool,
    /// The text that the work was made from, and the text as it stands.
    saved: String,
    text: String,
}

/// One file for each level.
fn path_for(storage: &Storage, origin: &Origin) -> Option<PathBuf> {
    let is_unicode = origin.path().is_none_or(|path| disk::absolute(path).to_str().is_some());
    let identity = if is_unicode { write::inline(&origin.absolute()) } else { origin.to_string() };
    Some(storage.drafts()?.join(safe_name(&origin.stem(), &identity)).with_extension("ron"))
}

fn latest_first(storage: &Storage) -> Vec<PathBuf> {
    let mut paths = storage.drafts().map(|folder| disk::list(&folder)).unwrap_or_default();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "ron"));
    paths.sort_by_cached_key(|path| Reverse(disk::stamp(path).map(|stamp| stamp.modified)));
    paths
}

fn read(path: &Path) -> Option<Draft> {
    let name = path.display().to_string();
    // It holds two levels, and a quoted text may be twice as long.
    let text = text::decode(&disk::read(path, 4 * limits::FILE_BYTES).ok()?);
    let file = parse::strictly::<DraftFile>(&name, &text, VERSION);
    file.and_then(|file| Draft::recover(&file.origin, file.saved, file.text, file.is_new)).map_err(tell).ok()
}

/// A file that cannot be read may be a later release's. It is put aside, and not lost.
fn put_aside_if_unreadable(path: &Path) -> std::io::Result<()> {
    if !disk::exists(path) || read(path).is_some() {
        return Ok(());
    }
    let free = (1..).map(|number| path.with_extension(format!("kept-{number}"))).find(|path| !disk::exists(path));
    disk::write_atomically(&free.unwrap_or_default(), &disk::read(path, 4 * limits::FILE_BYTES)?)
}

/// The file that holds one editor's work, once there is some.
#[derive(Default)]
pub struct Recovery {
    path: Option<PathBuf>,
}

impl Recovery {
    /// The work that was left on a level or, with none named, the latest that was left on any.
    pub fn find(storage: &Storage, level: Option<&Origin>) -> Option<(Self, Draft)> {
        let paths = match level {
            Some(level) => vec![path_for(storage, level)?],
            None => latest_first(storage),
        };
        paths.into_iter().find_map(|path| Some((Self { path: Some(path.clone()) }, read(&path)?)))
    }

    /// The levels on which work was left, the latest first.
    pub fn levels(storage: &Storage) -> Vec<Origin> {
        latest_first(storage).iter().filter_map(|path| Some(read(path)?.origin().clone())).collect()
    }

    /// Brings the file up to date with a draft. One that is saved needs no file.
    pub fn keep(&mut self, storage: &Storage, draft: &Draft) -> Result<(), String> {
        if draft.is_saved() {
            self.discard();
            return Ok(());
        }
        let path = path_for(storage, draft.origin()).ok_or("there is no user folder to write to")?;
        let failed = |cause| format!("cannot write {}: {cause}", path.display());
        if self.path.as_ref() != Some(&path) {
            self.discard();
            put_aside_if_unreadable(&path).map_err(failed)?;
        }
        let file = DraftFile {
            version: VERSION,
            origin: draft.origin().clone(),
            is_new: draft.presence() == Presence::New,
            saved: draft.saved_text().into(),
            text: draft.text().into(),
        };
        let text = write::try_document(&file).ok_or("the level's path is not Unicode")?;
        disk::write_atomically(&path, format!("Draft{text}").as_bytes()).map_err(failed)?;
        self.path = Some(path);
        Ok(())
    }

    pub fn discard(&mut self) {
        if let Some(path) = self.path.take() {
            // If it stays, the worst is that it is offered back.
            _ = disk::remove(&path);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::level::{edit::Unsaved, library};

    /// A level on disk, and unsaved work on it that has been kept.
    fn kept_work() -> (tempfile::TempDir, Storage, Draft, Recovery) {
        let folder = tempfile::tempdir().unwrap();
        let storage = Storage::in_folder(folder.path());
        let path = folder.path().join("mine.ron");
        fs::write(&path, library::level("starter").unwrap().replace('\n', "\r\n")).unwrap();
        let mut draft = Draft::open(&Origin::File(path)).unwrap();
        draft.edit(false, |file| file.name = "Changed \"here\"".into()).unwrap();
        let mut recovery = Recovery::default();
        recovery.keep(&storage, &draft).unwrap();
        (folder, storage, draft, recovery)
    }

    #[test]
    fn unsaved_work_comes_back_can_be_undone_and_goes_once_saved() {
        let (_folder, storage, draft, _) = kept_work();
        assert!(Recovery::find(&storage, Some(&Origin::BuiltIn("mine".into()))).is_none());
        let (_, mut undone) = Recovery::find(&storage, None).unwrap();
        undone.undo();
        assert_eq!(undone.text(), draft.saved_text());

        let (mut recovery, mut found) = Recovery::find(&storage, Some(draft.origin())).unwrap();
        assert_eq!(found.text(), draft.text());
        found.save(false).unwrap();
        assert_eq!(found.origin().read_bytes().unwrap(), draft.text().replace('\n', "\r\n").as_bytes());
        recovery.keep(&storage, &found).unwrap();
        assert!(Recovery::find(&storage, None).is_none());
    }

    #[test]
    fn recovered_work_does_not_replace_a_file_that_has_changed_since() {
        let (folder, storage, draft, _) = kept_work();
        fs::write(folder.path().join("mine.ron"), format!("// Theirs.\n{}", draft.saved_text())).unwrap();
        assert_eq!(Recovery::find(&storage, None).unwrap().1.save(false), Err(Unsaved::ChangedOnDisk));
    }

    #[test]
    fn a_level_whose_file_has_gone_is_kept_though_nothing_was_changed() {
        let (folder, storage, mut draft, mut recovery) = kept_work();
        draft.save(false).unwrap();
        fs::remove_file(folder.path().join("mine.ron")).unwrap();
        assert!(draft.look_for_file());
        recovery.keep(&storage, &draft).unwrap();

        let (_, mut found) = Recovery::find(&storage, None).unwrap();
        assert!(!found.is_saved());
        found.save(false).unwrap();
        assert_eq!(fs::read_to_string(folder.path().join("mine.ron")).unwrap(), draft.text());
    }

    #[test]
    fn a_version_1_draft_comes_back() {
        let (_folder, storage, draft, recovery) = kept_work();
        let path = recovery.path.unwrap();
        let text = fs::read_to_string(&path).unwrap();
        fs::write(&path, text.replacen("version: 2", "version: 1", 1).replace("    is_new: false,\n", "")).unwrap();
        assert_eq!(Recovery::find(&storage, None).unwrap().1.text(), draft.text());
    }

    #[test]
    fn a_draft_that_cannot_be_read_is_put_aside() {
        let (_folder, storage, draft, recovery) = kept_work();
        let path = recovery.path.unwrap();
        fs::write(&path, "Draft(version: 9)").unwrap();
        assert!(Recovery::find(&storage, None).is_none());
        Recovery::default().keep(&storage, &draft).unwrap();
        assert_eq!(fs::read_to_string(path.with_extension("kept-1")).unwrap(), "Draft(version: 9)");
        assert!(Recovery::find(&storage, None).is_some());
    }
}
