//! A body that is above the floor of its node: held up by a ledge, falling, or flying.

use super::{
    choices::Choice,
    graph::{Node, NodeId},
    lattice::{self, Points},
    steering::Pilot,
};
use crate::world::{
    cell_of, cells_between, centre_of, nearest_offset,
    physique::{LEDGE, SLACK, STEP, knee_height},
    touches,
};

impl Pilot<'_> {
    /// How far a walker's feet are above the floor of a node. For a flier it is 0.
    pub fn height_above(&self, id: NodeId) -> f64 {
        if self.graph.gauge.flies { 0.0 } else { self.feet.z - self.graph.feet_at(id, self.feet.truncate()).z }
    }

    /// Whether it has stepped off a ledge, and is not yet down.
    pub fn is_hanging(&self, here: NodeId) -> bool {
        self.height_above(here) > STEP + LEDGE
    }

    /// Whether making for `next` at once could keep it on the edge of a ledge for good.
    pub fn must_get_down(&self, here: NodeId, next: Option<&Choice>) -> bool {
        let is_level_with = |next: &Choice| {
            let is_portal = next.exit.is_some_and(|exit| exit.is_portal);
            let Node { cell, layer, .. } = self.node(next.node);
            let edge = nearest_offset(*cell, self.feet.truncate());
            let stance = self.graph.survey(self.world).stance(self.feet.z, f64::INFINITY);
            !is_portal && next.node != here && stance.fits(layer, edge) && self.feet.z - layer.floor().at(edge) <= STEP
        };
        let is_in_the_open =
            self.world.is_flat() && self.node(here).clutter == 0 && next.is_some_and(|it| it.node != here);
        self.is_hanging(here) && !is_in_the_open && !next.is_some_and(is_level_with)
    }

    /// Among storeys, a body that sets off too high or too low would come into another layer of the next cell.
    pub fn is_at_wrong_height(&self, here: NodeId, choice: Choice) -> bool {
        let Some(exit) = choice.exit else { return false };
        if let Some(face) = exit.face.filter(|_| exit.is_portal) {
            let knee = self.feet.z + knee_height(self.graph.gauge.height);
            let wall = self.node(here).cell + face.outward();
            let point = self.feet.truncate().clamp(wall.as_dvec2(), wall.as_dvec2() + 1.0);
            let is_over_it =
                self.height_above(here) > SLACK && self.world.portal_on(wall, face.opposite(), point, knee).is_none();
            return is_over_it || self.is_hanging(here);
        }
        let Node { cell, layer, .. } = self.node(choice.node);
        let at_edge = nearest_offset(*cell, self.feet.truncate());
        let (floor, ceiling) = layer.gap(at_edge);
        let own = &self.node(here).layer;
        let is_on_fixture = own.fixture.is_some_and(|it| own.top_of(&it) == self.feet.z);
        let is_aloft = !is_on_fixture && self.feet.z > self.graph.feet_at(here, self.feet.truncate()).z + SLACK;
        let is_too_high = is_aloft && self.feet.z + self.graph.gauge.height > ceiling + SLACK;
        let is_too_low = self.graph.gauge.flies && self.feet.z < floor - LEDGE;
        self.world.layers(*cell).len() > 1 && (is_too_high || is_too_low)
    }

    /// The points of a node at which no neighbouring ledge would hold the body up.
    pub fn unsupported(&self, id: NodeId) -> Points {
        let Node { cell, layer, patch, .. } = self.node(id);
        let radius = self.graph.gauge.radius;
        lattice::those(patch.points, |point| {
            let at = self.graph.point(id, point);
            let is_ledge = |other| {
                let touch = centre_of(other) + nearest_offset(other, at);
                let floor = self.world.layer_in(other, touch, self.feet.z + LEDGE).map(|it| it.floor().highest());
                other != *cell && floor.is_some_and(|floor| floor > layer.floor().lowest() + SLACK)
            };
            let near = cells_between(cell_of(at - radius), cell_of(at + radius));
            !near.filter(|&other| touches(other, at, radius)).any(is_ledge)
        })
    }
}
