//! What a level file says stands in each cell, read without the compiled world.

use glam::IVec2;

use crate::level::{
    Face, LevelFile,
    tiles::{Open, TileSpec},
};

/// The space in a cell that is not a block.
#[derive(Clone, Copy)]
pub struct Room<'a> {
    pub floor: f64,
    pub ceiling: f64,
    pub ground: &'a str,
    /// `None` under the sky.
    pub roof: Option<&'a str>,
    pub side: &'a str,
    pub above: &'a str,
}

pub struct Block<'a> {
    pub height: Option<f64>,
    pub top: &'a str,
    pub above: Option<&'a str>,
    /// `None` for a mirror.
    pub face: Option<&'a str>,
}

fn open_room(open: &Open) -> Room<'_> {
    let [ground, side, above] =
        [&open.floor, &open.side, &open.above].map(|name| name.as_deref().expect("it is given"));
    let [floor, ceiling] = [open.floor_height, open.ceiling_height].map(|height| height.expect("it is given"));
    Room { floor, ceiling, ground, roof: open.ceiling.as_deref(), side, above }
}

pub fn room(file: &LevelFile, cell: IVec2) -> Option<Room<'_>> {
    let tile = file.tile_at(cell).filter(|tile| !tile.is_block())?;
    let TileSpec::Open(open) = tile.on().map_or(tile, |ground| &file.legend[&ground]) else { return None };
    Some(if matches!(tile, TileSpec::Door(_)) { doorway(file, cell, open_room(open)) } else { open_room(open) })
}

/// A doorway is one unit high. Where a higher room adjoins it, it has a lintel in the stone of the
/// wall beside it.
fn doorway<'a>(file: &'a LevelFile, cell: IVec2, ground: Room<'a>) -> Room<'a> {
    let around = Face::ALL.map(|face| cell + face.outward());
    let stone = |&cell: &IVec2| {
        let wall = block(file, cell, Face::East).filter(|block| block.face.is_some())?;
        wall.above.or(file.tile_at(cell).map(TileSpec::main_surface))
    };
    let above = around.iter().find_map(stone).unwrap_or(ground.above);
    let ceiling = ground.floor + 1.0;
    let rooms = around
        .map(|cell| if let Some(TileSpec::Open(open)) = file.tile_at(cell) { Some(open_room(open)) } else { None });
    let roof = match rooms.iter().flatten().any(|room| room.ceiling > ceiling) {
        true => Some(above),
        false => ground.roof.or(rooms.iter().flatten().find_map(|room| room.roof)),
    };
    Room { ceiling, roof, above, ..ground }
}

/// The block in a cell, as seen on one of its faces.
pub fn block(file: &LevelFile, cell: IVec2, face: Face) -> Option<Block<'_>> {
    let tile = file.tile_at(cell).filter(|tile| tile.is_block())?;
    let height = tile.height();
    let main = tile.main_surface();
    Some(match tile {
        TileSpec::Wall(wall) => {
            let above = wall.above.as_deref();
            let face = wall.face(face).as_deref().or(Some(main));
            Block { height, top: wall.top.as_deref().or(above).unwrap_or(main), above, face }
        }
        TileSpec::Mirror(mirror) => {
            let above = mirror.above.as_deref();
            Block { height, top: above.unwrap_or(file.legend[&'#'].main_surface()), above, face: None }
        }
        _ => Block { height, top: main, above: None, face: Some(main) },
    })
}
