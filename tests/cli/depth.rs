//! `--minimize depth`.

use std::fs;

use serde_json::json;

use crate::common::{Scratch, checkout, run};
use crate::long_runs::{JOURNAL, journal_length, run_until};

#[test]
fn the_depths_up_to_ten_are_certified_and_shipped() {
    let scratch = Scratch::new();
    let found = scratch.run("certify --n 1..10 --minimize depth --json").exits(0).json_lines();
    for (n, depth) in (1..).zip([0, 1, 3, 3, 5, 5, 6, 6, 7, 7]) {
        let (name, found) = (format!("n{n}-depth.cert"), &found[n - 1]);
        let shipped = (n > 1).then(|| checkout("certs").join(&name).display().to_string());
        for file in [name].into_iter().chain(shipped) {
            let checked = scratch.run(&format!("check {file} --json")).exits(0).json();
            assert_eq!(checked["problem"], format!("D({n})"));
            for report in [found, &checked] {
                assert_eq!([&report["depth_lower"], &report["depth_upper"]], [&json!(depth); 2]);
                assert_eq!(report["upper"], report["network"].as_array().unwrap().len());
                assert!(report["lower"].as_u64() <= report["upper"].as_u64());
            }
        }
    }
    assert!(run("find --n 4 --json").json().get("depth_lower").is_none());
}

#[test]
fn selections_runs_and_prefixes_have_depths() {
    let scratch = Scratch::new();
    scratch.write("start", "0:1,2:3,4:5");
    for (job, file, statement) in [
        ("--n 9 --median", "n9-median-depth", "depth(9 channels, cuts 4,5) = 7"),
        ("--runs 4,4", "n8-runs-4-4-depth", "depth(8 channels, runs 4+4) = 3"),
        ("--prefix start", "n6-prefix-depth", "depth(6 channels, after 0:1,2:3,4:5) = 4"),
        ("--n 16 --top 1", "n16-cuts-15-depth", "depth(16 channels, cuts 15) = 4"),
    ] {
        let certified = scratch.run(&format!("certify {job} --minimize depth")).exits(0);
        certified.prints(statement).prints("its size is not proven");
        scratch.run(&format!("check {file}.cert")).exits(0).prints(statement);
    }
}

#[test]
fn at_least_counts_layers() {
    let scratch = Scratch::new();
    scratch
        .run("certify --n 16 --minimize depth --at-least 6 -o six")
        .exits(0)
        .prints("6 <= D(16)");
    assert_eq!(scratch.proven("six"), 6);
    scratch.run("find --n 8 --minimize depth --at-least 7").exits(1).prints("fewer than 7 layers");
}

#[test]
fn a_proof_carries_over_to_more_channels_and_only_for_its_measure() {
    let scratch = Scratch::new();
    fs::copy(checkout("certs/n9-depth.cert"), scratch.path("depth")).unwrap();
    fs::copy(checkout("certs/n9.cert"), scratch.path("size")).unwrap();
    for job in ["--n 9", "--n 12 --at-least 7"] {
        let certify = format!("certify {job} --minimize depth --from depth -o proof");
        assert!(!scratch.run(&certify).exits(0).stderr.contains(">= 6"));
        assert_eq!(scratch.proven("proof"), 7);
    }
    scratch.run("find --n 10 --from depth").exits(2).says("cannot build on a proof about depth");
    scratch.run("find --n 10 --minimize depth --from size").exits(2).says("proof about size");
    scratch.run("certify --n 9 -o depth").exits(2).says("it is a proof about depth");
}

#[test]
fn what_is_only_for_size_is_refused() {
    run("find --n 5 --minimize depth --method prune").exits(2).says("both methods are for size");
    let proof = checkout("certs/n5-depth.cert");
    for format in ["text", "sortnetopt"] {
        let convert = format!("convert {} -o out", proof.display());
        for command in ["certify --n 5 --minimize depth", &convert] {
            run(&format!("{command} --format {format}")).exits(2).says("only the native format");
        }
    }
    let scratch = Scratch::new();
    scratch.run(&format!("convert {} --format native -o copy", proof.display())).exits(0);
    scratch.run("check copy").exits(0).prints("D(5) = 5");
}

#[test]
fn a_stopped_search_certifies_what_it_has() {
    let scratch = Scratch::new();
    for (limit, code) in [("--time-limit 1s", 3), ("--memory 1M", 2)] {
        let certify = format!("certify --n 13 --minimize depth --json --force -o proof {limit}");
        let report = scratch.run(&certify).exits(code).json();
        assert!(report["depth_lower"].as_u64() < report["depth_upper"].as_u64(), "{report}");
        assert_eq!(scratch.proven("proof"), report["depth_lower"]);
    }
}

#[test]
fn a_killed_search_resumes_and_solves_nothing_twice() {
    let scratch = Scratch::new();
    let job = "--n 11 --minimize depth --checkpoint saved";
    let mut child =
        run_until(&scratch, scratch.command(&format!("find {job} --threads 1")), 50_000);
    child.kill().unwrap();
    child.wait().unwrap();
    scratch.run(&format!("certify {job} -o proof")).exits(0).says("resuming");
    let length = journal_length(&scratch);
    scratch.run(&format!("certify {job} -o again")).exits(0);
    assert_eq!((scratch.proven("proof"), journal_length(&scratch)), (8, length));
    scratch.run("find --n 11 --checkpoint saved").exits(2).says("holds another problem");
}

#[test]
fn the_first_checkpoint_about_depth_still_opens() {
    let (scratch, fixture) = (Scratch::new(), checkout("tests/fixtures/depth.journal"));
    fs::create_dir(scratch.path("saved")).unwrap();
    let length = fs::copy(fixture, scratch.path(JOURNAL)).unwrap();
    scratch.run("certify --n 7 --minimize depth --checkpoint saved -o proof").exits(0);
    assert_eq!((scratch.proven("proof"), journal_length(&scratch)), (6, length));
}
