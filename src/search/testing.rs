//! What the tests of several searches need.

use std::io::Cursor;

use fastrand::Rng;

use crate::certificate::Certificate;
use crate::check::{self, Options, Report};
use crate::files::Input;
use crate::model::{Comparator, Problem};

/// It has runs, a prefix and only some cuts, each about every other time.
pub fn random_problem(rng: &mut Rng, channels: usize) -> Problem {
    let mut problem = Problem::sorting(channels);
    while rng.bool() && problem.runs.is_empty() {
        let all: Vec<usize> = (0..channels).collect();
        let ends = rng.u32(..);
        problem.runs = all.chunk_by(|low, _| ends >> low & 1 == 0).map(<[_]>::len).collect();
    }
    for _ in 0..rng.usize(..5).saturating_sub(2) {
        let max = rng.u8(1..channels as u8);
        problem.prefix.push(Comparator { min: rng.u8(..max), max });
    }
    if rng.u8(..3) > 0 {
        let kept = rng.usize(1..channels);
        problem.cuts.retain(|&cut| cut == kept || rng.u8(..3) == 0);
    }
    problem
}

pub fn bubble_sort(channels: usize) -> Vec<Comparator> {
    let pass = |end: u8| (0..end).map(|min| Comparator { min, max: min + 1 });
    (1..channels as u8).rev().flat_map(pass).collect()
}

/// The report on a certificate that the checker must accept.
pub fn checked(file: Vec<u8>) -> Report {
    let input = Input::new("steps", Cursor::new(file)).decompressed(1 << 30).unwrap();
    let certificate = Certificate::open(input, 1 << 30).unwrap();
    let report = check::check(certificate, &Options { memory: 1 << 30, strict: true });
    assert!(report.verdict.is_ok(), "{:?}", report.verdict);
    report
}
