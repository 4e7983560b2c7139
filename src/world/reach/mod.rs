//! Whether the player can get to each exit and key.
//!
//! A warning must be right, so every doubt goes the player's way: jumps are perfect, props and pillars can be squeezed
//! past, a switch can be left either way, areas, receivers and `logic` power their names, and a shot
//! finds anything that the air leads to.

mod locks;
mod pushwalls;
mod search;
mod terrain;

use super::{TileKind, World, cell_of};
use crate::level::{LevelFile, Place, Problem, things::Thing};
use search::Search;

/// What to call a thing that a level cannot do without.
fn goal_name(thing: &Thing, world: &World) -> Option<String> {
    match thing {
        Thing::Exit(_) => Some("exit".into()),
        Thing::Pickup(_) => Some(format!("{} key", thing.key(&world.art.kinds)?)),
        _ => None,
    }
}

/// A warning for each exit and key that cannot be reached from the start.
pub fn out_of_reach(file: &LevelFile, world: &World) -> Vec<Problem> {
    // One that is in a wall or off the map has a warning already.
    let is_buried = |thing: &Thing| {
        let tile = world.tile_on(thing.storey(), cell_of(thing.at()));
        matches!(tile.kind, TileKind::Void | TileKind::Block { height: None })
    };
    let goals =
        file.things.iter().enumerate().filter(|(_, thing)| goal_name(thing, world).is_some() && !is_buried(thing));
    let goals: Vec<usize> = goals.map(|(index, _)| index).collect();
    if goals.is_empty() {
        return Vec::new();
    }
    let Some(locks) = Search::new(file, world).run(&goals) else { return Vec::new() };
    let help = match locks.still_needed() {
        needed if needed.is_empty() => "walls, drops or ledges are in the way: a jump gets up about 0.5".into(),
        needed => format!("the player comes to what needs {}, and cannot open it", needed.join(" or ")),
    };
    let warning = |index: usize| {
        let thing = &file.things[index];
        let message = format!("this {} cannot be reached from the start", goal_name(thing, world)?);
        Some(Problem::warning(Place::field("things").index(index), message).help(&help).in_cell(cell_of(thing.at())))
    };
    goals.into_iter().filter(|&index| !locks.has(index)).filter_map(warning).collect()
}
