//! Notices that files have changed, and waits until they have stopped.
//!
//! Editors save by renaming, by deleting and creating, or in several writes, and an image may not exist yet.
//! Comparing what is at each path, a few times a second, treats all of these alike.

use std::{path::PathBuf, time::Duration};

use crate::level::disk::{Stamp, stamp};

const POLL: Duration = Duration::from_millis(100);
/// A save is taken to be complete after this long without a change.
const QUIET: Duration = Duration::from_millis(250);
/// A file that has gone is given longer to come back.
const QUIET_WHEN_MISSING: Duration = Duration::from_millis(1000);

#[derive(Default)]
pub struct Watch {
    files: Vec<(PathBuf, Option<Stamp>)>,
    next_poll: Duration,
    due: Option<Duration>,
}

impl Watch {
    /// Watches these files. One that was watched already keeps any change that is still to be noticed.
    pub fn set(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        let known = |path: PathBuf| {
            self.files.iter().find(|file| file.0 == path).cloned().unwrap_or_else(|| (path.clone(), stamp(&path)))
        };
        self.files = paths.into_iter().map(known).collect();
    }

    /// Whether it is time to reload.
    pub fn poll(&mut self, now: Duration) -> bool {
        if now < self.next_poll {
            return false;
        }
        self.next_poll = now + POLL;
        for (path, known) in &mut self.files {
            let found = stamp(path);
            if std::mem::replace(known, found) != found {
                self.due = Some(now + if found.is_some() { QUIET } else { QUIET_WHEN_MISSING });
            }
        }
        self.due.take_if(|due| now >= *due).is_some()
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn each_way_of_saving_reloads_once() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("level.ron");
        let draft = folder.path().join("draft");
        let by_rename: [&dyn Fn(); 2] =
            [&|| fs::write(&draft, "renamed").unwrap(), &|| fs::rename(&draft, &file).unwrap()];
        let by_delete: [&dyn Fn(); 2] =
            [&|| fs::remove_file(&file).unwrap(), &|| fs::write(&file, "made again").unwrap()];
        let in_two: [&dyn Fn(); 2] =
            [&|| fs::write(&file, "half").unwrap(), &|| fs::write(&file, "half and half").unwrap()];
        for steps in [by_rename, by_delete, in_two] {
            fs::write(&file, "old").unwrap();
            let mut watch = Watch::default();
            watch.set([file.clone()]);
            let reloads = (0..30).filter(|&poll| {
                steps.get(poll).inspect(|step| step());
                watch.poll(POLL * poll as u32)
            });
            assert_eq!(reloads.count(), 1);
        }
    }
}
