//! From a tile's number to what it is and how it looks.

use std::{
    collections::{BTreeSet, HashMap},
    path::{Path, PathBuf},
};

use image::{RgbaImage, imageops};

use super::{
    layers::Role,
    model::{Tile, Tileset},
    syntax,
};
use crate::level::{
    Color, Problem,
    import::{
        builder::{LevelBuilder, within_limit},
        gallery::{Fault, key_out},
    },
    limits, text,
};

/// The top bits of a tile's number say how it is turned. The fourth is for hexagonal maps alone.
const FLIPS: [(u32, char); 3] = [(1 << 29, 'd'), (1 << 31, 'h'), (1 << 30, 'v')];
const NUMBER: u32 = (1 << 28) - 1;
/// Properties that say whether a tile is a wall.
const SOLIDITY: [&str; 5] = ["solid", "wall", "collides", "collision", "blocked"];

/// Each tileset with the folder that its images are relative to, by first number. `None` if it would not load.
pub struct Tilesets(Vec<(u32, Option<(Tileset, PathBuf)>)>);

impl Tilesets {
    pub fn load(listed: Vec<Tileset>, builder: &mut LevelBuilder) -> Result<Self, Problem> {
        within_limit("tilesets", listed.len() as u64, limits::TILESETS)?;
        let map_folder = folder_of(&builder.source);
        let mut sets = Vec::new();
        for entry in listed {
            let first = entry.firstgid;
            let mut set = match entry.source.as_deref() {
                None => Some((entry, map_folder.clone())),
                Some(source) => builder.tolerate(source, external(&beside(&map_folder, source)))?,
            };
            set.iter_mut().for_each(|(set, _)| set.tiles.sort_by_key(|tile| tile.id));
            sets.push((first, set));
        }
        sets.sort_by_key(|set| set.0);
        Ok(Self(sets))
    }

    /// The position of the tileset that holds a tile, and the tile's id in it.
    fn locate(&self, gid: u32) -> Option<(usize, u32)> {
        let index = self.0.partition_point(|set| set.0 <= gid & NUMBER).checked_sub(1)?;
        Some((index, (gid & NUMBER) - self.0[index].0))
    }

    pub fn set_of(&self, gid: u32) -> Option<&Tileset> {
        Some(&self.0[self.locate(gid)?.0].1.as_ref()?.0)
    }

    /// What the tileset says about one tile, if anything.
    pub fn tile(&self, gid: u32) -> Option<&Tile> {
        let tiles = &self.set_of(gid)?.tiles;
        let id = self.locate(gid)?.1;
        tiles.get(tiles.binary_search_by_key(&id, |tile| tile.id).ok()?)
    }

    /// What a tile's class or properties make it.
    pub fn role(&self, gid: u32) -> Option<Role> {
        let tile = self.tile(gid)?;
        let by_property =
            || tile.properties.get(&SOLIDITY).map(|it| if it == "true" { Role::Wall } else { Role::Floor });
        Role::named(&tile.kind).or_else(|| Role::named(&tile.class)).or_else(by_property)
    }

    /// Keeps each tile's picture, and returns their paths. A tile whose picture is lost has none.
    pub fn cut_out(&self, gids: &BTreeSet<u32>, builder: &mut LevelBuilder) -> Result<HashMap<u32, String>, Problem> {
        within_limit("different tiles", gids.len() as u64, 2 * limits::LEGEND_ENTRIES)?;
        // In this order the tiles of one image come together, so only one is in memory at a time.
        let mut gids = Vec::from_iter(gids.iter().copied());
        gids.sort_by_key(|gid| gid & NUMBER);
        let mut paths = HashMap::new();
        let mut sheet = None;
        let mut dropped = BTreeSet::new();
        for gid in gids {
            let Some((index, id)) = self.locate(gid) else {
                dropped.insert(format!("tile {} is in no tileset, so built-in art stands in for it", gid & NUMBER));
                continue;
            };
            let (Some((set, folder)), tile) = (&self.0[index].1, self.tile(gid)) else { continue };
            dropped.extend(tile.into_iter().flat_map(|tile| losses(set, tile)));
            let Some(source) = tile.and_then(|tile| tile.image.as_deref()).or(set.image.as_deref()) else {
                dropped.insert(format!("tile {id} of `{}` has no image, so built-in art stands in for it", set.name));
                continue;
            };
            if sheet.as_ref().is_none_or(|(loaded, _)| *loaded != (index, source)) {
                let image = builder.gallery.read(&beside(folder, source));
                sheet = Some(((index, source), builder.tolerate(source, image)?));
            }
            let Some((_, Some(image))) = &sheet else { continue };
            let flips: String = FLIPS.iter().filter(|flip| gid & flip.0 != 0).map(|flip| flip.1).collect();
            let name = format!("{:.32}_{id}{flips}", set.name);
            let kept =
                crop(image, set, id, tile).and_then(|picture| builder.gallery.keep(&name, &flipped(picture, &flips)));
            paths.extend(builder.tolerate(source, kept)?.map(|path| (gid, path)));
        }
        for message in dropped {
            builder.warn(None, message);
        }
        Ok(paths)
    }
}

fn folder_of(file: &Path) -> PathBuf {
    file.parent().unwrap_or(Path::new("")).into()
}

fn beside(folder: &Path, source: &str) -> PathBuf {
    folder.join(source.replace('\\', "/"))
}

fn external(path: &Path) -> Result<(Tileset, PathBuf), Fault> {
    let set = syntax::parse(&text::read(path)?).map_err(|problem| Fault::Unusable(problem.message))?;
    Ok((set, folder_of(path)))
}

fn losses(set: &Tileset, tile: &Tile) -> Vec<String> {
    let unread = tile.properties.0.iter().filter(|property| !property.is_one_of(&SOLIDITY));
    let properties =
        unread.map(|property| format!("the tile property `{}` of `{}` is dropped", property.name, set.name));
    let animation = tile.animation.map(|_| format!("the animation of tile {} of `{}` is dropped", tile.id, set.name));
    properties.chain(animation).collect()
}

fn crop(image: &RgbaImage, set: &Tileset, id: u32, tile: Option<&Tile>) -> Result<RgbaImage, Fault> {
    let [left, top, width, height] = match tile.filter(|tile| tile.image.is_some()) {
        Some(tile) => {
            [tile.x, tile.y, tile.width.unwrap_or(image.width()), tile.height.unwrap_or(image.height())].map(u64::from)
        }
        None => {
            let [id, width, height, margin, spacing, stated] =
                [id, set.tilewidth, set.tileheight, set.margin, set.spacing, set.columns].map(u64::from);
            let fitting = (u64::from(image.width()) + spacing).saturating_sub(margin) / (width + spacing).max(1);
            let columns = if stated > 0 { stated } else { fitting.max(1) };
            [margin + id % columns * (width + spacing), margin + id / columns * (height + spacing), width, height]
        }
    };
    if width.min(height) == 0 || left + width > image.width().into() || top + height > image.height().into() {
        return Err(Fault::Unusable(format!("tile {id} lies outside it")));
    }
    let mut picture = imageops::crop_imm(image, left as u32, top as u32, width as u32, height as u32).to_image();
    let clear = set.transparentcolor.as_ref().map(|color| format!("#{}", color.trim_start_matches('#')).parse());
    if let Some(Ok(Color([red, green, blue, _]))) = clear {
        key_out(&mut picture, [red, green, blue]);
    }
    Ok(picture)
}

fn flipped(picture: RgbaImage, flips: &str) -> RgbaImage {
    flips.chars().fold(picture, |picture, flip| match flip {
        'd' => RgbaImage::from_fn(picture.height(), picture.width(), |x, y| *picture.get_pixel(y, x)),
        'h' => imageops::flip_horizontal(&picture),
        _ => imageops::flip_vertical(&picture),
    })
}
