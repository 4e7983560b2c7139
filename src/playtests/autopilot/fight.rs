//! Shooting at what is in sight, and stepping out of the way of what it does back.

use bevy_ecs::prelude::Entity;
use glam::DVec2;

use super::{
    pilot::{BEAT, Pilot, Progress},
    survey::Survey,
};
use crate::{
    engine::{Body, Id, Intent, Pose, Solid},
    game::{
        combat::{Health, aim::MUZZLE_HEIGHT, shots::Shot, weapons::Arms},
        enemies::{Enemy, State},
    },
    level::kinds::{Attack, Kinds},
    world::{bearing, heading},
};

/// It picks a fight within the first distance, and answers one within the second.
const RANGES: [f64; 2] = [6.0, 10.0];
/// Seconds from seeing an enemy to acting.
const REACTION: f64 = 0.3;
/// Seconds without a hit before an enemy is left alone, for as long again.
const FUTILE: f64 = 5.0;
/// It notices a bolt this many cells away.
const WARINESS: f64 = 4.0;

#[derive(Clone, Copy)]
struct Target {
    entity: Entity,
    bites: bool,
    at: DVec2,
    velocity: DVec2,
    radius: f64,
    health: f64,
}

impl Pilot {
    /// Fights until no enemy is in sight, and says whether there was one.
    pub fn fight(&mut self) -> Progress<bool> {
        let Some(mut last) = self.fights.then(|| self.nearest_target()).flatten() else { return Ok(false) };
        let survey = Survey::new(&mut self.session);
        let mut last_hit = self.seconds();
        (0..(REACTION / BEAT).round() as u32).try_for_each(|_| self.hold(Intent::default()))?;
        while let Some(target) = self.nearest_target() {
            if target.entity != last.entity || target.health < last.health {
                last = target;
                last_hit = self.seconds();
            } else if self.seconds() > last_hit + FUTILE {
                self.spared.push((target.entity, self.seconds() + FUTILE));
            }
            let pose = self.pose();
            let arms = self.session.player::<Arms>();
            let distance = target.at.distance(pose.at);
            let lead = target.velocity * distance / Kinds::built_in().shots["beam"].speed;
            let aim = bearing(target.at + lead - pose.at);
            let slack = if arms.held() == Some("prism") { 3.0 } else { 0.0 };
            let fire = self.angle_to(aim).abs() < (target.radius / distance).atan().to_degrees() + slack;
            let turn = self.turn_to(aim);
            let evasion = self.evasion(&survey, &target);
            let step = self.step_along(evasion);
            self.hold(Intent { turn, fire, ..step })?;
        }
        Ok(true)
    }

    fn nearest_target(&mut self) -> Option<Target> {
        let eye = self.pose();
        let now = self.seconds();
        let mut enemies = self.session.ecs.query::<(Entity, &Id, &Enemy, &Pose, &Solid, &Body, &Health)>();
        let seen = enemies.iter(&self.session.ecs).filter(|&(entity, _, enemy, pose, solid, ..)| {
            let middle = (pose.at, pose.elevation + solid.height * 0.6);
            pose.at.distance(eye.at) < RANGES[usize::from(enemy.state != State::Idle)]
                && !self.spared.iter().any(|&(spared, until)| spared == entity && now < until)
                && self.world().in_sight(eye.point(MUZZLE_HEIGHT), middle.into())
        });
        let (entity, _, enemy, pose, solid, body, health) =
            seen.min_by_key(|enemy| (enemy.3.at.distance(eye.at).to_bits(), *enemy.1))?;
        let bites = matches!(self.world().art.kinds.enemies[&enemy.kind].attack, Some(Attack::Bite(_)));
        Some(Target {
            entity,
            bites,
            at: pose.at,
            velocity: body.velocity,
            radius: solid.radius,
            health: health.points,
        })
    }

    /// The safe way to step that keeps furthest from the bolts in the air, and from a scuttler's jaws.
    fn evasion(&mut self, survey: &Survey, target: &Target) -> DVec2 {
        let pose = self.pose();
        let ecs = &mut self.session.ecs;
        let mut shots = ecs.query::<(&Shot, &Pose)>();
        let bolts: Vec<_> = shots
            .iter(ecs)
            .filter(|(shot, bolt)| shot.is_hostile && bolt.at.distance(pose.at) < WARINESS)
            .filter(|(shot, bolt)| (pose.at - bolt.at).dot(shot.projectile.direction) > 0.0)
            .map(|(shot, bolt)| (bolt.at, shot.projectile.direction))
            .collect();
        let danger = |at: DVec2| {
            let grazes = bolts.iter().map(|&(bolt, direction)| 0.42 - (at - bolt).perp_dot(direction).abs());
            let keep_off = if target.bites { 1.8 } else { 1.2 };
            grazes.fold(0.0, f64::max) + 0.3 * (keep_off - at.distance(target.at)).max(0.0)
        };
        let away = (pose.at - target.at).normalize_or(DVec2::X);
        let steps = [90.0, -90.0, 0.0, 45.0, -45.0].map(|aside| heading(aside).rotate(away));
        let safe = steps.into_iter().filter(|&step| survey.is_straight(pose, pose.at + step * 0.45));
        let best = [DVec2::ZERO].into_iter().chain(safe).min_by_key(|&step| danger(pose.at + step * 0.3).to_bits());
        best.unwrap_or_default()
    }
}
