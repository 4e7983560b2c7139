//! Where a level came from, and so where the files that it names are.

use std::{
    fmt, io,
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};

use super::{
    Place, Problem, Report,
    campaign::Campaign,
    disk, library, limits,
    pack::{self, Pack},
    text,
};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Origin {
    BuiltIn(String),
    File(PathBuf),
    /// The path by which Bevy's asset server loaded it.
    Asset(String),
    /// The pack's own path, and the name of a file in it.
    Packed(PathBuf, String),
}

/// Where the images, sounds and included files that a level names are read from. Each `name` is relative to the level.
pub trait Files {
    /// A file of more than `limit` bytes is refused.
    fn read(&self, name: &str, limit: u64) -> io::Result<Vec<u8>>;
    fn has(&self, name: &str) -> bool;
}

/// The files beside a level on disk.
struct OnDisk(Origin);

impl Files for OnDisk {
    fn read(&self, name: &str, limit: u64) -> io::Result<Vec<u8>> {
        disk::read(&self.0.resolve(name), limit)
    }

    fn has(&self, name: &str) -> bool {
        disk::is_file(&self.0.resolve(name))
    }
}

/// The files beside a level in its pack, and no others.
struct InPack {
    pack: io::Result<Pack>,
    level: String,
}

impl Files for InPack {
    fn read(&self, name: &str, limit: u64) -> io::Result<Vec<u8>> {
        let pack = self.pack.as_ref().map_err(|cause| io::Error::other(cause.to_string()))?;
        let outside = || io::Error::other("it lies outside the pack, and a pack can name only its own files");
        pack.read(&pack::beside(&self.level, name).ok_or_else(outside)?, limit)
    }

    fn has(&self, name: &str) -> bool {
        self.pack.as_ref().is_ok_and(|pack| pack::beside(&self.level, name).is_some_and(|name| pack.has(&name)))
    }
}

/// Where an asset's path leads when there is no asset server to ask.
fn in_assets_folder(path: &str) -> PathBuf {
    Path::new("assets").join(path)
}

impl Origin {
    /// What a LEVEL argument means. A pack of a campaign stands for its first level.
    pub fn named(level: &Path) -> Self {
        match Self::of_argument(level) {
            packed @ Self::Packed(..) => Campaign::open(&packed).map_or(packed, |campaign| campaign.levels[0].clone()),
            other => other,
        }
    }

    /// A file if there is one, or what a pack starts with, or a file in a pack, or else a built-in level of that name.
    pub fn of_argument(path: &Path) -> Self {
        match (path.ancestors().find(|path| disk::is_file(path)), path.to_str()) {
            (Some(file), _) if Pack::is_one(file) => {
                let inner = path.strip_prefix(file).unwrap_or(path).to_string_lossy();
                let name = pack::beside("", &inner).or_else(|| Some(Pack::open(file).ok()?.start));
                // Reading a pack that does not open says why.
                Self::Packed(file.into(), name.unwrap_or_default())
            }
            (None, Some(name)) if library::level(name).is_some() => Self::BuiltIn(name.into()),
            _ => Self::File(path.into()),
        }
    }

    /// The same level, named so that it is found from any working folder.
    pub fn absolute(&self) -> Self {
        match self {
            Self::File(path) => Self::File(disk::absolute(path)),
            Self::Packed(pack, name) => Self::Packed(disk::absolute(pack), name.clone()),
            Self::BuiltIn(_) | Self::Asset(_) => self.clone(),
        }
    }

    /// The file on disk that holds it: its own, or its pack.
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) | Self::Packed(path, _) => Some(path),
            Self::BuiltIn(_) | Self::Asset(_) => None,
        }
    }

    /// Its file's name, without folders or extension.
    pub fn stem(&self) -> String {
        Path::new(&self.to_string()).file_stem().unwrap_or_default().display().to_string()
    }

    /// Its file's name as a menu shows it, so that no menu has to read the file.
    pub fn title(&self) -> String {
        text::capitalised(&self.stem().replace(['_', '-'], " "))
    }

    /// The path that a name in this level stands for. To read it, use [`Self::files`], which keeps to a pack.
    pub fn resolve(&self, name: &str) -> PathBuf {
        let name = name.replace('\\', "/");
        match self {
            Self::File(path) => path.parent().unwrap_or(Path::new("")).join(name),
            Self::Asset(path) => Self::File(in_assets_folder(path)).resolve(&name),
            Self::Packed(pack, level) => Self::File(pack.join(level)).resolve(&name),
            Self::BuiltIn(_) => name.into(),
        }
    }

    /// The level that this file names, were it there. `None` if it can name no such level.
    pub fn sibling(&self, name: &str) -> Option<Self> {
        match self {
            Self::File(_) => Some(Self::File(self.resolve(name))),
            Self::Packed(pack, own) => Some(Self::Packed(pack.clone(), pack::beside(own, name)?)),
            Self::BuiltIn(_) | Self::Asset(_) => None,
        }
    }

    pub fn files(&self) -> Box<dyn Files> {
        match self {
            Self::Packed(pack, level) => Box::new(InPack { pack: Pack::open(pack), level: level.clone() }),
            _ => Box::new(OnDisk(self.clone())),
        }
    }

    pub fn read_bytes(&self) -> io::Result<Vec<u8>> {
        match self {
            Self::BuiltIn(name) => {
                library::level(name).map(Vec::from).ok_or(io::Error::other("there is no such level"))
            }
            Self::File(path) => disk::read(path, limits::FILE_BYTES),
            Self::Asset(path) => disk::read(&in_assets_folder(path), limits::FILE_BYTES),
            Self::Packed(pack, name) => Pack::open(pack)?.read(name, limits::FILE_BYTES),
        }
    }

    pub fn read(&self) -> Result<String, Report> {
        let name = self.to_string();
        self.read_bytes().map(|bytes| text::decode(&bytes)).map_err(|cause| {
            let mut problem = Problem::error(Place::default(), format!("cannot read {name}: {cause}"));
            if !name.contains(['.', '/', '\\']) {
                problem = problem.help(format!("the built-in levels are {}", library::level_names().join(", ")));
            }
            Report::new(&name, "", vec![problem])
        })
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::BuiltIn(name) | Self::Asset(name) => f.write_str(name),
            Self::Packed(pack, name) if !name.is_empty() => write!(f, "{}/{name}", pack.display()),
            Self::File(path) | Self::Packed(path, _) => path.display().fmt(f),
        }
    }
}
