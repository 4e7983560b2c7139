//! An enemy waits until it sees or hears the player, then hunts, warns and attacks.
//!
//! This file holds the states and what leads from one to the next. movement.rs and attacks.rs hold the behaviours.

use std::cell::OnceCell;

use bevy_ecs::{prelude::*, system::SystemParam};
use rayhold::{
    Body, Clock, CurrentLevel, DVec2, DVec3, Difficulty, Doors, Earshot, Glimpse, Id, PlaySound, Player, Pose,
    PushwallPressed, Solid, TICK, Views, bearing, centre_of, kinds::EnemyKind,
};

use super::{
    super::combat::{Health, weapons::Arms},
    Enemy, Post, State, turn_between,
};

/// It notices anyone this many cells away, even behind it.
const SENSES: f64 = 1.5;
/// A shot is heard this many steps away through open air.
const HEARING: u32 = 9;
/// A named door that opens this many steps away lets out those who waited behind it.
const GATE_HEARING: u32 = 3;
/// Seconds before a shot off a mirror or through a portal: when standing, and when on the move.
const LINING_UP: f64 = 0.2;
const LOOKING_FOR_A_LINE: f64 = 2.0;
/// As fractions of a body's height.
const EYE_HEIGHT: f64 = 0.7;
pub(super) const CHEST_HEIGHT: f64 = 0.6;

/// What an enemy acts on, besides itself.
#[derive(SystemParam)]
pub(super) struct Effects<'w, 's> {
    pub commands: Commands<'w, 's>,
    pub clock: ResMut<'w, Clock>,
    pub doors: Doors<'w, 's>,
    pub sounds: MessageWriter<'w, PlaySound>,
    pub player_health: Single<'w, 's, &'static mut Health, With<Player>>,
}

/// What all enemies can know in this tick.
pub(super) struct Situation<'a> {
    pub level: &'a CurrentLevel,
    pub player: Pose,
    pub player_solid: Solid,
    /// Scales every wait, by the difficulty.
    pub patience: f64,
    /// The ways to see the player's chest.
    pub views: Views<'a>,
    /// The player's shot, and the named doors that are sliding open.
    noises: Vec<Earshot<'a>>,
}

/// One enemy, for the length of one tick.
pub(super) struct Mind<'a> {
    pub id: Id,
    pub kind: &'a EnemyKind,
    pub enemy: &'a mut Enemy,
    pub pose: &'a mut Pose,
    pub body: &'a mut Body,
    pub post: &'a mut Post,
    pub health: f64,
    /// It got hardly anywhere in the last tick.
    pub is_stuck: bool,
    /// It got much less far than it meant to.
    pub is_hindered: bool,
    pub situation: &'a Situation<'a>,
    /// It is worked out when it is first wanted.
    glimpse: OnceCell<Option<Glimpse>>,
}

type Living<'a> = (&'a Id, &'a mut Enemy, &'a mut Pose, &'a mut Body, &'a mut Post, &'a Health);

pub(super) fn think(
    level: Res<CurrentLevel>,
    difficulty: Res<Difficulty>,
    player: Single<(&Pose, &Solid, &Arms), With<Player>>,
    mut enemies: Query<Living, Without<Player>>,
    mut effects: Effects,
) {
    let (&pose, &solid, arms) = *player;
    let gates = effects.doors.iter().filter(|door| door.name.is_some() && door.is_opening && door.openness < 1.0);
    let gates = gates.map(|door| level.sound_from(&level.pose_on(door.storey, centre_of(door.cell)), GATE_HEARING));
    let has_fired = arms.fired().is_some_and(|fired| effects.clock.ticks().wrapping_sub(fired) == 1);
    let furthest_sight = level.level().kinds().enemies.values().map(|kind| kind.sight).fold(0.0, f64::max);
    let situation = Situation {
        level: &level,
        player: pose,
        player_solid: solid,
        patience: match *difficulty {
            Difficulty::Easy => 1.4,
            Difficulty::Normal => 1.0,
            Difficulty::Hard => 0.7,
        },
        views: level.views_of(pose.point(solid.height * CHEST_HEIGHT), furthest_sight),
        noises: gates.chain(has_fired.then(|| level.sound_from(&pose, HEARING))).collect(),
    };
    for (&id, mut enemy, mut pose, mut body, mut post, health) in enemies.iter_mut().sort::<&Id>() {
        let Some(kind) = level.level().kinds().enemies.get(&enemy.kind) else { continue };
        enemy.timer = (enemy.timer - TICK).max(0.0);
        enemy.poise = (enemy.poise - TICK).max(0.0);
        let meant = body.velocity.length() * TICK;
        let is_stuck = body.moved() < 0.25 * meant;
        let is_hindered = body.moved() < 0.7 * meant;
        body.velocity = DVec2::ZERO;
        body.takes_portals = true;
        let mut mind = Mind {
            id,
            kind,
            enemy: &mut enemy,
            pose: &mut pose,
            body: &mut body,
            post: &mut post,
            health: health.points,
            is_stuck,
            is_hindered,
            situation: &situation,
            glimpse: OnceCell::new(),
        };
        mind.swoop();
        mind.think(&mut effects);
    }
}

/// A sleeper that a pushwall presses on knows that someone is there.
pub(super) fn wake_the_shoved(
    mut presses: MessageReader<PushwallPressed>,
    mut enemies: Query<(&mut Enemy, &Pose)>,
    level: Res<CurrentLevel>,
    mut sounds: MessageWriter<PlaySound>,
) {
    for press in presses.read() {
        if let Ok((mut enemy, pose)) = enemies.get_mut(press.entity)
            && let Some(kind) = level.level().kinds().enemies.get(&enemy.kind)
            && enemy.state == State::Idle
        {
            enemy.enter(State::Hunt, 0.0);
            sounds.write(PlaySound::at(&kind.sounds.alert, pose.at));
        }
    }
}

impl Mind<'_> {
    fn think(&mut self, effects: &mut Effects) {
        let roll = effects.clock.roll(self.id.number());
        let patience = self.situation.patience;
        let is_due = self.enemy.timer == 0.0;
        match self.enemy.state {
            State::Idle if self.notices_player() => {
                self.enemy.enter(State::Hunt, (0.3 + 0.6 * roll) * patience);
                effects.sounds.write(PlaySound::at(&self.kind.sounds.alert, self.pose.at));
            }
            State::Idle => self.patrol(effects),
            State::Hunt => {
                let before = self.pose.facing;
                self.hunt(effects);
                // Or it would hear a shot behind it, and have its shield there first.
                if let Some(shield) = &self.kind.shield {
                    let turn = turn_between(before, self.pose.facing);
                    *self.pose = self.pose.facing(before + turn.clamp(-shield.turn * TICK, shield.turn * TICK));
                }
            }
            State::Warn | State::WindUp if !is_due => self.face_player(),
            State::Warn => self.attack(effects),
            State::WindUp => self.start_charge(),
            State::Charge => self.charge(effects),
            State::Attack if is_due => self.enemy.enter(State::Hunt, self.kind.rest * (0.7 + 0.6 * roll) * patience),
            State::Flinch if is_due => self.enemy.state = State::Hunt,
            State::Attack | State::Flinch | State::Dead => {}
        }
    }

    /// Does the first of these that its kind has and that applies: flee, attack, go back to its post, chase, circle.
    fn hunt(&mut self, effects: &mut Effects) {
        let player = self.situation.player;
        let level = self.situation.level;
        let paths = |traveller| level.paths_to(&player, traveller);
        let is_afraid = self.kind.flee.as_ref().is_some_and(|flee| self.health <= flee.below * self.kind.health);
        if is_afraid && let Some(waypoint) = self.find_way(|who| paths(who).waypoint_away(self.pose)) {
            return self.walk_to(waypoint, self.kind.speed, effects);
        }
        if self.enemy.timer == 0.0 {
            let is_roundabout = self.glimpse().is_some_and(|glimpse| glimpse.bounces > 0);
            self.enemy.sighting = if is_roundabout { self.enemy.sighting + TICK } else { 0.0 };
        }
        if self.enemy.timer == 0.0
            && let Some(warning) = self.choose_attack()
        {
            self.enemy.setbacks = 0;
            self.enemy.enter(warning, self.kind.warning * self.situation.patience.max(0.85));
            effects.sounds.write(PlaySound::at(&self.kind.sounds.warn, self.pose.at));
            return;
        }
        if self.kind.guard.as_ref().is_some_and(|guard| player.at.distance(self.post.pose.at) > guard.radius) {
            return self.return_to_post(effects);
        }
        if let Some(chase) = &self.kind.chase
            && !is_afraid
            && !self.is_near_enough(chase.distance.min(0.85 * self.range()))
            && let Some(waypoint) = self.find_way(|who| paths(who).next_waypoint(self.pose))
        {
            return self.walk_to(waypoint, self.kind.speed, effects);
        }
        self.face_player();
        self.strafe(effects);
    }

    fn notices_player(&self) -> bool {
        let is_ahead = |glimpse: Glimpse| {
            let offset = glimpse.point.truncate() - self.pose.at;
            offset.length() < SENSES || offset.normalize_or(DVec2::X).dot(self.pose.forward()) > -0.2
        };
        self.situation.views.from(self.eye(), self.kind.sight).any(is_ahead)
            || self.situation.noises.iter().any(|noise| noise.reaches(self.pose))
    }

    /// How it sees the player, if it does: straight, or else in a mirror or through a portal.
    fn glimpse(&self) -> Option<Glimpse> {
        *self.glimpse.get_or_init(|| self.situation.views.from(self.eye(), self.kind.sight).next())
    }

    pub fn eye(&self) -> DVec3 {
        self.pose.point(self.kind.height * EYE_HEIGHT)
    }

    /// The point of the player that it looks and aims at, where that seems to be.
    pub fn target(&self) -> DVec3 {
        let real = || self.situation.player.point(self.situation.player_solid.height * CHEST_HEIGHT);
        self.glimpse().map_or_else(real, |glimpse| glimpse.point)
    }

    /// To that point, on the map.
    pub fn distance(&self) -> f64 {
        self.target().truncate().distance(self.pose.at)
    }

    pub fn towards_player(&self) -> DVec2 {
        (self.target().truncate() - self.pose.at).normalize_or(DVec2::X)
    }

    pub fn sees_player(&self) -> bool {
        self.glimpse().is_some()
    }

    /// It prefers a straight shot, and tries any other only when it stands still or has walked for a while.
    pub fn can_aim(&self) -> bool {
        let patience = if self.body.moved() > 0.0 { LOOKING_FOR_A_LINE } else { LINING_UP };
        self.glimpse().is_some_and(|glimpse| glimpse.bounces == 0 || self.enemy.sighting > patience)
    }

    pub fn face_player(&mut self) {
        self.pose.facing = bearing(self.towards_player());
    }
}
