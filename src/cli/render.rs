//! `rayhold render`

use std::path::PathBuf;

use super::{
    Failure,
    view::{ViewArgs, number},
};
use crate::{
    engine::{Clock, CurrentLevel, Difficulty, Player, Pose, Save, TICKS_PER_SECOND},
    render::{Camera, Frame, Renderer, Scene},
    session::Session,
    world::Level,
};

/// Draw one frame to a PNG file, as the window shows it without overlay, weapon or HUD
#[derive(clap::Args)]
#[command(after_help = "Example: rayhold render lab -o fisheye.png --fov 100 --distance euclidean")]
pub struct Args {
    /// A level file, or the name of a built-in level
    #[arg(required_unless_present = "save")]
    level: Option<PathBuf>,
    /// Draw a saved game in place of a level, from where its player stands
    #[arg(long, value_name = "SAVE.ron", conflicts_with = "level")]
    save: Option<PathBuf>,
    /// Play this script first, as far as --time, and draw from where that leaves the player
    #[arg(long, value_name = "SCRIPT.ron")]
    replay: Option<PathBuf>,
    /// The PNG file to write
    #[arg(short, long, value_name = "OUT.png")]
    output: PathBuf,
    /// The moment that animations, flames and moving lights have reached [default: 0, or the save's]
    #[arg(long, value_name = "SECONDS", value_parser = number(0.0..=1e9))]
    time: Option<f64>,
    /// Light the way with the lantern that the player holds, as the window does
    #[arg(long)]
    lantern: bool,
    #[command(flatten)]
    view: ViewArgs,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let mut session = match &args.save {
        Some(path) => Session::resume(&Save::open(path)?)?,
        None => Session::new(&Level::open(args.level.clone().unwrap_or_default())?, Difficulty::Normal),
    };
    super::expect_png(&args.output)?;
    if let Some(path) = &args.replay {
        let replay = super::replay::read_script(path)?;
        if args.save.is_none() {
            session.ecs.insert_resource(replay.difficulty);
        }
        let ticks = args.time.map_or(usize::MAX, |seconds| (seconds * TICKS_PER_SECOND).round() as usize);
        session.play_on(&replay.intents[..ticks.min(replay.intents.len())]);
    }
    let has_played = args.save.is_some() || args.replay.is_some();
    let pose: Pose = session.player();
    let Player { pitch, .. } = session.player();
    let current = session.ecs.resource::<CurrentLevel>();
    args.view.check(current.level())?;
    let start = Camera::at_start(current.level());
    let storey = if has_played { current.storey_of(&pose) } else { start.storey };
    let mut camera = args.view.camera_or(Camera { at: pose.at, storey, facing: pose.facing, pitch, ..start });
    // By then the player may stand on a roof or the top of a wall, which is no storey's floor.
    if has_played && !current.world.is_flat() && (args.view.at, args.view.storey) == (None, None) {
        let eye = current.world.floor_below(pose.point(0.0)) + camera.lens.eye_height;
        camera.elevation.get_or_insert(eye);
    }
    let mut scene = Scene::default();
    let seconds = args.time.unwrap_or(session.ecs.resource::<Clock>().seconds());
    session.look(&camera, seconds, &mut scene);
    scene.lantern.take_if(|_| !args.lantern);

    let size = args.view.frame_size();
    let mut frame = Frame::new(size.x, size.y);
    let mut renderer = Renderer::default();
    renderer.set_quality(args.view.quality.unwrap_or_default());
    renderer.draw(&session.ecs.resource::<CurrentLevel>().world, &scene, &camera, &mut frame);
    frame.save_png(&args.output).map_err(|cause| Failure::cannot_write(&args.output, &cause))
}
