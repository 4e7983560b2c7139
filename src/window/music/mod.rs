//! Music: four themes, which fade into each other. Each is a score that the art generator wrote, played on samples.

#[cfg(any(feature = "sound", not(target_os = "linux")))]
mod mixer;
#[cfg(any(feature = "sound", not(target_os = "linux")))]
mod sampler;

use bevy::prelude::*;

#[cfg(any(feature = "sound", not(target_os = "linux")))]
pub(super) use mixer::plugin;

/// The theme that is wanted. There is none unless our own game asks for one.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq)]
pub struct Music(pub Option<Theme>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theme {
    Title,
    Exploring,
    Fighting,
    Ending,
}
