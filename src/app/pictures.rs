//! Our images as egui textures, each made once.

use std::{collections::HashMap, sync::Arc};

use bevy_egui::egui::{self, Color32, ColorImage, Rect, TextureHandle, TextureId, TextureOptions, pos2};

use super::theme::texel_color;
use crate::{
    level::library,
    world::{Art, Sheet, texture::Texture},
};

const THUMBNAIL: u32 = 64;
/// All of a texture.
pub const WHOLE: Rect = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));

#[derive(Default)]
pub struct Pictures(HashMap<(&'static str, String), Option<TextureHandle>>);

impl Pictures {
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
            library::is_file_path(name)
                || file.surfaces.contains_key(name)
                || file.sprites.contains_key(name)
                || library::sprite(name).is_none() && !file.include.is_empty()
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

/// Sprites and surfaces at their full size, for the HUD. Each is made again when its level is reloaded.
#[derive(Default)]
pub struct Icons(HashMap<String, (Arc<Sheet>, TextureHandle)>);

impl Icons {
    pub fn get(&mut self, egui: &egui::Context, art: &Art, name: &str) -> Option<&TextureHandle> {
        self.of_sheet(egui, name, art.sprite(name)?)
    }

    pub fn surface(&mut self, egui: &egui::Context, art: &Art, name: &str) -> Option<&TextureHandle> {
        self.of_sheet(egui, name, art.any_surface(name)?)
    }

    fn of_sheet(&mut self, egui: &egui::Context, name: &str, sheet: Arc<Sheet>) -> Option<&TextureHandle> {
        if self.0.get(name).is_none_or(|(known, _)| !Arc::ptr_eq(known, &sheet)) {
            let texture = egui.load_texture(name, image(sheet.picture(0, 0), 1024), TextureOptions::LINEAR);
            self.0.insert(name.into(), (sheet, texture));
        }
        Some(&self.0[name].1)
    }
}

/// Draws a picture as large as fits in `rect`, in its own shape.
pub fn draw_fitted(painter: &egui::Painter, picture: &TextureHandle, rect: Rect, align: egui::Align2) {
    let size = picture.size_vec2() * (rect.size() / picture.size_vec2()).min_elem();
    painter.image(picture.id(), align.align_size_within_rect(size, rect), WHOLE, Color32::WHITE);
}

/// The largest mip level that is at most `side` pixels each way.
fn image(texture: &Texture, side: u32) -> ColorImage {
    let level = (0..15).find(|&level| texture.size(level).0.max(texture.size(level).1) <= side).unwrap_or(15);
    let (width, height) = texture.size(level);
    let pixel = |index: u32| texel_color(texture.column(level, index % width)[(index / width) as usize]);
    ColorImage::new([width as usize, height as usize], (0..width * height).map(pixel).collect::<Vec<Color32>>())
}
