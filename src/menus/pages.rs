//! What each menu says.

use std::path::{Path, PathBuf};

use bevy::{ecs::system::SystemParam, prelude::*};

use super::{Act, Page, options::Setting};
use crate::{
    app::flow::{Flow, Navigate, SaveChoice},
    engine::{CurrentLevel, Difficulty, lifecycle::Placement},
    game::progress::Scorer,
    level::{Origin, disk, pack},
    window::{
        bindings::{ACTIONS, Action, Input},
        recent::RecentLevels,
        settings::Settings,
        storage::{SaveSlot, Storage},
    },
    world::Level,
};

pub struct Content {
    pub title: String,
    pub subtitle: String,
    /// Lines that are only to be read.
    pub facts: Vec<(&'static str, String)>,
    /// Never empty.
    pub rows: Vec<Row>,
}

pub struct Row {
    pub label: String,
    pub value: String,
    pub act: Act,
}

fn row(label: &str, act: Act) -> Row {
    Row { label: label.into(), value: String::new(), act }
}

fn link(label: &str, request: Navigate) -> Row {
    row(label, Act::Navigate(request))
}

fn play(label: &str, level: &Origin) -> Row {
    link(label, Navigate::Play(level.clone(), Placement::default()))
}

/// The levels and packs that have been opened or saved in this browser.
fn kept_by_page() -> Vec<Row> {
    let mut paths = disk::list(Path::new(""));
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "ron" || extension == pack::EXTENSION));
    paths.sort();
    paths.into_iter().map(|path| link(&path.display().to_string(), Navigate::Open(path))).collect()
}

/// The levels that the user has edited. Each has its folder beside it, to tell two of one name apart.
fn own_levels(recent: &RecentLevels) -> Vec<Row> {
    let row = |path: &PathBuf| {
        let folder = path.parent().and_then(Path::file_name).unwrap_or_default().display().to_string();
        let label = shortened(&Origin::File(path.clone()).title(), 18);
        Row { value: format!("in {}", shortened(&folder, 10)), ..link(&label, Navigate::Open(path.clone())) }
    };
    recent.present().map(row).collect()
}

/// A name that fits beside another in a row.
fn shortened(name: &str, letters: usize) -> String {
    if name.chars().count() <= letters {
        name.into()
    } else {
        name.chars().take(letters - 1).chain("..".chars()).collect()
    }
}

#[derive(SystemParam)]
pub struct PageWriter<'w, 's> {
    flow: Res<'w, Flow>,
    current: Res<'w, CurrentLevel>,
    settings: Res<'w, Settings>,
    storage: Res<'w, Storage>,
    recent: Res<'w, RecentLevels>,
    scorer: Scorer<'w, 's>,
}

impl PageWriter<'_, '_> {
    pub fn write(&self, page: Page, rebinding: Option<Action>) -> Content {
        let campaign = &self.flow.campaign;
        let level = self.current.level.name();
        let (title, subtitle) = match page {
            Page::Title if self.flow.is_pack() => (campaign.name.as_str(), ""),
            Page::Title => ("Rayhold", campaign.name.as_str()),
            Page::NewGame => ("New game", "How hard shall it be?"),
            Page::Levels => ("Choose a level", ""),
            Page::Settings => ("Settings", ""),
            Page::Controls => ("Controls", ""),
            Page::Pause => ("Paused", level),
            Page::Death => ("Your lantern is out", level),
            Page::Tally => ("Level complete", level),
            Page::Story => (level, self.current.level.epilogue().unwrap_or_default()),
            Page::Ending => (campaign.name.as_str(), campaign.ending.as_str()),
        };
        let facts = if page == Page::Tally { self.tally() } else { Vec::new() };
        Content { title: title.into(), subtitle: subtitle.into(), facts, rows: self.rows(page, rebinding) }
    }

    /// A row that loads a save, and names its level. A file in one of `slots` that cannot be read gets one too,
    /// so that choosing it says why.
    fn load(&self, label: &str, choice: SaveChoice, slots: &[SaveSlot]) -> Option<Row> {
        let level = self.flow.saved_level(choice, &self.current.level.origin);
        let value = level.map(|level| shortened(&level.title(), 14)).unwrap_or_default();
        let is_offered = level.is_some() || slots.iter().any(|&slot| self.storage.has_save(slot));
        is_offered.then(|| Row { value, ..link(label, Navigate::Load(choice)) })
    }

    fn rows(&self, page: Page, rebinding: Option<Action>) -> Vec<Row> {
        let levels = &self.flow.campaign.levels;
        let back = row("Back", Act::Back);
        let title = link("Leave for the title", Navigate::Title);
        let restart = link("Restart the level", Navigate::Restart);
        let quick_load = self.load("Quick load", SaveChoice::Quick, &[SaveSlot::Quick]);
        let settings = row("Settings", Act::Open(Page::Settings));
        let mut editor = link("Level editor", Navigate::Edit(None));
        // A page is left by closing it, and needs a way to be given files.
        let last = if cfg!(browser) { row("Open a file", Act::Pick) } else { link("Quit", Navigate::Quit) };
        match page {
            Page::Title => {
                let newest = self.load("Continue", SaveChoice::Any, &[SaveSlot::Auto, SaveSlot::Quick]);
                let level_of = |choice| self.flow.saved_level(choice, &self.current.level.origin);
                let is_newest_apart = level_of(SaveChoice::Any) != level_of(SaveChoice::OfCampaign);
                let of_campaign = self.load("The campaign", SaveChoice::OfCampaign, &[]).filter(|_| is_newest_apart);
                if !self.flow.drafts.is_empty() {
                    editor.value = "Unsaved work".into();
                }
                let new = row("New game", Act::Open(Page::NewGame));
                let choose = row("Choose a level", Act::Open(Page::Levels));
                let rest = [new, choose, row("Projection lab", Act::Lab), editor, settings, last];
                newest.into_iter().chain(of_campaign).chain(rest).collect()
            }
            Page::NewGame => {
                let choices = [
                    (Difficulty::Easy, "A walk by lamplight"),
                    (Difficulty::Normal, "A fair fight"),
                    (Difficulty::Hard, "Wound tight"),
                ];
                let rows =
                    choices.map(|(it, says)| Row { value: says.into(), ..row(&format!("{it:?}"), Act::NewGame(it)) });
                rows.into_iter().chain([back]).collect()
            }
            Page::Levels => {
                let numbered =
                    (1..).zip(levels).map(|(number, level)| play(&format!("{number}. {}", level.title()), level));
                let others = [("Showcase", "showcase"), ("The Viaduct", "viaduct")];
                let others = others.map(|(label, name)| play(label, &Origin::BuiltIn(name.into())));
                let others = others.into_iter().filter(|_| !self.flow.is_pack());
                let own = if cfg!(browser) { kept_by_page() } else { own_levels(&self.recent) };
                numbered.chain(others).chain(own).chain([back]).collect()
            }
            Page::Settings => {
                let rows =
                    Setting::all(&self.settings).map(|(it, label, value)| Row { value, ..row(label, Act::Adjust(it)) });
                rows.into_iter().chain([row("Controls", Act::Open(Page::Controls)), back]).collect()
            }
            Page::Controls => {
                let keys = |action| {
                    self.settings
                        .bindings
                        .inputs(action)
                        .iter()
                        .take(2)
                        .map(Input::label)
                        .collect::<Vec<_>>()
                        .join(", ")
                };
                let value = |action| if rebinding == Some(action) { "Press a key".into() } else { keys(action) };
                let rows =
                    ACTIONS.map(|(action, label, ..)| Row { value: value(action), ..row(label, Act::Rebind(action)) });
                rows.into_iter().chain([row("Reset all keys", Act::ResetKeys), back]).collect()
            }
            Page::Pause => {
                let back_to = |level: &Level| link(&format!("Back to {}", level.name()), Navigate::Resume);
                let first = [
                    row("Resume", Act::Back),
                    self.flow.waiting_level().map_or(link("Quick save", Navigate::QuickSave), back_to),
                ];
                first
                    .into_iter()
                    .chain(quick_load)
                    .chain([restart, row("Projection lab", Act::Lab), editor, settings, title, last])
                    .collect()
            }
            Page::Death | Page::Tally if self.flow.is_detour() => vec![restart, editor, title],
            Page::Death => {
                let origin = &self.current.level.origin;
                let checkpoint = link("Back to the checkpoint", Navigate::BackToCheckpoint);
                let mut rows = Vec::from_iter(self.flow.has_checkpoint_in(origin).then_some(checkpoint));
                rows.push(restart);
                let quick_place = if self.flow.quick_saved.as_ref() == Some(origin) { 0 } else { rows.len() };
                rows.splice(quick_place..quick_place, quick_load);
                rows.push(title);
                rows
            }
            Page::Tally if self.current.level.epilogue().is_some() => {
                vec![row("Onward", Act::Open(Page::Story)), restart, title]
            }
            Page::Tally => self.onward().into_iter().chain([restart, title]).collect(),
            Page::Story => vec![self.onward().unwrap_or(title)],
            Page::Ending => vec![title],
        }
    }

    /// The row that leads on from a level of the campaign.
    fn onward(&self) -> Option<Row> {
        let campaign = &self.flow.campaign;
        let index = campaign.position(&self.current.level.origin)?;
        Some(match campaign.levels.get(index + 1) {
            Some(next) => play(&format!("On to the {}", next.title()), next),
            None => row("Onward", Act::Open(Page::Ending)),
        })
    }

    fn tally(&self) -> Vec<(&'static str, String)> {
        let tally = self.scorer.tally();
        let counts = [("Enemies", tally.enemies), ("Secrets", tally.secrets), ("Treasure", tally.treasure)];
        let counts = counts
            .into_iter()
            .filter(|(_, [_, all])| *all > 0)
            .map(|(name, [done, all])| (name, format!("{done} of {all}")));
        [("Time", format!("{}:{:02}", tally.seconds as u64 / 60, tally.seconds as u64 % 60))]
            .into_iter()
            .chain(counts)
            .collect()
    }
}
