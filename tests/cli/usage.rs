//! What all commands share: help, options, completions and closed pipes.

use crate::common::{Scratch, run};

#[test]
fn help_and_version_succeed_and_wrong_usage_exits_2() {
    run("--help").exits(0).prints("Exit codes");
    run("--version").exits(0).prints(env!("CARGO_PKG_VERSION"));
    run("").exits(2).says("Usage");
    run("completions bash --threads 0").exits(2).says("--threads");
    run("completions bash --memory lots").exits(2).says("512M");
}

#[test]
fn completions_exist_for_each_shell() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        run(&format!("completions {shell}")).exits(0).prints("memory");
    }
}

#[test]
fn a_closed_pipe_is_not_a_crash() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Scratch::new().command("completions bash").stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}
