//! Maps from the Tiled editor, as XML or JSON.

mod data;
mod layers;
mod model;
mod objects;
mod syntax;
mod tilesets;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use glam::DVec2;

use super::builder::{LevelBuilder, stand_in, wall, within_limit};
use crate::level::{
    Problem, limits,
    things::{Prop, Thing},
    tiles::{Door, Open, TileSpec},
};
use layers::{Board, Role, Stack};
use model::Map;
use objects::Standing;
use tilesets::Tilesets;

const TITLE: [&str; 2] = ["name", "title"];

pub fn read(text: &str, builder: &mut LevelBuilder) -> Result<(), Problem> {
    let map: Map = syntax::parse(text)?;
    let cell_size = cell_size(&map, builder)?;
    builder.level.name = map.properties.get(&TITLE).unwrap_or(builder.level.name.clone());
    for property in map.properties.0.iter().filter(|property| !property.is_one_of(&TITLE)) {
        builder.warn(None, format!("the map's property `{}` is dropped", property.name));
    }
    let layers = layers::flatten(&map.layers, builder)?;
    let tilesets = Tilesets::load(map.tilesets, builder)?;
    let mut board = Board::new(&layers, &tilesets, builder)?;

    let on_map = |pixel: DVec2| {
        let at = ((pixel / cell_size - board.origin.as_dvec2()) * 1000.0).round() / 1000.0;
        (at.cmpge(DVec2::ZERO) & at.cmplt(board.size.as_dvec2())).all().then_some(at)
    };
    let mut standing = objects::place(&layers, &tilesets, on_map, builder);
    let width = board.size.x.max(1) as usize;
    for (index, stack) in board.stacks.iter().enumerate().filter(|(_, stack)| stack[Role::Prop as usize] != 0) {
        let at = DVec2::new((index % width) as f64, (index / width) as f64) + 0.5;
        standing.push(Standing { gid: stack[Role::Prop as usize], at });
    }
    within_limit("things", (standing.len() + builder.level.things.len()) as u64, limits::THINGS)?;
    find_floor(&mut board, builder);

    let mut keys = BTreeMap::new();
    for stack in &board.stacks {
        keys.insert(Cell::of(stack), '.');
        within_limit("kinds of cell or more", keys.len() as u64, limits::LEGEND_ENTRIES)?;
    }
    let used = keys.keys().flat_map(|cell| cell.gids()).chain(standing.iter().map(|prop| prop.gid));
    let pictures = tilesets.cut_out(&used.filter(|&gid| gid != 0).collect::<BTreeSet<_>>(), builder)?;
    for (cell, key) in &mut keys {
        let (wishes, tile) = cell.tile(&pictures);
        *key = builder.add_tile(wishes, tile)?;
    }
    let row = |stacks: &[Stack]| stacks.iter().map(|stack| keys[&Cell::of(stack)]).collect();
    builder.level.map = board.stacks.chunks(width).map(row).collect();
    builder.level.sky = Some("dusk".into());
    builder.level.things.extend(standing.into_iter().map(|Standing { gid, at }| {
        Thing::Prop(Prop { sprite: pictures.get(&gid).map_or("barrel".into(), String::clone), at, ..Prop::default() })
    }));
    Ok(())
}

/// A cell's size in the pixels that objects are placed by.
fn cell_size(map: &Map, builder: &mut LevelBuilder) -> Result<DVec2, Problem> {
    let size = DVec2::new(map.tilewidth.into(), map.tileheight.into());
    let refuse = |message: &str| Err(Problem::anywhere(message));
    match map.orientation.as_str() {
        _ if map.kind == "tileset" => refuse("this is a tileset: import the map that uses it"),
        _ if size.min_element() == 0.0 => refuse("this is not a Tiled map: it needs a `tilewidth` and a `tileheight`"),
        "orthogonal" | "" => Ok(size),
        "isometric" => {
            builder.warn(None, "the map is isometric: its cells are kept, but its tiles will look skewed");
            Ok(DVec2::splat(size.y))
        }
        other => refuse(&format!("the map is {other:.40}, and only a grid of squares can be imported")),
    }
}

/// A map painted in one layer is all wall. The tile under the start, or else the commonest inside, must be its floor.
fn find_floor(board: &mut Board, builder: &mut LevelBuilder) {
    let wall_of = |stack: &Stack| stack[Role::Wall as usize];
    if board.stacks.iter().any(|stack| matches!(Cell::of(stack), Cell::Open { .. })) || board.stacks.is_empty() {
        return;
    }
    let width = board.size.x as usize;
    let mut uses = BTreeMap::new();
    for stack in board.stacks.chunks(width).skip(1).rev().skip(1).flat_map(|row| row.iter().skip(1).rev().skip(1)) {
        *uses.entry(wall_of(stack)).or_insert(0) += 1;
    }
    let under_start =
        builder.start.as_ref().map(|start| wall_of(&board.stacks[start.at.y as usize * width + start.at.x as usize]));
    let Some(floor) = under_start.or(uses.into_iter().max_by_key(|&(_, uses)| uses).map(|it| it.0)) else { return };
    builder.warn(None, format!("every cell has a tile, so tile {floor} is read as floor"));
    for stack in board.stacks.iter_mut().filter(|stack| wall_of(stack) == floor) {
        stack[Role::Wall as usize] = 0;
        stack[Role::Floor as usize] = floor;
    }
}

/// The tiles of a stack that show: one legend entry's worth.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cell {
    Door(u32),
    Wall(u32),
    Open { floor: u32, ceiling: u32 },
}

impl Cell {
    fn of(stack: &Stack) -> Self {
        match *stack {
            [0, 0, floor, ceiling, _] => Self::Open { floor, ceiling },
            [wall, 0, ..] => Self::Wall(wall),
            [_, door, ..] => Self::Door(door),
        }
    }

    fn gids(self) -> [u32; 2] {
        match self {
            Self::Door(gid) | Self::Wall(gid) => [gid, 0],
            Self::Open { floor, ceiling } => [floor, ceiling],
        }
    }

    /// The characters that suit it, and its tile.
    fn tile(self, pictures: &HashMap<u32, String>) -> (&'static str, TileSpec) {
        let picture = |gid: u32, stand_in: &str| pictures.get(&gid).map_or(stand_in.into(), String::clone);
        match self {
            Self::Door(gid) => ("D+/", TileSpec::Door(Door { texture: Some(picture(gid, "oak")), ..Door::default() })),
            Self::Wall(gid) => ("#%&@$=123456789", wall(picture(gid, &stand_in(gid as usize - 1)))),
            Self::Open { floor, ceiling } => {
                let ceiling = (ceiling != 0).then(|| picture(ceiling, "plaster"));
                let open = Open { floor: Some(picture(floor, "flagstone")), ceiling, ..Open::default() };
                (".,:;_-~^`", TileSpec::Open(open))
            }
        }
    }
}
