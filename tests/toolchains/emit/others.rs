//! Rust, Python and Verilog.

use super::cases::{Case, INPUTS, assert_all_right, cases, emit_all, write_rust};
use crate::common::Scratch;

#[test]
fn rust_passes_clippy() {
    let scratch = Scratch::new();
    write_rust(&scratch);
    scratch.shell(
        "clippy-driver --edition 2021 -D warnings -D clippy::pedantic --emit metadata main.rs",
    );
}

#[test]
fn python_runs_and_refuses_a_wrong_length() {
    let scratch = Scratch::new();
    let in_place =
        "from @name import *\nfor v in inputs(@name, @n): assert @name(v) is v; print(*v, '')\n";
    let value = "from @name import *\nfor v in inputs(@name, @n): print(@name(tuple(v)), '')\n";
    let calls = emit_all(&scratch, "python", "py", [in_place, value]);
    let main = format!(
        "def inputs(function, n):
    for length in n - 1, n + 1:
        try: print(function([0] * length))
        except ValueError as error: assert str(error).endswith(f'of {{n}}, not {{length}}')
    state = 1
    for _ in range({INPUTS}):
        yield [(state := state * 75 % 65537) % 16 - 8 for _ in range(n)]
{calls}
special = [float('nan'), 0.0, -0.0, 1, 1.0]
assert sorted(map(repr, net3(special[:]))) == sorted(map(repr, special))
"
    );
    scratch.write("main.py", main);
    assert_all_right(&scratch.shell("python3 main.py"), 0);
}

/// A module that feeds the case a new input in every cycle, and prints the outputs. It starts when
/// the bench before it has ended.
fn bench(scratch: &Scratch, index: usize, case: &Case, options: &str) -> String {
    case.emit(scratch, &format!("verilog {options}"), "v");
    let code = String::from_utf8(scratch.read(&format!("{}.v", case.name))).unwrap();
    let number_after = |words| code.split_once(words)?.1.split([' ', '.']).next()?.parse().ok();
    let latency: usize = number_after("latency of ").unwrap_or(0);
    let clock = if options.contains("--pipeline") {
        assert_eq!(number_after("depth "), Some(latency));
        ".clk(clk),"
    } else {
        ""
    };
    let (shift, read) =
        if options.contains("--signed") { (8, "$signed") } else { (0, "$unsigned") };
    let outputs = if case.returns() { 1 } else { case.channels };
    case.fill(&format!(
        r#"module bench_of_@name;
            reg clk = 0;
            reg [4*@n-1:0] in;
            wire [4*{outputs}-1:0] out;
            integer cycle, c, state = 1;
            @name #(.WIDTH(4)) network({clock} .data_in(in), .data_out(out));
            initial #({index} * 10 * {INPUTS})
                for (cycle = 0; cycle < {INPUTS} + {latency}; cycle = cycle + 1) begin
                    for (c = 0; c < @n; c = c + 1) begin
                        state = state * 75 % 65537;
                        in[4*c +: 4] = state % 16 - {shift};
                    end
                    #1 if (cycle >= {latency}) begin
                        for (c = 0; c < {outputs}; c = c + 1) $write("%0d ", {read}(out[4*c +: 4]));
                        $display;
                    end
                    clk = 1;
                    #1 clk = 0;
                end
        endmodule
        "#
    ))
}

#[test]
fn verilog_runs_signed_or_not_and_with_the_latency_that_it_states() {
    for options in ["", "--signed", "--pipeline", "--signed --pipeline"] {
        let scratch = Scratch::new();
        let bench = |(index, case)| bench(&scratch, index, case, options);
        scratch.write("benches", String::from_iter(cases().iter().enumerate().map(bench)));
        let ran = scratch.shell("iverilog -g2001 -Wall -o all net*.v benches; vvp all");
        assert_all_right(&ran, if options.contains("--signed") { 0 } else { 8 });
    }
}
