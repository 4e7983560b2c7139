//! A level's text, parsed as far as it goes.

use std::collections::BTreeSet;

use super::{
    LevelFile, Origin, Problem, Report, VERSION,
    outline::Node,
    parse::{self, Parsed},
};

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
