//! The surfaces, sprites, sounds and kinds that a level names.

mod images;
mod sounds;

use std::{collections::HashMap, sync::Arc};

use super::{Clip, Sheet};
use crate::level::{
    Definitions, Files, LevelFile, Origin, Place, Problem,
    kinds::{Kinds, Media},
    library,
    things::Thing,
};
use images::Loader;

/// The sky of a level that names none.
const PLAIN_SKY: &str = "#5b7fb0";
/// What shows in a portal that has no frame.
pub const NO_FRAME: &str = "#00000000";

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
    pub kinds: Kinds,
    ids: HashMap<String, SurfaceId>,
    own_sprites: HashMap<String, Arc<Sheet>>,
    own_sounds: HashMap<String, Clip>,
}

impl Art {
    /// Loads all that a level names.
    pub fn load(
        file: &LevelFile,
        definitions: &Definitions,
        origin: &Origin,
        files: &dyn Files,
    ) -> Result<Self, Vec<Problem>> {
        let (sprites, sounds): (Vec<_>, Vec<_>) =
            definitions.media(file).into_iter().partition(|(media, ..)| *media == Media::Sprite);
        let without_media = |(_, place, name)| (name, place);
        let mut art = Self { kinds: definitions.kinds.clone(), ..Self::default() };
        let loader = Loader::new(file, origin, files);
        let mut problems = art.load_images(loader, definitions, sprites.into_iter().map(without_media));
        art.own_sounds = sounds::load(sounds.into_iter().map(without_media), origin, files, &mut problems);
        if problems.is_empty() { Ok(art) } else { Err(problems) }
    }

    fn load_images(
        &mut self,
        mut loader: Loader,
        definitions: &Definitions,
        of_kinds: impl Iterator<Item = (String, Place)>,
    ) -> Vec<Problem> {
        let file = loader.file;
        let mut surfaces = vec![loader.surface(file.sky.as_deref().unwrap_or(PLAIN_SKY), Place::field("sky"))];
        for (name, place) in named_surfaces(file) {
            if !self.ids.contains_key(name) {
                self.ids.insert(name.into(), SurfaceId(surfaces.len() as u16));
                surfaces.push(loader.surface(name, place));
            }
        }

        let mut sprites = HashMap::new();
        for (name, spec, place) in definitions.sprites(file) {
            sprites.insert(name.clone(), loader.image(spec.clone(), place.key("image")));
        }
        for (name, place) in sprites_of_things(file).chain(of_kinds) {
            let is_known = sprites.contains_key(&name) || library::sprite(&name).is_some();
            // If an included file cannot be read, it may be the one that defines this name.
            if !is_known && (definitions.is_whole() || library::is_file_path(&name)) {
                let known = definitions.sprites(file).map(|(name, ..)| name);
                let order = loader.sprite(&name, place, known);
                sprites.insert(name, order);
            }
        }

        let sheets = match loader.decode() {
            Ok(sheets) => sheets,
            Err(problems) => return problems,
        };
        self.surfaces = surfaces.into_iter().flatten().map(|order| sheets[order].clone()).collect();
        self.highlights.resize_with(self.surfaces.len(), || None);
        for (name, id) in &self.ids {
            let threshold = file.surfaces.get(name).or(library::SURFACES.get(name)).and_then(|spec| spec.highlights);
            self.highlights[id.index()] = threshold.map(|threshold| self.surfaces[id.index()].brighter_than(threshold));
        }
        self.own_sprites =
            sprites.into_iter().filter_map(|(name, order)| Some((name, sheets[order?].clone()))).collect();
        Vec::new()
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
        if let Some(id) = self.ids.get(name) {
            return Some(self.surfaces[id.index()].clone());
        }
        let file = LevelFile::default();
        let origin = Origin::BuiltIn(String::new());
        let mut loader = Loader::new(&file, &origin, &origin);
        loader.surface(name, Place::default());
        loader.decode().ok()?.pop()
    }

    /// The level's own sprite of this name, or else the built-in one.
    pub fn sprite(&self, name: &str) -> Option<Arc<Sheet>> {
        self.own_sprites.get(name).cloned().or_else(|| Sheet::built_in(name))
    }

    /// The sprite that a thing shows when the level starts.
    pub fn sprite_of(&self, thing: &Thing) -> Option<Arc<Sheet>> {
        self.sprite(thing.sprite(&self.kinds)?)
    }

    /// A sound file that one of the level's kinds names, or else the built-in sound of this name.
    pub fn sound(&self, name: &str) -> Option<Clip> {
        self.own_sounds.get(name).cloned().or_else(|| Clip::built_in(name))
    }
}

fn sprites_of_things(file: &LevelFile) -> impl Iterator<Item = (String, Place)> {
    file.things.iter().enumerate().filter_map(|(index, thing)| {
        let name = match thing {
            Thing::Prop(prop) => &prop.sprite,
            Thing::Light(light) => light.sprite.as_ref()?,
            _ => return None,
        };
        Some((name.clone(), Place::field("things").index(index).key("sprite")))
    })
}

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
