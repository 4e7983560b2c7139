//! `play --record`: keeps every tick's intent, and writes them as a script.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use crate::{
    engine::{Clock, CurrentLevel, Difficulty, FixedStep, Intent, Outcome, replay::Replay},
    level::{Origin, tell, text},
};

pub fn plugin(app: &mut App) {
    app.add_systems(FixedUpdate, record.in_set(FixedStep::Record).run_if(resource_exists::<Recorder>));
    app.add_systems(Last, write_when_over.run_if(resource_exists::<Recorder>));
}

/// Records runs of one level from their start. Each replaces the one before, until one reaches the exit.
#[derive(Resource)]
pub struct Recorder {
    path: PathBuf,
    level: Origin,
    run: Option<Replay>,
    /// Whether a run would be starting from the level's own start.
    is_ready: bool,
    is_done: bool,
}

impl Recorder {
    /// Refuses to replace a file that is not a script.
    pub fn new(path: &Path, level: &Origin) -> Result<Self, String> {
        if path.exists() && !text::read(path).is_ok_and(|old| old.is_empty() || Replay::parse("", &old).is_ok()) {
            return Err(format!("{} exists and is not a replay script, so it will not be replaced", path.display()));
        }
        Ok(Self { path: path.into(), level: level.absolute(), run: None, is_ready: false, is_done: false })
    }

    /// Ends the run, because the game is about to change in a way that no intent explains.
    pub fn cut(&mut self, is_fresh_start: bool) {
        self.is_ready = is_fresh_start && !self.is_done;
        if let Some(run) = self.run.take() {
            tell(match text::write_atomically(&self.path, run.to_script().as_bytes()) {
                Ok(()) => format!("recorded {}", self.path.display()),
                Err(cause) => format!("error: cannot write {}: {cause}", self.path.display()),
            });
        }
    }
}

fn record(
    mut recorder: ResMut<Recorder>,
    current: Res<CurrentLevel>,
    clock: Res<Clock>,
    difficulty: Res<Difficulty>,
    intent: Single<&Intent>,
) {
    if recorder.is_ready && clock.ticks == 0 && current.level.origin == recorder.level {
        recorder.run = Some(Replay { difficulty: *difficulty, intents: Vec::new() });
    }
    let Recorder { run: Some(run), path, .. } = &mut *recorder else { return };
    if run.intents.len() < Replay::MOST_TICKS && run.difficulty == *difficulty {
        run.intents.push(**intent);
        // Drafts, ever rarer as they grow, in case the game is killed. The last write reports any failure.
        if run.intents.len().is_multiple_of((run.intents.len().next_power_of_two() / 16).max(32)) {
            _ = text::write_atomically(path, run.to_script().as_bytes());
        }
    } else {
        recorder.cut(false);
    }
}

fn write_when_over(mut recorder: ResMut<Recorder>, outcome: Res<Outcome>, exits: MessageReader<AppExit>) {
    if recorder.run.is_some() && (*outcome != Outcome::Playing || !exits.is_empty()) {
        recorder.is_done = *outcome == Outcome::Finished;
        recorder.cut(false);
    }
}
