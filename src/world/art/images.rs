//! Finds, measures and decodes the images of a level.

use std::{borrow::Cow, sync::Arc};

use rayon::prelude::*;

use super::{
    decals::Weathering,
    variants::{Decal, mix},
};
use crate::{
    level::{Color, Files, LevelFile, Origin, Place, Problem, SpriteSpec, SurfaceSpec, library, limits},
    world::{
        Sheet, formulas,
        texture::{TILES, Texture},
    },
};

enum Order {
    Ready(Sheet),
    Image { bytes: Cow<'static, [u8]>, spec: SpriteSpec, place: Place },
}

/// A surface that is mixed from others once they are decoded. Each number is that of an order.
struct Mixture {
    main: usize,
    variants: Vec<usize>,
    decals: Vec<DecalOrder>,
}

enum DecalOrder {
    Image(usize),
    Weathering(Weathering),
}

/// Reads and measures every image first, so that a level over the memory limit is refused before any is decoded.
pub struct Loader<'a> {
    pub file: &'a LevelFile,
    origin: &'a Origin,
    files: &'a dyn Files,
    orders: Vec<Order>,
    mixtures: Vec<Mixture>,
    problems: Vec<Problem>,
    bytes: usize,
}

impl<'a> Loader<'a> {
    pub fn new(file: &'a LevelFile, origin: &'a Origin, files: &'a dyn Files) -> Self {
        Self { file, origin, files, orders: Vec::new(), mixtures: Vec::new(), problems: Vec::new(), bytes: 0 }
    }

    /// Returns the place that the sheet will have among those that [`Self::decode`] returns.
    fn order(&mut self, order: Result<Order, Problem>) -> Option<usize> {
        let order = order.map_err(|problem| self.problems.push(problem)).ok()?;
        self.orders.push(order);
        Some(self.orders.len() - 1)
    }

    pub fn surface(&mut self, name: &str, place: Place) -> Option<usize> {
        match self.file.surfaces.get(name) {
            Some(own) => self.own_surface(own, &Place::field("surfaces").key(name)),
            None => self.unnamed_surface(name, place),
        }
    }

    fn own_surface(&mut self, own: &SurfaceSpec, place: &Place) -> Option<usize> {
        let main = match library::SURFACES.get(&own.image).filter(|_| !self.files.has(&own.image)) {
            Some(built_in) => {
                let spec = as_sprite(built_in);
                let spec = SpriteSpec { fps: own.fps.or(spec.fps), glow: own.glow.or(spec.glow), ..spec };
                self.order(Ok(built_in_image(spec, place.key("image"))))
            }
            None => self.image(as_sprite(own), place.key("image")),
        };
        if own.variants.is_empty() && own.decals.is_empty() {
            return main;
        }
        let variant = |(index, name): (usize, &String)| self.unnamed_surface(name, place.key("variants").index(index));
        let variants = own.variants.iter().enumerate().filter_map(variant).collect();
        let decal = |(index, name): (usize, &String)| self.decal(name, place.key("decals").index(index));
        let decals = own.decals.iter().enumerate().filter_map(decal).collect();
        if let Order::Image { bytes, spec, .. } = &self.orders[main?] {
            self.reserve(Sheet::measure(bytes, spec).unwrap_or(0) * TILES, place.clone())?;
        }
        self.mixtures.push(Mixture { main: main?, variants, decals });
        main
    }

    fn decal(&mut self, name: &str, place: Place) -> Option<DecalOrder> {
        if let Some((_, kind)) = Weathering::NAMED.into_iter().find(|&(known, _)| known == name) {
            return Some(DecalOrder::Weathering(kind));
        }
        if library::is_file_path(name) || name.starts_with('#') || library::SURFACES.contains_key(name) {
            return self.unnamed_surface(name, place).map(DecalOrder::Image);
        }
        let known = Weathering::NAMED.map(|(name, _)| name).to_vec();
        self.problems.push(Problem::error(place, format!("unknown decal `{name}`")).suggest(name, known));
        None
    }

    /// A surface that is not one of the level's `surfaces`.
    fn unnamed_surface(&mut self, name: &str, place: Place) -> Option<usize> {
        let order = if let Some(surface) = library::SURFACES.get(name) {
            Ok(built_in_image(as_sprite(surface), place))
        } else if let Some(texture) = formulas::texture(name) {
            Ok(Order::Ready(Sheet::single(texture)))
        } else if library::is_file_path(name) || self.files.has(name) {
            return self.image(SpriteSpec { image: name.into(), ..SpriteSpec::default() }, place);
        } else if name.starts_with('#') {
            let plain = |color: Color| Order::Ready(Sheet::single(Texture::new(1, 1, |_, _| color.0)));
            name.parse().map(plain).map_err(|message| Problem::error(place, message))
        } else if self.file.surfaces.contains_key(name) {
            let problem = Problem::error(place, format!("`{name}` is one of the level's own surfaces"));
            Err(problem.help("a variant is a built-in surface, an image file or a colour"))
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
            Ok((size, bytes)) => {
                self.reserve(size, place.clone())?;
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

    /// Counts some bytes towards the memory limit. `None` once it is passed.
    fn reserve(&mut self, bytes: usize, place: Place) -> Option<()> {
        let was_within = self.bytes <= limits::TEXTURE_BYTES;
        self.bytes = self.bytes.saturating_add(bytes);
        let is_within = self.bytes <= limits::TEXTURE_BYTES;
        if was_within && !is_within {
            let limit = limits::TEXTURE_BYTES >> 20;
            let message = format!("the level's images pass the texture memory limit of {limit} MiB");
            self.problems.push(Problem::error(place, message));
        }
        is_within.then_some(())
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
        let mut sheets: Vec<_> = sheets.map(Arc::new).collect();
        if !self.problems.is_empty() {
            return Err(self.problems);
        }
        let mixed: Vec<_> = self.mixtures.par_iter().map(|mixture| (mixture.main, mixture.mix(&sheets))).collect();
        for (index, sheet) in mixed {
            sheets[index] = Arc::new(sheet);
        }
        Ok(sheets)
    }
}

impl Mixture {
    fn mix(&self, sheets: &[Arc<Sheet>]) -> Sheet {
        let decal = |order: &DecalOrder| match *order {
            DecalOrder::Image(index) => Decal::Image(sheets[index].clone()),
            DecalOrder::Weathering(kind) => Decal::Weathering(kind),
        };
        let variants: Vec<_> = self.variants.iter().map(|&index| sheets[index].clone()).collect();
        let decals: Vec<_> = self.decals.iter().map(decal).collect();
        mix(&sheets[self.main], &variants, &decals)
    }
}

fn as_sprite(surface: &SurfaceSpec) -> SpriteSpec {
    let SurfaceSpec { image, frames, fps, glow, .. } = surface.clone();
    SpriteSpec { image, frames, fps, glow, ..SpriteSpec::default() }
}

fn built_in_image(spec: SpriteSpec, place: Place) -> Order {
    Order::Image { bytes: library::asset(&spec.image).unwrap_or_default().into(), spec, place }
}

fn cannot_load(spec: &SpriteSpec, place: Place, cause: &str) -> Problem {
    Problem::error(place, format!("cannot load the image `{}`: {cause}", spec.image))
}
