//! A level with storeys or slopes as a plain union of solids, which may overlap.

use glam::{DVec2, DVec3, IVec2};

use super::{
    fixture::Fixture,
    ground,
    heights::{DEPTHS, Site},
    plane::{HAIR, Plane},
    ray::SKY,
};
use crate::level::{Face, LevelFile, tiles::TileSpec};

/// All of a cell that lies between two planes. A roof may have no thickness.
#[derive(Clone, Copy)]
pub struct Solid<'a> {
    pub storey: u8,
    pub bottom: Plane,
    pub top: Plane,
    pub bottom_surface: &'a str,
    pub top_surface: &'a str,
    pub sides: Sides<'a>,
}

#[derive(Clone, Copy)]
pub enum Sides<'a> {
    /// One surface, repeated from the storey's base.
    Plain(&'a str),
    /// One surface, repeated from 0.
    Pushwall(&'a str),
    /// The faces of a wall or a block mirror.
    Block,
}

impl Solid<'_> {
    /// Of two tops or faces that coincide, that of the greater rank shows.
    pub fn rank(&self) -> (bool, u8) {
        (!matches!(self.sides, Sides::Pushwall(_)), self.storey)
    }

    /// Whether it holds a point, when it has grown by `margin`. The point's x and y count from the cell's middle.
    pub fn holds(&self, point: DVec3, margin: f64) -> bool {
        self.bottom.at(point.truncate()) - margin < point.z && point.z < self.top.at(point.truncate()) + margin
    }
}

/// A panel or a pillar, and the part of the cell's height that it has.
#[derive(Clone, Copy)]
pub struct Standing<'a> {
    pub storey: u8,
    pub fixture: Fixture<'a>,
    pub floor: Plane,
    /// The cover that it ends at, or else the next floor up that has a panel or pillar of its own.
    pub limit: Option<Plane>,
}

impl Standing<'_> {
    /// Whether a point is on its part of the cell's height. The point's x and y count from the cell's middle.
    pub fn spans(&self, point: DVec3) -> bool {
        let is_under = |plane: Plane| point.z < plane.at(point.truncate());
        !is_under(self.floor) && self.limit.is_none_or(is_under)
    }
}

/// All that the storeys put in one cell, from the ground up.
#[derive(Default)]
pub struct Column<'a> {
    pub solids: Vec<Solid<'a>>,
    pub standing: Vec<Standing<'a>>,
}

impl<'a> Column<'a> {
    fn new(file: &'a LevelFile, cell: IVec2, progress: f64) -> Self {
        let mut column = Self::default();
        for storey in 0..=file.storeys.len() as u8 {
            let site = Site { file, storey, cell };
            column.add_wall(site);
            column.add_room(site, progress);
            column.add_roof(site);
        }
        column
    }

    fn add_wall(&mut self, site: Site<'a>) {
        let Site { file, storey, cell } = site;
        let Some(block) = ground::block(file, storey, cell, Face::East).filter(|_| site.open().is_none()) else {
            return;
        };
        self.solids.push(Solid {
            storey,
            bottom: site.underside(0.0),
            top: site.wall_top(),
            bottom_surface: block.top,
            top_surface: block.top,
            sides: Sides::Block,
        });
    }

    /// Adds a room's floor, and what stands on it.
    fn add_room(&mut self, site: Site<'a>, progress: f64) {
        let (Some(tile), Some(open), Some(floor)) = (site.tile(), site.open(), site.floor(progress)) else { return };
        let storey = site.storey;
        let room = ground::open_room(open);
        self.solids.push(Solid {
            storey,
            bottom: site.underside(progress),
            top: floor,
            bottom_surface: open.underside.as_deref().unwrap_or(room.side),
            top_surface: room.ground,
            sides: Sides::Plain(room.side),
        });
        match tile {
            TileSpec::Open(_) => {}
            TileSpec::Pushwall(_) => self.solids.push(Solid {
                storey,
                bottom: floor,
                top: Plane::level(site.standing_top()),
                bottom_surface: tile.main_surface(),
                top_surface: tile.main_surface(),
                sides: Sides::Pushwall(tile.main_surface()),
            }),
            _ => {
                if let Some(below) = self.standing.last_mut() {
                    below.limit = below.limit.or(Some(floor));
                }
                let fixture = Fixture { tile, foot: floor.middle, top: site.standing_top() };
                self.standing.push(Standing { storey, fixture, floor, limit: site.standing_limit() });
            }
        }
    }

    fn add_roof(&mut self, site: Site<'a>) {
        let Some(ceiling) = site.ceiling() else { return };
        self.solids.push(Solid {
            storey: site.storey,
            bottom: ceiling.plane,
            top: site.roof_top(ceiling),
            bottom_surface: ceiling.surface,
            top_surface: ceiling.above,
            sides: Sides::Plain(ceiling.above),
        });
    }

    /// Whether a point is in or on a solid. Its x and y count from the cell's middle.
    pub fn buries(&self, point: DVec3) -> bool {
        self.solids.iter().any(|solid| solid.holds(point, HAIR))
    }
}

pub struct Solids<'a> {
    pub file: &'a LevelFile,
    /// How far every door and lift has gone.
    pub progress: f64,
    size: IVec2,
    /// Row by row.
    columns: Vec<Column<'a>>,
    beyond: Column<'a>,
}

impl<'a> Solids<'a> {
    pub fn new(file: &'a LevelFile, progress: f64) -> Self {
        let size = file.size();
        let mut columns: Vec<_> = cells(size).map(|cell| Column::new(file, cell, progress)).collect();
        let top = Plane::level(sky_top(file, &columns));
        let sides = Sides::Plain(SKY);
        let sky = Solid { storey: 0, bottom: DEPTHS, top, bottom_surface: SKY, top_surface: SKY, sides };
        for (cell, column) in cells(size).zip(&mut columns) {
            if file.tile_on(0, cell).is_none() {
                column.solids.insert(0, sky);
            }
        }
        Self { file, progress, size, columns, beyond: Column { solids: vec![sky], standing: Vec::new() } }
    }

    pub fn column(&self, cell: IVec2) -> &Column<'a> {
        let is_on_the_map = cell.cmpge(IVec2::ZERO).all() && cell.cmplt(self.size).all();
        if is_on_the_map { &self.columns[(cell.y * self.size.x + cell.x) as usize] } else { &self.beyond }
    }

    pub fn site(&self, storey: u8, cell: IVec2) -> Site<'a> {
        Site { file: self.file, storey, cell }
    }

    /// The height of a storey's floor at a point, or its base where it has none.
    pub fn floor_at(&self, storey: u8, point: DVec2) -> f64 {
        let site = self.site(storey, point.floor().as_ivec2());
        site.floor(self.progress).map_or(site.base(), |floor| floor.at(point - point.floor() - 0.5))
    }
}

/// Every cell of a map, row by row.
pub fn cells(size: IVec2) -> impl Iterator<Item = IVec2> {
    (0..size.y).flat_map(move |y| (0..size.x).map(move |x| IVec2::new(x, y)))
}

/// Where the sky begins under the void: below everything that the maps hold, and at 0 at the highest.
fn sky_top(file: &LevelFile, columns: &[Column]) -> f64 {
    let mut lowest = 0.0_f64;
    for (cell, column) in cells(file.size()).zip(columns) {
        for solid in &column.solids {
            let site = Site { file, storey: solid.storey, cell };
            let underside = (solid.storey > 0).then_some(solid.bottom);
            let planes = [Some(solid.top), underside, site.floor(0.0), site.floor(1.0)];
            lowest = planes.into_iter().flatten().map(Plane::lowest).fold(lowest.min(site.base()), f64::min);
        }
    }
    lowest
}
