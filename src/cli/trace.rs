//! `rayhold trace`

use std::{num::NonZero, path::PathBuf};

use serde::Serialize;

use super::{Failure, view::ViewArgs};
use crate::{
    render::{
        Projection,
        sightline::{Hit, Sightline},
    },
    world::Level,
};

/// Print one frame's rays as JSON
#[derive(clap::Args)]
#[command(after_help = "Example: rayhold trace lab --size 320x200 --fov 60")]
pub struct Args {
    /// A level file, or the name of a built-in level
    level: PathBuf,
    #[command(flatten)]
    view: ViewArgs,
}

#[derive(Serialize)]
struct Trace {
    focal_length: f64,
    vertical_fov: f64,
    plane_width: f64,
    columns: Vec<Column>,
}

#[derive(Serialize)]
struct Column {
    x: u32,
    angle: f64,
    hit: Option<Wall>,
    /// The walls that the ray goes on to, when `hit` is a mirror or a portal.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    beyond: Vec<Wall>,
}

#[derive(Serialize)]
struct Wall {
    cell: [i32; 2],
    /// Left out on the ground.
    #[serde(skip_serializing_if = "Option::is_none")]
    storey: Option<NonZero<u8>>,
    face: &'static str,
    u: f64,
    distance: f64,
    depth: f64,
    height: f64,
}

impl From<Hit> for Wall {
    fn from(Hit { cell, storey, face, u, distance, depth, height, .. }: Hit) -> Self {
        Self { cell: cell.into(), storey: NonZero::new(storey), face: face.name(), u, distance, depth, height }
    }
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let level = Level::open(&args.level)?;
    args.view.check(&level)?;
    let projection = Projection::new(&args.view.camera(&level), &level.world, args.view.frame_size());
    let column = |x| {
        let line = Sightline::new(&level.world, &projection, x);
        let mut walls = line.hits.iter().copied().map(Wall::from);
        Column { x, angle: line.angle(), hit: walls.next(), beyond: walls.collect() }
    };
    super::print_json(&Trace {
        focal_length: projection.focal_length,
        vertical_fov: projection.vertical_fov(),
        plane_width: projection.plane_width(),
        columns: (0..projection.size.x).map(column).collect(),
    })
}
