//! A level's text, and where it came from.

use std::{
    fmt,
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};

use super::{LevelFile, Place, Problem, Report, VERSION, library, outline::Node, parse, text};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Origin {
    BuiltIn(String),
    File(PathBuf),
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
            Self::BuiltIn(_) => self.clone(),
        }
    }

    /// The file that an image path in this level refers to.
    pub fn resolve(&self, image: &str) -> PathBuf {
        let image = image.replace('\\', "/");
        match self {
            Self::File(path) => path.parent().unwrap_or(Path::new("")).join(image),
            Self::BuiltIn(_) => image.into(),
        }
    }

    pub fn read(&self) -> Result<String, Report> {
        let name = self.to_string();
        let text = match self {
            Self::BuiltIn(name) => library::level(name).map(String::from).ok_or("there is no such level".into()),
            Self::File(path) => text::read(path).map_err(|error| error.to_string()),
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
            Self::BuiltIn(name) => f.write_str(name),
            Self::File(path) => path.display().fmt(f),
        }
    }
}

/// A level's text, parsed as far as it goes.
pub struct Document {
    pub file: Option<LevelFile>,
    name: String,
    text: String,
    remains: String,
    mistakes: Vec<Problem>,
}

impl Document {
    pub fn parse(origin: &Origin, text: &str) -> Self {
        let parsed = parse::leniently(text, VERSION);
        let (file, remains, mistakes) = (parsed.value, parsed.remains, parsed.problems);
        Self { file, name: origin.to_string(), text: text.into(), remains, mistakes }
    }

    /// Legend characters whose entries did not parse. Their cells are not reported a second time.
    pub fn broken_tiles(&self) -> Vec<char> {
        let (Some(file), false) = (&self.file, self.mistakes.is_empty()) else { return Vec::new() };
        let root = Node::scan(&self.text).unwrap_or_default();
        let written = root.item(&self.text, "legend").map_or(&[][..], |legend| &legend.value.items);
        let keys = written.iter().filter_map(|item| item.key(&self.text)?.chars().next());
        keys.filter(|key| !file.legend.contains_key(key)).collect()
    }

    /// The parser's findings together with `later` ones, all tied to lines of the text.
    pub fn report(&self, mut later: Vec<Problem>) -> Report {
        if !self.mistakes.is_empty() {
            // List positions count what was parsed, so they are looked up in what remains.
            later = Report::new(&self.name, &self.remains, later).problems;
        }
        Report::new(&self.name, &self.text, self.mistakes.iter().cloned().chain(later).collect())
    }
}
