//! Ambient occlusion: less light gets into a corner, so it darkens towards whatever stands close by.

use glam::{DVec2, DVec3, IVec2};

use super::facet::{FacetKind, Site};
use crate::{
    level::Face,
    world::{Finish, Ground, Layer, Shape, World, cells_between, centre_of},
};

/// It ends this far from a corner.
const REACH: f64 = 0.45;
/// The share of the light that is lost right in a corner.
const DEPTH: f64 = 0.5;
/// What stands beside a floor or ceiling is looked for this far from it. A low step darkens less than a wall.
const PROBES: [f64; 3] = [0.04, 0.15, 0.35];

/// What stands round one facet.
pub struct Surroundings<'a> {
    world: &'a World,
    site: &'a Site,
    /// Of a floor or ceiling: the steps to the cells that wall it in, and how much each does, from 0 to 1.
    walls: Vec<(IVec2, f64)>,
    /// With their cells and the heights of their tops.
    fixtures: Vec<(Shape, IVec2, f64)>,
}

/// The share of the light that something this far off takes.
fn loss(distance: f64) -> f64 {
    DEPTH * (1.0 - distance / REACH).clamp(0.0, 1.0).powi(2)
}

impl<'a> Surroundings<'a> {
    pub fn new(world: &'a World, site: &'a Site) -> Self {
        let mut surroundings = Self { world, site, walls: Vec::new(), fixtures: Vec::new() };
        match site.kind {
            FacetKind::Floor => surroundings.look_round(1.0),
            FacetKind::Ceiling => surroundings.look_round(-1.0),
            FacetKind::Wall(_) => surroundings.add_fixture(site.cell, &site.layer),
            FacetKind::Air | FacetKind::Fixture(_) => {}
        }
        surroundings
    }

    fn add_fixture(&mut self, cell: IVec2, layer: &Layer) {
        let opaque = layer.fixture.filter(|fixture| fixture.finish != Finish::SeeThrough);
        self.fixtures.extend(opaque.map(|fixture| (fixture.shape, cell, layer.top_of(&fixture))));
    }

    /// `upwards` is 1 from a floor, and -1 from a ceiling.
    fn look_round(&mut self, upwards: f64) {
        let Site { cell, layer, plane, .. } = *self.site;
        let mut solidity = [0.0; 9];
        let index = |step: IVec2| (step.y * 3 + step.x + 4) as usize;
        for step in cells_between(IVec2::NEG_ONE, IVec2::ONE) {
            let edge = step.as_dvec2() / 2.0;
            let air = PROBES.map(|distance| {
                let point = (centre_of(cell) + edge).extend(plane.at(edge) + distance * upwards);
                self.world.air_at(layer.slot, cell + step, point)
            });
            solidity[index(step)] = air.iter().filter(|air| air.is_none()).count() as f64 / PROBES.len() as f64;
            if let Some(air) = air[0] {
                self.add_fixture(cell + step, &air);
            }
        }
        for step in cells_between(IVec2::NEG_ONE, IVec2::ONE).filter(|&step| step != IVec2::ZERO) {
            // A straight wall counts once, so a cell at a corner adds only what those beside it lack.
            let is_corner = step.x != 0 && step.y != 0;
            let beside = solidity[index(step * IVec2::X)].max(solidity[index(step * IVec2::Y)]);
            let own = solidity[index(step)] - if is_corner { beside } else { 0.0 };
            if own > 0.0 {
                self.walls.push((step, own));
            }
        }
    }

    /// The share of the light that gets to a point of the facet.
    pub fn openness(&self, point: DVec3) -> f32 {
        let site = self.site;
        let offset = point.truncate() - centre_of(site.cell);
        let mut open = 1.0;
        for &(step, solidity) in &self.walls {
            let gap = step.as_dvec2() * (step.as_dvec2() / 2.0 - offset);
            open *= 1.0 - solidity * loss(gap.length());
        }
        let by_fixture = |&(shape, cell, top): &(Shape, IVec2, f64)| {
            let distance = shape.clearance(cell, point.truncate()).0;
            // A thin pillar hides little of the sky.
            let bulk = if let Shape::Pillar { radius } = shape { (radius * 4.0).min(1.0) } else { 1.0 };
            if point.z < top { loss(distance / bulk) } else { 0.0 }
        };
        open *= 1.0 - self.fixtures.iter().map(by_fixture).fold(0.0, f64::max);

        if let FacetKind::Wall(face) | FacetKind::Fixture(face) = site.kind {
            let (floor, ceiling) = site.layer.gap(offset);
            let under = if site.layer.ground == Ground::Void { 0.0 } else { loss(point.z - floor) };
            open *= (1.0 - under) * (1.0 - loss(ceiling - point.z)) * (1.0 - self.loss_at_side(face, point, offset));
        }
        open as f32
    }

    /// To a wall that meets an upright facet at its nearer end.
    fn loss_at_side(&self, face: Face, point: DVec3, offset: DVec2) -> f64 {
        let along = offset.dot(face.normal().perp());
        let side = Face::towards(face.normal().perp() * along.signum());
        let gap = 0.5 - along.abs();
        let is_walled = || {
            let edge = point + (side.normal() * gap).extend(0.0);
            self.world.air_at(self.site.layer.slot, self.site.cell + side.outward(), edge).is_none()
        };
        if gap < REACH && !self.site.is_round() && is_walled() { loss(gap) } else { 0.0 }
    }
}
