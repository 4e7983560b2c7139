//! The CPU image, stored column by column because that is how it is painted.

use std::path::Path;

use bytemuck::{Pod, Zeroable};
use glam::UVec2;
use image::{ImageEncoder, RgbImage, codecs::png::PngEncoder};

use crate::level::{disk, limits};

/// The painter works on this many pixels of a column at once, whatever the processor.
pub const LANES: usize = 16;

/// One cache line of a column.
#[derive(Clone, Copy, Default, PartialEq, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Block(pub [u32; LANES]);

/// A rendered picture.
#[derive(Clone, PartialEq)]
pub struct Frame {
    size: UVec2,
    blocks: Vec<Block>,
}

impl Frame {
    /// A black frame. Each side is clamped to between 1 and 8192 pixels.
    pub fn new(width: u32, height: u32) -> Self {
        let size = UVec2::new(width, height).clamp(UVec2::ONE, UVec2::splat(limits::FRAME_SIDE));
        let count = size.x as usize * (size.y as usize).div_ceil(LANES);
        let mut blocks = Vec::with_capacity(count);
        #[cfg(target_os = "linux")]
        prefer_huge_pages(blocks.spare_capacity_mut());
        blocks.resize(count, Block::default());
        Self { size, blocks }
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.size.x
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.size.y
    }

    /// The red, green and blue of a pixel, counted from the top left; `None` outside the frame.
    pub fn pixel(&self, x: u32, y: u32) -> Option<[u8; 3]> {
        (x < self.size.x && y < self.size.y).then(|| {
            let block = &self.blocks[x as usize * self.blocks_per_column() + y as usize / LANES];
            let [red, green, blue, _] = block.0[y as usize % LANES].to_le_bytes();
            [red, green, blue]
        })
    }

    /// Writes the frame as a PNG file, replacing any that is there.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save_png(&self, path: impl AsRef<Path>) -> std::io::Result<()> {
        disk::write_atomically(path.as_ref(), &self.to_png()?)
    }

    pub(crate) fn to_png(&self) -> std::io::Result<Vec<u8>> {
        let rows = RgbImage::from_fn(self.size.x, self.size.y, |x, y| self.pixel(x, y).unwrap_or_default().into());
        let mut png = Vec::new();
        PngEncoder::new(&mut png)
            .write_image(&rows, self.size.x, self.size.y, image::ExtendedColorType::Rgb8)
            .map_err(std::io::Error::other)?;
        Ok(png)
    }

    pub(crate) fn size(&self) -> UVec2 {
        self.size
    }

    pub(crate) fn blocks_per_column(&self) -> usize {
        (self.size.y as usize).div_ceil(LANES)
    }

    pub(crate) fn blocks_mut(&mut self) -> &mut [Block] {
        &mut self.blocks
    }

    /// Replaces `bytes` with the frame as opaque RGBA, row by row.
    #[cfg(feature = "bevy")]
    pub(crate) fn write_rows(&self, bytes: &mut Vec<u8>) {
        let width = self.size.x as usize;
        bytes.resize(4 * width * self.size.y as usize, 0);
        // A block's worth of rows at a time, so that each block is read once and those rows stay in the cache.
        for (band, rows) in bytes.as_chunks_mut::<4>().0.chunks_mut(LANES * width).enumerate() {
            for (x, column) in self.blocks.chunks(self.blocks_per_column()).enumerate() {
                for (row, pixel) in rows.chunks_mut(width).zip(column[band].0) {
                    let [red, green, blue, _] = pixel.to_le_bytes();
                    row[x] = [red, green, blue, u8::MAX];
                }
            }
        }
    }

    /// RGBA bytes, column by column, and the bytes from one column to the next.
    #[cfg(feature = "bevy")]
    pub(crate) fn columns(&self) -> (&[u8], u32) {
        (bytemuck::cast_slice(&self.blocks), (self.blocks_per_column() * size_of::<Block>()) as u32)
    }
}

/// At 1080p every column lies in a page of its own, more than the processor remembers the places of. Linux often
/// gives out huge pages only when asked.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn prefer_huge_pages<T>(memory: &mut [T]) {
    use std::ffi::{c_int, c_void};
    unsafe extern "C" {
        fn madvise(start: *mut c_void, bytes: usize, advice: c_int) -> c_int;
    }
    const MADV_HUGEPAGE: c_int = 14;
    const HUGE_PAGE: usize = 2 << 20;

    let start = memory.as_mut_ptr().cast::<u8>();
    let bytes = size_of_val(memory);
    let skipped = start.align_offset(HUGE_PAGE);
    if let Some(rest) = bytes.checked_sub(skipped) {
        // SAFETY: the range lies within `memory`, and this advice changes no contents. A refusal does no harm.
        unsafe { madvise(start.add(skipped).cast(), rest - rest % HUGE_PAGE, MADV_HUGEPAGE) };
    }
}
