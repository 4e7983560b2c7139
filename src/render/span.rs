//! What casting hands to painting: runs of pixels in a column, each on one surface.

use std::ops::Range;

use glam::{DVec2, Vec2};

use super::{Projection, cast::Reflection, frame::LANES, stage::Glow};
use crate::world::{Airspace, SurfaceId, walk::Ray};

/// From `top` down to the row before `bottom`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rows {
    pub top: u32,
    pub bottom: u32,
}

impl Rows {
    pub const NONE: Self = Self { top: 0, bottom: 0 };

    /// The blocks of a column that these rows touch.
    #[inline(always)]
    pub fn blocks(self) -> Range<usize> {
        self.top as usize / LANES..(self.bottom as usize).div_ceil(LANES)
    }

    /// A mask in which bit `n` is set if lane `n` of `block` is one of these rows.
    #[inline(always)]
    pub fn lanes_in(self, block: usize) -> u16 {
        let lanes_above = |row: u32| {
            let count = (row as usize).saturating_sub(block * LANES).min(LANES);
            (1_u32 << count) - 1
        };
        (lanes_above(self.bottom) & !lanes_above(self.top)) as u16
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.top >= self.bottom
    }

    /// Cuts off and returns what lies above `row`.
    #[inline(always)]
    pub fn take_above(&mut self, row: u32) -> Self {
        let top = self.top;
        let cut = row.min(self.bottom).max(top);
        self.top = cut;
        Self { top, bottom: cut }
    }

    /// Cuts off and returns what lies at `row` or below.
    #[inline(always)]
    pub fn take_below(&mut self, row: u32) -> Self {
        let bottom = self.bottom;
        let cut = row.min(bottom).max(self.top);
        self.bottom = cut;
        Self { top: cut, bottom }
    }

    /// Those of these rows that lie from `top` down to the row before `bottom`.
    #[inline(always)]
    pub fn between(self, top: u32, bottom: u32) -> Self {
        Self { top: self.top.max(top), bottom: self.bottom.min(bottom) }
    }

    /// Both runs of rows, and any rows between them.
    #[inline(always)]
    pub fn union(self, other: Self) -> Self {
        Self { top: self.top.min(other.top), bottom: self.bottom.max(other.bottom) }
    }
}

/// A straight part of a column's ray: from the eye, or on from a mirror or portal.
#[derive(Clone, Copy, Debug)]
pub struct Leg {
    pub ray: Ray,
    /// The camera's facing and height, as mirrors and portals have changed them.
    pub facing: DVec2,
    pub elevation: f64,
    pub bounces: u8,
    /// A hash of the mirrors and portals on the way here, in order; 0 for the direct view. Legs on
    /// one route see the world from one place, so they can share sprites, texels and light.
    pub route: u64,
}

/// Some rows of one column, and what they show.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub rows: Rows,
    /// An index into the band's legs.
    pub leg: u32,
    pub content: Content,
}

#[derive(Clone, Copy, Debug)]
pub enum Content {
    Sky,
    Plane(Plane),
    /// A plane that is not level: its `height` is at the map's corner, and it gains so much a cell east and south.
    Slope(Plane, DVec2),
    Slice(Slice),
}

/// A floor or a ceiling.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    pub surface: SurfaceId,
    pub height: f64,
    /// That it is seen from, and lit from.
    pub air: Airspace,
}

/// One column of a wall, a panel or a sprite.
#[derive(Clone, Copy, Debug)]
pub struct Slice {
    pub picture: Picture,
    pub depth: f64,
    /// How far across the picture the column lies, from 0 to 1.
    pub u: f64,
    /// How much `u` changes from one column to the next.
    pub u_step: f32,
    /// The height of the picture's top edge, and how many times it repeats in one unit of height.
    pub top: f64,
    pub v_scale: f64,
    pub normal: Vec2,
    /// The same for neighbouring slices of one face, which can then share their light. A sprite's
    /// is its index on the stage; `Contact::face_id` packs a wall's.
    pub face_id: u32,
    /// That it is seen from, and lit from.
    pub air: Airspace,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Picture {
    Surface(SurfaceId),
    /// An index into the stage's figures, and the side of it that is seen.
    Sprite(u32, u8),
    /// A halo or a beam.
    Glow(Glow),
}

/// A part of a leg, between the depths `near` and `far`, along which the view is open. A sprite
/// there shows only in `rows`, and only between the heights `floor` and `ceiling`.
#[derive(Clone, Copy, Debug)]
pub struct SpriteClip {
    pub leg: u32,
    pub rows: Rows,
    pub near: f64,
    pub far: f64,
    pub floor: f64,
    pub ceiling: f64,
    /// Those two heights are at the depth 0. They gain this much with each unit of depth.
    pub climb: DVec2,
    pub air: Airspace,
}

impl SpriteClip {
    #[inline(always)]
    pub fn holds(&self, leg: u32, depth: f64) -> bool {
        self.leg == leg && (self.near..self.far).contains(&depth)
    }

    /// The rows that it leaves open of something that stands between two heights at `depth`.
    #[inline(always)]
    pub fn rows_between(&self, leg: &Leg, depth: f64, (bottom, top): (f64, f64), projection: &Projection) -> Rows {
        let slice_height = projection.slice_height(depth);
        let row = |height: f64| projection.row(height - leg.elevation, slice_height);
        let top = top.min(self.ceiling + self.climb.y * depth);
        let bottom = bottom.max(self.floor + self.climb.x * depth);
        self.rows.between(row(top), row(bottom))
    }
}

/// The cast of a few neighbouring columns.
///
/// Its buffers are reused, so casting allocates nothing once they have grown.
#[derive(Default)]
pub struct Band {
    pub legs: Vec<Leg>,
    /// Opaque. Those of one column cover each of its rows exactly once.
    pub spans: Vec<Span>,
    /// Grates, glass and the frames of mirrors and portals, to be blended over the spans.
    pub translucent: Vec<Span>,
    pub sprite_clips: Vec<SpriteClip>,
    /// The parts of the spans that show polished floors.
    pub reflections: Vec<Reflection>,
    ends: Vec<ColumnEnd>,
}

/// Where one column's part of each of a band's lists ends, and the next column's begins.
#[derive(Clone, Copy, Default)]
struct ColumnEnd {
    legs: usize,
    spans: usize,
    translucent: usize,
    sprite_clips: usize,
    reflections: usize,
}

/// One column's part of a band.
pub struct Column<'a> {
    /// Indices into the band's legs.
    pub legs: Range<usize>,
    pub spans: &'a [Span],
    pub translucent: &'a [Span],
    pub sprite_clips: &'a [SpriteClip],
    pub reflections: &'a [Reflection],
}

impl Band {
    pub fn clear(&mut self) {
        self.legs.clear();
        self.spans.clear();
        self.translucent.clear();
        self.sprite_clips.clear();
        self.reflections.clear();
        self.ends.clear();
    }

    /// How many columns it has.
    pub fn width(&self) -> usize {
        self.ends.len()
    }

    /// Returns the index by which spans refer to the leg.
    #[inline(always)]
    pub fn add_leg(&mut self, leg: Leg) -> u32 {
        let index = self.legs.len() as u32;
        self.legs.push(leg);
        index
    }

    /// Makes a column, `height` rows high, of all that was added since the last one.
    #[inline(always)]
    pub fn end_column(&mut self, height: u32) {
        self.end_part_of_column();
        debug_assert!(self.column(self.width() - 1).covers_once(height), "spans cover every row exactly once");
    }

    /// The same for a column of a reflection, which need not have all its rows.
    #[inline(always)]
    pub fn end_part_of_column(&mut self) {
        self.ends.push(ColumnEnd {
            legs: self.legs.len(),
            spans: self.spans.len(),
            translucent: self.translucent.len(),
            sprite_clips: self.sprite_clips.len(),
            reflections: self.reflections.len(),
        });
        debug_assert!(self.column(self.width() - 1).keeps_to_its_legs(), "a span lies on a leg of its own column");
    }

    #[inline(always)]
    pub fn column(&self, index: usize) -> Column<'_> {
        let start = if index == 0 { ColumnEnd::default() } else { self.ends[index - 1] };
        let end = self.ends[index];
        Column {
            legs: start.legs..end.legs,
            spans: &self.spans[start.spans..end.spans],
            translucent: &self.translucent[start.translucent..end.translucent],
            sprite_clips: &self.sprite_clips[start.sprite_clips..end.sprite_clips],
            reflections: &self.reflections[start.reflections..end.reflections],
        }
    }
}

impl Column<'_> {
    /// Whether all the spans, in some order, lie end to end from row 0 to `height`.
    fn covers_once(&self, height: u32) -> bool {
        let mut row = 0;
        for _ in self.spans {
            match self.spans.iter().find(|span| span.rows.top == row) {
                Some(span) if !span.rows.is_empty() => row = span.rows.bottom,
                _ => return false,
            }
        }
        row == height
    }

    fn keeps_to_its_legs(&self) -> bool {
        let mut spans = self.spans.iter().chain(self.translucent);
        spans.all(|span| self.legs.contains(&(span.leg as usize)))
    }
}

/// Folds a value into a hash. The rotation makes the order of values matter, and the multiplier,
/// 2^64 over the golden ratio, spreads each bit over those above it.
#[inline(always)]
pub fn hash_combine(hash: u64, value: u64) -> u64 {
    (hash.rotate_left(29) ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn covers_ten_rows_once(rows: &[(u32, u32)]) -> bool {
        let sky = |&(top, bottom)| Span { rows: Rows { top, bottom }, leg: 0, content: Content::Sky };
        let spans: Vec<Span> = rows.iter().map(sky).collect();
        Column { legs: 0..1, spans: &spans, translucent: &[], sprite_clips: &[], reflections: &[] }.covers_once(10)
    }

    #[test]
    fn the_check_of_a_column_finds_gaps_overlaps_and_repeats() {
        assert!(covers_ten_rows_once(&[(7, 10), (0, 3), (3, 7)]));
        assert!(!covers_ten_rows_once(&[(0, 3), (4, 10)]));
        assert!(!covers_ten_rows_once(&[(0, 5), (4, 10)]));
        assert!(!covers_ten_rows_once(&[(0, 10), (0, 10)]));
        assert!(!covers_ten_rows_once(&[(0, 9)]));
    }
}
