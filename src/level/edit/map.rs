//! Reading and writing the maps' characters, and changing their size and number.

use std::{
    collections::{BTreeSet, HashSet},
    iter::repeat_n,
};

use glam::{DVec2, IVec2};

use super::shapes::{Region, bounds, cell_under, without_dust};
use crate::level::{Face, LevelFile, Storey, VOID, limits, things::Thing};

/// A storey's characters, for reading cell by cell.
#[derive(Default)]
pub struct Characters {
    rows: Vec<Vec<char>>,
    size: IVec2,
}

impl Characters {
    pub fn of(file: &LevelFile, storey: u8) -> Self {
        Self { rows: file.rows(storey).iter().map(|row| row.chars().collect()).collect(), size: file.size() }
    }

    /// What shows from above, under a storey: in each cell, the nearest storey below that holds anything.
    pub fn under(file: &LevelFile, storey: u8) -> Self {
        let mut map = Self { rows: Vec::new(), size: file.size() };
        for (cell, key) in (0..storey).flat_map(|below| file.cells(below)).filter(|&(_, key)| key != VOID) {
            map.set(cell, key);
        }
        map
    }

    /// `cell` may lie beyond the east and south edges.
    fn set(&mut self, cell: IVec2, key: char) {
        self.rows.resize(self.rows.len().max(cell.y as usize + 1), Vec::new());
        let row = &mut self.rows[cell.y as usize];
        row.resize(row.len().max(cell.x as usize + 1), VOID);
        row[cell.x as usize] = key;
    }

    /// Of the whole level.
    pub fn size(&self) -> IVec2 {
        self.size
    }

    pub fn is_inside(&self, cell: IVec2) -> bool {
        (cell.cmpge(IVec2::ZERO) & cell.cmplt(self.size)).all()
    }

    /// A space wherever the map writes nothing.
    pub fn get(&self, cell: IVec2) -> char {
        let written = || self.rows.get(usize::try_from(cell.y).ok()?)?.get(usize::try_from(cell.x).ok()?).copied();
        written().unwrap_or(VOID)
    }

    /// All touching cells of the map that hold the same character as `start`.
    pub fn region(&self, start: IVec2) -> Region {
        let is_alike = |cell: IVec2| self.is_inside(cell) && self.get(cell) == self.get(start);
        let mut seen = HashSet::from([start]);
        let mut cells = Vec::from_iter(is_alike(start).then_some(start));
        let mut next = 0;
        while let Some(&cell) = cells.get(next) {
            let beside = Face::ALL.map(|face| cell + face.outward());
            cells.extend(beside.into_iter().filter(|&other| is_alike(other) && seen.insert(other)));
            next += 1;
        }
        cells.into_iter().collect()
    }
}

impl LevelFile {
    fn rows_mut(&mut self, storey: u8) -> Option<&mut Vec<String>> {
        match usize::from(storey).checked_sub(1) {
            None => Some(&mut self.map),
            Some(index) => Some(&mut self.storeys.get_mut(index)?.map),
        }
    }

    /// Sets cells. The map grows east and south as far as it must, and a cell that no map can have is left out.
    pub fn write(&mut self, storey: u8, cells: impl IntoIterator<Item = (IVec2, char)>) {
        let mut map = Characters::of(self, storey);
        let mut erased_rows = BTreeSet::new();
        for (cell, key) in cells {
            let fits = cell.min_element() >= 0 && cell.max_element() < limits::MAP_SIDE as i32;
            if fits && map.get(cell) != key {
                map.set(cell, key);
                erased_rows.extend((key == VOID).then_some(cell.y as usize));
            }
        }
        // Spaces at the end say nothing, so a map that is erased there shrinks.
        for &y in &erased_rows {
            while map.rows[y].pop_if(|key| *key == VOID).is_some() {}
        }
        if erased_rows.last().is_some_and(|&y| y + 1 == map.rows.len()) {
            while map.rows.len() > 1 && map.rows.pop_if(|row| row.is_empty()).is_some() {}
        }
        if let Some(rows) = self.rows_mut(storey) {
            *rows = map.rows.into_iter().map(String::from_iter).collect();
        }
    }

    pub fn paint(&mut self, storey: u8, cells: &Region, key: char) {
        self.write(storey, cells.iter().map(|cell| (cell, key)));
    }

    /// Moves one edge of the map outwards by `cells`, or inwards. Everything on the map stays on its cell.
    ///
    /// Returns what that adds to every position.
    pub fn resize(&mut self, edge: Face, cells: i32) -> IVec2 {
        let size = self.size();
        let old = size.dot(edge.outward().abs());
        let new = old.saturating_add(cells).clamp(1, limits::MAP_SIDE as i32);
        let added = (new - old).max(0) as usize;
        let cut = (old - new).max(0) as usize;
        let blank = |count: usize| VOID.to_string().repeat(count);
        let maps = [&mut self.map].into_iter().chain(self.storeys.iter_mut().map(|storey| &mut storey.map));
        for (storey, map) in maps.enumerate() {
            // Only the ground is filled out with spaces, as that is what keeps the level's size.
            let fill = if storey == 0 { size } else { IVec2::ZERO };
            map.resize(map.len().max(fill.y as usize), String::new());
            match edge {
                Face::South if storey > 0 => map.truncate(new as usize),
                Face::South => map.resize(new as usize, blank(fill.x as usize)),
                Face::North => _ = map.splice(..cut.min(map.len()), vec![String::new(); added]),
                Face::East | Face::West => {
                    let [before, skipped] = if edge == Face::West { [added, cut] } else { [0, 0] };
                    let after = if storey == 0 && edge == Face::East { limits::MAP_SIDE } else { 0 };
                    for row in map.iter_mut().filter(|row| after > 0 || !row.is_empty()) {
                        let kept = row.chars().chain(repeat_n(VOID, after)).skip(skipped);
                        *row = repeat_n(VOID, before).chain(kept).take(new as usize).collect();
                    }
                }
            }
            // A map with no rows would be left out of the file.
            map.resize(map.len().max(1), String::new());
        }
        let shift = (-edge.outward()).max(IVec2::ZERO) * (new - old);
        if shift != IVec2::ZERO {
            self.shift_contents(shift);
        }
        shift
    }

    /// Moves the start, the things and the portals, and no cell.
    pub(super) fn shift_contents(&mut self, shift: IVec2) {
        let moved = |point: &mut DVec2| *point = without_dust(*point + shift.as_dvec2());
        moved(&mut self.player.at);
        for thing in &mut self.things {
            moved(thing.at_mut());
            thing.path_mut().into_iter().flatten().for_each(moved);
        }
        for end in self.portals.iter_mut().flat_map(|portal| [&mut portal.from, &mut portal.to]) {
            end.cell = end.cell.saturating_add(shift);
        }
    }

    /// How many rows or columns at each edge hold neither a tile nor a thing, in the order of [`Face::ALL`].
    pub fn margins(&self) -> [i32; 4] {
        let cells = self.all_storeys().flat_map(|storey| self.cells(storey)).filter(|&(_, key)| key != VOID);
        let things = self.things.iter().map(Thing::at).chain([self.player.at]).map(cell_under);
        let Some([first, last]) = bounds(cells.map(|(cell, _)| cell).chain(things)) else { return [0; 4] };
        let beyond = self.size() - 1 - last;
        [beyond.x, beyond.y, first.x, first.y].map(|margin| margin.max(0))
    }

    pub fn top_storey(&self) -> u8 {
        *self.all_storeys().end()
    }

    /// Adds an empty storey on top, no lower than the last. Returns its number.
    pub fn add_storey(&mut self, base: f64) -> Option<u8> {
        if self.storeys.len() >= limits::STOREYS {
            return None;
        }
        let base = base.max(self.base(self.top_storey())).min(*limits::HEIGHT.end());
        self.storeys.push(Storey { base, map: vec![String::new()] });
        Some(self.top_storey())
    }

    /// Takes a storey out, with its things and portals. The start goes down to the storey below.
    pub fn remove_storey(&mut self, storey: u8) {
        if !(1..=self.top_storey()).contains(&storey) {
            return;
        }
        self.storeys.remove(usize::from(storey) - 1);
        self.things.retain(|thing| thing.storey() != storey);
        self.portals.retain(|portal| portal.from.storey != storey && portal.to.storey != storey);
        self.storeys_of_contents().for_each(|number| *number -= u8::from(*number >= storey));
    }

    /// The `storey` of the start, of each thing and of each end of a portal.
    pub(super) fn storeys_of_contents(&mut self) -> impl Iterator<Item = &mut u8> {
        let ends = self.portals.iter_mut().flat_map(|portal| [&mut portal.from.storey, &mut portal.to.storey]);
        self.things.iter_mut().map(Thing::storey_mut).chain(ends).chain([&mut self.player.storey])
    }
}
