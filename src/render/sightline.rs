//! One column's ray in plain numbers, for `trace`, the minimap and the inspector.

use glam::{DVec2, IVec2};

use super::{Projection, camera::with_finder};
use crate::{
    level::{Face, limits::BOUNCES},
    world::{
        Finish, Fixture, Side, Tile, World, bearing, centre_of,
        contact::{Contact, Course},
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
    pub storey: u8,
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
        let mut next = Some((Course::new(ray.origin, ray.direction), Vantage::new(world, projection)));
        while let Some((course, vantage)) = next
            && line.hits.len() <= BOUNCES.into()
        {
            let from = course.ray.at(course.depth);
            let Some(contact) = first_wall(world, projection, course, vantage) else {
                line.escape = Some((from, course.ray.direction.normalize()));
                break;
            };
            let Contact { depth: divisor, cell, storey, u, side, .. } = contact;
            line.hits.push(Hit {
                from,
                point: course.ray.at(divisor),
                cell,
                storey,
                face: Face::towards(contact.normal),
                u,
                distance: divisor * ray.direction.length(),
                depth: divisor * ray.direction.dot(projection.facing),
                divisor,
                height: projection.slice_height(divisor),
                side,
            });
            next = world.onward(course.ray, &contact).map(|(course, rise)| (course, vantage.beyond(world, side, rise)));
        }
        line
    }

    /// The ray's own angle on the map, in degrees.
    pub fn angle(&self) -> f64 {
        bearing(self.ray.direction)
    }
}

/// Which walls count: those of the viewer's own storey, and any others that are level with the eye.
#[derive(Clone, Copy)]
struct Vantage {
    storey: u8,
    elevation: f64,
}

impl Vantage {
    fn new(world: &World, projection: &Projection) -> Self {
        Self { storey: world.storey_at(projection.eye.extend(projection.floor)), elevation: projection.elevation }
    }

    fn beyond(self, world: &World, side: Side, rise: f64) -> Self {
        let Side::Portal(index) = side else { return self };
        Self { storey: world.portals[usize::from(index)].exit.storey, elevation: self.elevation + rise }
    }

    /// The block that counts in a cell, where the ray comes into it at `point`.
    fn block(self, world: &World, cell: IVec2, point: DVec2) -> Option<&Tile> {
        let piece = world.stack(cell).piece_at(point - centre_of(cell), self.elevation);
        let at_eye = piece.filter(|piece| !piece.is_roof).map(|piece| &world.tiles[piece.tile.index()]);
        at_eye.into_iter().chain([world.tile_on(self.storey, cell)]).find(|tile| tile.is_block())
    }

    /// The fixture that counts in a cell, with its storey.
    fn fixture(self, world: &World, cell: IVec2) -> Option<(Fixture, u8)> {
        let at_eye = world.layer_in(cell, centre_of(cell), self.elevation).and_then(|layer| {
            let is_level = |fixture: &Fixture| (fixture.foot..layer.top_of(fixture)).contains(&self.elevation);
            Some((layer.fixture.filter(is_level)?, layer.storey))
        });
        let own = world.tile_on(self.storey, cell).fixture.map(|fixture| (fixture, self.storey));
        at_eye.or(own).filter(|(fixture, _)| fixture.finish != Finish::SeeThrough)
    }
}

/// The first block, door, panel or pillar on the map, whatever steps and slopes come before it.
fn first_wall(world: &World, projection: &Projection, course: Course, vantage: Vantage) -> Option<Contact> {
    let Course { ray, mut cell, mut depth, mut entry } = course;
    with_finder!(projection.lens, |finder| {
        let mut walk = finder.start(ray, cell, depth);
        loop {
            let fixture = vantage.fixture(world, cell);
            if let Some((fixture, storey)) = fixture
                && let Some(strike) = fixture.shape.strike(cell, ray, depth, entry)
            {
                return Some(Contact::with_fixture(cell, storey, &fixture, &strike));
            }
            let Crossing { face, depth: next_depth, cell: next_cell } = match fixture {
                Some(_) => walk.leave_cell(cell),
                None => walk.leave(&world.grid, ray, world.grid.tile(cell))?,
            };
            cell = next_cell;
            depth = next_depth;
            entry = Some(face);
            if let Some(block) = vantage.block(world, cell, ray.at(depth)) {
                return Some(Contact::with_side(
                    ray,
                    depth,
                    cell,
                    face,
                    block.relief.storey,
                    block.sides[face as usize],
                ));
            }
        }
    })
}

/// Every step that the lens's finder takes for a column, one at a time, up to the first wall or
/// the map's edge.
pub fn for_each_step(world: &World, projection: &Projection, column: u32, mut visit: impl FnMut(Crossing)) {
    let ray = projection.ray(column);
    let course = Course::new(ray.origin, ray.direction);
    let wall = first_wall(world, projection, course, Vantage::new(world, projection)).map(|contact| contact.depth);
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
