//! Finds, measures and decodes the images of a level.

use std::{borrow::Cow, sync::Arc};

use rayon::prelude::*;

use crate::{
    level::{Color, Files, LevelFile, Origin, Place, Problem, SpriteSpec, SurfaceSpec, library, limits},
    world::{Sheet, formulas, texture::Texture},
};

enum Order {
    Ready(Sheet),
    Image { bytes: Cow<'static, [u8]>, spec: SpriteSpec, place: Place },
}

/// Reads and measures every image first, so that a level over the memory limit is refused before any is decoded.
pub struct Loader<'a> {
    pub file: &'a LevelFile,
    origin: &'a Origin,
    files: &'a dyn Files,
    orders: Vec<Order>,
    problems: Vec<Problem>,
    bytes: usize,
}

impl<'a> Loader<'a> {
    pub fn new(file: &'a LevelFile, origin: &'a Origin, files: &'a dyn Files) -> Self {
        Self { file, origin, files, orders: Vec::new(), problems: Vec::new(), bytes: 0 }
    }

    /// Returns the place that the sheet will have among those that [`Self::decode`] returns.
    fn order(&mut self, order: Result<Order, Problem>) -> Option<usize> {
        let order = order.map_err(|problem| self.problems.push(problem)).ok()?;
        self.orders.push(order);
        Some(self.orders.len() - 1)
    }

    pub fn surface(&mut self, name: &str, place: Place) -> Option<usize> {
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
        } else if library::is_file_path(name) || self.origin.resolve(name).is_file() {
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

    /// A sprite that is neither built in nor one of the level's `own`.
    pub fn sprite<'n>(&mut self, name: &str, place: Place, own: impl Iterator<Item = &'n String>) -> Option<usize> {
        if library::is_file_path(name) {
            return self.image(SpriteSpec { image: name.into(), ..SpriteSpec::default() }, place);
        }
        let mut known: Vec<&str> = own.map(String::as_str).collect();
        known.extend(library::SPRITES.keys().map(String::as_str));
        self.order(Err(Problem::error(place, format!("unknown sprite `{name}`")).suggest(name, known)))
    }

    pub fn image(&mut self, spec: SpriteSpec, place: Place) -> Option<usize> {
        let path = self.origin.resolve(&spec.image);
        if self.bytes > limits::TEXTURE_BYTES {
            return None;
        }
        let read = self.files.read(&spec.image, limits::IMAGE_FILE_BYTES).map_err(|error| error.to_string());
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
                let help =
                    format!("image paths are relative to the file that names them: this one is {}", path.display());
                Err(cannot_load(&spec, place, &cause).help(help))
            }
        };
        self.order(order)
    }

    pub fn decode(mut self) -> Result<Vec<Arc<Sheet>>, Vec<Problem>> {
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
