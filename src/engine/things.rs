//! An entity for each of a level's things.

use bevy_app::App;
use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use glam::DVec2;

use super::{Area, Crystal, CurrentLevel, Id, Lever, Light, OnFloor, Pose, Solid, Sprite, Targets};
use crate::{
    level::things::Thing,
    world::{Level, cell_of, look},
};

pub(super) fn plugin(app: &mut App) {
    app.register_type::<LevelThing>();
}

/// Says which of the level's things an entity was spawned from. Each also has a [`Pose`] and an [`Id`].
///
/// The engine brings props, lights, levers, crystals and areas to life. Enemies, pickups, exits and secrets are left
/// to a game's rules, and are not even shown until those call [`show_thing`].
#[derive(Component, Reflect, Clone, Debug, PartialEq)]
#[reflect(Component)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is the thing of the same name in the level format")]
pub enum LevelThing {
    Prop,
    Light,
    Lever,
    Crystal,
    Area,
    Marker,
    Hint,
    Exit,
    Secret,
    #[non_exhaustive]
    Pickup {
        kind: String,
    },
    #[non_exhaustive]
    Enemy {
        kind: String,
        path: Vec<DVec2>,
    },
}

impl LevelThing {
    fn of(thing: &Thing) -> Self {
        match thing {
            Thing::Prop(_) => Self::Prop,
            Thing::Light(_) => Self::Light,
            Thing::Lever(_) => Self::Lever,
            Thing::Crystal(_) => Self::Crystal,
            Thing::Area(_) => Self::Area,
            Thing::Marker(_) => Self::Marker,
            Thing::Hint(_) => Self::Hint,
            Thing::Exit(_) => Self::Exit,
            Thing::Secret(_) => Self::Secret,
            Thing::Pickup(pickup) => Self::Pickup { kind: pickup.kind.name().into() },
            Thing::Enemy(enemy) => Self::Enemy { kind: enemy.kind.name().into(), path: enemy.path.clone() },
        }
    }
}

/// Follows the path of the level's thing with this index.
#[derive(Component)]
pub(super) struct Wanders(pub usize);

/// Returns the entities, in the order of the level's list.
pub(super) fn spawn(ecs: &mut World, level: &Level) -> Vec<Entity> {
    level.file.things.iter().enumerate().map(|(index, thing)| spawn_thing(ecs, level, index, thing)).collect()
}

fn spawn_thing(ecs: &mut World, level: &Level, index: usize, thing: &Thing) -> Entity {
    let height = look::proportions(thing, &level.world.art).height;
    let on_floor = Pose::on_floor(&level.world, thing.storey(), thing.at(), thing.facing());
    let pose = on_floor.elevation(on_floor.elevation + height);
    let mut entity = ecs.spawn((Id(index as u64), LevelThing::of(thing), pose));
    if level.world.part_on(thing.storey(), cell_of(pose.at)).is_some() {
        entity.insert(OnFloor(height));
    }
    if !thing.targets().is_empty() {
        entity.insert(Targets(thing.targets().to_vec()));
    }
    match thing {
        Thing::Light(light) if !light.path.is_empty() => _ = entity.insert(Wanders(index)),
        Thing::Lever(_) => _ = entity.insert(Lever),
        Thing::Crystal(crystal) => _ = entity.insert(Crystal { seconds: crystal.seconds }),
        Thing::Area(area) => {
            _ = entity.insert(Area::new(area.extent(), area.once == Some(true)).on_storey(area.storey))
        }
        _ => {}
    }
    let spawned = entity.id();
    if matches!(thing, Thing::Prop(_) | Thing::Light(_) | Thing::Lever(_) | Thing::Crystal(_)) {
        show_thing(entity);
    }
    spawned
}

/// Gives a [`LevelThing`] the sprite, the light and the room that the level gives it.
///
/// It is an entity command: `commands.entity(exit).queue(show_thing)`.
pub fn show_thing(mut entity: EntityWorldMut) {
    let level = entity.resource::<CurrentLevel>().level.clone();
    let Some(thing) = entity.get::<Id>().and_then(|id| level.file.things.get(id.0 as usize)) else { return };
    let art = &level.world.art;
    if let Some(lamp) = look::lamp(thing, &level.world.art, &level.world.atmosphere) {
        entity.insert(Light::from_lamp(lamp));
    }
    let Some(name) = thing.sprite(&art.kinds) else { return };
    let Some(sheet) = art.sprite(name) else { return };

    let look::Proportions { scale, opacity, .. } = look::proportions(thing, art);
    let radius = look::radius(thing, art);
    if radius > 0.0 {
        entity.insert(Solid::new(radius, sheet.extent().1 * scale));
    }
    entity.insert(Sprite::from_sheet(name, sheet, look::phase(thing.at())).scale(scale).opacity(opacity));
}
