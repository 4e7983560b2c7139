//! A circle among the world's cells and shapes.

use glam::{DVec2, IVec2};

use super::{Pose, STEP, Solid};
use crate::{
    level::Face,
    world::{Portal, Shape, Side, TileKind, World, bearing, cell_of, cells_between, heading},
};

/// Overlaps smaller than this are rounding, not contact.
const SLACK: f64 = 1e-6;
const WHOLE_CELL: Shape = Shape::Block { corner: DVec2::ZERO };

/// The cells that a circle may overlap.
pub fn cells_under(at: DVec2, radius: f64) -> impl Iterator<Item = IVec2> {
    cells_between(cell_of(at - radius), cell_of(at + radius))
}

/// Whether a circle overlaps a cell.
pub fn touches(cell: IVec2, at: DVec2, radius: f64) -> bool {
    WHOLE_CELL.clearance(cell, at).0 < radius - SLACK
}

/// The highest floor under a body, and the lowest ceiling over it.
pub struct Footing {
    pub floor: f64,
    pub ceiling: f64,
}

impl Footing {
    pub fn find(world: &World, pose: &Pose, solid: Solid) -> Self {
        let mut floor = f64::NEG_INFINITY;
        let mut ceiling = f64::INFINITY;
        let reach = pose.elevation + STEP + SLACK;
        for cell in cells_under(pose.at, solid.radius).filter(|&cell| touches(cell, pose.at, solid.radius)) {
            let tile = world.tile(cell);
            let (bottom, top) = tile.gap();
            if bottom <= reach || cell == cell_of(pose.at) && bottom.is_finite() {
                floor = floor.max(bottom);
                ceiling = ceiling.min(top);
            }
            let under = tile.fixture.filter(|fixture| fixture.shape.clearance(cell, pose.at).0 < solid.radius - SLACK);
            floor = under
                .map(|it| it.top.unwrap_or(tile.slot.ceiling))
                .filter(|&top| top <= reach)
                .map_or(floor, |top| floor.max(top));
        }
        Self { floor: if floor.is_finite() { floor } else { pose.elevation }, ceiling }
    }
}

#[derive(Clone, Copy)]
pub struct Obstacle {
    pub pose: Pose,
    pub solid: Solid,
}

pub struct Walker<'a> {
    pub world: &'a World,
    pub obstacles: &'a [Obstacle],
    pub solid: Solid,
    /// The highest rise that it can get onto.
    pub step: f64,
    pub takes_portals: bool,
}

#[derive(Default)]
pub struct Walked {
    pub distance: f64,
    pub through_portal: bool,
}

impl Walker<'_> {
    /// Moves as far along `travel` as the world allows, sliding along whatever is in the way.
    pub fn slide(&self, pose: &mut Pose, travel: DVec2) -> Walked {
        // No stride is long enough to carry the centre to a wall, so none is ever passed, at any speed.
        let strides = (travel.length() / (self.solid.radius / 3.0)).ceil().max(1.0);
        let mut stride = travel / strides;
        let mut walked = Walked::default();
        for _ in 0..strides as u32 {
            let Some(to) = self.settle(pose, stride) else { break };
            walked.distance += to.distance(pose.at);
            let crossed = self.portal_crossed(cell_of(pose.at), cell_of(to));
            pose.at = to;
            if let Some(portal) = crossed {
                let facing = bearing(portal.turn(heading(pose.facing)));
                *pose = Pose { at: portal.carry(to), elevation: pose.elevation + portal.rise, facing };
                stride = portal.turn(stride);
                walked.through_portal = true;
            }
        }
        walked
    }

    /// Where one stride ends, once it is pushed out of everything. `None` if it is wedged.
    fn settle(&self, pose: &Pose, stride: DVec2) -> Option<DVec2> {
        let mut to = pose.at + stride;
        for (overlap, away) in self.obstacles.iter().map(|obstacle| self.overlap(pose, obstacle, pose.at + stride)) {
            to += away * overlap.min(stride.length());
        }
        // Being pushed out to a circle lengthens a glancing stride, by half at most. A crowd must not do more.
        to = pose.at + (to - pose.at).clamp_length_max(1.5 * stride.length());
        // The deepest first, so that the joins of a straight wall do not snag.
        for _ in 0..4 {
            let (overlap, away) = self.deepest(pose, to);
            to += away * overlap;
        }
        let is_clear = self.deepest(pose, to).0 <= self.deepest(pose, pose.at).0.max(SLACK);
        let crowding =
            |at| self.obstacles.iter().map(|obstacle| self.overlap(pose, obstacle, at).0).fold(0.0, f64::max);
        (is_clear && crowding(to) <= crowding(pose.at).max(SLACK)).then_some(to)
    }

    fn overlap(&self, pose: &Pose, other: &Obstacle, at: DVec2) -> (f64, DVec2) {
        let rise = other.pose.elevation - pose.elevation;
        let depth = self.solid.radius + other.solid.radius - at.distance(other.pose.at);
        let is_level = rise < self.solid.height && -rise < other.solid.height;
        (if is_level { depth.max(0.0) } else { 0.0 }, (at - other.pose.at).normalize_or(DVec2::X))
    }

    /// How deeply a circle at `at` is in the world's worst obstacle, and the way out.
    fn deepest(&self, pose: &Pose, at: DVec2) -> (f64, DVec2) {
        let mut worst = (0.0, DVec2::ZERO);
        let mut meet = |(distance, away): (f64, DVec2)| {
            if self.solid.radius - distance > worst.0 {
                worst = (self.solid.radius - distance, away);
            }
        };
        let here = cell_of(pose.at);
        let reach = pose.elevation + self.step + SLACK;
        let headroom = self.world.tile(here).gap().1;
        for cell in cells_under(at, self.solid.radius) {
            let tile = self.world.tile(cell);
            let (bottom, top) = tile.gap();
            let fits = |floor: f64| {
                floor <= reach && floor.max(pose.elevation) + self.solid.height <= top.min(headroom) + SLACK
            };
            if let Some(portal) = self.portal_from(pose.at, cell).filter(|portal| self.fits_beyond(pose, portal)) {
                self.posts(portal).for_each(|post| meet((at.distance(post), (at - post).normalize_or_zero())));
            } else if cell != here
                && !self.is_beside_portal(pose.at, cell)
                && (tile.kind == TileKind::Void || !fits(bottom))
            {
                meet(WHOLE_CELL.clearance(cell, at));
            } else if let Some(fixture) = tile.fixture.filter(|fixture| !fits(fixture.top.unwrap_or(tile.slot.ceiling)))
                && !self.is_embedded(pose, cell, fixture.shape)
            {
                meet(fixture.shape.clearance(cell, at));
            }
        }
        worst
    }

    /// A body that starts in a pillar walks out of it: a push could wedge it against a wall, or put it through one.
    fn is_embedded(&self, pose: &Pose, cell: IVec2, shape: Shape) -> bool {
        matches!(shape, Shape::Pillar { .. }) && shape.clearance(cell, pose.at).0 < self.solid.radius - 2.0 * SLACK
    }

    /// The portal that leads from the cell of `at` into `cell`.
    fn portal_from(&self, at: DVec2, cell: IVec2) -> Option<&Portal> {
        let face = Face::ALL.into_iter().find(|face| self.takes_portals && cell + face.outward() == cell_of(at))?;
        self.portal_on(cell, face)
    }

    /// The portal that a step between two cells passes. In the middle of a wide one, the step can be diagonal.
    fn portal_crossed(&self, from: IVec2, to: IVec2) -> Option<&Portal> {
        let faces = Face::ALL.into_iter().filter(|face| self.takes_portals && (from - to).dot(face.outward()) == 1);
        faces.filter_map(|face| self.portal_on(to, face)).next()
    }

    fn portal_on(&self, cell: IVec2, face: Face) -> Option<&Portal> {
        let Side::Portal(index) = self.world.tile(cell).sides[face as usize] else { return None };
        self.world.portals.get(usize::from(index))
    }

    fn fits_beyond(&self, pose: &Pose, portal: &Portal) -> bool {
        let (bottom, top) = self.world.tile(portal.exit.front()).gap();
        let feet = pose.elevation + portal.rise;
        bottom <= feet + self.step && bottom.max(feet) + self.solid.height <= top + SLACK
    }

    /// Whether `cell` holds more of a wide portal that `at` stands before.
    fn is_beside_portal(&self, at: DVec2, cell: IVec2) -> bool {
        Face::ALL.into_iter().any(|face| {
            let own = cell_of(at) - face.outward();
            let is_beside = (cell - own).abs() == face.outward().perp().abs();
            is_beside && self.portal_on(cell, face).is_some() && self.portal_from(at, own).is_some()
        })
    }

    /// The ends of a portal's face, except where another portal carries the opening on.
    fn posts(&self, portal: &Portal) -> impl Iterator<Item = DVec2> {
        let cell = portal.entry.cell;
        let face = portal.entry.face;
        let ends = portal.posts().into_iter().zip([-1, 1]);
        ends.filter(move |(_, side)| self.portal_on(cell + face.outward().perp() * *side, face).is_none())
            .map(|end| end.0)
    }
}
