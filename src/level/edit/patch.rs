//! Carries a change of value over to the author's text, touching nothing else: no comment, spacing or spelling.

use std::ops::Range;

use crate::level::{
    LevelFile, VERSION,
    outline::{Item, Node},
    parse, write,
};

/// `text`, which parses to `old`, changed as little as possible so that it parses to `new`.
pub fn patch(text: &str, old: &LevelFile, new: &LevelFile) -> Result<String, String> {
    let unwritable = || "this change cannot be written into the file as it is laid out".to_owned();
    let old_text = write::inline(old);
    let new_text = write::inline(new);
    let [root, old_root, new_root] =
        [text, &old_text, &new_text].map(|text| Node::scan(text).map_err(|_| unwritable()));
    let mut patcher = Patcher { text, old: &old_text, new: &new_text, edits: Vec::new() };
    patcher.value(&root?, &old_root?, &new_root?);

    let patched = apply(text, patcher.edits);
    let read: LevelFile = parse::strictly("", &patched, VERSION).map_err(|_| unwritable())?;
    if write::inline(&read) == new_text { Ok(patched) } else { Err(unwritable()) }
}

fn apply(text: &str, mut edits: Vec<(Range<usize>, String)>) -> String {
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    let mut patched = String::with_capacity(text.len());
    let mut done = 0;
    for (index, (range, with)) in edits.iter().enumerate() {
        patched += &text[done..range.start.max(done)];
        patched += with;
        done = range.end.max(done);
        // Taking the last item out of a line would leave the comma before it.
        let is_last_here = edits.get(index + 1).is_none_or(|(next, _)| next.start > done);
        if is_last_here && text[done..].starts_with([')', ']', '}']) && patched.ends_with(", ") {
            patched.truncate(patched.len() - 2);
        }
    }
    patched + &text[done..]
}

/// Walks three outlines together: the author's, and ours of the old value and the new.
struct Patcher<'a> {
    text: &'a str,
    old: &'a str,
    new: &'a str,
    edits: Vec<(Range<usize>, String)>,
}

/// The name before a value's bracket.
fn head<'a>(text: &'a str, node: &Node) -> &'a str {
    text[node.range.clone()].split(['(', '[', '{', '"', '\'']).next().unwrap_or_default()
}

fn is_keyed(node: &Node) -> bool {
    node.items.first().is_some_and(|item| item.key.is_some())
}

impl Patcher<'_> {
    fn value(&mut self, written: &Node, old: &Node, new: &Node) {
        let before = &self.old[old.range.clone()];
        let after = &self.new[new.range.clone()];
        let is_same_kind = after.ends_with([')', ']', '}']) && head(self.old, old) == head(self.new, new);
        let is_alike = is_same_kind && head(self.text, written).trim() != "Some";
        if before == after {
            return;
        }
        if is_alike && (is_keyed(old) || is_keyed(new)) {
            self.fields(written, old, new);
        } else if is_alike && written.items.len() == old.items.len() {
            self.elements(written, &old.items, &new.items);
        } else {
            self.edits.push((written.range.clone(), after.into()));
        }
    }

    fn fields(&mut self, written: &Node, old: &Node, new: &Node) {
        let mut removed = Vec::new();
        for key in old.items.iter().filter_map(|item| item.key(self.old)) {
            let (Some(item), None) = (written.item(self.text, &key), new.item(self.new, &key)) else { continue };
            // A list that has been emptied stays, with its comments.
            if self.text[item.value.range.clone()].starts_with(['[', '{']) {
                item.value.items.iter().for_each(|element| self.remove(element));
            } else {
                self.remove(item);
                removed.push(item.range.start);
            }
        }
        let mut added = Vec::new();
        for (key, after) in new.items.iter().filter_map(|item| Some((item.key(self.new)?, item))) {
            let spelt = |text: &'_ str, item: &Item| text[item.range.start..item.value.range.end].to_owned();
            match (written.item(self.text, &key), old.item(self.old, &key)) {
                (Some(item), Some(before)) => self.value(&item.value, &before.value, &after.value),
                (Some(item), None) => self.fill(item, after),
                (None, Some(before)) if spelt(self.old, before) == spelt(self.new, after) => {}
                (None, _) => added.push(spelt(self.new, after)),
            }
        }
        let last = written.items.iter().rfind(|item| !removed.contains(&item.range.start));
        self.insert(written, last, &added);
    }

    /// Gives a value to a field that is written as `None`, or as an empty list.
    fn fill(&mut self, written: &Item, new: &Item) {
        let value = &self.text[written.value.range.clone()];
        let is_bare = ["[]", "{}"].contains(&value);
        if value.starts_with('[') && !is_bare {
            self.elements(&written.value, &[], &new.value.items);
        } else if value.starts_with('{') && !is_bare {
            self.fields(&written.value, &Node::default(), &new.value);
        } else {
            let text = match self.indent(written.range.start) {
                Some(indent) => lay_out(self.new, new, indent),
                None => self.new[new.value.range.clone()].into(),
            };
            self.edits.push((written.value.range.clone(), text));
        }
    }

    fn elements(&mut self, written: &Node, old: &[Item], new: &[Item]) {
        let is_same = |(before, after): &(&Item, &Item)| {
            self.old[before.value.range.clone()] == self.new[after.value.range.clone()]
        };
        let start = old.iter().zip(new).take_while(is_same).count();
        let tail = old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(is_same).count();
        let old_end = old.len() - tail;
        let new_end = new.len() - tail;
        let mut next = start;
        let mut to_remove = old_end.saturating_sub(new_end);
        for index in start..old_end {
            // An element goes if the next new one is a later old one, so that each comment stays by its own element.
            let is_skipped = || {
                let is_next = |before: &Item| is_same(&(before, &new[next]));
                !is_next(&old[index]) && old[index + 1..=index + to_remove].iter().any(is_next)
            };
            if to_remove > 0 && (next == new_end || is_skipped()) {
                self.remove(&written.items[index]);
                to_remove -= 1;
            } else {
                self.value(&written.items[index].value, &old[index].value, &new[next].value);
                next += 1;
            }
        }
        let added: Vec<String> =
            new[next..new_end].iter().map(|item| self.new[item.value.range.clone()].into()).collect();
        self.insert(written, next.checked_sub(1).map(|index| &written.items[index]), &added);
    }

    /// The white space before `at`, if nothing else is before it on its line.
    fn indent(&self, at: usize) -> Option<&str> {
        let before = &self.text[self.text[..at].rfind('\n')? + 1..at];
        before.trim().is_empty().then_some(before)
    }

    /// What follows `at` on its line.
    fn rest_of_line(&self, at: usize) -> &str {
        self.text[at..].split('\n').next().unwrap_or_default()
    }

    /// Takes an item out, and its line too if that leaves it empty. A comment beside it stays.
    fn remove(&mut self, item: &Item) {
        let rest = self.rest_of_line(item.range.end);
        let range = match self.indent(item.range.start) {
            Some(indent) if rest.trim().is_empty() => item.range.start - indent.len()..item.range.end + rest.len() + 1,
            _ => item.range.start..item.range.end + rest.len() - rest.trim_start().len(),
        };
        self.edits.push((range, String::new()));
    }

    /// Adds items after `previous`, or first of all, laid out as their neighbours are.
    fn insert(&mut self, parent: &Node, previous: Option<&Item>, items: &[String]) {
        if items.is_empty() {
            return;
        }
        let opening = parent.range.start + head(self.text, parent).len() + 1;
        let after = previous.map_or(opening, |item| item.range.end);
        let lacks_comma = previous.is_some_and(|item| item.range.end == item.value.range.end);
        let rest = self.rest_of_line(after);
        let ends_line = rest.trim().is_empty() || rest.trim_start().starts_with("//");
        let neighbour = previous.or(parent.items.first()).and_then(|item| self.indent(item.range.start));
        let deeper = || self.indent(parent.range.end - 1).map(|indent| format!("{indent}    "));
        let edit = match neighbour.map(String::from).or_else(deeper).filter(|_| ends_line) {
            Some(indent) => {
                let lines = items.iter().map(|item| format!("\n{indent}{}", spread(item, &indent)));
                (after + rest.len(), lines.collect())
            }
            None if previous.is_some() => {
                (after, format!(" {}{}", items.join(", "), if lacks_comma { "" } else { "," }))
            }
            None => (after, items.join(", ") + if parent.items.is_empty() { "" } else { ", " }),
        };
        self.edits.extend(lacks_comma.then(|| (after..after, ",".into())));
        self.edits.push((edit.0..edit.0, edit.1));
    }
}

/// An item with its comma, for a line that starts with `indent`.
fn spread(item: &str, indent: &str) -> String {
    let wrapped = format!("({item})");
    match Node::scan(&wrapped).ok().and_then(|mut node| node.items.pop()) {
        Some(item) => format!("{},", with_key(&wrapped, &item, indent)),
        None => format!("{item},"),
    }
}

fn with_key(text: &str, item: &Item, indent: &str) -> String {
    format!("{}{}", &text[item.range.start..item.value.range.start], lay_out(text, item, indent))
}

/// An item's value, with a line for each element of the lists that an author reads line by line.
fn lay_out(text: &str, item: &Item, indent: &str) -> String {
    const BY_LINE: [&str; 9] =
        ["legend", "map", "storeys", "things", "portals", "surfaces", "sprites", "kinds", "logic"];
    let value = &text[item.value.range.clone()];
    let elements = item.value.items.iter();
    if value.starts_with(['[', '{']) && item.key(text).is_some_and(|key| BY_LINE.contains(&key.as_str())) {
        let deeper = format!("{indent}    ");
        let lines: String =
            elements.map(|element| format!("{deeper}{},\n", with_key(text, element, &deeper))).collect();
        format!("{}\n{lines}{indent}{}", &value[..1], &value[value.len() - 1..])
    } else if value.starts_with('(') && item.value.item(text, "map").is_some() {
        format!("({})", elements.map(|field| with_key(text, field, indent)).collect::<Vec<_>>().join(", "))
    } else {
        value.into()
    }
}
