//! Orders the comparators and the channels so that lists and diagrams stay small.
//!
//! Channels that a run or comparators have connected form a group. All comparators inside the groups
//! go first, as far as the network's order allows, and then the two groups with the fewest channels
//! that a comparator waits to join are joined. Each group's channels stay side by side in the diagrams.
//! A comparator never overtakes one with which it shares a channel, so it meets the same values.

use std::ops::Range;

use super::circuit::Circuit;
use super::diagram::Level;

pub struct Schedule {
    /// The positions of the comparators, in the order in which to apply them.
    pub order: Vec<usize>,
    /// For each channel, the level of its variable. Those of a run follow one another.
    pub levels: Vec<Level>,
    /// The last stage leaves one group.
    pub stages: Vec<Stage>,
}

/// A group takes in another, and then comparators act inside it. A group has the number of its
/// first run.
pub struct Stage {
    pub group: usize,
    /// `None` in the first stage of each run.
    pub joining: Option<usize>,
    /// The comparators, as a part of the order.
    pub steps: Range<usize>,
}

impl Schedule {
    pub fn of(circuit: &Circuit) -> Self {
        let comparators = &circuit.network.comparators;
        let mut groups = Vec::from_iter(circuit.runs.iter().cloned().map(Vec::from_iter));
        let mut group_of = vec![0; circuit.channels()];
        circuit.runs.iter().zip(0..).for_each(|(run, group)| group_of[run.clone()].fill(group));
        // The comparators that each channel has yet to pass, with the next one last.
        let mut waiting = vec![Vec::new(); circuit.channels()];
        for (position, comparator) in comparators.iter().enumerate().rev() {
            comparator.ends().into_iter().for_each(|channel| waiting[channel].push(position));
        }
        let ready = |waiting: &[Vec<usize>], channel: usize| {
            let position = *waiting[channel].last()?;
            let ends = comparators[position].ends();
            ends.iter()
                .all(|&end| waiting[end].last() == Some(&position))
                .then_some((position, ends))
        };

        let (mut order, mut stages) = (Vec::new(), Vec::new());
        loop {
            let (group, joining) = if stages.len() < groups.len() {
                (stages.len(), None)
            } else {
                let joins = (0..group_of.len()).filter_map(|channel| ready(&waiting, channel));
                let joins = joins.map(|(position, ends)| (position, ends.map(|end| group_of[end])));
                let smallest =
                    joins.min_by_key(|&(first, [a, b])| (groups[a].len() + groups[b].len(), first));
                let apart = || Some([0, *group_of.iter().find(|&&group| group != 0)?]);
                let Some([a, b]) = smallest.map(|(_, pair)| pair).or_else(apart) else { break };
                let joining = std::mem::take(&mut groups[a.max(b)]);
                joining.iter().for_each(|&channel| group_of[channel] = a.min(b));
                groups[a.min(b)].extend(joining);
                (a.min(b), Some(a.max(b)))
            };
            let (start, mut channels) = (order.len(), groups[group].clone());
            while let Some(channel) = channels.pop() {
                if let Some((position, ends)) = ready(&waiting, channel)
                    && ends.iter().all(|&end| group_of[end] == group)
                {
                    order.push(position);
                    ends.into_iter().for_each(|end| _ = waiting[end].pop());
                    channels.extend(ends);
                }
            }
            order[start..].sort_unstable();
            stages.push(Stage { group, joining, steps: start..order.len() });
        }
        let mut levels = vec![0; circuit.channels()];
        groups[0].iter().zip(0..).for_each(|(&channel, level)| levels[channel] = level);
        Self { order, levels, stages }
    }
}
