//! The built-in decals. They are computed, so that no two copies are alike.

use glam::{IVec2, Vec2, Vec3, Vec4};

#[derive(Clone, Copy)]
pub enum Weathering {
    Crack,
    Moss,
    Stain,
}

impl Weathering {
    pub const NAMED: [(&str, Self); 3] = [("crack", Self::Crack), ("moss", Self::Moss), ("stain", Self::Stain)];

    /// Its colour at a point of a tile whose own colour is `under` there, with the alpha multiplied in.
    pub fn at(self, uv: Vec2, seed: u32, under: Vec3) -> Vec4 {
        let seed = seed * 8 + self as u32 * 128;
        let middle = 0.38 + 0.24 * Vec2::new(random(IVec2::X, seed), random(IVec2::Y, seed));
        // It ends short of the tile's edges, where the next tile would cut it off.
        let inside = (uv.min(1.0 - uv).min_element() * 8.0).min(1.0);
        let patch = inside * (1.0 - uv.distance(middle) * 2.0);
        let brightness = under.element_sum() / 3.0;
        let (color, cover) = match self {
            Self::Crack => {
                let slant = (random(IVec2::ZERO, seed) - 0.5) * (uv.y - 0.5);
                let course = middle.x + slant + 0.4 * (clouds(Vec2::new(0.0, uv.y * 4.0), seed) - 0.5);
                (under * 0.35, (1.0 - (uv.x - course).abs() / (0.014 * patch.max(1e-3).sqrt())) * 2.0 * inside)
            }
            Self::Moss => {
                let green = Vec3::new(0.3, 0.37, 0.2) * (0.15 + 1.5 * brightness + 0.4 * noise(uv * 48.0, seed));
                // It grows thickest in the dark joints.
                let growth = clouds(uv * 6.0, seed) + 0.75 * patch - 0.35 * brightness - 0.68;
                (green, (growth * 4.0).min(0.8) * inside)
            }
            Self::Stain => {
                let damp = clouds(uv * Vec2::new(7.0, 2.5), seed) + patch - 0.65;
                (under * Vec3::new(0.52, 0.5, 0.44), (damp * 1.1).min(0.5) * inside)
            }
        };
        color.min(Vec3::ONE).extend(1.0) * cover.clamp(0.0, 1.0)
    }
}

/// From 0 to 1, and always the same for one point and seed.
fn random(point: IVec2, seed: u32) -> f32 {
    let key = u64::from(seed) << 40 ^ u64::from(point.x as u16) << 20 ^ u64::from(point.y as u16);
    fastrand::Rng::with_seed(key.wrapping_mul(0x9e37_79b9_7f4a_7c15)).f32()
}

/// Value noise: a random value at each whole point, and a smooth blend between them.
fn noise(point: Vec2, seed: u32) -> f32 {
    let corner = point.as_ivec2();
    let past = point - corner.as_vec2();
    let eased = past * past * (3.0 - 2.0 * past);
    let row = |start: IVec2| random(start, seed) * (1.0 - eased.x) + random(start + IVec2::X, seed) * eased.x;
    row(corner) * (1.0 - eased.y) + row(corner + IVec2::Y) * eased.y
}

/// Noise at three sizes, which gives a ragged outline.
fn clouds(point: Vec2, seed: u32) -> f32 {
    0.55 * noise(point, seed + 1) + 0.3 * noise(point * 2.3, seed + 2) + 0.15 * noise(point * 5.1, seed + 3)
}
