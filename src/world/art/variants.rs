//! Mixes a surface with its variants and decals, so that a big wall or floor does not repeat.

use std::sync::Arc;

use glam::{DVec2, Vec4};

use super::decals::Weathering;
use crate::world::{
    Sheet,
    texture::{TILES, Texture},
};

/// Something that lies over a tile.
pub enum Decal {
    Image(Arc<Sheet>),
    Weathering(Weathering),
}

/// One tile in three has a decal.
const DECAL_EVERY: usize = 3;

/// What one variant of the mix is made of.
#[derive(Clone, Copy, PartialEq)]
struct Recipe {
    /// An index into the variants that were given. `None` for the main picture.
    variant: Option<usize>,
    /// How many tiles had a decal before this one. `None` if it has none.
    decal: Option<usize>,
}

/// The main picture takes half of the tiles, and the variants share the others.
pub fn mix(main: &Sheet, variants: &[Arc<Sheet>], decals: &[Decal]) -> Sheet {
    let mut recipes = Vec::new();
    let picks = std::array::from_fn(|tile| {
        let recipe = Recipe {
            variant: tile.checked_rem(variants.len()).filter(|_| tile >= TILES / 2),
            decal: (!decals.is_empty() && tile % DECAL_EVERY == 1).then_some(tile / DECAL_EVERY),
        };
        let known = recipes.iter().position(|&known| known == recipe);
        recipes.extend(known.is_none().then_some(recipe));
        known.unwrap_or(recipes.len() - 1) as u32
    });
    let mix_frame = |frame: u32| {
        let (width, height) = main.picture(frame, 0).size(0);
        Texture::with_variants((width, height), picks, |index, x, y| {
            let Recipe { variant, decal } = recipes[index];
            let uv = (DVec2::new(x.into(), y.into()) + 0.5) / DVec2::new(width.into(), height.into());
            let under = variant.map_or(main, |index| &variants[index]).picture(frame, 0).texel_at(uv.x, uv.y);
            let Some(turn) = decal else { return under };
            let over = decals[turn % decals.len()].at(uv, frame, turn / decals.len(), colour_of(under));
            let blended = over + colour_of(under) * (1.0 - over.w);
            u32::from_le_bytes((blended * 255.0 + 0.5).to_array().map(|channel| channel as u8))
        })
    };
    main.with_pictures((0..main.frames()).map(mix_frame).collect())
}

fn colour_of(texel: u32) -> Vec4 {
    Vec4::from(texel.to_le_bytes().map(f32::from)) / 255.0
}

impl Decal {
    /// Its colour, with the alpha multiplied in. `copy` counts the tiles that already have it.
    fn at(&self, uv: DVec2, frame: u32, copy: usize, under: Vec4) -> Vec4 {
        match self {
            Self::Image(sheet) => colour_of(sheet.picture(frame, 0).texel_at(uv.x, uv.y)),
            Self::Weathering(kind) => kind.at(uv.as_vec2(), copy as u32, under.truncate()) * under.w,
        }
    }
}
