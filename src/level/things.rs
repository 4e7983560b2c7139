//! What stands on the map. A thing's `height` is measured from the floor beneath it.

use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::Color;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Thing {
    Prop(Prop),
    Light(Light),
    Pickup(Pickup),
    Enemy(Enemy),
    Lever(Lever),
    Crystal(Crystal),
    Exit(Spot),
    /// Counts as found when the player steps near it.
    Secret(Spot),
    Hint(Hint),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Prop {
    /// A built-in sprite, one of the level's `sprites`, or an image path.
    pub sprite: String,
    pub at: DVec2,
    pub facing: Option<f64>,
    pub height: Option<f64>,
    pub scale: Option<f64>,
    pub opacity: Option<f64>,
    /// The circle that blocks walkers, in place of the sprite's own.
    pub radius: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Light {
    pub at: DVec2,
    pub height: Option<f64>,
    pub color: Option<Color>,
    pub radius: Option<f64>,
    pub intensity: Option<f64>,
    /// How deeply it flickers, from 0 to 1.
    pub flicker: Option<f64>,
    /// Points that it visits in a loop, starting from `at`.
    #[serde(default)]
    pub path: Vec<DVec2>,
    /// Cells a second along the path.
    pub speed: Option<f64>,
    /// A sprite that travels with it.
    pub sprite: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pickup {
    pub kind: Item,
    pub at: DVec2,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Item {
    Tonic,
    Oil,
    GoldKey,
    SilverKey,
    Coins,
    Chalice,
    Prism,
}

impl Item {
    pub const ALL: [Self; 7] =
        [Self::Tonic, Self::Oil, Self::GoldKey, Self::SilverKey, Self::Coins, Self::Chalice, Self::Prism];

    pub fn sprite(self) -> &'static str {
        ["tonic", "oil", "gold_key", "silver_key", "coins", "chalice", "prism"][self as usize]
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Enemy {
    pub kind: Foe,
    pub at: DVec2,
    pub facing: Option<f64>,
    /// Names that its death powers.
    #[serde(default)]
    pub targets: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Foe {
    Sentinel,
    Scuttler,
    Warden,
}

impl Foe {
    pub const ALL: [Self; 3] = [Self::Sentinel, Self::Scuttler, Self::Warden];

    /// The sprite of one of its animations, such as `walk`.
    pub fn sprite(self, animation: &str) -> String {
        format!("{}_{animation}", ["sentinel", "scuttler", "warden"][self as usize])
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lever {
    pub at: DVec2,
    pub facing: Option<f64>,
    #[serde(default)]
    pub targets: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Crystal {
    pub at: DVec2,
    #[serde(default)]
    pub targets: Vec<String>,
    /// How long it stays awake; for good, unless given.
    pub seconds: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Spot {
    pub at: DVec2,
}

/// A line of text, shown while the player is near.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Hint {
    pub at: DVec2,
    pub text: String,
    pub radius: Option<f64>,
    /// It is not shown while this name is powered.
    pub until: Option<String>,
}

impl Thing {
    pub fn at(&self) -> DVec2 {
        match self {
            Self::Prop(Prop { at, .. })
            | Self::Light(Light { at, .. })
            | Self::Pickup(Pickup { at, .. })
            | Self::Enemy(Enemy { at, .. })
            | Self::Lever(Lever { at, .. })
            | Self::Crystal(Crystal { at, .. })
            | Self::Exit(Spot { at })
            | Self::Secret(Spot { at })
            | Self::Hint(Hint { at, .. }) => *at,
        }
    }

    /// Degrees clockwise from east.
    pub fn facing(&self) -> f64 {
        match self {
            Self::Prop(Prop { facing, .. }) | Self::Enemy(Enemy { facing, .. }) | Self::Lever(Lever { facing, .. }) => {
                facing.unwrap_or(0.0)
            }
            _ => 0.0,
        }
    }

    /// The names that this thing powers.
    pub fn targets(&self) -> &[String] {
        match self {
            Self::Enemy(Enemy { targets, .. })
            | Self::Lever(Lever { targets, .. })
            | Self::Crystal(Crystal { targets, .. }) => targets,
            _ => &[],
        }
    }

    /// The sprite that it shows when the level starts.
    pub fn sprite(&self) -> Option<String> {
        match self {
            Self::Prop(prop) => Some(prop.sprite.clone()),
            Self::Light(light) => light.sprite.clone(),
            Self::Pickup(pickup) => Some(pickup.kind.sprite().into()),
            Self::Enemy(enemy) => Some(enemy.kind.sprite("idle")),
            Self::Lever(_) => Some("lever_off".into()),
            Self::Crystal(_) => Some("crystal".into()),
            Self::Exit(_) => Some("beacon".into()),
            Self::Secret(_) | Self::Hint(_) => None,
        }
    }
}
