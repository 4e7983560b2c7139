//! What a body meets where it reaches out of its own cell: walls, steps, lintels and portals.

use glam::{DVec2, IVec2};

use super::{
    footing::Survey,
    lattice::{Points, each, those},
};
use crate::{
    level::Face,
    world::{
        Incline, Layer, centre_of,
        physique::{SLACK, STEP},
    },
};

#[derive(Default)]
pub struct Surroundings {
    /// The points that are too near to a wall.
    pub walled: Points,
    /// Those that are lost to a part of a side, or to a step and a ceiling together.
    pub barred: Points,
    pub overlaps: Vec<Overlap>,
    /// From the cell's north-west corner.
    pub wall_corners: Vec<DVec2>,
    /// The ends of portals, on the map.
    pub posts: Vec<DVec2>,
}

/// A layer of a neighbouring cell that the body can reach into, and the points from which it does.
pub struct Overlap {
    pub step: IVec2,
    pub layer: Layer,
    points: Points,
    /// The points from which it meets some other part of that cell.
    pub elsewhere: Points,
}

impl Overlap {
    /// Where a body at `place` in its own cell touches this one, from this one's middle.
    fn touch(&self, place: DVec2) -> DVec2 {
        (place - self.step.as_dvec2()).clamp(DVec2::ZERO, DVec2::ONE) - 0.5
    }
}

impl Survey<'_> {
    /// Of a body in `layer` that has its feet on `floor`.
    pub fn surroundings(&self, cell: IVec2, layer: &Layer, floor: Incline) -> Surroundings {
        let mut around = Surroundings::default();
        let doorways = self.doorways(cell, layer, &mut around.posts);
        for &(step, near) in self.lattice.neighbours.iter().filter(|(step, _)| !doorways.contains(step)) {
            let others = self.layers(cell + step);
            let nearest = |place: DVec2| place.clamp(step.as_dvec2(), step.as_dvec2() + 1.0);
            // Beside a slope, part of a side can be a wall and part not.
            let is_even = layer.is_level() && others.iter().all(Layer::is_level);
            let mut shut = near;
            for other in others.iter().rev() {
                let admits = |point: u32| {
                    let place = self.lattice.place(point);
                    let touch = nearest(place) - 0.5;
                    let mut stance = self.stance(floor.at(touch), layer.ceiling().at(touch));
                    // On the way down a slope, its head is still as high as it was when it first touched.
                    let away = (place - 0.5 - touch).normalize_or_zero();
                    stance.height += floor.slope.dot(away * self.gauge.radius).max(0.0);
                    stance.fits(other, touch - step.as_dvec2())
                };
                let points = match is_even {
                    true if each(shut).next().is_some_and(admits) => shut,
                    true => 0,
                    false => those(shut, admits),
                };
                if points != 0 {
                    around.overlaps.push(Overlap { step, layer: *other, points, elsewhere: near & !points });
                }
                shut &= !points;
            }
            if shut == near {
                around.walled |= shut;
                around.wall_corners.extend([DVec2::ZERO, DVec2::ONE].map(nearest));
            } else {
                around.barred |= shut;
            }
        }
        around.barred |= self.pinched(cell, layer, floor, &around.overlaps);
        around
    }

    /// The steps to the neighbouring cells that are open because they hold a portal. Adds the posts of those.
    fn doorways(&self, cell: IVec2, layer: &Layer, posts: &mut Vec<DVec2>) -> Vec<IVec2> {
        let mut doorways = Vec::new();
        for face in Face::ALL {
            let Some(portal) = self.portal(cell, layer, face) else { continue };
            doorways.push(face.outward());
            for post in portal.posts() {
                let aside = Face::towards((post - centre_of(cell)).reject_from_normalized(face.normal())).outward();
                let knee = layer.floor().at(post - centre_of(cell)) + STEP;
                match self.world.portal_on(cell + face.outward() + aside, face.opposite(), post, knee) {
                    // The next portal carries the opening on.
                    Some(_) => doorways.push(face.outward() + aside),
                    None => posts.push(post),
                }
            }
        }
        doorways
    }

    /// The points at which a neighbour's step, or a low fixture, lifts the body's head into another neighbour's ceiling.
    fn pinched(&self, cell: IVec2, layer: &Layer, floor: Incline, overlaps: &[Overlap]) -> Points {
        let height = self.gauge.height;
        let low_fixture =
            layer.fixture.filter(|it| layer.top_of(it) <= floor.highest() + STEP + SLACK).map(|fixture| {
                let is_under = |point| {
                    fixture.shape.clearance(cell, cell.as_dvec2() + self.lattice.place(point)).0 < self.gauge.radius
                };
                let top = Layer::bare(layer.slot.raised(layer.top_of(&fixture) - layer.slot.floor), layer.ground);
                Overlap { step: IVec2::ZERO, layer: top, points: those(!0, is_under), elsewhere: 0 }
            });
        let steps =
            overlaps.iter().chain(&low_fixture).filter(|it| it.layer.floor().highest() > floor.lowest() + SLACK);
        let mut pinched = 0;
        for under in steps {
            let head = under.layer.floor().highest() + height;
            for over in overlaps.iter().filter(|it| it.layer.ceiling().lowest() + SLACK < head) {
                pinched |= those(under.points & over.points, |point| {
                    let place = self.lattice.place(point);
                    let tilt = floor.slope.dot(under.touch(place) + under.step.as_dvec2() + 0.5 - place);
                    let feet = under.layer.floor().at(under.touch(place)) - tilt;
                    feet + height > over.layer.ceiling().at(over.touch(place)) + SLACK
                });
            }
        }
        pinched
    }
}
