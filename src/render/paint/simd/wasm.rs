//! The 128-bit register of WebAssembly, for [`super::quads`]. A build has it with `-C target-feature=+simd128`.

use std::arch::wasm32::*;
pub use std::arch::wasm32::{
    f32x4_add as add_floats, f32x4_convert_i32x4 as to_floats, f32x4_div as div_floats, f32x4_mul as mul_floats,
    f32x4_sqrt as sqrt, f32x4_sub as sub_floats, i32x4_trunc_sat_f32x4 as truncate, u8x16_add_sat as add_bytes,
    u8x16_swizzle as shuffle_bytes, u32x4_add as add, u32x4_mul as mul, u32x4_shl as shl, u32x4_shr as shr,
    u32x4_splat as splat, u32x4_sub as sub, v128 as F32x4, v128 as U32x4, v128_and as and, v128_or as or,
};

use super::helpers;
use crate::render::frame::Block;

pub const NAME: &str = "simd128";

pub fn is_present() -> bool {
    true
}

helpers! {
    fn first(words: U32x4) -> u32 {
        u32x4_extract_lane::<0>(words)
    }

    // These two give their first operand if either is NaN, so the operands change places.
    fn min(one: F32x4, other: F32x4) -> F32x4 {
        f32x4_pmin(other, one)
    }

    fn max(one: F32x4, other: F32x4) -> F32x4 {
        f32x4_pmax(other, one)
    }

    fn select(signs: U32x4, otherwise: U32x4, negative: U32x4) -> U32x4 {
        v128_bitselect(negative, otherwise, i32x4_shr(signs, 31))
    }

    fn any_negative(words: U32x4) -> bool {
        u32x4_bitmask(words) != 0
    }

    fn zip(one: U32x4, other: U32x4) -> [U32x4; 2] {
        [u32x4_shuffle::<0, 4, 1, 5>(one, other), u32x4_shuffle::<2, 6, 3, 7>(one, other)]
    }

    fn zip_pairs(one: U32x4, other: U32x4) -> [U32x4; 2] {
        [u64x2_shuffle::<0, 2>(one, other), u64x2_shuffle::<1, 3>(one, other)]
    }

    fn scale_bytes(bytes: U32x4, gain: U32x4) -> U32x4 {
        let low = u16x8_extmul_low_u8x16(bytes, gain);
        let high = u16x8_extmul_high_u8x16(bytes, gain);
        u8x16_narrow_i16x8(u16x8_shr(low, 7), u16x8_shr(high, 7))
    }
}

/// There is no store past the cache.
#[inline(always)]
pub fn stream(quads: [U32x4; 4], block: &mut Block) {
    block.0 = bytemuck::cast(quads);
}

pub fn fence() {}
