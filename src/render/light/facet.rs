//! The squares that a level's surfaces are cut into, and where a point of one lies in the level.

use std::hash::{Hash, Hasher};

use glam::{DVec2, DVec3, IVec2, Vec3};

use super::Range;
use crate::{
    level::Face,
    world::{Airspace, Finish, Incline, Layer, Shape, World, centre_of},
};

/// A point keeps this far from its surface and from its cell's edges, so that it is plainly in the air.
const CLEAR: f64 = 2e-3;
/// A facet's height is counted in so many parts of a unit.
const STEPS: f64 = 4096.0;

/// One cell's worth of a surface, and at most one unit high.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Facet {
    /// The cell of the air in front of it.
    pub cell: IVec2,
    pub air: Airspace,
    /// Of its middle if it lies flat, and of its bottom edge if it is upright.
    height: i32,
    pub kind: FacetKind,
    pub range: Range,
}

/// On those that lie flat, `u` runs east and `v` south. On upright ones `u` runs along the normal's `perp`, and `v` up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FacetKind {
    Floor,
    Ceiling,
    /// A level sheet in mid-air, from which sprites take their light.
    Air,
    /// At the cell's edge, with the normal of this face.
    Wall(Face),
    /// On the cell's fixture, where its normal is nearest to that of this face.
    Fixture(Face),
}

impl Facet {
    #[inline(always)]
    pub fn new(cell: IVec2, air: Airspace, kind: FacetKind, height: f64, range: Range) -> Self {
        // Heights are often whole numbers of steps, and the half keeps rounding from tipping those either way.
        Self { cell, air, kind, height: (height * STEPS + 0.5_f64.copysign(height)) as i32, range }
    }

    fn height(&self) -> f64 {
        f64::from(self.height) / STEPS
    }
}

/// By hand, since one wide number hashes several times quicker than the fields do one by one.
impl Hash for Facet {
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        let kind = match self.kind {
            FacetKind::Floor => 0,
            FacetKind::Ceiling => 1,
            FacetKind::Air => 2,
            FacetKind::Wall(face) => 4 + face as u128,
            FacetKind::Fixture(face) => 8 + face as u128,
        };
        let place = u128::from(self.cell.x as u16) << 48 | u128::from(self.cell.y as u16) << 32;
        state.write_u128(
            (kind << 2 | self.range as u128) << 120
                | u128::from(self.air.bits()) << 64
                | place
                | u128::from(self.height as u32),
        );
    }
}

/// A point of a facet.
#[derive(Clone, Copy)]
pub struct Spot {
    pub point: DVec3,
    /// Zero on sprites, grates and glass, which take light from any side.
    pub normal: DVec3,
}

/// A facet, with the air in front of it.
pub struct Site {
    pub cell: IVec2,
    pub kind: FacetKind,
    pub layer: Layer,
    /// The facet itself if it lies flat, and its bottom edge if it is upright.
    pub plane: Incline,
}

/// The unit normal of the thin wall, door, grate or mirror that crosses a layer, through the middle of its cell.
pub fn panel_normal(layer: &Layer) -> Option<DVec2> {
    let shape = layer.fixture?.shape;
    let Shape::Panel { slid: ..1.0, .. } = shape else { return None };
    let [from, to] = shape.segment(IVec2::ZERO)?;
    Some((to - from).perp().normalize())
}

impl Site {
    /// `None` if there is no air in front of the facet.
    pub fn new(world: &World, facet: Facet) -> Option<Self> {
        let Facet { cell, kind, .. } = facet;
        let layer = world.air_in(facet.air, cell)?;
        let level = Incline::level(facet.height());
        let plane = match kind {
            // Anything higher is the top of a pillar or a block.
            FacetKind::Floor if facet.height() < layer.slot.floor + CLEAR => layer.floor(),
            FacetKind::Ceiling if layer.slot.is_roofed() => layer.ceiling(),
            _ => level,
        };
        // A pushwall's face can lie on the cell's edge, and then looks into the next cell.
        if let FacetKind::Fixture(face) = kind
            && let Shape::Block { corner } = layer.fixture?.shape
            && corner.dot(face.normal()) > -2.0 * CLEAR
        {
            let cell = cell + face.outward();
            let height = (level.middle + 0.5).max(layer.slot.floor + 0.01).min(layer.ceiling().middle - 0.01);
            let layer = world.air_at(layer.slot, cell, centre_of(cell).extend(height))?;
            return Some(Self { cell, kind: FacetKind::Wall(face), layer, plane });
        }
        Some(Self { cell, kind, layer, plane })
    }

    pub fn is_round(&self) -> bool {
        let is_pillar = self.layer.fixture.is_some_and(|fixture| matches!(fixture.shape, Shape::Pillar { .. }));
        is_pillar && matches!(self.kind, FacetKind::Fixture(_))
    }

    /// How far in front of the cell's panel a point of the facet is, as factors of its `u`, its `v` and 1.
    pub fn divide(&self) -> Option<Vec3> {
        let normal = panel_normal(&self.layer).filter(|_| !matches!(self.kind, FacetKind::Fixture(_)))?;
        let [at_corner, at_u, at_v] = [DVec2::ZERO, DVec2::X, DVec2::Y].map(|uv| self.place(uv).0.dot(normal));
        Some(DVec3::new(at_u - at_corner, at_v - at_corner, at_corner).as_vec3())
    }

    /// Where a point of the facet lies from the middle of the cell, and which way an upright facet faces there.
    fn place(&self, uv: DVec2) -> (DVec2, DVec2) {
        let (FacetKind::Wall(face) | FacetKind::Fixture(face)) = self.kind else { return (uv - 0.5, DVec2::ZERO) };
        let outwards = face.normal();
        let along = outwards.perp() * (uv.x - 0.5);
        match self.layer.fixture.filter(|_| self.kind == FacetKind::Fixture(face)).map(|fixture| fixture.shape) {
            None => (along - outwards / 2.0, outwards),
            Some(Shape::Block { corner }) => (along + outwards * (corner.dot(outwards) + 0.5), outwards),
            Some(Shape::Pillar { radius }) => {
                let normal = (outwards + along * 2.0).normalize();
                (normal * radius, normal)
            }
            Some(Shape::Panel { .. }) => {
                let normal = panel_normal(&self.layer).filter(|normal| normal.dot(outwards).abs() > 0.5);
                let normal = normal.map_or(outwards, |normal| normal * normal.dot(outwards).signum());
                (along - outwards * along.dot(normal) / outwards.dot(normal), normal)
            }
        }
    }

    /// The point in the air nearest to `uv`. With a `side` of 1 it keeps in front of the cell's panel; with -1, behind.
    pub fn spot(&self, uv: DVec2, side: f64) -> Spot {
        let (offset, facing) = self.place(uv);
        let fixture = self.layer.fixture;
        let is_on_fixture = matches!(self.kind, FacetKind::Fixture(_));
        let is_sheer = is_on_fixture && fixture.is_some_and(|fixture| fixture.finish == Finish::SeeThrough);
        let within_cell = |offset: DVec2, gap: f64| offset.clamp(DVec2::splat(gap - 0.5), DVec2::splat(0.5 - gap));
        let mut offset = within_cell(offset, 2.0 * CLEAR);
        if is_on_fixture && !is_sheer {
            offset += facing * CLEAR;
        } else if let Some(normal) = panel_normal(&self.layer).filter(|_| !is_on_fixture) {
            offset += normal * side * (CLEAR - offset.dot(normal) * side).max(0.0);
        }

        let (height, normal) = match self.kind {
            FacetKind::Floor => (self.plane.at(offset) + CLEAR, (-self.plane.slope).extend(1.0).normalize()),
            FacetKind::Ceiling => (self.plane.at(offset), self.plane.slope.extend(-1.0).normalize()),
            FacetKind::Air => (self.plane.middle, DVec3::ZERO),
            _ => (self.plane.middle + uv.y, if is_sheer { DVec3::ZERO } else { facing.extend(0.0) }),
        };
        let within_air = |offset: DVec2| {
            let (floor, ceiling) = self.layer.gap(offset);
            height.min(ceiling - CLEAR).max(floor + CLEAR / 2.0)
        };
        // The points under a pillar or a block would be dark, and would darken those beside it.
        if let Some(fixture) = fixture.filter(|fixture| !matches!(fixture.shape, Shape::Panel { .. }))
            && within_air(offset) < self.layer.top_of(&fixture)
        {
            let (distance, away) = fixture.shape.clearance(IVec2::ZERO, offset + 0.5);
            offset = within_cell(offset + away * (CLEAR - distance).max(0.0), CLEAR / 4.0);
        }
        Spot { point: (centre_of(self.cell) + offset).extend(within_air(offset)), normal }
    }
}
