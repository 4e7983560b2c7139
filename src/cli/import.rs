//! `rayhold import`

use std::path::PathBuf;

use super::{Failure, output};
use crate::level::import::import;

/// Turn a cub3D map, a Tiled map, or a grid of integers in CSV or source code into a level
#[derive(clap::Args)]
#[command(after_help = "Example: rayhold import maps/castle.cub -o castle.ron")]
pub struct Args {
    /// A .cub, .tmx, .tmj or .csv file, or source code that holds an array
    file: PathBuf,
    /// The level to write. Its images go in OUT_textures, beside it
    #[arg(short, long, value_name = "OUT.ron")]
    output: PathBuf,
    /// Replace the level and its images if they exist
    #[arg(long)]
    force: bool,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    output::expect_room_for_level(&args.output, args.force)?;
    // A level reads a backslash in a path as a slash.
    let stem = args.output.file_stem().unwrap_or_default().to_string_lossy().replace(['\\', '"'], "_");
    let imported = import(&args.file, &format!("{stem}_textures"))?;
    output::write_level(&args.output, &imported.text, &imported.images, args.force)?;
    if !imported.warnings.problems.is_empty() {
        super::tell(format_args!("{}\n", imported.warnings));
    }
    let images = match imported.images.len() {
        0 => String::new(),
        1 => format!(", and 1 image in {stem}_textures"),
        count => format!(", and {count} images in {stem}_textures"),
    };
    super::print(format_args!("wrote {}{images}", args.output.display()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{level::Origin, world::Compiled};

    fn args(fixture: &str, output: PathBuf) -> Args {
        Args {
            file: [env!("CARGO_MANIFEST_DIR"), "tests/fixtures/import", fixture].iter().collect(),
            output,
            force: false,
        }
    }

    #[test]
    fn an_import_stands_alone_and_passes_check() {
        for fixture in ["cub/maps/plain.cub", "tiled/keep.tmx"] {
            let folder = tempfile::tempdir().unwrap();
            let [made, moved] = ["made", "moved"].map(|name| folder.path().join(name));
            run(&args(fixture, made.join("mon château.ron"))).unwrap();
            std::fs::rename(made, &moved).unwrap();
            let compiled = Compiled::read(Origin::File(moved.join("mon château.ron")));
            assert_eq!(compiled.report.to_string(), "");
            assert!(
                compiled.dependencies.len() >= 4
                    && compiled
                        .dependencies
                        .iter()
                        .all(|image| moved.join(image).is_file() && std::path::Path::new(image).is_relative())
            );
        }
    }

    #[test]
    fn a_refused_import_writes_nothing() {
        let folder = tempfile::tempdir().unwrap();
        assert!(run(&args("tiled/art/stone.tsx", folder.path().join("new/keep.ron"))).is_err());
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
    }
}
