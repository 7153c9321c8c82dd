//! Names, comments, and what is refused.

use super::cases::{FIVE, FOUR, MEDIAN};
use crate::common::{Run, Scratch, pipe, run};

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
fn the_usual_name_tells_the_interface() {
    for (options, start) in [
        ("--stable --payload", "void sort4_stable_payload(int v[4], int p[4])"),
        (
            "--indices --descending",
            "void sort4_descending_indices(const int v[4], size_t indices[4])",
        ),
        ("--value --indices --top 1", "size_t max_of4_index(const int v[4])"),
    ] {
        emit(&format!("c {options}"), FOUR).exits(0).prints(start);
    }
}

#[test]
fn every_command_reports_the_smallest_values_as_those() {
    let scratch = Scratch::new();
    for (n, k) in [(6, 3), (6, 4), (6, 5)] {
        scratch.run(&format!("certify --n {n} --bottom {k} -o {k}.cert")).exits(0);
        for command in [
            format!("find --n {n}"),
            format!("network build --n {n} --trials 1"),
            format!("network improve {k}.cert --trials 1"),
            format!("network verify {k}.cert"),
            format!("network verify {k}.cert --json"),
            format!("network emit {k}.cert --format c"),
        ] {
            let ran = scratch.run(&format!("{command} --bottom {k}")).exits(0);
            let ran = ran.prints(&format!("the {k} smallest on channels 0 to {}", k - 1));
            assert!(!ran.stdout.contains("largest"), "{command}: {}", ran.stdout);
        }
    }
    // A certificate has only the cut.
    scratch.run("check 3.cert").exits(0).prints("the 3 smallest").prints("the 3 largest");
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
        ("rust --type u8", "--type only with --min and --max"),
        ("cpp --type int", "--type only with --min and --max"),
        ("python --type int", "--type goes with --format c|"),
        ("glsl --payload", "--payload goes with"),
        ("json --indices", "--indices goes with"),
        ("list --stable", "--stable goes with"),
        ("cpp --payload-type int", "--payload-type goes with --format c,"),
        ("verilog --min lo --max hi", "--min goes with --format c|cpp|rust,"),
        ("c --min lo", "--min and --max go together"),
        ("python --max hi", "--min and --max go together"),
        ("rust --min lo --max hi", "need --type"),
        ("c --min lo --max hi --stable", "which key moved"),
        ("c --indices --payload", "look that up"),
        ("c --value --ranks 1 --payload-type long", "--value --indices"),
        ("c --value --ranks 1 --stable", "only with --indices"),
        ("c --type __m256i", "--min and --max"),
        ("c --type float32x4_t", "--min and --max"),
        ("glsl --type bvec3", "`bvec3` does not fit"),
        ("python --inline", "--inline goes with"),
        ("c --signed", "--signed goes with --format verilog"),
        ("json --pipeline", "--pipeline goes with --format verilog"),
        ("list --value --ranks 0", "--value goes with"),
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
    for element in ["int*/", "void", "const", "std::size_t"] {
        emit(&format!("c --type {element}"), FOUR).exits(2).says("--type");
        emit(&format!("c --payload-type {element}"), FOUR).exits(2).says("--payload-type");
    }
    for format in ["c", "cpp", "rust --type u8"] {
        for name in
            ["f(a);g", "a.b", "f<int>", "::", "x::", "f!", "é", "return", "a", "t1", "hi", "own"]
        {
            let options = format!("{format} --name own --min {name} --max hi");
            emit(&options, FOUR).exits(2).says(&format!("--min {name:?}"));
        }
    }
    emit("c --min std::min --max std::max", FOUR).exits(2).says("--min");
}

#[test]
fn every_name_is_taken_with_a_warning_if_it_may_clash() {
    for (format, name, cause) in [
        ("c", "index", "the library of C"),
        ("c", "gamma", "the library of C"),
        ("c", "int", "a keyword"),
        ("c --inline", "class", "taken in C++"),
        ("c --type real", "real", "taken by the type"),
        ("rust", "main", "where a program starts"),
        ("python", "lambda", "a keyword"),
        ("verilog", "priority", "SystemVerilog"),
        ("glsl", "filter", "taken in GLSL"),
    ] {
        let ran =
            emit(&format!("{format} --name {name}"), FOUR).exits(0).prints(&format!(" {name}"));
        ran.says(&format!("warning: --name {name}:")).says(cause);
    }
    emit("c --type t0", FOUR).exits(0).says("warning: --type t0:");
    assert_eq!(emit("c --name sorter --type x", FOUR).exits(0).stderr, "");
    for format in ["json", "list"] {
        let named = emit(&format!("{format} --name index"), FOUR).exits(0);
        assert_eq!((named.stdout, named.stderr), (emit(format, FOUR).stdout, String::new()));
    }
}

#[test]
fn the_name_of_the_output_tells_the_format() {
    let scratch = Scratch::new();
    for (file, format) in [
        ("a.c", "c"),
        ("a.h", "c --inline"),
        ("a.hpp", "cpp"),
        ("a.cuh", "cpp"),
        ("a.rs", "rust"),
        ("A.PY", "python"),
        ("a.sv", "verilog"),
        ("a.glsl", "glsl"),
        ("a.json", "json"),
        ("a.txt", "list"),
        ("a.v --format rust", "rust"),
        ("b.cuh --format c", "c --inline"),
    ] {
        scratch.pipe(&format!("network emit - -o {file}"), FOUR).exits(0);
        assert_eq!(
            scratch.read(file.split(' ').next().unwrap()),
            emit(format, FOUR).bytes,
            "{file}"
        );
    }
    for output in ["", "-o sorter", "-o sorter.go"] {
        scratch.pipe(&format!("network emit - {output}"), FOUR).exits(2).says("give --format");
    }
    assert!(!scratch.path("sorter").exists());
}
