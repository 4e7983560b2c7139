//! Optics, and the steady beams that they make and steer.

use bevy_app::App;
use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use glam::IVec2;

use super::{CurrentLevel, Housekeeping, Id, PlaySound, Pose, Power, SaveApp, Solid, Switch, Tick};
use crate::{
    level::optics::{self, BeamColor, Handling, OpticKind},
    world::{
        beams::{Blocker, Shining, Stretch},
        optics::Placed,
    },
};

/// A receiver must be lit for this many ticks. That is longer than a door takes to shut, so a beam that slips through a
/// closing one counts for nothing.
pub(crate) const WARM_UP: u8 = 48;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<SteadyBeams>().register_type::<Optic>().register_type::<StopsBeams>();
    app.save_component::<Lifted>("lifted").save_component::<Warmth>("warmth");
    // Last, so that a save which is made between two ticks finds the panes where their poses say.
    app.add_systems(Tick, shine.in_set(Housekeeping::End));
}

/// One of the level's optics. Write its [`Pose`] to turn or move it, and its pane and the beams follow.
///
/// Whether and how the player does that is up to the game's rules. A receiver has a [`Switch`].
#[derive(Component, Reflect, Clone, Debug, PartialEq)]
#[reflect(Component, opaque, Clone)]
#[require(Pose)]
#[non_exhaustive]
pub struct Optic {
    /// What it does to a beam.
    pub kind: OpticKind,
    /// What it shines, lets through or wants.
    pub color: BeamColor,
    /// How the level lets the player move it.
    pub handling: Option<Handling>,
    /// An emitter shines only while this name is powered.
    when: Option<String>,
}

impl Optic {
    pub(super) fn new(stated: &optics::Optic) -> Self {
        let color = stated.color.unwrap_or_default();
        Self { kind: stated.kind, color, handling: stated.handling, when: stated.when.clone() }
    }
}

/// Takes an [`Optic`] out of the level for as long as it has this, as while the player carries it.
#[derive(Component, Reflect, Clone, Copy, Debug, Default)]
#[reflect(Component, Default)]
pub struct Lifted;

/// The ticks for which a receiver has had its colour, up to [`WARM_UP`].
#[derive(Component, Reflect, Clone, Copy, Debug, Default)]
#[reflect(Component, Default)]
#[require(Switch)]
pub(crate) struct Warmth(pub u8);

/// Makes a [`Solid`] stop steady beams, which pass through all others.
#[derive(Component, Reflect, Clone, Copy, Debug, Default)]
#[reflect(Component, Default)]
pub struct StopsBeams;

/// The steady beams of the level's optics, as they were at the end of the last tick.
#[derive(Resource, Default)]
pub struct SteadyBeams {
    pub(crate) optics: Vec<Placed>,
    pub(crate) shining: Shining,
    /// The entities of `optics`, and of the blockers.
    entities: Vec<Entity>,
    blockers: Vec<Entity>,
}

impl SteadyBeams {
    /// Every straight part of every beam.
    pub fn stretches(&self) -> &[Stretch] {
        &self.shining.stretches
    }

    /// The mix of the beams that end on an emitter, a receiver or an entity with [`StopsBeams`].
    pub fn ending_on(&self, entity: Entity) -> Option<BeamColor> {
        let optics = self.entities.iter().zip(&self.shining.on_optics);
        let blockers = self.blockers.iter().zip(&self.shining.on_blockers);
        optics.chain(blockers).find(|&(&other, _)| other == entity).and_then(|(_, &color)| color)
    }
}

impl CurrentLevel {
    /// Whether the pane of an [`Optic`] could stand in a cell: it is level floor, with no lift and no other pane.
    pub fn has_room_for_pane(&self, storey: u8, cell: IVec2) -> bool {
        self.world.has_room_for_pane(storey, cell)
    }
}

/// Puts the panes where their entities are, and follows the beams.
pub(crate) fn shine(
    mut level: ResMut<CurrentLevel>,
    power: Res<Power>,
    optics: Query<(Entity, &Id, &Optic, &Pose), Without<Lifted>>,
    blockers: Query<(Entity, &Pose, &Solid), With<StopsBeams>>,
    mut beams: ResMut<SteadyBeams>,
) {
    if optics.is_empty() && beams.optics.is_empty() {
        return;
    }
    let place = |(entity, _, optic, pose): (Entity, &Id, &Optic, &Pose)| {
        let Optic { kind, color, handling, .. } = *optic;
        let is_on = optic.when.as_ref().is_none_or(|name| power.is_on(name));
        let storey = level.storey_of(pose);
        (entity, Placed { kind, color, handling, storey, feet: pose.point(0.0), facing: pose.facing, is_on })
    };
    let standing = optics.iter().sort::<&Id>().filter(|(.., pose)| pose.is_sound());
    let (entities, optics): (Vec<_>, Vec<_>) = standing.map(place).unzip();
    let cylinder = |(entity, pose, solid): (Entity, &Pose, &Solid)| {
        (entity, Blocker { feet: pose.point(0.0), radius: solid.radius, height: solid.height })
    };
    let (blockers, cylinders): (Vec<_>, Vec<_>) = blockers.iter().map(cylinder).unzip();

    for cell in level.world.set_panes(&optics) {
        level.reshape_ways(cell);
    }
    let shining = Shining::new(&level.world, &optics, &cylinders);
    *beams = SteadyBeams { optics, shining, entities, blockers };
}

pub(super) fn work_receivers(
    beams: Res<SteadyBeams>,
    mut receivers: Query<(Entity, &Optic, &Pose, &mut Warmth, &mut Switch)>,
    mut sounds: MessageWriter<PlaySound>,
) {
    for (entity, optic, pose, mut warmth, mut switch) in &mut receivers {
        let is_lit = beams.ending_on(entity) == Some(optic.color);
        warmth.0 = if is_lit { warmth.0.saturating_add(1).min(WARM_UP) } else { 0 };
        let is_on = warmth.0 == WARM_UP;
        if switch.is_on != is_on {
            switch.is_on = is_on;
            sounds.write(PlaySound::at(if is_on { "receiver_on" } else { "receiver_off" }, pose.at));
        }
    }
}
