//! What the languages share: straight-line code, as steps under a name and a comment.
//!
//! Every comparator exchanges its two values exactly when the second is less than the first. So the
//! output is a rearrangement of the input even if some values tie or, like NaN, do not compare.

use std::fmt::{self, Display, Formatter};

use super::purpose::{Finding, Purpose};
use super::{Options, names};
use crate::model::Comparator;

/// The most characters of text in a line of a comment.
const COMMENT_WIDTH: usize = 92;

/// A comparator, and which of its two outputs are computed.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub comparator: Comparator,
    pub low: bool,
    pub high: bool,
}

impl Step {
    pub fn whole(comparator: Comparator) -> Self {
        Self { comparator, low: true, high: true }
    }

    /// The channels of the smaller and of the larger value.
    pub fn ends(self) -> [usize; 2] {
        self.comparator.ends()
    }
}

/// Cuts the steps wherever a channel comes up again. Unlike layers, this keeps them in their order.
pub fn groups(steps: &[Step], channels: usize) -> impl Iterator<Item = &[Step]> {
    let mut busy = vec![false; channels];
    steps.chunk_by(move |before, next| {
        before.ends().into_iter().for_each(|channel| busy[channel] = true);
        let free = next.ends().iter().all(|&channel| !busy[channel]);
        if !free {
            busy.fill(false);
        }
        free
    })
}

pub struct Code<'a> {
    pub channels: usize,
    pub steps: Vec<Step>,
    /// The channel whose value is returned. With none, the code works in place.
    pub result: Option<usize>,
    pub name: String,
    /// Sentences that say what the code is known to do.
    pub comment: Vec<String>,
    /// The lines from which the reader learns the problem.
    pub facts: Vec<String>,
    pub options: &'a Options,
}

impl<'a> Code<'a> {
    pub fn in_place(purpose: &Purpose, options: &'a Options) -> Self {
        let (network, problem) = (&purpose.network, purpose.goal.problem());
        let usual_name = || match purpose.finding {
            Finding::Solves => names::usual(problem, &options.selections, purpose.descends()),
            _ => format!("network{}", network.channels),
        };
        Self {
            channels: network.channels,
            steps: network.comparators.iter().copied().map(Step::whole).collect(),
            result: None,
            name: options.name.clone().unwrap_or_else(usual_name),
            comment: vec![
                purpose.sentence(),
                format!("Written by snsearch: {}.", network.measures()),
            ],
            facts: purpose.facts(),
            options,
        }
    }
}

impl Code<'_> {
    /// Writes the sentences, each line after `lead`.
    pub fn sentences(&self, f: &mut Formatter<'_>, lead: &str) -> fmt::Result {
        for sentence in &self.comment {
            let mut line = String::new();
            for word in sentence.split(' ') {
                if !line.is_empty() && line.len() + word.len() > COMMENT_WIDTH {
                    writeln!(f, "{lead}{}", std::mem::take(&mut line).trim_end())?;
                }
                line.extend([word, " "]);
            }
            writeln!(f, "{lead}{}", line.trim_end())?;
        }
        Ok(())
    }

    pub fn facts(&self, f: &mut Formatter<'_>, lead: &str) -> fmt::Result {
        self.facts.iter().try_for_each(|fact| writeln!(f, "{lead}{fact}"))
    }

    /// Writes a statement for each comparator, and an empty line between groups.
    pub fn statements(
        &self,
        f: &mut Formatter<'_>,
        mut statement: impl FnMut(Step) -> String,
    ) -> fmt::Result {
        for (index, group) in groups(&self.steps, self.channels).enumerate() {
            if index > 0 {
                writeln!(f)?;
            }
            group.iter().try_for_each(|&step| writeln!(f, "    {}", statement(step)))?;
        }
        Ok(())
    }

    /// Whether a returned value takes any minimum, and any maximum.
    pub fn uses(&self) -> [bool; 2] {
        [self.steps.iter().any(|step| step.low), self.steps.iter().any(|step| step.high)]
    }

    /// Writes what the value of `channel` needs, and returns the expression for that value.
    /// `call` spells out `min` or `max` of two expressions, and `bind` gives an expression a name.
    pub fn operations(
        &self,
        f: &mut Formatter<'_>,
        channel: usize,
        call: impl Fn(&str, &str, &str) -> String,
        bind: impl Fn(&str, &str) -> String,
    ) -> Result<String, fmt::Error> {
        let mut values: Vec<_> = (0..self.channels).map(|c| format!("v[{c}]")).collect();
        let mut count = 0;
        for (index, step) in self.steps.iter().enumerate() {
            let [min, max] = step.ends();
            let (a, b) = (values[min].clone(), values[max].clone());
            for (needed, operation, output) in [(step.low, "min", min), (step.high, "max", max)] {
                if needed && index + 1 == self.steps.len() {
                    return Ok(call(operation, &a, &b));
                } else if needed {
                    values[output] = format!("t{count}");
                    count += 1;
                    writeln!(f, "    {}", bind(&values[output], &call(operation, &a, &b)))?;
                }
            }
        }
        Ok(values.swap_remove(channel))
    }
}

/// A file's code, and the function that writes it.
pub struct Unit<'a>(pub &'a Code<'a>, pub fn(&Code, &mut Formatter<'_>) -> fmt::Result);

impl Unit<'_> {
    /// Writes a header. Its guard has a checksum of the text, so that of two different headers with
    /// one name, the second is not left out in silence.
    pub fn guarded(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let text = self.to_string();
        let guard = format!("SNSEARCH_{}_H{:08X}", self.0.name, crc32fast::hash(text.as_bytes()));
        writeln!(f, "#ifndef {guard}\n#define {guard}\n\n{text}\n#endif")
    }
}

impl Display for Unit<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.1(self.0, f)
    }
}
