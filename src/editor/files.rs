//! How a level comes into the editor, follows its file, outlives a crash, and leaves a browser.

use std::{path::Path, time::Duration};

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::{Editor, questions::Question};
use crate::{
    app::{
        Mode,
        flow::{self, EditorRequested, FilesChanged, ImageOffered, Navigate, Purpose},
        notices::Notices,
    },
    engine::{Player, Pose},
    level::{
        Origin, disk,
        edit::Draft,
        limits, pack,
        tiles::{TileSpec, Wall},
    },
    window::{loading::Loader, page::Page, recovery::Recovery, storage::Storage},
    world::packing,
};

/// Unsaved work is written down at once, and during a drag this often.
const KEEP_INTERVAL: Duration = Duration::from_millis(500);

pub(super) fn plugin(app: &mut App) {
    app.add_observer(open_on_request).add_observer(follow_files).add_observer(take_image);
    app.add_systems(Last, keep_unsaved_work);
}

fn open_on_request(request: On<EditorRequested>, mut commands: Commands) {
    let is_quitting = request.is_quitting;
    let level = request.level.clone();
    commands.queue(move |ecs: &mut World| {
        if open(ecs, level) {
            ecs.resource_mut::<Editor>().question = is_quitting.then_some(Question::Unsaved(Navigate::Quit));
            flow::enter(ecs, Mode::Editing, Purpose::Detour);
        }
    });
}

/// Makes sure that there is an editor: on unsaved work if there is any, or else on `wanted` or the level being played.
fn open(ecs: &mut World, wanted: Option<Origin>) -> bool {
    let is_playing = flow::mode(ecs) == Mode::Playing && wanted.is_none();
    let loader = ecs.resource::<Loader>();
    let origin = if is_playing { loader.origin().cloned() } else { wanted.map(|level| level.absolute()) };
    let has_player = is_playing && !loader.is_waiting;
    let pose = if has_player { ecs.query_filtered::<&Pose, With<Player>>().single(ecs).ok().copied() } else { None };
    if let Some(mut editor) = ecs.get_resource_mut::<Editor>() {
        let is_same = origin.as_ref().is_none_or(|origin| origin == editor.draft.origin());
        if !editor.draft.is_saved() || is_same && !editor.draft.has_changed_on_disk() {
            if is_same && let Some(pose) = pose {
                editor.eye = pose;
            }
            editor.is_stale = true;
            if !is_same {
                editor.status = "This level still has unsaved changes. Close it before editing another.".into();
            }
            return true;
        }
        editor.recovery.discard();
    }
    if let Some((recovery, draft)) = Recovery::find(ecs.resource::<Storage>(), origin.as_ref()) {
        let status = "Your unsaved work is back. Undo takes it away.".into();
        ecs.insert_resource(Editor { recovery, status, ..Editor::new(draft, pose) });
        return true;
    }
    match Draft::open(&origin.unwrap_or(Origin::BuiltIn("starter".into()))) {
        Ok(draft) => ecs.insert_resource(Editor::new(draft, pose)),
        Err(report) => {
            let warning = format!("{} must be mended as text before it can be edited", report.file);
            ecs.resource_mut::<Notices>().warn(warning);
            return false;
        }
    }
    true
}

fn follow_files(_: On<FilesChanged>, mut editor: If<ResMut<Editor>>) {
    let editor = &mut **editor;
    editor.is_stale = true;
    if editor.draft.has_changed_on_disk() {
        match Draft::open(editor.draft.origin()) {
            Ok(draft) if editor.draft.is_saved() => {
                editor.draft = draft;
                editor.status = "Reloaded: the file changed on disk".into();
            }
            _ => editor.status = "The file has changed on disk".into(),
        }
    }
}

fn keep_unsaved_work(
    mut editor: If<ResMut<Editor>>,
    storage: Res<Storage>,
    time: Res<Time<Real>>,
    mut next_write: Local<Duration>,
) {
    let editor = &mut **editor;
    if editor.is_unkept && (time.elapsed() >= *next_write || editor.draft.is_saved()) {
        editor.is_unkept = false;
        if !editor.draft.is_saved() {
            *next_write = time.elapsed() + KEEP_INTERVAL;
        }
        if let Err(cause) = editor.recovery.keep(&storage, &editor.draft) {
            editor.status = format!("Unsaved work would not outlive a crash: {cause}");
        }
    }
}

/// Makes a wall of an image, to paint with.
fn take_image(image: On<ImageOffered>, mut editor: If<ResMut<Editor>>) {
    let Some(name) = name_in_level(editor.draft.origin(), &image.0) else {
        editor.status = "A level can use only the images in its own folder, or in its own pack".into();
        return;
    };
    let mut added = None;
    editor.is_mid_gesture = false;
    editor.edit(|file| added = file.add_tile(TileSpec::Wall(Wall { texture: Some(name), ..Wall::default() })));
    if let Some(key) = added {
        editor.choose_tile(key);
    }
}

fn name_in_level(level: &Origin, image: &Path) -> Option<String> {
    let folder = disk::absolute(&level.resolve("."));
    Some(disk::absolute(image).strip_prefix(folder).ok()?.to_str()?.replace('\\', "/"))
}

/// The buttons that take the place of a desktop's folders.
pub fn page_buttons(ui: &mut Ui, editor: &mut Editor) {
    let Some(page) = Page::current() else { return };
    if ui.button("Open").on_hover_text("A level, a pack or an image").clicked() {
        page.pick();
    }
    if ui.button("Pack").on_hover_text("Downloads the level with its images and sounds, as one file").clicked() {
        let origin = editor.draft.origin();
        match packing::pack(origin, editor.draft.text()) {
            Ok(packed) => page.download(&format!("{}.{}", origin.stem(), pack::EXTENSION), &packed.bytes),
            Err(report) => editor.status = format!("Not packed: {}", report.first_cause()),
        }
    }
}

impl Editor {
    /// A browser may clear what a page keeps, so there a saved file is downloaded too.
    pub(super) fn download_file(&self) {
        let (Some(page), Some(path)) = (Page::current(), self.draft.origin().path()) else { return };
        if let Ok(bytes) = disk::read(path, limits::PACK_BYTES) {
            page.download(&path.file_name().unwrap_or_default().display().to_string(), &bytes);
        }
    }
}
