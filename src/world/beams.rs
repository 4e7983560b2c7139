//! Steady beams, followed from their emitters to where they end.
//!
//! A beam is the line that a shot takes, so it meets the walls, doors, mirrors and portals that the picture shows. This
//! adds what the other optics do to it.

use std::collections::{HashSet, VecDeque};

use glam::{DVec2, DVec3};

use super::{
    World, heading,
    optics::{PANE_HEIGHT, Placed},
    trace::{End, Line},
    walk::Ray,
};
use crate::level::{
    limits,
    optics::{BeamColor, OpticKind},
};

/// A beam leaves an optic this far above its feet: under the eye, so that its way can be seen from above.
pub const BEAM_HEIGHT: f64 = 0.36;
/// The part of an optic on a stand that stops a beam.
const STAND_RADIUS: f64 = 0.15;
pub const STAND_HEIGHT: f64 = 0.6;
/// A beam that meets nothing ends after this many cells.
const REACH: f64 = 64.0;
/// What is nearer than this to the start of a stretch is what it has just left.
const JUST_LEFT: f64 = 1e-6;

/// An upright cylinder that stops beams.
#[derive(Clone, Copy, Debug)]
pub struct Blocker {
    pub feet: DVec3,
    pub radius: f64,
    pub height: f64,
}

/// One straight part of a steady beam.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stretch {
    /// Where it starts: east, south and up.
    pub from: DVec3,
    /// Where it ends.
    pub to: DVec3,
    /// Its colour.
    pub color: BeamColor,
    /// Whether the beam ends there, on a wall or on anything else that does not pass it on.
    pub is_stopped: bool,
}

/// All the beams of one moment.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Shining {
    pub stretches: Vec<Stretch>,
    /// For each optic, the mix of the beams that end on it.
    pub on_optics: Vec<Option<BeamColor>>,
    /// The same for each blocker.
    pub on_blockers: Vec<Option<BeamColor>>,
}

/// A beam that has yet to be followed.
#[derive(Clone, Copy)]
struct Front {
    line: Line,
    color: BeamColor,
}

#[derive(Clone, Copy)]
enum Met {
    Optic(usize),
    Blocker(usize),
}

struct Tracer<'a> {
    world: &'a World,
    optics: &'a [Placed],
    blockers: &'a [Blocker],
    pending: VecDeque<Front>,
    shining: Shining,
}

impl Shining {
    /// The panes of `optics` must be in the world.
    pub fn new(world: &World, optics: &[Placed], blockers: &[Blocker]) -> Self {
        let emitters = optics.iter().filter(|optic| optic.kind == OpticKind::Emitter && optic.is_on);
        let pending = emitters.map(|emitter| Front::out_of(emitter, emitter.color)).collect();
        let on_optics = vec![None; optics.len()];
        let on_blockers = vec![None; blockers.len()];
        let shining = Self { stretches: Vec::new(), on_optics, on_blockers };
        let mut tracer = Tracer { world, optics, blockers, pending, shining };

        // Splitters can lead a beam round in a ring.
        let mut followed = HashSet::new();
        while let Some(front) = tracer.pending.pop_front()
            && tracer.shining.stretches.len() < limits::BEAM_STRETCHES
        {
            if followed.insert(front.key()) {
                tracer.follow(front);
            }
        }
        tracer.shining
    }

    /// Whether the optic at `index` is an emitter that shines, or a receiver that has its colour.
    pub fn is_lit(&self, index: usize, optic: &Placed) -> bool {
        match optic.kind {
            OpticKind::Emitter => optic.is_on,
            OpticKind::Receiver => self.on_optics[index] == Some(optic.color),
            _ => false,
        }
    }
}

impl Front {
    fn out_of(optic: &Placed, color: BeamColor) -> Self {
        Self { line: Line::new(optic.feet + DVec3::Z * BEAM_HEIGHT, heading(optic.facing).extend(0.0)), color }
    }

    /// The same for two fronts that differ only by rounding.
    fn key(&self) -> ([[i64; 3]; 2], BeamColor) {
        let rounded = |vector: DVec3| (vector * 1024.0).round().as_i64vec3().to_array();
        ([self.line.from, self.line.direction].map(rounded), self.color)
    }

    fn ray(&self) -> Ray {
        Ray { origin: self.line.from.truncate(), direction: self.line.direction.truncate() }
    }

    /// How far along it comes into a cylinder from outside.
    fn enters(&self, Blocker { feet, radius, height }: Blocker) -> Option<f64> {
        let Ray { origin, direction } = self.ray();
        let offset = feet.truncate() - origin;
        let inside_squared = radius * radius - offset.perp_dot(direction).powi(2);
        let is_level = (0.0..height).contains(&(self.line.from.z - feet.z));
        (is_level && inside_squared >= 0.0).then(|| offset.dot(direction) - inside_squared.sqrt())
    }

    /// How far along it crosses a pane, and the pane's normal.
    fn crosses(&self, pane: &Placed) -> Option<(f64, DVec2)> {
        let is_level = (0.0..PANE_HEIGHT).contains(&(self.line.from.z - pane.feet.z));
        let strike = pane.shape().strike(pane.cell(), self.ray(), 0.0, None).filter(|_| is_level)?;
        Some((strike.depth, strike.normal))
    }

    fn meets(&self, optic: &Placed) -> Option<f64> {
        match optic.kind {
            // The world turns a beam at a mirror.
            OpticKind::Mirror => None,
            OpticKind::Splitter | OpticKind::Filter => Some(self.crosses(optic)?.0),
            _ => self.enters(Blocker { feet: optic.feet, radius: STAND_RADIUS, height: STAND_HEIGHT }),
        }
    }
}

impl Tracer<'_> {
    /// Adds one stretch, and queues whatever goes on from its end.
    fn follow(&mut self, front: Front) {
        let Front { line, color } = front;
        let traced = self.world.trace(&line, REACH);
        let optics = (0..).zip(self.optics).map(|(index, optic)| (front.meets(optic), Met::Optic(index)));
        let blockers = (0..).zip(self.blockers).map(|(index, &it)| (front.enters(it), Met::Blocker(index)));
        let ahead = optics.chain(blockers).filter_map(|(depth, met)| Some((depth?, met)));
        let first =
            ahead.filter(|(depth, _)| (JUST_LEFT..traced.depth).contains(depth)).min_by_key(|it| it.0.to_bits());

        let to = line.at(first.map_or(traced.depth, |(depth, _)| depth));
        let waiting = self.pending.len();
        match first {
            Some((depth, Met::Optic(index))) => self.pass_optic(front, depth, index),
            Some((_, Met::Blocker(index))) => add_color(&mut self.shining.on_blockers[index], color),
            None => self.pending.extend(self.world.line_onward(&line, &traced).map(|line| Front { line, color })),
        }
        let is_in_the_open = first.is_none() && matches!(traced.end, End::Open);
        let is_stopped = self.pending.len() == waiting && !is_in_the_open;
        self.shining.stretches.push(Stretch { from: line.from, to, color, is_stopped });
    }

    fn pass_optic(&mut self, front: Front, depth: f64, index: usize) {
        let optic = &self.optics[index];
        let color = front.color;
        let straight_on = Line::new(front.line.at(depth), front.line.direction);
        match optic.kind {
            OpticKind::Filter => {
                self.pending.extend(color.through(optic.color).map(|color| Front { line: straight_on, color }));
            }
            OpticKind::Splitter => {
                let normal = front.crosses(optic).map_or(DVec2::ZERO, |(_, normal)| normal);
                let aside = Line { direction: straight_on.direction.reflect(normal.extend(0.0)), ..straight_on };
                self.pending.extend([straight_on, aside].map(|line| Front { line, color }));
            }
            OpticKind::Periscope => self.pass_periscope(optic, color),
            _ => add_color(&mut self.shining.on_optics[index], color),
        }
    }

    fn pass_periscope(&mut self, periscope: &Placed, color: BeamColor) {
        let gap = |other: &Placed| (other.feet.z - periscope.feet.z).abs();
        let in_cell = self.optics.iter().filter(|it| it.kind == OpticKind::Periscope && it.cell() == periscope.cell());
        let Some(twin) = in_cell.filter(|other| gap(other) > 0.0).min_by_key(|other| gap(other).to_bits()) else {
            return;
        };
        let onward = Front::out_of(twin, color);
        let from = periscope.feet + DVec3::Z * BEAM_HEIGHT;
        self.shining.stretches.push(Stretch { from, to: onward.line.from, color, is_stopped: false });
        self.pending.push_back(onward);
    }
}

fn add_color(sum: &mut Option<BeamColor>, color: BeamColor) {
    *sum = Some(sum.map_or(color, |sum| sum.mixed_with(color)));
}
