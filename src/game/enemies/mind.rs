//! An enemy waits until it sees or hears the player, then hunts, warns and attacks.
//!
//! This file holds the states and what leads from one to the next. movement.rs and attacks.rs hold the behaviours.

use bevy_ecs::{prelude::*, system::SystemParam};
use rayhold::{
    Body, Clock, CurrentLevel, DVec2, DVec3, Difficulty, Doors, Id, PlaySound, Player, Pose, Solid, TICK, bearing,
    cell_of, centre_of, heading, kinds::EnemyKind,
};

use super::{
    super::combat::{Health, weapons::Arms},
    Enemy, Post, State,
    movement::{Routes, traveller},
};

/// It notices anyone this many cells away, even behind it.
const SENSES: f64 = 1.5;
/// A shot is heard this many steps away, round corners but not through a shut door.
const HEARING: u32 = 9;
/// A named door that opens this many steps away lets out those who waited behind it.
const GATE_HEARING: u32 = 3;
/// How fast one with a shield can turn while that is raised, in degrees a second.
const SHIELD_TURN: f64 = 90.0;
/// As fractions of a body's height.
const EYE_HEIGHT: f64 = 0.7;
const CHEST_HEIGHT: f64 = 0.6;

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
    has_player_fired: bool,
    /// The named doors that are sliding open.
    gates: Vec<Pose>,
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
    pub situation: &'a Situation<'a>,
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
    let situation = Situation {
        level: &level,
        player: pose,
        player_solid: solid,
        patience: match *difficulty {
            Difficulty::Easy => 1.4,
            Difficulty::Normal => 1.0,
            Difficulty::Hard => 0.7,
        },
        has_player_fired: arms.fired().is_some_and(|fired| effects.clock.ticks().wrapping_sub(fired) == 1),
        gates: gates.map(|door| level.pose_at(centre_of(door.cell))).collect(),
    };
    let mut routes = Routes::new(&level);
    for (&id, mut enemy, mut pose, mut body, mut post, health) in enemies.iter_mut().sort::<&Id>() {
        let Some(kind) = level.level().kinds().enemies.get(&enemy.kind) else { continue };
        enemy.timer = (enemy.timer - TICK).max(0.0);
        enemy.poise = (enemy.poise - TICK).max(0.0);
        let is_stuck = body.moved() < 0.25 * body.velocity.length() * TICK;
        body.velocity = DVec2::ZERO;
        let mut mind = Mind {
            id,
            kind,
            enemy: &mut enemy,
            pose: &mut pose,
            body: &mut body,
            post: &mut post,
            health: health.points,
            is_stuck,
            situation: &situation,
        };
        mind.swoop();
        mind.think(&mut routes, &mut effects);
    }
}

impl Mind<'_> {
    fn think(&mut self, routes: &mut Routes, effects: &mut Effects) {
        let roll = effects.clock.roll(self.id.number());
        let patience = self.situation.patience;
        let is_due = self.enemy.timer == 0.0;
        match self.enemy.state {
            State::Idle if self.notices_player(routes) => {
                self.enemy.enter(State::Hunt, (0.3 + 0.6 * roll) * patience);
                effects.sounds.write(PlaySound::at(&self.kind.sounds.alert, self.pose.at));
            }
            State::Idle => self.patrol(effects),
            State::Hunt => {
                let before = self.pose.facing;
                self.hunt(routes, effects);
                // Or it would hear a shot behind it, and have its shield there first.
                if self.kind.shield.is_some() {
                    let turn = heading(before).angle_to(self.pose.forward()).to_degrees();
                    *self.pose = self.pose.facing(before + turn.clamp(-SHIELD_TURN * TICK, SHIELD_TURN * TICK));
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

    /// Does the first of these that its kind has and that applies: flee, attack, go back to its post, chase.
    fn hunt(&mut self, routes: &mut Routes, effects: &mut Effects) {
        let player = self.situation.player;
        let traveller = traveller(self.kind);
        let is_afraid = self.kind.flee.as_ref().is_some_and(|flee| self.health <= flee.below * self.kind.health);
        if is_afraid && let Some(point) = routes.to(&player, traveller).point_away(self.pose) {
            return self.walk_to(point, self.kind.speed, effects);
        }
        if self.enemy.timer == 0.0
            && let Some(warning) = self.choose_attack()
        {
            self.enemy.enter(warning, self.kind.warning * self.situation.patience.max(0.85));
            effects.sounds.write(PlaySound::at(&self.kind.sounds.warn, self.pose.at));
            return;
        }
        if self.kind.guard.as_ref().is_some_and(|guard| player.at.distance(self.post.pose.at) > guard.radius) {
            return self.return_to_post(effects);
        }
        if let Some(chase) = &self.kind.chase
            && !is_afraid
            && !(self.distance() < chase.distance.min(0.85 * self.range()) && !self.must_climb() && self.sees_player())
            && let Some(point) = routes.to(&player, traveller).next_point(self.pose)
        {
            return self.walk_to(point, self.kind.speed, effects);
        }
        self.face_player();
    }

    fn notices_player(&self, routes: &mut Routes) -> bool {
        let is_ahead = self.distance() < SENSES || self.towards_player().dot(self.pose.forward()) > -0.2;
        if is_ahead && self.sees_player() {
            return true;
        }
        let traveller = traveller(self.kind);
        let mut hears = |source: &Pose, steps: u32| {
            cell_of(source.at).manhattan_distance(cell_of(self.pose.at)) <= steps
                && routes.to(source, traveller).carries_sound(self.pose, steps)
        };
        self.situation.has_player_fired && hears(&self.situation.player, HEARING)
            || self.situation.gates.iter().any(|gate| hears(gate, GATE_HEARING))
    }

    pub fn eye(&self) -> DVec3 {
        self.pose.point(self.kind.height * EYE_HEIGHT)
    }

    /// The point of the player that it looks and aims at.
    pub fn target(&self) -> DVec3 {
        self.situation.player.point(self.situation.player_solid.height * CHEST_HEIGHT)
    }

    /// To the player, on the map.
    pub fn distance(&self) -> f64 {
        self.situation.player.at.distance(self.pose.at)
    }

    pub fn towards_player(&self) -> DVec2 {
        (self.situation.player.at - self.pose.at).normalize_or(DVec2::X)
    }

    pub fn sees_player(&self) -> bool {
        self.distance() < self.kind.sight && self.situation.level.line_of_sight(self.eye(), self.target())
    }

    pub fn face_player(&mut self) {
        self.pose.facing = bearing(self.towards_player());
    }
}
