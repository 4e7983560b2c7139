//! Finding and loading the surfaces and sprites that a level names.

use std::{borrow::Cow, collections::HashMap, path::PathBuf, sync::Arc};

use rayon::prelude::*;

use super::{Sheet, formulas, texture::Texture};
use crate::level::{Color, LevelFile, Origin, Place, Problem, SpriteSpec, SurfaceSpec, library, limits, text};

/// The sky of a level that names none.
const PLAIN_SKY: &str = "#5b7fb0";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SurfaceId(pub u16);

impl SurfaceId {
    pub const SKY: Self = Self(0);

    pub fn index(self) -> usize {
        self.0.into()
    }
}

#[derive(Default)]
pub struct Art {
    /// By `SurfaceId`.
    pub surfaces: Vec<Arc<Sheet>>,
    /// By `SurfaceId`: the bright texels alone, of the surfaces whose bright texels shine.
    pub highlights: Vec<Option<Sheet>>,
    ids: HashMap<String, SurfaceId>,
    own_sprites: HashMap<String, Arc<Sheet>>,
}

impl Art {
    /// Loads all that `file` names. The files that it looked for are added to `watched`, found or not.
    pub fn load(file: &LevelFile, origin: &Origin, watched: &mut Vec<PathBuf>) -> Result<Self, Vec<Problem>> {
        let mut loader = Loader { file, origin, watched, orders: Vec::new(), problems: Vec::new(), bytes: 0 };
        let mut art = Self::default();
        let (mut surfaces, mut sprites) = (Vec::new(), HashMap::new());

        surfaces.push(loader.surface(file.sky.as_deref().unwrap_or(PLAIN_SKY), Place::field("sky")));
        for (name, place) in named_surfaces(file) {
            if !art.ids.contains_key(name) {
                art.ids.insert(name.into(), SurfaceId(surfaces.len() as u16));
                surfaces.push(loader.surface(name, place));
            }
        }
        for (name, spec) in &file.sprites {
            sprites.insert(name.clone(), loader.image(spec.clone(), Place::field("sprites").key(name).key("image")));
        }
        for (index, name) in file.things.iter().enumerate().filter_map(|(index, thing)| Some((index, thing.sprite()?)))
        {
            if !sprites.contains_key(&name) && !library::SPRITES.contains_key(&name) {
                let order = loader.sprite(&name, Place::field("things").index(index).key("sprite"));
                sprites.insert(name, order);
            }
        }

        let sheets = loader.decode()?;
        art.surfaces = surfaces.into_iter().flatten().map(|order| sheets[order].clone()).collect();
        art.highlights.resize_with(art.surfaces.len(), || None);
        for (name, id) in &art.ids {
            let threshold = file.surfaces.get(name).or(library::SURFACES.get(name)).and_then(|spec| spec.highlights);
            art.highlights[id.index()] = threshold.map(|threshold| art.surfaces[id.index()].brighter_than(threshold));
        }
        art.own_sprites =
            sprites.into_iter().filter_map(|(name, order)| Some((name, sheets[order?].clone()))).collect();
        Ok(art)
    }

    /// The id of a surface that the level names.
    pub fn id(&self, name: &str) -> SurfaceId {
        self.ids.get(name).copied().unwrap_or(SurfaceId::SKY)
    }

    pub fn surface(&self, id: SurfaceId) -> &Sheet {
        &self.surfaces[id.index()]
    }

    /// A surface that the level uses, or else any that needs no file.
    pub fn any_surface(&self, name: &str) -> Option<Arc<Sheet>> {
        let alone = || {
            let file = LevelFile { sky: Some(name.into()), ..LevelFile::default() };
            Self::load(&file, &Origin::BuiltIn(String::new()), &mut Vec::new()).ok()?.surfaces.pop()
        };
        self.ids.get(name).map(|id| self.surfaces[id.index()].clone()).or_else(alone)
    }

    /// The level's own sprite of this name, or else the built-in one.
    pub fn sprite(&self, name: &str) -> Option<Arc<Sheet>> {
        self.own_sprites.get(name).cloned().or_else(|| Sheet::built_in(name))
    }
}

/// What shows in a portal that has no frame.
pub const NO_FRAME: &str = "#00000000";

fn named_surfaces(file: &LevelFile) -> impl Iterator<Item = (&str, Place)> {
    let tiles = file.legend.iter().flat_map(|(key, tile)| {
        tile.surfaces().into_iter().map(move |(field, name)| (name, Place::field("legend").key(key).key(field)))
    });
    let frames = file.portals.iter().enumerate().map(|(index, portal)| {
        (portal.frame.as_deref().unwrap_or(NO_FRAME), Place::field("portals").index(index).key("frame"))
    });
    let own = file.surfaces.keys().map(|name| (name.as_str(), Place::field("surfaces").key(name)));
    tiles.chain(frames).chain(own)
}

enum Order {
    Ready(Sheet),
    Image { bytes: Cow<'static, [u8]>, spec: SpriteSpec, place: Place },
}

/// Reads and measures every image first, so that a level over the memory limit is refused before any is decoded.
struct Loader<'a> {
    file: &'a LevelFile,
    origin: &'a Origin,
    watched: &'a mut Vec<PathBuf>,
    orders: Vec<Order>,
    problems: Vec<Problem>,
    bytes: usize,
}

impl Loader<'_> {
    fn order(&mut self, order: Result<Order, Problem>) -> Option<usize> {
        let order = order.map_err(|problem| self.problems.push(problem)).ok()?;
        self.orders.push(order);
        Some(self.orders.len() - 1)
    }

    fn surface(&mut self, name: &str, place: Place) -> Option<usize> {
        let as_sprite = |surface: &SurfaceSpec| {
            let SurfaceSpec { image, frames, fps, glow, .. } = surface.clone();
            SpriteSpec { image, frames, fps, glow, ..SpriteSpec::default() }
        };
        let order = if let Some(own) = self.file.surfaces.get(name) {
            return self.image(as_sprite(own), Place::field("surfaces").key(name).key("image"));
        } else if let Some(surface) = library::SURFACES.get(name) {
            let bytes = library::asset(&surface.image).unwrap_or_default().into();
            Ok(Order::Image { bytes, spec: as_sprite(surface), place })
        } else if let Some(texture) = formulas::texture(name) {
            Ok(Order::Ready(Sheet::single(texture)))
        } else if library::is_image_path(name) || self.origin.resolve(name).is_file() {
            return self.image(SpriteSpec { image: name.into(), ..SpriteSpec::default() }, place);
        } else if name.starts_with('#') {
            let plain = |color: Color| Order::Ready(Sheet::single(Texture::new(1, 1, |_, _| color.0)));
            name.parse().map(plain).map_err(|message| Problem::error(place, message))
        } else {
            let mut known: Vec<&str> = library::surface_names().collect();
            known.extend(self.file.surfaces.keys().map(String::as_str));
            Err(Problem::error(place, format!("unknown surface `{name}`")).suggest(name, known))
        };
        self.order(order)
    }

    fn sprite(&mut self, name: &str, place: Place) -> Option<usize> {
        if library::is_image_path(name) {
            return self.image(SpriteSpec { image: name.into(), ..SpriteSpec::default() }, place);
        }
        let known = self.file.sprites.keys().chain(library::SPRITES.keys()).map(String::as_str);
        self.order(Err(Problem::error(place, format!("unknown sprite `{name}`")).suggest(name, known)))
    }

    fn image(&mut self, spec: SpriteSpec, place: Place) -> Option<usize> {
        let path = self.origin.resolve(&spec.image);
        self.watched.push(path.clone());
        if self.bytes > limits::TEXTURE_BYTES {
            return None;
        }
        let read = text::read_bytes(&path, limits::IMAGE_FILE_BYTES).map_err(|error| error.to_string());
        let order = match read.and_then(|bytes| Ok((Sheet::measure(&bytes, &spec)?.max(bytes.len()), bytes))) {
            Ok((size, _)) if self.bytes + size > limits::TEXTURE_BYTES => {
                self.bytes += size;
                let limit = limits::TEXTURE_BYTES >> 20;
                Err(Problem::error(place, format!("the level's images pass the texture memory limit of {limit} MiB")))
            }
            Ok((size, bytes)) => {
                self.bytes += size;
                Ok(Order::Image { bytes: bytes.into(), spec, place })
            }
            Err(cause) => {
                let help = format!("image paths are relative to the level file: this one is {}", path.display());
                Err(cannot_load(&spec, place, &cause).help(help))
            }
        };
        self.order(order)
    }

    fn decode(mut self) -> Result<Vec<Arc<Sheet>>, Vec<Problem>> {
        if self.bytes > limits::TEXTURE_BYTES {
            return Err(self.problems);
        }
        let decode = |order| match order {
            Order::Ready(sheet) => Ok(sheet),
            Order::Image { bytes, spec, place } => {
                Sheet::decode(&bytes, &spec).map_err(|cause| cannot_load(&spec, place, &cause))
            }
        };
        let results: Vec<_> = self.orders.into_par_iter().map(decode).collect();
        let sheets =
            results.into_iter().filter_map(|result| result.map_err(|problem| self.problems.push(problem)).ok());
        let sheets = sheets.map(Arc::new).collect();
        if self.problems.is_empty() { Ok(sheets) } else { Err(self.problems) }
    }
}

fn cannot_load(spec: &SpriteSpec, place: Place, cause: &str) -> Problem {
    Problem::error(place, format!("cannot load the image `{}`: {cause}", spec.image))
}
