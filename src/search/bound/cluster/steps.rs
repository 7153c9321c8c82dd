//! A step of a certificate on its way between ranks. It is these words:
//!
//! ```text
//! its width, its bound, its rule, that rule's count and value, and its count of premises
//! the bitmap of its set
//! for each premise: twice its step's name plus its complement flag, and its permutation's nibbles
//! ```

use crate::certificate::{MAX_CHANNELS, Permutation, Premise, Rule, Step};
use crate::sets::Set;

/// Stands for a trivial premise's step.
const TRIVIAL: u64 = u64::MAX;
const SUCCESSORS: u8 = 0;
const FOREST: u8 = 1;
const TOUCH: u8 = 2;

/// Appends a step that is no game. Only the leader plays those.
pub fn put(step: &Step, words: &mut Vec<u64>) {
    let rule: [u8; 3] = match step.rule {
        Rule::Forest { maximum, trees } => [FOREST, trees, maximum.into()],
        Rule::Touch { channel, value } => [TOUCH, channel, value.into()],
        _ => [SUCCESSORS, 0, 0],
    };
    words.extend([step.width, step.bound, rule[0], rule[1], rule[2]].map(u64::from));
    words.push(step.premises.len() as u64);
    words.extend(&step.set);
    words.extend(step.premises.iter().flat_map(|premise| match *premise {
        Premise::Trivial => [TRIVIAL, 0],
        Premise::Step { step, complement, permutation } => {
            [u64::from(step) << 1 | u64::from(complement), permutation.nibbles()]
        }
    }));
}

/// Reads a step from words that `next` gives so many at a time.
pub fn take<'a>(next: &mut impl FnMut(usize) -> Option<&'a [u64]>) -> Option<Step> {
    let &[width, bound, rule, count, value, premises] = next(6)? else { return None };
    let set = next(Set::word_count(width as usize))?.to_vec();
    let premise = |&[step, nibbles]: &[u64; 2]| match step {
        TRIVIAL => Premise::Trivial,
        _ => Premise::Step {
            step: (step >> 1) as u32,
            complement: step & 1 == 1,
            permutation: Permutation::from_nibbles(nibbles, MAX_CHANNELS),
        },
    };
    let premises = next(2 * premises as usize)?.as_chunks().0.iter().map(premise).collect();
    let rule: Rule = match rule as u8 {
        FOREST => Rule::Forest { maximum: value == 1, trees: count as u8 },
        TOUCH => Rule::Touch { channel: count as u8, value: value == 1 },
        _ => Rule::Successors,
    };
    Some(Step { width: width as u8, bound: bound as u8, set, rule, premises })
}
