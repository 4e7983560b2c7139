//! A compiled tile, and the air that a ray finds in it.

use glam::DVec2;

use super::{Finish, Fixture, Incline, Shape, SurfaceId, layer::LEVEL};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TileId(pub u16);

impl TileId {
    pub const VOID: Self = Self(0);

    pub fn index(self) -> usize {
        self.0.into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TileKind {
    Void,
    Open,
    /// Without a `height`, a block reaches the ceiling height of the cell it is seen from.
    Block {
        height: Option<f64>,
    },
}

/// What one face of a block does to a ray.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Solid,
    Mirror,
    /// An index into the world's portals.
    Portal(u16),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tile {
    pub kind: TileKind,
    /// An open tile's floor and ceiling. For a block, only `floor_surface` counts: it is the top.
    pub slot: Slot,
    /// By `Face`: a block's faces, the frame of its mirror or portal, or the step up to an open tile's floor.
    pub faces: [SurfaceId; 4],
    pub sides: [Side; 4],
    /// An open tile's lintel, or what covers a block from one unit above the floor.
    pub above: Option<SurfaceId>,
    /// What stands inside an open cell.
    pub fixture: Option<Fixture>,
    /// An index into the world's moving parts.
    pub part: Option<u16>,
    /// Health lost each second by a player who stands here.
    pub hurts: f64,
    pub relief: Relief,
}

/// What a tile needs besides, in a level with storeys or slopes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Relief {
    pub storey: u8,
    pub base: f64,
    /// With these, the slot's heights are those at the middle of the cell.
    pub floor_slope: DVec2,
    pub ceiling_slope: DVec2,
    /// Of an open tile's slab.
    pub thickness: f64,
    pub underside: SurfaceId,
    /// How high its roof is, or it itself if it is a wall with no height.
    pub reach: Reach,
    pub roof: SurfaceId,
    pub is_lift: bool,
}

impl Relief {
    pub const NONE: Self = Self {
        storey: 0,
        base: 0.0,
        floor_slope: DVec2::ZERO,
        ceiling_slope: DVec2::ZERO,
        thickness: 0.0,
        underside: SurfaceId::SKY,
        reach: Reach { open: 0.0, covered: 0.0 },
        roof: SurfaceId::SKY,
        is_lift: false,
    };
}

/// A height that comes from the rooms around.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reach {
    /// With nothing over it on the next storey.
    pub open: f64,
    /// The least that it is with something there.
    pub covered: f64,
}

impl Reach {
    /// The top, given the underside of what covers it.
    pub fn under(self, cover: Option<Incline>) -> Incline {
        match cover {
            None => Incline::level(self.open),
            Some(cover) if cover.highest() >= self.covered - LEVEL => cover,
            Some(_) => Incline::level(self.covered),
        }
    }
}

impl Tile {
    pub const VOID: Self = Self {
        kind: TileKind::Void,
        slot: Slot::VOID,
        faces: [SurfaceId::SKY; 4],
        sides: [Side::Solid; 4],
        above: None,
        fixture: None,
        part: None,
        hurts: 0.0,
        relief: Relief::NONE,
    };

    /// The heights of its floor or top, and of its ceiling, at the middle of the cell.
    #[inline(always)]
    pub fn gap(&self) -> (f64, f64) {
        match self.kind {
            TileKind::Void => (f64::NEG_INFINITY, f64::INFINITY),
            TileKind::Open if self.slot.is_roofed() => (self.slot.floor, self.slot.ceiling),
            TileKind::Open => (self.slot.floor, f64::INFINITY),
            TileKind::Block { height } => (height.unwrap_or(f64::INFINITY), f64::INFINITY),
        }
    }

    pub fn floor(&self) -> Incline {
        Incline { middle: self.slot.floor, slope: self.relief.floor_slope }
    }

    /// Under the sky too.
    pub fn ceiling(&self) -> Incline {
        Incline { middle: self.slot.ceiling, slope: self.relief.ceiling_slope }
    }

    /// Among storeys, about how high its floor or its top is.
    pub fn top(&self) -> f64 {
        if self.kind == (TileKind::Block { height: None }) { self.relief.reach.open } else { self.gap().0 }
    }

    /// The bottom of its slab or block. The ground has none.
    pub fn underside(&self) -> Incline {
        match self.kind {
            _ if self.relief.storey == 0 => Incline::level(f64::NEG_INFINITY),
            TileKind::Open => Incline { middle: self.slot.floor - self.relief.thickness, ..self.floor() },
            _ => Incline::level(self.relief.base),
        }
    }

    /// The height of the highest floor, ceiling, roof or fixture in it.
    pub fn highest(&self) -> f64 {
        let fixture = self.fixture.and_then(|fixture| fixture.top).unwrap_or(0.0);
        let tops = [self.ceiling().highest(), self.floor().highest(), self.gap().0, self.relief.reach.open, fixture];
        tops.into_iter().filter(|top| top.is_finite()).fold(0.0, f64::max)
    }

    /// The same open tile, with a pushwall on it whose north-west corner is at `corner` from the cell's.
    pub fn with_pushwall(self, corner: DVec2, surface: SurfaceId) -> Self {
        let shape = Shape::Block { corner };
        let fixture = Fixture { shape, finish: Finish::Opaque, surface, foot: self.slot.floor, top: None };
        Self { fixture: Some(fixture), ..self }
    }

    pub fn is_block(&self) -> bool {
        matches!(self.kind, TileKind::Block { .. })
    }

    /// How high a block's mirror, portal or face picture reaches when seen from a floor at `floor`.
    pub fn opening_top(&self, floor: f64) -> f64 {
        if self.above.is_some() { floor + 1.0 } else { f64::INFINITY }
    }
}

/// The air that a ray travels through: a floor below it, and a ceiling or the sky above.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slot {
    pub floor: f64,
    /// Under the sky too: it is how high the walls around reach.
    pub ceiling: f64,
    pub floor_surface: SurfaceId,
    pub ceiling_surface: SurfaceId,
    /// The ray is passing over a building, and cannot enter its rooms.
    pub on_roof: bool,
}

impl Slot {
    pub const VOID: Self = Self {
        floor: 0.0,
        ceiling: 1.0,
        floor_surface: SurfaceId::SKY,
        ceiling_surface: SurfaceId::SKY,
        on_roof: false,
    };

    #[inline(always)]
    pub fn is_roofed(&self) -> bool {
        self.ceiling_surface != SurfaceId::SKY
    }

    /// The air that a ray in this slot finds in `tile`.
    #[inline(always)]
    pub fn enter(&self, tile: &Tile) -> Self {
        let floor_surface = tile.slot.floor_surface;
        match tile.kind {
            TileKind::Open if self.on_roof => self.roof_of(tile).unwrap_or(tile.slot),
            TileKind::Open => tile.slot,
            TileKind::Block { height: Some(floor) } => Self { floor, floor_surface, ..*self },
            TileKind::Block { height: None } => Self { floor: self.ceiling, floor_surface, on_roof: true, ..*self },
            TileKind::Void => Self { floor: self.floor.min(0.0), ceiling: self.ceiling, ..Self::VOID },
        }
    }

    /// The air above a roofed `tile` that is seen from under the sky. The roof is as high as the walls beside it.
    #[inline(always)]
    pub fn roof_of(&self, tile: &Tile) -> Option<Self> {
        let floor_surface = tile.above.filter(|_| !self.is_roofed() && tile.slot.is_roofed())?;
        let height = self.ceiling.max(tile.slot.ceiling);
        Some(Self { floor: height, ceiling: height, floor_surface, on_roof: true, ..Self::VOID })
    }

    pub fn raised(self, rise: f64) -> Self {
        Self { floor: self.floor + rise, ceiling: self.ceiling + rise, ..self }
    }
}
