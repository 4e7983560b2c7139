//! Where in a layer of a cell a body fits.

use std::{borrow::Cow, collections::HashMap};

use glam::{DVec2, IVec2};

use super::{
    Gauge, Obstacle,
    lattice::{Lattice, Patch, Points, each, those},
    settled_progress,
};
use crate::{
    level::Face,
    world::{
        Incline, Layer, Shape, World,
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
}

impl<'a> Survey<'a> {
    /// The layers of a cell as a way finds them. A lift that the body can call is there at both its ends.
    pub fn layers(&self, cell: IVec2) -> Cow<'a, [Layer]> {
        let Self { world, gauge, .. } = *self;
        let with_lifts_at =
            |end: f64| world.layers_with(cell, |part| if gauge.calls(part) { end } else { settled_progress(part) });
        let mut layers = with_lifts_at(0.0);
        if let Cow::Owned(layers) = &mut layers {
            let is_called = |layer: &&Layer| world.part_in(layer).is_some_and(|(_, part)| gauge.calls(part));
            let far_ends: Vec<Layer> = with_lifts_at(1.0).iter().filter(is_called).copied().collect();
            layers.extend(far_ends.into_iter().filter(|end| !layers.contains(end)).collect::<Vec<_>>());
        }
        layers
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
        let ceiling = layer.ceiling();
        let mut clutter = Vec::new();
        self.add_fixture(&mut clutter, cell, layer);

        let mut walled = 0;
        let mut lost = 0;
        let mut portals = Vec::new();
        for face in Face::ALL.into_iter().filter(|_| self.gauge.takes_portals) {
            if let Some(portal) = self.world.portal_beside(cell, layer, face) {
                portals.push(face.outward());
                clutter.extend(portal.posts().map(|post| Clutter::Circle(post, 0.0)));
            }
        }
        for &(step, near) in lattice.neighbours.iter().filter(|(step, _)| !portals.contains(step)) {
            let others = self.layers(cell + step);
            let admitting = |place: DVec2| {
                let touch = place.clamp(step.as_dvec2(), step.as_dvec2() + 1.0) - 0.5;
                let mut stance = self.stance(floor.at(touch), ceiling.at(touch));
                // On the way down a slope, its head is still as high as its middle makes it.
                stance.height += floor.slope.dot(place - 0.5 - touch).max(0.0);
                others.iter().rfind(|other| stance.fits(other, touch - step.as_dvec2()))
            };
            let admits_middle = admitting(DVec2::splat(0.5).clamp(step.as_dvec2(), step.as_dvec2() + 1.0));
            if let Some(other) = admits_middle {
                self.add_fixture(&mut clutter, cell + step, other);
            }
            if !layer.is_level() || !others.iter().all(Layer::is_level) {
                // Beside a slope, part of a side can be a wall and part not.
                let barred = those(near, |point| admitting(lattice.place(point)).is_none());
                *(if barred == near { &mut walled } else { &mut lost }) |= barred;
            } else if admits_middle.is_none() {
                walled |= near;
            }
        }
        for obstacle in self.obstacles.get(&cell).into_iter().flatten() {
            let feet = layer.floor().at((obstacle.at() - corner - 0.5).clamp(DVec2::splat(-0.5), DVec2::splat(0.5)));
            let rise = obstacle.feet.z - feet;
            if rise < self.gauge.height && -rise < obstacle.height {
                clutter.push(Clutter::Circle(obstacle.at(), obstacle.radius));
            }
        }

        let has_headroom = |offset: DVec2| self.stance(floor.at(offset), f64::INFINITY).fits(layer, offset);
        lost |= match layer.is_level() {
            true if has_headroom(DVec2::ZERO) => 0,
            true => !0,
            false => those(!0, |point| !has_headroom(lattice.place(point) - 0.5)),
        };
        let spare = |place: DVec2| {
            clutter
                .iter()
                .map(|it| it.clearance(corner + place, layer.floor().at(place - 0.5)))
                .fold(f64::INFINITY, f64::min)
                - self.gauge.radius
        };
        let mut doubtful = 0;
        for point in each(if clutter.is_empty() { 0 } else { !0 }) {
            let spare = spare(lattice.place(point));
            lost |= Points::from(spare < 0.0) << point;
            doubtful |= Points::from(spare < WELL_CLEAR) << point;
        }
        let is_open = |one, other| spare(lattice.place(one).midpoint(lattice.place(other))) >= 0.0;
        let patch = Patch::new(!(walled | lost), doubtful, is_open);
        // A body that is wider than a cell cannot go from middle to middle and slide past the corners.
        Footing { patch, clutter: if self.gauge.radius < 0.5 { lost } else { lost | walled } }
    }

    /// Adds a layer's fixture, unless it has slid away or is low enough to step on from anywhere.
    fn add_fixture(&self, clutter: &mut Vec<Clutter>, cell: IVec2, layer: &Layer) {
        let Some(fixture) = layer.fixture else { return };
        let top = layer.top_of(&fixture);
        let has_room_on_top = top + self.gauge.height <= layer.ceiling().lowest() + SLACK;
        let foothold = if has_room_on_top { top - STEP - SLACK } else { f64::INFINITY };
        let shape = match fixture.shape {
            Shape::Panel { slid: 1.0.., .. } => return,
            _ if layer.floor().lowest() >= foothold => return,
            // A pushwall is taken to fill each cell that it is in, so that nothing changes as it slides.
            Shape::Block { .. } => Shape::WHOLE_CELL,
            shape => shape,
        };
        clutter.push(Clutter::Fixture(cell, shape, foothold));
    }
}
