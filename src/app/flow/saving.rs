//! When the game is saved, and which save is loaded.

use bevy::prelude::*;

use super::{Flow, Purpose, levels};
use crate::{
    app::{Mode, notices::Notices},
    engine::{CurrentLevel, Outcome, Save},
    window::{
        loading::Loader,
        storage::{SaveSlot, Storage},
    },
};

/// The game as it stands. If it cannot be saved, the player is told why.
pub fn capture(ecs: &mut World) -> Option<Save> {
    Save::capture(ecs).map_err(|report| ecs.resource_mut::<Notices>().report(&report)).ok()
}

fn store(ecs: &mut World, slot: SaveSlot) -> bool {
    let Some(save) = capture(ecs) else { return false };
    let result = ecs.resource::<Storage>().store_save(slot, &save, ecs);
    let mut notices = ecs.resource_mut::<Notices>();
    match &result {
        Ok(kept) => notices.report_kept(kept),
        Err(cause) => notices.warn(format!("The game was not saved: {cause}")),
    }
    result.is_ok()
}

pub fn quick_save(ecs: &mut World) {
    if !super::is_playing(ecs) || *ecs.resource::<Outcome>() != Outcome::Playing {
        return;
    }
    if ecs.resource::<Flow>().purpose == Purpose::Detour {
        ecs.resource_mut::<Notices>().say("The lab and drafts are not saved: your quick save is as it was");
    } else if store(ecs, SaveSlot::Quick) {
        ecs.resource_mut::<Flow>().quick_saved = Some(ecs.resource::<CurrentLevel>().level.origin.clone());
        ecs.resource_mut::<Notices>().say("Saved");
    }
}

/// Saves the start of a campaign's level. Only a new game may take the place of a later level.
pub fn autosave(ecs: &mut World) {
    let flow = ecs.resource::<Flow>();
    let Some(reached) = flow.campaign.position(&ecs.resource::<CurrentLevel>().level.origin) else { return };
    let furthest = || flow.campaign.position(ecs.resource::<Storage>().save(SaveSlot::Auto, ecs).value?.origin());
    if flow.purpose == Purpose::NewGame || furthest().is_none_or(|furthest| furthest <= reached) {
        store(ecs, SaveSlot::Auto);
    }
}

pub fn load(ecs: &mut World, only: Option<SaveSlot>) {
    let slots = [SaveSlot::Auto, SaveSlot::Quick].into_iter().filter(|&slot| only.is_none_or(|only| only == slot));
    let found: Vec<_> = slots.map(|slot| (slot, ecs.resource::<Storage>().save(slot, ecs))).collect();
    for (_, found) in &found {
        ecs.resource_mut::<Notices>().report_kept(&found.kept);
    }
    let newest = found.into_iter().max_by_key(|(_, found)| found.modified());
    let Some((slot, save)) = newest.and_then(|(slot, found)| Some((slot, found.value?))) else {
        return ecs.resource_mut::<Notices>().say("There is no saved game to load");
    };
    if slot == SaveSlot::Quick {
        ecs.resource_mut::<Flow>().quick_saved = Some(save.origin().clone());
    }
    restore(ecs, &save);
    ecs.resource_mut::<Notices>().say("Loaded");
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
