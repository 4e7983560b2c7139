//! `rayhold replay`

use std::path::PathBuf;

use bevy_ecs::system::RunSystemOnce;
use serde::Serialize;

use super::Failure;
use crate::{
    game::{
        Pose, Session,
        combat::{Health, weapons::Arms},
        pickups::Satchel,
        progress::{Outcome, Scorer, Tally},
        replay::Replay,
    },
    level::Origin,
    world::Level,
};

/// Play a script through the game's own systems, with no window, and print where it ends as JSON
#[derive(clap::Args)]
#[command(after_help = "A script is a list of steps: [(seconds: 1.5, forward: 1.0), (seconds: 0.5, turn: 180.0)]")]
pub struct Args {
    /// A level file, or the name of a built-in level
    level: PathBuf,
    /// The script, such as one that `play --record` wrote
    #[arg(value_name = "SCRIPT.ron")]
    script: PathBuf,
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
    keys: Vec<&'static str>,
    #[serde(flatten)]
    tally: Option<Tally>,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let (level, script) = (Level::open(&args.level)?, Origin::File(args.script.clone()));
    let replay = Replay::parse(&script.to_string(), &script.read()?)?;
    let mut session = Session::play(&level, &replay);
    let pose: Pose = session.player();
    super::print_json(&Ending {
        at: pose.at.into(),
        facing: pose.facing,
        finished: session.outcome() == Outcome::Finished,
        dead: session.outcome() == Outcome::Dead,
        elevation: pose.elevation,
        health: session.player::<Health>().points,
        charge: session.player::<Arms>().charge,
        keys: session.player::<Satchel>().keys.iter().map(|key| key.name()).collect(),
        tally: session.ecs.run_system_once(|scorer: Scorer| scorer.tally()).ok(),
    })
}
