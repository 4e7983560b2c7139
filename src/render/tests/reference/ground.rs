//! What a level file says stands in each cell, read without the compiled world.

use glam::IVec2;

use super::plane::Plane;
use crate::level::{
    Face, LevelFile, PortalEnd,
    tiles::{Open, TileSpec},
};

/// The space in a cell that is not a block. Heights count from the storey's base.
#[derive(Clone, Copy)]
pub struct Room<'a> {
    /// At its middle.
    pub floor: f64,
    /// At its highest.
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

pub fn floor_of(open: &Open) -> Plane {
    Plane::sloping(open.floor_height.expect("it is given"), open.slope.as_ref())
}

pub fn ceiling_of(open: &Open) -> Plane {
    Plane::sloping(open.ceiling_height.expect("it is given"), open.ceiling_slope.as_ref())
}

pub fn open_room(open: &Open) -> Room<'_> {
    let [ground, side, above] =
        [&open.floor, &open.side, &open.above].map(|name| name.as_deref().expect("it is given"));
    let floor = floor_of(open).middle;
    let ceiling = ceiling_of(open).highest();
    Room { floor, ceiling, ground, roof: open.ceiling.as_deref(), side, above }
}

/// The `Open` tile that a tile is, or stands on.
pub fn footing<'a>(file: &'a LevelFile, tile: &'a TileSpec) -> Option<&'a Open> {
    let TileSpec::Open(open) = tile.on().map_or(tile, |ground| &file.legend[&ground]) else { return None };
    Some(open)
}

/// The room in a cell of a level with neither storeys nor slopes.
pub fn room(file: &LevelFile, cell: IVec2) -> Option<Room<'_>> {
    let tile = file.tile_at(cell).filter(|tile| !tile.is_block())?;
    let room = open_room(footing(file, tile)?);
    Some(if matches!(tile, TileSpec::Door(_)) { doorway(file, 0, cell, room) } else { room })
}

/// A doorway is one unit high. Where a higher room adjoins it, it has a lintel in the stone of the
/// wall beside it.
pub fn doorway<'a>(file: &'a LevelFile, storey: u8, cell: IVec2, ground: Room<'a>) -> Room<'a> {
    let around = Face::ALL.map(|face| cell + face.outward());
    let stone = |&cell: &IVec2| {
        let wall = block(file, storey, cell, Face::East).filter(|block| block.face.is_some())?;
        wall.above.or(file.tile_on(storey, cell).map(TileSpec::main_surface))
    };
    let above = around.iter().find_map(stone).unwrap_or(ground.above);
    let ceiling = ground.floor + 1.0;
    let rooms = around.map(|cell| {
        if let Some(TileSpec::Open(open)) = file.tile_on(storey, cell) { Some(open_room(open)) } else { None }
    });
    let roof = match rooms.iter().flatten().any(|room| room.ceiling > ceiling) {
        true => Some(above),
        false => ground.roof.or(rooms.iter().flatten().find_map(|room| room.roof)),
    };
    Room { ceiling, roof, above, ..ground }
}

/// The block in a cell, as seen on one of its faces.
pub fn block(file: &LevelFile, storey: u8, cell: IVec2, face: Face) -> Option<Block<'_>> {
    let tile = file.tile_on(storey, cell).filter(|tile| tile.is_block())?;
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

/// The far end of the portal on a face.
pub fn portal_from(file: &LevelFile, entry: PortalEnd) -> Option<PortalEnd> {
    let mut links = file.portals.iter().flat_map(|portal| [(portal.from, portal.to), (portal.to, portal.from)]);
    links.find(|link| link.0 == entry).map(|link| link.1)
}
