//! Sprites, lights and beams.

use std::sync::Arc;

use bevy_app::App;
use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use glam::{DVec3, Vec3};
use serde::{Deserialize, Serialize};

use super::{Clock, Pose, SaveApp};
use crate::{
    level::{Report, SpriteSpec, limits},
    world::{Art, Sheet, light::Lamp, look::Ribbon},
};

pub(super) fn plugin(app: &mut App) {
    app.save_component::<Sprite>("sprite").save_component::<Light>("light");
    app.save_component::<Beam>("light_beam").save_component::<Lantern>("carried_light");
}

/// A picture that stands at its entity's [`Pose`], and is lit, clipped and mirrored like the level's own.
#[derive(Component, Reflect, Clone, Serialize, Deserialize)]
#[reflect(Component, Serialize, Deserialize)]
#[require(Pose)]
pub struct Sprite {
    /// A built-in sprite, or one that the level defines. Change it to change the animation.
    pub name: String,
    pub(crate) playback: Playback,
    /// Of its size, from 0.01 to 16.
    pub scale: f64,
    /// From 0 to 1.
    pub opacity: f64,
    /// A picture, and the name that it stands for. It saves looking the name up on every frame.
    #[serde(skip)]
    #[reflect(ignore, clone)]
    sheet: Option<(String, Arc<Sheet>)>,
}

#[derive(Reflect, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Playback {
    /// Round and round, this many seconds ahead of the clock.
    Loop(f64),
    /// From this moment to its last frame, where it stays.
    Once(f64),
}

impl Sprite {
    /// A built-in sprite, or one that the level defines. An unknown name shows nothing.
    pub fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), playback: Playback::Loop(0.0), scale: 1.0, opacity: 1.0, sheet: None }
    }

    /// A sprite from the bytes of a PNG or JPEG file, `height` cells high.
    ///
    /// A save holds only names, so for an entity that is saved, put the image in the level's `sprites`.
    ///
    /// # Errors
    /// If the bytes are not an image, or it is over the size limit.
    pub fn from_image(bytes: &[u8], height: f64) -> Result<Self, Report> {
        let spec = SpriteSpec { height: Some(height), ..SpriteSpec::default() };
        let sheet = Sheet::measure(bytes, &spec).and_then(|_| Sheet::decode(bytes, &spec));
        let sheet = sheet.map_err(|cause| Report::about("sprite", format!("cannot load the image: {cause}")))?;
        Ok(Self::from_sheet("", Arc::new(sheet), 0.0))
    }

    pub(super) fn from_sheet(name: &str, sheet: Arc<Sheet>, seconds_ahead: f64) -> Self {
        Self { playback: Playback::Loop(seconds_ahead), sheet: Some((name.into(), sheet)), ..Self::named(name) }
    }

    /// The same sprite, this many times its size.
    #[must_use]
    pub fn scale(self, scale: f64) -> Self {
        Self { scale, ..self }
    }

    /// The same sprite, with this opacity.
    #[must_use]
    pub fn opacity(self, opacity: f64) -> Self {
        Self { opacity, ..self }
    }

    /// The same sprite, played from now to its last frame, where it stays.
    #[must_use]
    pub fn once(self, clock: &Clock) -> Self {
        Self { playback: Playback::Once(clock.seconds()), ..self }
    }

    pub(crate) fn sheet(&self, art: &Art) -> Option<Arc<Sheet>> {
        match &self.sheet {
            Some((name, sheet)) if *name == self.name => Some(sheet.clone()),
            _ => art.sprite(&self.name),
        }
    }

    pub(super) fn frame(&self, sheet: &Sheet, seconds: f64) -> u32 {
        match self.playback {
            Playback::Loop(ahead) => sheet.frame_at(seconds + ahead),
            Playback::Once(from) => sheet.frames_after(seconds - from).min(sheet.frames() - 1),
        }
    }
}

/// A point of light that casts shadows, at its entity's [`Pose`].
///
/// It adds to the level's `ambient` light, so give the level a dark one.
#[derive(Component, Reflect, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Serialize, Deserialize)]
#[require(Pose)]
#[non_exhaustive]
pub struct Light {
    /// Red, green and blue, times the intensity. 1 shows a texture as it is.
    pub color: Vec3,
    /// Where it has faded to nothing, from 0.1 to 16 cells.
    pub radius: f64,
    /// Above the entity's feet.
    pub height: f64,
    /// How deeply it flickers, from 0 to 1.
    pub flicker: f64,
}

impl Light {
    /// A steady light, 0.6 above its entity's feet.
    pub const fn new(color: Vec3, radius: f64) -> Self {
        Self { color, radius, height: 0.6, flicker: 0.0 }
    }

    /// The same light, this far above its entity's feet.
    #[must_use]
    pub const fn height(self, height: f64) -> Self {
        Self { height, ..self }
    }

    pub(super) fn from_lamp(Lamp { color, radius, height, flicker }: Lamp) -> Self {
        Self { color, radius, height, flicker }
    }

    /// With each number brought into its range. `None` if one is not finite.
    pub(super) fn to_lamp(self) -> Option<Lamp> {
        let is_finite = self.color.is_finite() && (self.radius + self.height + self.flicker).is_finite();
        is_finite.then(|| Lamp {
            color: self.color.clamp(Vec3::ZERO, Vec3::splat(16.0)),
            radius: self.radius.clamp(*limits::LIGHT_RADIUS.start(), *limits::LIGHT_RADIUS.end()),
            height: self.height,
            flicker: self.flicker.clamp(0.0, 1.0),
        })
    }
}

/// The light that the player carries. Put it on the player, and it lights all that they see nearby, in mirrors too.
///
/// It shines only in a level that has a sun, a skylight or a lamp.
#[derive(Component, Reflect, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Lantern {
    /// Red, green and blue, times the intensity.
    pub color: Vec3,
    /// Where it has faded to nothing, from 0.1 to 16 cells.
    pub radius: f64,
}

impl Lantern {
    /// A lantern of this colour and radius.
    pub const fn new(color: Vec3, radius: f64) -> Self {
        Self { color, radius }
    }

    pub(super) fn to_lamp(self) -> Option<Lamp> {
        Light::new(self.color, self.radius).to_lamp()
    }
}

/// A straight, glowing line through the air, such as a laser's. It lights nothing: add a [`Light`] for that.
#[derive(Component, Reflect, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Beam {
    /// One end: east, south and up.
    pub from: DVec3,
    /// The other end.
    pub to: DVec3,
    /// Red, green and blue, each from 0 to 1.
    pub color: Vec3,
    /// Of its glow, from 0.001 to 1 cell.
    pub width: f64,
    /// From 0 to 1.
    pub opacity: f64,
}

impl Beam {
    /// An opaque beam, a tenth of a cell wide.
    pub const fn new(from: DVec3, to: DVec3, color: Vec3) -> Self {
        Self { from, to, color, width: 0.1, opacity: 1.0 }
    }

    /// With each number brought into its range. `None` if one is not finite.
    pub(super) fn to_ribbon(self) -> Option<Ribbon> {
        let is_finite = (self.from + self.to + self.width + self.opacity).is_finite() && self.color.is_finite();
        let within =
            |end: DVec3| end.clamp(DVec3::splat(*limits::COORDINATE.start()), DVec3::splat(*limits::COORDINATE.end()));
        is_finite.then(|| Ribbon {
            ends: [self.from, self.to].map(within),
            color: self.color.clamp(Vec3::ZERO, Vec3::ONE),
            width: self.width.clamp(0.001, 1.0),
            opacity: self.opacity.clamp(0.0, 1.0),
        })
    }
}
