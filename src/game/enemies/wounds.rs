//! What a wound does to an enemy: it is blocked, it makes it flinch, or it kills.

use bevy_ecs::prelude::*;
use rayhold::{
    Body, Clock, CurrentLevel, DVec2, Id, OnFloor, PlaySound, Pose, Solid, Sprite, Switch, bearing, kinds::EnemyKind,
};

use super::{
    super::{
        combat::{Health, Killed, Wounded, sparks},
        pickups::spawn_pickup,
    },
    Enemy, State, turn_between,
};

const FLINCH_SECONDS: f64 = 0.25;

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
        let blocked = share_blocked(&enemy, kind, pose, from);
        if blocked > 0.0 {
            sounds.write(PlaySound::at("bounce", pose.at));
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

/// The fraction of a blow from `from` that its shield stops.
fn share_blocked(enemy: &Enemy, kind: &EnemyKind, pose: &Pose, from: DVec2) -> f64 {
    let Some(shield) = &kind.shield else { return 0.0 };
    let is_raised = matches!(enemy.state, State::Idle | State::Hunt | State::Flinch);
    let degrees_aside = turn_between(pose.facing, bearing(from - pose.at)).abs();
    if is_raised && from != pose.at && degrees_aside <= shield.arc / 2.0 { shield.blocks } else { 0.0 }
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
