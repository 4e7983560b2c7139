//! `play --record`: keeps every tick's intent, and writes them as a script.

use std::{
    path::{Path, PathBuf},
    sync::mpsc,
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use bevy::prelude::*;

use crate::{
    engine::{Clock, CurrentLevel, Difficulty, FixedStep, Intent, Outcome, replay::Replay},
    level::{Origin, disk, tell, text},
};

/// A run that is killed loses no more than about this much.
const WRITE_INTERVAL: Duration = Duration::from_millis(500);

pub fn plugin(app: &mut App) {
    app.add_systems(FixedUpdate, record.in_set(FixedStep::Record).run_if(resource_exists::<Recorder>));
    app.add_systems(Last, write_when_over.run_if(resource_exists::<Recorder>));
}

/// Records runs of one level from their start. Each replaces the one before, until one reaches the exit.
#[derive(Resource)]
pub struct Recorder {
    path: PathBuf,
    level: Origin,
    run: Option<Run>,
    /// What writes the last run, once that has been cut.
    writer: Option<JoinHandle<()>>,
    /// Whether a run would be starting from the level's own start.
    is_ready: bool,
    is_done: bool,
}

impl Recorder {
    /// Refuses to replace a file that is not a script.
    pub fn new(path: &Path, level: &Origin) -> Result<Self, String> {
        if disk::exists(path) && !text::read(path).is_ok_and(|old| old.is_empty() || Replay::parse("", &old).is_ok()) {
            return Err(format!("{} exists and is not a replay script, so it will not be replaced", path.display()));
        }
        Ok(Self {
            path: path.into(),
            level: level.absolute(),
            run: None,
            writer: None,
            is_ready: false,
            is_done: false,
        })
    }

    /// Ends the run, because the game is about to change in a way that no intent explains.
    pub fn cut(&mut self, is_fresh_start: bool) {
        self.is_ready = is_fresh_start && !self.is_done;
        if let Some(run) = self.run.take() {
            self.writer = Some(run.writer);
        }
    }
}

/// A run that is being recorded. A thread of its own writes it, so that a slow disk holds up no tick.
struct Run {
    difficulty: Difficulty,
    ticks: usize,
    intents: mpsc::Sender<Intent>,
    writer: JoinHandle<()>,
}

impl Run {
    /// `earlier` is still writing the run before this one, to the same file.
    fn start(path: PathBuf, difficulty: Difficulty, earlier: Option<JoinHandle<()>>) -> Self {
        let (intents, receiver) = mpsc::channel();
        let writer = thread::spawn(move || {
            earlier.map(JoinHandle::join);
            write_until_cut(&path, Replay { difficulty, intents: Vec::new() }, &receiver);
        });
        Self { difficulty, ticks: 0, intents, writer }
    }
}

fn write_until_cut(path: &Path, mut replay: Replay, intents: &mpsc::Receiver<Intent>) {
    let write = |replay: &Replay| disk::write_atomically(path, replay.to_script().as_bytes());
    let mut written = Instant::now();
    let mut is_behind = false;
    loop {
        match intents.recv_timeout(WRITE_INTERVAL) {
            Ok(intent) => {
                replay.intents.push(intent);
                is_behind = true;
            }
            Err(mpsc::RecvTimeoutError::Timeout) => {}
            Err(mpsc::RecvTimeoutError::Disconnected) => break,
        }
        if is_behind && written.elapsed() >= WRITE_INTERVAL {
            // The last write reports any failure.
            _ = write(&replay);
            written = Instant::now();
            is_behind = false;
        }
    }
    tell(match write(&replay) {
        Ok(()) => format!("recorded {}", path.display()),
        Err(cause) => format!("error: cannot write {}: {cause}", path.display()),
    });
}

fn record(
    mut recorder: ResMut<Recorder>,
    current: Res<CurrentLevel>,
    clock: Res<Clock>,
    difficulty: Res<Difficulty>,
    intent: Single<&Intent>,
) {
    if recorder.is_ready && clock.ticks == 0 && current.level.origin == recorder.level {
        recorder.cut(true);
        recorder.run = Some(Run::start(recorder.path.clone(), *difficulty, recorder.writer.take()));
    }
    let Some(run) = &mut recorder.run else { return };
    if run.ticks < Replay::MOST_TICKS && run.difficulty == *difficulty {
        run.ticks += 1;
        // The writer listens until the run is cut.
        _ = run.intents.send(**intent);
    } else {
        recorder.cut(false);
    }
}

fn write_when_over(mut recorder: ResMut<Recorder>, outcome: Res<Outcome>, exits: MessageReader<AppExit>) {
    if recorder.run.is_some() && (*outcome != Outcome::Playing || !exits.is_empty()) {
        recorder.is_done = *outcome == Outcome::Finished;
        recorder.cut(false);
    }
    if !exits.is_empty() {
        recorder.writer.take().map(JoinHandle::join);
    }
}
