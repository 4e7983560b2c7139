//! `rayhold new`

use std::path::PathBuf;

use glam::IVec2;

use super::{Failure, output};
use crate::level::{Origin, maze};

/// Write a small commented level to start from, or a maze
#[derive(clap::Args)]
#[command(after_help = "Example: rayhold new maze.ron --maze 31x21 --seed 7")]
pub struct Args {
    /// The level to write
    #[arg(value_name = "OUT.ron")]
    output: PathBuf,
    /// Generate a maze whose map has this many columns and rows, walls included
    #[arg(long, value_name = "WxH", value_parser = maze_size)]
    maze: Option<IVec2>,
    /// Which maze: the same seed and size always give the same file [default: a random one]
    #[arg(long, value_name = "N", requires = "maze")]
    seed: Option<u64>,
    /// Replace the file if it exists
    #[arg(long)]
    force: bool,
}

fn maze_size(text: &str) -> Result<IVec2, String> {
    let side = |text: &str| text.trim().parse().ok().filter(|side| maze::SIDE.contains(side));
    let size = text.split_once(['x', 'X']).and_then(|(width, height)| Some(IVec2::new(side(width)?, side(height)?)));
    let (least, most) = maze::SIDE.into_inner();
    size.ok_or(format!("write WxH, such as 31x21, with each side from {least} to the map side limit of {most}"))
}

pub fn run(args: &Args) -> Result<(), Failure> {
    output::expect_room_for_level(&args.output, args.force)?;
    let text = match args.maze {
        Some(size) => maze::generate(size, args.seed.unwrap_or_else(|| fastrand::u64(..1_000_000))),
        None => Origin::BuiltIn("starter".into()).read()?,
    };
    output::write_level(&args.output, &text, &[], args.force)?;
    super::print(format_args!("wrote {0}; play it with `rayhold play {0}`", args.output.display()))
}
