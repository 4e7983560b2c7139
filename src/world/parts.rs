//! The parts of a world that move: doors, lifts, turning mirrors and pushwalls.

use std::sync::atomic::{AtomicU64, Ordering};

use glam::{DVec2, IVec2};

use super::{Finish, Fixture, Shape, Tile, TileId, TileKind, World, cells_between};
use crate::level::{Face, tiles::Along};

#[derive(Clone, Debug)]
pub struct Part {
    pub kind: PartKind,
    pub name: Option<String>,
    /// The corners of the rectangle of cells that it starts in.
    pub first: IVec2,
    pub last: IVec2,
    /// A tile that no other part shares.
    pub tile: TileId,
}

#[derive(Clone, Debug)]
pub enum PartKind {
    Door {
        key: Option<String>,
    },
    Lift {
        from: f64,
        to: f64,
    },
    Mirror {
        along: Along,
    },
    /// The two tiles after its own are spare, for the cells that it straddles as it slides.
    Pushwall {
        distance: u8,
        /// The cells that it now stands in, with the tiles that they show once it has gone.
        covered: Vec<(IVec2, TileId)>,
    },
}

impl Part {
    /// Whether it is a door that opens to anyone: it has no key and no name.
    pub fn is_plain_door(&self) -> bool {
        matches!(self.kind, PartKind::Door { key: None }) && self.name.is_none()
    }

    /// Whether it is a pushwall that stands in `cell`, wholly or partly.
    pub fn covers(&self, cell: IVec2) -> bool {
        matches!(&self.kind, PartKind::Pushwall { covered, .. } if covered.iter().any(|&(under, _)| under == cell))
    }

    /// Whether it changes this tile as it moves.
    pub fn owns(&self, tile: TileId) -> bool {
        let spares = if matches!(self.kind, PartKind::Pushwall { .. }) { 2 } else { 0 };
        (self.tile.index()..=self.tile.index() + spares).contains(&tile.index())
    }
}

impl World {
    /// The moving part in a cell, with its index.
    pub fn part_at(&self, cell: IVec2) -> Option<(usize, &Part)> {
        let index = usize::from(self.tile(cell).part?);
        Some((index, &self.parts[index]))
    }

    /// Sets a door, lift or mirror `progress` of the way, from 0 to 1, to its other position.
    pub fn move_part(&mut self, index: usize, progress: f64) {
        let part = &self.parts[index];
        let tile = &mut self.tiles[part.tile.index()];
        match (&part.kind, tile.fixture.as_mut().map(|fixture| &mut fixture.shape)) {
            (PartKind::Door { .. }, Some(Shape::Panel { slid, .. })) => *slid = progress,
            (PartKind::Mirror { along: rest }, Some(Shape::Panel { along, .. })) => {
                *along = if progress < 0.5 { *rest } else { rest.quarter_turned() };
            }
            (PartKind::Lift { from, to }, _) => tile.slot.floor = from + (to - from) * progress,
            _ => {}
        }
        self.changes.touch(part.first, part.last);
    }

    /// Whether a pushwall on a floor at `floor` could slide into `cell`, bodies aside.
    pub fn has_room_for_pushwall(&self, cell: IVec2, floor: f64) -> bool {
        let tile = self.tile(cell);
        tile.kind == TileKind::Open && tile.fixture.is_none() && tile.part.is_none() && tile.slot.floor == floor
    }

    /// The height of the floor that a pushwall slides on.
    pub fn floor_under_pushwall(&self, index: usize) -> f64 {
        self.tiles[self.parts[index].tile.index()].slot.floor
    }

    /// Takes a pushwall off the map, until [`Self::place_pushwall`].
    pub fn remove_pushwall(&mut self, index: usize) {
        let PartKind::Pushwall { covered, .. } = &mut self.parts[index].kind else { return };
        for (cell, ground) in covered.drain(..) {
            self.grid.set(cell, ground);
            self.changes.touch(cell, cell);
        }
    }

    /// Puts a pushwall `travel` cells from its start, towards the side `towards`.
    pub fn place_pushwall(&mut self, index: usize, towards: Face, travel: f64) {
        let part = &mut self.parts[index];
        let PartKind::Pushwall { covered, .. } = &mut part.kind else { return };
        let step = towards.outward();
        let between = travel.fract();
        let behind = part.first + step * travel as i32;
        let cells = [(behind, between), (behind + step, between - 1.0)];
        for (spare, (cell, offset)) in (1..).zip(cells).take(if between == 0.0 { 1 } else { 2 }) {
            let ground = self.grid.tile(cell);
            let mut id = part.tile;
            if between != 0.0 {
                let shape = Shape::Block { corner: towards.normal() * DVec2::splat(offset) };
                let surface = self.tiles[id.index()].faces[0];
                let fixture = Some(Fixture { shape, finish: Finish::Opaque, surface, top: None });
                id.0 += spare;
                self.tiles[id.index()] = Tile { fixture, ..self.tiles[ground.index()] };
            }
            covered.push((cell, ground));
            self.grid.set(cell, id);
            self.changes.touch(cell, cell);
        }
    }
}

/// When each region of the map last changed, so that shadows and frames are redone only when they must be.
#[derive(Clone)]
pub struct Changes {
    regions: IVec2,
    stamps: Vec<u64>,
    pub latest: u64,
}

const REGION: i32 = 2;

/// A number that no other world or change has had.
fn fresh_stamp() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Changes {
    pub fn new(size: IVec2) -> Self {
        let regions = size / REGION + 1;
        let latest = fresh_stamp();
        Self { regions, stamps: vec![latest; regions.element_product() as usize], latest }
    }

    fn indices(&self, first: IVec2, last: IVec2) -> impl Iterator<Item = usize> + use<> {
        let [first, last] = [first, last].map(|cell| (cell / REGION).clamp(IVec2::ZERO, self.regions - 1));
        let width = self.regions.x;
        cells_between(first, last).map(move |region| (region.y * width + region.x) as usize)
    }

    pub fn touch(&mut self, first: IVec2, last: IVec2) {
        self.latest = fresh_stamp();
        self.indices(first, last).for_each(|index| self.stamps[index] = self.latest);
    }

    /// The latest change in a rectangle of cells.
    pub fn latest_in(&self, first: IVec2, last: IVec2) -> u64 {
        self.indices(first, last).map(|index| self.stamps[index]).max().unwrap_or(self.latest)
    }
}
