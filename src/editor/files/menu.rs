//! The File menu, and the buttons beside it.

use std::path::Path;

use bevy_egui::egui::{Button, Ui};

use super::{Next, Template, dialog::Purpose};
use crate::{
    editor::Editor,
    level::{Origin, pack},
    window::{bindings::COMMAND_KEY, page::Page, recent::RecentLevels},
    world::{Level, packing},
};

const MOST_RECENT: usize = 10;

/// What the editor knows of levels other than its own.
pub struct Known<'a> {
    pub recent: &'a RecentLevels,
    pub drafts: &'a [Origin],
    /// That of the game that was left for the editor.
    pub waiting: Option<&'a Level>,
}

impl Known<'_> {
    /// The game that was left, as long as the draft is still its level.
    pub fn game_to_resume(&self, editor: &Editor) -> Option<&Level> {
        self.waiting.filter(|level| *level.text == *editor.draft.text())
    }
}

pub fn show(ui: &mut Ui, editor: &mut Editor, known: &Known) {
    ui.menu_button("File", |ui| entries(ui, editor, known));
    if ui.button("Save").on_hover_text(format!("{COMMAND_KEY}+S")).clicked() {
        editor.save(false, None);
    }
    // A page has no folder to gather a level's files in.
    if let Some(page) = Page::current()
        && ui.button("Pack").on_hover_text("Downloads the level with its images and sounds, as one file").clicked()
    {
        let origin = editor.draft.origin();
        match packing::pack(origin, editor.draft.text()) {
            Ok(packed) => page.download(&format!("{}.{}", origin.stem(), pack::EXTENSION), &packed.bytes),
            Err(report) => editor.status = format!("Not packed: {}", report.first_cause()),
        }
    }
}

fn entries(ui: &mut Ui, editor: &mut Editor, known: &Known) {
    ui.set_min_width(220.0);
    let mut entry = |label: &str, key: &str| {
        let shortcut = if key.is_empty() { String::new() } else { format!("{COMMAND_KEY}+{key}") };
        ui.add(Button::new(label).shortcut_text(shortcut)).clicked()
    };
    let templates = [
        ("New level", "N", Template::Empty),
        ("New from the starter", "", Template::Starter),
        ("New maze", "", Template::Maze),
    ];
    for (label, key, template) in templates {
        if entry(label, key) {
            editor.go(Next::New(template));
        }
    }
    for (label, key, purpose) in [
        ("Open...", "O", Purpose::Open),
        ("Save as...", "Shift+S", Purpose::SaveAs(None)),
        ("Import a map...", "I", Purpose::Import),
        ("Add an image...", "", Purpose::Image),
    ] {
        if entry(label, key) {
            editor.ask_for_file(purpose);
        }
    }

    let recent = known.recent.present().take(MOST_RECENT).map(|path| Origin::named(path));
    for (heading, levels) in [("Unsaved work", known.drafts.to_vec()), ("Recent", recent.collect())] {
        let levels: Vec<Origin> = levels.into_iter().filter(|level| level != editor.draft.origin()).collect();
        if !levels.is_empty() {
            ui.separator();
            ui.weak(heading);
        }
        for level in levels {
            let path = level.to_string();
            let name = Path::new(&path).file_name().unwrap_or_default().display().to_string();
            if ui.button(name).on_hover_text(&path).clicked() {
                editor.go(Next::Open(level));
            }
        }
    }
}
