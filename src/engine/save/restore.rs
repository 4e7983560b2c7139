//! From a save to a running game.
//!
//! All of the save is read and checked first, so that a bad one changes nothing. Then its level starts afresh, and the
//! save is laid over that. So whatever a game sets up as a level starts, and does not save, is there after a load too.

use std::{any::TypeId, collections::HashMap, io};

use bevy_ecs::prelude::*;
use bevy_reflect::{Reflect, TypeRegistry};
use ron::value::RawValue;

use super::{
    Save, SavedEntity, checks,
    registry::{SavedResource, SavedTypes},
};
use crate::{
    engine::{CurrentLevel, Id, LevelStarted, LevelThing, components, lifecycle, mechanisms, optics},
    level::{Face, Files, Place, Problem, Report},
    world::{CellError, Compiled, Level, parts::PartKind},
};

pub(super) struct Decoded {
    pub level: Level,
    /// The level with its cells changed and its parts moved.
    current: CurrentLevel,
    resources: Vec<(SavedResource, Box<dyn Reflect>)>,
    types: Vec<TypeId>,
    entities: Vec<SavedEntity>,
}

impl Decoded {
    pub fn new(save: &Save, ecs: &World) -> Result<Self, Report> {
        let level = match &save.level {
            Some(level) => level.clone(),
            None => compile_level(save, ecs)?,
        };
        Self::with_level(save, level, ecs).map_err(|problem| Report::new(&save.name, &save.text, vec![problem]))
    }

    fn with_level(save: &Save, level: Level, ecs: &World) -> Result<Self, Problem> {
        let saved = ecs.resource::<SavedTypes>();
        let registry = ecs.resource::<AppTypeRegistry>().read();
        let types = saved.components(&level, &registry);

        let mut resources = Vec::new();
        for (name, written) in &save.file.resources {
            let place = Place::field("resources").key(name);
            let resource = saved.resources.iter().find(|resource| resource.name == name);
            let resource = *resource.ok_or_else(|| unknown(name, &place))?;
            resources.push((resource, read(name, written, resource.type_id, &registry, place)?));
        }

        let mut entities = Vec::new();
        for (index, entry) in save.file.entities.iter().enumerate() {
            let place = Place::field("entities").index(index);
            let mut components = Vec::new();
            for (name, written) in &entry.components {
                let place = place.key("components").key(name);
                let rank = types.iter().position(|(known, _)| known == name).ok_or_else(|| unknown(name, &place))?;
                components.push((rank, read(name, written, types[rank].1, &registry, place)?));
            }
            // In the order of their registration, so that an observer of a game's component finds the pose there.
            components.sort_by_key(|&(rank, _)| rank);
            let entity = SavedEntity { id: entry.id, components: components.into_iter().map(|it| it.1).collect() };
            let verdict = checks::entity(&entity, &level);
            let verdict = verdict.and_then(|()| saved.checks.iter().try_for_each(|check| check(&entity, &level)));
            verdict.map_err(|cause| damaged(place, &cause))?;
            entities.push(entity);
        }
        checks::all(&entities).map_err(|cause| damaged(Place::field("entities"), &cause))?;

        let current = rebuild_world(save, &level, &entities);
        let current = current.map_err(|cause| damaged(Place::field("cells"), &cause.to_string()))?;
        let was_saved = |&(name, id): &(&str, TypeId)| save.file.types.iter().any(|it| it == name).then_some(id);
        let types = types.iter().filter_map(was_saved).collect();
        Ok(Self { level, current, resources, types, entities })
    }

    pub fn apply(self, save: &Save, ecs: &mut World) {
        let registry = ecs.resource::<AppTypeRegistry>().clone();
        let registry = registry.read();
        ecs.insert_resource(save.file.difficulty);
        lifecycle::spawn_level(ecs, self.level);
        ecs.insert_resource(self.current);

        let fresh = ecs.query::<(&Id, Entity)>().iter(ecs).map(|(&id, entity)| (id, entity)).collect::<Vec<_>>();
        let mut fresh = HashMap::<_, _>::from_iter(fresh);
        let mut kept = HashMap::new();
        for saved in &self.entities {
            let entity = fresh.remove(&saved.id).unwrap_or_else(|| ecs.spawn(saved.id).id());
            kept.insert(entity, saved);
            // A game's observers see what is new to the entity, and may add to it.
            for component in &saved.components {
                if !has(ecs, entity, component.as_any().type_id(), &registry) {
                    components::put(ecs, entity, &**component, &registry);
                }
            }
        }
        // The save has the last word over those observers.
        let mut query = ecs.query_filtered::<(Entity, Option<&LevelThing>), With<Id>>();
        let all: Vec<_> = query.iter(ecs).map(|(entity, thing)| (entity, save.leaves_out(thing))).collect();
        for (entity, was_left_out) in all {
            match kept.get(&entity) {
                Some(saved) => overwrite(ecs, entity, saved, &self.types, &registry),
                None if was_left_out => {}
                None => _ = ecs.try_despawn(entity),
            }
        }

        for (resource, value) in self.resources {
            (resource.insert)(ecs, value);
        }
        ecs.insert_resource(save.file.clock);
        ecs.insert_resource(save.file.outcome);
        // Props that were left out are back where their lifts began.
        _ = ecs.run_system_cached(mechanisms::carry);
        _ = ecs.run_system_cached(optics::shine);
        ecs.write_message(LevelStarted::Loaded);
    }
}

fn has(ecs: &World, entity: Entity, component: TypeId, registry: &TypeRegistry) -> bool {
    let component = registry.get_type_data::<ReflectComponent>(component);
    component.zip(ecs.get_entity(entity).ok()).is_some_and(|(component, entity)| component.contains(entity))
}

/// Gives an entity just those of the saved `types` that it had, with the values that they had.
fn overwrite(ecs: &mut World, entity: Entity, saved: &SavedEntity, types: &[TypeId], registry: &TypeRegistry) {
    for component in &saved.components {
        components::put(ecs, entity, &**component, registry);
    }
    for &id in types {
        let was_there = saved.components.iter().any(|component| component.as_any().type_id() == id);
        if !was_there
            && let Some(component) = registry.get_type_data::<ReflectComponent>(id)
            && let Ok(mut entity) = ecs.get_entity_mut(entity)
        {
            component.remove(&mut entity);
        }
    }
}

fn unknown(name: &str, place: &Place) -> Problem {
    let problem = Problem::error(place.clone(), format!("the save holds a `{name}`, which this game does not know"));
    problem.help("it was saved by another game, or by another version of this one")
}

fn damaged(place: Place, cause: &str) -> Problem {
    Problem::error(place, format!("the save is damaged: {cause}"))
}

fn read(
    name: &str,
    written: &RawValue,
    id: TypeId,
    registry: &TypeRegistry,
    place: Place,
) -> Result<Box<dyn Reflect>, Problem> {
    let registration = registry.get(id).ok_or_else(|| unknown(name, &place))?;
    if components::is_ours(registration) && !checks::is_finite(written.get_ron()) {
        return Err(damaged(place, &format!("a number of `{name}` is not finite")));
    }
    components::read(written, registration, registry).map_err(|cause| damaged(place, &format!("in `{name}`, {cause}")))
}

fn rebuild_world(save: &Save, level: &Level, entities: &[SavedEntity]) -> Result<CurrentLevel, CellError> {
    let mut current = CurrentLevel::new(level.clone());
    let mechanisms = || entities.iter().filter_map(SavedEntity::get::<mechanisms::Mechanism>);
    // Panes are put back where their entities are, once those have been loaded.
    current.world.set_panes(&[]);
    // A pushwall may have left a cell that was then changed, or stand where another started. So all leave first.
    for mechanism in mechanisms() {
        current.world.remove_pushwall(mechanism.part);
    }
    for &(cell, tile) in &save.file.cells {
        current.set_cell(cell, tile)?;
    }
    for &(storey, cell, tile) in &save.file.upper_cells {
        current.set_cell_on(storey, cell, tile)?;
    }
    for mechanism in mechanisms() {
        let towards = mechanism.towards.unwrap_or(Face::East);
        match current.world.parts[mechanism.part].kind {
            PartKind::Pushwall { .. } => current.world.place_pushwall(mechanism.part, towards, mechanism.progress),
            _ => current.world.move_part(mechanism.part, mechanism.progress),
        }
    }
    Ok(current)
}

/// The included files as the save has them, and images and sounds from where they lie.
struct SavedFiles<'a> {
    save: &'a Save,
    others: &'a dyn Files,
}

impl Files for SavedFiles<'_> {
    fn read(&self, name: &str, limit: u64) -> io::Result<Vec<u8>> {
        match self.save.file.included.get(name) {
            Some(lines) => Ok(joined(lines).into()),
            None => self.others.read(name, limit),
        }
    }

    fn has(&self, name: &str) -> bool {
        self.others.has(name)
    }
}

fn joined(lines: &[String]) -> String {
    lines.join("\n") + "\n"
}

#[cfg_attr(not(feature = "bevy"), allow(unused_variables))]
fn compile_level(save: &Save, ecs: &World) -> Result<Level, Report> {
    let origin = &save.file.origin;
    let compile = |others: &dyn Files| {
        Compiled::with_files(origin.clone(), &joined(&save.file.level), &SavedFiles { save, others }).into_level()
    };
    #[cfg(feature = "bevy")]
    if let Some(files) = crate::engine::asset::ServerFiles::beside(origin, ecs) {
        return compile(&files);
    }
    compile(&*origin.files())
}
