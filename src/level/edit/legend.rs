//! Keeps the legend, so that an author can think in cells: entries are made, reused and dropped as cells change.

use std::collections::{BTreeMap, BTreeSet};

use glam::IVec2;

use super::{map::Characters, shapes::Region};
use crate::level::{
    Face, LevelFile,
    tiles::{Along, Mirror, Open, TileSpec},
};

/// The characters that would remind a reader of this tile, best first.
fn mnemonics(tile: &TileSpec) -> &'static str {
    match tile {
        TileSpec::Wall(wall) if wall.height.is_some() => "wHT#%",
        TileSpec::Wall(_) => "#%W&@X",
        TileSpec::Open(Open { lift: Some(_), .. }) => "Ll",
        TileSpec::Open(Open { slope: Some(slope), .. }) => [">rR", "vrR", "<rR", "^rR"][slope.towards as usize],
        TileSpec::Open(open) if open.heights().0 > 0.0 => "123456789",
        TileSpec::Open(open) if open.heights().0 < 0.0 => "_~u",
        TileSpec::Open(Open { side: Some(_), ceiling: None, .. }) => "=",
        TileSpec::Open(Open { ceiling: None, .. }) => ",;`",
        TileSpec::Open(_) => ".:",
        TileSpec::Door(door) => match door.key.as_ref().map(|key| key.name()) {
            Some("gold") => "GK",
            Some("silver") => "SK",
            Some(_) => "K",
            None => "D",
        },
        TileSpec::Mirror(Mirror { along: Some(Along::Slash), .. }) => "/m",
        TileSpec::Mirror(_) => "Mm",
        TileSpec::Thin(_) => "-t",
        TileSpec::Grate(_) => "|+",
        TileSpec::Glass(_) => "g",
        TileSpec::Pillar(_) => "oO",
        TileSpec::Pushwall(_) => "P",
    }
}

impl Open {
    /// Leaves out the heights that go without saying.
    pub fn simplify(&mut self) {
        self.floor_height.take_if(|height| *height == 0.0);
        let given = self.ceiling_height.take();
        self.ceiling_height = given.filter(|&height| height != self.heights().1);
    }
}

fn simplified(tile: &TileSpec) -> TileSpec {
    let mut tile = tile.clone();
    if let TileSpec::Open(open) = &mut tile {
        open.simplify();
    }
    tile
}

impl LevelFile {
    /// How many cells of all the storeys hold each character.
    pub fn census(&self) -> BTreeMap<char, usize> {
        // Nearly every map is ASCII, and a table counts the largest of them in milliseconds.
        let mut ascii = [0; 128];
        let mut counts = BTreeMap::new();
        for key in self.characters() {
            match ascii.get_mut(key as usize) {
                Some(count) => *count += 1,
                None => *counts.entry(key).or_default() += 1,
            }
        }
        counts.extend(('\0'..).zip(ascii).filter(|&(_, count)| count > 0));
        counts
    }

    /// The characters on the maps, and those that their tiles stand on.
    pub fn used_keys(&self) -> BTreeSet<char> {
        let on_map = self.census().into_keys();
        on_map.flat_map(|key| [Some(key), self.legend.get(&key).and_then(TileSpec::on)]).flatten().collect()
    }

    /// Whether another entry stands on this one.
    pub fn is_stood_on(&self, key: char) -> bool {
        self.legend.values().any(|tile| tile.on() == Some(key))
    }

    /// Adds an entry under a character that is still free.
    pub fn add_tile(&mut self, tile: TileSpec) -> Option<char> {
        let on_map = self.census();
        let capitals = 'A'..='Z';
        let small = 'a'..='z';
        let (first, second) = if matches!(tile, TileSpec::Open(_)) { (small, capitals) } else { (capitals, small) };
        let letters = first.chain(second).chain('0'..='9').chain('À'..='ӿ').filter(|key| key.is_alphanumeric());
        let is_free = |key: &char| !self.legend.contains_key(key) && !on_map.contains_key(key);
        let key = mnemonics(&tile).chars().chain(letters).find(is_free)?;
        self.legend.insert(key, tile);
        Some(key)
    }

    pub fn find_tile(&self, tile: &TileSpec) -> Option<char> {
        let wanted = simplified(tile);
        self.legend.iter().find(|(_, other)| simplified(other) == wanted).map(|(&key, _)| key)
    }

    /// The character of an entry like this one, which is added if there is none.
    pub fn key_for(&mut self, tile: &TileSpec) -> Option<char> {
        self.find_tile(tile).or_else(|| self.add_tile(tile.clone()))
    }

    /// Gives each cell its tile.
    pub fn place(&mut self, storey: u8, tiles: impl IntoIterator<Item = (IVec2, TileSpec)>) {
        let mut cells = Vec::new();
        let mut last: Option<(TileSpec, Option<char>)> = None;
        for (cell, tile) in tiles {
            last.take_if(|(known, _)| *known != tile);
            let (_, key) = last.get_or_insert_with(|| (tile.clone(), self.key_for(&tile)));
            cells.extend(key.map(|key| (cell, key)));
        }
        self.write(storey, cells);
    }

    /// Changes the tiles of these cells, and of no others.
    pub fn retile(&mut self, storey: u8, cells: &Region, change: impl Fn(&mut TileSpec)) {
        let map = Characters::of(self, storey);
        let mut counts = BTreeMap::<char, usize>::new();
        cells.iter().for_each(|cell| *counts.entry(map.get(cell)).or_default() += 1);
        let changed = |&key: &char| {
            let mut tile = self.legend.get(&key)?.clone();
            change(&mut tile);
            (tile != self.legend[&key]).then_some((key, tile))
        };
        let changed: Vec<(char, TileSpec)> = counts.keys().filter_map(changed).collect();

        // Entries are reused before any is rewritten: when a stair is raised, each step becomes what the next one was.
        let mut keys: BTreeMap<char, char> =
            changed.iter().filter_map(|(key, tile)| Some((*key, self.find_tile(tile)?))).collect();
        let census = self.census();
        for (key, tile) in changed {
            if keys.contains_key(&key) {
                continue;
            }
            let is_wanted = census[&key] > counts[&key] || self.is_stood_on(key) || keys.values().any(|&it| it == key);
            if is_wanted || self.find_tile(&tile).is_some() {
                keys.extend(self.key_for(&tile).map(|new| (key, new)));
            } else {
                // It keeps its character, its line and its comment.
                self.legend.insert(key, tile);
            }
        }
        self.write(storey, cells.iter().filter_map(|cell| Some((cell, *keys.get(&map.get(cell))?))));
    }

    /// The commonest tile on the maps that passes a test, or else any in the legend that does.
    pub fn commonest(&self, passes: impl Fn(char, &TileSpec) -> bool) -> Option<&TileSpec> {
        let census = self.census();
        let candidates = self.legend.iter().rev().filter(|&(&key, tile)| passes(key, tile));
        candidates.max_by_key(|(key, _)| census.get(key)).map(|(_, tile)| tile)
    }

    fn open(&self, key: char) -> Option<&Open> {
        match self.legend.get(&key)? {
            TileSpec::Open(open) => Some(open),
            _ => None,
        }
    }

    /// The floor and ceiling of a cell: its own, or those that its tile stands on. For a wall, those beside it.
    pub fn ground(&self, map: &Characters, cell: IVec2) -> Option<&Open> {
        let own = map.get(cell);
        let chosen = || self.open(self.legend.get(&own)?.on()?);
        self.open(own).or_else(chosen).or_else(|| self.ground_beside(map, cell))
    }

    /// The commonest floor beside a cell, which is what a tile with no `on` stands on.
    pub fn ground_beside(&self, map: &Characters, cell: IVec2) -> Option<&Open> {
        let beside = Face::ALL.map(|face| map.get(cell + face.outward()));
        let floors = beside.into_iter().filter(|&key| self.open(key).is_some_and(|open| open.lift.is_none()));
        self.open(floors.max_by_key(|key| beside.iter().filter(|other| *other == key).count())?)
    }
}
