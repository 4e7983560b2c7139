//! How a level's things look and shine. The game and the still renderer both ask here.

use std::sync::Arc;

use glam::{DVec2, DVec3, Vec3};

use super::{
    Art, Sheet, cell_of, centre_of,
    light::{Atmosphere, Lamp},
};
use crate::level::{
    SpriteLight,
    things::{Light, Thing},
};

const BEACON: Lamp = Lamp::steady(Vec3::new(1.0, 0.8, 0.4), 3.5, 0.6);

/// A sprite as it is in one frame.
#[derive(Clone)]
pub struct Billboard {
    pub sheet: Arc<Sheet>,
    pub at: DVec2,
    /// The height of its bottom edge.
    pub base: f64,
    /// Degrees clockwise from east.
    pub facing: f64,
    pub frame: u32,
    pub scale: f64,
    pub opacity: f64,
    /// The viewer's own body, which shows only in mirrors and through portals.
    pub is_viewer: bool,
}

impl Billboard {
    pub fn new(sheet: Arc<Sheet>, at: DVec2, base: f64, facing: f64) -> Self {
        Self { sheet, at, base, facing, frame: 0, scale: 1.0, opacity: 1.0, is_viewer: false }
    }
}

impl PartialEq for Billboard {
    fn eq(&self, other: &Self) -> bool {
        let look = |it: &Self| (Arc::as_ptr(&it.sheet), it.at, it.base, it.facing, it.frame, it.scale, it.opacity);
        look(self) == look(other)
    }
}

/// A straight piece of a beam of light, as it is in one frame.
#[derive(Clone, Copy, PartialEq)]
pub struct Ribbon {
    pub ends: [DVec3; 2],
    /// Each channel from 0 to 1.
    pub color: Vec3,
    pub width: f64,
    pub opacity: f64,
}

/// How a thing's sprite is shown.
#[derive(Clone, Copy)]
pub struct Proportions {
    /// Of its bottom edge above the floor.
    pub height: f64,
    pub scale: f64,
    pub opacity: f64,
}

pub fn proportions(thing: &Thing, art: &Art) -> Proportions {
    let usual = Proportions { height: 0.0, scale: 1.0, opacity: 1.0 };
    match thing {
        Thing::Prop(prop) => Proportions {
            height: prop.height.unwrap_or(usual.height),
            scale: prop.scale.unwrap_or(usual.scale),
            opacity: prop.opacity.unwrap_or(usual.opacity),
        },
        // A light's sprite hangs around the light itself.
        Thing::Light(light) => {
            Proportions { height: light.height.unwrap_or(Light::USUAL_HEIGHT) - SPRITE_BELOW_LIGHT, ..usual }
        }
        Thing::Enemy(enemy) => art.kinds.enemies.get(enemy.kind.name()).map_or(usual, |kind| Proportions {
            height: kind.fly.as_ref().map_or(0.0, |fly| fly.height),
            scale: kind.scale,
            ..usual
        }),
        _ => usual,
    }
}

/// The radius of the circle with which a thing's sprite blocks the way: 0 if it does not.
pub fn radius(thing: &Thing, art: &Art) -> f64 {
    let own = || Some(art.sprite_of(thing)?.spec.radius? * proportions(thing, art).scale);
    match thing {
        Thing::Light(_) => None,
        Thing::Prop(prop) => prop.radius.or_else(own),
        _ => own(),
    }
    .unwrap_or(0.0)
}

const SPRITE_BELOW_LIGHT: f64 = 0.12;

/// The light that the author gave a thing, directly or by its sprite.
pub fn own_lamp(thing: &Thing, art: &Art) -> Option<Lamp> {
    match thing {
        &Thing::Light(Light { color, radius, intensity, flicker, .. }) => {
            Some(Lamp::new(SpriteLight { color, radius, intensity, height: Some(SPRITE_BELOW_LIGHT), flicker }))
        }
        Thing::Prop(prop) => {
            let lamp = Lamp::new(art.sprite(&prop.sprite)?.spec.light?);
            Some(Lamp { height: lamp.height * prop.scale.unwrap_or(1.0), ..lamp })
        }
        _ => None,
    }
}

/// The light that a thing sheds when the level starts.
pub fn lamp(thing: &Thing, art: &Art, atmosphere: &Atmosphere) -> Option<Lamp> {
    let is_beacon = matches!(thing, Thing::Exit(_)) && !atmosphere.is_plain();
    own_lamp(thing, art).or(is_beacon.then_some(BEACON))
}

/// Where a thing is after `seconds`, if left alone: only a light with a path moves.
pub fn position(thing: &Thing, seconds: f64) -> DVec2 {
    let light = match thing {
        Thing::Light(light) => light,
        Thing::Optic(optic) => return centre_of(cell_of(optic.at)),
        _ => return thing.at(),
    };
    let stops = || [&light.at].into_iter().chain(&light.path);
    let legs = || stops().zip(stops().skip(1).chain([&light.at]));
    let round: f64 = legs().map(|(from, to)| from.distance(*to)).sum();
    let mut ahead = seconds * light.speed.unwrap_or(1.0) % round;
    for (from, to) in legs() {
        if ahead < from.distance(*to) {
            return from.move_towards(*to, ahead);
        }
        ahead -= from.distance(*to);
    }
    light.at
}

/// Puts each thing's animation out of step with its neighbours', in seconds.
pub fn phase(at: DVec2) -> f64 {
    at.dot(DVec2::new(0.37, 0.61)).abs().fract()
}
