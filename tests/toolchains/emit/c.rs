//! C, under GCC and Clang.

use super::cases::{FIVE, STRICT_C, assert_all_right, c_calls, for_each};
use crate::common::Scratch;

const COMPILERS: [&str; 2] = ["gcc", "clang"];

#[test]
fn headers_run_when_included_twice_side_by_side_and_in_two_units() {
    let scratch = Scratch::new();
    let calls = c_calls(&scratch, "c --type real_t", "h");
    let includes = for_each("#include \"@name.h\"\n").repeat(2);
    let top = format!("#include <stdio.h>\ntypedef TYPE real_t;\n{includes}");
    scratch.write("main.c", format!("{top}int main(void) {{ {calls} }}\n"));
    scratch.write("other.c", format!("{top}void other(real_t *v) {{ net0(v); }}\n"));
    for build in ["gcc -O2 -DTYPE=float", "gcc -O0 -DTYPE=short", "clang -O1 -DTYPE=double"] {
        assert_all_right(&scratch.shell(&format!("{build} {STRICT_C} main.c other.c; ./a.out")), 0);
    }
    scratch.shell("g++ -DTYPE=float -Wall -Wextra -pedantic -fsyntax-only -x c++ other.c");
}

/// Tries `sort5` on every array of NaN, both zeros, 1 and minus infinity, in C or C++.
pub const SPECIAL_VALUES: &str = r#"
    #include <math.h>
    #include <stdio.h>
    #include <string.h>
    int main(void) {
        const float special[] = {NAN, 0.0f, -0.0f, 1.0f, -INFINITY};
        int kept = 0;
        for (int input = 0; input < 3125; input++) {
            float v[5];
            int missing[5] = {0}, right = 1;
            for (int c = 0, rest = input; c < 5; c++, rest /= 5) {
                v[c] = special[rest % 5];
                missing[rest % 5]++;
            }
            sort5(v);
            for (int k = 0; k < 5; k++) {
                for (int c = 0; c < 5; c++) missing[k] -= !memcmp(v + c, special + k, sizeof *v);
                right &= !missing[k];
            }
            kept += right;
        }
        printf("%d", kept);
    }"#;

#[test]
fn nan_and_the_two_zeros_lose_no_value() {
    let scratch = Scratch::new();
    scratch.pipe("network emit - --format c --type float -o sort5.h", FIVE).exits(0);
    scratch.write("main.c", SPECIAL_VALUES);
    for cc in COMPILERS {
        let ran = scratch.shell(&format!("{cc} -O2 -include sort5.h main.c; ./a.out"));
        assert_eq!(ran.stdout, "3125", "{cc}");
    }
}

#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
mod assembly {
    use super::super::cases::MEDIAN;
    use super::super::{assert_straight, instructions};
    use super::*;

    #[test]
    fn no_type_makes_a_jump_and_floats_take_minima_and_maxima() {
        let scratch = Scratch::new();
        let mut unit = "typedef float real_t; typedef long double wide_t; typedef _Bool flag_t;
            typedef double integer; typedef unsigned char floaty; enum colour { RED, GREEN };\n"
            .to_owned();
        let floats = ["float", "double", "real_t", "integer"];
        let others = ["int", "bool", "uint8_t", "unsigned long long", "long double", "wide_t"];
        let types = [&floats[..], &others, &["flag_t", "floaty", "enum colour"]].concat();
        let mut functions = Vec::new();
        for element in types {
            for (network, options, extrema) in
                [("0:1", "", 2), (FIVE, "", 18), (MEDIAN, "--value --median", 30)]
            {
                let name = format!("f{}", functions.len());
                let emit = format!("network emit - --format c --name {name} {options} --type");
                let emitted =
                    crate::common::Run::of(scratch.command(&emit).arg(element), network.as_bytes());
                unit += &emitted.exits(0).stdout;
                functions.push((name, floats.contains(&element).then_some(extrema)));
            }
        }
        scratch.write("unit.c", unit);
        // Left to itself, GCC makes one of two equal functions a jump to the other.
        for cc in ["gcc -fno-ipa-icf", "clang"] {
            let assembly = scratch.shell(&format!("{cc} -O2 {STRICT_C} -S unit.c -o -")).stdout;
            functions.iter().for_each(|(name, extrema)| assert_straight(&assembly, name, *extrema));
        }
    }

    #[test]
    fn a_loop_of_medians_is_vectorised() {
        let scratch = Scratch::new();
        let filter = crate::common::checkout("benches/emitted/filter.c");
        scratch.write("filter.c", std::fs::read(filter).unwrap());
        for (pixel, form, packed) in [("uint8_t", "--inline", "pminub"), ("float", "", "minps")] {
            let emit = format!("network emit - --format c --value --median --type {pixel} {form}");
            scratch.write("median9.h", scratch.pipe(&emit, MEDIAN).exits(0).bytes);
            for cc in COMPILERS {
                let assembly = scratch.shell(&format!("{cc} -O3 -DPIXEL={pixel} -S filter.c -o -"));
                assert!(instructions(&assembly.stdout, "filter").contains(&packed), "{cc} {pixel}");
            }
        }
    }
}
