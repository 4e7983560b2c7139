//! The texels of a wall that shine whatever the light, and the halo round them.

use glam::{IVec2, Vec3, Vec4};

use crate::world::{cells_between, texture::Texture};

/// A texel fades in over this much brightness.
const RAMP: f32 = 0.12;
/// A texel whose channels differ by less than this share of the brightest is pale, as stone is.
const PALE: f32 = 0.33;
/// A pale texel this bright was meant to shine, however small its patch, unless it lies on stone.
const WHITE: f32 = 0.99;
/// Stone is pale, and no more than this much dimmer than what shines.
const STONE_RANGE: f32 = 0.25;
/// A white texel with so many texels of stone in its patch is only a bright grain.
const LEAST_STONE: usize = 6;
/// A patch reaches this many texels from its middle.
const PATCH: i32 = 2;
/// A halo is worked out on a grid of this many squares a side.
const HALO_SQUARES: i32 = 32;
const HALO_BLURS: usize = 4;
const HALO_STRENGTH: f32 = 0.55;

/// A copy of a picture in which all but the texels brighter than `threshold` are clear.
pub fn highlights(picture: &Texture, threshold: f32, has_halo: bool) -> Texture {
    let of_variant = |variant| highlights_of(picture, variant, threshold, has_halo);
    if picture.variants() == 1 {
        return of_variant(0);
    }
    let each: Vec<Texture> = (0..picture.variants()).map(of_variant).collect();
    Texture::with_variants(picture.size(0), picture.picks, |variant, x, y| each[variant].column(0, x)[y as usize])
}

fn highlights_of(picture: &Texture, variant: usize, threshold: f32, has_halo: bool) -> Texture {
    let (width, height) = picture.size(0);
    let size = IVec2::new(width as i32, height as i32);
    let color = |at: IVec2| {
        let at = at.rem_euclid(size);
        Vec4::from(picture.column_of(variant, 0, at.x as u32)[at.y as usize].to_le_bytes().map(f32::from)).truncate()
            / 255.0
    };
    let around = |at: IVec2| cells_between(at - PATCH, at + PATCH);
    let is_amid_patch = |at: IVec2| around(at).all(|near| color(near).max_element() >= (threshold + RAMP).min(WHITE));
    let is_stone =
        |&at: &IVec2| is_pale(color(at)) && (threshold - STONE_RANGE..WHITE).contains(&color(at).max_element());
    // The bright grains and edges of pale stone would show as speckles in the dark.
    let is_speckle = |at: IVec2| {
        let is_lone_white = || color(at).max_element() >= WHITE && around(at).filter(is_stone).count() < LEAST_STONE;
        is_pale(color(at)) && !is_lone_white() && !around(at).any(is_amid_patch)
    };
    // With its alpha multiplied in.
    let shining = |at: IVec2| {
        let color = color(at);
        let brightness = color.max_element();
        if brightness <= threshold || is_speckle(at) {
            return Vec4::ZERO;
        }
        color.extend(1.0) * ((brightness - threshold) / RAMP).min(1.0)
    };
    let halo = has_halo.then(|| Halo::new(size, shining));
    Texture::new(width, height, |x, y| {
        let at = IVec2::new(x as i32, y as i32);
        let own = shining(at);
        let texel = own + halo.as_ref().map_or(Vec4::ZERO, |halo| halo.at(at, size)) * (1.0 - own.w);
        let straight = (texel.truncate() / texel.w.max(1e-6)).extend(texel.w);
        (straight * 255.0 + 0.5).to_array().map(|channel| channel as u8)
    })
}

fn is_pale(color: Vec3) -> bool {
    color.min_element() > (1.0 - PALE) * color.max_element()
}

/// A small, blurred copy of what shines. It repeats, as the picture does.
struct Halo(Vec<Vec4>);

impl Halo {
    fn new(size: IVec2, shining: impl Fn(IVec2) -> Vec4) -> Self {
        let squares = || cells_between(IVec2::ZERO, IVec2::splat(HALO_SQUARES - 1));
        let samples = |square: IVec2| cells_between(square * 4, square * 4 + 3);
        let mean = |square| samples(square).map(|at| shining(at * size / (4 * HALO_SQUARES))).sum::<Vec4>() / 16.0;
        let mut halo = Self(squares().map(mean).collect());
        for _ in 0..HALO_BLURS {
            let blurred = |at: IVec2| cells_between(at - 1, at + 1).map(|near| halo.square(near)).sum::<Vec4>() / 9.0;
            halo = Self(squares().map(blurred).collect());
        }
        halo
    }

    fn square(&self, at: IVec2) -> Vec4 {
        let at = at.rem_euclid(IVec2::splat(HALO_SQUARES));
        self.0[(at.y * HALO_SQUARES + at.x) as usize]
    }

    fn at(&self, texel: IVec2, size: IVec2) -> Vec4 {
        let place = (texel.as_vec2() + 0.5) / size.as_vec2() * HALO_SQUARES as f32 - 0.5;
        let first = place.floor().as_ivec2();
        let past = place - first.as_vec2();
        let row = |start: IVec2| self.square(start).lerp(self.square(start + IVec2::X), past.x);
        row(first).lerp(row(first + IVec2::Y), past.y) * HALO_STRENGTH
    }
}
