//! What a map character can stand for.
//!
//! Heights are in cells, from the storey's base. A tile with an `on` field stands on that `Open` entry of the legend, or else on
//! the ground beside it.

use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::{
    Face,
    kinds::{BuiltInName, KindName},
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum TileSpec {
    Wall(Wall),
    Open(Open),
    Door(Door),
    Mirror(Mirror),
    /// A wall with no thickness.
    Thin(Panel),
    /// Stops bodies; lets rays and light through.
    Grate(Panel),
    /// A grate that tints what is seen through it.
    Glass(Panel),
    Pillar(Pillar),
    Pushwall(Pushwall),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Wall {
    pub texture: Option<String>,
    pub north: Option<String>,
    pub south: Option<String>,
    pub east: Option<String>,
    pub west: Option<String>,
    /// Without one, the wall reaches the ceiling height of the cell it is seen from.
    pub height: Option<f64>,
    pub top: Option<String>,
    /// With this, the faces show once, standing on the floor, and this surface covers the rest.
    pub above: Option<String>,
}

impl Wall {
    pub fn face(&self, face: Face) -> &Option<String> {
        [&self.east, &self.south, &self.west, &self.north][face as usize]
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Open {
    pub floor: Option<String>,
    /// Without one, the sky shows.
    pub ceiling: Option<String>,
    pub floor_height: Option<f64>,
    pub ceiling_height: Option<f64>,
    /// The step up to this floor.
    pub side: Option<String>,
    /// The lintel down to this ceiling.
    pub above: Option<String>,
    pub lift: Option<Lift>,
    /// Health lost each second by a player who stands here.
    pub hurts: Option<f64>,
    pub slope: Option<Slope>,
    pub ceiling_slope: Option<Slope>,
    /// Of the slab that it is on a storey.
    pub thickness: Option<f64>,
    /// The surface under that slab.
    pub underside: Option<String>,
    /// The share of the floor's colour that is its reflection.
    pub reflects: Option<f64>,
    /// How much that reflection wavers, from 0 to 1.
    pub ripples: Option<f64>,
    /// How far sprites sink into the floor, as into water.
    pub depth: Option<f64>,
}

/// A floor or ceiling that is `rise` higher on the edge `towards` than on the opposite one.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Slope {
    pub towards: Face,
    pub rise: f64,
}

impl Slope {
    /// The height gained in a cell eastwards, and in one southwards.
    pub fn gradient(self) -> DVec2 {
        self.towards.normal() * self.rise
    }
}

impl Open {
    /// Of a slab that gives no `thickness`.
    pub const USUAL_THICKNESS: f64 = 0.2;

    /// Floor and ceiling heights, with their defaults filled in.
    pub fn heights(&self) -> (f64, f64) {
        let floor = self.floor_height.unwrap_or(0.0);
        let high_edge = floor + self.slope.map_or(0.0, |slope| slope.rise.max(0.0));
        (floor, self.ceiling_height.unwrap_or(if high_edge < 1.0 { 1.0 } else { high_edge + 1.0 }))
    }

    pub fn has_slope(&self) -> bool {
        [self.slope, self.ceiling_slope].into_iter().flatten().any(|slope| slope.rise != 0.0)
    }
}

/// Moves the floor of all touching cells of one character.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lift {
    pub to: f64,
    /// A named lift waits until its name is powered.
    pub name: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Door {
    pub texture: Option<String>,
    pub key: Option<KindName<Key>>,
    /// A named door opens only while its name is powered.
    pub name: Option<String>,
    pub along: Option<Along>,
    /// The top of the doorway: 1 above its floor, unless given.
    pub height: Option<f64>,
    /// The surface over the doorway: that of the wall beside it, unless given.
    pub above: Option<String>,
    pub on: Option<char>,
}

impl Door {
    /// A locked door shows its lock.
    fn usual_surface(&self) -> &'static str {
        match self.key.as_ref().map(KindName::name) {
            None => "oak",
            Some("gold") => "gold_door",
            Some("silver") => "silver_door",
            Some(_) => "iron_door",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Key {
    Gold,
    Silver,
}

impl BuiltInName for Key {
    const ALL: &'static [Self] = &[Self::Gold, Self::Silver];

    fn name(self) -> &'static str {
        match self {
            Self::Gold => "gold",
            Self::Silver => "silver",
        }
    }
}

/// The line through a cell's centre that a thin thing follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Along {
    EastWest,
    NorthSouth,
    /// South-west to north-east, as `/` on the map.
    Slash,
    Backslash,
}

impl Along {
    pub fn quarter_turned(self) -> Self {
        match self {
            Self::EastWest => Self::NorthSouth,
            Self::NorthSouth => Self::EastWest,
            Self::Slash => Self::Backslash,
            Self::Backslash => Self::Slash,
        }
    }
}

/// A block with four mirrored faces or, with `along`, a thin mirror with two.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Mirror {
    /// A see-through surface stretched over the reflection.
    pub frame: Option<String>,
    pub height: Option<f64>,
    /// With this, a block reflects for one unit above the floor, and this surface covers the rest.
    pub above: Option<String>,
    pub along: Option<Along>,
    /// A named thin mirror makes a quarter turn while its name is powered.
    pub name: Option<String>,
    pub on: Option<char>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Panel {
    pub texture: Option<String>,
    pub along: Option<Along>,
    pub height: Option<f64>,
    pub on: Option<char>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pillar {
    pub texture: Option<String>,
    pub radius: Option<f64>,
    pub height: Option<f64>,
    pub on: Option<char>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pushwall {
    pub texture: Option<String>,
    /// Cells that it slides, if nothing is in the way.
    pub distance: Option<u8>,
    pub on: Option<char>,
}

impl TileSpec {
    /// Whether the tile fills its whole cell.
    pub fn is_block(&self) -> bool {
        matches!(self, Self::Wall(_) | Self::Pushwall(_) | Self::Mirror(Mirror { along: None, .. }))
    }

    /// Whether it has no floor of its own, as a door or a pillar has not.
    pub fn stands_on_ground(&self) -> bool {
        !matches!(self, Self::Wall(_) | Self::Open(_))
    }

    /// The name that switches can target.
    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Door(Door { name, .. })
            | Self::Mirror(Mirror { name, .. })
            | Self::Open(Open { lift: Some(Lift { name, .. }), .. }) => name.as_deref(),
            _ => None,
        }
    }

    /// The legend entry that the author chose as this tile's ground.
    pub fn on(&self) -> Option<char> {
        match self {
            Self::Wall(_) | Self::Open(_) => None,
            Self::Door(Door { on, .. })
            | Self::Mirror(Mirror { on, .. })
            | Self::Pillar(Pillar { on, .. })
            | Self::Pushwall(Pushwall { on, .. }) => *on,
            Self::Thin(panel) | Self::Grate(panel) | Self::Glass(panel) => panel.on,
        }
    }

    /// The height of the tile's top, where the author gave one.
    pub fn height(&self) -> Option<f64> {
        match self {
            Self::Open(_) | Self::Pushwall(_) => None,
            Self::Wall(Wall { height, .. })
            | Self::Door(Door { height, .. })
            | Self::Mirror(Mirror { height, .. })
            | Self::Pillar(Pillar { height, .. }) => *height,
            Self::Thin(panel) | Self::Grate(panel) | Self::Glass(panel) => panel.height,
        }
    }

    /// The surface that the tile is known by, with its default filled in.
    pub fn main_surface(&self) -> &str {
        let (given, default) = match self {
            Self::Wall(wall) => (&wall.texture, "brick"),
            Self::Open(open) => (&open.floor, "flagstone"),
            Self::Door(door) => (&door.texture, door.usual_surface()),
            Self::Mirror(mirror) => (&mirror.frame, "mirror_frame"),
            Self::Thin(panel) => (&panel.texture, "timber"),
            Self::Grate(panel) => (&panel.texture, "grate"),
            Self::Glass(panel) => (&panel.texture, "glass"),
            Self::Pillar(pillar) => (&pillar.texture, "marble"),
            Self::Pushwall(pushwall) => (&pushwall.texture, "cracked_ashlar"),
        };
        given.as_deref().unwrap_or(default)
    }

    /// Every surface that the tile shows, by the name of its field.
    pub fn surfaces(&self) -> Vec<(&'static str, &str)> {
        let (main, others) = match self {
            Self::Wall(wall) => {
                let faces = Face::ALL.map(|face| (face.name(), wall.face(face)));
                ("texture", [&faces[..], &[("top", &wall.top), ("above", &wall.above)]].concat())
            }
            Self::Open(open) => {
                let edges = [("side", &open.side), ("above", &open.above), ("underside", &open.underside)];
                ("floor", [&[("ceiling", &open.ceiling)], &edges[..]].concat())
            }
            Self::Mirror(mirror) => ("frame", vec![("above", &mirror.above)]),
            Self::Door(door) => ("texture", vec![("above", &door.above)]),
            _ => ("texture", vec![]),
        };
        let others = others.into_iter().filter_map(|(field, name)| Some((field, name.as_deref()?)));
        [(main, self.main_surface())].into_iter().chain(others).collect()
    }
}
