//! Seeded mutations of a sound level.

use fastrand::Rng;

use super::{YARD, check};

#[rustfmt::skip]
const SPLINTERS: [&str; 34] = [
    "(", ")", "[", "]", "{", "}", "<", ">", "\"", "'", "\\", ",", ":", ";", "=", "/*", "//", "# ", "r#\"", "\n", "\t", " ",
    "é", "\u{a0}", "💡", "-1", "0", "0.5", "NaN", "1e999", "2147483647", "4294967295", "99999999999999999999", "None",
];

/// `text` after a few slips: parts cut, copied or replaced, and numbers swapped for awkward ones.
pub fn mutated(text: &str, rng: &mut Rng) -> String {
    let mut text = text.to_owned();
    for _ in 0..rng.u8(1..4) {
        let start = text.floor_char_boundary(rng.usize(..=text.len()));
        let end = text.floor_char_boundary(start + rng.usize(..12));
        let splinter = SPLINTERS[rng.usize(..SPLINTERS.len())];
        match (rng.u8(..12), text[start..].find(|c: char| c.is_ascii_digit())) {
            (0, _) => text.truncate(start),
            (1 | 2, _) => text.replace_range(start..end, ""),
            (3, _) => text.insert_str(start, &text[start..end].repeat(3)),
            (4..8, Some(digit)) => text.replace_range(start + digit..=start + digit, SPLINTERS[rng.usize(25..33)]),
            (8, _) => text.replace_range(start..end, splinter),
            _ => text.insert_str(start, splinter),
        }
    }
    text
}

#[test]
fn any_text_gives_a_level_or_an_error_that_has_a_place() {
    let mut rng = Rng::with_seed(1);
    let mut sound = 0;
    for _ in 0..3000 {
        let text = mutated(YARD, &mut rng);
        let report = check(&text);
        let is_read = super::Document::parse(&super::Origin::BuiltIn("yard".into()), &text).file.is_some();
        assert!(is_read || report.has_errors(), "no level and no error from:\n{text}");
        assert!(text.is_empty() || report.shown().iter().all(|problem| report.position(problem).is_some()), "{text}");
        assert_eq!(report.to_string().is_empty(), report.problems.is_empty());
        sound += usize::from(!report.has_errors());
    }
    assert!((50..1500).contains(&sound), "{sound} mutants were sound");
}
