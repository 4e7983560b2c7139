//! Sixteen-lane vectors, on the best instructions that the processor has.
//!
//! A vector is always sixteen 32-bit lanes, which is one [`Block`] and one cache line: a single
//! AVX-512 register, two AVX2 registers, four of 128 bits, or a plain array. [`Words`] reads a lane as a `u32`, or as
//! four bytes where a method's name says so, and [`Floats`] as an `f32`. There is no mask type: a
//! lane's sign bit is its truth value, because AVX2 can select by that with no comparison.
//!
//! The kernels are written once against these traits. Every operation gives the same bits on every
//! instruction set (there is no fused multiply-add and no approximate reciprocal), so every machine
//! paints the same picture. `fearless_simd` can stand behind these traits, but is slower: see docs/performance.md.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod portable;
#[cfg(has_quads)]
mod quads;
#[cfg(has_quads)]
#[cfg_attr(target_arch = "x86_64", path = "sse4.rs")]
#[cfg_attr(target_arch = "aarch64", path = "neon.rs")]
#[cfg_attr(target_arch = "wasm32", path = "wasm.rs")]
mod register;

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Sub};

use crate::render::frame::{Block, LANES};

/// One instruction set's vector types.
pub trait Simd {
    type Words: Words<Floats = Self::Floats>;
    type Floats: Floats<Words = Self::Words>;

    /// Runs an `#[inline(always)]` closure as a function of its own, with the registers to itself.
    fn out_of_line(work: impl FnOnce());
}

/// Sixteen `u32`. Arithmetic wraps.
pub trait Words:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + BitAnd<Output = Self> + BitOr<Output = Self>
{
    type Floats;

    fn splat(value: u32) -> Self;
    fn load(values: &[u32; LANES]) -> Self;
    fn store(self, block: &mut Block);
    /// Stores past the cache, where the processor can. The kernel must not touch the block again.
    fn stream(self, block: &mut Block);
    /// Stores lane `n` if bit `n` of `mask` is set.
    fn store_masked(self, mask: u16, block: &mut Block);
    /// `bits` must be below 32, here and in `shr`: beyond that, instruction sets differ.
    fn shl(self, bits: u32) -> Self;
    fn shr(self, bits: u32) -> Self;
    /// Converts as signed numbers.
    fn to_floats(self) -> Self::Floats;
    /// `table[self % 16]` in each lane: a shuffle.
    fn lookup(self, table: Self) -> Self;
    /// The four values from each index on. Vector `n` holds `values[index + n]` for each lane.
    fn gather_fours(values: &[u32], indices: &Block) -> [Self; 4];
    /// `negative` in the lanes whose sign bit is set, and `otherwise` in the rest.
    fn select(self, otherwise: Self, negative: Self) -> Self;
    /// Whether any lane's sign bit is set.
    fn any_negative(self) -> bool;
    /// `self * gain / 128` in each byte, saturating.
    fn scale_bytes(self, gain: Self) -> Self;
    /// Adds each byte, saturating.
    fn add_bytes(self, other: Self) -> Self;

    /// Whether every lane is below `limit`, which must be from 1 to 2^31.
    #[inline(always)]
    fn all_below(self, limit: u32) -> bool {
        !(self | (Self::splat(limit - 1) - self)).any_negative()
    }

    #[inline(always)]
    fn all_zero(self) -> bool {
        self.all_below(1)
    }

    /// [`Words::lookup`] for indices that rise by at most 1 from lane to lane. Lane 0 holds 0, and lane 8 holds `middle`.
    #[inline(always)]
    fn lookup_rising(self, table: &[u32; LANES], _middle: u32) -> Self {
        self.lookup(Self::load(table))
    }

    /// The value at each index. These are plain loads, because the gather instruction is slower:
    /// it is microcoded on AMD, and held back by a mitigation on Intel.
    #[inline(always)]
    fn gather(values: &[u32], indices: &Block) -> Self {
        let checked = Checked::<1>::new::<Self>(values, indices);
        let mut gathered = [0; LANES];
        for (lane, value) in gathered.iter_mut().enumerate() {
            [*value] = checked.read(lane);
        }
        Self::load(&gathered)
    }

    /// Writes a whole block of the frame: streamed, or else with a prefetch of the block that lies
    /// `ahead` of it.
    #[inline(always)]
    fn put(self, block: &mut Block, streams: bool, ahead: usize) {
        if streams {
            self.stream(block);
        } else {
            prefetch(block, ahead);
            self.store(block);
        }
    }

    #[inline(always)]
    fn lane_numbers() -> Self {
        Self::load(&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15])
    }
}

/// Sixteen `f32`.
pub trait Floats: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> {
    type Words: Words;

    fn from_bits(bits: Self::Words) -> Self;
    fn to_bits(self) -> Self::Words;
    /// Rounds towards zero, to a signed number. Out of range, the result is unspecified.
    fn truncate(self) -> Self::Words;
    fn sqrt(self) -> Self;
    /// `other`, if either is NaN.
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;

    /// NaN becomes `low`.
    #[inline(always)]
    fn clamp(self, low: f32, high: f32) -> Self {
        self.max(Self::splat(low)).min(Self::splat(high))
    }

    #[inline(always)]
    fn splat(value: f32) -> Self {
        Self::from_bits(Self::Words::splat(value.to_bits()))
    }

    #[inline(always)]
    fn load(block: &Block) -> Self {
        Self::from_bits(Self::Words::load(&block.0))
    }

    #[inline(always)]
    fn store(self, block: &mut Block) {
        self.to_bits().store(block);
    }
}

/// Work that can be compiled for any instruction set.
///
/// `run`, and all that it calls with vectors, must be `#[inline(always)]`: only code that ends up
/// inside the dispatching function may use its instructions. The kernels are so only when `optimised`.
/// Otherwise every inlined copy would keep its own variables on the stack, and together they would fill it.
pub trait Kernel {
    fn run<S: Simd>(self);
}

/// An instruction set that this processor has: there is no other way to make one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InstructionSet(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Portable,
    #[cfg(has_quads)]
    Quads,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl InstructionSet {
    /// From the slowest to the fastest.
    pub fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let has_bmi = is_x86_feature_detected!("bmi1") && is_x86_feature_detected!("bmi2");
        #[cfg(target_arch = "x86_64")]
        let has_avx2 = has_bmi && is_x86_feature_detected!("avx2");
        #[cfg(target_arch = "x86_64")]
        let has_avx512 = is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512bw");
        let kinds = [
            (Kind::Portable, true),
            #[cfg(has_quads)]
            (Kind::Quads, register::is_present()),
            #[cfg(target_arch = "x86_64")]
            (Kind::Avx2, has_avx2),
            #[cfg(target_arch = "x86_64")]
            (Kind::Avx512, has_avx2 && has_avx512),
        ];
        kinds.into_iter().filter_map(|(kind, is_present)| is_present.then_some(Self(kind)))
    }

    pub fn best() -> Self {
        Self::available().last().unwrap_or(Self(Kind::Portable))
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            Kind::Portable => "portable",
            #[cfg(has_quads)]
            Kind::Quads => register::NAME,
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => "avx2",
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => "avx512",
        }
    }

    pub fn run(self, kernel: impl Kernel) {
        match self.0 {
            Kind::Portable => portable::run(kernel),
            // SAFETY: `available` made this value only after finding the instructions present.
            #[cfg(has_quads)]
            #[allow(unused_unsafe)]
            Kind::Quads => unsafe { quads::run(kernel) },
            // SAFETY: `available` made this value only after detecting AVX2 and BMI.
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => unsafe { avx2::run(kernel) },
            // SAFETY: `available` made this value only after detecting those, and AVX-512 F and BW.
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => unsafe { avx512::run(kernel) },
        }
    }
}

/// Implements operators on `$vector` from `$lanewise!(self, other, $operation)`.
macro_rules! operators {
    ($vector:ty, $lanewise:ident: $($operator:ident $method:ident $operation:expr),*) => {$(
        impl std::ops::$operator for $vector {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                $lanewise!(self, other, $operation)
            }
        }
    )*};
}
use operators;

/// Implements two-vector methods from `$lanewise!(self, other, $operation)`.
macro_rules! methods {
    ($lanewise:ident: $($method:ident $operation:expr),*) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            $lanewise!(self, other, $operation)
        }
    )*};
}
use methods;

/// Makes each function public, always inlined and `unsafe`: its caller vouches that the instructions are present.
#[cfg(has_quads)]
macro_rules! helpers {
    ($(fn $name:ident($($parameter:ident: $type:ty),*) -> $result:ty $body:block)*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe)]
        pub unsafe fn $name($($parameter: $type),*) -> $result {
            // SAFETY: the caller has checked the processor, and these touch no memory.
            unsafe { $body }
        }
    )*};
}
#[cfg(has_quads)]
use helpers;

/// Asks the cache for the part of a frame or a texture that lies some `items` after `item`.
///
/// Spans are too short, and floors write too many columns at once, for the processor's own
/// prefetcher to follow.
#[inline(always)]
pub fn prefetch<T>(item: &T, items: usize) {
    let ahead = std::ptr::from_ref(item).wrapping_add(items);
    // SAFETY: every x86-64 processor can prefetch, and a prefetch of any address reads nothing and
    // cannot fault.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(ahead.cast());
    }
    _ = ahead;
}

/// Values, and sixteen indices from each of which `N` of them can be read. Checking all sixteen
/// at once is cheaper than checking each as it is used.
struct Checked<'a, const N: usize> {
    values: &'a [u32],
    indices: &'a Block,
}

impl<'a, const N: usize> Checked<'a, N> {
    #[inline(always)]
    fn new<W: Words>(values: &'a [u32], indices: &'a Block) -> Self {
        let last = i32::try_from(values.len()).unwrap_or(i32::MAX) - N as i32;
        let lanes = W::load(&indices.0);
        let last = W::splat(last as u32);
        // A sign bit is set if an index is negative, there are too few values, or an index is past
        // the last. `read` is sound only with this check, so it is made in every build.
        let signs = lanes | last | (last - lanes);
        assert!(!signs.any_negative(), "a gather stays within its values");
        // Left to itself, the compiler pulls each index out of the register, which is slower than
        // loading it again.
        Self { values, indices: std::hint::black_box(indices) }
    }

    #[inline(always)]
    fn read(&self, lane: usize) -> [u32; N] {
        // SAFETY: `new` checked that `N` values follow every index, and an array needs no more
        // alignment than they do.
        unsafe { self.values.as_ptr().add(self.indices.0[lane] as usize).cast::<[u32; N]>().read() }
    }
}
