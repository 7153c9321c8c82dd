//! Rust, Python and Verilog.

use super::{Case, FOUR, INPUTS, assert_all_right, cases, emit_all, for_each, shell};
use crate::common::Scratch;

#[test]
fn rust_runs_under_include_and_passes_clippy() {
    let scratch = Scratch::new();
    let in_place = "for mut v in inputs::<@n>() { @name(&mut v); show(&v); }";
    let calls = emit_all(
        &scratch,
        "rust",
        "rs",
        [in_place, "for v in inputs::<@n>() { show(&[@name(&v)]); }"],
    );
    let includes = for_each("include!(\"@name.rs\");\n");
    scratch.pipe("network emit - --format rust --name Sort -o odd.rs", FOUR).exits(0);
    let main = format!(
        r#"{includes} include!("odd.rs");
        fn inputs<const N: usize>() -> impl Iterator<Item = [f64; N]> {{
            let mut state = 1;
            let mut next = move |_| {{ state = state * 75 % 65537; f64::from(state % 16 - 8) }};
            (0..{INPUTS}).map(move |_| std::array::from_fn(&mut next))
        }}
        fn show(values: &[f64]) {{ for value in values {{ print!("{{value}} "); }} println!(); }}
        fn main() {{
            {calls}
            let mut v = [f64::NAN, 0.0, -0.0, -1.0];
            Sort(&mut v);
            assert_eq!(format!("{{v:?}}"), "[NaN, -1.0, 0.0, -0.0]");
        }}"#
    );
    scratch.write("main.rs", main);
    let script = "clippy-driver --edition 2021 -D warnings -D clippy::pedantic main.rs; ./main";
    assert_all_right(&shell(&scratch, script), 0);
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
    assert_all_right(&shell(&scratch, "python3 main.py"), 0);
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
        let ran = shell(&scratch, "iverilog -g2001 -Wall -o all net*.v benches; vvp all");
        assert_all_right(&ran, if options.contains("--signed") { 0 } else { 8 });
    }
}
