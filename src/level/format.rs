//! A level as its file states it. An optional field that the author left out stays `None`.

use std::{collections::BTreeMap, ops::RangeInclusive};

use glam::{DVec2, IVec2};
use serde::{Deserialize, Serialize};

use super::{Color, kinds::KindSpecs, logic::Logic, things::Thing, tiles::TileSpec};

/// The map character that stands for no cell at all.
pub const VOID: char = ' ';

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Level", deny_unknown_fields)]
pub struct LevelFile {
    pub version: u32,
    #[serde(default)]
    pub name: String,
    /// A few lines of story, shown once the exit is reached.
    pub epilogue: Option<String>,
    pub sky: Option<String>,
    /// Light that reaches everywhere.
    pub ambient: Option<Color>,
    /// Light added under the open sky, which spills a little way indoors.
    pub skylight: Option<Color>,
    pub sun: Option<Sun>,
    pub fog: Option<Fog>,
    pub ambience: Option<Ambience>,
    #[serde(default)]
    pub surfaces: BTreeMap<String, SurfaceSpec>,
    #[serde(default)]
    pub sprites: BTreeMap<String, SpriteSpec>,
    /// Files of kinds that it shares with other levels.
    #[serde(default)]
    pub include: Vec<String>,
    #[serde(default)]
    pub kinds: KindSpecs,
    pub legend: BTreeMap<char, TileSpec>,
    pub map: Vec<String>,
    /// Further maps, from the bottom up. `map` is storey 0, and the first of these is storey 1.
    #[serde(default)]
    pub storeys: Vec<Storey>,
    pub player: Start,
    #[serde(default)]
    pub portals: Vec<PortalSpec>,
    #[serde(default)]
    pub things: Vec<Thing>,
    #[serde(default)]
    pub logic: Logic,
}

impl LevelFile {
    /// Columns of the longest row, and rows, of all the storeys together.
    pub fn size(&self) -> IVec2 {
        self.all_storeys().map(|storey| self.size_of(storey)).fold(IVec2::ZERO, IVec2::max)
    }

    /// The same of one storey.
    pub fn size_of(&self, storey: u8) -> IVec2 {
        let rows = self.rows(storey);
        let width = rows.iter().map(|row| row.chars().count()).max().unwrap_or(0);
        IVec2::new(width as i32, rows.len() as i32)
    }

    /// The number of each storey, from the ground's 0 up.
    pub fn all_storeys(&self) -> RangeInclusive<u8> {
        0..=self.storeys.len().min(u8::MAX.into()) as u8
    }

    fn upper_storey(&self, storey: u8) -> Option<&Storey> {
        self.storeys.get(usize::from(storey).checked_sub(1)?)
    }

    /// A storey's map. One that the level lacks has no rows.
    pub fn rows(&self, storey: u8) -> &[String] {
        if storey == 0 { &self.map } else { self.upper_storey(storey).map_or(&[], |storey| &storey.map) }
    }

    /// The height that a storey's heights count from.
    pub fn base(&self, storey: u8) -> f64 {
        self.upper_storey(storey).map_or(0.0, |storey| storey.base)
    }

    /// Whether it has storeys or slopes, and so is compiled into stacks.
    pub fn is_stacked(&self) -> bool {
        let slopes = |tile: &TileSpec| matches!(tile, TileSpec::Open(open) if open.has_slope());
        !self.storeys.is_empty() || self.legend.values().any(slopes)
    }

    /// Every cell that a storey's map writes out, with its character.
    pub fn cells(&self, storey: u8) -> impl Iterator<Item = (IVec2, char)> {
        self.cells_in(storey, IVec2::ZERO, IVec2::MAX)
    }

    /// Those of them that lie in a rectangle, both corners included.
    pub fn cells_in(&self, storey: u8, first: IVec2, last: IVec2) -> impl Iterator<Item = (IVec2, char)> {
        let first = first.max(IVec2::ZERO);
        let rows = (first.y..=last.y).zip(self.rows(storey).iter().skip(first.y as usize));
        rows.flat_map(move |(y, row)| {
            let characters = (first.x..=last.x).zip(row.chars().skip(first.x as usize));
            characters.map(move |(x, character)| (IVec2::new(x, y), character))
        })
    }

    /// The characters of all the storeys' maps.
    pub fn characters(&self) -> impl Iterator<Item = char> {
        self.all_storeys().flat_map(|storey| self.rows(storey)).flat_map(|row| row.chars())
    }

    /// The character of a cell: a space wherever the map writes none.
    pub fn character(&self, storey: u8, cell: IVec2) -> char {
        let row = usize::try_from(cell.y).ok().and_then(|y| self.rows(storey).get(y));
        row.and_then(|row| row.chars().nth(usize::try_from(cell.x).ok()?)).unwrap_or(VOID)
    }

    /// The legend's entry for a cell of a storey; `None` for a space.
    pub fn tile_on(&self, storey: u8, cell: IVec2) -> Option<&TileSpec> {
        self.legend.get(&self.character(storey, cell))
    }

    /// The same on the ground.
    pub fn tile_at(&self, cell: IVec2) -> Option<&TileSpec> {
        self.tile_on(0, cell)
    }
}

/// A further map, on the same grid and legend.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Storey {
    /// Its heights count from here.
    pub base: f64,
    pub map: Vec<String>,
}

/// Storey 0 goes without saying, and a version 1 file may not say it.
pub(super) fn is_ground(storey: &u8) -> bool {
    *storey == 0
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Start {
    pub at: DVec2,
    #[serde(default, skip_serializing_if = "is_ground")]
    pub storey: u8,
    /// Degrees clockwise from east.
    #[serde(default)]
    pub facing: f64,
    /// Whether the player starts with the second weapon.
    pub prism: Option<bool>,
    /// The weapons that they start with, in place of the lantern. They hold the first.
    pub weapons: Option<Vec<String>>,
}

impl Start {
    /// The names of the weapons that the player starts with.
    pub fn all_weapons(&self) -> Vec<String> {
        let mut weapons = self.weapons.clone().unwrap_or_else(|| vec!["lantern".into()]);
        if self.prism == Some(true) && !weapons.iter().any(|weapon| weapon == "prism") {
            weapons.push("prism".into());
        }
        weapons
    }
}

/// The sun or the moon: parallel light that casts shadows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sun {
    /// The map angle towards it, in degrees clockwise from east.
    pub azimuth: f64,
    /// Degrees above the horizon.
    pub elevation: f64,
    pub color: Option<Color>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Fog {
    pub color: Color,
    /// The depth, in cells, at which fog hides half of a surface.
    pub distance: f64,
}

/// The sound that loops behind a level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ambience {
    Wind,
    Halls,
    Silence,
}

/// A named surface: an image that may be animated or glow.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SurfaceSpec {
    /// A file, or a built-in surface.
    pub image: String,
    /// Animation frames, side by side in the image.
    pub frames: Option<u32>,
    pub fps: Option<f64>,
    /// The least light that it shows, from 0 to 1.
    pub glow: Option<f64>,
    /// On a wall, the texels brighter than this, from 0 to 1, shine whatever the light: panes, runes, embers.
    pub highlights: Option<f64>,
    /// Other pictures, which take the image's place on half of the tiles.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub variants: Vec<String>,
    /// See-through pictures, one of which lies over about one tile in three.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub decals: Vec<String>,
}

/// A named sprite: frames run left to right in the image, and sides top to bottom.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SpriteSpec {
    pub image: String,
    /// In cells. The width follows from the picture's shape.
    pub height: Option<f64>,
    pub frames: Option<u32>,
    pub sides: Option<u32>,
    pub fps: Option<f64>,
    pub glow: Option<f64>,
    /// The circle that blocks walkers.
    pub radius: Option<f64>,
    pub light: Option<SpriteLight>,
}

/// The light that a sprite sheds wherever it stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SpriteLight {
    pub color: Option<Color>,
    pub radius: Option<f64>,
    pub intensity: Option<f64>,
    /// Above the sprite's base.
    pub height: Option<f64>,
    pub flicker: Option<f64>,
}

/// Two wall faces joined, so that what enters one leaves by the other.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PortalSpec {
    pub from: PortalEnd,
    pub to: PortalEnd,
    /// A see-through surface laid over both openings.
    pub frame: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PortalEnd {
    pub cell: IVec2,
    pub face: Face,
    #[serde(default, skip_serializing_if = "is_ground")]
    pub storey: u8,
}

impl PortalEnd {
    /// The cell from which the portal is seen and entered.
    pub fn front(self) -> IVec2 {
        self.cell.saturating_add(self.face.outward())
    }
}

/// A side of a cell. A ray travelling east hits a `West` face.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Face {
    East,
    South,
    West,
    North,
}

impl Face {
    pub const ALL: [Self; 4] = [Self::East, Self::South, Self::West, Self::North];

    /// The step from a cell to its neighbour on this side.
    pub fn outward(self) -> IVec2 {
        // Borrowed, so that the table is not built afresh on every call.
        (const { &[IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y] })[self as usize]
    }

    pub fn normal(self) -> DVec2 {
        self.outward().as_dvec2()
    }

    pub fn opposite(self) -> Self {
        Self::ALL[(self as usize + 2) % 4]
    }

    /// The face whose normal is nearest to `direction`.
    pub fn towards(direction: DVec2) -> Self {
        match direction.x.abs() >= direction.y.abs() {
            true if direction.x > 0.0 => Self::East,
            true => Self::West,
            false if direction.y > 0.0 => Self::South,
            false => Self::North,
        }
    }

    pub fn name(self) -> &'static str {
        ["east", "south", "west", "north"][self as usize]
    }
}

/// Every cell of a rectangle, both corners included, row by row.
pub fn cells_between(first: IVec2, last: IVec2) -> impl Iterator<Item = IVec2> {
    (first.y..=last.y).flat_map(move |y| (first.x..=last.x).map(move |x| IVec2::new(x, y)))
}
