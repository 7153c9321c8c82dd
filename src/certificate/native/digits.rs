//! A permutation as a few bytes.
//!
//! Digit k of a list p counts the entries before `p[k]` that are greater, so it lies in `0..=k`, and
//! the digits determine p. They are packed into bytes in fixed groups: 1 to 4, then 5 and 6, 7 and
//! 8, and so on. A list that is nearly in order has small digits, which zstd's entropy coder likes.

use std::array;

use super::bytes::Malformed;
use crate::certificate::Permutation;

/// The most bytes that a permutation takes.
pub const PLANES: usize = 7;

/// For each digit, its byte and its weight in that byte.
#[rustfmt::skip]
const SLOTS: [(usize, u8); 16] = [
    (0, 0), (0, 1), (0, 2), (0, 6), (0, 24), (1, 1), (1, 6), (2, 1),
    (2, 8), (3, 1), (3, 10), (4, 1), (4, 12), (5, 1), (5, 14), (6, 1),
];

/// For each byte and value, its digits as nibbles in their places; all ones if it is out of range.
static DIGITS: [[u64; 256]; PLANES] = {
    let mut table = [[0; 256]; PLANES];
    let mut k = 1;
    while k < 16 {
        let (plane, weight) = SLOTS[k];
        let last_of_byte = k == 15 || SLOTS[k + 1].0 != plane;
        let mut value = 0;
        while value < 256 {
            let digit = value / weight as usize;
            table[plane][value] |= ((digit % (k + 1)) as u64) << (4 * k);
            if last_of_byte && digit > k {
                table[plane][value] = u64::MAX;
            }
            value += 1;
        }
        k += 1;
    }
    table
};

/// The bytes that a permutation of `width` channels takes.
pub fn planes(width: usize) -> usize {
    if width < 2 { 0 } else { SLOTS[width - 1].0 + 1 }
}

/// The bytes of `list`, which must hold each of `0..list.len()` once.
#[inline]
pub fn pack(list: &[u8]) -> [u8; PLANES] {
    let mut bytes = [0u8; PLANES];
    // Nibble x counts the entries so far that are greater than x.
    let mut greater = 0u64;
    for (&entry, (plane, weight)) in list.iter().zip(SLOTS) {
        let shift = 4 * (entry & 15);
        bytes[plane] += ((greater >> shift) as u8 & 15) * weight;
        greater += 0x1111_1111_1111_1111 & ((1 << shift) - 1);
    }
    bytes
}

/// How many permutations are packed or unpacked side by side, so that the compiler can vectorise.
pub const LANES: usize = 64;

/// One byte of each of so many permutations.
pub type Lanes = [u8; LANES];

/// [`pack`] for the lists of targets of many permutations.
pub fn pack_many(permutations: &[Permutation; LANES], width: usize) -> [Lanes; PLANES] {
    let (mut entries, mut bytes): ([Lanes; 16], [Lanes; PLANES]) = ([[0; _]; _], [[0; _]; _]);
    for (byte, [even, odd]) in entries.as_chunks_mut().0[..width.div_ceil(2)].iter_mut().enumerate()
    {
        let both: Lanes = array::from_fn(|i| permutations[i].nibbles().to_le_bytes()[byte % 8]);
        for i in 0..LANES {
            (even[i], odd[i]) = (both[i] & 15, both[i] >> 4);
        }
    }
    for (k, (plane, weight)) in SLOTS.into_iter().enumerate().take(width) {
        for earlier in &entries[..k] {
            for i in 0..LANES {
                bytes[plane][i] += if earlier[i] as i8 > entries[k][i] as i8 { weight } else { 0 };
            }
        }
    }
    bytes
}

/// [`unpack`] for many. It fails if one of them does.
pub fn unpack_many(
    mut bytes: [Lanes; PLANES],
    width: usize,
) -> Result<[Permutation; LANES], Malformed> {
    // A byte gives up its digits from the last. Entry k begins as k less its digit.
    let mut entries: [Lanes; 16] = [[0; _]; _];
    for (k, (plane, weight)) in SLOTS.into_iter().enumerate().take(width).skip(1).rev() {
        let (mut rest, mut entry): (Lanes, Lanes) = (bytes[plane], [k as u8; LANES]);
        for _ in 0..k {
            for i in 0..LANES {
                let fits: bool = rest[i] >= weight;
                rest[i] -= if fits { weight } else { 0 };
                entry[i] -= u8::from(fits);
            }
        }
        (bytes[plane], entries[k]) = (rest, entry);
        if rest.iter().fold(0, |most, &byte| most.max(byte)) >= weight {
            return Err(no_permutation(width));
        }
    }
    // Each entry in turn moves up those before it that are not below it.
    for k in 1..width {
        let later: Lanes = entries[k];
        for earlier in &mut entries[..k] {
            for i in 0..LANES {
                earlier[i] += u8::from(earlier[i] >= later[i]);
            }
        }
    }
    let mut nibbles: [[u8; 8]; LANES] = [[0; _]; _];
    for (byte, [even, odd]) in entries.as_chunks().0[..width.div_ceil(2)].iter().enumerate() {
        let both: Lanes = array::from_fn(|i| even[i] | odd[i] << 4);
        nibbles.iter_mut().zip(both).for_each(|(nibbles, both)| nibbles[byte % 8] = both);
    }
    Ok(nibbles.map(|nibbles| Permutation::from_nibbles(u64::from_le_bytes(nibbles), width)))
}

fn no_permutation(width: usize) -> Malformed {
    format!("its bytes name no permutation of {width} channels")
}

/// The permutation whose list of targets has these bytes.
#[inline]
pub fn unpack(bytes: [u8; PLANES], width: usize) -> Result<Permutation, Malformed> {
    unpack_among(bytes, width, 0xfedc_ba98_7654_3210)
}

/// The same, with each entry k of the list replaced by nibble k of `entries`.
#[inline]
pub fn unpack_among(
    bytes: [u8; PLANES],
    width: usize,
    entries: u64,
) -> Result<Permutation, Malformed> {
    let digits = DIGITS.iter().zip(bytes).fold(0, |all, (row, byte)| all | row[usize::from(byte)]);
    if digits & 15 != 0 || digits.checked_shr(4 * width as u32).unwrap_or(0) != 0 {
        return Err(no_permutation(width));
    }
    // The entries not yet placed, in order, as nibbles.
    let (mut left, mut list) = (entries, 0);
    for k in (0..width).rev() {
        let shift = 4 * (k as u64 - (digits >> (4 * k) & 15));
        let below = (1 << shift) - 1;
        list = list << 4 | left >> shift & 15;
        left = left & below | left >> 4 & !below;
    }
    Ok(Permutation::from_nibbles(list, width))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn permutations_of_every_width_come_back() {
        let mut rng = fastrand::Rng::with_seed(1);
        for width in (0..=16).flat_map(|width| [width; 200]) {
            let mut list: Vec<u8> = (0..width as u8).collect();
            rng.shuffle(&mut list);
            let bytes = pack(&list);
            assert!(bytes[planes(width)..].iter().all(|&byte| byte == 0));
            assert_eq!(unpack(bytes, width).ok(), Permutation::from_targets(&list));
        }
    }

    #[test]
    fn many_at_a_time_give_what_each_gives_alone() {
        let mut rng = fastrand::Rng::with_seed(2);
        for width in (0..=16).flat_map(|width| [width; 40]) {
            let permutations: [Permutation; LANES] = array::from_fn(|_| {
                let mut list: Vec<u8> = (0..width as u8).collect();
                rng.shuffle(&mut list);
                Permutation::from_targets(&list).unwrap()
            });
            let mut bytes = pack_many(&permutations, width);
            for (i, permutation) in permutations.iter().enumerate() {
                assert_eq!(bytes.map(|plane| plane[i]), pack(&permutation.targets()[..width]));
            }
            assert_eq!(unpack_many(bytes, width), Ok(permutations));
            if width > 1 {
                let i = rng.usize(..LANES);
                bytes[rng.usize(..planes(width))][i] = rng.u8(..);
                let alone = unpack(bytes.map(|plane| plane[i]), width);
                assert_eq!(unpack_many(bytes, width).map(|all| all[i]), alone);
            }
        }
    }

    #[test]
    fn exactly_the_factorial_many_byte_strings_are_permutations() {
        for (width, factorial) in [(1, 1), (3, 6), (5, 120), (6, 720), (7, 5040)] {
            let strings = (0..=u16::MAX).map(|x| [x as u8, (x >> 8) as u8, 0, 0, 0, 0, 0]);
            assert_eq!(strings.filter(|&bytes| unpack(bytes, width).is_ok()).count(), factorial);
        }
    }
}
