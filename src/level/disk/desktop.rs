//! Files on Linux, Windows and macOS.

use std::{
    fs::{self, File},
    io::{self, Read, Write},
    path::{Component, Path, PathBuf},
    time::{Duration, UNIX_EPOCH},
};

use super::{Stamp, too_large, within};

/// How long to wait before each further try to replace a file that another program holds, in milliseconds.
const PAUSES: [u64; 6] = [10, 20, 40, 80, 160, 320];

/// Reads a whole file, refusing one over `limit` bytes before it is in memory.
pub fn read(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let metadata = fs::metadata(path)?;
    // Opening a pipe or a device could block for ever.
    if !metadata.is_file() {
        return Err(io::Error::other(if metadata.is_dir() { "it is a folder" } else { "it is not a regular file" }));
    }
    if metadata.len() > limit {
        return Err(too_large(limit));
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    File::open(path)?.take(limit + 1).read_to_end(&mut bytes)?;
    within(bytes, limit)
}

pub fn starts_with(path: &Path, start: &[u8]) -> bool {
    let mut found = vec![0; start.len()];
    path.is_file() && File::open(path).and_then(|mut file| file.read_exact(&mut found)).is_ok() && found == start
}

/// `None` for anything but a file.
pub fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = path.metadata().ok().filter(fs::Metadata::is_file)?;
    let modified = metadata.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
    Some(Stamp { modified: modified.unwrap_or_default(), length: metadata.len() })
}

pub fn exists(path: &Path) -> bool {
    path.exists()
}

/// The same path, named so that it is found from any working folder.
pub fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

/// The same path with no links or dots in it, so that two can be compared. Its end need not exist.
pub fn real(path: &Path) -> PathBuf {
    let mut real = PathBuf::new();
    for component in absolute(path).components() {
        match component {
            Component::ParentDir => _ = real.pop(),
            Component::Normal(name) => real = fs::canonicalize(real.join(name)).unwrap_or_else(|_| real.join(name)),
            _ => real.push(component),
        }
    }
    real
}

/// What lies in a folder, in no order.
pub fn list(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect()
}

pub fn remove(path: &Path) -> io::Result<()> {
    fs::remove_file(path)
}

/// Replaces a file in one step, so that a crash leaves the old contents or the new and never a part.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Follow a link, so that it stays one.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, bytes);
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let mut draft = tempfile::Builder::new().prefix(".rayhold").make_in(folder, |path| File::create_new(path))?;
    draft.write_all(bytes)?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file().sync_all()?;
    // Closed first, as Windows may not rename an open file.
    let mut draft = draft.into_temp_path();
    retry_while(is_held_by_another, || fs::rename(&draft, &path))?;
    draft.disable_cleanup(true);
    Ok(())
}

/// On Windows a virus scanner or an indexer opens each new file for a moment, and nothing can replace it meanwhile.
fn is_held_by_another(error: &io::Error) -> bool {
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    const LOCK_VIOLATION: i32 = 33;
    cfg!(windows) && matches!(error.raw_os_error(), Some(ACCESS_DENIED | SHARING_VIOLATION | LOCK_VIOLATION))
}

fn retry_while(may_pass: impl Fn(&io::Error) -> bool, mut attempt: impl FnMut() -> io::Result<()>) -> io::Result<()> {
    for pause in PAUSES {
        match attempt() {
            Err(error) if may_pass(&error) => std::thread::sleep(Duration::from_millis(pause)),
            result => return result,
        }
    }
    attempt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_passing_fault_is_waited_out_and_a_lasting_one_is_reported() {
        let tries_and_result = |faults: usize, may_pass: bool| {
            let mut tries = 0;
            let attempt = || {
                tries += 1;
                if tries > faults { Ok(()) } else { Err(io::Error::other("held")) }
            };
            let is_ok = retry_while(|_| may_pass, attempt).is_ok();
            (tries, is_ok)
        };
        assert_eq!(tries_and_result(3, true), (4, true));
        assert_eq!(tries_and_result(3, false), (1, false));
        assert_eq!(tries_and_result(100, true), (7, false));
    }

    #[cfg(windows)]
    #[test]
    fn a_file_that_a_scanner_holds_for_a_moment_is_still_replaced() {
        use std::os::windows::fs::OpenOptionsExt;
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("save.ron");
        fs::write(&path, "old").unwrap();
        let held = File::options().read(true).share_mode(1).open(&path).unwrap();
        let scanner = std::thread::spawn(move || {
            std::thread::sleep(Duration::from_millis(100));
            drop(held);
        });
        write_atomically(&path, b"new").unwrap();
        scanner.join().unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"new");
    }
}
