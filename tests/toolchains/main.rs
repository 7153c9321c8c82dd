//! The end-to-end tests that need more than Rust and `cc`. `make test-toolchains` runs them, and a
//! tool that is missing fails them.

#[expect(dead_code, reason = "the other end-to-end tests use the rest")]
#[path = "../cli/common.rs"]
mod common;
mod emit;
mod reading;
