//! What all the storeys of one cell add up to: solids, and layers of air between them.
//!
//! ```text
//!      tiles          pieces       layers
//!                                  3  sky
//!   storey 1: Open   ==roof===
//!     with a ceiling               2  the room upstairs
//!                    ==slab===
//!                                  1  under the slab
//!   ground: Open     #########
//! ```
//!
//! Rays, bodies, light, sound and paths all move through the layers. A ray that comes into a cell
//! at a height with no air has struck a piece.

use std::collections::HashMap;

use glam::DVec2;

use super::{
    Fixture, Slot, SurfaceId, Tile, TileId, TileKind,
    layer::{DECKS, Ground, Incline, LEVEL, Layer},
};

#[derive(Clone, Default)]
pub struct Stack {
    /// By storey. It ends with the last storey that holds something.
    pub tiles: Vec<TileId>,
    /// From the bottom up.
    pub layers: Vec<Layer>,
    /// From the highest storey down: where they overlap, the first one shows.
    pub pieces: Vec<Piece>,
    /// A storey whose floor or ceiling cuts through another's, which layers cannot show.
    pub clash: Option<u8>,
    /// Whether any of its tiles moves.
    pub has_parts: bool,
}

/// A wall, a slab, a roof or the ground.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub bottom: Incline,
    pub top: Incline,
    pub tile: TileId,
    pub is_roof: bool,
}

impl Piece {
    /// The heights that it fills at `offset` from the middle of the cell, and a hair more to close any crack.
    #[inline(always)]
    pub fn extent(&self, offset: DVec2) -> (f64, f64) {
        (self.bottom.at(offset) - LEVEL, self.top.at(offset) + LEVEL)
    }
}

/// Every different stack of a world. The grid's numbers are indices into this.
#[derive(Clone)]
pub struct Stacks {
    list: Vec<Stack>,
    by_tiles: HashMap<Vec<TileId>, TileId>,
    /// The stacks that hold each tile.
    users: HashMap<TileId, Vec<TileId>>,
    /// The top of the sky that lies under the void. `None` in a flat level, where stack `n` holds just tile `n`.
    sky_floor: Option<f64>,
}

impl Stacks {
    /// For a level with neither storeys nor slopes.
    pub fn flat(tiles: &[Tile]) -> Self {
        let list = (0..).zip(tiles).map(|(id, tile)| Stack::flat(TileId(id), tile)).collect();
        Self { list, by_tiles: HashMap::new(), users: HashMap::new(), sky_floor: None }
    }

    /// Holds only the void, which is stack 0.
    pub fn new(tiles: &[Tile], sky_floor: f64) -> Self {
        let mut stacks = Self { sky_floor: Some(sky_floor), ..Self::flat(&[]) };
        stacks.find_or_add(vec![TileId::VOID], tiles);
        stacks
    }

    #[inline(always)]
    pub fn is_flat(&self) -> bool {
        self.sky_floor.is_none()
    }

    #[inline(always)]
    pub fn get(&self, id: TileId) -> &Stack {
        &self.list[id.index()]
    }

    pub fn all(&self) -> &[Stack] {
        &self.list
    }

    /// The stack of these tiles, one for each storey. `None` if there is no room for another.
    pub fn find_or_add(&mut self, mut ids: Vec<TileId>, tiles: &[Tile]) -> Option<TileId> {
        let Some(sky_floor) = self.sky_floor else {
            let known = self.list.len();
            self.list.extend((known..tiles.len()).map(|index| Stack::flat(TileId(index as u16), &tiles[index])));
            return ids.first().copied();
        };
        while ids.len() > 1 && ids.last() == Some(&TileId::VOID) {
            ids.pop();
        }
        if let Some(&known) = self.by_tiles.get(&ids) {
            return Some(known);
        }
        let id = TileId(u16::try_from(self.list.len()).ok()?);
        for &tile in ids.iter().filter(|&&tile| tile != TileId::VOID) {
            self.users.entry(tile).or_default().push(id);
        }
        self.list.push(Stack::new(&ids, |id| tiles[id.index()], sky_floor));
        self.by_tiles.insert(ids, id);
        Some(id)
    }

    /// Works out anew each stack that holds a tile which has changed.
    pub fn refresh(&mut self, changed: TileId, tiles: &[Tile]) {
        let own = [changed];
        let users = if self.is_flat() { &own[..] } else { self.users.get(&changed).map_or(&[][..], Vec::as_slice) };
        for &user in users {
            self.list[user.index()] = self.rebuilt(user, |id| tiles[id.index()]);
        }
    }

    /// A stack as it would be with other versions of its tiles.
    pub fn rebuilt(&self, id: TileId, tile: impl Fn(TileId) -> Tile) -> Stack {
        match self.sky_floor {
            Some(sky_floor) => Stack::new(&self.get(id).tiles, tile, sky_floor),
            None => Stack::flat(id, &tile(id)),
        }
    }
}

/// A piece, with what the air over it and under it needs to know.
#[derive(Clone, Copy)]
struct Solid {
    piece: Piece,
    /// The layer that lies on it, as if nothing were overhead.
    over: Layer,
    underside: SurfaceId,
}

impl Stack {
    /// A flat level's tile has one layer, or none if it is a wall with no height.
    fn flat(id: TileId, tile: &Tile) -> Self {
        let floor = tile.gap().0;
        let slot = Slot { floor, ..tile.slot };
        let layer = match tile.kind {
            TileKind::Void => Some(Layer::bare(slot, Ground::Void)),
            TileKind::Open => Some(Layer::bare(slot, Ground::Floor)),
            TileKind::Block { height: Some(_) } => {
                Some(Layer::bare(Slot { ceiling: floor + 1.0, ..slot }, Ground::Top))
            }
            TileKind::Block { height: None } => None,
        };
        let layer = layer.map(|layer| Layer { fixture: tile.fixture, part: tile.part, hurts: tile.hurts, ..layer });
        Self { tiles: vec![id], layers: layer.into_iter().collect(), has_parts: tile.part.is_some(), ..Self::default() }
    }

    fn new(ids: &[TileId], tile: impl Fn(TileId) -> Tile, sky_floor: f64) -> Self {
        let tiles: Vec<Tile> = ids.iter().map(|&id| tile(id)).collect();
        let mut solids = Vec::new();
        let mut fixtures = Vec::new();
        for (storey, (&id, tile)) in ids.iter().zip(&tiles).enumerate() {
            let covers = |over: &&Tile| over.kind != TileKind::Void && !over.relief.is_lift;
            let cover = tiles.get(storey + 1).filter(covers).map(Tile::underside);
            match tile.kind {
                TileKind::Void if storey == 0 => solids.push(Solid::sky(sky_floor)),
                TileKind::Void => {}
                _ => solids.extend([Solid::main(id, tile, cover), Solid::roof(id, tile, cover)].into_iter().flatten()),
            }
            if let Some(fixture) = tile.fixture {
                let own_top = tile.ceiling().highest();
                let least = if tile.slot.is_roofed() { own_top } else { f64::NEG_INFINITY };
                let top = fixture.top.unwrap_or(cover.map_or(own_top, |cover| cover.highest().max(least)));
                // One that only reaches its cover must not show through a sloped one.
                let ends_under = fixture.top.is_none() && cover.is_some_and(|cover| cover.highest() >= least - LEVEL);
                let last_storey = if ends_under { tile.relief.storey } else { u8::MAX };
                fixtures.push((Fixture { top: Some(top), ..fixture }, tile, last_storey));
            }
        }
        let pieces = solids.iter().rev().map(|solid| solid.piece).collect();
        let has_parts = tiles.iter().any(|tile| tile.part.is_some());
        let mut stack = Self { tiles: ids.to_vec(), pieces, has_parts, ..Self::default() };
        stack.find_air(solids);

        // A fixture goes on up through any floors, until a higher storey has its own.
        for layer in &mut stack.layers {
            let is_under = |(fixture, ..): &&(Fixture, &Tile, u8)| fixture.foot <= layer.slot.floor + LEVEL;
            if let Some(&(fixture, tile, last_storey)) = fixtures.iter().rfind(is_under)
                && layer.storey <= last_storey
                && layer.top_of(&fixture) > layer.floor().lowest() + LEVEL
            {
                layer.fixture = Some(fixture);
                layer.part = layer.part.or(tile.part);
            }
        }
        stack
    }

    /// Sweeps up through the solids, and makes a layer of each space between them.
    fn find_air(&mut self, mut solids: Vec<Solid>) {
        // Of two undersides at one height, the lower storey's stays first, and is the one that shows.
        solids.sort_by(|one, other| rounded(one.piece.bottom.middle).total_cmp(&rounded(other.piece.bottom.middle)));
        let mut under = solids[0];
        for solid in solids.into_iter().skip(1) {
            let rise = solid.piece.top.above(under.piece.top);
            let storey = solid.over.storey.max(under.over.storey);
            let cuts_floor = rise.lowest() < -LEVEL && rise.highest() > LEVEL;
            let is_level_with = rise.middle.abs() <= LEVEL;
            let has_air_below = solid.piece.bottom.above(under.piece.top).highest() > LEVEL;
            let is_higher = if is_level_with { solid.over.deck > under.over.deck } else { rise.middle > 0.0 };
            let cuts = |layer: &Layer| solid.piece.bottom.above(layer.ceiling()).lowest() < -LEVEL;
            if cuts_floor || self.layers.last().is_some_and(cuts) {
                self.clash = Some(storey);
            }
            if !is_higher {
                continue;
            }
            if has_air_below {
                let Incline { middle: ceiling, slope: ceiling_slope } = solid.piece.bottom;
                let slot = Slot { ceiling, ceiling_surface: solid.underside, ..under.over.slot };
                self.layers.push(Layer { slot, ceiling_slope, ..under.over });
            }
            under = solid;
        }
        self.layers.push(under.over);
    }

    /// The index of the layer that holds a height, or else of the next one up. `None` if there are none.
    #[inline]
    pub fn layer_index(&self, offset: DVec2, height: f64) -> Option<usize> {
        let last = self.layers.len().checked_sub(1)?;
        Some(self.layers[..last].iter().position(|layer| height < layer.ceiling().at(offset)).unwrap_or(last))
    }

    /// The piece that shows at a height.
    pub fn piece_at(&self, offset: DVec2, height: f64) -> Option<&Piece> {
        self.pieces.iter().find(|piece| {
            let (bottom, top) = piece.extent(offset);
            (bottom..=top).contains(&height)
        })
    }
}

/// Sums such as 1.2 - 0.2 and 0.7 + 0.3 then come out equal.
pub fn rounded(height: f64) -> f64 {
    (height * 1e9).round() / 1e9
}

impl Solid {
    fn sky(top: f64) -> Self {
        let bottom = Incline::level(f64::NEG_INFINITY);
        let piece = Piece { bottom, top: Incline::level(top), tile: TileId::VOID, is_roof: false };
        Self { piece, over: Layer::bare(Slot { floor: top, ..Slot::VOID }, Ground::Void), underside: SurfaceId::SKY }
    }

    /// A tile's wall, slab or ground. `None` for a wall whose height is below its storey's base.
    fn main(id: TileId, tile: &Tile, cover: Option<Incline>) -> Option<Self> {
        let (top, ground) = match tile.kind {
            TileKind::Block { height: None } => (tile.relief.reach.under(cover), Ground::Sheer),
            TileKind::Block { height: Some(height) } => (Incline::level(height), Ground::Top),
            _ => (tile.floor(), Ground::Floor),
        };
        let piece = Piece { bottom: tile.underside(), top, tile: id, is_roof: false };
        let mut solid = Self::new(piece, tile, tile.slot.floor_surface, ground, tile.relief.underside);
        if ground == Ground::Floor {
            solid.over.slot.ceiling = tile.slot.ceiling;
            solid.over.hurts = tile.hurts;
            solid.over.part = tile.part.filter(|_| tile.relief.is_lift);
        }
        (top.highest() >= piece.bottom.lowest()).then_some(solid)
    }

    /// What lies over a tile's ceiling, if it has one.
    fn roof(id: TileId, tile: &Tile, cover: Option<Incline>) -> Option<Self> {
        let piece = Piece { bottom: tile.ceiling(), top: tile.relief.reach.under(cover), tile: id, is_roof: true };
        let roof = || Self::new(piece, tile, tile.relief.roof, Ground::Top, tile.slot.ceiling_surface);
        tile.slot.is_roofed().then(roof)
    }

    fn new(piece: Piece, tile: &Tile, floor_surface: SurfaceId, ground: Ground, underside: SurfaceId) -> Self {
        let Incline { middle: floor, slope: floor_slope } = piece.top;
        let slot = Slot { floor, ceiling: floor + 1.0, floor_surface, ..Slot::VOID };
        let storey = tile.relief.storey;
        let deck = storey * DECKS + if piece.is_roof { 2 } else { u8::from(ground != Ground::Floor) };
        Self { piece, over: Layer { floor_slope, storey, deck, ..Layer::bare(slot, ground) }, underside }
    }
}
