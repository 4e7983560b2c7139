//! What the player's hand can reach, and what happens when it does.

use bevy_ecs::prelude::*;
use glam::DVec2;

use super::{
    Mechanism,
    wiring::{Lever, Switch},
};
use crate::{
    game::{Arena, Cue, Intent, Pose, Sound, pickups::Satchel},
    level::{Face, tiles::Key},
    world::{
        World,
        contact::{Course, Threshold},
        heading,
        parts::PartKind,
        physique::LEVER_REACH,
        walk::Dda,
    },
};

/// In cells.
const REACH: f64 = 2.05;
const HAND_HEIGHT: f64 = 0.3;
pub const SEALED: &str = "Something else opens this door";

/// The thing that a press of the interact key would work.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Usable {
    Lever(Entity),
    Door {
        part: usize,
        key: Option<Key>,
    },
    /// A door that only its switches open.
    Sealed,
    Pushwall {
        part: usize,
        towards: Face,
    },
}

impl Usable {
    pub fn find<'a>(world: &World, pose: &Pose, levers: impl IntoIterator<Item = (Entity, &'a Pose)>) -> Option<Self> {
        let hand = (pose.at, pose.elevation + HAND_HEIGHT);
        let is_at_hand = |lever: &Pose| {
            let offset = lever.at - pose.at;
            offset.length() < LEVER_REACH.0
                && (lever.elevation - pose.elevation).abs() < LEVER_REACH.1
                && offset.normalize_or_zero().dot(heading(pose.facing)) > 0.7
                && world.in_sight(hand, (lever.at, lever.elevation + HAND_HEIGHT))
                && !world.is_barred(pose.at, lever.at)
        };
        let levers = levers.into_iter().filter(|(_, lever)| is_at_hand(lever));
        let nearest = levers.min_by_key(|(_, lever)| lever.at.distance(pose.at).to_bits());
        // A little to either side too, so that nobody has to aim at a door.
        let part =
            || [0.0, -20.0, 20.0].into_iter().find_map(|aside| Self::part(world, hand, heading(pose.facing + aside)));
        nearest.map(|(entity, _)| Self::Lever(entity)).or_else(part)
    }

    fn part(world: &World, (at, height): (DVec2, f64), direction: DVec2) -> Option<Self> {
        let stops = |threshold: Threshold| height < threshold.bottom || height > threshold.top;
        let contact = world.follow(Dda, Course::new(at, direction), REACH, stops)?;
        let part = usize::from(world.tile(contact.cell).part?);
        match world.parts[part].kind {
            _ if world.is_barred(at, at + direction * contact.depth) => None,
            PartKind::Door { .. } if world.parts[part].name.is_some() => Some(Self::Sealed),
            PartKind::Door { key } => Some(Self::Door { part, key }),
            PartKind::Pushwall { .. } => Some(Self::Pushwall { part, towards: Face::towards(-contact.normal) }),
            _ => None,
        }
    }
}

pub(super) fn interact(
    arena: Res<Arena>,
    player: Single<(&Intent, &Pose, Option<&Satchel>)>,
    levers: Query<(Entity, &Pose), With<Lever>>,
    mut switches: Query<&mut Switch>,
    mut mechanisms: Query<&mut Mechanism>,
    mut cues: MessageWriter<Cue>,
) {
    let (intent, pose, satchel) = *player;
    let Some(usable) = intent.interact.then(|| Usable::find(&arena.world, pose, levers)).flatten() else { return };
    let mut refuse = |reason: String| _ = cues.write_batch([Sound::Locked.here(), Cue::Notice(reason)]);
    match usable {
        Usable::Lever(lever) => switches.get_mut(lever).into_iter().for_each(|mut switch| switch.is_on ^= true),
        Usable::Sealed => refuse(SEALED.into()),
        Usable::Door { key: Some(key), .. } if !satchel.is_some_and(|satchel| satchel.keys.contains(&key)) => {
            refuse(format!("You need the {} key", key.name()));
        }
        Usable::Door { part, .. } => {
            mechanisms.iter_mut().filter(|door| door.part == part).for_each(|mut door| door.open())
        }
        Usable::Pushwall { part, towards } => {
            for mut wall in mechanisms.iter_mut().filter(|wall| wall.part == part && wall.towards.is_none()) {
                (wall.is_active, wall.towards) = (true, Some(towards));
            }
        }
    }
}
