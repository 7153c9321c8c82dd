//! Vectors, with `--min` and `--max` and in GLSL, and devices.

use super::cases::{FIVE, MEDIAN, STRICT_C, assert_all_right, c_calls, cases, for_each};
use super::records::{self, Function, Interface};
use crate::common::Scratch;

/// Takes the medians of each lane of nine vectors of bytes, and sorts each lane of five.
const LANES: &str = r#"
    #include <stdio.h>
    #include <stdlib.h>
    #include <string.h>
    #include "median9.h"
    #include "sort5.h"
    enum { LANES = sizeof(VECTOR) };
    static int compare(const void *a, const void *b) { return *(const uint8_t *)a - *(const uint8_t *)b; }
    int main(void) {
        int wrong = 0;
        for (int round = 0; round < 100; round++) {
            uint8_t in[9][LANES], out[6][LANES], lane[9];
            VECTOR v[9];
            for (int i = 0; i < 9 * LANES; i++) in[i / LANES][i % LANES] = (uint8_t)(rand() % 6 * 51);
            memcpy(v, in, sizeof v);
            v[5] = median9(v);
            sort5(v);
            memcpy(out, v, sizeof out);
            for (int l = 0; l < LANES; l++) {
                for (int c = 0; c < 9; c++) lane[c] = in[c][l];
                qsort(lane, 5, 1, compare);
                for (int c = 0; c < 5; c++) wrong += out[c][l] != lane[c];
                qsort(lane, 9, 1, compare);
                wrong += out[5][l] != lane[4];
            }
        }
        printf("%d lanes, %d wrong", (int)LANES, wrong);
    }
"#;

fn emit_both(scratch: &Scratch, options: &str, extension: &str) {
    let emit = |rest| format!("network emit - {options} {rest}.{extension}");
    scratch.pipe(&emit("--value --median -o median9"), MEDIAN).exits(0);
    scratch.pipe(&emit("-o sort5"), FIVE).exits(0);
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::*;

    const AVX2: &str = "--type __m256i --min _mm256_min_epu8 --max _mm256_max_epu8";

    /// Runs `a.out`, under an emulator if need be.
    fn start() -> &'static str {
        if is_x86_feature_detected!("avx2") { "./a.out" } else { "qemu-x86_64 -cpu max a.out" }
    }

    #[test]
    fn c_and_cpp_take_32_medians_at_once() {
        let scratch = Scratch::new();
        scratch.write("main.c", LANES);
        for (format, cc) in
            [("c", format!("clang {STRICT_C}")), ("cpp", "g++ -Wall -Werror".into())]
        {
            emit_both(&scratch, &format!("--format {format} {AVX2}"), "h");
            let ran = scratch.shell(&format!("{cc} -mavx2 -DVECTOR=__m256i main.c; {}", start()));
            assert_eq!(ran.stdout, "32 lanes, 0 wrong");
        }
    }

    #[test]
    fn rust_takes_32_medians_at_once() {
        let scratch = Scratch::new();
        emit_both(&scratch, AVX2, "rs");
        let main = r#"
            include!("median9.rs");
            include!("sort5.rs");
            use std::{arch::x86_64::__m256i, array::from_fn, mem::transmute};
            fn main() {
                let mut state = 1_u32;
                let mut next = |_| { state = state * 75 % 65537; u8::try_from(state % 6 * 51).unwrap() };
                let bytes: [[u8; 32]; 9] = from_fn(|_| from_fn(&mut next));
                let out: [[u8; 32]; 6] = unsafe {
                    let v = transmute::<[[u8; 32]; 9], [__m256i; 9]>(bytes);
                    let mut five = from_fn(|c| v[c]);
                    sort5(&mut five);
                    transmute::<[__m256i; 6], _>(from_fn(|c| if c < 5 { five[c] } else { median9(&v) }))
                };
                let is_right = |l: &usize| {
                    let (mut lane, out) = (bytes.map(|vector| vector[*l]), out.map(|vector| vector[*l]));
                    lane[..5].sort_unstable();
                    lane[..5] == out[..5] && *lane.select_nth_unstable(4).1 == out[5]
                };
                print!("{}", (0..32).filter(is_right).count());
            }"#;
        scratch.write("main.rs", main);
        let flags = "-D warnings -D clippy::pedantic -A clippy::missing_transmute_annotations";
        let script = format!("clippy-driver --edition 2024 {flags} main.rs -o a.out; {}", start());
        assert_eq!(scratch.shell(&script).stdout, "32");
    }
}

#[test]
fn neon_takes_16_medians_at_once() {
    let scratch = Scratch::new();
    scratch.write("main.c", LANES);
    emit_both(&scratch, "--type uint8x16_t --min vminq_u8 --max vmaxq_u8", "h");
    let script = "aarch64-linux-gnu-gcc -static -DVECTOR=uint8x16_t main.c; qemu-aarch64 a.out";
    assert_eq!(scratch.shell(script).stdout, "16 lanes, 0 wrong");
}

#[test]
fn cpp_calls_the_operations_of_a_namespace_on_any_type() {
    let scratch = Scratch::new();
    let calls = c_calls(&scratch, "cpp --min std::min --max std::max", "hpp");
    let top = for_each("#include \"@name.hpp\"\n") + "#include <stdio.h>\nusing real_t = short;";
    scratch.write("main.cpp", format!("{top} int main() {{ {calls} }}"));
    assert_all_right(&scratch.shell("g++ -std=c++11 -Wall -Wextra -Werror main.cpp; ./a.out"), 0);
}

#[test]
fn glsl_passes_glslang_for_scalars_and_vectors() {
    for (version, element) in [
        ("100\nprecision mediump float;", "vec3"),
        ("120", "float"),
        ("300 es", "ivec2"),
        ("450", "uint"),
        ("450", "dvec4"),
    ] {
        let scratch = Scratch::new();
        let mut shader = format!("#version {version}\n");
        for case in cases() {
            case.emit(&scratch, &format!("glsl --type {element}"), "glsl");
            shader += &String::from_utf8(scratch.read(&case.fill("@name.glsl"))).unwrap();
        }
        let calls = for_each(&format!("{{ {element} v[@n]; @name(v); }}\n"));
        scratch.write("all.frag", format!("{shader}void main() {{\n{calls}}}\n"));
        assert_eq!(
            scratch.shell("glslangValidator all.frag").stdout.replace("all.frag", "").trim(),
            ""
        );
    }
}

/// With references for `inout`, and copies of arrays left out, the GLSL is C++.
#[test]
fn glsl_runs() {
    let scratch = Scratch::new();
    let calls = c_calls(&scratch, "glsl", "glsl");
    let read = |name: &str| String::from_utf8(scratch.read(name)).unwrap();
    let code = String::from_iter(for_each("@name.glsl\n").lines().map(read))
        .replace("(float v[", "(const float v[")
        .replace("inout float v[", "float v[")
        .replace("inout float ", "float &");
    let top = "#include <algorithm>\n#include <cstdio>\nusing std::min; using std::max; using real_t = float;";
    scratch.write("main.cpp", format!("{top}\n{code}int main() {{ {calls} }}"));
    assert_all_right(&scratch.shell("g++ main.cpp; ./a.out"), 0);
}

#[test]
fn headers_are_cuda_device_code() {
    for (options, extension) in [("--type float", "h"), ("", "cuh")] {
        let scratch = Scratch::new();
        let call = |function: &Function| {
            match function.interface {
                Interface::Keys => "@name(v);",
                Interface::Payload => "@name(v, p);",
                Interface::Indices => "@name(v, at);",
                Interface::Index => "*at += @name(v);",
            }
            .to_owned()
        };
        let mut calls = records::emit_all(&scratch, options, extension, call);
        let mut names = Vec::from_iter(records::functions().into_iter().map(|one| one.name));
        emit_both(&scratch, options, extension);
        names.extend(["sort5".into(), "median9".into()]);
        calls += "sort5(v); *v = median9(v);";
        if extension == "cuh" {
            calls += "sort5(large, [](const Large &a, const Large &b) { return a.key < b.key; });";
        }
        let includes = names.iter().map(|name| format!("#include \"{name}.{extension}\"\n"));
        let kernel = "struct Large { int key, rest[9]; };
            __attribute__((global)) void kernel(float *v, int *p, size_t *at, Large *large)";
        scratch.write("unit.cu", format!("{}{kernel} {{ {calls} }}", String::from_iter(includes)));
        let flags = "-std=c++11 -nocudainc -nocudalib --cuda-device-only --cuda-gpu-arch=sm_70";
        let ptx = scratch.shell(&format!("clang++ {flags} -Wall -Werror -O1 -S unit.cu -o -"));
        assert!(!ptx.prints(".entry").prints("selp.f32").stdout.contains(".extern .func"));
    }
}
