//! The `snsearch` command.

fn main() -> std::process::ExitCode {
    snsearch::run()
}
