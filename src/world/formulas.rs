//! The textures that tutorials compute before they have any art.

use super::texture::Texture;

const SIDE: u32 = 64;

/// One of `library::FORMULAS`.
pub fn texture(name: &str) -> Option<Texture> {
    let formula: fn(u32, u32) -> [u32; 3] = match name {
        "xor" => |x, y| [(x ^ y) * 4; 3],
        "xor_green" => |x, y| [0, (x ^ y) * 4, 0],
        "cross" => |x, y| [if x == y || x + y == SIDE - 1 { 0 } else { 255 }, 0, 0],
        "gradient_grey" => |x, y| [(x + y) * 2; 3],
        "gradient_yellow" => |x, y| [(x + y) * 2, (x + y) * 2, 0],
        "gradient_red" => |_, y| [y * 4, 0, 0],
        "red_bricks" => |x, y| if y % 16 == 0 || (x + y / 16 * 16) % 32 == 0 { [48; 3] } else { [192, 32, 24] },
        "flat_grey" => |_, _| [128; 3],
        _ => return None,
    };
    Some(Texture::new(SIDE, SIDE, |x, y| {
        let [red, green, blue] = formula(x, y).map(|channel| channel as u8);
        [red, green, blue, 255]
    }))
}
