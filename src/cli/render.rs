//! `rayhold render`

use std::path::PathBuf;

use super::{
    Failure,
    view::{ViewArgs, number},
};
use crate::{
    game::{Difficulty, Session},
    render::{Frame, Renderer, Scene},
    world::Level,
};

/// Draw one frame to a PNG file, as the window shows it without overlay, weapon or HUD
#[derive(clap::Args)]
#[command(after_help = "Example: rayhold render lab -o fisheye.png --fov 100 --distance euclidean")]
pub struct Args {
    /// A level file, or the name of a built-in level
    level: PathBuf,
    /// The PNG file to write
    #[arg(short, long, value_name = "OUT.png")]
    output: PathBuf,
    /// The moment that animations, flames and moving lights have reached
    #[arg(long, value_name = "SECONDS", default_value = "0", value_parser = number(0.0..=1e9))]
    time: f64,
    #[command(flatten)]
    view: ViewArgs,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let level = Level::open(&args.level)?;
    super::expect_png(&args.output)?;
    let (camera, size, mut scene) = (args.view.camera(&level), args.view.frame_size(), Scene::default());
    Session::new(&level, Difficulty::Normal).look(&camera, args.time, &mut scene);
    let mut frame = Frame::new(size.x, size.y);
    Renderer::default().draw(&level.world, &scene, &camera, &mut frame);
    frame.save_png(&args.output).map_err(|cause| Failure::cannot_write(&args.output, &cause))
}
