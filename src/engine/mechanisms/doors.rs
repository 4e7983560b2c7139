//! Sliding doors, and mirrors that turn.

use std::collections::BTreeMap;

use bevy_ecs::{prelude::*, system::SystemParam};
use glam::IVec2;

use super::{Mechanism, Occupants, is_in_cell};
use crate::{
    engine::{CurrentLevel, DoorMoved, PlaySound, TICK},
    world::{
        World, centre_of,
        parts::{Part, PartKind},
    },
};

const SLIDE_SECONDS: f64 = 0.7;
const STAY_OPEN_SECONDS: f64 = 4.0;

/// A door, as it is now.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Door<'a> {
    /// Where it is.
    pub cell: IVec2,
    /// On which storey.
    pub storey: u8,
    /// The key that the player needs.
    pub key: Option<&'a str>,
    /// The name that opens it while it is powered.
    pub name: Option<&'a str>,
    /// From 0 when it is shut to 1.
    pub openness: f64,
    /// Whether it is open or on its way there.
    pub is_opening: bool,
}

/// Finds, opens and closes the level's doors, each by its cell.
///
/// Where storeys put several in one cell, the methods that take no storey mean the lowest.
#[derive(SystemParam)]
pub struct Doors<'w, 's> {
    index: Res<'w, DoorIndex>,
    mechanisms: Query<'w, 's, &'static mut Mechanism>,
}

/// By column, row and storey.
///
/// It repeats a little of the level, so that [`Doors`] can share a system with `ResMut<CurrentLevel>`.
#[derive(Resource)]
pub struct DoorIndex(BTreeMap<(i32, i32, u8), IndexedDoor>);

struct IndexedDoor {
    entity: Entity,
    key: Option<String>,
    name: Option<String>,
}

impl DoorIndex {
    /// `entities` holds the entity of each part.
    pub(super) fn new(parts: &[Part], entities: &[Entity]) -> Self {
        let doors = parts.iter().zip(entities).filter_map(|(part, &entity)| {
            let PartKind::Door { key } = &part.kind else { return None };
            Some((
                (part.first.x, part.first.y, part.storey),
                IndexedDoor { entity, key: key.clone(), name: part.name.clone() },
            ))
        });
        Self(doors.collect())
    }
}

impl Doors<'_, '_> {
    /// The door in a cell, if there is one.
    pub fn get(&self, cell: IVec2) -> Option<Door<'_>> {
        self.get_on(self.lowest(cell)?, cell)
    }

    /// The door in a cell of a storey, if there is one.
    pub fn get_on(&self, storey: u8, cell: IVec2) -> Option<Door<'_>> {
        let door = self.index.0.get(&(cell.x, cell.y, storey))?;
        let mechanism = self.mechanisms.get(door.entity).ok()?;
        Some(Door {
            cell,
            storey,
            key: door.key.as_deref(),
            name: door.name.as_deref(),
            openness: mechanism.progress,
            is_opening: mechanism.is_active,
        })
    }

    /// Every door of the level.
    pub fn iter(&self) -> impl Iterator<Item = Door<'_>> {
        self.index.0.keys().filter_map(|&(x, y, storey)| self.get_on(storey, IVec2::new(x, y)))
    }

    /// Opens a door as if with its key: a plain one for 4 seconds, and a locked one until it is closed.
    ///
    /// Returns `false` if there is no door, or if it has a name. Open those with [`Power::set`](super::Power::set).
    pub fn open(&mut self, cell: IVec2) -> bool {
        self.lowest(cell).is_some_and(|storey| self.open_on(storey, cell))
    }

    /// The same on a storey.
    pub fn open_on(&mut self, storey: u8, cell: IVec2) -> bool {
        self.unnamed(storey, cell).map(|mut door| door.open()).is_some()
    }

    /// Closes a door, once nobody stands in it. Returns `false` when [`Self::open`] would.
    pub fn close(&mut self, cell: IVec2) -> bool {
        self.lowest(cell).is_some_and(|storey| self.close_on(storey, cell))
    }

    /// The same on a storey.
    pub fn close_on(&mut self, storey: u8, cell: IVec2) -> bool {
        self.unnamed(storey, cell).map(|mut door| door.is_active = false).is_some()
    }

    fn lowest(&self, cell: IVec2) -> Option<u8> {
        self.index.0.range((cell.x, cell.y, 0)..=(cell.x, cell.y, u8::MAX)).next().map(|(&(.., storey), _)| storey)
    }

    fn unnamed(&mut self, storey: u8, cell: IVec2) -> Option<Mut<'_, Mechanism>> {
        let door = self.index.0.get(&(cell.x, cell.y, storey)).filter(|door| door.name.is_none())?;
        self.mechanisms.get_mut(door.entity).ok()
    }
}

impl Mechanism {
    pub(super) fn open(&mut self) {
        self.is_active = true;
        self.wait = SLIDE_SECONDS + STAY_OPEN_SECONDS;
    }
}

pub(super) fn run(
    mut level: ResMut<CurrentLevel>,
    mut mechanisms: Query<&mut Mechanism>,
    occupants: Occupants,
    mut moves: MessageWriter<DoorMoved>,
    mut sounds: MessageWriter<PlaySound>,
) {
    for mut mechanism in &mut mechanisms {
        let part = &level.world.parts[mechanism.part];
        let cell = part.first;
        let progress = match part.kind {
            PartKind::Mirror { .. } => f64::from(mechanism.is_active),
            PartKind::Door { .. } => slide(&mut mechanism, &level.world, part, &occupants),
            _ => continue,
        };
        if progress == mechanism.progress {
            continue;
        }
        if mechanism.is_at_an_end() {
            let is_door = matches!(part.kind, PartKind::Door { .. });
            sounds.write(PlaySound::at(if is_door { "door" } else { "bounce" }, centre_of(cell)));
            if is_door {
                moves.write(DoorMoved { cell, storey: part.storey, is_opening: mechanism.is_active });
            }
        }
        mechanism.move_to(progress, &mut level);
    }
}

/// How far open a door is after this tick.
fn slide(door: &mut Mechanism, world: &World, part: &Part, occupants: &Occupants) -> f64 {
    // A door that has been unlocked stays open.
    if door.is_active && part.is_plain_door() {
        door.wait = (door.wait - TICK).max(0.0);
        door.is_active = door.wait > 0.0;
    }
    let progress = door.next_progress(SLIDE_SECONDS);
    let is_occupied = || occupants.iter().any(|(pose, solid)| is_in_cell(world, part, part.first, pose, solid));
    if progress < door.progress && is_occupied() { door.progress } else { progress }
}
