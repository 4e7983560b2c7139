//! Checks that every name is powered by something, and works something.

use std::collections::BTreeSet;

use super::Checker;
use crate::level::{
    Place, Problem,
    logic::{self, Gate},
    things::Thing,
    tiles::TileSpec,
};

type Names<'a> = BTreeSet<&'a str>;

impl Checker<'_> {
    pub(super) fn wiring(&mut self) {
        let file = self.file;
        let gates: Names = file.logic.keys().map(String::as_str).collect();
        let targeted: Names = file.things.iter().flat_map(Thing::targets).map(String::as_str).collect();
        let parts: Names = file.legend.values().filter_map(TileSpec::name).collect();
        let inputs: Names = file.logic.values().flat_map(Gate::inputs).map(String::as_str).collect();
        let powered = &targeted | &gates;
        // A name that only shows a prop or switches an emitter is in use too.
        let conditions = file.things.iter().filter(|thing| !matches!(thing, Thing::Hint(_)));
        let conditions = conditions.flat_map(|thing| [thing.when(), thing.until()]).flatten();
        let conditions: Names = conditions.map(String::as_str).collect();

        self.targets(&(&(&parts | &inputs) | &(&gates | &conditions)));
        self.conditions(&powered);
        self.gates(&powered);
        for (key, tile) in &file.legend {
            if let Some(name) = tile.name().filter(|name| !powered.contains(name)) {
                let message = format!("nothing targets `{name}`, so it will never move");
                self.findings.add(Problem::warning(Place::field("legend").key(key).key("name"), message));
            }
        }
    }

    fn targets(&mut self, known: &Names) {
        let file = self.file;
        let mut reported = Names::new();
        for (index, thing) in file.things.iter().enumerate() {
            let place = Place::field("things").index(index);
            let cell = thing.at().floor().as_ivec2();
            let mut uses = Vec::new();
            for (slot, name) in thing.targets().iter().enumerate() {
                let place = place.key("targets").index(slot);
                if file.logic.get(name).is_some_and(|gate| *gate != Gate::External) {
                    let message = format!("`{name}` is powered by its `logic`, so nothing can target it");
                    self.findings.add(Problem::error(place, message).in_cell(cell));
                } else {
                    uses.push((place, name));
                }
            }
            if let Thing::Hint(hint) = thing {
                uses.extend(hint.until.as_ref().map(|name| (place.key("until"), name)));
            }
            for (place, name) in uses {
                if !known.contains(name.as_str()) && self.excused.is_empty() && reported.insert(name) {
                    let message = match file.logic.is_empty() {
                        true => format!("broken link: no door, lift or mirror is named `{name}`"),
                        false => format!("broken link: no door, lift, mirror or `logic` uses the name `{name}`"),
                    };
                    let problem = Problem::error(place, message).in_cell(cell);
                    self.findings.add_with_suggestion(problem, name, known.iter().copied());
                }
            }
        }
    }

    fn conditions(&mut self, powered: &Names) {
        for (index, thing) in self.file.things.iter().enumerate().filter(|(_, thing)| !matches!(thing, Thing::Hint(_)))
        {
            for (field, name) in [("when", thing.when()), ("until", thing.until())] {
                let Some(name) = name.filter(|name| !powered.contains(name.as_str())) else { continue };
                let place = Place::field("things").index(index).key(field);
                let problem = Problem::warning(place, format!("nothing powers `{name}`, so this will never change"));
                self.findings.add_with_suggestion(problem, name, powered.iter().copied());
            }
        }
    }

    fn gates(&mut self, powered: &Names) {
        for (name, gate) in &self.file.logic {
            let place = Place::field("logic").key(name);
            match gate {
                Gate::All(inputs) | Gate::Any(inputs) if inputs.is_empty() => {
                    self.findings.error(place.clone(), "this needs at least one name");
                }
                Gate::Delay(delay) => self.findings.number(&place, "seconds", delay.seconds, 0.02..=600.0),
                _ => {}
            }
            for (slot, input) in gate.inputs().iter().enumerate() {
                if !powered.contains(input.as_str()) {
                    let place = match gate {
                        Gate::All(_) | Gate::Any(_) => place.index(0).index(slot),
                        _ => place.index(0),
                    };
                    let problem = Problem::error(place, format!("broken link: nothing powers `{input}`"));
                    self.findings.add_with_suggestion(problem, input, powered.iter().copied());
                }
            }
        }
        if let Err(name) = logic::in_order(&self.file.logic) {
            let problem = Problem::error(Place::field("logic").key(name), format!("`{name}` depends on itself"));
            self.findings.add(problem.help("a loop needs a `Delay` in it"));
        }
    }
}
