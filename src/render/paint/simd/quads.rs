//! Sixteen lanes in four 128-bit registers of four lanes each, for SSE4, NEON and WebAssembly.
//!
//! The three have the same few operations under different names. Each has a file that gives them the names used here,
//! and a build has one of those files, as `register`.
//!
//! The vector types are private to this file, so their methods can only be reached from [`run`], whose caller has
//! checked the processor. That is the safety argument for every operation that touches no memory.

// NEON and WebAssembly's instructions are part of the target, so there most operations are safe to begin with.
#![allow(unused_unsafe)]

use super::{
    Checked, Floats, Kernel, Simd, Words, methods, operators,
    register::{self, F32x4, U32x4},
};
use crate::render::frame::{Block, LANES};

#[cfg_attr(target_arch = "x86_64", target_feature(enable = "sse4.1"))]
pub fn run(kernel: impl Kernel) {
    kernel.run::<Quads>();
    register::fence();
}

struct Quads;

impl Simd for Quads {
    type Words = U32x16;
    type Floats = F32x16;

    #[inline(always)]
    fn out_of_line(work: impl FnOnce()) {
        #[cfg_attr(target_arch = "x86_64", target_feature(enable = "sse4.1"))]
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
struct U32x16([U32x4; 4]);

#[derive(Clone, Copy)]
struct F32x16([F32x4; 4]);

/// Runs operations that touch no memory, once for each register.
macro_rules! quads {
    (|$quad:ident| $operations:expr) => {
        quads!(|$quad| $operations, 0 1 2 3)
    };
    (|$quad:ident| $operations:expr, $($number:literal)*) => {
        // SAFETY: only `run` reaches this, so the instructions are present.
        unsafe {
            [$({
                let $quad: usize = $number;
                $operations
            }),*]
        }
    };
}

macro_rules! lanewise {
    ($one:ident, $other:ident, $operation:expr) => {
        Self(quads!(|quad| $operation($one.0[quad], $other.0[quad])))
    };
}

operators!(U32x16, lanewise: Add add register::add, Sub sub register::sub, Mul mul register::mul);
operators!(U32x16, lanewise: BitAnd bitand register::and, BitOr bitor register::or);
operators!(F32x16, lanewise:
    Add add register::add_floats,
    Sub sub register::sub_floats,
    Mul mul register::mul_floats,
    Div div register::div_floats
);

/// For each four bits, the four lanes that have their sign bit set where a bit is.
static LANES_OF_BITS: [[u32; 4]; 16] = {
    let mut table = [[0; 4]; 16];
    let mut index = 0;
    while index < 64 {
        let bits = index / 4;
        let lane = index % 4;
        table[bits][lane] = if bits >> lane & 1 == 1 { u32::MAX } else { 0 };
        index += 1;
    }
    table
};

/// The shuffle that swaps the rows and columns of a register's 4 x 4 bytes.
const TRANSPOSED_BYTES: [u8; 16] = [0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15];
/// The shuffle that copies each lane's lowest byte to all four of its bytes.
const LOWEST_BYTES: [u8; 16] = [0, 0, 0, 0, 4, 4, 4, 4, 8, 8, 8, 8, 12, 12, 12, 12];

impl U32x16 {
    /// Swaps rows and columns: lane `n` of register `m` becomes lane `m` of register `n`.
    #[inline(always)]
    fn transposed(self) -> Self {
        let [a, b, c, d] = self.0;
        // SAFETY: only `run` reaches this, so the instructions are present.
        unsafe {
            let [ab, late_ab] = register::zip(a, b);
            let [cd, late_cd] = register::zip(c, d);
            let [first, second] = register::zip_pairs(ab, cd);
            let [third, fourth] = register::zip_pairs(late_ab, late_cd);
            Self([first, second, third, fourth])
        }
    }

    /// Reorders the bytes of each register in the same way.
    #[inline(always)]
    fn shuffled(self, order: [u8; 16]) -> Self {
        Self(quads!(|quad| register::shuffle_bytes(self.0[quad], bytemuck::cast(order))))
    }

    /// Register `n` of the result holds byte `n` of all sixteen lanes.
    #[inline(always)]
    fn to_planes(self) -> Self {
        self.shuffled(TRANSPOSED_BYTES).transposed()
    }

    #[inline(always)]
    fn from_planes(planes: Self) -> Self {
        planes.transposed().shuffled(TRANSPOSED_BYTES)
    }
}

impl Words for U32x16 {
    type Floats = F32x16;

    methods!(lanewise: add_bytes register::add_bytes, scale_bytes register::scale_bytes);

    #[inline(always)]
    fn splat(value: u32) -> Self {
        Self(quads!(|_quad| register::splat(value)))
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
        register::stream(self.0, block);
    }

    #[inline(always)]
    fn store_masked(self, mask: u16, block: &mut Block) {
        let is_stored = Self(quads!(|quad| bytemuck::cast(LANES_OF_BITS[usize::from(mask) >> (4 * quad) & 15])));
        is_stored.select(Self::load(&block.0), self).store(block);
    }

    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        Self(quads!(|quad| register::shl(self.0[quad], bits)))
    }

    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        Self(quads!(|quad| register::shr(self.0[quad], bits)))
    }

    #[inline(always)]
    fn to_floats(self) -> F32x16 {
        F32x16(quads!(|quad| register::to_floats(self.0[quad])))
    }

    /// A shuffle reaches sixteen bytes, so the table is looked up one byte of its entries at a time.
    #[inline(always)]
    fn lookup(self, table: Self) -> Self {
        let indices = (self.to_planes() & Self::splat(0x0f0f_0f0f)).0[0];
        let table = table.to_planes();
        Self::from_planes(Self(quads!(|byte| register::shuffle_bytes(table.0[byte], indices))))
    }

    /// Each register needs only four entries of the table, and so one shuffle.
    #[inline(always)]
    fn lookup_rising(self, table: &[u32; LANES], _middle: u32) -> Self {
        let starts = quads!(|quad| if quad == 0 { 0 } else { register::first(self.0[quad]).min(12) });
        let within = self - Self(quads!(|quad| register::splat(starts[quad])));
        let bytes = within.shl(2).shuffled(LOWEST_BYTES) + Self::splat(0x0302_0100);
        let four = |start: u32| bytemuck::pod_read_unaligned(bytemuck::cast_slice(&table[start as usize..][..4]));
        Self(quads!(|quad| register::shuffle_bytes(four(starts[quad]), bytes.0[quad])))
    }

    #[inline(always)]
    fn select(self, otherwise: Self, negative: Self) -> Self {
        Self(quads!(|quad| register::select(self.0[quad], otherwise.0[quad], negative.0[quad])))
    }

    #[inline(always)]
    fn any_negative(self) -> bool {
        let [a, b, c, d] = self.0;
        // SAFETY: only `run` reaches this, so the instructions are present.
        unsafe { register::any_negative(register::or(register::or(a, b), register::or(c, d))) }
    }

    #[inline(always)]
    fn gather_fours(values: &[u32], indices: &Block) -> [Self; 4] {
        let checked = Checked::<4>::new::<Self>(values, indices);
        let turned = quads!(|quad| Self(quads!(|lane| bytemuck::cast(checked.read(4 * quad + lane)))).transposed());
        quads!(|nth| Self(quads!(|quad| turned[quad].0[nth])))
    }
}

impl Floats for F32x16 {
    type Words = U32x16;

    methods!(lanewise: min register::min, max register::max);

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
        U32x16(quads!(|quad| register::truncate(self.0[quad])))
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(quads!(|quad| register::sqrt(self.0[quad])))
    }
}
