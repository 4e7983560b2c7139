//! The one place that touches files. On a desktop they are the system's, and in a browser the page keeps them.

#[cfg_attr(browser, path = "browser.rs")]
#[cfg_attr(not(browser), path = "desktop.rs")]
mod system;

use std::{io, path::Path, time::Duration};

pub use system::{absolute, exists, list, read, real, remove, stamp, starts_with, write_atomically};

/// What changes when a file is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    /// Since 1970.
    pub modified: Duration,
    pub length: u64,
}

pub fn is_file(path: &Path) -> bool {
    stamp(path).is_some()
}

pub fn too_large(limit: u64) -> io::Error {
    let message = format!("it is larger than the file size limit of {} MiB", limit >> 20);
    io::Error::new(io::ErrorKind::FileTooLarge, message)
}

/// Passes bytes that number no more than `limit`.
pub fn within(bytes: Vec<u8>, limit: u64) -> io::Result<Vec<u8>> {
    if bytes.len() as u64 > limit { Err(too_large(limit)) } else { Ok(bytes) }
}
