//! Casts a column into spans, front to back, inside a window of rows that shrinks as things cover it.

use std::ops::Range;

use glam::IVec2;

use super::{
    Projection,
    span::{Band, Content, Leg, Picture, Plane, Rows, Slice, Span, SpriteClip, hash_combine},
};
use crate::{
    level::{Face, limits::BOUNCES},
    world::{
        Finish, Fixture, Shape, Side, Slot, SurfaceId, Tile, World, cell_of,
        contact::Contact,
        face_u,
        walk::{Dda, Finder, Walk},
    },
};

/// Sprites are looked for this far beyond the last tile that a ray meets.
const BEYOND_THE_MAP: f64 = 64.0;

/// So many neighbouring rays share one look at the open floor ahead.
const BUNDLE: u32 = 16;

/// Some rows of a column, on their way into the world. A beam splits at a mirror, a portal or the edge of a roof.
#[derive(Clone, Copy)]
pub struct Beam {
    leg: u32,
    rows: Rows,
    cell: IVec2,
    depth: f64,
    slot: Slot,
    /// The face of `cell` that it has just come through, if any.
    entry: Option<Face>,
    /// It has yet to meet that face's step, lintel or wall.
    is_arriving: bool,
}

pub struct Caster<'a> {
    pub world: &'a World,
    pub projection: &'a Projection,
    /// Nothing, sprites included, reaches above this.
    pub highest: f64,
    /// Without any but the viewer, only what lies beyond a mirror or portal needs its stretches noted.
    pub has_sprites: bool,
    pub band: &'a mut Band,
    pub pending: &'a mut Vec<Beam>,
}

/// The leg that a beam is on, and the scale of things at the beam's depth.
struct Progress {
    leg: Leg,
    slice_height: f64,
    /// The latest floor and ceiling spans, which the next may extend.
    planes: [Option<usize>; 2],
}

impl Caster<'_> {
    #[inline(always)]
    pub fn cast(&mut self, finder: impl Finder, columns: Range<u32>) {
        let Projection { facing, elevation, eye, size, .. } = *self.projection;
        let (cell, tile) = (cell_of(eye), self.world.tile(cell_of(eye)));
        let slot = if tile.gap().0.is_finite() { Slot::VOID.enter(tile) } else { Slot::VOID };
        let rows = Rows { top: 0, bottom: size.y };
        let start = Beam { leg: 0, rows, cell, depth: 0.0, slot, entry: None, is_arriving: false };
        let mut clear = 0.0;
        for column in columns.clone() {
            if (column - columns.start).is_multiple_of(BUNDLE) {
                clear = if tile.fixture.is_none() {
                    self.clear_depth(cell, [column, (column + BUNDLE).min(columns.end) - 1])
                } else {
                    0.0
                };
            }
            let mut next = Some((Beam { leg: self.band.legs.len() as u32, ..start }, clear));
            self.band.legs.push(Leg { ray: self.projection.ray(column), facing, elevation, bounces: 0, route: 0 });
            while let Some((beam, clear)) = next {
                self.follow(finder, beam, clear);
                next = self.pending.pop().map(|beam| (beam, 0.0));
            }
            self.band.end_column();
        }
    }

    /// A depth up to which every ray between two columns stays on the tile that the eye is on.
    ///
    /// While the two are less than a cell apart, no other cell can get between them without crossing one of them.
    fn clear_depth(&self, cell: IVec2, columns: [u32; 2]) -> f64 {
        /// No part of a cell is further than this from any other part.
        const DIAGONAL: f64 = 1.5;
        if !self.projection.has_even_rays() || self.projection.lens.skew != 0.0 {
            return 0.0;
        }
        let (grid, rays) = (&self.world.grid, columns.map(|column| self.projection.ray(column)));
        let open =
            |ray| Dda.start(ray, cell, 0.0).leave(grid, ray, grid.tile(cell)).map_or(0.0, |crossing| crossing.depth);
        open(rays[0]).min(open(rays[1])).min(rays[0].direction.distance(rays[1].direction).recip()) - DIAGONAL
    }

    /// The beam meets nothing before the depth `clear`.
    #[inline(always)]
    fn follow(&mut self, finder: impl Finder, mut beam: Beam, clear: f64) {
        let (world, leg) = (self.world, self.band.legs[beam.leg as usize]);
        let mut at = Progress { leg, slice_height: self.projection.slice_height(beam.depth), planes: [None; 2] };
        let mut walk = finder.start(leg.ray, beam.cell, beam.depth);
        if clear > 0.0 {
            walk.skip_to(clear);
        }
        loop {
            let id = world.grid.tile(beam.cell);
            let tile = &world.tiles[id.index()];
            if let Some(face) = beam.entry.filter(|_| beam.is_arriving) {
                self.enter(&mut beam, &at, tile, face);
            }
            if let Some(fixture) = tile.fixture.as_ref().filter(|_| !beam.slot.on_roof) {
                self.meet_fixture(&mut beam, &mut at, fixture);
            }
            if beam.rows.is_empty() {
                return;
            }
            if self.sees_only_sky(&beam, &at) {
                break;
            }
            let crossing = match tile.fixture {
                Some(_) => Some(walk.leave_cell(beam.cell)),
                None => walk.leave(&world.grid, leg.ray, id),
            };
            let Some(crossing) = crossing else {
                self.note_stretch(&beam, &at, beam.depth + BEYOND_THE_MAP);
                break;
            };
            self.advance(&mut beam, &mut at, crossing.depth);
            (beam.cell, beam.entry, beam.is_arriving) = (crossing.cell, Some(crossing.face), true);
        }
        self.push(beam.rows, beam.leg, Content::Sky);
    }

    #[inline(always)]
    fn row(&self, at: &Progress, height: f64) -> u32 {
        self.projection.row(height - at.leg.elevation, at.slice_height)
    }

    #[inline(always)]
    fn push(&mut self, rows: Rows, leg: u32, content: Content) {
        if !rows.is_empty() {
            self.band.spans.push(Span { rows, leg, content });
        }
    }

    /// Whether even the beam's lowest row has risen above everything.
    #[inline(always)]
    fn sees_only_sky(&self, beam: &Beam, at: &Progress) -> bool {
        !beam.slot.is_roofed() && self.highest > at.leg.elevation && beam.rows.bottom <= self.row(at, self.highest)
    }

    #[inline(always)]
    fn note_stretch(&mut self, beam: &Beam, at: &Progress, far: f64) {
        if !self.has_sprites && at.leg.bounces == 0 {
            return;
        }
        let Beam { leg, rows, depth: near, slot, .. } = *beam;
        let ceiling = if slot.is_roofed() { slot.ceiling } else { self.highest };
        self.band.sprite_clips.push(SpriteClip { leg, rows, near, far, floor: slot.floor, ceiling });
    }

    /// Moves the beam on to `depth`, over its floor and under its ceiling.
    #[inline(always)]
    fn advance(&mut self, beam: &mut Beam, at: &mut Progress, depth: f64) {
        self.note_stretch(beam, at, depth);
        (beam.depth, at.slice_height) = (depth, self.projection.slice_height(depth));
        let slot = beam.slot;
        let floor = Plane { surface: slot.floor_surface, height: slot.floor, is_roof: slot.on_roof };
        let rows = beam.rows.take_below(self.row(at, slot.floor));
        self.push_plane(rows, beam.leg, floor, &mut at.planes[0]);
        if slot.is_roofed() {
            let ceiling = Plane { surface: slot.ceiling_surface, height: slot.ceiling, is_roof: false };
            let rows = beam.rows.take_above(self.row(at, slot.ceiling));
            self.push_plane(rows, beam.leg, ceiling, &mut at.planes[1]);
        }
    }

    #[inline(always)]
    fn push_plane(&mut self, rows: Rows, leg: u32, plane: Plane, latest: &mut Option<usize>) {
        if rows.is_empty() {
            return;
        }
        if let Some(Span { rows: before, content: Content::Plane(same), .. }) =
            latest.map(|index| &mut self.band.spans[index])
            && *same == plane
            && (before.top == rows.bottom || before.bottom == rows.top)
        {
            *before = Rows { top: before.top.min(rows.top), bottom: before.bottom.max(rows.bottom) };
        } else {
            *latest = Some(self.band.spans.len());
            self.push(rows, leg, if plane.surface == SurfaceId::SKY { Content::Sky } else { Content::Plane(plane) });
        }
    }

    /// A slice of `surface` at a contact, in step with the world's whole heights.
    #[inline(always)]
    fn slice(&self, at: &Progress, contact: &Contact, surface: SurfaceId) -> Slice {
        let Contact { depth, cell, normal, u, .. } = *contact;
        let squareness = at.leg.ray.direction.dot(normal).abs();
        let u_step = (depth * self.projection.column_width / squareness) as f32;
        let face_id = (cell.x as u32) << 16 ^ (cell.y as u32) << 3 ^ Face::towards(normal) as u32;
        let face_id = face_id | u32::from(contact.front == cell) << 2;
        let picture = Picture::Surface(surface);
        Slice { picture, depth, u, u_step, top: 1.0, v_scale: 1.0, normal: normal.as_vec2(), face_id }
    }

    /// Takes the beam into the tile of its cell, and covers the rows that a step, a lintel or a wall stops.
    #[inline(always)]
    fn enter(&mut self, beam: &mut Beam, at: &Progress, tile: &Tile, face: Face) {
        let (from, next, cell) = (beam.slot, beam.slot.enter(tile), beam.cell);
        let u = face_u(face, at.leg.ray.at(beam.depth) - cell.as_dvec2());
        let (front, side) = (cell + face.outward(), tile.sides[face as usize]);
        let contact = Contact { depth: beam.depth, cell, front, normal: face.normal(), u, side };
        let above = tile.above.unwrap_or(tile.faces[face as usize]);
        beam.is_arriving = false;

        if let Some(roof) = from.roof_of(tile).filter(|_| !from.on_roof) {
            let rows = beam.rows.take_above(self.row(at, roof.floor));
            self.pending.extend((!rows.is_empty()).then_some(Beam { rows, slot: roof, ..*beam }));
        }
        if next.is_roofed() && (next.ceiling < from.ceiling || !from.is_roofed()) {
            let rows = beam.rows.take_above(self.row(at, next.ceiling));
            self.push(rows, beam.leg, Content::Slice(self.slice(at, &contact, above)));
        }
        if next.floor > from.floor {
            let mut rows = beam.rows.take_below(self.row(at, next.floor));
            let mut slice = self.slice(at, &contact, tile.faces[face as usize]);
            let mut top = next.floor;
            if tile.above.is_some() && (tile.is_block() || next.on_roof) {
                (slice.top, top) = (from.floor + 1.0, top.min(tile.opening_top(from.floor)));
                let upper = rows.take_above(if from.on_roof { rows.bottom } else { self.row(at, top) });
                self.push(upper, beam.leg, Content::Slice(self.slice(at, &contact, above)));
            }
            match side {
                Side::Solid => self.push(rows, beam.leg, Content::Slice(slice)),
                _ => self.pass_through(Beam { rows, ..*beam }, &contact, slice, top),
            }
        }
        beam.slot = next;
    }

    fn meet_fixture(&mut self, beam: &mut Beam, at: &mut Progress, fixture: &Fixture) {
        let Some(strike) = fixture.shape.strike(beam.cell, at.leg.ray, beam.depth, beam.entry) else { return };
        self.advance(beam, at, strike.depth);
        let (around, cell) = (beam.slot, beam.cell);
        let side = if fixture.finish == Finish::Mirror { Side::Mirror } else { Side::Solid };
        let contact = Contact { depth: strike.depth, cell, front: cell, normal: strike.normal, u: strike.u, side };
        let top = fixture.top.unwrap_or(around.ceiling);
        let mut slice = self.slice(at, &contact, fixture.surface);
        if !matches!(fixture.shape, Shape::Block { .. }) {
            slice.top = around.floor + 1.0;
        }

        let mut behind = beam.rows;
        let rows = behind.take_below(self.row(at, top));
        match fixture.finish {
            Finish::SeeThrough if rows.is_empty() => return,
            Finish::SeeThrough => {
                return self.band.translucent.push(Span { rows, leg: beam.leg, content: Content::Slice(slice) });
            }
            Finish::Opaque => self.push(rows, beam.leg, Content::Slice(slice)),
            Finish::Mirror => self.pass_through(Beam { rows, ..*beam }, &contact, slice, top),
        }
        beam.rows = behind;
        if strike.exit_depth > strike.depth && top > around.floor && !behind.is_empty() {
            beam.slot = Slot { floor: top, floor_surface: fixture.surface, ..around };
            self.advance(beam, at, strike.exit_depth);
            beam.slot = around;
        }
    }

    /// Sends a beam on from a mirror or portal whose opening reaches `top`, and lays the `frame` over it.
    fn pass_through(&mut self, beam: Beam, contact: &Contact, frame: Slice, top: f64) {
        let leg = self.band.legs[beam.leg as usize];
        let Some((course, rise)) = self.world.onward(leg.ray, contact).filter(|_| !beam.rows.is_empty()) else {
            return;
        };
        let frame = Slice { top, v_scale: (top - beam.slot.floor).max(0.01).recip(), ..frame };
        self.band.translucent.push(Span { rows: beam.rows, leg: beam.leg, content: Content::Slice(frame) });

        let (facing, is_arriving) = match contact.side {
            Side::Portal(index) => (self.world.portals[usize::from(index)].turn(leg.facing), true),
            _ => (leg.facing.reflect(contact.normal), false),
        };
        let (index, route) = (self.band.legs.len() as u32, hash_combine(leg.route, u64::from(frame.face_id) + 1));
        let (elevation, bounces) = (leg.elevation + rise, leg.bounces + 1);
        self.band.legs.push(Leg { ray: course.ray, facing, elevation, bounces, route });
        if bounces > BOUNCES {
            // Faded to black by now, whatever it shows.
            self.push(beam.rows, index, Content::Sky);
        } else {
            let slot = beam.slot.raised(rise);
            // Only a thin mirror needs stepping clear of. From a block, that would skip the end of a diagonal wall.
            let depth = if contact.front == contact.cell { course.depth } else { contact.depth };
            self.pending.push(Beam {
                leg: index,
                cell: course.cell,
                depth,
                slot,
                entry: course.entry,
                is_arriving,
                ..beam
            });
        }
    }
}
