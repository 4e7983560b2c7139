//! Casts storeys and slopes.
//!
//! A cell is then a stack, with several layers of air. A beam that comes into it splits: the rows
//! that look into each layer go on by themselves, and those between show the edge of a slab or a wall.
//!
//! ```text
//!   layer 1    rows go on, over the bridge
//!   =======    rows show its edge
//!   layer 0    rows go on, under it
//!   #######
//! ```
//!
//! Along one ray a slope is a straight line, so the rows that show it are still one run.

use glam::DVec2;

use super::{Beam, Caster, Progress};
use crate::{
    level::Face,
    render::span::{Content, Picture, Plane, Rows, Slice, Span},
    world::{
        Airspace, Incline, Layer, Side, Slot, TileId, centre_of,
        contact::Contact,
        layer::LEVEL,
        stack::{Piece, Stack},
    },
};

/// What a beam's slot does not say about its layer.
#[derive(Clone, Copy)]
pub struct Lie {
    pub floor_slope: DVec2,
    pub ceiling_slope: DVec2,
    pub air: Airspace,
}

impl Lie {
    #[inline(always)]
    pub fn level(air: Airspace) -> Self {
        Self { floor_slope: DVec2::ZERO, ceiling_slope: DVec2::ZERO, air }
    }

    #[inline(always)]
    pub fn is_level(&self) -> bool {
        self.floor_slope == DVec2::ZERO && self.ceiling_slope == DVec2::ZERO
    }
}

/// A height that changes evenly along a ray.
#[derive(Clone, Copy)]
pub struct Profile {
    at_origin: f64,
    /// For each unit of depth.
    climb: f64,
}

impl Profile {
    fn at(self, depth: f64) -> f64 {
        self.at_origin + self.climb * depth
    }

    /// The depths, from `near` to `far`, between which it is above 0.
    pub fn positive_between(self, near: f64, far: f64) -> Option<(f64, f64)> {
        let zero = -self.at_origin / self.climb;
        match (self.at(near) > 0.0, self.at(far) > 0.0) {
            (true, true) => Some((near, far)),
            (true, false) => Some((near, zero)),
            (false, true) => Some((zero, far)),
            (false, false) => None,
        }
    }
}

impl<'a> Caster<'a> {
    /// Takes the beam into a layer of its cell, and sends the rows that see other layers on by themselves.
    #[inline(always)]
    pub(super) fn enter_stack(&mut self, beam: &mut Beam, progress: &mut Progress, stack: &'a Stack) -> &'a Layer {
        if let Some(face) = beam.entry.filter(|_| beam.is_arriving) {
            let offset = progress.leg.ray.at(beam.depth) - centre_of(beam.cell);
            let from = *beam;
            let mut rest = beam.rows;
            beam.rows = Rows::NONE;
            beam.is_arriving = false;
            beam.layer = 0;
            for (index, layer) in stack.layers.iter().enumerate().rev() {
                let (floor, ceiling) = layer.gap(offset);
                if layer.slot.is_roofed() {
                    let solid = rest.take_above(self.row(progress, ceiling));
                    self.show_pieces(&from, progress, &stack.pieces, face, solid);
                }
                let rows = rest.take_above(self.row(progress, floor));
                if !rows.is_empty() {
                    if !beam.rows.is_empty() {
                        self.pending.push(*beam);
                    }
                    beam.rows = rows;
                    beam.layer = index as u8;
                }
                if rest.is_empty() {
                    break;
                }
            }
            self.show_pieces(&from, progress, &stack.pieces, face, rest);
        }
        // A march, which skips cells, can be sent back by a mirror into one that it never came through.
        let layer = &stack.layers[usize::from(beam.layer).min(stack.layers.len() - 1)];
        beam.slot = layer.slot;
        let air = Airspace::on_deck(layer.deck);
        progress.lie = Lie { floor_slope: layer.floor_slope, ceiling_slope: layer.ceiling_slope, air };
        layer
    }

    /// Gives rows that have found no air to the first of `pieces` that is at their height.
    #[inline(always)]
    fn show_pieces(&mut self, beam: &Beam, progress: &Progress, pieces: &[Piece], face: Face, rows: Rows) {
        if !rows.is_empty() {
            self.share_out(beam, progress, pieces, face, rows);
        }
    }

    fn share_out(&mut self, beam: &Beam, progress: &Progress, pieces: &[Piece], face: Face, mut rows: Rows) {
        let offset = progress.leg.ray.at(beam.depth) - centre_of(beam.cell);
        for (index, piece) in pieces.iter().enumerate() {
            let (bottom, top) = piece.extent(offset);
            let own = rows.between(self.row(progress, top), self.row(progress, bottom));
            if own.is_empty() {
                continue;
            }
            self.show_pieces(beam, progress, &pieces[index + 1..], face, rows.take_above(own.top));
            self.show_face(&Beam { rows: rows.take_above(own.bottom), ..*beam }, progress, piece, face);
            if rows.is_empty() {
                return;
            }
        }
        self.push(rows, beam.leg, Content::Sky);
    }

    /// Gives all a beam's rows to one side of a piece.
    fn show_face(&mut self, beam: &Beam, progress: &Progress, piece: &Piece, face: Face) {
        let Beam { cell, depth, leg, mut rows, .. } = *beam;
        let tile = &self.world.tiles[piece.tile.index()];
        if piece.tile == TileId::VOID {
            return self.push(rows, leg, Content::Sky);
        }
        let storey = tile.relief.storey;
        let side = if piece.is_roof { Side::Solid } else { tile.sides[face as usize] };
        let contact = Contact::with_side(progress.leg.ray, depth, cell, face, storey, side);
        let surface = if piece.is_roof { tile.relief.roof } else { tile.faces[face as usize] };
        let mut slice = self.slice(progress, &contact, surface);
        slice.top += tile.relief.base;

        let mut top = piece.top.highest();
        let foot = || self.world.foot_of(storey, cell, face);
        if let Some(above) = tile.above.filter(|_| tile.is_block() && !piece.is_roof) {
            // The face shows once, standing on the floor, and `above` covers the rest.
            let upper = Slice { picture: Picture::Surface(above), ..slice };
            slice.top = tile.opening_top(foot());
            top = top.min(slice.top);
            let over = rows.take_above(self.row(progress, slice.top));
            self.push(over, leg, Content::Slice(upper));
        }
        match side {
            Side::Solid => self.push(rows, leg, Content::Slice(slice)),
            _ => {
                let slot = Slot { floor: self.world.foot_of(storey, cell, face), ..beam.slot };
                self.bounce(Beam { rows, slot, ..*beam }, &contact, slice, top);
            }
        }
    }

    /// A plane of the beam's cell, as its ray passes over it.
    pub(super) fn heights_along(beam: &Beam, progress: &Progress, plane: Incline) -> Profile {
        let ray = progress.leg.ray;
        Profile { at_origin: plane.at(ray.origin - centre_of(beam.cell)), climb: plane.slope.dot(ray.direction) }
    }

    /// [`Caster::advance`], where the floor or the ceiling is not level.
    pub(super) fn advance_on_slope(&mut self, beam: &mut Beam, progress: &mut Progress, mut depth: f64) {
        let Lie { floor_slope, ceiling_slope, air } = progress.lie;
        let slot = beam.slot;
        let floor = Incline { middle: slot.floor, slope: floor_slope };
        let ceiling = Incline { middle: slot.ceiling, slope: ceiling_slope };
        let [under, over, headroom] =
            [floor, ceiling, ceiling.above(floor)].map(|it| Self::heights_along(beam, progress, it));
        let clipped = Beam { slot: Slot { floor: under.at_origin, ceiling: over.at_origin, ..slot }, ..*beam };
        self.note_sprite_clip(&clipped, progress, depth, DVec2::new(under.climb, over.climb));

        // Where the floor meets the ceiling, the two share out all the rows that are left.
        let end = depth;
        let is_pinched = slot.is_roofed() && headroom.at(depth) < 0.0;
        if is_pinched {
            depth = headroom.positive_between(beam.depth, depth).map_or(beam.depth, |(_, far)| far);
        }
        let near = std::mem::replace(&mut beam.depth, end);
        progress.slice_height = self.projection.slice_height(depth);
        let at_corner = |plane: Incline| plane.at(-centre_of(beam.cell));
        let [floor_height, ceiling_height] = [floor, ceiling].map(at_corner);

        let plane = Plane { surface: slot.floor_surface, height: floor_height, air };
        let rows = beam.rows.take_below(self.row(progress, under.at(depth)));
        self.push_slope(rows, beam.leg, plane, floor_slope, &mut progress.floor_span);
        if floor_slope == DVec2::ZERO {
            self.note_reflection(beam, near, rows);
        }
        if slot.is_roofed() {
            let plane = Plane { surface: slot.ceiling_surface, height: ceiling_height, ..plane };
            let rows = beam.rows.take_above(if is_pinched { u32::MAX } else { self.row(progress, over.at(depth)) });
            self.push_slope(rows, beam.leg, plane, ceiling_slope, &mut progress.ceiling_span);
        }
    }

    /// As [`Caster::push_plane`]. A ramp over several cells is one plane, but for rounding.
    fn push_slope(&mut self, rows: Rows, leg: u32, plane: Plane, slope: DVec2, latest: &mut Option<usize>) {
        if slope == DVec2::ZERO || rows.is_empty() {
            return self.push_plane(rows, leg, plane, latest);
        }
        if let Some(index) = *latest
            && let span = &mut self.band.spans[index]
            && let Content::Slope(same, same_slope) = span.content
            && (Plane { height: plane.height, ..same }, same_slope) == (plane, slope)
            && (same.height - plane.height).abs() < LEVEL
            && (span.rows.top == rows.bottom || span.rows.bottom == rows.top)
        {
            span.rows = span.rows.union(rows);
        } else {
            *latest = Some(self.band.spans.len());
            self.band.spans.push(Span { rows, leg, content: Content::Slope(plane, slope) });
        }
    }
}
