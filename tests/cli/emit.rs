//! `network emit`: the code is compiled and run on all 0/1 inputs, and the data is read back.

use std::process::Command;

use crate::common::{Run, Scratch, pipe, run};
use crate::network::{FOUR, list, output_of, pairs};

/// Sorting networks of three widths, and one that has reversed comparators and does not sort.
fn networks() -> Vec<(usize, Vec<(usize, usize)>)> {
    let seven = pairs(&run("find --n 7 --json").exits(0).json()["network"]);
    vec![(1, vec![]), (2, vec![(0, 1)]), (7, seven), (6, vec![(3, 0), (1, 4), (4, 2), (0, 1)])]
}

/// Emits each network as `net` into `file`, and runs `script`, which builds a program from that and
/// from `harness` with `@N` filled in. The program prints the output for each input in turn, both
/// as numbers with channel c at bit c.
fn assert_runs(format: &str, file: &str, harness: &str, script: &str) {
    for (n, comparators) in networks() {
        let scratch = Scratch::new();
        let emit = format!("network emit - --channels {n} --format {format} --name net -o {file}");
        scratch.pipe(&emit, format!("[{}]", list(&comparators))).exits(0);
        scratch.write("harness", harness.replace("@N", &n.to_string()));
        let mut shell = Command::new("sh");
        let ran = Run::of(shell.args(["-c", script]).current_dir(scratch.path("")), &[]).exits(0);
        let expected = (0..1 << n).map(|input: u32| {
            let output = output_of(&comparators, (0..n).map(|c| (input >> c & 1) as u8).collect());
            format!("{}\n", output.iter().rfold(0, |number, &bit| 2 * number + u32::from(bit)))
        });
        assert_eq!(ran.stdout, String::from_iter(expected), "{format}: {comparators:?}");
    }
}

#[test]
fn c_runs() {
    let harness = r#"
        #include <stdio.h>
        #include "net.c"
        int main(void) {
            for (int input = 0; input < 1 << @N; input++) {
                int v[@N];
                int output = 0;
                for (int c = 0; c < @N; c++) v[c] = input >> c & 1 ? 1000 : -7;
                net(v);
                for (int c = 0; c < @N; c++) output |= (v[c] == 1000) << c;
                printf("%d\n", output);
            }
        }"#;
    let script = "cc -std=c99 -Wall -Wextra -pedantic -Werror -x c harness -o net && ./net";
    assert_runs("c", "net.c", harness, script);
    assert_runs("c --type double", "net.c", &harness.replace("int v[", "double v["), script);
}

#[test]
#[cfg(target_arch = "x86_64")]
fn c_compiles_to_no_jumps() {
    for element in ["int", "uint8_t", "int64_t", "float", "double"] {
        let code = pipe(&format!("network emit - --format c --type {element}"), FOUR).exits(0);
        let arguments = ["-O2", "-S", "-x", "c", "-", "-o", "-"];
        let assembly = Run::of(Command::new("cc").args(arguments), &code.bytes).exits(0);
        assert!(!assembly.prints("sort4").stdout.contains("\tj"), "{element}");
    }
}

#[test]
fn rust_runs() {
    let harness = r#"
        include!("net.rs");
        fn main() {
            for input in 0..1 << @N {
                let mut v: [f64; @N] = std::array::from_fn(|c| f64::from(input >> c & 1));
                net(&mut v);
                println!("{}", v.iter().rfold(0.0, |output, bit| 2.0 * output + bit));
            }
        }"#;
    assert_runs("rust", "net.rs", harness, "rustc -D warnings harness -o net && ./net");
}

#[test]
fn python_runs() {
    let harness = "from net import net
for number in range(1 << @N):
    print(sum(bit << c for c, bit in enumerate(net([number >> c & 1 for c in range(@N)]))))
";
    assert_runs("python", "net.py", harness, "python3 harness");
}

#[test]
#[ignore = "needs Icarus Verilog"]
fn conformance_of_verilog() {
    let harness = r#"
        module test;
            reg [4*@N-1:0] in;
            wire [4*@N-1:0] out;
            integer number, c, result;
            net #(.WIDTH(4)) network(.data_in(in), .data_out(out));
            initial for (number = 0; number < 1 << @N; number = number + 1) begin
                for (c = 0; c < @N; c = c + 1) in[4*c +: 4] = number[c] ? 9 : 6;
                #1 result = 0;
                for (c = 0; c < @N; c = c + 1) result[c] = out[4*c +: 4] == 9;
                $display("%0d", result);
            end
        endmodule"#;
    assert_runs("verilog", "net.v", harness, "iverilog -g2001 -o net net.v harness && vvp net");
}

#[test]
fn data_is_read_back_unchanged() {
    for (n, comparators) in networks().into_iter().chain([(5, vec![(1, 2), (3, 4)])]) {
        let text = format!("# channels: {n}\n{}", list(&comparators));
        for format in ["json", "list"] {
            let emitted = pipe(&format!("network emit - --format {format}"), &text).exits(0);
            let again = pipe("network emit - --format json", emitted.bytes).exits(0).json();
            assert!(again["n"] == n && pairs(&again["network"]) == comparators, "{again}");
        }
    }
}

#[test]
fn the_name_and_the_comment_promise_only_what_was_verified() {
    let emit = "network emit - --format c";
    pipe(emit, run("find --n 6 --json").stdout).exits(0).prints("void sort6(int v[6])");
    pipe(emit, run("find --runs 2,3 --json").stdout).prints("merge2_3(").prints("runs of 2+3");
    pipe(emit, "0:1,1:2").exits(0).prints("network3(").prints("does not sort").says("warning:");
}

#[test]
fn names_and_types_cannot_carry_code() {
    let emit = |options| pipe(&format!("network emit - --format {options}"), FOUR);
    emit("c --type uint8_t --name order").exits(0).prints("void order(uint8_t v[4])");
    emit("c --name f();g").exits(2).says("--name");
    emit("c --type int*/").exits(2).says("--type");
    emit("rust --type u8").exits(2).says("--format c");
}
