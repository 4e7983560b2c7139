//! Tries every arrangement of a puzzle's pieces in the game itself, with its own beams, wiring and doors.

use std::collections::HashMap;

use bevy_ecs::prelude::*;

use super::book::{Move, Puzzle, Site};
use crate::{
    engine::{
        Area, Body, CurrentLevel, Difficulty, Id, Intent, Lever, Optic, Pose, Power, Solid, SteadyBeams, Switch,
        mechanisms::Mechanism,
        optics::{self, WARM_UP, Warmth},
    },
    game::enemies::Enemy,
    level::{
        Face, cells_between,
        optics::{Handling, OpticKind},
    },
    session::Session,
    world::{Level, TileKind, beams::Stretch, cell_of},
};

/// A puzzle with more arrangements than this is too large to think through, or to test.
const MOST_ARRANGEMENTS: usize = 20_000;
/// Rounds in which a beam may open a door that lets another beam through.
const MOST_ROUNDS: usize = 24;

/// A level with its enemies beaten, in which optics move with no walking.
pub struct Sandbox {
    pub session: Session,
}

/// Where a piece stands, and its facing in degrees. A lever's is 1 while it is on.
type Stand = (Site, u16);
pub type Arrangement = Vec<Stand>;

pub struct Piece {
    entity: Entity,
    /// `None` for a lever.
    pub optic: Option<Optic>,
    /// The cells that it may be carried or pushed to.
    pub range: Vec<Site>,
}

/// One puzzle, in a sandbox that was as `start` says when the player came to it.
pub struct Board<'a> {
    sandbox: &'a mut Sandbox,
    name: String,
    pub pieces: Vec<Piece>,
    pub start: Arrangement,
    power: Power,
    mechanisms: Vec<(Entity, Mechanism)>,
    receivers: Vec<(Entity, Warmth)>,
}

pub struct Exploration {
    pub arrangements: usize,
    pub solved: usize,
    /// Those from which no moves lead to a solved one.
    pub hopeless: usize,
    pub shortest: Option<Vec<Move>>,
}

impl Sandbox {
    pub fn new(level: &Level) -> Self {
        let mut session = Session::new(level, Difficulty::Normal);
        let ecs = &mut session.ecs;
        for (mut switch, area, is_enemy) in ecs.query::<(&mut Switch, Option<&Area>, Has<Enemy>)>().iter_mut(ecs) {
            switch.is_on |= is_enemy || area.is_some_and(|area| area.once);
        }
        for enemy in Vec::from_iter(ecs.query_filtered::<Entity, With<Enemy>>().iter(ecs)) {
            ecs.entity_mut(enemy).remove::<(Enemy, Body, Solid)>();
        }
        let mut sandbox = Self { session };
        sandbox.settle();
        sandbox
    }

    pub fn level(&self) -> &CurrentLevel {
        self.session.ecs.resource()
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.session.ecs.resource::<Power>().is_on(name)
    }

    /// Plays on until nothing changes. Doors and lifts get where they are going at once, and then receivers warm up.
    fn settle(&mut self) {
        for _ in 0..MOST_ROUNDS {
            let before = self.session.ecs.resource::<Power>().clone();
            self.session.ecs.run_system_cached(optics::shine).unwrap();
            self.session.tick(Intent::default());
            let has_moved = self.session.ecs.run_system_cached(finish_moving).unwrap();
            let is_still = !has_moved && before == *self.session.ecs.resource::<Power>();
            if is_still && !self.session.ecs.run_system_cached(finish_warming).unwrap() {
                return;
            }
        }
    }
}

fn finish_warming(mut receivers: Query<&mut Warmth>) -> bool {
    let mut was_warming = false;
    for mut warmth in receivers.iter_mut().filter(|warmth| (1..WARM_UP).contains(&warmth.0)) {
        warmth.0 = WARM_UP;
        was_warming = true;
    }
    was_warming
}

fn finish_moving(mut level: ResMut<CurrentLevel>, mut mechanisms: Query<&mut Mechanism>) -> bool {
    let mut has_moved = false;
    for mut mechanism in &mut mechanisms {
        let part = &level.world.parts[mechanism.part];
        let end = f64::from(mechanism.is_active);
        if part.name.is_some() && (part.progress, mechanism.progress) != (end, end) {
            mechanism.progress = end;
            level.world.move_part(mechanism.part, end);
            has_moved = true;
        }
    }
    has_moved
}

impl Piece {
    pub fn handling(&self) -> Option<Handling> {
        self.optic.as_ref()?.handling
    }

    /// A pane is the same again after half a turn.
    fn full_turn(&self) -> u16 {
        if self.optic.as_ref().is_some_and(|optic| optic.kind.is_pane()) { 180 } else { 360 }
    }
}

impl<'a> Board<'a> {
    pub fn new(sandbox: &'a mut Sandbox, puzzle: &Puzzle) -> Self {
        let ecs = &mut sandbox.session.ecs;
        let mechanisms = copies(ecs);
        let receivers = copies(ecs);
        let mut things = ecs.query::<(Entity, &Id, &Pose, Option<&Optic>, Option<&Switch>, Has<Lever>)>();
        let level = ecs.resource::<CurrentLevel>();
        let (first, last) = puzzle.within;
        let mut pieces = Vec::new();
        let mut start = Vec::new();
        for (entity, _, pose, optic, switch, is_lever) in things.iter(ecs).sort::<&Id>() {
            let cell = cell_of(pose.at);
            if cell.clamp(first, last) != cell || !is_lever && optic.is_none_or(|optic| optic.handling.is_none()) {
                continue;
            }
            let site = Site(level.storey_of(pose), cell.x, cell.y);
            let mut piece = Piece { entity, optic: optic.cloned(), range: Vec::new() };
            if matches!(piece.handling(), Some(Handling::Carry | Handling::Push)) {
                piece.range = sites_like(level, site);
            }
            let turned = if is_lever { switch.is_some_and(|it| it.is_on).into() } else { pose.facing.round() as u16 };
            start.push((site, turned % piece.full_turn()));
            pieces.push(piece);
        }
        let power = ecs.resource::<Power>().clone();
        Self { sandbox, name: puzzle.name.clone(), pieces, start, power, mechanisms, receivers }
    }

    /// Sets the pieces out, as if they had been so from the puzzle's start, and says whether that solves it.
    pub fn is_solved_by(&mut self, arrangement: &Arrangement) -> bool {
        let ecs = &mut self.sandbox.session.ecs;
        for (piece, &(site, turned)) in self.pieces.iter().zip(arrangement) {
            let pose = ecs.resource::<CurrentLevel>().pose_on(site.0, site.centre()).facing(turned.into());
            match piece.optic {
                Some(_) => _ = ecs.entity_mut(piece.entity).insert(pose),
                None => ecs.get_mut::<Switch>(piece.entity).unwrap().is_on = turned == 1,
            }
        }
        ecs.insert_resource(self.power.clone());
        ecs.insert_batch(self.mechanisms.clone());
        ecs.insert_batch(self.receivers.clone());
        ecs.run_system_cached(finish_moving).unwrap();
        self.sandbox.settle();
        self.sandbox.is_on(&self.name)
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.sandbox.is_on(name)
    }

    pub fn beams(&self) -> Vec<Stretch> {
        self.sandbox.session.ecs.resource::<SteadyBeams>().stretches().into()
    }

    /// Every move that can be made, with the piece that it moves and where that ends up.
    fn moves(&self, arrangement: &Arrangement) -> Vec<(Move, usize, Stand)> {
        let mut moves = Vec::new();
        let is_taken = |site: Site| arrangement.iter().any(|&(other, _)| other == site);
        for (index, (piece, &(site, turned))) in self.pieces.iter().zip(arrangement).enumerate() {
            let quarter_on = (turned + 90) % piece.full_turn();
            match piece.handling() {
                None => moves.push((Move::Pull(site), index, (site, 1 - turned))),
                Some(Handling::Turn) => moves.push((Move::Turn(site), index, (site, quarter_on))),
                Some(Handling::Carry) => {
                    let free = piece.range.iter().filter(|&&socket| socket == site || !is_taken(socket));
                    let stands = free.flat_map(|&socket| [(socket, turned), (socket, quarter_on)]);
                    let changes = stands.filter(|&stand| stand != (site, turned));
                    moves.extend(changes.map(|stand| (Move::Carry(site, stand.0, stand.1), index, stand)));
                }
                Some(Handling::Push) => {
                    for face in Face::ALL {
                        let (ahead, behind) = (site.beside(face), site.beside(face.opposite()));
                        let can_stand = !is_taken(behind) && self.is_beside(behind, site);
                        if can_stand && piece.range.contains(&ahead) && !is_taken(ahead) {
                            moves.push((Move::Push(site, face), index, (ahead, turned)));
                        }
                    }
                }
            }
        }
        moves
    }

    /// Whether one site is open floor, about level with another, and with no stand of an optic on it.
    fn is_beside(&self, one: Site, other: Site) -> bool {
        let level = &self.sandbox.level().level;
        let floor = |site: Site| level.world.floor_on(site.0, site.centre());
        let tile = level.world.tile_on(one.0, one.cell());
        let had_piece = self.start.iter().any(|&(site, _)| site == one);
        let beams = self.sandbox.session.ecs.resource::<SteadyBeams>();
        let has_stand =
            beams.optics.iter().any(|it| !it.kind.is_pane() && (it.storey, it.cell()) == (one.0, one.cell()));
        let is_open = tile.kind == TileKind::Open && (tile.fixture.is_none() || had_piece);
        is_open && !has_stand && (floor(one) - floor(other)).abs() < 0.31
    }

    /// The arrangement after a move, and the kind of optic that it moved. `None` if it cannot be made.
    pub fn after(&self, arrangement: &Arrangement, wanted: Move) -> Option<(Arrangement, Option<OpticKind>)> {
        let (_, index, stand) = self.moves(arrangement).into_iter().find(|&(made, ..)| made == wanted)?;
        let mut after = arrangement.clone();
        after[index] = stand;
        Some((after, self.pieces[index].optic.as_ref().map(|optic| optic.kind)))
    }

    /// The same for two arrangements that differ only in which of two like pieces is where.
    fn key(&self, arrangement: &Arrangement) -> impl std::hash::Hash + Eq + use<> {
        let looks = self.pieces.iter().map(|piece| piece.optic.as_ref().map(|it| (it.kind, it.color, it.handling)));
        let mut key: Vec<_> = arrangement.iter().copied().zip(looks).collect();
        key.sort_unstable();
        key
    }

    pub fn explore(&mut self) -> Exploration {
        // Breadth first, each with the arrangement and the move that it was first come to by.
        let mut found: Vec<(Arrangement, Option<(usize, Move)>)> = vec![(self.start.clone(), None)];
        let mut numbers = HashMap::from([(self.key(&self.start), 0)]);
        let mut comes_from: Vec<Vec<usize>> = vec![Vec::new()];
        let mut solved = Vec::new();
        let mut next = 0;
        while let Some((arrangement, _)) = found.get(next).cloned() {
            assert!(found.len() <= MOST_ARRANGEMENTS, "`{}` has over {MOST_ARRANGEMENTS} arrangements", self.name);
            if self.is_solved_by(&arrangement) {
                solved.push(next);
            }
            for (made, index, stand) in self.moves(&arrangement) {
                let mut after = arrangement.clone();
                after[index] = stand;
                let number = *numbers.entry(self.key(&after)).or_insert(found.len());
                if number == found.len() {
                    found.push((after, Some((next, made))));
                    comes_from.push(Vec::new());
                }
                comes_from[number].push(next);
            }
            next += 1;
        }

        let mut has_hope = vec![false; found.len()];
        let mut pending = solved.clone();
        while let Some(number) = pending.pop() {
            if !std::mem::replace(&mut has_hope[number], true) {
                pending.extend(&comes_from[number]);
            }
        }
        let way_to = |&number: &usize| {
            let backwards = std::iter::successors(found[number].1, |&(before, _)| found[before].1);
            backwards.map(|(_, made)| made).collect::<Vec<_>>().into_iter().rev().collect()
        };
        let hopeless = has_hope.iter().filter(|&&has_hope| !has_hope).count();
        Exploration { arrangements: found.len(), solved: solved.len(), hopeless, shortest: solved.first().map(way_to) }
    }
}

fn copies<C: Component + Copy>(ecs: &mut World) -> Vec<(Entity, C)> {
    ecs.query::<(Entity, &C)>().iter(ecs).map(|(entity, &component)| (entity, component)).collect()
}

/// Every cell of the level that has the legend character of `site`.
fn sites_like(level: &CurrentLevel, site: Site) -> Vec<Site> {
    let cells = |storey| cells_between(glam::IVec2::ZERO, level.size() - 1).map(move |it| Site(storey, it.x, it.y));
    let character = |site: Site| level.cell_on(site.0, site.cell());
    (0..=level.top_storey()).flat_map(cells).filter(|&other| character(other) == character(site)).collect()
}
