//! Permutations as the extracted checker takes them: one exchange for each channel.
//!
//! For j = 1, 2, ... it exchanges channel j with channel j - d, where d is the next four bits of
//! the code, from the low end. Channel j is untouched before its turn, so reading backwards from the
//! top channel, each d is forced.

use crate::certificate::MAX_CHANNELS;

/// The code that moves the value on each channel `i` to `targets[i]`. `None` unless the first
/// `width` targets are `0..width` in some order.
pub fn code(mut targets: [u8; MAX_CHANNELS], width: usize) -> Option<u64> {
    let (mut sources, mut seen) = ([0u8; MAX_CHANNELS], 0u32);
    for (source, &target) in (0..).zip(&targets[..width]) {
        *sources.get_mut(usize::from(target))? = source;
        seen |= 1 << target;
    }
    if seen != (1 << width) - 1 {
        return None;
    }
    let mut code = 0;
    for top in (1..width).rev() {
        // Before this exchange, the value that ends on `top` waits where `top`'s own value ends.
        let (partner, displaced) = (targets[top], sources[top]);
        targets[usize::from(displaced)] = partner;
        sources[usize::from(partner)] = displaced;
        code = code << 4 | (top as u64 - u64::from(partner));
    }
    Some(code)
}

/// Renames the channels of a narrower goal of this width. A derivation closes the gap that `deleted`
/// leaves by moving all higher channels down, and the extracted checker by moving the top one there.
pub fn close_gap(targets: [u8; MAX_CHANNELS], deleted: u8, width: u8) -> [u8; MAX_CHANNELS] {
    targets.map(|target| match target {
        _ if target < deleted || target >= width => target,
        _ if target + 1 == width => deleted,
        _ => target + 1,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_exchanges_make_the_permutation() {
        let mut random = fastrand::Rng::with_seed(4);
        for width in (0..=MAX_CHANNELS).cycle().take(1000) {
            let mut targets: [u8; MAX_CHANNELS] = std::array::from_fn(|i| i as u8);
            random.shuffle(&mut targets[..width]);
            let code = code(targets, width).unwrap();
            let mut values = targets;
            for j in 1..width {
                values.swap(j, j - (code >> (4 * (j - 1)) & 15) as usize);
            }
            assert!(values.is_sorted(), "{targets:?} gave {values:?}");
        }
    }

    #[test]
    fn a_repeated_or_outside_target_has_no_code() {
        for start in [[0, 0, 1], [0, 1, 3], [0, 1, 200]] {
            assert_eq!(code(std::array::from_fn(|i| start[i % 3]), 3), None);
        }
    }
}
