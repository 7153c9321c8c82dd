//! `snsearch convert`.

use std::fs;

use crate::check::{fixture, text_log};
use crate::common::{Scratch, pipe, sample};

fn converted(arguments: &str, input: impl AsRef<[u8]>) -> Vec<u8> {
    pipe(&format!("convert - {arguments} -o -"), input).exits(0).bytes
}

#[test]
fn a_log_goes_to_text_and_back_unchanged() {
    for name in ["text-1.log", "text-1-problem.log", "text-1-cuts.log"] {
        let native = converted("--format native", fixture(name));
        assert_eq!(converted("--format text", native), fixture(name), "{name}");
    }
    let native = converted("--format native", fixture("native-1-log.cert"));
    let text = converted("--format text", &native);
    pipe("check - --strict", &text).exits(0).prints("S(6) = 12").prints("text witness log");
    assert_eq!(converted("--format native", text), native);
}

#[test]
fn a_derivation_goes_to_sortnetopts_format_and_back_unchanged() {
    let theirs = converted("--format sortnetopt", fixture("native-1-derivation.cert"));
    pipe("check -", &theirs).exits(0).prints("S(9) >= 24");
    assert_eq!(converted("--format sortnetopt", converted("--format native", &theirs)), theirs);
}

#[test]
fn a_log_becomes_a_derivation_of_the_same_bound() {
    for (n, size) in [(1, 0), (2, 1), (3, 3), (4, 5), (5, 9), (6, 12)] {
        let log = pipe(&format!("certify --n {n} --method prune -o -"), []).exits(0).bytes;
        let theirs = converted("--format sortnetopt", &log);
        pipe("check -", theirs).exits(0).prints(&format!("S({n}) >= {size}\n"));
        let native = converted("--format native --derivation", &log);
        pipe("check -", native).exits(0).prints(&format!("S({n}) = {size}\n  native derivation"));
    }
    let short = text_log().split("level 4").next().unwrap().replace("optimal 5", "at-least 4");
    pipe("check -", converted("--format sortnetopt", short)).exits(0).prints("S(4) >= 4\n");
}

#[test]
fn failing_witnesses_are_left_out_with_a_warning() {
    let log = text_log().replace("level 2\n", "level 2\n0:1 | 0:2 | 0 2 1 3\n");
    let run = pipe("convert - --format text -o -", log).exits(0).says("1 failing witness skipped");
    assert_eq!(run.stdout, text_log());
}

#[test]
fn only_a_name_that_ends_in_zst_compresses_the_other_formats() {
    let scratch = Scratch::new();
    scratch.write("log", text_log());
    for format in ["text", "sortnetopt"] {
        scratch
            .run(&format!("convert log --format {format} -o plain --force"))
            .exits(0)
            .prints("S(4) = 5");
        scratch.run(&format!("convert log --format {format} -o packed.zst --force")).exits(0);
        let unpacked = zstd::decode_all(&scratch.read("packed.zst")[..]).unwrap();
        assert_eq!(unpacked, scratch.read("plain"));
    }
}

#[test]
fn no_export_passes_another_problem_off_as_sorting() {
    let scratch = Scratch::new();
    scratch.write("log", fixture("text-1-problem.log"));
    scratch.run("convert log --format native --derivation -o derivation").exits(0);
    scratch.run("convert log --format native -o native").exits(0);
    for name in ["log", "native", "derivation"] {
        let report = scratch.run(&format!("check {name}")).exits(0).prints("runs 2+3, after 0:2");
        assert!(!report.stdout.contains("S("), "{}", report.stdout);
        let report = scratch.run(&format!("check {name} --json")).json();
        assert_eq!(format!("{} {}", report["runs"], report["prefix"]), "[2,3] [[0,2]]");
        scratch.run(&format!("convert {name} --format sortnetopt -o out")).exits(2).says("S(5)");
    }
    for problem in ["--runs 2,3", "--n 5 --prefix prefix"] {
        scratch.write("prefix", "0:1,2:3");
        scratch.run(&format!("certify {problem} --format sortnetopt -o out")).exits(2).says("S(5)");
    }
    assert!(!scratch.path("out").exists());
    let log = String::from_utf8(scratch.read("log")).unwrap();
    for line in ["runs 2,3\n", "prefix 0:2\n"] {
        pipe("check -", log.replace(line, "")).exits(1);
    }
}

#[test]
fn a_selection_keeps_its_cuts_in_every_format_that_can_name_them() {
    let log = fixture("native-2-log.cert");
    for arguments in ["--format text", "--format native", "--format native --derivation"] {
        let file = converted(arguments, &log);
        pipe("check - --strict", &file).exits(0).prints("size(5 channels, cuts 2,3) = 7");
        pipe("convert - --format sortnetopt -o -", file).exits(2).says("would pass for S(5)");
    }
    let text = String::from_utf8(converted("--format text", log)).unwrap();
    for other in ["", "cuts 1,2,3,4\n", "cuts 2\n", "cuts none\n"] {
        pipe("check -", text.replace("cuts 2,3\n", other)).exits(1);
    }
    let nothing = "snsearch witness-log 1\nchannels 4\ncuts none\nclaim optimal 0\n";
    assert_eq!(converted("--format text", nothing), nothing.as_bytes());
    let derivation = converted("--format native --derivation", nothing);
    pipe("check -", derivation).exits(0).prints("size(4 channels, no cuts) = 0");
}

#[test]
fn only_the_native_format_holds_a_game() {
    let game = fixture("native-2-game.cert");
    pipe("check -", converted("--format native", &game)).exits(0).prints("S(9) >= 24");
    let run = pipe("convert - --format sortnetopt -o -", game).exits(2);
    assert!(run.says("step 0 uses the two-value rule; use --format native").bytes.is_empty());
}

#[test]
fn a_refusal_leaves_the_output_as_it_was() {
    let scratch = Scratch::new();
    scratch.write("out", "earlier");
    let whole = fixture("native-1-derivation.cert");
    let refused = |format, input: &[u8]| {
        let run = scratch.pipe(&format!("convert - --format {format} -o out"), input);
        assert_eq!(scratch.read("out"), b"earlier");
        assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 1);
        run
    };
    refused("text", &whole).exits(2).says("witness logs only");
    refused("sortnetopt", &whole[..whole.len() - 9]).exits(1).says("cut short");
    let false_claim = text_log().replace("optimal 5", "optimal 6");
    refused("native", false_claim.as_bytes()).exits(1).says("`optimal 6` is false");
    scratch.pipe("convert - --format native -o absent/out", whole).exits(2).says("cannot write");
}

#[test]
fn a_file_may_be_converted_in_place() {
    let scratch = Scratch::new();
    scratch.write("proof", text_log());
    assert_eq!(scratch.run("convert proof --format native -o proof --json").json()["lower"], 5);
    scratch.run("check proof").exits(0).prints("native witness log");
}

#[test]
#[ignore = "reads $SAMPLES"]
fn conformance_sample_logs_convert_to_every_format() {
    for (n, size) in [(3, 3), (4, 5), (5, 9)] {
        let log = fs::read(sample(&format!("logs/n{n}.log"))).unwrap();
        for format in ["native", "text", "sortnetopt"] {
            let file = converted(&format!("--format {format}"), &log);
            assert_eq!(pipe("check - --strict --json", file).exits(0).json()["lower"], size);
        }
    }
}
