//! The two data formats. Both keep the comparators in their order, so positions stay valid.

use std::fmt::{self, Display};

use crate::network::{Comparator, Network};

/// One line of JSON, with the fields that `find --json` has for the same things.
pub struct Json<'a> {
    pub network: &'a Network,
    pub runs: &'a [usize],
}

impl Display for Json<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        #[derive(serde::Serialize)]
        struct Fields<'a> {
            n: usize,
            #[serde(skip_serializing_if = "<[_]>::is_empty")]
            runs: &'a [usize],
            size: usize,
            depth: usize,
            network: Vec<[u8; 2]>,
        }
        let Self { network, runs } = *self;
        let fields = Fields {
            n: network.channels,
            runs,
            size: network.comparators.len(),
            depth: network.depth(),
            network: network.comparators.iter().map(|c| [c.min, c.max]).collect(),
        };
        writeln!(f, "{}", serde_json::to_string(&fields).map_err(|_| fmt::Error)?)
    }
}

/// `0:1,2:3`, with a new line wherever a channel comes up again.
pub struct List<'a>(pub &'a Network);

impl Display for List<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Network { channels, comparators } = self.0;
        let used = comparators.iter().fold(0, |used, comparator| used | comparator.mask());
        if used & 1 == 0 || used >> (channels - 1) == 0 {
            // The comparators alone would not show where the channels begin and end.
            writeln!(f, "# channels: {channels}")?;
        }
        let mut busy = 0;
        let same_line = |before: &Comparator, next: &Comparator| {
            busy |= before.mask();
            let free = busy & next.mask() == 0;
            busy = if free { busy } else { 0 };
            free
        };
        comparators.chunk_by(same_line).try_for_each(|line| {
            writeln!(f, "{}", line.iter().map(Comparator::to_string).collect::<Vec<_>>().join(","))
        })
    }
}
