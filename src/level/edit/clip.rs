//! Copy and paste. What is copied is a level of its own, so it can go through the system's clipboard as text.

use std::{collections::BTreeMap, path::Path};

use glam::IVec2;

use super::{
    map::Characters,
    names::{Role, path_from},
    selection::{Motion, Selection, Turn},
    shapes::without_dust,
    wiring::free_name,
};
use crate::level::{
    LevelFile, Origin, PortalEnd, PortalSpec, Start, VERSION, VOID, disk,
    kinds::Kinds,
    library,
    logic::Gate,
    things::Thing,
    tiles::{Open, TileSpec},
};

impl LevelFile {
    /// The selection with all that it needs, from the cell (0, 0) and storey 0 on. Its paths are absolute.
    pub fn copy(&self, origin: &Origin, selection: &Selection) -> Option<Self> {
        let has_start = selection.has_start && !selection.cells.is_empty();
        let selection = &Selection { has_start: false, ..selection.clone() };
        let [first, _] = selection.bounds(self)?;
        let lowest_thing = selection.things_in(self).map(Thing::storey).min().unwrap_or(selection.storey);
        let lowest = if selection.cells.is_empty() { lowest_thing } else { lowest_thing.min(selection.storey) };
        let highest = selection.things_in(self).map(Thing::storey).chain([*selection.storeys(self).end()]).max()?;

        let mut clip =
            Self { version: VERSION, legend: self.legend.clone(), map: vec![String::new()], ..Self::default() };
        for storey in lowest..=highest.min(self.top_storey()) {
            if storey > lowest {
                clip.add_storey(self.base(storey) - self.base(lowest));
            }
            let map = Characters::of(self, storey);
            let cells = selection.cells.iter().filter(|&cell| selection.holds(storey, cell));
            clip.write(storey - lowest, cells.map(|cell| (cell - first, map.get(cell))));
        }
        let used = clip.used_keys();
        clip.legend.retain(|key, _| used.contains(key));
        if clip.legend.is_empty() {
            // A level's text must have a legend.
            clip.legend.insert('.', TileSpec::Open(Open::default()));
        }

        clip.things = selection.things_in(self).cloned().collect();
        let is_selected = |end: PortalEnd| selection.holds(end.storey, end.cell);
        clip.portals = self.portals.iter().filter(|it| is_selected(it.from) && is_selected(it.to)).cloned().collect();
        clip.move_contents(-first, -i32::from(lowest));
        clip.take_definitions(self);
        let Start { at, storey, facing, .. } = self.player;
        let own = Start {
            at: without_dust(at - first.as_dvec2()),
            storey: storey.saturating_sub(lowest),
            facing,
            ..Start::default()
        };
        clip.player = if has_start { own } else { clip.any_start().unwrap_or_default() };
        let absolute = |name: &str| disk::absolute(&origin.resolve(name)).display().to_string();
        clip.rewrite_paths(|name| disk::is_file(&origin.resolve(name)), absolute);
        Some(clip)
    }

    fn move_contents(&mut self, by: IVec2, storeys: i32) {
        self.shift_contents(by);
        self.storeys_of_contents().for_each(|storey| *storey = (i32::from(*storey) + storeys).clamp(0, 255) as u8);
    }

    /// Takes from `source` the surfaces, sprites, kinds and logic that it names, and those that they name.
    fn take_definitions(&mut self, source: &Self) {
        let count = |it: &Self| it.surfaces.len() + it.sprites.len() + it.kinds.len() + it.logic.len();
        loop {
            let before = count(self);
            let mut named = Vec::new();
            self.visit_names(|role, name| named.push((role, name.clone())));
            for (role, name) in named {
                if !source.defines(role, &name) && may_be_included(role, &name) {
                    self.include.clone_from(&source.include);
                }
                match role {
                    Role::Surface => take(&mut self.surfaces, &source.surfaces, &name),
                    Role::Sprite => take(&mut self.sprites, &source.sprites, &name),
                    Role::Kind => take(&mut self.kinds, &source.kinds, &name),
                    Role::Source => {}
                }
            }
            for name in self.wire_names() {
                take(&mut self.logic, &source.logic, &name);
            }
            if count(self) == before {
                return;
            }
        }
    }

    /// Turns a clip, which goes on starting at the cell (0, 0).
    pub fn turn_clip(&mut self, turn: Turn) {
        let mut all = Selection::of_everything(self);
        let Some(bounds) = all.bounds(self) else { return };
        all.has_start = true;
        let motion = Motion::turn(turn, bounds);
        let [first, _] = motion.bounds(bounds);
        self.rearrange(&all, motion.then(Motion::shift(-first.as_dvec2())));
    }

    /// Lays a clip over the level, from the cell `at` of a storey on, and returns it as a selection.
    ///
    /// Where both define a name, the level's definition stays. A blank level takes the clip's start too.
    pub fn paste(&mut self, origin: &Origin, clip: &Self, storey: u8, at: IVec2) -> Selection {
        let mut clip = clip.clone();
        clip.rewrite_paths(|name| Path::new(name).is_absolute(), |name| path_from(origin, Path::new(name)));
        self.fit_wiring(&mut clip);
        add_missing(&mut self.surfaces, &clip.surfaces);
        add_missing(&mut self.sprites, &clip.sprites);
        add_missing(&mut self.kinds, &clip.kinds);
        add_missing(&mut self.logic, &clip.logic);
        let includes: Vec<_> = clip.include.iter().filter(|name| !self.include.contains(name)).cloned().collect();
        self.include.extend(includes);

        if self.is_blank() && clip.any_start().is_some() {
            self.map = vec![String::new()];
            self.legend.retain(|key, _| !clip.legend.contains_key(key));
            self.player.at = without_dust(clip.player.at + at.as_dvec2());
            self.player.storey = clip.player.storey;
            self.player.facing = clip.player.facing;
        }
        let keys = self.keys_for(&clip);
        for above in clip.all_storeys() {
            let number = storey.saturating_add(above);
            if number > self.top_storey() {
                self.add_storey(self.base(storey) + clip.base(above));
            }
            self.write(number, clip.cells(above).filter_map(|(cell, key)| Some((cell + at, *keys.get(&key)?))));
        }

        let mut pasted = Selection::of_everything(&clip).moved(Motion::shift(at.as_dvec2()));
        pasted.storey = storey;
        pasted.has_upper_storeys = !clip.storeys.is_empty();
        pasted.things = (self.things.len()..self.things.len() + clip.things.len()).collect();
        clip.move_contents(at, storey.into());
        self.things.append(&mut clip.things);
        for PortalSpec { from, to, .. } in &clip.portals {
            self.unlink_portal(*from);
            self.unlink_portal(*to);
        }
        self.portals.append(&mut clip.portals);
        pasted
    }

    /// The level's character for each of a clip's. The clip's own is kept where it is free.
    fn keys_for(&mut self, clip: &Self) -> BTreeMap<char, char> {
        let used = clip.used_keys();
        let mut entries: Vec<_> = clip.legend.iter().filter(|(key, _)| **key != VOID && used.contains(key)).collect();
        // Floors first, as other tiles name them.
        entries.sort_by_key(|(_, tile)| tile.on().is_some());
        let mut keys = BTreeMap::new();
        for (&key, tile) in entries {
            let mut tile = tile.clone();
            if let Some(on) = tile.on_mut() {
                *on = on.and_then(|on| keys.get(&on).copied());
            }
            if self.find_tile(&tile).is_none() && !self.legend.contains_key(&key) {
                self.legend.insert(key, tile.clone());
            }
            keys.extend(self.key_for(&tile).map(|new| (key, new)));
        }
        keys
    }

    /// A switch that is pasted with its door gets a wire of its own. A wire whose other end is nowhere is dropped.
    fn fit_wiring(&self, clip: &mut Self) {
        let taken = self.wire_names();
        let powered = clip.powered_names();
        let read_by_logic: Vec<String> = clip.logic.values().flat_map(Gate::inputs).cloned().collect();
        // Logic that hangs on a switch outside the clip goes on being the level's own.
        let is_closed = read_by_logic.iter().all(|name| powered.contains(name));
        for name in &powered & &clip.heeded_names() {
            let is_external = clip.logic.get(&name) == Some(&Gate::External);
            let is_of_logic = clip.logic.contains_key(&name) || read_by_logic.contains(&name);
            if taken.contains(&name) && !is_external && (is_closed || !is_of_logic) {
                let own = clip.wire_names();
                clip.rename_wire(&name, &free_name(&name, |it| taken.contains(it) || own.contains(it)));
            }
        }

        let heeded = &clip.heeded_names() | &self.heeded_names();
        for targets in clip.things.iter_mut().filter_map(Thing::targets_mut) {
            targets.retain(|target| heeded.contains(target));
        }
        for name in &(&clip.heeded_names() - &clip.powered_names()) - &self.powered_names() {
            clip.unname(&name);
        }
    }
}

/// Whether a name that a level does not define would have to come from a file that it includes.
fn may_be_included(role: Role, name: &str) -> bool {
    match role {
        Role::Sprite => library::sprite(name).is_none() && !library::is_file_path(name),
        Role::Kind => !Kinds::built_in().has(name),
        Role::Surface | Role::Source => false,
    }
}

impl Kinds {
    /// Whether a kind of any sort has this name.
    pub(crate) fn has(&self, name: &str) -> bool {
        let placed = self.enemies.keys().chain(self.pickups.keys());
        placed.chain(self.weapons.keys()).chain(self.shots.keys()).chain(self.keys.keys()).any(|known| known == name)
    }
}

fn take<T: Clone>(to: &mut BTreeMap<String, T>, from: &BTreeMap<String, T>, name: &str) {
    to.extend(from.get(name).map(|value| (name.to_owned(), value.clone())));
}

fn add_missing<T: Clone>(to: &mut BTreeMap<String, T>, from: &BTreeMap<String, T>) {
    for (name, value) in from {
        to.entry(name.clone()).or_insert_with(|| value.clone());
    }
}
