//! `rayhold play` and `rayhold edit`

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
    /// How hard the enemies fight [default: as in the settings]
    #[arg(long)]
    difficulty: Option<Difficulty>,
    /// Write the run as a script for `rayhold replay`
    #[arg(long, value_name = "SCRIPT.ron", conflicts_with_all = ["at", "facing", "pitch", "elevation"])]
    record: Option<PathBuf>,
    #[command(flatten)]
    view: ViewArgs,
}

/// Open a level in the editor; a built-in level is saved as a copy
#[derive(clap::Args)]
pub struct EditArgs {
    /// A level file, or the name of a built-in level
    level: PathBuf,
    #[command(flatten)]
    view: ViewArgs,
}

#[cfg(feature = "window")]
pub use with_window::{edit, run};

#[cfg(feature = "window")]
mod with_window {
    use super::{Args, EditArgs, Failure};
    use crate::{
        game::campaign::Campaign,
        level::{Origin, edit::Draft},
        ui::{self, Launch, Placing, Start},
        window::recording::Recorder,
    };

    pub fn run(args: &Args) -> Result<(), Failure> {
        let origin = args.level.as_deref().map(Origin::named);
        // A broken level opens, to be mended while the window shows why. One that is not there is a slip.
        origin.as_ref().map(Origin::read).transpose()?;
        launch(origin.map_or(Start::Title, Start::Play), args)
    }

    pub fn edit(args: &EditArgs) -> Result<(), Failure> {
        let draft = Draft::open(&Origin::named(&args.level))?;
        launch(Start::Edit(draft.into()), &Args { view: args.view.clone(), ..Args::default() })
    }

    fn launch(start: Start, args: &Args) -> Result<(), Failure> {
        let campaign = args.campaign.as_deref().map(Campaign::open).transpose()?.unwrap_or_else(Campaign::built_in);
        let recorded = if let Start::Play(origin) = &start { origin } else { &campaign.levels[0] };
        let recorder = args.record.as_ref().map(|path| Recorder::new(path, recorded)).transpose();
        let view = &args.view;
        let exit = ui::run(Launch {
            recorder: recorder.map_err(Failure::Message)?,
            start,
            campaign,
            size: view.frame_size(),
            lens: view.lens(),
            has_fov: view.fov.is_some(),
            placing: Placing { at: view.at, facing: view.facing, pitch: view.pitch, elevation: view.elevation },
            difficulty: args.difficulty,
        });
        if exit.is_success() { Ok(()) } else { Err(Failure::Message("the graphics driver failed".into())) }
    }
}

#[cfg(not(feature = "window"))]
pub fn run(_: &Args) -> Result<(), Failure> {
    Err(Failure::Message("this build has no window: build it with the `window` feature".into()))
}

#[cfg(not(feature = "window"))]
pub fn edit(_: &EditArgs) -> Result<(), Failure> {
    run(&Args::default())
}
