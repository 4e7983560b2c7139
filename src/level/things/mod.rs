//! What stands on the map. A thing's `height` is measured from the floor beneath it.

mod common;

use std::collections::BTreeMap;

use glam::DVec2;
use ron::value::RawValue;
use serde::{Deserialize, Serialize};

use super::{
    Color,
    format::is_ground,
    kinds::{BuiltInName, KindName},
    optics::Optic,
};

/// Components of a game's own, by the names of their types. Only that game can read them, so they are kept as written.
pub type Components = BTreeMap<String, Box<RawValue>>;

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
    Area(Area),
    Marker(Marker),
    Optic(Optic),
    /// The game is saved when the player first comes near it.
    Checkpoint(Spot),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Prop {
    /// A built-in sprite, one of the level's `sprites`, or an image path.
    pub sprite: String,
    pub at: DVec2,
    #[serde(default, skip_serializing_if = "is_ground")]
    pub storey: u8,
    pub facing: Option<f64>,
    pub height: Option<f64>,
    pub scale: Option<f64>,
    pub opacity: Option<f64>,
    /// The circle that blocks walkers, in place of the sprite's own.
    pub radius: Option<f64>,
    /// It shows only while this name is powered.
    pub when: Option<String>,
    /// It does not show while this name is powered.
    pub until: Option<String>,
    /// Heard everywhere as `when` makes it appear.
    pub sound: Option<String>,
    #[serde(default)]
    pub components: Components,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Light {
    pub at: DVec2,
    #[serde(default, skip_serializing_if = "is_ground")]
    pub storey: u8,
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
    /// It shines only while this name is powered.
    pub when: Option<String>,
    /// It does not shine while this name is powered.
    pub until: Option<String>,
    #[serde(default)]
    pub components: Components,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pickup {
    pub kind: KindName<Item>,
    pub at: DVec2,
    #[serde(default, skip_serializing_if = "is_ground")]
    pub storey: u8,
    #[serde(default)]
    pub components: Components,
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

impl BuiltInName for Item {
    const ALL: &'static [Self] =
        &[Self::Tonic, Self::Oil, Self::GoldKey, Self::SilverKey, Self::Coins, Self::Chalice, Self::Prism];

    fn name(self) -> &'static str {
        ["tonic", "oil", "gold_key", "silver_key", "coins", "chalice", "prism"][self as usize]
    }
}

impl Light {
    /// Of one that gives no `height`.
    pub const USUAL_HEIGHT: f64 = 0.6;
}

impl Pickup {
    pub fn new(kind: impl Into<KindName<Item>>, at: DVec2) -> Self {
        Self { kind: kind.into(), at, storey: 0, components: Components::new() }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Enemy {
    pub kind: KindName<Foe>,
    pub at: DVec2,
    #[serde(default, skip_serializing_if = "is_ground")]
    pub storey: u8,
    pub facing: Option<f64>,
    /// Points that it patrols in a loop, starting from `at`.
    #[serde(default)]
    pub path: Vec<DVec2>,
    /// Names that its death powers.
    #[serde(default)]
    pub targets: Vec<String>,
    #[serde(default)]
    pub components: Components,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Foe {
    Sentinel,
    Scuttler,
    Warden,
}

impl BuiltInName for Foe {
    const ALL: &'static [Self] = &[Self::Sentinel, Self::Scuttler, Self::Warden];

    fn name(self) -> &'static str {
        ["sentinel", "scuttler", "warden"][self as usize]
    }
}

impl Enemy {
    pub fn new(kind: KindName<Foe>, at: DVec2) -> Self {
        Self { kind, at, storey: 0, facing: None, path: Vec::new(), targets: Vec::new(), components: Components::new() }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lever {
    pub at: DVec2,
    #[serde(default, skip_serializing_if = "is_ground")]
    pub storey: u8,
    pub facing: Option<f64>,
    #[serde(default)]
    pub targets: Vec<String>,
    #[serde(default)]
    pub components: Components,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Crystal {
    pub at: DVec2,
    #[serde(default, skip_serializing_if = "is_ground")]
    pub storey: u8,
    #[serde(default)]
    pub targets: Vec<String>,
    /// How long it stays awake; for good, unless given.
    pub seconds: Option<f64>,
    #[serde(default)]
    pub components: Components,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Spot {
    pub at: DVec2,
    #[serde(default, skip_serializing_if = "is_ground")]
    pub storey: u8,
    #[serde(default)]
    pub components: Components,
}

/// A line of text, shown while the player is near.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Hint {
    pub at: DVec2,
    #[serde(default, skip_serializing_if = "is_ground")]
    pub storey: u8,
    pub text: String,
    pub radius: Option<f64>,
    /// It is not shown while this name is powered.
    pub until: Option<String>,
    #[serde(default)]
    pub components: Components,
}

/// A rectangle of the map that is on while the player is inside it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Area {
    /// Its centre.
    pub at: DVec2,
    #[serde(default, skip_serializing_if = "is_ground")]
    pub storey: u8,
    /// Cells from west to east, and from north to south.
    pub size: Option<DVec2>,
    #[serde(default)]
    pub targets: Vec<String>,
    /// Whether it stays on once the player has been in it.
    pub once: Option<bool>,
    #[serde(default)]
    pub components: Components,
}

impl Area {
    pub fn extent(&self) -> DVec2 {
        self.size.unwrap_or(DVec2::ONE)
    }

    /// Clockwise from the north-west.
    pub fn corners(&self) -> [DVec2; 4] {
        [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)].map(|corner| self.at + self.extent() * DVec2::from(corner))
    }
}

/// A place that shows nothing, for a game's own components to stand at.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Marker {
    pub at: DVec2,
    #[serde(default, skip_serializing_if = "is_ground")]
    pub storey: u8,
    pub facing: Option<f64>,
    #[serde(default)]
    pub components: Components,
}

impl Spot {
    pub fn new(at: DVec2) -> Self {
        Self { at, storey: 0, components: Components::new() }
    }
}
