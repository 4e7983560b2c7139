//! How high floors, walls, ceilings and roofs are in a level with storeys or slopes, by `docs/storeys.md`.
//!
//! All heights here are absolute.

use glam::IVec2;

use super::{
    ground::{self, Room},
    plane::{HAIR, Plane},
};
use crate::level::{
    LevelFile,
    tiles::{Open, TileSpec},
};

/// The bottom of the ground, which no ray reaches.
pub const DEPTHS: Plane = Plane::level(-1000.0);
const DEFAULT_THICKNESS: f64 = 0.2;
/// How many cells away a wall looks for a room.
const REACH: i32 = 16;
const DIRECTIONS: [[i32; 2]; 8] = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]];

/// One cell of one storey.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub file: &'a LevelFile,
    pub storey: u8,
    pub cell: IVec2,
}

#[derive(Clone, Copy)]
pub struct Ceiling<'a> {
    pub plane: Plane,
    pub surface: &'a str,
    /// The surface of the roof over it.
    pub above: &'a str,
}

impl<'a> Site<'a> {
    pub fn tile(self) -> Option<&'a TileSpec> {
        self.file.tile_on(self.storey, self.cell)
    }

    pub fn base(self) -> f64 {
        self.file.base(self.storey)
    }

    pub fn overhead(self) -> Self {
        Self { storey: self.storey + 1, ..self }
    }

    /// The `Open` tile of a room.
    pub fn open(self) -> Option<&'a Open> {
        ground::footing(self.file, self.tile()?)
    }

    /// A room's floor, when lifts have gone `progress` of their way.
    pub fn floor(self, progress: f64) -> Option<Plane> {
        let open = self.open()?;
        let floor = ground::floor_of(open);
        let lifted = open.lift.as_ref().map_or(0.0, |lift| (lift.to - floor.middle) * progress);
        Some(floor.raised(self.base() + lifted))
    }

    /// The underside of the slab or wall that is here.
    pub fn underside(self, progress: f64) -> Plane {
        match self.open().zip(self.floor(progress)) {
            _ if self.storey == 0 => DEPTHS,
            Some((open, floor)) => floor.raised(-open.thickness.unwrap_or(DEFAULT_THICKNESS)),
            None => Plane::level(self.base()),
        }
    }

    /// What a face with an `above` stands on, when it is seen from here.
    pub fn foot(self, progress: f64) -> f64 {
        match self.floor(progress) {
            Some(floor) => floor.middle,
            None => self.base() + self.tile().and_then(TileSpec::height).unwrap_or(0.0),
        }
    }

    /// The underside of what covers the cell.
    fn cover(self) -> Option<Plane> {
        let overhead = self.overhead();
        let is_lift = matches!(overhead.tile()?, TileSpec::Open(Open { lift: Some(_), .. }));
        (!is_lift).then(|| overhead.underside(0.0))
    }

    fn around(self, distance: i32) -> impl Iterator<Item = Self> {
        DIRECTIONS.into_iter().map(move |step| Self { cell: self.cell + IVec2::from(step) * distance, ..self })
    }

    fn nearest_rooms(self) -> Vec<Self> {
        let rooms = |distance| self.around(distance).filter(|site| site.open().is_some()).collect::<Vec<_>>();
        (1..=REACH).map(rooms).find(|rooms| !rooms.is_empty()).unwrap_or_default()
    }

    /// A room's ceiling height, if it counts for a cell that is covered or not.
    fn ceiling_height(self, is_for_covered: bool) -> Option<f64> {
        let open = self.open().filter(|open| open.ceiling.is_some() || !is_for_covered)?;
        Some(self.base() + ground::ceiling_of(open).highest())
    }

    /// The `ceiling` of a room's `Open` tile.
    fn room_ceiling(self) -> Option<Ceiling<'a>> {
        let open = self.open()?;
        let Room { roof, above, .. } = ground::open_room(open);
        Some(Ceiling { plane: ground::ceiling_of(open).raised(self.base()), surface: roof?, above })
    }

    /// The ceiling that a wall with a `height` takes from the nearest rooms.
    fn taken_ceiling(self) -> Option<Ceiling<'a>> {
        let height = self.tile().filter(|tile| tile.is_block())?.height()?;
        let ceilings = self.nearest_rooms().into_iter().filter_map(Self::room_ceiling);
        let ceiling = ceilings.max_by(|one, other| one.plane.highest().total_cmp(&other.plane.highest()))?;
        let plane = Plane::level(ceiling.plane.highest());
        (plane.middle > self.base() + height + HAIR).then_some(Ceiling { plane, ..ceiling })
    }

    fn doorway(self) -> Option<Room<'a>> {
        let TileSpec::Door(_) = self.tile()? else { return None };
        Some(ground::doorway(self.file, self.storey, self.cell, ground::open_room(self.open()?)))
    }

    pub fn ceiling(self) -> Option<Ceiling<'a>> {
        let Some(Room { ceiling, roof, above, .. }) = self.doorway() else {
            return self.room_ceiling().or_else(|| self.taken_ceiling());
        };
        let surface = if self.cover().is_some() { above } else { roof? };
        Some(Ceiling { plane: Plane::level(self.base() + ceiling), surface, above })
    }

    /// The top of a wall or a roof whose own height is `height`.
    fn up_to_cover(self, height: f64) -> Plane {
        self.cover().filter(|cover| height <= cover.highest() + HAIR).unwrap_or(Plane::level(height))
    }

    pub fn wall_top(self) -> Plane {
        if let Some(height) = self.tile().and_then(TileSpec::height) {
            return Plane::level(self.base() + height);
        }
        let is_covered = self.cover().is_some();
        let rooms = if is_covered { self.around(1).collect() } else { self.nearest_rooms() };
        let heights = rooms.into_iter().filter_map(|room| room.ceiling_height(is_covered));
        let with_no_room = self.base() + if is_covered { 0.0 } else { 1.0 };
        self.up_to_cover(heights.reduce(f64::max).unwrap_or(with_no_room))
    }

    /// The top of the roof over this cell's ceiling.
    pub fn roof_top(self, ceiling: Ceiling) -> Plane {
        let is_covered = self.cover().is_some();
        let height = |site: Self| site.ceiling_height(is_covered).or_else(|| Some(site.taken_ceiling()?.plane.middle));
        let heights = self.around(1).chain([self]).filter_map(height);
        self.up_to_cover(heights.fold(ceiling.plane.highest(), f64::max))
    }

    /// The cover at which the panel or pillar that stands here ends, if it has no height of its own.
    pub fn standing_limit(self) -> Option<Plane> {
        let has_height = self.doorway().is_some() || self.tile().and_then(TileSpec::height).is_some();
        self.cover().filter(|cover| !has_height && self.standing_top() <= cover.highest() + HAIR)
    }

    /// The top of the door, panel, pillar or pushwall that stands here.
    pub fn standing_top(self) -> f64 {
        let doorway = self.doorway().map(|doorway| doorway.ceiling);
        if let Some(height) = doorway.or(self.tile().and_then(TileSpec::height)) {
            return self.base() + height;
        }
        let cover = self.cover().map(Plane::highest);
        let heights = self.ceiling_height(cover.is_some()).into_iter().chain(cover);
        heights.reduce(f64::max).expect("it stands in a room")
    }
}
