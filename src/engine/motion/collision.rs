//! A circle among the world's cells and shapes.

use glam::{DVec2, DVec3, IVec2};

use super::{Pose, STEP, Solid};
use crate::{
    level::Face,
    world::{
        Ground, Layer, Portal, Shape, World, bearing, cell_of, cells_between, centre_of, heading, offset_in_cell,
        physique::{SLACK, Stance, is_steep, knee_height},
        touches,
    },
};

/// The cells that a circle may overlap.
pub fn cells_under(at: DVec2, radius: f64) -> impl Iterator<Item = IVec2> {
    cells_between(cell_of(at - radius), cell_of(at + radius))
}

/// The layer that a body's middle is in.
pub fn layer_around<'a>(world: &'a World, pose: &Pose, solid: Solid) -> Option<&'a Layer> {
    world.layer_in(cell_of(pose.at), pose.at, pose.elevation + knee_height(solid.height))
}

/// How much higher its feet will be at `point`, if it is walking on a slope. `own` is the layer of its middle.
fn tilt(pose: &Pose, own: Option<&Layer>, point: DVec2) -> f64 {
    let is_on_own = |own: &&Layer| pose.elevation - own.floor().at(offset_in_cell(pose.at)) < STEP;
    own.filter(is_on_own).map_or(0.0, |own| own.floor_slope.dot(point - pose.at))
}

/// Where a body's edge meets a cell, and the air that it finds there.
pub struct Touch<'a> {
    pub layer: &'a Layer,
    /// As they are to its feet: on a slope, the ground under its edge is not level with its middle.
    pub floor: f64,
    pub ceiling: f64,
}

impl<'a> Touch<'a> {
    /// `own` is the layer of the body's middle. `None` in a flat level's full wall.
    pub fn new(world: &'a World, pose: &Pose, solid: Solid, own: Option<&Layer>, cell: IVec2) -> Option<Self> {
        let point = pose.at.clamp(cell.as_dvec2(), cell.as_dvec2() + 1.0);
        let tilt = tilt(pose, own, point);
        let layer = world.layer_in(cell, point, pose.elevation + tilt + knee_height(solid.height))?;
        let (floor, ceiling) = layer.gap(point - centre_of(cell));
        Some(Self { layer, floor: floor - tilt, ceiling })
    }
}

/// The highest floor under a body, and the lowest ceiling over it.
pub struct Footing {
    pub floor: f64,
    pub ceiling: f64,
    /// Of the floor under its middle, if that is what it stands on.
    pub slope: DVec2,
    /// The moving part that it stands on.
    pub part: Option<usize>,
}

impl Footing {
    pub fn find(world: &World, pose: &Pose, solid: Solid) -> Self {
        let mut found = Self { floor: f64::NEG_INFINITY, ceiling: f64::INFINITY, slope: DVec2::ZERO, part: None };
        let own = layer_around(world, pose, solid);
        for cell in cells_under(pose.at, solid.radius).filter(|&cell| touches(cell, pose.at, solid.radius)) {
            let Some(Touch { layer, floor, ceiling }) = Touch::new(world, pose, solid, own, cell) else { continue };
            let reach = pose.elevation + SLACK + if layer.ground == Ground::Sheer { 0.0 } else { STEP };
            if layer.ground != Ground::Void && (floor <= reach || cell == cell_of(pose.at)) {
                if floor > found.floor || floor == found.floor && layer.part.is_some() {
                    found.floor = floor;
                    found.part = layer.part.map(usize::from);
                }
                found.ceiling = found.ceiling.min(ceiling);
            }
            let under = layer.fixture.filter(|fixture| fixture.shape.clearance(cell, pose.at).0 < solid.radius - SLACK);
            if let Some(top) = under.map(|fixture| layer.top_of(&fixture)).filter(|&top| top <= reach) {
                found.floor = found.floor.max(top);
            }
        }
        if let Some(own) = own.filter(|own| own.floor().at(offset_in_cell(pose.at)) >= found.floor - SLACK) {
            found.slope = own.floor_slope;
        }
        if !found.floor.is_finite() {
            found.floor = pose.elevation;
        }
        found
    }

    /// Whether it slides down what it stands on.
    pub fn is_steep(&self) -> bool {
        is_steep(self.slope)
    }
}

#[derive(Clone, Copy)]
pub struct Obstacle {
    pub pose: Pose,
    pub solid: Solid,
}

impl Obstacle {
    /// How deeply a body whose middle is at `at` is in it, and the way out.
    pub fn overlap(&self, at: DVec2, feet: f64, solid: Solid) -> (f64, DVec2) {
        let rise = self.pose.elevation - feet;
        let depth = solid.radius + self.solid.radius - at.distance(self.pose.at);
        let is_level = rise < solid.height && -rise < self.solid.height;
        (if is_level { depth.max(0.0) } else { 0.0 }, (at - self.pose.at).normalize_or(DVec2::X))
    }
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
            let crossed = self.portal_crossed(pose, cell_of(to));
            pose.at = to;
            if let Some(portal) = crossed {
                let facing = bearing(portal.turn(heading(pose.facing)));
                *pose = Pose { at: portal.carry(to), elevation: pose.elevation + portal.rise, facing };
                stride = portal.turn(stride);
                walked.through_portal = true;
            }
            // It keeps to a slope at every stride, or at speed it would come out under it.
            if let Some(slope) = layer_around(self.world, pose, self.solid).filter(|layer| !layer.is_level()) {
                pose.elevation = pose.elevation.max(slope.floor().at(offset_in_cell(pose.at)));
            }
        }
        walked
    }

    /// Where one stride ends, once it is pushed out of everything. `None` if it is wedged.
    fn settle(&self, pose: &Pose, mut stride: DVec2) -> Option<DVec2> {
        if let Some(uphill) = self.forbidden_climb(pose, pose.at + stride) {
            stride = stride.reject_from(uphill);
        }
        let overlaps = |at| self.obstacles.iter().map(move |other| other.overlap(at, pose.elevation, self.solid));
        let mut to = pose.at + stride;
        for (overlap, away) in overlaps(pose.at + stride) {
            to += away * overlap.min(stride.length());
        }
        // Being pushed out to a circle lengthens a glancing stride, by half at most. A crowd must not do more.
        to = pose.at + (to - pose.at).clamp_length_max(1.5 * stride.length());
        // The deepest first, so that the joins of a straight wall do not snag.
        let mut deepest = self.deepest(pose, to);
        for _ in 0..4 {
            if deepest.0 > 0.0 {
                to += deepest.1 * deepest.0;
                deepest = self.deepest(pose, to);
            }
        }
        let is_clear = deepest.0 <= SLACK || deepest.0 <= self.deepest(pose, pose.at).0;
        let crowding = |at| overlaps(at).map(|(overlap, _)| overlap).fold(0.0, f64::max);
        let is_allowed = self.forbidden_climb(pose, to).is_none();
        (is_clear && is_allowed && crowding(to) <= crowding(pose.at).max(SLACK)).then_some(to)
    }

    /// Which way is up, if going to `to` would climb a slope that is too steep, or that runs into the ceiling.
    fn forbidden_climb(&self, pose: &Pose, to: DVec2) -> Option<DVec2> {
        // Beyond a portal lies another cell than the wall's own.
        if self.world.is_flat() || self.portal_crossed(pose, cell_of(to)).is_some() {
            return None;
        }
        // Within a cell it keeps to its layer, or a short body could step up through a sloped slab.
        let at = if cell_of(to) == cell_of(pose.at) { pose.at } else { to };
        let layer = layer_around(self.world, &Pose { at, ..*pose }, self.solid)?;
        let (floor, ceiling) = layer.gap(offset_in_cell(to));
        let is_too_steep = layer.is_steep() && floor > pose.elevation;
        let is_too_low = floor.max(pose.elevation) + self.solid.height > ceiling + SLACK;
        let narrowing = if floor > pose.elevation { layer.floor_slope } else { DVec2::ZERO } - layer.ceiling_slope;
        let uphills = [is_too_steep.then_some(layer.floor_slope), is_too_low.then_some(narrowing)];
        uphills.into_iter().flatten().find(|uphill| uphill.dot(to - pose.at) > 1e-12)
    }

    fn stance(&self, pose: &Pose, own: Option<&Layer>) -> Stance {
        let headroom = own.map_or(f64::INFINITY, |own| own.ceiling().at(offset_in_cell(pose.at)));
        Stance { feet: pose.elevation, height: self.solid.height, step: self.step, headroom }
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
        let own = layer_around(self.world, pose, self.solid);
        let stance = self.stance(pose, own);
        for cell in cells_under(at, self.solid.radius) {
            let touch = Touch::new(self.world, pose, self.solid, own, cell);
            let fits = |touch: &Touch| stance.fits_between(touch.floor, touch.ceiling, touch.layer.ground);
            if let Some((portal, beyond)) = self.open_portal(pose, cell) {
                self.posts(portal, pose).for_each(|post| meet((at.distance(post), (at - post).normalize_or_zero())));
                // Half of it is already in the cell on the other side.
                let there = Stance { feet: pose.elevation + portal.rise, headroom: f64::INFINITY, ..stance };
                if let Some(shape) = blocking_shape(&there, &beyond) {
                    let (distance, away) = shape.clearance(portal.exit.front(), portal.carry(at));
                    meet((distance, portal.turn_back(away)));
                }
            } else if cell != here && !touch.as_ref().is_some_and(fits) && !self.is_beside_portal(pose, cell) {
                meet(Shape::WHOLE_CELL.clearance(cell, at));
            } else if let Some(shape) = touch.and_then(|touch| blocking_shape(&stance, &touch))
                && !self.is_embedded(pose, cell, shape)
            {
                meet(shape.clearance(cell, at));
            }
        }
        worst
    }

    /// A body that starts in a pillar walks out of it: a push could wedge it against a wall, or put it through one.
    fn is_embedded(&self, pose: &Pose, cell: IVec2, shape: Shape) -> bool {
        matches!(shape, Shape::Pillar { .. }) && shape.clearance(cell, pose.at).0 < self.solid.radius - 2.0 * SLACK
    }

    /// The portal that leads from the body's cell into `cell`.
    fn portal_from(&self, pose: &Pose, cell: IVec2) -> Option<&Portal> {
        let face = Face::ALL.into_iter().find(|face| cell + face.outward() == cell_of(pose.at))?;
        self.portal_on(cell, face, pose)
    }

    /// The same, with the air beyond it, if the body fits there.
    fn open_portal(&self, pose: &Pose, cell: IVec2) -> Option<(&Portal, Touch<'_>)> {
        let portal = self.portal_from(pose, cell)?;
        let there = Pose { at: portal.carry(pose.at), elevation: self.edge_of(cell, pose).z + portal.rise, ..*pose };
        let touch = Touch::new(self.world, &there, self.solid, None, portal.exit.front())?;
        let fits = self.stance(&there, None).fits_between(touch.floor, touch.ceiling, touch.layer.ground);
        fits.then_some((portal, touch))
    }

    /// The portal that a step into a cell passes. In the middle of a wide one, the step can be diagonal.
    fn portal_crossed(&self, pose: &Pose, to: IVec2) -> Option<&Portal> {
        let mut faces = Face::ALL.into_iter().filter(|face| (cell_of(pose.at) - to).dot(face.outward()) == 1);
        faces.find_map(|face| self.portal_on(to, face, pose))
    }

    fn portal_on(&self, cell: IVec2, face: Face, pose: &Pose) -> Option<&Portal> {
        if !self.takes_portals || self.world.portals.is_empty() {
            return None;
        }
        let feet = self.edge_of(cell, pose);
        self.world.portal_on(cell, face, feet.truncate(), feet.z + knee_height(self.solid.height))
    }

    /// Where its feet will be when they get to `cell` by the shortest way.
    fn edge_of(&self, cell: IVec2, pose: &Pose) -> DVec3 {
        let point = pose.at.clamp(cell.as_dvec2(), cell.as_dvec2() + 1.0);
        point.extend(pose.elevation + tilt(pose, layer_around(self.world, pose, self.solid), point))
    }

    /// Whether `cell` holds more of a wide portal that the body stands before.
    fn is_beside_portal(&self, pose: &Pose, cell: IVec2) -> bool {
        Face::ALL.into_iter().any(|face| {
            let own = cell_of(pose.at) - face.outward();
            let is_beside = (cell - own).abs() == face.outward().perp().abs();
            is_beside && self.portal_on(cell, face, pose).is_some() && self.portal_from(pose, own).is_some()
        })
    }

    /// The ends of a portal's face, except where another portal carries the opening on.
    fn posts(&self, portal: &Portal, pose: &Pose) -> impl Iterator<Item = DVec2> {
        let cell = portal.entry.cell;
        let face = portal.entry.face;
        let ends = portal.posts().into_iter().zip([-1, 1]);
        ends.filter(move |(_, side)| self.portal_on(cell + face.outward().perp() * *side, face, pose).is_none())
            .map(|end| end.0)
    }
}

/// The shape of the fixture that a body touches, unless it can step onto that.
fn blocking_shape(stance: &Stance, touch: &Touch) -> Option<Shape> {
    let fixture = touch.layer.fixture?;
    (!stance.fits_between(touch.layer.top_of(&fixture), touch.ceiling, Ground::Top)).then_some(fixture.shape)
}
