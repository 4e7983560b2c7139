//! An entity for each of a level's things.

use bevy_app::App;
use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use glam::DVec2;

use super::{
    Area, Crystal, CurrentLevel, Id, Lever, Light, OnFloor, Optic, PlaySound, Pose, Power, PowerChanged, Solid, Sprite,
    StopsPushwalls, Targets, Tick, TickSystems, optics::Warmth,
};
use crate::{
    level::{
        optics::OpticKind,
        things::{Prop, Thing},
    },
    world::{Level, beams::STAND_HEIGHT, cell_of, look},
};

pub(super) fn plugin(app: &mut App) {
    app.register_type::<LevelThing>();
    app.add_systems(Tick, sound_appearances.in_set(TickSystems::Collect));
}

/// Says which of the level's things an entity was spawned from. Each also has a [`Pose`] and an [`Id`].
///
/// The engine brings props, lights, levers, crystals, areas and optics to life. Enemies, pickups, exits, checkpoints
/// and secrets are left to a game's rules, and are not even shown until those call [`show_thing`].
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
    Optic,
    Checkpoint,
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
            Thing::Optic(_) => Self::Optic,
            Thing::Checkpoint(_) => Self::Checkpoint,
            Thing::Pickup(pickup) => Self::Pickup { kind: pickup.kind.name().into() },
            Thing::Enemy(enemy) => Self::Enemy { kind: enemy.kind.name().into(), path: enemy.path.clone() },
        }
    }
}

/// Follows the path of the level's thing with this index.
#[derive(Component)]
pub(super) struct Wanders(pub usize);

/// Shows and shines only while one name is powered, or another is not.
#[derive(Component)]
pub(super) struct Conditional {
    when: Option<String>,
    until: Option<String>,
}

impl Conditional {
    pub fn is_met(&self, power: &Power) -> bool {
        let is_on = |name: &String| power.is_on(name);
        self.when.as_ref().is_none_or(is_on) && !self.until.as_ref().is_some_and(is_on)
    }
}

fn sound_appearances(
    level: Res<CurrentLevel>,
    mut changes: MessageReader<PowerChanged>,
    mut sounds: MessageWriter<PlaySound>,
) {
    for change in changes.read().filter(|change| change.is_powered) {
        for thing in level.level.file.things.iter().filter(|thing| thing.when() == Some(&change.name)) {
            if let Thing::Prop(Prop { sound: Some(sound), .. }) = thing {
                sounds.write(PlaySound::here(sound));
            }
        }
    }
}

/// Returns the entities, in the order of the level's list.
pub(super) fn spawn(ecs: &mut World, level: &Level) -> Vec<Entity> {
    level.file.things.iter().enumerate().map(|(index, thing)| spawn_thing(ecs, level, index, thing)).collect()
}

fn spawn_thing(ecs: &mut World, level: &Level, index: usize, thing: &Thing) -> Entity {
    let height = look::proportions(thing, &level.world.art).height;
    let on_floor = Pose::on_floor(&level.world, thing.storey(), look::position(thing, 0.0), thing.facing());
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
        Thing::Optic(optic) => {
            // Its picture is drawn with the beams, so it has no sprite.
            entity.insert((Optic::new(optic), StopsPushwalls));
            if !optic.kind.is_pane() {
                entity.insert(Solid::new(look::radius(thing, &level.world.art), STAND_HEIGHT));
            }
            if optic.kind == OpticKind::Receiver {
                entity.insert(Warmth::default());
            }
        }
        _ => {}
    }
    if matches!(thing, Thing::Prop(_) | Thing::Light(_)) && thing.when().or(thing.until()).is_some() {
        entity.insert(Conditional { when: thing.when().cloned(), until: thing.until().cloned() });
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
