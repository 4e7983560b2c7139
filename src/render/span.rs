//! What casting hands to painting: runs of pixels in a column, each on one surface.

use glam::{DVec2, Vec2};

use super::frame::LANES;
use crate::world::{SurfaceId, walk::Ray};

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
    pub fn blocks(self) -> std::ops::Range<usize> {
        self.top as usize / LANES..(self.bottom as usize).div_ceil(LANES)
    }

    /// A bit for each lane of a block that is one of these rows.
    #[inline(always)]
    pub fn lanes_in(self, block: usize) -> u16 {
        let before = |row: u32| (1_u32 << (row as usize).saturating_sub(block * LANES).min(LANES)) - 1;
        (before(self.bottom) & !before(self.top)) as u16
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.top >= self.bottom
    }

    /// Cuts off and returns what lies above `row`.
    #[inline(always)]
    pub fn take_above(&mut self, row: u32) -> Self {
        let (top, cut) = (self.top, row.min(self.bottom).max(self.top));
        self.top = cut;
        Self { top, bottom: cut }
    }

    /// Cuts off and returns what lies at `row` or below.
    #[inline(always)]
    pub fn take_below(&mut self, row: u32) -> Self {
        let (cut, bottom) = (row.min(self.bottom).max(self.top), self.bottom);
        self.bottom = cut;
        Self { top: cut, bottom }
    }

    #[inline(always)]
    pub fn between(self, top: u32, bottom: u32) -> Self {
        Self { top: self.top.max(top), bottom: self.bottom.min(bottom) }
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
    /// The same for all legs that came by the same mirrors and portals.
    pub route: u64,
}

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
    Slice(Slice),
}

/// A floor or a ceiling.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    pub surface: SurfaceId,
    pub height: f64,
    /// Roofs lie above the lights of the rooms under them.
    pub is_roof: bool,
}

/// A slice of a wall, a panel or a sprite.
#[derive(Clone, Copy, Debug)]
pub struct Slice {
    pub picture: Picture,
    pub depth: f64,
    pub u: f64,
    /// How much `u` changes from one column to the next.
    pub u_step: f32,
    /// The height of the picture's top edge, and how many times it repeats in one unit of height.
    pub top: f64,
    pub v_scale: f64,
    pub normal: Vec2,
    /// The same for neighbouring slices of one face, which can then share their light.
    pub face_id: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Picture {
    Surface(SurfaceId),
    /// An index into the scene's sprites, and the side of it that is seen.
    Sprite(u32, u8),
}

/// A part of a leg along which the view is open between two heights. Sprites are clipped by these.
#[derive(Clone, Copy, Debug)]
pub struct SpriteClip {
    pub leg: u32,
    pub rows: Rows,
    pub near: f64,
    pub far: f64,
    pub floor: f64,
    pub ceiling: f64,
}

/// The cast of a few neighbouring columns. Its buffers are reused, so casting allocates nothing once they have grown.
#[derive(Default)]
pub struct Band {
    pub legs: Vec<Leg>,
    /// Opaque, and covering every row exactly once.
    pub spans: Vec<Span>,
    /// Grates, glass and frames, to be laid over the spans.
    pub translucent: Vec<Span>,
    pub sprite_clips: Vec<SpriteClip>,
    /// Where each column's part of the four lists ends.
    ends: Vec<[usize; 4]>,
}

/// One column's part of a band.
pub struct Column<'a> {
    pub legs: std::ops::Range<usize>,
    pub spans: &'a [Span],
    pub translucent: &'a [Span],
    pub sprite_clips: &'a [SpriteClip],
}

impl Band {
    pub fn clear(&mut self) {
        self.legs.clear();
        self.spans.clear();
        self.translucent.clear();
        self.sprite_clips.clear();
        self.ends.clear();
    }

    #[inline(always)]
    pub fn end_column(&mut self) {
        self.ends.push([self.legs.len(), self.spans.len(), self.translucent.len(), self.sprite_clips.len()]);
    }

    #[inline(always)]
    pub fn column(&self, index: usize) -> Column<'_> {
        let (start, end) = (index.checked_sub(1).map_or([0; 4], |before| self.ends[before]), self.ends[index]);
        Column {
            legs: start[0]..end[0],
            spans: &self.spans[start[1]..end[1]],
            translucent: &self.translucent[start[2]..end[2]],
            sprite_clips: &self.sprite_clips[start[3]..end[3]],
        }
    }
}

/// Folds a value into a key.
#[inline(always)]
pub fn hash_combine(key: u64, value: u64) -> u64 {
    (key.rotate_left(29) ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
