//! Grids as spreadsheets save them.

use super::{Rows, integer};
use crate::level::{
    Problem,
    import::{
        builder::{LevelBuilder, within_map_side},
        bytes_of,
    },
    limits,
};

/// Titles, headings and notes that a table may have beside its cells.
const MOST_LABELS: usize = 64;

/// A line of the file, and its fields up to the last that is not empty.
struct Record<'a> {
    line: &'a str,
    fields: Vec<&'a str>,
}

impl Record<'_> {
    fn is_of_numbers(&self) -> bool {
        let filled = || self.fields.iter().filter(|field| !field.is_empty());
        2 * filled().filter(|field| number(field).is_some() || is_digits(field)).count() > filled().count()
    }
}

pub fn parse(text: &str, builder: &mut LevelBuilder) -> Result<Rows, Problem> {
    let mut records = records(text)?;
    let no_grid = || Problem::anywhere("the file holds no grid of integers").help("write one row of numbers a line");
    let first = records.iter().position(Record::is_of_numbers).ok_or_else(no_grid)?;
    let last = records.iter().rposition(Record::is_of_numbers).unwrap_or(first);
    let mut labels = records.split_off(last + 1);
    labels.splice(..0, records.drain(..first));
    if records.len() > 1 && counts_up(records[0].fields.iter().copied().skip_while(|field| field.is_empty())) {
        labels.push(records.remove(0));
    }
    for Record { line, .. } in labels {
        builder.warn(bytes_of(text, line), format!("`{line:.40}` is not a row of the map, and is dropped"));
    }

    let margin = records.iter().filter_map(|record| record.fields.iter().position(|field| !field.is_empty())).min();
    records.iter_mut().for_each(|record| _ = record.fields.drain(..margin.unwrap_or(0)));
    if counts_up(records.iter().map(|record| record.fields[0])) && records.iter().all(|it| it.fields.len() > 1) {
        builder.warn(bytes_of(text, records[0].fields[0]), "the first column only numbers the rows, and is dropped");
        records.iter_mut().for_each(|record| _ = record.fields.remove(0));
    }
    if records.iter().all(|record| matches!(record.fields[..], [field] if is_digits(field))) {
        let digits = |record: &Record| record.fields[0].bytes().map(|digit| i32::from(digit - b'0')).collect();
        return Ok(records.iter().map(digits).collect());
    }
    cells(text, &records, builder)
}

fn cells(text: &str, records: &[Record], builder: &mut LevelBuilder) -> Result<Rows, Problem> {
    let width = records.iter().map(|record| record.fields.len()).max().unwrap_or(0);
    if let Some(record) = records.iter().find(|record| record.fields.len() < width || record.fields.contains(&"")) {
        builder.warn(bytes_of(text, record.line), "empty cells, as in this row, are read as floor");
    }
    let cell = |field: &str| match field {
        "" => Ok(0),
        _ => number(field)
            .ok_or_else(|| Problem::at_bytes(bytes_of(text, field), format!("`{field:.40}` is not a whole number"))),
    };
    let row = |record: &Record| (0..width).map(|x| record.fields.get(x).map_or(Ok(0), |field| cell(field))).collect();
    records.iter().map(row).collect()
}

fn records(text: &str) -> Result<Vec<Record<'_>>, Problem> {
    // `#N/A` is a cell gone wrong, not a comment.
    let is_remark = |line: &str| ["# ", "//", "sep=", "\"sep="].iter().any(|mark| line.trim_start().starts_with(mark));
    let lines = || text.lines().filter(|line| !is_remark(line));
    // Of those on the most lines, the last wins: beside a semicolon, a comma is a decimal mark.
    let uses = |separator: &char| lines().filter(|line| line.trim().contains(*separator)).count();
    let marked = [',', '|', '\t', ';'].into_iter().max_by_key(uses).filter(|mark| 2 * uses(mark) >= uses(&' ').max(1));
    let mut records = Vec::new();
    for line in lines() {
        let mut fields = split(line, marked);
        fields.truncate(fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1));
        if fields.len().max(records.len()) > limits::MAP_SIDE + MOST_LABELS {
            within_map_side(fields.len() as u64, lines().count() as u64)?;
        }
        records.extend((!fields.is_empty()).then_some(Record { line, fields }));
    }
    Ok(records)
}

fn split(line: &str, separator: Option<char>) -> Vec<&str> {
    let Some(separator) = separator else { return line.split_whitespace().map(bare).collect() };
    let mut is_quoted = false;
    let ends_field = |c: char| {
        is_quoted ^= c == '"';
        c == separator && !is_quoted
    };
    match line.split(ends_field).map(bare).collect::<Vec<_>>() {
        // A spreadsheet that took the whole line for one cell saves it in quotes.
        whole if whole.len() == 1 => whole[0].split(separator).map(bare).collect(),
        fields => fields,
    }
}

/// A field without its padding and quotes, or the marks that make a spreadsheet keep it as text.
fn bare(field: &str) -> &str {
    field.trim_matches(|c: char| c.is_whitespace() || "\"'=\u{feff}\u{200b}".contains(c))
}

fn number(field: &str) -> Option<i32> {
    integer(field).or_else(|| integer(&field.replace(',', ".").replace('\u{2212}', "-")))
}

fn is_digits(field: &str) -> bool {
    field.len() > 1 && field.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether these are 0, 1, 2, 3 or 1, 2, 3, 4 and so on: a data frame's labels, not walls.
fn counts_up<'a>(fields: impl Iterator<Item = &'a str>) -> bool {
    let numbers: Vec<_> = fields.map(number).collect();
    numbers.len() > 3 && (0..=1).any(|first| numbers.iter().zip(first..).all(|(&found, due)| found == Some(due)))
}
