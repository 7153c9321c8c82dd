//! C, under GCC and Clang.

use super::cases::{FIVE, STRICT_C, assert_all_right, c_calls, for_each};
use super::records;
use crate::common::Scratch;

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

#[test]
fn records_run_under_clang_and_on_aarch64() {
    for (key, load, script) in [
        ("int", "int", "clang -O1 @flags; ./a.out"),
        ("double", "float", "aarch64-linux-gnu-gcc -static -O1 @flags; qemu-aarch64 a.out"),
    ] {
        let scratch = Scratch::new();
        records::write_c(&scratch, &format!("--type {key} --payload-type {load}"), "h");
        let script =
            script.replace("@flags", &format!("{STRICT_C} -DKEY={key} -DLOAD={load} main.c"));
        records::assert_all_right(&scratch, &format!("{script} < inputs"), key != "int");
    }
}

#[test]
fn values_of_floats_run_on_aarch64() {
    for (format, cc) in [("c --type float", "gcc"), ("cpp", "g++")] {
        let scratch = Scratch::new();
        let calls = c_calls(&scratch, format, "h");
        let top = for_each("#include \"@name.h\"\n") + "#include <stdio.h>\ntypedef float real_t;";
        scratch.write("main.c", format!("{top} int main(void) {{ {calls} }}\n"));
        let script = format!("aarch64-linux-gnu-{cc} -static main.c; qemu-aarch64 a.out");
        assert_all_right(&scratch.shell(&script), 0);
    }
}

/// In C and in C++. With `-ffast-math` a program starts by setting the processor to flush denormals.
#[test]
fn floats_keep_their_bits() {
    let scratch = Scratch::new();
    scratch.write("main.c", include_str!("../../cli/emit/bits.c"));
    let (native, far) = ("; ./a.out", "-static; qemu-aarch64 a.out");
    for (format, cc, flags, start) in [
        ("c", "clang", "", native),
        ("c", "clang", "-ffast-math", native),
        ("c", "gcc", "-ffast-math -fno-finite-math-only", native),
        ("c", "clang", "-ffast-math -fno-finite-math-only -DSNSEARCH_KEEP_BITS", native),
        ("c", "aarch64-linux-gnu-gcc", "", far),
        ("c", "aarch64-linux-gnu-gcc", "-ffast-math", far),
        ("c", "clang --target=aarch64-linux-gnu", "-ffast-math", far),
        ("cpp", "g++", "", native),
        ("cpp", "g++", "-ffast-math", native),
        ("cpp", "clang++ -x c++", "-ffast-math", native),
        ("cpp", "aarch64-linux-gnu-g++", "-ffast-math", far),
    ] {
        let element = if format == "c" { "--type float" } else { "" };
        scratch
            .pipe(&format!("network emit - --format {format} {element} -o sort5.h"), FIVE)
            .exits(0);
        let nan = if flags.is_empty() { "" } else { "-DWITHOUT_NAN" };
        let ran = scratch.shell(&format!("{cc} -O2 {flags} {nan} main.c {start}"));
        assert_eq!(ran.stdout, "3125", "{cc} {flags}");
    }
}
