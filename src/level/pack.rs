//! A pack: a level or a campaign with every file that it names, as one zip file.
//!
//! Nothing is ever unpacked onto the disk. The list of files is checked when the pack is opened, and each is inflated
//! into memory when a level asks for it. `rawzip` reads that list without trusting the sizes in it.

use std::{
    collections::BTreeMap,
    io::{self, Read, Write},
    path::Path,
};

use flate2::{Compression, bufread::DeflateDecoder, write::DeflateEncoder};
use rawzip::{
    CompressionMethod, ZipArchive, ZipArchiveEntryWayfinder, ZipArchiveWriter, ZipSliceArchive, path::EntryPath,
};
use serde::{Deserialize, Serialize};

use super::{disk, limits, parse, text, write};

const VERSION: u32 = 1;
pub const EXTENSION: &str = "rayhold";
/// The file that makes a zip a pack.
const MANIFEST: &str = "rayhold-pack.ron";
const ZIP_START: &[u8] = b"PK\x03\x04";

#[derive(Serialize, Deserialize)]
#[serde(rename = "Pack", deny_unknown_fields)]
struct Manifest {
    version: u32,
    start: String,
}

/// Files by their names in a pack: folders parted by `/`, with no `.` or `..` among them.
pub type Contents = BTreeMap<String, Vec<u8>>;

pub struct Pack {
    archive: ZipSliceArchive<Vec<u8>>,
    entries: BTreeMap<String, Entry>,
    /// The level or campaign that opens.
    pub start: String,
}

struct Entry {
    place: ZipArchiveEntryWayfinder,
    method: CompressionMethod,
    /// As the list claims it. No more than this is inflated.
    length: u64,
}

/// The name in a pack of the file that the file `own` calls `name`. `None` if that would lie outside the pack.
pub fn beside(own: &str, name: &str) -> Option<String> {
    if is_absolute(name) {
        return None;
    }
    let mut parts: Vec<&str> = own.split('/').collect();
    parts.pop();
    for part in name.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop()?,
            _ => parts.push(part),
        }
    }
    (!parts.is_empty()).then(|| parts.join("/"))
}

/// On any system.
pub fn is_absolute(name: &str) -> bool {
    matches!(name.as_bytes(), [b'/' | b'\\', ..] | [b'A'..=b'Z' | b'a'..=b'z', b':', ..])
}

fn damaged(cause: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("the pack is damaged or cut short ({cause})"))
}

pub fn expect_within_limits(files: usize, bytes: u64) -> io::Result<()> {
    if files > limits::PACK_FILES {
        return Err(io::Error::other(format!("the pack passes the limit of {} files", limits::PACK_FILES)));
    }
    if bytes > limits::PACK_BYTES {
        let limit = limits::PACK_BYTES >> 20;
        return Err(io::Error::other(format!("unpacked, the pack passes the pack size limit of {limit} MiB")));
    }
    Ok(())
}

impl Pack {
    /// Whether a file starts as a pack does, whatever it is called.
    pub fn is_one(path: &Path) -> bool {
        disk::starts_with(path, ZIP_START)
    }

    pub fn open(path: &Path) -> io::Result<Self> {
        Self::from_bytes(disk::read(path, limits::PACK_BYTES)?)
    }

    pub fn from_bytes(bytes: Vec<u8>) -> io::Result<Self> {
        let archive = ZipArchive::from_slice(bytes).map_err(damaged)?;
        let mut pack = Self { entries: list(&archive)?, archive, start: String::new() };
        if !pack.has(MANIFEST) {
            return Err(io::Error::other(format!("it is a zip file with no {MANIFEST}: `rayhold pack` makes a pack")));
        }
        let manifest = text::decode(&pack.read(MANIFEST, limits::FILE_BYTES)?);
        let manifest: Manifest = parse::strictly(MANIFEST, &manifest, VERSION).map_err(|report| {
            io::Error::other(format!("the pack's {MANIFEST} is at fault: {}", report.first_cause()))
        })?;
        let missing = || io::Error::other(format!("the pack starts with `{}`, which is not in it", manifest.start));
        pack.start = beside("", &manifest.start).filter(|start| pack.has(start)).ok_or_else(missing)?;
        Ok(pack)
    }

    pub fn has(&self, name: &str) -> bool {
        self.entries.contains_key(name)
    }

    /// Inflates a file, unless it has more than `limit` bytes.
    pub fn read(&self, name: &str, limit: u64) -> io::Result<Vec<u8>> {
        let missing = || io::Error::new(io::ErrorKind::NotFound, "the pack has no such file");
        let entry = self.entries.get(name).ok_or_else(missing)?;
        if entry.length > limit {
            return Err(disk::too_large(limit));
        }
        let stored = self.archive.get_entry(entry.place).map_err(damaged)?;
        let inflated: Box<dyn Read> = match entry.method {
            CompressionMethod::STORE => Box::new(stored.data()),
            CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(stored.data())),
            _ => return Err(io::Error::other("it is compressed in another way than deflate")),
        };
        let mut bytes = Vec::new();
        stored.verifying_reader(inflated).take(entry.length + 1).read_to_end(&mut bytes).map_err(damaged)?;
        if bytes.len() as u64 != entry.length {
            return Err(damaged(format_args!("`{name}` is not as long as it is listed")));
        }
        Ok(bytes)
    }

    /// All but the manifest.
    pub fn contents(&self) -> io::Result<Contents> {
        let names = self.entries.keys().filter(|name| *name != MANIFEST);
        names.map(|name| Ok((name.clone(), self.read(name, limits::PACK_BYTES)?))).collect()
    }
}

fn list(archive: &ZipSliceArchive<Vec<u8>>) -> io::Result<BTreeMap<String, Entry>> {
    let mut entries = BTreeMap::new();
    let mut records = archive.entries();
    let mut bytes = 0_u64;
    while let Some(record) = records.next_entry().map_err(damaged)? {
        if record.is_dir() {
            continue;
        }
        let length = record.uncompressed_size_hint();
        bytes = bytes.saturating_add(length);
        expect_within_limits(entries.len() + 1, bytes)?;
        let written = String::from_utf8_lossy(record.file_path().as_bytes()).into_owned();
        let outside = || io::Error::other(format!("the pack lists {written:?}, which lies outside it"));
        let name = beside("", &written).ok_or_else(outside)?;
        let entry = Entry { place: record.wayfinder(), method: record.compression_method(), length };
        if entries.insert(name, entry).is_some() {
            return Err(io::Error::other(format!("the pack lists {written:?} twice")));
        }
    }
    Ok(entries)
}

/// A pack's file. The same contents always give the same bytes.
pub fn encode(start: &str, contents: &Contents) -> io::Result<Vec<u8>> {
    if contents.contains_key(MANIFEST) {
        return Err(io::Error::other(format!("a pack keeps the name {MANIFEST} for itself")));
    }
    let manifest = format!("Pack{}", write::document(&Manifest { version: VERSION, start: start.into() }));
    let others = contents.iter().map(|(name, bytes)| (name.as_str(), bytes.as_slice()));
    let files: Vec<_> = [(MANIFEST, manifest.as_bytes())].into_iter().chain(others).collect();
    expect_within_limits(files.len(), files.iter().map(|(_, bytes)| bytes.len() as u64).sum())?;
    disk::within(zip(&files).map_err(io::Error::other)?, limits::PACK_BYTES)
}

pub(crate) fn zip(files: &[(&str, &[u8])]) -> Result<Vec<u8>, rawzip::Error> {
    let mut archive = ZipArchiveWriter::new(Vec::new());
    for &(name, bytes) in files {
        // Other tools need to be told of a name that is not ASCII, but telling them drops all up to a colon.
        let name = match name.is_ascii() || name.contains(':') {
            true => EntryPath::verbatim(name.as_bytes()),
            false => EntryPath::conformant(name),
        };
        let (mut entry, config) = archive.new_file(name).compression_method(CompressionMethod::DEFLATE).start()?;
        let mut writer = config.wrap(DeflateEncoder::new(&mut entry, Compression::default()));
        writer.write_all(bytes)?;
        let (encoder, descriptor) = writer.finish()?;
        encoder.finish()?;
        entry.finish(descriptor)?;
    }
    archive.finish()
}
