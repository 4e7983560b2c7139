//! From a running game to a save.

use std::collections::HashSet;

use bevy_ecs::prelude::*;

use super::{EntityEntry, Save, SaveFile, VERSION, registry::SavedTypes};
use crate::{
    engine::{CurrentLevel, Id, components},
    level::{limits, things::Components, write},
};

pub(super) fn capture(ecs: &World) -> Result<Save, String> {
    let current = ecs.get_resource::<CurrentLevel>().filter(|current| !current.level.is_blank());
    let current = current.ok_or("no level is being played")?;
    let level = &current.level;
    let saved = ecs.resource::<SavedTypes>();
    let registry = ecs.resource::<AppTypeRegistry>().read();
    let write_as = |name: &str, value| {
        let written = components::write(value, &registry).map_err(|cause| format!("`{name}`: {cause}"))?;
        Ok((name.to_owned(), written))
    };

    let mut seen = HashSet::new();
    let types = saved.components(level, &registry).into_iter().filter(|&(_, id)| seen.insert(id));
    let types: Vec<(&str, &ReflectComponent)> =
        types.filter_map(|(name, id)| Some((name, registry.get_type_data(id)?))).collect();

    let mut entities = Vec::new();
    for entity in ecs.iter_entities() {
        let Some(&id) = entity.get::<Id>() else { continue };
        let written = types.iter().filter_map(|&(name, component)| Some(write_as(name, component.reflect(entity)?)));
        entities.push(EntityEntry { id, components: written.collect::<Result<Components, String>>()? });
    }
    entities.sort_by_key(|entity| entity.id);
    if let Some(twins) = entities.windows(2).find(|pair| pair[0].id == pair[1].id) {
        return Err(format!("two entities have the id {}", twins[0].id.0));
    }

    let resources = saved.resources.iter().filter_map(|it| Some(write_as(it.name, (it.get)(ecs)?)));
    let lines = |text: &str| text.lines().map(String::from).collect();
    let changed = || current.changed_cells.iter().map(|(&(storey, x, y), &tile)| (storey, (x, y).into(), tile));
    let file = SaveFile {
        version: VERSION,
        origin: level.origin.absolute(),
        difficulty: *ecs.resource(),
        outcome: *ecs.resource(),
        clock: *ecs.resource(),
        cells: changed().filter(|&(storey, ..)| storey == 0).map(|(_, cell, tile)| (cell, tile)).collect(),
        upper_cells: changed().filter(|&(storey, ..)| storey > 0).collect(),
        resources: resources.collect::<Result<Components, String>>()?,
        types: types.iter().map(|&(name, _)| name.into()).collect(),
        entities,
        level: lines(&level.text),
        included: level.included.iter().map(|included| (included.name.clone(), lines(&included.text))).collect(),
    };
    let text = write::try_document(&file).filter(|text| text.len() as u64 <= limits::FILE_BYTES);
    let text = text.ok_or("it would pass the limits of a RON file on size, values or nesting, and never load")?;
    Ok(Save { name: "save".into(), text, file, level: Some(level.clone()) })
}
