//! A game's own reflected components, as levels and saves write them.

use std::{any::TypeId, collections::BTreeMap};

use bevy_ecs::prelude::*;
use bevy_reflect::{
    ReflectFromReflect, TypeRegistration, TypeRegistry,
    prelude::*,
    serde::{ReflectDeserializerProcessor, TypedReflectDeserializer, TypedReflectSerializer},
};
use ron::value::RawValue;
use serde::de::{DeserializeSeed, Deserializer, Error};

use super::LevelProblem;
use crate::{
    level::{Place, Problem, Report, parse},
    world::Level,
};

/// Gives each thing's entity the components that the level writes on it. One that cannot be made is reported.
pub(super) fn insert(ecs: &mut World, level: &Level, entities: &[Entity]) {
    let registry = ecs.resource::<AppTypeRegistry>().clone();
    let registry = registry.read();
    let types = carried_by(level, &registry);
    let mut problems = Vec::new();
    for (index, (thing, &entity)) in level.file.things.iter().zip(entities).enumerate() {
        for (name, written) in thing.components() {
            let place = Place::field("things").index(index).key("components").key(name);
            let Some(registration) = types.get(name.as_str()).and_then(|&id| registry.get(id)) else {
                problems.push(unknown(name, place, &registry));
                continue;
            };
            match read(written, registration, &registry) {
                Ok(value) => put(ecs, entity, &*value, &registry),
                Err(cause) => problems.push(Problem::error(place, format!("cannot make a `{name}`: {cause}"))),
            }
        }
    }
    if !problems.is_empty() {
        ecs.write_message(LevelProblem(Report::new(&level.origin.to_string(), &level.text, problems)));
    }
}

/// Inserts a component, unless an observer has despawned the entity by now.
pub(super) fn put(ecs: &mut World, entity: Entity, value: &dyn Reflect, registry: &TypeRegistry) {
    if let Some(component) = registry.get_type_data::<ReflectComponent>(value.as_any().type_id())
        && let Ok(mut entity) = ecs.get_entity_mut(entity)
    {
        component.insert(&mut entity, value.as_partial_reflect(), registry);
    }
}

/// The types of the components that a level names, as far as they are registered.
pub(super) fn carried_by<'a>(level: &'a Level, registry: &TypeRegistry) -> BTreeMap<&'a str, TypeId> {
    let mut types = BTreeMap::new();
    for name in level.file.things.iter().flat_map(|thing| thing.components().keys()) {
        types.entry(name.as_str()).or_insert_with(|| match candidates(name, registry)[..] {
            [only] => Some(only.type_id()),
            _ => None,
        });
    }
    types.into_iter().filter_map(|(name, id)| Some((name, id?))).collect()
}

fn crate_of(registration: &TypeRegistration) -> &str {
    registration.type_info().type_path_table().crate_name().unwrap_or_default()
}

pub(super) fn is_ours(registration: &TypeRegistration) -> bool {
    // The tests define types of a game's own inside this crate.
    let is_in_tests = cfg!(test) && registration.type_info().type_path().contains("playtests::");
    crate_of(registration) == env!("CARGO_CRATE_NAME") && !is_in_tests
}

/// The components that a level may carry: all but the engine's, whose rules a level must not be able to break.
fn allowed(registry: &TypeRegistry) -> impl Iterator<Item = &TypeRegistration> {
    registry.iter().filter(|it| it.contains::<ReflectComponent>() && !it.contains::<ReflectResource>() && !is_ours(it))
}

/// The components that a name could mean. A game's own `Camera` or `Node` goes before Bevy's.
fn candidates<'a>(name: &str, registry: &'a TypeRegistry) -> Vec<&'a TypeRegistration> {
    let is_named = |registration: &&TypeRegistration| {
        let paths = registration.type_info().type_path_table();
        paths.short_path() == name || paths.path() == name
    };
    let (bevys, own): (Vec<_>, Vec<_>) =
        allowed(registry).filter(is_named).partition(|registration| crate_of(registration).starts_with("bevy_"));
    if own.is_empty() { bevys } else { own }
}

fn unknown(name: &str, place: Place, registry: &TypeRegistry) -> Problem {
    let mut paths: Vec<_> = candidates(name, registry).iter().map(|it| it.type_info().type_path()).collect();
    if paths.len() > 1 {
        paths.sort_unstable();
        let problem = Problem::error(place, format!("several components are called `{name}`"));
        return problem.help(format!("write one of {}", paths.join(", ")));
    }
    let own = allowed(registry).filter(|registration| !crate_of(registration).starts_with("bevy_"));
    let names = own.map(|registration| registration.type_info().type_path_table().short_path());
    let problem = Problem::error(place, format!("unknown component `{name}`")).suggest(name, names);
    let how = "a component needs `#[derive(Reflect)]`, `#[reflect(Component)]` and `app.register_type`";
    let help = problem.help.as_ref().map_or(how.into(), |nearest| format!("{nearest}\n{how}"));
    problem.help(help)
}

/// Makes a value of a registered type from its RON.
pub(super) fn read(
    written: &RawValue,
    registration: &TypeRegistration,
    registry: &TypeRegistry,
) -> Result<Box<dyn Reflect>, String> {
    let mut check = NoFieldMissing::default();
    let seed = TypedReflectDeserializer::with_processor(registration, registry, &mut check);
    let given = parse::options().from_str_seed(written.get_ron(), seed).map_err(|error| error.code.to_string())?;
    given.try_into_reflect().map_err(|_| "the type does not reflect `FromReflect`".into())
}

/// Refuses a value that lacks a field, at any depth. Bevy would quietly put its parent's default in its place.
#[derive(Default)]
struct NoFieldMissing {
    /// Bevy offers each value here before it reads it, and so offers again the one that is handed back to it.
    is_handing_back: bool,
}

impl ReflectDeserializerProcessor for NoFieldMissing {
    fn try_deserialize<'de, D: Deserializer<'de>>(
        &mut self,
        registration: &TypeRegistration,
        registry: &TypeRegistry,
        deserializer: D,
    ) -> Result<Result<Box<dyn PartialReflect>, D>, D::Error> {
        if std::mem::take(&mut self.is_handing_back) {
            return Ok(Err(deserializer));
        }
        self.is_handing_back = true;
        let value = TypedReflectDeserializer::with_processor(registration, registry, self).deserialize(deserializer)?;
        // Bevy makes the real type whenever it has all that it needs.
        if registration.contains::<ReflectFromReflect>() && value.try_as_reflect().is_none() {
            let name = registration.type_info().type_path_table().short_path();
            let advice = "Give them all, or give the type `#[reflect(Default)]`";
            return Err(D::Error::custom(format!("a field of `{name}` is missing. {advice}")));
        }
        Ok(Ok(value))
    }
}

pub(super) fn write(value: &dyn Reflect, registry: &TypeRegistry) -> Result<Box<RawValue>, String> {
    let serializer = TypedReflectSerializer::new(value.as_partial_reflect(), registry);
    let text = parse::options().to_string(&serializer).map_err(|error| error.to_string())?;
    RawValue::from_boxed_ron(text.into()).map_err(|error| error.code.to_string())
}
