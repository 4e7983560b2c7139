//! The map as places that air joins: a layer of a cell, or one side of the panel that divides it.

use glam::{DVec2, IVec2};

use super::{Layer, Portal, Side, World, cell_of, centre_of, physique::STEP};
use crate::level::Face;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Spot {
    pub cell: IVec2,
    pub deck: u8,
    pub is_behind: bool,
}

/// A way out of a spot by one side of its cell.
#[derive(Clone, Copy)]
pub struct Passage {
    /// A point just inside the next cell.
    pub point: DVec2,
    /// The face of that cell by which it comes in.
    pub entry: Face,
    /// How much higher a portal makes everything there.
    pub rise: f64,
}

impl Passage {
    pub fn cell(&self) -> IVec2 {
        cell_of(self.point)
    }
}

impl Spot {
    pub fn new(layer: &Layer, point: DVec2) -> Self {
        let cell = cell_of(point);
        let panel = layer.fixture.and_then(|fixture| fixture.shape.segment(cell));
        let is_behind = panel.is_some_and(|[from, to]| (to - from).perp_dot(point - from) > 0.0);
        Self { cell, deck: layer.deck, is_behind }
    }

    pub fn across_panel(self) -> Self {
        Self { is_behind: !self.is_behind, ..self }
    }

    /// The ways out by one side. `layer` is its own.
    pub fn passages(self, world: &World, layer: &Layer, face: Face) -> impl Iterator<Item = Passage> + use<> {
        let portal = world.portal_beside(self.cell, layer, face);
        let has_fixture = |layer: &Layer| layer.fixture.is_some();
        let next = portal.map_or(self.cell + face.outward(), |portal| portal.exit.front());
        let is_divided = has_fixture(layer) || world.layers(next).iter().any(has_fixture);
        let passage = |along: f64| {
            let edge = centre_of(self.cell) + face.normal() / 2.0 + face.normal().perp() * along;
            let point = edge + face.normal() * 0.1;
            let is_own = !is_divided || Self::new(layer, edge - face.normal() * 0.1) == self;
            is_own.then(|| match portal {
                Some(portal) => {
                    Passage { point: portal.carry(point), entry: portal.exit.face.opposite(), rise: portal.rise }
                }
                None => Passage { point, entry: face.opposite(), rise: 0.0 },
            })
        };
        // A panel may end at the middle of the side, so each half is tried.
        [passage(-0.25), if is_divided { passage(0.25) } else { None }].into_iter().flatten()
    }
}

impl World {
    /// The portal that one walks into from a layer of `cell`, on the side `face`.
    pub fn portal_beside(&self, cell: IVec2, layer: &Layer, face: Face) -> Option<&Portal> {
        if self.portals.is_empty() {
            return None;
        }
        let edge = face.normal() / 2.0;
        // Where the floor slopes along the wall, its low end is the likeliest to be within the opening.
        let knee = layer.floor().at(edge) - layer.floor_slope.dot(edge.perp()).abs() + STEP;
        self.portal_on(cell + face.outward(), face.opposite(), centre_of(cell) + edge, knee)
    }

    /// The portal on a face of `cell`, at a point and a height.
    pub fn portal_on(&self, cell: IVec2, face: Face, point: DVec2, height: f64) -> Option<&Portal> {
        let Side::Portal(index) = self.side_at(cell, face, point, height).0 else { return None };
        self.portals.get(usize::from(index))
    }
}
