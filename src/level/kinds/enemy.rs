//! An enemy, and the behaviours that it is put together from.

use serde::{Deserialize, Serialize};

kind! {
    /// A kind of enemy. Lengths are in cells, speeds in cells a second, and times in seconds.
    EnemyKind, stated as EnemySpec {
        /// What it looks like.
        sprites: EnemySprites = EnemySprites::default(),
        /// Scales its sprites, and not its body.
        scale: f64 = 1.0,
        /// What it sounds like.
        sounds: EnemySounds = EnemySounds::default(),
        /// The damage that kills it.
        health: f64 = 50.0,
        /// Of its body.
        radius: f64 = 0.22,
        /// Of its body.
        height: f64 = 0.7,
        /// When it chases or flees.
        speed: f64 = 1.3,
        /// How far it sees.
        sight: f64 = 14.0,
        /// How long it warns before it attacks.
        warning: f64 = 0.6,
        /// How long it waits between attacks.
        rest: f64 = 1.4,
        /// How long after a flinch no wound makes it flinch again.
        poise: f64 = 0.9,
        /// The health that a steady beam takes from it each second, whatever shield it has.
        scorch: f64 = 40.0,
        /// With one, its health is shown under this name while it fights.
        title: Option<String> = None,
        /// Names that it powers in turn, as it loses equal shares of its health. Its death is the last share.
        stages: Vec<String> = Vec::new(),
        /// How it hurts the player.
        attack: Option<Attack> = None,
        /// It goes after the player.
        chase: Option<Chase> = None,
        /// It walks about until it notices the player.
        patrol: Option<Patrol> = None,
        /// It stays near where it was placed.
        guard: Option<Guard> = None,
        /// It runs away when hurt.
        flee: Option<Flee> = None,
        /// It rushes at the player in a straight line.
        charge: Option<Charge> = None,
        /// It hovers, and crosses ledges and low walls.
        fly: Option<Fly> = None,
        /// It blocks what hits it from the front.
        shield: Option<Shield> = None,
        /// It circles the player between its attacks.
        strafe: Option<Strafe> = None,
        /// It comes out of whichever portal is nearest to the player.
        blink: Option<Blink> = None,
        /// The pickup that it leaves when it dies.
        drop: Option<String> = None,
    }
}

/// Declares part of a kind, in which every field has a default.
macro_rules! part {
    ($(#[$doc:meta])* $part:ident { $($(#[$field_doc:meta])* $field:ident: $type:ty = $default:expr,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        #[non_exhaustive]
        pub struct $part {
            $($(#[$field_doc])* pub $field: $type,)*
        }

        impl Default for $part {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }
    };
}

part! {
    /// An enemy's animations. Any that is missing is shown as `idle`.
    EnemySprites {
        /// Standing still.
        idle: String = String::new(),
        /// Moving.
        walk: Option<String> = None,
        /// About to attack.
        warn: Option<String> = None,
        /// Played once.
        attack: Option<String> = None,
        /// Just wounded.
        flinch: Option<String> = None,
        /// Played once, and its last frame stays. Without it, the enemy vanishes.
        die: Option<String> = None,
    }
}

impl EnemySprites {
    /// The names of all that are given.
    pub fn all(&self) -> impl Iterator<Item = &String> {
        let others = [&self.walk, &self.warn, &self.attack, &self.flinch, &self.die];
        [&self.idle].into_iter().chain(others.into_iter().flatten())
    }
}

part! {
    /// An enemy's sounds. That of its attack is part of the attack.
    EnemySounds {
        /// It has noticed the player.
        alert: String = "alert".into(),
        /// It is about to attack.
        warn: String = "warn".into(),
        /// It was wounded.
        hit: String = "enemy_hit".into(),
        /// It died.
        die: String = "enemy_die".into(),
    }
}

/// How an enemy hurts the player.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Attack {
    /// From close by.
    Bite(Bite),
    /// With shots.
    Volley(Volley),
}

part! {
    /// An attack from close by.
    Bite {
        /// Health that it takes.
        damage: f64 = 9.0,
        /// It starts from no further than this.
        range: f64 = 1.1,
        /// Heard as it bites.
        sound: String = "bite".into(),
    }
}

part! {
    /// An attack with shots.
    Volley {
        /// The kind of shot.
        shot: String = "bolt".into(),
        /// It starts from no further than this.
        range: f64 = 10.0,
        /// One shot at each of these angles from the player, in degrees.
        fan: Vec<f64> = vec![0.0],
        /// Heard as it fires.
        sound: String = "enemy_shot".into(),
    }
}

part! {
    /// Goes after the player, and opens plain doors on the way.
    Chase {
        /// It comes no nearer than this while it sees them.
        distance: f64 = 0.9,
    }
}

part! {
    /// Walks its thing's `path`, or with none to and fro, until it notices the player.
    Patrol {
        /// In cells a second.
        speed: f64 = 0.8,
        /// Seconds that it stands at each point or turn.
        wait: f64 = 1.0,
    }
}

part! {
    /// Goes back to where it was placed when the player is further than `radius` from there.
    Guard {
        /// In cells.
        radius: f64 = 4.0,
    }
}

part! {
    /// Runs from the player, and fights only when it is cornered.
    Flee {
        /// It runs with this fraction of its health, or less. At 1 it always does.
        below: f64 = 0.3,
    }
}

part! {
    /// Warns, and then rushes at where the player stood.
    Charge {
        /// It starts from no further than this, and runs this far.
        range: f64 = 6.0,
        /// In cells a second.
        speed: f64 = 6.0,
        /// Health that it takes if it arrives.
        damage: f64 = 20.0,
    }
}

part! {
    /// Hovers, and rises over ledges and low walls.
    Fly {
        /// Of its feet above the floor.
        height: f64 = 0.5,
    }
}

part! {
    /// Blocks what hits it from the front, except while it warns or attacks.
    Shield {
        /// The width that it covers, in degrees.
        arc: f64 = 120.0,
        /// The fraction of the damage that it stops.
        blocks: f64 = 1.0,
        /// How fast it can turn with the shield raised, in degrees a second.
        turn: f64 = 90.0,
        /// A mirror sends the player's shots back, and is never lowered.
        mirror: bool = false,
    }
}

part! {
    /// Steps sideways round the player while it waits to attack.
    Strafe {
        /// In cells a second.
        speed: f64 = 1.5,
    }
}

part! {
    /// Vanishes, and steps out of the portal that is nearest to the player.
    Blink {
        /// The least seconds from one time to the next.
        every: f64 = 5.0,
        /// The player must be this near to the portal, and in view of it.
        range: f64 = 6.0,
    }
}
