//! What the player's hand can reach, and what happens when it does.

use std::collections::BTreeSet;

use bevy_ecs::{prelude::*, system::SystemParam};
use bevy_reflect::prelude::*;
use glam::{DVec2, IVec2};
use serde::{Deserialize, Serialize};

use super::{Lever, Mechanism, Switch};
use crate::{
    engine::{CurrentLevel, DoorRefused, Intent, Notice, PlaySound, Player, Pose, Used, queries::HAND_HEIGHT},
    level::Face,
    world::{
        contact::{Course, Threshold},
        heading,
        parts::PartKind,
        physique::LEVER_REACH,
        walk::Dda,
    },
};

/// To a door or a pushwall, in cells.
const REACH: f64 = 2.05;
/// The cosine of the widest angle from the facing at which an entity is at hand.
const IN_FRONT: f64 = 0.7;

/// Makes an entity something that the player can use from within 1.4 cells. A [`Used`] message says when they do.
#[derive(Component, Reflect, Clone, Copy, Debug, Default)]
#[reflect(Component, Default)]
#[require(Pose)]
pub struct Interactable;

/// The keys that the player holds, by name. A door with a `key` opens to them only if it is here.
#[derive(Component, Reflect, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Default, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Keyring(pub BTreeSet<String>);

/// What a press of the interact key would work.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Usable {
    /// An [`Interactable`], such as a [`Lever`].
    Entity(Entity),
    /// The door in this cell, which would open.
    Door(IVec2),
    /// The door in this cell, and the key that the player lacks for it.
    LockedDoor(IVec2, String),
    /// The door in this cell, which opens only while its name is powered.
    NamedDoor(IVec2),
    /// The pushwall in this cell, and the step by which it would go.
    Pushwall(IVec2, IVec2),
}

/// Finds what the player could use just now, for a prompt such as "Open".
#[derive(SystemParam)]
pub struct InReach<'w, 's> {
    level: Res<'w, CurrentLevel>,
    player: Query<'w, 's, (&'static Pose, &'static Keyring), With<Player>>,
    interactables: Query<'w, 's, (Entity, &'static Pose), With<Interactable>>,
}

impl InReach<'_, '_> {
    /// The nearest entity at hand, or else the door or pushwall ahead.
    pub fn get(&self) -> Option<Usable> {
        let (pose, keyring) = self.player.single().ok().filter(|(pose, _)| pose.is_sound())?;
        let at_hand = self.interactables.iter().filter(|(_, other)| self.is_at_hand(pose, other));
        if let Some((entity, _)) = at_hand.min_by_key(|(_, other)| other.at.distance(pose.at).to_bits()) {
            return Some(Usable::Entity(entity));
        }
        // A little to either side too, so that nobody has to aim at a door.
        [0.0, -20.0, 20.0].into_iter().find_map(|aside| self.part_ahead(pose, heading(pose.facing + aside), keyring))
    }

    fn is_at_hand(&self, pose: &Pose, other: &Pose) -> bool {
        let (reach, rise) = LEVER_REACH;
        let offset = other.at - pose.at;
        offset.length() < reach
            && (other.elevation - pose.elevation).abs() < rise
            && offset.normalize_or_zero().dot(pose.forward()) > IN_FRONT
            && self.level.line_of_touch(pose.point(HAND_HEIGHT), other.point(HAND_HEIGHT))
    }

    fn part_ahead(&self, pose: &Pose, direction: DVec2, keyring: &Keyring) -> Option<Usable> {
        let world = &self.level.world;
        let height = pose.elevation + HAND_HEIGHT;
        let stops = |threshold: Threshold| height < threshold.bottom || height > threshold.top;
        let contact = world.follow(Dda, Course::new(pose.at, direction), REACH, stops)?;
        let cell = contact.cell;
        let (_, part) = world.part_at(cell)?;
        if world.is_barred(pose.at, pose.at + direction * contact.depth) {
            return None;
        }
        match &part.kind {
            PartKind::Door { .. } if part.name.is_some() => Some(Usable::NamedDoor(cell)),
            PartKind::Door { key: Some(key) } if !keyring.0.contains(key) => {
                Some(Usable::LockedDoor(cell, key.clone()))
            }
            PartKind::Door { .. } => Some(Usable::Door(cell)),
            PartKind::Pushwall { .. } => Some(Usable::Pushwall(cell, Face::towards(-contact.normal).outward())),
            _ => None,
        }
    }
}

/// All that tells the player, and the game, that a door stays shut.
#[derive(SystemParam)]
pub(super) struct Refusals<'w> {
    refusals: MessageWriter<'w, DoorRefused>,
    notices: MessageWriter<'w, Notice>,
    sounds: MessageWriter<'w, PlaySound>,
}

impl Refusals<'_> {
    fn refuse(&mut self, cell: IVec2, key: Option<String>) {
        self.sounds.write(PlaySound::here("locked"));
        self.notices.write(Notice(match &key {
            Some(key) => format!("You need the {key} key"),
            None => "Something else opens this door".into(),
        }));
        self.refusals.write(DoorRefused { cell, key });
    }
}

pub(super) fn interact(
    intent: Single<&Intent>,
    in_reach: InReach,
    mut levers: Query<&mut Switch, With<Lever>>,
    mut mechanisms: Query<&mut Mechanism>,
    mut uses: MessageWriter<Used>,
    mut refusals: Refusals,
) {
    if !intent.interact {
        return;
    }
    let is_in = |cell: IVec2, mechanism: &Mechanism| {
        in_reach.level.world.part_at(cell).is_some_and(|(index, _)| index == mechanism.part)
    };
    match in_reach.get() {
        Some(Usable::Entity(entity)) => {
            uses.write(Used { entity });
            if let Ok(mut lever) = levers.get_mut(entity) {
                lever.is_on = !lever.is_on;
            }
        }
        Some(Usable::Door(cell)) => {
            if let Some(mut door) = mechanisms.iter_mut().find(|door| is_in(cell, door)) {
                door.open();
            }
        }
        Some(Usable::LockedDoor(cell, key)) => refusals.refuse(cell, Some(key)),
        Some(Usable::NamedDoor(cell)) => refusals.refuse(cell, None),
        Some(Usable::Pushwall(cell, step)) => {
            if let Some(mut wall) = mechanisms.iter_mut().find(|wall| is_in(cell, wall) && wall.towards.is_none()) {
                wall.is_active = true;
                wall.towards = Some(Face::towards(step.as_dvec2()));
            }
        }
        None => {}
    }
}
