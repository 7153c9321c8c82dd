//! Tells the stages of one network from several networks, where nothing but blank lines, comments or
//! brackets lie between them.
//!
//! Joining does harm when a piece is a network in its own right, for then the whole may sort though
//! a piece does not. So the pieces are kept apart if one sorts by itself what the others work on, or
//! if two are each large and connected enough to be meant to. The user then has to pick.

use std::collections::BTreeMap;
use std::ops::Range;

use itertools::{Itertools, chain};

use super::draft::{Draft, Pair};
use crate::model::MAX_CHANNELS;

/// Blank lines and comments are level 0, the outermost brackets level 1, and so on up to this.
const DEEPEST: usize = 3;

/// The pairs before which another network may begin, each with its level.
pub type Seams = BTreeMap<usize, usize>;

/// Whether no channel comes up twice.
pub fn is_layer(pairs: &[Pair]) -> bool {
    pairs.iter().take(MAX_CHANNELS).flat_map(|pair| pair.ends).all_unique()
}

/// The networks in a draft.
pub fn split(mut draft: Draft, seams: &Seams) -> Vec<Draft> {
    let range: Option<(usize, usize)> = draft.range().filter(|_| !seams.is_empty());
    let Some((lowest, highest @ ..=MAX_CHANNELS)) = range else { return vec![draft] };
    let mut is_doubtful = false;
    for level in 0..=DEEPEST {
        let inner = seams.iter().filter(|seam| *seam.1 <= level).map(|seam| *seam.0);
        let edges = chain!([0], inner, [draft.pairs.len()]).dedup();
        let pieces: Vec<Range<usize>> = edges.tuple_windows().map(|(a, b)| a..b).collect();
        let deep = Vec::from_iter(pieces.iter().filter(|&at| !is_layer(&draft.pairs[at.clone()])));
        if pieces.len() > 1 && are_apart(&draft.pairs, &deep, lowest, highest) {
            return cut(draft, &pieces);
        }
        is_doubtful |= deep.len() > 1 && level > 0 && seams.values().contains(&level);
    }
    if is_doubtful && draft.fault.is_none() && !seams.values().contains(&0) {
        let lists: String = format!("the lists of lines {} to {}", draft.first, draft.last);
        let doubt: &str = "not single layers; a name or a width above each would part them";
        draft.notes.push(format!("taking {lists} as one network, though they are {doubt}"));
    }
    vec![draft]
}

/// `deep` holds the pieces of more than one layer.
fn are_apart(pairs: &[Pair], deep: &[&Range<usize>], lowest: usize, highest: usize) -> bool {
    let first_use = pairs.iter().position(|pair| pair.ends.contains(&lowest)).unwrap_or(0);
    let mut whole: Option<&[Pair]> = None;
    deep.iter().any(|&range| {
        let piece = &pairs[range.clone()];
        let top = piece.iter().flat_map(|pair| pair.ends).max().unwrap_or(lowest);
        // A periodic network repeats one block.
        let differs = |own: &[Pair]| own.iter().map(|p| p.ends).ne(piece.iter().map(|p| p.ends));
        let sorts =
            || (top == highest || first_use < range.start) && seems_to_sort(piece, lowest..top + 1);
        is_whole(piece, lowest..top + 1) && (whole.replace(piece).is_some_and(differs) || sorts())
    })
}

/// Whether it connects the channels, with nearly as many comparators as sorting must take.
fn is_whole(piece: &[Pair], channels: Range<usize>) -> bool {
    let fewest = || 0.85 * (2..=channels.len()).map(|k| (k as f64).log2()).sum::<f64>();
    if piece.len() < channels.len() || (piece.len() as f64) < fewest() {
        return false;
    }
    let mut group: Vec<usize> = (0..channels.end).collect();
    for Pair { ends, .. } in piece {
        let [kept, gone] = ends.map(|end| group[end]);
        group.iter_mut().filter(|group| **group == gone).for_each(|group| *group = kept);
    }
    group[channels].iter().all_equal()
}

/// Whether it sorts 128 random inputs of zeros and ones.
fn seems_to_sort(piece: &[Pair], channels: Range<usize>) -> bool {
    let mut rng = fastrand::Rng::with_seed(0);
    let mut values: Vec<u128> = (0..channels.end).map(|_| rng.u128(..)).collect();
    for &Pair { ends: [min, max], .. } in piece {
        (values[min], values[max]) = (values[min] & values[max], values[min] | values[max]);
    }
    values[channels].windows(2).all(|two| two[0] & !two[1] == 0)
}

/// Single layers that follow each other stay together.
fn cut(mut draft: Draft, pieces: &[Range<usize>]) -> Vec<Draft> {
    let all: Vec<Pair> = std::mem::take(&mut draft.pairs);
    let is_layer = |piece: &Range<usize>| is_layer(&all[piece.clone()]);
    let part = |pieces: &[Range<usize>]| {
        let pairs: Vec<Pair> = all[pieces[0].start..pieces[pieces.len() - 1].end].into();
        let mut part: Draft = Draft { last: pairs[pairs.len() - 1].line, pairs, ..draft.clone() };
        if pieces[0].start > 0 {
            (part.name, part.first) = (String::new(), part.pairs[0].line);
        }
        part.code.iter_mut().for_each(|code| code.lines = [part.first, part.last]);
        Draft { fault: None, is_helper: false, arm: None, ..part }
    };
    pieces.chunk_by(|a, b| is_layer(a) && is_layer(b)).map(part).collect()
}
