//! What lies on each shelf. The standard entries come first and never move, and a level's own follow in its order.

use std::collections::BTreeMap;

use bevy::math::DVec2;

use super::Shelf;
use crate::{
    editor::{
        state::Survey,
        symbols,
        tools::{Brush, Tool},
    },
    level::{
        Face, LevelFile,
        edit::{building::Piece, names::Role},
        kinds::{KindName, KindSpec, Kinds},
        library,
        optics::{Optic, OpticKind},
        text,
        things::{Area, Crystal, Enemy, Hint, Lever, Light, Marker, Pickup, Prop, Spot, Thing},
        tiles::{Door, TileSpec},
    },
};

pub const PIECES: [(&str, Piece); 13] = [
    ("Wall", Piece::Wall),
    ("Floor", Piece::Floor),
    ("Outdoors", Piece::Yard),
    ("Step", Piece::Step),
    ("Lift", Piece::Lift),
    ("Mirror", Piece::Mirror),
    ("Thin mirror", Piece::ThinMirror),
    ("Thin wall", Piece::ThinWall),
    ("Grate", Piece::Grate),
    ("Glass", Piece::Glass),
    ("Pillar", Piece::Pillar),
    ("Pushwall", Piece::Pushwall),
    ("Door", Piece::Door(None)),
];

#[derive(Clone, Debug, PartialEq)]
pub enum Choice {
    Brush(Brush),
    Tool(Tool),
    /// One of the level's own definitions.
    Own(Role, String),
}

/// What an entry's swatch shows.
pub enum Look {
    Tile(TileSpec),
    Surface(String),
    Sprite(String),
    Thing(Thing),
    Start,
    Sign(&'static str),
}

pub struct Entry {
    pub label: String,
    /// More words that a search finds it by.
    pub keywords: String,
    pub look: Look,
    pub choice: Choice,
}

impl Entry {
    fn new(label: &str, keywords: &str, look: Look, choice: Choice) -> Self {
        Self { label: label.replace('_', " "), keywords: keywords.replace('_', " "), look, choice }
    }

    fn of_thing(keywords: &str, thing: Thing) -> Self {
        Self::new(
            &symbols::thing_name(&thing),
            keywords,
            Look::Thing(thing.clone()),
            Choice::Brush(Brush::Thing(thing.into())),
        )
    }

    fn of_surface(name: &str) -> Self {
        Self::new(name, "surface texture", Look::Surface(name.into()), Choice::Brush(Brush::Surface(name.into())))
    }

    /// `wanted` is in small letters.
    pub fn matches(&self, wanted: &str) -> bool {
        let words = format!("{} {}", self.label, self.keywords).to_lowercase();
        wanted.split_whitespace().all(|word| words.contains(word))
    }
}

type Group = (&'static str, Vec<Entry>);

pub fn on(shelf: Shelf, file: &LevelFile, survey: &Survey, kinds: &Kinds) -> Vec<Group> {
    match shelf {
        Shelf::Tiles => {
            let [steps, others] = [true, false].map(|are_steps| legend(file, survey, are_steps));
            vec![
                ("Build", standard_tiles(survey, kinds)),
                ("This level's tiles", others),
                ("Its steps and slopes", steps),
            ]
        }
        Shelf::Things => things(file, kinds),
        Shelf::Surfaces => {
            let built_in =
                library::surface_names().filter(|name| !library::is_sky(name) && !file.surfaces.contains_key(*name));
            let own = file.surfaces.keys().map(|name| Entry::of_surface(name));
            vec![
                ("This level's surfaces", own.collect()),
                ("Built-in surfaces", built_in.map(Entry::of_surface).collect()),
            ]
        }
        Shelf::Own => own(file, kinds),
    }
}

/// The built-in names, and then the level's.
fn built_in_first<T>(all: &BTreeMap<String, T>) -> Vec<&String> {
    let mut names: Vec<_> = all.keys().collect();
    names.sort_by_key(|name| !Kinds::built_in().has(name));
    names
}

fn standard_tiles(survey: &Survey, kinds: &Kinds) -> Vec<Entry> {
    let piece = |label: &str, piece: Piece, sample| {
        Entry::new(label, "tile", Look::Tile(sample), Choice::Brush(Brush::Piece(piece)))
    };
    let pieces = PIECES.into_iter().zip(&survey.samples).map(|((label, it), sample)| piece(label, it, sample.clone()));
    let locked = built_in_first(&kinds.keys).into_iter().map(|key| {
        let door = TileSpec::Door(Door { key: Some(KindName::new(key)), ..Door::default() });
        let label = format!("{} door", text::capitalised(key));
        Entry { keywords: "locked keyed".into(), ..piece(&label, Piece::Door(Some(key.clone())), door) }
    });
    let others = [
        Entry::new("Room", "", Look::Sign("◻"), Choice::Tool(Tool::Room)),
        Entry::new("Stairs", "steps", Look::Sign("⬈"), Choice::Tool(Tool::Stair)),
        Entry::new("Portal", "link wire teleport", Look::Surface("portal_frame".into()), Choice::Tool(Tool::Link)),
        Entry::new("Erase", "void delete", Look::Sign("🗙"), Choice::Brush(Brush::Eraser)),
    ];
    others.into_iter().chain(pieces).chain(locked).collect()
}

/// Floors that are raised, sunk or sloped come apart from the rest, as one stair makes many.
fn legend(file: &LevelFile, survey: &Survey, are_steps: bool) -> Vec<Entry> {
    let is_step = |tile: &TileSpec| matches!(tile, TileSpec::Open(open) if open.heights().0 != 0.0 || open.has_slope());
    let entry = |&key: &char| {
        let tile = file.legend.get(&key).filter(|tile| is_step(tile) == are_steps)?;
        let label = match tile {
            TileSpec::Wall(wall) => {
                Face::ALL.into_iter().find_map(|face| wall.face(face).as_deref()).unwrap_or(tile.main_surface())
            }
            TileSpec::Mirror(_) => "mirror",
            _ => tile.main_surface(),
        };
        let label = tile.name().unwrap_or(label).rsplit('/').next().unwrap_or_default();
        Some(Entry::new(label, &symbols::describe(tile), Look::Tile(tile.clone()), Choice::Brush(Brush::Tile(key))))
    };
    survey.legend_order.iter().filter_map(entry).collect()
}

pub fn enemy(name: &str) -> Thing {
    Thing::Enemy(Enemy::new(KindName::new(name), DVec2::ZERO))
}

pub fn pickup(name: &str) -> Thing {
    Thing::Pickup(Pickup::new(KindName::new(name), DVec2::ZERO))
}

pub fn prop(name: &str) -> Thing {
    Thing::Prop(Prop { sprite: name.into(), ..Prop::default() })
}

fn things(file: &LevelFile, kinds: &Kinds) -> Vec<Group> {
    let devices = [
        Thing::Light(Light::default()),
        Thing::Exit(Spot::default()),
        Thing::Lever(Lever::default()),
        Thing::Crystal(Crystal::default()),
        Thing::Secret(Spot::default()),
        Thing::Hint(Hint { text: "Press {use} to open doors".into(), ..Hint::default() }),
        Thing::Area(Area::default()),
        Thing::Marker(Marker::default()),
        Thing::Checkpoint(Spot::default()),
    ];
    let optics = OpticKind::ALL.map(|kind| Entry::of_thing("optic beam", Thing::Optic(Optic::new(kind, DVec2::ZERO))));
    let start = Entry::new("start", "player spawn", Look::Start, Choice::Brush(Brush::Start));
    let devices = devices.into_iter().map(|thing| Entry::of_thing("thing", thing));
    let enemies = built_in_first(&kinds.enemies).into_iter().map(|name| Entry::of_thing("enemy monster", enemy(name)));
    let pickups = built_in_first(&kinds.pickups).into_iter().map(|name| Entry::of_thing("pickup item", pickup(name)));

    // Props are the sprites that stand about: solid or shining, and not already something else.
    let is_device = |name: &str| {
        ["lever", "crystal", "emitter", "receiver", "periscope"].iter().any(|device| name.starts_with(device))
    };
    let stands =
        library::SPRITES.iter().filter(|(name, it)| (it.radius.is_some() || it.light.is_some()) && !is_device(name));
    let built_in =
        stands.map(|(name, it)| Entry::of_thing(if it.light.is_some() { "prop light" } else { "prop" }, prop(name)));
    let own = file.sprites.keys().map(|name| Entry::of_thing("prop sprite", prop(name)));
    vec![
        ("Devices", [start].into_iter().chain(devices).collect()),
        ("Enemies", enemies.collect()),
        ("Pickups", pickups.collect()),
        ("Props", built_in.chain(own).collect()),
        ("Optics", optics.into()),
    ]
}

fn own(file: &LevelFile, kinds: &Kinds) -> Vec<Group> {
    let entry = |role, name: &String, look| Entry::new(name, "", look, Choice::Own(role, name.clone()));
    let kind = |(name, spec): (&String, &KindSpec)| {
        let sprite = match spec {
            KindSpec::Enemy(_) => kinds.enemies.get(name).map(|kind| &kind.sprites.idle),
            KindSpec::Pickup(_) => kinds.pickups.get(name).map(|kind| &kind.sprite),
            KindSpec::Weapon(_) => kinds.weapons.get(name).and_then(|kind| kind.held.as_ref()),
            KindSpec::Shot(_) => kinds.shots.get(name).map(|kind| &kind.sprite),
            KindSpec::Key(_) => kinds.keys.get(name).map(|kind| &kind.icon),
        };
        entry(Role::Kind, name, sprite.cloned().map_or(Look::Sign("?"), Look::Sprite))
    };
    vec![
        (
            "Surfaces",
            file.surfaces.keys().map(|name| entry(Role::Surface, name, Look::Surface(name.clone()))).collect(),
        ),
        ("Sprites", file.sprites.keys().map(|name| entry(Role::Sprite, name, Look::Sprite(name.clone()))).collect()),
        ("Kinds", file.kinds.iter().map(kind).collect()),
    ]
}
