//! How an enemy gets about: walking to a point, patrolling, and going back to its post.

use rayhold::{CurrentLevel, DVec2, Paths, Pose, TICK, Traveller, bearing, cell_of, heading, kinds::EnemyKind};

use super::{
    State,
    mind::{Effects, Mind},
};

/// Even a low enemy keeps out of crawlways, so that they are safe.
const LEAST_HEADROOM: f64 = 0.88;
const SIDESTEP_SECONDS: f64 = 0.3;
const SIDESTEP_DEGREES: f64 = 75.0;
/// In cells: near enough to a point to be there, and near enough if something stands on it.
const ARRIVED: f64 = 0.1;
const ARRIVED_IF_BLOCKED: f64 = 0.8;
/// A pacing enemy turns back from a drop deeper than this.
const STEP_DOWN: f64 = 0.3;

pub(super) fn traveller(kind: &EnemyKind) -> Traveller {
    let height = kind.height.max(LEAST_HEADROOM);
    if kind.fly.is_some() { Traveller::flying(height) } else { Traveller::walking(height) }
}

/// The searches of one tick. Each is made when it is first wanted, and serves every enemy of that size.
pub(super) struct Routes<'a> {
    level: &'a CurrentLevel,
    searches: Vec<(DVec2, Traveller, Paths<'a>)>,
}

impl<'a> Routes<'a> {
    pub fn new(level: &'a CurrentLevel) -> Self {
        Self { level, searches: Vec::new() }
    }

    pub fn to(&mut self, goal: &Pose, traveller: Traveller) -> &Paths<'a> {
        let known = self.searches.iter().position(|search| (search.0, search.1) == (goal.at, traveller));
        let index = known.unwrap_or_else(|| {
            self.searches.push((goal.at, traveller, self.level.paths_to(goal, traveller)));
            self.searches.len() - 1
        });
        &self.searches[index].2
    }
}

impl Mind<'_> {
    /// Walks straight towards a point near by. It opens a plain door there, and steps round whatever blocks it.
    pub fn walk_to(&mut self, point: DVec2, speed: f64, effects: &mut Effects) {
        let door = effects.doors.get(cell_of(point)).filter(|door| door.key.is_none() && door.name.is_none());
        let waits_for_door = door.is_some_and(|door| door.openness < 1.0);
        if door.is_some() {
            effects.doors.open(cell_of(point));
        }

        let sidestep = &mut self.enemy.sidestep;
        *sidestep -= sidestep.clamp(-TICK, TICK);
        if self.is_stuck && !waits_for_door && *sidestep == 0.0 {
            let goes_left = effects.clock.roll(self.id.number()) < 0.5;
            *sidestep = if goes_left { -SIDESTEP_SECONDS } else { SIDESTEP_SECONDS };
        }
        let mut direction = (point - self.pose.at).normalize_or(DVec2::X);
        if *sidestep != 0.0 {
            direction = heading(SIDESTEP_DEGREES.copysign(*sidestep)).rotate(direction);
        }
        self.pose.facing = bearing(direction);
        self.body.velocity = direction * speed;
    }

    /// Takes a step on the way to a goal. Returns `false` if it is there, or there is no way.
    fn travel_to(&mut self, goal: DVec2, speed: f64, effects: &mut Effects) -> bool {
        let near_enough = if self.is_stuck { ARRIVED_IF_BLOCKED } else { ARRIVED.max(speed * TICK) };
        if self.pose.at.distance(goal) <= near_enough {
            return false;
        }
        let level = self.situation.level;
        let Some(point) = level.next_point(self.pose, &level.pose_at(goal), traveller(self.kind)) else { return false };
        self.walk_to(point, speed, effects);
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
        let goal = self.post.path.get(self.post.next).copied().unwrap_or(self.post.pose.at);
        if !self.travel_to(goal, patrol.speed, effects) {
            self.post.next = self.post.next.wrapping_add(1) % (self.post.path.len() + 1);
            self.enemy.timer = patrol.wait;
        }
    }

    /// Walks on until something or a drop is in the way, and then turns round and waits.
    fn pace(&mut self, speed: f64, wait: f64) {
        let ahead = (self.pose.at + self.pose.forward() * self.kind.radius).extend(self.pose.elevation + STEP_DOWN);
        let is_drop =
            self.situation.level.floor_under(ahead).is_some_and(|floor| floor < self.pose.elevation - STEP_DOWN);
        if self.is_stuck || is_drop && self.kind.fly.is_none() {
            *self.pose = self.pose.facing(self.pose.facing + 180.0);
            self.enemy.timer = wait;
        } else {
            self.body.velocity = self.pose.forward() * speed;
        }
    }

    /// Once there it watches the player, and forgets them when they are out of sight.
    pub fn return_to_post(&mut self, effects: &mut Effects) {
        if self.travel_to(self.post.pose.at, self.kind.speed, effects) {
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
