//! How a level comes into the editor, follows its file, outlives a crash, and leaves.

pub mod dialog;
mod images;
pub mod menu;
mod opening;
pub mod questions;

use std::{path::PathBuf, time::Duration};

use bevy::prelude::*;

use super::Editor;
use crate::{
    app::{
        Mode,
        flow::{Entered, FileOffered, FilesChanged, Flow, Navigate, UnsavedDraft},
        notices::Notices,
    },
    level::{
        Origin,
        edit::{Draft, Presence},
    },
    window::{recent::RecentLevels, recovery::Recovery, storage::Storage},
};
pub use opening::carry_out;

/// Unsaved work is written down at once, and during a drag this often. So is work that could not be written.
const KEEP_INTERVAL: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Template {
    Empty,
    Starter,
    Maze,
}

/// Where the editor goes from the level that it has.
#[derive(Clone, Debug, PartialEq)]
pub enum Next {
    /// Away for a while: the draft stays.
    Detour(Navigate),
    Leave(Navigate),
    New(Template),
    Open(Origin),
    Import(PathBuf),
}

pub(super) fn plugin(app: &mut App) {
    app.add_observer(opening::open_on_request).add_observer(follow_files).add_observer(take_file);
    app.add_observer(list_drafts);
    app.add_systems(Last, (keep_unsaved_work, note_recent_level, tell_of_drafts.run_if(run_once)).chain());
}

fn follow_files(_: On<FilesChanged>, mut editor: If<ResMut<Editor>>) {
    editor.is_stale = true;
    if editor.draft.has_changed_on_disk() {
        editor.draft.look_for_file();
        match Draft::open(editor.draft.origin()) {
            Ok(draft) if editor.draft.is_saved() => {
                editor.replace_draft(draft);
                editor.status = "Reloaded: the file changed on disk".into();
            }
            _ => editor.status = "The file has changed on disk".into(),
        }
    }
}

fn take_file(offer: On<FileOffered>, mut editor: If<ResMut<Editor>>) {
    match offer.event() {
        FileOffered::Image(path) => editor.add_image(path),
        FileOffered::Foreign(path) => editor.go(Next::Import(path.clone())),
    }
}

fn keep_unsaved_work(
    mut editor: If<ResMut<Editor>>,
    mut unsaved: ResMut<UnsavedDraft>,
    storage: Res<Storage>,
    time: Res<Time<Real>>,
    mut next_write: Local<Duration>,
) {
    let Editor { draft, recovery, recovery_fault, is_unkept, .. } = &mut **editor;
    *is_unkept |= draft.look_for_file();
    if !*is_unkept {
        return;
    }
    unsaved.0 = (!draft.is_saved()).then(|| (draft.origin().clone(), draft.text().to_owned()));
    if time.elapsed() >= *next_write || draft.is_saved() {
        if !draft.is_saved() {
            *next_write = time.elapsed() + KEEP_INTERVAL;
        }
        let fault = recovery.keep(&storage, draft).err();
        *is_unkept = fault.is_some();
        *recovery_fault = fault.map(|cause| format!("Unsaved work would not outlive a crash: {cause}"));
    }
}

/// A level counts as recent once it has been opened from a file, or saved to one.
fn note_recent_level(
    editor: If<Res<Editor>>,
    storage: Res<Storage>,
    mut recent: ResMut<RecentLevels>,
    mut noted: Local<Option<Origin>>,
) {
    let origin = editor.draft.origin();
    if editor.draft.presence() == Presence::There && noted.as_ref() != Some(origin) {
        recent.note(&storage, origin);
        *noted = Some(origin.clone());
    }
}

/// Once at the start, and then wherever a menu shows them.
fn list_drafts(entered: On<Entered>, storage: Res<Storage>, mut flow: ResMut<Flow>, mut has_listed: Local<bool>) {
    if !std::mem::replace(&mut *has_listed, true) || entered.0 != Mode::Playing {
        flow.drafts = Recovery::levels(&storage);
    }
}

/// At the start, says that work was left, unless that is what has been opened.
fn tell_of_drafts(editor: Option<Res<Editor>>, flow: Res<Flow>, mut notices: ResMut<Notices>) {
    let is_open = |level: &Origin| editor.as_ref().is_some_and(|editor| editor.draft.origin() == level);
    if let Some(level) = flow.drafts.iter().find(|level| !is_open(level)) {
        let way = if editor.is_some() { "The File menu" } else { "The level editor" };
        notices.explain(format!("{way} has your unsaved work on {}", level.title()));
    }
}
