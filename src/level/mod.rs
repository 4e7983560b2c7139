//! The RON level format: decode, validate, explain mistakes, write and import.

pub(crate) mod campaign;
mod color;
pub(crate) mod disk;
mod document;
pub(crate) mod edit;
mod format;
pub(crate) mod import;
mod includes;
pub(crate) mod kinds;
pub(crate) mod library;
pub(crate) mod limits;
pub(crate) mod link;
pub(crate) mod logic;
pub(crate) mod maze;
pub(crate) mod optics;
mod origin;
pub(crate) mod outline;
pub(crate) mod pack;
pub(crate) mod parse;
mod problem;
pub(crate) mod terminal;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod text;
pub(crate) mod things;
pub(crate) mod tiles;
mod validate;
mod version;
pub(crate) mod write;

pub use color::Color;
pub(crate) use document::Document;
pub(crate) use format::*;
pub(crate) use includes::Definitions;
pub(crate) use origin::{Files, Origin};
pub use problem::Report;
pub(crate) use problem::{Place, Problem, Severity};
pub(crate) use terminal::tell;
pub(crate) use validate::{validate, validate_generated};
pub(crate) use version::{FIRST_VERSION, VERSION};
