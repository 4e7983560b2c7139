//! Tests of reading that need no compiled world, and helpers for those that do.

mod fuzz;
mod limits;
mod mistakes;

use super::{Definitions, Document, Origin, Report, validate};
pub use fuzz::mutated;

pub const YARD: &str = r########"Level(
    version: 1,
    name: "Café",
    legend: {
        '#': Wall(texture: "brick"),
        'M': Mirror(),
        '.': Open(floor: "grass", floor_height: 0.25),
    },
    map: [
        "#####",
        "#...M",
        "#####",
    ],
    player: (at: (1.5, 1.5), facing: 0),
    things: [
        Pickup(kind: Coins, at: (2.5, 1.5)),
    ],
)
"########;

/// [`YARD`], with the first of each text replaced.
pub fn yard_with(edits: &[(&str, &str)]) -> String {
    edits.iter().fold(YARD.into(), |text, (old, new)| {
        assert!(text.contains(old), "the level has no {old}");
        text.replacen(old, new, 1)
    })
}

/// The same text as Windows, old editors and old Macs would save it.
pub fn as_people_save_it(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into_bytes(),
        encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
        text.replace('\n', "\r").into_bytes(),
        text.replace('\n', " \t\n").trim_end().into(),
    ]
}

/// Each problem as `line:column message`.
pub fn lines(report: &Report) -> Vec<String> {
    let line = |problem| {
        let (line, column) = report.position(problem).unwrap_or_default();
        format!("{line}:{column} {}", problem.message)
    };
    report.shown().iter().map(line).collect()
}

fn check(text: &str) -> Report {
    let origin = Origin::File("yard.ron".into());
    let document = Document::parse(&origin, text);
    let problems = document.file.iter().flat_map(|file| {
        let definitions = Definitions::gather(file, &origin, &*origin.files());
        [validate(file, &definitions, &document.broken_tiles()), definitions.problems].concat()
    });
    document.report(problems.collect())
}
