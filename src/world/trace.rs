//! One straight line in three dimensions, to what stops it. Shots, sight and touch all ask here.
//!
//! It takes the picture's walk through the picture's air, so it ends where that pixel's ray does.

use glam::{DVec2, DVec3, IVec2};

use super::{
    Finish, Ground, Incline, Layer, Side, Slot, SurfaceId, TileKind, World, cell_of, centre_of,
    contact::{CLEAR_OF_MIRROR, Contact},
    layer::LEVEL,
    walk::{Dda, Finder, Ray, Walk},
};
use crate::level::Face;

/// The points `from + direction * depth`: x east, y south and z up.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub from: DVec3,
    pub direction: DVec3,
    /// The air that it comes from, if it carries an earlier line on.
    pub approach: Option<Approach>,
    /// Whether grates and glass stop it, as they do a hand.
    pub is_barred: bool,
}

/// In a flat level, how high a wall or a roof is depends on the air from which it is met. This is that air.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Approach {
    floor: f64,
    ceiling: f64,
    is_roofed: bool,
    on_roof: bool,
}

/// An [`Approach`] in plain values, which can be saved: its floor and ceiling, and whether it is under or on a roof.
pub type StoredApproach = (f64, f64, bool, bool);

impl Approach {
    pub fn stored(self) -> StoredApproach {
        (self.floor, self.ceiling, self.is_roofed, self.on_roof)
    }

    pub fn from_stored((floor, ceiling, is_roofed, on_roof): StoredApproach) -> Self {
        Self { floor, ceiling, is_roofed, on_roof }
    }

    pub fn of(slot: Slot) -> Self {
        Self { floor: slot.floor, ceiling: slot.ceiling, is_roofed: slot.is_roofed(), on_roof: slot.on_roof }
    }

    fn slot(self) -> Slot {
        // A line does not ask what a ceiling shows, so any surface but the sky will do.
        let ceiling_surface = SurfaceId(SurfaceId::SKY.0 + u16::from(self.is_roofed));
        Slot { floor: self.floor, ceiling: self.ceiling, ceiling_surface, on_roof: self.on_roof, ..Slot::VOID }
    }
}

/// Where a line ended, and why.
#[derive(Clone, Copy, Debug)]
pub struct Traced {
    pub depth: f64,
    pub end: End,
    /// For the line that carries this one on.
    pub approach: Option<Approach>,
}

#[derive(Clone, Copy, Debug)]
pub enum End {
    /// It went as far as was asked.
    Open,
    /// It sank into the sky under the void.
    Lost,
    /// It began inside something.
    Buried,
    /// A floor, a ceiling or the top of a pillar.
    Plane { cell: IVec2, normal: DVec3 },
    /// Something upright.
    Face(Contact),
}

impl Line {
    pub fn new(from: DVec3, direction: DVec3) -> Self {
        Self { from, direction, approach: None, is_barred: false }
    }

    pub fn at(&self, depth: f64) -> DVec3 {
        self.from + self.direction * depth
    }

    fn ray(&self) -> Ray {
        Ray { origin: self.from.truncate(), direction: self.direction.truncate() }
    }

    /// The depth at which it sinks to a floor of `cell`. With `side` -1, at which it rises to a ceiling.
    fn meets(&self, cell: IVec2, plane: Incline, side: f64) -> Option<f64> {
        let clearance = (self.from.z - plane.at(self.from.truncate() - centre_of(cell))) * side;
        let closing = (plane.slope.dot(self.direction.truncate()) - self.direction.z) * side;
        (closing > 0.0).then(|| clearance / closing)
    }
}

impl World {
    /// Follows a line as far as the depth `reach`.
    pub fn trace(&self, line: &Line, reach: f64) -> Traced {
        let ray = line.ray();
        let mut cell = cell_of(ray.origin);
        let Some(mut air) = self.first_air(line, cell) else {
            let end = self.mirror_just_passed(line, cell).map_or(End::Buried, End::Face);
            return Traced { depth: 0.0, end, approach: line.approach };
        };
        let mut walk = Dda.start(ray, cell, 0.0);
        let mut depth = 0.0;
        let mut entry = None;
        loop {
            let approach = Some(Approach::of(air.slot));
            let crossing = match air.is_featureless() {
                true => walk.leave(&self.grid, ray, self.grid.tile(cell)),
                false => Some(walk.leave_cell(cell)),
            };
            let far = crossing.map_or(reach, |crossing| crossing.depth.min(reach));
            if let Some((depth, end)) = first_in_cell(line, cell, &air, (depth, far), entry) {
                return Traced { depth, end, approach };
            }
            let Some(crossing) = crossing.filter(|crossing| crossing.depth <= reach) else {
                return Traced { depth: reach, end: End::Open, approach };
            };
            cell = crossing.cell;
            depth = crossing.depth;
            entry = Some(crossing.face);
            match self.air_at(air.slot, cell, line.at(depth)) {
                Some(next) => air = next,
                None => {
                    let contact = self.face_at(line, air.slot, cell, crossing.face, depth);
                    return Traced { depth: depth.max(0.0), end: End::Face(contact), approach };
                }
            }
        }
    }

    fn first_air(&self, line: &Line, cell: IVec2) -> Option<Layer> {
        // Where a slope cuts through a floor two layers can hold one point, and a line keeps to the one that it was in.
        if let Some(approach) = line.approach.filter(|_| self.stack(cell).clash.is_some())
            && let Some(layer) = self.layers(cell).iter().find(|layer| layer.slot.floor == approach.floor)
            && holds(layer, cell, line.from)
        {
            return Some(*layer);
        }
        let tile = self.tile_on(0, cell);
        let from = match (line.approach, tile.kind) {
            (Some(approach), _) => approach.slot(),
            (None, TileKind::Block { height: None }) if self.is_flat() => return None,
            (None, TileKind::Open) => tile.slot,
            (None, _) => Slot::VOID,
        };
        self.air_at(from, cell, line.from)
    }

    /// A portal can let a line out at a height where the next cell is solid. If that is a mirror, the line goes back.
    fn mirror_just_passed(&self, line: &Line, cell: IVec2) -> Option<Contact> {
        let from = line.approach?.slot();
        let backwards = Ray { direction: -line.ray().direction, ..line.ray() };
        let behind = Dda.start(backwards, cell, 0.0).step();
        if behind.depth > 2.0 * CLEAR_OF_MIRROR {
            return None;
        }
        let contact = self.face_at(line, from, cell, behind.face.opposite(), -behind.depth);
        (contact.side != Side::Solid).then_some(contact)
    }

    /// The air at a point of `cell`, for a line that comes from the air `from`. `None` inside anything solid.
    pub fn air_at(&self, from: Slot, cell: IVec2, point: DVec3) -> Option<Layer> {
        let offset = point.truncate() - centre_of(cell);
        let holds = |layer: &Layer| holds(layer, cell, point);
        if !self.is_flat() {
            // From the top down, as the picture shares out its rows, so that the two agree even where layers cross.
            let is_reached = |layer: &&Layer| {
                let (floor, ceiling) = layer.gap(offset);
                point.z >= floor.min(ceiling) - LEVEL
            };
            return self.layers(cell).iter().rfind(is_reached).copied().filter(holds);
        }
        let tile = self.tile_on(0, cell);
        let slot = from.roof_of(tile).filter(|roof| point.z > roof.floor).unwrap_or_else(|| from.enter(tile));
        Some(self.flat_layer(slot, cell)).filter(holds)
    }

    /// The contact of a line that has found no air as it came into `cell`.
    fn face_at(&self, line: &Line, from: Slot, cell: IVec2, face: Face, depth: f64) -> Contact {
        let point = line.at(depth);
        let (mut side, storey) = self.side_at(cell, face, point.truncate(), point.z);
        if self.is_flat() {
            let tile = self.tile_on(0, cell);
            let is_over_opening = point.z > tile.opening_top(from.floor) || from.on_roof && tile.above.is_some();
            if is_over_opening {
                side = Side::Solid;
            }
        }
        Contact::with_side(line.ray(), depth, cell, face, storey, side)
    }

    /// The line that goes on from a mirror or a portal, if that is where `line` ended.
    pub fn line_onward(&self, line: &Line, traced: &Traced) -> Option<Line> {
        let End::Face(contact) = traced.end else { return None };
        let (course, rise) = self.onward(line.ray(), &contact)?;
        Some(Line {
            from: course.ray.at(course.depth).extend(line.at(traced.depth).z + rise),
            direction: course.ray.direction.extend(line.direction.z),
            approach: traced.approach.map(|approach| Approach::of(approach.slot().raised(rise))),
            ..*line
        })
    }

    /// Whether a line gets to the depth 1, or so near that it may end on a surface.
    pub fn is_clear(&self, line: &Line) -> bool {
        line.direction.length_squared() < 1e-12 || matches!(self.trace(line, 1.0 - 1e-9).end, End::Open)
    }

    /// Whether a straight line joins two points.
    pub fn in_sight(&self, from: DVec3, to: DVec3) -> bool {
        self.is_clear(&Line::new(from, to - from))
    }

    /// The same for a hand, which grates and glass stop.
    pub fn in_touch(&self, from: DVec3, to: DVec3) -> bool {
        self.is_clear(&Line { is_barred: true, ..Line::new(from, to - from) })
    }
}

fn holds(layer: &Layer, cell: IVec2, point: DVec3) -> bool {
    let (floor, ceiling) = layer.gap(point.truncate() - centre_of(cell));
    floor < ceiling && (floor - LEVEL..=ceiling + LEVEL).contains(&point.z)
}

/// What a line meets first between two depths, while it is in the air of `cell` or of a run of cells like it.
fn first_in_cell(
    line: &Line,
    cell: IVec2,
    air: &Layer,
    (near, far): (f64, f64),
    entry: Option<Face>,
) -> Option<(f64, End)> {
    let on_plane = |plane: Incline, side: f64| {
        let depth = line.meets(cell, plane, side).filter(|&depth| depth <= far)?.max(near);
        let normal = (-plane.slope * side + DVec2::ZERO).extend(side).normalize();
        let cell = if air.is_featureless() { cell_of(line.ray().at(depth)) } else { cell };
        Some((depth, End::Plane { cell, normal }))
    };
    let mut floor = on_plane(air.floor(), 1.0);
    if air.ground == Ground::Void {
        floor = floor.map(|(depth, _)| (depth, End::Lost));
    }
    let ceiling = if air.slot.is_roofed() { on_plane(air.ceiling(), -1.0) } else { None };
    let mut side = None;
    let mut lid = None;
    if let Some(fixture) = air.fixture.filter(|fixture| line.is_barred || fixture.finish != Finish::SeeThrough) {
        let top = air.top_of(&fixture);
        let strike = fixture.shape.strike(cell, line.ray(), near, entry);
        side = strike.filter(|strike| strike.depth <= far + LEVEL && line.at(strike.depth).z < top).map(|strike| {
            (strike.depth.max(0.0), End::Face(Contact::with_fixture(cell, air.storey, &fixture, &strike)))
        });
        let is_on_lid = |&(depth, _): &(f64, End)| fixture.shape.clearance(cell, line.ray().at(depth)).0 < 0.0;
        lid = on_plane(Incline::level(top), 1.0).filter(|_| line.at(near).z >= top).filter(is_on_lid);
    }
    [floor, ceiling, side, lid].into_iter().flatten().min_by(|one, other| one.0.total_cmp(&other.0))
}
