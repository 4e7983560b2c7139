//! Which pushwalls the player gets to push, and where they come to rest.

use std::collections::{BTreeMap, HashMap, HashSet};

use glam::IVec2;

use super::search::Visit;
use crate::{
    level::{Face, LevelFile, things::Thing},
    world::{World, cell_of, cells_between, look, parts::PartKind, touches},
};

pub struct Pushwalls<'a> {
    /// The cells that a thing keeps them out of, by storey, each with whether the player could take all that away.
    held: HashMap<(u8, IVec2), bool>,
    world: &'a World,
    /// For each that the player has come to, the ways that they could push it and the visits that wait for that.
    waiting: BTreeMap<usize, Vec<(Face, Visit)>>,
    pushed: HashSet<usize>,
    /// The storey and the cell of each that is known to have come to rest.
    filled: HashSet<(u8, IVec2)>,
}

impl<'a> Pushwalls<'a> {
    pub fn new(file: &LevelFile, world: &'a World) -> Self {
        let mut held = HashMap::new();
        let has_pushwalls = world.parts.iter().any(|part| matches!(part.kind, PartKind::Pushwall { .. }));
        // An enemy is shoved aside.
        for thing in file.things.iter().filter(|thing| has_pushwalls && !matches!(thing, Thing::Enemy(_))) {
            let at = thing.at();
            let radius = look::radius(thing, &world.art);
            let is_kept = matches!(thing, Thing::Pickup(_) | Thing::Exit(_) | Thing::Lever(_) | Thing::Crystal(_));
            let is_held = |&cell: &IVec2| is_kept && cell == cell_of(at) || radius > 0.0 && touches(cell, at, radius);
            for cell in cells_between(cell_of(at - radius), cell_of(at + radius)).filter(is_held) {
                *held.entry((thing.storey(), cell)).or_insert(true) &= matches!(thing, Thing::Pickup(_));
            }
        }
        Self { held, world, waiting: BTreeMap::new(), pushed: HashSet::new(), filled: HashSet::new() }
    }

    /// Whether the player can go into a cell, heading for its side `towards`. If not yet, `visit` is kept.
    pub fn admit(&mut self, storey: u8, cell: IVec2, towards: Face, visit: Visit) -> bool {
        match self.pushwall_in(storey, cell) {
            Some(index) if !self.pushed.contains(&index) => {
                self.waiting.entry(index).or_default().push((towards, visit));
                false
            }
            _ => self.filled.is_empty() || !self.filled.contains(&(storey, cell)),
        }
    }

    fn pushwall_in(&self, storey: u8, cell: IVec2) -> Option<usize> {
        let (index, part) = self.world.part_on(storey, cell)?;
        matches!(part.kind, PartKind::Pushwall { .. }).then_some(index)
    }

    /// Pushes all that can be pushed, once there is nowhere else to go. Returns the visits to make again.
    pub fn push(&mut self, has_been_in: impl Fn(u8, IVec2) -> bool) -> Vec<Visit> {
        let mut outcomes = Vec::new();
        for (&index, pushes) in &self.waiting {
            let faces = Face::ALL.into_iter().filter(|&face| pushes.iter().any(|push| push.0 == face));
            let rests = faces.map(|face| self.rest(index, face, &has_been_in));
            outcomes
                .extend(rests.filter(|&rest| rest != Some(self.world.parts[index].first)).map(|rest| (index, rest)));
        }
        // With a choice of walls or of ways to push, there is no telling which cells stay open.
        if let [(index, Some(rest))] = outcomes[..] {
            self.filled.insert((self.world.parts[index].storey, rest));
        }
        self.pushed.extend(outcomes.iter().map(|&(index, _)| index));
        outcomes.iter().filter_map(|(index, _)| self.waiting.remove(index)).flatten().map(|push| push.1).collect()
    }

    /// The cell in which a pushwall would stop. `None` if that depends on what the player has done.
    fn rest(&self, index: usize, towards: Face, has_been_in: impl Fn(u8, IVec2) -> bool) -> Option<IVec2> {
        let wall = &self.world.parts[index];
        let PartKind::Pushwall { distance, .. } = wall.kind else { return None };
        let mut cell = wall.first;
        for _ in 0..distance {
            let ahead = cell + towards.outward();
            if self.pushwall_in(wall.storey, ahead).is_some() {
                return None;
            }
            match self.held.get(&(wall.storey, ahead)) {
                _ if !self.world.has_room_for_pushwall(wall, ahead) => break,
                Some(true) if has_been_in(wall.storey, ahead) => return None,
                Some(_) => break,
                None => cell = ahead,
            }
        }
        Some(cell)
    }
}
