//! Sprites and lights, and the props that carry them.

use std::sync::Arc;

use bevy_app::App;
use bevy_ecs::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Arena, Id, InLevel, Populate, Pose, mechanisms::lifts::Cargo, motion::Solid};
use crate::{
    level::{Report, SpriteSpec, things::Thing},
    world::{Sheet, cell_of, light::Lamp, look},
};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Populate, spawn_props);
}

/// A picture that stands at its entity's [`Pose`], and is lit, clipped and mirrored like the level's own.
#[derive(Component, Clone, Serialize, Deserialize)]
#[require(Pose)]
pub struct Sprite {
    pub(crate) name: String,
    pub(crate) playback: Playback,
    pub(crate) scale: f64,
    pub(crate) opacity: f64,
    /// Saves looking the name up on every frame.
    #[serde(skip)]
    pub(crate) sheet: Option<Arc<Sheet>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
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
    /// # Errors
    /// If the bytes are not an image, or it is over the size limit.
    pub fn from_image(bytes: &[u8], height: f64) -> Result<Self, Report> {
        let spec = SpriteSpec { height: Some(height), ..SpriteSpec::default() };
        let sheet = Sheet::measure(bytes, &spec).and_then(|_| Sheet::decode(bytes, &spec));
        let sheet = sheet.map_err(|cause| Report::about("sprite", format!("cannot load the image: {cause}")))?;
        Ok(Self { sheet: Some(Arc::new(sheet)), ..Self::named("") })
    }

    pub(crate) fn once(name: impl Into<String>, from: f64) -> Self {
        Self { playback: Playback::Once(from), ..Self::named(name) }
    }

    /// The sprite that a thing shows when the level starts.
    pub(crate) fn of(thing: &Thing) -> Option<Self> {
        let (_, scale, opacity) = look::proportions(thing);
        Some(Self { playback: Playback::Loop(look::phase(thing.at())), scale, opacity, ..Self::named(thing.sprite()?) })
    }
}

/// A light that an entity carries.
#[derive(Component, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Glow(pub Lamp);

/// The place in the level's list of a thing that is not saved, and so has no [`Id`] of its own.
#[derive(Component)]
pub struct Listed(pub Id);

/// Follows the path of the level's thing with this index.
#[derive(Component)]
pub struct Wanders(pub usize);

/// Spawns a thing as it stands when the level starts, with its sprite, its light and the room that it takes.
pub(super) fn spawn_thing<'a>(commands: &'a mut Commands, arena: &Arena, thing: &Thing) -> EntityCommands<'a> {
    let (height, scale, _) = look::proportions(thing);
    let pose = Pose::on_floor(&arena.world, thing.at(), thing.facing());
    let mut entity = commands.spawn((InLevel, Pose { elevation: pose.elevation + height, ..pose }));
    entity.insert_if(Cargo(height), || arena.world.tile(cell_of(pose.at)).part.is_some());
    if let Some(lamp) = look::lamp(thing, &arena.world) {
        entity.insert(Glow(lamp));
    }
    if let Some(sprite) = Sprite::of(thing)
        && let Some(sheet) = arena.world.art.sprite(&sprite.name)
    {
        let given = if let Thing::Prop(prop) = thing { prop.radius } else { None };
        let radius = given.or(sheet.spec.radius.map(|radius| radius * scale)).unwrap_or(0.0);
        let is_solid = radius > 0.0 && !matches!(thing, Thing::Light(_));
        entity.insert_if(Solid { radius, height: sheet.extent().1 * scale }, || is_solid);
        entity.insert(Sprite { sheet: Some(sheet), ..sprite });
    }
    entity
}

fn spawn_props(mut commands: Commands, arena: Res<Arena>) {
    for (id, thing) in arena.things().filter(|(_, thing)| matches!(thing, Thing::Prop(_) | Thing::Light(_))) {
        let wanders = matches!(thing, Thing::Light(light) if !light.path.is_empty());
        spawn_thing(&mut commands, &arena, thing).insert(Listed(id)).insert_if(Wanders(id.0 as usize), || wanders);
    }
}
