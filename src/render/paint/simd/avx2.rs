//! Sixteen lanes in two AVX2 registers: lanes 0 to 7 in the first, and 8 to 15 in the second.
//!
//! The vector types are private to this file, so their methods can only be reached from [`run`],
//! whose caller has checked the processor. That is the safety argument for every intrinsic that
//! touches no memory.

use std::arch::x86_64::*;

use super::{Checked, Floats, Kernel, Simd, Words, methods, operators};
use crate::render::frame::{Block, LANES};

#[target_feature(enable = "avx2,bmi1,bmi2")]
pub fn run(kernel: impl Kernel) {
    kernel.run::<Avx2>();
    // Streamed stores are not ordered with others until this fence.
    _mm_sfence();
}

struct Avx2;

impl Simd for Avx2 {
    type Words = U32x16;
    type Floats = F32x16;

    #[inline(always)]
    fn out_of_line(work: impl FnOnce()) {
        #[target_feature(enable = "avx2,bmi1,bmi2")]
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
struct U32x16([__m256i; 2]);

#[derive(Clone, Copy)]
struct F32x16([__m256; 2]);

/// Runs intrinsics that touch no memory, once for each register.
macro_rules! halves {
    (|$half:ident| $intrinsics:expr) => {
        // SAFETY: only `run` reaches this, so the instructions are present.
        unsafe {
            [
                {
                    let $half = 0;
                    $intrinsics
                },
                {
                    let $half = 1;
                    $intrinsics
                },
            ]
        }
    };
}

macro_rules! lanewise {
    ($one:ident, $other:ident, $intrinsic:expr) => {
        Self(halves!(|half| $intrinsic($one.0[half], $other.0[half])))
    };
}

operators!(U32x16, lanewise:
    Add add _mm256_add_epi32,
    Sub sub _mm256_sub_epi32,
    Mul mul _mm256_mullo_epi32
);
operators!(U32x16, lanewise: BitAnd bitand _mm256_and_si256, BitOr bitor _mm256_or_si256);
operators!(F32x16, lanewise:
    Add add _mm256_add_ps,
    Sub sub _mm256_sub_ps,
    Mul mul _mm256_mul_ps,
    Div div _mm256_div_ps
);

impl Words for U32x16 {
    type Floats = F32x16;

    methods!(lanewise: add_bytes _mm256_adds_epu8);

    #[inline(always)]
    fn splat(value: u32) -> Self {
        Self(halves!(|_half| _mm256_set1_epi32(value as i32)))
    }

    #[inline(always)]
    fn load(values: &[u32; LANES]) -> Self {
        Self(bytemuck::cast(*values))
    }

    #[inline(always)]
    fn store(self, block: &mut Block) {
        block.0 = bytemuck::cast(self.0);
    }

    #[inline(always)]
    fn stream(self, block: &mut Block) {
        let halves = block.0.as_mut_ptr().cast::<__m256i>();
        // SAFETY: a block is two vectors, aligned to 64. Nothing touches it again before the
        // fence that ends `run`.
        unsafe {
            _mm256_stream_si256(halves, self.0[0]);
            _mm256_stream_si256(halves.add(1), self.0[1]);
        }
    }

    #[inline(always)]
    fn store_masked(self, mask: u16, block: &mut Block) {
        // Lane `n` shifts bit `n` of the mask up into its sign bit.
        let bits = Self::splat(mask.into());
        let shifts = Self::splat(31) - Self::lane_numbers();
        let is_stored = Self(halves!(|half| _mm256_sllv_epi32(bits.0[half], shifts.0[half])));
        let halves = block.0.as_ptr().cast::<__m256i>();
        // Without `volatile`, the compiler makes a masked store of this, which is microcoded on AMD.
        // SAFETY: a block is two vectors, aligned to 64.
        let before = Self(unsafe { [halves.read_volatile(), halves.add(1).read_volatile()] });
        is_stored.select(before, self).store(block);
    }

    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        Self(halves!(|half| _mm256_sllv_epi32(self.0[half], _mm256_set1_epi32(bits as i32))))
    }

    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        Self(halves!(|half| _mm256_srlv_epi32(self.0[half], _mm256_set1_epi32(bits as i32))))
    }

    #[inline(always)]
    fn to_floats(self) -> F32x16 {
        F32x16(halves!(|half| _mm256_cvtepi32_ps(self.0[half])))
    }

    #[inline(always)]
    fn lookup(self, table: Self) -> Self {
        let low = Self(halves!(|half| _mm256_permutevar8x32_epi32(table.0[0], self.0[half])));
        let high = Self(halves!(|half| _mm256_permutevar8x32_epi32(table.0[1], self.0[half])));
        // A shuffle reaches only eight lanes. Bit 3 of the index says which eight were meant.
        self.shl(28).select(low, high)
    }

    /// Each register needs only eight entries of the table, and so one shuffle.
    #[inline(always)]
    fn lookup_rising(self, table: &[u32; LANES], middle: u32) -> Self {
        let starts = [0, middle.min(8)];
        let eight = |start: u32| bytemuck::pod_read_unaligned(bytemuck::cast_slice(&table[start as usize..][..8]));
        Self(halves!(|half| {
            let indices = _mm256_sub_epi32(self.0[half], _mm256_set1_epi32(starts[half] as i32));
            _mm256_permutevar8x32_epi32(eight(starts[half]), indices)
        }))
    }

    #[inline(always)]
    fn select(self, otherwise: Self, negative: Self) -> Self {
        let signs = F32x16::from_bits(self).0;
        let otherwise = F32x16::from_bits(otherwise).0;
        let negative = F32x16::from_bits(negative).0;
        let chosen = halves!(|half| _mm256_blendv_ps(otherwise[half], negative[half], signs[half]));
        F32x16(chosen).to_bits()
    }

    #[inline(always)]
    fn any_negative(self) -> bool {
        let [low, high] = halves!(|half| _mm256_movemask_ps(_mm256_castsi256_ps(self.0[half])));
        low | high != 0
    }

    #[inline(always)]
    fn gather_fours(values: &[u32], indices: &Block) -> [Self; 4] {
        let checked = Checked::<4>::new::<Self>(values, indices);
        let four = |lane: usize| bytemuck::cast::<_, __m128i>(checked.read(lane));
        macro_rules! every_fourth {
            ($lane:literal) => {
                Self(halves!(|half| _mm256_set_m128i(four(8 * half + $lane + 4), four(8 * half + $lane))))
            };
        }
        // A 4 x 4 transposition in each quarter of the sixteen lanes.
        let a = every_fourth!(0);
        let b = every_fourth!(1);
        let c = every_fourth!(2);
        let d = every_fourth!(3);
        let ab = lanewise!(a, b, _mm256_unpacklo_epi32);
        let cd = lanewise!(c, d, _mm256_unpacklo_epi32);
        let late_ab = lanewise!(a, b, _mm256_unpackhi_epi32);
        let late_cd = lanewise!(c, d, _mm256_unpackhi_epi32);
        [
            lanewise!(ab, cd, _mm256_unpacklo_epi64),
            lanewise!(ab, cd, _mm256_unpackhi_epi64),
            lanewise!(late_ab, late_cd, _mm256_unpacklo_epi64),
            lanewise!(late_ab, late_cd, _mm256_unpackhi_epi64),
        ]
    }

    /// Bytes cannot be multiplied, so each is widened to 16 bits, and narrowed with saturation.
    #[inline(always)]
    fn scale_bytes(self, gain: Self) -> Self {
        Self(halves!(|half| {
            let bytes = self.0[half];
            let gain = gain.0[half];
            let zero = _mm256_setzero_si256();
            let low = _mm256_mullo_epi16(_mm256_unpacklo_epi8(bytes, zero), _mm256_unpacklo_epi8(gain, zero));
            let high = _mm256_mullo_epi16(_mm256_unpackhi_epi8(bytes, zero), _mm256_unpackhi_epi8(gain, zero));
            _mm256_packus_epi16(_mm256_srli_epi16::<7>(low), _mm256_srli_epi16::<7>(high))
        }))
    }
}

impl Floats for F32x16 {
    type Words = U32x16;

    methods!(lanewise: min _mm256_min_ps, max _mm256_max_ps);

    #[inline(always)]
    fn from_bits(bits: U32x16) -> Self {
        Self(bytemuck::cast(bits.0))
    }

    #[inline(always)]
    fn to_bits(self) -> U32x16 {
        U32x16(bytemuck::cast(self.0))
    }

    #[inline(always)]
    fn truncate(self) -> U32x16 {
        U32x16(halves!(|half| _mm256_cvttps_epi32(self.0[half])))
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(halves!(|half| _mm256_sqrt_ps(self.0[half])))
    }
}
