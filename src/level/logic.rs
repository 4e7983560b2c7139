//! Names that are powered by other names.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// When a name of a level's `logic` is powered.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Gate {
    All(Vec<String>),
    Any(Vec<String>),
    Not(String),
    /// From the first time that this name is powered, for good.
    Once(String),
    /// Does what `of` did, `seconds` later.
    Delay(Delay),
    /// A name that a game's own code powers or watches.
    External,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Delay {
    pub of: String,
    pub seconds: f64,
}

pub type Logic = BTreeMap<String, Gate>;

impl Gate {
    /// The names that it depends on.
    pub fn inputs(&self) -> &[String] {
        match self {
            Self::All(names) | Self::Any(names) => names,
            Self::Not(name) | Self::Once(name) | Self::Delay(Delay { of: name, .. }) => std::slice::from_ref(name),
            Self::External => &[],
        }
    }

    /// The names that it needs to know in the same tick. A delay needs none, so it can close a loop.
    fn immediate_inputs(&self) -> &[String] {
        if matches!(self, Self::Delay(_)) { &[] } else { self.inputs() }
    }
}

/// The names in an order in which each comes after those that it needs, or else one that lies on a loop.
pub fn in_order(logic: &Logic) -> Result<Vec<&str>, &str> {
    let gates_before = |name: &str| logic[name].immediate_inputs().iter().filter(|input| logic.contains_key(*input));
    let mut unknown_inputs: BTreeMap<&str, usize> = BTreeMap::new();
    let mut readers: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for name in logic.keys() {
        unknown_inputs.insert(name, gates_before(name).count());
        for input in gates_before(name) {
            readers.entry(input).or_default().push(name);
        }
    }

    let mut order: Vec<&str> = logic.keys().map(String::as_str).filter(|name| unknown_inputs[name] == 0).collect();
    let mut done = 0;
    while let Some(&name) = order.get(done) {
        done += 1;
        for &reader in readers.get(name).into_iter().flatten() {
            let left = unknown_inputs.entry(reader).or_default();
            *left -= 1;
            if *left == 0 {
                order.push(reader);
            }
        }
    }

    // A name that is left over may only depend on a loop. Going back from it for long enough ends on the loop itself.
    let is_left_over = |name: &&String| unknown_inputs[name.as_str()] > 0;
    let Some(mut name) = logic.keys().find(is_left_over) else { return Ok(order) };
    for _ in 0..logic.len() {
        name = gates_before(name).find(is_left_over).unwrap_or(name);
    }
    Err(name)
}
