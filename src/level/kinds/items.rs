//! Weapons, shots, pickups and keys.

use crate::level::Color;

kind! {
    /// A kind of weapon.
    WeaponKind, stated as WeaponSpec {
        /// The kind of shot.
        shot: String = "beam".into(),
        /// One shot at each of these angles from the facing, in degrees.
        fan: Vec<f64> = vec![0.0],
        /// Charge for each firing.
        cost: f64 = 4.0,
        /// Seconds between firings.
        cooldown: f64 = 0.36,
        /// Heard as it fires.
        sound: String = "beam".into(),
        /// How brightly it lights the way while it is held, in a level that has lights.
        light: f64 = 0.0,
        /// The sprite in the player's hand.
        held: Option<String> = None,
        /// Shown in place of `held` for a moment after firing.
        firing: Option<String> = None,
    }
}

kind! {
    /// A kind of shot.
    ShotKind, stated as ShotSpec {
        /// What it looks like.
        sprite: String = "bolt".into(),
        /// In cells a second.
        speed: f64 = 10.0,
        /// Cells that it flies before it fades.
        range: f64 = 30.0,
        /// Health that it takes.
        damage: f64 = 10.0,
        /// Of the light that it sheds.
        color: Color = Color::rgb(255, 255, 255),
        /// Of that light.
        intensity: f64 = 1.0,
        /// Whether it draws a beam along its way.
        trail: bool = false,
        /// Whether the shots of a fan take the colours of the rainbow, in place of `color`.
        rainbow: bool = false,
    }
}

kind! {
    /// A kind of pickup. One that gives only health or charge is left lying until it is needed.
    PickupKind, stated as PickupSpec {
        /// What it looks like.
        sprite: String = String::new(),
        /// The line that the player is shown. Without one, they are shown the kind's name.
        notice: Option<String> = None,
        /// Heard as it is taken.
        sound: String = "pickup".into(),
        /// Health that it gives.
        health: f64 = 0.0,
        /// Charge that it gives.
        charge: f64 = 0.0,
        /// Pieces of treasure that it counts as.
        treasure: u16 = 0,
        /// The key that it gives.
        key: Option<String> = None,
        /// The weapon that it gives.
        weapon: Option<String> = None,
    }
}

kind! {
    /// A kind of key.
    KeyKind, stated as KeySpec {
        /// The sprite that shows that the player has it.
        icon: String = "hud/gold_key".into(),
        /// Of its doors and pickups on a plan.
        color: Color = Color::rgb(255, 199, 26),
    }
}
