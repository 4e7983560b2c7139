//! An image as the painter reads it: column by column, with mipmaps.

use std::sync::OnceLock;

/// A larger image is seldom magnified on a floor, so it is not worth the memory of [`Texture::pairs`].
const MOST_PAIRED_TEXELS: u32 = 512 * 512;

/// Each column is followed by this many texels from its own top, so that one vector load can run off the bottom.
pub const WRAP: usize = 16;

/// How early a strip is asked for, in columns of the frame.
const COLUMNS_AHEAD: f64 = 3.0;

/// Texels are RGBA bytes with the alpha multiplied in.
pub struct Texture {
    pub texels: Vec<u32>,
    /// For each mip level, `width | height << 16`. Entries past the last level repeat it.
    pub sizes: [u32; 16],
    /// Where each level starts in `texels`.
    pub offsets: [u32; 16],
    /// For each column of each level, the rows that are not wholly clear. Empty if no texel is.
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
}

impl Texture {
    /// `pixel` gives straight RGBA for a column and row.
    pub fn new(width: u32, height: u32, pixel: impl Fn(u32, u32) -> [u8; 4]) -> Self {
        let mut texture = Self {
            texels: Vec::new(),
            sizes: [0; 16],
            offsets: [0; 16],
            visible_rows: Vec::new(),
            pairs: OnceLock::new(),
        };
        let sizes: [_; 16] = std::array::from_fn(|level| ((width >> level).max(1), (height >> level).max(1)));
        let levels = width.max(height).ilog2() as usize + 1;
        let length = |&(width, height): &(u32, u32)| width as usize * (height as usize + WRAP);
        texture.texels.reserve_exact(sizes[..levels].iter().map(length).sum());

        texture.add_level(0, sizes[0], |_, x, y| premultiplied(pixel(x, y)));
        for (larger, &size) in sizes[1..levels].iter().enumerate() {
            texture.add_level(larger + 1, size, |texture, x, y| texture.average(larger, size, x, y));
        }
        if texture.texels.iter().any(|texel| texel >> 24 == 0) {
            let columns =
                |level: usize| (0..sizes[level].0).map(|x| find_visible_rows(texture.column(level, x))).collect();
            texture.visible_rows = (0..levels).map(columns).collect();
        }
        texture
    }

    fn add_level(&mut self, level: usize, (width, height): (u32, u32), texel: impl Fn(&Self, u32, u32) -> u32) {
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
        let rows = (y * source_height / height) as usize..((y + 1) * source_height / height) as usize;
        let (mut sums, mut count) = ([0; 4], 0);
        for column in x * source_width / width..(x + 1) * source_width / width {
            for texel in &self.column(level, column)[rows.clone()] {
                sums = std::array::from_fn(|channel| sums[channel] + u32::from(texel.to_le_bytes()[channel]));
                count += 1;
            }
        }
        u32::from_le_bytes(sums.map(|sum| ((sum + count / 2) / count) as u8))
    }

    #[inline(always)]
    pub fn size(&self, level: usize) -> (u32, u32) {
        (self.sizes[level] & 0xffff, self.sizes[level] >> 16)
    }

    /// A column's texels, top to bottom.
    pub fn column(&self, level: usize, x: u32) -> &[u32] {
        let height = self.size(level).1 as usize;
        &self.texels[self.offsets[level] as usize + x as usize * (height + WRAP)..][..height]
    }

    /// The column at `u`, from the sharpest level in which one pixel covers at most one texel down and two across.
    /// `footprint` is the fraction of the image that a pixel covers, across and down.
    #[inline(always)]
    pub fn strip(&self, u: f64, footprint: (f64, f64)) -> Strip<'_> {
        let (width, height) = self.size(0);
        let texels = (footprint.0 * f64::from(width) / 2.0).max(footprint.1 * f64::from(height));
        // The exponent of a float is its base-2 logarithm, rounded down.
        let level = ((texels.to_bits() >> 52) as usize).saturating_sub(1022).min(15);
        let (width, height) = self.size(level);
        let x = ((u * f64::from(width)) as u32).min(width - 1) as usize;
        let stride = height as usize + WRAP;
        let visible_rows = self.visible_rows.get(level).and_then(|columns| columns.get(x));
        let later = ((u + COLUMNS_AHEAD * footprint.0) * f64::from(width)) as u16;
        let upcoming = usize::from(later).saturating_sub(x).max(1) * stride;
        Strip {
            texels: &self.texels[self.offsets[level] as usize + x * stride..][..stride],
            height,
            upcoming,
            visible_rows,
        }
    }

    /// `texels`, made opaque, with each followed by its neighbour to the right, so that four in a row are a 2 x 2 square.
    /// Made when the image is first seen on a floor or ceiling; empty if it is large.
    #[inline(always)]
    pub fn pairs(&self) -> &[u32] {
        self.pairs.get_or_init(|| {
            let (width, height) = self.size(0);
            let levels = if width * height > MOST_PAIRED_TEXELS { 0 } else { width.max(height).ilog2() as usize + 1 };
            let paired = |level: usize| {
                let stride = self.size(level).1 as usize + WRAP;
                let texels = &self.texels[self.offsets[level] as usize..][..self.size(level).0 as usize * stride];
                texels.iter().zip(texels[stride..].iter().chain(texels)).flat_map(|(&texel, &right)| [texel, right])
            };
            (0..levels).flat_map(paired).map(|texel| texel | 0xff00_0000).collect()
        })
    }

    /// The colour of the whole image seen from afar.
    pub fn mean(&self) -> u32 {
        self.texels[self.offsets[15] as usize]
    }
}

fn premultiplied([red, green, blue, alpha]: [u8; 4]) -> u32 {
    let scale = |channel: u8| ((u32::from(channel) * u32::from(alpha) + 127) / 255) as u8;
    u32::from_le_bytes([scale(red), scale(green), scale(blue), alpha])
}

fn find_visible_rows(column: &[u32]) -> [u16; 2] {
    let first = column.iter().position(|&texel| texel != 0).unwrap_or(0);
    [first as u16, column.iter().rposition(|&texel| texel != 0).map_or(0, |last| last + 1) as u16]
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
