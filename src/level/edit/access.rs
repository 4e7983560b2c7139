//! Write access to the fields that several kinds of thing or tile have.

use glam::DVec2;

use crate::level::{
    Face,
    optics::{Optic, OpticKind},
    things::{Area, Components, Crystal, Enemy, Lever, Light, Marker, Prop, Thing},
    tiles::{Along, Door, Mirror, Open, Pillar, Pushwall, TileSpec, Wall},
};

/// A field that every thing has.
macro_rules! common {
    ($thing:expr, $field:ident) => {
        match $thing {
            Thing::Prop(it) => &mut it.$field,
            Thing::Light(it) => &mut it.$field,
            Thing::Pickup(it) => &mut it.$field,
            Thing::Enemy(it) => &mut it.$field,
            Thing::Lever(it) => &mut it.$field,
            Thing::Crystal(it) => &mut it.$field,
            Thing::Exit(it) | Thing::Secret(it) | Thing::Checkpoint(it) => &mut it.$field,
            Thing::Hint(it) => &mut it.$field,
            Thing::Area(it) => &mut it.$field,
            Thing::Optic(it) => &mut it.$field,
            Thing::Marker(it) => &mut it.$field,
        }
    };
}

impl Thing {
    pub fn at_mut(&mut self) -> &mut DVec2 {
        common!(self, at)
    }

    pub fn storey_mut(&mut self) -> &mut u8 {
        common!(self, storey)
    }

    pub fn components_mut(&mut self) -> &mut Components {
        common!(self, components)
    }

    pub fn path_mut(&mut self) -> Option<&mut Vec<DVec2>> {
        match self {
            Self::Light(Light { path, .. }) | Self::Enemy(Enemy { path, .. }) => Some(path),
            _ => None,
        }
    }

    pub fn facing_mut(&mut self) -> Option<&mut Option<f64>> {
        match self {
            Self::Prop(Prop { facing, .. })
            | Self::Enemy(Enemy { facing, .. })
            | Self::Lever(Lever { facing, .. })
            | Self::Optic(Optic { facing, .. })
            | Self::Marker(Marker { facing, .. }) => Some(facing),
            _ => None,
        }
    }

    pub fn targets_mut(&mut self) -> Option<&mut Vec<String>> {
        match self {
            Self::Enemy(Enemy { targets, .. })
            | Self::Lever(Lever { targets, .. })
            | Self::Crystal(Crystal { targets, .. })
            | Self::Optic(Optic { kind: OpticKind::Receiver, targets, .. })
            | Self::Area(Area { targets, .. }) => Some(targets),
            _ => None,
        }
    }

    /// Every name of the wiring that it powers or heeds.
    pub fn wires_mut(&mut self) -> Vec<&mut String> {
        match self {
            Self::Prop(Prop { when, until, .. }) | Self::Light(Light { when, until, .. }) => {
                when.iter_mut().chain(until).collect()
            }
            Self::Optic(Optic { when, targets, .. }) => when.iter_mut().chain(targets).collect(),
            Self::Hint(hint) => hint.until.iter_mut().collect(),
            other => other.targets_mut().into_iter().flatten().collect(),
        }
    }
}

impl Wall {
    pub fn face_mut(&mut self, face: Face) -> &mut Option<String> {
        match face {
            Face::East => &mut self.east,
            Face::South => &mut self.south,
            Face::West => &mut self.west,
            Face::North => &mut self.north,
        }
    }
}

impl TileSpec {
    pub fn name_mut(&mut self) -> Option<&mut Option<String>> {
        match self {
            Self::Door(Door { name, .. }) | Self::Mirror(Mirror { name, along: Some(_), .. }) => Some(name),
            Self::Open(Open { lift, .. }) => lift.as_mut().map(|lift| &mut lift.name),
            _ => None,
        }
    }

    /// `None` for a tile that does not stand on a floor.
    pub fn on_mut(&mut self) -> Option<&mut Option<char>> {
        match self {
            Self::Wall(_) | Self::Open(_) => None,
            Self::Door(Door { on, .. })
            | Self::Mirror(Mirror { on, .. })
            | Self::Pillar(Pillar { on, .. })
            | Self::Pushwall(Pushwall { on, .. }) => Some(on),
            Self::Thin(panel) | Self::Grate(panel) | Self::Glass(panel) => Some(&mut panel.on),
        }
    }

    pub fn height_mut(&mut self) -> Option<&mut Option<f64>> {
        match self {
            Self::Open(_) | Self::Pushwall(_) => None,
            Self::Wall(Wall { height, .. })
            | Self::Door(Door { height, .. })
            | Self::Mirror(Mirror { height, .. })
            | Self::Pillar(Pillar { height, .. }) => Some(height),
            Self::Thin(panel) | Self::Grate(panel) | Self::Glass(panel) => Some(&mut panel.height),
        }
    }

    pub fn along_mut(&mut self) -> Option<&mut Along> {
        match self {
            Self::Door(Door { along, .. }) | Self::Mirror(Mirror { along, .. }) => along.as_mut(),
            Self::Thin(panel) | Self::Grate(panel) | Self::Glass(panel) => panel.along.as_mut(),
            _ => None,
        }
    }

    /// Every field that holds a surface, the main one first.
    pub fn surfaces_mut(&mut self) -> Vec<&mut Option<String>> {
        match self {
            Self::Wall(Wall { texture, north, south, east, west, top, above, .. }) => {
                vec![texture, north, south, east, west, top, above]
            }
            Self::Open(Open { floor, ceiling, side, above, underside, .. }) => {
                vec![floor, ceiling, side, above, underside]
            }
            Self::Door(Door { texture, above, .. }) => vec![texture, above],
            Self::Mirror(Mirror { frame, above, .. }) => vec![frame, above],
            Self::Thin(panel) | Self::Grate(panel) | Self::Glass(panel) => vec![&mut panel.texture],
            Self::Pillar(Pillar { texture, .. }) | Self::Pushwall(Pushwall { texture, .. }) => vec![texture],
        }
    }
}
