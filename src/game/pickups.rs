//! Things that the player walks over and keeps.

use std::collections::BTreeSet;

use bevy_app::App;
use bevy_ecs::prelude::*;
use serde::{Deserialize, Serialize};

use super::{
    Arena, Cue, Id, Phase, Player, Populate, Pose, Sound, Tick,
    combat::{
        FULL_HEALTH, Health,
        weapons::{Arms, FULL_CHARGE, Weapon},
    },
    scenery::spawn_thing,
};
use crate::{
    level::{
        things::{Item, Thing},
        tiles::Key,
    },
    world::physique::TOUCH,
};

const TONIC: f64 = 30.0;
const OIL: f64 = 40.0;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Populate, spawn_pickups).add_systems(Tick, collect.in_set(Phase::Collect));
}

#[derive(Component, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pickup(pub Item);

#[derive(Component, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Satchel {
    #[serde(default)]
    pub keys: BTreeSet<Key>,
    /// Pieces of treasure.
    pub treasure: u32,
}

fn spawn_pickups(mut commands: Commands, arena: Res<Arena>, player: Single<Entity, With<Player>>) {
    commands.entity(*player).insert(Satchel::default());
    for (id, thing) in arena.things() {
        if let Thing::Pickup(pickup) = thing {
            spawn_thing(&mut commands, &arena, thing).insert((id, Pickup(pickup.kind)));
        }
    }
}

/// Whether the player is near enough to touch something, with nothing in between.
pub(super) fn is_touching(arena: &Arena, player: &Pose, other: &Pose) -> bool {
    let middle = |pose: &Pose| (pose.at, pose.elevation + 0.3);
    player.at.distance(other.at) < TOUCH.0
        && (player.elevation - other.elevation).abs() < TOUCH.1
        && arena.world.in_sight(middle(player), middle(other))
        && !arena.world.is_barred(player.at, other.at)
}

fn collect(
    mut commands: Commands,
    arena: Res<Arena>,
    player: Single<(&Pose, &mut Health, &mut Arms, &mut Satchel)>,
    pickups: Query<(Entity, &Id, &Pickup, &Pose)>,
    mut cues: MessageWriter<Cue>,
) {
    let (pose, mut health, mut arms, mut satchel) = player.into_inner();
    let mut touched: Vec<_> = pickups.iter().filter(|pickup| is_touching(&arena, pose, pickup.3)).collect();
    touched.sort_by_key(|pickup| *pickup.1);
    for (entity, _, &Pickup(item), _) in touched {
        let (sound, notice) = match item {
            // What is not needed is left for later.
            Item::Tonic if health.points >= FULL_HEALTH => continue,
            Item::Oil if arms.charge >= FULL_CHARGE => continue,
            Item::Tonic => {
                health.points = (health.points + TONIC).min(FULL_HEALTH);
                (Sound::Pickup, "Tonic".into())
            }
            Item::Oil => {
                arms.charge = (arms.charge + OIL).min(FULL_CHARGE);
                (Sound::Pickup, "Lamp oil".into())
            }
            Item::GoldKey | Item::SilverKey => {
                let key = if item == Item::GoldKey { Key::Gold } else { Key::Silver };
                satchel.keys.insert(key);
                (Sound::Key, format!("The {} key", key.name()))
            }
            Item::Coins | Item::Chalice => {
                satchel.treasure = satchel.treasure.saturating_add(1);
                (Sound::Treasure, "Treasure".into())
            }
            Item::Prism => {
                (arms.has_prism, arms.weapon, arms.charge) = (true, Weapon::Prism, FULL_CHARGE);
                (Sound::Key, "The prism".into())
            }
        };
        cues.write_batch([sound.here(), Cue::Notice(notice), Cue::Collected]);
        commands.entity(entity).despawn();
    }
}
