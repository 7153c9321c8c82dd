//! `network emit`: the code is compiled and run. The tests of the reader read it back.

mod c;
#[path = "../cli/emit/cases.rs"]
mod cases;
mod cpp;
mod names;
mod others;

/// The names of the instructions of a function, in assembly for x86-64.
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
fn instructions<'a>(assembly: &'a str, function: &str) -> Vec<&'a str> {
    let (_, body) = assembly.split_once(&format!("\n{function}:")).expect(function);
    let lines = body.lines().take_while(|line| !line.contains(".cfi_endproc"));
    lines.filter_map(|line| line.strip_prefix('\t')?.split_whitespace().next()).collect()
}

/// The function neither jumps nor calls, and takes just so many minima and maxima of floats.
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
#[track_caller]
fn assert_straight(assembly: &str, function: &str, extrema: Option<usize>) {
    let instructions = instructions(assembly, function);
    let count = |starts: [&str; 2]| {
        instructions
            .iter()
            .filter(|name| starts.iter().any(|start| name.starts_with(start)))
            .count()
    };
    assert_eq!(count(["j", "call"]), 0, "{function}: {instructions:?}");
    if let Some(extrema) = extrema {
        assert_eq!(count(["min", "max"]), extrema, "{function}: {instructions:?}");
    }
}
