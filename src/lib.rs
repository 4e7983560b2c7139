//! A grid raycaster with heights, mirrors, portals and shadowed light, drawn on the CPU.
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
//! With the default `window` feature, `RaycasterPlugin` puts a level in your own Bevy app, a [`Sprite`] with a
//! [`Pose`] puts your own entity in the picture, and `RulesPlugin` adds Rayhold's weapons and enemies.
//!
//! One cell is 1 x 1. x grows east and y grows south. Angles are degrees, clockwise from east.

#![deny(unsafe_code)]
#![warn(missing_docs)]
// Saves, the editor's operations and much else have no caller but the window. The full build checks for dead code.
#![cfg_attr(not(feature = "window"), allow(dead_code, unused_imports))]

// Each module imports only from those above it.
mod level;

mod world;

mod render;

mod game;

#[cfg(feature = "window")]
mod window;

#[cfg(feature = "window")]
mod ui;

mod cli;

#[cfg(test)]
mod testing;

#[doc(hidden)]
pub use cli::run as run_command_line;
pub use game::{motion::Pose, scenery::Sprite};
pub use level::Report;
pub use render::{Camera, Frame, Renderer};
#[cfg(feature = "window")]
pub use window::{RaycasterPlugin, RulesPlugin};
pub use world::Level;
