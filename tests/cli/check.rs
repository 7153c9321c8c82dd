//! `snsearch check`: its reports and exit codes, on files as people keep them.

use std::fs;
use std::io::Write;

use serde_json::{Value, json};

use crate::common::{Scratch, checkout, pipe, run, sample};

/// Each file of `tests/fixtures`, with what it proves and its witnesses or premises.
const FIXTURES: [(&str, &str, u64); 13] = [
    ("native-1-log.cert", "S(6) = 12", 1665),
    ("native-1-derivation.cert", "24 <= S(9) <= 25", 10197),
    ("native-1-blocks.cert", "size(16 channels, runs 15+1) >= 5", 7050),
    ("native-2-log.cert", "size(5 channels, cuts 2,3) = 7", 108),
    ("native-2-forest.cert", "size(6 channels, cuts 2,4) = 10", 255),
    ("native-2-game.cert", "S(9) >= 24", 4),
    ("native-3-touch.cert", "size(7 channels, cuts 3,4) = 13", 246),
    ("native-3-depth.cert", "D(10) = 7", 4452),
    ("games.cert", "S(16) >= 10", 11),
    ("text-1.log", "S(4) = 5", 27),
    ("text-1-problem.log", "size(5 channels, runs 2+3, after 0:2) = 4", 14),
    ("text-1-cuts.log", "size(4 channels, cuts 2) = 4", 18),
    ("sortnetopt.bin", "S(5) >= 9", 89),
];

pub fn fixture(name: &str) -> Vec<u8> {
    fs::read(checkout("tests/fixtures").join(name)).unwrap()
}

pub fn text_log() -> String {
    String::from_utf8(fixture("text-1.log")).unwrap()
}

pub fn zstd(bytes: &[u8]) -> Vec<u8> {
    zstd::encode_all(bytes, 1).unwrap()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// The fields of a report that every user of `--json` relies on.
fn summary(report: &Value) -> Value {
    ["proven", "n", "lower", "upper", "witnesses", "skipped"].map(|key| report[key].clone()).into()
}

#[test]
fn every_version_of_every_format_opens_from_a_file_or_a_pipe() {
    let scratch = Scratch::new();
    for (name, statement, witnesses) in FIXTURES {
        let plain = fixture(name);
        for bytes in [gzip(&plain), zstd(&plain), plain] {
            // The name says nothing.
            scratch.write("proof.txt", &bytes);
            scratch.run("check proof.txt").exits(0).prints(&format!("proof.txt: {statement}\n"));
            let report = scratch.pipe("check - --strict --json", bytes).exits(0).json();
            assert_eq!(report["witnesses"], witnesses, "{name}");
        }
    }
}

#[test]
fn the_cuts_of_a_text_log_may_be_spelt_like_any_list() {
    let log = String::from_utf8(fixture("text-1-cuts.log")).unwrap();
    for line in ["CUTS [ 2 ] # top 2", "cuts\t{2}"] {
        pipe("check - --strict", log.replace("cuts 2", line)).exits(0).prints("cuts 2) = 4");
    }
    let every_cut = text_log().replace("claim", "cuts 1 2 3\nclaim");
    pipe("check - --strict", every_cut).exits(0).prints("S(4) = 5");
}

/// The ways in which a log is saved or typed, all with the same meaning.
fn as_saved(log: &str) -> Vec<Vec<u8>> {
    let respelled = |network: fn(&str) -> String, open: char, close: char| -> String {
        let line = |line: &str| match line.split(" | ").collect::<Vec<_>>()[..] {
            [a, b, p] => {
                format!("{}|{}|{open}{}{close}\n", network(a), network(b), p.replace(' ', ","))
            }
            _ => format!("{line}\n"),
        };
        log.lines().map(line).collect()
    };
    let (windows, marked) = (log.replace('\n', "\r\n"), format!("\u{feff}{log}"));
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    };
    let mut saved = vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&windows, u16::to_le_bytes),
        gzip(&utf16(&marked, u16::to_le_bytes)),
        [b"# r\xe9seau de tri\n", log.as_bytes()].concat(),
    ];
    let texts = [
        log.replace('\n', "\r"),
        log.to_uppercase(),
        log.trim_end().into(),
        format!("\n\n{}", log.replace('\n', " \t\n\n \n  ")),
        log.replace(' ', " \t\u{a0}"),
        log.replace('\n', " # level 9 | é\n"),
        respelled(|c| format!("[({})]", c.replace(',', "), (").replace(':', ",")), '[', ']'),
        respelled(|c| format!("({})", c.replace(',', ");(").replace(':', ",")), '{', '}'),
        windows,
        marked,
    ];
    saved.extend(texts.map(String::into_bytes));
    saved
}

fn is_proven_however_saved(log: &str, n: u32, size: u32) {
    let witnesses = log.lines().filter(|line| line.contains('|')).count();
    for bytes in as_saved(log).into_iter().chain([log.into()]) {
        let report = pipe("check - --strict --json", bytes).exits(0).json();
        assert_eq!(summary(&report), json!([true, n, size, size, witnesses, 0]));
    }
}

#[test]
fn a_text_log_means_the_same_however_it_was_saved() {
    is_proven_however_saved(&text_log(), 4, 5);
}

#[test]
fn a_failing_witness_is_skipped_and_named_or_under_strict_refused() {
    let log =
        text_log().replace("level 1\n", "level 1\n0:1 | 0:2 | 0 0 1 2\n0:1 | 0:1 | 0 1 2 3\n");
    let cause = "line 5: the witness's permutation does not hold each of the 4 channels once";
    pipe("check -", &log).exits(0).prints("2 failing witnesses skipped").prints(cause);
    let report = pipe("check - --json", &log).exits(0).json();
    assert_eq!((&report["skipped"], &report["first_skipped"]["line"]), (&json!(2), &json!(5)));
    pipe("check - --strict", &log).exits(1).prints("not proven: standard input").prints(cause);
}

#[test]
fn a_log_that_proves_less_than_its_claim_says_what_it_proves() {
    let log = text_log();
    let short = log.split("level 4").next().unwrap();
    pipe("check -", short).exits(1).prints("`optimal 5` does not follow").prints("S(4) >= 4");
    let report = pipe("check - --json", short).exits(1).json();
    let witnesses = short.matches('|').count() / 2;
    assert_eq!(summary(&report), json!([false, 4, 4, null, witnesses, 0]));
    assert!(report["error"].as_str().unwrap().contains("lower bound 4"));
    let false_claim = log.replace("optimal 5", "at-least 6");
    pipe("check -", false_claim).exits(1).prints("makes do with 5").prints("S(4) = 5");
}

#[test]
fn a_file_that_is_cut_short_or_damaged_is_not_proven() {
    let scratch = Scratch::new();
    for (name, ..) in FIXTURES {
        let whole = fixture(name);
        let mut damaged = whole.clone();
        damaged[whole.len() * 3 / 4..][..8].fill(0xee);
        let packed = gzip(&whole);
        for bytes in [&whole[..whole.len() / 2], &packed[..packed.len() - 2], &damaged] {
            scratch.write("proof", bytes);
            scratch.run("check proof").exits(1).prints("not proven: proof: ");
            scratch.pipe("check -", bytes).exits(1).prints("not proven: standard input: ");
        }
    }
}

#[test]
fn what_is_no_certificate_exits_2() {
    run("check absent").exits(2).says("cannot read absent");
    run("check .").exits(2).says("cannot read .");
    pipe("check -", "").exits(2).says("the file is empty");
    pipe("check -", "0:1,2:3\n").exits(2).says("not a certificate");
    pipe("check -", [0; 4096]).exits(2).says("not a certificate");
    pipe("check -", text_log().replace("log 1", "log 2"))
        .exits(2)
        .says("version \"2\" of the text");
    let mut content = zstd::decode_all(&fixture("native-1-log.cert")[..]).unwrap();
    content[8] = 4;
    pipe("check -", zstd(&content)).exits(2).says("version 4 of the native format");
}

#[test]
fn each_file_gets_a_line_and_the_worst_sets_the_exit_code() {
    let scratch = Scratch::new();
    scratch.write("true", text_log());
    scratch.write("false", text_log().replace("optimal 5", "optimal 4"));
    scratch.run("check true true").exits(0);
    scratch.run("check false true").exits(1).prints("proven: true: S(4) = 5");
    let reports = scratch.run("check absent false true --json").exits(2).json_lines();
    let verdicts: Vec<_> = reports.iter().map(|r| json!([r["file"], r["proven"]])).collect();
    assert_eq!(json!(verdicts), json!([["absent", false], ["false", false], ["true", true]]));
}

#[test]
fn the_verdict_survives_a_closed_pipe() {
    let (scratch, (reader, writer)) = (Scratch::new(), std::io::pipe().unwrap());
    drop(reader);
    scratch.write("true", text_log());
    scratch.write("false", text_log().replace("optimal 5", "optimal 4"));
    let output = scratch.command("check true false").stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(1), vec![]));
}

#[test]
#[ignore = "reads $SAMPLES"]
fn conformance_sample_logs_are_proven_however_they_were_saved() {
    for (n, size) in [(3, 3), (4, 5), (5, 9)] {
        let log = fs::read_to_string(sample(&format!("logs/n{n}.log"))).unwrap();
        is_proven_however_saved(&log, n, size);
    }
}

#[test]
#[ignore = "reads $SAMPLES"]
fn conformance_sortnetopt_samples_are_proven_and_come_back_from_the_native_format() {
    let scratch = Scratch::new();
    for (name, statement) in [
        ("n5.bin", "S(5) >= 9"),
        ("n7.bin", "S(7) >= 16"),
        ("n9.bin", "S(9) >= 25"),
        ("n10.bin.zst", "S(10) >= 29"),
    ] {
        let bytes = fs::read(sample("sortnetopt").join(name)).unwrap();
        scratch.write(name, &bytes);
        scratch.run(&format!("check {name}")).exits(0).prints(statement);
        scratch.pipe("convert - --format native -o native", &bytes).exits(0).prints(statement);
        assert!(scratch.read("native").len() < 250_000);
        let back = scratch.run("convert native --format sortnetopt -o -").exits(0).bytes;
        assert!(back == zstd::decode_all(&bytes[..]).unwrap_or(bytes), "{name}");
    }
}
