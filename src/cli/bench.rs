//! `rayhold bench`

use std::path::PathBuf;

use serde::Serialize;
use web_time::Instant;

use super::{Failure, view::ViewArgs};
use crate::{
    engine::{Difficulty, TICK},
    render::{Camera, Frame, InstructionSet, Renderer, Scene},
    session::Session,
    world::Level,
};

/// Turn once on the spot through the window's render path, and time every frame
#[derive(clap::Args)]
#[command(after_help = "Example: rayhold bench showcase --size 1920x1080 --threads 2")]
pub struct Args {
    /// A level file, or the name of a built-in level
    level: PathBuf,
    /// Frames in the turn
    #[arg(long, value_name = "N", default_value_t = 240, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    frames: u32,
    /// Turns to make. With several, each direction counts by its least time for the slowest direction
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=100))]
    turns: u32,
    /// Threads to draw with [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=Renderer::MOST_THREADS as i64))]
    threads: Option<u32>,
    /// portable, sse4, avx2, avx512, neon or simd128 [default: the best that the processor has]
    #[arg(long, value_name = "SET", value_parser = instruction_set)]
    instructions: Option<InstructionSet>,
    /// Print the figures as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    view: ViewArgs,
}

fn instruction_set(name: &str) -> Result<InstructionSet, String> {
    InstructionSet::available().find(|set| set.name() == name).ok_or_else(|| {
        format!(
            "this processor has {}",
            InstructionSet::available().map(InstructionSet::name).collect::<Vec<_>>().join(", ")
        )
    })
}

#[derive(Serialize)]
struct Figures {
    median_ms: f64,
    p99_ms: f64,
    slowest_direction_ms: f64,
    cast_ms: f64,
    paint_ms: f64,
    load_ms: f64,
    /// Only where the system tells.
    peak_memory_mb: Option<f64>,
    frames: u32,
    threads: usize,
    size: [u32; 2],
    instructions: &'static str,
}

fn percentile(mut times: Vec<f64>, fraction: f64) -> f64 {
    times.sort_by(f64::total_cmp);
    times[((times.len() as f64 * fraction) as usize).min(times.len() - 1)] * 1e3
}

fn peak_memory_mb() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024.0 / 1e6)
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let started = Instant::now();
    let level = Level::open(&args.level)?;
    let mut session = Session::new(&level, Difficulty::Normal);
    let load_ms = started.elapsed().as_secs_f64() * 1e3;

    args.view.check(&level)?;
    let start = args.view.camera(&level);
    let size = args.view.frame_size();
    let mut renderer = args.threads.map_or_else(Renderer::default, |threads| Renderer::with_threads(threads as usize));
    renderer.instructions = args.instructions.unwrap_or(renderer.instructions);
    renderer.set_quality(args.view.quality.unwrap_or_default());
    let mut frame = Frame::new(size.x, size.y);
    let mut scene = Scene::default();
    let mut draw = |index: u32| {
        let started = Instant::now();
        let turned = 360.0 * f64::from(index % args.frames) / f64::from(args.frames);
        let camera = Camera { facing: start.facing + turned, ..start };
        session.look(&camera, f64::from(index) * TICK, &mut scene);
        let timing = renderer.draw(&level.world, &scene, &camera, &mut frame);
        std::hint::black_box(&frame);
        [started.elapsed(), timing.cast, timing.paint].map(|time| time.as_secs_f64())
    };
    // One frame goes untimed: it starts the threads and maps the frame's memory.
    draw(0);
    let times: Vec<[f64; 3]> = (0..args.frames * args.turns).map(draw).collect();
    let least_facing = |direction: usize| {
        times[direction..].iter().step_by(args.frames as usize).map(|time| time[0]).fold(f64::INFINITY, f64::min)
    };
    let of = |stage: usize, fraction| percentile(times.iter().map(|time| time[stage]).collect(), fraction);

    let figures = Figures {
        median_ms: of(0, 0.5),
        p99_ms: of(0, 0.99),
        slowest_direction_ms: percentile((0..args.frames as usize).map(least_facing).collect(), 1.0),
        cast_ms: of(1, 0.5),
        paint_ms: of(2, 0.5),
        load_ms,
        peak_memory_mb: peak_memory_mb(),
        frames: args.frames,
        threads: renderer.threads(),
        size: size.into(),
        instructions: renderer.instructions.name(),
    };
    if args.json {
        return super::print_json(&figures);
    }
    let Figures { median_ms, p99_ms, cast_ms, paint_ms, frames, threads, instructions, .. } = figures;
    super::print(format_args!(
        "{frames} frames of {} x {} on {threads} threads with {instructions}\n\
         median {median_ms:.3} ms (cast {cast_ms:.3}, paint {paint_ms:.3}), p99 {p99_ms:.3} ms, loaded in {load_ms:.0} ms",
        size.x, size.y
    ))
}
