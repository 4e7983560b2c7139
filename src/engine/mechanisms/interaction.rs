//! What the player's hand can reach, and what happens when it does.

use std::collections::BTreeSet;

use bevy_ecs::{prelude::*, system::SystemParam};
use bevy_reflect::prelude::*;
use glam::{DVec2, IVec2};
use serde::{Deserialize, Serialize};

use super::{Lever, Mechanism, Switch};
use crate::{
    engine::{CurrentLevel, DoorRefused, Intent, Notice, Optic, PlaySound, Player, Pose, Used, queries::HAND_HEIGHT},
    level::Face,
    world::{
        heading,
        parts::PartKind,
        physique::LEVER_REACH,
        trace::{End, Line},
    },
};

/// To a door or a pushwall, in cells.
const REACH: f64 = 2.05;
/// An optic is taken hold of this far before its middle, where its own pane cannot be in the way.
const GRIP: f64 = 0.45;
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
    interactables: Query<'w, 's, (Entity, &'static Pose, Has<Optic>), With<Interactable>>,
}

impl InReach<'_, '_> {
    /// The nearest entity at hand, or else the door or pushwall ahead.
    pub fn get(&self) -> Option<Usable> {
        Some(self.find()?.0)
    }

    /// The same, with the index of the moving part if it is one.
    fn find(&self) -> Option<(Usable, Option<usize>)> {
        let (pose, keyring) = self.player.single().ok().filter(|(pose, _)| pose.is_sound())?;
        let at_hand = self.interactables.iter().filter(|&(_, other, is_optic)| match is_optic {
            true => self.level.is_at_hand(pose, &near_side(other, pose)),
            false => self.level.is_at_hand(pose, other),
        });
        if let Some((entity, ..)) = at_hand.min_by_key(|(_, other, _)| other.at.distance(pose.at).to_bits()) {
            return Some((Usable::Entity(entity), None));
        }
        // A little to either side too, so that nobody has to aim at a door.
        let mut directions = [0.0, -20.0, 20.0].into_iter().map(|aside| heading(pose.facing + aside));
        let (usable, part) = directions.find_map(|direction| self.part_ahead(pose, direction, keyring))?;
        Some((usable, Some(part)))
    }

    fn part_ahead(&self, pose: &Pose, direction: DVec2, keyring: &Keyring) -> Option<(Usable, usize)> {
        let world = &self.level.world;
        // On a slope, the hand goes up or down with the ground.
        let climb = world.layer_at(pose.point(0.0)).map_or(0.0, |layer| layer.floor_slope.dot(direction));
        let contact = [0.0, climb].into_iter().find_map(|climb| {
            let line = Line { is_barred: true, ..Line::new(pose.point(HAND_HEIGHT), direction.extend(climb)) };
            let End::Face(contact) = world.trace(&line, REACH).end else { return None };
            let (_, part) = world.part_on(contact.storey, contact.cell)?;
            (!matches!(part.kind, PartKind::Lift { .. })).then_some(contact)
        })?;
        let cell = contact.cell;
        let (index, part) = world.part_on(contact.storey, cell)?;
        let usable = match &part.kind {
            PartKind::Door { .. } if part.name.is_some() => Usable::NamedDoor(cell),
            PartKind::Door { key: Some(key) } if !keyring.0.contains(key) => Usable::LockedDoor(cell, key.clone()),
            PartKind::Door { .. } => Usable::Door(cell),
            PartKind::Pushwall { .. } => Usable::Pushwall(cell, Face::towards(-contact.normal).outward()),
            _ => return None,
        };
        Some((usable, index))
    }
}

fn near_side(optic: &Pose, player: &Pose) -> Pose {
    let grip = GRIP.min(optic.at.distance(player.at) / 2.0);
    Pose { at: optic.at.move_towards(player.at, grip), ..*optic }
}

impl CurrentLevel {
    /// Whether someone at `pose` could work a lever at `other`: it is near, ahead of them, and not behind anything.
    pub fn is_at_hand(&self, pose: &Pose, other: &Pose) -> bool {
        let (reach, rise) = LEVER_REACH;
        let offset = other.at - pose.at;
        offset.length() < reach
            && (other.elevation - pose.elevation).abs() < rise
            && offset.normalize_or_zero().dot(pose.forward()) > IN_FRONT
            && self.line_of_touch(pose.point(HAND_HEIGHT), other.point(HAND_HEIGHT))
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
    fn refuse(&mut self, storey: u8, cell: IVec2, key: Option<String>) {
        self.sounds.write(PlaySound::here("locked"));
        self.notices.write(Notice(match &key {
            Some(key) => format!("You need the {key} key"),
            None => "Something else opens this door".into(),
        }));
        self.refusals.write(DoorRefused { cell, storey, key });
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
    let Some((usable, part)) = in_reach.find() else { return };
    let storey = part.map_or(0, |part| in_reach.level.world.parts[part].storey);
    match (usable, mechanisms.iter_mut().find(|mechanism| Some(mechanism.part) == part)) {
        (Usable::Entity(entity), _) => {
            uses.write(Used { entity });
            if let Ok(mut lever) = levers.get_mut(entity) {
                lever.is_on = !lever.is_on;
            }
        }
        (Usable::Door(_), Some(mut door)) => door.open(),
        (Usable::LockedDoor(cell, key), _) => refusals.refuse(storey, cell, Some(key)),
        (Usable::NamedDoor(cell), _) => refusals.refuse(storey, cell, None),
        (Usable::Pushwall(_, step), Some(mut wall)) if wall.towards.is_none() => {
            wall.is_active = true;
            wall.towards = Some(Face::towards(step.as_dvec2()));
        }
        _ => {}
    }
}
