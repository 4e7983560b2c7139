//! Which components and resources are saved, and under what names.

use std::any::TypeId;

use bevy_app::App;
use bevy_ecs::prelude::*;
use bevy_reflect::{Reflectable, TypeRegistry, prelude::*};

use crate::{
    engine::{Id, components},
    world::Level,
};

/// Says what else goes into a [`Save`](super::Save).
///
/// The names, and the fields of the types, are then your save format. To add a field and still read old saves, give
/// the type `#[reflect(Default)]`.
pub trait SaveApp {
    /// Registers a component, and saves it under `name` on every entity that has an [`Id`].
    ///
    /// One that the level names on any of its things is saved without this.
    ///
    /// # Panics
    /// If another component has that name. The engine's and our rules' are listed in docs/engine.md.
    fn save_component<C: Component + Reflectable + FromReflect>(&mut self, name: &'static str) -> &mut Self;

    /// Registers a resource, and saves it under `name`.
    ///
    /// # Panics
    /// If another resource has that name.
    fn save_resource<R: Resource + Reflectable + FromReflect>(&mut self, name: &'static str) -> &mut Self;

    /// Has each entity of a save looked over before anything is loaded. An `Err` refuses the save, and says why.
    fn check_saves(&mut self, check: fn(&SavedEntity, &Level) -> Result<(), String>) -> &mut Self;
}

impl SaveApp for App {
    fn save_component<C: Component + Reflectable + FromReflect>(&mut self, name: &'static str) -> &mut Self {
        self.init_resource::<AppTypeRegistry>().register_type::<C>().register_type_data::<C, ReflectComponent>();
        let mut saved = self.world_mut().get_resource_or_init::<SavedTypes>();
        assert!(saved.components.iter().all(|&(other, _)| other != name), "two components are saved as `{name}`");
        saved.components.push((name, TypeId::of::<C>()));
        self
    }

    fn save_resource<R: Resource + Reflectable + FromReflect>(&mut self, name: &'static str) -> &mut Self {
        self.init_resource::<AppTypeRegistry>().register_type::<R>();
        let mut saved = self.world_mut().get_resource_or_init::<SavedTypes>();
        assert!(saved.resources.iter().all(|other| other.name != name), "two resources are saved as `{name}`");
        saved.resources.push(SavedResource {
            name,
            type_id: TypeId::of::<R>(),
            get: |ecs| Some(ecs.get_resource::<R>()?),
            insert: |ecs, value| {
                if let Ok(resource) = value.take::<R>() {
                    ecs.insert_resource(resource);
                }
            },
        });
        self
    }

    fn check_saves(&mut self, check: Check) -> &mut Self {
        self.world_mut().get_resource_or_init::<SavedTypes>().checks.push(check);
        self
    }
}

type Check = fn(&SavedEntity, &Level) -> Result<(), String>;

#[derive(Resource, Default)]
pub(super) struct SavedTypes {
    components: Vec<(&'static str, TypeId)>,
    pub resources: Vec<SavedResource>,
    pub checks: Vec<Check>,
}

#[derive(Clone, Copy)]
pub(super) struct SavedResource {
    pub name: &'static str,
    pub type_id: TypeId,
    pub get: fn(&World) -> Option<&dyn Reflect>,
    pub insert: fn(&mut World, Box<dyn Reflect>),
}

impl SavedTypes {
    /// Each name that a component can have in a save of `level`. A type that has two is written under the first.
    pub fn components<'a>(&self, level: &'a Level, registry: &TypeRegistry) -> Vec<(&'a str, TypeId)> {
        self.components.iter().copied().chain(components::carried_by(level, registry)).collect()
    }
}

/// An entity of a save that is about to be loaded.
pub struct SavedEntity {
    pub(super) id: Id,
    pub(super) components: Vec<Box<dyn Reflect>>,
}

impl SavedEntity {
    /// One of its components.
    pub fn get<C: Component>(&self) -> Option<&C> {
        self.components.iter().find_map(|component| component.downcast_ref())
    }

    /// Whether it has a component.
    pub fn has<C: Component>(&self) -> bool {
        self.get::<C>().is_some()
    }
}
