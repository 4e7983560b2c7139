//! The checks of the maps, and of what must stand on them: the player and the portals.

use std::collections::{BTreeMap, HashSet};

use glam::DVec2;

use super::Checker;
use crate::level::{
    Place, Problem, VOID,
    limits::{ANGLE, HEIGHT},
    tiles::TileSpec,
};

const IN_A_WALL: &str = "inside a wall";
pub(super) const OVER_NOTHING: &str = "over a space of its storey";

impl Checker<'_> {
    pub(super) fn storeys(&mut self) {
        for (index, storey) in self.file.storeys.iter().enumerate() {
            let place = Place::field("storeys").index(index);
            self.findings.number(&place, "base", storey.base, HEIGHT);
            if let Some(below) = self.file.storeys[..index].last().filter(|below| storey.base < below.base) {
                let message = format!("this storey, at {}, is below the one before it, at {}", storey.base, below.base);
                self.findings.add(Problem::error(place.key("base"), message).help("list storeys from the bottom up"));
            }
        }
    }

    /// Checks the `storey` of the value at `place`, and says whether the level has it.
    pub(super) fn storey(&mut self, place: &Place, storey: u8) -> bool {
        let highest = *self.file.all_storeys().end();
        if storey > highest {
            let problem = Problem::error(place.key("storey"), format!("the level has no storey {storey}"));
            self.findings.add(problem.help(format!("`map` is storey 0, and the highest is {highest}")));
        }
        storey <= highest
    }

    pub(super) fn maps(&mut self) {
        let mut unknown = BTreeMap::new();
        let mut last_known = VOID;
        for storey in self.file.all_storeys() {
            for (cell, key) in self.file.cells(storey) {
                if key == last_known || key == VOID || self.file.legend.contains_key(&key) || self.is_excused(key) {
                    last_known = key;
                } else {
                    unknown.entry(key).or_insert((storey, cell, 0)).2 += 1;
                }
            }
        }
        let known: Vec<String> = self.file.legend.keys().take(40).map(|key| format!("{key:?}")).collect();
        for (key, (storey, cell, count)) in unknown {
            let others = if count > 1 { format!(", here and in {} more cells", count - 1) } else { String::new() };
            let problem = Problem::error(Place::cell(storey, cell), format!("unknown tile {key:?}{others}"));
            self.findings.add(problem.help(format!("the legend has {}", known.join(" "))).in_cell(cell));
        }
    }

    /// Why nobody could stand at `at`.
    pub(super) fn obstacle(&self, storey: u8, at: DVec2) -> Option<&'static str> {
        let cell = at.floor().as_ivec2();
        let is_space = |storey| self.file.character(storey, cell) == VOID;
        match self.file.tile_on(storey, cell) {
            Some(tile) => (tile.is_block() && tile.height().is_none()).then_some(IN_A_WALL),
            None if (0..=storey).all(is_space) => Some("outside the map"),
            None => is_space(storey).then_some(OVER_NOTHING),
        }
    }

    pub(super) fn player(&mut self) {
        let place = Place::field("player");
        let start = &self.file.player;
        self.findings.number(&place, "facing", start.facing, ANGLE);
        let has_storey = self.storey(&place, start.storey);
        if !self.findings.point(&place.key("at"), start.at) || !has_storey {
            return;
        }
        let cell = start.at.floor().as_ivec2();
        let in_block = self.file.tile_on(start.storey, cell).is_some_and(TileSpec::is_block).then_some(IN_A_WALL);
        let problem = match in_block.or(self.obstacle(start.storey, start.at)) {
            None => return,
            Some(OVER_NOTHING) => Problem::warning(place.key("at"), "the player starts over a space, and falls"),
            Some(obstacle) => Problem::error(place.key("at"), format!("the player starts {obstacle}")),
        };
        let help = "x counts columns and y rows, from 0; a cell's centre ends in .5";
        self.findings.add(problem.help(help).in_cell(cell));
    }

    pub(super) fn portals(&mut self) {
        let mut taken = HashSet::new();
        for (index, portal) in self.file.portals.iter().enumerate() {
            for (field, end) in [("from", portal.from), ("to", portal.to)] {
                let place = Place::field("portals").index(index).key(field);
                let fault = if !self.storey(&place, end.storey) {
                    continue;
                } else if !matches!(self.file.tile_on(end.storey, end.cell), Some(TileSpec::Wall(_))) {
                    "is not on a `Wall`"
                } else if self.file.tile_on(end.storey, end.front()).is_none_or(TileSpec::is_block) {
                    "does not face an open cell"
                } else if !taken.insert(end) {
                    "already holds a portal"
                } else {
                    continue;
                };
                let message = format!("broken portal: the {} face of cell {} {fault}", end.face.name(), end.cell);
                self.findings.add(Problem::error(place, message).in_cell(end.cell));
            }
        }
    }
}
