//! Whether, and where along a side of its cell, a body can cross from one node to another.

use std::cell::OnceCell;

use glam::DVec2;

use super::{
    footing::Survey,
    graph::{Exit, Graph, Node, NodeId},
    lattice::{self, Points},
};
use crate::{
    level::Face,
    world::{
        Ground, Incline, Layer, Portal, World, centre_of,
        physique::{SLACK, STEP, Stance, knee_height},
    },
};

/// A drop of more than this, or a slide, is taken only if it saves [`LONG_DROP_COST`] steps.
const EASY_DROP: f64 = 1.0;
const LONG_DROP_COST: u32 = 12;
/// A body goes round a cell that has a pillar or a panel, unless squeezing through saves this many steps.
const SQUEEZE_COST: u32 = 6;

/// Two nodes, with a side or a portal between them.
struct Crossing<'a> {
    survey: Survey<'a>,
    here: &'a Node,
    there: &'a Node,
    portal: Option<&'a Portal>,
    /// The direction in which the body leaves, and the one in which it arrives.
    face: Face,
    onward: Face,
    /// Where it fits in the next cell before it has dropped, if the ledge is level.
    at_ledge_height: OnceCell<Points>,
}

/// The height that a floor gains in a cell towards one side.
fn climb(layer: &Layer, face: Face) -> f64 {
    layer.floor_slope.dot(face.normal())
}

impl Graph {
    /// The way from one node straight across a side of its cell to another, if there is one.
    pub fn exit(
        &self,
        world: &World,
        from: NodeId,
        (face, portal): (Face, Option<&Portal>),
        to: NodeId,
    ) -> Option<Exit> {
        let [here, there] = [from, to].map(|id| &self.nodes[id]);
        let survey = self.survey(world);
        let onward = portal.map_or(face, |portal| portal.exit.face);
        let must_slide = here.layer.is_steep() && climb(&here.layer, face) >= 0.0;
        let is_too_steep = there.layer.is_steep() && climb(&there.layer, onward) > 0.0;
        let is_same_lift_elsewhere =
            here.lift.zip(there.lift).is_some_and(|(own, other)| own.0 == other.0 && own != other);
        if (must_slide || is_too_steep) && !self.gauge.flies || is_same_lift_elsewhere {
            return None;
        }

        let crossing = Crossing { survey, here, there, portal, face, onward, at_ledge_height: OnceCell::new() };
        let mut deepest: f64 = 0.0;
        let points = lattice::those(here.patch.points & lattice::edge(face), |point| {
            crossing.drop_from(point).inspect(|&drop| deepest = deepest.max(drop)).is_some()
        });
        let is_squeeze = there.layer.fixture.is_some() && there.clutter != 0 && there.layer.part.is_none();
        let cost = if is_squeeze { SQUEEZE_COST } else { 1 };
        let is_fall = deepest > EASY_DROP || there.layer.is_steep();
        let cost = if is_fall && !self.gauge.flies { LONG_DROP_COST } else { cost };
        (points != 0).then_some(Exit { to, face: Some(face), points, is_portal: portal.is_some(), cost })
    }
}

impl Crossing<'_> {
    /// How far the body drops if it crosses from this point. `None` if it cannot.
    fn drop_from(&self, point: u32) -> Option<f64> {
        let Self { survey, here, there, face, onward, .. } = *self;
        let radius = survey.gauge.radius;
        let along = face.normal().perp().dot(survey.lattice.place(point) - 0.5);
        let leaving = face.normal() / 2.0 + face.normal().perp() * along;
        let arriving = onward.normal() / -2.0 + onward.normal().perp() * along;
        let (floor, ceiling) = here.layer.gap(leaving);
        let knee = floor + knee_height(survey.gauge.height);
        let found =
            survey.world.portal_on(here.cell + face.outward(), face.opposite(), centre_of(here.cell) + leaving, knee);
        if survey.gauge.takes_portals && found.is_some() != self.portal.is_some() {
            return None;
        }

        let rise = self.portal.map_or(0.0, |portal| portal.rise);
        // It meets a step with its edge, and by then has to have room for it.
        let sooner = ceiling + (climb(&here.layer, face) - here.layer.ceiling_slope.dot(face.normal())) * radius;
        let is_step_up = there.layer.floor().at(arriving) > floor + rise + SLACK;
        let headroom = if is_step_up { ceiling.min(sooner) } else { ceiling };
        let stance = survey.stance(floor + rise, headroom + rise);
        // On the way down a slope, its head comes to the edge while its feet are still higher.
        let stoop = (-climb(&here.layer, face)).max(0.0) * radius;
        let early = Stance { height: stance.height + stoop, headroom: f64::INFINITY, ..stance };
        // The edge holds it up until all of it is past, and by then a sloped ceiling may have come down.
        let drop = stance.feet - there.layer.floor().at(arriving);
        let inner = DVec2::splat((0.5 - radius).max(0.0));
        let past_edges =
            if drop > STEP { arriving.clamp(-inner, inner) } else { arriving + onward.normal() * radius.min(1.0) };
        let late = there.layer.ceiling().at(past_edges);
        let is_pinched = drop > SLACK && stance.feet + stance.height > late + SLACK;
        let fits = stance.fits(&there.layer, arriving) && early.fits(&there.layer, arriving) && !is_pinched;
        (fits && self.lands(survey.lattice.nearest(arriving + 0.5), stance.feet, drop)).then_some(drop)
    }

    /// Whether a body that comes in at a point of the next cell, with its feet at a height, ends up in the next node.
    fn lands(&self, mut point: u32, feet: f64, drop: f64) -> bool {
        let Self { survey, here, there, onward, .. } = *self;
        let is_ledge = drop > STEP || here.layer.ground == Ground::Sheer;
        let is_held_up = drop > STEP && self.portal.is_none() && !survey.gauge.flies;
        let at_ledge_height = || survey.footing(there.cell, &there.layer, Incline::level(feet)).patch.points;
        loop {
            let has = |points: Points| points >> point & 1 == 1;
            let from_edge = onward.normal().dot(survey.lattice.place(point) - 0.5) + 0.5;
            let is_past_edge = from_edge >= survey.gauge.radius.min(0.5);
            if has(there.free) && (is_past_edge || !is_held_up) {
                return has(there.patch.points);
            }
            // What lies behind it may be a wall from this side, such as a lintel over a ramp. That pushes it clear.
            let is_pushed_on =
                !is_past_edge && !has(there.occupied) && (self.portal.is_some() || !there.layer.is_level());
            let goes_on = is_pushed_on || is_ledge && has(*self.at_ledge_height.get_or_init(at_ledge_height));
            match lattice::beside(point, onward) {
                Some(further) if goes_on => point = further,
                _ => return false,
            }
        }
    }
}
