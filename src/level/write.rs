//! Values to RON text, laid out as an author would.

use serde::Serialize;

use super::{LevelFile, outline::Node, parse};

/// Inside these fields `None` and an empty list say something, and are not left out.
const VERBATIM: [&str; 3] = ["kinds", "components", "resources"];

/// A whole level, with one line for each legend entry, map row and thing.
pub fn level(file: &LevelFile) -> String {
    format!("Level{}", document(file))
}

/// A struct with one line for each field, and for each element of a field that is a list or a map.
pub fn document(value: &impl Serialize) -> String {
    try_document(value).expect("our formats hold only what the outline reads")
}

/// The same for a value that holds a game's own data. `None` if that passes the limits of a RON file.
pub fn try_document(value: &impl Serialize) -> Option<String> {
    let text = parse::options().to_string(value).ok()?;
    let root = Node::scan(&text).ok()?;
    let mut out = String::from("(\n");
    for field in root.items.iter().filter(|field| !is_absent(&text, &field.value)) {
        let written = &text[field.value.range.clone()];
        let name = field.key(&text).unwrap_or_default();
        out += &format!("    {name}: ");
        if written.starts_with(['[', '{']) {
            out += &format!("{}\n", &written[..1]);
            for item in &field.value.items {
                let key = item.key.clone().map_or(String::new(), |key| format!("{}: ", &text[key]));
                let value = match VERBATIM.contains(&name.as_str()) {
                    true => text[item.value.range.clone()].into(),
                    false => tidy(&text, &item.value),
                };
                out += &format!("        {key}{value},\n");
            }
            out += &format!("    {},\n", &written[written.len() - 1..]);
        } else {
            out += &format!("{},\n", tidy(&text, &field.value));
        }
    }
    Some(out + ")\n")
}

/// A value on one line, without the fields that are `None` or empty.
pub fn inline(value: &impl Serialize) -> String {
    let (text, root) = compact(value);
    tidy(&text, &root)
}

fn compact(value: &impl Serialize) -> (String, Node) {
    let text = parse::options().to_string(value).expect("our formats hold only what RON can write");
    let root = Node::scan(&text).expect("RON writes what the outline reads");
    (text, root)
}

fn is_absent(text: &str, node: &Node) -> bool {
    matches!(&text[node.range.clone()], "None" | "[]" | "{}")
}

fn tidy(text: &str, node: &Node) -> String {
    let is_struct = text[node.range.clone()].ends_with(')');
    let items = node.items.iter().filter_map(|item| match item.key.clone() {
        Some(_) if is_struct && is_absent(text, &item.value) => None,
        Some(key) if is_struct && &text[key.clone()] == "kinds" => {
            Some(format!("kinds: {}", kinds(text, &item.value, 0)))
        }
        Some(key) if is_struct && VERBATIM.contains(&&text[key.clone()]) => {
            Some(format!("{}: {}", &text[key], &text[item.value.range.clone()]))
        }
        Some(key) => Some(format!("{}: {}", &text[key], tidy(text, &item.value))),
        None => Some(tidy(text, &item.value)),
    });
    between_brackets(text, node, items)
}

/// A kind's own `None` takes away what `like` brought. Deeper down it is the default, and is left out.
fn kinds(text: &str, node: &Node, depth: usize) -> String {
    let said = node.items.iter().filter(|item| depth < 2 || &text[item.value.range.clone()] != "None");
    let items = said.map(|item| {
        let key = item.key.clone().map_or(String::new(), |key| format!("{}: ", &text[key]));
        key + &kinds(text, &item.value, depth + 1)
    });
    between_brackets(text, node, items)
}

fn between_brackets(text: &str, node: &Node, items: impl Iterator<Item = String>) -> String {
    let written = &text[node.range.clone()];
    let Some(first) = node.items.first() else { return written.into() };
    let opening = &text[node.range.start..first.range.start];
    let closing = &written[written.len() - 1..];
    format!("{opening}{}{closing}", items.collect::<Vec<_>>().join(", "))
}
