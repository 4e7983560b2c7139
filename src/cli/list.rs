//! `rayhold list`

use clap::ValueEnum;

use super::Failure;
use crate::level::{
    Document, Origin,
    kinds::{BuiltInName, Kinds},
    library,
    optics::OpticKind,
    things::{Foe, Item},
};

/// Name the built-in levels, surfaces, skies, sprites, things, kinds and sounds
#[derive(clap::Args)]
pub struct Args {
    /// Only this kind, one name a line
    kind: Option<Kind>,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Kind {
    Levels,
    Surfaces,
    Skies,
    Sprites,
    Things,
    Kinds,
    Sounds,
}

fn names(kind: Kind) -> Vec<String> {
    let owned = |names: Vec<&str>| names.into_iter().map(String::from).collect();
    match kind {
        Kind::Levels => owned(library::level_names()),
        Kind::Surfaces => owned(library::surface_names().filter(|name| !library::is_sky(name)).collect()),
        Kind::Skies => owned(library::surface_names().filter(|name| library::is_sky(name)).collect()),
        Kind::Sprites => library::SPRITES.keys().cloned().collect(),
        Kind::Things => {
            let plain = ["Prop", "Light", "Lever", "Crystal", "Exit", "Secret", "Hint", "Area", "Marker", "Checkpoint"];
            let optics = OpticKind::ALL.map(|kind| format!("Optic(kind: {kind:?})"));
            let pickups = Item::ALL.iter().map(|item| format!("Pickup(kind: {item:?})"));
            let enemies = Foe::ALL.iter().map(|foe| format!("Enemy(kind: {foe:?})"));
            plain.map(String::from).into_iter().chain(pickups).chain(enemies).chain(optics).collect()
        }
        Kind::Sounds => owned(library::sound_names().collect()),
        Kind::Kinds => {
            let kinds = Kinds::built_in();
            let named =
                |what: &str, names: Vec<&String>| Vec::from_iter(names.iter().map(|name| format!("{what} {name}")));
            [
                named("Enemy", kinds.enemies.keys().collect()),
                named("Weapon", kinds.weapons.keys().collect()),
                named("Shot", kinds.shots.keys().collect()),
                named("Pickup", kinds.pickups.keys().collect()),
                named("Key", kinds.keys.keys().collect()),
            ]
            .concat()
        }
    }
}

fn title(level: &str) -> String {
    let document = Document::parse(&Origin::BuiltIn(level.into()), library::level(level).unwrap_or_default());
    document.file.map(|file| file.name).unwrap_or_default()
}

pub fn run(args: &Args) -> Result<(), Failure> {
    if let Some(kind) = args.kind {
        return super::print(names(kind).join("\n"));
    }
    let section = |&kind: &Kind| {
        let lines: Vec<String> = match kind {
            Kind::Levels => names(kind).iter().map(|name| format!("{name:<20}{}", title(name))).collect(),
            _ => names(kind).chunks(4).map(|row| row.iter().map(|name| format!("{name:<26}")).collect()).collect(),
        };
        format!("{kind:?}:\n{}", lines.iter().map(|line| format!("  {}\n", line.trim_end())).collect::<String>())
    };
    super::print(Kind::value_variants().iter().map(section).collect::<Vec<_>>().join("\n").trim_end())
}
