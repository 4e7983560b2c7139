//! Finds the map among the arrays of a source file.

use super::{Rows, integer, tokens::Tokens};
use crate::level::{
    Problem,
    import::{
        builder::{LevelBuilder, within_limit},
        bytes_of,
    },
    limits,
};

const MAP_WORDS: [&str; 6] = ["map", "level", "world", "grid", "maze", "wall"];
const OTHER_WORDS: [&str; 5] = ["tex", "floor", "ceil", "sprite", "bitmap"];
/// A list with fewer numbers is a vector or a colour.
const FEWEST_CELLS: usize = 4;

/// What stands between a pair of brackets.
#[derive(Default)]
struct List<'a> {
    bracket: &'a str,
    /// The variable or field that it is given to.
    name: &'a str,
    /// Its inner lists or, if it has none, its numbers line by line.
    rows: Rows,
    is_nested: bool,
    numbers: usize,
    /// The tokens that have no place in a grid: how many, and the first.
    strays: usize,
    first_stray: Option<&'a str>,
    /// Past the `;` of Rust's `[1; 24]`.
    is_repeating: bool,
    is_closed: bool,
}

impl<'a> List<'a> {
    fn add_stray(&mut self, token: &'a str) {
        self.strays += 1;
        self.first_stray.get_or_insert(token);
    }

    fn add_number(&mut self, number: i32, token: &'a str, starts_line: bool) {
        match self.rows.last_mut() {
            _ if self.is_nested => return self.add_stray(token),
            Some(row) if !starts_line => row.push(number),
            _ => self.rows.push(vec![number]),
        }
        self.numbers += 1;
    }

    fn repeat(&mut self, count: i32) {
        // One past the limit is enough to be refused by.
        self.numbers = (count.max(1) as usize).min(limits::MAP_SIDE + 1);
        self.rows = vec![vec![self.rows[0][0]; self.numbers]];
    }

    /// A few strays are allowed for, so that a slip in the map is reported and no lesser array is taken instead.
    fn is_mostly_numbers(&self) -> bool {
        self.numbers > 2 * self.strays
    }

    fn is_grid(&self) -> bool {
        let is_plane = self.rows.len() > 1 && self.numbers > self.rows.len() || self.square_side().is_some();
        self.is_mostly_numbers() && self.numbers >= FEWEST_CELLS && is_plane
    }

    fn has_even_rows(&self) -> bool {
        self.rows.len() > 1 && self.rows.iter().all(|row| row.len() == self.rows[0].len().max(2))
    }

    /// The side of a flat list whose lines say nothing of its rows, if it can be a square.
    fn square_side(&self) -> Option<usize> {
        let is_flat = !self.is_repeating && !self.has_even_rows() && (!self.is_nested || self.rows.len() == 1);
        Some(self.numbers.isqrt()).filter(|side| is_flat && side * side == self.numbers && *side > 2)
    }

    /// Whether it is a row of `outer`. A long row may be wrapped, but several lines may also be a whole flat grid.
    fn is_row_of(&self, outer: &Self) -> bool {
        let has_lines = self.rows.len() > 1 && self.numbers > self.rows.len();
        let stands_alone = outer.bracket.is_empty() || outer.bracket == "(" && self.bracket != "(";
        let is_whole = has_lines && stands_alone || self.has_even_rows() && self.rows.len() > 3;
        let holds_rows = outer.is_nested || outer.numbers + outer.strays == 0;
        holds_rows && !is_whole && !self.is_nested && self.numbers >= self.strays.max(1)
    }

    fn likeness_to_a_map(&self) -> (bool, usize) {
        let has = |words: &[&str]| words.iter().any(|word| self.name.to_lowercase().contains(word));
        (has(&MAP_WORDS) && !has(&OTHER_WORDS), self.numbers)
    }

    fn title(&self) -> String {
        if self.name.is_empty() { "an array with no name".into() } else { format!("the array `{:.40}`", self.name) }
    }
}

pub fn find(text: &str, builder: &mut LevelBuilder) -> Result<Rows, Problem> {
    let mut grids = grids(text)?;
    let best = (0..grids.len()).rev().max_by_key(|&index| grids[index].likeness_to_a_map()).ok_or_else(|| {
        let help = "write it as rows of numbers, such as [[1, 1, 1], [1, 0, 1], [1, 1, 1]]";
        Problem::anywhere("the file holds no grid of integers").help(help)
    })?;
    let map = grids.remove(best);
    if !map.is_closed {
        return Err(Problem::at_bytes(bytes_of(text, map.bracket), format!("this `{}` is never closed", map.bracket)));
    }
    if let Some(stray) = map.first_stray {
        return Err(Problem::at_bytes(bytes_of(text, stray), format!("`{stray:.40}` is not a whole number")));
    }
    for other in grids {
        let message = format!("{} is dropped: the map is taken from {}", other.title(), map.title());
        builder.warn(bytes_of(text, other.bracket), message);
    }
    if let Some(side) = map.square_side() {
        builder
            .warn(bytes_of(text, map.bracket), format!("{} has no rows, and is read as {side} x {side}", map.title()));
        return Ok(map.rows.concat().chunks(side).map(Vec::from).collect());
    }
    Ok(map.rows)
}

fn grids(text: &str) -> Result<Vec<List<'_>>, Problem> {
    // Rows may be pasted without the brackets around them.
    let mut open = vec![List { bracket: &text[..0], ..List::default() }];
    let mut grids = Vec::new();
    let mut namer = Namer::default();
    let mut repeated = 0;
    let mut rows = 0;
    for (token, starts_line) in Tokens::new(text) {
        let name = namer.follow(token, starts_line);
        rows += u64::from(starts_line || "[{(".contains(token));
        within_limit("lines and lists or more", rows, limits::VALUES)?;
        let is_too_deep = open.len() > limits::NESTING;
        match (token, open.last_mut()) {
            ("[" | "{" | "(", _) if is_too_deep => {
                let message = format!("brackets are nested deeper than the limit of {}", limits::NESTING);
                return Err(Problem::at_bytes(bytes_of(text, token), message));
            }
            ("[" | "{" | "(", _) => open.push(List { bracket: token, name, ..List::default() }),
            ("]" | "}" | ")", Some(list)) if !list.bracket.is_empty() => close(&mut open, &mut grids, true),
            (";", Some(list)) if list.bracket == "[" && list.numbers == 1 && !list.is_nested => {
                list.is_repeating = true
            }
            ("," | "vec" | "!" | "&", _) | (_, None) => {}
            // Python maps often write the floor as `_`, so that the walls stand out.
            ("_", Some(list)) => list.add_number(0, token, starts_line),
            (_, Some(list)) => match integer(token) {
                Some(count) if list.is_repeating => {
                    list.repeat(count);
                    repeated += list.numbers as u64;
                    within_limit("repeated cells or more", repeated, limits::LAYER_CELLS)?;
                }
                Some(number) => list.add_number(number, token, starts_line),
                None => list.add_stray(token),
            },
        }
    }
    while let Some(is_whole_text) = open.last().map(|list| list.bracket.is_empty()) {
        close(&mut open, &mut grids, is_whole_text);
    }
    Ok(grids)
}

/// Ends the innermost list, which is then a row of the one around it, or a grid, or nothing.
fn close<'a>(open: &mut Vec<List<'a>>, grids: &mut Vec<List<'a>>, is_closed: bool) {
    let Some(list) = open.pop().map(|list| List { is_closed, ..list }) else { return };
    match open.last_mut().filter(|outer| list.is_row_of(outer)) {
        Some(outer) => {
            outer.rows.push(list.rows.concat());
            outer.is_nested = true;
            outer.numbers += list.numbers;
            outer.strays += list.strays;
            outer.first_stray = outer.first_stray.or(list.first_stray);
        }
        None => {
            if let Some(outer) = open.last_mut() {
                outer.add_stray(list.first_stray.unwrap_or(list.bracket));
            }
            grids.extend(Some(list).filter(List::is_grid));
        }
    }
}

/// Keeps track of what is being defined: `map` in `int map[W][H] =`, `let map: [[u8; W]; H] =` and `map:`.
#[derive(Default)]
struct Namer<'a> {
    last_word: &'a str,
    name: Option<&'a str>,
}

impl<'a> Namer<'a> {
    fn follow(&mut self, token: &'a str, starts_line: bool) -> &'a str {
        let is_word = token.starts_with(|c: char| c.is_alphabetic());
        if starts_line && is_word && token != "vec" {
            self.name = None;
        }
        match token {
            "[" | ":" | "=" => _ = self.name.get_or_insert(self.last_word),
            _ if is_word => self.last_word = token,
            _ => {}
        }
        self.name.unwrap_or_default()
    }
}
