//! Ways across the map, found by a breadth-first search outwards from the goal.

use std::collections::VecDeque;

use bevy_reflect::prelude::*;
use glam::{DVec2, IVec2};

use crate::{
    engine::{CurrentLevel, Pose, motion::STEP},
    level::Face,
    world::{Shape, TileKind, World, cell_of, cells_between, centre_of},
};

/// How many cells from its goal, along each axis, a [`Paths`] knows the way.
const RANGE: i32 = 24;
/// The deepest drop that a way leads off.
const DROP: f64 = 1.0;

/// Who a way is for.
#[derive(Reflect, Clone, Copy, Debug, PartialEq)]
#[reflect(Default)]
#[non_exhaustive]
pub struct Traveller {
    /// The headroom that they need: 0.62 by default, as the player.
    pub height: f64,
    /// Whether they cross ledges and low walls of any height.
    pub flies: bool,
}

impl Default for Traveller {
    fn default() -> Self {
        Self::walking(crate::world::physique::HEIGHT)
    }
}

impl Traveller {
    /// Someone of this height, on foot.
    pub fn walking(height: f64) -> Self {
        Self { height, flies: false }
    }

    /// Someone of this height whose [`Body`](crate::Body) hovers.
    pub fn flying(height: f64) -> Self {
        Self { height, flies: true }
    }
}

#[derive(Clone, Copy)]
struct Trail {
    steps: u32,
    is_behind_a_door: bool,
}

/// The way to one goal from every cell within 24 of it, so that one search serves any number of chasers.
pub struct Paths<'a> {
    world: &'a World,
    traveller: Traveller,
    goal: DVec2,
    range: i32,
    /// For each cell of the square around the goal, row by row.
    trails: Vec<Option<Trail>>,
}

impl CurrentLevel {
    /// The shortest way between two poses, as points to walk to in turn. The last is `to` itself.
    ///
    /// A way goes from cell to cell, up steps, off drops of up to 1, and through doors that are open or that have no
    /// key and no name. Open those with [`Doors`](crate::Doors) as you come to them. It takes no portals, keeps out
    /// of cells with a pillar or a panel, and does not know of entities, which bodies slide round.
    pub fn path(&self, from: &Pose, to: &Pose, traveller: Traveller) -> Option<Vec<DVec2>> {
        let paths = self.search_between(from, to, traveller)?;
        let mut way = Vec::new();
        let mut at = from.at;
        while cell_of(at) != cell_of(to.at) {
            at = paths.next_point(&Pose { at, ..*from })?;
            way.push(at);
        }
        if way.last() != Some(&to.at) {
            way.push(to.at);
        }
        Some(way)
    }

    /// The first point of [`Self::path`]. Ask again in each tick, and walk towards it.
    pub fn next_point(&self, from: &Pose, to: &Pose, traveller: Traveller) -> Option<DVec2> {
        if cell_of(from.at) == cell_of(to.at) {
            return Some(to.at);
        }
        self.search_between(from, to, traveller)?.next_point(from)
    }

    /// The ways to one goal from all around it.
    pub fn paths_to(&self, goal: &Pose, traveller: Traveller) -> Paths<'_> {
        Paths::search(&self.world, goal.at, traveller, RANGE, None).0
    }

    /// Most ways are short, so it looks in a small square first, and in a larger one only if it must.
    fn search_between(&self, from: &Pose, to: &Pose, traveller: Traveller) -> Option<Paths<'_>> {
        let is_on_map = |pose: &Pose| pose.is_sound() && self.world.grid.index(cell_of(pose.at)).is_some();
        if !is_on_map(from) || !is_on_map(to) {
            return None;
        }
        let mut range = cell_of(from.at).chebyshev_distance(cell_of(to.at)) as i32 + 4;
        loop {
            let (paths, was_cut_short) = Paths::search(&self.world, to.at, traveller, range, Some(cell_of(from.at)));
            // A way of no more steps than the range cannot have a shorter one that leaves the square.
            let is_shortest = paths.steps_from(cell_of(from.at)).is_some_and(|steps| steps <= range as u32);
            if is_shortest || !was_cut_short {
                return paths.next_point(from).is_some().then_some(paths);
            }
            range *= 2;
        }
    }
}

impl<'a> Paths<'a> {
    /// Searches until it has passed `start`, if there is one. Also says whether the range held it back.
    fn search(world: &'a World, goal: DVec2, traveller: Traveller, range: i32, start: Option<IVec2>) -> (Self, bool) {
        let mut paths = Self { world, traveller, goal, range, trails: Vec::new() };
        let (first, last) = paths.bounds();
        paths.trails.resize((last - first + 1).max(IVec2::ZERO).element_product() as usize, None);
        let mut was_cut_short = false;
        let mut most_steps = u32::MAX;
        let mut pending = VecDeque::from([(cell_of(goal), Trail { steps: 0, is_behind_a_door: false })]);
        while let Some((cell, trail)) = pending.pop_front()
            && trail.steps <= most_steps
        {
            let Some(index) = paths.index(cell) else {
                was_cut_short = true;
                continue;
            };
            if paths.trails[index].is_some() {
                continue;
            }
            paths.trails[index] = Some(trail);
            if start == Some(cell) {
                // One step more, so that all its neighbours are known.
                most_steps = trail.steps + 1;
            }
            let is_shut = matches!(world.tile(cell).fixture.map(|it| it.shape), Some(Shape::Panel { slid: 0.0, .. }));
            let onward = Trail { steps: trail.steps + 1, is_behind_a_door: trail.is_behind_a_door || is_shut };
            for from in Face::ALL.map(|face| cell + face.outward()) {
                if paths.is_passable(from) && paths.can_step(from, cell) {
                    pending.push_back((from, onward));
                }
            }
        }
        (paths, was_cut_short)
    }

    /// The first and last cell of the square around the goal, as far as that is on the map.
    fn bounds(&self) -> (IVec2, IVec2) {
        let size = self.world.grid.size();
        let goal = cell_of(self.goal).clamp(IVec2::NEG_ONE - self.range, size + self.range);
        ((goal - self.range).max(IVec2::ZERO), (goal + self.range).min(size - 1))
    }

    fn index(&self, cell: IVec2) -> Option<usize> {
        let (first, last) = self.bounds();
        let is_inside = (cell.cmpge(first) & cell.cmple(last)).all();
        is_inside.then(|| ((cell.y - first.y) * (last.x - first.x + 1) + cell.x - first.x) as usize)
    }

    fn trail(&self, cell: IVec2) -> Option<Trail> {
        self.trails[self.index(cell)?]
    }

    fn steps_from(&self, cell: IVec2) -> Option<u32> {
        Some(self.trail(cell)?.steps)
    }

    fn is_passable(&self, cell: IVec2) -> bool {
        let tile = self.world.tile(cell);
        let (floor, ceiling) = tile.gap();
        let has_floor = tile.kind == TileKind::Open || self.traveller.flies && floor.is_finite();
        let is_plain_door = self.world.part_at(cell).is_some_and(|(_, part)| part.is_plain_door());
        let is_clear = tile.fixture.is_none_or(|fixture| matches!(fixture.shape, Shape::Panel { slid: 1.0.., .. }));
        has_floor && ceiling - floor >= self.traveller.height && (is_clear || is_plain_door)
    }

    fn can_step(&self, from: IVec2, to: IVec2) -> bool {
        let (from_floor, from_ceiling) = self.world.tile(from).gap();
        let (to_floor, to_ceiling) = self.world.tile(to).gap();
        if self.traveller.flies {
            from_ceiling.min(to_ceiling) - from_floor.max(to_floor) >= self.traveller.height
        } else {
            (-DROP..=STEP + 1e-9).contains(&(to_floor - from_floor))
        }
    }

    /// The cells on a way that can be walked to straight from `pose`, its own included.
    fn choices(&self, pose: &Pose) -> impl Iterator<Item = IVec2> {
        let here = if pose.is_sound() { cell_of(pose.at) } else { IVec2::splat(-2) };
        let is_open = move |cell| self.trail(cell).is_some() && self.can_step(here, cell);
        // A diagonal must not cut a corner.
        cells_between(here - 1, here + 1).filter(move |&cell| {
            let beside = [IVec2::new(cell.x, here.y), IVec2::new(here.x, cell.y)];
            is_open(cell) && (beside.contains(&cell) || beside.into_iter().all(is_open))
        })
    }

    /// The point to walk towards from `pose`, if there is a way from there to the goal.
    pub fn next_point(&self, pose: &Pose) -> Option<DVec2> {
        let cost = |&cell: &IVec2| (self.steps_from(cell), centre_of(cell).distance(self.goal).to_bits());
        let best = self.choices(pose).min_by_key(cost)?;
        let is_last = best == cell_of(self.goal) && self.world.part_at(best).is_none();
        Some(if is_last { self.goal } else { centre_of(best) })
    }

    /// The point to walk towards from `pose` to get further from the goal. `None` in a dead end.
    pub fn point_away(&self, pose: &Pose) -> Option<DVec2> {
        let gain = |&cell: &IVec2| (self.steps_from(cell), centre_of(cell).distance(self.goal).to_bits());
        let best = self.choices(pose).max_by_key(gain)?;
        (self.steps_from(best) > self.steps_from(cell_of(pose.at))).then(|| centre_of(best))
    }

    /// Whether a sound at the goal is heard at `pose`: within so many steps, and with no shut door on the way.
    pub fn carries_sound(&self, pose: &Pose, steps: u32) -> bool {
        self.trail(cell_of(pose.at)).is_some_and(|trail| trail.steps <= steps && !trail.is_behind_a_door)
    }
}
