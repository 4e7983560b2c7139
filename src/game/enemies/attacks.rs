//! How an enemy hurts the player: bites, volleys and charges.

use rayhold::{PlaySound, heading, kinds::Attack};

use super::{
    super::combat::shots::Salvo,
    State,
    mind::{CHEST_HEIGHT, Effects, Mind, Situation},
};

const ATTACK_SECONDS: f64 = 0.3;
/// From further below than this, a biter would warn and bite from under the picture's edge. It climbs up first.
const LOWEST_BITE: f64 = 0.15;
/// How far above or below its eye it can bite.
const BITE_HEIGHT: f64 = 0.5;
/// Of a flier's feet above the floor.
const SWOOP_HEIGHT: f64 = 0.2;
/// A bite or a charge lands from this much further than it starts or touches.
const LUNGE: f64 = 0.15;

impl Mind<'_> {
    /// The warning state of the attack that it can start now, if any.
    pub fn choose_attack(&self) -> Option<State> {
        let can_charge = || self.kind.charge.as_ref().is_some_and(|charge| self.can_touch(charge.range));
        match &self.kind.attack {
            Some(Attack::Bite(bite)) if !self.must_climb() && self.can_touch(bite.range) => Some(State::Warn),
            _ if can_charge() => Some(State::WindUp),
            Some(Attack::Volley(volley)) if self.distance() < volley.range && self.can_aim() => Some(State::Warn),
            _ => None,
        }
    }

    /// How near it must be to attack, or infinity if it has no attack.
    pub fn range(&self) -> f64 {
        match (&self.kind.attack, &self.kind.charge) {
            (Some(Attack::Bite(bite)), _) => bite.range,
            (Some(Attack::Volley(volley)), _) => volley.range,
            (_, Some(charge)) => charge.range,
            _ => f64::INFINITY,
        }
    }

    /// A flier that hurts by touch comes down to a player that it sees, and so can be hit in turn.
    pub fn swoop(&mut self) {
        let Some(fly) = &self.kind.fly else { return };
        let touches = matches!(self.kind.attack, Some(Attack::Bite(_))) || self.kind.charge.is_some();
        let swoops = touches && self.enemy.is_alert() && self.sees_player();
        self.body.hover = Some(if swoops { fly.height.min(SWOOP_HEIGHT) } else { fly.height });
    }

    /// Whether it is within `distance` of a player that it could attack from here, and so need not come closer.
    pub fn is_near_enough(&self, distance: f64) -> bool {
        match self.kind.attack {
            // One that bites has nothing from a view in a mirror, through a grate, or down from a bridge.
            Some(Attack::Bite(_)) => {
                // A flier that stops over them comes down.
                let can_swoop =
                    || self.kind.fly.is_some() && self.situation.views.touch_from(self.eye(), distance).is_some();
                !self.must_climb() && (self.can_touch(distance) || can_swoop())
            }
            _ => self.distance() < distance && self.can_aim(),
        }
    }

    fn must_climb(&self) -> bool {
        let Situation { player, player_solid, .. } = self.situation;
        // Through a portal, their feet may seem higher or lower than they are.
        let feet = player.elevation + (self.target().z - player.point(player_solid.height * CHEST_HEIGHT).z);
        feet - self.pose.elevation > LOWEST_BITE
    }

    /// Whether the player is within `range`, about level with it, and with nothing in between.
    fn can_touch(&self, range: f64) -> bool {
        // A giant stoops.
        let reach_down = BITE_HEIGHT + (self.kind.height - 1.0).max(0.0);
        let touch = self.situation.views.touch_from(self.eye(), range.min(self.kind.sight));
        touch.map(|touch| touch.point.z - self.eye().z).is_some_and(|rise| -reach_down < rise && rise < BITE_HEIGHT)
    }

    pub fn attack(&mut self, effects: &mut Effects) {
        self.enemy.enter(State::Attack, ATTACK_SECONDS);
        match &self.kind.attack {
            Some(Attack::Bite(bite)) => {
                effects.sounds.write(PlaySound::at(&bite.sound, self.pose.at));
                if self.can_touch(bite.range + LUNGE) {
                    effects.player_health.hurt(bite.damage, self.pose.at);
                }
            }
            Some(Attack::Volley(volley)) => {
                effects.sounds.write(PlaySound::at(&volley.sound, self.pose.at));
                let slope = (self.target().z - self.eye().z) / self.distance().max(0.3);
                let salvo = Salvo { kind: &volley.shot, is_hostile: true, from: self.eye(), slope, fan: &volley.fan };
                let direction = |aside: f64| heading(aside).rotate(self.towards_player());
                salvo.launch(&mut effects.commands, &mut effects.clock, self.situation.level, direction);
            }
            _ => {}
        }
    }

    /// It keeps the facing that it has now, so the player can step aside.
    pub fn start_charge(&mut self) {
        let seconds = self.kind.charge.as_ref().map_or(0.0, |charge| charge.range / charge.speed);
        self.enemy.enter(State::Charge, seconds);
    }

    pub fn charge(&mut self, effects: &mut Effects) {
        let Some(charge) = &self.kind.charge else { return self.enemy.enter(State::Hunt, 0.0) };
        if self.can_touch(self.kind.radius + self.situation.player_solid.radius + LUNGE) {
            effects.player_health.hurt(charge.damage, self.pose.at);
            effects.sounds.write(PlaySound::at("impact", self.pose.at));
            self.enemy.enter(State::Attack, ATTACK_SECONDS);
        } else if self.is_stuck || self.enemy.timer == 0.0 {
            self.enemy.enter(State::Attack, ATTACK_SECONDS);
        } else {
            self.body.velocity = self.pose.forward() * charge.speed;
        }
    }
}
