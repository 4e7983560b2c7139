//! The way to the player from every cell near them: one search serves all enemies.

use std::collections::VecDeque;

use glam::{DVec2, IVec2};

use crate::{
    game::motion::STEP,
    level::Face,
    world::{Shape, TileKind, World, cell_of, cells_between, centre_of, parts::PartKind},
};

/// Enemies further than this many cells away lose the trail.
const RANGE: i32 = 24;
const SIDE: i32 = 2 * RANGE + 1;
/// The deepest drop that an enemy walks off.
const DROP: f64 = 1.0;
const HEADROOM: f64 = 0.88;

#[derive(Clone, Copy)]
struct Trail {
    steps: u8,
    behind_a_door: bool,
}

pub struct Paths<'a> {
    world: &'a World,
    goal: IVec2,
    trails: Vec<Option<Trail>>,
}

impl<'a> Paths<'a> {
    pub fn to(world: &'a World, goal: IVec2) -> Self {
        let mut paths = Self { world, goal, trails: vec![None; (SIDE * SIDE) as usize] };
        let mut pending = VecDeque::from([(goal, Trail { steps: 0, behind_a_door: false })]);
        while let Some((cell, trail)) = pending.pop_front() {
            let Some(index) = paths.index(cell).filter(|&index| paths.trails[index].is_none()) else { continue };
            paths.trails[index] = Some(trail);
            let is_shut = matches!(world.tile(cell).fixture.map(|it| it.shape), Some(Shape::Panel { slid: 0.0, .. }));
            let onward = Trail { steps: trail.steps.saturating_add(1), behind_a_door: trail.behind_a_door || is_shut };
            let neighbours = Face::ALL.map(|face| cell + face.outward()).into_iter();
            pending.extend(
                neighbours
                    .filter(|&from| paths.is_walkable(from) && paths.can_step(from, cell))
                    .map(|from| (from, onward)),
            );
        }
        paths
    }

    fn index(&self, cell: IVec2) -> Option<usize> {
        let place = cell - self.goal + RANGE;
        (cell.chebyshev_distance(self.goal) <= RANGE as u32).then_some((place.y * SIDE + place.x) as usize)
    }

    fn trail(&self, cell: IVec2) -> Option<Trail> {
        self.trails[self.index(cell)?]
    }

    fn is_walkable(&self, cell: IVec2) -> bool {
        let tile = self.world.tile(cell);
        let part = tile.part.map(|part| &self.world.parts[usize::from(part)]);
        let is_plain_door =
            part.is_some_and(|part| matches!(part.kind, PartKind::Door { key: None }) && part.name.is_none());
        let is_clear = tile.fixture.is_none_or(|fixture| matches!(fixture.shape, Shape::Panel { slid: 1.0.., .. }));
        tile.kind == TileKind::Open && tile.gap().1 - tile.gap().0 >= HEADROOM && (is_clear || is_plain_door)
    }

    fn can_step(&self, from: IVec2, to: IVec2) -> bool {
        (-DROP..=STEP + 1e-9).contains(&(self.world.tile(to).gap().0 - self.world.tile(from).gap().0))
    }

    pub fn carries_sound(&self, cell: IVec2, steps: u8) -> bool {
        self.trail(cell).is_some_and(|trail| trail.steps <= steps && !trail.behind_a_door)
    }

    /// The point to walk towards from `at`, if there is a way to the player at `prey`.
    pub fn next_point(&self, at: DVec2, prey: DVec2) -> Option<DVec2> {
        let here = cell_of(at);
        let is_open = |cell| self.trail(cell).is_some() && self.can_step(here, cell);
        // A diagonal must not cut a corner.
        let is_reachable = |&cell: &IVec2| {
            let beside = [IVec2::new(cell.x, here.y), IVec2::new(here.x, cell.y)];
            is_open(cell) && (beside.contains(&cell) || beside.into_iter().all(is_open))
        };
        let cost =
            |&cell: &IVec2| (self.trail(cell).map(|trail| trail.steps), centre_of(cell).distance(prey).to_bits());
        let best = cells_between(here - 1, here + 1).filter(is_reachable).min_by_key(cost)?;
        Some(if best == self.goal && self.world.tile(best).part.is_none() { prey } else { centre_of(best) })
    }
}
