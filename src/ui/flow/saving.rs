//! When the game is saved, and which save is loaded.

use bevy::prelude::*;

use super::{Errand, Flow, levels};
use crate::{
    game::{self, Arena, progress::Outcome, save::Save},
    ui::{Mode, notices::Notices},
    window::{
        loading::Loader,
        storage::{Slot, Storage},
    },
    world::Level,
};

fn store(ecs: &mut World, slot: Slot) -> bool {
    let save = Save::capture(ecs);
    let result = ecs.resource::<Storage>().store_save(slot, &save);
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
    if ecs.resource::<Flow>().errand == Errand::Detour {
        ecs.resource_mut::<Notices>().say("The lab and drafts are not saved: your quick save is as it was");
    } else if store(ecs, Slot::Quick) {
        ecs.resource_mut::<Flow>().quick_saved = Some(ecs.resource::<Arena>().level.origin.clone());
        ecs.resource_mut::<Notices>().say("Saved");
    }
}

/// Saves the start of a campaign's level. Only a new game may take the place of a later level.
pub fn autosave(ecs: &mut World) {
    let flow = ecs.resource::<Flow>();
    let Some(reached) = flow.campaign.position(&ecs.resource::<Arena>().level.origin) else { return };
    let furthest = || flow.campaign.position(&ecs.resource::<Storage>().save(Slot::Auto).value?.0.origin);
    if flow.errand == Errand::NewGame || furthest().is_none_or(|furthest| furthest <= reached) {
        store(ecs, Slot::Auto);
    }
}

pub fn load(ecs: &mut World, only: Option<Slot>) {
    let slots = [Slot::Auto, Slot::Quick].into_iter().filter(|&slot| only.is_none_or(|only| only == slot));
    let found: Vec<_> = slots.map(|slot| (slot, ecs.resource::<Storage>().save(slot))).collect();
    found.iter().for_each(|(_, found)| ecs.resource_mut::<Notices>().report_kept(&found.kept));
    match found.into_iter().max_by_key(|(_, found)| found.modified()).map(|(slot, found)| (slot, found.value)) {
        Some((slot, Some((save, level)))) => {
            if slot == Slot::Quick {
                ecs.resource_mut::<Flow>().quick_saved = Some(level.origin.clone());
            }
            restore(ecs, save, level);
            ecs.resource_mut::<Notices>().say("Loaded");
        }
        _ => ecs.resource_mut::<Notices>().say("There is no saved game to load"),
    }
}

pub fn restore(ecs: &mut World, save: Save, level: Level) {
    super::enter(ecs, Mode::Play, Errand::Game);
    levels::cut_recording(ecs, false);
    ecs.resource_mut::<Loader>().follow(&level.origin, &level.images);
    save.restore(ecs, level);
    game::enemies::preload(ecs.resource());
}
