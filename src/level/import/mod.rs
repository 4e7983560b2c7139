//! Maps from elsewhere, turned into levels that stand alone. docs/import.md says what is carried over.

mod builder;
mod cub;
mod gallery;
mod grid;
mod start;
#[cfg(test)]
mod tests;
mod tiled;
mod xpm;

use std::path::Path;

use super::{Problem, Report, text};
use builder::LevelBuilder;

/// A level and its images, not yet written anywhere.
pub struct Imported {
    pub text: String,
    /// PNG files, by their paths from the level's folder.
    pub images: Vec<(String, Vec<u8>)>,
    /// What was dropped or guessed.
    pub warnings: Report,
}

/// Converts the file at `path`. The level will look for its images in `image_folder`, beside itself.
pub fn import(path: &Path, image_folder: &str) -> Result<Imported, Report> {
    let name = path.display().to_string();
    let text = text::read(path).map_err(|cause| Report::about(&name, format!("cannot read {name}: {cause}")))?;
    convert(path, &text, image_folder)
}

fn convert(path: &Path, text: &str, image_folder: &str) -> Result<Imported, Report> {
    // These are not RON, so a problem with no bytes of its own is about the whole file.
    let report =
        |problems| Report { file: path.display().to_string(), text: text.into(), problems, included: Vec::new() };
    let mut builder = LevelBuilder::new(path, image_folder);
    let level = reader(path, text).and_then(|read| read(text, &mut builder)).and_then(|()| builder.finish());
    match level {
        Ok(text) => Ok(Imported { text, images: builder.gallery.into_files(), warnings: report(builder.warnings) }),
        Err(problem) => Err(report(vec![problem])),
    }
}

type Reader = fn(&str, &mut LevelBuilder) -> Result<(), Problem>;

/// Goes by the file's extension and, where that says nothing, by what it holds.
fn reader(path: &Path, text: &str) -> Result<Reader, Problem> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let opening = text.trim_start();
    let refuse = |message: &str| {
        let help = "import reads cub3D maps (.cub), Tiled maps (.tmx, .tmj), CSV, and integer arrays in source code";
        Err(Problem::anywhere(message).help(help))
    };
    match extension.as_str() {
        _ if opening.is_empty() => refuse("the file is empty"),
        _ if text.contains('\0') => refuse("the file is not text"),
        "ron" => refuse("a .ron file is a level already"),
        "xpm" => refuse("this is an image: import the map that uses it"),
        "cub" => Ok(cub::read),
        "tmx" | "tmj" | "tsj" => Ok(tiled::read),
        "csv" | "tsv" => Ok(grid::read_table),
        _ if opening.starts_with('<') && (text.contains("<map ") || text.contains("<tileset ")) => Ok(tiled::read),
        _ if opening.starts_with('{') && text.contains("\"tilewidth\"") => Ok(tiled::read),
        _ if text.contains(['[', '{', '(']) => Ok(grid::read_source),
        _ if text.lines().any(|line| line.split_whitespace().next() == Some("NO")) => Ok(cub::read),
        _ => Ok(grid::read_table),
    }
}

/// Where `part`, a slice of `text`, lies in it.
fn bytes_of(text: &str, part: &str) -> std::ops::Range<usize> {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}
