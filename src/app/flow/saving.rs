//! When the game is saved, and which save is loaded.

use bevy::prelude::*;

use super::{Flow, Purpose, levels};
use crate::{
    app::{Mode, notices::Notices},
    engine::{CurrentLevel, Outcome, Save},
    level::{Origin, Report},
    window::{
        loading::Loader,
        storage::{SaveSlot, Storage},
    },
};

/// Which save to load. Of those that fit, it is the newest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SaveChoice {
    Any,
    OfCampaign,
    /// That of the game that is being played, if it has one.
    Quick,
}

impl Flow {
    /// The campaign is one game, and each level outside it is another. Each game has a quick save of its own.
    fn is_same_game(&self, one: &Origin, other: &Origin) -> bool {
        let is_in_campaign = |level| self.campaign.position(level).is_some();
        one.absolute() == other.absolute() || is_in_campaign(one) && is_in_campaign(other)
    }

    /// The saves that fit a choice, best first, by their place in the list.
    fn fitting_saves(&self, choice: SaveChoice, playing: &Origin) -> Vec<usize> {
        let fits = |&index: &usize| match choice {
            SaveChoice::Any => true,
            SaveChoice::OfCampaign => self.campaign.position(&self.saves[index].1).is_some(),
            SaveChoice::Quick => self.saves[index].0 == SaveSlot::Quick,
        };
        let mut indices: Vec<usize> = (0..self.saves.len()).filter(fits).collect();
        indices.sort_by_key(|&index| choice == SaveChoice::Quick && !self.is_same_game(&self.saves[index].1, playing));
        indices
    }

    pub fn has_checkpoint_in(&self, level: &Origin) -> bool {
        self.checkpoint.as_ref().is_some_and(|save| *save.origin() == level.absolute())
    }

    /// The level that a choice would load.
    pub fn saved_level(&self, choice: SaveChoice, playing: &Origin) -> Option<&Origin> {
        Some(&self.saves[*self.fitting_saves(choice, playing).first()?].1)
    }
}

/// Reads the saves, and notes for the menus which level each is of.
pub fn read_all(ecs: &mut World) -> (Vec<Save>, Vec<Report>) {
    let (saves, unreadable) = ecs.resource::<Storage>().all_saves();
    ecs.resource_mut::<Flow>().saves = saves.iter().map(|(slot, save)| (*slot, save.origin().clone())).collect();
    (saves.into_iter().map(|(_, save)| save).collect(), unreadable)
}

/// The game as it stands. If it cannot be saved, the player is told why.
pub fn capture(ecs: &mut World) -> Option<Save> {
    Save::capture(ecs).map_err(|report| ecs.resource_mut::<Notices>().report(&report)).ok()
}

fn store(ecs: &mut World, slot: SaveSlot) -> bool {
    let Some(save) = capture(ecs) else { return false };
    let replaces = |old: &Origin| slot == SaveSlot::Auto || ecs.resource::<Flow>().is_same_game(old, save.origin());
    let result = ecs.resource::<Storage>().store_save(slot, &save, replaces, ecs);
    let mut notices = ecs.resource_mut::<Notices>();
    match &result {
        Ok(kept) => notices.report_kept(kept),
        Err(cause) => notices.warn(format!("The game was not saved: {cause}")),
    }
    read_all(ecs);
    result.is_ok()
}

pub fn quick_save(ecs: &mut World) {
    if !super::is_playing(ecs) || *ecs.resource::<Outcome>() != Outcome::Playing {
        return;
    }
    if ecs.resource::<Flow>().is_detour() {
        ecs.resource_mut::<Notices>().say("The lab and drafts are not saved: your quick save is as it was");
    } else if store(ecs, SaveSlot::Quick) {
        ecs.resource_mut::<Flow>().quick_saved = Some(ecs.resource::<CurrentLevel>().level.origin.clone());
        ecs.resource_mut::<Notices>().say("Saved");
    }
}

pub fn pass_checkpoint(ecs: &mut World) {
    if *ecs.resource::<Outcome>() != Outcome::Playing || ecs.resource::<Flow>().is_detour() {
        return;
    }
    let save = capture(ecs);
    let mut flow = ecs.resource_mut::<Flow>();
    flow.checkpoint = save;
    // It is now the newer of the two, and so the first to be offered after a death.
    flow.quick_saved = None;
    autosave(ecs);
}

/// Saves a campaign's level, at its start or a checkpoint. Only a new game may take the place of a later level.
pub fn autosave(ecs: &mut World) {
    let flow = ecs.resource::<Flow>();
    let Some(reached) = flow.campaign.position(&ecs.resource::<CurrentLevel>().level.origin) else { return };
    let last = || ecs.resource::<Storage>().save(SaveSlot::Auto, |_| true, ecs).value;
    let furthest = || flow.campaign.position(last()?.origin());
    if flow.purpose == Purpose::NewGame || furthest().is_none_or(|furthest| furthest <= reached) {
        store(ecs, SaveSlot::Auto);
    }
}

pub fn load(ecs: &mut World, choice: SaveChoice) {
    let (saves, mut unreadable) = read_all(ecs);
    let mut saves: Vec<Option<Save>> = saves.into_iter().map(Some).collect();
    let flow = ecs.resource::<Flow>();
    let found =
        flow.fitting_saves(choice, &ecs.resource::<CurrentLevel>().level.origin).into_iter().find_map(|index| {
            let save = saves[index].take()?.checked(ecs).map_err(|report| unreadable.push(report)).ok()?;
            Some((flow.saves[index].0, save))
        });
    ecs.resource_mut::<Notices>().report_kept(&unreadable);
    let Some((slot, save)) = found else {
        return ecs.resource_mut::<Notices>().say("There is no saved game to load");
    };
    match slot {
        SaveSlot::Quick => ecs.resource_mut::<Flow>().quick_saved = Some(save.origin().clone()),
        SaveSlot::Auto => ecs.resource_mut::<Flow>().checkpoint = Some(save.clone()),
    }
    restore(ecs, &save);
    ecs.resource_mut::<Notices>().say(format!("Loaded {}", save.origin().title()));
}

pub fn restore(ecs: &mut World, save: &Save) {
    if let Err(report) = save.restore(ecs) {
        return ecs.resource_mut::<Notices>().report(&report);
    }
    super::enter(ecs, Mode::Playing, Purpose::Game);
    levels::cut_recording(ecs, false);
    let level = ecs.resource::<CurrentLevel>().level.clone();
    ecs.resource_mut::<Loader>().follow(&level.origin, &level.dependencies);
}
