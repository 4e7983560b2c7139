//! Sixteen lanes in one AVX-512 register.
//!
//! The vector types are private to this file, so their methods can only be reached from [`run`], whose caller has
//! checked the processor. That is the safety argument for every intrinsic that touches no memory.

use std::arch::x86_64::*;

use super::{Floats, Kernel, Simd, Words, last_index, methods, operators};
use crate::render::frame::{Block, LANES};

#[target_feature(enable = "avx512f,avx512bw")]
pub fn run(kernel: impl Kernel) {
    kernel.run::<Avx512>();
}

struct Avx512;

impl Simd for Avx512 {
    type Words = U32x16;
    type Floats = F32x16;
}

#[derive(Clone, Copy)]
struct U32x16(__m512i);

#[derive(Clone, Copy)]
struct F32x16(__m512);

/// Runs intrinsics that touch no memory.
macro_rules! registers {
    ($intrinsics:expr) => {
        // SAFETY: only `run` reaches this, so the instructions are present.
        unsafe { $intrinsics }
    };
}

macro_rules! lanewise {
    ($one:ident, $other:ident, $intrinsic:expr) => {
        Self(registers!($intrinsic($one.0, $other.0)))
    };
}

operators!(U32x16, lanewise: Add add _mm512_add_epi32, Sub sub _mm512_sub_epi32, Mul mul _mm512_mullo_epi32);
operators!(U32x16, lanewise: BitAnd bitand _mm512_and_si512, BitOr bitor _mm512_or_si512);
operators!(F32x16, lanewise: Add add _mm512_add_ps, Sub sub _mm512_sub_ps, Mul mul _mm512_mul_ps, Div div _mm512_div_ps);

impl Words for U32x16 {
    type Floats = F32x16;

    methods!(lanewise:
        pick_from _mm512_permutexvar_epi32,
        mul_high_halves _mm512_mulhi_epu16,
        dot_halves _mm512_madd_epi16,
        add_bytes _mm512_adds_epu8
    );

    #[inline(always)]
    fn splat(value: u32) -> Self {
        Self(registers!(_mm512_set1_epi32(value as i32)))
    }

    #[inline(always)]
    fn load(values: &[u32; LANES]) -> Self {
        // SAFETY: the reference covers the 64 bytes, and the load needs no alignment.
        Self(unsafe { _mm512_loadu_si512(values.as_ptr().cast()) })
    }

    #[inline(always)]
    fn store(self, block: &mut Block) {
        // SAFETY: a block is 64 bytes, aligned to 64.
        unsafe { _mm512_store_si512(block.0.as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn store_where(self, mask: u16, block: &mut Block) {
        // SAFETY: a block is 64 bytes, aligned to 64.
        unsafe { _mm512_mask_store_epi32(block.0.as_mut_ptr().cast(), mask, self.0) }
    }

    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        Self(registers!(_mm512_sllv_epi32(self.0, Self::splat(bits).0)))
    }

    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        Self(registers!(_mm512_srlv_epi32(self.0, Self::splat(bits).0)))
    }

    #[inline(always)]
    fn to_floats(self) -> F32x16 {
        F32x16(registers!(_mm512_cvtepi32_ps(self.0)))
    }

    #[inline(always)]
    fn gather_from(self, values: &[u32]) -> Self {
        let indices = registers!(_mm512_min_epu32(self.0, Self::splat(last_index(values)).0));
        // SAFETY: every index has just been clamped into `values`.
        Self(unsafe { _mm512_i32gather_epi32::<4>(indices, values.as_ptr().cast()) })
    }

    #[inline(always)]
    fn scale_bytes(self, gain: Self) -> Self {
        Self(registers!({
            let zero = _mm512_setzero_si512();
            let low = _mm512_mullo_epi16(_mm512_unpacklo_epi8(self.0, zero), _mm512_unpacklo_epi8(gain.0, zero));
            let high = _mm512_mullo_epi16(_mm512_unpackhi_epi8(self.0, zero), _mm512_unpackhi_epi8(gain.0, zero));
            _mm512_packus_epi16(_mm512_srli_epi16::<7>(low), _mm512_srli_epi16::<7>(high))
        }))
    }
}

impl Floats for F32x16 {
    type Words = U32x16;

    methods!(lanewise: min _mm512_min_ps, max _mm512_max_ps);

    #[inline(always)]
    fn from_bits(bits: U32x16) -> Self {
        Self(registers!(_mm512_castsi512_ps(bits.0)))
    }

    #[inline(always)]
    fn to_bits(self) -> U32x16 {
        U32x16(registers!(_mm512_castps_si512(self.0)))
    }

    #[inline(always)]
    fn truncate(self) -> U32x16 {
        U32x16(registers!(_mm512_cvttps_epi32(self.0)))
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(registers!(_mm512_sqrt_ps(self.0)))
    }
}
