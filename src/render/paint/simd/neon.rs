//! The 128-bit register of 64-bit ARM, for [`super::quads`]. Every such processor has these instructions.

use std::arch::aarch64::*;
pub use std::arch::aarch64::{
    float32x4_t as F32x4, uint32x4_t as U32x4, vaddq_f32 as add_floats, vaddq_u32 as add, vandq_u32 as and,
    vdivq_f32 as div_floats, vdupq_n_u32 as splat, vmulq_f32 as mul_floats, vmulq_u32 as mul, vorrq_u32 as or,
    vsqrtq_f32 as sqrt, vsubq_f32 as sub_floats, vsubq_u32 as sub,
};

use bytemuck::cast;

use super::helpers;
use crate::render::frame::Block;

pub const NAME: &str = "neon";

pub fn is_present() -> bool {
    true
}

helpers! {
    fn first(words: U32x4) -> u32 {
        vgetq_lane_u32::<0>(words)
    }

    fn shl(words: U32x4, bits: u32) -> U32x4 {
        vshlq_u32(words, vdupq_n_s32(bits as i32))
    }

    fn shr(words: U32x4, bits: u32) -> U32x4 {
        vshlq_u32(words, vdupq_n_s32(-(bits as i32)))
    }

    fn to_floats(words: U32x4) -> F32x4 {
        vcvtq_f32_s32(cast(words))
    }

    fn truncate(floats: F32x4) -> U32x4 {
        cast(vcvtq_s32_f32(floats))
    }

    // NEON's own minimum and maximum treat NaN and the two zeros differently from the other sets.
    fn min(one: F32x4, other: F32x4) -> F32x4 {
        vbslq_f32(vcltq_f32(one, other), one, other)
    }

    fn max(one: F32x4, other: F32x4) -> F32x4 {
        vbslq_f32(vcgtq_f32(one, other), one, other)
    }

    fn select(signs: U32x4, otherwise: U32x4, negative: U32x4) -> U32x4 {
        vbslq_u32(vcltzq_s32(cast(signs)), negative, otherwise)
    }

    fn any_negative(words: U32x4) -> bool {
        vmaxvq_u32(words).cast_signed() < 0
    }

    fn shuffle_bytes(table: U32x4, indices: U32x4) -> U32x4 {
        cast(vqtbl1q_u8(cast(table), cast(indices)))
    }

    fn zip(one: U32x4, other: U32x4) -> [U32x4; 2] {
        [vzip1q_u32(one, other), vzip2q_u32(one, other)]
    }

    fn zip_pairs(one: U32x4, other: U32x4) -> [U32x4; 2] {
        cast([vzip1q_u64(cast(one), cast(other)), vzip2q_u64(cast(one), cast(other))])
    }

    fn add_bytes(one: U32x4, other: U32x4) -> U32x4 {
        cast(vqaddq_u8(cast(one), cast(other)))
    }

    fn scale_bytes(bytes: U32x4, gain: U32x4) -> U32x4 {
        let low = vmull_u8(vget_low_u8(cast(bytes)), vget_low_u8(cast(gain)));
        let high = vmull_high_u8(cast(bytes), cast(gain));
        cast(vqshrn_high_n_u16::<7>(vqshrn_n_u16::<7>(low), high))
    }
}

/// There is no store past the cache.
#[inline(always)]
pub fn stream(quads: [U32x4; 4], block: &mut Block) {
    block.0 = bytemuck::cast(quads);
}

pub fn fence() {}
