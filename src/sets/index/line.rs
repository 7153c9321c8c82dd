//! A cache line, as 64 bytes that are compared all at once or as 512 bits.

use bytemuck::{Pod, Zeroable};

use crate::sets::lanes::{Block, Lanes};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Line(pub Block);

impl Line {
    #[inline(always)]
    pub fn bytes(&self) -> &[u8; 64] {
        bytemuck::cast_ref(self)
    }

    #[inline(always)]
    pub fn bytes_mut(&mut self) -> &mut [u8; 64] {
        bytemuck::cast_mut(self)
    }

    #[inline(always)]
    pub fn at_most<V: Lanes>(&self, other: &Self) -> bool {
        V::load(&other.0).bytes_below(V::load(&self.0)) == 0
    }

    /// The least of each byte over some lines.
    #[inline(always)]
    pub fn minima<'a, V: Lanes>(lines: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut minima = V::splat(u64::MAX);
        for line in lines {
            minima = minima.min_bytes(V::load(&line.0));
        }
        Self(minima.block())
    }
}

/// Takes each word of the eight vectors as an 8 by 8 matrix of bytes, and turns it by three
/// exchanges.
#[inline(always)]
pub fn transposed<V: Lanes>(mut square: [V; 8]) -> [V; 8] {
    exchange::<V, 1>(&mut square, 0x00ff_00ff_00ff_00ff);
    exchange::<V, 2>(&mut square, 0x0000_ffff_0000_ffff);
    exchange::<V, 4>(&mut square, 0xffff_ffff);
    square
}

#[inline(always)]
fn exchange<V: Lanes, const STEP: usize>(square: &mut [V; 8], mask: u64) {
    for pair in 0..4 {
        let upper: usize = pair / STEP * 2 * STEP + pair % STEP;
        let (a, b): (V, V) = (square[upper], square[upper + STEP]);
        let change: V = a.shr_words(8 * STEP as u32).xor(b).and(V::splat(mask));
        square[upper] = a.xor(change.shl_words(8 * STEP as u32));
        square[upper + STEP] = b.xor(change);
    }
}
