//! `rayhold play` and `rayhold edit`

use std::path::PathBuf;

#[cfg(not(feature = "window"))]
use super::Failure;
use super::view::ViewArgs;
use crate::engine::Difficulty;

/// Open the game window: at its title menu, or straight into LEVEL
#[derive(clap::Args, Default)]
#[command(after_help = "A level file is reloaded whenever it, or a file that it names, is saved.")]
pub struct Args {
    /// A level file, a campaign file, a pack, or the name of a built-in level
    pub level: Option<PathBuf>,
    /// Play this campaign file or pack in place of the built-in one
    #[arg(long, value_name = "FILE.ron")]
    pub campaign: Option<PathBuf>,
    /// How hard the enemies fight [default: as in the settings]
    #[arg(long)]
    pub difficulty: Option<Difficulty>,
    /// Write the run as a script for `rayhold replay`
    #[arg(long, value_name = "SCRIPT.ron", conflicts_with_all = ["at", "facing", "pitch", "elevation"])]
    pub record: Option<PathBuf>,
    #[command(flatten)]
    pub view: ViewArgs,
}

/// Open a level in the editor, or start a new one
#[derive(clap::Args)]
pub struct EditArgs {
    /// A level file, which is made if it is not there, or a built-in level [default: unsaved work, or the starter]
    pub level: Option<PathBuf>,
    #[command(flatten)]
    pub view: ViewArgs,
}

#[cfg(feature = "window")]
pub use super::window::{edit, play as run};

#[cfg(not(feature = "window"))]
pub fn run(_: &Args) -> Result<(), Failure> {
    Err(Failure::Message("this build has no window: build it with the `window` feature".into()))
}

#[cfg(not(feature = "window"))]
pub fn edit(_: &EditArgs) -> Result<(), Failure> {
    run(&Args::default())
}
