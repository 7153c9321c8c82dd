//! The bound method: its answers, building on a derivation, and a tight memory budget.

use crate::common::{Scratch, checkout, run};

fn bounds(result: &serde_json::Value) -> [u64; 2] {
    ["lower", "upper"].map(|field| result[field].as_u64().unwrap())
}

#[test]
fn the_two_methods_agree() {
    let [prune, bound] = ["prune", "bound"].map(|method| {
        run(&format!("find --n 1..8 --json --method {method}")).exits(0).json_lines()
    });
    assert_eq!(prune.len(), 8);
    assert!(prune.iter().map(bounds).eq(bound.iter().map(bounds)));
}

#[test]
fn the_shipped_derivations_are_rebuilt_byte_for_byte() {
    let scratch = Scratch::new();
    scratch.run("certify --n 9..10 --threads 1 -o .").exits(0);
    for (name, claim) in [("n9.cert", "S(9) = 25"), ("n10.cert", "S(10) = 29")] {
        let shipped = std::fs::read(checkout(&format!("certs/{name}"))).unwrap();
        assert!(scratch.read(name) == shipped, "{name} differs: run `make certs`");
        scratch.run(&format!("check {name}")).exits(0).prints(claim);
    }
}

#[test]
fn many_threads_write_a_certificate_that_checks() {
    let scratch = Scratch::new();
    scratch.run("certify --n 9 --threads 5").exits(0).says("S(9) >= 24").says("S(9) >= 25");
    scratch.run("check n9.cert").exits(0).prints("S(9) = 25");
}

#[test]
fn little_memory_for_each_thread_still_gives_a_certificate() {
    let scratch = Scratch::new();
    for (job, size) in [("--n 9", 25), ("--n 9 --median", 19)] {
        scratch.run(&format!("certify {job} --threads 3 --memory 90M -o proof")).exits(0);
        assert_eq!(scratch.proven("proof"), size);
    }
}

#[test]
fn the_networks_for_eleven_and_twelve_channels_are_the_smallest() {
    let results = run("find --n 11..12 --at-least 20 --json").exits(0).json_lines();
    assert_eq!(Vec::from_iter(results.iter().map(|result| bounds(result)[1])), [35, 39]);
}

#[test]
fn a_derivation_for_fewer_channels_gives_the_wider_bounds() {
    let scratch = Scratch::new();
    scratch.write("n10.cert", std::fs::read(checkout("certs/n10.cert")).unwrap());
    scratch.run("convert n10.cert --format sortnetopt -o n10.bin").exits(0);
    for (from, n, lower) in [("n10.cert", 10, 29), ("n10.bin", 11, 33), ("n10.cert", 13, 41)] {
        let job = format!("--n {n} --at-least {lower} --from {from} --checkpoint saved{n}");
        scratch.run(&format!("certify {job} -o wide")).exits(0).says("proves").says("S(10)");
        assert_eq!(scratch.run("check wide --json").exits(0).json()["lower"], lower);
        // To prove the bound for 9 channels afresh would fill a megabyte of checkpoint.
        assert!(scratch.read(&format!("saved{n}/snsearch.journal")).len() < 100_000);
    }
}

#[test]
fn a_checkpoint_outlives_the_derivation_that_it_built_on() {
    let scratch = Scratch::new();
    scratch.run("certify --n 7 --method bound").exits(0);
    scratch.run("find --n 8 --from n7.cert --checkpoint saved").exits(0);
    scratch.run("certify --n 8 --method bound --checkpoint saved").exits(0);
    scratch.run("check n8.cert").exits(0).prints("S(8) = 19");
}

#[test]
fn a_derivation_of_another_problem_lends_only_what_it_proves() {
    let scratch = Scratch::new();
    scratch.run("certify --runs 3,4 --method bound -o merge").exits(0);
    scratch.run("certify --n 7 --method bound").exits(0);
    for (job, size) in [
        ("--n 7 --from merge", 16),
        ("--runs 3,4 --from n7.cert", 8),
        ("--runs 4,3 --from merge", 8),
    ] {
        scratch.run(&format!("certify {job} -o out")).exits(0);
        assert_eq!(bounds(&scratch.run("check out --json").exits(0).json()), [size; 2]);
    }
}

#[test]
fn only_a_true_derivation_in_a_file_is_built_on() {
    let scratch = Scratch::new();
    scratch.run("certify --n 5 --format sortnetopt -o false.bin").exits(0);
    let mut bytes = scratch.read("false.bin");
    let last = 4 + 12 * (usize::from(bytes[0]) - 1);
    let bound = usize::from(u16::from_le_bytes([bytes[last], bytes[last + 1]])) + 1;
    bytes[bound] += 1;
    scratch.write("false.bin", bytes);
    scratch.run("certify --n 6 --from false.bin").exits(1).says("false.bin: step");
    scratch.run("certify --n 5 -o log").exits(0);
    scratch.run("certify --n 6 --from log").exits(2).says("needs a derivation");
    scratch.run("certify --n 6 --from -").exits(2).says("save it to a file");
    scratch.run("certify --n 6 --from nothing").exits(2).says("nothing");
    assert!(!scratch.path("n6.cert").exists());
}

#[test]
fn a_pipe_gets_only_the_last_of_the_certificates() {
    let scratch = Scratch::new();
    scratch.write("start", "0:1,2:3,4:5,6:7,0:2,1:3,4:6,5:7,0:4,1:5,2:6,3:7");
    let job = "certify --n 11 --prefix start --at-least 23 --time-limit 3s -o -";
    let certificate = scratch.run(job).bytes;
    let checked = scratch.pipe("check - --json", certificate).exits(0).json();
    assert!(checked["lower"].as_u64().unwrap() > 0);
}
