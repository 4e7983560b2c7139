//! Shots in flight. They take the same walk as the picture's rays: off mirrors, through portals, glass and grates.

use bevy_ecs::prelude::*;
use glam::{DVec2, Vec3};
use serde::{Deserialize, Serialize};

use super::{Health, sparks};
use crate::{
    game::{
        Arena, Clock, Cue, Id, Player, Pose, Sound, TICK,
        mechanisms::{
            interaction::SEALED,
            wiring::{Crystal, Switch},
        },
        motion::{PreviousPose, Solid},
        scenery::{Glow, Sprite},
    },
    level::limits::BOUNCES,
    world::{
        Finish, Shape, Side, World, cell_of,
        contact::{Course, Threshold},
        light::Lamp,
        walk::Dda,
    },
};

/// A shot strikes what it passes this near.
pub const WIDTH: f64 = 0.08;
/// A shot's sprite hangs this far below its middle.
const HANG: f64 = 0.07;
/// How far short of a wall a shot ends, so that its flash is in front of it.
const SHORT_OF_WALL: f64 = 0.06;

/// What a shot can strike. It flies past props.
pub type Shootable = Or<(With<Health>, With<Crystal>)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Missile {
    Beam,
    Shard,
    /// The sentinels' own.
    Bolt,
}

pub struct Ballistics {
    pub sprite: &'static str,
    /// In cells a second.
    pub speed: f64,
    pub range: f64,
    pub damage: f64,
    pub color: Vec3,
}

impl Missile {
    pub fn ballistics(self) -> Ballistics {
        let (sprite, speed, range, damage, color) = match self {
            Self::Beam => ("bolt", 17.0, 64.0, 20.0, Vec3::new(1.5, 1.15, 0.6)),
            Self::Shard => ("shard", 15.0, 11.0, 11.0, Vec3::new(1.1, 0.6, 1.7)),
            Self::Bolt => ("enemy_bolt", 5.5, 30.0, 11.0, Vec3::new(1.5, 0.3, 0.2)),
        };
        Ballistics { sprite, speed, range, damage, color }
    }
}

#[derive(Component, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shot {
    pub missile: Missile,
    /// A unit vector.
    pub direction: DVec2,
    /// Height gained for each cell.
    pub slope: f64,
    pub flown: f64,
    pub bounces: u8,
}

/// One straight part of a flight.
pub struct Flight {
    pub from: (DVec2, f64),
    pub direction: DVec2,
    pub length: f64,
    /// What it ended on, if anything.
    pub end: Option<Side>,
}

impl Shot {
    pub fn new(missile: Missile, direction: DVec2, slope: f64) -> Self {
        Self { missile, direction, slope, flown: 0.0, bounces: 0 }
    }

    /// Flies from `place` for `reach` cells or to the next thing in the way, and turns there if it may.
    pub fn fly(&mut self, world: &World, place: &mut (DVec2, f64), reach: f64) -> Flight {
        let (from, direction, slope) = (*place, self.direction, self.slope);
        let height = |depth: f64| from.1 + slope * depth;
        let stops = |threshold: Threshold| !(threshold.bottom..=threshold.top).contains(&height(threshold.depth));
        let course = Course::new(from.0, direction);
        let contact = world.follow(Dda, course, reach, stops);
        let length = contact.map_or(reach, |contact| contact.depth.max(0.0));
        *place = (course.ray.at(length), height(length));
        self.flown += length;

        let (floor, ceiling) = world.tile(contact.map_or(cell_of(place.0), |contact| contact.front)).gap();
        let is_airborne = (floor..=ceiling).contains(&place.1);
        let mut end = (!is_airborne).then_some(Side::Solid);
        if let Some(contact) = contact {
            let is_open = contact.front == contact.cell || place.1 <= world.tile(contact.cell).opening_top(floor);
            match world.onward(course.ray, &contact).filter(|_| is_airborne && is_open && self.bounces < BOUNCES) {
                Some((onward, rise)) => {
                    *place = (onward.ray.at(onward.depth), place.1 + rise);
                    (self.direction, self.bounces, end) = (onward.ray.direction, self.bounces + 1, Some(contact.side));
                }
                None => (place.0, end) = (place.0 + contact.normal * SHORT_OF_WALL, Some(Side::Solid)),
            }
        }
        Flight { from, direction, length, end }
    }
}

impl Flight {
    /// How far along it first touches a target.
    pub fn meets(&self, slope: f64, pose: &Pose, solid: &Solid) -> Option<f64> {
        let offset = pose.at - self.from.0;
        let half_chord = ((solid.radius + WIDTH).powi(2) - offset.perp_dot(self.direction).powi(2)).sqrt();
        let (enters, leaves) = (offset.dot(self.direction) - half_chord, offset.dot(self.direction) + half_chord);
        let above_feet = self.from.1 + slope * enters.max(0.0) - pose.elevation;
        (enters <= self.length && leaves >= 0.0 && (-WIDTH..solid.height + WIDTH).contains(&above_feet))
            .then_some(enters.max(0.0))
    }
}

pub fn launch(commands: &mut Commands, clock: &mut Clock, (at, height): (DVec2, f64), shot: Shot, shines: bool) {
    let Ballistics { sprite, color, .. } = shot.missile.ballistics();
    let pose = Pose { at, elevation: height - HANG, facing: 0.0 };
    let mut entity = commands.spawn((clock.next_id(), pose, shot, Sprite { opacity: 0.0, ..Sprite::named(sprite) }));
    entity.insert_if(Glow(Lamp::steady(color, 3.0, HANG)), || shines);
}

/// Whether a shut door that only its switches open stands in the cell of `at`.
fn is_sealed_door(world: &World, at: DVec2) -> bool {
    let tile = world.tile(cell_of(at));
    let is_shut = tile
        .fixture
        .is_some_and(|it| it.finish == Finish::Opaque && matches!(it.shape, Shape::Panel { slid: 0.0, .. }));
    is_shut && tile.part.is_some_and(|part| world.parts[usize::from(part)].name.is_some())
}

type Flying<'a> = (Entity, &'a Id, &'a mut Shot, &'a mut Pose, &'a mut PreviousPose, &'a mut Sprite, Has<Glow>);
type Target<'a> = (&'a Id, &'a Pose, &'a Solid, Has<Player>, AnyOf<(&'a mut Health, (&'a Crystal, &'a mut Switch))>);

pub(super) fn fly(
    mut commands: Commands,
    arena: Res<Arena>,
    mut clock: ResMut<Clock>,
    mut shots: Query<Flying>,
    mut targets: Query<Target, Without<Shot>>,
    mut cues: MessageWriter<Cue>,
) {
    for (entity, _, mut shot, mut pose, mut previous, mut sprite, shines) in shots.iter_mut().sort::<&Id>() {
        let Ballistics { speed, range, damage, .. } = shot.missile.ballistics();
        let (mut place, mut reach) = ((pose.at, pose.elevation + HANG), speed * TICK);
        let mut is_spent = false;
        while reach > 0.0 && !is_spent {
            // A bolt turns on its own kind once a mirror or portal has turned it.
            let (is_bolt, has_turned, slope) = (shot.missile == Missile::Bolt, shot.bounces > 0, shot.slope);
            let flight = shot.fly(&arena.world, &mut place, reach);
            reach -= flight.length.max(1e-3);
            let in_danger = targets.iter_mut().filter(|(.., is_player, (health, _))| {
                if *is_player { is_bolt } else { !is_bolt || has_turned || health.is_none() }
            });
            let met = in_danger.filter_map(|target| Some((flight.meets(slope, target.1, target.2)?, target)));
            if let Some((distance, (.., is_player, parts))) =
                met.min_by_key(|(distance, target)| (distance.to_bits(), *target.0))
            {
                place = (flight.from.0 + flight.direction * distance, flight.from.1 + slope * distance);
                match parts {
                    (Some(mut health), _) => {
                        health.hurt(damage, place.0 - flight.direction);
                        cues.write_batch((!is_player && !is_bolt).then_some(Cue::Struck));
                    }
                    (_, Some((crystal, mut switch))) => *switch = Switch { is_on: true, remaining: crystal.seconds },
                    _ => {}
                }
                // The player gets the HUD's flash, not a burst in the eye.
                if !is_player {
                    sparks::burst(&mut commands, &mut clock, place, shot.missile, shines);
                }
                is_spent = true;
            } else if let Some(side) = flight.end {
                (is_spent, previous.0) = (side == Side::Solid, None);
                cues.write_batch(shines.then_some(if is_spent { Sound::Impact } else { Sound::Bounce }.at(place.0)));
                if is_spent {
                    sparks::burst(&mut commands, &mut clock, place, shot.missile, shines);
                    let is_sealed = !is_bolt && is_sealed_door(&arena.world, place.0);
                    cues.write_batch(is_sealed.then(|| Cue::Notice(SEALED.into())));
                }
            } else if shot.missile == Missile::Beam && shot.flown > 0.8 {
                sparks::trail(&mut commands, &mut clock, &flight, slope);
            }
        }
        (pose.at, pose.elevation) = (place.0, place.1 - HANG);
        // It would fill the screen as it left the lantern.
        sprite.opacity = if shot.missile == Missile::Bolt || shot.flown > 0.7 { 1.0 } else { 0.0 };
        if is_spent || shot.flown > range {
            commands.entity(entity).despawn();
        }
    }
}
