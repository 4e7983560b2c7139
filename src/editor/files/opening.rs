//! Gives the editor a level: one that exists, unsaved work on it, a new one, or an imported one.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use super::{Next, Template, questions::Question};
use crate::{
    app::{
        Mode,
        flow::{self, EditorRequested, Flow, Navigate, Purpose, UnsavedDraft},
        notices::Notices,
    },
    editor::{Editor, views::eye::Eye},
    engine::{CurrentLevel, Player, Pose},
    level::{
        Origin, Report, disk,
        edit::{Draft, building::empty_level, wiring::free_name},
        import, maze, tell,
    },
    window::{loading::Loader, recovery::Recovery, storage::Storage},
};

const MAZE_SIZE: IVec2 = IVec2::new(21, 15);

pub fn open_on_request(request: On<EditorRequested>, mut commands: Commands) {
    let is_quitting = request.is_quitting;
    let level = request.level.clone();
    commands.queue(move |ecs: &mut World| {
        if let Err(report) = open(ecs, level, is_quitting) {
            let cause = report.first_cause();
            return ecs.resource_mut::<Notices>().warn(format!("The editor cannot open this level: {cause}"));
        }
        ecs.resource_mut::<Editor>().is_opening = true;
        flow::enter(ecs, Mode::Editing, Purpose::Detour);
    });
}

/// Makes sure that there is an editor: on `wanted`, or the level being played, or else the latest unsaved work.
fn open(ecs: &mut World, wanted: Option<Origin>, is_quitting: bool) -> Result<(), Report> {
    let is_playing = flow::mode(ecs) == Mode::Playing && wanted.is_none();
    let loader = ecs.resource::<Loader>();
    let origin = if is_playing { loader.origin().cloned() } else { wanted.map(|level| level.absolute()) };
    let eye = if is_playing && !loader.is_waiting { eye_of_player(ecs) } else { None };

    let kept = ecs.get_resource_mut::<Editor>().and_then(|editor| {
        let is_same = origin.as_ref().is_none_or(|origin| origin == editor.draft.origin());
        let is_current = is_same && !editor.draft.has_changed_on_disk();
        (is_current || !editor.draft.is_saved()).then_some((editor, is_same))
    });
    match kept {
        Some((mut editor, is_same)) => {
            editor.is_stale = true;
            if is_quitting {
                editor.dialog = None;
                editor.question = Some(Question::Unsaved(Next::Leave(Navigate::Quit)));
            } else if let Some(other) = origin.filter(|_| !is_same) {
                editor.go(Next::Open(other));
            }
            if !is_same {
                return Ok(());
            }
        }
        None => {
            let editor = editor_on(ecs, origin.as_ref())?;
            ecs.insert_resource(editor);
        }
    }
    if let Some(eye) = eye {
        let mut editor = ecs.resource_mut::<Editor>();
        editor.eye = eye;
        editor.go_to_storey(eye.storey);
    }
    Ok(())
}

fn eye_of_player(ecs: &mut World) -> Option<Eye> {
    let pose = *ecs.query_filtered::<&Pose, With<Player>>().single(ecs).ok()?;
    let storey = ecs.resource::<CurrentLevel>().storey_of(&pose);
    Some(Eye { at: pose.at, facing: pose.facing, storey, pitch: 0.0, elevation: None })
}

fn editor_on(ecs: &World, level: Option<&Origin>) -> Result<Editor, Report> {
    if let Some((recovery, draft)) = Recovery::find(ecs.resource::<Storage>(), level) {
        let mut editor = Editor::new(draft);
        editor.recovery = recovery;
        editor.status = "Your unsaved work is back. Undo takes it away.".into();
        return Ok(editor);
    }
    let level = level.cloned().unwrap_or(Origin::BuiltIn("starter".into()));
    // If its file has gone while it is being played, what is in memory may be the last copy.
    let loaded = &ecs.resource::<CurrentLevel>().level;
    if loaded.origin.absolute() == level && level.path().is_some_and(|path| !disk::exists(path)) {
        return Draft::recover(&level, loaded.text.to_string(), loaded.text.to_string(), false).map(Editor::new);
    }
    Draft::open(&level).map(Editor::new)
}

/// Goes where the editor has been told to.
pub fn carry_out(ecs: &mut World) {
    let mut editor = ecs.resource_mut::<Editor>();
    let Some(next) = editor.next.take() else { return };
    let layout = editor.layout;
    let opened = match next {
        Next::Detour(request) => {
            ecs.write_message(request);
            return;
        }
        Next::Leave(request) => {
            editor.recovery.discard();
            ecs.remove_resource::<Editor>();
            ecs.insert_resource(UnsavedDraft(None));
            ecs.write_message(request);
            return;
        }
        Next::New(template) => new(ecs, template),
        Next::Open(level) => editor_on(ecs, Some(&level.absolute())),
        Next::Import(source) => import(ecs, &source),
    };
    match opened {
        Ok(mut opened) => {
            ecs.resource_mut::<Editor>().recovery.discard();
            opened.layout = layout;
            ecs.insert_resource(opened);
            ecs.resource_mut::<Flow>().drafts = Recovery::levels(ecs.resource::<Storage>());
        }
        Err(report) => ecs.resource_mut::<Notices>().report(&report),
    }
}

/// A level's path in `folder` that neither a file nor unsaved work has.
fn free_level(ecs: &World, folder: &Path, stem: &str) -> Origin {
    let level = |stem: &str| Origin::File(folder.join(format!("{stem}.ron"))).absolute();
    let drafts = Recovery::levels(ecs.resource::<Storage>());
    level(&free_name(stem, |stem| level(stem).path().is_some_and(disk::exists) || drafts.contains(&level(stem))))
}

fn new(ecs: &World, template: Template) -> Result<Editor, Report> {
    let folder: PathBuf = ecs.resource::<Editor>().folder();
    let level = free_level(ecs, &folder, if template == Template::Maze { "maze" } else { "untitled" });
    let text = match template {
        Template::Empty => empty_level(&level.title()),
        Template::Starter => Origin::BuiltIn("starter".into()).read()?,
        Template::Maze => maze::generate(MAZE_SIZE, fastrand::u64(..1_000_000)),
    };
    Draft::new(&level, text).map(Editor::new)
}

/// The level has no file until it is saved. Its images go at once into a new folder beside the map.
fn import(ecs: &World, source: &Path) -> Result<Editor, Report> {
    let level = free_level(ecs, source.parent().unwrap_or(Path::new("")), &Origin::File(source.into()).stem());
    let is_taken = |name: &str| disk::exists(&level.resolve(name)) || !disk::list(&level.resolve(name)).is_empty();
    let folder = free_name(&format!("{}_textures", level.stem()), is_taken);
    let imported = import::import(source, &folder, &import::Options::default())?;
    for (name, png) in &imported.images {
        let path = level.resolve(name);
        let failed = |cause| Report::about(&level.to_string(), format!("cannot write {}: {cause}", path.display()));
        disk::write_atomically(&path, png).map_err(failed)?;
    }

    let mut editor = Editor::new(Draft::new(&level, imported.text)?);
    editor.status = "Imported. Save gives it a file.".into();
    if !imported.images.is_empty() {
        editor.status += &format!(" Its images are in {folder}.");
    }
    if !imported.warnings.problems.is_empty() {
        tell(&imported.warnings);
        editor.status += &format!(" Note: {}", imported.warnings.first_cause());
    }
    Ok(editor)
}
