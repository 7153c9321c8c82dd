//! End-to-end tests: each runs the `snsearch` binary as a user would. One file a topic.

mod common;
mod emit;
mod network;
mod problems;
mod usage;
mod verified;
