//! Makes a surface or a sprite of an image file.

use std::path::Path;

use crate::{
    editor::Editor,
    level::{
        Origin, SpriteSpec, SurfaceSpec, disk,
        edit::{
            names::{Role, path_from},
            wiring::free_name,
        },
        library, limits,
    },
    world::Sheet,
};

/// A sprite from an image is about as high as the player.
const SPRITE_HEIGHT: f64 = 0.7;

impl Editor {
    /// An image with see-through parts becomes a sprite, and any other a surface. Either is taken in hand.
    pub fn add_image(&mut self, path: &Path) {
        let name = path.file_name().unwrap_or_default().display();
        if matches!(self.draft.origin(), Origin::Packed(..)) {
            self.status = "A level in a pack can use only the images in that pack".into();
            return;
        }
        match has_clear_parts(path) {
            Ok(is_sprite) => {
                self.is_mid_gesture = false;
                let role = if is_sprite { Role::Sprite } else { Role::Surface };
                self.define_image(role, &path_from(self.draft.origin(), path));
            }
            Err(cause) => self.status = format!("{name} cannot be used: {cause}"),
        }
    }

    /// Takes up the level's surface or sprite of an image, which is added if there is none.
    pub fn define_image(&mut self, role: Role, image: &str) {
        let file = self.draft.file();
        let known = match role {
            Role::Sprite => file.sprites.iter().find(|(_, spec)| spec.image == image).map(|(name, _)| name),
            _ => file.surfaces.iter().find(|(_, spec)| spec.image == image).map(|(name, _)| name),
        };
        // A dot would make it look like a path, and a built-in name would hide what the level may already use.
        let stem = Origin::File(image.into()).stem().replace(['.', '#'], "_");
        let name =
            known.cloned().unwrap_or_else(|| free_name(&stem, |it| file.defines(role, it) || library::has_picture(it)));
        let sprite = SpriteSpec { image: image.into(), height: Some(SPRITE_HEIGHT), ..SpriteSpec::default() };
        let surface = SurfaceSpec { image: image.into(), ..SurfaceSpec::default() };
        let is_added = self.edit(|file| match role {
            Role::Sprite => _ = file.sprites.entry(name.clone()).or_insert(sprite),
            _ => _ = file.surfaces.entry(name.clone()).or_insert(surface),
        });
        if is_added {
            self.take_up_own(role, &name);
            self.status = match role {
                Role::Sprite => format!("`{name}` is now a sprite. Click to place it."),
                _ => format!("`{name}` is now a surface. Click a wall or a floor to paint it."),
            };
        }
    }
}

/// Whether a tenth or more of an image is see-through, or else why it cannot be used.
fn has_clear_parts(path: &Path) -> Result<bool, String> {
    let bytes = disk::read(path, limits::IMAGE_FILE_BYTES).map_err(|cause| cause.to_string())?;
    Sheet::measure(&bytes, &SpriteSpec::default())?;
    let sheet = Sheet::decode(&bytes, &SpriteSpec::default())?;
    let picture = sheet.picture(0, 0);
    let (width, height) = picture.size(0);
    let texels = (0..width).flat_map(|x| &picture.column(0, x)[..height as usize]);
    let clear = texels.filter(|texel| texel.to_le_bytes()[3] < 16).count();
    Ok(clear * 10 >= width as usize * height as usize)
}
