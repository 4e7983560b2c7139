//! A grid raycaster with heights, mirrors, portals and shadowed light, drawn on the CPU, and an engine for Bevy games.
//!
//! A frame takes a [`Level`], a [`Camera`] and a [`Renderer`], and no window:
//!
//! ```
//! use rayhold::{Camera, Frame, Level, Renderer};
//!
//! let level = Level::open("lab")?;
//! let camera = Camera::at_start(&level).facing(90.0).fov(80.0);
//! let mut frame = Frame::new(320, 200);
//! Renderer::default().render(&level, &camera, &mut frame);
//! assert!(frame.pixel(160, 100).is_some());
//! # Ok::<(), rayhold::Report>(())
//! ```
//!
//! # In your Cargo.toml
//!
//! Unoptimised, the renderer draws a few frames a second. A library cannot set its own profile, so add these two lines:
//!
//! ```toml
//! [profile.dev.package.rayhold]
//! opt-level = 3
//! ```
//!
//! # A game of your own
//!
//! Add `RaycasterPlugin` to your Bevy app, and put your rules in the [`Tick`] schedule. docs/guide.md builds a whole
//! game that way, and docs/engine.md is the reference.
//!
//! | To | See |
//! | --- | --- |
//! | Load, change, restart, pause and end a level | [`LevelCommands`], [`Paused`], [`Outcome`], [`SpawnLevel`] |
//! | Find and steer the player | [`Player`], [`Intent`], [`Gait`], [`Keyring`], [`Lantern`] |
//! | Put an entity in the level | [`Pose`], [`Sprite`], [`Light`], [`Beam`], [`Solid`], [`Body`], [`Id`] |
//! | Ask about rays, sight, paths and floors, or change a cell | [`CurrentLevel`] |
//! | Work doors and names | [`Doors`], [`Power`], [`Switch`], [`Interactable`] |
//! | Steer steady beams | [`Optic`], [`SteadyBeams`], [`StopsBeams`] |
//! | Hear what happens | [`LevelStarted`], [`Used`], [`DoorMoved`], [`PowerChanged`], [`AreaCrossed`], [`Footstep`] |
//! | Save and load | [`Save`], [`SaveApp`] |
//! | Use our weapons and enemies | [`RulesPlugin`], [`rules`], [`kinds`] |
//!
//! One cell is 1 x 1. x grows east, y grows south and z is up. Angles are degrees, clockwise from east.

#![deny(unsafe_code)]
#![warn(missing_docs)]
// The editor's operations and much else have no caller but the window. The full build checks for dead code.
#![cfg_attr(not(feature = "window"), allow(dead_code, unused_imports))]

// So that game/ can name the engine as any other crate does.
extern crate self as rayhold;

// Each module imports only from those above it. tests/layers.rs holds them to that.
mod level;

mod world;

mod render;

mod diagnose;

mod engine;

#[cfg(feature = "bevy")]
mod window;

mod game;

mod session;

#[cfg(feature = "lab")]
mod app;

// These four never import each other.
#[cfg(feature = "window")]
mod editor;
#[cfg(feature = "window")]
mod hud;
#[cfg(feature = "lab")]
mod lab;
#[cfg(feature = "window")]
mod menus;

#[cfg(feature = "bevy")]
mod plugin;

mod cli;

#[cfg(test)]
mod playtests;
#[cfg(test)]
mod testing;

#[doc(hidden)]
pub use cli::run as run_command_line;
#[cfg(feature = "bevy")]
pub use engine::LevelHandle;
pub use engine::{
    AfterLevel, Area, AreaCrossed, Beam, Body, Clock, Crystal, CurrentLevel, Difficulty, Door, DoorMoved, DoorRefused,
    Doors, Earshot, EnginePlugin, Flight, FlightEnd, Footstep, Gait, Glimpse, Id, InLevel, InReach, Intent,
    Interactable, Keyring, Landed, Lantern, LevelCommands, LevelEnded, LevelProblem, LevelStarted, LevelThing, Lever,
    Lifted, Light, Notice, OnFloor, Optic, Outcome, Paths, Paused, PlaySound, Player, PortalCrossed, Pose, Power,
    PowerChanged, PreviousPose, Projectile, PushwallPressed, Pushwalls, RayHit, Save, SaveApp, SavedEntity, Solid,
    SpawnLevel, Sprite, SteadyBeams, StopsBeams, StopsPushwalls, Switch, TICK, TICKS_PER_SECOND, Targets, Tick,
    TickSystems, Traveller, Usable, Used, Views, Waypoint, show_thing, start_level,
};
pub use game::RulesPlugin;
#[doc(no_inline)]
pub use glam::{DVec2, DVec3, IVec2, Vec3};
#[cfg(feature = "lab")]
pub use lab::LabPlugin;
pub use level::{
    Report,
    optics::{BeamColor, Handling, OpticKind},
};
#[cfg(feature = "bevy")]
pub use plugin::RaycasterPlugin;
pub use render::{Camera, Frame, Lens, Quality, Renderer};
#[cfg(feature = "bevy")]
pub use window::screen::{PictureOutput, RaycastView};
pub use world::{CellError, Level, beams::Stretch, bearing, cell_of, centre_of, heading};

/// Enemies, weapons, shots, pickups and keys, as a level defines them. Get them from [`Level::kinds`].
pub mod kinds {
    pub use crate::level::{
        Color,
        kinds::{
            Attack, Bite, Blink, Charge, Chase, EnemyKind, EnemySounds, EnemySprites, Flee, Fly, Guard, KeyKind, Kinds,
            Patrol, PickupKind, Shield, ShotKind, Strafe, Volley, WeaponKind,
        },
    };
}

/// The components and messages of [`RulesPlugin`].
pub mod rules {
    pub use crate::game::{
        checkpoints::CheckpointReached,
        combat::{Health, Killed, Wounded, weapons::Arms},
        enemies::{Enemy, spawn_enemy},
        pickups::{Collected, spawn_pickup},
    };
}
