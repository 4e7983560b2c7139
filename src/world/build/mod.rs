//! Compiles a valid level file into a world.

mod fixtures;
mod heights;
mod storey;

use std::{collections::HashMap, sync::Arc};

use glam::IVec2;

use super::{
    Art, Grid, Portal, SurfaceId, Tile, TileId, TileKind, World, cells_between, centre_of,
    changes::Changes,
    light::Atmosphere,
    parts::{Part, PartKind},
    stack::Stacks,
};
use crate::level::{LevelFile, Place, PortalEnd, Problem, limits, tiles::TileSpec};
use storey::Builder;

/// What the storeys of a level add to, each in its turn.
#[derive(Default)]
struct Shared {
    tiles: Vec<Tile>,
    parts: Vec<Part>,
    /// Lintels show the level's commonest wall unless told otherwise.
    usual_wall: Option<SurfaceId>,
}

pub fn build(file: &LevelFile, art: Art) -> Result<World, Problem> {
    let size = file.size();
    let usual_wall = usual_wall(file, &art);
    let mut shared = Shared { tiles: vec![Tile::VOID], parts: Vec::new(), usual_wall };
    let ground = Builder::new(file, &art, &mut shared, 0, IVec2::ZERO, size).compile()?;
    let (cells, stacks) = match file.is_stacked() {
        true => stack_up(file, &art, &mut shared, ground)?,
        false => (ground, Stacks::flat(&shared.tiles)),
    };

    let Shared { tiles, parts, .. } = shared;
    let highest = tiles.iter().map(Tile::highest).chain(lift_ends(&parts)).fold(1.0, f64::max);
    let mut world = World {
        grid: Grid::new(size, &cells),
        stacks,
        tiles,
        bases: file.all_storeys().map(|storey| file.base(storey)).collect(),
        portals: Vec::new(),
        parts,
        panes: Default::default(),
        art: Arc::new(art),
        atmosphere: Arc::default(),
        highest,
        usual_wall,
        changes: Changes::default(),
    };
    world.portals = portal_ends(file).map(|(entry, exit, _)| link(&world, entry, exit)).collect();
    world.atmosphere = Arc::new(Atmosphere::new(file, &world));
    Ok(world)
}

/// The tile that a legend character, which is no moving part, would have been given in `cell` of a built world.
pub fn lone_tile(file: &LevelFile, world: &World, storey: u8, cell: IVec2, character: char) -> Option<Tile> {
    let reach = fixtures::GROUND_REACH + if world.is_flat() { 0 } else { heights::ROOM_REACH + 1 };
    let mut shared = Shared { tiles: vec![Tile::VOID], parts: Vec::new(), usual_wall: world.usual_wall };
    let builder = Builder::new(file, &world.art, &mut shared, storey, cell - reach, IVec2::splat(2 * reach + 1));
    let id = builder.compile_one(cell, character)?;
    Some(shared.tiles[id.index()])
}

/// A warning for the first few cells whose floors, or ceilings, cut through each other.
pub fn clashes(world: &World) -> Vec<Problem> {
    const MOST: usize = 10;
    if world.stacks.all().iter().all(|stack| stack.clash.is_none()) {
        return Vec::new();
    }
    let warning = |cell: IVec2| {
        let place = Place::cell(world.stack(cell).clash?, cell);
        let problem = Problem::warning(place, "a slope cuts through another floor or ceiling of this cell");
        Some(problem.help("only one of the two is kept: let them meet at the cell's edge instead").in_cell(cell))
    };
    cells_between(IVec2::ZERO, world.grid.size() - 1).filter_map(warning).take(MOST).collect()
}

fn usual_wall(file: &LevelFile, art: &Art) -> Option<SurfaceId> {
    let walls: Vec<_> = file.legend.iter().filter(|(_, spec)| matches!(spec, TileSpec::Wall(_))).collect();
    let mut uses = vec![0; walls.len()];
    for character in file.characters() {
        if let Ok(index) = walls.binary_search_by_key(&character, |(key, _)| **key) {
            uses[index] += 1;
        }
    }
    walls.iter().zip(uses).max_by_key(|&(_, uses)| uses).map(|((_, wall), _)| art.id(wall.main_surface()))
}

fn lift_ends(parts: &[Part]) -> impl Iterator<Item = f64> {
    parts.iter().filter_map(|part| if let PartKind::Lift { to, .. } = part.kind { Some(to) } else { None })
}

/// Both directions of each portal, in the order of the world's list: the entry, the exit and the frame.
fn portal_ends(file: &LevelFile) -> impl Iterator<Item = (PortalEnd, PortalEnd, Option<&str>)> {
    file.portals.iter().flat_map(|spec| {
        let frame = spec.frame.as_deref();
        [(spec.from, spec.to, frame), (spec.to, spec.from, frame)]
    })
}

fn link(world: &World, entry: PortalEnd, exit: PortalEnd) -> Portal {
    let sill = |end: PortalEnd| {
        let middle = centre_of(end.cell) + end.face.normal() / 2.0;
        world.tile_on(end.storey, end.front()).floor().at(middle - centre_of(end.front()))
    };
    Portal { entry, exit, rise: sill(exit) - sill(entry) }
}

/// Lays each storey over the ground, and returns the stack of each cell.
fn stack_up(
    file: &LevelFile,
    art: &Art,
    shared: &mut Shared,
    ground: Vec<TileId>,
) -> Result<(Vec<TileId>, Stacks), Problem> {
    // A tree, so that cells which are alike so far share one node: the node under it, its storey and its tile.
    let mut nodes = vec![(0, 0, TileId::VOID)];
    let mut known = HashMap::new();
    let mut tops = vec![0_u32; ground.len()];
    let width = file.size().x;
    let mut ground = Some(ground);
    for storey in file.all_storeys() {
        let size = if storey == 0 { file.size() } else { file.size_of(storey) };
        let compile = || Builder::new(file, art, shared, storey, IVec2::ZERO, size).compile();
        let tiles = ground.take().map_or_else(compile, Ok)?;
        for (cell, tile) in cells_between(IVec2::ZERO, size - 1).zip(tiles).filter(|&(_, tile)| tile != TileId::VOID) {
            let top = &mut tops[(cell.y * width + cell.x) as usize];
            let node = (*top, storey, tile);
            *top = *known.entry(node).or_insert_with(|| {
                nodes.push(node);
                nodes.len() as u32 - 1
            });
            if nodes.len() > limits::STACKS * (usize::from(storey) + 2) {
                return Err(too_varied());
            }
        }
    }

    let in_use = nodes.iter().map(|&(.., tile)| &shared.tiles[tile.index()]);
    let sky_floor = in_use.map(lowest_point).chain(lift_ends(&shared.parts)).fold(0.0, f64::min);
    let mut stacks = Stacks::new(&shared.tiles, sky_floor);
    let mut stack_of = vec![None; nodes.len()];
    let mut cells = Vec::with_capacity(tops.len());
    for top in tops {
        let known = &mut stack_of[top as usize];
        if known.is_none() && stacks.all().len() < limits::STACKS {
            let mut ids = vec![TileId::VOID; file.storeys.len() + 1];
            let mut node = top;
            while node != 0 {
                let (under, storey, tile) = nodes[node as usize];
                ids[usize::from(storey)] = tile;
                node = under;
            }
            *known = stacks.find_or_add(ids, &shared.tiles);
        }
        cells.push(known.ok_or_else(too_varied)?);
    }
    Ok((cells, stacks))
}

fn too_varied() -> Problem {
    let message = format!("the level passes the limit of {} cells that differ in their storeys", limits::STACKS);
    Problem::error(Place::field("storeys"), message)
}

fn lowest_point(tile: &Tile) -> f64 {
    let top = if tile.kind == TileKind::Open { tile.floor().lowest() } else { tile.gap().0 };
    [top, tile.underside().lowest(), tile.relief.base].into_iter().filter(|it| it.is_finite()).fold(0.0, f64::min)
}
