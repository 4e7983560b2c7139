//! RON text to values, for every format that we store, going on past a mistake to find the next.

mod explain;
mod punctuation;

use std::ops::Range;

use ron::{Error, error::Position, extensions::Extensions};
use serde::de::DeserializeOwned;

use super::{
    Place, Problem, Report, library, limits,
    outline::{Broken, Item, Node},
    problem::MOST_SHOWN,
};
use explain::{LOGIC_HELP, expected_pair, explain};

/// Each mistake costs another pass over the text, so recovery stops after about this many bytes in all.
const RECOVERY_BYTES: usize = 32 << 20;

/// Authors write neither `Some(..)` nor `Wall((..))`.
pub fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME | Extensions::UNWRAP_VARIANT_NEWTYPES)
}

/// What could be made of a text.
pub struct Parsed<T> {
    /// The value, less the parts that were at fault.
    pub value: Option<T>,
    pub problems: Vec<Problem>,
    /// The text with its punctuation mended, and then with those parts blanked out. All else is where it was.
    pub mended: String,
    pub remains: String,
    /// The required fields that were missing or at fault, and that the value has stand-ins for.
    pub stood_in: Vec<&'static str>,
}

/// Reads a file whose `version` field, if it has one, is at most `newest`. Any mistake fails it.
pub fn strictly<T: DeserializeOwned>(file: &str, text: &str, newest: u32) -> Result<T, Report> {
    match leniently(text, newest, &[]) {
        Parsed { value: Some(value), problems, .. } if problems.is_empty() => Ok(value),
        Parsed { problems, .. } => Err(Report::new(file, text, problems)),
    }
}

/// Reads as much as can be read. `stand_ins` gives values for required fields, so that the rest can do without them.
pub fn leniently<T: DeserializeOwned>(text: &str, newest: u32, stand_ins: &[(&'static str, &str)]) -> Parsed<T> {
    let mut mended = text.to_owned();
    let mut problems = Vec::new();
    let mut outline = Node::scan(text);
    if outline.as_ref().map_or_else(|broken| *broken == Broken::Syntax, |root| root.items.is_empty()) {
        problems = punctuation::mend(&mut mended);
        outline = Node::scan(&mended);
    }
    let mut parsed = Parsed { value: None, problems, remains: mended.clone(), mended, stood_in: Vec::new() };
    let refusal = match outline {
        Ok(root) => wrong_version(&parsed.mended, &root, newest).or_else(|| {
            parsed.problems.extend(repeated_keys(&parsed.mended, &root));
            parsed.remains = with_plain_spaces(with_forward_slashes(&parsed.mended, &root), &root);
            None
        }),
        Err(Broken::TooDeep { at }) => {
            let message = format!("brackets are nested deeper than the limit of {}", limits::NESTING);
            Some(Problem::at_bytes(at..at + 1, message))
        }
        Err(Broken::TooMany { at }) => {
            Some(Problem::at_bytes(at..at + 1, format!("the file passes the limit of {} values", limits::VALUES)))
        }
        Err(Broken::Syntax) if parsed.problems.is_empty() => None,
        Err(Broken::Syntax) => return parsed,
    };
    match refusal {
        Some(problem) => parsed.problems.push(problem),
        None if parsed.problems.len() > MOST_SHOWN => {}
        None => parsed.recover(stand_ins),
    }
    parsed
}

impl<T: DeserializeOwned> Parsed<T> {
    /// Parses again and again, each time without the part that was at fault.
    fn recover(&mut self, stand_ins: &[(&'static str, &str)]) {
        let mut blanked: Vec<usize> = Vec::new();
        for _ in 0..(RECOVERY_BYTES / (self.remains.len() + 1)).clamp(2, 2 * MOST_SHOWN) {
            let error = match options().from_str(&self.remains) {
                Ok(value) => return self.value = Some(value),
                Err(error) => error,
            };
            let bytes = offset(&self.remains, error.span.start)..offset(&self.remains, error.span.end);
            let root = Node::scan(&self.remains).unwrap_or_default();
            match (Fault::find(&self.remains, &root, &error.code, &bytes), &error.code) {
                (Some(fault), _) => {
                    // A field is bound to be missing once we have blanked it.
                    if !(fault.is_incomplete && blanked.iter().any(|at| fault.blank.contains(at))) {
                        self.problems.push(fault.problem);
                    }
                    blanked.push(fault.blank.start);
                    self.remains.replace_range(fault.blank.clone(), &" ".repeat(fault.blank.len()));
                }
                (None, Error::MissingStructField { field, .. }) => {
                    if !self.has_spoken_of(field) {
                        self.problems.push(explain(&error.code, root.range.start..root.range.start + 1, &self.remains));
                    }
                    match stand_ins.iter().find(|(name, _)| name == field && !root.range.is_empty()) {
                        Some(&(name, value)) => self.stand_in(&root, name, value),
                        None => return,
                    }
                }
                (None, _) => return self.problems.push(explain(&error.code, bytes, &self.remains)),
            }
        }
        let end = self.mended.len();
        let notice = Problem::warning(Place::default(), "checking stopped early: mend these mistakes and check again");
        self.problems.push(Problem { bytes: Some(end..end), ..notice });
    }

    /// Whether a missing top-level field was there but at fault, or was misspelt.
    fn has_spoken_of(&self, field: &str) -> bool {
        let suggestion = format!("name is `{field}`");
        Node::scan(&self.mended).is_ok_and(|root| root.item(&self.mended, field).is_some())
            || self.problems.iter().any(|problem| problem.help.as_ref().is_some_and(|help| help.contains(&suggestion)))
    }

    /// Adds a field at the very end, where it moves nothing.
    fn stand_in(&mut self, root: &Node, name: &'static str, value: &str) {
        let has_comma = root.items.last().is_none_or(|last| last.range.end > last.value.range.end);
        self.remains.insert_str(root.range.end - 1, &format!("{}{name}: {value}", if has_comma { "" } else { "," }));
        self.stood_in.push(name);
    }
}

/// The item that a parser error lies in.
struct Fault {
    problem: Problem,
    blank: Range<usize>,
    is_incomplete: bool,
}

impl Fault {
    fn find(text: &str, root: &Node, error: &Error, bytes: &Range<usize>) -> Option<Self> {
        let is_incomplete = matches!(error, Error::MissingStructField { .. } | Error::ExpectedDifferentLength { .. });
        let (mut holder, mut item) = root.item_around(bytes.end)?;
        if is_incomplete && item.value.range.end != bytes.end + 1 {
            // The parser stopped at a closing bracket that touches the last item.
            (holder, item) = root.item_around(bytes.end + 1)?;
        }
        let is_number = |item: &Item| item.key.is_none() && text[item.value.range.clone()].parse::<f64>().is_ok();
        if holder.items.len() > 2 && holder.items.iter().all(is_number) && text[holder.range.clone()].starts_with('(') {
            let blank = root.item_around(holder.range.end)?.1.range.clone();
            return Some(Self { problem: expected_pair(holder.range.clone()), blank, is_incomplete: false });
        }
        let names_a_field = matches!(error, Error::NoSuchStructField { .. } | Error::DuplicateStructField { .. });
        let mark = item.key.clone().filter(|key| names_a_field || bytes.end <= key.end);
        let problem = explain(error, mark.unwrap_or(item.value.range.clone()), text);
        // What is left of a gate is no use, and would only be reported again.
        let mut gates = root.item(text, "logic").into_iter().flat_map(|logic| &logic.value.items);
        if let Some(gate) = gates.find(|gate| gate.range.contains(&item.range.start)) {
            return Some(Self { problem: problem.help(LOGIC_HELP), blank: gate.range.clone(), is_incomplete });
        }
        Some(Self { problem, blank: item.range.clone(), is_incomplete })
    }
}

fn offset(text: &str, position: Position) -> usize {
    super::text::offset(text, position.line, position.col)
}

/// The version that a file states, if it can be made out.
pub fn version(text: &str) -> Option<u32> {
    let root = Node::scan(text).ok()?;
    text[root.item(text, "version")?.value.range.clone()].parse().ok()
}

/// Checked before anything else, because a newer file's fields would only read as misspellings.
fn wrong_version(text: &str, root: &Node, newest: u32) -> Option<Problem> {
    // A replay is a list, and states its version in its first step.
    let field = root.item(text, "version").or_else(|| root.items.first()?.value.item(text, "version"))?;
    let bytes = field.value.range.clone();
    match text[bytes.clone()].parse::<u64>().ok()? {
        0 => Some(Problem::at_bytes(bytes, "there is no format version 0").help(format!("write `version: {newest}`"))),
        version if version > newest.into() => {
            let message = format!("format version {version} is newer than this Rayhold, which reads up to {newest}");
            let by_hand = format!("if you wrote it by hand, say `version: {newest}`: each kind of file has its own");
            Some(Problem::at_bytes(bytes, message).help(format!("update Rayhold to open this file\n{by_hand}")))
        }
        _ => None,
    }
}

/// A map would silently keep only the last of two entries.
fn repeated_keys(text: &str, root: &Node) -> Vec<Problem> {
    let mut problems = Vec::new();
    root.visit(&mut |node| {
        let mut seen = std::collections::HashSet::new();
        for item in node.items.iter().filter(|_| text[node.range.clone()].starts_with('{')) {
            let is_repeated = |name| problems.len() <= MOST_SHOWN && !seen.insert(name);
            if item.key(text).is_some_and(is_repeated)
                && let Some(key) = item.key.clone()
            {
                problems.push(Problem::at_bytes(key.clone(), format!("{} is defined twice", &text[key])));
            }
        }
    });
    problems
}

/// In `"art\tiles.png"` the author means a folder, not a tab.
fn with_forward_slashes(text: &str, root: &Node) -> String {
    let mut mended = text.to_owned();
    root.visit(&mut |node| {
        let written = &text[node.range.clone()];
        let path = written.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        let has_escape = |path: &str| path.contains("\\u{") || path.contains("\\\"");
        if path.is_some_and(|path| path.contains('\\') && library::is_file_path(path) && !has_escape(path)) {
            mended.replace_range(node.range.clone(), &written.replace('\\', "/"));
        }
    });
    mended
}

/// Text copied from a web page is often indented with no-break spaces, which RON does not take for blanks.
fn with_plain_spaces(text: String, root: &Node) -> String {
    const NO_BREAK: char = '\u{a0}';
    if !text.contains(NO_BREAK) {
        return text;
    }
    let mut kept = Vec::new();
    root.visit(&mut |node| {
        kept.extend(node.items.iter().filter_map(|item| item.key.clone()));
        kept.extend(text[node.range.clone()].ends_with(['"', '#', '\'']).then(|| node.range.clone()));
    });
    kept.sort_by_key(|bytes| bytes.start);
    let is_kept =
        |at: &usize| kept[..kept.partition_point(|bytes| bytes.start <= *at)].last().is_some_and(|it| it.contains(at));
    let mut plain = text.clone();
    for at in text.match_indices(NO_BREAK).map(|found| found.0).filter(|at| !is_kept(at)) {
        plain.replace_range(at..at + NO_BREAK.len_utf8(), "  ");
    }
    plain
}
