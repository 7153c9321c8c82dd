//! A block of witnesses, as columns: each byte of the subsumer, then each byte of the permutation.

use super::bytes::{Bytes, Malformed, put_number};
use super::digits::{self, LANES, Lanes, PLANES};
use crate::certificate::{Permutation, Witness};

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
    let mut planes: Vec<Vec<u8>> =
        (0..digits::planes(shape.channels)).map(|_| Vec::with_capacity(witnesses.len())).collect();
    let mut permutations: [Permutation; LANES] = [Permutation::IDENTITY; LANES];
    for some in witnesses.chunks(LANES) {
        permutations.iter_mut().zip(some).for_each(|(slot, witness)| *slot = witness.permutation);
        for (plane, bytes) in
            planes.iter_mut().zip(&digits::pack_many(&permutations, shape.channels))
        {
            plane.extend_from_slice(&bytes[..some.len()]);
        }
    }
    columns.extend(planes);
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
    let mut subsumers: Vec<u32> = vec![0; count];
    for byte in 0..shape.index_bytes {
        let column = bytes.take(count)?;
        subsumers.iter_mut().zip(column).for_each(|(all, &b)| *all |= u32::from(b) << (8 * byte));
    }
    let columns = (0..digits::planes(shape.channels)).map(|_| bytes.take(count));
    let columns: Vec<&[u8]> = columns.collect::<Result<_, _>>()?;
    bytes.end()?;
    let mut witnesses = Vec::with_capacity(count);
    for some in subsumers.chunks(LANES) {
        let mut planes: [Lanes; PLANES] = [[0; _]; _];
        for (plane, column) in planes.iter_mut().zip(&columns) {
            plane[..some.len()].copy_from_slice(&column[witnesses.len()..][..some.len()]);
        }
        let permutations: [Permutation; LANES] = digits::unpack_many(planes, shape.channels)?;
        let both = some.iter().zip(&permutations);
        witnesses.extend(both.map(|(&subsumer, &permutation)| Witness { subsumer, permutation }));
    }
    Ok(witnesses)
}
