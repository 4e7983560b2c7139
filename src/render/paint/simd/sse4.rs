//! The 128-bit register of x86-64, for [`super::quads`]. What is `unsafe` here needs SSE4.1, and nothing else.

use std::arch::x86_64::*;
pub use std::arch::x86_64::{
    __m128 as F32x4, __m128i as U32x4, _mm_add_epi32 as add, _mm_add_ps as add_floats, _mm_adds_epu8 as add_bytes,
    _mm_and_si128 as and, _mm_cvtepi32_ps as to_floats, _mm_cvttps_epi32 as truncate, _mm_div_ps as div_floats,
    _mm_max_ps as max, _mm_min_ps as min, _mm_mul_ps as mul_floats, _mm_mullo_epi32 as mul, _mm_or_si128 as or,
    _mm_shuffle_epi8 as shuffle_bytes, _mm_sqrt_ps as sqrt, _mm_sub_epi32 as sub, _mm_sub_ps as sub_floats,
};

use super::helpers;
use crate::render::frame::Block;

pub const NAME: &str = "sse4";

pub fn is_present() -> bool {
    is_x86_feature_detected!("sse4.1")
}

helpers! {
    fn splat(value: u32) -> U32x4 {
        _mm_set1_epi32(value as i32)
    }

    fn first(words: U32x4) -> u32 {
        _mm_cvtsi128_si32(words) as u32
    }

    fn shl(words: U32x4, bits: u32) -> U32x4 {
        _mm_sll_epi32(words, _mm_cvtsi32_si128(bits as i32))
    }

    fn shr(words: U32x4, bits: u32) -> U32x4 {
        _mm_srl_epi32(words, _mm_cvtsi32_si128(bits as i32))
    }

    fn select(signs: U32x4, otherwise: U32x4, negative: U32x4) -> U32x4 {
        let chosen = _mm_blendv_ps(_mm_castsi128_ps(otherwise), _mm_castsi128_ps(negative), _mm_castsi128_ps(signs));
        _mm_castps_si128(chosen)
    }

    fn any_negative(words: U32x4) -> bool {
        _mm_movemask_ps(_mm_castsi128_ps(words)) != 0
    }

    fn zip(one: U32x4, other: U32x4) -> [U32x4; 2] {
        [_mm_unpacklo_epi32(one, other), _mm_unpackhi_epi32(one, other)]
    }

    fn zip_pairs(one: U32x4, other: U32x4) -> [U32x4; 2] {
        [_mm_unpacklo_epi64(one, other), _mm_unpackhi_epi64(one, other)]
    }

    fn scale_bytes(bytes: U32x4, gain: U32x4) -> U32x4 {
        let zero = _mm_setzero_si128();
        let low = _mm_mullo_epi16(_mm_unpacklo_epi8(bytes, zero), _mm_unpacklo_epi8(gain, zero));
        let high = _mm_mullo_epi16(_mm_unpackhi_epi8(bytes, zero), _mm_unpackhi_epi8(gain, zero));
        _mm_packus_epi16(_mm_srli_epi16::<7>(low), _mm_srli_epi16::<7>(high))
    }
}

#[inline(always)]
pub fn stream(quads: [U32x4; 4], block: &mut Block) {
    let start = block.0.as_mut_ptr().cast::<U32x4>();
    for (index, quad) in quads.into_iter().enumerate() {
        // SAFETY: a block is four registers, aligned to 64. Nothing touches it again before the fence.
        unsafe { _mm_stream_si128(start.add(index), quad) }
    }
}

/// Streamed stores are not ordered with others until this.
#[inline(always)]
pub fn fence() {
    // SAFETY: every x86-64 processor has this instruction.
    unsafe { _mm_sfence() }
}
