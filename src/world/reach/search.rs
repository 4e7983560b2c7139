//! A flood over the map by foot, by jump and by shot, which goes on as keys and switches are found.

use std::collections::{HashMap, VecDeque};

use glam::{DVec2, IVec2, U8Vec2};

use super::{
    goal_name,
    locks::{Lock, Locks},
    terrain::{Spot, ground, is_stuck, part_kind},
};
use crate::{
    level::{Face, LevelFile, things::Thing},
    world::{Finish, Tile, TileKind, World, cell_of, cells_between, parts::PartKind, physique::*},
};

const CROUCHED_HEIGHT: f64 = HEIGHT * CROUCHED;

/// Jumps can cross a cell many times. Past this many visits a cell the search gives up, so it is always linear.
const VISITS_PER_CELL: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub struct Visit {
    spot: Spot,
    by: Means,
}

#[derive(Clone, Copy, PartialEq)]
enum Means {
    Foot,
    Jump(Jump),
    Shot,
}

#[derive(Clone, Copy, PartialEq)]
struct Jump {
    /// The height that it began at.
    from: f64,
    /// Cell sides crossed since, along each axis.
    steps: U8Vec2,
}

impl Jump {
    fn from(height: f64) -> Self {
        Self { from: height, steps: U8Vec2::ZERO }
    }

    fn onward(self, step: IVec2, rise: f64) -> Self {
        Self { from: self.from + rise, steps: self.steps.saturating_add(step.abs().as_u8vec2()) }
    }

    /// The highest floor that it can still land on.
    fn height(self) -> f64 {
        let gap = self.steps.saturating_sub(U8Vec2::ONE).as_dvec2().length() - 2.0 * RADIUS;
        let seconds = (gap / RUN_SPEED).max(JUMP_SPEED / GRAVITY);
        self.from + seconds * (JUMP_SPEED - GRAVITY / 2.0 * seconds) + LEDGE
    }
}

pub struct Search<'a> {
    file: &'a LevelFile,
    world: &'a World,
    locks: Locks<'a>,
    pending: VecDeque<Visit>,
    /// By `Spot::index`: whether it has been stood on, and shot into.
    seen: Vec<[bool; 2]>,
    /// The most promising jump so far over each spot.
    jumps: HashMap<Spot, f64>,
    /// The things that can be had from each spot, each with the height that the player must get to.
    within_reach: HashMap<Spot, Vec<(usize, f64)>>,
    /// The switches that a shot into each spot sets.
    targets: HashMap<Spot, Vec<usize>>,
}

impl<'a> Search<'a> {
    pub fn new(file: &'a LevelFile, world: &'a World) -> Self {
        let seen = vec![[false; 2]; 2 * world.grid.size().element_product() as usize];
        let (jumps, within_reach, targets) = Default::default();
        let locks = Locks::new(file, &world.art.kinds);
        let pending = VecDeque::new();
        let mut search = Self { file, world, locks, pending, seen, jumps, within_reach, targets };
        for (index, thing) in file.things.iter().enumerate() {
            match thing {
                _ if goal_name(thing, world).is_some() => search.put_within_reach(index, TOUCH),
                Thing::Area(_) => {}
                _ if thing.targets().is_empty() && thing.key(&world.art.kinds).is_none() => {}
                Thing::Lever(_) => search.put_within_reach(index, LEVER_REACH),
                _ => {
                    // A shot hits the edge of a target, which may stick out of its cell or past a panel.
                    for face in Face::ALL {
                        let edge = Spot::at(world, thing.at() + face.normal() * RADIUS);
                        search.targets.entry(edge).or_default().push(index);
                    }
                }
            }
        }
        search
    }

    fn put_within_reach(&mut self, index: usize, (reach, rise): (f64, f64)) {
        let world = self.world;
        let at = self.file.things[index].at();
        let lowest = match part_kind(world, world.tile(cell_of(at))) {
            Some(&PartKind::Lift { from, to }) => from.min(to),
            _ => world.floor_at(at),
        };
        for cell in cells_between(cell_of(at - reach), cell_of(at + reach)) {
            let from = at.clamp(cell.as_dvec2() + 0.01, cell.as_dvec2() + 0.99);
            let eye = world.floor_at(from).max(world.floor_at(at)) + 0.3;
            let is_clear = || world.in_sight((from, eye), (at, eye)) && !world.is_barred(from, at);
            if cell == cell_of(at) || from.distance(at) < reach && is_clear() {
                self.within_reach.entry(Spot::at(world, from)).or_default().push((index, lowest - rise));
            }
        }
    }

    /// What was got to, or `None` if that is all of `goals` or there is no telling.
    pub fn run(mut self, mut goals: &[usize]) -> Option<Locks<'a>> {
        let start: DVec2 = self.world.off_the_wall(self.file.player.at);
        // A start on a panel's very line may be pushed out to either side.
        for nudge in [DVec2::new(1e-6, 2e-6), DVec2::new(-1e-6, -2e-6)] {
            let inside = (start + nudge).clamp(start.floor(), start.floor() + (1.0 - 1e-9));
            self.add(Spot::at(self.world, inside), Means::Foot);
        }
        for _ in 0..VISITS_PER_CELL * self.seen.len() / 2 + 100_000 {
            let Some(visit) = self.pending.pop_front() else { return Some(self.locks) };
            match visit.by {
                Means::Foot => {
                    let floor = self.floors(visit.spot, visit).1;
                    self.add(visit.spot, Means::Shot);
                    self.jump(visit, Jump::from(floor));
                }
                Means::Jump(jump) => self.jump(visit, jump),
                Means::Shot => self.shoot(visit),
            }
            goals = &goals[goals.iter().position(|&goal| !self.locks.has(goal))?..];
        }
        None
    }

    fn add(&mut self, spot: Spot, by: Means) {
        let Some(index) = spot.index(self.world) else { return };
        let is_new = match by {
            Means::Foot => !std::mem::replace(&mut self.seen[index][0], true),
            Means::Shot => !self.targets.is_empty() && !std::mem::replace(&mut self.seen[index][1], true),
            Means::Jump(jump) => {
                let promise = [IVec2::X, IVec2::Y].map(|step| jump.onward(2 * step, 0.0).height()).iter().sum();
                let best = self.jumps.entry(spot).or_insert(f64::NEG_INFINITY);
                promise > std::mem::replace(best, best.max(promise))
            }
        };
        self.pending.extend(is_new.then_some(Visit { spot, by }));
    }

    /// Whether the tile is a moving part that the player can set going by now.
    fn can_move(&mut self, tile: &Tile, visit: Visit) -> bool {
        let Some(part) = tile.part.map(|part| &self.world.parts[usize::from(part)]) else { return false };
        match (&part.name, &part.kind) {
            (Some(name), _) => self.locks.admit(Lock::Name(name), visit),
            (None, PartKind::Door { key: Some(key) }) => self.locks.admit(Lock::Key(key), visit),
            _ => true,
        }
    }

    /// The lowest and the highest that a spot's floor can be.
    fn floors(&mut self, spot: Spot, visit: Visit) -> (f64, f64) {
        let tile = ground(self.world, spot.cell);
        match part_kind(self.world, tile) {
            Some(&PartKind::Lift { from, to }) if self.can_move(tile, visit) => (from.min(to), from.max(to)),
            _ => (tile.gap().0, tile.gap().0),
        }
    }

    /// Walking is a jump that lands at once.
    fn jump(&mut self, visit: Visit, jump: Jump) {
        let world = self.world;
        let here = visit.spot;
        for &(thing, height) in self.within_reach.get(&here).into_iter().flatten() {
            if height <= jump.height() {
                self.pending.extend(self.locks.take(thing));
            }
        }
        let tile = ground(world, here.cell);
        let low = self.floors(here, visit).0;
        let ceiling = tile.gap().1;
        if let Some(fixture) = tile.fixture {
            let top = fixture.top.unwrap_or(tile.slot.ceiling);
            if top <= jump.height() && top + CROUCHED_HEIGHT <= ceiling {
                self.add(here, Means::Jump(Jump::from(top)));
                self.add(here.across_panel(), Means::Foot);
                self.add(here.across_panel(), Means::Jump(Jump::from(top.max(jump.from))));
            } else if self.can_move(tile, visit) {
                self.add(here.across_panel(), Means::Foot);
                self.add(here.across_panel(), visit.by);
            }
        }
        for face in Face::ALL {
            for (next, rise) in here.neighbours(world, face).into_iter().flatten() {
                let tile = ground(world, next.cell);
                let jump = jump.onward(face.outward(), rise);
                if tile.kind == TileKind::Void || is_stuck(world, next.cell, face) {
                    continue;
                }
                let (floor, highest) = self.floors(next, visit);
                let headroom = tile.gap().1.min(ceiling + rise) - floor.max(low + rise);
                if floor <= jump.height() && headroom >= CROUCHED_HEIGHT {
                    self.add(next, Means::Foot);
                    if jump.height() > Jump::from(highest).height() {
                        self.add(next, Means::Jump(jump));
                    }
                }
            }
        }
    }

    fn shoot(&mut self, visit: Visit) {
        let world = self.world;
        let here = visit.spot;
        for &target in self.targets.get(&here).into_iter().flatten() {
            self.pending.extend(self.locks.take(target));
        }
        let tile = ground(world, here.cell);
        if let Some(fixture) = tile.fixture {
            let is_low = fixture.top.unwrap_or(tile.slot.ceiling) < tile.gap().1;
            if fixture.finish == Finish::SeeThrough || is_low || self.can_move(tile, visit) {
                self.add(here.across_panel(), Means::Shot);
            }
        }
        for (next, _) in Face::ALL.into_iter().flat_map(|face| here.neighbours(world, face)).flatten() {
            if self.floors(next, visit).0 < ground(world, next.cell).gap().1 {
                self.add(next, Means::Shot);
            }
        }
    }
}
