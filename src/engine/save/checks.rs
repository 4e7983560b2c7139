//! What the engine's systems rely on, and a damaged save could break.

use std::collections::HashSet;

use super::SavedEntity;
use crate::{
    engine::{Body, Gait, Keyring, Player, Pose, Solid, Sprite, mechanisms::Mechanism, player::CROUCHED},
    level::{limits, outline::Node},
    world::Level,
};

const NO_WHOLE_PLAYER: &str = "it does not hold one whole player";

/// Whether every number in some RON is finite.
pub(super) fn is_finite(text: &str) -> bool {
    let mut is_finite = true;
    Node::scan(text).unwrap_or_default().visit(&mut |node| {
        is_finite &= !text[node.range.clone()].parse::<f64>().is_ok_and(|number| !number.is_finite());
    });
    is_finite
}

pub(super) fn entity(entity: &SavedEntity, level: &Level) -> Result<(), String> {
    let is_player = entity.has::<Player>();
    let is_whole = entity.has::<Pose>() && entity.has::<Body>() && entity.has::<Solid>();
    if is_player && !(is_whole && entity.has::<Gait>() && entity.has::<Keyring>()) {
        return Err(NO_WHOLE_PLAYER.into());
    }
    let is_sound = entity.get::<Player>().is_none_or(|player| (CROUCHED..=1.0).contains(&player.stance))
        && entity.get::<Pose>().is_none_or(|pose| !is_player || pose.is_sound())
        && entity.get::<Solid>().is_none_or(|solid| !is_player || *solid == solid.for_walking())
        && entity.get::<Sprite>().is_none_or(|sprite| limits::FRACTION.contains(&sprite.opacity))
        && entity.get::<Mechanism>().is_none_or(|mechanism| {
            mechanism.part < level.world.parts.len() && (0.0..=16.0).contains(&mechanism.progress)
        });
    if is_sound { Ok(()) } else { Err("a value is out of range".into()) }
}

pub(super) fn all(entities: &[SavedEntity]) -> Result<(), String> {
    if entities.iter().filter(|entity| entity.has::<Player>()).count() != 1 {
        return Err(NO_WHOLE_PLAYER.into());
    }
    let mut ids = HashSet::new();
    match entities.iter().find(|entity| !ids.insert(entity.id)) {
        Some(twin) => Err(format!("two entities have the id {}", twin.id.0)),
        None => Ok(()),
    }
}
