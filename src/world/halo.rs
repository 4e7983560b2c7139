//! The soft light round the bright part of a glowing sprite.

use glam::{DVec2, DVec3, Vec3};

use super::texture::Texture;

/// A sprite whose `glow` is less than this is only easy to see, and sheds no halo.
pub const LEAST_GLOW: f32 = 0.6;
/// Texels count from this brightness up.
const BRIGHT: f64 = 0.75;
const STRONGEST: f64 = 0.5;

/// Lengths are in heights of the sprite.
#[derive(Clone, Copy)]
pub struct Halo {
    /// Of its middle, above the sprite's bottom edge.
    pub height: f64,
    pub radius: f64,
    pub color: Vec3,
    /// At its middle.
    pub opacity: f64,
}

impl Halo {
    /// Centred on the picture's bright texels, in their colour, and wider than they are spread.
    pub fn of(picture: &Texture) -> Option<Self> {
        const SAMPLES: u32 = 48;
        let (width, height) = picture.size(0);
        let aspect = f64::from(width) / f64::from(height);
        let mut total = 0.0;
        let mut places = DVec2::ZERO;
        let mut squares = 0.0;
        let mut colors = DVec3::ZERO;
        for index in 0..SAMPLES * SAMPLES {
            let uv = (DVec2::new((index / SAMPLES).into(), (index % SAMPLES).into()) + 0.5) / f64::from(SAMPLES);
            let [red, green, blue, _] = picture.texel_at(uv.x, uv.y).to_le_bytes().map(f64::from);
            let color = DVec3::new(red, green, blue) / 255.0;
            let weight = ((color.max_element() - BRIGHT) / (1.0 - BRIGHT)).max(0.0).powi(2);
            let place = DVec2::new((uv.x - 0.5) * aspect, 1.0 - uv.y);
            total += weight;
            places += place * weight;
            squares += place.length_squared() * weight;
            colors += color * weight;
        }
        if total < 1.0 {
            return None;
        }
        let middle = places / total;
        let spread = (squares / total - middle.length_squared()).max(1e-4).sqrt();
        let bright_area = total / f64::from(SAMPLES * SAMPLES) * aspect;
        // A few glints far apart shed less than one solid flame does.
        let density = (bright_area / (spread * spread)).min(1.0);
        // The white core of a flame pales the mean, and squaring brings its colour back.
        let color = (colors / colors.max_element()).map(|share| share * share).as_vec3();
        Some(Self { height: middle.y, radius: 2.2 * spread + 0.18, color, opacity: STRONGEST * density.sqrt() })
    }
}
