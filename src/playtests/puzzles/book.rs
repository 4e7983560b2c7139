//! The puzzles of a level, as tests/puzzles/NAME.ron lists them in the order of play.

use std::fs;

use glam::{DVec2, IVec2};
use serde::Deserialize;

use crate::{
    level::{Face, parse},
    world::centre_of,
};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Puzzle {
    /// The name that is powered once it is solved.
    pub name: String,
    /// The name of the door or lift that bars the way to the exit until then, if that is another.
    pub bars: Option<String>,
    /// Two corner cells. Its pieces are the levers, and the optics that can be moved, between them on any storey.
    pub within: (IVec2, IVec2),
    /// What a player would do first, which must not work.
    pub first_try: Vec<Move>,
    /// As short as any.
    pub solution: Vec<Move>,
}

/// A storey, a column and a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
#[serde(from = "(u8, i32, i32)")]
pub struct Site(pub u8, pub i32, pub i32);

impl From<(u8, i32, i32)> for Site {
    fn from((storey, x, y): (u8, i32, i32)) -> Self {
        Self(storey, x, y)
    }
}

impl Site {
    pub fn cell(self) -> IVec2 {
        IVec2::new(self.1, self.2)
    }

    pub fn centre(self) -> DVec2 {
        centre_of(self.cell())
    }

    pub fn beside(self, face: Face) -> Self {
        Self(self.0, self.1 + face.outward().x, self.2 + face.outward().y)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
pub enum Move {
    /// An optic, by a quarter turn.
    Turn(Site),
    /// A pane to a socket, where it is set down with this facing, from 0 up to 180.
    Carry(Site, Site, u16),
    Push(Site, Face),
    /// A lever.
    Pull(Site),
}

pub fn read(level: &str) -> Result<Vec<Puzzle>, String> {
    let path = format!("tests/puzzles/{level}.ron");
    let text = fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?;
    parse::options().from_str(&text).map_err(|error| format!("{path}:{error}"))
}
