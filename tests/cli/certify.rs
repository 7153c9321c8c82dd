//! `snsearch certify`: what it writes, and that `check` accepts it.

use crate::common::{Scratch, checkout};

#[test]
fn the_shipped_witness_logs_are_rebuilt_byte_for_byte() {
    let scratch = Scratch::new();
    scratch.run("certify --n 2..8 -o certs --threads 3").exits(0);
    for name in (2..=8).map(|n| format!("certs/n{n}.cert")) {
        assert!(scratch.read(&name) == std::fs::read(checkout(&name)).unwrap(), "{name}");
    }
}

#[test]
fn check_proves_what_certify_reports() {
    let scratch = Scratch::new();
    scratch.write("lopsided", "0:1,0:2,3:5");
    scratch.write("symmetric", "0:1,2:3,4:5,0:2,3:5");
    scratch.write("sorter", "0:1,1:2,0:1");
    for problem in [
        "--n 1",
        "--n 2",
        "--n 7",
        "--n 7 --at-least 0",
        "--n 7 --at-least 12",
        "--n 11 --at-least 6",
        "--runs 3,4",
        "--runs 2,1,3",
        "--prefix lopsided",
        "--prefix symmetric",
        "--prefix sorter",
        "--prefix lopsided --runs 3,3",
    ] {
        for method in ["prune", "bound"] {
            let certify = format!("certify {problem} --method {method} -o proof --force --json");
            let found = scratch.run(&certify).exits(0).json();
            let checked = scratch.run("check proof --json").exits(0).json();
            for field in ["n", "lower", "upper"] {
                assert_eq!(found[field], checked[field], "{certify}");
            }
        }
    }
}

#[test]
fn a_refuted_bound_leaves_a_certificate_of_the_truth() {
    let scratch = Scratch::new();
    scratch.run("certify --n 4 --at-least 6").exits(1);
    assert_eq!(scratch.run("check n4.cert --json").exits(0).json()["upper"], 5);
}

#[test]
fn the_format_chooses_the_method_and_the_default_name() {
    let scratch = Scratch::new();
    for (options, method, name) in [
        ("--n 5", "prune", "n5.cert"),
        ("--n 9 --at-least 4 --format text", "prune", "n9.log"),
        ("--n 5 --format sortnetopt", "bound", "n5.bin"),
        ("--n 4 --format sortnetopt --method prune", "prune", "n4.bin"),
        ("--runs 2,3 -o merges/", "prune", "merges/n5-runs-2-3.cert"),
    ] {
        let result = scratch.run(&format!("certify {options} --json")).exits(0).json();
        assert_eq!([&result["method"], &result["certificate"]], [method, name]);
        scratch.run(&format!("check --strict {name}")).exits(0);
    }
    assert!(scratch.read("n9.log").starts_with(b"snsearch witness-log 1\nchannels 9\n"));
}

#[test]
fn a_certificate_on_standard_output_stands_alone() {
    let scratch = Scratch::new();
    for format in ["native", "text", "sortnetopt"] {
        let certify = scratch.run(&format!("certify --n 5 --format {format} -o -"));
        let bytes = certify.exits(0).says("S(5) = 9").bytes;
        assert_eq!(scratch.pipe("check - --json", bytes).exits(0).json()["lower"], 9);
    }
}

#[test]
fn what_cannot_be_written_is_refused_before_the_search() {
    let scratch = Scratch::new();
    for (options, cause) in [
        ("--n 16 --method bound --format text", "text"),
        ("--n 15..16 -o -", "names a folder"),
        ("--n 16 -o missing/proof", "cannot write missing/proof"),
    ] {
        scratch.run(&format!("certify {options}")).exits(2).says(cause);
    }
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 0);
}
