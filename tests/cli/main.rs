//! End-to-end tests: each runs the `snsearch` binary as a user would. One file a topic.

mod check;
mod common;
mod convert;
mod emit;
mod independence;
mod limits;
mod network;
mod problems;
mod usage;
mod verified;
