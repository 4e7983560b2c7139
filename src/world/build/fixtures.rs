//! Compiles what stands on a floor: doors, panels and pillars.

use glam::{DVec2, IVec2};

use super::storey::{Builder, Entry};
use crate::{
    level::{
        Face, Problem,
        tiles::{Along, Door, Mirror, Open, TileSpec, Wall},
    },
    world::{Finish, Fixture, Shape, Tile, TileId, layer::LEVEL, parts::PartKind},
};

/// A fixture looks this many cells away for ground to stand on.
pub const GROUND_REACH: i32 = 4;

impl Builder<'_> {
    pub(super) fn fixture_tile(&mut self, cell: IVec2, entry: Entry) -> Result<TileId, Problem> {
        let spec = self.legend[usize::from(entry)];
        let (given, finish) = match spec {
            TileSpec::Door(door) => (door.along, Finish::Opaque),
            TileSpec::Mirror(mirror) => (mirror.along, Finish::Mirror),
            TileSpec::Thin(panel) => (panel.along, Finish::Opaque),
            TileSpec::Grate(panel) | TileSpec::Glass(panel) => (panel.along, Finish::SeeThrough),
            _ => (Some(Along::EastWest), Finish::Opaque),
        };
        let along = given.unwrap_or_else(|| self.run_of_wall(cell));
        let ground = self.ground(cell, spec);
        let shape = match spec {
            TileSpec::Pillar(pillar) => Shape::Pillar { radius: pillar.radius.unwrap_or(0.25) },
            _ => Shape::Panel { along, slid: 0.0 },
        };
        let surface = self.art.id(spec.main_surface());
        let top = spec.height().map(|height| self.raised(height));
        let fixture = Fixture { shape, finish, surface, foot: self.plain(ground).slot.floor, top };
        let tile = Tile { fixture: Some(fixture), ..*self.plain(ground) };
        match spec {
            TileSpec::Door(door) => {
                let mut tile = self.doorway(cell, tile, door);
                tile.fixture = Some(Fixture { top: Some(tile.slot.ceiling), ..fixture });
                let key = door.key.as_ref().map(|key| key.name().to_owned());
                self.add_part(PartKind::Door { key }, spec, tile, cell)
            }
            TileSpec::Mirror(Mirror { name: Some(_), .. }) => {
                self.add_part(PartKind::Mirror { along }, spec, tile, cell)
            }
            _ => self.share(cell, entry, ground, along as u8, tile),
        }
    }

    /// Gives a door's cell a lintel, in the stone of the wall beside it, wherever something higher adjoins it.
    fn doorway(&self, cell: IVec2, mut tile: Tile, door: &Door) -> Tile {
        let beside = Face::ALL.map(|face| self.entry(cell + face.outward()));
        let stone = Face::ALL.into_iter().find_map(|face| match self.spec(cell + face.outward())? {
            TileSpec::Wall(Wall { above: Some(above), .. }) => Some(self.art.id(above)),
            wall @ (TileSpec::Wall(_) | TileSpec::Pushwall(_)) => Some(self.art.id(wall.main_surface())),
            _ => None,
        });
        tile.above = self.surface(&door.above).or(stone).or(tile.above).or(Some(tile.slot.floor_surface));
        let usual = if tile.slot.is_roofed() { tile.slot.ceiling } else { f64::INFINITY }.min(tile.slot.floor + 1.0);
        tile.slot.ceiling = door.height.map_or(usual, |height| self.raised(height)).max(tile.slot.floor);
        tile.relief.ceiling_slope = DVec2::ZERO;
        let is_room = |entry: &Entry| matches!(self.legend[usize::from(*entry)], TileSpec::Open(_));
        let rooms = || beside.into_iter().flatten().filter(is_room).map(|entry| self.plain(entry));
        let cover = self.file.tile_on(self.storey + 1, cell);
        let is_covered = cover.is_some_and(|cover| !matches!(cover, TileSpec::Open(Open { lift: Some(_), .. })));
        if is_covered || rooms().any(|room| room.ceiling().highest() > tile.slot.ceiling + LEVEL) {
            tile.slot.ceiling_surface = tile.above.unwrap_or(tile.slot.floor_surface);
        } else if !tile.slot.is_roofed()
            && let Some(room) = rooms().find(|room| room.slot.is_roofed())
        {
            tile.slot.ceiling_surface = room.slot.ceiling_surface;
        }
        tile
    }

    /// The open entry that a fixture stands on: the author's choice, or the commonest one beside it, or a near one.
    pub(super) fn ground(&self, cell: IVec2, spec: &TileSpec) -> Entry {
        let is_ground =
            |entry: &Entry| matches!(self.legend[usize::from(*entry)], TileSpec::Open(Open { lift: None, .. }));
        let around = |reach: i32| {
            let found = Face::ALL.map(|face| self.entry(cell + face.outward() * reach).filter(is_ground));
            found.into_iter().flatten().max_by_key(|&entry| found.iter().filter(|&&other| other == Some(entry)).count())
        };
        let chosen = spec.on().and_then(|on| self.by_character.get(&on).copied());
        let entry = chosen
            .or_else(|| (1..=GROUND_REACH).find_map(around))
            .or_else(|| (0..self.legend.len() as Entry).find(is_ground));
        entry.or(self.entry(cell)).unwrap_or(0)
    }

    /// The way that a panel must run to join the walls on either side of it.
    fn run_of_wall(&self, cell: IVec2) -> Along {
        let firmness = |step: IVec2| match self.spec(cell + step) {
            Some(TileSpec::Open(_)) => 0,
            Some(spec) if spec.is_block() => 3,
            _ => 2,
        };
        let (east_west, north_south) = ([IVec2::X, IVec2::Y].map(|step| firmness(step) + firmness(-step))).into();
        if east_west >= north_south { Along::EastWest } else { Along::NorthSouth }
    }
}
