//! Portals and wires: making them, and taking them away with their ends.

use std::collections::BTreeSet;

use glam::IVec2;

use super::{map::Characters, shapes::Region};
use crate::level::{
    LevelFile, PortalEnd, PortalSpec,
    logic::{Delay, Gate},
    things::Thing,
    tiles::{Door, TileSpec},
};

impl Gate {
    pub fn inputs_mut(&mut self) -> &mut [String] {
        match self {
            Self::All(names) | Self::Any(names) => names,
            Self::Not(name) | Self::Once(name) | Self::Delay(Delay { of: name, .. }) => std::slice::from_mut(name),
            Self::External => &mut [],
        }
    }
}

impl LevelFile {
    /// Whether this is a wall's face that looks onto an open cell.
    pub fn can_hold_portal(&self, end: PortalEnd) -> bool {
        matches!(self.tile_on(end.storey, end.cell), Some(TileSpec::Wall(_)))
            && self.tile_on(end.storey, end.front()).is_some_and(|tile| !tile.is_block())
    }

    /// The index of the portal that ends on a face.
    pub fn portal_at(&self, end: PortalEnd) -> Option<usize> {
        self.portals.iter().position(|portal| portal.from == end || portal.to == end)
    }

    /// Joins two faces, in place of any portals that they had.
    pub fn link_portal(&mut self, from: PortalEnd, to: PortalEnd) {
        self.unlink_portal(from);
        self.unlink_portal(to);
        self.portals.push(PortalSpec { from, to, frame: Some("portal_frame".into()) });
    }

    pub fn unlink_portal(&mut self, end: PortalEnd) {
        self.portals.retain(|portal| portal.from != end && portal.to != end);
    }

    /// The names that things or the level's logic power.
    pub fn powered_names(&self) -> BTreeSet<String> {
        self.things.iter().flat_map(Thing::targets).chain(self.logic.keys()).cloned().collect()
    }

    /// The names that something heeds: a door, lift or mirror on the map, a thing, or the level's logic.
    pub fn heeded_names(&self) -> BTreeSet<String> {
        let parts = self.used_keys().into_iter().filter_map(|key| self.legend.get(&key)?.name());
        let conditions = self.things.iter().flat_map(|thing| [thing.when(), thing.until()]).flatten();
        let logic = self.logic.keys().chain(self.logic.values().flat_map(Gate::inputs)).map(String::as_str);
        parts.chain(conditions.map(String::as_str)).chain(logic).map(String::from).collect()
    }

    /// Every name that the wiring has.
    pub fn wire_names(&self) -> BTreeSet<String> {
        let mut names = self.powered_names();
        names.append(&mut self.heeded_names());
        names.extend(self.legend.values().filter_map(TileSpec::name).map(String::from));
        names
    }

    /// Wires a thing to the door, lift or thin mirror in `cell`, or takes that wire away again.
    pub fn link_switch(&mut self, thing: usize, storey: u8, cell: IVec2) -> Result<(), &'static str> {
        let mut tile = self.tile_on(storey, cell).cloned().ok_or("There is nothing there")?;
        if matches!(tile, TileSpec::Door(Door { key: Some(_), name: None, .. })) {
            return Err("This door opens to its key. Take that off to wire it");
        }
        if tile.name().and_then(|name| self.logic.get(name)).is_some_and(|gate| *gate != Gate::External) {
            return Err("The level's logic works this. Change that under Logic");
        }
        let is_lift = matches!(tile, TileSpec::Open(_));
        let name = tile.name_mut().ok_or("Only doors, lifts and thin mirrors can be wired")?.clone();
        let taken = self.wire_names();
        let target = name.unwrap_or_else(|| free_name(if is_lift { "lift" } else { "link" }, |it| taken.contains(it)));
        let targets = self.things.get_mut(thing).and_then(Thing::targets_mut);
        let targets = targets.ok_or("Only levers, crystals, receivers, areas and enemies power things")?;
        match targets.iter().position(|other| *other == target) {
            Some(index) => _ = targets.remove(index),
            None => targets.push(target.clone()),
        }
        let cells = if is_lift { Characters::of(self, storey).region(cell) } else { Region::from_iter([cell]) };
        self.retile(storey, &cells, |tile| tile.name_mut().into_iter().for_each(|name| *name = Some(target.clone())));
        Ok(())
    }

    /// Changes a name wherever the wiring has it.
    pub fn rename_wire(&mut self, old: &str, new: &str) {
        if let Some(gate) = self.logic.remove(old) {
            self.logic.insert(new.into(), gate);
        }
        let of_tiles = self.legend.values_mut().filter_map(TileSpec::name_mut).flatten();
        let of_gates = self.logic.values_mut().flat_map(Gate::inputs_mut);
        let of_things = self.things.iter_mut().flat_map(Thing::wires_mut);
        of_tiles.chain(of_gates).chain(of_things).filter(|name| *name == old).for_each(|name| *name = new.into());
    }

    /// Takes away the portals and wires that have lost an end since `before`. Any that were loose then are left.
    pub fn drop_loose_links(&mut self, before: &Self) {
        let is_whole = |file: &Self, it: &PortalSpec| file.can_hold_portal(it.from) && file.can_hold_portal(it.to);
        let was_broken = |(index, portal): (usize, &PortalSpec)| {
            let is_same = |old: &&PortalSpec| self.portals.len() == before.portals.len() || *old == portal;
            before.portals.get(index).filter(is_same).is_some_and(|old| !is_whole(before, old))
        };
        let kept = self.portals.iter().enumerate().filter(|&entry| is_whole(self, entry.1) || was_broken(entry));
        self.portals = kept.map(|(_, portal)| portal.clone()).collect();

        let powered_before = before.powered_names();
        if powered_before.is_empty() {
            return;
        }
        let unheeded = &before.heeded_names() - &self.heeded_names();
        for targets in self.things.iter_mut().filter_map(Thing::targets_mut) {
            targets.retain(|target| !unheeded.contains(target));
        }
        // A door with a name and no wire would never open.
        for name in &powered_before - &self.powered_names() {
            self.unname(&name);
        }
    }

    pub(super) fn unname(&mut self, name: &str) {
        for storey in self.all_storeys() {
            let is_named = |key: &char| self.legend.get(key).and_then(TileSpec::name) == Some(name);
            let keys: Vec<char> = self.legend.keys().copied().filter(is_named).collect();
            let cells = self.cells(storey).filter(|(_, key)| keys.contains(key)).map(|(cell, _)| cell).collect();
            self.retile(storey, &cells, |tile| tile.name_mut().into_iter().for_each(|name| *name = None));
        }
    }
}

/// `stem`, or else the first of `stem2`, `stem3` and so on that is not taken.
pub fn free_name(stem: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let unnumbered = stem.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let numbered = (2..).map(|number: u64| format!("{unnumbered}{number}"));
    [stem.to_owned()].into_iter().chain(numbered).find(|name| !is_taken(name)).unwrap_or_default()
}
