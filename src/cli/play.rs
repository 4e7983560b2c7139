//! `rayhold play`

use std::path::PathBuf;

use super::{Failure, view::ViewArgs};
use crate::game::Difficulty;

/// Open the game window: at its title menu, or straight into LEVEL
#[derive(clap::Args, Default)]
#[command(after_help = "A level file is reloaded whenever it, or one of its images, is saved.")]
pub struct Args {
    /// A level file, or the name of a built-in level
    level: Option<PathBuf>,
    /// Play this campaign file in place of the built-in one
    #[arg(long, value_name = "FILE.ron")]
    campaign: Option<PathBuf>,
    /// How hard the enemies hit [default: as in the settings]
    #[arg(long)]
    difficulty: Option<Difficulty>,
    /// Write the run of LEVEL as a script for `rayhold replay`
    #[arg(long, value_name = "SCRIPT.ron", requires = "level", conflicts_with_all = ["at", "facing", "pitch"])]
    record: Option<PathBuf>,
    #[command(flatten)]
    view: ViewArgs,
}

pub fn run(_args: Args) -> Result<(), Failure> {
    Err(Failure::Message("this build has no window: build it with the `window` feature".into()))
}
