//! Camera, projection, cast, spans, paint, frame: one picture, in that order.
//!
//! Read `examples/textbook.rs` first, then [`projection`] and [`cast`]. The rest is there for speed
//! or for looks: [`renderer`] shares the columns among threads, and [`paint`] fills the spans.

mod buckets;
mod camera;
mod cast;
mod frame;
mod lights;
mod paint;
mod projection;
mod renderer;
mod scene;
pub(crate) mod sightline;
mod span;
mod sprites;
#[cfg(test)]
mod tests;
mod thread_pool;

pub use camera::{Camera, Lens};
pub(crate) use camera::{Distance, FinderKind, Scale, Spacing, View};
pub use frame::Frame;
pub(crate) use paint::InstructionSet;
pub(crate) use projection::Projection;
pub use renderer::Renderer;
pub(crate) use renderer::Timing;
pub(crate) use scene::Scene;
#[cfg(test)]
pub(crate) use tests::probe::middle_of_picture;
