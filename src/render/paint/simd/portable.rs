//! Plain arrays, for any processor. This is the definition that other instruction sets must match.

use std::array::from_fn;

use super::{Checked, Floats, Kernel, Simd, Words, methods, operators};
use crate::render::frame::{Block, LANES};

pub fn run(kernel: impl Kernel) {
    kernel.run::<Portable>();
}

struct Portable;

impl Simd for Portable {
    type Words = U32x16;
    type Floats = F32x16;

    #[inline(never)]
    fn out_of_line(work: impl FnOnce()) {
        work();
    }
}

#[derive(Clone, Copy)]
struct U32x16([u32; LANES]);

#[derive(Clone, Copy)]
struct F32x16([f32; LANES]);

macro_rules! lanewise {
    ($one:ident, $other:ident, $operation:expr) => {
        Self(from_fn(|lane| $operation($one.0[lane], $other.0[lane])))
    };
}

/// As `lanewise`, on each of a lane's four bytes.
macro_rules! bytewise {
    ($one:ident, $other:ident, $operation:expr) => {{
        let [one, other]: [[u8; 4 * LANES]; 2] = bytemuck::cast([$one.0, $other.0]);
        Self(bytemuck::cast::<[u8; 4 * LANES], _>(from_fn(|byte| $operation(one[byte], other[byte]))))
    }};
}

operators!(U32x16, lanewise:
    Add add u32::wrapping_add,
    Sub sub u32::wrapping_sub,
    Mul mul u32::wrapping_mul
);
operators!(U32x16, lanewise: BitAnd bitand |a, b| a & b, BitOr bitor |a, b| a | b);
operators!(F32x16, lanewise:
    Add add |a, b| a + b,
    Sub sub |a, b| a - b,
    Mul mul |a, b| a * b,
    Div div |a, b| a / b
);

impl Words for U32x16 {
    type Floats = F32x16;

    methods!(bytewise:
        scale_bytes |a: u8, b: u8| ((u16::from(a) * u16::from(b)) >> 7).min(255) as u8,
        add_bytes u8::saturating_add
    );

    #[inline(always)]
    fn splat(value: u32) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    fn load(values: &[u32; LANES]) -> Self {
        Self(*values)
    }

    #[inline(always)]
    fn store(self, block: &mut Block) {
        block.0 = self.0;
    }

    #[inline(always)]
    fn stream(self, block: &mut Block) {
        self.store(block);
    }

    #[inline(always)]
    fn store_masked(self, mask: u16, block: &mut Block) {
        block.0 = from_fn(|lane| if mask >> lane & 1 == 1 { self.0[lane] } else { block.0[lane] });
    }

    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        debug_assert!(bits < 32);
        Self(self.0.map(|word| word << bits))
    }

    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        debug_assert!(bits < 32);
        Self(self.0.map(|word| word >> bits))
    }

    #[inline(always)]
    fn to_floats(self) -> F32x16 {
        F32x16(self.0.map(|word| word as i32 as f32))
    }

    #[inline(always)]
    fn lookup(self, table: Self) -> Self {
        Self(self.0.map(|index| table.0[index as usize % LANES]))
    }

    #[inline(always)]
    fn select(self, otherwise: Self, negative: Self) -> Self {
        let is_negative = |lane: usize| self.0[lane].cast_signed() < 0;
        Self(from_fn(|lane| if is_negative(lane) { negative.0[lane] } else { otherwise.0[lane] }))
    }

    #[inline(always)]
    fn any_negative(self) -> bool {
        self.0.into_iter().fold(0, |all, word| all | word).cast_signed() < 0
    }

    #[inline(always)]
    fn gather_fours(values: &[u32], indices: &Block) -> [Self; 4] {
        let checked = Checked::<4>::new::<Self>(values, indices);
        let fours: [_; LANES] = from_fn(|lane| checked.read(lane));
        from_fn(|nth| Self(fours.map(|four| four[nth])))
    }
}

impl Floats for F32x16 {
    type Words = U32x16;

    methods!(lanewise: min |a, b| if a < b { a } else { b }, max |a, b| if a > b { a } else { b });

    #[inline(always)]
    fn from_bits(bits: U32x16) -> Self {
        Self(bits.0.map(f32::from_bits))
    }

    #[inline(always)]
    fn to_bits(self) -> U32x16 {
        U32x16(self.0.map(f32::to_bits))
    }

    #[inline(always)]
    fn truncate(self) -> U32x16 {
        U32x16(self.0.map(|value| value as i32 as u32))
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(self.0.map(f32::sqrt))
    }
}
