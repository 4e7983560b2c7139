//! What the simulation tells the screen and the speakers. No rule depends on these.

use bevy_ecs::prelude::*;
use glam::DVec2;

#[derive(Message, Clone, Debug, PartialEq)]
pub enum Cue {
    /// A sound at a place on the map, or in the player's own ears.
    Sound(Sound, Option<DVec2>),
    /// A line for the HUD.
    Notice(String),
    /// The player was hurt, from this place.
    Wounded(DVec2),
    /// One of the player's shots struck an enemy.
    Struck,
    Collected,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sound {
    Alert,
    Beam,
    Bite,
    Bounce,
    Crystal,
    Death,
    Door,
    Empty,
    EnemyDie,
    EnemyHit,
    EnemyShot,
    Exit,
    Hurt,
    Impact,
    Jump,
    Key,
    Land,
    Lever,
    Lift,
    Locked,
    Menu,
    Pickup,
    Portal,
    Prism,
    Pushwall,
    Secret,
    Step,
    Treasure,
    Warn,
}

impl Sound {
    pub fn at(self, place: DVec2) -> Cue {
        Cue::Sound(self, Some(place))
    }

    pub fn here(self) -> Cue {
        Cue::Sound(self, None)
    }
}
