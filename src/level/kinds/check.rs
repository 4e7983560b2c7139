//! Checks the numbers and names that a file gives its kinds. What a kind copies is checked where it is written.

use std::ops::RangeInclusive;

use super::{Attack, EnemySpec, KindSpec, KindSpecs, Kinds, PickupSpec, ShotSpec, WeaponSpec};
use crate::level::{
    Place, Problem,
    limits::{self, FRACTION},
    validate::Findings,
};

pub const DAMAGE: RangeInclusive<f64> = 0.0..=100_000.0;
pub const DISTANCE: RangeInclusive<f64> = 0.0..=64.0;
pub const SECONDS: RangeInclusive<f64> = 0.0..=600.0;
pub const SPEED: RangeInclusive<f64> = 0.0..=20.0;
pub const TURN: RangeInclusive<f64> = 0.0..=3600.0;
pub const BLINK_SECONDS: RangeInclusive<f64> = 0.5..=600.0;
pub const PERCENT: RangeInclusive<f64> = 0.0..=100.0;

pub fn count(specs: &KindSpecs, place: &Place) -> Option<Problem> {
    let message = || format!("the file has {} kinds, over the limit of {}", specs.len(), limits::KINDS);
    (specs.len() > limits::KINDS).then(|| Problem::error(place.clone(), message()))
}

pub fn all(kinds: &Kinds, specs: &KindSpecs, place: &Place) -> Vec<Problem> {
    let mut findings = Findings::default();
    for (name, spec) in specs {
        let place = place.key(name);
        match spec {
            KindSpec::Enemy(spec) => {
                enemy_body(&mut findings, &place, spec);
                enemy_attack(&mut findings, &place, spec, kinds);
                enemy_behaviours(&mut findings, &place, spec, kinds);
            }
            KindSpec::Weapon(spec) => weapon(&mut findings, &place, spec, kinds),
            KindSpec::Shot(spec) => shot(&mut findings, &place, spec),
            KindSpec::Pickup(spec) => pickup(&mut findings, &place, spec, kinds),
            KindSpec::Key(_) => {}
        }
    }
    findings.problems
}

fn enemy_body(findings: &mut Findings, place: &Place, spec: &EnemySpec) {
    let has_sprite = match &spec.sprites {
        Some(sprites) => !sprites.idle.is_empty(),
        None => spec.like.is_some(),
    };
    if !has_sprite {
        let problem = Problem::error(place.key("sprites"), "this enemy has no `idle` sprite");
        findings.add(problem.help(r#"give it `sprites: (idle: "art/mine.png")`, or copy one with `like: "sentinel"`"#));
    }
    findings.number(place, "scale", spec.scale, 0.01..=16.0);
    findings.number(place, "health", spec.health, 1.0..=100_000.0);
    findings.number(place, "radius", spec.radius, 0.05..=0.49);
    findings.number(place, "height", spec.height, 0.05..=16.0);
    findings.number(place, "speed", spec.speed, SPEED);
    findings.number(place, "sight", spec.sight, DISTANCE);
    findings.number(place, "warning", spec.warning, SECONDS);
    findings.number(place, "rest", spec.rest, SECONDS);
    findings.number(place, "poise", spec.poise, SECONDS);
    findings.number(place, "scorch", spec.scorch, DAMAGE);
}

fn enemy_attack(findings: &mut Findings, place: &Place, spec: &EnemySpec, kinds: &Kinds) {
    let place = place.key("attack");
    match spec.attack.iter().flatten().next() {
        Some(Attack::Bite(bite)) => {
            findings.number(&place, "damage", bite.damage, DAMAGE);
            findings.number(&place, "range", bite.range, 0.0..=8.0);
        }
        Some(Attack::Volley(volley)) => {
            findings.name(place.key("shot"), "shot", &volley.shot, &kinds.shots);
            findings.number(&place, "range", volley.range, DISTANCE);
            fan(findings, &place, &volley.fan);
        }
        None => {}
    }
}

fn enemy_behaviours(findings: &mut Findings, place: &Place, spec: &EnemySpec, kinds: &Kinds) {
    if let Some(Some(chase)) = &spec.chase {
        findings.number(&place.key("chase"), "distance", chase.distance, DISTANCE);
    }
    if let Some(Some(patrol)) = &spec.patrol {
        findings.number(&place.key("patrol"), "speed", patrol.speed, SPEED);
        findings.number(&place.key("patrol"), "wait", patrol.wait, SECONDS);
    }
    if let Some(Some(guard)) = &spec.guard {
        findings.number(&place.key("guard"), "radius", guard.radius, 0.5..=20.0);
    }
    if let Some(Some(flee)) = &spec.flee {
        findings.number(&place.key("flee"), "below", flee.below, FRACTION);
    }
    if let Some(Some(charge)) = &spec.charge {
        findings.number(&place.key("charge"), "range", charge.range, DISTANCE);
        findings.number(&place.key("charge"), "speed", charge.speed, 0.5..=20.0);
        findings.number(&place.key("charge"), "damage", charge.damage, DAMAGE);
    }
    if let Some(Some(fly)) = &spec.fly {
        findings.number(&place.key("fly"), "height", fly.height, 0.0..=16.0);
    }
    if let Some(Some(shield)) = &spec.shield {
        findings.number(&place.key("shield"), "arc", shield.arc, 0.0..=360.0);
        findings.number(&place.key("shield"), "blocks", shield.blocks, FRACTION);
        findings.number(&place.key("shield"), "turn", shield.turn, TURN);
    }
    if let Some(Some(strafe)) = &spec.strafe {
        findings.number(&place.key("strafe"), "speed", strafe.speed, SPEED);
    }
    if let Some(Some(blink)) = &spec.blink {
        findings.number(&place.key("blink"), "every", blink.every, BLINK_SECONDS);
        findings.number(&place.key("blink"), "range", blink.range, DISTANCE);
    }
    if let Some(Some(drop)) = &spec.drop {
        findings.name(place.key("drop"), "pickup", drop, &kinds.pickups);
    }
}

fn fan(findings: &mut Findings, place: &Place, angles: &[f64]) {
    if !(1..=limits::FAN).contains(&angles.len()) {
        let message = format!("`fan` must hold from 1 to {} angles, but holds {}", limits::FAN, angles.len());
        return findings.error(place.key("fan"), message);
    }
    for (index, &angle) in angles.iter().enumerate() {
        if let Err(message) = limits::within("an angle of `fan`", angle, -180.0..=180.0) {
            findings.error(place.key("fan").index(index), message);
        }
    }
}

fn weapon(findings: &mut Findings, place: &Place, spec: &WeaponSpec, kinds: &Kinds) {
    if let Some(shot) = &spec.shot {
        findings.name(place.key("shot"), "shot", shot, &kinds.shots);
    }
    if let Some(angles) = &spec.fan {
        fan(findings, place, angles);
    }
    findings.number(place, "cost", spec.cost, PERCENT);
    findings.number(place, "cooldown", spec.cooldown, 0.05..=600.0);
    findings.number(place, "light", spec.light, 0.0..=16.0);
}

fn shot(findings: &mut Findings, place: &Place, spec: &ShotSpec) {
    findings.number(place, "speed", spec.speed, 0.5..=100.0);
    findings.number(place, "range", spec.range, 0.1..=256.0);
    findings.number(place, "damage", spec.damage, DAMAGE);
    findings.number(place, "intensity", spec.intensity, 0.0..=16.0);
}

fn pickup(findings: &mut Findings, place: &Place, spec: &PickupSpec, kinds: &Kinds) {
    if spec.sprite.is_none() && spec.like.is_none() {
        let problem = Problem::error(place.clone(), "this pickup has no `sprite`");
        findings.add(problem.help(r#"give it `sprite: "art/mine.png"`, or copy one with `like: "tonic"`"#));
    }
    findings.number(place, "health", spec.health, PERCENT);
    findings.number(place, "charge", spec.charge, PERCENT);
    if let Some(Some(key)) = &spec.key {
        findings.name(place.key("key"), "key", key, &kinds.keys);
    }
    if let Some(Some(weapon)) = &spec.weapon {
        findings.name(place.key("weapon"), "weapon", weapon, &kinds.weapons);
    }
}
