//! The editor's changes to a level's value.

use std::{collections::HashSet, iter::repeat_n};

use glam::{DVec2, IVec2};

use crate::level::{
    Face, LevelFile, PortalEnd, PortalSpec, VOID, limits,
    logic::Gate,
    things::{Area, Crystal, Enemy, Hint, Lever, Light, Marker, Pickup, Prop, Spot, Thing},
    tiles::{Door, Mirror, Open, TileSpec},
};

/// The cells of a straight line, with no diagonal gap for a ray to slip through.
pub fn line(from: IVec2, to: IVec2) -> Vec<IVec2> {
    let run = (to - from).abs().as_i64vec2();
    let step = (to - from).signum();
    let mut cells = vec![from];
    for _ in 0..run.element_sum() {
        let here = cells[cells.len() - 1];
        let gone = (here - from).abs().as_i64vec2();
        cells.push(here + step * if (2 * gone.x + 1) * run.y < (2 * gone.y + 1) * run.x { IVec2::X } else { IVec2::Y });
    }
    cells
}

/// The cells of a rectangle, or only of its edge.
pub fn rectangle(one: IVec2, other: IVec2, is_filled: bool) -> Vec<IVec2> {
    let first = one.min(other);
    let last = one.max(other);
    let cells = (first.y..=last.y).flat_map(|y| (first.x..=last.x).map(move |x| IVec2::new(x, y)));
    cells.filter(|cell| is_filled || (cell.cmpeq(first) | cell.cmpeq(last)).any()).collect()
}

/// A map's characters, for reading and writing cell by cell.
pub struct Characters {
    rows: Vec<Vec<char>>,
    size: IVec2,
}

impl Characters {
    pub fn of(file: &LevelFile) -> Self {
        Self { rows: file.map.iter().map(|row| row.chars().collect()).collect(), size: file.size() }
    }

    pub fn size(&self) -> IVec2 {
        self.size
    }

    /// `None` outside the map's rectangle.
    pub fn get(&self, cell: IVec2) -> Option<char> {
        let is_inside = (cell.cmpge(IVec2::ZERO) & cell.cmplt(self.size)).all();
        let written = || self.rows.get(cell.y as usize)?.get(cell.x as usize).copied();
        is_inside.then(|| written().unwrap_or(VOID))
    }

    /// All touching cells that hold the same character as `start`.
    pub fn region(&self, start: IVec2) -> Vec<IVec2> {
        let wanted = self.get(start);
        let mut seen = HashSet::from([start]);
        let mut cells = Vec::from_iter(wanted.map(|_| start));
        let mut next = 0;
        while let Some(&cell) = cells.get(next) {
            let beside = Face::ALL.map(|face| cell + face.outward());
            cells.extend(beside.into_iter().filter(|&other| self.get(other) == wanted && seen.insert(other)));
            next += 1;
        }
        cells
    }
}

impl LevelFile {
    /// Sets those of `cells` that are on the map. A short row grows only as far as it must.
    pub fn paint(&mut self, cells: &[IVec2], key: char) {
        let mut map = Characters::of(self);
        for &cell in cells {
            if map.get(cell).is_some_and(|old| old != key) {
                // A storey may have more rows than the ground.
                map.rows.resize(map.rows.len().max(cell.y as usize + 1), Vec::new());
                let row = &mut map.rows[cell.y as usize];
                row.resize(row.len().max(cell.x as usize + 1), VOID);
                row[cell.x as usize] = key;
            }
        }
        self.map = map.rows.into_iter().map(String::from_iter).collect();
    }

    /// Moves one edge of the map outwards by `cells`, or inwards. Everything on the map stays on its cell.
    pub fn resize(&mut self, edge: Face, cells: i32) {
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
                Face::North => _ = map.splice(..cut.min(map.len()), vec![blank(fill.x as usize); added]),
                Face::East | Face::West => {
                    let [before, skipped] = if edge == Face::West { [added, cut] } else { [0, 0] };
                    let after = if storey == 0 { limits::MAP_SIDE } else { 0 };
                    for row in map {
                        let kept = row.chars().chain(repeat_n(VOID, after)).skip(skipped);
                        *row = repeat_n(VOID, before).chain(kept).take(new as usize).collect();
                    }
                }
            }
        }
        let shift = (-edge.outward()).max(IVec2::ZERO) * (new - old);
        let moved =
            |point: &mut DVec2| *point = if shift == IVec2::ZERO { *point } else { tidy(*point + shift.as_dvec2()) };
        moved(&mut self.player.at);
        for thing in &mut self.things {
            moved(thing.at_mut());
            if let Thing::Light(Light { path, .. }) | Thing::Enemy(Enemy { path, .. }) = thing {
                path.iter_mut().for_each(moved);
            }
        }
        for end in self.portals.iter_mut().flat_map(|portal| [&mut portal.from, &mut portal.to]) {
            end.cell = end.cell.saturating_add(shift);
        }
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

    /// Wires a thing to the door, lift or thin mirror in `cell`, or takes that wire away again.
    pub fn link_switch(&mut self, thing: usize, cell: IVec2) -> Result<(), &'static str> {
        let map = Characters::of(self);
        let mut tile = self.tile_at(cell).cloned().ok_or("There is nothing there")?;
        if matches!(tile, TileSpec::Door(Door { key: Some(_), name: None, .. })) {
            return Err("This door opens to its key. Take that off to wire it");
        }
        if tile.name().and_then(|name| self.logic.get(name)).is_some_and(|gate| *gate != Gate::External) {
            return Err("The level's logic works this. Change that in the file");
        }
        let is_lift = matches!(tile, TileSpec::Open(_));
        let name = tile.name_mut().ok_or("Only doors, lifts and thin mirrors can be wired")?;
        self.things
            .get_mut(thing)
            .and_then(Thing::targets_mut)
            .ok_or("Only levers, crystals, areas and enemies power things")?;
        let target = match name {
            Some(name) => name.clone(),
            // Other cells may share the unnamed tile, so this one gets an entry of its own.
            None => {
                let is_free = |name: &String| {
                    !self.logic.contains_key(name) && self.legend.values().all(|tile| tile.name() != Some(name))
                };
                let target = (1..=self.legend.len() + self.logic.len() + 1)
                    .map(|number| format!("link{number}"))
                    .find(is_free)
                    .unwrap_or_default();
                *name = Some(target.clone());
                let key = self.add_tile(tile).ok_or("The legend is full")?;
                self.paint(&if is_lift { map.region(cell) } else { vec![cell] }, key);
                target
            }
        };
        if let Some(targets) = self.things[thing].targets_mut() {
            match targets.iter().position(|other| *other == target) {
                Some(index) => _ = targets.remove(index),
                None => targets.push(target.clone()),
            }
        }
        // A door with a name and no wire would never open.
        if self.things.iter().all(|thing| !thing.targets().contains(&target)) && !self.logic.contains_key(&target) {
            let names = self.legend.values_mut().filter_map(TileSpec::name_mut);
            names.for_each(|name| _ = name.take_if(|name| *name == target));
        }
        Ok(())
    }

    /// Whether a legend entry is on the map, or another stands on it.
    pub fn uses_tile(&self, key: char) -> bool {
        self.characters().any(|other| other == key) || self.legend.values().any(|tile| tile.on() == Some(key))
    }

    /// Adds a legend entry under a character that is still free.
    pub fn add_tile(&mut self, tile: TileSpec) -> Option<char> {
        let used: HashSet<char> = self.legend.keys().copied().chain(self.characters()).collect();
        let capitals = 'A'..='Z';
        let small = 'a'..='z';
        let (first, second) = if matches!(tile, TileSpec::Open(_)) { (small, capitals) } else { (capitals, small) };
        let key = first
            .chain(second)
            .chain('0'..='9')
            .chain('À'..='ӿ')
            .find(|key| key.is_alphanumeric() && !used.contains(key))?;
        self.legend.insert(key, tile);
        Some(key)
    }
}

/// Rounds away the dust that adding decimals leaves.
fn tidy(point: DVec2) -> DVec2 {
    (point * 1e9).round() / 1e9
}

impl TileSpec {
    fn name_mut(&mut self) -> Option<&mut Option<String>> {
        match self {
            Self::Door(Door { name, .. }) | Self::Mirror(Mirror { name, along: Some(_), .. }) => Some(name),
            Self::Open(Open { lift, .. }) => lift.as_mut().map(|lift| &mut lift.name),
            _ => None,
        }
    }
}

impl Thing {
    pub fn at_mut(&mut self) -> &mut DVec2 {
        match self {
            Self::Prop(Prop { at, .. })
            | Self::Light(Light { at, .. })
            | Self::Pickup(Pickup { at, .. })
            | Self::Enemy(Enemy { at, .. })
            | Self::Lever(Lever { at, .. })
            | Self::Crystal(Crystal { at, .. })
            | Self::Exit(Spot { at, .. })
            | Self::Secret(Spot { at, .. })
            | Self::Hint(Hint { at, .. })
            | Self::Area(Area { at, .. })
            | Self::Marker(Marker { at, .. }) => at,
        }
    }

    pub fn facing_mut(&mut self) -> Option<&mut Option<f64>> {
        match self {
            Self::Prop(Prop { facing, .. })
            | Self::Enemy(Enemy { facing, .. })
            | Self::Lever(Lever { facing, .. })
            | Self::Marker(Marker { facing, .. }) => Some(facing),
            _ => None,
        }
    }

    pub fn targets_mut(&mut self) -> Option<&mut Vec<String>> {
        match self {
            Self::Enemy(Enemy { targets, .. })
            | Self::Lever(Lever { targets, .. })
            | Self::Crystal(Crystal { targets, .. })
            | Self::Area(Area { targets, .. }) => Some(targets),
            _ => None,
        }
    }
}
