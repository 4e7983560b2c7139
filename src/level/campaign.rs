//! The order in which levels are played.

use serde::Deserialize;

use super::{Origin, Place, Problem, Report, library, outline::Node, parse};

const VERSION: u32 = 1;
const ENDING: &str = "The end.";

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
    /// Those of the levels that are files, as the campaign names them.
    pub dependencies: Vec<String>,
    /// Shown after the last level.
    pub ending: String,
}

impl Campaign {
    pub fn built_in() -> Self {
        let text = library::asset("campaign.ron").and_then(|bytes| str::from_utf8(bytes).ok()).unwrap_or_default();
        Self::parse(&Origin::BuiltIn("campaign".into()), text).expect("the built-in campaign is tested")
    }

    pub fn open(origin: &Origin) -> Result<Self, Report> {
        Self::parse(origin, &origin.read()?)
    }

    /// A game of one level.
    pub fn of_level(level: &Origin, name: &str) -> Self {
        Self { name: name.into(), levels: vec![level.clone()], dependencies: Vec::new(), ending: ENDING.into() }
    }

    /// Whether a text is meant as a campaign. The name before its first bracket says so.
    pub fn is_one(text: &str) -> bool {
        text[Node::start(text)..].starts_with("Campaign")
    }

    /// A level is a built-in name, or a path relative to the campaign's file.
    fn parse(origin: &Origin, text: &str) -> Result<Self, Report> {
        let file: CampaignFile = parse::strictly(&origin.to_string(), text, VERSION)?;
        let mut levels = Vec::new();
        let mut dependencies = Vec::new();
        let mut problems = Vec::new();
        let files = origin.files();
        for (index, name) in file.levels.iter().enumerate() {
            match origin.sibling(name) {
                Some(level) if files.has(name) => {
                    levels.push(level);
                    dependencies.push(name.clone());
                }
                _ if library::level(name).is_some() => levels.push(Origin::BuiltIn(name.clone())),
                None if matches!(origin, Origin::Packed(..)) => {
                    let message = format!("`{name}` lies outside the pack, and a pack can name only its own files");
                    problems.push(Problem::error(Place::field("levels").index(index), message));
                }
                _ => {
                    let path = origin.resolve(name);
                    let message = format!("`{name}` is not a built-in level, and there is no file {}", path.display());
                    problems.push(Problem::error(Place::field("levels").index(index), message));
                }
            }
        }
        if file.levels.is_empty() {
            problems.push(Problem::error(Place::field("levels"), "a campaign needs at least one level"));
        }
        let ending = file.ending.unwrap_or_else(|| ENDING.into());
        match problems.is_empty() {
            true => Ok(Self { name: file.name, levels, dependencies, ending }),
            false => Err(Report::new(&origin.to_string(), text, problems)),
        }
    }

    /// A level's position in the campaign.
    pub fn position(&self, level: &Origin) -> Option<usize> {
        self.levels.iter().position(|other| other.absolute() == level.absolute())
    }
}
