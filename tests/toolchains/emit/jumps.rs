//! The assembly of C and C++ for x86-64 and aarch64, under GCC and Clang.

use super::cases::{FIVE, MEDIAN, STRICT_C};
use crate::common::{Run, Scratch, checkout};

/// Left to itself, GCC makes one of two equal functions a jump to the other.
const COMPILERS: [&str; 4] = [
    "gcc -fno-ipa-icf",
    "clang",
    "aarch64-linux-gnu-gcc -fno-ipa-icf",
    "clang --target=aarch64-linux-gnu",
];

/// The names of the instructions of some assembly.
fn instructions(assembly: &str) -> impl Iterator<Item = &str> {
    assembly.lines().filter_map(|line| line.strip_prefix('\t')?.split_whitespace().next())
}

fn body<'a>(assembly: &'a str, function: &str) -> &'a str {
    let (_, body) = assembly.split_once(&format!("\n{function}:")).expect(function);
    body.split(".cfi_endproc").next().unwrap()
}

fn is_jump(instruction: &str) -> bool {
    let conditions = "eq ne cs hs cc lo mi pl vs vc hi ls ge lt gt le";
    let branch = instruction.strip_prefix('b').map(|rest| rest.trim_start_matches('.'));
    branch.is_some_and(|rest| conditions.split(' ').chain(["", "l"]).any(|one| one == rest))
        || ["j", "call", "cbz", "cbnz", "tbz", "tbnz"].iter().any(|s| instruction.starts_with(s))
}

/// The function neither jumps nor calls, and on x86-64 takes just so many minima and maxima of floats.
#[track_caller]
fn assert_straight(cc: &str, assembly: &str, function: &str, extrema: Option<usize>) {
    let all = Vec::from_iter(instructions(body(assembly, function)));
    assert!(!all.iter().any(|name| is_jump(name)), "{cc}, {function}: {all:?}");
    let count =
        all.iter().filter(|name| name.starts_with("min") || name.starts_with("max")).count();
    assert!(
        cc.contains("aarch64") || extrema.is_none_or(|so| so == count),
        "{cc}, {function}: {all:?}"
    );
}

#[test]
fn in_c_no_number_makes_a_jump_and_floats_take_minima_and_maxima() {
    let scratch = Scratch::new();
    let mut unit = "typedef float real_t; typedef long double wide_t; typedef _Bool flag_t;
        typedef double integer; typedef unsigned char floaty; enum colour { RED, GREEN };
        struct pair { int x, y; };\n"
        .to_owned();
    let floats = ["float", "double", "real_t", "integer"];
    let others = ["int", "bool", "uint8_t", "unsigned long long", "long double", "wide_t"];
    let types = [&floats[..], &others, &["flag_t", "floaty", "enum colour"]].concat();
    let mut functions = Vec::new();
    for (index, element) in types.iter().enumerate() {
        let payloads = ["int", "float", "real_t", "uint8_t", "struct pair", "bool", "double"];
        let payload = payloads[index % payloads.len()];
        for (network, options, extrema) in [
            ("0:1", vec![], Some(2)),
            (FIVE, vec![], Some(18)),
            (MEDIAN, vec!["--value", "--median"], Some(30)),
            (FIVE, vec!["--payload-type", payload], None),
            (FIVE, vec!["--indices"], None),
            (FIVE, vec!["--stable", "--payload-type", payload], None),
        ] {
            let name = format!("f{}", functions.len());
            let mut emit =
                scratch.command(&format!("network emit - --format c --name {name} --type"));
            unit += &Run::of(emit.arg(element).args(&options), network.as_bytes()).exits(0).stdout;
            // On aarch64 software compares a long double, and GCC cannot be told of `fmin` for a typedef.
            let is_excused = ["long double", "wide_t"].contains(element)
                || options.contains(&"--value") && floats[2..].contains(element);
            functions.push((name, extrema.filter(|_| floats.contains(element)), is_excused));
        }
    }
    scratch.write("unit.c", unit);
    for cc in COMPILERS {
        let assembly = scratch.shell(&format!("{cc} -O2 {STRICT_C} -S unit.c -o -")).stdout;
        for (name, extrema, is_excused) in &functions {
            if !(*is_excused && cc.contains("aarch64")) {
                assert_straight(cc, &assembly, name, *extrema);
            }
        }
    }
}

#[test]
fn in_cpp_numbers_and_small_records_make_no_jump() {
    let scratch = Scratch::new();
    let mut unit = "struct Record { float key; int payload; };\n".to_owned();
    for options in ["", "--value --median", "--payload", "--indices", "--stable --payload"] {
        unit +=
            &scratch.pipe(&format!("network emit - --format cpp {options}"), FIVE).exits(0).stdout;
    }
    let functions = [
        ("float", "sort5(v)", Some(18)),
        ("double", "sort5(v, std::greater<double>())", Some(18)),
        ("float", "sort5(v, std::less<>())", Some(18)),
        ("int", "sort5(v)", None),
        ("bool", "sort5(v)", None),
        ("Wide", "sort5(v)", None),
        ("float", "sort5(v, [](float a, float b) { return a * a < b * b; })", None),
        ("int", "sort5(v, [](int a, int b) { return a % 8 < b % 8; })", None),
        ("Record", "sort5(v, [](Record a, Record b) { return a.key < b.key; })", None),
        ("float", "*v = median5(v)", None),
        ("double", "*v = median5(v, std::greater<double>())", None),
        ("short", "*v = median5(v)", None),
        ("bool", "*v = median5(v)", None),
        ("float", "*v = median5(v, [](float a, float b) { return a * a < b * b; })", None),
        ("int", "sort5_payload(v, static_cast<int *>(p))", None),
        ("int", "sort5_payload(v, static_cast<float *>(p))", None),
        ("float", "sort5_payload(v, static_cast<char **>(p))", Some(18)),
        ("double", "sort5_payload(v, static_cast<Record *>(p))", None),
        ("float", "sort5_indices(v, static_cast<unsigned char *>(p))", None),
        ("long", "sort5_stable_payload(v, static_cast<double *>(p))", None),
    ];
    unit += "#ifdef __aarch64__\nusing Wide = long;\n#else\nusing Wide = long double;\n#endif\n";
    for (index, (element, call, _)) in functions.iter().enumerate() {
        unit +=
            &format!("extern \"C\" void f{index}({element} *v, void *p) {{ (void)p; {call}; }}\n");
    }
    scratch.write("unit.cpp", unit);
    for cc in COMPILERS {
        let flags = "-std=c++14 -O2 -Wall -Wextra -pedantic -Wshadow -Wconversion -Werror";
        let assembly = scratch.shell(&format!("{cc} {flags} -S unit.cpp -o -")).stdout;
        for (index, (.., extrema)) in functions.iter().enumerate() {
            // A template that is not inlined is one jump away.
            let own = format!("f{index}");
            let called =
                body(&assembly, &own).split_whitespace().find(|word| word.starts_with("_Z"));
            let is_far =
                instructions(body(&assembly, &own)).filter(|name| !name.starts_with('.')).count()
                    < 9;
            let function =
                called.filter(|_| is_far).map_or(&*own, |name| name.trim_end_matches("@PLT"));
            assert_straight(cc, &assembly, function, *extrema);
        }
    }
}

#[test]
fn a_loop_of_medians_is_vectorised() {
    let scratch = Scratch::new();
    scratch.write("filter.c", std::fs::read(checkout("benches/emitted/filter.c")).unwrap());
    for (pixel, form, packed) in
        [("uint8_t", "--inline", ["pminub", ".16b"]), ("float", "", ["minps", ".4s"])]
    {
        let emit = format!("network emit - --format c --value --median --type {pixel} {form}");
        scratch.write(
            "median.h",
            scratch.pipe(&format!("{emit} --name median"), MEDIAN).exits(0).bytes,
        );
        for cc in COMPILERS {
            let assembly =
                scratch.shell(&format!("{cc} -O3 -DK=3 -DPIXEL={pixel} -S filter.c -o -"));
            let packed = packed[usize::from(cc.contains("aarch64"))];
            assert!(body(&assembly.stdout, "filter").contains(packed), "{cc} {pixel}");
        }
    }
}

#[test]
fn a_large_network_leaves_no_call() {
    let scratch = Scratch::new();
    let layer = |layer: usize| (layer % 2..23).step_by(2).map(|c| format!("{c}:{},", c + 1));
    let network = String::from_iter((0..24).flat_map(layer));
    let caller = "template void sort24_payload(float *, int *, std::less<float>);
        template void sort24_payload(int *, int *, std::less<int>);";
    for (options, file, more) in [("--stable", "unit.c", ""), ("--payload", "unit.cpp", caller)] {
        scratch.pipe(&format!("network emit - {options} -o {file}"), &network).exits(0);
        let assembly =
            scratch.shell(&format!("echo '{more}' >> {file}; gcc -O2 -S {file} -o -")).stdout;
        assert!(assembly.lines().count() > 1000 && !instructions(&assembly).any(is_jump), "{file}");
    }
}
