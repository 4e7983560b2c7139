//! Follows each `like` to make whole kinds of what a file states.

use std::collections::BTreeMap;

use super::{KindSpec, KindSpecs, Kinds};
use crate::level::{Place, Problem};

/// A kind as a file states it.
pub trait Spec {
    type Kind: Clone + Default;

    fn like(&self) -> Option<&str>;

    /// Sets the fields that it gives.
    fn apply_to(&self, kind: &mut Self::Kind);
}

/// Adds a file's kinds. One whose `like` leads nowhere is added too, so that its uses are not reported as well.
pub fn all(kinds: &mut Kinds, specs: &KindSpecs, place: &Place) -> Vec<Problem> {
    let mut enemies = BTreeMap::new();
    let mut weapons = BTreeMap::new();
    let mut shots = BTreeMap::new();
    let mut pickups = BTreeMap::new();
    let mut keys = BTreeMap::new();
    for (name, spec) in specs {
        let name = name.as_str();
        match spec {
            KindSpec::Enemy(spec) => _ = enemies.insert(name, &**spec),
            KindSpec::Weapon(spec) => _ = weapons.insert(name, spec),
            KindSpec::Shot(spec) => _ = shots.insert(name, spec),
            KindSpec::Pickup(spec) => _ = pickups.insert(name, spec),
            KindSpec::Key(spec) => _ = keys.insert(name, spec),
        }
    }
    [
        resolve("enemy", &mut kinds.enemies, &enemies, place),
        resolve("weapon", &mut kinds.weapons, &weapons, place),
        resolve("shot", &mut kinds.shots, &shots, place),
        resolve("pickup", &mut kinds.pickups, &pickups, place),
        resolve("key", &mut kinds.keys, &keys, place),
    ]
    .concat()
}

fn resolve<S: Spec>(
    noun: &str,
    kinds: &mut BTreeMap<String, S::Kind>,
    specs: &BTreeMap<&str, &S>,
    place: &Place,
) -> Vec<Problem> {
    let mut problems = Vec::new();
    let mut resolved = Vec::new();
    for (&name, &spec) in specs {
        // From this kind back to the first that does not copy another of this file.
        let mut chain = vec![spec];
        let mut oldest = name;
        while let Some(like) = specs[oldest].like()
            && like != oldest
            && let Some(&parent) = specs.get(like)
            && chain.len() <= specs.len()
        {
            chain.push(parent);
            oldest = like;
        }

        let like_place = place.key(name).key("like");
        let base = specs[oldest].like();
        if chain.len() > specs.len() {
            problems.push(Problem::error(like_place, format!("the `like` of `{name}` goes round in a circle")));
        } else if let Some(base) = base
            && oldest == name
            && !kinds.contains_key(base)
        {
            let others = kinds.keys().map(String::as_str).chain(specs.keys().copied()).filter(|other| *other != name);
            problems.push(Problem::error(like_place, format!("unknown {noun} `{base}`")).suggest(base, others));
        }

        let mut kind = base.and_then(|base| kinds.get(base)).cloned().unwrap_or_default();
        for spec in chain.iter().rev() {
            spec.apply_to(&mut kind);
        }
        resolved.push((name.to_owned(), kind));
    }
    kinds.extend(resolved);
    problems
}
