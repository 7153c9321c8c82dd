//! `network emit`: the code is compiled and run. The tests of the reader read it back.

mod c;
#[path = "../cli/emit/cases.rs"]
mod cases;
mod cpp;
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
mod jumps;
mod lanes;
mod names;
mod others;
#[path = "../cli/emit/records.rs"]
mod records;
