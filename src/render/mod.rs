//! Camera, projection, cast, spans, paint, frame: one picture, in that order.
//!
//! Read `examples/textbook.rs` first, then [`projection`] and [`cast`]. The rest is there for speed
//! or for looks: [`renderer`] shares the columns among threads, [`light`] works out what shines
//! where, and [`paint`] fills the spans.

mod beams;
mod buckets;
mod camera;
mod cast;
mod cuts;
mod frame;
mod light;
mod optics;
mod paint;
mod projection;
mod quality;
mod renderer;
mod scene;
pub(crate) mod sightline;
mod span;
mod sprites;
mod stage;
#[cfg(test)]
mod tests;
mod thread_pool;
mod worker;

pub use camera::{Camera, Lens};
pub(crate) use camera::{Distance, Falloff, FinderKind, Scale, Spacing, View};
pub use frame::Frame;
pub(crate) use paint::InstructionSet;
pub(crate) use projection::Projection;
pub use quality::Quality;
pub use renderer::Renderer;
pub(crate) use scene::Scene;
#[cfg(test)]
pub(crate) use tests::probe::middle_of_picture;
pub(crate) use worker::Timing;
