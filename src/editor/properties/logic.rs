//! The level's `logic`: names that other names power.

use super::{Change, Form, edit, fields::combo, store};
use crate::level::{
    edit::wiring::free_name,
    logic::{Delay, Gate},
};

const SORTS: [&str; 6] = ["All", "Any", "Not", "Once", "Delay", "External"];

fn sort_of(gate: &Gate) -> &'static str {
    match gate {
        Gate::All(_) => "All",
        Gate::Any(_) => "Any",
        Gate::Not(_) => "Not",
        Gate::Once(_) => "Once",
        Gate::Delay(_) => "Delay",
        Gate::External => "External",
    }
}

fn gate_of(sort: &str, inputs: Vec<String>) -> Gate {
    let first = inputs.first().cloned().unwrap_or_default();
    match sort {
        "All" => Gate::All(inputs),
        "Any" => Gate::Any(inputs),
        "Not" => Gate::Not(first),
        "Once" => Gate::Once(first),
        "Delay" => Gate::Delay(Delay { of: first, seconds: 1.0 }),
        _ => Gate::External,
    }
}

pub fn show(form: &mut Form) -> Option<Change> {
    let file = form.file;
    let powered = file.powered_names();
    let mut change = None;
    if form.button("", "Add a name") {
        change = edit(|file| {
            let taken = file.wire_names();
            file.logic.insert(free_name("gate", |name| taken.contains(name)), Gate::External);
        });
    }
    for (name, gate) in &file.logic {
        let name = name.clone();
        let mut new_name = name.clone();
        form.word("name", &mut new_name);
        let mut sort = Some(sort_of(gate));
        let is_removed = form.row("  is", |ui| {
            combo(ui, &mut sort, SORTS, None, |sort| sort.to_string());
            ui.button("Remove").clicked()
        });
        let others = || powered.iter().filter(|other| **other != name);
        let mut edited = gate.clone();
        match &mut edited {
            Gate::All(inputs) | Gate::Any(inputs) => form.names("  of", inputs, others()),
            Gate::Not(input) | Gate::Once(input) => form.one_named("  of", input, others()),
            Gate::Delay(delay) => {
                form.one_named("  of", &mut delay.of, &powered);
                form.required("  seconds", &mut delay.seconds, 0.02..=600.0);
            }
            Gate::External => {}
        }
        if let Some(sort) = sort.filter(|&sort| sort != sort_of(gate)) {
            let inputs =
                if gate.inputs().is_empty() { others().take(1).cloned().collect() } else { gate.inputs().to_vec() };
            edited = gate_of(sort, inputs);
        }

        let own = if is_removed {
            edit(move |file| _ = file.logic.remove(&name))
        } else if new_name != name && !file.logic.contains_key(&new_name) {
            edit(move |file| file.rename_wire(&name, &new_name))
        } else {
            store(gate, edited, move |file, edited| _ = file.logic.insert(name, edited))
        };
        change = change.or(own);
    }
    change
}

impl Form<'_> {
    /// A row for each name of a list, and a menu of those that can be added.
    pub fn names<'n>(&mut self, label: &str, names: &mut Vec<String>, offered: impl IntoIterator<Item = &'n String>) {
        let mut added = None;
        self.named(label, &mut added, offered.into_iter().filter(|name| !names.contains(name)), Some("Add..."));
        names.retain(|name| !self.button("", &format!("{name}  ×")));
        names.extend(added);
    }
}
