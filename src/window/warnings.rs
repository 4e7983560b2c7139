//! Tells the programmer of a game about mistakes that would otherwise pass in silence.

use bevy::{platform::collections::HashSet, prelude::*};

use crate::{
    engine::{CurrentLevel, LevelProblem, Power, Sprite},
    level::{Report, tiles::TileSpec},
};

pub(crate) fn plugin(app: &mut App) {
    app.add_systems(Startup, warn_if_unoptimised);
    app.add_systems(Last, (report_unknown_names, log_problems).chain());
}

fn warn_if_unoptimised() {
    if cfg!(not(optimised)) {
        warn!(
            "rayhold is not optimised, and will draw a few frames a second. Add these two lines to your Cargo.toml:\n\n\
             [profile.dev.package.rayhold]\nopt-level = 3\n"
        );
    }
}

/// Reports, once each, the names that a game's code uses and the level lacks.
fn report_unknown_names(
    level: Res<CurrentLevel>,
    power: Res<Power>,
    sprites: Query<&Sprite, Changed<Sprite>>,
    mut problems: MessageWriter<LevelProblem>,
    mut reported: Local<HashSet<String>>,
) {
    if level.level.is_blank() {
        return;
    }
    let mut report = |message: String| {
        if reported.insert(message.clone()) {
            problems.write(LevelProblem(Report::about(&level.level.origin.to_string(), message)));
        }
    };
    for sprite in sprites.iter().filter(|sprite| sprite.sheet(&level.world.art).is_none()) {
        report(format!("there is no sprite `{}`, so nothing shows. `rayhold list sprites` names ours", sprite.name));
    }
    let file = &level.level.file;
    let moves_a_part = |name: &str| file.legend.values().filter_map(TileSpec::name).any(|it| it == name);
    for name in power.held_names().filter(|&name| !file.logic.contains_key(name) && !moves_a_part(name)) {
        report(format!("the game sets `{name}`, but the level has no part and no `logic` of that name"));
    }
}

fn log_problems(mut problems: MessageReader<LevelProblem>) {
    for LevelProblem(report) in problems.read() {
        error!("\n{report}");
    }
}
