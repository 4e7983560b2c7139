//! An enemy waits until it sees or hears the player, then hunts, warns and attacks.

use std::cell::LazyCell;

use bevy_ecs::prelude::*;
use glam::{DVec2, IVec2};

use super::{Attack, Build, Enemy, State, build, paths::Paths};
use crate::{
    game::{
        Arena, Clock, Cue, Difficulty, Id, Player, Pose, Sound, TICK,
        combat::{
            Health,
            shots::{self, Missile, Shot},
            weapons::Arms,
        },
        mechanisms::Mechanism,
        motion::{Body, Solid},
    },
    world::{World, bearing, cell_of, heading, parts::PartKind},
};

/// In cells.
const SIGHT: f64 = 14.0;
/// It notices anyone this near, even behind it.
const SENSES: f64 = 1.5;
/// A shot is heard this many steps away, round corners but not through a shut door.
const HEARING: u8 = 9;
/// A wired door that opens this many steps away lets out those who waited behind it.
const GATE_HEARING: u8 = 3;
const ATTACK_SECONDS: f64 = 0.3;
const EYE_HEIGHT: f64 = 0.7;
/// From further below than this, a biter would warn and bite from under the picture's edge. It climbs up first.
const LOWEST_BITE: f64 = 0.15;

type Prey<'a> = (&'a Pose, &'a Solid, &'a Arms, &'a mut Health);

pub(super) fn think(
    mut commands: Commands,
    (arena, difficulty, mut clock): (Res<Arena>, Res<Difficulty>, ResMut<Clock>),
    player: Single<Prey, With<Player>>,
    mut enemies: Query<(&Id, &mut Enemy, &mut Pose, &mut Body), Without<Player>>,
    mut doors: Query<&mut Mechanism>,
    mut cues: MessageWriter<Cue>,
) {
    let (world, (prey, prey_solid, arms, mut prey_health)) = (&arena.world, player.into_inner());
    let target = (prey.at, prey.elevation + prey_solid.height * 0.6);
    let was_loud = arms.fired.is_some_and(|fired| clock.ticks.wrapping_sub(fired) == 1);
    let paths = LazyCell::new(|| Paths::to(world, cell_of(prey.at)));
    let gates = doors.iter().filter_map(|door| opening_gate(world, door));
    let gates: Vec<_> = gates.map(|gate| (gate, LazyCell::new(move || Paths::to(world, gate)))).collect();
    let patience = match *difficulty {
        Difficulty::Easy => 1.4,
        Difficulty::Normal => 1.0,
        Difficulty::Hard => 0.7,
    };

    for (id, mut enemy, mut pose, mut body) in enemies.iter_mut().sort::<&Id>() {
        let build = build(enemy.kind);
        let (eye, offset) = ((pose.at, pose.elevation + build.solid.height * EYE_HEIGHT), prey.at - pose.at);
        let (distance, towards) = (offset.length(), offset.normalize_or(DVec2::X));
        let sees = || distance < SIGHT && world.in_sight(eye, target);
        let can_strike = |range: f64| match build.attack {
            Attack::Bite { .. } => {
                distance < range && (target.1 - eye.1).abs() < 0.5 && sees() && !world.is_barred(pose.at, prey.at)
            }
            Attack::Volley(_) => distance < range && sees(),
        };
        let must_climb = matches!(build.attack, Attack::Bite { .. }) && prey.elevation - pose.elevation > LOWEST_BITE;
        enemy.timer = (enemy.timer - TICK).max(0.0);
        enemy.poise = (enemy.poise - TICK).max(0.0);
        let is_stuck = body.moved < 0.25 * body.velocity.length() * TICK;
        body.velocity = DVec2::ZERO;

        match enemy.state {
            State::Idle => {
                let is_ahead = distance < SENSES || towards.dot(heading(pose.facing)) > -0.2;
                let cell = cell_of(pose.at);
                let hears_shot = || was_loud && paths.carries_sound(cell, HEARING);
                let hears_gate = || {
                    let mut near = gates.iter().filter(|gate| gate.0.manhattan_distance(cell) <= GATE_HEARING.into());
                    near.any(|(_, paths)| paths.carries_sound(cell, GATE_HEARING))
                };
                if is_ahead && sees() || hears_shot() || hears_gate() {
                    (enemy.state, enemy.timer) = (State::Hunt, (0.3 + 0.6 * clock.roll(id.0)) * patience);
                    cues.write(Sound::Alert.at(pose.at));
                }
            }
            State::Hunt if enemy.timer == 0.0 && !must_climb && can_strike(build.range) => {
                (enemy.state, enemy.timer) = (State::Warn, build.warning * f64::max(patience, 0.85));
                cues.write(Sound::Warn.at(pose.at));
            }
            State::Hunt => {
                let is_near_enough = distance < build.keeps_off && !must_climb && sees();
                match paths.next_point(pose.at, prey.at).filter(|_| !is_near_enough) {
                    Some(point) => {
                        let waits = open_door_at(world, point, &mut doors);
                        let side = if clock.roll(id.0) < 0.5 { -1.0 } else { 1.0 };
                        approach(&mut enemy, &mut pose, &mut body, &build, point, (is_stuck && !waits).then_some(side));
                    }
                    None => pose.facing = bearing(towards),
                }
            }
            State::Warn if enemy.timer > 0.0 => pose.facing = bearing(towards),
            State::Warn => {
                (enemy.state, enemy.timer) = (State::Attack, ATTACK_SECONDS);
                match build.attack {
                    Attack::Bite { damage } => {
                        cues.write(Sound::Bite.at(pose.at));
                        if can_strike(build.range + 0.15) {
                            prey_health.hurt(damage, pose.at);
                        }
                    }
                    Attack::Volley(fan) => {
                        cues.write(Sound::EnemyShot.at(pose.at));
                        for &aside in fan {
                            let shot = Shot::new(
                                Missile::Bolt,
                                heading(aside).rotate(towards),
                                (target.1 - eye.1) / distance.max(0.3),
                            );
                            shots::launch(&mut commands, &mut clock, eye, shot, aside == 0.0);
                        }
                    }
                }
            }
            State::Attack if enemy.timer == 0.0 => {
                (enemy.state, enemy.timer) = (State::Hunt, build.rest * (0.7 + 0.6 * clock.roll(id.0)) * patience);
            }
            State::Flinch if enemy.timer == 0.0 => enemy.state = State::Hunt,
            State::Attack | State::Flinch | State::Dead => {}
        }
    }
}

/// Walks towards `point`, stepping round to the side `blocked` if something is in the way.
fn approach(enemy: &mut Enemy, pose: &mut Pose, body: &mut Body, build: &Build, point: DVec2, blocked: Option<f64>) {
    enemy.sidestep -= enemy.sidestep.clamp(-TICK, TICK);
    if let Some(side) = blocked.filter(|_| enemy.sidestep == 0.0) {
        enemy.sidestep = 0.3 * side;
    }
    let ahead = (point - pose.at).normalize_or(DVec2::X);
    let direction =
        if enemy.sidestep == 0.0 { ahead } else { heading(75.0_f64.copysign(enemy.sidestep)).rotate(ahead) };
    (pose.facing, body.velocity) = (bearing(direction), direction * build.speed);
}

/// The cell of `door`, if it is a wired door that is sliding open.
fn opening_gate(world: &World, door: &Mechanism) -> Option<IVec2> {
    let part = &world.parts[door.part];
    let is_gate = matches!(part.kind, PartKind::Door { .. }) && part.name.is_some();
    (is_gate && door.is_active && door.progress < 1.0).then_some(part.first)
}

/// Opens the plain door at `point`, if there is one, and says whether it is still in the way.
fn open_door_at(world: &World, point: DVec2, doors: &mut Query<&mut Mechanism>) -> bool {
    let Some(index) = world.tile(cell_of(point)).part.map(usize::from) else { return false };
    let is_plain = matches!(world.parts[index].kind, PartKind::Door { key: None }) && world.parts[index].name.is_none();
    doors.iter_mut().find(|door| is_plain && door.part == index).is_some_and(|mut door| {
        door.open();
        door.progress < 1.0
    })
}
