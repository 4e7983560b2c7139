//! A grid raycaster.

#![deny(unsafe_code)]
#![warn(missing_docs)]

mod cli;
mod game;
mod level;
mod render;
mod world;

#[doc(hidden)]
pub use cli::run as run_command_line;
pub use level::Report;
pub use render::{Camera, Frame, Renderer};
pub use world::Level;
