//! Which of a level's hints applies where the player stands.

use glam::DVec2;

use super::{Arena, mechanisms::Mechanism};
use crate::level::things::{Hint, Thing};

const USUAL_RADIUS: f64 = 1.5;

/// The hint whose circle `at` is deepest inside, and how deep in cells. Those whose puzzle is solved do not count.
pub fn hint_at<'a, 'm>(
    arena: &'a Arena,
    mechanisms: impl IntoIterator<Item = &'m Mechanism> + Copy,
    at: DVec2,
) -> Option<(&'a Hint, f64)> {
    let is_solved = |hint: &Hint| {
        let is_named = |mechanism: &Mechanism| arena.world.parts[mechanism.part].name == hint.until;
        hint.until.is_some() && mechanisms.into_iter().any(|mechanism| mechanism.is_active && is_named(mechanism))
    };
    let depth = |thing: &'a Thing| match thing {
        Thing::Hint(hint) => Some((hint, hint.radius.unwrap_or(USUAL_RADIUS) - hint.at.distance(at))),
        _ => None,
    };
    let hints = arena.level.file.things.iter().filter_map(depth);
    hints.filter(|&(hint, depth)| depth > 0.0 && !is_solved(hint)).max_by(|one, other| one.1.total_cmp(&other.1))
}
