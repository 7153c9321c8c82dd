//! The lemmas of a block's clauses steps, as columns.

use crate::certificate::Lemmas;
use crate::certificate::native::bytes::{Bytes, Malformed, put_number};

/// Numbers: for each step its lemmas, and for each lemma its literals and its life.
const COUNTS: usize = 0;
const LENGTHS: usize = 1;
const LIVES: usize = 2;
/// For each literal, how far it is above the one before it in its lemma, or above 0.
const LITERALS: usize = 3;
pub const COLUMNS: usize = 4;

pub fn put(columns: &mut [Vec<u8>], lemmas: &Lemmas) {
    put_number(&mut columns[COUNTS], lemmas.len() as u32);
    for (literals, life) in lemmas.iter() {
        put_number(&mut columns[LENGTHS], literals.len() as u32);
        put_number(&mut columns[LIVES], life);
        let mut before = 0;
        for &literal in literals {
            put_number(&mut columns[LITERALS], literal.wrapping_sub(before));
            before = literal;
        }
    }
}

/// The most bytes that all lemmas of these columns can take in memory.
pub fn size(columns: &[Bytes]) -> u64 {
    // One lemma is held twice while it is read.
    let longest = columns[LENGTHS].numbers().max().unwrap_or(0);
    let literals: u64 = columns[LENGTHS].numbers().chain([longest]).map(u64::from).sum();
    Lemmas::BYTES * columns[LENGTHS].0.len() as u64
        + 4 * literals.min(2 * columns[LITERALS].0.len() as u64)
}

pub fn take(columns: &mut [Bytes]) -> Result<Lemmas, Malformed> {
    let (mut lemmas, mut literals) = (Lemmas::default(), Vec::new());
    for _ in 0..columns[COUNTS].number()? {
        let mut literal = 0u32;
        literals.clear();
        for _ in 0..columns[LENGTHS].number()? {
            literal = literal.wrapping_add(columns[LITERALS].number()?);
            literals.push(literal);
        }
        lemmas.push(&literals, columns[LIVES].number()?);
    }
    Ok(lemmas)
}
