//! What a wound does to an enemy: it is blocked, it makes it flinch, or it kills.

use bevy_ecs::prelude::*;
use rayhold::{
    Body, Clock, CurrentLevel, Id, OnFloor, PlaySound, Pose, Power, Solid, Sprite, SteadyBeams, Switch, TICK,
    kinds::EnemyKind,
};

use super::{
    super::{
        combat::{Health, Killed, Wounded, sparks},
        pickups::spawn_pickup,
    },
    Enemy, State,
};

const FLINCH_SECONDS: f64 = 0.25;
const TICKS_PER_SCORCH: u64 = 12;

type Victim<'a> = (Entity, &'a Id, &'a mut Enemy, &'a mut Health, &'a Pose, Option<&'a mut Switch>);

pub(super) fn apply(
    mut commands: Commands,
    level: Res<CurrentLevel>,
    mut clock: ResMut<Clock>,
    mut enemies: Query<Victim>,
    mut wounds: MessageWriter<Wounded>,
    mut deaths: MessageWriter<Killed>,
    mut sounds: MessageWriter<PlaySound>,
) {
    let mut victims: Vec<_> = enemies.iter_mut().filter(|(_, _, _, health, ..)| health.is_wounded()).collect();
    victims.sort_by_key(|&(_, id, ..)| id);
    for (entity, _, mut enemy, mut health, pose, switch) in victims {
        let Some((damage, from)) = health.take_wound() else { continue };
        let Some(kind) = level.level().kinds().enemies.get(&enemy.kind) else { continue };
        let shield = enemy.shield_against(kind, pose, from);
        let blocked = shield.map_or(0.0, |shield| shield.blocks);
        if blocked > 0.0 {
            let is_mirror = shield.is_some_and(|shield| shield.mirror);
            sounds.write(PlaySound::at(if is_mirror { "deflect" } else { "bounce" }, pose.at));
        }
        if blocked >= 1.0 {
            if enemy.state == State::Idle {
                enemy.enter(State::Hunt, 0.0);
            }
            continue;
        }

        let damage = damage * (1.0 - blocked);
        health.points -= damage;
        wounds.write(Wounded { entity, damage, from });
        if health.points > 0.0 {
            if enemy.poise <= 0.0 {
                enemy.enter(State::Flinch, FLINCH_SECONDS);
                enemy.poise = kind.poise;
            }
            sounds.write(PlaySound::at(&kind.sounds.hit, pose.at));
            continue;
        }

        enemy.state = State::Dead;
        if let Some(mut switch) = switch {
            switch.is_on = true;
        }
        leave_remains(&mut commands, &mut clock, &level, entity, kind, pose);
        sounds.write(PlaySound::at(&kind.sounds.die, pose.at));
        deaths.write(Killed { entity });
    }
}

/// A steady beam hurts whoever stands in it. The wound comes from their own place, so no shield is in its way.
pub(super) fn scorch(
    level: Res<CurrentLevel>,
    clock: Res<Clock>,
    beams: Res<SteadyBeams>,
    mut enemies: Query<(Entity, &Enemy, &Pose, &mut Health)>,
    mut sounds: MessageWriter<PlaySound>,
) {
    if beams.stretches().is_empty() || !clock.ticks().is_multiple_of(TICKS_PER_SCORCH) {
        return;
    }
    for (entity, enemy, pose, mut health) in &mut enemies {
        let rate = level.level().kinds().enemies.get(&enemy.kind).map_or(0.0, |kind| kind.scorch);
        if rate > 0.0 && beams.ending_on(entity).is_some() {
            health.hurt(rate * TICKS_PER_SCORCH as f64 * TICK, pose.at);
            sounds.write(PlaySound::at("scorch", pose.at));
        }
    }
}

pub(super) fn pass_stages(
    level: Res<CurrentLevel>,
    enemies: Query<(&Enemy, Option<&Health>)>,
    mut power: ResMut<Power>,
) {
    for (enemy, health) in &enemies {
        let Some(kind) = level.level().kinds().enemies.get(&enemy.kind) else { continue };
        let lost = 1.0 - health.map_or(0.0, |health| health.points) / kind.health;
        let passed = (lost * (kind.stages.len() + 1) as f64) as usize;
        for name in kind.stages.iter().take(passed) {
            power.set(name, true);
        }
    }
}

fn leave_remains(
    commands: &mut Commands,
    clock: &mut Clock,
    level: &CurrentLevel,
    entity: Entity,
    kind: &EnemyKind,
    pose: &Pose,
) {
    let mut remains = commands.entity(entity);
    remains.remove::<(Health, Solid, Body)>().insert(OnFloor(0.0));
    if kind.sprites.die.is_none() {
        remains.remove::<Sprite>();
    }
    sparks::scatter(commands, clock, pose.point(0.4), 24);
    if let Some(pickup) = &kind.drop {
        spawn_pickup(commands, clock, level, pickup, pose.facing(0.0));
    }
}
