//! Where each value stands in a RON text. Messages point with it, and saving edits with it.

use std::ops::Range;

use super::limits;

/// A value: an atom, a string, or brackets (with the name before them) and what they hold.
#[derive(Clone, Debug, Default)]
pub struct Node {
    pub range: Range<usize>,
    pub items: Vec<Item>,
}

/// One element between brackets.
#[derive(Clone, Debug)]
pub struct Item {
    /// The field name or map key, as written.
    pub key: Option<Range<usize>>,
    pub value: Node,
    /// From the key to the comma, where there is one.
    pub range: Range<usize>,
}

/// Why a text has no outline.
#[derive(Debug, PartialEq)]
pub enum Broken {
    TooDeep { at: usize },
    TooMany { at: usize },
    Syntax,
}

impl Node {
    pub fn scan(text: &str) -> Result<Self, Broken> {
        Scanner { text, at: Self::start(text), values: 0 }.value(0)
    }

    /// Where a text's value begins, after any comments and attributes.
    pub fn start(text: &str) -> usize {
        let mut scanner = Scanner { text, at: 0, values: 0 };
        scanner.skip_blanks();
        while scanner.rest().starts_with("#!")
            && let Some(end) = scanner.rest().find(']')
        {
            scanner.at += end + 1;
            scanner.skip_blanks();
        }
        scanner.at
    }

    /// The item with this field name, or with this character or string as its map key.
    pub fn item(&self, text: &str, key: &str) -> Option<&Item> {
        self.items.iter().find(|item| item.key(text).is_some_and(|found| found == key))
    }

    /// The innermost item around a byte offset, and the node that holds it.
    pub fn item_around(&self, offset: usize) -> Option<(&Self, &Item)> {
        let item = self.items.iter().find(|item| (item.range.start..=item.value.range.end).contains(&offset))?;
        item.value.item_around(offset).or(Some((self, item)))
    }

    /// Calls `visit` on this node and on every node inside it.
    pub fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.items.iter().for_each(|item| item.value.visit(visit));
    }
}

impl Item {
    /// The key without its quotes and escapes.
    pub fn key(&self, text: &str) -> Option<String> {
        let written = &text[self.key.clone()?];
        match written.as_bytes()[0] {
            b'\'' => ron::from_str::<char>(written).ok().map(String::from),
            b'"' => ron::from_str(written).ok(),
            _ => Some(written.to_owned()),
        }
    }
}

struct Scanner<'a> {
    text: &'a str,
    at: usize,
    values: usize,
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.rest().starts_with(token);
        self.at += if found { token.len() } else { 0 };
        found
    }

    fn next_char(&mut self) -> Result<char, Broken> {
        let next = self.rest().chars().next().ok_or(Broken::Syntax)?;
        self.at += next.len_utf8();
        Ok(next)
    }

    fn skip_blanks(&mut self) {
        loop {
            self.at = self.text.len() - self.rest().trim_start().len();
            if self.eat("//") {
                self.at += self.rest().find('\n').unwrap_or(self.rest().len());
            } else if self.eat("/*") {
                self.skip_block_comment();
            } else {
                return;
            }
        }
    }

    fn skip_block_comment(&mut self) {
        let mut depth = 1;
        while depth > 0 {
            if self.eat("/*") {
                depth += 1;
            } else if self.eat("*/") {
                depth -= 1;
            } else if self.next_char().is_err() {
                return;
            }
        }
    }

    /// Moves past the next token if it is this one, and past any blanks before it.
    fn eat_token(&mut self, token: &str) -> bool {
        let before = self.at;
        self.skip_blanks();
        let found = self.eat(token);
        self.at = if found { self.at } else { before };
        found
    }

    fn quoted(&mut self) -> Result<(), Broken> {
        let quote = self.next_char()?;
        loop {
            match self.next_char()? {
                '\\' => _ = self.next_char()?,
                found if found == quote => return Ok(()),
                _ => {}
            }
        }
    }

    fn value(&mut self, depth: usize) -> Result<Node, Broken> {
        self.skip_blanks();
        let start = self.at;
        let rest = self.rest();
        if depth > limits::NESTING {
            return Err(Broken::TooDeep { at: start });
        }
        let mut items = Vec::new();
        let raw = rest.strip_prefix('r').map(|rest| rest.trim_start_matches('#')).filter(|rest| rest.starts_with('"'));
        if let Some(raw) = raw {
            let closing = format!("\"{}", &rest[1..rest.len() - raw.len()]);
            self.at = self.text.len() - raw[1..].split_once(&closing).ok_or(Broken::Syntax)?.1.len();
        } else if self.eat("'''") {
            // RON reads this as one apostrophe.
        } else if rest.starts_with(['"', '\'']) {
            self.quoted()?;
        } else {
            self.at += rest.find(|c: char| c.is_whitespace() || "()[]{},:/\"'".contains(c)).unwrap_or(rest.len());
            if let Some((_, close)) = [("(", ")"), ("[", "]"), ("{", "}")].iter().find(|pair| self.eat_token(pair.0)) {
                items = self.items(close, depth)?;
            }
        }
        if self.at == start { Err(Broken::Syntax) } else { Ok(Node { range: start..self.at, items }) }
    }

    fn items(&mut self, close: &str, depth: usize) -> Result<Vec<Item>, Broken> {
        let mut items = Vec::new();
        while !self.eat_token(close) {
            let first = self.value(depth + 1)?;
            let start = first.range.start;
            self.values += 1;
            if self.values > limits::VALUES {
                return Err(Broken::TooMany { at: start });
            }
            let (key, value) =
                if self.eat_token(":") { (Some(first.range), self.value(depth + 1)?) } else { (None, first) };
            let more = self.eat_token(",");
            items.push(Item { key, value, range: start..self.at });
            if !more {
                return if self.eat_token(close) { Ok(items) } else { Err(Broken::Syntax) };
            }
        }
        Ok(items)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_values_past_comments_and_quoted_brackets() {
        let text = "#![enable(implicit_some)] L( /* ( /* ) */ */ a: r#\"]\"\"#, // )\n b: {'\\'': W(c: [1, 2.5])})";
        let root = Node::scan(text).unwrap();
        assert_eq!(&text[root.item(text, "a").unwrap().value.range.clone()], "r#\"]\"\"#");
        let wall = &root.item(text, "b").unwrap().value.item(text, "'").unwrap().value;
        assert_eq!(&text[wall.items[0].value.items[1].range.clone()], "2.5");
    }

    #[test]
    fn refuses_deep_nesting() {
        assert_eq!(Node::scan(&"[".repeat(100_000)).unwrap_err(), Broken::TooDeep { at: limits::NESTING + 1 });
    }
}
