//! Rust, Python and Verilog.

use super::cases::{Case, INPUTS, assert_all_right, cases, emit_all, write_rust};
use super::records::{self, Function, Interface};
use crate::common::Scratch;

#[test]
fn rust_passes_clippy() {
    let scratch = Scratch::new();
    for write in [write_rust, records::write_rust] {
        write(&scratch);
        scratch.shell(
            "clippy-driver --edition 2021 -D warnings -D clippy::pedantic --emit metadata main.rs",
        );
    }
}

#[test]
fn python_moves_payloads_and_positions() {
    let scratch = Scratch::new();
    let piece = |function: &Function| {
        let body = match function.interface {
            Interface::Keys => "assert @name(v) is v; print(*v, sep='\\n')",
            Interface::Payload => "p = list(range(@n)); show(zip(@name(v, p), p))",
            Interface::Indices => "show((v[c], c) for c in @name(tuple(v)))",
            Interface::Index => "c = @name(tuple(v)); print(v[c], c)",
        };
        format!("from @name import *\nfor v in inputs(@n): {body}\n")
    };
    let top = format!(
        "def inputs(n): return [[float(input()) for _ in range(n)] for _ in range({})]
def show(records): [print(*record) for record in records]\n",
        records::INPUTS
    );
    let end = "try: print(net1([0] * 5, [0] * 4))\nexcept ValueError: pass\n";
    scratch.write("main.py", top + &records::emit_all(&scratch, "", "py", piece) + end);
    records::assert_all_right(&scratch, "python3 main.py < inputs", true);
}

#[test]
fn a_python_function_may_hide_a_name_that_it_calls() {
    let scratch = Scratch::new();
    for name in ["len", "min"] {
        scratch
            .pipe(&format!("network emit - --name {name} -o own.py"), "0:1")
            .exits(0)
            .says("warning");
        let ran = scratch.shell(&format!("python3 -B -c 'import own; print(own.{name}([2, 1]))'"));
        assert_eq!(ran.stdout, "[1, 2]\n");
    }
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

/// Each module has a task that feeds it an input, and prints its outputs once any pipeline has given them.
#[test]
fn verilog_moves_payloads_and_positions() {
    for options in ["--signed", "--signed --pipeline"] {
        let scratch = Scratch::new();
        let piece = |function: &Function| {
            let bits = function.channels.max(2).next_power_of_two().ilog2();
            let (parameter, ports, bits) = match function.interface {
                Interface::Keys => ("", "", 0),
                Interface::Payload => (
                    ", .PAYLOAD_WIDTH(5)",
                    ", .payload_in(loads[5*@n-1:0]), .payload_out(at_@name)",
                    5,
                ),
                _ => ("", ", .index_out(at_@name)", bits),
            };
            let outputs =
                if function.interface == Interface::Index { 1 } else { function.channels };
            let clock = if options.contains("--pipeline") { ", .clk(clk_@name)" } else { "" };
            let position = format!(r#"$write(" %0d", at_@name[{bits}*c +: {bits}]);"#);
            let (position, inputs) = (if bits > 0 { &position } else { "" }, records::INPUTS);
            format!(
                r#"reg clk_@name = 0; reg [3*@n-1:0] in_@name;
                wire [3*{outputs}-1:0] out_@name; wire [{bits}*{outputs}-1:0] at_@name;
                @name #(.WIDTH(3){parameter}) one_@name(.data_in(in_@name), .data_out(out_@name){ports}{clock});
                task try_@name; repeat ({inputs}) begin
                    for (c = 0; c < @n; c = c + 1) if ($fscanf(file, "%d", key) == 1) in_@name[3*c +: 3] = key;
                    repeat (20) #1 clk_@name = !clk_@name;
                    for (c = 0; c < {outputs}; c = c + 1) begin
                        $write("%0d", $signed(out_@name[3*c +: 3])); {position} $display;
                    end
                end endtask
                "#
            )
        };
        let tasks = records::emit_all(&scratch, options, "v", piece);
        let calls = records::functions().into_iter().map(|one| format!("try_{}; ", one.name));
        let bench = format!(
            r#"module bench; reg [44:0] loads; integer file, key, c;
                {tasks}
                initial begin
                    for (c = 0; c < 9; c = c + 1) loads[5*c +: 5] = c;
                    file = $fopen("inputs", "r"); {}
                end
            endmodule"#,
            String::from_iter(calls)
        );
        scratch.write("bench", bench);
        records::assert_all_right(
            &scratch,
            "iverilog -g2001 -Wall -o all net*.v bench; vvp all",
            false,
        );
    }
}
