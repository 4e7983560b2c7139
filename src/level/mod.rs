//! The RON level format: decode, validate, explain mistakes, write and import.

mod color;
mod document;
pub(crate) mod edit;
mod format;
pub(crate) mod import;
pub(crate) mod library;
pub(crate) mod limits;
pub(crate) mod maze;
pub(crate) mod outline;
pub(crate) mod parse;
mod problem;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod text;
pub(crate) mod things;
pub(crate) mod tiles;
mod validate;
pub(crate) mod write;

pub(crate) use color::Color;
pub(crate) use document::{Document, Origin};
pub(crate) use format::*;
pub use problem::Report;
pub(crate) use problem::{Place, Problem, Severity, tell};
pub(crate) use validate::validate;
