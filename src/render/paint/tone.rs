//! From light and fog to the gain and haze of [`super::tint`].
//!
//! A byte cannot hold more than white. Cutting each channel off there would turn an orange lamp's wall yellow and then
//! blank, so bright light is instead scaled down, all three channels alike, along a curve that never quite gets to
//! white. The curve goes by the texture's brightest texels, and so they keep their detail too.

use glam::Vec3;

use super::{
    Context,
    lighting::Samples,
    simd::{Floats, Simd, Words},
    tint::{GAIN_ONE, KEEP_ALPHA},
};
use crate::render::span::Leg;

/// The depth view is mid-grey here.
const HALF_DARK: f32 = 5.0;
/// The most light that a byte of gain can hold.
const BRIGHTEST: f32 = 1.99;
/// The curve ends at this share of white.
const NEAR_WHITE: f32 = 0.975;
/// The curve starts to bend at this share of white.
const KNEE: f32 = 0.75;

/// How a surface takes its light.
#[derive(Clone, Copy)]
pub struct Brightness {
    /// Scales the ambient light of a level that has no other.
    pub shade: f32,
    /// The least light that the surface shows.
    pub glow: f32,
    /// Scales everything, to fade out the last few bounces.
    pub fade: f32,
    /// Its texture's brightest red, green and blue.
    pub peak: Vec3,
}

pub struct Tone {
    brightness: Brightness,
    knee: f32,
    /// From 0 to 255.
    fog_color: Vec3,
    /// The inverse of the depth at which fog hides half.
    fog_density: f32,
}

impl Tone {
    #[inline(always)]
    pub fn new(context: &Context, leg: &Leg, brightness: Brightness) -> Self {
        let atmosphere = &context.world.atmosphere;
        // A dark texture is held to the most gain that there is, as a bright one is to white.
        let peak = (brightness.peak * NEAR_WHITE.recip()).max(Vec3::splat(BRIGHTEST.recip()));
        // What an author asked for everywhere is shown as it is.
        let even = ((atmosphere.ambient + atmosphere.skylight.unwrap_or_default()) * peak).max_element();
        // Fog goes by distance along the ray, so that it does not change as the view turns.
        let speed = leg.ray.direction.as_vec2().length();
        Self {
            brightness: Brightness { peak, ..brightness },
            knee: even.clamp(KNEE, NEAR_WHITE.recip()),
            fog_color: atmosphere.fog.map_or(Vec3::ZERO, |fog| fog.color * 255.0),
            fog_density: atmosphere.fog.map_or(0.0, |fog| (fog.distance / speed).recip()),
        }
    }

    /// Packs some samples into their gains and hazes.
    #[cfg_attr(optimised, inline(always))]
    pub fn tint<S: Simd>(&self, samples: &Samples) -> (S::Words, S::Words) {
        let float = S::Floats::splat;
        let Brightness { glow, fade, peak, .. } = self.brightness;
        let mut brightest = float(1e-6);
        for channel in 0..3 {
            brightest = brightest.max(S::Floats::load(&samples.light[channel]) * float(peak[channel]));
        }
        // Of what lies over the knee, `over * room / hypot(over, room)` is kept.
        let over = (brightest - float(self.knee)).max(float(0.0));
        let room = float((1.0 - self.knee).max(1e-3));
        let mut rolled_off = float(1.0);
        if !over.to_bits().all_zero() {
            rolled_off = rolled_off - (over - over * room / (over * over + room * room).sqrt()) / brightest;
        }

        let fogginess = S::Floats::load(&samples.depth) * float(self.fog_density);
        // The share of the surface that shows through the fog.
        let clear = float(fade) / (float(1.0) + fogginess * fogginess);
        let mut gain = S::Words::splat(KEEP_ALPHA);
        let mut haze = S::Words::splat(0);
        for channel in 0..3 {
            let light = (S::Floats::load(&samples.light[channel]) * rolled_off).clamp(glow, BRIGHTEST);
            let gain_byte = (light * clear * float(GAIN_ONE) + float(0.5)).truncate();
            let haze_byte = ((float(fade) - clear) * float(self.fog_color[channel])).truncate();
            debug_assert!((gain_byte | haze_byte).all_below(256), "no channel spills into the next");
            gain = gain | gain_byte.shl(8 * channel as u32);
            haze = haze | haze_byte.shl(8 * channel as u32);
        }
        (gain, haze)
    }
}

/// For the depth view: a gain that blacks out the texture, and a grey haze that darkens with depth.
#[cfg_attr(optimised, inline(always))]
pub fn depth_tint<S: Simd>(samples: &Samples) -> (S::Words, S::Words) {
    let float = S::Floats::splat;
    let depth = S::Floats::load(&samples.depth).max(float(0.0));
    let grey = (float(255.0 * HALF_DARK) / (depth + float(HALF_DARK))).truncate();
    debug_assert!(grey.all_below(256), "no channel spills into the next");
    (S::Words::splat(KEEP_ALPHA), grey * S::Words::splat(0x01_0101))
}
