//! Just enough of C, JavaScript, Python and Rust to tell code from comments and strings.

/// Words, numbers, whole strings and single marks, each with whether a line has ended since the one before.
pub struct Tokens<'a> {
    rest: &'a str,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (token, rest) = self.rest.split_at(length);
        self.rest = rest;
        token
    }

    /// The length of what runs from an opening mark to the end of `closing`, or of the text.
    fn through(&self, opening: usize, closing: &str) -> usize {
        self.rest[opening..].find(closing).map_or(self.rest.len(), |at| opening + at + closing.len())
    }

    /// The length of a string on one line. A quote with no partner, as in a Rust lifetime, stands alone.
    fn quoted(&self, quote: u8) -> usize {
        let bytes = self.rest.as_bytes();
        let mut at = 1;
        while let Some(&byte) = bytes.get(at).filter(|&&byte| byte != b'\n' && at < 256) {
            if byte == quote {
                return at + 1;
            }
            at += if byte == b'\\' { 2 } else { 1 };
        }
        1
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = (&'a str, bool);

    fn next(&mut self) -> Option<Self::Item> {
        let mut starts_line = false;
        loop {
            let first = self.rest.chars().next()?;
            let is_word = |c: char| c.is_alphanumeric() || "_.".contains(c);
            let word = |from: usize| self.rest[from..].find(|c| !is_word(c)).map_or(self.rest.len(), |at| from + at);
            let (length, is_code) = match self.rest.as_bytes() {
                [b'/', b'/', ..] | [b'#', ..] => (self.through(1, "\n"), false),
                [b'/', b'*', ..] => (self.through(2, "*/"), false),
                [b'"', b'"', b'"', ..] | [b'\'', b'\'', b'\'', ..] => (self.through(3, &self.rest[..3]), true),
                [quote @ (b'"' | b'\'' | b'`'), ..] => (self.quoted(*quote), true),
                [b'-', b'0'..=b'9', ..] => (word(1), true),
                _ if is_word(first) => (word(0), true),
                // A backslash only joins the lines of a macro.
                _ => (first.len_utf8(), !first.is_whitespace() && first != '\\'),
            };
            let token = self.take(length);
            if is_code {
                return Some((token, starts_line));
            }
            starts_line |= token.contains('\n');
        }
    }
}
