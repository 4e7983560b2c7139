//! What authors get wrong, and what they are told.

use super::{YARD, check, lines, yard_with};

#[test]
fn a_misspelt_field_shows_its_file_line_column_source_and_the_nearest_name() {
    let report = check(&yard_with(&[("texture", "textur")])).to_string();
    let expected = "\
error: unknown field `textur`
 --> yard.ron:5:19
  |
5 |         '#': Wall(textur: \"brick\"),
  |                   ^^^^^^
  |
  = help: the nearest valid name is `texture`";
    assert!(report.starts_with(expected), "{report}");
}

#[test]
fn a_malformed_number_shows_its_file_line_column_and_source() {
    let report = check(&yard_with(&[("0.25", "0.2.5")])).to_string();
    for part in ["`0.2.5` is not a number", "yard.ron:7:49", "floor_height: 0.2.5),", " ^^^^^"] {
        assert!(report.contains(part), "{report}");
    }
}

#[test]
fn one_slip_is_one_error_at_its_cause() {
    assert_eq!(lines(&check(YARD)), [""; 0]);
    for (old, new, expected) in [
        ("legend", "legnd", "4:5 unknown field `legnd`"),
        ("map", "mapp", "9:5 unknown field `mapp`"),
        ("player", "playr", "14:5 unknown field `playr`"),
        ("(at: (1.5", "(att: (1.5", "14:14 unknown field `att`"),
        ("version: 1,", "", "1:1 the field `version` is missing"),
        (", at: (2.5, 1.5)", "", "16:9 the field `at` is missing"),
        ("version: 1", "version: 1.0", "2:14 expected a whole number"),
        ("version: 1", "version: 3", "2:14 format version 3 is newer than this Rayhold, which reads up to 2"),
        ("(1.5, 1.5)", "(1,5, 1,5)", "14:18 expected two numbers in round brackets"),
        ("(1.5, 1.5)", "[1.5, 1.5]", "14:18 expected two numbers in round brackets"),
        ("(1.5, 1.5)", "(1.5, 1..5)", "14:24 `1..5` is not a number"),
        ("(1.5, 1.5)", "(0.5, 1.5)", "14:18 the player starts inside a wall"),
        ("(1.5, 1.5)", "(9.5, 1.5)", "14:18 the player starts outside the map"),
        ("0.25", "0,25", "7:51 this number has no field name"),
        ("0.25", "1e999", "7:49 `floor_height` must be a finite number from -64 to 64, but is inf"),
        ("facing: 0", "facing: NaN", "14:38 `facing` must be a finite number from -36000 to 36000, but is NaN"),
        ("Mirror(),", "Mirror()", "6:22 a comma is missing here"),
        ("Mirror()", "Mirror", "6:14 expected fields in round brackets"),
        ("Mirror()", "Mirror(", "6:20 this `(` is never closed"),
        ("Mirror()", "Mirror())", "6:22 this `)` has nothing to close: `}` is due first"),
        ("    },\n", "", "4:13 this `{` is never closed"),
        ("    ],\n", "", "9:10 this `[` is never closed"),
        ("1.5), facing", "1.5, facing", "14:13 this `(` is never closed"),
        ("\n)\n", "\n", "1:6 this `(` is never closed"),
        ("\"brick\"", "\"brick", "5:28 this quote is never closed"),
        ("\"brick\"", "“brick”", "5:28 expected text in straight double quotes"),
        ("'M':", "'M'", "6:12 a `:` is missing here"),
        ("'M':", "\"M\":", "6:9 expected one character in single quotes, such as '#'"),
        ("name:", "name =", "3:10 write `:` in place of `=`"),
        ("Level(", "# My level\nLevel(", "1:1 a comment starts with `//`"),
        ("'M': Mirror(),", "'M': Mirror(), 'M': Wall(),", "6:24 'M' is defined twice"),
        ("#...M", "#.é.M", "11:12 unknown tile 'é'"),
        ("#...M", "#.\\.M", "11:9 unknown escape"),
    ] {
        assert_eq!(lines(&check(&yard_with(&[(old, new)]))), [expected], "{old} as {new}");
    }
}

#[test]
fn mistakes_of_every_kind_are_found_in_one_run() {
    let edits =
        [("texture", "textur"), ("Mirror(),", "Mirror()"), ("0.25", "99"), ("#...M", "#..XM"), ("player", "playr")];
    let expected = [
        "5:19 unknown field `textur`",
        "6:22 a comma is missing here",
        "7:49 `floor_height` must be from -64 to 64, but is 99.0",
        "11:13 unknown tile 'X'",
        "14:5 unknown field `playr`",
    ];
    assert_eq!(lines(&check(&yard_with(&edits))), expected);
}

#[test]
fn broken_links_are_named() {
    let portal = "portals: [(from: (cell: (0, 1), face: East), to: (cell: (2, 1), face: West))], things: [";
    let lever = "Lever(at: (2.5, 1.5), targets: [\"gat\"])";
    let edits =
        [("Mirror()", "Door(name: \"gate\")"), ("things: [", portal), ("Pickup(kind: Coins, at: (2.5, 1.5))", lever)];
    let expected = [
        "6:25 nothing targets `gate`, so it will never move",
        "15:54 broken portal: the west face of cell [2, 1] is not on a `Wall`",
        "16:41 broken link: no door, lift or mirror is named `gat`",
    ];
    assert_eq!(lines(&check(&yard_with(&edits))), expected);
}

#[test]
fn a_hint_cannot_wait_for_a_name_that_nothing_has() {
    let edits = [("Pickup(kind: Coins, at: (2.5, 1.5))", "Hint(at: (2.5, 1.5), text: \"\", until: \"gate\")")];
    assert_eq!(lines(&check(&yard_with(&edits))), ["16:47 broken link: no door, lift or mirror is named `gate`"]);
}

#[test]
fn no_break_spaces_indent_like_spaces_and_stay_in_strings() {
    let text = yard_with(&[("Café", "Le\u{a0}Café")]).replace("    ", "\u{a0}\u{a0}");
    let document = super::Document::parse(&super::Origin::BuiltIn("yard".into()), &text);
    assert!(document.is_whole());
    assert_eq!(document.file.unwrap().name, "Le\u{a0}Café");
}

#[test]
fn a_report_stays_short_however_long_the_file_and_its_lines() {
    let things = "Light(at: (1.5, 1.5), radius: -1), ".repeat(1000);
    let name = format!("Pickup({}: 1), ", "x".repeat(100_000));
    let report = check(&yard_with(&[("Pickup", &format!("{name}{things}Pickup"))]));
    let text = report.to_string();
    assert!(text.len() < 50_000 && text.ends_with("and 901 more problems"), "{} bytes", text.len());
    assert!(text.contains("yard.ron:16:100052"), "{text:.2000}");
}

#[test]
fn two_swapped_letters_in_a_short_name_are_a_near_miss() {
    for (typed, meant) in [("oka", "oak"), ("cie", "ice"), ("rokc", "rock"), ("gras", "grass")] {
        let text = yard_with(&[("\"brick\"", &format!("\"{typed}\""))]);
        let report = crate::world::Level::parse("yard.ron", &text).err().unwrap().to_string();
        assert!(report.contains(&format!("the nearest valid name is `{meant}`")), "{report}");
    }
}
