//! Compiles a valid level file into a world.

use std::{
    collections::{BTreeMap, HashMap},
    sync::Arc,
};

use glam::IVec2;

use super::{
    Art, Finish, Fixture, Grid, Portal, Shape, Side, Slot, SurfaceId, Tile, TileId, TileKind, World,
    art::NO_FRAME,
    cells_between,
    light::Atmosphere,
    parts::{Changes, Part, PartKind},
};
use crate::level::{
    Face, LevelFile, Place, Problem, limits,
    tiles::{Along, Door, Mirror, Open, TileSpec, Wall},
};

pub fn build(file: &LevelFile, art: Art) -> Result<World, Problem> {
    let mut builder = Builder::new(file, &art, IVec2::ZERO, file.size());
    for cell in cells_between(IVec2::ZERO, builder.size - 1) {
        builder.compile_cell(cell)?;
    }
    let portals = builder.open_portals()?;
    let Builder { size, cells, tiles, parts, .. } = builder;

    let grid = Grid::new(size, &cells);
    let lifts = parts.iter().filter_map(|part| if let PartKind::Lift { to, .. } = part.kind { Some(to) } else { None });
    let highest = tiles.iter().map(Tile::highest).chain(lifts).fold(1.0, f64::max);
    let atmosphere = Arc::new(Atmosphere::new(file, &art, &grid, &tiles));
    Ok(World { grid, tiles, portals, parts, art: Arc::new(art), atmosphere, highest, changes: Changes::new(size) })
}

/// The tile that a legend character, which is no moving part, would have been given in `cell` of a built world.
pub fn lone_tile(file: &LevelFile, world: &World, cell: IVec2, character: char) -> Option<Tile> {
    let entry = file.legend.keys().position(|&other| other == character)? as Entry;
    if matches!(file.legend[&character], TileSpec::Wall(_) | TileSpec::Open(_)) || file.legend[&character].is_block() {
        return Some(world.tiles[usize::from(entry) + 1]);
    }
    let mut builder = Builder::new(file, &world.art, cell - GROUND_REACH, IVec2::splat(2 * GROUND_REACH + 1));
    // The legend's tiles depend on the whole map, so they are taken from the world.
    builder.tiles = world.tiles[..=file.legend.len()].to_vec();
    let id = builder.fixture_tile(cell, entry).ok()?;
    Some(builder.tiles[id.index()])
}

/// A fixture looks this many cells away for ground to stand on.
const GROUND_REACH: i32 = 4;

/// A legend entry, by its position in the legend.
type Entry = u16;

struct Builder<'a> {
    file: &'a LevelFile,
    art: &'a Art,
    /// The north-west corner and the size of the part of the map that is being built.
    corner: IVec2,
    size: IVec2,
    legend: Vec<&'a TileSpec>,
    by_character: BTreeMap<char, Entry>,
    /// Row by row; `None` in the void.
    entries: Vec<Option<Entry>>,
    cells: Vec<TileId>,
    tiles: Vec<Tile>,
    parts: Vec<Part>,
    /// The tiles of panels and pillars, which depend on their ground and on which way they run.
    shared: HashMap<(Entry, TileId, u8), TileId>,
    /// Lintels show the level's commonest wall unless told otherwise.
    usual_wall: Option<SurfaceId>,
}

impl<'a> Builder<'a> {
    fn new(file: &'a LevelFile, art: &'a Art, corner: IVec2, size: IVec2) -> Self {
        let legend: Vec<_> = file.legend.values().collect();
        let by_character: BTreeMap<char, Entry> = file.legend.keys().copied().zip(0..).collect();
        let mut entries = vec![None; size.element_product() as usize];
        let mut uses = vec![0; legend.len()];
        for (cell, character) in file.cells_in(corner, corner + size - 1) {
            let Some(&entry) = by_character.get(&character) else { continue };
            let local = cell - corner;
            entries[(local.y * size.x + local.x) as usize] = Some(entry);
            uses[usize::from(entry)] += 1;
        }
        let walls = legend.iter().zip(uses).filter(|(spec, _)| matches!(spec, TileSpec::Wall(_)));
        let usual_wall = walls.max_by_key(|&(_, uses)| uses).map(|(wall, _)| art.id(wall.main_surface()));
        let mut builder = Self {
            file,
            art,
            corner,
            size,
            legend,
            by_character,
            cells: vec![TileId::VOID; entries.len()],
            entries,
            tiles: Vec::new(),
            parts: Vec::new(),
            shared: HashMap::new(),
            usual_wall,
        };
        let plain = builder.legend.iter().map(|spec| builder.plain_tile(spec));
        builder.tiles = [Tile::VOID].into_iter().chain(plain).collect();
        builder
    }

    fn index(&self, cell: IVec2) -> Option<usize> {
        let local = cell - self.corner;
        (local.cmpge(IVec2::ZERO) & local.cmplt(self.size)).all().then(|| (local.y * self.size.x + local.x) as usize)
    }

    fn entry(&self, cell: IVec2) -> Option<Entry> {
        self.entries[self.index(cell)?]
    }

    fn spec(&self, cell: IVec2) -> Option<&'a TileSpec> {
        Some(self.legend[usize::from(self.entry(cell)?)])
    }

    fn surface(&self, name: &Option<String>) -> Option<SurfaceId> {
        name.as_deref().map(|name| self.art.id(name))
    }

    /// The tile of a legend entry, before its neighbours have a say.
    fn plain_tile(&self, spec: &TileSpec) -> Tile {
        let main = self.art.id(spec.main_surface());
        let slot = Slot { floor_surface: main, ..Slot::VOID };
        let block = Tile { kind: TileKind::Block { height: spec.height() }, slot, faces: [main; 4], ..Tile::VOID };
        match spec {
            TileSpec::Wall(wall) => {
                let above = self.surface(&wall.above);
                let slot = Slot { floor_surface: self.surface(&wall.top).or(above).unwrap_or(main), ..slot };
                Tile {
                    slot,
                    faces: Face::ALL.map(|face| self.surface(wall.face(face)).unwrap_or(main)),
                    above,
                    ..block
                }
            }
            TileSpec::Mirror(mirror @ Mirror { along: None, .. }) => {
                let above = self.surface(&mirror.above);
                let slot = Slot { floor_surface: above.or(self.usual_wall).unwrap_or(main), ..slot };
                Tile { slot, sides: [Side::Mirror; 4], above, ..block }
            }
            TileSpec::Pushwall(_) => block,
            TileSpec::Open(open) => {
                let (floor, ceiling) = open.heights();
                let ceiling_surface = self.surface(&open.ceiling);
                Tile {
                    kind: TileKind::Open,
                    slot: Slot { floor, ceiling, ceiling_surface: ceiling_surface.unwrap_or(SurfaceId::SKY), ..slot },
                    faces: [self.surface(&open.side).unwrap_or(main); 4],
                    above: self.surface(&open.above).or(self.usual_wall).or(ceiling_surface),
                    hurts: open.hurts.unwrap_or(0.0),
                    ..Tile::VOID
                }
            }
            // The ground of last resort, for a fixture with no open cell anywhere near.
            _ => Tile { kind: TileKind::Open, ..block },
        }
    }

    fn add_tile(&mut self, tile: Tile, cell: IVec2) -> Result<TileId, Problem> {
        if self.parts.len() > limits::MOVING_PARTS || self.tiles.len() >= usize::from(u16::MAX) {
            let message =
                format!("the level passes the limit of {} doors and other moving parts", limits::MOVING_PARTS);
            return Err(Problem::error(Place::cell(cell), message).in_cell(cell));
        }
        self.tiles.push(tile);
        Ok(TileId(self.tiles.len() as u16 - 1))
    }

    fn add_part(&mut self, kind: PartKind, spec: &TileSpec, tile: Tile, cell: IVec2) -> Result<TileId, Problem> {
        let name = spec.name().map(String::from);
        let part = Some(self.parts.len() as u16);
        self.parts.push(Part { kind, name, first: cell, last: cell, tile: TileId(self.tiles.len() as u16) });
        self.add_tile(Tile { part, ..tile }, cell)
    }

    fn compile_cell(&mut self, cell: IVec2) -> Result<(), Problem> {
        let (Some(index), Some(entry)) = (self.index(cell), self.entry(cell)) else { return Ok(()) };
        let spec = self.legend[usize::from(entry)];
        let plain = TileId(entry + 1);
        self.cells[index] = match spec {
            TileSpec::Open(Open { lift: Some(_), .. }) if self.cells[index] != TileId::VOID => return Ok(()),
            TileSpec::Open(open @ Open { lift: Some(lift), .. }) => {
                let kind = PartKind::Lift { from: open.heights().0, to: lift.to };
                let id = self.add_part(kind, spec, self.tiles[plain.index()], cell)?;
                self.spread_lift(cell, id);
                id
            }
            TileSpec::Wall(_) | TileSpec::Open(_) | TileSpec::Mirror(Mirror { along: None, .. }) => plain,
            TileSpec::Pushwall(wall) => {
                let ground = self.ground(cell, spec);
                let mut tile = self.tiles[plain.index()];
                tile.slot.floor = self.tiles[ground.index()].slot.floor;
                let kind = PartKind::Pushwall { distance: wall.distance.unwrap_or(2), covered: vec![(cell, ground)] };
                let id = self.add_part(kind, spec, tile, cell)?;
                self.tiles.extend([tile; 2]);
                id
            }
            _ => self.fixture_tile(cell, entry)?,
        };
        Ok(())
    }

    fn fixture_tile(&mut self, cell: IVec2, entry: Entry) -> Result<TileId, Problem> {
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
        let fixture = Fixture { shape, finish, surface: self.art.id(spec.main_surface()), top: spec.height() };
        let tile = Tile { fixture: Some(fixture), ..self.tiles[ground.index()] };
        match spec {
            TileSpec::Door(door) => {
                let tile = Tile { fixture: Some(Fixture { top: None, ..fixture }), ..self.doorway(cell, tile, door) };
                let key = door.key.as_ref().map(|key| key.name().to_owned());
                self.add_part(PartKind::Door { key }, spec, tile, cell)
            }
            TileSpec::Mirror(Mirror { name: Some(_), .. }) => {
                self.add_part(PartKind::Mirror { along }, spec, tile, cell)
            }
            _ => {
                let key = (entry, ground, along as u8);
                let id = self.shared.get(&key).copied().map_or_else(|| self.add_tile(tile, cell), Ok)?;
                self.shared.insert(key, id);
                Ok(id)
            }
        }
    }

    /// Gives a door's cell a lintel, in the stone of the wall beside it, wherever something higher adjoins it.
    fn doorway(&self, cell: IVec2, mut tile: Tile, door: &Door) -> Tile {
        let beside =
            Face::ALL.map(|face| self.entry(cell + face.outward()).map(|entry| &self.tiles[usize::from(entry) + 1]));
        let stone = Face::ALL.into_iter().find_map(|face| match self.spec(cell + face.outward())? {
            TileSpec::Wall(Wall { above: Some(above), .. }) => Some(self.art.id(above)),
            wall @ (TileSpec::Wall(_) | TileSpec::Pushwall(_)) => Some(self.art.id(wall.main_surface())),
            _ => None,
        });
        tile.above = self.surface(&door.above).or(stone).or(tile.above).or(Some(tile.slot.floor_surface));
        let usual = if tile.slot.is_roofed() { tile.slot.ceiling } else { f64::INFINITY }.min(tile.slot.floor + 1.0);
        tile.slot.ceiling = door.height.unwrap_or(usual).max(tile.slot.floor);
        let rooms =
            || beside.into_iter().flatten().filter(|other| other.kind == TileKind::Open).map(|other| other.slot);
        if rooms().any(|room| room.ceiling > tile.slot.ceiling) {
            tile.slot.ceiling_surface = tile.above.unwrap_or(tile.slot.floor_surface);
        } else if !tile.slot.is_roofed()
            && let Some(room) = rooms().find(Slot::is_roofed)
        {
            tile.slot.ceiling_surface = room.ceiling_surface;
        }
        tile
    }

    /// Gives all touching cells of one lift its tile.
    fn spread_lift(&mut self, start: IVec2, id: TileId) {
        let entry = self.entry(start);
        let mut pending = vec![start];
        let mut first = start;
        let mut last = start;
        while let Some(cell) = pending.pop() {
            if let Some(index) =
                self.index(cell).filter(|&index| self.entries[index] == entry && self.cells[index] != id)
            {
                self.cells[index] = id;
                first = first.min(cell);
                last = last.max(cell);
                pending.extend(Face::ALL.map(|face| cell + face.outward()));
            }
        }
        if let Some(part) = self.parts.last_mut() {
            part.first = first;
            part.last = last;
        }
    }

    /// The open tile that a fixture stands on: the author's choice, or the commonest one beside it, or a near one.
    fn ground(&self, cell: IVec2, spec: &TileSpec) -> TileId {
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
        TileId(entry.or(self.entry(cell)).map_or(0, |entry| entry + 1))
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

    fn open_portals(&mut self) -> Result<Vec<Portal>, Problem> {
        let mut portals = Vec::new();
        for spec in &self.file.portals {
            for (entry, exit) in [(spec.from, spec.to), (spec.to, spec.from)] {
                let [Some(wall), Some(before), Some(beyond)] =
                    [entry.cell, entry.front(), exit.front()].map(|cell| self.index(cell))
                else {
                    continue;
                };
                let tile_at = |index: usize| self.tiles[self.cells[index].index()];
                let mut tile = tile_at(wall);
                let rise = tile_at(beyond).slot.floor - tile_at(before).slot.floor;
                tile.sides[entry.face as usize] = Side::Portal(portals.len() as u16);
                tile.faces[entry.face as usize] = self.art.id(spec.frame.as_deref().unwrap_or(NO_FRAME));
                self.cells[wall] = self.add_tile(tile, entry.cell)?;
                portals.push(Portal { entry, exit, rise });
            }
        }
        Ok(portals)
    }
}
