//! An image as the painter reads it: column by column, with mipmaps.
//!
//! A wall slice reads down one column of its texture, so each column lies together in memory. All
//! the mip levels share one array, the largest first:
//!
//! ```text
//! | level 0: column 0, wrap | column 1, wrap | ... | level 1: column 0, wrap | ... | 1 x 1, wrap |
//! ```
//!
//! So the texel at `x`, `y` of a level is at `offsets[level] + x * (height + WRAP) + y`. A texture with variants
//! repeats all that for each.
//!
//! A mip level halves both sides, but a wall at a slant is squeezed only across. So a texture can also make copies of
//! itself with just one side halved, each with mip levels of its own. Together they are known as a ripmap.

use std::sync::OnceLock;

use glam::{U8Vec4, UVec4, Vec3};

/// A larger image is seldom magnified on a floor, so [`Texture::pairs`] is not worth its memory.
const MOST_PAIRED_TEXELS: u32 = 512 * 512;

/// Copying a larger image would stall the frame that first needs the copy.
const MOST_COPIED_TEXELS: u32 = 2048 * 1024;

/// Each column is followed by this many texels from its own top, so that one vector load can run
/// off the bottom.
pub const WRAP: usize = 16;

/// As many as a vector has lanes, so that one shuffle looks up the levels of sixteen rows.
const LEVELS: usize = 16;
/// For the same reason, each cell is one of this many tiles.
pub const TILES: usize = 16;

/// How early a strip is prefetched, in columns of the frame.
const COLUMNS_AHEAD: f64 = 3.0;

type Size = (u32, u32);

#[derive(Default)]
pub struct Texture {
    /// From the lowest byte: red, green and blue with the alpha multiplied in, and then the alpha.
    pub texels: Vec<u32>,
    /// For each mip level, its width in the low 16 bits and its height in the high 16, so that one
    /// lookup gives both. Entries past the last level repeat it.
    pub sizes: [u32; LEVELS],
    /// Where each level of the first variant starts in `texels`.
    pub offsets: [u32; LEVELS],
    /// How far each variant starts from the one before it. 0 if there is only one.
    pub variant_stride: u32,
    /// The variant that each tile shows. Tiles that look alike share one, so that less has to fit in the cache.
    pub picks: [u32; TILES],
    /// [`Strip::visible_rows`] for each column of each level. Empty if no texel is wholly clear, or it has variants.
    visible_rows: Vec<Vec<[u16; 2]>>,
    pairs: OnceLock<Vec<u32>>,
    peak: OnceLock<Vec3>,
    narrower: OnceLock<Box<Self>>,
    shorter: OnceLock<Box<Self>>,
    squaring: OnceLock<Box<Self>>,
}

/// One column of one mip level.
pub struct Strip<'a> {
    /// `height + WRAP` texels.
    pub texels: &'a [u32],
    pub height: u32,
    /// How many texels further on lies the strip that a frame will want a few columns from now.
    pub upcoming: usize,
    visible_rows: Option<&'a [u16; 2]>,
}

impl Strip<'_> {
    /// The first row that shows anything, and the row after the last.
    #[inline(always)]
    pub fn visible_rows(&self) -> [u32; 2] {
        self.visible_rows.map_or([0, self.height], |&[first, end]| [first.into(), end.into()])
    }

    /// Whether no row shows anything.
    #[inline(always)]
    pub fn is_clear(&self) -> bool {
        self.visible_rows()[1] == 0
    }
}

impl Texture {
    /// `pixel` gives straight RGBA for a column and row.
    pub fn new(width: u32, height: u32, pixel: impl Fn(u32, u32) -> [u8; 4]) -> Self {
        Self::build([0; TILES], halving((width, height)), |_, x, y| premultiplied(pixel(x, y)))
    }

    /// `texel` gives RGBA with the alpha multiplied in, for a variant, a column and a row.
    pub fn with_variants(size: Size, picks: [u32; TILES], texel: impl Fn(usize, u32, u32) -> u32) -> Self {
        Self::build(picks, halving(size), texel)
    }

    /// `size` gives the size of each mip level.
    fn build(picks: [u32; TILES], size: impl Fn(usize) -> Size, texel: impl Fn(usize, u32, u32) -> u32) -> Self {
        let (width, height) = size(0);
        debug_assert!(width.min(height) > 0, "an image has a texel");
        debug_assert!(width.max(height) < 1 << 16, "each side fits in half of a word");
        let levels = level_count(width, height);
        let mut texture = Self { picks, ..Self::default() };
        let variants = texture.variants();
        let mut length = 0;
        for level in 0..levels {
            let (width, height) = size(level);
            texture.sizes[level..].fill(width | height << 16);
            texture.offsets[level..].fill(length);
            length += width * (height + WRAP as u32);
        }
        debug_assert_eq!(texture.size(LEVELS - 1), (1, 1), "the last level is a single texel");
        texture.variant_stride = if variants > 1 { length } else { 0 };
        texture.texels.reserve_exact(variants * length as usize);
        for variant in 0..variants {
            texture.add_level(size(0), |_, x, y| texel(variant, x, y));
            for level in 1..levels {
                let size = size(level);
                texture.add_level(size, |texture, x, y| texture.average(variant, level - 1, size, x, y));
            }
        }

        if variants == 1 && texture.texels.iter().any(|texel| texel >> 24 == 0) {
            let of_level = |level: usize| {
                let columns = (0..size(level).0).map(|x| texture.column(level, x));
                columns.map(find_visible_rows).collect()
            };
            texture.visible_rows = (0..levels).map(of_level).collect();
        }
        texture
    }

    fn add_level(&mut self, (width, height): Size, texel: impl Fn(&Self, u32, u32) -> u32) {
        for x in 0..width {
            for y in 0..height {
                self.texels.push(texel(self, x, y));
            }
            for _ in 0..WRAP {
                self.texels.push(self.texels[self.texels.len() - height as usize]);
            }
        }
    }

    /// The mean of the texels of `level` that one texel of a smaller image covers.
    fn average(&self, variant: usize, level: usize, (width, height): Size, x: u32, y: u32) -> u32 {
        let (source_width, source_height) = self.size(level);
        // Nearly always a side is kept or halved, and then no division is needed.
        let covered = |place: u32, source: u32, own: u32| match source {
            _ if source == own => place..place + 1,
            _ if source == 2 * own => 2 * place..2 * place + 2,
            _ => place * source / own..(place + 1) * source / own,
        };
        let rows = covered(y, source_height, height);
        let columns = covered(x, source_width, width);
        let count = (rows.len() * columns.len()) as u32;
        let mut sums = UVec4::splat(count / 2);
        for column in columns {
            for texel in &self.column_of(variant, level, column)[rows.start as usize..rows.end as usize] {
                sums += U8Vec4::from(texel.to_le_bytes()).as_uvec4();
            }
        }
        let mean = if count.is_power_of_two() { sums >> count.ilog2() } else { sums / count };
        u32::from_le_bytes(mean.as_u8vec4().to_array())
    }

    /// The same picture, with mip levels of other sizes.
    #[cold]
    fn resized(&self, size: impl Fn(usize) -> Size) -> Box<Self> {
        let largest = size(0);
        Box::new(Self::build(self.picks, size, |variant, x, y| self.average(variant, 0, largest, x, y)))
    }

    pub fn variants(&self) -> usize {
        self.picks.into_iter().max().unwrap_or(0) as usize + 1
    }

    /// The width and height of a mip level.
    #[inline(always)]
    pub fn size(&self, level: usize) -> Size {
        (self.sizes[level] & 0xffff, self.sizes[level] >> 16)
    }

    /// A column's texels, top to bottom.
    pub fn column(&self, level: usize, x: u32) -> &[u32] {
        self.column_of(0, level, x)
    }

    pub fn column_of(&self, variant: usize, level: usize, x: u32) -> &[u32] {
        debug_assert!(x < self.size(level).0, "the column lies in its own level");
        let height = self.size(level).1 as usize;
        let start = variant * self.variant_stride as usize + self.offsets[level] as usize;
        &self.texels[start + x as usize * (height + WRAP)..][..height]
    }

    /// The texel at fractions of the width and the height.
    pub fn texel_at(&self, u: f64, v: f64) -> u32 {
        let (width, height) = self.size(0);
        let index = |fraction: f64, count: u32| ((fraction * f64::from(count)) as u32).min(count - 1);
        self.column(0, index(u, width))[index(v, height) as usize]
    }

    /// The column at `u`, from the sharpest level in which one pixel covers at most one texel down
    /// and two across. `footprint` is the fraction of the image that a pixel covers, across and
    /// down.
    #[inline(always)]
    pub fn strip(&self, u: f64, footprint: (f64, f64)) -> Strip<'_> {
        self.strip_of(0, self.level_for(footprint), u, footprint.0)
    }

    #[inline(always)]
    fn level_for(&self, footprint: (f64, f64)) -> usize {
        let (width, height) = self.size(0);
        level_covering((footprint.0 * f64::from(width) / 2.0).max(footprint.1 * f64::from(height)))
    }

    /// The same for a wall, where each side is halved only as often as it must be.
    #[inline(always)]
    pub fn sharp_strip(&self, tile: u32, u: f64, footprint: (f64, f64)) -> Strip<'_> {
        let (width, height) = self.size(0);
        if width * height > MOST_COPIED_TEXELS {
            return self.strip_of(tile, self.level_for(footprint), u, footprint.0);
        }
        let across = level_covering(footprint.0 * f64::from(width));
        let down = level_covering(footprint.1 * f64::from(height));
        let mut texture = self;
        for _ in down + 1..across.min(width.ilog2() as usize + 1) {
            let (width, height) = texture.size(0);
            texture = texture.narrower.get_or_init(|| texture.resized(halving((width / 2, height))));
        }
        let halvings = down.min(height.ilog2() as usize);
        for _ in across..halvings {
            let (width, height) = texture.size(0);
            texture = texture.shorter.get_or_init(|| texture.resized(halving((width, height / 2))));
        }
        texture.strip_of(tile, down.min(across), u, footprint.0)
    }

    #[inline(always)]
    fn strip_of(&self, tile: u32, level: usize, u: f64, u_step: f64) -> Strip<'_> {
        debug_assert!((0.0..=1.0).contains(&u), "u is {u}, not a fraction of the width");
        let (width, height) = self.size(level);
        let x = ((u * f64::from(width)) as u32).min(width - 1) as usize;
        let stride = height as usize + WRAP;
        let start = (self.offsets[level] + self.picks[tile as usize] * self.variant_stride) as usize;
        let texels = &self.texels[start + x * stride..][..stride];
        let visible_rows = self.visible_rows.get(level).and_then(|columns| columns.get(x));
        let later_x = ((u + COLUMNS_AHEAD * u_step) * f64::from(width)) as u16;
        let upcoming = usize::from(later_x).saturating_sub(x).max(1) * stride;
        Strip { texels, height, upcoming, visible_rows }
    }

    /// The texture for a floor or ceiling. Its mip levels halve the longer side alone, until the picture is square.
    #[inline(always)]
    pub fn for_ground(&self) -> &Self {
        let (width, height) = self.size(0);
        if width == height || width * height > MOST_COPIED_TEXELS {
            return self;
        }
        let size = |level: usize| {
            let longest = (width.max(height) >> level).max(1);
            (width.min(longest), height.min(longest))
        };
        self.squaring.get_or_init(|| self.resized(size))
    }

    /// `texels`, made opaque, with each followed by its neighbour to the right.
    ///
    /// The four words from `2 * index` on are then the 2 x 2 square at the texel `index`: upper
    /// left, upper right, lower left, lower right. One load fetches it.
    ///
    /// Made when the image is first seen on a floor or ceiling; empty if it is large.
    #[inline(always)]
    pub fn pairs(&self) -> &[u32] {
        self.pairs.get_or_init(|| self.make_pairs())
    }

    fn make_pairs(&self) -> Vec<u32> {
        const OPAQUE: u32 = 0xff00_0000;
        let (width, height) = self.size(0);
        if width * height > MOST_PAIRED_TEXELS {
            return Vec::new();
        }
        let mut pairs = Vec::with_capacity(2 * self.texels.len());
        for level in (0..self.variants()).flat_map(|_| 0..level_count(width, height)) {
            let (width, height) = self.size(level);
            let stride = height as usize + WRAP;
            let texels = &self.texels[pairs.len() / 2..][..width as usize * stride];
            // To the right of the last column is the first.
            let neighbours = texels[stride..].iter().chain(texels);
            for (texel, right) in texels.iter().zip(neighbours) {
                pairs.extend([texel | OPAQUE, right | OPAQUE]);
            }
        }
        debug_assert_eq!(pairs.len(), 2 * self.texels.len());
        pairs
    }

    /// The colour of the whole image seen from afar.
    pub fn mean(&self) -> u32 {
        self.texels[self.offsets[LEVELS - 1] as usize]
    }

    /// The red, green and blue, from 0 to 1, that only one texel in fifty passes.
    #[inline(always)]
    pub fn peak(&self) -> Vec3 {
        *self.peak.get_or_init(|| self.find_peak())
    }

    fn find_peak(&self) -> Vec3 {
        const MOST_SAMPLES: usize = 8192;
        // An odd step, so that it does not keep to a few rows.
        let samples = self.texels.iter().step_by((self.texels.len() / MOST_SAMPLES) | 1).filter(|&&texel| texel != 0);
        let of_channel = |channel: usize| {
            let mut values: Vec<u8> = samples.clone().map(|texel| texel.to_le_bytes()[channel]).collect();
            let Some(last) = values.len().checked_sub(1) else { return 0.0 };
            f32::from(*values.select_nth_unstable(last - last / 50).1) / 255.0
        };
        Vec3::from([0, 1, 2].map(of_channel))
    }
}

/// The tile that a place shows. The floor painter does the same sums on sixteen places at once.
#[inline(always)]
pub fn tile_at(x: u32, y: u32) -> u32 {
    let mixed = x.wrapping_mul(SCRAMBLE[0]).wrapping_add(y.wrapping_mul(SCRAMBLE[1]));
    mixed.wrapping_add(mixed >> 15).wrapping_mul(SCRAMBLE[2]) >> 28
}

/// Large odd numbers, which spread a change in any bit over the top four.
pub const SCRAMBLE: [u32; 3] = [0x9e37_79b1, 0x7f4a_7c15, 0xd6e8_feb9];

/// The sizes of the usual mip levels.
fn halving((width, height): Size) -> impl Fn(usize) -> Size {
    move |level| ((width >> level).max(1), (height >> level).max(1))
}

/// The first mip level in which a pixel that covers so many texels of the largest covers less than one.
#[inline(always)]
fn level_covering(texels: f64) -> usize {
    // An `f64`'s exponent, above its 52 bits of mantissa, is its base-2 logarithm plus 1023.
    // So less than one texel gives level 0, less than two level 1, less than four level 2.
    let exponent = (texels.abs().to_bits() >> 52) as usize;
    exponent.saturating_sub(1022).min(LEVELS - 1)
}

/// How many mip levels it takes to halve an image down to one texel.
fn level_count(width: u32, height: u32) -> usize {
    width.max(height).ilog2() as usize + 1
}

/// With alpha multiplied in, the colour of a clear texel cannot bleed into a smaller level.
fn premultiplied([red, green, blue, alpha]: [u8; 4]) -> u32 {
    let scale = |channel: u8| ((u32::from(channel) * u32::from(alpha) + 127) / 255) as u8;
    u32::from_le_bytes([scale(red), scale(green), scale(blue), alpha])
}

fn find_visible_rows(column: &[u32]) -> [u16; 2] {
    let first = column.iter().position(|&texel| texel != 0).unwrap_or(0);
    let end = column.iter().rposition(|&texel| texel != 0).map_or(0, |last| last + 1);
    [first as u16, end as u16]
}
