//! Which version of the format a level needs.

use super::{
    LevelFile, Place, Problem,
    things::Thing,
    tiles::{Door, Open, TileSpec},
};

/// The version that generated and imported levels are written in, as they need nothing newer.
pub const FIRST_VERSION: u32 = 1;
/// The newest version that this release reads.
pub const VERSION: u32 = 2;

impl LevelFile {
    /// Raises `version` if the level uses something that its version lacks.
    pub fn raise_version(&mut self) {
        if self.first_use_of_version_2().is_some() {
            self.version = self.version.max(2);
        }
    }

    /// An error if the level uses something that its version lacks.
    pub fn check_version(&self) -> Option<Problem> {
        if self.version >= 2 {
            return None;
        }
        let (place, what) = self.first_use_of_version_2()?;
        let problem = Problem::error(place, format!("{what} needs version 2 of the format"));
        Some(problem.help("write `version: 2` at the top of the level"))
    }

    fn first_use_of_version_2(&self) -> Option<(Place, &'static str)> {
        const QUOTED_KIND: &str = "a kind in quotes";
        let fields = [
            (!self.include.is_empty(), Place::field("include"), "`include`"),
            (!self.kinds.is_empty(), Place::field("kinds"), "`kinds`"),
            (!self.logic.is_empty(), Place::field("logic"), "`logic`"),
            (self.player.weapons.is_some(), Place::field("player").key("weapons"), "`weapons`"),
            (!self.storeys.is_empty(), Place::field("storeys"), "`storeys`"),
            (self.epilogue.is_some(), Place::field("epilogue"), "`epilogue`"),
            (self.sun.is_some(), Place::field("sun"), "`sun`"),
        ];
        if let Some((_, place, what)) = fields.into_iter().find(|(is_used, ..)| *is_used) {
            return Some((place, what));
        }
        for (name, surface) in &self.surfaces {
            let lists = [("variants", "`variants`", &surface.variants), ("decals", "`decals`", &surface.decals)];
            if let Some((field, what, _)) = lists.into_iter().find(|(.., list)| !list.is_empty()) {
                return Some((Place::field("surfaces").key(name).key(field), what));
            }
        }
        for (character, tile) in &self.legend {
            let (field, what) = match tile {
                TileSpec::Door(Door { key: Some(key), .. }) if key.is_quoted() => ("key", QUOTED_KIND),
                TileSpec::Open(Open { slope: Some(_), .. }) => ("slope", "`slope`"),
                TileSpec::Open(Open { ceiling_slope: Some(_), .. }) => ("ceiling_slope", "`ceiling_slope`"),
                TileSpec::Open(Open { thickness: Some(_), .. }) => ("thickness", "`thickness`"),
                TileSpec::Open(Open { underside: Some(_), .. }) => ("underside", "`underside`"),
                TileSpec::Open(Open { reflects: Some(_), .. }) => ("reflects", "`reflects`"),
                TileSpec::Open(Open { ripples: Some(_), .. }) => ("ripples", "`ripples`"),
                TileSpec::Open(Open { depth: Some(_), .. }) => ("depth", "`depth`"),
                _ => continue,
            };
            return Some((Place::field("legend").key(character).key(field), what));
        }
        if self.player.storey != 0 {
            return Some((Place::field("player").key("storey"), "`storey`"));
        }
        if let Some(index) = self.portals.iter().position(|portal| portal.from.storey != 0 || portal.to.storey != 0) {
            return Some((Place::field("portals").index(index), "`storey`"));
        }
        self.things.iter().enumerate().find_map(|(index, thing)| {
            let place = || Place::field("things").index(index);
            match thing {
                Thing::Area(_) => Some((place(), "`Area`")),
                Thing::Marker(_) => Some((place(), "`Marker`")),
                Thing::Optic(_) => Some((place(), "`Optic`")),
                Thing::Checkpoint(_) => Some((place(), "`Checkpoint`")),
                _ if thing.when().is_some() => Some((place().key("when"), "`when`")),
                Thing::Prop(_) | Thing::Light(_) if thing.until().is_some() => Some((place().key("until"), "`until`")),
                Thing::Prop(prop) if prop.sound.is_some() => Some((place().key("sound"), "`sound`")),
                Thing::Pickup(pickup) if pickup.kind.is_quoted() => Some((place().key("kind"), QUOTED_KIND)),
                Thing::Enemy(enemy) if enemy.kind.is_quoted() => Some((place().key("kind"), QUOTED_KIND)),
                Thing::Enemy(enemy) if !enemy.path.is_empty() => Some((place().key("path"), "an enemy's `path`")),
                _ if thing.storey() != 0 => Some((place().key("storey"), "`storey`")),
                _ if !thing.components().is_empty() => Some((place().key("components"), "`components`")),
                _ => None,
            }
        })
    }
}
