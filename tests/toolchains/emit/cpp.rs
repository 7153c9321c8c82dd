//! C++, under GCC and Clang.

use super::cases::{FIVE, assert_all_right, c_calls, for_each};
use super::records;
use crate::common::Scratch;

const STRICT: &str = "-Wall -Wextra -pedantic -Wshadow -Wconversion -Werror";

#[test]
fn headers_run_when_included_twice_and_side_by_side() {
    let scratch = Scratch::new();
    let calls = c_calls(&scratch, "cpp", "hpp");
    let includes = for_each("#include \"@name.hpp\"\n").repeat(2);
    let main =
        format!("{includes}#include <stdio.h>\nusing real_t = float;\nint main() {{ {calls} }}");
    scratch.write("main.cpp", main);
    assert_all_right(&scratch.shell(&format!("g++ -std=c++11 {STRICT} main.cpp; ./a.out")), 0);
}

#[test]
fn payloads_and_positions_run() {
    let scratch = Scratch::new();
    records::write_c(&scratch, "", "hpp");
    for build in ["g++ -DKEY=float -DLOAD=int", "clang++ -DKEY=double -DLOAD=float"] {
        let script = format!("{build} -std=c++11 {STRICT} -x c++ main.c; ./a.out < inputs");
        records::assert_all_right(&scratch, &script, true);
    }
}

#[test]
fn records_sort_by_key_and_need_not_be_copied() {
    let scratch = Scratch::new();
    let forms = ["", "--value --median", "--payload", "--stable --payload", "--stable --indices"];
    let emit =
        |form| scratch.pipe(&format!("network emit - --format cpp {form}"), FIVE).exits(0).bytes;
    scratch.write("all.hpp", forms.map(emit).concat());
    scratch.write("main.cpp", include_str!("records.cpp"));
    let ran = scratch.shell(&format!("clang++ -std=c++11 {STRICT} main.cpp; ./a.out"));
    assert_eq!(ran.stdout, "3125 inputs");
    scratch.shell(&format!("g++ -std=c++11 {STRICT} -fsyntax-only main.cpp"));
}

#[test]
#[cfg(target_arch = "x86_64")]
fn a_value_is_called_through_a_pointer_and_for_another_processor() {
    let scratch = Scratch::new();
    scratch.pipe("network emit - --format cpp --value --median -o median5.hpp", FIVE).exits(0);
    let unit = r#"#include "median5.hpp"
        static int apply(int (*f)(const int *, std::less<int>), const int *v) { return f(v, {}); }
        int through(const int *v) { return apply(median5<const int *>, v); }
        __attribute__((target("arch=haswell"))) int other(const int *v) { return median5(v); }"#;
    scratch.write("unit.cpp", unit);
    scratch.shell("g++ -O1 -c unit.cpp; clang++ -O1 -c unit.cpp");
}
