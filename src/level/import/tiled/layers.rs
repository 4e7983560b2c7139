//! Flattens a map's layers into one stack of tiles for each cell.

use std::collections::BTreeMap;

use glam::{DVec2, I64Vec2};

use super::{
    data,
    model::{Data, Layer},
    tilesets::Tilesets,
};
use crate::level::{
    Problem,
    import::builder::{LevelBuilder, within_limit, within_map_side},
    limits,
};

/// What a tile becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Wall,
    Door,
    Floor,
    Ceiling,
    Prop,
}

impl Role {
    /// The role that a layer's name or a tile's class speaks of.
    pub fn named(name: &str) -> Option<Self> {
        const WORDS: [(Role, &[&str]); 5] = [
            (Role::Wall, &["wall", "solid", "collision"]),
            (Role::Door, &["door"]),
            (Role::Floor, &["floor", "ground", "background", "terrain"]),
            (Role::Ceiling, &["ceiling", "roof"]),
            (Role::Prop, &["prop", "sprite", "thing", "item", "object", "decor"]),
        ];
        let name = name.to_lowercase();
        // By the start of a word, so that `outdoors` is no door and `foreground` no floor.
        let has = |stem: &&str| name.split(|c: char| !c.is_alphabetic()).any(|word| word.starts_with(stem));
        WORDS.iter().find(|(_, stems)| stems.iter().any(has)).map(|&(role, _)| role)
    }
}

/// A visible layer, with what it takes from the groups around it.
pub struct Placed<'a> {
    pub layer: &'a Layer,
    /// In pixels.
    pub offset: DVec2,
    role: Option<Role>,
}

/// The tile and object layers, bottom first.
pub fn flatten<'a>(layers: &'a [Layer], builder: &mut LevelBuilder) -> Result<Vec<Placed<'a>>, Problem> {
    let mut pending: Vec<_> = layers.iter().rev().map(|layer| (layer, DVec2::ZERO, None, 0)).collect();
    let mut placed = Vec::new();
    while let Some((layer, offset, role, depth)) = pending.pop() {
        within_limit("groups nested or more", depth, limits::NESTING)?;
        let name = &layer.name;
        let offset = offset + DVec2::new(layer.offsetx, layer.offsety);
        let role = Role::named(&layer.class).or(Role::named(name)).or(role);
        if layer.visible == Some(false) {
            builder.warn(None, format!("the layer `{name}` is hidden, and is dropped"));
            continue;
        }
        let effects = [
            ("opacity", layer.opacity.is_some_and(|opacity| opacity < 1.0)),
            ("tint", layer.tintcolor.is_some()),
            ("offset", layer.kind == "tilelayer" && offset != DVec2::ZERO),
        ];
        let effects = effects.iter().filter(|effect| effect.1).map(|effect| effect.0.to_owned());
        for lost in effects.chain(layer.properties.0.iter().map(|property| format!("property `{}`", property.name))) {
            builder.warn(None, format!("the {lost} of the layer `{name}` is dropped"));
        }
        match layer.kind.as_str() {
            "group" => pending.extend(layer.layers.iter().rev().map(|inner| (inner, offset, role, depth + 1))),
            "tilelayer" | "objectgroup" => placed.push(Placed { layer, offset, role }),
            _ => builder.warn(None, format!("the layer `{name}` holds neither tiles nor objects, and is dropped")),
        }
    }
    Ok(placed)
}

/// A cell's tile for each [`Role`], or 0.
pub type Stack = [u32; 5];

pub struct Board {
    /// The map's own coordinates of the first cell, which in an infinite map may be negative.
    pub origin: I64Vec2,
    pub size: I64Vec2,
    /// Row by row.
    pub stacks: Vec<Stack>,
}

/// A layer's rectangles of tiles: the corner, size and data of each.
fn patches(layer: &Layer) -> impl Iterator<Item = (I64Vec2, I64Vec2, &Data)> {
    let whole = layer.data.iter().map(|data| ((0, 0), (layer.width, layer.height), data));
    let chunks = layer.chunks.iter().map(|chunk| ((chunk.x, chunk.y), (chunk.width, chunk.height), &chunk.data));
    whole.chain(chunks).map(|((x, y), (width, height), data)| {
        (I64Vec2::new(x.into(), y.into()), I64Vec2::new(width.into(), height.into()), data)
    })
}

impl Board {
    pub fn new(layers: &[Placed], tilesets: &Tilesets, builder: &mut LevelBuilder) -> Result<Self, Problem> {
        let layers: Vec<_> = layers.iter().filter(|placed| patches(placed.layer).next().is_some()).collect();
        let all = || layers.iter().flat_map(|placed| patches(placed.layer));
        let origin = all().map(|patch| patch.0).reduce(I64Vec2::min);
        let origin = origin.ok_or(Problem::anywhere("the map has no visible tile layer"))?;
        let size = all().map(|patch| patch.0 + patch.1).fold(origin, I64Vec2::max) - origin;
        within_map_side(size.x as u64, size.y as u64)?;
        let cells = all().map(|patch| patch.1.element_product() as u64).sum();
        within_limit("cells in all its layers", cells, limits::LAYER_CELLS)?;

        let mut board = Self { origin, size, stacks: vec![Stack::default(); size.element_product() as usize] };
        for (index, placed) in layers.iter().enumerate() {
            board.paint(placed, index == 0 && layers.len() > 1, tilesets, builder)?;
        }
        if layers.iter().any(|placed| !placed.layer.chunks.is_empty()) {
            board.trim();
        }
        Ok(board)
    }

    fn paint(
        &mut self,
        placed: &Placed,
        is_under: bool,
        tilesets: &Tilesets,
        builder: &mut LevelBuilder,
    ) -> Result<(), Problem> {
        let layer = placed.layer;
        let name = &placed.layer.name;
        let mut painted = Vec::new();
        for (corner, size, data) in patches(layer) {
            let tiles = data::decode(layer, data, size.element_product() as usize)
                .map_err(|cause| Problem::anywhere(format!("cannot read the layer `{name}`: {cause}")))?;
            let cell = |index: i64| corner - self.origin + I64Vec2::new(index % size.x, index / size.x);
            let filled = (0..).zip(tiles).filter(|&(_, gid)| gid != 0);
            painted.extend(filled.map(|(index, gid)| (cell(index).dot(I64Vec2::new(1, self.size.x)) as u32, gid)));
        }
        let guess = if is_under && painted.len() == self.stacks.len() { Role::Floor } else { Role::Wall };
        let mut roles = BTreeMap::new();
        let mut is_guessed = false;
        let mut covered = 0;
        for (index, gid) in painted {
            // A tile's own class wins, except in a layer that is plainly not about walls.
            let role = *roles.entry(gid).or_insert_with(|| match placed.role {
                Some(role @ (Role::Ceiling | Role::Prop)) => Some(role),
                role => tilesets.role(gid).or(role),
            });
            is_guessed |= role.is_none();
            let slot = &mut self.stacks[index as usize][role.unwrap_or(guess) as usize];
            covered += usize::from(![0, gid].contains(&std::mem::replace(slot, gid)));
        }
        if is_guessed {
            let guess = if guess == Role::Floor { "floor" } else { "walls" };
            builder.warn(
                None,
                format!("the name of the layer `{name}` does not say what it holds, so it is read as {guess}"),
            );
        }
        if covered > 0 {
            builder.warn(None, format!("the layer `{name}` covers {covered} tiles of lower layers, which are dropped"));
        }
        Ok(())
    }

    /// Chunks reach past what was painted.
    fn trim(&mut self) {
        let cells = || (0..self.size.y).flat_map(|y| (0..self.size.x).map(move |x| I64Vec2::new(x, y)));
        let painted = || cells().zip(&self.stacks).filter(|(_, stack)| **stack != Stack::default()).map(|it| it.0);
        let Some((first, last)) = painted().reduce(I64Vec2::min).zip(painted().reduce(I64Vec2::max)) else { return };
        let kept = cells().zip(&self.stacks).filter(|(cell, _)| cell.clamp(first, last) == *cell).map(|it| *it.1);
        *self = Self { origin: self.origin + first, size: last - first + 1, stacks: kept.collect() };
    }
}
