//! Paints floors and ceilings, a few columns at a time.
//!
//! Down a column, every pixel of a floor may need its own texel, and fetching those is the dearest thing in a frame.
//! Along a row, a texel is many pixels wide. So a group of columns fetches one 2 x 2 square of texels for each row,
//! and each column only has to choose among the four.

use glam::{DVec2, Vec2};

use super::{
    simd::{Floats, Simd, Words},
    tint::{OPAQUE, Tint},
};
use crate::{
    render::{
        frame::{Block, LANES},
        span::{Leg, Plane, Rows},
    },
    world::texture::{Texture, WRAP},
};

pub const WIDEST_GROUP: usize = 16;
/// How many blocks further down a column the frame is fetched.
const AHEAD: usize = 4;
/// Texture coordinates are 16-bit fractions of a cell, so that they wrap by themselves.
const CELL: f32 = 65536.0;
/// Doubles a footprint so that its exponent's low bits are the mip level, and leans to the smoother level.
const LEVEL_BIAS: f32 = 2.0 * 1.25;
/// One texel, in the fixed point in which reaching the next texel sets a 16-bit half's top bit.
const TEXEL: f32 = 32768.0;

/// One plane, as a group of neighbouring columns sees it. Their rays are evenly spaced.
pub struct Patch {
    pub plane: Plane,
    /// The leg of its first column.
    pub leg: Leg,
    first: usize,
    last: usize,
    last_direction: DVec2,
    rows: [Rows; WIDEST_GROUP],
    /// The rows that any of its columns has.
    pub outer: Rows,
    /// The rows that all of them have.
    inner: Rows,
}

#[derive(Default)]
pub struct Patches {
    pub list: Vec<Patch>,
    /// Columns tend to show the same planes in the same order, so the search starts after the last find.
    next: usize,
    pub fetches: Vec<Fetch>,
}

impl Patches {
    /// Adds a span of the group's column `column` to the patch that it continues, or starts one.
    #[inline(always)]
    pub fn add(&mut self, column: usize, rows: Rows, leg: &Leg, plane: &Plane) {
        let continues = |&index: &usize| {
            let patch: &Patch = &self.list[index];
            let is_near = rows.top < patch.outer.bottom + LANES as u32 && patch.outer.top < rows.bottom + LANES as u32;
            patch.last < column && is_near && patch.plane == *plane && patch.leg.route == leg.route
        };
        let next = self.next.min(self.list.len());
        let Some(index) = (next..self.list.len()).chain(0..next).find(continues) else {
            let mut all = [Rows::NONE; WIDEST_GROUP];
            all[column] = rows;
            let (plane, leg, last_direction) = (*plane, *leg, leg.ray.direction);
            return self.list.push(Patch {
                plane,
                leg,
                first: column,
                last: column,
                last_direction,
                rows: all,
                outer: rows,
                inner: rows,
            });
        };
        let patch = &mut self.list[index];
        patch.inner = if patch.last + 1 == column { patch.inner.between(rows.top, rows.bottom) } else { Rows::NONE };
        patch.outer = Rows { top: patch.outer.top.min(rows.top), bottom: patch.outer.bottom.max(rows.bottom) };
        (patch.rows[column], patch.last, patch.last_direction, self.next) =
            (rows, column, leg.ray.direction, index + 1);
    }
}

/// How a patch lies under its rays. A row's depth is `depth_scale` times its entry in `inverse_rows`.
pub struct Ground<'a> {
    pub texture: &'a Texture,
    pub depth_scale: f64,
    /// The width of a column at depth 1.
    pub column_width: f32,
    /// How far a ray goes for each unit of depth.
    pub ray_length: f32,
    pub inverse_rows: &'a [Block],
    pub streams: bool,
}

/// One block of a run of columns that share a square of texels in each row.
#[derive(Clone, Copy, Default)]
pub struct Fetch {
    /// Of each square's first texel.
    indices: Block,
    /// The first column's place in the square, and the step to the next: u in the low half and v in the high.
    places: Block,
    steps: Block,
    block: usize,
    first: usize,
    count: usize,
}

impl Patch {
    /// `columns` holds the group's columns, one after another.
    #[inline(always)]
    pub fn paint<S: Simd>(&self, columns: &mut [Block], ground: &Ground, tint: Tint, fetches: &mut Vec<Fetch>) {
        // Two passes, because a load that waits for its own address to be worked out stalls everything behind it.
        let most = self.outer.blocks().len() * (self.last + 1 - self.first);
        if fetches.len() < most {
            fetches.resize(most, Fetch::default());
        }
        let (texture, stride, pairs) = (ground.texture, ground.inverse_rows.len(), ground.texture.pairs());
        let planned = self.plan::<S>(ground, !pairs.is_empty(), fetches);
        for &Fetch { ref indices, ref places, ref steps, block, first, count } in &fetches[..planned] {
            if count == 1 {
                let pixels = tint.apply(block, S::Words::gather(&texture.texels, indices)) | S::Words::splat(OPAQUE);
                pixels.store_masked(self.rows[first].lanes_in(block), &mut columns[first * stride + block]);
                continue;
            }
            let square = S::Words::gather_fours(pairs, indices);
            let (here, right) = (tint.apply(block, square[0]), tint.apply(block, square[1]));
            let (below, diagonal) = (tint.apply(block, square[2]), tint.apply(block, square[3]));
            let (mut place, step) = (S::Words::load(&places.0), S::Words::load(&steps.0));
            let is_whole =
                self.inner.top as usize <= block * LANES && (block + 1) * LANES <= self.inner.bottom as usize;
            let mut next_column = {
                #[inline(always)]
                || {
                    let (u, v) = (place.shl(16), place);
                    place = place + step;
                    v.select(u.select(here, right), u.select(below, diagonal))
                }
            };
            if is_whole {
                for column in first..first + count {
                    next_column().put(&mut columns[column * stride + block], ground.streams, AHEAD);
                }
            } else {
                for column in first..first + count {
                    next_column()
                        .store_masked(self.rows[column].lanes_in(block), &mut columns[column * stride + block]);
                }
            }
        }
    }

    /// Works out which texels each block needs, and returns how many fetches that takes.
    #[inline(always)]
    fn plan<S: Simd>(&self, ground: &Ground, may_share: bool, fetches: &mut [Fetch]) -> usize {
        let (float, word, texture) = (S::Floats::splat, S::Words::splat, ground.texture);
        let (ray, width) = (self.leg.ray, self.last + 1 - self.first);
        // Only the origin's fraction matters, and a small number is a precise one.
        let origin = (ray.origin - ray.origin.as_ivec2().as_dvec2() + 1.0).as_vec2() * CELL;
        let travel = (ray.direction * ground.depth_scale).as_vec2() * CELL;
        let spread =
            ((self.last_direction - ray.direction) * ground.depth_scale).as_vec2() * CELL / (width - 1).max(1) as f32;
        let backwards = Vec2::from((spread * ground.depth_scale as f32).cmplt(Vec2::ZERO));
        let backward_halves = word(backwards.x as u32 * 0xffff + backwards.y as u32 * 0xffff_0000);

        let texels_per_cell = texture.size(0).0.max(texture.size(0).1) as f32 * LEVEL_BIAS;
        let along = ground.ray_length * ground.depth_scale.abs() as f32 * texels_per_cell;
        let across = ground.column_width * ground.depth_scale as f32 * texels_per_cell;
        let (sizes, offsets) = (S::Words::load(&texture.sizes), S::Words::load(&texture.offsets));

        let mut planned = 0;
        for block in self.outer.blocks() {
            let inverse = S::Floats::load(&ground.inverse_rows[block]);
            let footprint = (inverse * inverse * float(along)).max(inverse * float(across));
            let level = footprint.max(float(2.0)).min(float(65536.0)).to_bits().shr(23);
            let (size, offset) = (level.lookup(sizes), level.lookup(offsets));
            let (columns, rows) = (size & word(0xffff), size.shr(16));

            // How far each row moves from one column to the next, and so how many columns can share a square.
            let rate = inverse.max(float(0.0) - inverse) * float(TEXEL / CELL);
            let u_step = (rate * float(spread.x.abs()) * columns.to_floats()).min(float(TEXEL)).truncate();
            let v_step = (rate * float(spread.y.abs()) * rows.to_floats()).min(float(TEXEL)).truncate();
            let (mut sharing, fastest) =
                (if may_share { width } else { 1 }, u_step.to_floats().max(v_step.to_floats()));
            while sharing > 1
                && (float(TEXEL - 1.0) - fastest * float(f32::from(sharing as u8 - 1))).to_bits().any_negative()
            {
                sharing = sharing.div_ceil(2);
            }
            let step_size = u_step | v_step.shl(16);
            let step_back = step_size & backward_halves;

            let mut start = 0;
            while start < width {
                let count = sharing.min(width - start);
                // The square is at the run's lowest x and lowest y, whichever end each of those is at.
                let travel = travel + spread * (backwards * f32::from(count as u8 - 1) + f32::from(start as u8));
                let u = ((float(origin.x) + float(travel.x) * inverse).truncate() & word(0xffff)) * columns;
                let v = ((float(origin.y) + float(travel.y) * inverse).truncate() & word(0xffff)) * rows;
                let index = offset + u.shr(16) * (rows + word(WRAP as u32)) + v.shr(16);
                let within = (u & word(0xfffe)).shr(1) | (v & word(0xfffe)).shl(15);

                let fetch = &mut fetches[planned];
                if count == 1 { index } else { index + index }.store(&mut fetch.indices);
                (within + step_back * word(count as u32 - 1)).store(&mut fetch.places);
                (step_size - step_back - step_back).store(&mut fetch.steps);
                (fetch.block, fetch.first, fetch.count) = (block, self.first + start, count);
                (start, planned) = (start + count, planned + 1);
            }
        }
        planned
    }
}
