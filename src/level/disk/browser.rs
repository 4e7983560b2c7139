//! Files in a browser. The page keeps them, as `rayholdFiles` of web/files.js. On another page there are none.

use std::{
    io,
    path::{Component, Path, PathBuf},
    time::Duration,
};

use wasm_bindgen::prelude::*;

use super::{Stamp, too_large};

#[wasm_bindgen(js_namespace = rayholdFiles)]
extern "C" {
    #[wasm_bindgen(catch, js_name = read)]
    fn read_file(path: &str) -> Result<Option<Vec<u8>>, JsValue>;
    /// When it was written, in milliseconds since 1970, and its length.
    #[wasm_bindgen(catch, js_name = stamp)]
    fn stamp_of_file(path: &str) -> Result<Option<Vec<f64>>, JsValue>;
    /// Returns why not, if it cannot.
    #[wasm_bindgen(catch, js_name = write)]
    fn write_file(path: &str, bytes: &[u8]) -> Result<Option<String>, JsValue>;
    #[wasm_bindgen(catch, js_name = remove)]
    fn remove_file(path: &str) -> Result<(), JsValue>;
    #[wasm_bindgen(catch, js_name = paths)]
    fn all_paths() -> Result<Vec<String>, JsValue>;
}

fn no_files(_: JsValue) -> io::Error {
    io::Error::other("this page keeps no files")
}

fn key(path: &Path) -> String {
    absolute(path).display().to_string()
}

pub fn read(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    if stamp(path).is_some_and(|stamp| stamp.length > limit) {
        return Err(too_large(limit));
    }
    let missing = || io::Error::new(io::ErrorKind::NotFound, "it has not been opened in this page: drop it here");
    read_file(&key(path)).map_err(no_files)?.ok_or_else(missing)
}

pub fn starts_with(path: &Path, start: &[u8]) -> bool {
    read(path, crate::level::limits::PACK_BYTES).is_ok_and(|bytes| bytes.starts_with(start))
}

pub fn stamp(path: &Path) -> Option<Stamp> {
    let [milliseconds, length] = stamp_of_file(&key(path)).ok()??.try_into().ok()?;
    Some(Stamp { modified: Duration::from_millis(milliseconds as u64), length: length as u64 })
}

pub fn exists(path: &Path) -> bool {
    stamp(path).is_some()
}

/// There is one working folder, the top one, so a path needs only its dots taken out.
pub fn absolute(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::Normal(name) => plain.push(name),
            Component::ParentDir => _ = plain.pop(),
            _ => {}
        }
    }
    plain
}

/// A page has no links to follow.
pub fn real(path: &Path) -> PathBuf {
    absolute(path)
}

pub fn list(folder: &Path) -> Vec<PathBuf> {
    let paths = all_paths().unwrap_or_default().into_iter().map(PathBuf::from);
    paths.filter(|path| path.parent() == Some(folder)).collect()
}

pub fn remove(path: &Path) -> io::Result<()> {
    remove_file(&key(path)).map_err(no_files)
}

pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    write_file(&key(path), bytes).map_err(no_files)?.map_or(Ok(()), |refusal| Err(io::Error::other(refusal)))
}
