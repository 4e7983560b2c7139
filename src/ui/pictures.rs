//! Our images as egui textures, each made once.

use std::collections::HashMap;

use bevy_egui::egui::{self, Color32, ColorImage, Rect, TextureHandle, TextureId, TextureOptions, pos2};

use super::theme::texel_color;
use crate::{
    level::{SpriteSpec, library},
    world::{Art, Sheet, texture::Texture},
};

const THUMBNAIL: u32 = 64;
/// All of a texture.
pub const WHOLE: Rect = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));

#[derive(Default)]
pub struct Pictures(HashMap<(&'static str, String), Option<TextureHandle>>);

impl Pictures {
    /// A file of assets/hud/.
    pub fn hud(&mut self, egui: &egui::Context, name: &str) -> Option<TextureId> {
        self.get(egui, "hud", name, || {
            let sheet = Sheet::decode(library::asset(&format!("hud/{name}.png"))?, &SpriteSpec::default()).ok()?;
            Some(image(sheet.picture(0, 0), u32::MAX))
        })
        .map(TextureHandle::id)
    }

    pub fn surface(&mut self, egui: &egui::Context, art: &Art, name: &str) -> Option<TextureId> {
        self.get(egui, "surface", name, || Some(image(art.any_surface(name)?.picture(0, 0), THUMBNAIL)))
            .map(TextureHandle::id)
    }

    pub fn sprite(&mut self, egui: &egui::Context, art: &Art, name: &str) -> Option<&TextureHandle> {
        self.get(egui, "sprite", name, || Some(image(art.sprite(name)?.picture(0, 0), 2 * THUMBNAIL)))
    }

    /// Forgets whatever could look different in another version of the level.
    pub fn forget_own(&mut self, file: &crate::level::LevelFile) {
        let is_own = |name: &String| {
            library::is_image_path(name) || file.surfaces.contains_key(name) || file.sprites.contains_key(name)
        };
        self.0.retain(|(_, name), picture| picture.is_some() && !is_own(name));
    }

    fn get(
        &mut self,
        egui: &egui::Context,
        kind: &'static str,
        name: &str,
        make: impl FnOnce() -> Option<ColorImage>,
    ) -> Option<&TextureHandle> {
        let load = || Some(egui.load_texture(name, make()?, TextureOptions::LINEAR));
        self.0.entry((kind, name.into())).or_insert_with(load).as_ref()
    }
}

/// The largest mip level that is at most `side` pixels each way.
fn image(texture: &Texture, side: u32) -> ColorImage {
    let level = (0..15).find(|&level| texture.size(level).0.max(texture.size(level).1) <= side).unwrap_or(15);
    let (width, height) = texture.size(level);
    let pixel = |index: u32| texel_color(texture.column(level, index % width)[(index / width) as usize]);
    ColorImage::new([width as usize, height as usize], (0..width * height).map(pixel).collect::<Vec<Color32>>())
}
