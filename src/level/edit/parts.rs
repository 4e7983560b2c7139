//! The parts of a cell that one can point at, and their surfaces.

use super::{map::Characters, shapes::Region};
use crate::level::{
    Face, LevelFile,
    tiles::{Open, TileSpec},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// What a plan shows: the floor of an open cell, and all of any other tile.
    Whole,
    Floor,
    Ceiling,
    /// The step up to a floor.
    Side,
    /// A lintel, or the wall over a face that shows once.
    Above,
    Underside,
    Top,
    Face(Face),
}

impl Part {
    /// Whether, in the cell of a door or a pillar, it belongs to the ground that stands there.
    pub fn is_of_ground(self) -> bool {
        matches!(self, Self::Floor | Self::Ceiling | Self::Side | Self::Underside)
    }

    pub fn name(self) -> String {
        match self {
            Self::Whole => "cell".into(),
            Self::Above => "lintel".into(),
            Self::Face(face) => format!("{} face", face.name()),
            _ => format!("{self:?}").to_lowercase(),
        }
    }
}

impl TileSpec {
    /// The surface that a part shows, where the tile alone decides that.
    pub fn surface_of(&self, part: Part) -> Option<&str> {
        let given = match (self, part) {
            (Self::Open(open), Part::Ceiling) => return open.ceiling.as_deref(),
            (Self::Open(open), Part::Above) => return open.above.as_deref(),
            (Self::Door(door), Part::Above) => return door.above.as_deref(),
            (Self::Mirror(mirror), Part::Above) => return mirror.above.as_deref(),
            (Self::Open(open), Part::Side) => open.side.as_ref(),
            (Self::Open(open), Part::Underside) => open.underside.as_ref().or(open.side.as_ref()),
            (Self::Wall(wall), Part::Face(face)) => wall.face(face).as_ref(),
            (Self::Wall(wall), Part::Above) => wall.above.as_ref(),
            (Self::Wall(wall), Part::Top | Part::Underside) => wall.top.as_ref().or(wall.above.as_ref()),
            _ => None,
        };
        Some(given.map_or(self.main_surface(), String::as_str))
    }

    pub fn set_surface(&mut self, part: Part, name: &str) {
        if self.surface_of(part) == Some(name) && part != Part::Whole {
            return;
        }
        let is_main = self.main_surface() == name;
        let given = Some(name.to_owned());
        // A part that goes back to the main surface says nothing, and so its tile is the one that it was.
        let unless_main = given.clone().filter(|_| !is_main);
        match (&mut *self, part) {
            (Self::Open(open), Part::Ceiling) => open.ceiling = given,
            (Self::Open(open), Part::Above) => open.above = given,
            (Self::Open(open), Part::Side) => open.side = unless_main,
            (Self::Open(open), Part::Underside) => open.underside = given,
            (Self::Door(door), Part::Above) => door.above = given,
            (Self::Mirror(mirror), Part::Above) => mirror.above = given,
            (Self::Wall(wall), Part::Face(face)) => *wall.face_mut(face) = unless_main,
            (Self::Wall(wall), Part::Above) => wall.above = given,
            (Self::Wall(wall), Part::Top | Part::Underside) => wall.top = given,
            (Self::Wall(wall), _) => {
                Face::ALL.into_iter().for_each(|face| *wall.face_mut(face) = None);
                wall.texture = if is_main { wall.texture.take() } else { given };
            }
            _ if is_main => {}
            _ => *self.surfaces_mut()[0] = given,
        }
    }
}

impl LevelFile {
    pub fn set_surface(&mut self, storey: u8, cells: &Region, part: Part, name: &str) {
        self.change_part(storey, cells, part, |tile| tile.set_surface(part, name));
    }

    /// Changes the tile that a part of each cell belongs to. Under a door or a pillar, that is its ground.
    pub fn change_part(&mut self, storey: u8, cells: &Region, part: Part, change: impl Fn(&mut TileSpec)) {
        if !part.is_of_ground() {
            return self.retile(storey, cells, change);
        }
        let map = Characters::of(self, storey);
        let with_ground = |cell| {
            let tile = self.legend.get(&map.get(cell)).filter(|tile| tile.stands_on_ground())?.clone();
            let mut ground = TileSpec::Open(self.ground(&map, cell)?.clone());
            change(&mut ground);
            Some((cell, tile, ground))
        };
        let standing: Vec<_> = cells.iter().filter_map(with_ground).collect();
        self.retile(storey, cells, |tile| {
            if !tile.stands_on_ground() {
                change(tile);
            }
        });

        let map = Characters::of(self, storey);
        let mut placed = Vec::new();
        for (cell, mut tile, ground) in standing {
            let is_that = |open: &Open| matches!(&ground, TileSpec::Open(wanted) if wanted == open);
            let key = if self.ground_beside(&map, cell).is_some_and(is_that) { None } else { self.key_for(&ground) };
            if let Some(on) = tile.on_mut() {
                *on = key;
            }
            placed.push((cell, tile));
        }
        self.place(storey, placed);
    }
}
