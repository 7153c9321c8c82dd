//! A Verilog-2001 module, combinational or with a register after each layer.
//!
//! The signal `c3_2` is the key of channel 3 after its second comparator or register, `p3_2` its payload
//! and `i3_2` its position in the input. In a pipeline every channel that is still needed has a register
//! in every stage, so all values of one input stay level.

use std::fmt::{self, Formatter};

use super::Options;
use super::code::{Code, Step};
use crate::model::{Network, counted};

/// What each channel carries: the key, and perhaps its payload and its position.
struct Lane {
    /// What the names of its signals begin with.
    letter: char,
    /// What the names of its ports begin with.
    port: &'static str,
    width: String,
    is_signed: bool,
    has_input: bool,
    has_output: bool,
}

impl Lane {
    fn all(code: &Code) -> Vec<Self> {
        let options: &Options = code.options;
        let bus = |letter: char, port: &'static str, width: &str| Self {
            letter,
            port,
            width: width.into(),
            is_signed: false,
            has_input: true,
            has_output: true,
        };
        let keys: Self = Self { is_signed: options.signed, ..bus('c', "data", "WIDTH") };
        let payloads: Self = bus('p', "payload", "PAYLOAD_WIDTH");
        let bits: String = index_bits(code.channels).to_string();
        let positions: Self =
            Self { has_input: false, has_output: options.indices, ..bus('i', "index", &bits) };
        // Of two equal keys and nothing else, no one can tell which came first.
        let has_positions: bool = options.indices || options.stable && options.has_payload();
        let more = [options.has_payload().then_some(payloads), has_positions.then_some(positions)];
        [keys].into_iter().chain(more.into_iter().flatten()).collect()
    }

    /// The type of its signals.
    fn kind(&self) -> String {
        format!("{}[{}-1:0]", if self.is_signed { "signed " } else { "" }, self.width)
    }

    /// The bits of a channel in one of its ports.
    fn part(&self, direction: &str, channel: usize) -> String {
        let Self { port, width, .. } = self;
        format!("{port}_{direction}[{channel}*{width} +: {width}]")
    }
}

fn index_bits(channels: usize) -> u32 {
    channels.max(2).next_power_of_two().ilog2()
}

/// The signals that each channel has reached.
struct Signals<'a> {
    lanes: &'a [Lane],
    tie_break: Option<&'static str>,
    passed: Vec<usize>,
    compared: usize,
}

impl Signals<'_> {
    /// What follows the letter in the names of a channel's signals.
    fn current(&self, channel: usize) -> String {
        format!("{channel}_{}", self.passed[channel])
    }

    fn next(&mut self, channel: usize) -> String {
        self.passed[channel] += 1;
        self.current(channel)
    }

    fn compare(&mut self, step: Step) -> String {
        let [min, max] = step.ends();
        let (a, b) = (self.current(min), self.current(max));
        let mut reversed: String = format!("c{b} < c{a}");
        let mut lines: Vec<String> = Vec::new();
        if self.lanes.len() > 1 {
            let tie = |before: &str| format!(" || (c{b} == c{a} && i{b} {before} i{a})");
            let wire: String = format!("reversed{}", self.compared);
            lines.push(format!(
                "wire {wire} = {reversed}{};",
                self.tie_break.map_or(String::new(), tie)
            ));
            (reversed, self.compared) = (wire, self.compared + 1);
        }
        let low: Option<[String; 3]> = step.low.then(|| [self.next(min), b.clone(), a.clone()]);
        let high: Option<[String; 3]> = step.high.then(|| [self.next(max), a, b]);
        for lane in self.lanes {
            let choice = |ends: &[String; 3]| {
                let [new, yes, no]: [String; 3] =
                    ends.each_ref().map(|end| format!("{}{end}", lane.letter));
                format!("{new} = {reversed} ? {yes} : {no}")
            };
            let choices: Vec<String> = low.iter().chain(&high).map(choice).collect();
            lines.push(format!("wire {} {};", lane.kind(), choices.join(", ")));
        }
        lines.join("\n    ")
    }

    fn register(&mut self, channel: usize) -> String {
        let (before, after) = (self.current(channel), self.next(channel));
        let line = |lane: &Lane| {
            let (kind, letter): (String, char) = (lane.kind(), lane.letter);
            format!(
                "reg {kind} {letter}{after}; always @(posedge clk) {letter}{after} <= {letter}{before};"
            )
        };
        Vec::from_iter(self.lanes.iter().map(line)).join("\n    ")
    }
}

pub fn write(code: &Code, f: &mut Formatter<'_>) -> fmt::Result {
    let (n, lanes): (usize, Vec<Lane>) = (code.channels, Lane::all(code));
    let stages = if code.options.pipeline { stages(code) } else { Vec::new() };
    comment(code, f, stages.len())?;
    ports(code, f, &lanes)?;
    for (lane, c) in lanes.iter().flat_map(|lane| (0..n).map(move |c| (lane, c))) {
        let input: String =
            if lane.has_input { lane.part("in", c) } else { format!("{}'d{c}", lane.width) };
        writeln!(f, "    wire {} {}{c}_0 = {input};", lane.kind(), lane.letter)?;
    }

    let mut signals: Signals =
        Signals { lanes: &lanes, tie_break: code.tie_break(), passed: vec![0; n], compared: 0 };
    if code.options.pipeline {
        pipeline(code, f, &stages, &mut signals)?;
    } else if !code.steps.is_empty() {
        writeln!(f)?;
        code.statements(f, |step| signals.compare(step))?;
    }

    writeln!(f)?;
    for lane in lanes.iter().filter(|lane| lane.has_output) {
        let mut assign = |output: String, c: usize| {
            writeln!(f, "    assign {output} = {}{};", lane.letter, signals.current(c))
        };
        match code.result {
            Some(channel) => assign(format!("{}_out", lane.port), channel)?,
            None => (0..n).try_for_each(|c| assign(lane.part("out", c), c))?,
        }
    }
    writeln!(f, "endmodule")
}

fn comment(code: &Code, f: &mut Formatter<'_>, latency: usize) -> fmt::Result {
    let number: &str = if code.options.signed { "signed" } else { "unsigned" };
    code.sentences(f, "// ")?;
    writeln!(f, "// Channel c is the {number} number in bits [c*WIDTH +: WIDTH].")?;
    if code.options.pipeline {
        let latency = counted(latency, "cycle");
        writeln!(
            f,
            "// Pipelined: it takes an input at each rising edge, with a latency of {latency}."
        )?;
    } else {
        writeln!(f, "// Combinational.")?;
    }
    code.facts(f, "// ")
}

fn ports(code: &Code, f: &mut Formatter<'_>, lanes: &[Lane]) -> fmt::Result {
    let bus = |lane: &Lane| format!("[{}*{}-1:0]", code.channels, lane.width);
    let input = |lane: &Lane| format!("input  wire {} {}_in", bus(lane), lane.port);
    let output = |lane: &Lane| {
        let kind: String = if code.result.is_some() { lane.kind() } else { bus(lane) };
        format!("output wire {kind} {}_out", lane.port)
    };
    let mut ports: Vec<String> =
        Vec::from_iter(code.options.pipeline.then(|| "input  wire clk".into()));
    ports.extend(lanes.iter().filter(|lane| lane.has_input).map(input));
    ports.extend(lanes.iter().filter(|lane| lane.has_output).map(output));
    let more: &str = if code.options.has_payload() { ", parameter PAYLOAD_WIDTH = 32" } else { "" };
    writeln!(
        f,
        "module {} #(parameter WIDTH = 32{more}) (\n    {}\n);",
        code.name,
        ports.join(",\n    ")
    )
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
