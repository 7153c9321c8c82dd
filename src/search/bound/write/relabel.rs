//! A step with its channels in another order, or complemented. It is as valid as it was.

use crate::certificate::{Premise, Rule, Step};
use crate::search::certified;
use crate::sets::{End, MAX_WIDTH, Permutation, Set, channels};

/// The step whose set is this one's, complemented if asked and then permuted.
pub fn relabelled(step: &Step, complement: bool, permutation: Permutation) -> Step {
    if let Rule::TwoValue(_) = step.rule {
        // Its set holds all vectors, in any order of the channels.
        return step.clone();
    }
    let width = usize::from(step.width);
    let old = Set::from_words(width, &step.set);
    let new = old.clone().turned(complement).permuted(permutation);
    let sources = permutation.sources().map(usize::from);
    let moved = |place: usize, by: Permutation| match step.premises[place] {
        Premise::Trivial => Premise::Trivial,
        Premise::Step { step, complement: flag, permutation } => Premise::Step {
            step,
            complement: flag != complement,
            permutation: permutation.then(certified(by)),
        },
    };
    // How the goal that lacks `channel` is permuted.
    let without = |channel: usize| {
        let gone: usize = sources[channel];
        let rest = sources[..width].iter().filter(|&&source| source != gone);
        let mut rest = rest.map(|&source| (source - usize::from(source > gone)) as u8);
        let by: [u8; MAX_WIDTH] = std::array::from_fn(|k| rest.next().unwrap_or(k as u8));
        Permutation::from_sources(&by)
    };
    let (rule, premises) = if let Rule::Touch { channel, value } = step.rule {
        let channel: u8 = permutation.targets()[usize::from(channel)];
        (
            Rule::Touch { channel, value: value != complement },
            vec![moved(0, without(channel.into()))],
        )
    } else if let Rule::Forest { maximum, trees } = step.rule {
        let end = |maximum| if maximum { End::Max } else { End::Min };
        let holders = old.holders(end(maximum), trees.into());
        let premise = |channel: usize| {
            moved((holders & ((1 << sources[channel]) - 1)).count_ones() as usize, without(channel))
        };
        let maximum = maximum != complement;
        let premises = channels(new.holders(end(maximum), trees.into())).map(premise).collect();
        (Rule::Forest { maximum, trees }, premises)
    } else {
        let pairs: Vec<_> = old.pairs().collect();
        let premise = |(i, j): (usize, usize)| {
            let (a, b) = (sources[i], sources[j]);
            let place = pairs.iter().position(|&pair| pair == (a.min(b), a.max(b)));
            // Where the comparator now points the other way, its two results change places.
            let by =
                if (a > b) != complement { permutation.then_exchange(i, j) } else { permutation };
            moved(place.expect("a relabelled set has the same comparators"), by)
        };
        (Rule::Successors, new.pairs().map(premise).collect())
    };
    Step { width: step.width, bound: step.bound, set: new.words().to_vec(), rule, premises }
}
