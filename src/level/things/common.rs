//! What can be asked of any thing, whichever it is.

use glam::DVec2;

use super::{Area, Components, Crystal, Enemy, Hint, Lever, Light, Marker, Pickup, Prop, Spot, Thing};
use crate::level::{
    kinds::Kinds,
    optics::{Optic, OpticKind},
};

impl Thing {
    pub fn at(&self) -> DVec2 {
        match self {
            Self::Prop(Prop { at, .. })
            | Self::Light(Light { at, .. })
            | Self::Pickup(Pickup { at, .. })
            | Self::Enemy(Enemy { at, .. })
            | Self::Lever(Lever { at, .. })
            | Self::Crystal(Crystal { at, .. })
            | Self::Exit(Spot { at, .. })
            | Self::Secret(Spot { at, .. })
            | Self::Hint(Hint { at, .. })
            | Self::Area(Area { at, .. })
            | Self::Optic(Optic { at, .. })
            | Self::Checkpoint(Spot { at, .. })
            | Self::Marker(Marker { at, .. }) => *at,
        }
    }

    pub fn storey(&self) -> u8 {
        match self {
            Self::Prop(Prop { storey, .. })
            | Self::Light(Light { storey, .. })
            | Self::Pickup(Pickup { storey, .. })
            | Self::Enemy(Enemy { storey, .. })
            | Self::Lever(Lever { storey, .. })
            | Self::Crystal(Crystal { storey, .. })
            | Self::Exit(Spot { storey, .. })
            | Self::Secret(Spot { storey, .. })
            | Self::Hint(Hint { storey, .. })
            | Self::Area(Area { storey, .. })
            | Self::Optic(Optic { storey, .. })
            | Self::Checkpoint(Spot { storey, .. })
            | Self::Marker(Marker { storey, .. }) => *storey,
        }
    }

    pub fn components(&self) -> &Components {
        match self {
            Self::Prop(Prop { components, .. })
            | Self::Light(Light { components, .. })
            | Self::Pickup(Pickup { components, .. })
            | Self::Enemy(Enemy { components, .. })
            | Self::Lever(Lever { components, .. })
            | Self::Crystal(Crystal { components, .. })
            | Self::Exit(Spot { components, .. })
            | Self::Secret(Spot { components, .. })
            | Self::Hint(Hint { components, .. })
            | Self::Area(Area { components, .. })
            | Self::Optic(Optic { components, .. })
            | Self::Checkpoint(Spot { components, .. })
            | Self::Marker(Marker { components, .. }) => components,
        }
    }

    /// The points that it visits after `at`.
    pub fn path(&self) -> &[DVec2] {
        match self {
            Self::Light(Light { path, .. }) | Self::Enemy(Enemy { path, .. }) => path,
            _ => &[],
        }
    }

    /// The straight stretches of its round: from `at`, along its path, and back.
    pub fn legs(&self) -> impl Iterator<Item = [DVec2; 2]> {
        let path = || self.path().iter().copied();
        let starts = [self.at()].into_iter().chain(path());
        let ends = path().chain([self.at()]);
        starts.zip(ends).filter(|(start, end)| start != end).map(Into::into)
    }

    /// The key that the player gets from it: by picking it up, or by killing it and picking up what it drops.
    pub fn key<'a>(&'a self, kinds: &'a Kinds) -> Option<&'a str> {
        let pickup = match self {
            Self::Pickup(pickup) => pickup.kind.name(),
            Self::Enemy(enemy) => kinds.enemies.get(enemy.kind.name())?.drop.as_deref()?,
            _ => return None,
        };
        kinds.pickups.get(pickup)?.key.as_deref()
    }

    /// Degrees clockwise from east.
    pub fn facing(&self) -> f64 {
        match self {
            Self::Prop(Prop { facing, .. })
            | Self::Enemy(Enemy { facing, .. })
            | Self::Lever(Lever { facing, .. })
            | Self::Optic(Optic { facing, .. })
            | Self::Marker(Marker { facing, .. }) => facing.unwrap_or(0.0),
            _ => 0.0,
        }
    }

    /// The names that this thing powers.
    pub fn targets(&self) -> &[String] {
        match self {
            Self::Enemy(Enemy { targets, .. })
            | Self::Lever(Lever { targets, .. })
            | Self::Crystal(Crystal { targets, .. })
            | Self::Optic(Optic { targets, .. })
            | Self::Area(Area { targets, .. }) => targets,
            _ => &[],
        }
    }

    /// The name that must be powered for it to show or shine.
    pub fn when(&self) -> Option<&String> {
        match self {
            Self::Prop(Prop { when, .. }) | Self::Light(Light { when, .. }) | Self::Optic(Optic { when, .. }) => {
                when.as_ref()
            }
            _ => None,
        }
    }

    /// The name that hides it while it is powered.
    pub fn until(&self) -> Option<&String> {
        match self {
            Self::Prop(Prop { until, .. }) | Self::Light(Light { until, .. }) | Self::Hint(Hint { until, .. }) => {
                until.as_ref()
            }
            _ => None,
        }
    }

    /// The sprite that it shows when the level starts.
    pub fn sprite<'a>(&'a self, kinds: &'a Kinds) -> Option<&'a str> {
        match self {
            Self::Prop(prop) => Some(&prop.sprite),
            Self::Light(light) => light.sprite.as_deref(),
            Self::Pickup(pickup) => Some(&kinds.pickups.get(pickup.kind.name())?.sprite),
            Self::Enemy(enemy) => Some(&kinds.enemies.get(enemy.kind.name())?.sprites.idle),
            Self::Lever(_) => Some("lever_off"),
            Self::Crystal(_) => Some("crystal"),
            Self::Exit(_) => Some("beacon"),
            Self::Checkpoint(_) => Some("checkpoint"),
            Self::Optic(optic) => optic.kind.sprite(optic.kind == OpticKind::Emitter && optic.when.is_none()),
            Self::Secret(_) | Self::Hint(_) | Self::Area(_) | Self::Marker(_) => None,
        }
    }
}
