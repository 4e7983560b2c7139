//! Checks that each optic has room to stand, and only the fields that its kind uses.

use std::collections::HashSet;

use super::Checker;
use crate::level::{
    Place, Problem,
    optics::{Optic, OpticKind},
    things::Thing,
    tiles::TileSpec,
};

impl Checker<'_> {
    pub(super) fn optics(&mut self) {
        let optics = self.file.things.iter().enumerate().filter_map(|(index, thing)| match thing {
            Thing::Optic(optic) => Some((Place::field("things").index(index), optic)),
            _ => None,
        });
        let optics: Vec<_> = optics.collect();
        let cell_of = |optic: &Optic| optic.at.floor().as_ivec2();
        let mut taken = HashSet::new();
        for (place, optic) in &optics {
            self.fields_of_optic(place, optic);
            let cell = cell_of(optic);
            let mut warn = |message: &str| self.findings.add(Problem::warning(place.key("at"), message).in_cell(cell));
            if !taken.insert((optic.storey, cell)) {
                warn("this cell holds another optic");
            }
            let is_plain_floor = match self.file.tile_on(optic.storey, cell) {
                Some(TileSpec::Open(open)) => open.lift.is_none() && open.slope.is_none(),
                _ => false,
            };
            if optic.kind.is_pane() && !is_plain_floor {
                warn("this pane is left out: it needs an `Open` cell with no slope and no lift");
            }
            let is_twin = |other: &Optic| {
                other.kind == OpticKind::Periscope && cell_of(other) == cell && other.storey != optic.storey
            };
            if optic.kind == OpticKind::Periscope && !optics.iter().any(|(_, other)| is_twin(other)) {
                warn("a periscope needs another in the same cell, on another storey");
            }
        }
    }

    fn fields_of_optic(&mut self, place: &Place, optic: &Optic) {
        let Optic { kind, color, handling, .. } = *optic;
        let misplaced = [
            ("color", color.is_some() && !kind.has_color(), "only an emitter, a filter or a receiver has a `color`"),
            ("kind", color.is_none() && kind == OpticKind::Filter, "a filter needs a `color`"),
            ("when", optic.when.is_some() && kind != OpticKind::Emitter, "only an emitter can be switched by `when`"),
            ("targets", !optic.targets.is_empty() && kind != OpticKind::Receiver, "only a receiver has `targets`"),
        ];
        for (field, _, message) in misplaced.into_iter().filter(|(_, is_wrong, _)| *is_wrong) {
            self.findings.error(place.key(field), message);
        }
        if let Some(handling) = handling.filter(|handling| !kind.handlings().contains(handling)) {
            let problem =
                Problem::error(place.key("handling"), format!("`{handling:?}` is not for this {}", kind.name()));
            self.findings.add(problem.help("all but a receiver can `Turn`, and only a pane can be carried or pushed"));
        }
    }
}
