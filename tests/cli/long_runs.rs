//! Checkpoints, stops and the memory limit.
//!
//! No test here depends on the clock: a run is interrupted once its checkpoint has a given length.

use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use serde_json::Value;

use crate::common::{Scratch, checkout};

pub const JOURNAL: &str = "saved/snsearch.journal";
/// Searches that no test could see the end of.
const ENDLESS: [&str; 2] = ["--n 11 --method prune", "--n 13 --method bound"];

pub fn journal_length(scratch: &Scratch) -> u64 {
    fs::metadata(scratch.path(JOURNAL)).map_or(0, |journal| journal.len())
}

/// Starts a command, and returns once the checkpoint has `length` bytes or the command has ended.
pub fn run_until(scratch: &Scratch, mut command: Command, length: u64) -> Child {
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    while journal_length(scratch) < length && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_micros(500));
    }
    child
}

pub fn send(signal: &str, process: u32) {
    let kill = format!("kill -s {signal} {process}");
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

/// Kills one job at 20 seeded points of its progress and lets it finish. Returns the certificates
/// of an undisturbed run and of this one.
fn certify_through_kills(job: &str) -> (Scratch, [Vec<u8>; 2]) {
    let certify = format!("certify {job} --checkpoint saved -o proof");
    let undisturbed = Scratch::new();
    undisturbed.run(&certify).exits(0);
    let (scratch, mut rng) = (Scratch::new(), fastrand::Rng::with_seed(4));
    let mut moments = [(); 20].map(|()| rng.u64(1..journal_length(&undisturbed) * 4 / 5));
    moments.sort();
    let mut killed = 0;
    for length in moments {
        let mut child = run_until(&scratch, scratch.command(&certify), length);
        child.kill().unwrap();
        killed += usize::from(child.wait().unwrap().signal().is_some());
    }
    assert!(killed > 0, "every run ended before it could be killed");
    scratch.run(&certify).exits(0).says("resuming");
    let certificates = [undisturbed.read("proof"), scratch.read("proof")];
    (scratch, certificates)
}

/// Asserts that the certificate proves the lower bound that a stopped search reported.
fn assert_certified(scratch: &Scratch, report: &Value) {
    assert!(report["lower"].as_u64().unwrap() < report["upper"].as_u64().unwrap(), "{report}");
    assert_eq!(scratch.run("check proof --json").exits(0).json()["lower"], report["lower"]);
}

#[test]
fn a_killed_prune_resumes_to_the_same_bytes() {
    let (_, [undisturbed, resumed]) = certify_through_kills("--n 8");
    assert!(resumed == undisturbed && resumed == fs::read(checkout("certs/n8.cert")).unwrap());
}

#[test]
fn a_killed_bound_search_resumes_to_a_certificate_that_checks() {
    let (scratch, _) = certify_through_kills("--n 9");
    let checked = scratch.run("check proof --json").exits(0).json();
    assert_eq!([&checked["lower"], &checked["upper"]], [25, 25]);
}

#[test]
fn a_torn_tail_is_dropped_and_worked_out_again() {
    for method in ["prune", "bound"] {
        let scratch = Scratch::new();
        let certify = format!("certify --n 7 --method {method} --checkpoint saved -o proof");
        scratch.run(&certify).exits(0);
        let mut journal = scratch.read(JOURNAL);
        journal.truncate(journal.len() / 2);
        journal.extend([0; 100]);
        scratch.write(JOURNAL, journal);
        scratch.run(&certify).exits(0).says("torn");
        assert_eq!(scratch.run("check proof --json").exits(0).json()["lower"], 16);
    }
}

#[test]
fn a_finished_checkpoint_leaves_nothing_to_search_for() {
    let scratch = Scratch::new();
    scratch.run("find --n 7 --at-least 9 --checkpoint saved").exits(0);
    let partial = scratch.read(JOURNAL);
    let whole = scratch.run("find --n 7 --checkpoint saved").exits(0).says("resuming").stdout;
    let journal = scratch.read(JOURNAL);
    assert!(journal.starts_with(&partial) && journal.len() > partial.len());
    assert_eq!(scratch.run("find --n 7 --checkpoint saved").exits(0).stdout, whole);
    assert!(scratch.read(JOURNAL) == journal);
}

#[test]
fn checkpoints_of_format_version_1_still_resume() {
    for (name, job, size) in [
        ("prune", "--n 6", 12),
        ("bound", "--n 7 --method bound", 16),
        ("median", "--n 7 --median --method bound", 13),
    ] {
        let scratch = Scratch::new();
        let fixture = fs::read(checkout(&format!("tests/fixtures/{name}-v1.journal"))).unwrap();
        fs::create_dir(scratch.path("saved")).unwrap();
        scratch.write(JOURNAL, &fixture);
        let certify = format!("certify {job} --checkpoint saved -o proof");
        scratch.run(&certify).exits(0).says("resuming");
        assert!(scratch.read(JOURNAL).starts_with(&fixture));
        assert_eq!(scratch.run("check proof --json").exits(0).json()["lower"], size);
    }
}

#[test]
fn a_range_has_a_checkpoint_for_each_width() {
    let scratch = Scratch::new();
    scratch.run("find --n 4..5 --checkpoint saved").exits(0);
    scratch.run("find --n 5 --checkpoint saved/n5").exits(0).says("resuming");
}

#[test]
fn a_checkpoint_of_something_else_is_refused_and_left_untouched() {
    let scratch = Scratch::new();
    scratch.write("prefix", "0:1");
    scratch.run("find --n 6 --checkpoint saved").exits(0);
    let journal = scratch.read(JOURNAL);
    let mut newer = journal.clone();
    newer[16] += 1;
    for (held, options, cause) in [
        (&journal[..], "--n 5", "another problem (method prune, 6 channels)"),
        (&journal, "--n 6 --method bound", "another problem"),
        (&journal, "--runs 3,3", "another problem"),
        (&journal, "--n 6 --prefix prefix", "another problem"),
        (&newer, "--n 6", "format version 2"),
        (b"a file of the user's own, by chance", "--n 6", "not a checkpoint"),
    ] {
        scratch.write(JOURNAL, held);
        scratch.run(&format!("certify {options} --checkpoint saved -o proof")).exits(2).says(cause);
        assert!(scratch.read(JOURNAL) == held && !scratch.path("proof").exists(), "{options}");
    }
    scratch.run("find --n 6 --checkpoint prefix").exits(2).says("cannot open the checkpoint");
}

#[test]
fn a_signal_ends_a_search_with_a_certificate_and_frees_its_checkpoint() {
    for (job, signal) in ENDLESS.iter().flat_map(|job| [(job, "INT"), (job, "TERM")]) {
        let scratch = Scratch::new();
        let certify = format!("certify {job} --checkpoint saved -o proof --json");
        let child = run_until(&scratch, scratch.command(&certify), 2000);
        let second = scratch.run(&format!("{certify} --time-limit 0s"));
        send(signal, child.id());
        let output = child.wait_with_output().unwrap();
        second.exits(2).says("another process is using this checkpoint");
        assert_eq!(output.status.code(), Some(3), "{job}");
        let report: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(report["stopped"], "signal");
        assert_certified(&scratch, &report);
        scratch.run(&format!("{certify} --time-limit 0s")).exits(3).says("resuming");
    }
}

#[test]
fn the_time_limit_ends_a_search_with_a_certificate() {
    for (job, limit) in ENDLESS.iter().flat_map(|job| [(job, "0s"), (job, "300ms")]) {
        let scratch = Scratch::new();
        let stopped = scratch.run(&format!("certify {job} --time-limit {limit} -o proof --json"));
        assert_certified(&scratch, &stopped.exits(3).says("time limit").json());
    }
}

#[test]
fn what_does_not_fit_in_memory_stops_with_a_checkpoint_and_a_certificate() {
    let scratch = Scratch::new();
    let certify = "certify --n 8 --checkpoint saved -o proof --json --threads 2";
    let stopped = scratch.run(&format!("{certify} --memory 16M")).exits(2);
    assert_certified(&scratch, &stopped.says("--memory is 16 MiB").json());
    scratch.run(certify).exits(0);
    assert!(scratch.read("proof") == fs::read(checkout("certs/n8.cert")).unwrap());
}

#[test]
fn the_advice_at_the_memory_limit_can_be_followed() {
    for job in ["--n 8", "--n 9"] {
        let certify = format!("certify {job} --threads 2 --checkpoint saved -o proof --memory");
        let scratch = Scratch::new();
        let stopped = scratch.run(&format!("{certify} 8M")).exits(2);
        let advice = stopped.stderr.split("such as --memory ").nth(1).unwrap();
        scratch.run(&format!("{certify} {}", advice.split(';').next().unwrap())).exits(0);
    }
}

#[test]
fn a_search_that_cannot_end_says_so_at_its_start() {
    for job in ENDLESS {
        let scratch = Scratch::new();
        let mut child =
            scratch.command(&format!("find {job}")).stderr(Stdio::piped()).spawn().unwrap();
        let first = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(first.contains("--at-least") && first.contains("--time-limit"), "{first}");
    }
    for job in
        ["--n 7", "--n 13 --time-limit 0", "--n 11 --method prune --at-least 3", "--n 13 --top 1"]
    {
        assert!(!Scratch::new().run(&format!("find {job}")).stderr.contains("warning"), "{job}");
    }
}
