//! Selection in a user's words: from medians, ranks and the top k to cuts, and back.

use std::ops::{Range, RangeInclusive};

/// Something to select. Ranks count from 0, and rank 0 is the smallest value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selection {
    /// The middle channel holds the median. Of an even number of channels, the two in the middle
    /// hold the two middle values, in either order.
    Median,
    /// Each channel of the range holds the value of its own rank.
    Ranks(RangeInclusive<usize>),
    /// The last channels hold this many of the largest values, in any order.
    Top(usize),
    /// The first channels hold this many of the smallest values, in any order.
    Bottom(usize),
}

/// The cuts that make all these selections from `n` values.
pub fn cuts(selections: &[Selection], n: usize) -> Result<Vec<usize>, String> {
    let mut cuts = Vec::new();
    for selection in selections {
        match *selection {
            Selection::Median => cuts.extend([n.saturating_sub(1) / 2, n / 2 + 1]),
            Selection::Ranks(ref ranks) if ranks.is_empty() => {
                return Err("a range of ranks goes from the smaller to the larger".into());
            }
            Selection::Ranks(ref ranks) if *ranks.end() >= n => {
                return Err(format!("{n} values have no rank {}: ranks count from 0", ranks.end()));
            }
            Selection::Ranks(ref ranks) => cuts.extend(*ranks.start()..=ranks.end() + 1),
            Selection::Top(k) | Selection::Bottom(k) if !(1..=n).contains(&k) => {
                return Err(format!("cannot select {k} of {n} values"));
            }
            Selection::Top(k) => cuts.push(n - k),
            Selection::Bottom(k) => cuts.push(k),
        }
    }
    cuts.retain(|cut| (1..n).contains(cut));
    cuts.sort_unstable();
    cuts.dedup();
    Ok(cuts)
}

/// Whether these are the cuts of the median, and no others.
pub fn is_median(made: &[usize], n: usize) -> bool {
    cuts(&[Selection::Median], n).is_ok_and(|median| median == made)
}

/// What making the cuts achieves, to follow "puts": such as `the median on channel 4`. A cut by itself
/// selects the values on both of its sides. The side that was `asked` for is named, or else the
/// smaller, or else both.
pub fn describe(cuts: &[usize], n: usize, asked: &[Selection]) -> String {
    describe_on(cuts, &Vec::from_iter(0..n), asked)
}

/// The same, of a network that leaves the value of rank r on channel `places[r]`.
pub fn describe_on(cuts: &[usize], places: &[usize], asked: &[Selection]) -> String {
    let n = places.len();
    let in_any_order = |ranks: Range<usize>| {
        let mut list = places[ranks].to_vec();
        list.sort_unstable();
        channels(&list)
    };
    if n > 2 && is_median(cuts, n) {
        let what = if n % 2 == 1 { "the median" } else { "the two middle values" };
        return format!("{what} on {}", in_any_order(cuts[0]..cuts[1]));
    }
    let is_bottom = |cut: usize| asked.contains(&Selection::Bottom(cut));
    let is_top = |cut: usize| asked.contains(&Selection::Top(n - cut));
    // Who asks for all but one value does not ask for that one.
    let start: Option<usize> = Some(0).filter(|_| !is_top(1) || is_bottom(1));
    let end: Option<usize> = Some(n).filter(|_| !is_bottom(n - 1) || is_top(n - 1));
    let edges: Vec<usize> = [start.as_slice(), cuts, end.as_slice()].concat();
    let largest = |k| format!("the {k} largest");
    let smallest = |k| format!("the {k} smallest");
    let sides = |cut: usize| {
        let (below, above): (bool, bool) = match (is_bottom(cut), is_top(cut)) {
            (false, false) => (cut <= n - cut, n - cut <= cut),
            named => named,
        };
        let below = below.then(|| format!("{} on {}", smallest(cut), in_any_order(0..cut)));
        let above = above.then(|| format!("{} on {}", largest(n - cut), in_any_order(cut..n)));
        Vec::from_iter(below.into_iter().chain(above)).join(", and ")
    };
    let phrase = |stretch: &[usize]| {
        let (first, last) = (stretch[0], stretch[stretch.len() - 1]);
        let what: String = match last - first {
            0 => return (0 < first && first < n).then(|| sides(first)),
            1 if first == 0 => "the smallest value".into(),
            1 if last == n => "the largest value".into(),
            1 if 2 * first + 1 == n => "the median".into(),
            1 => format!("the value of rank {first}"),
            k if first == 0 => smallest(k) + " in order",
            k if last == n => largest(k) + " in order",
            _ => format!("the values of ranks {first} to {}", last - 1),
        };
        Some(format!("{what} on {}", channels(&places[first..last])))
    };
    let phrases: Vec<_> = edges.chunk_by(|a, b| a + 1 == *b).filter_map(phrase).collect();
    if phrases.is_empty() { "no value in any certain place".into() } else { phrases.join(", and ") }
}

/// Such as `channels 2 and 3`.
pub fn channels(list: &[usize]) -> String {
    match *list {
        [] => "no channel".into(),
        [one] => format!("channel {one}"),
        [a, _, .., z] if list.is_sorted_by(|a, b| a + 1 == *b) => format!("channels {a} to {z}"),
        [a, _, .., z] if list.is_sorted_by(|a, b| *a == b + 1) => {
            format!("channels {a} down to {z}")
        }
        [ref most @ .., last] => {
            let most: Vec<_> = most.iter().map(usize::to_string).collect();
            format!("channels {} and {last}", most.join(", "))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Selection::{Bottom, Median, Ranks, Top};
    use super::*;

    #[test]
    fn selections_become_cuts_and_words() {
        for (asked, n, made, words) in [
            (&[Median][..], 9, &[4, 5][..], "the median on channel 4"),
            (&[Median], 6, &[2, 4], "the two middle values on channels 2 and 3"),
            (&[Median], 2, &[], "no value in any certain place"),
            (&[Top(2)], 4, &[2], "the 2 largest on channels 2 and 3"),
            (&[Top(1)], 4, &[3], "the largest value on channel 3"),
            (&[Bottom(3)], 8, &[3], "the 3 smallest on channels 0 to 2"),
            (&[Bottom(32)], 64, &[32], "the 32 smallest on channels 0 to 31"),
            (&[Bottom(6)], 8, &[6], "the 6 smallest on channels 0 to 5"),
            (&[Bottom(7)], 8, &[7], "the 7 smallest on channels 0 to 6"),
            (&[Top(7)], 8, &[1], "the 7 largest on channels 1 to 7"),
            (&[Bottom(1)], 2, &[1], "the smallest value on channel 0"),
            (&[Ranks(5..=6)], 7, &[5, 6], "the 2 largest in order on channels 5 and 6"),
            (&[Ranks(2..=3)], 7, &[2, 3, 4], "the values of ranks 2 to 3 on channels 2 and 3"),
            (
                &[Top(2), Ranks(2..=2), Bottom(2)],
                9,
                &[2, 3, 7],
                "the value of rank 2 on channel 2, and the 2 largest on channels 7 and 8",
            ),
        ] {
            assert_eq!(cuts(asked, n).unwrap(), made);
            assert_eq!(describe(made, n, asked), words);
        }
        let both = "the 2 smallest on channels 0 and 1, and the 2 largest on channels 2 and 3";
        assert_eq!(describe(&[2], 4, &[]), both);
        assert_eq!(describe(&[6], 8, &[]), "the 2 largest on channels 6 and 7");
    }

    #[test]
    fn what_is_not_there_cannot_be_selected() {
        for wrong in [Top(0), Top(6), Bottom(6), Ranks(5..=5), Ranks(0..=usize::MAX)] {
            assert!(cuts(std::slice::from_ref(&wrong), 5).is_err(), "{wrong:?}");
        }
    }
}
