//! The picture, held to formulas and to a slow renderer that shares no code with it.

mod agreement;
mod golden;
mod harness;
mod lab;
mod light;
mod looks;
mod mirrors;
mod optics;
mod pitfalls;
pub(super) mod probe;
mod reference;
mod sprites;
mod storeys;
mod surfaces;
mod walks;
mod worked_values;
