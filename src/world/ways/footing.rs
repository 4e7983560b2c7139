//! Where in a layer of a cell a body fits.

use std::{borrow::Cow, collections::HashMap};

use glam::{DVec2, IVec2};

use super::{
    Gauge, Obstacle,
    lattice::{Lattice, Patch, Points, each, those},
    settled_progress,
    surroundings::Surroundings,
};
use crate::{
    level::Face,
    world::{
        Incline, Layer, Portal, Shape, World, centre_of, nearest_offset, nearest_on_segment,
        physique::{SLACK, STEP, Stance},
    },
};

/// Two points that are both this far clear of everything have nothing between them.
const WELL_CLEAR: f64 = 0.1;

/// All that says where a body fits.
#[derive(Clone, Copy)]
pub struct Survey<'a> {
    pub world: &'a World,
    pub gauge: &'a Gauge,
    pub lattice: &'a Lattice,
    /// Those that the body could touch from each cell.
    pub obstacles: &'a HashMap<IVec2, Vec<Obstacle>>,
}

pub struct Footing {
    pub patch: Patch,
    /// The points that are lost to something other than the cells around: a body cannot simply slide past those.
    pub clutter: Points,
    /// Those of them that are lost to a fixture, a prop or the cell's own ceiling.
    pub occupied: Points,
    /// And those that are lost to a part of a side, such as the high end of a ramp next door.
    pub barred: Points,
}

/// Something that is smaller than a cell.
enum Clutter {
    /// With the least height from which the body could step onto it.
    Fixture(IVec2, Shape, f64),
    Circle(DVec2, f64),
}

impl Clutter {
    fn clearance(&self, point: DVec2, feet: f64) -> f64 {
        match *self {
            Self::Fixture(.., foothold) if feet >= foothold => f64::INFINITY,
            Self::Fixture(cell, shape, _) => shape.clearance(cell, point).0,
            Self::Circle(centre, radius) => centre.distance(point) - radius,
        }
    }

    /// A straight step that is clear at both ends can graze it only where it passes nearest to one of these.
    fn tips(&self) -> [DVec2; 2] {
        match *self {
            Self::Fixture(cell, shape, _) => shape.segment(cell).unwrap_or([centre_of(cell); 2]),
            Self::Circle(centre, _) => [centre; 2],
        }
    }
}

impl<'a> Survey<'a> {
    /// The layers of a cell as a way finds them. A lift that the body can call is there at both its ends,
    /// and leaves the floors that it passes as much room as it can.
    pub fn layers(&self, cell: IVec2) -> Cow<'a, [Layer]> {
        let Self { world, gauge, .. } = *self;
        let with_lifts_at =
            |end: f64| world.layers_with(cell, |part| if gauge.calls(part) { end } else { settled_progress(part) });
        let mut layers = with_lifts_at(0.0);
        if let Cow::Owned(layers) = &mut layers {
            for far in with_lifts_at(1.0).iter() {
                let is_called = world.part_in(far).is_some_and(|(_, part)| gauge.calls(part));
                let is_same =
                    |near: &&mut Layer| near.deck == far.deck && (!is_called || near.slot.floor == far.slot.floor);
                match layers.iter_mut().find(is_same) {
                    Some(near) if far.ceiling().middle > near.ceiling().middle => *near = *far,
                    Some(_) => {}
                    None => layers.push(*far),
                }
            }
        }
        layers
    }

    /// The portal that the body would walk into from a layer of `cell`, on one side.
    pub fn portal(&self, cell: IVec2, layer: &Layer, face: Face) -> Option<&'a Portal> {
        if self.gauge.takes_portals { self.world.portal_beside(cell, layer, face) } else { None }
    }

    /// The body with its feet at a height, under a ceiling.
    pub fn stance(&self, feet: f64, headroom: f64) -> Stance {
        let step = if self.gauge.flies { f64::INFINITY } else { STEP };
        Stance { feet, height: self.gauge.height, step, headroom }
    }

    /// Where the body fits with its feet on `floor`, which is the layer's own unless it is stepping off a ledge.
    ///
    /// Even then it keeps clear of what stands on the layer's floor: a way never leads along the top of a fence.
    pub fn footing(&self, cell: IVec2, layer: &Layer, floor: Incline) -> Footing {
        let lattice = self.lattice;
        let corner = cell.as_dvec2();
        let around = self.surroundings(cell, layer, floor);
        // Each with the points from which it can be met: beside a slope, some reach into another layer than others.
        let mut clutter: Vec<(Clutter, Points)> =
            around.posts.iter().map(|&post| (Clutter::Circle(post, 0.0), !0)).collect();
        clutter.extend(self.fixture(cell, layer).map(|it| (it, !0)));
        for overlap in &around.overlaps {
            clutter.extend(self.fixture(cell + overlap.step, &overlap.layer).map(|it| (it, !overlap.elsewhere)));
        }
        let Surroundings { walled, barred, wall_corners, .. } = around;
        for obstacle in self.obstacles.get(&cell).into_iter().flatten() {
            let nearest = nearest_offset(cell, obstacle.at());
            let is_under_head = obstacle.feet.z < floor.at(nearest) + self.gauge.height;
            if is_under_head && obstacle.feet.z + obstacle.height > layer.floor().at(nearest) {
                clutter.push((Clutter::Circle(obstacle.at(), obstacle.radius), !0));
            }
        }

        let has_headroom = |offset: DVec2| self.stance(floor.at(offset), f64::INFINITY).fits(layer, offset);
        let mut occupied = match layer.is_level() {
            true if has_headroom(DVec2::ZERO) => 0,
            true => !0,
            false => those(!0, |point| !has_headroom(lattice.place(point) - 0.5)),
        };
        let spare = |place: DVec2, point: u32| {
            let met = clutter.iter().filter(|(_, points)| points >> point & 1 == 1);
            let clearances = met.map(|(it, _)| it.clearance(corner + place, layer.floor().at(place - 0.5)));
            clearances.fold(f64::INFINITY, f64::min) - self.gauge.radius
        };
        let mut doubtful = 0;
        for point in each(if clutter.is_empty() { 0 } else { !0 }) {
            let spare = spare(lattice.place(point), point);
            occupied |= Points::from(spare < 0.0) << point;
            doubtful |= Points::from(spare < WELL_CLEAR) << point;
        }
        let is_open = |one, other| {
            let [from, to] = [one, other].map(|point| lattice.place(point));
            let passing = |tip: DVec2| nearest_on_segment(from, to, tip);
            let clears_walls = wall_corners.iter().all(|&tip| passing(tip).distance(tip) >= self.gauge.radius);
            let tightest = clutter.iter().flat_map(|(it, _)| it.tips()).map(|tip| passing(tip - corner));
            clears_walls && tightest.chain([from.midpoint(to)]).all(|place| spare(place, one) >= 0.0)
        };
        let lost = barred | occupied;
        let patch = Patch::new(!(walled | lost), doubtful, is_open).going_round(barred);
        // A body that is wider than a cell cannot go from middle to middle and slide past the corners.
        Footing { patch, clutter: if self.gauge.radius < 0.5 { lost } else { lost | walled }, occupied, barred }
    }

    /// A layer's fixture, unless it has slid away or is low enough to step on from anywhere.
    fn fixture(&self, cell: IVec2, layer: &Layer) -> Option<Clutter> {
        let fixture = layer.fixture?;
        let top = layer.top_of(&fixture);
        let has_room_on_top = top + self.gauge.height <= layer.ceiling().lowest() + SLACK;
        let foothold = if has_room_on_top { top - STEP - SLACK } else { f64::INFINITY };
        let shape = match fixture.shape {
            Shape::Panel { slid: 1.0.., .. } => return None,
            _ if layer.floor().lowest() >= foothold => return None,
            // A pushwall is taken to fill each cell that it is in, so that nothing changes as it slides.
            Shape::Block { .. } => Shape::WHOLE_CELL,
            shape => shape,
        };
        Some(Clutter::Fixture(cell, shape, foothold))
    }
}
