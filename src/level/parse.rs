//! RON text to values, for every format that we store, going on past a mistake to find the next.

use std::ops::Range;

use ron::{Error, error::Position, extensions::Extensions};
use serde::de::DeserializeOwned;

use super::{
    Problem, Report, library, limits,
    outline::{Broken, Node},
};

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
    /// The text with those parts blanked out. Everything else is where it was.
    pub remains: String,
}

/// Reads a file whose `version` field, if it has one, is at most `newest`. Any mistake fails it.
pub fn strictly<T: DeserializeOwned>(file: &str, text: &str, newest: u32) -> Result<T, Report> {
    match leniently(text, newest) {
        Parsed { value: Some(value), problems, .. } if problems.is_empty() => Ok(value),
        Parsed { problems, .. } => Err(Report::new(file, text, problems)),
    }
}

/// Reads as much as can be read.
pub fn leniently<T: DeserializeOwned>(text: &str, newest: u32) -> Parsed<T> {
    let mut parsed = Parsed { value: None, problems: Vec::new(), remains: text.to_owned() };
    match Node::scan(text) {
        Ok(root) => {
            parsed.problems.extend(wrong_version(text, &root, newest));
            if !parsed.problems.is_empty() {
                return parsed;
            }
            parsed.problems = repeated_keys(text, &root);
            parsed.remains = with_forward_slashes(text, &root);
        }
        Err(Broken::TooDeep { at }) => {
            let message = format!("brackets are nested deeper than the limit of {}", limits::NESTING);
            parsed.problems.push(Problem::at_bytes(at..at + 1, message));
            return parsed;
        }
        Err(Broken::Syntax) => {}
    }

    let mut blanked: Vec<usize> = Vec::new();
    for _ in 0..(RECOVERY_BYTES / (text.len() + 1)).clamp(1, 2 * super::problem::MOST_SHOWN) {
        let error = match options().from_str(&parsed.remains) {
            Ok(value) => return Parsed { value: Some(value), ..parsed },
            Err(error) => error,
        };
        let bytes = offset(&parsed.remains, error.span.start)..offset(&parsed.remains, error.span.end);
        let root = Node::scan(&parsed.remains).unwrap_or_default();
        let Some(fault) = Fault::find(&root, &error.code, &bytes) else {
            if blanked.is_empty() || !matches!(error.code, Error::MissingStructField { .. }) {
                parsed.problems.push(explain(&error.code, bytes, text));
            }
            break;
        };
        // A field is bound to be missing once we have blanked it.
        if !(fault.is_incomplete && blanked.iter().any(|at| fault.blank.contains(at))) {
            parsed.problems.push(explain(&error.code, fault.mark, text));
        }
        blanked.push(fault.blank.start);
        parsed.remains.replace_range(fault.blank.clone(), &" ".repeat(fault.blank.len()));
    }
    parsed
}

/// The item that a parser error lies in.
struct Fault {
    mark: Range<usize>,
    blank: Range<usize>,
    is_incomplete: bool,
}

impl Fault {
    fn find(root: &Node, error: &Error, bytes: &Range<usize>) -> Option<Self> {
        let is_incomplete = matches!(error, Error::MissingStructField { .. } | Error::ExpectedDifferentLength { .. });
        let (_, mut item) = root.item_around(bytes.end)?;
        if is_incomplete && item.value.range.end != bytes.end + 1 {
            // The parser stopped at a closing bracket that touches the last item.
            item = root.item_around(bytes.end + 1).map_or(item, |(_, outer)| outer);
        }
        let names_a_field = matches!(error, Error::NoSuchStructField { .. } | Error::DuplicateStructField { .. });
        let mark = item.key.clone().filter(|key| names_a_field || bytes.end <= key.end);
        Some(Self { mark: mark.unwrap_or(item.value.range.clone()), blank: item.range.clone(), is_incomplete })
    }
}

fn explain(error: &Error, bytes: Range<usize>, text: &str) -> Problem {
    let problem = |message: String| Problem::at_bytes(bytes.clone(), message);
    let written = text.get(bytes.clone()).unwrap_or("").trim();
    let looks_numeric = written.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c));
    match error {
        _ if text.trim().is_empty() => problem("the file is empty".into()),
        Error::NoSuchStructField { expected, found, .. } => {
            problem(format!("unknown field `{found}`")).suggest(found, expected.iter().copied())
        }
        Error::NoSuchEnumVariant { expected, found, .. } => {
            problem(format!("unknown name `{found}`: expected one of {}", expected.join(", ")))
                .suggest(found, expected.iter().copied())
        }
        Error::MissingStructField { field, .. } => problem(format!("the field `{field}` is missing")),
        _ if looks_numeric && written.parse::<f64>().is_err() => problem(format!("`{written}` is not a number")),
        Error::ExpectedFloat => problem("expected a number".into()),
        Error::ExpectedInteger => problem("expected a whole number".into()),
        Error::ExpectedString => problem("expected text in double quotes".into()),
        Error::ExpectedChar => problem("expected one character in single quotes, such as '#'".into()),
        Error::InvalidEscape(_) => problem("unknown escape".into()).help("write a backslash as \\\\"),
        _ => {
            let message = error.to_string();
            let mut letters = message.chars();
            problem(letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect())
        }
    }
}

fn offset(text: &str, position: Position) -> usize {
    let line: usize = text.split_inclusive('\n').take(position.line.saturating_sub(1)).map(str::len).sum();
    text[line..].char_indices().nth(position.col.saturating_sub(1)).map_or(text.len(), |(column, _)| line + column)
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
            Some(Problem::at_bytes(bytes, message).help("update Rayhold to open this file"))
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
            if let Some(key) = item.key.clone().filter(|_| !seen.insert(item.key(text))) {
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
        if path.is_some_and(|path| path.contains('\\') && library::is_image_path(path) && !has_escape(path)) {
            mended.replace_range(node.range.clone(), &written.replace('\\', "/"));
        }
    });
    mended
}
