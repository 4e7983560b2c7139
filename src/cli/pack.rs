//! `rayhold pack`

use std::path::PathBuf;

use super::Failure;
use crate::{
    level::{Origin, disk, pack::Pack},
    world::packing,
};

/// Put a level or a campaign, with its images, sounds and kinds, in one file that `play`, `check` and the web page open
#[derive(clap::Args)]
#[command(after_help = "Example: rayhold pack campaign.ron -o my-game.rayhold")]
pub struct Args {
    /// A level or campaign file, or the name of a built-in level
    #[arg(value_name = "LEVEL_OR_CAMPAIGN")]
    source: PathBuf,
    /// The pack to write. It replaces an older pack
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Replace a file that is not a pack
    #[arg(long)]
    force: bool,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let output = &args.output;
    let is_something_else = disk::stamp(output).is_some_and(|old| old.length > 0) && Pack::open(output).is_err();
    if is_something_else && !args.force {
        return Err(Failure::Message(format!(
            "{} exists and is not a pack: give --force to replace it",
            output.display()
        )));
    }
    let origin = Origin::of_argument(&args.source);
    let packed = packing::pack(&origin, &origin.read()?)?;
    disk::write_atomically(output, &packed.bytes).map_err(|cause| Failure::cannot_write(output, &cause))?;
    let files = if packed.files == 1 { "1 file".into() } else { format!("{} files", packed.files) };
    super::tell(format_args!("wrote {}: {files}, {} KiB", output.display(), packed.bytes.len().div_ceil(1024)));
    Ok(())
}
