//! C and Rust are compiled and run.

use super::cases::{FOUR, STRICT_C, assert_all_right, c_calls, for_each, write_rust};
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
