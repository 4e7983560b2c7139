//! One column's ray in plain numbers, for `trace`, the minimap and the inspector.

use glam::{DVec2, IVec2};

use super::{Projection, camera::with_finder};
use crate::{
    level::{Face, limits::BOUNCES},
    world::{
        Side, World, bearing,
        contact::{Contact, Course, Threshold},
        walk::{Crossing, Finder, Ray, Walk},
    },
};

/// Where a straight part of a ray ends on a wall.
#[derive(Clone, Copy, Debug)]
pub struct Hit {
    /// Where this part began: at the eye, or at the mirror or portal before.
    pub from: DVec2,
    pub point: DVec2,
    pub cell: IVec2,
    pub face: Face,
    pub u: f64,
    /// Along the ray, from the eye.
    pub distance: f64,
    /// Along the facing.
    pub depth: f64,
    /// What the lens divided by to get `height`. With a correct lens, it is `depth`.
    pub divisor: f64,
    /// The unclipped slice of a default wall, in pixels.
    pub height: f64,
    pub side: Side,
}

pub struct Sightline {
    pub ray: Ray,
    /// The first wall, and those that the ray goes on to through mirrors and portals.
    pub hits: Vec<Hit>,
    /// The start and direction of the last part, if it leaves the map.
    pub escape: Option<(DVec2, DVec2)>,
}

impl Sightline {
    pub fn new(world: &World, projection: &Projection, column: u32) -> Self {
        let ray = projection.ray(column);
        let mut line = Self { ray, hits: Vec::new(), escape: None };
        let mut next = Some(Course::new(ray.origin, ray.direction));
        while let Some(course) = next
            && line.hits.len() <= BOUNCES.into()
        {
            let from = course.ray.at(course.depth);
            let Some(contact) = first_wall(world, projection, course) else {
                line.escape = Some((from, course.ray.direction.normalize()));
                break;
            };
            let Contact { depth: divisor, cell, u, side, .. } = contact;
            line.hits.push(Hit {
                from,
                point: course.ray.at(divisor),
                cell,
                face: Face::towards(contact.normal),
                u,
                distance: divisor * ray.direction.length(),
                depth: divisor * ray.direction.dot(projection.facing),
                divisor,
                height: projection.slice_height(divisor),
                side,
            });
            next = world.onward(course.ray, &contact).map(|(course, _)| course);
        }
        line
    }

    /// The ray's own angle on the map, in degrees.
    pub fn angle(&self) -> f64 {
        bearing(self.ray.direction)
    }
}

fn first_wall(world: &World, projection: &Projection, course: Course) -> Option<Contact> {
    let is_wall = |threshold: Threshold| threshold.is_wall;
    with_finder!(projection.lens, |finder| world.follow(finder, course, f64::INFINITY, is_wall))
}

/// Every step that the lens's finder takes for a column, one at a time, up to the first wall or
/// the map's edge.
pub fn for_each_step(world: &World, projection: &Projection, column: u32, mut visit: impl FnMut(Crossing)) {
    let ray = projection.ray(column);
    let course = Course::new(ray.origin, ray.direction);
    let wall = first_wall(world, projection, course).map(|contact| contact.depth);
    with_finder!(projection.lens, |finder| {
        let mut walk = finder.start(ray, course.cell, 0.0);
        loop {
            let step = walk.step();
            // A leap and single steps can differ in the last digit.
            if wall.is_some_and(|wall| step.depth > wall + 1e-9) {
                break;
            }
            visit(step);
            if wall.is_none() && world.grid.get(step.cell).is_none() {
                break;
            }
        }
    });
}
