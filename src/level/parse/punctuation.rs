//! Slips in quotes, brackets and commas. The parser meets these lines after they were made, so we look for their cause.

use std::ops::Range;

use crate::level::{Problem, limits, problem::MOST_SHOWN};

#[derive(Clone)]
struct Token {
    bytes: Range<usize>,
    /// Its first byte, which says what kind it is.
    first: u8,
    /// Of the line that it is on.
    indent: usize,
    starts_line: bool,
}

impl Token {
    fn opens(&self) -> bool {
        b"([{".contains(&self.first)
    }

    fn closes(&self) -> bool {
        b")]}".contains(&self.first)
    }

    fn is_atom(&self) -> bool {
        !b"()[]{},:;=".contains(&self.first)
    }

    fn is_name(&self) -> bool {
        self.first.is_ascii_alphabetic()
    }
}

/// Reports the slips in a text that has no outline, and mends in place those that leave no doubt.
pub fn mend(text: &mut String) -> Vec<Problem> {
    let mut problems = Vec::new();
    let Some(tokens) = tokens(text, &mut problems) else { return problems };
    match unpaired_bracket(&tokens) {
        Some(problem) => problems.push(problem),
        None => separators(text, &tokens, &mut problems),
    }
    problems
}

/// `None` if a quote is left open, because nothing on its line can then be trusted.
fn tokens(text: &mut String, problems: &mut Vec<Problem>) -> Option<Vec<Token>> {
    let mut tokens = Vec::<Token>::new();
    let mut at = 0;
    let mut indent = 0;
    let mut is_sound = true;
    while tokens.len() < 4 * limits::VALUES && problems.len() <= MOST_SHOWN {
        let rest = text[at..].trim_start();
        let start = text.len() - rest.len();
        let gap = &text[at..text.len() - rest.len()];
        let starts_line = at == 0 || gap.contains('\n');
        indent = if starts_line { gap.len() - gap.rfind('\n').map_or(0, |newline| newline + 1) } else { indent };
        let line = || rest.find('\n').unwrap_or(rest.len());
        let (length, is_code) = match rest.as_bytes() {
            [] => return is_sound.then_some(tokens),
            [b'/', b'/', ..] | [b'#', b'!', ..] => (line(), false),
            [b'/', b'*', ..] => (rest[2..].find("*/")? + 4, false),
            [b'#', b' ', ..] => {
                let length = line();
                problems.push(Problem::at_bytes(start..start + 1, "a comment starts with `//`"));
                text.replace_range(start..start + 2, "//");
                (length, false)
            }
            [b'r', b'#', b'"', ..] => (rest[3..].find("\"#")? + 5, true),
            [b'r', b'"', ..] => (rest[2..].find('"')? + 3, true),
            [b'\'', b'\'', b'\'', ..] => (3, true),
            [b'"' | b'\'', ..] => match quoted(rest) {
                Some(length) => (length, true),
                None => {
                    let problem = Problem::at_bytes(start..start + 1, "this quote is never closed");
                    let is_escaped = rest[..line()].contains(&format!("\\{}", &rest[..1]));
                    problems.push(if is_escaped { problem.help("write a backslash as \\\\") } else { problem });
                    is_sound = false;
                    (line(), false)
                }
            },
            _ => (
                rest.find(|c: char| c.is_whitespace() || "()[]{},:;=/\"'".contains(c)).unwrap_or(rest.len()).max(1),
                true,
            ),
        };
        at = start + length;
        tokens.extend(is_code.then(|| Token { bytes: start..at, first: text.as_bytes()[start], indent, starts_line }));
    }
    None
}

/// The length of the string or character that `rest` starts with.
fn quoted(rest: &str) -> Option<usize> {
    let bytes = rest.as_bytes();
    let mut at = 1;
    while *bytes.get(at)? != bytes[0] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    // A string may run over lines, but then its closing quote is seen to end a value.
    let ends_value = matches!(bytes[at + 1..], [b')', ..] | [b',', b' ' | b'\n', ..]);
    (ends_value || !bytes[..at].contains(&b'\n')).then_some(at + 1)
}

fn unpaired_bracket(tokens: &[Token]) -> Option<Problem> {
    let partner = |opener: &Token| if opener.first == b'(' { b')' } else { opener.first + 2 };
    let unclosed = |opener: &Token| {
        let message = format!("this `{}` is never closed", char::from(opener.first));
        Problem::at_bytes(opener.bytes.clone(), message).help(format!("add a `{}`", char::from(partner(opener))))
    };
    // An unclosed bracket takes the closer of the one around it, which the indentation gives away.
    let mut open = Vec::new();
    let mut thief = None;
    for token in tokens.iter().filter(|token| token.opens() || token.closes()) {
        if token.opens() {
            open.push(token);
            continue;
        }
        match open.pop() {
            Some(opener) if partner(opener) == token.first => {
                thief = if token.starts_line && token.indent < opener.indent { Some(opener) } else { thief };
            }
            Some(opener) if token.starts_line && token.indent < opener.indent => return Some(unclosed(opener)),
            opener => {
                let due = opener.map_or(String::new(), |it| format!(": `{}` is due first", char::from(partner(it))));
                let message = format!("this `{}` has nothing to close{due}", char::from(token.first));
                return Some(Problem::at_bytes(token.bytes.clone(), message));
            }
        }
    }
    open.pop().map(|innermost| unclosed(thief.unwrap_or(innermost)))
}

fn separators(text: &mut String, tokens: &[Token], problems: &mut Vec<Problem>) {
    let mut open = Vec::new();
    let mut is_line_reported = false;
    for (index, pair) in tokens.windows(2).enumerate() {
        let before = &pair[0];
        let token = &pair[1];
        open.extend(before.opens().then_some(before.first));
        open.truncate(open.len().saturating_sub(before.closes().into()));
        let starts_item =
            before.is_atom() && index > 0 && (tokens[index - 1].opens() || tokens[index - 1].first == b',');
        let is_key = starts_item && (open.last() == Some(&b'{') || open.last() == Some(&b'(') && before.is_name());
        let starts_value = token.is_atom() || token.opens() && !before.is_name();
        let after = before.bytes.end..before.bytes.end + 1;
        let slip = match token.first {
            b'=' => Some((token.bytes.clone(), ":", "write `:` in place of `=`")),
            b';' => Some((token.bytes.clone(), ",", "write `,` in place of `;`")),
            b',' if before.opens() || before.first == b',' => {
                Some((token.bytes.clone(), " ", "this comma is one too many"))
            }
            _ if !starts_value || !(before.is_atom() || before.closes()) || open.is_empty() => None,
            _ if is_key => Some((after, ":", "a `:` is missing here")),
            _ => Some((after, ",", "a comma is missing here")),
        };
        if problems.len() <= MOST_SHOWN
            && let Some((bytes, right, message)) = slip
        {
            if b"=;, \t\n".contains(&text.as_bytes()[bytes.start]) {
                text.replace_range(bytes.clone(), right);
            }
            // The rest of the line is likely to be the same slip over again.
            if !std::mem::replace(&mut is_line_reported, true) {
                problems.push(Problem::at_bytes(bytes, message));
            }
        }
        is_line_reported &= !token.starts_line;
    }
}
