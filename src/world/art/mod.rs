//! The surfaces, sprites, sounds and kinds that a level names.

mod decals;
mod highlights;
mod images;
mod sounds;
mod variants;

use std::{collections::HashMap, sync::Arc};

use super::{Clip, Sheet, light::has_lights, texture::Texture};
use crate::level::{
    Definitions, Files, LevelFile, Origin, Place, Problem,
    kinds::{Kinds, Media},
    library,
    things::Thing,
    tiles::{Open, TileSpec},
};
use highlights::highlights;
use images::Loader;

/// The sky of a level that names none.
const PLAIN_SKY: &str = "#5b7fb0";
/// The sound of a step in water.
const WADING: &str = "step_water";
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

/// What a floor does besides showing its surface.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Polish {
    /// The share of its colour that is its reflection.
    pub reflects: f64,
    pub ripples: f64,
    /// How far sprites sink into it.
    pub depth: f64,
}

impl Polish {
    /// Of water whose author gave it none.
    const USUAL_DEPTH: f64 = 0.1;

    fn of(open: &Open) -> Self {
        let ripples = open.ripples.unwrap_or(0.0);
        let depth = open.depth.unwrap_or(if ripples > 0.0 { Self::USUAL_DEPTH } else { 0.0 });
        Self { reflects: open.reflects.unwrap_or(0.0), ripples, depth }
    }
}

#[derive(Default)]
pub struct Art {
    /// By `SurfaceId`.
    pub surfaces: Vec<Arc<Sheet>>,
    /// By `SurfaceId`: the bright texels alone, of the surfaces whose bright texels shine.
    pub highlights: Vec<Option<Sheet>>,
    /// Floors that have a polish, with the surface that each shows. They have the last ids, so that a ray need carry
    /// only an id.
    polished: Vec<(SurfaceId, Polish)>,
    /// By `SurfaceId`: the sound of a step on it, unless that is the sound of stone.
    footsteps: Vec<Option<&'static str>>,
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
        self.own_sprites =
            sprites.into_iter().filter_map(|(name, order)| Some((name, sheets[order?].clone()))).collect();
        self.add_polished_floors(file);
        self.find_highlights(file);
        self.find_footsteps(file);
        Vec::new()
    }

    fn add_polished_floors(&mut self, file: &LevelFile) {
        for tile in file.legend.values() {
            let TileSpec::Open(open) = tile else { continue };
            let floor = (self.id(tile.main_surface()), Polish::of(open));
            if floor.1 != Polish::default() && !self.polished.contains(&floor) {
                self.surfaces.push(self.surfaces[floor.0.index()].clone());
                self.polished.push(floor);
            }
        }
    }

    fn find_highlights(&mut self, file: &LevelFile) {
        let has_halo = has_lights(file, self);
        self.highlights.resize_with(self.surfaces.len(), || None);
        for (name, id) in &self.ids {
            let own = file.surfaces.get(name);
            let built_in = library::SURFACES.get(own.map_or(name, |own| &own.image));
            let Some(threshold) = [own, built_in].into_iter().find_map(|spec| spec?.highlights) else { continue };
            let sheet = &self.surfaces[id.index()];
            let shining = |picture: &Texture| highlights(picture, threshold as f32, has_halo);
            self.highlights[id.index()] = Some(sheet.with_pictures(sheet.pictures().iter().map(shining).collect()));
        }
    }

    fn find_footsteps(&mut self, file: &LevelFile) {
        self.footsteps.resize(self.surfaces.len(), None);
        for (name, id) in &self.ids {
            self.footsteps[id.index()] = library::footstep(file.surfaces.get(name).map_or(name, |own| &own.image));
        }
        for (id, &(surface, polish)) in (self.first_polished()..).zip(&self.polished) {
            self.footsteps[id] = if polish.ripples > 0.0 { Some(WADING) } else { self.footsteps[surface.index()] };
        }
    }

    /// The sound of a step on a floor.
    pub fn footstep(&self, floor: SurfaceId) -> &'static str {
        self.footsteps.get(floor.index()).copied().flatten().unwrap_or("step")
    }

    pub fn is_water(&self, floor: SurfaceId) -> bool {
        self.footstep(floor) == WADING
    }

    /// The id of the floor of an open tile, given that of its surface.
    pub fn floor_id(&self, surface: SurfaceId, open: &Open) -> SurfaceId {
        let index = self.polished.iter().position(|&floor| floor == (surface, Polish::of(open)));
        index.map_or(surface, |index| SurfaceId((self.first_polished() + index) as u16))
    }

    #[inline(always)]
    fn first_polished(&self) -> usize {
        self.surfaces.len() - self.polished.len()
    }

    #[inline(always)]
    pub fn polish(&self, floor: SurfaceId) -> Option<Polish> {
        Some(self.polished.get(floor.index().checked_sub(self.first_polished())?)?.1)
    }

    pub fn polishes(&self) -> impl Iterator<Item = Polish> {
        self.polished.iter().map(|&(_, polish)| polish)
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
        let files = origin.files();
        let mut loader = Loader::new(&file, &origin, &*files);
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
    let panes = file.things.iter().enumerate().filter_map(|(index, thing)| match thing {
        Thing::Optic(optic) => Some((optic.surface()?, Place::field("things").index(index))),
        _ => None,
    });
    tiles.chain(frames).chain(own).chain(panes)
}
