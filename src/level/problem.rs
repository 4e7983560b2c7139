//! What is wrong with a file, and where: reported as a compiler would.

use std::{fmt, ops::Range};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use glam::IVec2;
use serde::Serialize;

use super::outline::Node;

/// A report lists this many problems, and counts the rest.
pub const MOST_SHOWN: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
}

/// The way from the top of a file to a value in it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Place {
    /// The file's position in the level's `include`, unless it is the level itself.
    file: Option<u8>,
    steps: Box<[Step]>,
}

#[derive(Clone, Debug, PartialEq)]
enum Step {
    Key(String),
    Index(usize),
    /// A character of a string.
    Character(usize),
}

impl Place {
    pub fn field(name: &str) -> Self {
        Self::default().key(name)
    }

    /// The top of one of the files that a level includes.
    pub fn included(index: usize) -> Self {
        Self { file: Some(index as u8), steps: Box::default() }
    }

    pub fn is_in_file_of(&self, other: &Self) -> bool {
        self.file == other.file
    }

    pub fn cell(storey: u8, cell: IVec2) -> Self {
        let map = match storey.checked_sub(1) {
            Some(index) => Self::field("storeys").index(index.into()).key("map"),
            None => Self::field("map"),
        };
        map.index(cell.y as usize).then(Step::Character(cell.x as usize))
    }

    pub fn key(&self, key: impl ToString) -> Self {
        self.then(Step::Key(key.to_string()))
    }

    pub fn index(&self, index: usize) -> Self {
        self.then(Step::Index(index))
    }

    /// Whether it lies in a field of this name, at any depth.
    pub fn is_in(&self, field: &str) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Key(key) if key == field))
    }

    fn then(&self, step: Step) -> Self {
        Self { file: self.file, steps: self.steps.iter().cloned().chain([step]).collect() }
    }

    /// The bytes of the value, or of the nearest one around it that the text writes out.
    pub fn locate(&self, text: &str, root: &Node) -> Range<usize> {
        let mut node = root;
        for step in &self.steps {
            let item = match step {
                Step::Key(key) => node.item(text, key),
                Step::Index(index) => node.items.get(*index),
                Step::Character(index) => return character(text, node.range.clone(), *index),
            };
            let Some(item) = item else { break };
            node = &item.value;
        }
        node.range.clone()
    }
}

/// The bytes that spell the `index`th character of a string literal.
fn character(text: &str, literal: Range<usize>, index: usize) -> Range<usize> {
    let written = &text[literal.clone()];
    let mut at = written.find('"').map_or(0, |quote| quote + 1);
    let length = |rest: &str| match rest.as_bytes() {
        [b'\\', b'u', ..] if written.starts_with('"') => rest.find('}').map_or(2, |end| end + 1),
        [b'\\', b'x', _, _, ..] if written.starts_with('"') => 4,
        [b'\\', _, ..] if written.starts_with('"') => 2,
        _ => rest.chars().next().map_or(0, char::len_utf8),
    };
    for _ in 0..index {
        at += length(written.get(at..).unwrap_or(""));
    }
    literal.start + at..literal.start + at + length(written.get(at..).unwrap_or(""))
}

#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub severity: Severity,
    pub message: String,
    pub help: Option<String>,
    pub place: Place,
    /// The bytes of the file that are at fault, once they are known.
    pub bytes: Option<Range<usize>>,
    /// The map cell that it concerns, if any.
    pub cell: Option<IVec2>,
}

impl Problem {
    pub fn error(place: Place, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, message: clipped(message.into()), help: None, place, bytes: None, cell: None }
    }

    pub fn warning(place: Place, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(place, message) }
    }

    /// An error that belongs to no one place in its file.
    pub fn anywhere(message: impl Into<String>) -> Self {
        Self::error(Place::default(), message)
    }

    pub fn at_bytes(bytes: Range<usize>, message: impl Into<String>) -> Self {
        Self { bytes: Some(bytes), ..Self::error(Place::default(), message) }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(clipped(help.into())), ..self }
    }

    pub fn in_cell(self, cell: IVec2) -> Self {
        Self { cell: Some(cell), ..self }
    }

    /// Adds the valid name nearest to `found` as the help.
    pub fn suggest<'a>(self, found: &str, valid: impl IntoIterator<Item = &'a str>) -> Self {
        match nearest(found, valid) {
            Some(name) => self.help(format!("the nearest valid name is `{name}`")),
            None => self,
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// A message quotes the file, which may hold a name of any length. Its two ends say what matters.
fn clipped(message: String) -> String {
    const END: usize = 300;
    if message.len() <= 3 * END {
        return message;
    }
    let head = message.floor_char_boundary(END);
    let tail = message.floor_char_boundary(message.len() - END);
    format!("{}...{}", &message[..head], &message[tail..])
}

/// The name most like `found`.
fn nearest<'a>(found: &str, valid: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let found: String = found.to_lowercase().chars().take(64).collect();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        // In a short word, Jaro's measure does not see two swapped letters as a near miss.
        let is_one_slip = name.len().abs_diff(found.len()) <= 4 && strsim::osa_distance(&found, &name) <= 1;
        f64::from(u8::from(is_one_slip)) + strsim::jaro_winkler(&found, &name)
    };
    valid.into_iter().map(|name| (likeness(name), name)).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, name)| name)
}

/// Everything that is wrong with one file. It displays each problem with its line, column and source line.
#[derive(Clone, Default, PartialEq)]
pub struct Report {
    pub(crate) file: String,
    pub(crate) text: String,
    pub(crate) problems: Vec<Problem>,
    /// What is wrong with the files that it includes.
    pub(crate) included: Vec<Report>,
}

impl Report {
    pub(crate) fn new(file: &str, text: &str, mut problems: Vec<Problem>) -> Self {
        // Errors first, so that no number of warnings can hide one.
        problems.sort_by_key(|problem| !problem.is_error());
        let shown = problems.len().min(MOST_SHOWN);
        if let Some(Ok(root)) = (shown > 0).then(|| Node::scan(text)) {
            for problem in &mut problems[..shown] {
                problem.bytes.get_or_insert_with(|| problem.place.locate(text, &root));
            }
        }
        problems[..shown].sort_by_key(|problem| problem.bytes.as_ref().map(|bytes| bytes.start));
        Self { file: file.into(), text: text.into(), problems, included: Vec::new() }
    }

    /// One error about a file as a whole.
    pub(crate) fn about(file: &str, message: impl Into<String>) -> Self {
        Self::new(file, "", vec![Problem::error(Place::default(), message)])
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.all_problems().any(Problem::is_error)
    }

    /// This report, and those of the files that its file includes.
    pub(crate) fn by_file(&self) -> impl Iterator<Item = &Self> {
        [self].into_iter().chain(&self.included)
    }

    pub(crate) fn all_problems(&self) -> impl Iterator<Item = &Problem> {
        self.by_file().flat_map(|report| &report.problems)
    }

    pub(crate) fn first_cause(&self) -> &str {
        self.all_problems().next().map_or("", |problem| &problem.message)
    }

    pub(crate) fn shown(&self) -> &[Problem] {
        &self.problems[..self.problems.len().min(MOST_SHOWN)]
    }

    /// A problem's line and column, both counted from 1.
    pub(crate) fn position(&self, problem: &Problem) -> Option<(usize, usize)> {
        let before = &self.text[..self.marked(problem)?.start];
        let line = before.rsplit('\n').next().unwrap_or(before);
        Some((before.bytes().filter(|&byte| byte == b'\n').count() + 1, line.chars().count() + 1))
    }

    /// The source line of a problem or, of a very long one, the part around it.
    pub(crate) fn source_line(&self, problem: &Problem) -> Option<&str> {
        Some(&self.text[self.line_around(self.marked(problem)?.start)])
    }

    fn line_around(&self, at: usize) -> Range<usize> {
        // Enough for the longest row of a map.
        const REACH: usize = 4 * super::limits::MAP_SIDE + 64;
        let [low, high] = [at.saturating_sub(REACH), at + REACH].map(|end| self.text.floor_char_boundary(end));
        let start = self.text[low..at].rfind('\n').map_or(low, |newline| low + newline + 1);
        start..self.text[at..high].find('\n').map_or(high, |newline| at + newline)
    }

    /// The bytes to underline: no more than one line.
    fn marked(&self, problem: &Problem) -> Option<Range<usize>> {
        let bytes = problem.bytes.clone().filter(|_| !self.text.is_empty())?;
        let start = self.text.floor_char_boundary(bytes.start.min(self.text.trim_end().len()));
        let marked = &self.text[start..self.text.floor_char_boundary(bytes.end).max(start)];
        Some(start..start + marked.find('\n').unwrap_or(marked.len()))
    }

    fn explain(&self, problem: &Problem) -> String {
        let level = if problem.is_error() { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(&problem.message));
        if let Some((marked, (line, column))) = self.marked(problem).zip(self.position(problem)) {
            // Given the whole text, the renderer would index all of it for every problem.
            let shown = self.line_around(marked.start);
            let mark =
                AnnotationKind::Primary.span(marked.start - shown.start..marked.end.min(shown.end) - shown.start);
            let snippet = Snippet::source(&self.text[shown.clone()]).line_start(line).annotation(mark);
            group = match self.text[..shown.start].chars().next_back() {
                None | Some('\n') => group.element(snippet.path(&self.file)),
                _ => group
                    .element(annotate_snippets::Origin::path(&self.file).line(line).char_column(column))
                    .element(snippet),
            };
        } else {
            group = group.element(annotate_snippets::Origin::path(&self.file));
        }
        let help = problem.help.iter().map(|help| Level::HELP.message(help));
        Renderer::plain().render(&[group.elements(help)])
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut parts: Vec<String> = self.shown().iter().map(|problem| self.explain(problem)).collect();
        if self.problems.len() > MOST_SHOWN {
            parts.push(format!("and {} more problems", self.problems.len() - MOST_SHOWN));
        }
        parts.extend(self.included.iter().map(Self::to_string));
        f.write_str(&parts.join("\n\n"))
    }
}

/// As `Display`, so that `?` in `main` and `unwrap` both print something readable.
impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Report {}
