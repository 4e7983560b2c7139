//! Casts what stands inside a cell: doors, thin walls, grates, pillars and sliding blocks.

use glam::DVec2;

use super::{Beam, Caster, DEPTH_ROUNDING, Progress};
use crate::{
    render::span::{Content, Span},
    world::{Finish, Fixture, Incline, Shape, Slot, contact::Contact, layer::DECKS},
};

impl Caster<'_> {
    /// If the ray strikes the fixture, moves the beam up to it and gives it the rows that it hides.
    pub(super) fn meet_fixture<const STACKED: bool>(
        &mut self,
        beam: &mut Beam,
        progress: &mut Progress,
        fixture: &Fixture,
    ) {
        let Beam { cell, leg, slot: around, .. } = *beam;
        let ray = progress.leg.ray;
        let top = fixture.top.unwrap_or(around.ceiling);
        let Some(strike) = fixture.shape.strike(cell, ray, beam.depth, beam.entry) else {
            // The eye may be right over it.
            if beam.entry.is_none()
                && progress.leg.elevation > top
                && let Some(exit) = fixture.shape.exit_from_inside(cell, ray, beam.depth)
            {
                self.cross_top::<STACKED>(beam, progress, fixture, exit);
            }
            return;
        };
        let depth = strike.depth;
        debug_assert!(depth >= beam.depth - DEPTH_ROUNDING, "depth never goes back");
        self.advance::<STACKED>(beam, progress, depth);

        let contact = Contact::with_fixture(cell, progress.lie.air.deck / DECKS, fixture, &strike);
        let mut slice = self.slice(progress, &contact, fixture.surface);
        // A sliding block's texture lines up with the walls that it left. Others stand on the
        // floor.
        if !matches!(fixture.shape, Shape::Block { .. }) {
            slice.top = fixture.foot + 1.0;
        }

        let mut over = beam.rows;
        let rows = over.take_below(self.row(progress, top));
        let foot = Slot { floor: fixture.foot, ..around };
        match fixture.finish {
            Finish::SeeThrough => {
                // It hides nothing, so the beam keeps all its rows.
                if !rows.is_empty() {
                    self.band.translucent.push(Span { rows, leg, content: Content::Slice(slice) });
                }
                return;
            }
            Finish::Opaque => self.push(rows, leg, Content::Slice(slice)),
            Finish::Mirror => self.bounce(Beam { rows, slot: foot, ..*beam }, &contact, slice, top),
        }
        beam.rows = over;
        if strike.exit_depth > depth && !over.is_empty() {
            self.cross_top::<STACKED>(beam, progress, fixture, strike.exit_depth);
        }
    }

    /// The top of a low pillar or block is a floor, as far as the ray is over it and it is over the real one.
    fn cross_top<const STACKED: bool>(
        &mut self,
        beam: &mut Beam,
        progress: &mut Progress,
        fixture: &Fixture,
        exit: f64,
    ) {
        let around = beam.slot;
        let lie = progress.lie;
        let top = fixture.top.unwrap_or(around.ceiling);
        let floor = Incline { middle: around.floor, slope: lie.floor_slope };
        let exposed = Self::heights_along(beam, progress, Incline::level(top).above(floor));
        let Some((near, far)) = exposed.positive_between(beam.depth, exit) else { return };
        if near > beam.depth {
            self.advance::<STACKED>(beam, progress, near);
        }
        beam.slot = Slot { floor: top, floor_surface: fixture.surface, ..around };
        progress.lie.floor_slope = DVec2::ZERO;
        self.advance::<STACKED>(beam, progress, far);
        beam.slot = around;
        progress.lie = lie;
    }
}
