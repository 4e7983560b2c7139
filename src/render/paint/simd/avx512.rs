//! Sixteen lanes in one AVX-512 register.
//!
//! The vector types are private to this file, so their methods can only be reached from [`run`],
//! whose caller has checked the processor. That is the safety argument for every intrinsic that
//! touches no memory.

use std::arch::x86_64::*;

use super::{Checked, Floats, Kernel, Simd, Words, methods, operators};
use crate::render::frame::{Block, LANES};

#[target_feature(enable = "avx512f,avx512bw,avx2,bmi1,bmi2")]
pub fn run(kernel: impl Kernel) {
    kernel.run::<Avx512>();
    // Streamed stores are not ordered with others until this fence.
    _mm_sfence();
}

struct Avx512;

impl Simd for Avx512 {
    type Words = U32x16;
    type Floats = F32x16;

    #[inline(always)]
    fn out_of_line(work: impl FnOnce()) {
        #[target_feature(enable = "avx512f,avx512bw,avx2,bmi1,bmi2")]
        fn call(work: impl FnOnce()) {
            work();
        }
        // Through a pointer, because `#[inline(never)]` has no effect beside `target_feature`.
        let call = std::hint::black_box(call as unsafe fn(_));
        // SAFETY: only `run` reaches this, so the instructions are present.
        unsafe { call(work) }
    }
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

operators!(U32x16, lanewise:
    Add add _mm512_add_epi32,
    Sub sub _mm512_sub_epi32,
    Mul mul _mm512_mullo_epi32
);
operators!(U32x16, lanewise: BitAnd bitand _mm512_and_si512, BitOr bitor _mm512_or_si512);
operators!(F32x16, lanewise:
    Add add _mm512_add_ps,
    Sub sub _mm512_sub_ps,
    Mul mul _mm512_mul_ps,
    Div div _mm512_div_ps
);

impl Words for U32x16 {
    type Floats = F32x16;

    methods!(lanewise:
        lookup _mm512_permutexvar_epi32,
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
    fn stream(self, block: &mut Block) {
        // SAFETY: a block is 64 bytes, aligned to 64. Nothing touches it again before the
        // fence that ends `run`.
        unsafe { _mm512_stream_si512(block.0.as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn store_masked(self, mask: u16, block: &mut Block) {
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
    fn select(self, otherwise: Self, negative: Self) -> Self {
        Self(registers!(_mm512_mask_blend_epi32(
            _mm512_cmplt_epi32_mask(self.0, _mm512_setzero_si512()),
            otherwise.0,
            negative.0
        )))
    }

    #[inline(always)]
    fn any_negative(self) -> bool {
        registers!(_mm512_cmplt_epi32_mask(self.0, _mm512_setzero_si512())) != 0
    }

    #[inline(always)]
    fn gather_fours(values: &[u32], indices: &Block) -> [Self; 4] {
        let checked = Checked::<4>::new::<Self>(values, indices);
        let four = |lane: usize| bytemuck::cast::<_, __m128i>(checked.read(lane));
        macro_rules! every_fourth {
            ($lane:literal) => {{
                let two = _mm512_inserti32x4::<1>(_mm512_castsi128_si512(four($lane)), four($lane + 4));
                _mm512_inserti32x4::<3>(_mm512_inserti32x4::<2>(two, four($lane + 8)), four($lane + 12))
            }};
        }
        // A 4 x 4 transposition in each quarter of the register.
        registers!({
            let a = every_fourth!(0);
            let b = every_fourth!(1);
            let c = every_fourth!(2);
            let d = every_fourth!(3);
            let ab = _mm512_unpacklo_epi32(a, b);
            let cd = _mm512_unpacklo_epi32(c, d);
            let late_ab = _mm512_unpackhi_epi32(a, b);
            let late_cd = _mm512_unpackhi_epi32(c, d);
            [
                Self(_mm512_unpacklo_epi64(ab, cd)),
                Self(_mm512_unpackhi_epi64(ab, cd)),
                Self(_mm512_unpacklo_epi64(late_ab, late_cd)),
                Self(_mm512_unpackhi_epi64(late_ab, late_cd)),
            ]
        })
    }

    /// Bytes cannot be multiplied, so each is widened to 16 bits, and narrowed with saturation.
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
