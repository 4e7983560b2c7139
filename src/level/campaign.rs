//! The order in which levels are played.

use std::path::Path;

use serde::Deserialize;

use super::{Origin, Place, Problem, Report, library, parse};

const VERSION: u32 = 1;

#[derive(Deserialize)]
#[serde(rename = "Campaign", deny_unknown_fields)]
struct CampaignFile {
    #[serde(rename = "version")]
    _version: u32,
    name: String,
    levels: Vec<String>,
    ending: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Campaign {
    pub name: String,
    /// Never empty.
    pub levels: Vec<Origin>,
    /// Shown after the last level.
    pub ending: String,
}

impl Campaign {
    pub fn built_in() -> Self {
        let text = library::asset("campaign.ron").and_then(|bytes| str::from_utf8(bytes).ok()).unwrap_or_default();
        Self::parse(&Origin::BuiltIn("campaign".into()), text).expect("the built-in campaign is tested")
    }

    pub fn open(path: &Path) -> Result<Self, Report> {
        let origin = Origin::File(path.into());
        Self::parse(&origin, &origin.read()?)
    }

    /// A level is a built-in name, or a path relative to the campaign's file.
    fn parse(origin: &Origin, text: &str) -> Result<Self, Report> {
        let file: CampaignFile = parse::strictly(&origin.to_string(), text, VERSION)?;
        let mut levels = Vec::new();
        let mut problems = Vec::new();
        for (index, name) in file.levels.iter().enumerate() {
            match origin.resolve(name) {
                path if matches!(origin, Origin::File(_)) && path.is_file() => levels.push(Origin::File(path)),
                _ if library::level(name).is_some() => levels.push(Origin::BuiltIn(name.clone())),
                path => {
                    let message = format!("`{name}` is not a built-in level, and there is no file {}", path.display());
                    problems.push(Problem::error(Place::field("levels").index(index), message));
                }
            }
        }
        if file.levels.is_empty() {
            problems.push(Problem::error(Place::field("levels"), "a campaign needs at least one level"));
        }
        match problems.is_empty() {
            true => Ok(Self { name: file.name, levels, ending: file.ending.unwrap_or_else(|| "The end.".into()) }),
            false => Err(Report::new(&origin.to_string(), text, problems)),
        }
    }

    /// A level's position in the campaign.
    pub fn position(&self, level: &Origin) -> Option<usize> {
        self.levels.iter().position(|other| other.absolute() == level.absolute())
    }
}
