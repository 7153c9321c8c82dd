//! C++, under GCC and Clang.

use super::c::SPECIAL_VALUES;
use super::cases::{FIVE, assert_all_right, c_calls, for_each};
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

fn with_headers() -> Scratch {
    let scratch = Scratch::new();
    scratch.pipe("network emit - --format cpp -o sort5.hpp", FIVE).exits(0);
    scratch.pipe("network emit - --format cpp --value --median -o median5.hpp", FIVE).exits(0);
    scratch
}

#[test]
fn records_sort_by_key_and_need_not_be_copied() {
    let scratch = with_headers();
    scratch.write("main.cpp", include_str!("records.cpp"));
    let ran = scratch.shell(&format!("clang++ -std=c++11 {STRICT} main.cpp; ./a.out"));
    assert_eq!(ran.stdout, "3125 inputs");
    scratch.shell(&format!("g++ -std=c++11 {STRICT} -fsyntax-only main.cpp"));
}

#[test]
fn nan_and_the_two_zeros_lose_no_value() {
    let scratch = with_headers();
    scratch.write("main.cpp", SPECIAL_VALUES);
    let ran = scratch.shell("g++ -std=c++11 -O2 -include sort5.hpp main.cpp; ./a.out");
    assert_eq!(ran.stdout, "3125");
}

#[test]
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
fn numbers_and_small_records_make_no_jump() {
    let scratch = with_headers();
    let functions = [
        ("float", "sort5(v)", Some(18)),
        ("double", "sort5(v, std::greater<double>())", Some(18)),
        ("float", "sort5(v, std::less<>())", Some(18)),
        ("int", "sort5(v)", None),
        ("bool", "sort5(v)", None),
        ("long double", "sort5(v)", None),
        ("float", "sort5(v, [](float a, float b) { return a * a < b * b; })", None),
        ("int", "sort5(v, [](int a, int b) { return a % 8 < b % 8; })", None),
        ("Record", "sort5(v, [](Record a, Record b) { return a.key < b.key; })", None),
        ("float", "*v = median5(v)", None),
        ("short", "*v = median5(v)", None),
        ("bool", "*v = median5(v)", None),
        ("float", "*v = median5(v, [](float a, float b) { return a * a < b * b; })", None),
    ];
    let mut unit = "#include \"sort5.hpp\"\n#include \"median5.hpp\"
        struct Record { float key; int payload; };\n"
        .to_owned();
    for (index, (element, call, _)) in functions.iter().enumerate() {
        unit += &format!("extern \"C\" void f{index}({element} *v) {{ {call}; }}\n");
    }
    scratch.write("unit.cpp", unit);
    for cxx in ["g++", "clang++"] {
        let assembly = scratch.shell(&format!("{cxx} -std=c++14 -O2 {STRICT} -S unit.cpp -o -"));
        for (index, (.., extrema)) in functions.iter().enumerate() {
            super::assert_straight(&assembly.stdout, &format!("f{index}"), *extrema);
        }
    }
}
