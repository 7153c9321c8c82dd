//! Orders the comparators and the channels so that the diagrams stay small.
//!
//! Channels that comparators have connected form a group. All comparators inside the groups go first,
//! as far as the network's order allows, and then the two groups with the fewest channels that a
//! comparator waits to join are joined. Each group's channels stay side by side in the diagrams.
//! A comparator never overtakes one with which it shares a channel, so it meets the same values.

use crate::network::Network;

pub struct Schedule {
    /// The positions of the comparators, in the order in which to apply them.
    pub order: Vec<usize>,
    /// For each channel, the level of its variable.
    pub levels: Vec<u8>,
}

impl Schedule {
    pub fn of(network: &Network) -> Self {
        // A group is named after its lowest channel, and is empty once it has joined another.
        let mut groups: Vec<Vec<usize>> = (0..network.channels).map(|c| vec![c]).collect();
        let mut group_of: Vec<usize> = (0..network.channels).collect();
        let mut waiting: Vec<usize> = (0..network.comparators.len()).collect();
        let mut order = Vec::new();
        loop {
            let (mut blocked, mut joins) = (0, Vec::new());
            order.extend(waiting.extract_if(.., |&mut position| {
                let comparator = network.comparators[position];
                let [a, b] = [comparator.min, comparator.max].map(|c| group_of[usize::from(c)]);
                if blocked & comparator.mask() == 0 {
                    if a == b {
                        return true;
                    }
                    joins.push((a.min(b), a.max(b)));
                }
                blocked |= comparator.mask();
                false
            }));
            let smallest =
                joins.into_iter().min_by_key(|&(a, b)| groups[a].len() + groups[b].len());
            let Some((kept, joining)) = smallest else { break };
            let joining = std::mem::take(&mut groups[joining]);
            joining.iter().for_each(|&channel| group_of[channel] = kept);
            groups[kept].extend(joining);
        }
        let mut levels = vec![0; network.channels];
        groups.concat().into_iter().zip(0..).for_each(|(channel, level)| levels[channel] = level);
        Self { order, levels }
    }
}
