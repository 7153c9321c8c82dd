//! A Verilog-2001 module, combinational or with a register after each layer.
//!
//! The signal `c3_2` is channel 3 after its second comparator or register. In a pipeline every
//! channel that is still needed has a register in every stage, so all values of one input stay level.

use std::fmt::{self, Formatter};

use super::code::{Code, Step};
use crate::model::{Network, counted};

/// The signal that each channel has reached.
struct Signals {
    /// The type of them all.
    kind: &'static str,
    passed: Vec<usize>,
}

impl Signals {
    fn current(&self, channel: usize) -> String {
        format!("c{channel}_{}", self.passed[channel])
    }

    fn next(&mut self, channel: usize) -> String {
        self.passed[channel] += 1;
        self.current(channel)
    }

    fn compare(&mut self, step: Step) -> String {
        let [min, max] = step.ends();
        let (a, b) = (self.current(min), self.current(max));
        let low = step.low.then(|| format!("{} = {b} < {a} ? {b} : {a}", self.next(min)));
        let high = step.high.then(|| format!("{} = {b} < {a} ? {a} : {b}", self.next(max)));
        format!("wire {} {};", self.kind, Vec::from_iter(low.into_iter().chain(high)).join(", "))
    }

    fn register(&mut self, channel: usize) -> String {
        let (before, after) = (self.current(channel), self.next(channel));
        format!("reg {} {after}; always @(posedge clk) {after} <= {before};", self.kind)
    }
}

pub fn write(code: &Code, f: &mut Formatter<'_>) -> fmt::Result {
    let (name, n, options) = (&code.name, code.channels, code.options);
    let stages = if options.pipeline { stages(code) } else { Vec::new() };
    let (number, kind) = match options.signed {
        true => ("signed", "signed [WIDTH-1:0]"),
        false => ("unsigned", "[WIDTH-1:0]"),
    };
    code.sentences(f, "// ")?;
    writeln!(f, "// Channel c is the {number} number in bits [c*WIDTH +: WIDTH].")?;
    if options.pipeline {
        let latency = counted(stages.len(), "cycle");
        writeln!(
            f,
            "// Pipelined: it takes an input at each rising edge, with a latency of {latency}."
        )?;
    } else {
        writeln!(f, "// Combinational.")?;
    }
    code.facts(f, "// ")?;
    writeln!(f, "module {name} #(parameter WIDTH = 32) (")?;
    if options.pipeline {
        writeln!(f, "    input  wire clk,")?;
    }
    writeln!(f, "    input  wire [{n}*WIDTH-1:0] data_in,")?;
    match code.result {
        Some(_) => writeln!(f, "    output wire {kind} data_out\n);")?,
        None => writeln!(f, "    output wire [{n}*WIDTH-1:0] data_out\n);")?,
    }
    for c in 0..n {
        writeln!(f, "    wire {kind} c{c}_0 = data_in[{c}*WIDTH +: WIDTH];")?;
    }

    let mut signals = Signals { kind, passed: vec![0; n] };
    if options.pipeline {
        pipeline(code, f, &stages, &mut signals)?;
    } else if !code.steps.is_empty() {
        writeln!(f)?;
        code.statements(f, |step| signals.compare(step))?;
    }

    writeln!(f)?;
    match code.result {
        Some(channel) => writeln!(f, "    assign data_out = {};", signals.current(channel))?,
        None => (0..n).try_for_each(|c| {
            writeln!(f, "    assign data_out[{c}*WIDTH +: WIDTH] = {};", signals.current(c))
        })?,
    }
    writeln!(f, "endmodule")
}

/// The steps, each in the earliest layer that it can have.
fn stages(code: &Code) -> Vec<Vec<Step>> {
    let comparators = code.steps.iter().map(|step| step.comparator).collect();
    let layers = Network { channels: code.channels, comparators }.layers();
    // The steps of a returned value come layer by layer already.
    let mut steps = code.steps.iter();
    let mut step = |comparator| match code.result {
        Some(_) => *steps.next().expect("the layers hold each step once"),
        None => Step::whole(comparator),
    };
    layers.into_iter().map(|layer| layer.into_iter().map(&mut step).collect()).collect()
}

fn pipeline(
    code: &Code,
    f: &mut Formatter<'_>,
    stages: &[Vec<Step>],
    signals: &mut Signals,
) -> fmt::Result {
    // The stage that reads each channel last, where the outputs are one stage more.
    let mut last_read = vec![0; code.channels];
    for (index, stage) in stages.iter().enumerate() {
        stage.iter().flat_map(|step| step.ends()).for_each(|channel| last_read[channel] = index);
    }
    match code.result {
        Some(channel) => last_read[channel] = stages.len(),
        None => last_read.fill(stages.len()),
    }
    for (index, stage) in stages.iter().enumerate() {
        writeln!(f)?;
        stage.iter().try_for_each(|&step| writeln!(f, "    {}", signals.compare(step)))?;
        for channel in (0..code.channels).filter(|&channel| last_read[channel] > index) {
            writeln!(f, "    {}", signals.register(channel))?;
        }
    }
    Ok(())
}
