//! C and Rust are compiled and run.

use super::cases::{FIVE, FOUR, MEDIAN, STRICT_C, assert_all_right, c_calls, for_each, write_rust};
use super::records;
use crate::common::Scratch;

#[test]
fn c_runs() {
    let scratch = Scratch::new();
    let calls = c_calls(&scratch, "c --type real_t", "h");
    let includes = for_each("#include \"@name.h\"\n");
    let top = format!("#include <stdio.h>\ntypedef float real_t;\n{includes}");
    scratch.write("main.c", format!("{top}int main(void) {{ {calls} }}\n"));
    assert_all_right(&scratch.shell(&format!("cc -O1 {STRICT_C} main.c; ./a.out")), 0);
}

#[test]
fn a_source_file_is_a_unit_of_its_own() {
    let scratch = Scratch::new();
    scratch.pipe("network emit - --format c -o sort.c", FOUR).exits(0);
    scratch
        .pipe("network emit - --format c --type bool --value --ranks 2 -o rank.c", FOUR)
        .exits(0);
    let main = r#"
        #include <stdio.h>
        void sort4(int v[4]);
        _Bool rank2_of4(const _Bool v[4]);
        int main(void) {
            int v[] = {3, -1, 9, 0};
            sort4(v);
            printf("%d %d %d %d %d", v[0], v[1], v[2], v[3], rank2_of4((_Bool[]){1, 0, 1, 0}));
        }"#;
    scratch.write("main.c", main);
    let ran = scratch.shell(&format!("cc {STRICT_C} main.c sort.c rank.c; ./a.out"));
    assert_eq!(ran.stdout, "-1 0 3 9 1");
}

#[test]
fn of_two_headers_with_one_name_neither_is_left_out() {
    let scratch = Scratch::new();
    scratch.pipe("network emit - --format c --inline -o a", FOUR).exits(0);
    scratch.pipe("network emit - --format c --inline --type float -o b", FOUR).exits(0);
    scratch.shell("! cat a b | cc -fsyntax-only -x c - 2>&1").prints("conflicting types");
}

#[test]
fn rust_runs_under_include() {
    let scratch = Scratch::new();
    write_rust(&scratch);
    assert_all_right(&scratch.shell("rustc --edition 2021 -D warnings main.rs; ./main"), 0);
}

#[test]
fn payloads_and_positions_run_in_c_and_rust() {
    let scratch = Scratch::new();
    records::write_c(&scratch, "--type float --payload-type short", "h");
    let script = format!("cc -O1 {STRICT_C} -DKEY=float -DLOAD=short main.c; ./a.out < inputs");
    records::assert_all_right(&scratch, &script, true);
    records::write_rust(&scratch);
    let script = "rustc --edition 2021 -D warnings main.rs; ./main < inputs";
    records::assert_all_right(&scratch, script, true);
}

#[test]
fn the_operations_of_the_caller_may_be_macros_or_paths() {
    let scratch = Scratch::new();
    let calls = c_calls(&scratch, "c --type real_t --min min --max max", "h");
    let top = "#include <stdio.h>\ntypedef long real_t;
        #define min(x, y) ((x) < (y) ? (x) : (y))\n#define max(x, y) ((x) < (y) ? (y) : (x))\n";
    let includes = for_each("#include \"@name.h\"\n");
    scratch.write("main.c", format!("{top}{includes}int main(void) {{ {calls} }}\n"));
    assert_all_right(&scratch.shell(&format!("cc {STRICT_C} main.c; ./a.out")), 0);

    write_rust(&scratch);
    for case in super::cases::cases() {
        case.emit(&scratch, "rust --type f64 --min f64::min --max f64::max", "rs");
    }
    assert_all_right(&scratch.shell("rustc --edition 2021 -D warnings main.rs; ./main"), 0);
}

#[test]
fn a_value_is_called_through_a_pointer_and_for_another_processor() {
    let scratch = Scratch::new();
    let unit = r#"#include "median9.h"
        static uint8_t apply(uint8_t (*f)(const uint8_t *), const uint8_t *v) { return f(v); }
        uint8_t through(const uint8_t *v) { return apply(median9, v); }
        #if defined(__x86_64__)
        __attribute__((target("arch=haswell")))
        #endif
        uint8_t other(const uint8_t *v) { return median9(v); }
    "#;
    scratch.write("unit.c", unit);
    for form in ["--inline", ""] {
        let emit = format!("network emit - --format c --value --median --type uint8_t {form}");
        scratch.write("median9.h", scratch.pipe(&emit, MEDIAN).exits(0).bytes);
        scratch.shell("cc -O1 -c unit.c; cc -O2 -c unit.c");
    }
}

#[test]
fn floats_keep_their_bits_with_nan_and_under_fast_math() {
    let scratch = Scratch::new();
    scratch.pipe("network emit - --type float -o sort5.h", FIVE).exits(0);
    scratch.write("main.c", include_str!("bits.c"));
    for flags in ["", "-ffast-math -DWITHOUT_NAN"] {
        assert_eq!(
            scratch.shell(&format!("cc -O2 {flags} main.c; ./a.out")).stdout,
            "3125",
            "{flags}"
        );
    }
}
