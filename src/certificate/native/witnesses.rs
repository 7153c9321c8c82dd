//! A block of witnesses, as columns: each byte of the subsumer, then each byte of the permutation.

use super::bytes::{Bytes, Malformed, put_number};
use super::digits::{self, PLANES};
use crate::certificate::Witness;

/// The most witnesses in a block. Every block but the last of its level has this many.
pub const BLOCK: usize = 1 << 16;

/// What the header and the level record say about the size of a witness.
#[derive(Clone, Copy)]
pub struct Shape {
    channels: usize,
    index_bytes: usize,
}

impl Shape {
    pub fn new(channels: usize, kept: usize) -> Self {
        let bits = usize::BITS - kept.saturating_sub(1).leading_zeros();
        Self { channels, index_bytes: bits.div_ceil(8) as usize }
    }
}

pub fn encode(witnesses: &[Witness], shape: Shape) -> Vec<Vec<u8>> {
    let mut columns = vec![Vec::new()];
    put_number(&mut columns[0], witnesses.len() as u32);
    for byte in 0..shape.index_bytes {
        columns.push(witnesses.iter().map(|w| (w.subsumer >> (8 * byte)) as u8).collect());
    }
    let pack = |w: &Witness| digits::pack(&w.permutation.targets()[..shape.channels]);
    let packed: Vec<_> = witnesses.iter().map(pack).collect();
    for plane in 0..digits::planes(shape.channels) {
        columns.push(packed.iter().map(|bytes| bytes[plane]).collect());
    }
    columns
}

/// The number of witnesses in a payload.
pub fn count(bytes: &mut Bytes) -> Result<usize, Malformed> {
    match bytes.number()? as usize {
        count @ 1..=BLOCK => Ok(count),
        count => Err(format!("a block holds 1 to {BLOCK} witnesses, not {count}")),
    }
}

pub fn decode(mut bytes: Bytes, shape: Shape) -> Result<Vec<Witness>, Malformed> {
    let count = count(&mut bytes)?;
    let mut rows = vec![(0, [0; PLANES]); count];
    for byte in 0..shape.index_bytes {
        let column = bytes.take(count)?;
        rows.iter_mut().zip(column).for_each(|(row, &b)| row.0 |= u32::from(b) << (8 * byte));
    }
    for plane in 0..digits::planes(shape.channels) {
        rows.iter_mut().zip(bytes.take(count)?).for_each(|(row, &b)| row.1[plane] = b);
    }
    bytes.end()?;
    let mut witnesses = Vec::with_capacity(count);
    for (subsumer, packed) in rows {
        witnesses.push(Witness { subsumer, permutation: digits::unpack(packed, shape.channels)? });
    }
    Ok(witnesses)
}
