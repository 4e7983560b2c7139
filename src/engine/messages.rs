//! What the engine tells a game, and what a game tells the screen and the speakers.

use bevy_app::App;
use bevy_ecs::prelude::*;
use bevy_reflect::{GetTypeRegistration, prelude::*};
use glam::{DVec2, IVec2};

use super::Outcome;
use crate::level::Report;

pub(super) fn plugin(app: &mut App) {
    fn add<M: Message + GetTypeRegistration>(app: &mut App) {
        app.add_message::<M>().register_type::<M>();
    }
    add::<LevelStarted>(app);
    add::<LevelEnded>(app);
    add::<Used>(app);
    add::<DoorMoved>(app);
    add::<DoorRefused>(app);
    add::<PushwallPressed>(app);
    add::<PowerChanged>(app);
    add::<AreaCrossed>(app);
    add::<PortalCrossed>(app);
    add::<Footstep>(app);
    add::<Landed>(app);
    add::<PlaySound>(app);
    add::<Notice>(app);
    app.add_message::<LevelProblem>();
}

/// A level has started, and all its entities are there.
#[derive(Message, Reflect, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LevelStarted {
    /// From its beginning.
    Fresh,
    /// Again, because its files have changed. The player is where they were.
    Reloaded,
    /// From a save.
    Loaded,
}

/// The [`Outcome`] is no longer `Playing`.
#[derive(Message, Reflect, Clone, Copy, Debug, PartialEq)]
pub struct LevelEnded(pub Outcome);

/// A level or a save did not load, or one of a level's components could not be made. Play goes on without it.
///
/// `RaycasterPlugin` logs these.
#[derive(Message, Clone, Debug)]
pub struct LevelProblem(pub Report);

/// The player has used an [`Interactable`](super::Interactable).
#[derive(Message, Reflect, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Used {
    /// What was used.
    pub entity: Entity,
}

/// A door has begun to open or to close.
#[derive(Message, Reflect, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct DoorMoved {
    /// Where the door is.
    pub cell: IVec2,
    /// On which storey.
    pub storey: u8,
    /// Which of the two.
    pub is_opening: bool,
}

/// The player has tried a door that does not open to them.
#[derive(Message, Reflect, Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DoorRefused {
    /// Where the door is.
    pub cell: IVec2,
    /// On which storey.
    pub storey: u8,
    /// The key that they lack. `None` if the door opens only while its name is powered.
    pub key: Option<String>,
}

/// A pushwall presses on a body in its way, in this tick.
#[derive(Message, Reflect, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PushwallPressed {
    /// The body's entity.
    pub entity: Entity,
}

/// One of the level's names has been powered, or is no longer.
#[derive(Message, Reflect, Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PowerChanged {
    /// As the level writes it.
    pub name: String,
    /// What it is now.
    pub is_powered: bool,
}

/// The player has entered an [`Area`](super::Area), or left it.
#[derive(Message, Reflect, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct AreaCrossed {
    /// The area's entity.
    pub area: Entity,
    /// Which of the two.
    pub is_entering: bool,
}

/// A body has walked through a portal.
#[derive(Message, Reflect, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PortalCrossed {
    /// The body's entity.
    pub entity: Entity,
}

/// The player's foot has come down.
#[derive(Message, Reflect, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Footstep {
    /// Where on the map.
    pub at: DVec2,
    /// How fast they were going, in cells a second.
    pub speed: f64,
}

/// A body has come down from a jump or a fall.
#[derive(Message, Reflect, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Landed {
    /// The body's entity.
    pub entity: Entity,
    /// How fast it was falling, in cells a second.
    pub speed: f64,
}

/// Write one to play a sound. It is heard if the `sound` feature is on, and no rule depends on it.
#[derive(Message, Reflect, Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlaySound {
    /// A built-in sound, as `rayhold list sounds` names them, or a file that one of the level's kinds names.
    pub name: String,
    /// Where on the map. Without one, it is in the player's own ears.
    pub at: Option<DVec2>,
}

impl PlaySound {
    /// A sound at a place on the map, which is heard to the left or right and fades with distance.
    pub fn at(name: impl Into<String>, place: DVec2) -> Self {
        Self { name: name.into(), at: Some(place) }
    }

    /// A sound in the player's own ears.
    pub fn here(name: impl Into<String>) -> Self {
        Self { name: name.into(), at: None }
    }
}

/// A line for the player, such as "You need the gold key". Showing it is up to the game.
#[derive(Message, Reflect, Clone, Debug, PartialEq)]
pub struct Notice(pub String);
