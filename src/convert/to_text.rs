//! Writing a native witness log as text.

use std::io::Write;

use super::Error;
use crate::certificate::{Place, Spool, text};
use crate::check::{Budget, Networks};

pub fn write(spool: &Spool, out: &mut dyn Write, memory: u64) -> Result<(), Error> {
    let claim = spool.open(memory)?.into_log()?.1.finish()?.claim;
    let (problem, mut reader) = spool.open(memory)?.into_log()?;
    let (budget, mut lines, mut subsumed) = (Budget::new(memory), Vec::new(), Vec::new());
    text::put_header(&mut lines, &problem, claim);
    let mut networks = Networks::start(&problem);
    while let Some(level) = reader.next_level()? {
        let candidates = networks.candidates(budget)?;
        let kept = candidates.keep(&level, budget)?;
        text::put_level(&mut lines, kept.size());
        let mut positions = level.removed_positions(0);
        while let Some(block) = reader.next_block()? {
            for (witness, position) in block.decode()?.into_iter().zip(&mut positions) {
                let place = Place::Candidate { level: kept.size(), position };
                let subsumer = kept.comparators(kept.subsumer(&witness).map_err(|f| f.at(place))?);
                subsumed.clear();
                candidates.spell(position, &mut subsumed);
                let targets = &witness.permutation.targets()[..problem.channels];
                text::put_witness(&mut lines, [subsumer, &subsumed], targets);
                out.write_all(&lines)?;
                lines.clear();
            }
        }
        networks = kept;
    }
    Ok(out.write_all(&lines)?)
}
