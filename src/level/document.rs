//! A level's text, and where it came from.

use std::{
    collections::BTreeSet,
    fmt, io,
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};

use super::{
    LevelFile, Place, Problem, Report, VERSION, library,
    outline::Node,
    parse::{self, Parsed},
    text,
};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Origin {
    BuiltIn(String),
    File(PathBuf),
    /// The path by which Bevy's asset server loaded it.
    Asset(String),
}

/// Where the images, sounds and included files that a level names are read from.
pub trait Files {
    /// `name` is relative to the level. A file of more than `limit` bytes is refused.
    fn read(&self, name: &str, limit: u64) -> io::Result<Vec<u8>>;
}

/// The files beside a level on disk.
impl Files for Origin {
    fn read(&self, name: &str, limit: u64) -> io::Result<Vec<u8>> {
        text::read_bytes(&self.resolve(name), limit)
    }
}

/// Where an asset's path leads when there is no asset server to ask.
fn in_assets_folder(path: &str) -> PathBuf {
    Path::new("assets").join(path)
}

impl Origin {
    /// What a LEVEL argument means: a file if there is one, and otherwise a built-in level of that name.
    pub fn named(level: &Path) -> Self {
        match level.to_str().filter(|name| !level.is_file() && library::level(name).is_some()) {
            Some(name) => Self::BuiltIn(name.into()),
            None => Self::File(level.into()),
        }
    }

    /// The same level, named so that it is found from any working folder.
    pub fn absolute(&self) -> Self {
        match self {
            Self::File(path) => Self::File(std::path::absolute(path).unwrap_or_else(|_| path.clone())),
            Self::BuiltIn(_) | Self::Asset(_) => self.clone(),
        }
    }

    /// The file that a path in this level refers to.
    pub fn resolve(&self, name: &str) -> PathBuf {
        let name = name.replace('\\', "/");
        match self {
            Self::File(path) => path.parent().unwrap_or(Path::new("")).join(name),
            Self::Asset(path) => Self::File(in_assets_folder(path)).resolve(&name),
            Self::BuiltIn(_) => name.into(),
        }
    }

    pub fn read(&self) -> Result<String, Report> {
        let name = self.to_string();
        let text = match self {
            Self::BuiltIn(name) => library::level(name).map(String::from).ok_or("there is no such level".into()),
            Self::File(path) => text::read(path).map_err(|error| error.to_string()),
            Self::Asset(path) => text::read(&in_assets_folder(path)).map_err(|error| error.to_string()),
        };
        text.map_err(|cause| {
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
            Self::File(path) => path.display().fmt(f),
        }
    }
}

/// What a level is checked with when one of its required fields cannot be read.
const STAND_INS: [(&str, &str); 4] = [("version", "2"), ("legend", "{}"), ("map", "[]"), ("player", "(at: (0, 0))")];

/// A level's text, parsed as far as it goes.
pub struct Document {
    pub file: Option<LevelFile>,
    name: String,
    text: String,
    parsed: Parsed<LevelFile>,
}

impl Document {
    pub fn parse(origin: &Origin, text: &str) -> Self {
        let mut parsed = parse::leniently(text, VERSION, &STAND_INS);
        Self { file: parsed.value.take(), name: origin.to_string(), text: text.into(), parsed }
    }

    /// Whether all of the text was understood.
    pub fn is_whole(&self) -> bool {
        self.parsed.problems.is_empty()
    }

    /// Legend characters whose entries did not parse. Their cells are not reported a second time.
    pub fn broken_tiles(&self) -> Vec<char> {
        let (Some(file), false) = (&self.file, self.is_whole()) else { return Vec::new() };
        let keys: BTreeSet<char> = match self.parsed.stood_in.contains(&"legend") {
            true => file.characters().collect(),
            false => self.written("legend").iter().flatten().filter_map(|key| key.chars().next()).collect(),
        };
        keys.into_iter().filter(|key| !file.legend.contains_key(key)).collect()
    }

    /// The key of each entry of a field, whether or not it parsed.
    fn written(&self, field: &str) -> Vec<Option<String>> {
        let text = &self.parsed.mended;
        let root = Node::scan(text).unwrap_or_default();
        root.item(text, field).iter().flat_map(|field| &field.value.items).map(|item| item.key(text)).collect()
    }

    /// The parser's findings together with `later` ones, all tied to lines of the text.
    pub fn report(&self, mut later: Vec<Problem>) -> Report {
        if let (Some(file), false) = (&self.file, self.is_whole() || later.is_empty()) {
            later = self.without_echoes(file, later);
        }
        Report::new(&self.name, &self.text, self.parsed.problems.iter().cloned().chain(later).collect())
    }

    /// Leaves out what may only follow from a part that did not parse, as any warning may.
    fn without_echoes(&self, file: &LevelFile, mut later: Vec<Problem>) -> Vec<Problem> {
        let mut unsure = self.parsed.stood_in.clone();
        if self.written("storeys").len() != file.storeys.len() {
            unsure.extend(["player", "portals", "storey"]);
        }
        if self.written("map").len() != file.map.len() || unsure.contains(&"legend") {
            unsure.extend(["player", "portals"]);
        }
        // A thing that did not parse may be what powers a gate.
        if self.written("things").len() != file.things.len() {
            unsure.push("logic");
        }
        // And a gate that did not parse may be what uses a name.
        if self.written("logic").len() != file.logic.len() {
            unsure.push("targets");
        }
        later.retain(|problem| problem.is_error() && !unsure.iter().any(|field| problem.place.is_in(field)));
        let lost = |field, kept: Vec<&String>| {
            let kept = BTreeSet::from_iter(kept);
            self.written(field).into_iter().flatten().filter(|name| !kept.contains(name)).collect::<Vec<_>>()
        };
        let lost = [
            lost("surfaces", file.surfaces.keys().collect()),
            lost("sprites", file.sprites.keys().collect()),
            lost("kinds", file.kinds.keys().collect()),
            lost("logic", file.logic.keys().collect()),
        ]
        .concat();

        // List positions count what was parsed, so they are looked up in what remains.
        let remains = &self.parsed.remains;
        let mut later = Report::new(&self.name, remains, later).problems;
        let marked = |problem: &Problem| Some(remains.get(problem.bytes.clone()?)?.trim_matches('"'));
        later.retain(|problem| marked(problem).is_none_or(|name| !lost.iter().any(|lost| lost == name)));
        later
    }
}
