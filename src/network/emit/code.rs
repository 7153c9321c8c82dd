//! What the languages share: straight-line code, as steps under a name and a comment.
//!
//! Every comparator exchanges its two values exactly when the second is less than the first. So the
//! output is a rearrangement of the input even if some values tie or, like NaN, do not compare.

use std::fmt::{self, Display, Formatter};

use super::purpose::{Finding, Purpose};
use super::{Options, names};
use crate::model::Comparator;

/// The most characters of text in a line of a comment, or of a long list.
const LINE_WIDTH: usize = 92;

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

/// What a comparator acts on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form<'a> {
    Keys,
    /// The keys, through the user's minimum and maximum.
    ByCaller([&'a str; 2]),
    /// The keys and their payloads.
    Records,
    /// The positions of the keys, which stay where they are. A stable order moves them at the end.
    Positions,
}

pub struct Code<'a> {
    pub channels: usize,
    pub steps: Vec<Step>,
    /// The channel whose value is returned. With none, the code works in place.
    pub result: Option<usize>,
    /// Whether the order is the descending one, in which a stable sort takes later positions as less.
    pub descends: bool,
    pub name: String,
    /// A sentence that says what the code is known to do, and one that says what it takes.
    pub comment: [String; 2],
    /// The lines from which the reader learns the problem.
    pub facts: Vec<String>,
    pub options: &'a Options,
}

impl<'a> Code<'a> {
    pub fn in_place(purpose: &Purpose, options: &'a Options) -> Self {
        let (network, problem) = (&purpose.network, purpose.goal.problem());
        let usual_name: String = match purpose.finding {
            Finding::Solves => names::usual(problem, &options.selections, purpose.descends()),
            _ => format!("network{}", network.channels),
        };
        Self {
            channels: network.channels,
            steps: network.comparators.iter().copied().map(Step::whole).collect(),
            result: None,
            descends: purpose.descends(),
            name: names::chosen(usual_name, options),
            comment: [purpose.sentence(), format!("Written by snsearch: {}.", network.measures())],
            facts: purpose.facts(),
            options,
        }
    }

    pub fn form(&self) -> Form<'a> {
        match (&self.options.min, &self.options.max) {
            (Some(min), Some(max)) => Form::ByCaller([min, max]),
            _ if self.options.indices || self.options.stable => Form::Positions,
            _ if self.options.has_payload() => Form::Records,
            _ => Form::Keys,
        }
    }

    /// The channel whose key is returned, if one is.
    pub fn returned_key(&self) -> Option<usize> {
        self.result.filter(|_| !self.options.indices)
    }

    /// In a stable order, the operator that holds between the positions of two equal keys if the
    /// first counts as less. A comparator puts the positions in that order, and then compares the keys
    /// once. Keys with positions are distinct and their runs are sorted, so the network's proof holds.
    pub fn tie_break(&self) -> Option<&'static str> {
        self.options.stable.then_some(if self.descends { ">" } else { "<" })
    }

    /// The user's name for the operation `min` or `max`.
    pub fn callers(&self, operation: &str) -> Option<&'a str> {
        if operation == "min" { &self.options.min } else { &self.options.max }.as_deref()
    }

    /// Writes the sentences, each line after `lead`.
    pub fn sentences(&self, f: &mut Formatter<'_>, lead: &str) -> fmt::Result {
        let options: &Options = self.options;
        let more: [(bool, &str); 4] = [
            (options.has_payload(), "Each payload moves with its key."),
            (options.indices && options.value, "It gives the index of the input that this is."),
            (
                options.indices && !options.value,
                "It gives the index of the input that each output is.",
            ),
            (options.stable, "Equal keys keep their order."),
        ];
        let more = more.into_iter().filter_map(|(holds, sentence)| holds.then_some(sentence));
        let [task, measures]: [&str; 2] = self.comment.each_ref().map(String::as_str);
        for sentence in [task].into_iter().chain(more).chain([measures]) {
            lines(sentence.split(' ')).iter().try_for_each(|line| writeln!(f, "{lead}{line}"))?;
        }
        Ok(())
    }

    pub fn facts(&self, f: &mut Formatter<'_>, lead: &str) -> fmt::Result {
        self.facts.iter().try_for_each(|fact| writeln!(f, "{lead}{fact}"))?;
        match self.form() {
            Form::ByCaller([min, max]) => writeln!(f, "{lead}minimum: {min}\n{lead}maximum: {max}"),
            _ => Ok(()),
        }
    }

    /// An item for each channel, to stand between brackets in the body of a function.
    pub fn list(&self, item: impl Fn(usize) -> String) -> String {
        let items: Vec<String> = (0..self.channels).map(|c| item(c) + ",").collect();
        match &lines(items.iter().map(String::as_str))[..] {
            [line] => line.trim_end_matches(',').into(),
            lines => format!("\n        {}\n    ", lines.join("\n        ")),
        }
    }

    /// Writes an assignment to each element of an array.
    pub fn stores(
        &self,
        f: &mut Formatter<'_>,
        array: &str,
        value: impl Fn(usize) -> String,
    ) -> fmt::Result {
        writeln!(f)?;
        (0..self.channels).try_for_each(|c| writeln!(f, "    {array}[{c}] = {};", value(c)))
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

    /// Those of `min` and `max` that a returned value takes. Each gives its second value, `b`, if
    /// the left of the two that come with it is less than the right.
    pub fn extrema(&self) -> impl Iterator<Item = (&'static str, [&'static str; 2])> {
        let min = self.steps.iter().any(|step| step.low).then_some(("min", ["b", "a"]));
        min.into_iter()
            .chain(self.steps.iter().any(|step| step.high).then_some(("max", ["a", "b"])))
    }

    /// Writes what the value of `channel` needs, and returns the expression for that value.
    /// `call` spells out `min` or `max` of two expressions, unless the user names them, and `bind` gives
    /// an expression a name.
    pub fn operations(
        &self,
        f: &mut Formatter<'_>,
        channel: usize,
        call: impl Fn(&str, &str, &str) -> String,
        bind: impl Fn(&str, &str) -> String,
    ) -> Result<String, fmt::Error> {
        let call = |operation: &str, a: &str, b: &str| match self.callers(operation) {
            Some(name) => format!("{name}({a}, {b})"),
            None => call(operation, a, b),
        };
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

/// The words with blanks between, in as few lines as fit.
fn lines<'a>(words: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut().filter(|line| line.len() + word.len() < LINE_WIDTH) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.into()),
        }
    }
    lines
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
