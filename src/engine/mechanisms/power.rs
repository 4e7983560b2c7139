//! Which of a level's names are powered: by its switches, by its `logic`, or by a game's code.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Mechanism, Switch};
use crate::{
    engine::{Clock, CurrentLevel, PowerChanged, TICKS_PER_SECOND},
    level::logic::{self, Gate, Logic},
};

/// The names that an entity's [`Switch`] powers. A name is powered while every switch that targets it is on.
#[derive(Component, Reflect, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Default, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Targets(pub Vec<String>);

/// Which of the level's names are powered. They open its doors, move its lifts and turn its mirrors.
///
/// Declare a name that only your code powers or watches as `External` in the level's `logic`.
#[derive(Resource, Reflect, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[reflect(Resource, Serialize, Deserialize)]
pub struct Power {
    powered: BTreeSet<String>,
    forced: BTreeMap<String, bool>,
    delays: BTreeMap<String, DelayLine>,
}

impl Power {
    /// Whether a name was powered in the last tick.
    pub fn is_on(&self, name: &str) -> bool {
        self.powered.contains(name)
    }

    /// Holds a name on or off, whatever its switches and logic say. It takes effect when the mechanisms next run.
    pub fn set(&mut self, name: &str, is_on: bool) {
        self.forced.insert(name.into(), is_on);
    }

    /// Gives a name that was [set](Self::set) back to its switches and logic.
    pub fn release(&mut self, name: &str) {
        self.forced.remove(name);
    }

    #[cfg(feature = "bevy")]
    pub(crate) fn held_names(&self) -> impl Iterator<Item = &str> {
        self.forced.keys().map(String::as_str)
    }
}

/// Repeats every change of its input some ticks later, so that a short pulse is not lost.
#[derive(Reflect, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct DelayLine {
    input: bool,
    output: bool,
    /// The ticks at which the output is due to flip.
    flips: VecDeque<u64>,
}

impl DelayLine {
    fn output_at(&mut self, tick: u64) -> bool {
        while self.flips.pop_front_if(|due| *due <= tick).is_some() {
            self.output = !self.output;
        }
        self.output
    }

    fn feed(&mut self, input: bool, due: u64) {
        if input != self.input {
            self.input = input;
            self.flips.push_back(due);
        }
    }
}

/// The names of the level's `logic`, each after those that it needs.
#[derive(Resource)]
pub(super) struct GateOrder(Vec<String>);

impl GateOrder {
    pub fn new(logic: &Logic) -> Self {
        Self(logic::in_order(logic).unwrap_or_default().into_iter().map(String::from).collect())
    }
}

/// A count of the switches that target one name.
#[derive(Clone, Copy, Default)]
pub(super) struct Circuit {
    pub on: usize,
    pub all: usize,
}

impl Circuit {
    pub fn is_powered(&self) -> bool {
        self.on == self.all
    }
}

pub(super) type Switches<'w, 's> = Query<'w, 's, (&'static Switch, &'static Targets)>;

pub(super) fn circuits<'a>(switches: &'a Switches) -> BTreeMap<&'a str, Circuit> {
    let mut circuits: BTreeMap<&str, Circuit> = BTreeMap::new();
    for (switch, targets) in switches {
        for name in &targets.0 {
            let circuit = circuits.entry(name).or_default();
            circuit.on += usize::from(switch.is_on);
            circuit.all += 1;
        }
    }
    circuits
}

pub(super) fn update(
    level: Res<CurrentLevel>,
    order: Res<GateOrder>,
    clock: Res<Clock>,
    switches: Switches,
    mut power: ResMut<Power>,
    mut changes: MessageWriter<PowerChanged>,
) {
    let Power { powered: before, forced, delays } = &mut *power;
    let logic = &level.level.file.logic;
    let mut now: BTreeMap<&str, bool> =
        circuits(&switches).into_iter().map(|(name, circuit)| (name, circuit.is_powered())).collect();
    now.extend(forced.iter().map(|(name, &is_on)| (name.as_str(), is_on)));

    for name in &order.0 {
        let is_on = |name: &String| now.get(name.as_str()) == Some(&true);
        let value = match &logic[name] {
            Gate::All(inputs) => inputs.iter().all(is_on),
            Gate::Any(inputs) => inputs.iter().any(is_on),
            Gate::Not(input) => !is_on(input),
            Gate::Once(input) => is_on(input) || before.contains(name),
            Gate::Delay(_) => delays.get_mut(name).is_some_and(|line| line.output_at(clock.ticks)),
            Gate::External => is_on(name),
        };
        now.insert(name, forced.get(name).copied().unwrap_or(value));
    }
    for (name, gate) in logic {
        if let Gate::Delay(delay) = gate {
            let due = clock.ticks.saturating_add((delay.seconds * TICKS_PER_SECOND).round() as u64);
            delays.entry(name.clone()).or_default().feed(now.get(delay.of.as_str()) == Some(&true), due);
        }
    }

    for name in before.extract_if(.., |name| now.get(name.as_str()) != Some(&true)) {
        changes.write(PowerChanged { name, is_powered: false });
    }
    for (name, is_on) in now {
        if is_on && !before.contains(name) {
            before.insert(name.into());
            changes.write(PowerChanged { name: name.into(), is_powered: true });
        }
    }
}

pub(super) fn work_mechanisms(level: Res<CurrentLevel>, power: Res<Power>, mut mechanisms: Query<&mut Mechanism>) {
    for mut mechanism in &mut mechanisms {
        if let Some(name) = &level.world.parts[mechanism.part].name {
            mechanism.is_active = power.is_on(name);
        }
    }
}
