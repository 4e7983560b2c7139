//! Every kind of image that a level may name, and the limits on them.

use std::io::{Cursor, Write};

use flate2::{Compression, Crc, write::ZlibEncoder};
use image::{ImageFormat, Rgb, RgbImage};

use super::save_and_read;
use crate::level::{Report, limits, tests::yard_with};

const GREY: u8 = 0;
const RGB: u8 = 2;
const PALETTE: u8 = 3;
const GREY_ALPHA: u8 = 4;
const RGBA: u8 = 6;

/// A PNG built by hand, because encoders write only some kinds. Each scanline starts with its filter byte.
fn png((width, height): (u32, u32), [depth, kind, interlace]: [u8; 3], scanlines: &[u8]) -> Vec<u8> {
    let header = [&width.to_be_bytes()[..], &height.to_be_bytes(), &[depth, kind, 0, 0, interlace]].concat();
    let mut data = Vec::new();
    ZlibEncoder::new(&mut data, Compression::fast()).write_all(scanlines).unwrap();
    let palette = [(b"PLTE", vec![9, 9, 9, 10, 20, 30]), (b"tRNS", vec![0])].into_iter().filter(|_| kind == PALETTE);
    let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
    for (name, body) in [(b"IHDR", header)].into_iter().chain(palette).chain([(b"IDAT", data), (b"IEND", vec![])]) {
        let chunk = [&name[..], &body].concat();
        let mut crc = Crc::new();
        crc.update(&chunk);
        file.extend([&(body.len() as u32).to_be_bytes()[..], &chunk, &crc.sum().to_be_bytes()].concat());
    }
    file
}

/// The texels, column by column, of a wall whose image is this file.
fn texels(file: &[u8]) -> Result<Vec<[u8; 4]>, Report> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("wall.png"), file).unwrap();
    let level = save_and_read(folder.path(), yard_with(&[("brick", "wall.png")])).into_level()?;
    let texture = level.world.art.surface(level.world.art.id("wall.png")).picture(0, 0);
    Ok((0..texture.size(0).0).flat_map(|x| texture.column(0, x)).map(|texel| texel.to_le_bytes()).collect())
}

#[test]
fn every_kind_of_png_shows_its_colours() {
    let ink = [10, 20, 30, 255];
    let grey = |level| [level, level, level, 255];
    let clear = [0; 4];
    for (size, kind, scanlines, expected) in [
        ((1, 1), [8, RGB, 0], &[0, 10, 20, 30][..], &[ink][..]),
        ((1, 1), [16, RGB, 0], &[0, 10, 10, 20, 20, 30, 30], &[ink]),
        ((1, 2), [8, RGBA, 0], &[0, 10, 20, 30, 255, 0, 1, 2, 3, 0], &[ink, clear]),
        ((1, 1), [16, RGBA, 0], &[0, 10, 10, 20, 20, 30, 30, 255, 255], &[ink]),
        ((2, 1), [1, GREY, 0], &[0, 0b1000_0000], &[grey(255), grey(0)]),
        ((2, 1), [4, GREY, 0], &[0, 0x1f], &[grey(17), grey(255)]),
        ((1, 1), [16, GREY, 0], &[0, 77, 77], &[grey(77)]),
        ((2, 1), [8, GREY_ALPHA, 0], &[0, 77, 255, 77, 0], &[grey(77), clear]),
        ((2, 1), [1, PALETTE, 0], &[0, 0b1000_0000], &[ink, clear]),
        ((3, 1), [8, PALETTE, 0], &[0, 0, 1, 1], &[clear, ink, ink]),
        ((2, 2), [8, GREY, 1], &[0, 1, 0, 2, 0, 3, 4], &[grey(1), grey(3), grey(2), grey(4)]),
    ] {
        assert_eq!(texels(&png(size, kind, scanlines)).unwrap(), expected, "{kind:?}");
    }
}

#[test]
fn a_jpeg_loads_whatever_its_name() {
    let mut jpeg = Cursor::new(Vec::new());
    RgbImage::from_pixel(57, 67, Rgb([128; 3])).write_to(&mut jpeg, ImageFormat::Jpeg).unwrap();
    assert_eq!(texels(jpeg.get_ref()).unwrap(), [[128, 128, 128, 255]; 57 * 67]);
}

#[test]
fn a_file_that_is_no_image_says_so() {
    let whole = png((1, 1), [8, GREY, 0], &[0, 0]);
    assert!(texels(&whole[..45]).unwrap_err().to_string().contains("`wall.png`: it is damaged"));
    assert!(texels(b"GIF89a").unwrap_err().to_string().contains("it is not a PNG or JPEG image"));
    assert!(texels(b"").unwrap_err().to_string().contains("it is not a PNG or JPEG image"));
}

#[test]
fn image_side_is_limited_by_the_header_alone() {
    let side = limits::IMAGE_SIDE;
    assert_eq!(texels(&png((side, 1), [1, GREY, 0], &[0; 1025])).unwrap().len(), side as usize);
    let refusal = texels(&png((1, side + 1), [8, RGBA, 0], &[])).unwrap_err().to_string();
    assert!(refusal.contains("it is 1 x 8193, over the image size limit of 8192 a side"), "{refusal}");
}

#[test]
fn texture_memory_is_limited_before_anything_is_decoded() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["a.png", "b.png"] {
        std::fs::write(folder.path().join(name), png((8192, 8192), [8, RGBA, 0], &[])).unwrap();
    }
    let report = save_and_read(folder.path(), yard_with(&[("brick", "a.png"), ("grass", "b.png")])).report;
    assert!(report.problems.len() == 1 && report.to_string().contains("texture memory limit of 512 MiB"), "{report}");
}

#[test]
fn an_image_file_is_limited_in_size() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::File::create(folder.path().join("a.png")).unwrap().set_len(limits::IMAGE_FILE_BYTES + 1).unwrap();
    let report = save_and_read(folder.path(), yard_with(&[("brick", "a.png")])).report;
    assert!(report.to_string().contains("file size limit of 64 MiB"), "{report}");
}
