//! The searches on local MPI ranks, which talk through shared memory. `make test-mpi`.

use std::fs;
use std::process::Command;

use crate::common::{Run, Scratch, checkout};
use crate::long_runs::{journal_length, run_until, send};

const MPIRUN: &str = "--allow-run-as-root --oversubscribe --bind-to none --timeout 300 \
    --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1";
/// Starts one rank, and leaves its process id in a file.
const RANK: &str = r#"echo $$ > "rank$OMPI_COMM_WORLD_RANK"; exec "$@""#;

fn on_ranks(scratch: &Scratch, ranks: usize, arguments: &str) -> Command {
    let mut command = Command::new("mpirun");
    command.args(MPIRUN.split_whitespace()).args(["-np", &ranks.to_string()]);
    command.args(["sh", "-c", RANK, "sh", env!("CARGO_BIN_EXE_snsearch")]);
    command.args(arguments.split_whitespace()).current_dir(scratch.path(""));
    command
}

fn run(scratch: &Scratch, ranks: usize, arguments: &str) -> Run {
    Run::of(&mut on_ranks(scratch, ranks, arguments), &[])
}

fn process_of(scratch: &Scratch, rank: usize) -> u32 {
    String::from_utf8(scratch.read(&format!("rank{rank}"))).unwrap().trim().parse().unwrap()
}

/// Kills a follower, then the leader of a run on other ranks, and lets a third run finish.
fn finish_through_kills(scratch: &Scratch, certify: &str) {
    for (ranks, victim) in [(3, 1), (2, 0)] {
        let length = journal_length(scratch) + 100_000;
        let mut job = run_until(scratch, on_ranks(scratch, ranks, certify), length);
        send("KILL", process_of(scratch, victim));
        assert!(!job.wait().unwrap().success());
    }
    run(scratch, 3, certify).exits(0).says("resuming");
}

fn assert_shipped(scratch: &Scratch, name: &str) {
    assert!(scratch.read(name) == fs::read(checkout("certs").join(name)).unwrap(), "{name}");
}

#[test]
fn any_number_of_ranks_writes_the_same_bytes() {
    for ranks in 1..=3 {
        let scratch = Scratch::new();
        let results = run(&scratch, ranks, "certify --n 1..8 --threads 1 --json").exits(0);
        assert_eq!(results.json_lines().len(), 8);
        (2..=8).for_each(|n| assert_shipped(&scratch, &format!("n{n}.cert")));
    }
}

#[test]
fn the_leader_passes_on_the_whole_problem() {
    let scratch = Scratch::new();
    let certify = "certify --runs 1,2,4 --prefix - --at-least 7 -o";
    scratch.pipe(&format!("{certify} alone"), "0:3,2:5").exits(0);
    Run::of(&mut on_ranks(&scratch, 2, &format!("{certify} shared")), b"0:3,2:5").exits(0);
    assert!(scratch.read("alone") == scratch.read("shared"));
}

#[test]
fn a_run_resumes_on_other_ranks_after_one_was_killed() {
    let scratch = Scratch::new();
    let certify = "certify --n 8 --threads 1 --checkpoint saved";
    finish_through_kills(&scratch, certify);
    assert_shipped(&scratch, "n8.cert");
}

#[test]
fn a_signal_to_one_rank_stops_them_all() {
    let scratch = Scratch::new();
    let certify = "certify --n 11 --method prune --threads 1 --checkpoint saved";
    let mut job = run_until(&scratch, on_ranks(&scratch, 3, certify), 20_000);
    send("TERM", process_of(&scratch, 2));
    assert_eq!(job.wait().unwrap().code(), Some(3));
    assert!(scratch.run("check n11.cert --json").exits(0).json()["lower"].as_u64() > Some(3));
}

#[test]
fn a_failure_of_the_leader_leaves_no_rank_waiting() {
    let scratch = Scratch::new();
    run(&scratch, 2, "find --n 7 --runs 3,3").exits(2).says("add up to 6");
    run(&scratch, 2, "certify --n 8 --threads 1 -o /dev/full").exits(2).says("No space left");
}

#[test]
fn the_bound_search_writes_one_certificate_on_any_number_of_ranks() {
    let scratch = Scratch::new();
    fs::copy(checkout("certs/n9.cert"), scratch.path("nine")).unwrap();
    for (ranks, job, size) in [
        (2, "--n 9 --threads 1", 25),
        (3, "--n 9 --median --threads 2", 19),
        (2, "--runs 4,5", 12),
        (2, "--n 10 --from nine", 29),
        (3, "--n 9 --from nine", 25),
    ] {
        run(&scratch, ranks, &format!("certify {job} --method bound -o proof")).exits(0);
        assert_eq!(scratch.proven("proof"), size, "{job}");
    }
    let sizes = run(&scratch, 2, "find --n 1..7 --method bound --json").exits(0).json_lines();
    assert_eq!(Vec::from_iter(sizes.iter().map(|size| &size["lower"])), [0, 1, 3, 5, 9, 12, 16]);
}

#[test]
fn both_methods_select_on_a_cluster() {
    for method in ["prune", "bound"] {
        let scratch = Scratch::new();
        run(&scratch, 2, &format!("certify --n 7 --top 3 --method {method} -o proof")).exits(0);
        assert_eq!(scratch.proven("proof"), 11);
    }
}

#[test]
fn the_bound_search_resumes_on_other_ranks_after_one_was_killed() {
    let scratch = Scratch::new();
    let certify = "certify --n 12 --ranks 6 --threads 1 --checkpoint saved -o proof";
    finish_through_kills(&scratch, certify);
    assert_eq!(scratch.proven("proof"), 29);
}

#[test]
fn a_signal_or_a_limit_on_one_rank_stops_the_bound_search() {
    let scratch = Scratch::new();
    let certify = "certify --n 11 --threads 1 --checkpoint saved -o proof";
    let mut job = run_until(&scratch, on_ranks(&scratch, 2, certify), 20_000);
    send("TERM", process_of(&scratch, 1));
    assert_eq!(job.wait().unwrap().code(), Some(3));
    assert!(scratch.proven("proof") > 3);
    run(&scratch, 2, "find --n 11 --threads 1 --memory 1M").exits(2).says("memory limit");
}

#[test]
fn depth_is_certified_on_a_cluster_and_resumes_on_other_ranks() {
    let scratch = Scratch::new();
    finish_through_kills(
        &scratch,
        "certify --n 11 --median --minimize depth --threads 1 --checkpoint saved -o proof",
    );
    assert_eq!(scratch.proven("proof"), 8);
    let found = run(&scratch, 2, "find --n 1..9 --minimize depth --json").exits(0).json_lines();
    let depths = Vec::from_iter(found.iter().map(|found| &found["depth_lower"]));
    assert_eq!(depths, [0, 1, 3, 3, 5, 5, 6, 6, 7]);
    run(&scratch, 2, "certify --n 13 --minimize depth --threads 1 --time-limit 1s -o part")
        .exits(3);
    assert!(scratch.proven("part") < 9);
}
