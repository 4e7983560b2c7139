//! How an enemy gets about: walking to a point, patrolling, and going back to its post.

use rayhold::{DVec2, Pose, TICK, Traveller, Waypoint, bearing, heading};

use super::{
    State,
    mind::{Effects, Mind},
};

/// It slides or steps round what it bumps into. After doing so this often, it plans a way round props and bodies.
const PATIENT_FOR: u8 = 4;
/// After this many more setbacks it steps aside, even if it is not standing still.
const EXASPERATED_BY: u8 = 90;
const SIDESTEP_SECONDS: f64 = 0.3;
const SIDESTEP_DEGREES: f64 = 75.0;
/// The cosine of a turn that counts as going back.
const TURNED_BACK: f64 = -0.5;
/// In cells: near enough to a point to be there, and near enough if something stands on it.
const ARRIVED: f64 = 0.1;
const ARRIVED_IF_BLOCKED: f64 = 0.8;
/// A pacing enemy turns back from a drop deeper than this.
const STEP_DOWN: f64 = 0.3;
/// How long it circles one way, on average.
const CIRCLING_SECONDS: f64 = 1.5;

impl Mind<'_> {
    /// Its next waypoint, from a search that is given who it is for.
    pub fn find_way(&self, search: impl Fn(Traveller) -> Option<Waypoint>) -> Option<Waypoint> {
        let mut traveller = Traveller::walking(self.kind.height);
        traveller.radius = self.kind.radius;
        traveller.flies = self.kind.fly.is_some();
        traveller.takes_portals = true;
        traveller.calls_lifts = true;
        if self.enemy.setbacks < PATIENT_FOR {
            traveller.avoids_props = false;
            return search(traveller);
        }
        let mut wary = traveller;
        wary.avoids_bodies = true;
        search(wary).or_else(|| search(traveller))
    }

    /// Walks towards a waypoint. It opens a plain door there, calls a lift, and steps round whatever blocks it.
    pub fn walk_to(&mut self, waypoint: Waypoint, speed: f64, effects: &mut Effects) {
        let mut waits_for_door = false;
        if let Some((storey, cell)) = waypoint.door {
            waits_for_door = effects.doors.get_on(storey, cell).is_some_and(|door| door.openness < 1.0);
            effects.doors.open_on(storey, cell);
        }
        self.body.call_lift(&waypoint);
        self.fly_between(waypoint.gap);
        if waypoint.waits {
            return;
        }

        let mut direction = (waypoint.at - self.pose.at).normalize_or(DVec2::X);
        self.enemy.sidestep -= self.enemy.sidestep.clamp(-TICK, TICK);
        if !waits_for_door && self.enemy.sidestep == 0.0 {
            self.note_setback(direction, effects);
        }
        let sidestep = self.enemy.sidestep;
        if sidestep != 0.0 {
            direction = heading(SIDESTEP_DEGREES.copysign(sidestep)).rotate(direction);
        }
        self.pose.facing = bearing(direction);
        // A point may be the one spot where it is clear of a ledge, so it does not overshoot.
        let most = if sidestep == 0.0 { waypoint.at.distance(self.pose.at) / TICK } else { speed };
        self.body.velocity = direction * speed.min(most);
    }

    /// Counts a tick in which it has got nowhere, and starts a sidestep if that is needed.
    fn note_setback(&mut self, direction: DVec2, effects: &mut Effects) {
        // Jostling with a prop, or going to and fro before it, gets it no further than standing still does.
        let has_turned_back = self.body.moved() > 0.0 && direction.dot(self.pose.forward()) < TURNED_BACK;
        if self.is_hindered || has_turned_back {
            self.enemy.setbacks = self.enemy.setbacks.saturating_add(1);
        }
        let is_exasperated = self.enemy.setbacks >= EXASPERATED_BY;
        if is_exasperated {
            self.enemy.setbacks = PATIENT_FOR;
        }
        if self.is_stuck || is_exasperated {
            let goes_left = effects.clock.roll(self.id.number()) < 0.5;
            self.enemy.sidestep = if goes_left { -SIDESTEP_SECONDS } else { SIDESTEP_SECONDS };
        }
    }

    /// Among storeys, a flier has to choose between going over a slab and under it.
    fn fly_between(&mut self, (floor, ceiling): (f64, f64)) {
        let level = self.situation.level;
        let under = level.floor_under(self.pose.point(0.01)).filter(|_| level.top_storey() > 0);
        if let (Some(hover), Some(under)) = (self.body.hover, under) {
            self.body.hover = Some((under.max(floor) + hover).min(ceiling - self.kind.height) - under);
        }
    }

    /// Takes a step on the way to a goal. Returns `false` if it is there, or there is no way.
    fn travel_to(&mut self, goal: Pose, speed: f64, effects: &mut Effects) -> bool {
        let near_enough = if self.is_stuck { ARRIVED_IF_BLOCKED } else { ARRIVED.max(speed * TICK) };
        let level = self.situation.level;
        if self.pose.at.distance(goal.at) <= near_enough && level.storey_of(self.pose) == level.storey_of(&goal) {
            self.enemy.setbacks = 0;
            return false;
        }
        let Some(waypoint) = self.find_way(|who| level.paths_to(&goal, who).next_waypoint(self.pose)) else {
            return false;
        };
        self.walk_to(waypoint, speed, effects);
        true
    }

    pub fn patrol(&mut self, effects: &mut Effects) {
        let Some(patrol) = &self.kind.patrol else { return };
        if self.enemy.timer > 0.0 {
            return;
        }
        if self.post.path.is_empty() {
            return self.pace(patrol.speed, patrol.wait);
        }
        let level = self.situation.level;
        let on_its_storey = |&point| level.pose_on(level.storey_of(&self.post.pose), point);
        let goal = self.post.path.get(self.post.next).map_or(self.post.pose, on_its_storey);
        if !self.travel_to(goal, patrol.speed, effects) {
            self.post.next = self.post.next.wrapping_add(1) % (self.post.path.len() + 1);
            self.enemy.timer = patrol.wait;
        }
    }

    /// Walks on until something or a drop is in the way, and then turns round and waits.
    fn pace(&mut self, speed: f64, wait: f64) {
        if self.is_stuck || self.would_fall(self.pose.forward()) {
            *self.pose = self.pose.facing(self.pose.facing + 180.0);
            self.enemy.timer = wait;
        } else {
            self.body.velocity = self.pose.forward() * speed;
        }
    }

    fn would_fall(&self, direction: DVec2) -> bool {
        let ahead = (self.pose.at + direction * self.kind.radius).extend(self.pose.elevation + STEP_DOWN);
        let floor = self.situation.level.floor_under(ahead);
        self.kind.fly.is_none() && floor.is_some_and(|floor| floor < self.pose.elevation - STEP_DOWN)
    }

    /// Circles a player that it sees, and turns back now and then, or when something is in its way.
    pub fn strafe(&mut self, effects: &mut Effects) {
        let Some(strafe) = self.kind.strafe.as_ref().filter(|_| self.sees_player()) else { return };
        let right = self.towards_player().perp();
        let aside = if self.enemy.circles_left { -right } else { right };
        let is_bored = effects.clock.roll(self.id.number().wrapping_mul(7)) < TICK / CIRCLING_SECONDS;
        if self.is_hindered || is_bored || self.would_fall(aside) {
            self.enemy.circles_left = !self.enemy.circles_left;
        } else {
            self.body.velocity = aside * strafe.speed;
        }
    }

    /// Once there it watches the player, and forgets them when they are out of sight.
    pub fn return_to_post(&mut self, effects: &mut Effects) {
        if self.travel_to(self.post.pose, self.kind.speed, effects) {
            return;
        }
        if self.sees_player() {
            self.face_player();
        } else {
            self.enemy.enter(State::Idle, 0.0);
            self.pose.facing = self.post.pose.facing;
        }
    }
}
