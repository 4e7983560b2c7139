//! The figures of docs/performance.md, printed as its tables.
//!
//! `scripts/cargo bench --profile dev --bench speed`, with `-- hunters` or `-- sse4` for that table alone
//!
//! Each comparison takes turns for a few rounds and keeps the median ratio, because a machine's speed drifts.

mod baseline;
mod hunters;
mod scenes;

use std::{hint::black_box, path::Path, process::Command, time::Instant};

use scenes::Scene;

const ROUNDS: usize = 5;
const FRAMES: usize = 48;
const FULL_HD: (usize, usize) = (1920, 1080);

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The median of each figure over the rounds.
fn in_rounds<const N: usize>(mut round: impl FnMut() -> [f64; N]) -> [f64; N] {
    let rounds: Vec<_> = (0..ROUNDS).map(|_| round()).collect();
    std::array::from_fn(|figure| median(rounds.iter().map(|round| round[figure]).collect()))
}

/// The median time in milliseconds that the baseline takes for each frame of a turn.
fn time_baseline(scene: &Scene, size: (usize, usize)) -> f64 {
    let mut pixels = vec![1; size.0 * size.1];
    let mut time = |frame| {
        let started = Instant::now();
        baseline::draw(scene, black_box(&mut pixels), size, 360.0 * frame as f64 / FRAMES as f64);
        started.elapsed().as_secs_f64() * 1e3
    };
    median((0..FRAMES).map(&mut time).collect())
}

/// Some of the figures that `rayhold bench` prints.
fn rayhold<const N: usize>(level: &Path, (width, height): (usize, usize), flags: &str, figures: [&str; N]) -> [f64; N] {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rayhold"));
    command.arg("bench").arg(level).args(format!("--size {width}x{height} --json {flags}").split(' '));
    let output = command.output().expect("rayhold runs");
    let json: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"));
    figures.map(|figure| json[figure].as_f64().unwrap_or(f64::NAN))
}

fn against_the_baseline(folder: &Path) {
    println!(
        "\n| Size | Scene | Baseline, ms | 1 thread | 2 threads | 2 threads, ms |\n| --- | --- | --- | --- | --- | --- |"
    );
    for size in [FULL_HD, (3840, 2160)] {
        for scene in [Scene::hall(), Scene::corridors(), Scene::plaza()] {
            let level = scene.write(folder);
            let [base, one, two, milliseconds] = in_rounds(|| {
                let base = time_baseline(&scene, size);
                let [one, two] = [1, 2].map(|threads| {
                    rayhold(&level, size, &format!("--frames {FRAMES} --threads {threads}"), ["median_ms"])[0]
                });
                [base, base / one, base / two, two]
            });
            println!(
                "| {} x {} | {} | {base:.2} | {one:.1}x | {two:.1}x | {milliseconds:.2} |",
                size.0, size.1, scene.name
            );
        }
    }
}

fn with_sse4(folder: &Path) {
    println!("\n| Scene | SSE4, times as fast as the baseline |\n| --- | --- |");
    let flags = format!("--frames {FRAMES} --threads 1 --instructions sse4");
    for scene in [Scene::hall(), Scene::corridors(), Scene::plaza()] {
        let level = scene.write(folder);
        let [ratio] = in_rounds(|| {
            let [ours] = rayhold(&level, FULL_HD, &flags, ["median_ms"]);
            [time_baseline(&scene, FULL_HD) / ours]
        });
        println!("| {} | {ratio:.2} |", scene.name);
    }
}

fn built_in_levels() {
    println!(
        "\n| Level | Median, ms | Of the yardstick's hall | Slowest direction, of that | Load, ms | Peak memory, MB |"
    );
    println!("| --- | --- | --- | --- | --- | --- |");
    let hall = Scene::hall();
    for level in ["showcase", "gatehouse", "gallery", "cistern", "observatory", "summit", "lantern", "viaduct"] {
        let [milliseconds, share, slowest, load, memory] = in_rounds(|| {
            let yardstick = time_baseline(&hall, FULL_HD);
            let [median, load, memory] = rayhold(
                level.as_ref(),
                FULL_HD,
                "--frames 240 --threads 2",
                ["median_ms", "load_ms", "peak_memory_mb"],
            );
            let [slowest] =
                rayhold(level.as_ref(), FULL_HD, "--frames 72 --turns 4 --threads 2", ["slowest_direction_ms"]);
            [median, median / yardstick, slowest / yardstick, load, memory]
        });
        println!("| {level} | {milliseconds:.2} | {share:.2} | {slowest:.2} | {load:.0} | {memory:.0} |");
    }
}

fn against_a_tenth(folder: &Path) {
    println!("\n| Level | Median, ms | Load, ms | Peak memory, MB |\n| --- | --- | --- | --- |");
    for (side, sprites, lights) in
        [(324, 0, 0), (1024, 0, 0), (128, 200, 0), (128, 2000, 0), (128, 0, 20), (128, 0, 200)]
    {
        let level = Scene::rooms(side, sprites, lights).write(folder);
        let [frame, load, memory] = in_rounds(|| {
            rayhold(&level, FULL_HD, "--frames 240 --threads 2", ["median_ms", "load_ms", "peak_memory_mb"])
        });
        println!("| {side} x {side}, {sprites} sprites, {lights} lights | {frame:.2} | {load:.0} | {memory:.0} |");
    }
}

fn main() {
    let alone = std::env::args().find(|word| ["hunters", "sse4", "levels"].contains(&word.as_str()));
    let is_wanted = |table: &str| alone.as_ref().is_none_or(|word| word == table);
    let folder = tempfile::tempdir().expect("a temporary folder");
    if is_wanted("hunters") {
        hunters::print_table();
    }
    if is_wanted("sse4") && cfg!(target_arch = "x86_64") {
        with_sse4(folder.path());
    }
    if is_wanted("levels") {
        built_in_levels();
    }
    if alone.is_none() {
        against_the_baseline(folder.path());
        against_a_tenth(folder.path());
    }
}
