//! Names, comments, and what is refused.

use super::cases::{FIVE, FOUR, MEDIAN};
use crate::common::{Run, pipe, run};

fn emit(options: &str, network: &str) -> Run {
    pipe(&format!("network emit - --format {options}"), network)
}

#[test]
fn the_name_and_the_comment_promise_only_what_was_verified() {
    emit("c", &run("find --n 6 --json").stdout).exits(0).prints("\nvoid sort6(int v[6])");
    emit("c", &run("find --runs 2,3 --json").stdout).prints("merge2_3(").prints("runs of 2+3");
    emit("c", "0:1,1:2").exits(0).prints("network3(").prints("does not sort").says("warning:");
    emit("c --median", MEDIAN).exits(0).prints("median9(").prints("Puts the median on channel 4");
    emit("c --top 2", MEDIAN).exits(0).prints("network9(").says("does not put the 2 largest");
    let unsorted = emit("c --median", "0:1,1:2,0:1,2:0").exits(0).prints("median3(");
    assert!(!unsorted.prints("on channel 1, for").stdout.contains("Sorts"));
    let turned = emit("c --top 2 --descending", FIVE).exits(0);
    turned.prints("top2_of5_descending(").prints("the 2 largest on channels 0 and 1");
    let descending = emit("c", "1:0").exits(0).says("see --descending");
    descending.prints("network2(").prints("greatest value first");
    emit("c --time-limit 0", FIVE).exits(0).prints("network5(").says("--time-limit");
}

#[test]
fn a_value_needs_one_rank_and_a_network_that_selects_it() {
    let median = emit("python --value --median", MEDIAN).exits(0).prints("def median9(").stdout;
    assert_eq!(median.matches("min(").count() + median.matches("max(").count(), 30);

    for (options, network, cause) in [
        ("", FIVE, "one rank"),
        ("", "0:1", "one rank"),
        ("--top 4", FIVE, "one rank"),
        ("--ranks 0,2", "0:1,1:2,0:1", "one rank"),
        ("--median", FOUR, "ranks 1 and 2"),
        ("--ranks 3", MEDIAN, "does not select rank 3"),
        ("--median --time-limit 0", MEDIAN, "--time-limit"),
    ] {
        emit(&format!("c --value {options}"), network).exits(2).says(cause);
    }
}

#[test]
fn an_option_that_does_not_fit_is_refused() {
    for (options, cause) in [
        ("rust --type u8", "--type goes with --format c,"),
        ("cpp --type int", "--type goes with --format c,"),
        ("python --inline", "--inline goes with"),
        ("c --signed", "--signed goes with --format verilog"),
        ("json --pipeline", "--pipeline goes with --format verilog"),
        ("list --value --ranks 0", "--value goes with"),
        ("json --name sort", "--name goes with"),
        ("c -o sort.png", "network draw"),
        ("json -o sort.PDF", "network draw"),
    ] {
        emit(options, FOUR).exits(2).says(cause);
    }
}

#[test]
fn names_and_types_cannot_carry_code() {
    emit("c --type uint8_t --name order", FOUR).exits(0).prints("void order(uint8_t v[4])");
    emit("c --name f();g", FOUR).exits(2).says("--name");
    emit("c --type real --name real", FOUR).exits(2).says("--name");
    for element in ["int*/", "void", "const", "a", "t0"] {
        emit(&format!("c --type {element}"), FOUR).exits(2).says("--type");
    }
}
