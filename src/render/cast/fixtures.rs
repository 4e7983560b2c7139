//! Casts what stands inside a cell: doors, thin walls, grates, pillars and sliding blocks.

use super::{Beam, Caster, DEPTH_ROUNDING, Progress};
use crate::{
    render::span::{Content, Span},
    world::{Finish, Fixture, Shape, Slot, contact::Contact},
};

impl Caster<'_> {
    /// If the ray strikes the fixture, moves the beam up to it and gives it the rows that it hides.
    pub(super) fn meet_fixture(&mut self, beam: &mut Beam, progress: &mut Progress, fixture: &Fixture) {
        let Beam { cell, leg, slot: around, .. } = *beam;
        let ray = progress.leg.ray;
        let Some(strike) = fixture.shape.strike(cell, ray, beam.depth, beam.entry) else {
            return;
        };
        let depth = strike.depth;
        debug_assert!(depth >= beam.depth - DEPTH_ROUNDING, "depth never goes back");
        self.advance(beam, progress, depth);

        let contact = Contact::with_fixture(cell, fixture, &strike);
        let top = fixture.top.unwrap_or(around.ceiling);
        let mut slice = self.slice(progress, &contact, fixture.surface);
        // A sliding block's texture lines up with the walls that it left. Others stand on the
        // floor.
        if !matches!(fixture.shape, Shape::Block { .. }) {
            slice.top = around.floor + 1.0;
        }

        let mut over = beam.rows;
        let rows = over.take_below(self.row(progress, top));
        match fixture.finish {
            Finish::SeeThrough => {
                // It hides nothing, so the beam keeps all its rows.
                if !rows.is_empty() {
                    self.band.translucent.push(Span { rows, leg, content: Content::Slice(slice) });
                }
                return;
            }
            Finish::Opaque => self.push(rows, leg, Content::Slice(slice)),
            Finish::Mirror => self.bounce(Beam { rows, ..*beam }, &contact, slice, top),
        }
        beam.rows = over;

        // The top of a low pillar or block is a floor, as far as the ray is over it.
        if strike.exit_depth > depth && top > around.floor && !over.is_empty() {
            beam.slot = Slot { floor: top, floor_surface: fixture.surface, ..around };
            self.advance(beam, progress, strike.exit_depth);
            beam.slot = around;
        }
    }
}
