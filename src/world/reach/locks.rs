//! What the player has got to so far, and what that has opened.

use std::collections::{BTreeMap, BTreeSet};

use super::search::Visit;
use crate::level::{LevelFile, kinds::Kinds, things::Thing};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lock<'a> {
    Key(&'a str),
    Name(&'a str),
}

pub struct Locks<'a> {
    file: &'a LevelFile,
    kinds: &'a Kinds,
    is_had: Vec<bool>,
    keys: BTreeSet<&'a str>,
    /// For each name, how many of its switches are still to be got to.
    switches_left: BTreeMap<&'a str, usize>,
    /// The visits to make again when a lock opens.
    waiting: BTreeMap<Lock<'a>, Vec<Visit>>,
}

impl<'a> Locks<'a> {
    pub fn new(file: &'a LevelFile, kinds: &'a Kinds) -> Self {
        let mut switches_left = BTreeMap::new();
        for thing in &file.things {
            // An area is taken to be one that the player can get into, and a receiver one that they can light.
            let is_to_find = !matches!(thing, Thing::Area(_) | Thing::Optic(_));
            for name in thing.targets() {
                *switches_left.entry(name.as_str()).or_insert(0) += usize::from(is_to_find);
            }
        }
        let is_had = vec![false; file.things.len()];
        Self { file, kinds, is_had, keys: BTreeSet::new(), switches_left, waiting: BTreeMap::new() }
    }

    pub fn has(&self, thing: usize) -> bool {
        self.is_had[thing]
    }

    /// Whether `lock` is open. If not, `visit` is kept until it is.
    pub fn admit(&mut self, lock: Lock<'a>, visit: Visit) -> bool {
        let is_open = self.is_open(lock);
        if !is_open {
            let waiting = self.waiting.entry(lock).or_default();
            waiting.extend((waiting.last() != Some(&visit)).then_some(visit));
        }
        is_open
    }

    fn is_open(&self, lock: Lock) -> bool {
        match lock {
            Lock::Key(key) => self.keys.contains(key),
            Lock::Name(name) => self.file.logic.contains_key(name) || self.switches_left.get(name) == Some(&0),
        }
    }

    /// Picks a thing up or switches it on, and returns the visits that were waiting for that.
    pub fn take(&mut self, index: usize) -> Vec<Visit> {
        let thing = &self.file.things[index];
        let mut opened = Vec::new();
        if std::mem::replace(&mut self.is_had[index], true) {
            return Vec::new();
        }
        if let Some(key) = thing.key(self.kinds) {
            self.keys.insert(key);
            opened.push(Lock::Key(key));
        }
        for name in thing.targets() {
            self.switches_left.entry(name).and_modify(|left| *left -= 1);
            opened.extend(Some(Lock::Name(name)).filter(|&lock| self.is_open(lock)));
        }
        opened.iter().filter_map(|lock| self.waiting.remove(lock)).flatten().collect()
    }

    /// The first few locks that the player came to and never opened.
    pub fn still_needed(&self) -> Vec<String> {
        let describe = |lock: &Lock| match lock {
            Lock::Key(key) => format!("the {key} key"),
            Lock::Name(name) => format!("every switch of `{name}`"),
        };
        self.waiting.keys().take(4).map(describe).collect()
    }
}
