//! Casting: from a column's ray to the spans that say what each of its pixels shows.
//!
//! `examples/textbook.rs` is the classic raycaster on one page. This one takes the same steps:
//!
//! 1. **Aim.** [`Projection::ray`] gives the column's ray. The ray and all the column's rows make a
//!    [`Beam`], in [`Caster::cast`].
//! 2. **Walk.** [`Walk::leave`] runs the DDA to the next cell that holds a different tile. It
//!    returns the depth there, which is already perpendicular. [`Caster::follow`] is the loop.
//! 3. **Project.** One unit of height at that depth covers `focal length / depth` pixels. That
//!    turns any height into a row: [`Caster::row`].
//! 4. **Floor and ceiling.** The rows below the floor's far edge show the floor that the ray has
//!    just crossed, and likewise above the ceiling's. [`Caster::advance`] cuts them off the beam.
//! 5. **Wall slice.** If the new tile's floor is higher, the rows below its top show its face.
//!    [`Caster::enter`] cuts those off too. A wall is only a very high floor.
//!
//! ```text
//!   row 0 +-----------+
//!         |  ceiling  |  step 4
//!         +-----------+
//!         |   open    |  still the beam's: back to step 2
//!         +-----------+
//!         |   slice   |  step 5: a low wall. A full one takes the open rows too.
//!         +-----------+
//!         |   floor   |  step 4
//!         +-----------+
//! ```
//!
//! The textbook stops at the first wall. Here walls have heights, so steps 2 to 5 repeat until the
//! beam has no rows left, or only the sky is ahead. Rows are given away front to back and never
//! taken back, so each pixel is in exactly one span and no depth buffer is needed.
//!
//! The rest can wait for a second reading: [`fixtures`] has what stands inside a cell, [`bounce`]
//! has mirrors and portals, [`storeys`] has steps 4 and 5 among storeys and slopes,
//! [`reflections`] has polished floors, and [`head_start`] skips the open floor in front of the eye.

mod bounce;
mod fixtures;
mod head_start;
mod reflections;
mod storeys;

use std::ops::Range;

use glam::{DVec2, IVec2};

use super::{
    Projection,
    span::{Band, Content, Leg, Picture, Plane, Rows, Slice, Span, SpriteClip},
};
use crate::{
    level::Face,
    world::{
        Airspace, Layer, Side, Slot, SurfaceId, Tile, World, cell_of,
        contact::Contact,
        offset_in_cell,
        walk::{Finder, Walk},
    },
};
use head_start::BUNDLE;
pub use reflections::Reflection;
use storeys::Lie;

/// Sprites are looked for this far beyond the last tile that a ray meets.
const BEYOND_THE_MAP: f64 = 64.0;

/// Two ways of working out one depth, such as before and after a mirror, differ by less than this.
const DEPTH_ROUNDING: f64 = 1e-5;

/// The rows of a column that nothing has covered yet, and how far into the world they have got.
///
/// A beam splits at a mirror, a portal or the edge of a roof or slab, and each part goes on by itself.
#[derive(Clone, Copy)]
pub struct Beam {
    /// An index into the band's legs, which hold the ray.
    leg: u32,
    rows: Rows,
    cell: IVec2,
    depth: f64,
    /// The floor under it and the ceiling over it.
    slot: Slot,
    /// The face of `cell` that it has just come through, if any.
    entry: Option<Face>,
    /// It has yet to meet that face's step, lintel or wall.
    is_arriving: bool,
    /// Among storeys, which of its cell's layers it is in.
    layer: u8,
}

/// Casts neighbouring columns into one [`Band`].
pub struct Caster<'a> {
    pub world: &'a World,
    pub projection: &'a Projection,
    /// Nothing, sprites included, reaches above this height.
    pub highest: f64,
    /// Whether there is any sprite but the viewer's body, which shows only after a bounce.
    pub has_sprites: bool,
    /// Whether polished floors are to reflect.
    pub reflects: bool,
    pub band: &'a mut Band,
    /// Beams that have split off and have yet to be followed.
    pub pending: &'a mut Vec<Beam>,
}

/// What is kept at hand while one beam is followed.
struct Progress {
    leg: Leg,
    /// The height in pixels of one unit at the beam's depth.
    slice_height: f64,
    /// The indices of the latest floor and ceiling spans, which the next tile may extend.
    floor_span: Option<usize>,
    ceiling_span: Option<usize>,
    lie: Lie,
}

impl Caster<'_> {
    /// Adds `columns` to the band, from left to right.
    ///
    /// `STACKED` says that the world is not flat. As a constant, it costs a flat world nothing.
    #[inline(always)]
    pub fn cast<const STACKED: bool>(&mut self, finder: impl Finder, columns: Range<u32>) {
        let Projection { facing, elevation, eye, size, .. } = *self.projection;
        debug_assert!(columns.end <= size.x, "the columns lie in the frame");
        let cell = cell_of(eye);
        let tile = self.world.tile_on(0, cell);
        let has_floor = tile.gap().0.is_finite();
        let slot = if has_floor { Slot::VOID.enter(tile) } else { Slot::VOID };
        let rows = Rows { top: 0, bottom: size.y };
        let stack = self.world.stack(cell);
        let layer = stack.layer_index(offset_in_cell(eye), elevation).unwrap_or(0);
        let is_featureless = stack.layers.get(layer).is_none_or(Layer::is_featureless);
        let start = Beam { leg: 0, rows, cell, depth: 0.0, slot, entry: None, is_arriving: false, layer: layer as u8 };

        let mut clear_depth = 0.0;
        for column in columns.clone() {
            if (column - columns.start).is_multiple_of(BUNDLE) && is_featureless {
                let last = (column + BUNDLE).min(columns.end) - 1;
                clear_depth = self.clear_depth(cell, [column, last]);
            }
            let ray = self.projection.ray(column);
            let leg = self.band.add_leg(Leg { ray, facing, elevation, bounces: 0, route: 0 });
            // One call for the first beam and its offshoots, so that `follow` is inlined only once.
            let mut next = Some((Beam { leg, ..start }, clear_depth));
            while let Some((beam, clear_depth)) = next {
                self.follow::<STACKED>(finder, beam, clear_depth);
                next = self.pending.pop().map(|beam| (beam, 0.0));
            }
            self.band.end_column(size.y);
        }
    }

    /// Follows a beam until all its rows are given away. It meets nothing before `clear_depth`.
    #[inline(always)]
    fn follow<const STACKED: bool>(&mut self, finder: impl Finder, mut beam: Beam, clear_depth: f64) {
        let world = self.world;
        let leg = self.band.legs[beam.leg as usize];
        let slice_height = self.projection.slice_height(beam.depth);
        let air = if STACKED { Airspace::default() } else { Airspace::flat(&beam.slot) };
        let mut progress = Progress { leg, slice_height, floor_span: None, ceiling_span: None, lie: Lie::level(air) };
        let mut walk = finder.start(leg.ray, beam.cell, beam.depth);
        if clear_depth > 0.0 {
            walk.skip_to(clear_depth);
        }
        loop {
            let entry_depth = beam.depth;
            let id = world.grid.tile(beam.cell);
            let (fixture, is_featureless) = if STACKED {
                let layer = self.enter_stack(&mut beam, &mut progress, world.stacks.get(id));
                (layer.fixture.as_ref(), layer.is_featureless())
            } else {
                let tile = &world.tiles[id.index()];
                if beam.is_arriving
                    && let Some(face) = beam.entry
                {
                    self.enter(&mut beam, &progress, tile, face);
                    progress.lie.air = Airspace::flat(&beam.slot);
                }
                (tile.fixture.as_ref(), tile.fixture.is_none())
            };
            if let Some(fixture) = fixture
                && !beam.slot.on_roof
            {
                self.meet_fixture::<STACKED>(&mut beam, &mut progress, fixture);
            }
            if beam.rows.is_empty() {
                return;
            }
            if self.sees_only_sky(&beam, &progress) {
                break;
            }

            // A run of equal tiles is crossed in one go, unless each has its own fixture or slope.
            let crossing = match is_featureless {
                true => walk.leave(&world.grid, leg.ray, id),
                false => Some(walk.leave_cell(beam.cell)),
            };
            let Some(crossing) = crossing else {
                self.note_sprite_clip(&beam, &progress, beam.depth + BEYOND_THE_MAP, DVec2::ZERO);
                break;
            };
            debug_assert!(crossing.depth >= entry_depth - DEPTH_ROUNDING, "depth never goes back");
            self.advance::<STACKED>(&mut beam, &mut progress, crossing.depth);
            beam.cell = crossing.cell;
            beam.entry = Some(crossing.face);
            beam.is_arriving = true;
        }
        self.push(beam.rows, beam.leg, Content::Sky);
    }

    /// The first row that shows something lower than `height`, at the beam's depth.
    #[inline(always)]
    fn row(&self, progress: &Progress, height: f64) -> u32 {
        self.projection.row(height - progress.leg.elevation, progress.slice_height)
    }

    /// Moves the beam on to `depth`, and gives rows to the floor and ceiling that it passes.
    #[inline(always)]
    fn advance<const STACKED: bool>(&mut self, beam: &mut Beam, progress: &mut Progress, depth: f64) {
        if STACKED && !progress.lie.is_level() {
            return self.advance_on_slope(beam, progress, depth);
        }
        let air = progress.lie.air;
        self.note_sprite_clip(beam, progress, depth, DVec2::ZERO);
        let near = std::mem::replace(&mut beam.depth, depth);
        progress.slice_height = self.projection.slice_height(depth);

        let Slot { floor, ceiling, floor_surface, ceiling_surface, .. } = beam.slot;
        let plane = Plane { surface: floor_surface, height: floor, air };
        let rows = beam.rows.take_below(self.row(progress, floor));
        self.push_plane(rows, beam.leg, plane, &mut progress.floor_span);
        self.note_reflection(beam, near, rows);
        if beam.slot.is_roofed() {
            let plane = Plane { surface: ceiling_surface, height: ceiling, air };
            let rows = beam.rows.take_above(self.row(progress, ceiling));
            self.push_plane(rows, beam.leg, plane, &mut progress.ceiling_span);
        }
    }

    /// Takes the beam into the tile of its cell, and gives rows to the lintel, step or wall there.
    #[inline(always)]
    fn enter(&mut self, beam: &mut Beam, progress: &Progress, tile: &Tile, face: Face) {
        let Beam { cell, depth, slot: from, .. } = *beam;
        let next = from.enter(tile);
        let side = tile.sides[face as usize];
        let contact = Contact::with_side(progress.leg.ray, depth, cell, face, 0, side);
        let above = tile.above.unwrap_or(tile.faces[face as usize]);
        beam.is_arriving = false;

        // A building seen from outside: the rows that pass over its roof go on by themselves.
        if !from.on_roof
            && let Some(roof) = from.roof_of(tile)
        {
            let rows = beam.rows.take_above(self.row(progress, roof.floor));
            if !rows.is_empty() {
                self.pending.push(Beam { rows, slot: roof, ..*beam });
            }
        }

        // The ceiling comes down: a lintel.
        if next.is_roofed() && (next.ceiling < from.ceiling || !from.is_roofed()) {
            let rows = beam.rows.take_above(self.row(progress, next.ceiling));
            self.push(rows, beam.leg, Content::Slice(self.slice(progress, &contact, above)));
        }

        // The floor goes up: a step or a wall.
        if next.floor > from.floor {
            let mut rows = beam.rows.take_below(self.row(progress, next.floor));
            let mut slice = self.slice(progress, &contact, tile.faces[face as usize]);
            let mut top = next.floor;
            if tile.above.is_some() && (tile.is_block() || next.on_roof) {
                // The face shows once, standing on the floor, and `above` covers the rest.
                slice.top = from.floor + 1.0;
                top = top.min(tile.opening_top(from.floor));
                let cut = if from.on_roof { rows.bottom } else { self.row(progress, top) };
                let upper = rows.take_above(cut);
                self.push(upper, beam.leg, Content::Slice(self.slice(progress, &contact, above)));
            }
            match side {
                Side::Solid => self.push(rows, beam.leg, Content::Slice(slice)),
                _ => self.bounce(Beam { rows, ..*beam }, &contact, slice, top),
            }
        }
        beam.slot = next;
    }

    /// A slice of `surface` at a contact. Its texture repeats at each whole height of the world.
    #[inline(always)]
    fn slice(&self, progress: &Progress, contact: &Contact, surface: SurfaceId) -> Slice {
        let Contact { depth, normal, u, .. } = *contact;
        // The more a wall is turned away, the more of it one column covers.
        let squareness = progress.leg.ray.direction.dot(normal).abs();
        Slice {
            picture: Picture::Surface(surface),
            depth,
            u,
            u_step: (depth * self.projection.column_width / squareness) as f32,
            top: 1.0,
            v_scale: 1.0,
            normal: normal.as_vec2(),
            face_id: contact.face_id(),
            air: progress.lie.air,
        }
    }

    /// Whether even the beam's lowest row has risen above everything.
    #[inline(always)]
    fn sees_only_sky(&self, beam: &Beam, progress: &Progress) -> bool {
        !beam.slot.is_roofed()
            && self.highest > progress.leg.elevation
            && beam.rows.bottom <= self.row(progress, self.highest)
    }

    /// Records that a sprite between the beam's depth and `far` can show in the beam's rows.
    #[inline(always)]
    fn note_sprite_clip(&mut self, beam: &Beam, progress: &Progress, far: f64, climb: DVec2) {
        if !self.has_sprites && progress.leg.bounces == 0 {
            return;
        }
        let Beam { leg, rows, depth: near, slot, .. } = *beam;
        let floor = slot.floor;
        let ceiling = if slot.is_roofed() { slot.ceiling } else { self.highest };
        self.band.sprite_clips.push(SpriteClip { leg, rows, near, far, floor, ceiling, climb, air: progress.lie.air });
    }

    #[inline(always)]
    fn push(&mut self, rows: Rows, leg: u32, content: Content) {
        if !rows.is_empty() {
            self.band.spans.push(Span { rows, leg, content });
        }
    }

    /// Extends the span `latest` if the rows continue it, because one long span paints faster.
    #[inline(always)]
    fn push_plane(&mut self, rows: Rows, leg: u32, plane: Plane, latest: &mut Option<usize>) {
        if rows.is_empty() {
            return;
        }
        if let Some(index) = *latest
            && let span = &mut self.band.spans[index]
            && matches!(span.content, Content::Plane(same) if same == plane)
            && (span.rows.top == rows.bottom || span.rows.bottom == rows.top)
        {
            span.rows = span.rows.union(rows);
        } else {
            *latest = Some(self.band.spans.len());
            let is_sky = plane.surface == SurfaceId::SKY;
            self.push(rows, leg, if is_sky { Content::Sky } else { Content::Plane(plane) });
        }
    }
}
