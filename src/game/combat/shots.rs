//! Shots in flight, and what they strike.

use bevy_ecs::{prelude::*, system::SystemParam};
use bevy_reflect::prelude::*;
use rayhold::{
    Clock, Crystal, CurrentLevel, DVec2, DVec3, Doors, Flight, FlightEnd, Id, Light, Notice, PlaySound, Player, Pose,
    PreviousPose, Projectile, Solid, Sprite, Switch, TICK, Vec3, cell_of, kinds::ShotKind,
};
use serde::{Deserialize, Serialize};

use super::{super::enemies::Enemy, Health, sparks, trails};

/// A shot strikes what it passes this near.
pub const WIDTH: f64 = 0.08;
/// A shot's sprite hangs this far below its middle.
const HANG: f64 = 0.07;
/// The player's own shot is hidden for this many cells, as it would fill the screen.
const HIDDEN_FOR: f64 = 0.7;
/// A shot that a mirror shield sends back keeps this much of its damage.
const RETURNED_SHARE: f64 = 0.35;

/// What a shot can strike. It flies past props.
pub type Shootable = Or<(With<Health>, With<Crystal>)>;

#[derive(Component, Reflect, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Serialize, Deserialize)]
pub struct Shot {
    pub kind: String,
    /// An enemy fired it.
    pub is_hostile: bool,
    pub projectile: Projectile,
    /// It was the player's, until a mirror shield sent it back.
    #[serde(default)]
    pub is_returned: bool,
    /// Its place in a rainbow, from 0 for red to 1 for violet.
    #[serde(default)]
    pub hue: Option<f32>,
}

impl Shot {
    pub fn color(&self, kind: &ShotKind) -> Vec3 {
        let channel = |peak: f32, hue: f32| (1.3 - 3.2 * (hue - peak).abs()).clamp(0.0, 1.0);
        let rainbow =
            |hue| Vec3::new(channel(0.1, hue).max(channel(1.15, hue)), channel(0.45, hue), channel(0.85, hue));
        self.hue.map_or(kind.color.fractions(), rainbow)
    }
}

/// What becomes of a shot that meets a target, this far along its flight.
#[derive(Clone, Copy)]
struct Hit {
    distance: f64,
    is_sent_back: bool,
}

/// One of the player's shots has struck an enemy.
#[derive(Message, Clone, Copy, Debug)]
pub struct Struck;

/// Shots that leave one place together.
pub struct Salvo<'a> {
    pub kind: &'a str,
    pub is_hostile: bool,
    pub from: DVec3,
    pub slope: f64,
    /// The angle of each from the middle, in degrees.
    pub fan: &'a [f64],
}

impl Salvo<'_> {
    /// `direction` turns an angle of the fan into a unit vector.
    pub fn launch(
        &self,
        commands: &mut Commands,
        clock: &mut Clock,
        level: &CurrentLevel,
        direction: impl Fn(f64) -> DVec2,
    ) {
        let Some(kind) = level.level().kinds().shots.get(self.kind) else { return };
        // Only the middle one sheds light and is heard.
        let middle = (0..self.fan.len()).min_by_key(|&index| self.fan[index].abs().to_bits());
        for (index, &aside) in self.fan.iter().enumerate() {
            let projectile = Projectile::new(direction(aside), self.slope);
            let hue = kind.rainbow.then(|| index as f32 / (self.fan.len() - 1).max(1) as f32);
            let shot =
                Shot { kind: self.kind.into(), is_hostile: self.is_hostile, projectile, is_returned: false, hue };
            let pose = Pose::new(self.from.x, self.from.y).elevation(self.from.z - HANG);
            let mut entity = commands.spawn((clock.next_id(), pose, shot, Sprite::named(&kind.sprite).opacity(0.0)));
            entity.insert_if(light_of(kind).height(HANG), || middle == Some(index));
        }
    }
}

fn light_of(kind: &ShotKind) -> Light {
    Light::new(kind.color.fractions() * kind.intensity as f32, 3.0)
}

type Flying<'a> = (Entity, &'a Id, &'a mut Shot, &'a mut Pose, &'a mut PreviousPose, &'a mut Sprite, Has<Light>);
type Vulnerable<'a> = AnyOf<(&'a mut Health, (&'a Crystal, &'a mut Switch))>;
type Target<'a> = (Option<&'a Id>, &'a Pose, &'a Solid, Has<Player>, Option<&'a Enemy>, Vulnerable<'a>);

/// All that a shot can affect.
#[derive(SystemParam)]
pub(super) struct Impacts<'w, 's> {
    commands: Commands<'w, 's>,
    clock: ResMut<'w, Clock>,
    doors: Doors<'w, 's>,
    targets: Query<'w, 's, Target<'static>, Without<Shot>>,
    strikes: MessageWriter<'w, Struck>,
    notices: MessageWriter<'w, Notice>,
    sounds: MessageWriter<'w, PlaySound>,
}

pub(super) fn fly(level: Res<CurrentLevel>, mut shots: Query<Flying>, mut impacts: Impacts) {
    for (entity, _, mut shot, mut pose, mut previous, mut sprite, shines) in shots.iter_mut().sort::<&Id>() {
        let Some(kind) = level.level().kinds().shots.get(&shot.kind) else { continue };
        let light = shines.then(|| light_of(kind));
        let mut place = pose.point(HANG);
        let mut reach = kind.speed * TICK;
        let mut is_spent = false;
        while reach > 0.0 && !is_spent {
            let before = shot.projectile;
            let flight = shot.projectile.fly(&level, &mut place, reach);
            reach -= flight.length.max(1e-3);
            let damage = if shot.is_returned { kind.damage * RETURNED_SHARE } else { kind.damage };
            let struck = impacts.strike_target(&level, &flight, &shot, before.bounces > 0, damage, light);
            if kind.trail {
                let Impacts { commands, clock, .. } = &mut impacts;
                let shot = Shot { projectile: before, ..shot.clone() };
                trails::leave(
                    commands,
                    clock,
                    (&shot, kind),
                    &flight,
                    struck.map_or(flight.length, |hit| hit.distance),
                );
            }
            if let Some(Hit { distance, is_sent_back: true }) = struck {
                place = flight.at((distance - WIDTH).max(0.0));
                shot.projectile = Projectile::new(-flight.direction, -before.slope);
                shot.is_hostile = true;
                shot.is_returned = true;
                previous.clear();
                break;
            } else if struck.is_some() {
                is_spent = true;
            } else if flight.end == FlightEnd::Stopped {
                impacts.strike_level(&level, place, &shot, light);
                is_spent = true;
            } else if flight.end == FlightEnd::Turned {
                previous.clear();
                if shines {
                    impacts.sounds.write(PlaySound::at("bounce", place.truncate()));
                }
            }
        }
        pose.at = place.truncate();
        pose.elevation = place.z - HANG;
        sprite.opacity = if shot.is_hostile || shot.projectile.flown > HIDDEN_FOR { 1.0 } else { 0.0 };
        if is_spent || shot.projectile.flown > kind.range {
            impacts.commands.entity(entity).despawn();
        }
    }
}

impl Impacts<'_, '_> {
    /// Strikes the first target along a flight, if there is one.
    fn strike_target(
        &mut self,
        level: &CurrentLevel,
        flight: &Flight,
        shot: &Shot,
        has_turned: bool,
        damage: f64,
        light: Option<Light>,
    ) -> Option<Hit> {
        // An enemy's shot spares its own side until a mirror or portal has turned it.
        let is_in_danger = |is_player: bool, is_alive: bool| match shot.is_hostile {
            true => is_player || has_turned || !is_alive,
            false => !is_player,
        };
        let met = self.targets.iter_mut().filter_map(|(id, pose, solid, is_player, enemy, (health, crystal))| {
            let distance = flight.strikes(level, pose, solid, WIDTH)?;
            is_in_danger(is_player, health.is_some()).then_some((
                distance,
                id,
                is_player,
                enemy.map(|enemy| (enemy, pose)),
                health,
                crystal,
            ))
        });
        let first = met.min_by_key(|&(distance, id, ..)| (distance.to_bits(), id));
        let (distance, _, is_player, enemy, health, crystal) = first?;

        let place = flight.at(distance);
        let from = place.truncate() - flight.direction;
        let shield = enemy.and_then(|(enemy, pose)| {
            enemy.shield_against(level.level().kinds().enemies.get(&enemy.kind)?, pose, from)
        });
        let is_sent_back = !shot.is_hostile && shield.is_some_and(|shield| shield.mirror);
        if let Some(mut health) = health {
            health.hurt(damage, from);
            if !shot.is_hostile && !is_sent_back {
                self.strikes.write(Struck);
            }
        } else if let Some((crystal, mut switch)) = crystal {
            crystal.wake(&mut switch);
        }
        // The player gets the HUD's flash, not a burst in the eye.
        if !is_player {
            sparks::burst(&mut self.commands, &mut self.clock, place, light);
        }
        Some(Hit { distance, is_sent_back })
    }

    fn strike_level(&mut self, level: &CurrentLevel, place: DVec3, shot: &Shot, light: Option<Light>) {
        if light.is_some() {
            self.sounds.write(PlaySound::at("impact", place.truncate()));
        }
        sparks::burst(&mut self.commands, &mut self.clock, place, light);
        let storey = level.storey_of(&Pose::new(place.x, place.y).elevation(place.z));
        let door = self.doors.get_on(storey, cell_of(place.truncate()));
        if !shot.is_hostile && door.is_some_and(|door| door.name.is_some() && door.openness == 0.0) {
            self.notices.write(Notice("Something else opens this door".into()));
        }
    }
}
