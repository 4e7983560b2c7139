//! A list of problems, with the checks that every kind of file needs.

use std::{collections::BTreeMap, ops::RangeInclusive};

use glam::DVec2;

use crate::level::{Place, Problem, limits, problem::MOST_SHOWN};

#[derive(Default)]
pub struct Findings {
    pub problems: Vec<Problem>,
}

impl Findings {
    pub fn add(&mut self, problem: Problem) {
        self.problems.push(problem);
    }

    pub fn error(&mut self, place: Place, message: impl Into<String>) {
        self.add(Problem::error(place, message));
    }

    /// Checks the field `name` of the value at `place`, if it is given.
    pub fn number(&mut self, place: &Place, name: &str, value: impl Into<Option<f64>>, range: RangeInclusive<f64>) {
        if let Some(Err(message)) = value.into().map(|value| limits::within(&format!("`{name}`"), value, range)) {
            self.error(place.key(name), message);
        }
    }

    /// Checks both numbers of a pair, and says whether they are sound.
    pub fn pair(&mut self, place: &Place, pair: DVec2, range: RangeInclusive<f64>) -> bool {
        let before = self.problems.len();
        for (index, (axis, value)) in [("x", pair.x), ("y", pair.y)].into_iter().enumerate() {
            if let Err(message) = limits::within(axis, value, range.clone()) {
                self.error(place.index(index), message);
            }
        }
        self.problems.len() == before
    }

    /// Whether `at` is a usable position.
    pub fn point(&mut self, place: &Place, at: DVec2) -> bool {
        self.pair(place, at, limits::COORDINATE)
    }

    /// Checks that `name` is one of the `known` kinds of `noun`.
    pub fn name<T>(&mut self, place: Place, noun: &str, name: &str, known: &BTreeMap<String, T>) {
        if !known.contains_key(name) {
            let problem = Problem::error(place, format!("unknown {noun} `{name}`"));
            self.add_with_suggestion(problem, name, known.keys().map(String::as_str));
        }
    }

    /// Adds a problem with the valid name nearest to `found`, unless there are too many for it to be shown.
    pub fn add_with_suggestion<'a>(&mut self, problem: Problem, found: &str, valid: impl Iterator<Item = &'a str>) {
        let errors = self.problems.iter().filter(|problem| problem.is_error());
        let is_shown = errors.take(MOST_SHOWN).count() < MOST_SHOWN;
        self.add(if is_shown { problem.suggest(found, valid) } else { problem });
    }
}
