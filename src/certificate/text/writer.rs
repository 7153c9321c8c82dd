//! The one spelling in which logs are written.

use super::{NO_CUTS, SIGNATURE, VERSION};
use crate::certificate::Claim;
use crate::model::{Comparator, Problem};

pub fn put_header(out: &mut Vec<u8>, problem: &Problem, claim: Claim) {
    let mut text = format!("{} {VERSION}\nchannels {}\n", SIGNATURE.join(" "), problem.channels);
    if !problem.runs.is_empty() {
        text += &format!("runs {}\n", spell(&problem.runs));
    }
    if !problem.prefix.is_empty() {
        text += &format!("prefix {}\n", spell(&problem.prefix));
    }
    if !problem.makes_every_cut() {
        let cuts = if problem.cuts.is_empty() { NO_CUTS.into() } else { spell(&problem.cuts) };
        text += &format!("cuts {cuts}\n");
    }
    out.extend(format!("{text}claim {claim}\n").bytes());
}

pub fn put_level(out: &mut Vec<u8>, number: u32) {
    out.extend(format!("level {number}\n").bytes());
}

/// Appends the line `A | B | p`. Every channel is below 100.
pub fn put_witness(out: &mut Vec<u8>, networks: [&[Comparator]; 2], targets: &[u8]) {
    for network in networks {
        for (index, comparator) in network.iter().enumerate() {
            out.extend((index > 0).then_some(b','));
            put_channel(out, comparator.min);
            out.push(b':');
            put_channel(out, comparator.max);
        }
        out.extend(b" | ");
    }
    for (index, &target) in targets.iter().enumerate() {
        out.extend((index > 0).then_some(b' '));
        put_channel(out, target);
    }
    out.push(b'\n');
}

/// Numbers as `4,5`, or a network as `0:1,2:3`.
fn spell(list: &[impl ToString]) -> String {
    list.iter().map(ToString::to_string).collect::<Vec<_>>().join(",")
}

fn put_channel(out: &mut Vec<u8>, channel: u8) {
    if channel >= 10 {
        out.push(b'0' + channel / 10);
    }
    out.push(b'0' + channel % 10);
}
