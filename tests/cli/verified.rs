//! `snsearch check --verified`. The tests that need the extracted program run under `make verified`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::common::{Run, Scratch, checkout, sample};

const LOG: &str = "snsearch witness-log 1\nchannels 2\nclaim optimal 1\nlevel 1\n";

/// Runs `check` with and without `--verified`. Both must prove the same, which is returned.
#[track_caller]
fn proven_by_both(scratch: &Scratch, file: &Path) -> Value {
    let [mut plain, extracted] = ["check --json", "check --json --verified"]
        .map(|arguments| Run::of(scratch.command(arguments).arg(file), &[]).exits(0).json());
    assert_eq!(plain["verified"], false);
    plain["verified"] = true.into();
    assert_eq!(plain, extracted);
    extracted
}

/// The files of a folder, but for its README.
fn certificates(folder: PathBuf) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths: Vec<_> = paths.filter(|path| !path.ends_with("README.md")).collect();
    assert!(!paths.is_empty());
    paths
}

/// Checks [`LOG`] with `program` in the extracted checker's place.
fn check_with(scratch: &Scratch, program: &str) -> Run {
    let mut command = scratch.command("check --verified -");
    Run::of(command.env("SNSEARCH_VERIFIED", scratch.path(program)), LOG.as_bytes())
}

/// A shell writes the program, since a file that a thread of this process has open cannot be run.
fn install(scratch: &Scratch, name: &str, program: impl AsRef<[u8]>) {
    let mut shell = Command::new("sh");
    shell.args(["-c", r#"cat > "$0" && chmod +x "$0""#]).arg(scratch.path(name));
    Run::of(&mut shell, program.as_ref()).exits(0);
}

#[test]
fn an_installed_binary_looks_beside_itself_and_then_along_the_path() {
    let scratch = Scratch::new();
    fs::create_dir(scratch.path("bin")).unwrap();
    install(&scratch, "snsearch", fs::read(env!("CARGO_BIN_EXE_snsearch")).unwrap());
    let check = || {
        let mut command = Command::new(scratch.path("snsearch"));
        command.args(["check", "--verified", "-"]).env_remove("SNSEARCH_VERIFIED");
        Run::of(command.env("PATH", scratch.path("bin")), LOG.as_bytes()).exits(2)
    };
    check().says("not built").says("make verified");
    for name in ["bin/snsearch-verified", "snsearch-verified"] {
        install(&scratch, name, format!("#!/bin/sh\necho 'ran ({name})' >&2; exit 1"));
        check().says(&format!("ran ({name})"));
    }
}

#[test]
fn a_missing_program_is_answered_with_how_to_build_it() {
    let scratch = Scratch::new();
    check_with(&scratch, "absent").exits(2).says("absent").says("make verified");
}

#[test]
fn only_an_answer_to_the_same_problem_counts() {
    let scratch = Scratch::new();
    let answer = |channels, cuts, measure, cost| {
        format!(
            r#"cat > input; echo '{{"channels":{channels},"runs":[],"prefix":[],"cuts":{cuts},
            "measure":"{measure}","lower":1,"upper":null,"cost":{cost},
            "remark":"finished","starved":false}}'"#
        )
    };
    let stand_in = |script: &str| {
        install(&scratch, "program", format!("#!/bin/sh\n{script}\n"));
        check_with(&scratch, "program")
    };
    stand_in("true").exits(2).says("gave no answer");
    stand_in("echo broken >&2; exit 2").exits(2).says("broken");
    stand_in(&answer(3, "[1]", "size", "null")).exits(2).says("another problem");
    stand_in(&answer(2, "[]", "size", "null")).exits(2).says("another problem");
    stand_in(&answer(2, "[1]", "depth", "null")).exits(2).says("another problem");
    stand_in(&answer(2, "[1]", "size", "1")).exits(2).says("measured the network otherwise");
    stand_in(&answer(2, "[1]", "size", "null")).exits(1).prints("no network is shown");
}

#[test]
#[ignore = "needs the extracted checker"]
fn the_report_says_who_checked() {
    let scratch = Scratch::new();
    scratch.pipe("check --verified -", LOG).exits(0).prints("S(2) = 1").prints("from Coq");
    let false_claim = LOG.replace("optimal 1", "at-least 2");
    scratch.pipe("check --verified -", false_claim).exits(1).prints("not proven");
}

#[test]
#[ignore = "needs the extracted checker"]
fn both_checkers_prove_the_shipped_certificates() {
    for file in certificates(checkout("certs")) {
        let report = proven_by_both(&Scratch::new(), &file);
        let measure = if report["depth_lower"].is_null() { "" } else { "depth_" };
        assert_eq!(report[format!("{measure}lower")], report[format!("{measure}upper")]);
    }
}

#[test]
#[ignore = "needs the extracted checker"]
fn both_checkers_prove_the_fixtures_of_version_3() {
    for name in ["native-3-touch.cert", "native-3-depth.cert"] {
        proven_by_both(&Scratch::new(), &checkout("tests/fixtures").join(name));
    }
}

#[test]
#[ignore = "needs the extracted checker"]
fn both_checkers_prove_the_depth_of_each_kind_of_problem() {
    let scratch = Scratch::new();
    scratch.write("prefix", "0:1,2:3,4:5,6:7");
    for (problem, depth) in [
        ("--n 1", 0),
        ("--n 2", 1),
        ("--n 11", 8),
        ("--n 16 --at-least 5", 5),
        ("--runs 4,4", 3),
        ("--n 8 --prefix prefix", 5),
        ("--n 9 --median", 7),
        ("--n 8 --top 1", 3),
    ] {
        scratch.run(&format!("certify {problem} --minimize depth -o proof")).exits(0);
        let report = proven_by_both(&scratch, Path::new("proof"));
        assert!(report["depth_lower"].as_u64() >= Some(depth), "{problem}: {report}");
        fs::remove_file(scratch.path("proof")).unwrap();
    }
}

#[test]
#[ignore = "needs the extracted checker"]
fn both_checkers_prove_each_kind_of_problem_in_each_format() {
    let scratch = Scratch::new();
    scratch.write("prefix", "0:1,2:3,4:5,6:7,0:2,1:3,4:6,5:7,1:2,5:6");
    for (problem, lower) in [
        ("--n 1", 0),
        ("--n 6", 12),
        ("--n 10 --at-least 5", 5),
        ("--n 16 --at-least 3", 3),
        ("--runs 3,4", 8),
        ("--n 8 --prefix prefix", 9),
        ("--n 2 --median", 0),
        ("--n 6 --median", 10),
        ("--n 7 --median", 13),
        ("--n 8 --top 1", 7),
        ("--n 5 --ranks 1", 7),
        ("--runs 3,4 --median", 4),
        ("--n 8 --prefix prefix --bottom 3", 1),
    ] {
        for method in ["--method prune", "--method prune --format text", "--method bound"] {
            scratch.run(&format!("certify {problem} {method} -o proof")).exits(0);
            let report = proven_by_both(&scratch, Path::new("proof"));
            assert!(report["lower"].as_u64() >= Some(lower), "{problem} {method}: {report}");
        }
    }
    scratch.run("certify --n 7 --format sortnetopt -o proof.zst").exits(0);
    assert_eq!(proven_by_both(&scratch, Path::new("proof.zst"))["lower"], 16);
}

#[test]
#[ignore = "needs the extracted checker"]
fn both_checkers_prove_a_bound_that_rests_on_games() {
    let scratch = Scratch::new();
    scratch.run("certify --n 13 --at-least 42 -o proof").exits(0);
    assert!(proven_by_both(&scratch, Path::new("proof"))["lower"].as_u64() >= Some(42));
}

#[test]
#[ignore = "needs the extracted checker"]
fn both_prove_the_first_levels_of_wide_logs() {
    let scratch = Scratch::new();
    for n in 9..=11 {
        scratch.run(&format!("certify --n {n} --method prune --at-least 7 -o log{n}")).exits(0);
        assert_eq!(proven_by_both(&scratch, Path::new(&format!("log{n}")))["lower"], 7);
    }
}

#[test]
#[ignore = "needs the extracted checker"]
fn a_file_that_is_cut_short_or_too_large_is_not_proven() {
    let scratch = Scratch::new();
    for name in ["certs/n7.cert", "certs/n9.cert"] {
        let bytes = fs::read(checkout(name)).unwrap();
        for length in [bytes.len() / 2, bytes.len() - 1] {
            scratch.pipe("check --verified -", &bytes[..length]).exits(1).prints("cut short");
        }
        scratch.pipe("check --verified --memory 10M -", &bytes).exits(2).says("--memory");
    }
}

#[test]
#[ignore = "needs the samples and the extracted checker"]
fn conformance_of_both_checkers_on_the_samples() {
    for file in ["logs", "sortnetopt"].into_iter().flat_map(|folder| certificates(sample(folder))) {
        proven_by_both(&Scratch::new(), &file);
    }
}
