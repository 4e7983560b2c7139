//! A flood over the map by foot, by jump and by shot, which goes on as keys and switches are found.

use std::collections::{HashMap, VecDeque};

use glam::{DVec2, IVec2, U8Vec2};

use super::{
    goal_name,
    locks::{Lock, Locks},
    pushwalls::Pushwalls,
    terrain::{Seen, layers, layers_between, spot_at},
};
use crate::{
    level::{Face, LevelFile, things::Thing},
    world::{
        Finish, Ground, Layer, TileKind, World, cell_of, cells_between, centre_of, look,
        parts::{Part, PartKind},
        physique::*,
        spot::Spot,
    },
};

const CROUCHED_HEIGHT: f64 = HEIGHT * CROUCHED;

/// Jumps can cross a cell many times. Past this many visits a cell the search gives up, so it is always linear.
const VISITS_PER_CELL: usize = 12;
/// Storeys can have many times the cells of the largest map. This many visits take a few seconds.
const MOST_VISITS_AMONG_STOREYS: usize = 4_000_000;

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
    pushwalls: Pushwalls<'a>,
    seen: Seen,
    /// The most promising jump so far over each spot.
    jumps: HashMap<Spot, f64>,
    /// The things that can be had from each spot, each with the height that the player must get to.
    within_reach: HashMap<Spot, Vec<(usize, f64)>>,
    /// The switches that a shot into each spot sets.
    targets: HashMap<Spot, Vec<usize>>,
    /// In a flat level, those with no ceiling over them, each with the height of its top. The highest is last.
    under_the_sky: Vec<(usize, f64)>,
    /// The least that a wall with no height is, seen from under the sky.
    lowest_wall: f64,
}

impl<'a> Search<'a> {
    pub fn new(file: &'a LevelFile, world: &'a World) -> Self {
        let seen = Seen::new(world);
        let pushwalls = Pushwalls::new(file, world);
        let (jumps, within_reach, targets, under_the_sky) = Default::default();
        let outdoors = world.tiles.iter().filter(|tile| tile.kind == TileKind::Open && !tile.slot.is_roofed());
        let lowest_wall = outdoors.map(|tile| tile.slot.ceiling).fold(f64::INFINITY, f64::min);
        let locks = Locks::new(file, &world.art.kinds);
        let pending = VecDeque::new();
        let mut search = Self {
            file,
            world,
            locks,
            pending,
            pushwalls,
            seen,
            jumps,
            within_reach,
            targets,
            under_the_sky,
            lowest_wall,
        };
        for (index, thing) in file.things.iter().enumerate() {
            match thing {
                _ if goal_name(thing, world).is_some() => search.put_within_reach(index, TOUCH),
                Thing::Area(_) | Thing::Optic(_) => {}
                _ if thing.targets().is_empty() && thing.key(&world.art.kinds).is_none() => {}
                Thing::Lever(_) => search.put_within_reach(index, LEVER_REACH),
                _ => {
                    let feet = world.floor_on(thing.storey(), thing.at());
                    if world.is_flat() && !world.tile_on(0, cell_of(thing.at())).slot.is_roofed() {
                        let height = world.art.sprite_of(thing).map_or(0.0, |sheet| sheet.extent().1);
                        let look::Proportions { height: hover, scale, .. } = look::proportions(thing, &world.art);
                        search.under_the_sky.push((index, feet + hover + height * scale));
                    }
                    // A shot hits the edge of a target, which may stick out of its cell or past a panel.
                    for face in Face::ALL {
                        if let Some(edge) = spot_at(world, thing.at() + face.normal() * RADIUS, feet + STEP) {
                            search.targets.entry(edge).or_default().push(index);
                        }
                    }
                }
            }
        }
        search.under_the_sky.sort_by(|one, other| one.1.total_cmp(&other.1));
        search
    }

    fn put_within_reach(&mut self, index: usize, (reach, rise): (f64, f64)) {
        let world = self.world;
        let thing = &self.file.things[index];
        let at = thing.at();
        let feet = world.floor_on(thing.storey(), at);
        let lowest = match world.part_on(thing.storey(), cell_of(at)) {
            Some((_, &Part { kind: PartKind::Lift { from, to }, .. })) => from.min(to),
            _ => feet,
        };
        for cell in cells_between(cell_of(at - reach), cell_of(at + reach)) {
            let from = at.clamp(cell.as_dvec2() + 0.01, cell.as_dvec2() + 0.99);
            let hand = world.floor_below(from.extend(feet + STEP)).max(feet) + STEP;
            let is_clear = || world.in_touch(from.extend(hand), at.extend(hand));
            if (cell == cell_of(at) || from.distance(at) < reach && is_clear())
                && let Some(spot) = spot_at(world, from, feet + if cell == cell_of(at) { 0.0 } else { STEP })
            {
                self.within_reach.entry(spot).or_default().push((index, lowest - rise));
            }
        }
    }

    /// What was got to, or `None` if that is all of `goals` or there is no telling.
    pub fn run(mut self, mut goals: &[usize]) -> Option<Locks<'a>> {
        let world = self.world;
        let storey = self.file.player.storey;
        let start = world.off_the_wall(storey, self.file.player.at);
        let feet = world.floor_on(storey, start);
        // A start on a panel's very line may be pushed out to either side.
        for nudge in [DVec2::new(1e-6, 2e-6), DVec2::new(-1e-6, -2e-6)] {
            let inside = (start + nudge).clamp(start.floor(), start.floor() + (1.0 - 1e-9));
            let spot = spot_at(world, inside, feet)?;
            self.add(spot, Means::Foot);
            self.add(spot, Means::Jump(Jump::from(feet)));
        }
        let cells: usize = self.file.all_storeys().map(|it| self.file.size_of(it).element_product() as usize).sum();
        let most = if world.top_storey() == 0 { usize::MAX } else { MOST_VISITS_AMONG_STOREYS };
        for _ in 0..(VISITS_PER_CELL * cells + 100_000).min(most) {
            if self.pending.is_empty() {
                let has_stood = |storey: u8, cell: IVec2| {
                    let feet = world.floor_on(storey, centre_of(cell));
                    spot_at(world, centre_of(cell), feet).is_some_and(|spot| self.seen.has_stood(world, spot))
                };
                self.pending.extend(self.pushwalls.push(has_stood));
            }
            let Some(visit) = self.pending.pop_front() else { return Some(self.locks) };
            let layers = layers(world, visit.spot.cell);
            let Some(layer) = layers.iter().find(|layer| layer.deck == visit.spot.deck) else { continue };
            match visit.by {
                Means::Foot => {
                    let (lowest, highest) = self.floors(layer, visit);
                    self.add(visit.spot, Means::Shot);
                    self.jump(visit, layer, Jump::from(if layer.is_steep() { lowest } else { highest }));
                }
                Means::Jump(jump) => self.jump(visit, layer, jump),
                Means::Shot => self.shoot(visit, layer),
            }
            goals = &goals[goals.iter().position(|&goal| !self.locks.has(goal))?..];
        }
        None
    }

    fn add(&mut self, spot: Spot, by: Means) {
        let Some([has_stood, has_shot]) = self.seen.get_mut(self.world, spot) else { return };
        let is_new = match by {
            Means::Foot => !std::mem::replace(has_stood, true),
            Means::Shot => !self.targets.is_empty() && !std::mem::replace(has_shot, true),
            Means::Jump(jump) => {
                let promise = [IVec2::X, IVec2::Y].map(|step| jump.onward(2 * step, 0.0).height()).iter().sum();
                let best = self.jumps.entry(spot).or_insert(f64::NEG_INFINITY);
                promise > std::mem::replace(best, best.max(promise))
            }
        };
        self.pending.extend(is_new.then_some(Visit { spot, by }));
    }

    /// Whether the layer has a moving part that the player can set going by now.
    fn can_move(&mut self, layer: &Layer, visit: Visit) -> bool {
        let Some((_, part)) = self.world.part_in(layer) else { return false };
        match (&part.name, &part.kind) {
            (Some(name), _) => self.locks.admit(Lock::Name(name), visit),
            (None, PartKind::Door { key: Some(key) }) => self.locks.admit(Lock::Key(key), visit),
            _ => true,
        }
    }

    /// The lowest and the highest that a layer's floor can be.
    fn floors(&mut self, layer: &Layer, visit: Visit) -> (f64, f64) {
        match self.world.part_in(layer).map(|(_, part)| &part.kind) {
            Some(&PartKind::Lift { from, to }) if self.can_move(layer, visit) => (from.min(to), from.max(to)),
            Some(&PartKind::Lift { from, .. }) => (from, from),
            _ => (layer.floor().lowest(), layer.floor().highest()),
        }
    }

    /// Walking is a jump that lands at once.
    fn jump(&mut self, visit: Visit, layer: &Layer, jump: Jump) {
        let world = self.world;
        let here = visit.spot;
        for &(thing, height) in self.within_reach.get(&here).into_iter().flatten() {
            if height <= jump.height() {
                self.pending.extend(self.locks.take(thing));
            }
        }
        let low = self.floors(layer, visit).0;
        let ceiling = layer.ceiling().highest();
        if let Some(fixture) = layer.fixture {
            let top = layer.top_of(&fixture);
            if top <= jump.height() && top + CROUCHED_HEIGHT <= ceiling {
                self.add(here, Means::Jump(Jump::from(top)));
                self.add(here.across_panel(), Means::Foot);
                self.add(here.across_panel(), Means::Jump(Jump::from(top.max(jump.from))));
            } else if self.can_move(layer, visit) {
                self.add(here.across_panel(), Means::Foot);
                self.add(here.across_panel(), visit.by);
            }
        }
        for face in Face::ALL {
            for passage in here.passages(world, layer, face) {
                let rise = passage.rise;
                let jump = jump.onward(face.outward(), rise);
                for next in layers_between(&layers(world, passage.cell()), low + rise, ceiling + rise) {
                    let spot = Spot::new(next, passage.point);
                    if next.ground == Ground::Void {
                        continue;
                    }
                    let (lowest, highest) = self.floors(next, visit);
                    // On a slope, it is the lowest point of the near edge that must be got onto.
                    let floor = lowest + next.floor_slope.dot(passage.entry.normal()).max(0.0);
                    let headroom = next.ceiling().highest().min(ceiling + rise) - floor.max(low + rise);
                    if floor <= jump.height()
                        && headroom >= CROUCHED_HEIGHT
                        && self.pushwalls.admit(next.storey, spot.cell, passage.entry.opposite(), visit)
                    {
                        self.add(spot, Means::Foot);
                        if jump.height() > Jump::from(if next.is_steep() { lowest } else { highest }).height() {
                            self.add(spot, Means::Jump(jump));
                        }
                    }
                }
            }
        }
    }

    fn shoot(&mut self, visit: Visit, layer: &Layer) {
        let world = self.world;
        let here = visit.spot;
        for &target in self.targets.get(&here).into_iter().flatten() {
            self.pending.extend(self.locks.take(target));
        }
        if !layer.slot.is_roofed() {
            // A flat level's wall has no layer over it, but a shot clears it if either end is high enough.
            let muzzle = Jump::from(self.floors(layer, visit).1).height() + HEIGHT;
            let is_high = muzzle > self.lowest_wall + 0.5;
            while let Some((target, _)) = self.under_the_sky.pop_if(|&mut (_, top)| is_high || top > self.lowest_wall) {
                self.pending.extend(self.locks.take(target));
            }
        }
        if let Some(fixture) = layer.fixture {
            let is_low = layer.top_of(&fixture) < layer.ceiling().highest();
            if fixture.finish == Finish::SeeThrough || is_low || self.can_move(layer, visit) {
                self.add(here.across_panel(), Means::Shot);
            }
        }
        let low = self.floors(layer, visit).0;
        for passage in Face::ALL.into_iter().flat_map(|face| here.passages(world, layer, face)) {
            let ceiling = layer.ceiling().highest() + passage.rise;
            for next in layers_between(&layers(world, passage.cell()), low + passage.rise, ceiling) {
                let floor = self.floors(next, visit).0.max(low + passage.rise);
                if floor < next.ceiling().highest().min(ceiling) {
                    self.add(Spot::new(next, passage.point), Means::Shot);
                }
            }
        }
    }
}
