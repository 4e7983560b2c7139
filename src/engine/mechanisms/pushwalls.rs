//! Secret walls that slide away when pushed, once.

use bevy_ecs::{prelude::*, system::SystemParam};
use bevy_reflect::prelude::*;

use super::{Mechanism, is_in_cell, shoving::shove};
use crate::{
    engine::{Body, CurrentLevel, Id, Notice, PlaySound, Player, Pose, PushwallPressed, Solid, TICK},
    world::{cell_of, centre_of, parts::PartKind},
};

/// In cells a second.
const SPEED: f64 = 0.9;

/// Keeps pushwalls out of its entity's cell, so that they cannot bury it. A [`Solid`] does that by itself.
#[derive(Component, Reflect, Clone, Copy, Debug, Default)]
#[reflect(Component, Default)]
#[require(Pose)]
pub struct StopsPushwalls;

/// Counts the level's pushwalls.
#[derive(SystemParam)]
pub struct Pushwalls<'w, 's> {
    level: Res<'w, CurrentLevel>,
    mechanisms: Query<'w, 's, &'static Mechanism>,
}

impl Pushwalls<'_, '_> {
    /// How many there are.
    pub fn total(&self) -> usize {
        self.all().count()
    }

    /// How many have been pushed.
    pub fn pushed(&self) -> usize {
        self.all().filter(|wall| wall.progress > 0.0).count()
    }

    fn all(&self) -> impl Iterator<Item = &Mechanism> {
        let parts = &self.level.world.parts;
        self.mechanisms.iter().filter(|wall| matches!(parts[wall.part].kind, PartKind::Pushwall { .. }))
    }
}

impl Mechanism {
    /// Stops a pushwall. One that never started can be tried again, from any side.
    fn halt(&mut self) {
        self.is_active = false;
        self.wait = 0.0;
        if self.progress == 0.0 {
            self.towards = None;
        }
    }
}

type TakesRoom = Or<(With<Solid>, With<StopsPushwalls>)>;
type InTheWay<'a> = (Entity, &'a mut Pose, Option<&'a Solid>, Has<Body>, Has<Player>);

pub(super) fn run(
    mut level: ResMut<CurrentLevel>,
    mut mechanisms: Query<(&Id, &mut Mechanism)>,
    mut things: Query<InTheWay, TakesRoom>,
    mut presses: MessageWriter<PushwallPressed>,
    mut notices: MessageWriter<Notice>,
    mut sounds: MessageWriter<PlaySound>,
) {
    let mut pushed: Vec<_> =
        mechanisms.iter_mut().filter(|(_, wall)| wall.is_active && wall.towards.is_some()).collect();
    pushed.sort_by_key(|(id, _)| **id);
    for (_, mut wall) in pushed {
        let world = &level.world;
        let index = wall.part;
        let part = &world.parts[index];
        let PartKind::Pushwall { distance, .. } = part.kind else { continue };
        let Some(towards) = wall.towards else { continue };
        let cells_gone = wall.progress.floor();
        let start = centre_of(part.first);
        let ahead = part.first + towards.outward() * (cells_gone as i32 + 1);
        let is_between_cells = wall.progress != cells_gone;
        if !is_between_cells && (cells_gone >= distance.into() || !world.has_room_for_pushwall(part, ahead)) {
            wall.halt();
            continue;
        }

        // It shoves a creature out of its way, waits for the player, and stops short of anything else.
        let mut must_wait = false;
        let mut is_held = false;
        let floor = world.floor_under_pushwall(part);
        for (entity, mut pose, solid, has_body, is_player) in things.iter_mut().filter(|(_, pose, ..)| pose.is_sound())
        {
            let lies_there = cell_of(pose.at) == ahead && (pose.elevation - floor).abs() < 0.5;
            match solid.filter(|solid| is_in_cell(world, part, ahead, &pose, solid)) {
                Some(_) if is_player => must_wait = true,
                Some(&solid) if has_body => {
                    let forwards = towards.normal();
                    presses.write(PushwallPressed { entity });
                    must_wait = true;
                    is_held |= !shove(world, &mut pose, solid, ahead, &[forwards, forwards.perp(), -forwards.perp()]);
                }
                Some(_) => is_held = true,
                None => is_held |= lies_there && !has_body && !is_between_cells,
            }
        }
        if is_held {
            // It says so once, and not in every tick.
            if wall.wait == 0.0 {
                notices.write(Notice("Something behind the wall holds it".into()));
                sounds.write(PlaySound::at("locked", centre_of(ahead)));
            }
            wall.wait = 1.0;
            if wall.progress == 0.0 {
                wall.halt();
            }
        }
        if is_held || must_wait {
            continue;
        }
        wall.wait = 0.0;
        if wall.progress == 0.0 {
            sounds.write_batch([PlaySound::at("pushwall", start), PlaySound::here("secret")]);
            notices.write(Notice("A secret!".into()));
        }
        wall.progress = (wall.progress + SPEED * TICK).min(cells_gone + 1.0);
        level.world.remove_pushwall(index);
        level.world.place_pushwall(index, towards, wall.progress);
    }
}
