//! Jobs and verdicts as words, for the checkpoint and for other ranks.
//!
//! | item | words |
//! | --- | --- |
//! | list | its length, and its items |
//! | set | its width, and its bitmap |
//! | way | 1 if it complements, and the 16 sources of its permutation |
//! | job | its layers, its patience, 1 if it certifies, and the list of its pools |
//! | verdict | 0; or 1 and a list of comparators, each `min` and `max`; or 2 and a refutation |
//! | refutation | its layers, its set, and a list of lemmas, each its life and a list of literals |

use super::job::{Job, Verdict};
use super::solver::Refutation;
use crate::certificate::Lemmas;
use crate::model::Comparator;
use crate::search::way::Way;
use crate::sets::{MAX_WIDTH, Permutation, Set};

pub trait Words: Sized {
    fn put(&self, words: &mut Vec<u32>);

    /// Takes one off the front, unless the words make none.
    fn take(words: &mut &[u32]) -> Option<Self>;
}

impl Words for u32 {
    fn put(&self, words: &mut Vec<u32>) {
        words.push(*self);
    }

    fn take(words: &mut &[u32]) -> Option<Self> {
        words.split_off_first().copied()
    }
}

/// A number that is below `limit`.
fn below(limit: usize, words: &mut &[u32]) -> Option<usize> {
    Some(u32::take(words)? as usize).filter(|&number| number < limit)
}

impl<T: Words> Words for Vec<T> {
    fn put(&self, words: &mut Vec<u32>) {
        words.push(self.len() as u32);
        self.iter().for_each(|item| item.put(words));
    }

    fn take(words: &mut &[u32]) -> Option<Self> {
        (0..u32::take(words)?).map(|_| T::take(words)).collect()
    }
}

impl Words for Comparator {
    fn put(&self, words: &mut Vec<u32>) {
        words.extend([self.min, self.max].map(u32::from));
    }

    fn take(words: &mut &[u32]) -> Option<Self> {
        let (min, max): (usize, usize) = (below(MAX_WIDTH, words)?, below(MAX_WIDTH, words)?);
        (min < max).then_some(Self { min: min as u8, max: max as u8 })
    }
}

impl Words for Set {
    fn put(&self, words: &mut Vec<u32>) {
        words.push(self.width() as u32);
        words.extend(self.words().iter().flat_map(|&word| [word as u32, (word >> 32) as u32]));
    }

    fn take(words: &mut &[u32]) -> Option<Self> {
        let width: usize = below(MAX_WIDTH + 1, words)?;
        let (halves, _) = words.split_off(..2 * Self::word_count(width))?.as_chunks::<2>();
        let whole = |&[low, high]: &[u32; 2]| u64::from(high) << 32 | u64::from(low);
        let set: Self = Self::from_words(width, &Vec::from_iter(halves.iter().map(whole)));
        set.is_subset(&Self::full(width)).then_some(set)
    }
}

impl Words for Way {
    fn put(&self, words: &mut Vec<u32>) {
        words.push(self.complement.into());
        words.extend(self.permutation.sources().map(u32::from));
    }

    fn take(words: &mut &[u32]) -> Option<Self> {
        let complement: bool = below(2, words)? == 1;
        let source = |_| Some(below(MAX_WIDTH, words)? as u8);
        let sources: Vec<u8> = (0..MAX_WIDTH).map(source).collect::<Option<_>>()?;
        let is_permutation: bool = (0..MAX_WIDTH as u8).all(|source| sources.contains(&source));
        is_permutation
            .then(|| Self { complement, permutation: Permutation::from_sources(&sources) })
    }
}

impl Words for Job {
    fn put(&self, words: &mut Vec<u32>) {
        words.extend([self.layers as u32, self.patience, self.certifies.into()]);
        self.pools.put(words);
    }

    fn take(words: &mut &[u32]) -> Option<Self> {
        let &[layers, patience, certifies] = words.split_off(..3)? else { return None };
        let pools: Vec<Set> = Vec::take(words)?;
        Some(Self { layers: layers as usize, patience, certifies: certifies == 1, pools })
    }
}

impl Words for Verdict {
    fn put(&self, words: &mut Vec<u32>) {
        match self {
            Self::Unknown => words.push(0),
            Self::Network(network) => {
                words.push(1);
                network.put(words);
            }
            Self::Refuted(Refutation { layers, set, lemmas }) => {
                words.extend([2, *layers as u32]);
                set.put(words);
                words.push(lemmas.len() as u32);
                for (literals, life) in lemmas.iter() {
                    words.extend([life, literals.len() as u32].iter().chain(literals));
                }
            }
        }
    }

    fn take(words: &mut &[u32]) -> Option<Self> {
        match below(3, words)? {
            0 => return Some(Self::Unknown),
            1 => return Vec::take(words).map(Self::Network),
            _ => {}
        }
        let (layers, set) = (below(u8::MAX.into(), words)?, Set::take(words)?);
        let mut lemmas: Lemmas = Lemmas::default();
        for _ in 0..u32::take(words)? {
            let (life, length): (u32, u32) = (u32::take(words)?, u32::take(words)?);
            lemmas.push(words.split_off(..length as usize)?, life);
        }
        Some(Self::Refuted(Refutation { layers, set, lemmas: lemmas.into() }))
    }
}
