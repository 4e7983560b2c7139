//! Grids of integers, as tutorials print them: 0 is floor, and every other number is a kind of wall.

mod arrays;
mod table;
mod tokens;

use std::collections::BTreeMap;

use super::builder::{LevelBuilder, stand_in, wall, within_limit, within_map_side};
use crate::level::{
    Problem, limits,
    tiles::{Open, TileSpec},
};

type Rows = Vec<Vec<i32>>;

/// Reads the map from a C, JavaScript, Python or Rust file.
pub fn read_source(text: &str, builder: &mut LevelBuilder) -> Result<(), Problem> {
    build(&arrays::find(text, builder)?, builder)
}

/// Reads the map from CSV and its relatives.
pub fn read_table(text: &str, builder: &mut LevelBuilder) -> Result<(), Problem> {
    build(&table::parse(text, builder)?, builder)
}

fn build(rows: &Rows, builder: &mut LevelBuilder) -> Result<(), Problem> {
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    within_map_side(width as u64, rows.len() as u64)?;
    if let Some(short) = rows.iter().position(|row| row.len() < width) {
        let length = rows[short].len();
        builder.warn(None, format!("row {} has {length} of {width} cells: short rows end in void", short + 1));
    }
    let mut keys = BTreeMap::new();
    for &number in rows.iter().flatten() {
        keys.insert(number, '.');
        within_limit("different numbers or more", keys.len() as u64, limits::LEGEND_ENTRIES)?;
    }

    // Tiled's CSV export writes -1 for an empty cell, and counts its tiles from 0.
    let negative = keys.keys().next().copied().filter(|&least| least < 0);
    let first_wall = i32::from(negative.is_none() || !rows[0].contains(&0));
    if let Some(negative) = negative {
        let zero = if first_wall == 0 { "a wall" } else { "floor too" };
        builder.warn(None, format!("negative numbers such as {negative} are read as floor, and 0 as {zero}"));
    }
    builder.level.sky = Some("dusk".into());
    builder.add_tile(".", TileSpec::Open(Open { floor: Some("flagstone".into()), ..Open::default() }))?;
    let mut guesses = Vec::new();
    for (&number, key) in keys.range_mut(first_wall..) {
        let texture = stand_in((number - first_wall) as usize);
        let digit = number.to_string();
        guesses.push(format!("{number} is {texture}"));
        *key = builder.add_tile(if number < 10 { &digit } else { "" }, wall(texture))?;
    }
    if !guesses.is_empty() {
        let more = if guesses.len() > 10 { ", and so on" } else { "" };
        guesses.truncate(10);
        builder.warn(None, format!("a grid names no textures, so {}{more}", guesses.join(", ")));
    }
    builder.level.map = rows.iter().map(|row| row.iter().map(|number| keys[number]).collect()).collect();
    Ok(())
}

/// A whole number in any of the ways that programs and spreadsheets spell one: `7`, `0x07`, `7u8`, `7.0`.
fn integer(word: &str) -> Option<i32> {
    let digits = match word.rfind(['u', 'i']) {
        Some(at) if matches!(&word[at + 1..], "8" | "16" | "32" | "64" | "size") => word[..at].trim_end_matches('_'),
        _ => word.trim_end_matches(['u', 'U', 'l', 'L']),
    };
    match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
        Some(hexadecimal) => i32::from_str_radix(hexadecimal, 16).ok(),
        None => {
            digits.parse::<f64>().ok().filter(|&number| f64::from(number as i32) == number).map(|number| number as i32)
        }
    }
}
