//! `rayhold replay`

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
};

use bevy_ecs::system::RunSystemOnce;
use serde::Serialize;

use super::Failure;
use crate::{
    engine::{Keyring, Outcome, Pose, Save, replay::Replay},
    game::{
        combat::{Health, weapons::Arms},
        progress::{Scorer, Tally},
    },
    level::{Origin, Report},
    session::Session,
    world::Level,
};

/// Play a script through the game's own systems, with no window, and print where it ends as JSON
#[derive(clap::Args)]
#[command(
    allow_missing_positional = true,
    override_usage = "rayhold replay <LEVEL> <SCRIPT.ron>\n       rayhold replay --save <SAVE.ron> <SCRIPT.ron>",
    after_help = "A script is a list of steps: [(seconds: 1.5, forward: 1.0), (seconds: 0.5, turn: 180.0)]"
)]
pub struct Args {
    /// A level file, or the name of a built-in level
    #[arg(required_unless_present = "save")]
    level: Option<PathBuf>,
    /// The script, such as one that `play --record` wrote
    #[arg(value_name = "SCRIPT.ron")]
    script: PathBuf,
    /// Play on from a saved game, at its difficulty, in place of a level's start
    #[arg(long, value_name = "SAVE.ron", conflicts_with = "level")]
    save: Option<PathBuf>,
}

#[derive(Serialize)]
struct Ending {
    at: [f64; 2],
    facing: f64,
    finished: bool,
    dead: bool,
    elevation: f64,
    health: f64,
    charge: f64,
    keys: BTreeSet<String>,
    #[serde(flatten)]
    tally: Option<Tally>,
}

pub(super) fn read_script(path: &Path) -> Result<Replay, Report> {
    let script = Origin::File(path.into());
    Replay::parse(&script.to_string(), &script.read()?)
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let mut session = match &args.save {
        Some(path) => {
            let mut session = Session::resume(&Save::open(path)?)?;
            session.play_on(&read_script(&args.script)?.intents);
            session
        }
        None => Session::play(&Level::open(args.level.clone().unwrap_or_default())?, &read_script(&args.script)?),
    };
    let pose: Pose = session.player();
    super::print_json(&Ending {
        at: pose.at.into(),
        facing: pose.facing,
        finished: session.outcome() == Outcome::Finished,
        dead: session.outcome() == Outcome::Dead,
        elevation: pose.elevation,
        health: session.player::<Health>().points,
        charge: session.player::<Arms>().charge,
        keys: session.player::<Keyring>().0,
        tally: session.ecs.run_system_once(|scorer: Scorer| scorer.tally()).ok(),
    })
}
