//! The command line: one file a command. The only place that prints.

/// Runs the command that the process's arguments name, and returns its exit code.
pub fn run() -> std::process::ExitCode {
    std::process::ExitCode::from(2)
}
