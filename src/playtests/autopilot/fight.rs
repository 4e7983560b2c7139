//! Shooting at what is in sight, and stepping out of the way of what it does back.

use bevy_ecs::prelude::Entity;
use glam::DVec2;

use super::{
    pilot::{BEAT, Pilot, Progress},
    survey::Survey,
};
use crate::{
    engine::{Body, FlightEnd, Id, Intent, Lifted, Pose, Projectile, Solid},
    game::{
        combat::{
            Health,
            aim::MUZZLE_HEIGHT,
            shots::{Shot, WIDTH},
            weapons::Arms,
        },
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
/// The longest shot that it tries off a mirror.
const BANKING_RANGE: f64 = 24.0;
/// The prism is for what is nearer than the first of these, until that is further than the second.
const PRISM_RANGES: [f64; 2] = [3.5, 5.5];

#[derive(Clone, Copy)]
struct Target {
    entity: Entity,
    bites: bool,
    at: DVec2,
    /// Where to aim: ahead of it if it moves, or at its image in a mirror.
    mark: DVec2,
    is_shielded: bool,
    radius: f64,
    health: f64,
}

impl Pilot {
    /// Fights until no enemy is in sight, and says whether there was one. With none, it only dodges.
    pub fn fight(&mut self) -> Progress<bool> {
        let Some(mut last) = self.fights.then(|| self.nearest_target()).flatten() else { return self.dodge() };
        let survey = Survey::new(&mut self.session);
        let mut last_hit = self.seconds();
        (0..(REACTION / BEAT).round() as u32).try_for_each(|_| self.hold(Intent::default()))?;
        while let Some(target) = self.nearest_target() {
            if target.entity != last.entity || target.health < last.health {
                last = target;
                last_hit = self.seconds();
            } else if self.is_nimble && self.seconds() > last_hit + FUTILE {
                self.spared.push((target.entity, self.seconds() + FUTILE));
            }
            let offset = target.mark - self.pose().at;
            let arms = self.session.player::<Arms>();
            let holds_prism = arms.held().is_some_and(|name| name.ends_with("prism"));
            let wants_prism = offset.length() < PRISM_RANGES[usize::from(holds_prism)];
            let swap = arms.weapons.len() > 1 && holds_prism != wants_prism && !self.is_carrying();

            let slack = if holds_prism { 3.0 } else { 0.0 };
            let aim = bearing(offset);
            let is_on_mark = self.angle_to(aim).abs() < (target.radius / offset.length()).atan().to_degrees() + slack;
            let fire = !self.is_nimble || is_on_mark && !target.is_shielded;
            let turn = self.turn_to(aim);
            let evasion = if self.is_nimble { self.evasion(&survey, Some(&target)) } else { DVec2::ZERO };
            let step = self.step_along(evasion);
            self.hold(Intent { turn, fire, swap, ..step })?;
        }
        Ok(true)
    }

    fn is_carrying(&mut self) -> bool {
        let ecs = &mut self.session.ecs;
        ecs.query::<&Lifted>().iter(ecs).next().is_some()
    }

    /// Steps out of the way of any bolt that is coming, and says whether it had to.
    fn dodge(&mut self) -> Progress<bool> {
        let mut has_dodged = false;
        while self.is_nimble && !self.bolts().is_empty() {
            let survey = Survey::new(&mut self.session);
            let evasion = self.evasion(&survey, None);
            if evasion == DVec2::ZERO && !has_dodged {
                break;
            }
            has_dodged = true;
            let step = self.step_along(evasion);
            self.hold(step)?;
            if self.fights && self.nearest_target().is_some() {
                break;
            }
        }
        Ok(has_dodged)
    }

    fn nearest_target(&mut self) -> Option<Target> {
        let own = self.pose();
        let now = self.seconds();
        let mut enemies = self.session.ecs.query::<(Entity, &Id, &Enemy, &Pose, &Solid, &Body, &Health)>();
        let targets = enemies.iter(&self.session.ecs).filter_map(|(entity, &id, enemy, pose, solid, body, health)| {
            let distance = pose.at.distance(own.at);
            let is_seen = distance < RANGES[usize::from(enemy.state != State::Idle)]
                && !self.spared.iter().any(|&(spared, until)| spared == entity && now < until)
                && self.world().in_sight(own.point(MUZZLE_HEIGHT), pose.point(solid.height * 0.6));
            let kind = is_seen.then(|| &self.world().art.kinds.enemies[&enemy.kind])?;
            let shield = enemy.shield_against(kind, pose, own.at).filter(|_| self.is_nimble);
            let is_mirrored = shield.is_some_and(|shield| shield.mirror);
            let mark = match is_mirrored {
                true => self.bank(own, pose, solid, |from| enemy.shield_against(kind, pose, from).is_none())?,
                false => pose.at + body.velocity * distance / Kinds::built_in().shots["beam"].speed,
            };
            let target = Target {
                entity,
                bites: matches!(kind.attack, Some(Attack::Bite(_))),
                at: pose.at,
                mark,
                is_shielded: shield.is_some() && !is_mirrored,
                radius: solid.radius,
                health: health.points,
            };
            Some((distance.to_bits(), id, target))
        });
        targets.min_by_key(|&(distance, id, _)| (distance, id)).map(|(.., target)| target)
    }

    /// An image of an enemy in a mirror, at which a shot would reach it from a side that `is_bare`.
    fn bank(&self, own: Pose, pose: &Pose, solid: &Solid, is_bare: impl Fn(DVec2) -> bool) -> Option<DVec2> {
        let level = self.level();
        let muzzle = own.point(MUZZLE_HEIGHT);
        let gets_round = |mark: &DVec2| {
            let mut projectile = Projectile::new((*mark - own.at).normalize(), 0.0);
            let mut place = muzzle;
            loop {
                let flight = projectile.fly(level, &mut place, BANKING_RANGE);
                match flight.strikes(level, pose, solid, WIDTH) {
                    Some(distance) => return is_bare(flight.at(distance - 1.0).truncate()),
                    None if flight.end != FlightEnd::Turned => return false,
                    None => {}
                }
            }
        };
        let views = level.views_of(pose.point(MUZZLE_HEIGHT), BANKING_RANGE);
        views.from(muzzle, BANKING_RANGE).map(|glimpse| glimpse.point.truncate()).find(gets_round)
    }

    /// The place and the direction of each bolt that is near, and coming nearer.
    fn bolts(&mut self) -> Vec<(DVec2, DVec2)> {
        let own = self.pose();
        let ecs = &mut self.session.ecs;
        let mut shots = ecs.query::<(&Shot, &Pose)>();
        let hostile = shots.iter(ecs).filter(|(shot, _)| shot.is_hostile);
        let bolts = hostile.map(|(shot, bolt)| (bolt.at, shot.projectile.direction));
        bolts.filter(|&(at, direction)| at.distance(own.at) < WARINESS && (own.at - at).dot(direction) > 0.0).collect()
    }

    /// The safe way to step that keeps furthest from the bolts in the air, and from a scuttler's jaws.
    fn evasion(&mut self, survey: &Survey, target: Option<&Target>) -> DVec2 {
        let pose = self.pose();
        let bolts = self.bolts();
        let danger = |at: DVec2| {
            let grazes = bolts.iter().map(|&(bolt, direction)| 0.42 - (at - bolt).perp_dot(direction).abs());
            let crowding = |target: &Target| (if target.bites { 2.0 } else { 1.2 } - at.distance(target.at)).max(0.0);
            grazes.fold(0.0, f64::max) + 0.3 * target.map_or(0.0, crowding)
        };
        let threat = target.map(|target| target.at).or(bolts.first().map(|&(bolt, _)| bolt)).unwrap_or_default();
        let away = (pose.at - threat).normalize_or(DVec2::X);
        let steps = [90.0, -90.0, 0.0, 45.0, -45.0].map(|aside| heading(aside).rotate(away));
        let safe = steps.into_iter().filter(|&step| survey.is_straight(pose, pose.at + step * 0.45));
        let best = [DVec2::ZERO].into_iter().chain(safe).min_by_key(|&step| danger(pose.at + step * 0.3).to_bits());
        best.unwrap_or_default()
    }
}
