//! Mip levels, and the copies of a texture that keep one side sharp.

use crate::world::texture::Texture;

fn black_or_white(is_white: bool) -> [u8; 4] {
    if is_white { [255; 4] } else { [0, 0, 0, 255] }
}

#[test]
fn a_far_chequerboard_is_an_even_grey() {
    let texture = Texture::new(64, 64, |x, y| black_or_white((x + y) % 2 == 0));
    let far = texture.strip(0.3, (0.0, 1.0 / 40.0));
    assert_eq!(far.height, 32);
    assert!(far.texels.iter().all(|&texel| texel == 0xff80_8080));
    assert_eq!(texture.strip(0.3, (0.0, 1.0 / 65.0)).height, 64);
}

#[test]
fn any_size_shrinks_to_its_own_colour() {
    for (width, height) in [(1, 1), (57, 67), (1, 300), (300, 1)] {
        let texture = Texture::new(width, height, |_, _| [10, 20, 30, 255]);
        assert_eq!([texture.mean(), texture.for_ground().mean()], [0xff1e_140a; 2]);
    }
}

#[test]
fn a_wall_at_a_slant_keeps_its_rows_and_blends_its_columns() {
    let slant = (0.3, 1.0 / 100.0);
    let rows = Texture::new(64, 64, |_, y| black_or_white(y % 2 == 0));
    assert_eq!(rows.sharp_strip(0, 0.3, slant).texels[..2], [0xffff_ffff, 0xff00_0000]);
    let columns = Texture::new(64, 64, |x, _| black_or_white(x % 2 == 0));
    assert_eq!(columns.sharp_strip(0, 0.3, slant).texels[0], 0xff80_8080);
}

#[test]
fn no_size_or_footprint_gives_a_strip_with_more_than_one_texel_to_a_row() {
    for (width, height) in [(1, 1), (57, 67), (1, 300), (300, 1), (16, 1024), (1024, 16)] {
        let texture = Texture::new(width, height, |_, _| [255; 4]);
        let steps = || (-14..6).map(|power| 1.1 * 2_f64.powi(power));
        for footprint in steps().flat_map(|across| steps().map(move |down| (across, down))) {
            let rows = texture.sharp_strip(0, 0.99, footprint).height;
            assert!(rows == 1 || f64::from(rows) * footprint.1 <= 1.0, "{width} x {height} at {footprint:?}");
        }
    }
}

#[test]
fn a_wide_floor_keeps_its_rows_until_it_is_square() {
    let texture = Texture::new(1024, 128, |_, y| black_or_white(y % 2 == 0));
    assert_eq!([0, 3, 4].map(|level| texture.for_ground().size(level)), [(1024, 128), (128, 128), (64, 64)]);
}
