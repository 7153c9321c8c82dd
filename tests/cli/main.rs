//! End-to-end tests: each runs the `snsearch` binary as a user would. One file a topic.

mod bound;
mod build;
mod certify;
mod check;
mod common;
mod convert;
mod depth;
mod emit;
mod find;
mod imports;
mod limits;
mod long_runs;
mod lost_work;
mod network;
#[cfg(feature = "mpi")]
mod on_ranks;
mod problems;
mod reading;
mod released;
mod selection;
mod two_value;
mod usage;
mod verified;
