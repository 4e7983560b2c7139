//! An image as the painter reads it: column by column, with mipmaps.
//!
//! A wall slice reads down one column of its texture, so each column lies together in memory. All
//! the mip levels share one array, the largest first:
//!
//! ```text
//! | level 0: column 0, wrap | column 1, wrap | ... | level 1: column 0, wrap | ... | 1 x 1, wrap |
//! ```
//!
//! So the texel at `x`, `y` of a level is at `offsets[level] + x * (height + WRAP) + y`.

use std::sync::OnceLock;

/// A larger image is seldom magnified on a floor, so [`Texture::pairs`] is not worth its memory.
const MOST_PAIRED_TEXELS: u32 = 512 * 512;

/// Each column is followed by this many texels from its own top, so that one vector load can run
/// off the bottom.
pub const WRAP: usize = 16;

/// As many as a vector has lanes, so that one shuffle looks up the levels of sixteen rows.
const LEVELS: usize = 16;

/// How early a strip is prefetched, in columns of the frame.
const COLUMNS_AHEAD: f64 = 3.0;

pub struct Texture {
    /// From the lowest byte: red, green and blue with the alpha multiplied in, and then the alpha.
    pub texels: Vec<u32>,
    /// For each mip level, its width in the low 16 bits and its height in the high 16, so that one
    /// lookup gives both. Entries past the last level repeat it.
    pub sizes: [u32; LEVELS],
    /// Where each level starts in `texels`.
    pub offsets: [u32; LEVELS],
    /// [`Strip::visible_rows`] for each column of each level. Empty if no texel is wholly clear.
    visible_rows: Vec<Vec<[u16; 2]>>,
    pairs: OnceLock<Vec<u32>>,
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
        debug_assert!(width.min(height) > 0, "an image has a texel");
        debug_assert!(width.max(height) < 1 << 16, "each side fits in half of a word");
        let mut texture = Self {
            texels: Vec::new(),
            sizes: [0; LEVELS],
            offsets: [0; LEVELS],
            visible_rows: Vec::new(),
            pairs: OnceLock::new(),
        };
        let size = |level: usize| ((width >> level).max(1), (height >> level).max(1));
        let length = |(width, height): (u32, u32)| width as usize * (height as usize + WRAP);
        let levels = level_count(width, height);
        texture.texels.reserve_exact((0..levels).map(size).map(length).sum());

        texture.add_level(0, size(0), |_, x, y| premultiplied(pixel(x, y)));
        for level in 1..levels {
            let size = size(level);
            texture.add_level(level, size, |texture, x, y| texture.average(level - 1, size, x, y));
        }
        debug_assert_eq!(texture.size(LEVELS - 1), (1, 1), "the last level is a single texel");

        if texture.texels.iter().any(|texel| texel >> 24 == 0) {
            let of_level = |level: usize| {
                let columns = (0..size(level).0).map(|x| texture.column(level, x));
                columns.map(find_visible_rows).collect()
            };
            texture.visible_rows = (0..levels).map(of_level).collect();
        }
        texture
    }

    fn add_level(&mut self, level: usize, size: (u32, u32), texel: impl Fn(&Self, u32, u32) -> u32) {
        let (width, height) = size;
        self.sizes[level..].fill(width | height << 16);
        self.offsets[level..].fill(self.texels.len() as u32);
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
    fn average(&self, level: usize, (width, height): (u32, u32), x: u32, y: u32) -> u32 {
        let (source_width, source_height) = self.size(level);
        let top = (y * source_height / height) as usize;
        let bottom = ((y + 1) * source_height / height) as usize;
        let mut sums = [0; 4];
        let mut count = 0;
        for column in x * source_width / width..(x + 1) * source_width / width {
            for texel in &self.column(level, column)[top..bottom] {
                let bytes = texel.to_le_bytes();
                sums = std::array::from_fn(|channel| sums[channel] + u32::from(bytes[channel]));
                count += 1;
            }
        }
        u32::from_le_bytes(sums.map(|sum| ((sum + count / 2) / count) as u8))
    }

    /// The width and height of a mip level.
    #[inline(always)]
    pub fn size(&self, level: usize) -> (u32, u32) {
        (self.sizes[level] & 0xffff, self.sizes[level] >> 16)
    }

    /// A column's texels, top to bottom.
    pub fn column(&self, level: usize, x: u32) -> &[u32] {
        debug_assert!(x < self.size(level).0, "the column lies in its own level");
        let height = self.size(level).1 as usize;
        &self.texels[self.offsets[level] as usize + x as usize * (height + WRAP)..][..height]
    }

    /// The column at `u`, from the sharpest level in which one pixel covers at most one texel down
    /// and two across. `footprint` is the fraction of the image that a pixel covers, across and
    /// down.
    #[inline(always)]
    pub fn strip(&self, u: f64, footprint: (f64, f64)) -> Strip<'_> {
        debug_assert!((0.0..=1.0).contains(&u), "u is {u}, not a fraction of the width");
        let (width, height) = self.size(0);
        let covered = (footprint.0 * f64::from(width) / 2.0).max(footprint.1 * f64::from(height));
        // An `f64`'s exponent, above its 52 bits of mantissa, is its base-2 logarithm plus 1023.
        // So less than one texel gives level 0, less than two level 1, less than four level 2.
        let exponent = (covered.to_bits() >> 52) as usize;
        let level = exponent.saturating_sub(1022).min(LEVELS - 1);

        let (width, height) = self.size(level);
        let x = ((u * f64::from(width)) as u32).min(width - 1) as usize;
        let stride = height as usize + WRAP;
        let texels = &self.texels[self.offsets[level] as usize + x * stride..][..stride];
        let visible_rows = self.visible_rows.get(level).and_then(|columns| columns.get(x));
        let later_x = ((u + COLUMNS_AHEAD * footprint.0) * f64::from(width)) as u16;
        let upcoming = usize::from(later_x).saturating_sub(x).max(1) * stride;
        Strip { texels, height, upcoming, visible_rows }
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
        for level in 0..level_count(width, height) {
            let (width, height) = self.size(level);
            let stride = height as usize + WRAP;
            let texels = &self.texels[self.offsets[level] as usize..][..width as usize * stride];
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_far_chequerboard_is_an_even_grey() {
        let texture = Texture::new(64, 64, |x, y| if (x + y) % 2 == 0 { [255; 4] } else { [0, 0, 0, 255] });
        let far = texture.strip(0.3, (0.0, 1.0 / 40.0));
        assert_eq!(far.height, 32);
        assert!(far.texels.iter().all(|&texel| texel == 0xff80_8080));
        assert_eq!(texture.strip(0.3, (0.0, 1.0 / 65.0)).height, 64);
    }

    #[test]
    fn any_size_shrinks_to_its_own_colour() {
        for (width, height) in [(1, 1), (57, 67), (1, 300), (300, 1)] {
            assert_eq!(Texture::new(width, height, |_, _| [10, 20, 30, 255]).mean(), 0xff1e_140a);
        }
    }
}
