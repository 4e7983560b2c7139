//! Compiles the map of one storey into tiles.

use std::collections::{BTreeMap, HashMap};

use glam::{DVec2, IVec2};

use super::{Shared, heights::Ceilings, portal_ends};
use crate::{
    level::{
        Face, LevelFile, Place, Problem, limits,
        tiles::{Mirror, Open, Slope, TileSpec},
    },
    world::{
        Art, Side, Slot, SurfaceId, Tile, TileId, TileKind,
        art::NO_FRAME,
        cells_between,
        parts::{Part, PartKind},
        stack::rounded,
        tile::Relief,
    },
};

/// A legend entry, by its position in the legend.
pub type Entry = u16;

/// All that tells apart the tiles of one entry: the ground's entry, which way it runs, its roof and its heights.
type Variant = (Entry, Entry, u8, [SurfaceId; 2], [u64; 3]);

pub struct Builder<'a> {
    pub(super) file: &'a LevelFile,
    pub(super) art: &'a Art,
    shared: &'a mut Shared,
    pub(super) storey: u8,
    pub(super) is_stacked: bool,
    /// The north-west corner and the size of the part of the map that is being built.
    corner: IVec2,
    size: IVec2,
    pub(super) legend: Vec<&'a TileSpec>,
    pub(super) by_character: BTreeMap<char, Entry>,
    /// The tile of each entry, before its neighbours have a say.
    plain: Vec<Tile>,
    /// Row by row; `None` in the void.
    entries: Vec<Option<Entry>>,
    pub(super) ceilings: Ceilings,
    cells: Vec<TileId>,
    variants: HashMap<Variant, TileId>,
    /// The last variant of each entry. Most cells are like that one, and comparing is quicker than hashing.
    latest: Vec<Option<(Variant, TileId)>>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(
        file: &'a LevelFile,
        art: &'a Art,
        shared: &'a mut Shared,
        storey: u8,
        corner: IVec2,
        size: IVec2,
    ) -> Self {
        let by_character: BTreeMap<char, Entry> = file.legend.keys().copied().zip(0..).collect();
        let mut entries = vec![None; size.element_product() as usize];
        for (cell, character) in file.cells_in(storey, corner, corner + size - 1) {
            let local = cell - corner;
            entries[(local.y * size.x + local.x) as usize] = by_character.get(&character).copied();
        }
        let mut builder = Self {
            file,
            art,
            shared,
            storey,
            is_stacked: file.is_stacked(),
            corner,
            size,
            legend: file.legend.values().collect(),
            by_character,
            plain: Vec::new(),
            cells: vec![TileId::VOID; entries.len()],
            entries,
            ceilings: Ceilings::default(),
            variants: HashMap::new(),
            latest: vec![None; file.legend.len()],
        };
        builder.plain = builder.legend.iter().map(|spec| builder.plain_tile(spec)).collect();
        builder
    }

    /// The tile of each cell, row by row.
    pub fn compile(mut self) -> Result<Vec<TileId>, Problem> {
        if self.is_stacked {
            self.find_ceilings();
        }
        for cell in self.all_cells() {
            self.compile_cell(cell)?;
        }
        self.open_portals()?;
        Ok(self.cells)
    }

    /// The tile of one cell, had the map given it `character`.
    pub fn compile_one(mut self, cell: IVec2, character: char) -> Option<TileId> {
        let index = self.index(cell)?;
        self.entries[index] = self.by_character.get(&character).copied();
        if self.is_stacked {
            self.find_ceilings();
        }
        self.compile_cell(cell).ok()?;
        Some(self.cells[index])
    }

    pub(super) fn all_cells(&self) -> impl Iterator<Item = IVec2> + use<> {
        cells_between(self.corner, self.corner + self.size - 1)
    }

    pub(super) fn index(&self, cell: IVec2) -> Option<usize> {
        let local = cell - self.corner;
        (local.cmpge(IVec2::ZERO) & local.cmplt(self.size)).all().then(|| (local.y * self.size.x + local.x) as usize)
    }

    pub(super) fn entry(&self, cell: IVec2) -> Option<Entry> {
        self.entries[self.index(cell)?]
    }

    pub(super) fn spec(&self, cell: IVec2) -> Option<&'a TileSpec> {
        Some(self.legend[usize::from(self.entry(cell)?)])
    }

    pub(super) fn plain(&self, entry: Entry) -> &Tile {
        &self.plain[usize::from(entry)]
    }

    pub(super) fn surface(&self, name: &Option<String>) -> Option<SurfaceId> {
        name.as_deref().map(|name| self.art.id(name))
    }

    /// A height of the legend, as it is on this storey.
    pub(super) fn raised(&self, height: f64) -> f64 {
        if self.storey == 0 { height } else { rounded(self.file.base(self.storey) + height) }
    }

    fn plain_tile(&self, spec: &TileSpec) -> Tile {
        let usual_wall = self.shared.usual_wall;
        let main = self.art.id(spec.main_surface());
        let base = self.raised(0.0);
        let slot = Slot { floor: base, ceiling: self.raised(1.0), floor_surface: main, ..Slot::VOID };
        let relief =
            Relief { storey: self.storey, base, thickness: Open::USUAL_THICKNESS, underside: main, ..Relief::NONE };
        let height = spec.height().map(|height| self.raised(height));
        let block = Tile { kind: TileKind::Block { height }, slot, relief, faces: [main; 4], ..Tile::VOID };
        let topped = |top: SurfaceId| Tile {
            slot: Slot { floor_surface: top, ..slot },
            relief: Relief { underside: top, ..relief },
            ..block
        };
        match spec {
            TileSpec::Wall(wall) => {
                let above = self.surface(&wall.above);
                let faces = Face::ALL.map(|face| self.surface(wall.face(face)).unwrap_or(main));
                Tile { faces, above, ..topped(self.surface(&wall.top).or(above).unwrap_or(main)) }
            }
            TileSpec::Mirror(mirror @ Mirror { along: None, .. }) => {
                let above = self.surface(&mirror.above);
                Tile { sides: [Side::Mirror; 4], above, ..topped(above.or(usual_wall).unwrap_or(main)) }
            }
            TileSpec::Pushwall(_) if !self.is_stacked => block,
            TileSpec::Open(open) => {
                let (floor, ceiling) = open.heights();
                let middle =
                    |edge: f64, slope: Option<Slope>| self.raised(edge + slope.map_or(0.0, |it| it.rise / 2.0));
                let ceiling_surface = self.surface(&open.ceiling);
                let side = self.surface(&open.side).unwrap_or(main);
                Tile {
                    kind: TileKind::Open,
                    slot: Slot {
                        floor: middle(floor, open.slope),
                        ceiling: middle(ceiling, open.ceiling_slope),
                        floor_surface: self.art.floor_id(main, open),
                        ceiling_surface: ceiling_surface.unwrap_or(SurfaceId::SKY),
                        ..slot
                    },
                    relief: Relief {
                        floor_slope: open.slope.map_or(DVec2::ZERO, Slope::gradient),
                        ceiling_slope: open.ceiling_slope.map_or(DVec2::ZERO, Slope::gradient),
                        thickness: open.thickness.unwrap_or(Open::USUAL_THICKNESS),
                        underside: self.surface(&open.underside).unwrap_or(side),
                        is_lift: open.lift.is_some(),
                        ..relief
                    },
                    faces: [side; 4],
                    above: self.surface(&open.above).or(usual_wall).or(ceiling_surface),
                    hurts: open.hurts.unwrap_or(0.0),
                    ..Tile::VOID
                }
            }
            // The ground of last resort, for a fixture with no open cell anywhere near.
            _ => Tile { kind: TileKind::Open, ..block },
        }
    }

    fn add_tile(&mut self, tile: Tile, cell: IVec2) -> Result<TileId, Problem> {
        let Shared { tiles, parts, .. } = self.shared;
        // A pushwall adds two spare tiles after its own.
        let message = if parts.len() > limits::MOVING_PARTS {
            format!("the level passes the limit of {} doors and other moving parts", limits::MOVING_PARTS)
        } else if tiles.len() >= usize::from(u16::MAX) - 2 {
            "the level passes the limit of 65,535 different tiles".into()
        } else {
            tiles.push(tile);
            return Ok(TileId(tiles.len() as u16 - 1));
        };
        Err(Problem::error(Place::cell(self.storey, cell), message).in_cell(cell))
    }

    /// The id of a tile that any number of cells can share.
    pub(super) fn share(
        &mut self,
        cell: IVec2,
        entry: Entry,
        ground: Entry,
        along: u8,
        tile: Tile,
    ) -> Result<TileId, Problem> {
        let tile = self.with_heights(cell, tile);
        let Relief { reach, roof, .. } = tile.relief;
        let heights = [reach.open, reach.covered, tile.slot.ceiling].map(f64::to_bits);
        let variant = (entry, ground, along, [roof, tile.slot.ceiling_surface], heights);
        if let Some((_, id)) = self.latest[usize::from(entry)].filter(|(latest, _)| *latest == variant) {
            return Ok(id);
        }
        let id = self.variants.get(&variant).copied().map_or_else(|| self.add_tile(tile, cell), Ok)?;
        self.variants.insert(variant, id);
        self.latest[usize::from(entry)] = Some((variant, id));
        Ok(id)
    }

    fn share_plain(&mut self, cell: IVec2, entry: Entry) -> Result<TileId, Problem> {
        match self.latest[usize::from(entry)] {
            // In a flat level such an entry has just the one tile.
            Some((_, id)) if !self.is_stacked && self.shared.tiles[id.index()].fixture.is_none() => Ok(id),
            _ => self.share(cell, entry, entry, u8::MAX, *self.plain(entry)),
        }
    }

    pub(super) fn add_part(
        &mut self,
        kind: PartKind,
        spec: &TileSpec,
        tile: Tile,
        cell: IVec2,
    ) -> Result<TileId, Problem> {
        let name = spec.name().map(String::from);
        let part = Some(self.shared.parts.len() as u16);
        let id = TileId(self.shared.tiles.len() as u16);
        let storey = self.storey;
        self.shared.parts.push(Part {
            kind,
            name,
            storey,
            first: cell,
            last: cell,
            tile: id,
            twins: Vec::new(),
            progress: 0.0,
        });
        self.add_tile(Tile { part, ..self.with_heights(cell, tile) }, cell)
    }

    fn compile_cell(&mut self, cell: IVec2) -> Result<(), Problem> {
        let (Some(index), Some(entry)) = (self.index(cell), self.entry(cell)) else { return Ok(()) };
        let spec = self.legend[usize::from(entry)];
        self.cells[index] = match spec {
            TileSpec::Open(Open { lift: Some(_), .. }) if self.cells[index] != TileId::VOID => {
                self.lift_tile(cell, self.cells[index])?
            }
            TileSpec::Open(Open { lift: Some(lift), .. }) => {
                let tile = *self.plain(entry);
                let kind = PartKind::Lift { from: tile.slot.floor, to: self.raised(lift.to) };
                let id = self.add_part(kind, spec, tile, cell)?;
                self.spread_lift(cell, id);
                id
            }
            TileSpec::Wall(_) | TileSpec::Open(_) | TileSpec::Mirror(Mirror { along: None, .. }) => {
                self.share_plain(cell, entry)?
            }
            TileSpec::Pushwall(wall) => {
                let ground = self.share_plain(cell, self.ground(cell, spec))?;
                let under = self.shared.tiles[ground.index()];
                let mut tile = *self.plain(entry);
                if self.is_stacked {
                    tile = under.with_pushwall(DVec2::ZERO, tile.faces[0]);
                }
                tile.slot.floor = under.slot.floor;
                let kind = PartKind::Pushwall { distance: wall.distance.unwrap_or(2), covered: vec![(cell, ground)] };
                let id = self.add_part(kind, spec, tile, cell)?;
                self.shared.tiles.extend([tile; 2]);
                id
            }
            _ => self.fixture_tile(cell, entry)?,
        };
        Ok(())
    }

    /// The tile of a further cell of a lift: the first cell's, unless it has a roof of another height.
    fn lift_tile(&mut self, cell: IVec2, first: TileId) -> Result<TileId, Problem> {
        let tile = self.with_heights(cell, self.shared.tiles[first.index()]);
        let Some(part) = tile.part.map(usize::from) else { return Ok(first) };
        let mut known = [first].into_iter().chain(self.shared.parts[part].twins.iter().copied());
        if let Some(same) = known.find(|id| self.shared.tiles[id.index()] == tile) {
            return Ok(same);
        }
        let twin = self.add_tile(tile, cell)?;
        self.shared.parts[part].twins.push(twin);
        Ok(twin)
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
        if let Some(part) = self.shared.parts.last_mut() {
            part.first = first;
            part.last = last;
        }
    }

    fn open_portals(&mut self) -> Result<(), Problem> {
        for (index, (entry, _, frame)) in (0..).zip(portal_ends(self.file)) {
            let Some(wall) = self.index(entry.cell).filter(|_| entry.storey == self.storey) else { continue };
            let mut tile = self.shared.tiles[self.cells[wall].index()];
            tile.sides[entry.face as usize] = Side::Portal(index);
            tile.faces[entry.face as usize] = self.art.id(frame.unwrap_or(NO_FRAME));
            self.cells[wall] = self.add_tile(tile, entry.cell)?;
        }
        Ok(())
    }
}
