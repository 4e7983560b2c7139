//! What the rules rely on, and a damaged save could break.

use bevy_app::App;
use rayhold::{Level, Player, SaveApp, SavedEntity};

use super::{
    combat::{Health, shots::Shot, sparks::Spark, weapons::Arms},
    enemies::Enemy,
    pickups::{Pickup, Satchel},
};

pub(super) fn plugin(app: &mut App) {
    app.check_saves(check_player).check_saves(check_kinds);
}

fn check_player(entity: &SavedEntity, _: &Level) -> Result<(), String> {
    let is_equipped = entity.has::<Health>() && entity.has::<Arms>() && entity.has::<Satchel>();
    // Any of these would have a system take the player away.
    let is_something_else =
        entity.has::<Enemy>() || entity.has::<Shot>() || entity.has::<Spark>() || entity.has::<Pickup>();
    if entity.has::<Player>() && (!is_equipped || is_something_else) {
        return Err("it does not hold one whole player".into());
    }
    Ok(())
}

fn check_kinds(entity: &SavedEntity, level: &Level) -> Result<(), String> {
    let kinds = level.kinds();
    let mut weapons = entity.get::<Arms>().into_iter().flat_map(|arms| &arms.weapons);
    let unknown = [
        entity.get::<Enemy>().map(|enemy| &enemy.kind).filter(|kind| !kinds.enemies.contains_key(*kind)),
        entity.get::<Shot>().map(|shot| &shot.kind).filter(|kind| !kinds.shots.contains_key(*kind)),
        entity.get::<Pickup>().map(|pickup| &pickup.kind).filter(|kind| !kinds.pickups.contains_key(*kind)),
        weapons.find(|kind| !kinds.weapons.contains_key(*kind)),
    ];
    match unknown.into_iter().flatten().next() {
        Some(kind) => Err(format!("its level has no kind `{kind}`")),
        None => Ok(()),
    }
}
