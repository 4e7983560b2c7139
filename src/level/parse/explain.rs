//! The parser's errors, in an author's words.

use std::ops::Range;

use ron::Error;

use crate::level::Problem;

/// `bytes` is the part of `text` that the error is about.
pub fn explain(error: &Error, bytes: Range<usize>, text: &str) -> Problem {
    let problem = |message: &str| Problem::at_bytes(bytes.clone(), message);
    let written = text.get(bytes.clone()).unwrap_or("").trim();
    let looks_numeric = written.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c));
    match error {
        _ if text.trim().is_empty() => problem("the file is empty"),
        Error::NoSuchStructField { expected, found, .. } => {
            let nearest = problem(&format!("unknown field `{found}`")).suggest(found, expected.iter().copied());
            let help = nearest.help.as_ref().map(|help| format!("{help}\nthe fields here are {}", expected.join(", ")));
            Problem { help, ..nearest }
        }
        Error::NoSuchEnumVariant { expected, found, .. } => {
            let unknown = problem(&format!("unknown name `{found}`: expected one of {}", expected.join(", ")));
            let nearest = unknown.suggest(found, expected.iter().copied());
            if !is_kind(expected) {
                return nearest;
            }
            let quoted = format!("a kind of your own is named in quotes, as in \"{}\"", found.to_lowercase());
            Problem { help: nearest.help.as_ref().map(|help| format!("{help}\n{quoted}")), ..nearest }
        }
        Error::MissingStructField { field, .. } => problem(&format!("the field `{field}` is missing")),
        Error::DuplicateStructField { field, .. } => problem(&format!("the field `{field}` is given twice")),
        Error::ExpectedDifferentStructName { .. } if matches!(written, "true" | "false") => {
            problem("expected fields in round brackets").help("write `()` for the defaults, or `None` to go without")
        }
        Error::ExpectedDifferentStructName { expected, found } => {
            problem(&format!("expected `{expected}(...)`, but this is `{found}(...)`"))
        }
        Error::ExpectedNamedStructLike("DVec2" | "IVec2") | Error::ExpectedDifferentLength { .. } => {
            expected_pair(bytes)
        }
        Error::ExpectedNamedStructLike(_) | Error::ExpectedStructLike => problem("expected fields in round brackets")
            .help("as in `Wall(texture: \"brick\")`, `sprites: (idle: \"imp.png\")`, or `Bite()` with none"),
        Error::InvalidEscape(_) => problem("unknown escape").help("write a backslash as \\\\"),
        Error::ExpectedString if written.starts_with(['“', '”', '„']) => {
            problem("expected text in straight double quotes")
        }
        Error::ExpectedString => problem("expected text in double quotes"),
        Error::ExpectedChar => problem("expected one character in single quotes, such as '#'"),
        _ if looks_numeric && written.parse::<f64>().is_err() => problem(&format!("`{written}` is not a number")),
        Error::SuggestRawIdentifier(_) if looks_numeric => {
            problem("this number has no field name").help("a decimal mark is a point, as in 0.25")
        }
        Error::ExpectedFloat => problem("expected a number"),
        Error::ExpectedInteger => problem("expected a whole number"),
        Error::ExpectedComma | Error::ExpectedStructLikeEnd if looks_numeric => problem("expected a whole number"),
        Error::IntegerOutOfBounds => problem(&format!("`{written}` is out of range")),
        Error::ExpectedBoolean => problem("expected `true` or `false`"),
        Error::ExpectedIdentifier if written.starts_with('"') => problem("expected a name without quotes")
            .help("as in `along: Slash`, or the field in `Wall(texture: \"brick\")`"),
        Error::ExpectedIdentifier if written.starts_with('(') => problem("expected a name before the brackets")
            .help("it says what this is, as in `Wall()`, `Enemy(health: 3)` or `Bite(damage: 3)`"),
        Error::TrailingCharacters => problem("there is more after the closing bracket"),
        Error::Eof => problem("the file ends too soon"),
        _ => {
            let message = error.to_string();
            let mut letters = message.chars();
            problem(&letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect::<String>())
        }
    }
}

/// Whether these are the words that version 1 has for enemies, pickups or keys.
fn is_kind(words: &[&str]) -> bool {
    matches!(words.first(), Some(&("Sentinel" | "Tonic" | "Gold")))
}

pub const LOGIC_HELP: &str = r#"write `All(["a", "b"])`, `Any(["a", "b"])`, `Not("a")`, `Once("a")`, `Delay(of: "a", seconds: 2)` or `External`
these do not nest: give the inner one a name of its own"#;

pub fn expected_pair(bytes: Range<usize>) -> Problem {
    Problem::at_bytes(bytes, "expected two numbers in round brackets")
        .help("as in (1.5, 2.5): a decimal mark is a point")
}
